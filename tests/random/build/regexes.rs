//! Random regexes, drawn from all of the syntax that a token may use.

use fastrand::Rng;

/// Sets of ASCII characters, or of all others too, in every notation.
const PLAIN: &[&str] = &[
    "a",
    "a",
    "b",
    "b",
    "c",
    "A",
    "k",
    "0",
    r"\ ",
    r"\.",
    r"\n",
    r"\x61",
    r"\u{62}",
    r"\#",
    r"\&",
    r"\(\?&a\)",
    "[ab]",
    "[a-z]",
    "[0-9]",
    "[^a]",
    r"[^b\n]",
    ".",
    r"[\ \n]",
    "[(?&]",
    r"[]\\^-]",
    "[[:upper:]]",
    "[[:^alnum:]]",
    "[a-e&&[^bd]]",
    "[a-c--b]",
    "[a-c~~b-d]",
    "[a&&b]",
    "(?:)",
    r"(?-u:\w)",
    r"(?-u:\d)",
    r"\s",
];
/// Parts of regexes that need Unicode mode.
const UNICODE: &[&str] = &[
    "é",
    "É",
    "日",
    r"\xE9",
    r"\U0001F600",
    "[é-ü]",
    "[^é]",
    "[aé😀]",
    r"\p{Ogham}",
    r"\p{Zs}",
    r"[\x7F-\x{800}]",
    r"[\x{D7FF}-\x{E000}]",
    r"[\pL&&\x00-\xFF]",
    r"\S",
];
/// Parts of regexes that need `#[bytes]`.
const BYTES: &[&str] = &[r"\xFF", r"\xC3", r"\xC3\xA9", r"[\x80-\xBF]", r"[^\xA9]", r"[a\xE9]"];
/// Each costs logos hundreds of states.
const LARGE: &[&str] = &[r"\w", r"\d", r"\p{L}", r"\P{Ll}", r"\p{Greek}"];
const REPETITIONS: &[&str] =
    &["*", "+", "+", "?", "?", "{0}", "{1}", "{2}", "{0,2}", "{1,3}", "{2,}", "{0,}", "{0,1}"];
const FLAGS: &[&str] = &["i", "i", "-i", "s", "x", "m", "sR", "R", "i-s"];

/// What a regex may hold.
#[derive(Clone, Copy)]
pub struct Syntax {
    /// Whether the grammar is `#[bytes]`.
    pub is_bytes: bool,
    pub has_large_classes: bool,
}

impl Syntax {
    /// A regex that a grammar may still refuse, as one that matches the empty string.
    pub fn regex(self, rng: &mut Rng, depth: u8) -> String {
        if depth == 0 {
            return self.atom(rng);
        }
        let inner = self.regex(rng, depth - 1);
        match rng.u8(..12) {
            0 => inner,
            1..5 => inner + &self.regex(rng, depth - 1),
            5 | 6 => {
                let other = if rng.u8(..5) == 0 { "".into() } else { self.regex(rng, depth - 1) };
                group(rng, &format!("{inner}|{other}"))
            }
            7 => match (rng.u8(..4), pick(rng, FLAGS)) {
                (0, flags) => format!("(?{flags}){inner}"),
                (1, _) => format!("(?x: {inner} # (?&note) [\n)"),
                (_, flags) => format!("(?{flags}:{inner})"),
            },
            _ => repeated(rng, &inner),
        }
    }

    fn atom(self, rng: &mut Rng) -> String {
        let characters = match rng.u8(..10) {
            0 | 1 => UNICODE,
            2 if self.has_large_classes => LARGE,
            3 | 4 if self.is_bytes => return pick(rng, BYTES).into(),
            _ => return pick(rng, PLAIN).into(),
        };
        let atom = pick(rng, characters);
        if self.is_bytes { format!("(?u:{atom})") } else { atom.into() }
    }
}

/// One repetition of `inner`, or several, one inside the other.
fn repeated(rng: &mut Rng, inner: &str) -> String {
    let (group, repetition) = (group(rng, inner), pick(rng, REPETITIONS));
    match rng.u8(..8) {
        0..3 => repeated(rng, &format!("{group}{repetition}")),
        3 => format!("(?U:(?:(?-U:{group})){repetition}?)"),
        4 => format!("{group}{repetition}{{1,2}}"),
        _ => format!("{group}{repetition}"),
    }
}

/// Most groups capture nothing: a capture stays in the parsed regex, and keeps its parts apart there.
fn group(rng: &mut Rng, inner: &str) -> String {
    match rng.u8(..8) {
        0 => format!("({inner})"),
        1 => format!("(?<g{}>{inner})", rng.u32(..)),
        _ => format!("(?:{inner})"),
    }
}

fn pick(rng: &mut Rng, list: &[&'static str]) -> &'static str {
    list[rng.usize(..list.len())]
}
