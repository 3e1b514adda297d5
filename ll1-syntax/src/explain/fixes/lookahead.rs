//! Fixes that add `#[lookahead]`, or a trial with the fewest items that tell the ways apart.

use ll1_core::{ConflictKind, Input, ProductionId, Symbol};

use super::Proposal;
use super::attributes::Marks;
use super::sequences::{Sets, alternatives, bare};
use crate::ast::{Expr, ExprKind, Item, Lookahead};
use crate::diagnostic::Place;
use crate::explain::Cause;
use crate::explain::inquiry::Inquiry;
use crate::messages::fixes::FixKind;
use crate::program::{OriginKind, Position, Program};

/// How many ways of one choice trials are sought for. Each is compared with every other.
const MAX_WAYS: usize = 12;
/// How many rules deep a trial is shortened.
const MAX_OPENED: usize = 8;

/// The fewest productions of `cause` that leave no two rivals without an attribute.
pub(super) fn to_mark(cause: &Cause<'_>) -> Vec<ProductionId> {
    if cause.conflicts[0].kind == ConflictKind::FirstFollow {
        return cause.conflicts.iter().map(|conflict| conflict.productions[0]).collect();
    }
    cause.rows().iter().flat_map(|row| &row[..row.len() - 1]).copied().collect()
}

/// `#[lookahead]` on each of `productions`.
pub(super) fn second_token(sets: &Sets<'_>, productions: &[ProductionId]) -> Option<Proposal> {
    let mut marks = Marks::new(sets);
    for &production in productions {
        if sets.program.production_origin(production).lookahead.is_none() {
            mark(&mut marks, production, None)?;
        }
    }
    marks.proposal(FixKind::SecondToken)
}

/// Trials that decide among the productions of each of `rows`.
pub(super) fn trials(
    sets: &Sets<'_>,
    inquiry: &mut Inquiry<'_>,
    rows: &[Vec<ProductionId>],
) -> Option<Proposal> {
    let (mut marks, analysis) = (Marks::new(sets), inquiry.language.analysis());
    for row in rows {
        // Trials run in source order, so each need only tell its way from those that are left.
        let mut left = Some(row.clone()).filter(|row| row.len() <= MAX_WAYS)?;
        for &production in row {
            let mut others = Vec::new();
            for &rival in left.iter().filter(|&&rival| rival != production) {
                if !analysis.select(rival).intersection(analysis.select(production)).is_empty() {
                    let rivalry = inquiry.rivalry([production, rival]);
                    // With no input of its own, the rival would never be taken.
                    others.push(rivalry.own_of(rival).to_vec());
                }
            }
            if !others.is_empty()
                && !others.iter().any(Vec::is_empty)
                && let Some(items) = shortest_trial(sets, inquiry, production, &others.concat())
            {
                mark(&mut marks, production, Some(items))?;
                left.retain(|&each| each != production);
            }
        }
    }
    marks.proposal(FixKind::Trial)
}

/// The shortest start of `production` with which none of `others` goes on at its cut.
fn shortest_trial(
    sets: &Sets<'_>,
    inquiry: &Inquiry<'_>,
    production: ProductionId,
    others: &[Input],
) -> Option<Vec<Item>> {
    let (program, language) = (sets.program, inquiry.language);

    let mut recognisers: Vec<_> =
        others.iter().map(|input| language.trial_recogniser(input.tokens.clone())).collect();
    let mut shorten = |steps: &mut Vec<Position>| {
        let symbol = |&(production, at): &Position| language.grammar().symbols(production)[at];
        let symbols: Vec<_> = steps.iter().map(symbol).collect();
        let length = (1..=steps.len()).find(|&length| {
            let mut inputs = recognisers.iter_mut().zip(others);
            inputs.all(|(each, input)| each.ends(&symbols[..length], input.choice) == Some(0))
        })?;
        steps.truncate(length);
        Some(())
    };
    if program.row_origin(production).kind == OriginKind::Rest {
        return None;
    }
    let mut steps = written(program, production);
    shorten(&mut steps)?;
    // The last item may be a whole statement, of which a few tokens are enough.
    let mut opened = steps.clone();
    for _ in 0..MAX_OPENED {
        let Some(Symbol::Rule(last)) = opened.pop().map(|step| program.symbol_at(step)) else {
            break;
        };
        let owner = program.owner(last);
        let (&[only], None, false) =
            (program.grammar.alternatives(last), &owner.operators, owner.no_skip)
        else {
            break;
        };
        opened.append(&mut written(program, only));
        let whole = opened.len();
        if program.origin(last).kind == OriginKind::AtLeastOne || shorten(&mut opened).is_none() {
            break;
        }
        if opened.len() < whole || !program.is_declared(last) {
            steps.clone_from(&opened);
        }
    }
    let mut items = Vec::new();
    for step in steps {
        let place = program.place_of(step);
        let own =
            sets.syntax.alternative_at(place)?.items.iter().find(|item| item.expr.place == place);
        let item = own.cloned().or_else(|| Some(sets.syntax.expr_at(place)?.clone().into()))?;
        // On anything else, the attribute marks the whole alternative.
        let lookahead = item.lookahead.clone().filter(|_| item.expr.as_repeat().is_some());
        items.push(Item { lookahead, ..item });
    }
    Some(bare(&items))
}

/// The positions in `production` that stand for items, and not for the rest of a loop or of factored alternatives.
fn written(program: &Program, production: ProductionId) -> Vec<Position> {
    let own = program.row_origin(production);
    let is_item = |symbol: &&Symbol| {
        symbol.rule().map(|rule| program.origin(rule)).is_none_or(|origin| match origin.kind {
            OriginKind::Operators | OriginKind::Rest => false,
            OriginKind::Loop(_) | OriginKind::Optional(_) => origin.place != own.place,
            _ => true,
        })
    };
    let count = program.grammar.symbols(production).iter().take_while(is_item).count();
    (0..count).map(|at| (production, at)).collect()
}

fn mark(marks: &mut Marks<'_>, production: ProductionId, items: Option<Vec<Item>>) -> Option<()> {
    let program = marks.sets.program;
    let row = program.row_origin(production);
    let trial = items
        .map(|items| Expr::new(ExprKind::Group(alternatives(vec![items])), Place::call_site()));
    let put = |item: &mut Item| {
        item.lookahead = Some(Lookahead { place: item.expr.place, trial: trial.clone() })
    };
    match row.kind {
        OriginKind::Optional(_) | OriginKind::Loop(_) => marks.on_item(row.place, &put),
        _ => marks.on_alternative(program.production_origin(production).place, &put),
    }
}
