//! Real Lua files, whole and with one token changed, judged by the example and by `luac5.4 -p`.
//!
//! `LL1_LUA_SEEDS=5000..9000` runs other mutations than the usual ones.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::{lua, parser};
use crate::program::run;

/// luac's messages for scope errors. It stops at one, and so gives no verdict on the syntax.
const SCOPE_ERRORS: [&str; 6] = [
    "no visible label",
    "already defined on line",
    "jumps into the scope of local",
    "break outside loop",
    "attempt to assign to const variable",
    "cannot use '...' outside a vararg function",
];

/// Every keyword and operator, and a few of the other tokens, well or badly formed.
const NEW_TOKENS: &str = r#"and break do else elseif end false for function goto if in local nil not
    or repeat return then true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ]
    :: ; : , . .. ... x const close 1 0x.8p-1 3x 1..2 "s" '\u{41}' '\q' [[s]] [=[ ]] --[[ -- " !"#;

#[test]
#[ignore = "needs Debian's lua-penlight and luarocks"]
fn every_file_of_penlight_and_luarocks_is_accepted() {
    let paths = debian_files();
    let outcome = run("lua", &paths.iter().collect::<Vec<_>>(), b"");
    assert_eq!((outcome.status, outcome.errors.as_str()), (Some(0), ""));
}

#[test]
#[ignore = "needs Debian's lua5.4, lua-penlight and luarocks"]
fn mutated_files_get_the_verdict_of_luac() {
    let seeds = std::env::var("LL1_LUA_SEEDS").unwrap_or("0..2500".into());
    let (first, end) = seeds.split_once("..").expect("LL1_LUA_SEEDS is a range");
    let seeds = first.parse().unwrap()..end.parse::<u64>().unwrap();
    let files = debian_files().into_iter().map(|path| {
        let source = std::fs::read(&path).unwrap();
        (tokens(&source), source, path)
    });
    let files: Vec<_> = files.filter(|(tokens, ..)| tokens.len() > 1).collect();

    let mut counts = BTreeMap::new();
    for seed in seeds.clone() {
        let mut random = fastrand::Rng::with_seed(seed);
        let (tokens, source, path) = random.choice(&files).unwrap();
        let mut mutant = mutate(source, tokens, &mut random);
        let theirs = luac(&mutant);
        parser::blank_script_line(&mut mutant);
        let verdict = match (lua::chunk(&mutant).map(drop), theirs) {
            (_, Err(cause)) if SCOPE_ERRORS.iter().any(|error| cause.contains(error)) => "left out",
            (Ok(()), Ok(())) => "accepted",
            (Err(_), Err(_)) => "refused",
            (ours, theirs) => {
                panic!("seed {seed}, {}: {ours:?}, but luac: {theirs:?}", path.display())
            }
        };
        *counts.entry(verdict).or_insert(0) += 1;
    }
    println!("{} files: {counts:?}", files.len());
    let (total, accepted, refused) = (seeds.count(), counts["accepted"], counts["refused"]);
    assert!(accepted > total / 20 && accepted + refused > total * 99 / 100, "{counts:?}");
}

/// Each `.lua` file once, though the packages link to it for every version of Lua.
fn debian_files() -> Vec<PathBuf> {
    let mut paths = BTreeSet::new();
    for package in ["lua-penlight", "luarocks"] {
        let listing = Command::new("dpkg-query").args(["--listfiles", package]).output().unwrap();
        let (listing, before) = (String::from_utf8(listing.stdout).unwrap(), paths.len());
        let files = listing.lines().filter(|line| line.ends_with(".lua"));
        // Slim systems list documentation that they do not install.
        paths.extend(files.filter_map(|file| std::fs::canonicalize(file).ok()));
        assert!(paths.len() > before + 30, "{package} is not installed");
    }
    paths.into_iter().collect()
}

fn luac(source: &[u8]) -> Result<(), String> {
    let mut command = Command::new("luac5.4");
    command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("luac5.4 is installed");
    if let Err(error) = child.stdin.take().unwrap().write_all(source) {
        // luac stops reading at the first error.
        assert_eq!(error.kind(), std::io::ErrorKind::BrokenPipe);
    }
    let finished = child.wait_with_output().unwrap();
    let cause = String::from_utf8_lossy(&finished.stderr).into_owned();
    if finished.status.success() { Ok(()) } else { Err(cause) }
}

/// `source` with one token removed, added, swapped for a new one or swapped with the next.
fn mutate(source: &[u8], tokens: &[Range<usize>], random: &mut fastrand::Rng) -> Vec<u8> {
    let index = random.usize(..tokens.len() - 1);
    let (this, next) = (tokens[index].clone(), tokens[index + 1].clone());
    let new = random.choice(NEW_TOKENS.split_whitespace().collect::<Vec<_>>()).unwrap().as_bytes();
    let (before, after) = (&source[..this.start], &source[this.end..]);
    let parts = match random.u8(..4) {
        0 => vec![before, after],
        1 => vec![before, new, &source[this], after],
        2 => vec![before, new, after],
        _ => {
            let (gap, rest) = (&source[this.end..next.start], &source[next.end..]);
            vec![before, &source[next], gap, &source[this], rest]
        }
    };
    // Without blanks, neighbours may run together, which tries the lexer too.
    parts.join(if random.u8(..4) == 0 { &b""[..] } else { b" " })
}

/// The tokens of valid Lua, found without the lexer under test.
fn tokens(source: &[u8]) -> Vec<Range<usize>> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while at < source.len() {
        let rest = &source[at..];
        let run = |belongs: fn(&u8) -> bool| rest.iter().take_while(|byte| belongs(byte)).count();
        let length = match rest {
            [b'-', b'-', text @ ..] => {
                long_bracket(text).map_or_else(|| run(|&byte| byte != b'\n'), |long| long + 2)
            }
            [quote @ (b'"' | b'\''), ..] => {
                let mut end = 1;
                while rest[end] != *quote {
                    end += if rest[end] == b'\\' { 2 } else { 1 };
                }
                end + 1
            }
            [b'0'..=b'9', ..] => run(|&byte| byte.is_ascii_alphanumeric() || byte == b'.'),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                run(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
            }
            _ => long_bracket(rest).unwrap_or_else(|| {
                let operators = ["...", "..", "==", "~=", "<=", ">=", "<<", ">>", "//", "::"];
                operators.iter().find(|op| rest.starts_with(op.as_bytes())).map_or(1, |op| op.len())
            }),
        };
        if !rest.starts_with(b"--") && !rest[0].is_ascii_whitespace() {
            tokens.push(at..at + length);
        }
        at += length;
    }
    tokens
}

/// The length of the long string that `text` starts with, if any.
fn long_bracket(text: &[u8]) -> Option<usize> {
    let level = text.strip_prefix(b"[")?.iter().position(|&byte| byte != b'=')?;
    let closer = (text[level + 1] == b'[').then(|| format!("]{}]", "=".repeat(level)))?;
    Some(text.windows(closer.len()).position(|window| window == closer.as_bytes())? + closer.len())
}
