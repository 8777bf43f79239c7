//! The constants of a segment board.

use panelkit_hal::spec::{PagedSpec, SegmentSpec};
use quote::quote;

use crate::emit::{
    Emitted, Target,
    example::Example,
    geometry::pages,
    tokens::{changed, hex},
};

pub(super) fn emit(target: &Target, spec: &SegmentSpec) -> Emitted {
    let name = target.name;
    let cells = |cells| pages(&cells, &PagedSpec::DEFAULT, quote!(PagedSpec::DEFAULT));
    let table = changed!(SegmentSpec, spec, SegmentSpec::DEFAULT, quote!(SegmentSpec::DEFAULT);
        cells => cells,
        write_cell => hex,
    );
    Emitted {
        driver: quote!(hal::driver::Segment),
        format: Some(quote!(hal::format::MonoPages)),
        items: quote! {
            impl hal::board::SegmentBoard for #name {
                #[inline(always)]
                fn segment(self) -> &'static hal::spec::SegmentSpec {
                    &tables::SEGMENT
                }
            }
        },
        tables: quote!(pub const SEGMENT: SegmentSpec = #table;),
        example: Example::pixel(target),
    }
}
