//! The corpus and the files of npm, whole and with one change, judged by the example and by acorn.
//! `LL1_ACORN` names the folder of that package.

use std::process::Command;

use serde_json::Value;

use super::check;
use super::parser::Node;
use super::parser::javascript::ast::{Assignment, Operand};
use super::parser::javascript::{self, Rule};

const MUTANTS: usize = 20_000;

/// Parts of acorn's messages for the errors of scopes and of strict mode, which the example leaves out.
const LEFT_OUT: [&str; 7] = [
    "has already been declared",
    "Argument name clash",
    "Duplicate export",
    "is not defined",
    "must be declared in an enclosing class",
    "in strict mode",
    "Illegal 'use strict' directive",
];

/// How the example and acorn compare on some sources.
#[derive(Debug, Default)]
struct Tally {
    valid: usize,
    invalid: usize,
    /// The example accepts them, and acorn finds an error of scopes or of strict mode.
    left_out: usize,
    /// The example accepts them, and acorn finds another error.
    missed: usize,
    /// Only acorn accepts them.
    refused: usize,
    spans: usize,
}

#[test]
#[ignore = "needs LL1_ACORN=$(.ci/npm-acorn) and LL1_CORPUS"]
fn the_valid_cases_of_the_corpus_have_the_spans_of_acorn() {
    let tally = compare(&["corpus", "pass"]);
    assert_eq!((tally.invalid, tally.missed, tally.refused), (0, 0, 0));
    assert!(tally.valid > 1900);
}

#[test]
#[ignore = "needs LL1_ACORN=$(.ci/npm-acorn) and LL1_CORPUS"]
fn the_invalid_cases_of_the_corpus_get_the_verdict_of_acorn() {
    let tally = compare(&["corpus", "fail"]);
    assert_eq!((tally.left_out, tally.missed), (29, 0));
    // One case has a character that is a letter only in acorn's later version of Unicode.
    assert!(tally.invalid > 650 && tally.refused <= 1);
}

#[test]
#[ignore = "needs LL1_ACORN=$(.ci/npm-acorn)"]
fn the_files_of_npm_have_the_verdicts_and_spans_of_acorn() {
    let tally = compare(&["npm"]);
    assert_eq!((tally.left_out, tally.missed, tally.refused), (0, 0, 0));
    assert!(tally.valid > 100);
}

#[test]
#[ignore = "needs LL1_ACORN=$(.ci/npm-acorn) and LL1_CORPUS"]
fn statements_with_one_change_get_the_verdict_of_acorn() {
    let Tally { valid, invalid, left_out, missed, refused, .. } =
        compare(&["mutants", &MUTANTS.to_string()]);
    assert_eq!(valid + invalid + left_out + missed + refused, MUTANTS);
    assert!(missed + refused <= MUTANTS / 10_000 && valid > MUTANTS / 6);
}

fn compare(arguments: &[&str]) -> Tally {
    let mut command = Command::new("node");
    let finished =
        command.arg("tests/examples/javascript/oracle.cjs").args(arguments).output().unwrap();
    assert!(finished.status.success(), "{}", String::from_utf8_lossy(&finished.stderr));

    let mut tally = Tally::default();
    for row in serde_json::Deserializer::from_slice(&finished.stdout).into_iter() {
        let (name, source, is_module, theirs): (String, String, bool, Value) = row.unwrap();
        match (spans(&source, is_module), theirs.as_str()) {
            (Ok(ours), None) => {
                let mut theirs: Vec<Span> = serde_json::from_value(theirs).unwrap();
                theirs.sort();
                let difference = ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs);
                assert_eq!(
                    (difference, ours.len()),
                    (None, theirs.len()),
                    "{name}: {source:.1000}"
                );
                tally.valid += 1;
                tally.spans += ours.len();
            }
            (Err(_), Some(_)) => tally.invalid += 1,
            (_, Some(error)) if LEFT_OUT.iter().any(|part| error.contains(part)) => {
                tally.left_out += 1
            }
            (Ok(_), Some(error)) => {
                println!("acorn alone says {error}: {name}: {source:.1000?}");
                tally.missed += 1;
            }
            (Err(error), None) => {
                println!("the example alone says {error}: {name}: {source:.1000?}");
                tally.refused += 1;
            }
        }
    }
    println!("{arguments:?}: {tally:?}");
    tally
}

/// The kind of a node, its start and its end.
type Span = (String, usize, usize);

/// The sorted spans of `source`, or the example's error.
fn spans(source: &str, is_module: bool) -> Result<Vec<Span>, String> {
    // The entry function finds the tree's first error without the cost of a repair.
    let recognise = if is_module { javascript::module } else { javascript::script };
    recognise(source).map_err(|error| error.to_string())?;
    let parse = if is_module { javascript::tree::module } else { javascript::tree::script };
    let tree = parse(source);
    assert!(tree.errors().is_empty(), "{source:.1000}");
    check::check(&tree).map_err(|it| format!("byte {}: {}", it.offset, it.cause))?;
    let span = |node: Node<'_>| Some((kind(node)?.into(), node.span().start, node.span().end));
    let mut spans = Vec::from_iter(tree.root().descendants().filter_map(span));
    spans.sort();
    Ok(spans)
}

/// Whether `node` is a statement, a call, a binary operator or an arrow.
fn kind(node: Node<'_>) -> Option<&'static str> {
    use Rule::*;
    match node.rule() {
        statement | block | variable_statement | lexical_declaration | function_declaration
        | class_declaration | import_declaration | export_declaration => Some("statement"),
        assignment => {
            matches!(Assignment::cast(node)?, Assignment::Arrow(_) | Assignment::AsyncArrow(_))
                .then_some("arrow")
        }
        binary => (node.children().count() == 2).then_some("operator"),
        operand => match Operand::cast(node)? {
            Operand::Call(_) | Operand::New(_) => Some("call"),
            Operand::Optional(it) => it.arguments().map(|_| "call"),
            _ => None,
        },
        _ => None,
    }
}
