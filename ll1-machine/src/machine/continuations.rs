//! Each way for the input to go on at a cursor.
//!
//! Lookahead cannot decide a fork whose second token, or the end of whose trial, is not typed yet.
//! From such a fork on, every candidate that could still win is followed.

use alloc::vec::Vec;

use super::buffer::TokenBuffer;
use super::lookahead::{Lookahead, Read};
use super::{Machine, Probe};
use crate::lex::source::{Rereadable, TokenSource};
use crate::table::{Address, Candidate};
use crate::token::{CURSOR, END, Kind, Terminal};

/// How many readings are followed at once. Each undecided fork may double them.
const MAX_READINGS: usize = 32;

/// The tokens that can come at a cursor, each with the calls that would hold it.
#[derive(Clone, Default)]
pub(crate) struct Continuations {
    /// The machine's return addresses.
    frames: Vec<Address>,
    /// In the order of their tokens.
    pub all: Vec<Continuation>,
}

/// One way to take one token.
#[derive(Clone)]
pub(crate) struct Continuation {
    pub kind: Kind,
    /// The state after it.
    probe: Probe,
}

impl Continuations {
    /// `buffer` has the tokens from `machine` up to a [`CURSOR`]. No error lies among them.
    #[inline]
    pub fn new<const PLAIN: bool>(
        machine: &mut Machine,
        buffer: &mut TokenBuffer<'_, impl TokenSource + ?Sized>,
    ) -> Self {
        let first = buffer.peek::<PLAIN>(machine);
        let here = machine.probe();
        let frames = machine.stack.frames[..here.depth].to_vec();
        let readings = match PLAIN {
            true => alloc::vec![(here, first)],
            false => read_to_cursor(machine, (here, first), buffer),
        };
        let mut all = Vec::new();
        for (probe, cursor) in &readings {
            for kind in machine.tokens_to_try(probe).into_iter().filter(|&kind| kind != END) {
                let token = Terminal { kind, is_spaced: cursor.token.is_spaced };
                // A soft keyword is listed only where it can come as a keyword.
                let paths = machine.all_paths(probe, token).into_iter();
                for path in paths.filter(|path| path.choices.taken_as.is_none()) {
                    let index = all.partition_point(|other: &Continuation| other.kind <= kind);
                    all.insert(index, Continuation { kind, probe: path.probe });
                }
            }
        }
        Self { frames, all }
    }

    /// The address of the instruction that matches the token of `continuation`, and then that of each
    /// call around it.
    #[inline]
    pub fn matches<'own>(
        &'own self,
        Continuation { probe, .. }: &'own Continuation,
    ) -> impl Iterator<Item = Address> + Clone + use<'own> {
        let returns = self.frames[..probe.depth].iter().chain(&probe.pushed).chain([&probe.at]);
        returns.rev().map(|address| address - 1)
    }
}

/// The states in which the tokens from `start` on can leave the machine at the cursor.
#[inline]
fn read_to_cursor(
    machine: &mut Machine,
    start: (Probe, Read),
    tokens: &mut dyn Rereadable,
) -> Vec<(Probe, Read)> {
    let (mut lookahead, mut arrived, mut readings) =
        (Lookahead::default(), Vec::new(), alloc::vec![start]);
    while !readings.is_empty() {
        for (probe, read) in core::mem::take(&mut readings) {
            if read.token.kind == CURSOR {
                arrived.push((probe, read));
                continue;
            }
            for mut probe in successors(machine, &mut lookahead, &probe, read, tokens) {
                let mut after = read.after;
                let token = tokens.look(&mut after, machine.context_of(&mut probe));
                let is_known =
                    |(other, read): &(Probe, Read)| read.after == after && *other == probe;
                if readings.len() + arrived.len() < MAX_READINGS && !readings.iter().any(is_known) {
                    readings.push((probe, Read { token, after }));
                }
            }
        }
    }
    arrived
}

/// The states after `probe` has taken a token: one at most, unless the cursor leaves a fork undecided.
#[inline]
fn successors(
    machine: &mut Machine,
    lookahead: &mut Lookahead,
    probe: &Probe,
    read: Read,
    tokens: &mut dyn Rereadable,
) -> Vec<Probe> {
    lookahead.forget();
    let mut decided = probe.clone();
    let is_taken = lookahead.advance(machine, &mut decided, read, tokens);
    let Some(forks) = machine.table().forks.filter(|_| lookahead.has_met_cursor()) else {
        return Vec::from_iter(is_taken.then_some(decided));
    };
    let mut paths = machine.all_paths(probe, read.token.terminal());
    // Whether the trial of a candidate matches, if it has one and the text so far tells.
    let mut verdict = |candidate: &Candidate| {
        lookahead.forget();
        let matches = lookahead.trial(machine, candidate.trial?, read, tokens);
        (!lookahead.has_met_cursor()).then_some(matches)
    };
    paths.retain(|path| {
        path.choices.made.iter().all(|&(fork, index)| {
            let candidates = forks.cells[fork].candidates;
            verdict(&candidates[index]) != Some(false)
                && candidates[..index].iter().all(|earlier| verdict(earlier) != Some(true))
        })
    });
    paths.into_iter().map(|path| path.probe).collect()
}
