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

use example::value::{Document, Value};

use crate::corpus;
use crate::race::{self, Runner};

pub fn run() {
    let mut batches = ["Cargo.toml.orig", "Cargo.toml", "Cargo.lock"].map(|name| (name, corpus::package_files(name)));
    for (_, texts) in &mut batches {
        // A few manifests use TOML 1.1.
        texts.retain(|text| example::parser::parse(text).is_ok());
        for text in texts {
            let (ours, arena) = (example::parser::parse(text).unwrap(), toml_spanner::Arena::new());
            let theirs = toml_spanner::parse(text, &arena).unwrap().into_item();
            assert_eq!(our_strings(&ours, &Value::Table(Document::ROOT)), their_strings(&theirs));
        }
    }
    let theirs = |text: &str| {
        let arena = toml_spanner::Arena::new();
        black_box(&toml_spanner::parse(text, &arena));
    };
    let runners = [Runner::each("ll1", example::parser::parse), Runner::each("toml-spanner", theirs)];
    race::table("TOML to a value", &runners, &batches);
}

/// The keys and strings in `value`, in order.
fn our_strings<'value>(document: &'value Document<'_>, value: &Value<'_>) -> Vec<String> {
    match value {
        Value::String(text) => vec![text.to_string()],
        Value::Array(items) => items.iter().flat_map(|item| our_strings(document, item)).collect(),
        &Value::Table(table) => document[table].entries.iter()
            .flat_map(|(key, value)| [vec![key.to_string()], our_strings(document, value)].concat())
            .collect(),
        _ => Vec::new(),
    }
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
