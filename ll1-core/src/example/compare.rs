//! Follows two productions of one rule over the same tokens, to find where they part.
//!
//! A state is a pair of stacks: what each way has still to match. Under both lies one context, which is chosen a
//! place at a time, when a stack runs out. Whether two ways ever part is undecidable, so the search takes the
//! shortest inputs first and stops when its work is used up.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::places::Place;
use super::{Examples, paths};
use crate::{Analysis, ProductionId, Recogniser, RuleId, Symbol, TokenId, TokenSet};

/// The work of spelling an input, in steps of the search. It allows for the caller's check of it.
const INPUT_WORK: usize = 8;
/// Until this many tokens are read, every string of a shared rule is tried, and not only a shortest.
const MIN_READ: u64 = 2;

/// A valid input, cut at a choice. It is short enough for a [`Recogniser`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// The entry from which it is parsed.
    pub entry: RuleId,
    /// Its tokens.
    pub tokens: Vec<TokenId>,
    /// How many of them stand before the choice.
    pub choice: usize,
    /// The production and the position at which the choice's rule is used, then that rule's, and so on to the entry.
    pub path: Vec<(ProductionId, usize)>,
}

/// All that the search from a state depends on: its top, how many tokens it has read up to [`MIN_READ`],
/// whether it has moved, whether it is nested in one of the two productions, and its stacks.
type StateKey = (RuleId, u64, bool, bool, [Vec<Symbol>; 2]);

#[derive(Clone)]
struct State {
    /// What each way has still to match, the next symbol first.
    stacks: [Vec<Symbol>; 2],
    read: Vec<TokenId>,
    /// The rules of assertions that the ways have passed, each with its side and the index in `read` of its token.
    asserted: Vec<(usize, usize, Symbol)>,
    /// The context so far, and the rule that it has reached.
    path: Vec<Place>,
    top: RuleId,
    /// Whether the last step read something, so that the ways may part here.
    has_moved: bool,
}

struct Search<'a> {
    examples: &'a Examples<'a>,
    analysis: &'a Analysis,
    /// The tokens that select both productions.
    contested: TokenSet,
    states: Vec<State>,
    /// Indices in `states`: the cheapest first, and among equals the newest.
    queue: BinaryHeap<(Reverse<u64>, usize)>,
    /// The states that have been taken from the queue.
    seen: BTreeSet<StateKey>,
    work: usize,
    found: [Vec<Input>; 2],
}

impl Examples<'_> {
    /// For each of two productions of one rule: inputs that take it, and that the other can follow for at least
    /// one token. Where the other can follow one to its end, the grammar is ambiguous.
    ///
    /// It takes about as many steps as `work` allows, and deducts them.
    pub fn compare(
        &self,
        analysis: &Analysis,
        productions: [ProductionId; 2],
        work: &mut usize,
    ) -> [Vec<Input>; 2] {
        let grammar = self.places.grammar;
        let mut search = Search {
            examples: self,
            analysis,
            contested: analysis
                .select(productions[0])
                .intersection(analysis.select(productions[1])),
            states: Vec::new(),
            queue: BinaryHeap::new(),
            seen: BTreeSet::new(),
            work: 0,
            found: Default::default(),
        };
        search.push(State {
            stacks: productions.map(|production| grammar.symbols(production).to_vec()),
            read: Vec::new(),
            asserted: Vec::new(),
            path: Vec::new(),
            top: grammar.rule_of(productions[0]),
            has_moved: productions.iter().all(|&each| analysis.nullable_of(grammar.symbols(each))),
        });
        while search.work < *work
            && let Some((_, index)) = search.queue.pop()
        {
            let state = search.states[index].clone();
            // Inside one of the two productions, equal stacks give inputs that the outer choice may not decide.
            let is_nested = state.path.iter().any(|place| productions.contains(&place.0));
            let read = MIN_READ.min(state.read.len() as u64);
            let key = (state.top, read, state.has_moved, is_nested, state.stacks.clone());
            if search.seen.insert(key) {
                search.step(state);
            }
        }
        *work = work.saturating_sub(search.work);
        search.found
    }

    /// A shortest input that uses the symbol at a position of a production, cut before it.
    pub fn input_through(&self, (production, position): (ProductionId, usize)) -> Option<Input> {
        let grammar = self.places.grammar;
        let (top, rest) =
            (grammar.rule_of(production), &grammar.symbols(production)[position..=position]);
        let (stacks, path) = ([rest.to_vec(), Vec::new()], vec![(production, position)]);
        let (read, asserted) = Default::default();
        let mut state = State { stacks, read, asserted, path, top, has_moved: false };
        state.stacks[0].extend_from_slice(self.places.after((production, position)));
        self.finish(&state, 0, None, grammar.all_tokens())
    }

    /// A shortest input that goes on from `state` on one side, with `next` if that is given. If there are
    /// assertions, it has one of `contested` at the cut.
    fn finish(
        &self,
        state: &State,
        side: usize,
        next: Option<TokenId>,
        contested: &TokenSet,
    ) -> Option<Input> {
        let (places, grammar, mut rest) =
            (&self.places, self.places.grammar, state.stacks[side].clone());
        let context = match next.filter(|&next| !places.first_of(&rest).contains(next)) {
            Some(next) if places.narrowed.is_some() => {
                paths::context_on(places, state.top, next, true)?
            }
            Some(next) => paths::context_followed_by(places, state.top, &TokenSet::of(next))?,
            None => paths::any_context(places, state.top, grammar.end())?,
        };
        rest.extend(places.all_after(context.path.iter()));
        let path = [&state.path[..], &context.path].concat();
        let before = places.all_before(&path);
        let rest =
            self.opened(&rest, next.filter(|&next| grammar.token_of(next) != grammar.end()))?;
        let (mut tokens, onward) = if places.narrowed.is_some() {
            let mut symbols = Vec::new();
            for index in 0..=state.read.len() {
                let token = state.read.get(index);
                let holds = |each: &&(usize, usize, Symbol)| {
                    each.1 == index && (each.0 == side || token.is_some())
                };
                symbols.extend(state.asserted.iter().filter(holds).map(|each| each.2));
                symbols.extend(token.copied().map(Symbol::Token));
            }
            let onward = places.spell_to_end(&[symbols, rest].concat(), contested.clone())?;
            let first = TokenSet::of(onward.first().copied().unwrap_or(grammar.end()));
            (places.spell(&before, grammar.all_tokens().clone(), &first)?.0, onward)
        } else {
            (self.spell(&before)?, [state.read.clone(), self.spell(&rest)?].concat())
        };
        let choice = tokens.len();
        tokens.extend(onward);
        let input = Input { entry: context.entry, tokens, choice, path };
        (input.tokens.len() <= Recogniser::MAX_INPUT).then_some(input)
    }

    /// `symbols`, expanded until they start with `next` if that is given.
    fn opened(&self, symbols: &[Symbol], next: Option<TokenId>) -> Option<Vec<Symbol>> {
        let (places, Some(next)) = (&self.places, next) else { return Some(symbols.to_vec()) };
        let at = symbols.iter().position(|&symbol| places.first_of(&[symbol]).contains(next))?;
        let mut start = vec![next.into()];
        if let Symbol::Rule(rule) = symbols[at] {
            let ways = places.alternatives(rule).filter(|&way| places.first(way).contains(next));
            let way =
                ways.min_by_key(|&way| places.shortest.len_of(places.grammar.symbols(way)))?;
            start = self.spelled(next, &paths::down_to_token(places, (way, 0), next)?);
        }
        Some([&start, &symbols[at + 1..]].concat())
    }

    /// A shortest string of `symbols`, whatever comes after it.
    fn spell(&self, symbols: &[Symbol]) -> Option<Vec<TokenId>> {
        let (places, all) = (&self.places, self.places.grammar.all_tokens());
        if places.narrowed.is_some() {
            return Some(places.spell(symbols, all.clone(), all)?.0);
        }
        let sample = places.shortest.sample(places.grammar, symbols, Recogniser::MAX_INPUT)?;
        (sample.elided == 0).then_some(sample.head)
    }
}

impl Search<'_> {
    fn step(&mut self, mut state: State) {
        let (examples, places) = (self.examples, &self.examples.places);
        if std::mem::take(&mut state.has_moved) {
            self.record_partings(&state);
            if state.stacks[0] == state.stacks[1] || self.common(&state).is_empty() {
                return;
            }
        }
        let [Some(&one), Some(&other)] = [state.stacks[0].first(), state.stacks[1].first()] else {
            for &place in &places.uses[state.top.index()] {
                let mut outer = state.clone();
                for stack in &mut outer.stacks {
                    stack.extend(places.after(place));
                }
                outer.path.push(place);
                outer.top = places.grammar.rule_of(place.0);
                self.push(outer);
            }
            return;
        };
        // Both match the same string of a symbol that they share. Two different ones would be another conflict.
        let len =
            places.shortest.len_of(&[one]).unwrap_or(0).saturating_add(state.read.len() as u64);
        if one == other && (one.rule().is_none() || len >= MIN_READ) {
            for stack in &mut state.stacks {
                _ = stack.remove(0);
            }
            let is_empty = self.analysis.nullable_of(&[one]);
            if is_empty {
                let mut passed = State { has_moved: true, ..state.clone() };
                let is_assertion = one.rule().is_some_and(|rule| places.is_assertion(rule));
                let sides = [0, 1].into_iter().filter(|_| is_assertion);
                passed.asserted.extend(sides.map(|side| (side, state.read.len(), one)));
                self.push(passed);
            }
            let next = places.most_typical(&places.first_of(&[one])).filter(|_| is_empty);
            let tokens = examples.opened(&[one], next).and_then(|each| examples.spell(&each));
            if let Some(mut tokens) = tokens.filter(|each| !each.is_empty()) {
                state.read.append(&mut tokens);
                self.push(State { has_moved: true, ..state });
            }
            return;
        }
        // What can be empty or can start with the other is opened first, so that the two come to be equal.
        let rank = |symbol: Symbol| {
            symbol.rule().map(|rule| (places.nullable[rule.index()], places.heights[rule.index()]))
        };
        let side = usize::from(rank(other) > rank(one));
        let Symbol::Rule(rule) = state.stacks[side].remove(0) else { return };
        if places.is_assertion(rule) {
            let sides = [0, 1].into_iter().filter(|&each| each == side || one == other);
            state.asserted.extend(sides.map(|side| (side, state.read.len(), rule.into())));
        }
        let mut ways: Vec<_> = places.alternatives(rule).collect();
        ways.reverse();
        ways.sort_by_key(|&way| places.is_typical(way));
        for way in ways {
            let mut inner = state.clone();
            inner.stacks[side] = [places.grammar.symbols(way), &state.stacks[side]].concat();
            if one == other {
                inner.stacks[1] = [places.grammar.symbols(way), &state.stacks[1][1..]].concat();
                inner.has_moved = !state.read.is_empty() && places.grammar.symbols(way).is_empty();
            }
            self.push(inner);
        }
    }

    /// Records the inputs that end here, and those on which only one way goes on.
    fn record_partings(&mut self, state: &State) {
        let examples = self.examples;
        let firsts = state.stacks.each_ref().map(|stack| examples.places.first_of(stack));
        let can_end = state.stacks.each_ref().map(|stack| self.analysis.nullable_of(stack));
        for (side, other) in [(0, 1), (1, 0)] {
            let mut nexts = Vec::new();
            if state.stacks[0] == state.stacks[1] || can_end == [true; 2] {
                nexts.push(None);
            }
            let mut add = |tokens: &TokenSet| {
                let own = tokens.difference(&firsts[other]);
                let typical = examples.places.most_typical(&own);
                nexts.extend(own.iter().filter(|&each| Some(each) != typical).last().map(Some));
                nexts.extend(typical.map(Some));
            };
            if !state.read.is_empty() {
                add(&firsts[side]);
                if can_end[side] && !can_end[other] {
                    add(self.analysis.follow(state.top));
                }
            }
            for next in nexts.into_iter().rev() {
                self.work += INPUT_WORK;
                let (new, inputs) =
                    (examples.finish(state, side, next, &self.contested), &mut self.found[side]);
                inputs.extend(new.filter(|new| !inputs.contains(new)));
            }
        }
    }

    /// The tokens with which both ways can go on.
    fn common(&self, state: &State) -> TokenSet {
        let [one, other] = state.stacks.each_ref().map(|stack| {
            let follow =
                self.analysis.passes_of(stack).intersection(self.analysis.follow(state.top));
            self.examples.places.first_of(stack).union(&follow)
        });
        one.intersection(&other)
    }

    fn push(&mut self, state: State) {
        self.work += 1;
        if (state.has_moved || !self.common(&state).is_empty())
            && let Some(cost) = self.cost(&state)
        {
            self.queue.push((Reverse(cost), self.states.len()));
            self.states.push(state);
        }
    }

    /// Mostly the length of the shortest input. Symbols count a little, since empty ones can pile up without end.
    fn cost(&self, State { stacks: [one, other], read, path, top, .. }: &State) -> Option<u64> {
        let places = &self.examples.places;
        let mut len = places.shortest.len_of(one)?.max(places.shortest.len_of(other)?);
        len = len.saturating_add(places.arrivals[top.index()]?.len);
        for &place in path {
            len = len.saturating_add(places.around(place).len_before);
        }
        let symbols = 8 * read.len() + one.len() + other.len();
        Some(len.saturating_mul(8).saturating_add(symbols as u64))
    }
}
