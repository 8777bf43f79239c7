//! The constants of a windowed board.

use panelkit_hal::spec::{WindowView, WindowedSpec};
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::{
    Base, Emitted, Target,
    example::Example,
    geometry::{address, flags, transform},
    tokens::{changed, hex, number, optional, plain},
};
use crate::model::Answer;

pub(super) fn emit(target: &Target, spec: &WindowedSpec, base: Base<WindowedSpec>) -> Emitted {
    let (name, format) = (target.name, target.chosen_format());
    let (base, rest) = match base {
        Some((module, base)) => (base, quote!(#module::tables::WINDOWED)),
        None => (&WindowedSpec::DEFAULT, quote!(WindowedSpec::DEFAULT)),
    };
    let opcode = |opcode: Option<u8>| optional(opcode.map(hex).map(plain));
    let table = changed!(WindowedSpec, spec, base, rest;
        width => number,
        height => number,
        ram_columns => number,
        ram_lines => number,
        column_bytes_log2 => number,
        column_alignment => number,
        row_alignment => number,
        set_columns => address,
        set_rows => address,
        write_memory => opcode,
        read_memory => opcode,
        read_id => opcode,
        read_status => opcode,
        dummy_clocks => dummy_clocks,
        brightness => number,
        views => views,
    );
    let id = id(target);
    Emitted {
        driver: quote!(hal::driver::Windowed),
        items: quote! {
            #id

            impl hal::board::WindowedBoard for #name {
                type Format = #format;

                #[inline(always)]
                fn windowed(self) -> &'static hal::spec::WindowedSpec {
                    &tables::WINDOWED
                }
            }
        },
        format,
        tables: quote!(pub const WINDOWED: WindowedSpec = #table;),
        example: Example::pixel(target),
    }
}

fn dummy_clocks(entries: &[(u8, u8)]) -> TokenStream {
    let (opcodes, clocks): (Vec<_>, Vec<_>) = entries
        .iter()
        .map(|(opcode, clocks)| (hex(*opcode), number(*clocks)))
        .unzip();
    quote!(&[#((#opcodes, #clocks)),*])
}

/// Prints the constant `ID`, if a source states the chip's ID.
fn id(target: &Target) -> Option<TokenStream> {
    let (name, id) = (target.name, &target.board.chip.answer(Answer::ID)?.bytes);
    let bytes = id.iter().copied().map(hex);
    (id.len() == 3 && *id != [0; 3]).then(|| {
        quote! {
            impl #name {
                #[doc = " What `read_id` returns, unless the module's maker has programmed another ID."]
                pub const ID: [u8; 3] = [#(#bytes),*];
            }
        }
    })
}

fn views(views: [WindowView; 4]) -> TokenStream {
    let views = views.map(|view| {
        changed!(WindowView, view, WindowView::DEFAULT, quote!(WindowView::DEFAULT);
            flags => flags,
            transform => transform,
            first_column => number,
            first_line => number,
            scrolls_down => plain,
        )
    });
    quote!([#(#views),*])
}
