//! What the rule functions that record a tree call.

use alloc::vec::Vec;
use core::mem::take;

use ll1_machine::descent::contextual::ContextualText;
use ll1_machine::lex::patterns::Scanners;
use ll1_machine::table::{Address, Presence, Table};
use ll1_runtime::descent::parser::{Aid, Parser, Stop};
use ll1_runtime::error::Exceeded;
use ll1_runtime::lex::lexer::Lexer;
use ll1_runtime::lex::source::TokenSource;
use ll1_runtime::lex::text::Text;
use ll1_runtime::token::{END, Kind, Lexeme};

use super::moving::{Chain, adopt};
use super::{Call, RECORDING_LIMITS, Recorder, TailCall};
use crate::storage::{Entry, Label};

/// The entries and labels of a whole tree.
pub struct Record {
    pub(crate) entries: Vec<Entry>,
    pub(crate) labels: Vec<Label>,
}

/// Why a tree is left to the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The input has a syntax error.
    Invalid,
    /// It is too deep or too long.
    Limit,
}

/// A source of tokens that hands its skipped text to a recorder.
pub trait HasRecorder<const VIEWS: bool> {
    /// That recorder.
    fn recorder(&mut self) -> &mut Recorder<VIEWS>;
}

impl<L: Lexer, const VIEWS: bool> HasRecorder<VIEWS> for Text<'_, L, Recorder<VIEWS>> {
    #[inline(always)]
    fn recorder(&mut self) -> &mut Recorder<VIEWS> {
        &mut self.trivia
    }
}

impl<S: Scanners, const VIEWS: bool> HasRecorder<VIEWS> for ContextualText<'_, S, Recorder<VIEWS>> {
    #[inline(always)]
    fn recorder(&mut self) -> &mut Recorder<VIEWS> {
        &mut self.trivia
    }
}

impl<S, E, const VIEWS: bool, const ROWS: usize, const LISTS: usize, A: Aid> Recording<VIEWS>
    for Parser<S, E, ROWS, LISTS, A>
where
    S: TokenSource + HasRecorder<VIEWS>,
{
    #[inline(always)]
    fn parts(&mut self) -> (&mut Recorder<VIEWS>, &Lexeme) {
        (self.source.recorder(), &self.token)
    }

    #[inline(always)]
    fn within_limits<T>(&mut self, value: Option<T>) -> Result<T, Stop> {
        value.ok_or_else(|| self.exceed(Exceeded::Depth(RECORDING_LIMITS.depth)))
    }

    fn refusal(&self) -> Refusal {
        if self.is_at_limit() { Refusal::Limit } else { Refusal::Invalid }
    }
}

/// The methods of a [`Parser`] that records a tree.
pub trait Recording<const VIEWS: bool> {
    /// The recorder, and the current token.
    fn parts(&mut self) -> (&mut Recorder<VIEWS>, &Lexeme);
    /// Stops at a limit unless there is a `value`.
    fn within_limits<T>(&mut self, value: Option<T>) -> Result<T, Stop>;
    /// Why the parse has stopped.
    fn refusal(&self) -> Refusal;

    /// Writes the skipped text before the current token, which is about to be matched.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn flush(&mut self) {
        let (recorder, token) = self.parts();
        recorder.flush(token.start);
    }

    /// Writes the leaf of the current token, a `kind` that the instruction at `address` stands for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaf(&mut self, kind: Kind, address: u16) {
        let (recorder, token) = self.parts();
        recorder.leaf(kind, token.end, address);
    }

    /// Writes the leaf of the current token, inside the visible node of an `alternative` of `rule` that has nothing else.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn twig(&mut self, rule: u16, alternative: u16, kind: Kind, address: u16) {
        let (recorder, token) = self.parts();
        recorder.twig((rule, alternative), (kind, address), token.end);
    }

    /// Starts a call. `is_flushed` says that no skipped text can be waiting.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, is_flushed: bool) -> Call {
        let (recorder, token) = self.parts();
        let skipped = recorder.here();
        if !is_flushed {
            recorder.flush(token.start);
        }
        Call { skipped, start: recorder.here() }
    }

    /// Ends a call of a rule that can match nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leave(&mut self, call: Call) -> Call {
        Call { start: self.parts().0.leave(call), ..call }
    }

    /// Gives `address` to the node that `call` has left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn name_node(&mut self, call: Call, address: u16) {
        self.parts().0.labels[call.start as usize].address = address;
    }

    /// Gives `address` to all that `call` has left, for a rule that may leave its children in the place of its node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn name_match(&mut self, call: Call, address: u16) -> Result<(), Stop> {
        let is_named = self.parts().0.name(call.start, address);
        self.within_limits(is_named.then_some(()))
    }

    /// Opens the node of an alternative that has matched nothing yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, rule: u16, is_hidden: bool) -> u32 {
        self.parts().0.open(rule, is_hidden)
    }

    /// Closes `node`, which has the alternative of this number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, node: u32, alternative: u16) {
        self.parts().0.close(node, alternative);
    }

    /// Writes the empty node by which views tell factored alternatives of `row` apart.
    #[inline]
    fn mark_alternative(&mut self, row: u16, address: u16, alternative: u16) {
        let call = self.enter(true);
        let node = self.open(row, true);
        self.close(node, alternative);
        if VIEWS {
            self.name_node(call, address);
        }
    }

    /// Starts a match that a node may be opened around later.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn chain(&mut self) -> Chain {
        Chain::at(self.parts().0.here())
    }

    /// Opens a node around `chain`. `has_more` says that others may be opened around that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wrap(
        &mut self,
        chain: &mut Chain,
        rule: u16,
        is_hidden: bool,
        has_more: bool,
    ) -> Result<u32, Stop> {
        let node = self.parts().0.wrap(chain, rule, is_hidden, has_more);
        self.within_limits(node)
    }

    /// Ends a chain of operators.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_chain(&mut self, chain: &Chain) {
        self.parts().0.end_chain(chain);
    }

    /// How many tail calls have not returned.
    #[inline]
    fn tail_calls(&mut self) -> usize {
        self.parts().0.tail_calls.len()
    }

    /// Starts the call at `address`, which ends the `alternative` with this `node` and is made by a jump.
    #[inline]
    fn jump(&mut self, address: u16, node: Option<u32>, alternative: u16) {
        let call = self.enter(false);
        self.parts().0.tail_calls.push(TailCall { call, address, node, alternative });
    }

    /// Returns from the tail calls after the first `count`, of which the last matched `alternative`.
    /// Gives the alternative that made the first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unwind(&mut self, count: usize, alternative: u16) -> Result<u16, Stop> {
        if self.tail_calls() > count {
            self.unwind_some(count, alternative)
        } else {
            Ok(alternative)
        }
    }

    /// The slow path of [`unwind`](Self::unwind).
    #[inline(never)]
    fn unwind_some(&mut self, count: usize, mut alternative: u16) -> Result<u16, Stop> {
        while self.parts().0.tail_calls.len() > count
            && let Some(tail) = self.parts().0.tail_calls.pop()
        {
            let call = self.leave(tail.call);
            self.name_match(call, tail.address)?;
            alternative = tail.alternative;
            tail.node.into_iter().for_each(|node| self.close(node, alternative));
        }
        Ok(alternative)
    }

    /// Makes the tree, given the `call` at the `entry` of `table` and the alternative that it matched.
    #[inline]
    fn finish_tree(
        &mut self,
        call: Call,
        result: Result<u16, Stop>,
        table: &Table,
        entry: Address,
    ) -> Result<Record, Refusal> {
        let Some(alternative) = result.ok().filter(|_| self.parts().1.kind == END) else {
            return Err(self.refusal());
        };
        let recorder = self.parts().0;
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
        if VIEWS {
            labels.copy_within(..root, 1);
            labels[0] = Label { address: entry as u16, alternative };
        }
        Ok(Record { entries, labels })
    }
}
