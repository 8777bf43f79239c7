//! Shows that panelkit links no panic path, by following calls back from the panic handler.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};

use crate::cross::{elf::Elf, rp2040, toolchain::Toolchain};

const HANDLER: &str = "rust_begin_unwind";

/// rustc puts this panic into every `async fn`, for an executor that polls it after it has finished. No
/// argument, bus error or dropped future leads there.
const POLLED_AGAIN: &str = "panic_const_async_fn_resumed";

pub(super) fn check() -> Result<()> {
    let mut programs = Toolchain::find(rp2040::TARGET)?.build("no-panic", &[])?;
    let control = Elf::read(&programs.remove("control").context("no control program")?)?;
    ensure!(
        paths(&control)
            .iter()
            .any(|path| path.contains("panic_bounds_check")),
        "the search misses the panic in the control program, so it proves nothing"
    );
    for (name, path) in programs {
        let elf = Elf::read(&path)?;
        let found = paths(&elf);
        ensure!(
            found.is_empty(),
            "{} can panic:\n{}",
            path.display(),
            found.join("\n")
        );
        println!("{name}: no way to a panic in {} bytes", elf.flash);
    }
    Ok(())
}

/// Returns each call from outside `core` that can end in the panic handler.
fn paths(elf: &Elf) -> Vec<String> {
    let mut callers = BTreeMap::<_, Vec<_>>::new();
    for (from, to) in elf
        .code
        .iter()
        .flat_map(|(start, code)| calls(*start, code))
    {
        callers.entry(to).or_default().push(from);
    }
    let functions = || elf.symbols.iter().filter(|symbol| symbol.is_function);
    let mut pending: Vec<_> = functions()
        .filter(|symbol| symbol.name.ends_with(HANDLER))
        .collect();
    let (mut seen, mut found) = (BTreeSet::new(), Vec::new());
    while let Some(callee) = pending.pop() {
        if callee.name.ends_with(POLLED_AGAIN) || !seen.insert(callee.address) {
            continue;
        }
        for &from in callers.get(&callee.address).into_iter().flatten() {
            let caller = functions().find(|function| function.contains(from));
            // A function of `core` that nothing calls directly is reached through a pointer.
            match caller {
                Some(caller)
                    if caller.name.starts_with("core::")
                        && callers.contains_key(&caller.address) =>
                {
                    pending.push(caller);
                }
                _ => found.push(format!(
                    "{from:#x} calls {}, in {:.200}",
                    callee.name,
                    elf.function_at(from)
                )),
            }
        }
    }
    found
}

/// Returns the address and target of each Thumb `BL` in `code` (ARMv6-M reference manual, A6.7.13).
fn calls(start: u64, code: &[u8]) -> impl Iterator<Item = (u64, u64)> {
    (start..)
        .zip(code.windows(4))
        .step_by(2)
        .filter_map(|(address, bytes)| {
            let [high, low] =
                [0, 2].map(|at| i64::from(u16::from_le_bytes([bytes[at], bytes[at + 1]])));
            // Both J bits are set for any target within 4 MB.
            let is_call = high & 0xF800 == 0xF000 && low & 0xF800 == 0xF800;
            let offset = ((high & 0x3FF) - (high & 0x400)) << 12 | (low & 0x7FF) << 1;
            is_call.then(|| (address, (address + 4).wrapping_add_signed(offset)))
        })
}

#[cfg(test)]
mod tests {
    #[test]
    fn calls_go_both_ways() {
        // nop; bl .+8; bl .
        let code = [0x00, 0xBF, 0x00, 0xF0, 0x02, 0xF8, 0xFF, 0xF7, 0xFE, 0xFF];
        let calls: Vec<_> = super::calls(0x100, &code).collect();
        assert_eq!(calls, [(0x102, 0x10A), (0x106, 0x106)]);
    }
}
