//! What a typed parser leaves to the table's machine: trials, and errors that depend on its whole stack.
//!
//! The machine runs no actions, and reads the input from its start again. It does so at most twice in
//! one parse: once for an error, and once, a stretch at a time, for the forks that need its stack.

use alloc::boxed::Box;

use super::follow::Follow;
use super::parser::{Aid, Parser, Source, Stop};
use crate::error::{Error, Locator};
use crate::lex::source::{Cursor, RawToken, Rereadable};
use crate::machine::buffer::Fault;
use crate::machine::lookahead::{Lookahead, Read};
use crate::machine::{Choices, Machine};
use crate::table::inspect::Grammar;
use crate::table::{Address, Context, Table};
use crate::token::{END, Kind, Lexeme};

/// A typed parser's source that can be read again and ahead.
pub trait Revisit<E>: Source<E> + Rereadable {
    /// The parser's current `token`, and the point after it.
    fn current(&self, token: &Lexeme) -> Read;

    /// Whether `token`, which comes after `taken` others, is the parser's `current` one.
    fn is_current(&self, current: &Lexeme, token: RawToken, taken: usize) -> bool;

    /// The kind of the token after `current`, unless that depends on which of the tokens in `bound` can come.
    #[inline]
    fn second<const WIDTH: usize>(
        &mut self,
        current: &Lexeme,
        _bound: [u64; WIDTH],
    ) -> Option<Kind> {
        Some(self.look(&mut self.current(current).after, Context::NONE).kind)
    }

    /// Records that the current token, a soft keyword, is parsed as `kind`.
    fn take_as(&mut self, _kind: Kind) {}

    /// The lexer's own error at `token`, if it has one.
    fn cause(&mut self, _token: RawToken) -> Option<E> {
        None
    }
}

/// The `Aid` of a grammar with contexts, forks or named rules.
pub struct TableAid {
    table: &'static Table,
    entry: Address,
    /// Whether the parse must match the whole input, and not only a prefix.
    is_whole: bool,
    /// Made when it is first needed.
    follower: Option<Box<Follower>>,
}

/// The table's machine, run on demand over the tokens that the typed parser has already consumed.
struct Follower {
    machine: Machine,
    lookahead: Lookahead,
    /// The token that it is to take next, once that has been read.
    next: Option<Read>,
    cursor: Cursor,
    taken: usize,
    /// Its choices at the forks of that token, once computed.
    choices: Option<Choices>,
    /// The typed parser's trials. Their budget is separate from that of the machine's trials.
    trials: Lookahead,
}

impl TableAid {
    /// The aid for a parse by the code at `entry`.
    #[inline]
    pub fn new(grammar: &'static Grammar, entry: Address, is_whole: bool) -> Self {
        Self { table: &grammar.0, entry, is_whole, follower: None }
    }

    #[inline]
    fn follower(&mut self) -> &mut Follower {
        self.follower.get_or_insert_with(|| {
            Box::new(Follower {
                machine: Machine::new(self.table, self.entry),
                lookahead: Lookahead::default(),
                next: None,
                cursor: Cursor::default(),
                taken: 0,
                choices: None,
                trials: Lookahead::default(),
            })
        })
    }
}

impl Follower {
    #[inline]
    fn peek(&mut self, tokens: &mut dyn Rereadable) -> Read {
        *self.next.get_or_insert_with(|| {
            let token = tokens.look(&mut self.cursor, self.machine.context());
            Read { token, after: self.cursor }
        })
    }

    /// Shifts the next token. Returns `false` at a syntax error, a limit or the end of the input.
    #[inline]
    fn take(&mut self, tokens: &mut dyn Rereadable) -> bool {
        let read = self.peek(tokens);
        let is_taken = read.token.kind != END
            && self.lookahead.shift(&mut self.machine, read, tokens, &mut ())
            && self.lookahead.exceeded.is_none();
        if is_taken {
            (self.next, self.choices) = (None, None);
            self.taken += 1;
        }
        is_taken
    }

    #[inline]
    fn first_fault(&mut self, tokens: &mut dyn Rereadable) -> Fault {
        while self.lookahead.exceeded.is_none() && self.take(tokens) {}
        let token = self.peek(tokens).token;
        if let Some(limit) = self.lookahead.exceeded {
            return Fault::limit(token, limit);
        }
        let (token, expected) = self.lookahead.furthest_failure(&mut self.machine, token);
        Fault::syntax(token, &expected)
    }
}

impl<S: Revisit<E>, E> Aid<S, E> for TableAid {
    fn explain(&mut self, source: &mut S) -> Option<Error<E>> {
        let fault = self.follower().first_fault(source);
        let cause = source.cause(fault.token);
        Some(fault.into_error(cause, self.table.vocabulary, &mut Locator::new(source.bytes())))
    }
}

impl<S: Revisit<E>, E, const ROWS: usize, const LISTS: usize> Parser<S, E, ROWS, LISTS, TableAid> {
    /// The kind of the token after the current one, unless only [`decide`](Self::decide) can read it.
    /// `bound` has every token that can come there.
    #[inline]
    pub fn second<const WIDTH: usize>(&mut self, bound: [u64; WIDTH]) -> Option<Kind> {
        // The compiled sets have what follows the rule anywhere. A wrong choice by them is an error
        // either way in a whole input, but could end a prefix too soon.
        self.aid.is_whole.then(|| self.source.second(&self.token, bound))?
    }

    /// Whether the input from the current token on starts with a match of the code at `entry`.
    #[inline(never)]
    pub fn trial(&mut self, entry: Address) -> Result<bool, Stop> {
        let (read, Follower { machine, trials, .. }) =
            (self.source.current(&self.token), self.aid.follower());
        let matches = trials.trial(machine, entry, read, &mut self.source);
        match trials.exceeded {
            Some(limit) => Err(self.exceed(limit)),
            None => Ok(matches),
        }
    }

    /// The index of the candidate that the machine takes at `fork`. If it refuses the current token,
    /// there is none.
    #[cold]
    #[inline(never)]
    pub fn decide(&mut self, fork: usize) -> Option<usize> {
        let (source, follower) = (&mut self.source, self.aid.follower());
        loop {
            let read = follower.peek(source);
            if source.is_current(&self.token, read.token, follower.taken) {
                if follower.choices.is_none() {
                    follower.choices =
                        follower.lookahead.choose(&mut follower.machine, read, source);
                }
                return follower.choices.as_ref()?.at(fork);
            } else if !follower.take(source) {
                return None;
            }
        }
    }

    /// The same for a fork whose candidates each take the token, in a rule that has `follow` after it.
    /// That context mostly stands in for the machine's stack, which would have to be built first.
    #[cold]
    #[inline(never)]
    pub fn decide_in<const WIDTH: usize>(
        &mut self,
        fork: usize,
        follow: &Follow<WIDTH>,
    ) -> Option<usize> {
        let read = self.source.current(&self.token);
        let Follower { machine, trials, next, taken, choices, .. } = self.aid.follower();
        // The machine makes all choices for one token together.
        let has_chosen = choices.is_some()
            && next.is_some_and(|next| self.source.is_current(&self.token, next.token, *taken));
        (!has_chosen)
            .then(|| trials.choose_in(machine, fork, &follow.0, read, &mut self.source))
            .flatten()
            .or_else(|| self.decide(fork))
    }

    /// The number of no production, which ends a loop over operators; unless it is a limit that has
    /// kept the machine from choosing one.
    #[cold]
    #[inline]
    pub fn no_operator(&mut self) -> Result<usize, Stop> {
        match self.aid.follower().lookahead.exceeded {
            Some(_) => Err(self.give_up()),
            None => Ok(usize::MAX),
        }
    }

    /// Whether the current token, a soft keyword, is also spelled like a `kind`.
    #[inline]
    pub fn is_also(&mut self, kind: Kind) -> bool {
        let keyword = self.source.current(&self.token).token;
        self.source.is_also(keyword, kind)
    }

    /// Takes the current token, a soft keyword, as a `kind`, unless it is not spelled like one.
    #[inline]
    pub fn take_as(&mut self, kind: Kind) -> Result<(), Stop> {
        if !self.is_also(kind) {
            return Err(self.give_up());
        }
        self.token.kind = kind;
        self.source.take_as(kind);
        Ok(())
    }
}
