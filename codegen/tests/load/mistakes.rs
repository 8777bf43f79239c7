//! Snapshots of the diagnostics. Each file in `mistakes/` holds faulty descriptions, separated by
//! `// ---`.

use std::fs;

use crate::{TINY, child, in_crate, load, report};

#[test]
fn each_is_reported_in_its_own_file_with_help() {
    for entry in fs::read_dir(in_crate("tests/load/mistakes")).unwrap() {
        let path = entry.unwrap().path();
        let text = fs::read_to_string(&path).unwrap().replace('\r', "");
        let reports: Vec<String> = text.split("\n// ---\n").map(report).collect();
        for problem in reports.iter().flat_map(|report| report.split("\n\n")) {
            assert!(
                problem.contains("--> mine.ron:") && problem.contains("= help: "),
                "{problem}"
            );
        }
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            let name = path.file_stem().unwrap().to_str().unwrap();
            insta::assert_snapshot!(name, reports.join("\n\n---\n\n"));
        });
    }
}

#[test]
fn every_check_has_its_mistakes() {
    for entry in fs::read_dir(in_crate("src/check")).unwrap() {
        let name = entry
            .unwrap()
            .file_name()
            .into_string()
            .unwrap()
            .replace(".rs", ".ron");
        let is_check = !["mod.ron", "walk.ron"].contains(&name.as_str());
        assert!(
            !is_check || in_crate("tests/load/mistakes").join(&name).exists(),
            "add {name}"
        );
    }
}

#[test]
fn mistakes_of_all_kinds_come_together_and_once_each() {
    let mistakes = [
        ("aliases:", "aliasses:"),
        ("commons: 16", "commons: 17"),
        ("1010_001b", "1010_111b"),
        ("xxvv_vvvv", "xxvv_vvv"),
        ("\"4.5-5.5 V\"", "\"4.6-5.5 V\""),
        ("Send(\"set_power\")", "Send(\"set_pwer\")"),
    ];
    let text = mistakes
        .iter()
        .fold(TINY.to_owned(), |text, (right, wrong)| {
            text.replace(right, wrong)
        });
    let report = report(text);
    let places = report
        .lines()
        .filter_map(|line| line.trim().strip_prefix("--> mine.ron:"));
    assert_eq!(
        Vec::from_iter(places),
        ["4:5", "9:14", "16:28", "18:30", "27:17", "33:85"],
        "{report}"
    );
}

#[test]
fn no_control_character_reaches_the_terminal() {
    for control in ["\x1b[2J", "\x07", "\0", "\u{9b}2J", "\u{202e}", "\u{2066}"] {
        for keys in [
            "doc: \"@\"",
            "/* @ */ zebra: 1",
            "settings: { \"@\": 1 }",
            "supply: \"@\"",
            "@",
        ] {
            let report = report(child(&keys.replace('@', control)));
            assert!(
                !report.contains(control.chars().next().unwrap()),
                "{report:?}"
            );
        }
    }
    let unknown = crate::MADE_UP.load_name("\x1b[2J").unwrap_err();
    assert!(!unknown.to_string().contains('\x1b'));
}

#[test]
fn colour_is_for_those_who_ask() {
    let error = load(child("zebra: 1")).unwrap_err();
    assert!(error.render(true).contains("\x1b["));
    assert!(!error.render(false).contains('\x1b'));
}
