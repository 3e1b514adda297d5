//! Recovery while typing: how many files survive an edit, beside tree-sitter; and hostile layouts.

#[path = "../../tests/trees/survival/hostile.rs"]
mod layouts;
#[path = "../../tests/trees/survival/measure.rs"]
mod measure;
#[path = "../../tests/trees/survival/real.rs"]
mod real;

use measure::{KINDS, Outline, Parser, edits, files, outline, survival};

use crate::lua::example::lua;
use crate::python::example::python;
use crate::tree::json;
use crate::{corpus, hostile};

const EDITS: usize = 500;
/// Larger files are left out, since each edit parses its file again.
const MAX_BYTES: usize = 60_000;

pub fn run() {
    println!("\n| Files that survive: ll1, tree-sitter | Cut | Typed | Deleted | Closer |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    let ours = |text: &str| {
        let tree = lua::tree::chunk(text.as_bytes());
        outline(&tree, |node| matches!(node.rule(), lua::Rule::statement | lua::Rule::result))
    };
    let is_statement = |parent: &str, _| matches!(parent, "chunk" | "block");
    row("Lua", real::lua_texts(), &ours, &sitter(tree_sitter_lua::LANGUAGE.into(), is_statement));

    let ours = |text: &str| {
        let holds_statements = |rule| matches!(rule, python::Rule::file | python::Rule::block);
        outline(&python::tree::file(text), |node| {
            node.parent().is_some_and(|parent| holds_statements(parent.rule()))
        })
    };
    let is_statement = |parent: &str, _| matches!(parent, "module" | "block");
    row(
        "Python",
        corpus::python_files(0),
        &ours,
        &sitter(tree_sitter_python::LANGUAGE.into(), is_statement),
    );

    let ours = |text: &str| {
        let tree = json::tree::value(text);
        outline(&tree, |node| node.parent() == Some(tree.root()))
    };
    row(
        "JSON",
        real::json_texts(),
        &ours,
        &sitter(tree_sitter_json::LANGUAGE.into(), |_, depth| depth == 2),
    );

    println!("\n| Ten times the hostile layout | Tree | Heap per byte |\n| --- | ---: | ---: |");
    for (name, input) in layouts::LAYOUTS {
        let cells = hostile::cells(&hostile::SIZES.map(input), |text| {
            layouts::blocks::tree::file(text).errors().len()
        });
        println!("| {name} | {cells} |");
    }
}

/// Both parsers get the same edits, of the files that both accept.
fn row(name: &str, texts: Vec<String>, ours: Parser<'_>, theirs: Parser<'_>) {
    let texts = texts.into_iter().filter(|text| text.len() <= MAX_BYTES && !theirs(text).has_error);
    let files = files(texts, ours);
    let cells = KINDS.map(|kind| {
        let edits = edits(&files, kind, EDITS, 17, ours);
        format!(" {:.1}%, {:.1}% |", survival(&edits, ours), survival(&edits, theirs))
    });
    println!("| {name}, {} files |{}", files.len(), cells.concat());
}

/// tree-sitter's outlines. A named node is a statement by its parent's kind and its own depth.
fn sitter(
    language: tree_sitter::Language,
    is_statement: fn(&str, usize) -> bool,
) -> impl Fn(&str) -> Outline {
    move |text| {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&language).unwrap();
        let tree = parser.parse(text, None).unwrap();
        let (mut statements, mut pending) = (Vec::new(), vec![(tree.root_node(), "", 0)]);
        while let Some((node, parent, depth)) = pending.pop() {
            if is_statement(parent, depth) && !node.is_extra() {
                statements.push((node.byte_range(), depth));
            }
            let children: Vec<_> = node.named_children(&mut node.walk()).collect();
            pending.extend(children.into_iter().rev().map(|child| (child, node.kind(), depth + 1)));
        }
        Outline { statements, has_error: tree.root_node().has_error() }
    }
}
