//! Python's standard library to a tree, beside ruff.

#[allow(dead_code, reason = "only the tree is used")]
#[path = "../../examples/python/parser.rs"]
pub mod example;

use example::python::{self, Rule};

use crate::corpus;
use crate::race::{self, Runner};

pub fn run() {
    let files = corpus::python_files(usize::MAX);
    for text in &files {
        let tree = python::tree::file(text);
        assert!(tree.errors().is_empty(), "{}", tree.errors()[0]);
        let statements = tree.root().children().map(|node| match node.rule() {
            Rule::simple_line => node.children().count(),
            _ => 1,
        });
        let theirs = ruff_python_parser::parse_module(text).unwrap();
        assert_eq!(statements.sum::<usize>(), theirs.syntax().body.len());
    }
    let name = format!("{} files", files.len());
    let works = [(name.as_str(), files)];
    let runners = [
        Runner::each("ll1", python::tree::file),
        Runner::each("ruff_python_parser", ruff_python_parser::parse_module),
    ];

    race::table("Python to a tree", &runners, &works);
}
