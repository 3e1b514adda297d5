//! Builds and runs an example.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// How a run ended.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// `None` after a crash.
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Outcome {
    pub fn success(output: &str) -> Self {
        Self { status: Some(0), output: format!("{output}\n"), errors: String::new() }
    }

    pub fn failure(errors: &str) -> Self {
        Self { status: Some(1), output: String::new(), errors: format!("{errors}\n") }
    }

    /// This outcome, with only the headings of its errors.
    pub fn without_snippets(self) -> Self {
        let is_snippet =
            |line: &str| line.trim_start_matches(|c| matches!(c, ' ' | '0'..='9')).starts_with('|');
        let headings =
            self.errors.lines().filter(|line| !["", "..."].contains(line) && !is_snippet(line));
        Self { errors: headings.flat_map(|line| [line, "\n"]).collect(), ..self }
    }
}

/// The profile that these tests were built in, from the name of their folder.
fn profile() -> String {
    let test = std::env::current_exe().unwrap();
    let folder = test.ancestors().nth(2).and_then(Path::file_name).and_then(OsStr::to_str).unwrap();
    if folder == "debug" { "test" } else { folder }.to_owned()
}

/// The examples, in the profile of these tests. A run of only this test target has not built them.
static EXECUTABLES: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    let build = Command::new(env!("CARGO"))
        .args(["build", "--examples", "--message-format=json", "--profile", &profile()])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    let messages =
        serde_json::Deserializer::from_slice(&build.stdout).into_iter::<serde_json::Value>();
    messages.filter_map(|message| Some(message.ok()?["executable"].as_str()?.into())).collect()
});

pub fn executable(example: &str) -> &'static Path {
    EXECUTABLES.iter().find(|path| path.file_stem().is_some_and(|stem| stem == example)).unwrap()
}

pub fn run(example: &str, arguments: &[&(impl AsRef<OsStr> + ?Sized)], input: &[u8]) -> Outcome {
    let mut child = Command::new(executable(example))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let finished = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: finished.status.code(),
        output: text(finished.stdout),
        errors: text(finished.stderr),
    }
}

/// The files of one folder of the corpus, by name.
pub fn corpus(folder: &str) -> Vec<PathBuf> {
    let root = std::env::var_os("LL1_CORPUS").expect("LL1_CORPUS names the corpus folder");
    let entries = std::fs::read_dir(Path::new(&root).join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}
