//! The fast paths give the tokens that logos gives, invalid ones too, also where a parser guides them.

use std::collections::HashSet;

use fastrand::Rng;
use ll1::__private::{Lexeme, lex};
use ll1::Spanned;

/// Gives the tokens of a text, and what a parser made of it.
type Reader = fn(&[u8]) -> (Vec<Lexeme>, String);

pub struct Case {
    pub source: &'static str,
    pub fast: Reader,
    by_logos: Reader,
    /// The tree of a text, with the fast paths and without.
    outlines: [fn(&[u8]) -> String; 2],
    pub machine: crate::machine::Machine,
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

pub const PIECES: &[&str] = &[
    "a", "a", "b", "b", "c", "d", "x", "A", "B", "ab", "bc", "if", "If", "0", "19", "e", "E", "-",
    "+", ".", " ", " ", "\n", "\t", "\"", "\"", "'", "\\", "\\n", "\\u00e9", "/*", "*/", "*", "#",
    "(", "%", "_", "é", "É", "ü", "日", "😀", "\u{A0}", "\u{FEFF}", "\u{7F}", "\0",
];

#[test]
fn fast_paths_agree_with_logos() {
    let mut rng = Rng::with_seed(4);
    let mut kinds = HashSet::new();
    for (index, case) in CASES.iter().enumerate() {
        for round in 0..1500 {
            // A few kinds of piece in each text make long matches likely, and repeats make long runs.
            let pieces = rng.choose_multiple(PIECES.iter(), 6);
            let mut text = Vec::new();
            for _ in 0..rng.usize(..24) {
                let repeats = if rng.u8(..12) == 0 { rng.usize(..50) } else { 1 };
                text.extend(pieces[rng.usize(..pieces.len())].repeat(repeats).bytes());
                text.extend((rng.u8(..60) == 0).then(|| rng.u8(..)));
            }
            // The last fifteen bytes have code of their own: a text ends in blanks there, or before.
            let ending = match round % 3 {
                0 => "%".repeat(16),
                1 => " ".repeat(rng.usize(..20)) + rng.choice(["", "\n", "("]).unwrap(),
                _ => String::new(),
            };
            text.extend(ending.bytes());
            let tokens = (case.fast)(&text);
            assert_eq!(
                tokens,
                (case.by_logos)(&text),
                "\"{}\" in\n{}",
                text.escape_ascii(),
                case.source
            );
            if round % 16 == 0 {
                // Far into an input, the tree's builder takes its fast path.
                let rest = if rng.bool() { &text } else { ending.as_bytes() };
                let text = [&b"(%".repeat(24), &b"("[..], rest].concat();
                let [fast, by_logos] = case.outlines.map(|outline| outline(&text));
                assert_eq!(fast, by_logos, "{}", case.source);
            }
            kinds.extend(tokens.0.iter().map(|token| (index, token.kind)));
        }
    }
    assert!(kinds.len() > 6 * CASES.len(), "only {} kinds of token were met", kinds.len());
}
