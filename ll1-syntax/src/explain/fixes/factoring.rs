//! Left-factoring rewrites, which delay a decision until one token can make it.

use std::cmp::Reverse;

use ll1_core::ProductionId;

use super::Proposal;
use super::attributes::shown;
use super::sequences::{
    MAX_STEPS, Sequence, Sets, Unfolder, alternatives, bare, body, one_of, same,
};
use crate::ast::locate::Part;
use crate::ast::print::Shape;
use crate::ast::{Alternative, Count, ExprKind, Item, Repeat, Rule};
use crate::diagnostic::Place;
use crate::explain::inquiry::Rivalry;
use crate::messages::fixes::{FixKind, Rewrite};
use crate::program::Program;

/// `a b | a c` becomes `a (b | c)`. With `greedy`, an optional remainder gets `#[greedy]`.
pub(super) fn common_start(sets: &Sets<'_>, places: &[Place], greedy: bool) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(places[0]);
    let mut factoring = Factoring::new(sets, index);
    factoring.greedy = greedy;
    let mut rewrite = edit_choice(&mut rule, places, &mut |choice| {
        // A `#[lookahead]` that has not settled the conflict would only hide the common start.
        let rivals = choice.iter_mut().filter(|each| places.contains(&each.place));
        for first in rivals.filter_map(|each| each.items.first_mut()) {
            first.lookahead.take_if(|lookahead| lookahead.trial.is_none());
        }
        // The parser has already read an operator's left operand when it chooses.
        let head = |alternative: &Alternative| {
            let length =
                (1 + usize::from(alternative.has_left_operand())).min(alternative.items.len());
            Shape(&alternative.items[..length]).to_string()
        };
        let heads: Vec<_> =
            choice.iter().filter(|each| places.contains(&each.place)).map(head).collect();
        let first = choice.iter().position(|each| heads.contains(&head(each)))?;
        let members: Vec<_> = choice.extract_if(.., |each| heads.contains(&head(each))).collect();
        let attribute = |each: &Alternative| each.operator.map(|each| (each.fixity, each.level));
        if members.iter().any(|each| attribute(each) != attribute(&members[0])) {
            return None;
        }
        let mut factored =
            alternatives(factoring.factor(members.iter().map(|each| bare(&each.items)).collect())?);
        for alternative in &mut factored {
            alternative.operator = members[0].operator;
        }
        let rewrite = replacing(&members, &factored);
        choice.splice(first..first, factored);
        Some(rewrite)
    })?;
    rewrite.inlined = factoring.unfolder.inlined;
    let kind = FixKind::CommonStart { rewrite, greedy };
    (greedy == factoring.marked).then(|| Proposal { kind, rules: vec![(index, rule)] })
}

/// Removes one of two alternatives among `productions`, if no input was found that needs it.
pub(super) fn without_covered(
    sets: &Sets<'_>,
    rivalry: &Rivalry,
    productions: &[ProductionId],
) -> Option<Proposal> {
    let Program { grammar, analysis, .. } = sets.program;
    let is_covered = |&side: &usize| {
        let [own, other] = [side, 1 - side].map(|side| grammar.symbols(rivalry.productions[side]));
        // The search has looked only at what both can start with.
        rivalry.own[side].is_empty()
            && analysis.first_of(own).difference(&analysis.first_of(other)).is_empty()
            && (!analysis.nullable_of(own) || analysis.nullable_of(other))
    };
    let covered = (0..2).rev().find(is_covered)?;
    let [covered, cover] = [covered, 1 - covered].map(|side| rivalry.productions[side]);
    let [place, other] = [covered, cover].map(|each| sets.program.production_origin(each).place);
    let (index, mut rule) = sets.rule_at(place);
    let kind = rule.edit(&mut |part| {
        let Part::Choice(choice) = part else { return None };
        let cover = shown(choice.iter().find(|each| each.place == other)?);
        let covered = choice.remove(choice.iter().position(|each| each.place == place)?);
        Some(FixKind::Remove { covered: shown(&covered), cover })
    })?;
    (productions.contains(&covered) && productions.contains(&cover))
        .then(|| Proposal { kind, rules: vec![(index, rule)] })
}

/// `a? | b?` becomes `a? | b`: of the alternatives at `places`, only `kept` still matches nothing.
pub(super) fn one_empty(sets: &Sets<'_>, places: &[Place], kept: Place) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(kept);
    let mut unfolder = Unfolder::new(sets, index);
    let rewrite = edit_choice(&mut rule, places, &mut |choice| {
        let first = choice.iter().position(|each| places.contains(&each.place))?;
        let mut rewritten = Vec::new();
        let members: Vec<_> = choice.extract_if(.., |each| places.contains(&each.place)).collect();
        for alternative in &members {
            let mut sequences = vec![bare(&alternative.items)];
            if alternative.place != kept {
                if let [only] = &mut sequences[0][..]
                    && let ExprKind::Repeat(repeat) = &mut only.expr.kind
                    && repeat.count == Count::Any
                {
                    repeat.count = Count::AtLeastOne;
                }
                let hides_nothing =
                    |sequence: &Sequence| !sequence.is_empty() && sets.start(sequence).nullable;
                sequences = unfolder.unfold_while(sequences, &|sequences| {
                    sequences.iter().position(hides_nothing)
                })?;
                sequences.retain(|sequence| !sequence.is_empty());
            }
            rewritten.append(&mut alternatives(sequences));
        }
        let rewrite = replacing(&members, &rewritten);
        choice.splice(first..first, rewritten);
        Some(rewrite)
    })?;
    let kind = FixKind::OneEmpty(Rewrite { inlined: unfolder.inlined, ..rewrite });
    Some(Proposal { kind, rules: vec![(index, rule)] })
}

/// `(a ":")? a` becomes `a (":" a)?`. The optional item stands at `place`.
///
/// It is factored with the next item that must match, or with `all` the items after it.
pub(super) fn decide_later(sets: &Sets<'_>, place: Place, all: bool) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(place);
    let mut factoring = Factoring::new(sets, index);
    let is_among_several = rule.alternatives.len() > 1;
    let rewrite = edit_items(&mut rule, place, &mut |items, at| {
        let solid = (at + 1..items.len()).find(|&next| !sets.start_of(&items[next].expr).nullable);
        let end = match (solid.map_or(items.len(), |solid| solid + 1), all) {
            (end, false) => end,
            (end, true) => Some(items.len()).filter(|&length| length > end)?,
        };
        let is_undecided = |sequence: &Sequence| {
            sequence.split_first().is_some_and(|(head, rest)| {
                let head = sets.start_of(&head.expr);
                head.nullable && !head.tokens.intersection(&sets.start(rest).tokens).is_empty()
            })
        };
        let lookahead = items[at].lookahead.take_if(|lookahead| lookahead.trial.is_none());
        let whole = Some(items[at..end].to_vec()).filter(is_undecided)?;
        let sequences = factoring
            .unfolder
            .unfold_while(vec![whole], &|sequences| sequences.iter().position(is_undecided))?;
        items.splice(at..end, one_of(factoring.factor(sequences)?));
        if at == 0 && is_among_several {
            // There it may also have told this alternative from the others.
            let first = items.first_mut()?;
            first.lookahead = first.lookahead.take().or(lookahead);
        }
        Some(())
    })?;
    let rewrite = Rewrite { inlined: factoring.unfolder.inlined, ..rewrite };
    let kind = FixKind::CommonStart { rewrite, greedy: false };
    Some(Proposal { kind, rules: vec![(index, rule)] })
}

/// Applies [`decide_later`] to the optional item around the one at `place`, as in `((a ".")? a ".")? a`.
pub(super) fn decide_later_outside(sets: &Sets<'_>, place: Place) -> Option<Proposal> {
    let exprs = sets.syntax.alternative_at(place)?.items.iter().flat_map(|item| item.expr.exprs());
    let around = exprs.filter(|expr| expr.place != place && expr.place.contains(place));
    decide_later(sets, around.filter(|expr| expr.as_repeat().is_some()).last()?.place, false)
}

/// `("." a)* "." b` becomes a call of `rest = "." (a rest | b)`. The loop stands at `place`, or
/// ends the rule that is called there.
pub(super) fn loop_as_rule(sets: &Sets<'_>, place: Place) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(place);
    let (mut rest, call) = sets.new_rule(&rule, "rest")?;
    let mut factoring = Factoring::new(sets, index);
    let mut sequences = Vec::new();
    let rewrite = edit_items(&mut rule, place, &mut |items, at| {
        let mut at = factoring.unfolder.open_call(items, at)?;
        if items[at].expr.as_repeat()?.count == Count::AtLeastOne {
            let unfolded = factoring.unfolder.unfold(&items[at..=at])?.remove(0);
            let first_round = unfolded.len() - 1;
            items.splice(at..=at, unfolded);
            at += first_round;
        }
        let Repeat { item, count: Count::Any, separator: None, .. } = items[at].expr.as_repeat()?
        else {
            return None;
        };
        let again = [body(item), vec![call.clone()]].concat();
        sequences = factoring.factor(vec![again, items[at + 1..].to_vec()])?;
        items.truncate(at);
        items.push(call.clone());
        Some(())
    })?;
    (rest.alternatives, rest.left_factor) = (alternatives(sequences), false);
    let kind = FixKind::LoopAsRule {
        rewrite: Rewrite { inlined: factoring.unfolder.inlined, ..rewrite },
        rule: format!("rule {} = {};", rest.name.text, Shape(rest.alternatives.as_slice())),
    };
    Some(Proposal { kind, rules: vec![(index, rule), (sets.syntax.rules.len(), rest)] })
}

fn replacing(old: &[Alternative], new: &[Alternative]) -> Rewrite {
    Rewrite {
        text: Shape(new).to_string(),
        old: Some(Shape(old).to_string()),
        replaced: old.iter().map(|each| each.place).collect(),
        inlined: Vec::new(),
    }
}

/// Forgets what `rewrite` replaces if that is all of `before`, which then needs no saying.
fn unless_whole(mut rewrite: Rewrite, before: &str) -> Rewrite {
    rewrite.old.take_if(|old| old == before);
    rewrite
}

/// Runs `edit` on the choice that has the alternatives at `places`.
fn edit_choice(
    rule: &mut Rule,
    places: &[Place],
    edit: &mut dyn FnMut(&mut Vec<Alternative>) -> Option<Rewrite>,
) -> Option<Rewrite> {
    // This many could not be unfolded or printed anyway, and looking them all up is quadratic.
    if places.len() > MAX_STEPS {
        return None;
    }
    let before = Shape(rule.alternatives.as_slice()).to_string();
    let rewrite = rule.edit(&mut |part| match part {
        Part::Choice(choice)
            if choice.iter().filter(|each| places.contains(&each.place)).count() > 1 =>
        {
            Some(edit(choice))
        }
        _ => None,
    })??;
    Some(unless_whole(rewrite, &before))
}

/// Runs `edit` on the sequence that holds the item at `place`, stripped of bindings, and on that
/// item's index.
pub(super) fn edit_items(
    rule: &mut Rule,
    place: Place,
    edit: &mut dyn FnMut(&mut Sequence, usize) -> Option<()>,
) -> Option<Rewrite> {
    let before = Shape(rule.alternatives.as_slice()).to_string();
    let rewrite = rule.edit(&mut |part| {
        let Part::Choice(choice) = part else { return None };
        choice.iter_mut().find_map(|alternative| {
            let at = alternative.items.iter().position(|item| item.expr.place == place)?;
            (alternative.items, alternative.action) = (bare(&alternative.items), None);
            let old = alternative.clone();
            let edited = edit(&mut alternative.items, at);
            Some(edited.map(|()| replacing(&[old], std::slice::from_ref(alternative))))
        })
    })??;
    Some(unless_whole(rewrite, &before))
}

/// Left factoring that unfolds rules, groups and repetitions to expose a common prefix.
pub(super) struct Factoring<'run> {
    pub unfolder: Unfolder<'run>,
    greedy: bool,
    /// Whether `greedy` has been put on anything.
    marked: bool,
}

impl<'run> Factoring<'run> {
    pub fn new(sets: &'run Sets<'run>, target: usize) -> Self {
        Self { unfolder: Unfolder::new(sets, target), greedy: false, marked: false }
    }

    /// Sequences that match the same as `sequences` and have disjoint FIRST sets. Fails if two
    /// become identical: that is an ambiguity, which only the author can resolve.
    pub fn factor(&mut self, sequences: Vec<Sequence>) -> Option<Vec<Sequence>> {
        self.unfolder.step()?;
        let sets = self.unfolder.sets;
        let mut sequences =
            self.unfolder.unfold_while(sequences, &|sequences| hiding_a_start(sets, sequences))?;
        let mut factored = Vec::new();
        while let Some(model) = sequences.first().cloned() {
            let group: Vec<_> =
                sequences.extract_if(.., |sequence| same(head(sequence), head(&model))).collect();
            if group.len() == 1 {
                factored.push(model);
                continue;
            }
            let is_shared = |&at: &usize| {
                group.iter().all(|sequence| {
                    sequence.get(at..=at).is_some_and(|item| same(item, &model[at..=at]))
                })
            };
            let shared = (0..model.len()).find(|at| !is_shared(at)).unwrap_or(model.len());
            if shared == 0 {
                return None;
            }
            let rests =
                self.factor(group.iter().map(|sequence| sequence[shared..].to_vec()).collect())?;
            let is_optional = rests.iter().any(Vec::is_empty);
            let mut rest = one_of(rests);
            if self.greedy && is_optional {
                rest.first_mut()?.greedy = Some(Place::call_site());
                self.marked = true;
            }
            factored.push([&model[..shared], &rest].concat());
        }
        Some(factored)
    }
}

fn head(sequence: &Sequence) -> &[Item] {
    &sequence[..sequence.len().min(1)]
}

/// The sequence to unfold next. Of those whose first items differ but share a FIRST token, it is
/// the one whose first item has the greatest height.
fn hiding_a_start(sets: &Sets<'_>, sequences: &[Sequence]) -> Option<usize> {
    let starts: Vec<_> = sequences.iter().map(|sequence| sets.start(sequence).tokens).collect();
    let heads: Vec<_> =
        sequences.iter().map(|sequence| Shape(head(sequence)).to_string()).collect();
    let hides = |&one: &usize| {
        (0..sequences.len()).any(|other| {
            heads[one] != heads[other] && !starts[one].intersection(&starts[other]).is_empty()
        })
    };
    let height = |sequence: usize| sets.start(head(&sequences[sequence])).height;
    (0..sequences.len()).filter(hides).min_by_key(|&sequence| Reverse(height(sequence)))
}
