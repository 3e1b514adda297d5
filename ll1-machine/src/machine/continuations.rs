//! Each way for the input to go on at a cursor.

use alloc::vec::Vec;

use ll1_runtime::descent::limits::StackBudget;
use ll1_runtime::lex::source::{Read, TokenSource};
use ll1_runtime::token::END;

use super::edited::CUT;
use super::{Lookahead, Machine, Path, Readings};
use crate::table::Address;

/// The tokens that can come at a cursor, each with the calls that would hold it.
#[derive(Clone, Default)]
pub struct Continuations {
    /// The machine's return addresses.
    frames: Vec<Address>,
    /// Each way to take each token, in the order of the tokens.
    pub paths: Vec<Path>,
}

impl Continuations {
    /// `machine` is to take `first` next, and `tokens` go on from there up to a
    /// [`CURSOR`](ll1_runtime::token::CURSOR). No error lies among them.
    pub fn new(machine: &mut Machine, first: Read, tokens: &mut dyn TokenSource) -> Self {
        let stack = StackBudget::from_here(machine.table().limits.stack);
        let (start, lookahead) = (&machine.probe(), &mut Lookahead::new(stack).for_errors());
        let frames = machine.stack.frames[..start.depth].to_vec();
        let (outlooks, _) = Readings { machine, lookahead, start, first }.outlooks(CUT, tokens);
        let paths = outlooks.into_iter().flat_map(|outlook| outlook.paths);
        let mut paths = Vec::from_iter(paths.filter(|path| path.kind != END));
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
