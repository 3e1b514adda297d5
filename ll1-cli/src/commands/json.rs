//! The JSON of `sets` and `table`. Programs rely on every key and word in this file: add, but never change.

use std::collections::{BTreeSet, HashMap};

use ll1_core::{Addition, ConflictKind, ProductionId, Rounds, RuleId, Symbol, TokenSet};
use ll1_syntax::program::forks::ForkArm;
use serde_json::{Value, json};

use crate::diagnostic::Diagnostic;
use crate::document::cells::Conflict;
use crate::document::{Document, Predictions};
use crate::grammar::columns;
use crate::grammar::spelling::Labels;
use crate::limits;

pub fn sets(document: &Document, rounds: Option<&Rounds>) -> Result<String, Diagnostic> {
    let (analysis, labels) = (&document.analysis, document.labels());
    let rules = by_rule(document, |rule| {
        let mut sets = json!({
            "nullable": document.is_nullable(&[rule.into()]),
            "first": set(labels, analysis.first(rule)),
            "follow": set(labels, analysis.follow(rule)),
        });
        if document.is_helper(rule) {
            sets["part_of"] = labels.name(document.owner(rule)).into();
        }
        sets
    });
    let steps = rounds.map(|rounds| ("steps", steps(labels, rounds)));
    with_common_keys(document, [("rules", rules)].into_iter().chain(steps))
}

pub fn table(table: &Predictions) -> Result<String, Diagnostic> {
    let labels = table.document.labels();
    let titles = table.columns.iter().map(|column| labels.column(column));
    let by_case: HashMap<_, _> =
        table.columns.iter().map(|column| column.case).zip(titles.clone()).collect();
    let rows = by_rule(table.document, |rule| {
        let indices = |cell: Vec<ProductionId>| cell.iter().map(|p| p.index()).collect::<Value>();
        let cells = table.filled(rule);
        cells.filter_map(|(case, cell)| Some((by_case.get(&case)?, indices(cell)))).collect()
    });
    with_common_keys(table.document, [("tokens", titles.collect()), ("table", rows)])
}

fn with_common_keys(
    document: &Document,
    own: impl IntoIterator<Item = (&'static str, Value)>,
) -> Result<String, Diagnostic> {
    let (Document { grammar, analysis, .. }, labels) = (document, document.labels());
    let tokens = document.conflicts().flat_map(|each| Vec::from_iter(each.tokens.iter()));
    limits::check_output("the conflicts", tokens.map(|token| labels.name(token).len()))?;
    let productions = grammar.productions().map(|production| {
        let mut json = json!({
            "rule": labels.name(grammar.rule_of(production)),
            "symbols": names(labels, grammar.symbols(production).iter().copied()),
            "select": set(labels, analysis.select(production)),
        });
        if grammar.assertion(production).is_some() {
            json["assertion"] = true.into();
        }
        if grammar.is_fallback(production) {
            json["fallback"] = true.into();
        }
        json
    });
    let rules_that =
        |hold: &dyn Fn(RuleId) -> bool| names(labels, grammar.rules().filter(|&rule| hold(rule)));
    let verdict = [
        ("start", names(labels, document.starts().into_iter())),
        ("end", labels.end.into()),
        ("ll1", document.is_ll1().into()),
    ];
    let details = [
        ("productions", productions.collect()),
        ("conflicts", document.conflicts().map(|each| conflict(labels, &each)).collect()),
        ("left_recursive", rules_that(&|rule| analysis.is_left_recursive(rule))),
        ("unproductive", rules_that(&|rule| !analysis.terminates(rule))),
        ("unreachable", rules_that(&|rule| !analysis.is_reachable(rule))),
    ];
    let mut keys: Vec<_> = verdict.into_iter().chain(own).chain(details).collect();
    if document.invocation().is_some() {
        keys.extend([("accepted", document.is_accepted().into()), ("lookahead", forks(document)?)]);
    }
    Ok(format!("{:#}\n", Value::from_iter(keys)))
}

/// The cells that `#[lookahead]` decides.
fn forks(document: &Document) -> Result<Value, Diagnostic> {
    let labels = document.labels();
    let arms = document.forks().flat_map(|(.., arms)| arms);
    limits::check_output("the lookahead", arms.flat_map(|each| labels.lengths(&each.seconds)))?;
    let arm = |each: &ForkArm| {
        json!({
            "production": each.production.index(),
            "token": labels.name(document.grammar.token_of(each.token)),
            "trial": each.trial.map(|trial| labels.name(trial)),
            "second": set(labels, &each.seconds),
        })
    };
    let mut forks = Vec::new();
    let cells = document.forks().map(|(rule, case, _)| (rule, document.grammar.token_of(case)));
    for (rule, token) in BTreeSet::from_iter(cells) {
        let candidates = |case| Some(Value::from_iter(document.fork(rule, case)?.iter().map(arm)));
        for column in columns::split(document.program(), token, candidates) {
            forks.extend(candidates(column.case).map(|candidates| {
                json!({
                    "rule": labels.name(rule),
                    "token": labels.column(&column),
                    "candidates": candidates,
                })
            }));
        }
    }
    Ok(forks.into())
}

fn conflict(labels: Labels, conflict: &Conflict) -> Value {
    let kind = match conflict.kind {
        ConflictKind::FirstFirst => "FIRST/FIRST",
        ConflictKind::FirstFollow => "FIRST/FOLLOW",
        ConflictKind::BothEmpty => "EMPTY/EMPTY",
    };
    let mut json = json!({
        "rule": labels.name(conflict.rule),
        "tokens": set(labels, &conflict.tokens),
        "kind": kind,
        "productions": conflict.productions.map(|production| production.index()),
    });
    if let Some(tokens) = conflict.same_text {
        json["same_text"] = names(labels, tokens.into_iter());
    }
    json
}

fn steps(labels: Labels, rounds: &Rounds) -> Value {
    let nullable = |&production: &ProductionId| {
        json!({
            "rule": labels.name(labels.grammar.rule_of(production)),
            "production": production.index(),
        })
    };
    let addition = |added: &Addition| {
        json!({
            "rule": labels.name(added.rule),
            "tokens": set(labels, &added.tokens),
            "production": added.production.index(),
        })
    };
    json!({
        "nullable": nested(rounds.nullable_rounds(), nullable),
        "first": nested(rounds.first_rounds(), addition),
        "follow": nested(rounds.follow_rounds(), addition),
    })
}

fn nested<T>(rounds: &[Vec<T>], convert: impl Fn(&T) -> Value) -> Value {
    rounds.iter().map(|round| round.iter().map(&convert).collect::<Value>()).collect()
}

/// An object with the name of each rule as a key.
fn by_rule(document: &Document, value: impl Fn(RuleId) -> Value) -> Value {
    let entry = |rule| (document.labels().name(rule), value(rule));
    document.rules_in_order().into_iter().map(entry).collect()
}

fn set(labels: Labels, tokens: &TokenSet) -> Value {
    labels.members(tokens).iter().map(|member| labels.column(member)).collect()
}

fn names(labels: Labels, symbols: impl Iterator<Item = impl Into<Symbol>>) -> Value {
    symbols.map(|symbol| labels.name(symbol)).collect()
}
