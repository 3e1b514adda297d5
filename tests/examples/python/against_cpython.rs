//! The standard library of Python 3.13, whole and with one token changed, judged by the example and by
//! `ast.parse`. `LL1_PYTHON` names the interpreter.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use super::parser::Node;
use super::parser::python::ast::{Arithmetic, Call, Logical};
use super::parser::python::{self, Rule, Token, Tree};
use super::{check, encoding};

const MUTANTS: usize = 20_000;

#[test]
#[ignore = "needs LL1_PYTHON=$(.ci/debian-python)"]
fn the_standard_library_has_the_verdicts_and_spans_of_ast() {
    let (mut valid, mut invalid, mut compared) = (0, 0, 0);
    for [path, theirs] in oracle(&["files"]) {
        let path = path.as_str().unwrap();
        let source = encoding::read(Path::new(path));
        let tree = source.as_deref().map(python::tree::file).ok().filter(is_valid);
        assert_eq!(tree.is_some(), !theirs.is_null(), "{path}");
        let Some(tree) = tree else {
            invalid += 1;
            continue;
        };
        let mut theirs: Vec<(String, usize, usize)> = serde_json::from_value(theirs).unwrap();
        let mut ours: Vec<_> = tree.root().descendants().filter_map(span_in_ast).collect();
        theirs.sort();
        ours.sort();
        assert_eq!(ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs), None, "{path}");
        assert_eq!(ours.len(), theirs.len(), "{path}");
        (valid, compared) = (valid + 1, compared + ours.len());
    }
    println!("{valid} valid files, {invalid} invalid ones, {compared} spans");
    assert!(valid > 1500 && invalid > 0);
}

#[test]
#[ignore = "needs LL1_PYTHON=$(.ci/debian-python)"]
fn statements_with_one_token_changed_get_the_verdict_of_ast() {
    let (mut valid, mut invalid, mut different) = (0, 0, 0);
    for [source, theirs] in oracle(&["mutants", &MUTANTS.to_string()]) {
        let text = source.as_str().unwrap();
        // The entry function finds the tree's first error without the cost of a repair.
        let ours = python::file(text).is_ok() && is_valid(&python::tree::file(text));
        if theirs != ours {
            println!("Python says {theirs}: {source}");
            different += 1;
        } else if ours {
            valid += 1;
        } else {
            invalid += 1;
        }
    }
    println!("{valid} valid for both, {invalid} invalid for both, {different} different");
    assert_eq!(valid + invalid + different, MUTANTS);
    assert!(different <= MUTANTS / 10_000 && valid > MUTANTS / 6);
}

fn oracle(arguments: &[&str]) -> impl Iterator<Item = [Value; 2]> + use<> {
    let python = std::env::var_os("LL1_PYTHON").expect("LL1_PYTHON names Python 3.13");
    let mut command = Command::new(python);
    let finished = command.arg("tests/examples/python/oracle.py").args(arguments).output().unwrap();
    assert!(finished.status.success(), "{}", String::from_utf8_lossy(&finished.stderr));
    let output = std::io::Cursor::new(finished.stdout);
    serde_json::Deserializer::from_reader(output).into_iter().map(Result::unwrap)
}

fn is_valid(tree: &Tree<'_>) -> bool {
    tree.errors().is_empty() && check::problems(tree).is_empty()
}

/// The kind and the span of `node`, if `ast` has it as a statement, a call or a binary operator.
fn span_in_ast(node: Node<'_>) -> Option<(String, usize, usize)> {
    use Rule::*;
    let kind = match node.rule() {
        simple_statement | if_statement | elif_clause | while_statement | for_statement
        | with_statement | try_statement | match_statement | class_definition
        | function_definition => "statement",
        primary => Call::cast(node).map(|_| "call")?,
        arithmetic => match Arithmetic::cast(node)? {
            Arithmetic::Unary(_) | Arithmetic::Await(_) => return None,
            _ => "operator",
        },
        // `ast` has one node for a whole chain, such as `a < b < c`.
        logical => {
            let operator = |node| Logical::cast(node).as_ref().map(std::mem::discriminant);
            let is_link = operator(node) == node.parent().and_then(operator);
            let is_unary = matches!(Logical::cast(node)?, Logical::Not(_));
            (!is_link && !is_unary).then_some("operator")?
        }
        // `case 1 + 2j`
        literal_pattern => {
            node.token(Token::REAL).and(node.token(Token::IMAGINARY)).map(|_| "operator")?
        }
        _ => return None,
    };
    // `ast` ends a block before its last line end and comment.
    let is_layout = |kind| matches!(kind, Token::NEWLINE | Token::DEDENT | Token::Skipped);
    let last = node.tokens().rev().find(|leaf| !is_layout(leaf.kind()))?;
    Some((kind.into(), node.span().start, last.span().end))
}
