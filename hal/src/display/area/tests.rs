use core::convert::Infallible;

use embassy_futures::block_on;
use embedded_graphics_core::{
    geometry::Size,
    pixelcolor::BinaryColor::{self, On},
};

use super::*;
use crate::{Capabilities, Rotation, format::MonoPages, spec::Any};

/// A glass of 3 x 12 pixels on two pages of RAM.
struct Memory {
    pages: [[u8; 3]; 2],
    readable: bool,
    rotation: Rotation,
}

impl Display for Memory {
    type Color = BinaryColor;
    type Format = MonoPages;
    type BusError = Infallible;

    fn capabilities(&self) -> Capabilities {
        Capabilities {
            read: self.readable,
            ..Capabilities::new(self.layout().size(), MonoPages::PIXEL_FORMAT, self.rotation)
        }
    }

    fn layout(&self) -> Layout {
        Layout::new::<MonoPages>(3, 12, self.rotation)
    }

    async fn stream(
        &mut self,
        block: Block,
        mut source: impl FnMut(u16, u16, &mut [u8]),
    ) -> Done<Self> {
        for row in block.rows {
            source(
                row,
                block.bytes.start,
                span(&mut self.pages[usize::from(row)], block.bytes.clone()),
            );
        }
        Ok(())
    }

    async fn fetch(&mut self, row: u16, offset: u16, bytes: &mut [u8]) -> Done<Self> {
        copy_bytes(bytes, &self.pages[usize::from(row)][offset.into()..]);
        Ok(())
    }

    async fn set_rotation(&mut self, rotation: Rotation) -> Done<Self> {
        self.rotation = rotation;
        Ok(())
    }
}

fn memory(readable: bool) -> Memory {
    Memory {
        pages: [[0x01; 3]; 2],
        readable,
        rotation: Rotation::Deg0,
    }
}

fn area(x: i32, y: i32, width: u32, height: u32) -> Rectangle {
    Rectangle::new(Point::new(x, y), Size::new(width, height))
}

#[test]
fn lines_below_the_glass_stay_off() {
    let mut display = memory(false);
    block_on(fill::<Any, _>(&mut display, &area(1, 0, 9, 99), On)).unwrap();
    assert_eq!(display.pages, [[0x01, 0xFF, 0xFF], [0x01, 0x0F, 0x0F]]);
}

#[test]
fn part_of_a_byte_is_drawn_only_if_the_rest_can_be_read() {
    let mut display = memory(false);
    assert_eq!(
        block_on(fill::<Any, _>(&mut display, &area(0, 6, 1, 4), On)),
        Err(Error::Unaligned)
    );
    assert_eq!(display.pages, [[0x01; 3]; 2]);
    display.readable = true;
    block_on(fill::<Any, _>(&mut display, &area(0, 6, 1, 4), On)).unwrap();
    assert_eq!(display.pages, [[0xC1, 0x01, 0x01], [0x03, 0x01, 0x01]]);
}

#[test]
fn an_image_is_rotated_into_ram_and_back() {
    let (mut display, mut pixels) = (memory(true), [0; 2]);
    block_on(display.set_rotation(Rotation::Deg180)).unwrap();
    block_on(write::<Any, _>(
        &mut display,
        &area(0, 0, 2, 2),
        &[0b01, 0b10],
    ))
    .unwrap();
    assert_eq!(display.pages[1], [0x01, 0x05, 0x09]);
    block_on(read(&mut display, &area(0, 0, 2, 2), &mut pixels)).unwrap();
    assert_eq!(pixels, [0b01, 0b10]);
}

#[test]
fn a_short_image_is_refused() {
    assert_eq!(
        block_on(write::<Any, _>(
            &mut memory(true),
            &area(0, 0, 2, 9),
            &[0; 3]
        )),
        Err(Error::BufferTooSmall)
    );
}
