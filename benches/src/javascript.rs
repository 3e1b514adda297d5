//! The files of npm to a tree, beside oxc.

#[allow(dead_code, reason = "only the tree is used")]
#[path = "../../examples/javascript/parser.rs"]
mod example;

use std::cell::RefCell;

use example::javascript;
use oxc_allocator::Allocator;
use oxc_parser::Parser;
use oxc_span::SourceType;

use crate::corpus;
use crate::race::{self, Runner};

pub fn run() {
    let arena = RefCell::new(Allocator::default());
    let count_statements = |text: &str, goal| {
        let arena = &mut *arena.borrow_mut();
        arena.reset();
        let parsed = Parser::new(arena, text, goal).parse();
        assert!(parsed.diagnostics.is_empty(), "{:?}", parsed.diagnostics);
        parsed.program.directives.len() + parsed.program.body.len()
    };
    // A file is a script if it can be one. What is neither has syntax that is newer than the example's.
    let (scripts, mut modules): (Vec<_>, Vec<_>) =
        corpus::npm_files().into_iter().partition(|text| javascript::script(text).is_ok());
    modules.retain(|text| javascript::module(text).is_ok());

    let script_count = scripts.len();
    let goal =
        move |index| if index < script_count { SourceType::cjs() } else { SourceType::mjs() };
    let tree = |index, text| match goal(index).is_module() {
        true => javascript::tree::module(text),
        false => javascript::tree::script(text),
    };
    let files = [scripts, modules].concat();
    let name = format!("{} files", files.len());
    let works = [(name.as_str(), files)];
    for (index, text) in works[0].1.iter().enumerate() {
        let statements = tree(index, text).root().children().count();
        assert_eq!(statements, count_statements(text, goal(index)), "{text}");
    }
    let runners = [
        Runner::each_numbered("ll1", tree),
        Runner::each_numbered("oxc_parser", |index, text| count_statements(text, goal(index))),
    ];
    race::table("JavaScript to a tree", &runners, &works);
}
