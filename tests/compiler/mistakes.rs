//! What must not compile, and the message that it gets.
//!
//! Each case has a twin that does compile, so that it fails for its one mistake alone. Only our own
//! words are compared, since the compiler's change from release to release.

use crate::project::Project;

const PRELUDE: &str = "
#![allow(unused)]
use embedded_hal::digital::OutputPin;
use embedded_hal_async::{delay::DelayNs, spi::SpiDevice};
use panelkit::{boards::*, chips::{splc501c::*, *}, hal::bus::{Bus, ReadBus, kind}, prelude::*, transports::Spi};

fn draw(_: impl Display) {}
fn main() {}

async fn case(
    spi: impl Bus<Kind = kind::Spi>,
    readable_spi: impl ReadBus<Kind = kind::Spi>,
    write_only: impl Bus<Kind = kind::Parallel8080>,
    parallel: impl ReadBus<Kind = kind::Parallel8080>,
    delay: impl DelayNs,
) {
";

/// The code with a `_` in it, what is right and what is wrong there, and the message.
const CASES: &[(&str, &str, &str, &str)] = &[
    ("S1d15200::new(_, delay);", "parallel", "spi", "::Spi` bus"),
    (
        "EaDogm128_6::new(_, delay);",
        "spi",
        "parallel",
        "this transport does not fit the board",
    ),
    (
        "Splc501c::registers(_, delay).read_status().await;",
        "parallel",
        "write_only",
        "is write-only",
    ),
    (
        "Splc501c::registers(_, delay).read_status().await;",
        "parallel",
        "readable_spi",
        "is write-only on its",
    ),
    (
        "Splc501c::new(_, delay).init().await.unwrap().read(&Default::default(), &mut []).await;",
        "parallel",
        "write_only",
        "is write-only",
    ),
    (
        "draw(Splc501c::new(spi, delay)_);",
        ".init().await.unwrap()",
        "",
        "call `.init().await?`",
    ),
    (
        "Splc501c::new(spi, delay)_.buffered();",
        ".init().await.unwrap()",
        "",
        "`buffered`",
    ),
    (
        "const PAGE: Page = Page::of::<_>();",
        "8",
        "9",
        "`Page` takes 0 to 8",
    ),
    (
        "Splc501c::registers(spi, delay).set_page(_::MIN);",
        "Page",
        "Volume",
        "expected `Page`, found `Volume`",
    ),
    (
        "Splc501c::registers(spi, delay)._();",
        "nop",
        "test",
        "no method named `test`",
    ),
    (
        "panelkit::board!(\"_.ron\");",
        "rated",
        "over",
        "over.ron:1:",
    ),
    (
        "panelkit::board!(\"_.ron\");",
        "rated",
        "absent",
        "cannot read",
    ),
    (
        "panelkit::_!(\"rated.ron\");",
        "board",
        "chip",
        "use `board!`",
    ),
    // The project has no chip's feature.
    (
        "use panelkit::boards::_;",
        "Nokia5110",
        "NiceView",
        "gated behind the `ls011b7dh03` feature",
    ),
];

#[test]
fn mistakes_fail_at_build_time_with_a_plain_message() {
    let project = Project::new("mistakes");
    // 6.4 x 2.1 V at full volume is 13.4 V, and the SPLC501C is rated for 12 V.
    let board = |name, ratio| {
        format!(
            r#"Board(name: "{name}", chip: "splc501c", settings: {{ "ratio": {ratio}, "volume": 63 }})"#
        )
    };
    project.write("rated.ron", &board("rated", 4));
    project.write("over.ron", &board("over", 7));
    for (index, (code, right, wrong, _)) in CASES.iter().enumerate() {
        // The hole is the underscore that is not part of a name.
        let hole = code
            .match_indices('_')
            .map(|(at, _)| at)
            .find(|at| !code[..*at].ends_with(char::is_alphanumeric))
            .unwrap();
        let program = |filling| {
            format!(
                "{PRELUDE}{}{filling}{}\n}}",
                &code[..hole],
                &code[hole + 1..]
            )
        };
        project.write(&format!("examples/right{index}.rs"), &program(right));
        project.write(&format!("src/bin/wrong{index}.rs"), &program(wrong));
    }

    let (passed, messages) = project.check(&["--examples"]);
    assert!(passed, "{messages}");
    for (index, (code, _, wrong, expected)) in CASES.iter().enumerate() {
        let (passed, messages) = project.check(&["--bin", &format!("wrong{index}")]);
        assert!(!passed, "`{code}` compiles with `{wrong}`");
        assert!(
            messages.contains(expected),
            "`{code}` with `{wrong}`:\n{messages}"
        );
    }
}
