//! Left-factoring rewrites, which delay a decision until one token can make it.

use ll1_core::lean::{LeanIterator, LeanSlice};
use proc_macro2::Ident;

use super::Proposal;
use super::sequences::{
    MAX_STEPS, Sequence, Sets, Unfolder, alternatives, bare, body, one_of, same,
};
use crate::ast::locate::Part;
use crate::ast::print::Shape;
use crate::ast::{Alternative, Count, Expr, ExprKind, Fixity, Item, Name, Repeat, Rule};
use crate::diagnostic::Place;
use crate::messages::fixes::{FixKind, Rewrite};

/// `a b | a c` becomes `a (b | c)`. With `greedy`, an optional remainder gets `#[greedy]`.
pub(super) fn common_start(sets: &Sets<'_>, places: &[Place], greedy: bool) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(places[0]);
    let mut factoring = Factoring::new(sets, index);
    factoring.greedy = greedy;
    let text = edit_choice(&mut rule, places, &mut |choice| {
        // The parser has already read an operator's left operand when it chooses.
        let head = |alternative: &Alternative| {
            let is_infix = alternative.operator.is_some_and(|each| each.fixity != Fixity::Prefix);
            let length = (1 + usize::from(is_infix)).min(alternative.items.len());
            Shape(&alternative.items[..length]).to_string()
        };
        let heads =
            choice.iter().filter(|each| places.contains(&each.place)).map(head).collect_vec();
        let first = choice.iter().position(|each| heads.contains(&head(each)))?;
        let members = choice.extract_if(.., |each| heads.contains(&head(each))).collect_vec();
        let attribute = |each: &Alternative| each.operator.map(|each| (each.fixity, each.level));
        if members.iter().any(|each| attribute(each) != attribute(&members[0])) {
            return None;
        }
        let mut factored =
            alternatives(factoring.factor(members.map_vec(|each| bare(&each.items)))?);
        for alternative in &mut factored {
            alternative.operator = members[0].operator;
        }
        let text = Shape(factored.as_slice()).to_string();
        choice.splice(first..first, factored);
        Some(text)
    })?;
    let rewrite = Rewrite { text, inlined: factoring.unfolder.inlined };
    let kind = FixKind::CommonStart { rewrite, greedy };
    (greedy == factoring.marked).then(|| Proposal { kind, rules: vec![(index, rule)] })
}

/// `a? | b?` becomes `a? | b`: of the alternatives at `places`, only `kept` still matches nothing.
pub(super) fn one_empty(sets: &Sets<'_>, places: &[Place], kept: Place) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(kept);
    let mut unfolder = Unfolder::new(sets, index);
    let text = edit_choice(&mut rule, places, &mut |choice| {
        let first = choice.iter().position(|each| places.contains(&each.place))?;
        let mut rewritten = Vec::new();
        for alternative in choice.extract_if(.., |each| places.contains(&each.place)) {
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
        let text = Shape(rewritten.as_slice()).to_string();
        choice.splice(first..first, rewritten);
        Some(text)
    })?;
    let kind = FixKind::OneEmpty(Rewrite { text, inlined: unfolder.inlined });
    Some(Proposal { kind, rules: vec![(index, rule)] })
}

/// `(a ":")? a` becomes `a (":" a)?`. The optional item stands at `place`.
pub(super) fn decide_later(sets: &Sets<'_>, place: Place) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(place);
    let mut factoring = Factoring::new(sets, index);
    let text = edit_items(&mut rule, place, &mut |items, at| {
        let solid = (at + 1..items.len()).find(|&next| !sets.start_of(&items[next].expr).nullable);
        let end = solid.map_or(items.len(), |solid| solid + 1);
        let is_undecided = |sequence: &Sequence| {
            sequence.split_first().is_some_and(|(head, rest)| {
                let head = sets.start_of(&head.expr);
                head.nullable && !head.tokens.intersection(&sets.start(rest).tokens).is_empty()
            })
        };
        let whole = Some(items[at..end].to_vec()).filter(is_undecided)?;
        let sequences = factoring
            .unfolder
            .unfold_while(vec![whole], &|sequences| sequences.iter().position(is_undecided))?;
        items.splice(at..end, one_of(factoring.factor(sequences)?));
        Some(())
    })?;
    let rewrite = Rewrite { text, inlined: factoring.unfolder.inlined };
    Some(Proposal {
        kind: FixKind::CommonStart { rewrite, greedy: false },
        rules: vec![(index, rule)],
    })
}

/// `("." a)* "." b` becomes a call of `rest = "." (a rest | b)`. The loop stands at `place`, or
/// ends the rule that is called there.
pub(super) fn loop_as_rule(sets: &Sets<'_>, place: Place) -> Option<Proposal> {
    let (index, mut rule) = sets.rule_at(place);
    let text = format!("{}_rest", rule.name.text);
    let name = Name { ident: Ident::new(&text, rule.name.ident.span()), text, place };
    if !rule.parameters.is_empty() || sets.names.meaning(&name).is_some() {
        return None;
    }
    let call = Item::from(Expr { kind: ExprKind::Name(name.clone(), Vec::new()), place });
    let mut factoring = Factoring::new(sets, index);
    let mut sequences = Vec::new();
    let text = edit_items(&mut rule, place, &mut |items, at| {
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
    let rest = Rule {
        attributes: Default::default(),
        visibility: None,
        alias: None,
        recover: None,
        name,
        value_type: None,
        left_factor: false,
        alternatives: alternatives(sequences),
        ..rule.clone()
    };
    let kind = FixKind::LoopAsRule {
        rewrite: Rewrite { text, inlined: factoring.unfolder.inlined },
        rule: format!("rule {} = {};", rest.name.text, Shape(rest.alternatives.as_slice())),
    };
    Some(Proposal { kind, rules: vec![(index, rule), (sets.syntax.rules.len(), rest)] })
}

/// Runs `edit` on the choice that has the alternatives at `places`.
fn edit_choice(
    rule: &mut Rule,
    places: &[Place],
    edit: &mut dyn FnMut(&mut Vec<Alternative>) -> Option<String>,
) -> Option<String> {
    // This many could not be unfolded or printed anyway, and looking them all up is quadratic.
    if places.len() > MAX_STEPS {
        return None;
    }
    rule.edit(&mut |part| match part {
        Part::Choice(choice)
            if choice.iter().filter(|each| places.contains(&each.place)).count() > 1 =>
        {
            Some(edit(choice))
        }
        _ => None,
    })?
}

/// Runs `edit` on the sequence that holds the item at `place`, stripped of bindings, and on that
/// item's index. Returns the edited alternative.
pub(super) fn edit_items(
    rule: &mut Rule,
    place: Place,
    edit: &mut dyn FnMut(&mut Sequence, usize) -> Option<()>,
) -> Option<String> {
    rule.edit(&mut |part| {
        let Part::Choice(choice) = part else { return None };
        choice.iter_mut().find_map(|alternative| {
            let at = alternative.items.iter().position(|item| item.expr.place == place)?;
            (alternative.items, alternative.action) = (bare(&alternative.items), None);
            Some(edit(&mut alternative.items, at).map(|()| Shape(&*alternative).to_string()))
        })
    })?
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
            let group = sequences
                .extract_if(.., |sequence| same(head(sequence), head(&model)))
                .collect_vec();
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
            let rests = self.factor(group.map_vec(|sequence| sequence[shared..].to_vec()))?;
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
    let starts = sequences.map_vec(|sequence| sets.start(sequence).tokens);
    let heads = sequences.map_vec(|sequence| Shape(head(sequence)).to_string());
    let hides = |&one: &usize| {
        (0..sequences.len()).any(|other| {
            heads[one] != heads[other] && !starts[one].intersection(&starts[other]).is_empty()
        })
    };
    let mut highest = None;
    for sequence in (0..sequences.len()).filter(hides) {
        let height = sets.start(head(&sequences[sequence])).height;
        if highest.is_none_or(|(known, _)| height > known) {
            highest = Some((height, sequence));
        }
    }
    Some(highest?.1)
}
