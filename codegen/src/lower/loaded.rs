//! Hands lowered tables to a driver at run time, without generated code.

use std::marker::PhantomData;

use panelkit_hal::{
    board::{Board, GraphicBoard, HasRegisters, Reads, Supports},
    bus::Interface,
    format::Format,
    frame::Storage,
    spec::Program,
};

use super::Spec;

/// A board that was loaded at run time, on one of its buses.
///
/// This type implements the traits of every bus kind and memory model, since the real ones are not
/// known at compile time. The caller must choose the transport for the bus that was passed to
/// `Lowered::on`, and the driver by [`Self::spec`]. The windowed driver also needs the pixel format
/// `F`, from [`Self::with_format`].
#[derive(Debug)]
pub struct Loaded<F = ()> {
    pub(super) program: &'static Program,
    pub spec: Spec,
    pub(super) interface: &'static Interface,
    pub(super) format: PhantomData<F>,
}

impl<F> Clone for Loaded<F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for Loaded<F> {}

impl Loaded {
    /// Returns the board with the type of the pixel format that it is drawn in.
    pub fn with_format<F: Format>(self) -> Loaded<F> {
        Loaded {
            program: self.program,
            spec: self.spec,
            interface: self.interface,
            format: PhantomData,
        }
    }
}

/// Storage of a size that is known only at run time.
#[derive(Debug)]
pub struct HeapBuffer(Vec<u8>);

impl AsRef<[u8]> for HeapBuffer {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl AsMut<[u8]> for HeapBuffer {
    fn as_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

impl Storage for HeapBuffer {
    fn zeroed(bytes: usize) -> Self {
        Self(vec![0; bytes])
    }
}

impl<F> Board for Loaded<F> {
    fn program(self) -> &'static Program {
        self.program
    }
}

impl<K, F> Supports<K> for Loaded<F> {
    type Gate = panelkit_hal::spec::Any;

    fn interface(self) -> &'static Interface {
        self.interface
    }
}

impl<K, F> Reads<K> for Loaded<F> {}

impl<F> GraphicBoard for Loaded<F> {
    type Single = HeapBuffer;
    type Double = HeapBuffer;
    type Strip = HeapBuffer;
}

/// Without generated methods, the register API is the bare [`Port`](panelkit_hal::registers::Port).
impl<F> HasRegisters for Loaded<F> {
    type Registers<P> = P;

    fn wrap<P>(port: P) -> P {
        port
    }
}
