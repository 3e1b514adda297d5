//! A whole parse to a tree beside tree-sitter's, and beside its reparse after one keystroke.

use std::hint::black_box;
use std::time::Instant;

use tree_sitter::{InputEdit, Language, Parser, Point};

use crate::corpus;
use crate::lua::example::lua;
use crate::python::example::python;
use crate::race::Measure;

const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];
const KEYSTROKES: usize = 61;

pub fn run() {
    println!(
        "\n| Milliseconds | kB | ll1 | ll1, with an error | tree-sitter | Its reparse | Its reparse, with an error |"
    );
    println!("| --- |{}", " ---: |".repeat(6));
    let programs = ["lua-penlight", "luarocks"].map(crate::lua::functions).concat();
    let parse = |text: &str| lua::tree::chunk(text.as_bytes()).errors().len();
    rows("Lua", &programs, parse, &tree_sitter_lua::LANGUAGE.into());
    let parse = |text: &str| python::tree::file(text).errors().len();
    rows("Python", &corpus::python_files(0), parse, &tree_sitter_python::LANGUAGE.into());
}

/// Each input is made of whole `parts`. `parse` gives the number of errors.
fn rows(name: &str, parts: &[String], parse: fn(&str) -> usize, language: &Language) {
    let mut parser = Parser::new();
    parser.set_language(language).unwrap();
    for size in SIZES {
        let mut text = String::new();
        for part in parts.iter().chain(parts) {
            if text.len() + part.len() <= size {
                text += part;
            }
        }
        let old = parser.parse(&text, None).unwrap();
        let mut samples = [const { Vec::new() }; 5];
        for offset in ends_of_names(&old, &text) {
            let [valid, broken] =
                ["x", ")"].map(|key| [&text[..offset], key, &text[offset..]].concat());
            assert!(parse(&valid) == 0 && parse(&broken) > 0, "{name} at {offset}");
            let mut edited = old.clone();
            edited.edit(&insertion(&text, offset));
            let times = [
                time(|| parse(&valid)),
                time(|| parse(&broken)),
                time(|| parser.parse(&valid, None)),
                time(|| parser.parse(&valid, Some(&edited))),
                time(|| parser.parse(&broken, Some(&edited))),
            ];
            samples.iter_mut().zip(times).for_each(|(samples, time)| samples.push(time));
        }
        let cells = samples.map(|samples| format!(" {:.2} |", Measure::of(samples).median));
        println!("| {name} | {} |{}", text.len().div_ceil(1000), cells.concat());
    }
}

/// Seeded offsets in `text`, each just after a name.
fn ends_of_names(tree: &tree_sitter::Tree, text: &str) -> Vec<usize> {
    let mut rng = fastrand::Rng::with_seed(1);
    let offsets = std::iter::repeat_with(|| rng.usize(..text.len()));
    let nodes = offsets.filter_map(|at| tree.root_node().descendant_for_byte_range(at, at + 1));
    nodes
        .filter(|node| node.kind() == "identifier")
        .map(|node| node.end_byte())
        .take(KEYSTROKES)
        .collect()
}

/// The edit that types one byte at `offset`.
fn insertion(text: &str, offset: usize) -> InputEdit {
    let before = &text[..offset];
    let (row, line_start) =
        (before.matches('\n').count(), before.rfind('\n').map_or(0, |at| at + 1));
    let point = |offset: usize| Point { row, column: offset - line_start };
    InputEdit {
        start_byte: offset,
        old_end_byte: offset,
        new_end_byte: offset + 1,
        start_position: point(offset),
        old_end_position: point(offset),
        new_end_position: point(offset + 1),
    }
}

/// In milliseconds.
fn time<T>(run: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _result = black_box(run());
    start.elapsed().as_secs_f64() * 1e3
}
