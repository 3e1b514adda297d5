//! Parses to the end, whatever the input.
//!
//! At a refused token, the [repairs](super::repairs) that change one token are compared by how far each
//! gets. If none gets anywhere, the parse resynchronises: it leaves out what it must to take the token,
//! or drops it.
//!
//! The wrong token is often a little before the refused one. To try repairs there, a second machine
//! lags behind the first. It catches up from the tree's leaves at each error, so valid input pays nothing.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::builder::{Builder, Checkpoint, Output};
use super::fast_path::{Tokens, TreeSource};
use super::repairs::{Allowance, Recent, Repair, Search, TOKENS_BETWEEN_ERRORS};
use super::storage::Entry;
use crate::lex::source::{Cursor, RawToken};
use crate::machine::buffer::{Fault, TokenBuffer};
use crate::machine::lookahead::{Lookahead, Read};
use crate::machine::{Choices, Machine};
use crate::table::{Address, Table};
use crate::token::{CURSOR, END, Kind, Terminal};

/// How many errors a tree records.
pub(super) const MAX_ERRORS: usize = 1000;
pub(super) const TOO_MANY: &str = "too many errors: only the first 1000 are reported";
/// How many repairs are searched for within one error. Past that, the text is noise.
const MAX_SEARCHES: usize = 8;
/// How many tokens before the refused one a repair may lie.
const MAX_BACKTRACK: usize = 12;
/// How many tokens are taken one by one, and counted, before the fast path starts.
const COUNTED: usize = MAX_BACKTRACK + TOKENS_BETWEEN_ERRORS + 1;

/// The tree, and its faults: one more than [`MAX_ERRORS`] if there are too many.
#[inline]
pub(super) fn parse<const PLAIN: bool>(
    table: &'static Table,
    entry: Address,
    source: &mut dyn TreeSource,
    output: Output,
) -> (Vec<Entry>, Vec<Fault>) {
    let parse = recover::<PLAIN>(table, entry, source, output);
    (parse.builder.finish(), parse.faults)
}

/// The machine at the [`CURSOR`] of `source`, or at the first fork that only later text could decide,
/// and the tokens that it has not taken.
#[inline]
pub(super) fn parse_to_cursor<'source, const PLAIN: bool>(
    table: &'static Table,
    entry: Address,
    source: &'source mut dyn TreeSource,
) -> (Machine, Tokens<'source>) {
    let parse = recover::<PLAIN>(table, entry, source, Output::Tree);
    (parse.machine, parse.builder.buffer)
}

#[inline]
fn recover<'source, const PLAIN: bool>(
    table: &'static Table,
    entry: Address,
    source: &'source mut dyn TreeSource,
    output: Output,
) -> Parse<'source, PLAIN> {
    let mut parse = Parse::<PLAIN> {
        machine: Machine::new(table, entry),
        allowance: Allowance::new(source.length()),
        builder: Builder::new(table, TokenBuffer::new(table, source), output),
        lookahead: Lookahead::default(),
        lagging: Machine::new(table, entry),
        lagging_at: Some(Checkpoint::default()),
        history: VecDeque::new(),
        decisions: Vec::new(),
        faults: Vec::new(),
    };
    let (mut searches, mut retaken) = (0, 0);
    while let Some((taken, refused)) = parse.run() {
        if refused.token.kind == CURSOR || parse.lookahead.has_met_cursor() {
            break;
        }
        let is_apart = taken >= retaken + TOKENS_BETWEEN_ERRORS && parse.faults.len() <= MAX_ERRORS;
        if parse.faults.is_empty() || is_apart {
            let (token, expected) =
                Fault::furthest::<PLAIN>(&mut parse.machine, &mut parse.lookahead, refused.token);
            if parse.record(Fault::syntax(token, &expected)) {
                searches = 0;
            }
        }
        // An input that ends too soon is most likely just unfinished.
        if searches < MAX_SEARCHES && refused.token.kind != END {
            searches += 1;
            retaken = parse.search(refused);
        } else {
            parse.apply(Repair::Resynchronise);
            (parse.lagging_at, retaken) = (None, 0);
        }
    }
    parse
}

/// `PLAIN` says that the grammar has no contexts, no forks and no named rules.
struct Parse<'source, const PLAIN: bool> {
    machine: Machine,
    builder: Builder<'source>,
    lookahead: Lookahead,
    lagging: Machine,
    /// Where the lagging machine stands: just after the last repair, unless it has been left behind.
    lagging_at: Option<Checkpoint>,
    /// The last tokens as they were read, if tokens depend on their place.
    history: VecDeque<(Cursor, Read)>,
    /// The tokens since the last repair that met a fork, by the index of their leaves.
    decisions: Vec<(usize, Terminal, Choices)>,
    allowance: Allowance,
    faults: Vec<Fault>,
}

impl<const PLAIN: bool> Parse<'_, PLAIN> {
    /// Takes tokens until one is refused. Returns how many, exactly up to [`COUNTED`], and that token;
    /// or nothing once the end is taken.
    #[inline]
    fn run(&mut self) -> Option<(usize, Read)> {
        let mut taken = 0;
        loop {
            let read = self.builder.buffer.peek::<PLAIN>(&mut self.machine);
            let may_run_fast = taken >= COUNTED
                && self.builder.buffer.allows_fast_path()
                && self.builder.output != Output::Derivation;
            if may_run_fast {
                self.machine.learn(read.token.kind);
            }
            let is_taken = match PLAIN {
                true => self.builder.take(&mut self.machine, read.token, None),
                false => self.take_any(read),
            };
            if !is_taken {
                return Some((taken, read));
            } else if read.token.kind == END {
                return None;
            }
            taken += 1;
            // Lookahead may have read on.
            if may_run_fast && self.builder.buffer.next == self.builder.buffer.tokens.len() {
                self.builder.run_fast(&mut self.machine);
            }
        }
    }

    /// Takes a token that may be in a fork, and keeps what a repair further back will need.
    #[inline]
    fn take_any(&mut self, read: Read) -> bool {
        let before = self.builder.buffer.before_next();
        let mut choices = None;
        if self.machine.table().forks_on(read.token.kind) {
            let was_within_limits = self.lookahead.exceeded.is_none();
            choices = self.lookahead.choose(&mut self.machine, read, &mut self.builder.buffer);
            if let Some(limit) = self.lookahead.exceeded.filter(|_| was_within_limits) {
                self.record(Fault::limit(read.token, limit));
            }
            if choices.is_none() {
                return false;
            }
        }
        if !self.builder.take(&mut self.machine, read.token, choices.as_mut()) {
            return false;
        }
        if let Some(choices) = choices.filter(|_| self.lagging_at.is_some()) {
            self.decisions.push((self.builder.last_leaf(), read.token.terminal(), choices));
        }
        if self.builder.buffer.is_contextual {
            if self.history.len() == MAX_BACKTRACK {
                self.history.pop_front();
            }
            self.history.push_back((before, read));
        }
        true
    }

    /// Adds `fault`, unless an earlier one lies as far on, as that of a trial can.
    #[inline]
    fn record(&mut self, fault: Fault) -> bool {
        let is_new =
            PLAIN || self.faults.last().is_none_or(|last| last.token.order < fault.token.order);
        self.faults.extend(is_new.then_some(fault));
        is_new
    }

    /// Makes the best repair. Returns how many tokens before the `refused` one are to be taken again.
    #[inline]
    fn search(&mut self, refused: Read) -> usize {
        let (places, recent) = self.catch_up();
        let Self { machine, lagging, builder, allowance, .. } = self;
        let search =
            Search::<PLAIN>::new(machine, lagging, &mut builder.buffer, &recent, allowance);
        let (repair, back) = search.run(refused);
        if back > 0 {
            let place = recent.len() - back;
            recent[..place].iter().for_each(|each| {
                retake::<PLAIN>(&mut self.lagging, each.read.token.terminal(), &each.choices)
            });
            self.machine.catch_up_with(&mut self.lagging);
            self.builder.rewind(places[place], recent[place].before);
        }
        self.apply(repair);
        self.lagging.catch_up_with(&mut self.machine);
        self.lagging_at = Some(self.builder.checkpoint());
        back.saturating_sub(usize::from(!matches!(repair, Repair::Insert(_))))
    }

    /// Brings the lagging machine to within [`MAX_BACKTRACK`] tokens. Returns those, and the place before each.
    #[inline]
    fn catch_up(&mut self) -> (Vec<Checkpoint>, Vec<Recent>) {
        let (mut places, mut recent) = (Vec::new(), Vec::new());
        let Some(start) = self.lagging_at else { return (places, recent) };
        let tokens = self.builder.tokens_since(start);
        let mut left = tokens.clone().count();
        let mut decisions = self.decisions.drain(..).peekable();
        for (place, leaf, token) in tokens {
            let decision = decisions.next_if(|decision| decision.0 == leaf);
            let (token, choices) =
                decision.map_or((token, None), |(_, token, choices)| (token, Some(choices)));
            if left > MAX_BACKTRACK {
                retake::<PLAIN>(&mut self.lagging, token, &choices);
            } else {
                let index = recent.len();
                let (before, read) = match self.history.len().checked_sub(left) {
                    Some(last) => self.history[last],
                    None => {
                        let token = RawToken::listed(index, token.kind, 0, 0);
                        (Cursor::at(index), Read { token, after: Cursor::at(index + 1) })
                    }
                };
                places.push(place);
                recent.push(Recent { before, read, choices });
            }
            left -= 1;
        }
        (places, recent)
    }

    #[inline]
    fn apply(&mut self, repair: Repair) {
        self.lookahead.forget();
        self.history.clear();
        self.decisions.clear();
        match repair {
            Repair::Insert(missing) => self.insert(missing),
            Repair::Drop => self.drop_token(),
            Repair::Replace(missing) => {
                self.drop_token();
                self.insert(missing);
            }
            Repair::Resynchronise => self.resynchronise(),
        }
    }

    #[inline]
    fn drop_token(&mut self) {
        self.builder.buffer.peek::<PLAIN>(&mut self.machine);
        self.builder.buffer.drop_next();
    }

    #[inline]
    fn insert(&mut self, kind: Kind) {
        let Self { machine, builder, .. } = self;
        let token = RawToken::new(kind, builder.gap(), builder.gap());
        let read = Read { token, after: builder.buffer.make_room(kind) };
        let mut choices = None;
        if !PLAIN && machine.table().forks_on(kind) {
            choices = self.allowance.choose(machine, read, &mut builder.buffer);
            // A trial that has run out of its allowance since the search may have decided otherwise.
            if choices.is_none() {
                return self.resynchronise();
            }
        }
        builder.take_missing(machine, token, choices.as_mut());
    }

    #[inline]
    fn resynchronise(&mut self) {
        let Self { machine, builder, lookahead, .. } = self;
        let mut read = builder.buffer.peek::<PLAIN>(machine);
        // What is missing before the token stands in for whatever it had to touch.
        read.token.is_spaced = false;
        let anchor = machine.anchor(read.token.kind).filter(|anchor| {
            PLAIN || lookahead.advance(machine, &mut anchor.clone(), read, &mut builder.buffer)
        });
        let Some(anchor) = anchor else { return builder.buffer.drop_next() };
        builder.buffer.tokens[builder.buffer.next].is_spaced = false;
        machine.unwind(&anchor, builder);
    }
}

/// Lets `machine` take a token that another has taken in the same state.
#[inline]
fn retake<const PLAIN: bool>(machine: &mut Machine, token: Terminal, choices: &Option<Choices>) {
    match choices {
        Some(choices) if !PLAIN => machine.shift_by(token, &mut choices.clone(), &mut ()),
        _ => {
            let is_taken = machine.shift(token, &mut ());
            debug_assert!(is_taken);
        }
    }
}
