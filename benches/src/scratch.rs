//! Small crates in a temporary folder, for timing cargo on them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// The root of the repository.
pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The line of a manifest that depends on this repository.
pub fn on_ll1() -> String {
    format!("ll1.path = {ROOT:?}")
}

/// A binary crate. It is removed when this is dropped.
pub struct Scratch {
    pub name: &'static str,
    folder: PathBuf,
}

impl Scratch {
    /// `manifest` is what follows `[dependencies]`.
    pub fn new(name: &'static str, manifest: &str, main: &str) -> Self {
        let letters = name.replace(|character: char| !character.is_alphanumeric(), "");
        let folder =
            std::env::temp_dir().join(format!("ll1-benches-{}-{letters}", std::process::id()));
        let scratch = Self { name, folder };
        scratch.write(
            "Cargo.toml",
            &format!(
                "[package]\nname = \"scratch\"\nedition = \"2024\"\n[dependencies]\n{manifest}"
            ),
        );
        scratch.write("src/main.rs", main);
        scratch.cargo(&["fetch"]);
        scratch
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = self.folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Copies a file or a folder of the repository.
    pub fn copy(self, from: &str, to: &str) -> Self {
        let source = Path::new(ROOT).join(from);
        let Ok(entries) = fs::read_dir(&source) else {
            self.write(to, &fs::read_to_string(source).unwrap());
            return self;
        };
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.fold(self, |scratch, name| {
            scratch.copy(&format!("{from}/{name}"), &format!("{to}/{name}"))
        })
    }

    /// Changes every `old` in a file.
    pub fn edit(&self, path: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.folder.join(path)).unwrap();
        assert!(text.contains(old), "{path} has no {old}");
        self.write(path, &text.replace(old, new));
    }

    /// Runs cargo. Returns the seconds that it took, and how many bytes it printed other than blanks.
    pub fn cargo(&self, arguments: &[&str]) -> (f64, usize) {
        let mut command = Command::new(env!("CARGO"));
        command
            .args(arguments)
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", self.folder.join("target"));
        // Allows `-Zunpretty` in this crate alone.
        command.env("RUSTC_BOOTSTRAP", "scratch");
        let start = Instant::now();
        let output = command.output().unwrap();
        let seconds = start.elapsed().as_secs_f64();
        assert!(
            output.status.success(),
            "{}: {}",
            self.name,
            String::from_utf8_lossy(&output.stderr)
        );
        (seconds, output.stdout.iter().filter(|byte| !byte.is_ascii_whitespace()).count())
    }

    /// What a release build prints.
    pub fn output(&self) -> String {
        self.cargo(&["build", "--release"]);
        let output = Command::new(self.folder.join("target/release/scratch")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The bytes of a stripped release build.
    pub fn release_size(&self) -> u64 {
        self.cargo(&["build", "--release", "--config", "profile.release.strip=true"]);
        fs::metadata(self.folder.join("target/release/scratch")).unwrap().len()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.folder);
    }
}
