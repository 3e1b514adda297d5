//! Cargo's files to a value, by `examples/toml` and by toml-spanner.

#[allow(dead_code, reason = "the values are only counted")]
#[path = "../../examples/toml"]
mod example {
    mod builder;
    mod datetime;
    pub mod parser;
    mod scalars;
    pub mod value;
}

use std::hint::black_box;

use bumpalo::Bump;
use example::value::{Document, Value};

use crate::corpus;
use crate::race::{self, Runner};

pub fn run() {
    let mut batches = ["Cargo.toml.orig", "Cargo.toml", "Cargo.lock"]
        .map(|name| (name, corpus::package_files(name)));
    for (_, texts) in &mut batches {
        // A few manifests use TOML 1.1.
        texts.retain(|text| example::parser::parse(text, &Bump::new()).is_ok());
        for text in texts {
            let (bump, arena) = (Bump::new(), toml_spanner::Arena::new());
            let ours = example::parser::parse(text, &bump).unwrap();
            let theirs = toml_spanner::parse(text, &arena).unwrap().into_item();
            assert_eq!(our_strings(&ours, Value::Table(Document::ROOT)), their_strings(&theirs));
        }
    }
    let ours = |text: &str| {
        let arena = Bump::new();
        black_box(&example::parser::parse(text, &arena));
    };
    let theirs = |text: &str| {
        let arena = toml_spanner::Arena::new();
        black_box(&toml_spanner::parse(text, &arena));
    };
    let runners = [Runner::each("ll1", ours), Runner::each("toml-spanner", theirs)];
    let (manifests, lock_files) = batches.split_at(2);
    race::table("Manifests to a value", &runners, manifests);
    race::table("Lock files to a value", &runners, lock_files);
}

/// The keys and strings in `value`, in order.
fn our_strings(document: &Document<'_>, value: Value<'_>) -> Vec<String> {
    let list = match value {
        Value::String(text) => return vec![text.to_string()],
        Value::Array(list) | Value::Table(list) => list,
        _ => return Vec::new(),
    };
    let mut strings = Vec::new();
    for (key, item) in Vec::from_iter(document.backwards(list)).into_iter().rev() {
        strings.extend(matches!(value, Value::Table(_)).then(|| key.to_owned()));
        strings.extend(our_strings(document, item));
    }
    strings
}

fn their_strings(item: &toml_spanner::Item<'_>) -> Vec<String> {
    match item.value() {
        toml_spanner::Value::String(text) => vec![text.to_string()],
        toml_spanner::Value::Array(items) => items.iter().flat_map(their_strings).collect(),
        toml_spanner::Value::Table(table) => table
            .into_iter()
            .flat_map(|(key, item)| [vec![key.name.to_owned()], their_strings(item)].concat())
            .collect(),
        _ => Vec::new(),
    }
}
