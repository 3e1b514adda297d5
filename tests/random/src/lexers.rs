//! The fast paths give the same tokens as logos, invalid ones too, also when inlined in a parser.
//! Both give the tokens that regex-automata finds.

use std::collections::HashSet;

use fastrand::Rng;
use ll1::__private::{END, INVALID, Kind, Lexeme, UNCLOSED, lex};
use ll1::Spanned;
use ll1_reference::judge::Judge;

/// Gives the tokens of a text, and what a parser made of it.
type Reader = fn(&[u8]) -> (Vec<Lexeme>, String);

pub struct Case {
    pub source: &'static str,
    is_bytes: bool,
    /// The highest priority first.
    patterns: &'static [Pattern],
    pub fast: Reader,
    by_logos: Reader,
    /// The tree of a text, with the fast paths and without.
    outlines: [fn(&[u8]) -> String; 2],
    pub machine: crate::machine::Machine,
}

struct Pattern {
    regex: &'static str,
    /// A `skip` has none.
    kind: Option<Kind>,
    /// The text after `until`.
    closer: Option<&'static str>,
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

pub const FRAGMENTS: &[&str] = &[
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
            // Few different fragments in a text make long matches likely, and repeats make long
            // runs.
            let fragments = rng.choose_multiple(FRAGMENTS.iter(), 6);
            let mut text = Vec::new();
            for _ in 0..rng.usize(..24) {
                let repeats = if rng.u8(..12) == 0 { rng.usize(..50) } else { 1 };
                text.extend(fragments[rng.usize(..fragments.len())].repeat(repeats).bytes());
                text.extend((rng.u8(..60) == 0).then(|| rng.u8(..)));
            }
            // The last fifteen bytes are scanned by separate code, so trailing blanks vary what
            // falls there.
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

#[test]
fn both_lexers_agree_with_regex_automata() {
    let mut rng = Rng::with_seed(5);
    let mut winners = HashSet::new();
    for (index, case) in CASES.iter().enumerate() {
        let regexes: Vec<_> = case.patterns.iter().map(|pattern| pattern.regex).collect();
        let mut judge = Judge::new(&regexes, case.is_bytes);
        let mut walkers: Vec<_> =
            regexes.iter().map(|it| Judge::new(&[it], case.is_bytes)).collect();
        for _ in 0..200 {
            let mut text = Vec::new();
            for _ in 0..rng.usize(1..6) {
                let index = rng.usize(..regexes.len());
                text.extend(walkers[index].walk(&mut rng));
                text.extend(case.patterns[index].closer.unwrap_or_default().bytes());
            }
            let context = format!("\"{}\" in\n{}", text.escape_ascii(), case.source);
            let found = (case.fast)(&text);
            assert_eq!(found, (case.by_logos)(&text), "{context}");
            let mut at = 0;
            for token in found.0 {
                let (start, winner) = judged_token(&mut judge, case, &text, at);
                match winner {
                    _ if start == text.len() => assert_eq!(token.kind, END, "{context}"),
                    Judged::Invalid => {
                        assert_eq!((token.start, token.kind), (start, INVALID), "{context}")
                    }
                    Judged::Unclosed => {
                        assert!(
                            token.start == start && (UNCLOSED..INVALID).contains(&token.kind),
                            "{context}"
                        );
                    }
                    Judged::Token { kind, end } => {
                        assert_eq!(token, Lexeme { kind, start, end }, "{context}");
                        winners.insert((index, kind));
                    }
                }
                at = token.end;
            }
        }
    }
    let tokens: usize = CASES.iter().map(|case| case.machine.grammar.tokens().len()).sum();
    assert!(winners.len() > tokens * 2 / 3, "only {} of {tokens} tokens were met", winners.len());
}

enum Judged {
    Token { kind: Kind, end: usize },
    Unclosed,
    Invalid,
}

/// The position and kind of the first text from `start` on that is not skipped.
fn judged_token(judge: &mut Judge, case: &Case, text: &[u8], mut start: usize) -> (usize, Judged) {
    while let Some((winner, length)) = judge.longest_match(&text[start..]) {
        let (Pattern { kind, closer, .. }, mut end) = (&case.patterns[winner], start + length);
        if let Some(closer) = closer {
            match text[end..].windows(closer.len()).position(|next| next == closer.as_bytes()) {
                Some(distance) => end += distance + closer.len(),
                None => return (start, Judged::Unclosed),
            }
        }
        match *kind {
            Some(kind) => return (start, Judged::Token { kind, end }),
            None => start = end,
        }
    }
    (start, Judged::Invalid)
}
