//! Each way for the input to go on at a cursor.
//!
//! Lookahead cannot decide a fork whose second token, or the end of whose trial, is not typed yet.
//! From such a fork on, every arm that could still win is followed.

use alloc::vec::Vec;

use ll1_runtime::lex::source::{Read, TokenSource};
use ll1_runtime::token::{CURSOR, END};

use super::{Lookahead, Machine, Path, Probe};
use crate::table::{Address, ForkArm};

/// How many readings are followed at once. Each undecided fork may double them.
const MAX_READINGS: usize = 32;

/// The tokens that can come at a cursor, each with the calls that would hold it.
#[derive(Clone, Default)]
pub struct Continuations {
    /// The machine's return addresses.
    frames: Vec<Address>,
    /// Each way to take each token, in the order of the tokens.
    pub paths: Vec<Path>,
}

impl Continuations {
    /// `machine` is to take `first` next, and `tokens` go on from there up to a [`CURSOR`]. No error lies among them.
    pub fn new(machine: &mut Machine, first: Read, tokens: &mut dyn TokenSource) -> Self {
        let (here, mut paths) = (machine.probe(), Vec::new());
        let frames = machine.stack.frames[..here.depth].to_vec();
        for (probe, cursor) in read_to_cursor(machine, (here, first), tokens) {
            paths.append(&mut machine.next_tokens(&probe, cursor.token.is_spaced));
        }
        paths.retain(|path| path.kind != END && !path.takes_name());
        paths.sort_by_key(|path| path.kind);
        Self { frames, paths }
    }

    /// The address of the instruction that matches the token of a path, and then that of each
    /// call around it.
    pub fn matches<'own>(
        &'own self,
        Path { probe, .. }: &'own Path,
    ) -> impl Iterator<Item = Address> + Clone + use<'own> {
        let returns = self.frames[..probe.depth].iter().chain(&probe.pushed).chain([&probe.at]);
        returns.rev().map(|address| address - 1)
    }
}

/// The states in which the tokens from `start` on can leave the machine at the cursor.
fn read_to_cursor(
    machine: &mut Machine,
    start: (Probe, Read),
    tokens: &mut dyn TokenSource,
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
                let token = tokens.read(&mut after, machine.context_of(&mut probe), None);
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
fn successors(
    machine: &mut Machine,
    lookahead: &mut Lookahead,
    probe: &Probe,
    read: Read,
    tokens: &mut dyn TokenSource,
) -> Vec<Probe> {
    lookahead.forget();
    let mut decided = probe.clone();
    let is_taken = lookahead.advance(machine, &mut decided, read, tokens);
    let Some(forks) = machine.table().forks.filter(|_| lookahead.has_met_cursor()) else {
        return Vec::from_iter(is_taken.then_some(decided));
    };
    let mut paths = machine.all_paths(probe, read.token.into());
    // Whether the trial of an arm matches, if it has one and the text so far tells.
    let mut verdict = |arm: &ForkArm| {
        lookahead.forget();
        let matches = lookahead.trial(machine, arm.trial?, read, tokens);
        (!lookahead.has_met_cursor()).then_some(matches)
    };
    paths.retain(|path| {
        path.choices.made.iter().all(|&(fork, index)| {
            let arms = forks.cells[fork].arms;
            verdict(&arms[index]) != Some(false)
                && arms[..index].iter().all(|earlier| verdict(earlier) != Some(true))
        })
    });
    paths.into_iter().map(|path| path.probe).collect()
}
