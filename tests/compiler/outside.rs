//! panelkit as users get it: by git URL, and from packaged crates. Run with `-- --ignored`.
//!
//! The git tests see the checkout's last commit. They cannot be `--offline`, which forbids even a
//! local fetch. Packaging the whole workspace takes cargo 1.90.

use std::{fs, path::Path, process::Command};

use crate::project::{Project, ROOT, cargo, target};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const PROGRAM: &str = "tests/compatibility/project";
const LIBRARIES: [&str; 10] = [
    "panelkit",
    "panelkit-boards",
    "panelkit-boards-data",
    "panelkit-chips",
    "panelkit-chips-data",
    "panelkit-codegen",
    "panelkit-emulator",
    "panelkit-hal",
    "panelkit-macros",
    "panelkit-transports",
];

/// Runs a command that must succeed, and gives what it printed.
#[track_caller]
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?}\n{out}\n{err}");
    out.into_owned()
}

/// The frozen program as a `no_std` crate that takes panelkit from `source`.
fn boiler(name: &str, workspace: &str, source: &str) -> Project {
    let manifest = format!(
        "{workspace}\n\
         [dependencies]\npanelkit = {{ {source}, features = ['macros'] }}\n\
         embedded-graphics = '0.8'\nembedded-hal = '1'\n\n\
         [dev-dependencies]\npanelkit-emulator = {{ {source} }}\n"
    );
    let project = Project::with_manifest(name, &manifest);
    for file in fs::read_dir(Path::new(ROOT).join(PROGRAM)).unwrap() {
        let file = file.unwrap();
        project.write(
            &format!("{PROGRAM}/{}", file.file_name().display()),
            &fs::read_to_string(file.path()).unwrap(),
        );
    }
    project.write(
        "src/lib.rs",
        &format!(
            "#![cfg_attr(not(test), no_std)]\n#[path = \"../{PROGRAM}/mod.rs\"]\npub mod boiler;\n"
        ),
    );
    project
}

#[track_caller]
fn passes_its_tests(project: &Project, options: &[&str]) {
    let out = run(cargo(&["test", "--workspace"])
        .args(options)
        .args(["--", "--format=pretty"])
        .current_dir(&project.folder));
    assert!(
        out.contains("the_screen_shows_in_each_buffer_mode ... ok"),
        "{out}"
    );
}

#[test]
#[ignore = "builds panelkit again"]
fn a_project_takes_panelkit_by_git_url() {
    let project = boiler("by-git", "", &format!("git = 'file://{ROOT}'"));
    passes_its_tests(&project, &[]);
}

#[test]
#[ignore = "builds panelkit again"]
fn a_project_takes_the_packaged_crates() {
    // The build below does the verifying, once for all crates.
    run(cargo(&["package", "--workspace", "--exclude=xtask"])
        .args(["--no-verify", "--allow-dirty", "--offline"])
        .current_dir(ROOT));

    // The old resolver lets the macros and the command share one build of each crate.
    let mut workspace =
        format!("resolver = '1'\nmembers = ['panelkit-cli-{VERSION}']\n\n[patch.crates-io]\n");
    for name in LIBRARIES {
        workspace += &format!("{name} = {{ path = '{name}-{VERSION}' }}\n");
    }
    let project = boiler("by-package", &workspace, &format!("version = '{VERSION}'"));
    for name in LIBRARIES.into_iter().chain(["panelkit-cli"]) {
        // With the archive's fixed dates, cargo would take an earlier build for fresh.
        run(Command::new("tar")
            .arg("-xmzf")
            .arg(target().join(format!("package/{name}-{VERSION}.crate")))
            .current_dir(&project.folder));
        let unpacked = project.folder.join(format!("{name}-{VERSION}"));
        for file in ["LICENSE-APACHE", "LICENSE-MIT"] {
            let original = fs::read(Path::new(ROOT).join(file)).unwrap();
            assert!(
                fs::read(unpacked.join(file)).is_ok_and(|copy| copy == original),
                "{name}: {file}"
            );
        }
        let manifest = fs::read_to_string(unpacked.join("Cargo.toml")).unwrap();
        for key in [
            "description",
            "license",
            "keywords",
            "categories",
            "rust-version",
        ] {
            assert!(
                manifest.contains(&format!("\n{key} = ")),
                "{name} has no {key}"
            );
        }
        assert!(unpacked.join("README.md").exists(), "{name} has no README");
        for stray in ["firmware", "fuzz", "tests", "xtask", ".ci"] {
            assert!(!unpacked.join(stray).exists(), "{name} holds {stray}");
        }
    }
    passes_its_tests(&project, &["--offline"]);
}

#[test]
#[ignore = "builds panelkit again"]
fn the_command_installs_by_git_url_and_runs_anywhere() {
    let home = tempfile::tempdir().unwrap();
    run(
        cargo(&["install", "--debug", "--locked", "--root=.", "panelkit-cli"])
            .arg(format!("--git=file://{ROOT}"))
            // The checkout optimises the emulator for its long suites, which this has no use for.
            .arg("--config=profile.dev.package.panelkit-emulator.opt-level=0")
            .current_dir(&home),
    );
    for arguments in [
        "new board mine --like lcd1602",
        "preview mine.ron --text Hello -o glass.txt",
    ] {
        run(Command::new(home.path().join("bin/panelkit"))
            .args(arguments.split(' '))
            .current_dir(&home));
    }
    let glass = fs::read_to_string(home.path().join("glass.txt")).unwrap();
    assert_eq!(glass.trim_end(), "Hello");
}
