//! CSV: validating, and building rows of borrowed fields.

use fastrand::Rng;
use peers::csv::{Table, peg, winnow};

use crate::race::{self, Runner};

ll1::grammar! {
    mod grammar;

    token PLAIN = r#"[^,"\r\n]+"#;
    token QUOTED = r#""([^"]|"")*""#;
    token LINE_END = r"\r?\n";

    pub rule check = (field ++ ",") ++ LINE_END;
    pub rule table -> Table<'input> = (field ++ ",") ++ LINE_END;
    rule field -> &'input str = PLAIN | QUOTED | { "" };
}

pub fn run() {
    let files = [("numbers", numbers()), ("text", text())];
    for (name, text) in &files {
        let ours = grammar::table(text).ok();
        assert!(
            ours.is_some() && ours == winnow::build(text) && ours == peg::build(text),
            "{name}"
        );
        assert!(
            grammar::check(text).is_ok() && winnow::validate(text) && peg::validate(text),
            "{name}"
        );
    }
    let validators = [
        Runner::new("ll1", |input| grammar::check(input).is_ok()),
        Runner::new("winnow", winnow::validate),
        Runner::new("peg", peg::validate),
    ];
    race::table("Validating CSV", &validators, &files);
    let builders = [
        Runner::new("ll1", grammar::table),
        Runner::new("winnow", winnow::build),
        Runner::new("peg", peg::build),
    ];
    race::table("Building CSV", &builders, &files);
}

/// Twelve columns of measurements.
fn numbers() -> String {
    table(12, |rng, column| match column % 3 {
        0 => rng.u32(..100_000).to_string(),
        1 => format!("{:.4}", rng.f64() * 360.0 - 180.0),
        _ => rng.u8(..20).to_string(),
    })
}

/// Eight columns of numbers, names, gaps and quoted sentences.
fn text() -> String {
    fn words(rng: &mut Rng, most: usize, separator: &str) -> String {
        let count = rng.usize(1..=most);
        let words =
            (0..count).map(|_| (0..rng.usize(2..10)).map(|_| rng.lowercase()).collect::<String>());
        words.collect::<Vec<_>>().join(separator)
    }
    table(8, |rng, column| match column {
        0 | 5 => rng.u32(..1_000_000).to_string(),
        3 if rng.bool() => String::new(),
        6 if rng.u8(..8) == 0 => format!("\"{}\"", words(rng, 4, " \"\"é\"\"\n")),
        6 => format!("\"{}\"", words(rng, 12, ", ")),
        _ => words(rng, 3, " "),
    })
}

fn table(columns: usize, mut field: impl FnMut(&mut Rng, usize) -> String) -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < 2_000_000 {
        text += &(0..columns).map(|column| field(&mut rng, column)).collect::<Vec<_>>().join(",");
        text += "\r\n";
    }
    text
}
