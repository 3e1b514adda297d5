//! The machine on one input, up to its first error.

use alloc::boxed::Box;
use alloc::vec::Vec;

use ll1_runtime::descent::limits::StackBudget;
use ll1_runtime::error::{Error, Locator};
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::external::{Classified, External};
use ll1_runtime::lex::source::{Read, TokenSource};
use ll1_runtime::token::END;
use ll1_runtime::token_set::bits;

use super::{Choices, Fault, Lookahead, Machine, Readings, Sink};
use crate::table::{Address, Table};

/// A parse that builds nothing. Every call must be given the same source.
pub(crate) struct Recogniser<'table> {
    pub machine: Machine<'table>,
    pub lookahead: Lookahead,
    entry: Address,
    stack: StackBudget,
    /// The token that it is to take next, once that has been read.
    next: Option<Read>,
    cursor: Cursor,
    /// How many tokens it has taken.
    pub taken: usize,
    /// The order of the furthest token that the decisions for those depend on, if there are any.
    reach: Option<u64>,
}

impl<'table> Recogniser<'table> {
    /// A parse by the code at `entry` that starts in the calling function.
    pub fn new(table: &'table Table<'table>, entry: Address) -> Self {
        Self::within(StackBudget::from_here(table.limits.stack), table, entry)
    }

    /// A parse by the code at `entry` that may use `stack`.
    pub fn within(stack: StackBudget, table: &'table Table<'table>, entry: Address) -> Self {
        let (machine, lookahead, cursor) =
            (Machine::new(table, entry), Lookahead::new(stack), Cursor::default());
        Self { machine, lookahead, entry, stack, next: None, cursor, taken: 0, reach: None }
    }

    /// The token that it is to take next.
    pub fn peek(&mut self, source: &mut dyn TokenSource) -> Read {
        *self.next.get_or_insert_with(|| {
            source.release(self.cursor);
            let token = source.read(&mut self.cursor, self.machine.context(), None);
            Read { token, after: self.cursor }
        })
    }

    /// Its choices at the forks of the next token, if it can take that.
    pub fn choose(&mut self, source: &mut dyn TokenSource) -> Option<Choices> {
        let read = self.peek(source);
        let choices = self.lookahead.choose(&mut self.machine, read, source);
        choices.filter(|_| self.lookahead.exceeded().is_none())
    }

    /// Takes the next token, which may be the end. Returns `false` at a syntax error or a limit.
    pub fn take(&mut self, source: &mut dyn TokenSource, sink: &mut impl Sink) -> bool {
        let token = self.peek(source).token;
        let is_taken = if self.machine.table().forks_on(token.kind) {
            let Some(mut choices) = self.choose(source) else { return false };
            self.machine.shift_by(token.into(), &mut choices, sink);
            self.reach = self.reach.max(Some(self.lookahead.reach()));
            true
        } else {
            self.machine.shift(token.into(), sink)
        };
        if is_taken {
            (self.next, self.taken) = (None, self.taken + 1);
        }
        is_taken
    }

    /// Takes tokens up to the first that is refused, or else up to the end, and returns that one.
    fn run(&mut self, source: &mut dyn TokenSource) -> Read {
        while self.peek(source).token.kind != END && self.take(source, &mut ()) {}
        self.peek(source)
    }

    /// Whether the whole input is valid.
    pub fn accepts(&mut self, source: &mut dyn TokenSource) -> bool {
        let last = self.run(source).token;
        last.kind == END && self.machine.shift(last.into(), &mut ())
    }

    /// Why the parse cannot go on, at the first token that it refuses or else at the end.
    pub fn first_fault(&mut self, source: &mut dyn TokenSource) -> Fault {
        self.run(source);
        self.fault(source)
    }

    /// Why the parse cannot go on with the next token.
    pub fn fault(&mut self, source: &mut dyn TokenSource) -> Fault {
        let (refused, lookahead) = (self.peek(source), &mut self.lookahead.for_errors());
        if let Some(limit) = self.lookahead.exceeded() {
            return Fault::limit(refused.token, limit);
        }
        let (order, reach) = (refused.token.order, self.lookahead.reach());
        let fault = self.reach.filter(|&earlier| earlier >= order).and_then(|earlier| {
            let mut again = self.before_reaching(order, source);
            let (first, start) = (again.peek(source), &again.machine.probe());
            Readings { machine: &mut again.machine, lookahead, start, first }.fault(
                refused.token,
                reach.max(earlier),
                source,
            )
        });
        fault
            .unwrap_or_else(|| Fault::refusal(&mut self.machine, lookahead, refused, reach, source))
    }

    /// The same parse, just before its first decision that depends on the token with this `order`.
    fn before_reaching(&self, order: u64, source: &mut dyn TokenSource) -> Self {
        let table = self.machine.table();
        let mut again = Self::within(self.stack, table, self.entry);
        while again.taken < self.taken {
            let decides =
                table.forks_on(again.peek(source).token.kind) && again.choose(source).is_some();
            if decides && again.lookahead.reach() >= order || !again.take(source, &mut ()) {
                break;
            }
        }
        again
    }
}

/// The names of the tokens that can follow the input of `source`, parsed by the code at `entry`.
pub fn expected<'table>(
    table: &'table Table<'table>,
    entry: Address,
    source: &mut dyn TokenSource,
) -> Result<Vec<&'table str>, Box<Fault>> {
    source.leave_open(true);
    let fault = Recogniser::new(table, entry).first_fault(source);
    if fault.token.kind != END || fault.limit.is_some() {
        return Err(Box::new(fault));
    }
    let (mut columns, end) =
        (Vec::from_iter(bits::members(fault.expected.tokens)), table.end_column());
    if table.vocabulary.indentation.is_some() {
        // The text may be complete once its last line and its blocks have ended.
        source.leave_open(false);
        columns.retain(|&column| column != end);
        columns.extend(Recogniser::new(table, entry).accepts(source).then_some(end));
    }
    Ok(table.vocabulary.names_of(columns.into_iter()))
}

/// [`expected`] for the `source` of a text.
pub fn expected_in_text<E>(
    table: &'static Table<'static>,
    entry: Address,
    source: &mut dyn TokenSource,
) -> Result<Vec<&'static str>, Error<E>> {
    let names = expected(table, entry, source);
    names.map_err(|fault| fault.diagnose(table, &mut Locator::new(source.bytes())).into_error())
}

/// [`expected`] for the `tokens` of an `extern` lexer.
pub fn expected_in_tokens<T, E>(
    table: &'static Table<'static>,
    entry: Address,
    tokens: &mut dyn Iterator<Item = Classified<T, E>>,
) -> Result<Vec<&'static str>, Error<E>> {
    let mut source = External::<T, E, true>::new(tokens);
    let names = expected(table, entry, &mut source);
    names.map_err(|fault| source.blame(fault.diagnose(table, &mut Locator::new(None)).into_error()))
}
