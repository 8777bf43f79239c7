//! The constants of a raster board.

use panelkit_hal::spec::RasterSpec;
use quote::quote;

use crate::emit::{
    Emitted, Target,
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
                #[doc = " The size of its [`RasterFrame`](hal::driver::RasterFrame)."]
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
    }
}
