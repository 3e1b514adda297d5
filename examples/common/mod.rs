//! Reading files and writing results, for the examples that are commands.

#![allow(dead_code, reason = "each example uses a part")]

use std::fmt::Display;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

/// What messages call the file at `path`, where `-` is standard input.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() }
}

/// The bytes of a file in UTF-8 or another superset of ASCII, or a message that says why not.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = if path == Path::new("-") {
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(path)
    };
    let bytes = read.map_err(|error| format!("{}: cannot read it: {error}", name(path)))?;
    if matches!(
        bytes[..],
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 1..=0xFF, 0, ..] | [1..=0xFF, 0, _, 0, ..]
    ) {
        return Err(format!(
            "{}:1:1: not UTF-8: it looks like UTF-16; save it as UTF-8",
            name(path)
        ));
    }
    Ok(bytes)
}

/// The text of a file, or a message that says why not.
pub fn read_text(path: &Path) -> Result<String, String> {
    String::from_utf8(read_bytes(path)?).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let valid = String::from_utf8_lossy(valid).replace("\r\n", "\n");
        let lines: Vec<&str> = valid.trim_start_matches('\u{FEFF}').split(['\n', '\r']).collect();
        let (line, column) = (lines.len(), lines[lines.len() - 1].chars().count() + 1);
        format!("{}:{line}:{column}: not UTF-8: byte 0x{:02X} is no character", name(path), rest[0])
    })
}

/// Prints a line. A reader that has gone away, such as `head`, is no error.
pub fn print(line: impl Display) -> Result<(), String> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    match writeln!(output, "{line}").and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write: {error}"))
        }
        _ => Ok(()),
    }
}

/// Exit status 0, or 1 with the message on standard error.
pub fn exit(outcome: Result<(), String>) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
