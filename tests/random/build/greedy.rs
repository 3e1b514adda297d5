//! Grammars whose greedy items can take the tokens of a later item, so not every derivation parses.

use fastrand::Rng;

use crate::scale::scaled;
use crate::{assemble, is_accepted, pick};

const COUNT: usize = scaled(24);
const ATOMS: &[&str] = &[
    r#""a""#,
    r#""b""#,
    r#""c""#,
    r#"("a" "b")"#,
    r#"("a" | "c" "c")"#,
    r#"("b" | "a" "c")"#,
    "part",
];

pub fn source(rng: &mut Rng) -> String {
    assemble((0..COUNT).map(|index| {
        let source = loop {
            let (top, one, other) = (sequence(rng), sequence(rng), sequence(rng));
            let source =
                format!("pub mod y{index}; pub rule top = {top}; rule part = {one} | {other};");
            if source.contains("greedy") && is_accepted(&source) {
                break source;
            }
        };
        let case = format!("Case {{ source: {source:?}, machine: machine!(y{index}::top) }},\n");
        (format!("ll1::grammar! {{ {source} }}\n"), case)
    }))
}

fn sequence(rng: &mut Rng) -> String {
    let item = |rng: &mut Rng| match (pick(rng, ATOMS), *pick(rng, &["", "", "", "?", "*", "+"])) {
        (atom, "") => format!("{atom} "),
        (atom, suffix) => format!("#[greedy] {atom}{suffix} "),
    };
    (0..rng.usize(1..4)).map(|_| item(rng)).collect()
}
