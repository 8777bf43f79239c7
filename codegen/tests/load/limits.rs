//! Tests that a description loads up to each limit, and is rejected beyond it with a message that
//! states the limit.

use panelkit_codegen::limits;

use crate::{MADE_UP, TINY, child, folder, load, report};

#[test]
fn file_size() {
    let padded = |size: usize| TINY.to_owned() + &" ".repeat(size - TINY.len());
    let folder = folder(&[
        (
            "heir.ron",
            r#"Chip(name: "heir", extends: "full")"#.to_owned(),
        ),
        ("full.ron", padded(limits::FILE_BYTES)),
        ("over.ron", padded(limits::FILE_BYTES + 1)),
    ]);
    MADE_UP.load_file(folder.path().join("full.ron")).unwrap();
    let error = MADE_UP
        .load_file(folder.path().join("over.ron"))
        .unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("over.ron: a description may have at most 1 MiB")
    );
    assert!(report(padded(limits::FILE_BYTES + 4)).contains("1 MiB"));
    let error = MADE_UP
        .load_file(folder.path().join("heir.ron"))
        .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("with what it inherits, this file has more than 1 MiB")
    );
}

#[test]
fn nesting() {
    for (open, close) in [
        ("[", "]"),
        ("(a: ", ")"),
        ("{\"a\": ", "}"),
        ("(", ")"),
        ("Some(", ")"),
    ] {
        let nested = |depth: usize| {
            report(child(&format!(
                "doc: {}1{}",
                open.repeat(depth),
                close.repeat(depth)
            )))
        };
        assert!(!nested(limits::NESTING - 1).contains("nested"), "{open}");
        for depth in [limits::NESTING, 20_000] {
            assert!(
                nested(depth).contains("nested more than 16 deep"),
                "{}",
                nested(depth)
            );
        }
    }
}

#[test]
fn extends_depth() {
    let link = |n: usize| {
        let parent = if n == 1 {
            "tiny".to_owned()
        } else {
            format!("c{}", n - 1)
        };
        (
            format!("c{n}.ron"),
            format!("Chip(name: \"c{n}\", extends: \"{parent}\")"),
        )
    };
    let folder = folder(&Vec::from_iter((1..=200).map(link)));
    let load = |n: usize| MADE_UP.load_file(folder.path().join(format!("c{n}.ron")));
    let is_refused = |n| {
        load(n)
            .unwrap_err()
            .to_string()
            .contains("more than 32 deep")
    };
    assert!(is_refused(200) && is_refused(limits::EXTENDS + 1));
    load(limits::EXTENDS).unwrap();
    // The ancestors are cached at this point, which must make no difference.
    assert!(is_refused(limits::EXTENDS + 1));
}

#[test]
fn entries() {
    let sources = |count| child(&format!("source: [{}]", "\"a\",".repeat(count)));
    load(sources(limits::ENTRIES)).unwrap();
    assert!(report(sources(limits::ENTRIES + 1)).contains("more than 1024 entries"));
}

#[test]
fn registers() {
    let flags: String = (0..limits::ENTRIES)
        .map(|n| format!("\"r{n}\": Flag(),"))
        .collect();
    assert!(
        report(child(&format!("registers: {{ {flags} }}"))).contains("more than 1024 registers")
    );
}

#[test]
fn a_report_stays_short() {
    let keys: String = (0..1000).map(|n| format!("key{n}: 1, ")).collect();
    let many = report(child(&keys));
    assert_eq!(many.matches("is not a key").count(), limits::PROBLEMS);
    assert!(many.ends_with("stopped after 100 problems"));
    assert!(report(child(&format!("supply: \"{}\"", "9".repeat(50_000)))).len() < 1000);
}

#[test]
fn a_place_far_into_a_line_keeps_its_column() {
    let report = report(child(&format!("doc: \"{}\", zebra: 1", "é".repeat(5000))));
    assert!(
        report.contains("--> mine.ron:1:5046") && report.contains("zebra: 1)"),
        "{report}"
    );
}

#[test]
fn values() {
    let hundred = format!("[{}],", "A,".repeat(99));
    let lists = |count| report(child(&format!("doc: [{}]", hundred.repeat(count))));
    assert!(lists(190).contains("found a list"));
    assert!(lists(199).contains("with what it inherits, this file has more than 20000 values"));
    assert!(lists(200).contains("the file has more than 20000 values"));
}

#[test]
fn keys_and_reasons() {
    let inferred = |length| child(&format!("commons: Inferred(8, \"{}\")", "a".repeat(length)));
    load(inferred(limits::KEY_BYTES)).unwrap();
    for text in [
        inferred(limits::KEY_BYTES + 1),
        child(&format!("{}: 1", "a".repeat(2000))),
    ] {
        assert!(report(text).contains("longer than 1024 bytes"));
    }
}
