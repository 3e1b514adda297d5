//! Sets of patterns, each compiled twice: with the fast paths, and on logos alone.

use std::cmp::Reverse;

use fastrand::Rng;
use ll1_syntax::Checked;

use crate::regexes::Syntax;
use crate::scale::scaled;
use crate::{assemble, pick};

const COUNT: usize = scaled(24);

/// Patterns from real grammars, and ones whose automata have cycles with two entry points.
const WHOLE: &[&str] = &[
    r#""([^"\\\x00-\x1F]|\\["\\n]|\\u[0-9a-f]{4})*""#,
    r#"'([^'\\]|\\.)*'"#,
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
    r"[a-zA-Z_][a-zA-Z0-9_]*",
    r"[a-zé-ü]+",
    r"/\*([^*]|\*+[^*/])*\*+/",
    r"#[^\n]*",
    r"[ \t\n]+",
    r"\s+",
    r" *\n",
    r"[acegikmoqsuwy02468]+",
    r"(a(bc)*|b(cb)*c?)d",
    r"x(ab)*c|xb(ab)*ac",
    r"(?i)ab+",
    r"a{45}b?",
    r"[ab]*a[ab]{3}",
    r"'.'",
];
const LITERALS: &[&str] = &[
    "a", "ab", "abc", "ba", "if", "c0", "0", ".", "..", "...", "/", "*", "-", "é", "éa", "\n", " ",
    "bb", "(?&a)",
];
const CLOSER: &str = "ab";
/// Bounds the code of each lexer, and so the time to build it.
const MAX_STATES: usize = 120;

/// A literal, a `token` or a `skip`.
struct Pattern {
    /// Empty for a literal.
    declaration: String,
    /// What the rule calls the pattern, unless it is a `skip`.
    item: Option<String>,
    /// What the pattern matches, for the reference lexer.
    regex: String,
    has_closer: bool,
    /// Of two patterns that match the same text, the one with the higher value wins.
    strength: usize,
}

struct Lexer {
    is_bytes: bool,
    ignores_case: bool,
    patterns: Vec<Pattern>,
}

pub fn source(rng: &mut Rng) -> String {
    assemble((0..COUNT).map(|index| Lexer::random(rng, index).case(index)))
}

impl Lexer {
    fn random(rng: &mut Rng, index: usize) -> Self {
        let (is_bytes, ignores_case) = (index % 4 == 3, index % 5 == 4);
        let mut lexer = Self { is_bytes, ignores_case, patterns: Vec::new() };
        lexer.patterns = vec![lexer.literal("%"), lexer.literal("(")];
        // Blanks have a fast path of their own, which must lose to any longer match.
        if index % 3 == 1 {
            lexer.patterns.push(Pattern::declared(" +".into(), 99, false, false));
        }
        let syntax = Syntax { is_bytes, has_large_classes: false };
        for number in 0..rng.usize(8..20) {
            // Each of the fixed patterns comes first in some lexer.
            let regex = match rng.u8(..5) {
                _ if number == 0 => WHOLE[index % WHOLE.len()].to_owned(),
                0 => pick(rng, WHOLE).to_string(),
                _ => syntax.regex(rng, 3),
            };
            lexer.patterns.push(match rng.u8(..if number == 0 { 4 } else { 7 }) {
                kind @ 0..4 => Pattern::declared(regex, number, kind > 0, rng.u8(..8) == 0),
                _ => lexer.literal(pick::<&str>(rng, LITERALS)),
            });
            let checked = lexer.check();
            let states = checked.lexicon.map(|lexicon| lexicon.automaton.states.len());
            if !checked.diagnostics.is_empty() || states > Some(MAX_STATES) {
                lexer.patterns.pop();
            }
        }
        lexer
    }

    fn literal(&self, text: &str) -> Pattern {
        let flags = if self.ignores_case { "iu" } else { "u" };
        Pattern {
            declaration: String::new(),
            item: Some(format!("{text:?}")),
            regex: format!("(?{flags}){}", text.escape_unicode()),
            has_closer: false,
            strength: usize::MAX,
        }
    }

    fn check(&self) -> Checked {
        ll1_syntax::check(self.grammar("m").parse().unwrap())
    }

    fn grammar(&self, name: &str) -> String {
        let options = [(self.is_bytes, "#[bytes] "), (self.ignores_case, "#[ignore_case] ")];
        let options: String =
            options.iter().filter_map(|&(on, attribute)| on.then_some(attribute)).collect();
        let text = if self.is_bytes { "&[u8]" } else { "&str" };
        let declarations: String = self.patterns.iter().map(|it| &*it.declaration).collect();
        let items: Vec<_> = self.patterns.iter().filter_map(|it| it.item.as_deref()).collect();
        // The first item starts a group, so the lexer is specialised for two different sets of
        // tokens.
        let (first, others) = (items[0], items[1..].join(" | "));
        let rule = format!("(@({others}) | @({first} t:({others} | {first}) {{ t }}))*");
        format!(
            "{options}pub mod {name};\n{declarations}pub rule all -> Vec<Spanned<{text}>> = {rule};"
        )
    }

    /// The lexer's two `grammar!` calls, and its `Case`.
    fn case(mut self, index: usize) -> (String, String) {
        let [fast, slow] = ["fast", "slow"].map(|name| self.grammar(&format!("{name}{index}")));
        let is_bytes = self.is_bytes;
        let input = if is_bytes { "text" } else { "&String::from_utf8_lossy(text)" };
        let [lex_fast, lex_slow] = ["fast", "slow"].map(|name| {
            let parse = format!("format!(\"{{:?}}\", {name}{index}::all({input}))");
            format!("|text| (lex::<{name}{index}::__lexer::Lexer>({input}), {parse})")
        });
        let outlines = ["fast", "slow"]
            .map(|name| format!("|text| {name}{index}::tree::all({input}).to_string()"));
        let tokens = self.check().program.tokens;
        self.patterns.sort_by_key(|pattern| Reverse(pattern.strength));
        let patterns = self.patterns.iter().map(|Pattern { item, regex, has_closer, .. }| {
            let kind = |item| tokens.iter().position(|token| token.written == item).unwrap();
            let (kind, closer) = (item.as_deref().map(kind), has_closer.then_some(CLOSER));
            format!("Pattern {{ regex: {regex:?}, kind: {kind:?}, closer: {closer:?} }},")
        });
        let (patterns, outlines) = (patterns.collect::<String>(), outlines.join(", "));
        (
            format!("ll1::grammar! {{ {fast} }}\nll1::grammar! {{ #[no_fast_paths] {slow} }}\n"),
            format!(
                "Case {{ source: {fast:?}, is_bytes: {is_bytes}, patterns: &[{patterns}], fast: {lex_fast}, \
                 by_logos: {lex_slow}, outlines: [{outlines}], machine: machine!(fast{index}::all) }},\n"
            ),
        )
    }
}

impl Pattern {
    fn declared(regex: String, priority: usize, is_token: bool, has_closer: bool) -> Self {
        let item = is_token.then(|| format!("T{priority}"));
        let head = item.as_ref().map_or("skip".into(), |name| format!("token {name} ="));
        let until = if has_closer { format!(" until {CLOSER:?}") } else { String::new() };
        let declaration = format!("#[priority({priority})] {head} r##\"{regex}\"##{until};\n");
        Self { declaration, item, regex, has_closer, strength: priority }
    }
}
