//! What a linked program holds: its sizes and its symbols.

use std::path::Path;

use anyhow::{Context, Result};
use object::{Object, ObjectSection, ObjectSymbol, SectionKind, SymbolKind};

/// A function or a static.
pub(crate) struct Symbol {
    pub(crate) name: String,
    pub(crate) address: u64,
    pub(crate) size: u64,
    pub(crate) is_function: bool,
}

impl Symbol {
    pub(crate) fn contains(&self, address: u64) -> bool {
        (self.address..self.address + self.size).contains(&address)
    }
}

/// A linked program.
pub(crate) struct Elf {
    /// Bytes of code, constants and initial values.
    pub(crate) flash: u64,
    /// Bytes of statics.
    pub(crate) ram: u64,
    pub(crate) symbols: Vec<Symbol>,
    /// The address and content of each section of code.
    pub(crate) code: Vec<(u64, Vec<u8>)>,
}

impl Elf {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let context = || format!("reading {}", path.display());
        let bytes = std::fs::read(path).with_context(context)?;
        let file = object::File::parse(&*bytes).with_context(context)?;
        let mut elf = Self {
            flash: 0,
            ram: 0,
            symbols: Vec::new(),
            code: Vec::new(),
        };
        // Some linker scripts reserve address space with sections that hold no statics.
        let filler = |name: &str| name.contains("dummy") || name == ".stack";
        for section in file
            .sections()
            .filter(|section| !section.name().is_ok_and(filler))
        {
            match section.kind() {
                SectionKind::ReadOnlyData | SectionKind::ReadOnlyString => {
                    elf.flash += section.size()
                }
                SectionKind::Text => {
                    elf.flash += section.size();
                    elf.code.push((section.address(), section.data()?.to_vec()));
                }
                SectionKind::Data => {
                    elf.flash += section.size();
                    elf.ram += section.size();
                }
                SectionKind::UninitializedData => elf.ram += section.size(),
                _ => {}
            }
        }
        for symbol in file.symbols().filter(|symbol| symbol.size() > 0) {
            let is_function = symbol.kind() == SymbolKind::Text;
            elf.symbols.push(Symbol {
                name: format!("{:#}", rustc_demangle::demangle(symbol.name()?)),
                // The address of a Thumb function is odd.
                address: symbol.address() & !u64::from(is_function),
                is_function,
                size: symbol.size(),
            });
        }
        Ok(elf)
    }

    /// Returns the name of the function that contains `address`.
    pub(crate) fn function_at(&self, address: u64) -> &str {
        self.symbols
            .iter()
            .find(|symbol| symbol.contains(address))
            .map_or("(unnamed)", |symbol| &symbol.name)
    }
}
