//! Parses to the end, whatever the input.
//!
//! At a refused token, the [repairs](super::repairs) that change one token search one another. If none
//! gets anywhere, the parse resynchronises: it leaves out what it must to take the token, or drops it.
//!
//! The wrong token is often a little before the refused one. To try repairs there, a second machine
//! trails the first. It catches up from the tree's leaves at each error, so valid input pays nothing.

use alloc::vec::Vec;

use super::builder::{Builder, COUNTED, Checkpoint};
use super::fast_path::TreeSource;
use super::repairs::{self, Repair, Search};
use super::storage::Entry;
use crate::machine::Machine;
use crate::machine::buffer::{Fault, TokenBuffer};
use crate::table::{Address, Table};
use crate::token::{END, Kind};

/// How many errors a tree records.
pub(super) const MAX_ERRORS: usize = 1000;
pub(super) const TOO_MANY: &str = "too many errors: only the first 1000 are reported";
/// How many repairs are searched for within one error. Past that, the text is noise.
const MAX_SEARCHES: usize = 8;
/// How many tokens before the refused one a repair may lie.
const MAX_BACKTRACK: usize = 12;
const _: () = assert!(MAX_BACKTRACK + repairs::TOKENS_BETWEEN_ERRORS <= COUNTED);

/// The tree, and its faults: one more than [`MAX_ERRORS`] if there are too many.
#[inline]
pub(super) fn parse(
    table: &'static Table,
    entry: Address,
    source: &mut dyn TreeSource,
) -> (Vec<Entry>, Vec<Fault>) {
    let mut parse = Parse {
        machine: Machine::new(table, entry),
        builder: Builder::new(table, TokenBuffer::new(source)),
        lagging: Machine::new(table, entry),
        lagging_at: Some(Checkpoint::default()),
    };
    let mut faults = Vec::new();
    let (mut searches, mut retaken) = (0, 0);
    while let Some(taken) = parse.builder.run(&mut parse.machine) {
        if faults.is_empty()
            || taken >= retaken + repairs::TOKENS_BETWEEN_ERRORS && faults.len() <= MAX_ERRORS
        {
            faults.push(parse.builder.buffer.fault(parse.machine.expected()));
            searches = 0;
        }
        // An input that ends too soon is most likely just unfinished.
        if searches < MAX_SEARCHES && parse.builder.buffer.peek().kind != END {
            searches += 1;
            retaken = parse.search();
        } else {
            parse.apply(Repair::Resynchronise);
            (parse.lagging_at, retaken) = (None, 0);
        }
    }
    (parse.builder.finish(), faults)
}

struct Parse<'source> {
    machine: Machine,
    builder: Builder<'source>,
    lagging: Machine,
    /// Where the lagging stands: just after the last repair, unless it has been left behind.
    lagging_at: Option<Checkpoint>,
}

impl Parse<'_> {
    /// Makes the best repair. Returns how many tokens before the refused one are to be taken again.
    #[inline]
    fn search(&mut self) -> usize {
        let recent = self.catch_up();
        let kinds: Vec<Kind> = recent.iter().map(|&(_, kind)| kind).collect();
        let search = Search { machine: &mut self.machine, lagging: &mut self.lagging };
        let (repair, back) = search.run(&kinds, &mut self.builder.buffer);
        if back > 0 {
            let place = recent.len() - back;
            kinds[..place].iter().for_each(|&kind| self.lagging.retake(kind));
            self.machine.catch_up_with(&mut self.lagging);
            self.builder.rewind(recent[place].0);
        }
        self.apply(repair);
        self.lagging.catch_up_with(&mut self.machine);
        self.lagging_at = Some(self.builder.checkpoint());
        back.saturating_sub(usize::from(!matches!(repair, Repair::Insert(_))))
    }

    /// Brings the lagging to within [`MAX_BACKTRACK`] tokens. Returns those, each with the place before it.
    #[inline]
    fn catch_up(&mut self) -> Vec<(Checkpoint, Kind)> {
        let Some(lagging_at) = self.lagging_at else { return Vec::new() };
        let mut tokens = self.builder.tokens_since(lagging_at);
        let older = tokens.clone().count().saturating_sub(MAX_BACKTRACK);
        tokens.by_ref().take(older).for_each(|(_, kind)| self.lagging.retake(kind));
        tokens.collect()
    }

    #[inline]
    fn apply(&mut self, repair: Repair) {
        let Self { machine, builder, .. } = self;
        match repair {
            Repair::Insert(missing) => builder.insert(machine, missing),
            Repair::Drop => builder.drop_token(),
            Repair::Replace(missing) => {
                builder.drop_token();
                builder.insert(machine, missing);
            }
            Repair::Resynchronise => match machine.anchor(builder.buffer.peek().kind) {
                Some(anchor) => machine.unwind(&anchor, builder),
                None => builder.drop_token(),
            },
        }
    }
}
