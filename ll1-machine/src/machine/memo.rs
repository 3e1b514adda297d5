//! What trials remember: the outcome of each, and how far each call inside a nested one has got.
//!
//! The trial around a nested one goes on over the same text, and mostly makes the same calls. It skips
//! those, so deep nesting does not multiply the work.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::Read;
use ll1_runtime::token::Kind;

use super::{Machine, Probe, loosest};
use crate::table::{Address, Level};

/// How much a call must have read to be worth remembering: bytes of a text, or else tokens.
const MIN_COST: usize = 8;

/// The order of a token, and the point after it.
type Place = (u64, Cursor);

#[derive(Default)]
pub(super) struct Memo {
    /// The outcome of each trial, by the place and the kind of its first token, and its address.
    outcomes: BTreeMap<(Place, Kind, Address), Outcome>,
    /// The calls that are over, by their first token. The outer of two comes later.
    calls: BTreeMap<Place, Vec<Call>>,
    /// The running calls that may yet be remembered, the innermost last.
    starts: Vec<Start>,
    /// For each of `starts`: the frames that its token has pushed, and then the address after that token.
    addresses: Vec<Address>,
}

/// The result of a trial.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub matches: bool,
    /// The order of the furthest token that it depends on.
    pub reach: u64,
}

/// A call that is over.
struct Call {
    /// Its own frames after its first token, and then the address.
    state: Vec<Address>,
    caller: Caller,
    /// The token after its match, unless it has failed.
    next: Option<Read>,
    /// The order of the furthest token that it depends on.
    reach: u64,
}

/// All that a call can tell of its caller without returning to it.
#[derive(PartialEq)]
struct Caller {
    loosest: Level,
    /// It is empty unless tokens depend on their place.
    context: Vec<u64>,
}

/// The calls that start with one token.
struct Start {
    place: Place,
    /// The indices of their frames.
    frames: Range<usize>,
    /// Where its part of [`Memo::addresses`] starts.
    offset: usize,
    /// What trials had read before.
    spent: usize,
    /// The reach of the tokens after its own, up to the next of [`Memo::starts`].
    reach: u64,
}

fn place(read: &Read) -> Place {
    (read.token.order, read.after)
}

impl Caller {
    /// The caller whose frame has the index `frame`.
    fn at(machine: &mut Machine, frame: usize) -> Self {
        let (address, mut context) = (machine.stack.frames[frame], Vec::new());
        if machine.table().is_contextual {
            context.extend(machine.context_words(&mut Probe::new(address, frame)));
        }
        Self { loosest: loosest(&machine.rows, address), context }
    }
}

impl Memo {
    pub fn clear(&mut self) {
        // This runs at every repair, and clearing even an empty map takes time.
        if !self.outcomes.is_empty() {
            self.outcomes.clear();
            self.calls.clear();
        }
    }

    /// Forgets all that starts before the token with this `order`.
    pub fn forget_before(&mut self, order: u64) {
        while self.outcomes.first_key_value().is_some_and(|(key, _)| key.0.0 < order) {
            self.outcomes.pop_first();
        }
        while self.calls.first_key_value().is_some_and(|(place, _)| place.0 < order) {
            self.calls.pop_first();
        }
    }

    /// The outcome of the trial at `entry` from the token `first` on, if it has run.
    pub fn outcome(&self, entry: Address, first: &Read) -> Option<Outcome> {
        self.outcomes.get(&(place(first), first.token.kind, entry)).copied()
    }

    pub fn remember(&mut self, entry: Address, first: &Read, outcome: Outcome) {
        self.outcomes.insert((place(first), first.token.kind, entry), outcome);
    }

    /// Notes the calls that `probe` has made to take the token `first`.
    pub fn start_calls(&mut self, probe: &Probe, first: &Read, spent: usize) {
        if !probe.pushed.is_empty() {
            let (frames, offset) = (probe.depth..probe.height(), self.addresses.len());
            self.starts.push(Start { place: place(first), frames, offset, spent, reach: 0 });
            self.addresses.extend(probe.pushed.iter().chain([&probe.at]));
        }
    }

    /// Notes that the running calls depend on the token with the order `reach`.
    pub fn note_reach(&mut self, reach: u64) {
        if let Some(start) = self.starts.last_mut() {
            start.reach = start.reach.max(reach);
        }
    }

    /// Remembers that the calls from the frame `floor` up end before `next`, a token with this `reach`.
    pub fn end_calls(
        &mut self,
        machine: &mut Machine,
        floor: usize,
        next: &Read,
        reach: u64,
        spent: usize,
    ) {
        self.note_reach(reach);
        self.close(floor, Some((machine, Some(next), spent)));
    }

    /// Remembers that the calls from the frame `floor` up have failed.
    pub fn fail_calls(&mut self, machine: &mut Machine, floor: usize, spent: usize) {
        self.close(floor, Some((machine, None, spent)));
    }

    /// Gives up remembering the calls from the frame `floor` up.
    pub fn abandon_calls(&mut self, floor: usize) {
        self.close(floor, None);
    }

    /// Takes the calls from the frame `floor` up off the running ones, and remembers them if they have an `end`.
    fn close(&mut self, floor: usize, mut end: Option<(&mut Machine, Option<&Read>, usize)>) {
        while let Some(start) = self.starts.last_mut().filter(|start| start.frames.end > floor) {
            let closed = floor.max(start.frames.start)..start.frames.end;
            if let Some((machine, next, spent)) = &mut end
                && *spent - start.spent >= MIN_COST
            {
                let pushed = &self.addresses[start.offset..];
                self.calls.entry(start.place).or_default().extend(closed.clone().rev().map(
                    |frame| Call {
                        state: pushed[frame - start.frames.start + 1..].to_vec(),
                        caller: Caller::at(machine, frame),
                        next: next.copied(),
                        reach: start.reach,
                    },
                ));
            }
            start.frames.end = closed.start;
            if let Some(start) = self.starts.pop_if(|start| start.frames.is_empty()) {
                self.addresses.truncate(start.offset);
                self.note_reach(start.reach);
            }
        }
    }

    /// If `machine` has just started a known call with the token `first`, above the frame `base`, returns
    /// from that. Gives the token after the call, unless the call fails, and its reach.
    #[inline]
    pub fn skip_call(
        &mut self,
        machine: &mut Machine,
        base: usize,
        first: &Read,
    ) -> Option<(Option<Read>, u64)> {
        if self.calls.is_empty() {
            return None;
        }
        let (caller, call) = self.calls.get(&place(first))?.iter().rev().find_map(|call| {
            let (&at, own) = call.state.split_last()?;
            let frames = &machine.stack.frames[..machine.stack.depth];
            let frame = frames.len().checked_sub(own.len() + 1).filter(|&frame| frame > base)?;
            let mut caller = Probe::new(frames[frame], frame);
            let is_same = at == machine.at && frames.ends_with(own);
            // A trial that needs nothing after the call may match before the call ends.
            (is_same && Caller::at(machine, frame) == call.caller && !machine.can_end(&mut caller))
                .then_some((caller, call))
        })?;
        let (next, reach) = (call.next, call.reach);
        self.note_reach(reach);
        self.abandon_calls(caller.depth);
        machine.adopt(&caller);
        Some((next, reach))
    }
}
