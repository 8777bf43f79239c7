//! `voltage`. The SPLC501C's is ratio x 2.1 V x (1 - (63 - volume) / 162).

use crate::shell::Shell;

#[test]
fn the_first_line_starts_with_the_volts() {
    let shell = Shell::new();
    for (options, start) in [
        // Code 4 is a ratio of 5.0.
        (
            "--ratio 4 --volume 63",
            "10.500 V with ratio 4 and volume 63",
        ),
        ("--ratio 4 --volume 0x24", "8.750 V"),
        // -0.05 % a degree.
        ("--ratio 4 --volume 63 --celsius -15", "10.710 V"),
        (
            "--ratio 4 --volts -8.76",
            "8.750 V with ratio 4 and volume 36",
        ),
        (
            "--ratio 4 --volts 10.7 --celsius -15",
            "10.710 V with ratio 4 and volume 63",
        ),
    ] {
        let run = shell
            .ok(&format!("voltage splc501c {options}"))
            .says_nothing();
        assert!(run.out.starts_with(start), "{options}: {}", run.out);
    }
}

#[test]
fn over_the_rating_or_out_of_reach_is_a_finding() {
    let shell = Shell::new();
    shell
        .run("voltage splc501c --ratio 7 --volume 63")
        .exits(1)
        .prints("13.440 V")
        .says("above the rating");
    shell
        .run("voltage splc501c --volts 20")
        .exits(1)
        .says("above the rating");
    shell
        .run("voltage splc501c --ratio 0 --volts 9")
        .exits(1)
        .prints("6.300 V")
        .says("come nearest");
}

#[test]
fn what_the_chip_lacks_is_wrong_usage() {
    let shell = Shell::new();
    shell
        .run("voltage ssd1306")
        .exits(2)
        .says("no voltage formula");
    shell
        .run("voltage splc501c --volume 64")
        .exits(2)
        .says("accepts 0-63");
    shell
        .run("voltage splc501c --volts NaN")
        .exits(2)
        .says("give volts");
    shell
        .run("voltage s1d15300 --ratio 1")
        .exits(2)
        .says("no ratio register");
}
