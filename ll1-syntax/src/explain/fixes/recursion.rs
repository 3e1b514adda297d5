//! Fixes for left recursion: `#[left]`, or a loop. An indirect cycle is first inlined into one
//! rule.

use super::Proposal;
use super::attributes::{levels, mark_prefixes, shown};
use super::factoring::Factoring;
use super::sequences::{Sequence, Sets, Unfolder, alternatives, bare, one_of, repeated, same};
use crate::analyse::structure::Cycle;
use crate::ast::print::Shape;
use crate::ast::{Alternative, Count, Expr, ExprKind, Fixity, Item, Operator, Rule};
use crate::messages::fixes::{FixKind, Rewrite};

/// How many rules of one cycle are tried as the one to rewrite.
const MAX_TARGETS: usize = 3;

/// The declarations that could be rewritten to break the cycle.
pub(super) fn targets(sets: &Sets<'_>, cycle: &Cycle) -> Vec<usize> {
    let program = sets.program;
    let declared = cycle.rules.iter().filter(|&&rule| program.is_declared(rule));
    declared.map(|&rule| program.owner(rule).declaration).take(MAX_TARGETS).collect()
}

/// `#[left]` on each alternative that starts with the rule; failing that, `#[left_factor]` too.
pub(super) fn with_attributes(
    sets: &Sets<'_>,
    cycle: &Cycle,
    target: usize,
) -> Vec<Option<Proposal>> {
    let mut unfolder = Unfolder::new(sets, target);
    let Some((mut rule, unfolded)) = made_direct(&mut unfolder, cycle, target) else {
        return Vec::new();
    };
    let is_own = |item: Option<&Item>| item.is_some_and(|item| rule.is_own_call(&item.expr));
    let is_infix = |at: &usize| is_own(rule.alternatives[*at].items.last());
    let unmarked = |&at: &usize| {
        rule.alternatives[at].operator.is_none() && is_own(rule.alternatives[at].items.first())
    };
    let (infixes, postfixes): (Vec<_>, Vec<_>) =
        (0..rule.alternatives.len()).filter(unmarked).partition(is_infix);
    let open_ends = (0..rule.alternatives.len()).filter(is_infix).count();

    // Precedence levels are needed once one operator can occur in the last operand of another.
    let needs_levels = !rule.has_operators() && open_ends > 0 && open_ends + postfixes.len() > 1;
    let mut level = levels(&rule).max().or(needs_levels.then_some(0));
    let mut next_level = || {
        level = level.map(|level| level.saturating_add(1));
        level
    };
    let mark = |rule: &mut Rule, at: usize, level| {
        let place = rule.alternatives[at].place;
        rule.alternatives[at].operator = Some(Operator { fixity: Fixity::Left, level, place });
    };
    for &at in &infixes {
        mark(&mut rule, at, next_level());
    }
    // Postfix operators bind tightest. The level below them is left free for prefix operators.
    let (between, tightest) = (next_level(), next_level());
    // Beside infix operators, postfix ones are marked last, so that their level does not raise the prefixes.
    let early = if infixes.is_empty() { &postfixes[..] } else { &[] };
    for &at in early {
        mark(&mut rule, at, between);
    }
    let prefixes = mark_prefixes(&mut rule);
    for &at in &postfixes[early.len()..] {
        mark(&mut rule, at, if prefixes.is_empty() { between } else { tightest });
    }

    let mut marked = [infixes, postfixes, prefixes].concat();
    marked.sort_unstable();
    let proposal = |left_factor: bool| {
        let whole = || whole_rule(sets, target, &rule, unfolder.inlined.clone());
        let kind = FixKind::Left {
            alternatives: marked.iter().map(|&at| shown(&rule.alternatives[at])).collect(),
            whole: unfolded.then(whole),
            levels: tightest.is_some(),
            left_factor,
        };
        let rule = Rule { left_factor: left_factor || rule.left_factor, ..rule.clone() };
        Proposal { kind, rules: vec![(target, rule)] }
    };
    vec![Some(proposal(false)), Some(proposal(true))]
}

/// `e = e a | b` becomes `e = b a*`.
pub(super) fn as_loop(sets: &Sets<'_>, cycle: &Cycle, target: usize) -> Option<Proposal> {
    let mut factoring = Factoring::new(sets, target);
    let (mut rule, _) = made_direct(&mut factoring.unfolder, cycle, target)?;
    let (mut starts, mut rounds) = (Vec::new(), Vec::new());
    for alternative in &rule.alternatives {
        match &alternative.items[..] {
            _ if alternative.operator.is_some() => return None,
            [first, rest @ ..] if rule.is_own_call(&first.expr) => rounds.push(bare(rest)),
            items => starts.push(bare(items)),
        }
    }
    if starts.is_empty() || rounds.is_empty() {
        return None;
    }
    let (start, rounds) = (one_of(factoring.factor(starts)?), factoring.factor(rounds)?);
    let items = match &rounds[..] {
        [round] if same(round, &start) => vec![repeated(rounds, Count::AtLeastOne)],
        _ => [start, vec![repeated(rounds, Count::Any)]].concat(),
    };
    rule.alternatives = alternatives(vec![items]);
    let rewrite = whole_rule(sets, target, &rule, factoring.unfolder.inlined);
    Some(Proposal { kind: FixKind::Loop(rewrite), rules: vec![(target, rule)] })
}

/// The rule with the other rules of the cycle inlined, and whether that changed it.
fn made_direct(unfolder: &mut Unfolder<'_>, cycle: &Cycle, target: usize) -> Option<(Rule, bool)> {
    let sets = unfolder.sets;
    let source = &sets.syntax.rules[target];
    let is_indirect = |sequence: &Sequence| {
        sequence.first().is_some_and(|first| !source.is_own_call(&first.expr))
            && enters(sets, cycle, sequence)
    };
    let mut rule = Rule { alternatives: Vec::new(), ..source.clone() };
    let mut unfolded = false;
    for alternative in &source.alternatives {
        if alternative.operator.is_some() || !is_indirect(&alternative.items) {
            rule.alternatives.push(alternative.clone());
            continue;
        }
        let sequences = vec![bare(&alternative.items)];
        let sequences = unfolder
            .unfold_while(sequences, &|sequences| sequences.iter().position(is_indirect))?;
        rule.alternatives.append(&mut alternatives(sequences));
        unfolded = true;
    }
    Some((rule, unfolded))
}

/// Whether `items` can call a rule of the cycle before they have matched a token.
fn enters(sets: &Sets<'_>, cycle: &Cycle, items: &[Item]) -> bool {
    let solid = items.iter().position(|item| !sets.start_of(&item.expr).nullable);
    let leading = &items[..solid.map_or(items.len(), |solid| solid + 1)];
    leading.iter().any(|item| expr_enters(sets, cycle, &item.expr))
}

fn expr_enters(sets: &Sets<'_>, cycle: &Cycle, expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Group(inner) => inner.iter().any(|each| enters(sets, cycle, &each.items)),
        ExprKind::Repeat(repeat) => expr_enters(sets, cycle, &repeat.item),
        _ => sets.callee(expr).is_some_and(|rule| cycle.rules.binary_search(&rule).is_ok()),
    }
}

/// `rule` in place of the declaration at `target`.
fn whole_rule(sets: &Sets<'_>, target: usize, rule: &Rule, inlined: Vec<String>) -> Rewrite {
    let alternatives: &[Alternative] = &rule.alternatives;
    let mut head = rule.name.ident.to_string();
    if !rule.parameters.is_empty() {
        let names: Vec<_> =
            rule.parameters.iter().map(|each| each.name.ident.to_string()).collect();
        head += &format!("<{}>", names.join(", "));
    }
    let replaced: Vec<_> =
        sets.syntax.rules[target].alternatives.iter().map(|each| each.place).collect();
    Rewrite { text: format!("{head} = {}", Shape(alternatives)), old: None, replaced, inlined }
}
