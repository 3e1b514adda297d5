//! Inputs of about 100 bytes, where any cost of starting a parse shows.

mod sql;

use std::hint::black_box;
use std::ops::RangeInclusive;

use crate::corpus;
use crate::json::grammar as json;
use crate::lua::example::lua;
use crate::race::{self, Runner};

const LENGTHS: RangeInclusive<usize> = 80..=120;
const MAX_INPUTS: usize = 2000;

pub fn run() {
    let mut rng = fastrand::Rng::with_seed(1);
    let statements = std::iter::repeat_with(|| sql::statement(&mut rng));
    let typed = |text: &str| black_box(sql::sql::statement(text)).is_ok();
    let tree = |text: &str| black_box(sql::sql::tree::statement(text)).errors().is_empty();
    compare("SQL statements", statements, tree, typed);

    let program = crate::lua::program("luarocks");
    let whole = lua::tree::chunk(program.as_bytes());
    let statements = whole.root().descendants().filter(|node| node.rule() == lua::Rule::statement);
    let statements = statements.map(|node| program[node.span()].to_owned());
    let typed = |text: &str| black_box(lua::chunk(text.as_bytes())).is_ok();
    let tree = |text: &str| black_box(lua::tree::chunk(text.as_bytes())).errors().is_empty();
    compare("Lua statements", statements, tree, typed);

    let files = corpus::json_files().into_iter().skip(1);
    let mut pending: Vec<serde_json::Value> =
        files.map(|(_, text)| text.parse().unwrap()).collect();
    let values = std::iter::from_fn(|| {
        let value = pending.pop()?;
        pending.extend(value.as_array().into_iter().flatten().cloned());
        pending.extend(value.as_object().into_iter().flat_map(|object| object.values()).cloned());
        Some(if value.is_object() { value.to_string() } else { String::new() })
    });
    let typed = |text: &str| black_box(json::value(text)).is_ok();
    let tree = |text: &str| black_box(json::tree::value(text)).errors().is_empty();
    compare("JSON objects", values, tree, typed);
}

/// Each parser says whether a text is valid.
fn compare(
    name: &str,
    texts: impl Iterator<Item = String>,
    tree: fn(&str) -> bool,
    typed: fn(&str) -> bool,
) {
    let texts: Vec<_> =
        texts.filter(|text| LENGTHS.contains(&text.len())).take(MAX_INPUTS).collect();
    assert!(texts.iter().all(|text| tree(text) && typed(text)));
    let name = format!("{} {name}", texts.len());
    let works = [(name.as_str(), texts)];
    let runners = [Runner::each("tree", tree), Runner::each("typed parser", typed)];
    race::table("About 100 bytes", &runners, &works);
}
