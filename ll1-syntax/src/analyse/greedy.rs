//! Warnings about `#[greedy]`: one that settles nothing, and one that leaves nothing for a later item.
//!
//! A greedy item ends only where the next token cannot continue it. So some tokens can never come
//! straight after it, nor after a rule whose alternatives all end in such an item. Those tokens are
//! *barred*. An item that can start only with barred tokens is *starved*.

use std::collections::{HashSet, VecDeque};

use ll1_core::{RuleId, Symbol, TokenSet, relations};

use super::findings::Findings;
use crate::ast;
use crate::ast::print::{Shape, shortened};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::structure as say;
use crate::program::{OriginKind, Program};

/// Warns of needless `#[greedy]` and starved items. `for_keywords` holds each `#[greedy]` that makes a soft keyword win.
pub(crate) fn check(
    syntax: &ast::Grammar,
    findings: &Findings<'_>,
    for_keywords: &HashSet<Place>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let program = findings.program;
    let lints = |place| syntax.lints_unless_allowed(place);
    let reachable = program.grammar.rules().filter(|&rule| program.analysis.is_reachable(rule));
    let on_rows = reachable.filter_map(|rule| Some(program.origin(rule).greedy.as_ref()?.0));
    let all_rows: HashSet<_> =
        program.origins.iter().filter_map(|origin| Some(origin.greedy.as_ref()?.0)).collect();
    let on_leaders = program.greedy_leaders.iter().map(|&(_, attribute)| attribute);
    for place in on_rows.chain(on_leaders.filter(|place| !all_rows.contains(place))) {
        if !findings.needed_greedy.contains(&place)
            && !for_keywords.contains(&place)
            && let Some(lints) = lints(place)
        {
            diagnostics.push(say::needless_greedy(place, lints));
        }
    }
    for Starved { place, tokens } in starved(findings) {
        let Some(lints) = lints(place) else { continue };
        let item = syntax.expr_at(place).map(|expr| shortened(Shape(expr), 60));
        let tokens: Vec<_> =
            tokens.iter().map(|token| program.grammar.token_name(token).to_owned()).collect();
        diagnostics.push(say::starved(place, item.as_deref(), &tokens, lints));
    }
}

/// An item that can never match a token.
pub(crate) struct Starved {
    place: Place,
    /// What it can start with.
    tokens: TokenSet,
}

pub(crate) fn starved(findings: &Findings<'_>) -> Vec<Starved> {
    let program = findings.program;
    if findings.needed_greedy.is_empty() {
        return Vec::new();
    }
    let Program { grammar, analysis, origins, .. } = program;
    let barred = Barred::solve(program);
    let mut pending: Vec<_> =
        program.reachable_productions().map(|each| (each, TokenSet::new())).collect();
    let mut starved = Vec::new();
    while let Some((production, mut before)) = pending.pop() {
        let row = origins[grammar.rule_of(production).index()].kind;
        // An item of a list appears in several productions, and may be starved in one but not the
        // others.
        if matches!(row, OriginKind::Loop(_) | OriginKind::Optional(_) | OriginKind::AtLeastOne) {
            continue;
        }
        for (position, &symbol) in grammar.symbols(production).iter().enumerate() {
            let tokens = analysis.first_of(&[symbol]);
            let kind = symbol.rule().map(|rule| (rule, origins[rule.index()].kind));
            if !tokens.intersection(&before).is_empty() {
                match kind {
                    Some((_, OriginKind::Operators)) => {}
                    _ if tokens.difference(&before).is_empty()
                        && !matches!(kind, Some((_, OriginKind::Rest))) =>
                    {
                        let place = program.place_of((production, position));
                        starved.push(Starved { place, tokens });
                        break;
                    }
                    Some((inner, OriginKind::Group | OriginKind::Rest)) => {
                        let productions = grammar.alternatives(inner).iter();
                        pending.extend(productions.map(|&each| (each, before.clone())));
                    }
                    _ => {}
                }
            }
            match barred.step(Ends { empty: None, solid: Some(before) }, symbol).solid {
                Some(after) => before = after,
                None => break,
            }
        }
    }
    starved
}

/// The tokens that are barred after a match. `None` where there is no such match.
#[derive(Clone, Default, PartialEq)]
struct Ends {
    /// The barred tokens after an empty match.
    empty: Option<TokenSet>,
    /// The barred tokens after any non-empty match.
    solid: Option<TokenSet>,
}

struct Barred(Vec<Ends>);

impl Barred {
    /// The greatest fixed point: the sets only shrink as more derivations are found.
    fn solve(program: &Program) -> Self {
        let grammar = &program.grammar;
        let users = relations::users(grammar);
        let mut barred = Self(vec![Ends::default(); grammar.rule_count()]);
        let mut queue: VecDeque<_> = grammar.productions().rev().collect();
        let mut queued = vec![true; queue.len()];
        while let Some(production) = queue.pop_front() {
            queued[production.index()] = false;
            let rule = grammar.rule_of(production);
            let start = Ends { empty: Some(taken_greedily(program, rule)), solid: None };
            let symbols = grammar.symbols(production).iter();
            let found = symbols.fold(start, |ends, &symbol| barred.step(ends, symbol));
            let known = &mut barred.0[rule.index()];
            let merged = Ends {
                empty: common(known.empty.clone(), found.empty),
                solid: common(known.solid.clone(), found.solid),
            };
            if std::mem::replace(known, merged) != *known {
                for &user in &users[rule.index()] {
                    if !std::mem::replace(&mut queued[user.index()], true) {
                        queue.push_back(user);
                    }
                }
            }
        }
        barred
    }

    /// What is barred once `symbol` has matched too.
    fn step(&self, before: Ends, symbol: Symbol) -> Ends {
        let token = Ends { empty: None, solid: Some(TokenSet::new()) };
        let own = symbol.rule().map_or(&token, |rule| &self.0[rule.index()]);
        let and_nothing = |before: &Option<TokenSet>| {
            let mut both = before.clone()?;
            both.union_with(own.empty.as_ref()?);
            Some(both)
        };
        let is_reached = before.empty.is_some() || before.solid.is_some();
        Ends {
            empty: and_nothing(&before.empty),
            solid: common(and_nothing(&before.solid), own.solid.clone().filter(|_| is_reached)),
        }
    }
}

/// The tokens on which `#[greedy]` keeps `rule` from taking its empty production.
fn taken_greedily(program: &Program, rule: RuleId) -> TokenSet {
    let origin = program.origin(rule);
    match origin.greedy {
        // In a `#[no_skip]` rule it takes only tokens with no skipped text before them, so none is
        // barred.
        Some(_) if !program.rules[origin.owner].no_skip => program.analysis.first(rule).clone(),
        _ => TokenSet::new(),
    }
}

fn common(one: Option<TokenSet>, other: Option<TokenSet>) -> Option<TokenSet> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.intersection(&other)),
        (one, other) => one.or(other),
    }
}
