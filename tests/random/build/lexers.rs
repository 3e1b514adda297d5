//! Sets of patterns, each compiled twice: with the fast paths, and on logos alone.

use fastrand::Rng;

use crate::{assemble, is_accepted, pick};

const COUNT: usize = 36;

/// What real grammars are made of, and cycles that are entered in two places.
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
const ATOMS: &[&str] = &[
    "a", "b", "c", "0", " ", r"\.", "é", "日", "[ab]", "[a-z]", "[0-9]", "[^a]", "[^b\\n]", ".",
    "(?s:.)", "[ \\n]",
];
const LITERALS: &[&str] = &[
    "a", "ab", "abc", "ba", "if", "c0", "0", ".", "..", "...", "/", "*", "-", "é", "éa", "\\n",
    " ", "bb",
];

pub fn source(rng: &mut Rng) -> String {
    assemble((0..COUNT).map(|index| {
        let is_bytes = index % 4 == 3;
        let options = [(is_bytes, "#[bytes] "), (index % 5 == 4, "#[ignore_case] ")];
        let options: String =
            options.iter().filter_map(|&(on, attribute)| on.then_some(attribute)).collect();
        let text = if is_bytes { "&[u8]" } else { "&str" };
        let grammar = |name: &str, declarations: &str, items: &[String]| {
            // The first item opens a group, so the parser guides the lexer by two sets of tokens.
            let (first, others) = (&items[0], items[1..].join(" | "));
            let rule = format!("(@({others}) | @({first} t:({others} | {first}) {{ t }}))*");
            format!("{options}pub mod {name};\n{declarations}pub rule all -> Vec<Spanned<{text}>> = {rule};")
        };
        let (mut declarations, mut items) = (String::new(), vec![r#""%""#.to_owned(), r#""(""#.to_owned()]);
        // Blanks have a fast path of their own, which must give way to any longer match.
        if index % 3 == 1 {
            declarations += "#[priority(99)] skip \" +\";\n";
        }
        for number in 0..rng.usize(6..16) {
            // Each of the fixed patterns comes first in some lexer.
            let pattern = match rng.u8(..3) {
                _ if number == 0 => WHOLE[index % WHOLE.len()].to_owned(),
                0 => pick(rng, WHOLE).to_string(),
                _ => regex(rng, 3),
            };
            let until = if rng.u8(..8) == 0 { r#" until "ab""# } else { "" };
            let (head, tail) =
                (format!("#[priority({number})] "), format!("r##\"{pattern}\"##{until};\n"));
            let (declaration, item) = match rng.u8(..if number == 0 { 3 } else { 6 }) {
                0 => (format!("{head}skip {tail}"), None),
                1 | 2 => (format!("{head}token T{number} = {tail}"), Some(format!("T{number}"))),
                _ => (String::new(), Some(format!("\"{}\"", pick(rng, LITERALS)))),
            };
            let grown = (
                declarations.clone() + &declaration,
                items.iter().cloned().chain(item).collect::<Vec<_>>(),
            );
            if is_accepted(&grammar("m", &grown.0, &grown.1)) {
                (declarations, items) = grown;
            }
        }
        let [fast, slow] =
            ["fast", "slow"].map(|name| grammar(&format!("{name}{index}"), &declarations, &items));
        let input = if is_bytes { "text" } else { "&String::from_utf8_lossy(text)" };
        let lex = |name| {
            let parse = format!("format!(\"{{:?}}\", {name}{index}::all({input}))");
            format!("|text| (lex::<{name}{index}::__lexer::Lexer>({input}), {parse})")
        };
        let outline = |name| format!("|text| {name}{index}::tree::all({input}).to_string()");
        (
            format!("ll1::grammar! {{ {fast} }}\nll1::grammar! {{ #[no_fast_paths] {slow} }}\n"),
            format!(
                "Case {{ source: {fast:?}, fast: {}, by_logos: {}, outlines: [{}, {}], machine: machine!(fast{index}::all) }},\n",
                lex("fast"),
                lex("slow"),
                outline("fast"),
                outline("slow")
            ),
        )
    }))
}

fn regex(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(..if depth == 0 { 1 } else { 7 }) {
        0 => pick(rng, ATOMS).to_string(),
        1..4 => regex(rng, depth - 1) + &regex(rng, depth - 1),
        4 => format!("({}|{})", regex(rng, depth - 1), regex(rng, depth - 1)),
        _ => format!(
            "({}){}",
            regex(rng, depth - 1),
            pick(rng, &["*", "+", "+", "?", "{2}", "{1,3}"])
        ),
    }
}
