//! What a typed parser leaves to the table's machine: trials, and errors that depend on its whole stack.
//!
//! The machine runs no actions, and reads the input from its start again. It does so a stretch at a time
//! for the forks that need its stack, and goes on from there to explain an error.

use alloc::boxed::Box;

use ll1_runtime::descent::limits::StackBudget;
use ll1_runtime::descent::parser::{Aid, Parser, Stop};
use ll1_runtime::error::{Error, Locator};
use ll1_runtime::lex::context::Context;
use ll1_runtime::lex::source::{Read, TokenSource};
use ll1_runtime::token::{END, Kind, SKIPPED};

use crate::machine::{Choices, Lookahead, Recogniser};
use crate::table::{Address, Table};

/// The [`Aid`] of a grammar with contexts, forks or named rules.
pub struct TableAid {
    table: &'static Table<'static>,
    entry: Address,
    /// What trials may use. It is `max_stack` even if the rule functions have less, as those that record a tree do.
    stack: StackBudget,
    /// Whether the parse must match the whole input. Only then may the compiled sets of second tokens decide a fork.
    /// They have what follows a rule anywhere, so a wrong choice by them could end a prefix too soon.
    pub(super) is_whole: bool,
    /// Made when it is first needed.
    follower: Option<Box<Follower>>,
}

/// The table's machine, run on demand over the tokens that the typed parser has already consumed.
pub(super) struct Follower {
    parse: Recogniser<'static>,
    /// Its choices at the forks of the token that it is to take next, once computed.
    choices: Option<Choices>,
    /// The typed parser's trials. Their budget is separate from that of the machine's trials.
    trials: Lookahead,
}

impl TableAid {
    /// The aid for a parse by the code at `entry`.
    #[inline]
    pub fn new(table: &'static Table<'static>, entry: Address, is_whole: bool) -> Self {
        Self {
            table,
            entry,
            stack: StackBudget::from_here(table.limits.stack),
            is_whole,
            follower: None,
        }
    }

    pub(super) fn follower(&mut self) -> &mut Follower {
        self.follower.get_or_insert_with(|| {
            let parse = Recogniser::within(self.stack, self.table, self.entry);
            Box::new(Follower { parse, choices: None, trials: Lookahead::new(self.stack) })
        })
    }
}

impl Follower {
    /// The arm that it takes at `fork`, once it has caught up with the typed parser's `current` token.
    fn choose(
        &mut self,
        fork: usize,
        current: Read,
        source: &mut dyn TokenSource,
    ) -> Option<usize> {
        let Self { parse, choices, .. } = self;
        while parse.peek(source).token.order < current.token.order {
            (parse.peek(source).token.kind != END && parse.take(source, &mut ())).then_some(())?;
            *choices = None;
        }
        if choices.is_none() {
            *choices = parse.choose(source);
        }
        choices.as_ref()?.at(fork)
    }

    /// The arm to take at `fork`, if the context `follow` is enough to tell.
    pub fn choose_in(
        &mut self,
        fork: usize,
        follow: &[u64],
        current: Read,
        source: &mut dyn TokenSource,
    ) -> Option<usize> {
        // The machine makes all choices for one token together.
        if self.choices.is_some() && self.parse.peek(source).token.order >= current.token.order {
            return None;
        }
        self.trials.choose_in(&mut self.parse.machine, fork, follow, current, source)
    }
}

impl Aid for TableAid {
    fn explain<E>(&mut self, source: &mut impl TokenSource) -> Option<Error<E>> {
        let fault = self.follower().parse.first_fault(source);
        Some(fault.diagnose(self.table, &mut Locator::new(source.bytes())).into_error())
    }
}

/// The methods by which a [`Parser`] decides a fork.
pub trait Deciding {
    /// The kind of the token after the current one, unless only [`decide`](Self::decide) may go by it.
    fn second(&mut self) -> Option<Kind>;
    /// The kind of the token after the current one, where tokens do not depend on their place.
    fn peek(&mut self) -> Kind;
    /// Whether the input from the current token on starts with a match of the code at `entry`.
    fn trial(&mut self, entry: Address) -> Result<bool, Stop>;
    /// The index of the arm that the machine takes at `fork`, unless it refuses the current token.
    fn decide(&mut self, fork: usize) -> Option<usize>;
    /// A number that no production has, which ends a loop over operators. It stops instead if a limit has
    /// kept the machine from choosing an operator.
    fn no_operator(&mut self) -> Result<usize, Stop>;
    /// Keeps every rule from taking the current token, where tokens do not depend on their place.
    fn hide(&mut self);
}

impl<S: TokenSource, E, const ROWS: usize, const LISTS: usize> Deciding
    for Parser<S, E, ROWS, LISTS, TableAid>
{
    #[inline]
    fn second(&mut self) -> Option<Kind> {
        self.aid.is_whole.then(|| self.peek())
    }

    #[inline]
    fn peek(&mut self) -> Kind {
        let mut cursor = self.source.place(&self.token).after;
        self.source.read(&mut cursor, Context::NONE, None).kind
    }

    #[inline(never)]
    fn trial(&mut self, entry: Address) -> Result<bool, Stop> {
        let (current, Follower { parse, trials, .. }) =
            (self.source.place(&self.token), self.aid.follower());
        trials.move_to(current.token);
        let matches = trials.trial(&mut parse.machine, entry, &current, &mut self.source).matches;
        trials.exceeded().map_or(Ok(matches), |limit| Err(self.exceed(limit)))
    }

    #[cold]
    #[inline(never)]
    fn decide(&mut self, fork: usize) -> Option<usize> {
        self.aid.follower().choose(fork, self.source.place(&self.token), &mut self.source)
    }

    #[cold]
    fn no_operator(&mut self) -> Result<usize, Stop> {
        match self.aid.follower().parse.lookahead.exceeded() {
            Some(_) => Err(self.give_up()),
            None => Ok(usize::MAX),
        }
    }

    #[inline]
    fn hide(&mut self) {
        self.token.kind = SKIPPED;
    }
}
