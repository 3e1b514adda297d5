//! The cursor that generated rule functions drive.

use alloc::vec::Vec;
use core::ops::Range;

use super::capacity::Capacity;
use super::limits::{Depth, Limits, StackBudget};
use crate::error::{Diagnosis, Error, Exceeded, Locator};
use crate::lex::external::External;
use crate::lex::source::TokenSource;
use crate::token::{END, Kind, Lexeme, Vocabulary};
use crate::token_set::{Runs, bits};

/// The current token, and the state needed to report an error at it.
///
/// Expected tokens are exact and nearly free. When a rule skips an optional row of the table, it
/// stores the current token's id in `passed_at[row]`. If the parse fails at that token, the rows
/// that hold its id give the expected tokens. Older ids never match, so nothing is cleared.
pub struct Parser<S, E, const ROWS: usize, const LISTS: usize, A = ()> {
    /// Where its tokens come from.
    pub source: S,
    /// See [`Aid`].
    pub aid: A,
    /// The current token, which has not been matched yet.
    pub token: Lexeme,
    /// Where a match that ended now would end. See [`Parser::begin`].
    pub mark: usize,
    passed_at: [usize; ROWS],
    capacities: [Capacity; LISTS],
    stack: StackBudget,
    config: &'static Config,
    failure: Failure<E>,
}

/// The constant data of a typed parser.
#[derive(Debug)]
pub struct Config {
    /// The names of its tokens.
    pub vocabulary: &'static Vocabulary<'static>,
    /// The tokens of each row that it can [pass](Parser::pass) or [fail](Parser::fail) on, as [`Runs`].
    pub rows: &'static [u8],
    /// Its limits.
    pub limits: Limits,
}

/// Says that the parse has stopped. The reason stays in the [`Parser`], out of hot return values.
#[derive(Debug)]
pub struct Stop(());

enum Failure<E> {
    /// The current token cannot continue the input. The expected tokens are this kind, if any, and
    /// those of the rows passed at the token.
    Syntax(Option<Kind>),
    Limit(Exceeded),
    Action(E, Range<usize>),
}

/// A second source of syntax errors, for grammars whose rule functions cannot report them exactly.
/// For most grammars it is `()`.
pub trait Aid {
    /// The syntax error in `source`, or `None` to use the one that the rule functions found.
    fn explain<E>(&mut self, _source: &mut impl TokenSource) -> Option<Error<E>> {
        None
    }
}

impl Aid for () {}

impl<S: TokenSource, E, const ROWS: usize, const LISTS: usize, A: Aid>
    Parser<S, E, ROWS, LISTS, A>
{
    /// A parser at `token`, the first of `source`.
    #[inline]
    pub fn new((source, token): (S, Lexeme), config: &'static Config, aid: A) -> Self {
        Self {
            source,
            aid,
            token,
            mark: token.start,
            passed_at: [0; ROWS],
            capacities: [Capacity::UNKNOWN; LISTS],
            stack: StackBudget::from_here(config.limits.stack),
            config,
            failure: Failure::Syntax(None),
        }
    }

    /// The depth to call an entry rule with.
    #[inline]
    pub fn top(&self) -> Depth {
        Depth(self.config.limits.depth)
    }

    /// The kind of the current token.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.token.kind
    }

    /// Makes the current token a part of the match.
    #[inline]
    pub fn accept(&mut self) {
        self.mark = self.token.end;
    }

    /// Stops unless the current token is a `kind`.
    #[inline]
    pub fn require(&mut self, kind: Kind) -> Result<(), Stop> {
        if self.token.kind == kind { Ok(()) } else { Err(self.miss(kind)) }
    }

    /// Whether the current token is an operator of rank `loosest` or higher. `strengths` is indexed
    /// by kind, and holds an operator's rank plus one, or 0 for any other token.
    #[inline]
    pub fn binds(&self, strengths: &[u16], loosest: usize) -> bool {
        strengths
            .get(usize::from(self.token.kind))
            .is_some_and(|&strength| usize::from(strength) > loosest)
    }

    /// Notes that a token of `row` could have come here.
    #[inline]
    pub fn pass(&mut self, row: usize) {
        self.passed_at[row] = self.source.token_id(&self.token);
    }

    /// Whether `row` was passed at the current token.
    #[inline]
    pub fn passed(&self, row: usize) -> bool {
        self.passed_at[row] == self.source.token_id(&self.token)
    }

    /// Stops because a token of `row` had to come here.
    #[cold]
    pub fn fail(&mut self, row: usize) -> Stop {
        self.pass(row);
        Stop(())
    }

    /// Stops at a syntax error, which the machine will find.
    #[cold]
    pub fn give_up(&mut self) -> Stop {
        self.miss(END)
    }

    /// Stops because the action of the alternative that began at `start` failed.
    #[cold]
    pub fn reject(&mut self, error: E, start: usize) -> Stop {
        self.stop(Failure::Action(error, self.span(start)))
    }

    /// Stops because a `kind` had to come here.
    // This and `overflow` are out of line so that no rule function contains code to build a `Failure`.
    #[cold]
    #[inline(never)]
    pub fn miss(&mut self, kind: Kind) -> Stop {
        self.stop(Failure::Syntax(Some(kind)))
    }

    #[cold]
    #[inline(never)]
    fn overflow(&mut self, is_by_depth: bool) -> Stop {
        let (depth, stack) = (self.config.limits.depth, self.stack.bytes);
        let limit = if is_by_depth { Exceeded::Depth(depth) } else { Exceeded::Stack(stack) };
        self.stop(Failure::Limit(limit))
    }

    /// Clears the failure so that parsing can continue, unless a limit was exceeded. Returns the
    /// error and span of the failed action, if there was one.
    pub fn resume(&mut self, stop: Stop) -> Result<Option<(E, Range<usize>)>, Stop> {
        if let Failure::Limit(_) = self.failure {
            return Err(stop);
        }
        Ok(match core::mem::replace(&mut self.failure, Failure::Syntax(None)) {
            Failure::Action(error, span) => Some((error, span)),
            _ => None,
        })
    }

    /// Whether the parse has stopped at a limit.
    #[inline]
    pub fn is_at_limit(&self) -> bool {
        matches!(self.failure, Failure::Limit(_))
    }

    /// Stops because the input goes past `limit`.
    #[cold]
    pub fn exceed(&mut self, limit: Exceeded) -> Stop {
        self.stop(Failure::Limit(limit))
    }

    #[cold]
    fn stop(&mut self, failure: Failure<E>) -> Stop {
        self.failure = failure;
        Stop(())
    }

    /// Where a match that began now would begin.
    #[inline]
    pub fn start(&self) -> usize {
        self.token.start
    }

    /// Says that an alternative begins with the current token.
    ///
    /// An empty match lies at the end of the token before it, unless it opens such an alternative.
    /// Then it must lie at the start of the current token, to be inside its parent.
    #[inline]
    pub fn begin(&mut self) {
        self.mark = self.token.start;
    }

    /// The span of what has been matched since [`start`](Self::start) gave `start`.
    #[inline]
    pub fn span(&self, start: usize) -> Range<usize> {
        start.min(self.mark)..self.mark
    }

    /// A `Vec` for the items of the repetition numbered `list`, of which there will be at least one.
    #[inline]
    pub fn open_list<T>(&self, list: usize) -> Vec<T> {
        Vec::with_capacity(self.capacities[list].guess(size_of::<T>()))
    }

    /// Notes how many items that repetition had.
    #[inline]
    pub fn close_list(&mut self, list: usize, length: usize) {
        self.capacities[list].learn(length);
    }

    /// The depth for a call that nests one level more.
    #[inline]
    pub fn deeper(&mut self, depth: Depth) -> Result<Depth, Stop> {
        if depth.0 == 0 {
            return Err(self.overflow(true));
        }
        self.check_stack()?;
        Ok(Depth(depth.0 - 1))
    }

    /// Stops unless there is stack left for a call.
    #[inline]
    pub fn check_stack(&mut self) -> Result<(), Stop> {
        if self.stack.is_spent() {
            return Err(self.overflow(false));
        }
        Ok(())
    }

    /// Counts one iteration of an operator loop or tail-recursive rule against `max_chain`.
    #[inline]
    pub fn link(&mut self, links: &mut usize) -> Result<(), Stop> {
        let limit = self.config.limits.chain;
        if *links == limit {
            return Err(self.stop(Failure::Limit(Exceeded::Chain(limit))));
        }
        *links += 1;
        Ok(())
    }

    /// Turns the result of an entry rule into the caller's, once the input has ended too.
    #[inline]
    pub fn finish<T>(&mut self, result: Result<T, Stop>) -> Result<T, Error<E>> {
        match result {
            Ok(value) if self.require(END).is_ok() => Ok(value),
            _ => Err(self.error()),
        }
    }

    /// Says that the entry rule will match nothing, so that no text belongs to its prefix.
    #[inline]
    pub fn empty_prefix(&mut self) {
        self.mark = 0;
    }

    /// Turns the result of an entry rule into the caller's, with the end of its last token.
    #[inline]
    pub fn finish_prefix<T>(&mut self, result: Result<T, Stop>) -> Result<(T, usize), Error<E>> {
        result.map(|value| (value, self.mark)).map_err(|_| self.error())
    }

    /// The error for the reason that the parse has stopped.
    #[cold]
    #[inline(never)]
    pub fn error(&mut self) -> Error<E> {
        let failure = core::mem::replace(&mut self.failure, Failure::Syntax(None));
        if let Failure::Syntax(_) = failure
            && let Some(error) = self.aid.explain(&mut self.source)
        {
            return error;
        }
        let mut locator = Locator::new(self.source.bytes());
        let diagnosis = match failure {
            Failure::Action(error, span) => Diagnosis::action(error, span, &mut locator),
            Failure::Limit(limit) => Diagnosis::too_deep(limit, self.token.span(), &mut locator),
            Failure::Syntax(wanted) => {
                let token_id = self.source.token_id(&self.token);
                let expected = self.config.expected(&self.passed_at, token_id, wanted);
                Diagnosis::syntax(self.token, expected, self.config.vocabulary, &mut locator)
            }
        };
        diagnosis.into_error()
    }
}

impl<T, E, const REREADS: bool, const ROWS: usize, const LISTS: usize, A>
    Parser<External<'_, T, E, REREADS>, E, ROWS, LISTS, A>
{
    /// Moves on to the next token.
    #[inline]
    pub fn advance(&mut self) {
        self.token = self.source.advance();
    }

    /// Takes the current token, to move its data out.
    #[inline]
    pub fn take(&mut self) -> Option<T> {
        self.source.value.take()
    }
}

impl Config {
    /// The names of `wanted` and of the tokens of each row passed at `token_id`, in kind order.
    fn expected(
        &self,
        passed_at: &[usize],
        token_id: usize,
        wanted: Option<Kind>,
    ) -> Vec<&'static str> {
        let (mut expected, mut rest) = (Vec::new(), self.rows);
        for &at in passed_at {
            let row;
            (row, rest) = Runs::read(rest);
            if at == token_id {
                row.columns().for_each(|column| bits::insert(&mut expected, column));
            }
        }
        if let Some(kind) = wanted {
            bits::insert(&mut expected, usize::from(kind).min(self.vocabulary.names.len()));
        }
        self.vocabulary.names_of(bits::members(expected))
    }
}
