//! Parses to the end, whatever the input.
//!
//! At a refused token, the [repairs](super::repairs) that change one token race one another. If none
//! gets anywhere, the parse resynchronises: it leaves out what it must to take the token, or drops it.
//!
//! The wrong token is often a little before the refused one. To try repairs there, a second machine
//! trails the first. It catches up from the tree's leaves at each error, so valid input pays nothing.

use alloc::vec::Vec;

use super::builder::{Builder, COUNTED, Checkpoint};
use super::repairs::{self, Race, Repair};
use super::storage::Entry;
use crate::lex::source::{Fault, Feed, Scanner};
use crate::machine::Machine;
use crate::table::{Address, Table};
use crate::token::{END, Kind};

/// How many errors a tree records.
pub(super) const MAX_ERRORS: usize = 1000;
pub(super) const TOO_MANY: &str = "too many errors: only the first 1000 are reported";
/// How many repairs are searched for within one error. Past that, the text is noise.
const MAX_SEARCHES: usize = 8;
/// How many tokens before the refused one a repair may lie.
const HINDSIGHT: usize = 12;
const _: () = assert!(HINDSIGHT + repairs::QUIET <= COUNTED);

/// The tree, and its faults: one more than [`MAX_ERRORS`] if there are too many.
#[inline]
pub(super) fn parse(
    table: &'static Table,
    entry: Address,
    feed: &mut dyn Feed,
) -> (Vec<Entry>, Vec<Fault>) {
    let mut parse = Parse {
        machine: Machine::new(table, entry),
        builder: Builder::new(table, Scanner::new(feed)),
        trailer: Machine::new(table, entry),
        trail: Some(Checkpoint::default()),
    };
    let mut faults = Vec::new();
    let (mut searches, mut retaken) = (0, 0);
    while let Some(taken) = parse.builder.run(&mut parse.machine) {
        if faults.is_empty() || taken >= retaken + repairs::QUIET && faults.len() <= MAX_ERRORS {
            faults.push(parse.builder.scanner.fault(parse.machine.expected()));
            searches = 0;
        }
        // An input that ends too soon is most likely just unfinished.
        if searches < MAX_SEARCHES && parse.builder.scanner.peek().kind != END {
            searches += 1;
            retaken = parse.search();
        } else {
            parse.apply(Repair::Resynchronise);
            (parse.trail, retaken) = (None, 0);
        }
    }
    (parse.builder.finish(), faults)
}

struct Parse<'feed> {
    machine: Machine,
    builder: Builder<'feed>,
    trailer: Machine,
    /// Where the trailer stands: just after the last repair, unless it has been left behind.
    trail: Option<Checkpoint>,
}

impl Parse<'_> {
    /// Makes the best repair. Returns how many tokens before the refused one are to be taken again.
    #[inline]
    fn search(&mut self) -> usize {
        let recent = self.catch_up();
        let kinds: Vec<Kind> = recent.iter().map(|&(_, kind)| kind).collect();
        let race = Race { machine: &mut self.machine, trailer: &mut self.trailer };
        let (repair, back) = race.run(&kinds, &mut self.builder.scanner);
        if back > 0 {
            let place = recent.len() - back;
            kinds[..place].iter().for_each(|&kind| self.trailer.retake(kind));
            self.machine.catch_up_with(&mut self.trailer);
            self.builder.rewind(recent[place].0);
        }
        self.apply(repair);
        self.trailer.catch_up_with(&mut self.machine);
        self.trail = Some(self.builder.checkpoint());
        back.saturating_sub(usize::from(!matches!(repair, Repair::Insert(_))))
    }

    /// Brings the trailer to within [`HINDSIGHT`] tokens. Returns those, each with the place before it.
    #[inline]
    fn catch_up(&mut self) -> Vec<(Checkpoint, Kind)> {
        let Some(trail) = self.trail else { return Vec::new() };
        let mut tokens = self.builder.tokens_since(trail);
        let older = tokens.clone().count().saturating_sub(HINDSIGHT);
        tokens.by_ref().take(older).for_each(|(_, kind)| self.trailer.retake(kind));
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
            Repair::Resynchronise => match machine.anchor(builder.scanner.peek().kind) {
                Some(anchor) => machine.unwind(&anchor, builder),
                None => builder.drop_token(),
            },
        }
    }
}
