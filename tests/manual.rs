//! Checks that the manual is complete and that its links work, on a git host and in rustdoc.

#[path = "../src/manual.rs"]
pub mod manual;

use std::{fs, path::Path};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The pages that are read only on a git host.
const READMES: [&str; 3] = [
    "README.md",
    "firmware/README.md",
    "chips/evidence/README.md",
];

/// Anchors that rustdoc keeps for itself. It gives a heading of such a name another anchor.
const RESERVED: [&str; 7] = [
    "fields",
    "help",
    "implementations",
    "layout",
    "search",
    "settings",
    "variants",
];

/// Returns the file names of the pages in `docs/`.
fn pages() -> Vec<String> {
    let entries = fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.ends_with(".md")).collect()
}

/// Returns the text of the file at `path`, without its code blocks.
fn prose(path: impl AsRef<Path>) -> String {
    let text = fs::read_to_string(Path::new(ROOT).join(path)).unwrap();
    text.split("```").step_by(2).collect()
}

/// Returns each piece of `text` that lies between `open` and `close`, outside inline code.
fn between(text: &str, open: &str, close: char) -> Vec<String> {
    let text: String = text.split('`').step_by(2).collect();
    let rests = text.split(open).skip(1);
    rests
        .filter_map(|rest| Some(rest.split_once(close)?.0.to_owned()))
        .collect()
}

/// Returns the anchors of the headings in `text`, which git hosts and rustdoc form alike.
fn anchors(text: &str) -> Vec<String> {
    let headings = text.lines().filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        let is_dropped = |c: char| !c.is_alphanumeric() && !"-_ ".contains(c);
        words.replace(is_dropped, "").replace(' ', "-")
    };
    headings.map(anchor).collect()
}

/// Returns whether the link `target` on the page at `path` leads to a file and heading that exist.
fn exists(path: &str, target: &str) -> bool {
    let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
    let mut path = Path::new(ROOT).join(path);
    if !file.is_empty() {
        path.set_file_name(file);
    }
    path.exists() && (anchor.is_empty() || anchors(&prose(path)).iter().any(|a| a == anchor))
}

fn rustdoc_defines(label: &str) -> bool {
    let start = format!("[{label}]: ");
    manual::LINKS.lines().any(|line| line.starts_with(&start))
}

#[test]
fn every_page_is_in_rustdoc_and_in_the_table_of_the_readme() {
    let readme = prose("README.md");
    let (_, table) = readme.split_once("## Manual").unwrap();
    for page in pages() {
        assert!(rustdoc_defines(&page), "add {page} to src/manual.rs");
        assert!(
            table.contains(&format!("](docs/{page})")),
            "add {page} to the table in README.md"
        );
    }
}

#[test]
fn every_relative_link_leads_to_a_file_and_a_heading() {
    let pages = pages().into_iter().map(|page| format!("docs/{page}"));
    for path in pages.chain(READMES.map(String::from)) {
        let text = prose(&path);
        let labels = between(&text, "][", ']');
        for label in &labels {
            let definition = format!("[{label}]: {label}");
            assert!(
                text.lines().any(|line| line == definition),
                "add the line `{definition}` to the end of {path}"
            );
        }
        for target in between(&text, "](", ')').iter().chain(&labels) {
            assert!(
                target.contains("://") || exists(&path, target),
                "{path}: the link to {target} leads nowhere"
            );
        }
    }
}

#[test]
fn every_link_works_in_rustdoc() {
    for page in pages() {
        let text = prose(format!("docs/{page}"));
        let (inline, labels) = (between(&text, "](", ')'), between(&text, "][", ']'));
        for target in &inline {
            assert!(
                target.starts_with('#') || target.contains("://"),
                "{page}: write the link as `[text][{target}]`, so that rustdoc can redirect it"
            );
        }
        for label in &labels {
            assert!(
                rustdoc_defines(label),
                "{page} links to {label}; add that to the list in src/manual.rs"
            );
        }
        for target in inline.iter().chain(&labels) {
            let (_, anchor) = target.split_once('#').unwrap_or_default();
            assert!(
                target.contains("://") || !RESERVED.contains(&anchor),
                "{page}: rustdoc reserves the anchor of {target}; rename the heading"
            );
        }
    }
}
