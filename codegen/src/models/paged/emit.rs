//! The constants of a paged board.

use panelkit_hal::spec::PagedSpec;
use quote::quote;

use crate::emit::{Base, Emitted, Target, example::Example, geometry::pages, tokens::number};

pub(super) fn emit(target: &Target, spec: &PagedSpec, base: Base<PagedSpec>) -> Emitted {
    let name = target.name;
    let icons = number(spec.icon_page.map_or(0, |_| spec.width.div_ceil(8)));
    let table = match base {
        Some((module, base)) => pages(spec, base, quote!(#module::tables::PAGED)),
        None => pages(spec, &PagedSpec::DEFAULT, quote!(PagedSpec::DEFAULT)),
    };
    Emitted {
        driver: quote!(hal::driver::Paged),
        format: Some(quote!(hal::format::MonoPages)),
        items: quote! {
            impl hal::board::PagedBoard for #name {
                type Icons = hal::frame::Buffer<#icons>;

                #[inline(always)]
                fn paged(self) -> &'static hal::spec::PagedSpec {
                    &tables::PAGED
                }
            }
        },
        tables: quote!(pub const PAGED: PagedSpec = #table;),
        example: Example::pixel(target),
    }
}
