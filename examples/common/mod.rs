//! Reading files and writing results, for the examples that are commands.

#![allow(dead_code, reason = "each example uses a part")]

use std::fmt::Display;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// What messages call the file at `path`, where `-` is standard input.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() }
}

/// The one file that the command line names, or `-` if it names none.
pub fn only_path(usage: &str) -> Result<PathBuf, String> {
    let mut arguments = std::env::args_os().skip(1);
    let path = arguments.next().unwrap_or("-".into());
    if arguments.next().is_some() || path.as_encoded_bytes().starts_with(b"--") {
        return Err(format!("usage: {usage}"));
    }
    Ok(path.into())
}

/// Calls `check` on each file that the command line names, and says which of `flags` are given.
/// The program fails with the messages of all calls that fail.
pub fn for_each_file<const N: usize>(
    command: &str,
    flags: [&str; N],
    check: impl Fn(&Path, [bool; N]) -> Result<(), String>,
) -> Result<(), String> {
    let (given, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|word| word.as_encoded_bytes().starts_with(b"--"));
    if paths.is_empty() || given.iter().any(|word| flags.iter().all(|flag| word != flag)) {
        return Err(format!("usage: {command} [{}] FILE…", flags.join("] [")));
    }
    let flags = flags.map(|flag| given.contains(&flag.into()));
    let errors: Vec<_> =
        paths.iter().filter_map(|path| check(path.as_ref(), flags).err()).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors.join("\n")) }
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
    from_utf8(path, read_bytes(path)?)
}

/// The text that was read from `path` as `bytes`, or a message that says where it is not UTF-8.
pub fn from_utf8(path: &Path, bytes: Vec<u8>) -> Result<String, String> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let place = place(path, &String::from_utf8_lossy(valid), valid.len());
        format!("{place}: not UTF-8: byte 0x{:02X} is no character", rest[0])
    })
}

/// `path:line:column` of a byte of `text`, counted as ll1 counts them in its own errors.
pub fn place(path: &Path, text: &str, offset: usize) -> String {
    let (line, column) = ll1::line_column(text, offset);
    format!("{}:{line}:{column}", name(path))
}

/// `path:line:column: message`, and under it the line of `source`.
///
/// The report is in colour if standard error is a terminal, unless `NO_COLOR` is set.
pub fn report<E: Display>(path: &Path, source: impl AsRef<[u8]>, error: &ll1::Error<E>) -> String {
    let color = io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let style = ll1::ReportStyle::default().location_first(true).color(color);
    error.report_with(name(path), source, style)
}

/// Fails with a [`report`] of each error, if there are any.
pub fn report_all(
    path: &Path,
    source: impl AsRef<[u8]>,
    errors: &[ll1::Error],
) -> Result<(), String> {
    let reports: Vec<_> = errors.iter().map(|error| report(path, &source, error)).collect();
    if reports.is_empty() { Ok(()) } else { Err(reports.join("\n\n")) }
}

/// Why a running program has stopped before its end.
pub enum Halt {
    /// A run-time error, at this byte of the program's source.
    Fault(usize, String),
    /// The program's output could not be written.
    Output(io::Error),
}

impl Halt {
    /// What to tell the user, if the program was `text`, read from `path`.
    pub fn report(self, path: &Path, text: &str) -> Result<(), String> {
        match self {
            Self::Fault(offset, cause) => Err(format!("{}: {cause}", place(path, text, offset))),
            Self::Output(error) => write_failed(error),
        }
    }
}

/// Prints a line.
pub fn print(line: impl Display) -> Result<(), String> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    writeln!(output, "{line}").and_then(|()| output.flush()).or_else(write_failed)
}

/// A closed pipe, as with `head`, is not an error.
fn write_failed(error: io::Error) -> Result<(), String> {
    if error.kind() == io::ErrorKind::BrokenPipe {
        Ok(())
    } else {
        Err(format!("cannot write: {error}"))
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
