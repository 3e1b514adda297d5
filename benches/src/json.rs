//! JSON: validating, and building one and the same value.

mod parser;

pub use parser::grammar;
use peers::json::{Value, chumsky, lalrpop, peg, pest, unquoted, winnow};
use serde::de::IgnoredAny;

use crate::corpus;
use crate::race::{self, Runner};

/// The same grammar on logos alone, which is ll1's smallest form.
mod plain {
    mod ll1 {
        macro_rules! grammar {
            ($($grammar:tt)*) => { ::ll1::grammar! { #[no_fast_paths] $($grammar)* } };
        }
        pub(super) use grammar;
    }
    include!("json/parser.rs");
}

type Validator = fn(&str) -> bool;
type Builder = fn(&str) -> Option<Value<'_>>;

const LIBRARIES: &[(&str, Validator, Builder)] = &[
    ("ll1", |input| grammar::check(input).is_ok(), |input| grammar::value(input).ok()),
    (
        "ll1 with `#[no_fast_paths]`",
        |input| plain::grammar::check(input).is_ok(),
        |input| plain::grammar::value(input).ok(),
    ),
    ("winnow", winnow::validate, winnow::build),
    ("peg", peg::validate, peg::build),
    ("chumsky", chumsky::validate, chumsky::build),
    ("lalrpop on logos", lalrpop::validate, lalrpop::build),
    ("pest", pest::validate, pest::build),
];

/// Each must be refused, which shows that no parser skips a check.
const INVALID: &[&str] = &[
    "[1,]",
    "01",
    "1.",
    "-",
    "1e",
    r#""\x""#,
    r#""\u12g4""#,
    "\"\n\"",
    "{1:1}",
    "[] 1",
    "[",
    "tru",
];

pub fn run() {
    let files = corpus::json_files();
    for &(library, validate, build) in LIBRARIES {
        for (name, text) in &files {
            let reference = serde_json::from_str(text).unwrap();
            assert!(
                validate(text) && is_same(&build(text).unwrap(), &reference),
                "{library} on {name}"
            );
            assert!(build(text) == grammar::value(text).ok(), "{library} on {name}");
        }
        for text in INVALID {
            assert!(!validate(text) && build(text).is_none(), "{library} accepts {text}");
        }
    }

    let mut validators: Vec<_> =
        LIBRARIES.iter().map(|&(name, validate, _)| Runner::new(name, validate)).collect();
    validators.push(Runner::new("serde_json `IgnoredAny`", |input| {
        serde_json::from_str::<IgnoredAny>(input).unwrap()
    }));
    race::table("Validating JSON", &validators, &files);

    let mut builders: Vec<_> =
        LIBRARIES.iter().map(|&(name, _, build)| Runner::new(name, build)).collect();
    builders.push(Runner::new("serde_json `Value`", |input| {
        serde_json::from_str::<serde_json::Value>(input).unwrap()
    }));
    race::table("Building JSON", &builders, &files);
}

fn is_same(ours: &Value<'_>, theirs: &serde_json::Value) -> bool {
    use serde_json::Value as Theirs;
    let decoded = |raw: &str| serde_json::from_str::<String>(&format!("\"{raw}\"")).unwrap();
    match (ours, theirs) {
        (Value::Null, Theirs::Null) => true,
        (Value::Bool(ours), Theirs::Bool(theirs)) => ours == theirs,
        // By default serde_json trades the last bits of a float for speed.
        (Value::Number(ours), Theirs::Number(theirs)) => {
            (ours - theirs.as_f64().unwrap()).abs() <= ours.abs() * 1e-15
        }
        (Value::String(ours), Theirs::String(theirs)) => decoded(ours) == *theirs,
        (Value::Array(ours), Theirs::Array(theirs)) => {
            ours.len() == theirs.len()
                && ours.iter().zip(theirs).all(|(ours, theirs)| is_same(ours, theirs))
        }
        (Value::Object(ours), Theirs::Object(theirs)) => {
            ours.len() == theirs.len()
                && ours.iter().all(|(key, ours)| is_same(ours, &theirs[&decoded(key)]))
        }
        _ => false,
    }
}
