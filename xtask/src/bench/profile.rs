//! Where a program's bytes and cycles go: by symbol, and by line of our source.

use std::collections::BTreeMap;
use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::cross::{self, elf::Elf};

const LINES_SHOWN: usize = 15;

/// Prints the largest symbols, and the source files and lines with the most code.
pub(super) fn size(path: &Path, elf: &Elf) -> Result<()> {
    top(
        "bytes by symbol",
        elf.symbols
            .iter()
            .map(|symbol| (&*symbol.name, symbol.size)),
    );
    let functions = elf.symbols.iter().filter(|symbol| symbol.is_function);
    let halfwords = functions.flat_map(|code| (code.address..code.address + code.size).step_by(2));
    by_source(
        "bytes of code",
        path,
        &halfwords.map(|address| (address, 2)).collect::<Vec<_>>(),
    )
}

/// Prints where `scene` spent its time, given the cycles at each address.
pub(super) fn cycles(path: &Path, elf: &Elf, scene: &str, spent: &[(u64, u64)]) -> Result<()> {
    let functions = spent
        .iter()
        .map(|&(address, cycles)| (elf.function_at(address), cycles));
    top(&format!("{scene}: cycles by symbol"), functions);
    by_source(&format!("{scene}: cycles"), path, spent)
}

/// Prints `costs` by source file and line. Each address counts towards the innermost line of this
/// repository that it was inlined from.
fn by_source(title: &str, path: &Path, costs: &[(u64, u64)]) -> Result<()> {
    let mut addresses = tempfile::tempfile()?;
    costs
        .iter()
        .try_for_each(|(address, _)| writeln!(addresses, "{address:#x}"))?;
    addresses.rewind()?;
    let mut addr2line = Command::new("addr2line");
    addr2line
        .args(["--addresses", "--inlines", "--exe"])
        .arg(path)
        .stdin(addresses);
    let answers = cross::output(&mut addr2line).context("a profile needs binutils' addr2line")?;

    let root = format!("{}/", crate::root().display());
    let lines: Vec<_> = answers
        .split("\n0x")
        .map(|frames| {
            frames
                .lines()
                .find_map(|frame| frame.strip_prefix(&root)?.split(' ').next())
        })
        .zip(costs)
        .map(|(line, &(_, cost))| (line.unwrap_or("(other crates)"), cost))
        .collect();
    let files = lines
        .iter()
        .map(|&(line, cost)| (line.split(':').next().unwrap_or(line), cost));
    top(&format!("{title} by file"), files);
    top(&format!("{title} by line"), lines.into_iter());
    Ok(())
}

/// Sums `costs` by name, and prints the largest sums.
fn top<'a>(title: &str, costs: impl Iterator<Item = (&'a str, u64)>) {
    let mut sums = BTreeMap::<_, u64>::new();
    for (name, cost) in costs {
        *sums.entry(name).or_default() += cost;
    }
    let mut sums: Vec<_> = sums.into_iter().collect();
    sums.sort_by_key(|&(_, sum)| std::cmp::Reverse(sum));
    println!("\n{title}");
    for (name, sum) in sums.into_iter().take(LINES_SHOWN) {
        println!("{sum:>9}  {name:.150}");
    }
}
