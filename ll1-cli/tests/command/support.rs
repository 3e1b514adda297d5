//! Runs the command.

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

pub const EXPRESSION: &str = "\
E -> T E'
E' -> + T E' | ε
T -> F T'
T' -> * F T' | ε
F -> ( E ) | id
";

pub const DANGLING_ELSE: &str = "\
Stmt -> if cond Stmt Tail | go
Tail -> else Stmt | ε
";

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// Starts `ll1 ACTION - ARGUMENTS…` with the grammar on standard input.
pub fn start(arguments: &[&str], grammar: impl AsRef<[u8]>) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
    command.args([arguments[0], "-"]).args(&arguments[1..]).env_remove("CLICOLOR_FORCE");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may exit with an error before it has read all of its input.
    let _ = child.stdin.take().unwrap().write_all(grammar.as_ref());
    child
}

pub fn ll1(arguments: &[&str], grammar: impl AsRef<[u8]>) -> Run {
    finish(start(arguments, grammar).wait_with_output().unwrap())
}

/// Runs the command with exactly these arguments.
pub fn call(arguments: &[&str]) -> Run {
    finish(Command::new(env!("CARGO_BIN_EXE_ll1")).args(arguments).output().unwrap())
}

fn finish(output: std::process::Output) -> Run {
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run {
        status: output.status.code().unwrap_or_else(|| panic!("killed by a signal: {err}")),
        out,
        err,
    }
}

impl Run {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// Asserts that the run was refused, with all these words in its message.
    #[track_caller]
    pub fn refused(self, words: &[&str]) {
        assert_eq!((self.status, self.out.as_str()), (2, ""), "{}", self.err);
        assert_has(&self.err, words);
    }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

/// The productions as `A → x·y`, one to a line, and standard error.
#[track_caller]
pub fn productions(options: &[&str], grammar: impl AsRef<[u8]>) -> (String, String) {
    let run = ll1(&[&["sets", "--format", "json"], options].concat(), grammar);
    let err = run.err.clone();
    let json = run.json();
    let lines = json["productions"].as_array().unwrap().iter().map(|production| {
        let symbols: Vec<_> =
            production["symbols"].as_array().unwrap().iter().map(|s| s.as_str().unwrap()).collect();
        format!("{} → {}", production["rule"].as_str().unwrap(), symbols.join("·"))
            .trim_end()
            .to_owned()
    });
    (lines.collect::<Vec<_>>().join("\n"), err)
}
