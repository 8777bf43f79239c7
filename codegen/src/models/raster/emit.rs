//! The constants of a raster board.

use panelkit_hal::spec::RasterSpec;
use quote::quote;

use crate::emit::{
    Emitted, Target,
    example::Example,
    tokens::{changed, number},
};

pub(super) fn emit(target: &Target, spec: &RasterSpec) -> Emitted {
    let name = target.name;
    let table = changed!(RasterSpec, spec, RasterSpec::DEFAULT, quote!(RasterSpec::DEFAULT);
        width => number,
        height => number,
        line_bytes => number,
        line_time => number,
    );
    Emitted {
        driver: quote!(hal::driver::Raster),
        format: Some(quote!(hal::format::MonoRows)),
        items: quote! {
            impl #name {
                #[doc = " The size in bytes of the board's [`RasterFrame`](hal::driver::RasterFrame)."]
                pub const FRAME_BYTES: usize = tables::RASTER.shared_bytes();
            }

            impl hal::board::RasterBoard for #name {
                #[inline(always)]
                fn raster(self) -> &'static hal::spec::RasterSpec {
                    &tables::RASTER
                }
            }
        },
        tables: quote!(pub const RASTER: RasterSpec = #table;),
        example: example(target),
    }
}

/// Returns the example of a raster board. The scan has to run concurrently with the drawing code,
/// and the glass goes blank when the scan stops.
fn example(target: &Target) -> Example {
    let name = target.name;
    Example {
        imports: "use embassy_futures::{select::select, yield_now};\n\
                  use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};\n\
                  use panelkit::hal::driver::RasterFrame;"
            .to_owned(),
        body: format!(
            "static FRAME: RasterFrame<{{ {name}::FRAME_BYTES }}> = RasterFrame::new();
let lcd = STARTED;
let (display, mut scan) = lcd.split(&FRAME).unwrap();
let application = async {{
    let (mut lcd, pixel) = (display.strips(), Pixel(Point::new(2, 0), BinaryColor::On));
    lcd.render(|canvas| pixel.draw(canvas)).await.unwrap();
    while !lcd.display().is_settled() {{
        yield_now().await;
    }}
    assert!(module.glass().is_on(2, 0));
}};
select(scan.run(), application).await;"
        ),
    }
}
