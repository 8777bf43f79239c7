//! A throwaway cargo project.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

pub(crate) const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub(crate) struct Project {
    pub(crate) folder: PathBuf,
}

impl Project {
    /// An empty project that depends on this checkout.
    pub(crate) fn new(name: &str) -> Self {
        Self::with_features(name, &["macros"])
    }

    /// Creates a project that depends on `panelkit` with these `features`.
    pub(crate) fn with_features(name: &str, features: &[&str]) -> Self {
        let dependencies = format!(
            "[dependencies]\npanelkit = {{ path = '{ROOT}', features = {features:?} }}\n\
             panelkit-hal = {{ path = '{ROOT}/hal' }}\nembedded-hal = '1'\nembedded-hal-async = '1'\n"
        );
        Self::with_manifest(name, &dependencies)
    }

    /// An empty project, in a folder with a space and an accent. Its manifest ends with `rest`,
    /// which starts inside `[workspace]`.
    pub(crate) fn with_manifest(name: &str, rest: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
            .join("projets générés")
            .join(name);
        let _ = fs::remove_dir_all(&folder);
        let project = Self { folder };
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n\n[profile.dev]\ndebug = false\n\n[workspace]\n{rest}"
        );
        project.write("Cargo.toml", &manifest);
        project.write(
            "Cargo.lock",
            &fs::read_to_string(Path::new(ROOT).join("Cargo.lock")).unwrap(),
        );
        project
    }

    pub(crate) fn write(&self, path: &str, text: &str) {
        let path = self.folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Runs `cargo check`. Gives whether it passed, and its messages.
    pub(crate) fn check(&self, arguments: &[&str]) -> (bool, String) {
        let output = cargo(&["check", "--offline"])
            .args(arguments)
            .current_dir(&self.folder)
            .output()
            .unwrap();
        (
            output.status.success(),
            String::from_utf8_lossy(&output.stderr).into_owned(),
        )
    }
}

/// The build folder that all projects share.
pub(crate) fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("target")
}

/// A quiet cargo that builds in [`target`].
pub(crate) fn cargo(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command
        .args(["--quiet", "--color=never"])
        .args(arguments)
        .env("CARGO_TARGET_DIR", target())
        .env("CARGO_INCREMENTAL", "0");
    command
}
