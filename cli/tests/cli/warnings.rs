//! What a released version loaded still loads, with a warning where it cannot do what it says.

use crate::shell::Shell;

#[test]
fn a_doubtful_file_is_valid_with_a_warning_at_its_place() {
    let shell = Shell::new();
    for (text, warning) in [
        (
            r#"Board(name: "mine", chip: "ssd1306", max_clock: "40 MHz")"#,
            "`max_clock` has no effect: the chip's own limit is 10 MHz",
        ),
        (
            r#"Chip(name: "mine", extends: "ssd1306", buses: { "8080": (bit_order: Lsb) })"#,
            "`bit_order` has no effect on a parallel bus",
        ),
        (
            r#"Board(name: "mine", chip: "uc1701", settings: { "ratio": 7, "volume": 63 })"#,
            "above the 11.5 V that `uc1701` is rated for",
        ),
    ] {
        shell.write("mine.ron", text);
        let run = shell.ok("check mine.ron");
        run.prints("is valid")
            .says("warning")
            .says("mine.ron:1:")
            .says(warning);
    }
}

#[test]
fn a_clock_that_lowers_one_bus_gets_no_warning() {
    let shell = Shell::new();
    shell.write(
        "mine.ron",
        r#"Board(name: "mine", chip: "ssd1306", max_clock: "4 MHz")"#,
    );
    shell.ok("check mine.ron").says_nothing();
}

#[test]
fn a_chip_may_remove_a_command_whose_reset_value_it_inherits() {
    let shell = Shell::new();
    let text = r#"Chip(name: "mine", extends: "st7789",
        commands: { "set_module_control": None, "set_porches": (table: (length: 2)) })"#;
    shell.write("mine.ron", text);
    shell.ok("check mine.ron").says_nothing();
}
