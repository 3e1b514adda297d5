//! What the rule functions that record a tree call.

use alloc::vec::Vec;
use core::mem::take;

use super::moving::{Chain, adopt};
use super::{Call, RECORDING_LIMITS, Recorder, TailCall, Views};
use crate::descent::contextual::ContextualText;
use crate::descent::parser::{Aid, Parser, Source, Stop};
use crate::descent::text::Text;
use crate::error::Exceeded;
use crate::lex::lexer::Lexer;
use crate::lex::patterns::Scanners;
use crate::table::inspect::Grammar;
use crate::table::{Address, Presence};
use crate::token::{END, Kind};
use crate::tree::storage::{Entry, Label};

/// A source of tokens that hands the skipped text to a recorder.
pub trait Recording {
    /// Whether its entries have labels.
    type Views: Views;

    /// That recorder.
    fn recorder(&mut self) -> &mut Recorder<Self::Views>;
}

impl<L: Lexer, V: Views> Recording for Text<'_, L, Recorder<V>> {
    type Views = V;

    #[inline(always)]
    fn recorder(&mut self) -> &mut Recorder<V> {
        &mut self.trivia
    }
}

impl<S: Scanners, V: Views> Recording for ContextualText<'_, S, Recorder<V>> {
    type Views = V;

    #[inline(always)]
    fn recorder(&mut self) -> &mut Recorder<V> {
        &mut self.trivia
    }
}

/// The entries and labels of a whole tree.
pub struct Record {
    pub(in crate::tree) entries: Vec<Entry>,
    pub(in crate::tree) labels: Vec<Label>,
}

/// Why a tree is left to the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The input has a syntax error.
    Invalid,
    /// It is too deep or too long.
    Limit,
}

impl<S: Recording + Source<E>, E, const ROWS: usize, const LISTS: usize, A: Aid<S, E>>
    Parser<S, E, ROWS, LISTS, A>
{
    /// Writes the skipped text before the current token, which is about to be matched.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn flush(&mut self) {
        self.source.recorder().flush(self.token.start);
    }

    /// Writes the leaf of the current token, a `kind` that the instruction at `address` stands for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leaf(&mut self, kind: Kind, address: u16) {
        self.source.recorder().leaf(kind, self.token.end, address);
    }

    /// The same with the visible node of an `alternative` of `rule` that has nothing else.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn twig(&mut self, rule: u16, alternative: u16, kind: Kind, address: u16) {
        self.source.recorder().twig((rule, alternative), (kind, address), self.token.end);
    }

    /// Starts a call. `is_flushed` says that no skipped text can be waiting.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self, is_flushed: bool) -> Call {
        let recorder = self.source.recorder();
        let skipped = recorder.here();
        if !is_flushed {
            recorder.flush(self.token.start);
        }
        Call { skipped, start: recorder.here() }
    }

    /// Ends a call of a rule that can match nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self, call: Call) -> Call {
        Call { start: self.source.recorder().leave(call), ..call }
    }

    /// Gives `address` to the node that `call` has left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn name_node(&mut self, call: Call, address: u16) {
        self.source.recorder().labels[call.start as usize].address = address;
    }

    /// The same for a rule that may leave its children in the place of its node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn name_match(&mut self, call: Call, address: u16) -> Result<(), Stop> {
        let is_named = self.source.recorder().name(call.start, address);
        self.within_limits(is_named.then_some(()))
    }

    /// Opens the node of an alternative that has matched nothing yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(&mut self, rule: u16, is_hidden: bool) -> u32 {
        self.source.recorder().open(rule, is_hidden)
    }

    /// Closes `node`, which has the alternative of this number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, node: u32, alternative: u16) {
        self.source.recorder().close(node, alternative);
    }

    /// Writes the empty node by which views tell factored alternatives of `row` apart.
    #[inline]
    pub fn mark_alternative(&mut self, row: u16, address: u16, alternative: u16) {
        let call = self.enter(true);
        let node = self.open(row, true);
        self.close(node, alternative);
        self.name_node(call, address);
    }

    /// Starts a match that a node may be opened around later.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn chain(&mut self) -> Chain {
        Chain::at(self.source.recorder().here())
    }

    /// Gives the `address` of an operator to its left operand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn name_operand(&mut self, chain: &Chain, address: u16) -> Result<(), Stop> {
        self.name_match(Call { skipped: chain.start, start: chain.start }, address)
    }

    /// Opens a node around `chain`. `has_more` says that others may be opened around that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn wrap(
        &mut self,
        chain: &mut Chain,
        rule: u16,
        is_hidden: bool,
        has_more: bool,
    ) -> Result<u32, Stop> {
        let node = self.source.recorder().wrap(chain, rule, is_hidden, has_more);
        self.within_limits(node)
    }

    /// Ends a chain of operators.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_chain(&mut self, chain: &Chain) {
        self.source.recorder().end_chain(chain);
    }

    /// How many tail calls have not returned.
    #[inline]
    pub fn tail_calls(&mut self) -> usize {
        self.source.recorder().tail_calls.len()
    }

    /// Starts the call at `address`, which ends the `alternative` with this `node` and is made by a jump.
    #[inline]
    pub fn jump(&mut self, address: u16, node: Option<u32>, alternative: u16) {
        let call = self.enter(false);
        self.source.recorder().tail_calls.push(TailCall { call, address, node, alternative });
    }

    /// Returns from the tail calls after the first `count`, of which the last matched `alternative`.
    /// Gives the alternative that made the first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unwind(&mut self, count: usize, alternative: u16) -> Result<u16, Stop> {
        if self.tail_calls() > count {
            self.unwind_some(count, alternative)
        } else {
            Ok(alternative)
        }
    }

    #[inline(never)]
    fn unwind_some(&mut self, count: usize, mut alternative: u16) -> Result<u16, Stop> {
        while self.source.recorder().tail_calls.len() > count
            && let Some(tail) = self.source.recorder().tail_calls.pop()
        {
            let call = self.leave(tail.call);
            self.name_match(call, tail.address)?;
            alternative = tail.alternative;
            tail.node.into_iter().for_each(|node| self.close(node, alternative));
        }
        Ok(alternative)
    }

    /// Makes the tree, given the `call` at the `entry` of `grammar` and the alternative that it matched.
    #[inline]
    pub fn finish_tree(
        &mut self,
        call: Call,
        result: Result<u16, Stop>,
        Grammar(table): &Grammar,
        entry: Address,
    ) -> Result<Record, Refusal> {
        let Some(alternative) = result.ok().filter(|_| self.token.kind == END) else {
            return Err(if self.is_at_limit() { Refusal::Limit } else { Refusal::Invalid });
        };
        let recorder = self.source.recorder();
        let root = recorder.leave(call);
        let rule = table.instruction(entry).rule().unwrap_or_default();
        let presence = table
            .shapes
            .map_or(Presence::Visible, |shapes| shapes.presence[usize::from(alternative)]);
        if presence == Presence::Removed {
            recorder.wrap(&mut Chain::at(root), rule, false, false).ok_or(Refusal::Limit)?;
        }
        recorder.open = 0;
        if recorder.mark < recorder.length {
            recorder.flush_skips(recorder.length);
        }
        let (mut entries, mut labels) = (take(&mut recorder.entries), take(&mut recorder.labels));
        let (root, count) = (root as usize, u32::try_from(entries.len()).or(Err(Refusal::Limit))?);
        // The root is always visible, and lies around the skipped text before it too.
        if root > 0 || presence == Presence::Hidden {
            entries.copy_within(..root, 1);
            adopt(&mut entries[1..], 0);
        }
        entries[0] = Entry::new(rule, Entry::NODE, 0, 0, count);
        if S::Views::ARE_KEPT {
            labels.copy_within(..root, 1);
            labels[0] = Label { address: entry as u16, alternative };
        }
        Ok(Record { entries, labels })
    }

    #[inline(always)]
    fn within_limits<T>(&mut self, value: Option<T>) -> Result<T, Stop> {
        value.ok_or_else(|| self.exceed(Exceeded::Depth(RECORDING_LIMITS.depth)))
    }
}
