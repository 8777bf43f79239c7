//! How a rig builds the raster driver. Each call runs the scan until the change is on the glass.

use std::{cell::Cell, future::poll_fn, rc::Rc, sync::atomic::AtomicU8, task::Poll};

use embassy_futures::{
    select::{Either, select},
    yield_now,
};
use embedded_graphics_core::{geometry::Point, pixelcolor::BinaryColor, primitives::Rectangle};
use panelkit_codegen::lower::{HeapBuffer, Loaded};
use panelkit_hal::{
    Block, Capabilities, Display, Error, Layout, Readable, Rotation,
    board::RasterBoard,
    driver::{Raster, RasterDisplay},
    format::MonoRows,
    frame::Buffers,
};
use panelkit_transports::BusExt;

use crate::{
    buses::raster,
    rig::{Graphic, Rig, ScanTask, TransportError, Unstarted, erase},
};

type Done = Result<(), Error<TransportError>>;

pub(super) struct ScannedDisplay {
    display: RasterDisplay<Loaded, Rc<[AtomicU8]>>,
    scan: ScanRunner,
}

/// Polls the scan, and collects its errors.
struct ScanRunner {
    task: ScanTask,
    failure: Rc<Cell<Option<Error<TransportError>>>>,
}

impl ScanRunner {
    /// Runs the scan until it next yields.
    async fn step(&self) -> Done {
        poll_fn(|context| {
            if let Some(task) = &mut *self.task.borrow_mut() {
                let Poll::Pending = task.as_mut().poll(context);
            }
            Poll::Ready(self.failure.take().map_or(Ok(()), Err))
        })
        .await
    }
}

impl ScannedDisplay {
    /// Runs the scan until every change has reached the glass.
    async fn settle(&self) -> Done {
        loop {
            self.scan.step().await?;
            if self.display.is_settled() {
                return Ok(());
            }
            yield_now().await;
        }
    }
}

impl Graphic for ScannedDisplay {
    fn build(rig: &Rig) -> Unstarted<Self> {
        let rig = rig.clone();
        Unstarted::new(async move |cold| {
            rig.scan.take();
            let bus = raster::transport(rig.emulator())
                .with_pwm_backlight(rig.emulator().backlight_pwm());
            let driver = Raster::new(rig.loaded(), bus, rig.delay());
            let driver = if cold {
                driver.init().await
            } else {
                driver.attach().await
            };
            let frame = (0..rig.loaded().raster().shared_bytes()).map(|_| AtomicU8::new(0));
            let (display, mut scanner) = driver.map_err(erased)?.split(frame.collect())?;
            let scan = ScanRunner {
                task: rig.scan.clone(),
                failure: Rc::default(),
            };
            let failure = scan.failure.clone();
            rig.scan.replace(Some(Box::pin(async move {
                loop {
                    let Err(error) = scanner.run().await;
                    failure.set(Some(erased(error)));
                    yield_now().await;
                }
            })));
            let scanned = Self { display, scan };
            scanned.settle().await.map(|()| scanned)
        })
    }
}

fn erased(error: Error<impl std::fmt::Debug>) -> Error<TransportError> {
    error.map_cause(erase)
}

macro_rules! settled {
    ($($name:ident($($argument:ident: $type:ty),*);)*) => {$(
        async fn $name(&mut self $(, $argument: $type)*) -> Done {
            self.display.$name($($argument),*).await.map_err(erased)?;
            self.settle().await
        }
    )*};
}

impl Display for ScannedDisplay {
    type Color = BinaryColor;
    type Format = MonoRows;
    type BusError = TransportError;

    fn capabilities(&self) -> Capabilities {
        self.display.capabilities()
    }

    fn layout(&self) -> Layout {
        self.display.layout()
    }

    async fn fetch(&mut self, row: u16, offset: u16, bytes: &mut [u8]) -> Done {
        self.display.fetch(row, offset, bytes).await.map_err(erased)
    }

    async fn shutdown(&mut self) -> Done {
        let scan = async {
            loop {
                if let Err(error) = self.scan.step().await {
                    break error;
                }
                yield_now().await;
            }
        };
        match select(self.display.shutdown(), scan).await {
            Either::First(done) => done.map_err(erased)?,
            Either::Second(error) => return Err(error),
        }
        self.settle().await
    }

    settled! {
        stream(block: Block, source: impl FnMut(u16, u16, &mut [u8]));
        paint(area: &Rectangle, color: impl FnMut(Point) -> BinaryColor);
        fill(area: &Rectangle, color: BinaryColor);
        write(area: &Rectangle, pixels: &[u8]);
        set_rotation(rotation: Rotation);
        set_blanking(blank: bool);
        set_brightness(brightness: u8);
        refresh();
    }
}

impl Readable for ScannedDisplay {}

impl Buffers for ScannedDisplay {
    type Single = HeapBuffer;
    type Double = HeapBuffer;
    type Strip = HeapBuffer;
}
