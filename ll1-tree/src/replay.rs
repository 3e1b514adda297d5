//! Values from broken input: the typed parser follows a derivation that recovery has made.
//!
//! The machine parses first, and writes down each token, each node and each choice among productions.
//! A second copy of the rule functions then takes its choices from there, and runs the actions.

use alloc::vec::Vec;
use core::ops::{Index, Range};

use ll1_machine::table::{Address, RuleId, Table};
use ll1_runtime::descent::parser::{Parser, Stop};
use ll1_runtime::error::{Diagnosis, Error, Locator};
use ll1_runtime::lex::context::Context;
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::external::{Classified, External};
use ll1_runtime::lex::source::{RawToken, Skipped, TokenSource};
use ll1_runtime::token::{END, Kind, Lexeme, SKIPPED, byte_order_mark};

use crate::builder::Output;
use crate::recovery::{self, Job};
use crate::storage::Entry;
use crate::tree::errors;

/// A derivation, and the parser's place in it. `T` is the type of an `extern` lexer's tokens.
pub struct Replay<'input, Text: ?Sized, T, E> {
    entries: Vec<Entry>,
    /// The first entry that has not been followed.
    at: usize,
    /// The index of the current token, and how many leaves of the input come before it.
    leaf: (usize, usize),
    text: &'input Text,
    bytes: Option<&'input [u8]>,
    /// The tokens of an `extern` lexer.
    values: Vec<Option<T>>,
    errors: Vec<Error<E>>,
    /// The actions that have failed.
    rejections: Vec<(E, Range<usize>)>,
}

/// A match of a rule with `#[recover]`, which has begun.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    /// The first entry that the parser is to follow once the match is given up.
    end: usize,
    /// Where it starts in the input.
    pub start: usize,
    /// Whether the input has none of it.
    pub is_missing: bool,
}

impl<'input, Text: ?Sized, T, E> Replay<'input, Text, T, E> {
    /// The source for a derivation, and its first token.
    fn start(
        entries: Vec<Entry>,
        text: &'input Text,
        bytes: Option<&'input [u8]>,
        errors: Vec<Error<E>>,
    ) -> (Self, Lexeme) {
        let (values, rejections) = Default::default();
        let mut replay =
            Self { entries, at: 0, leaf: (0, 0), text, bytes, values, errors, rejections };
        // The end of an input with no token lies after its byte-order mark.
        let first = replay.next_token(bytes.map_or(0, byte_order_mark));
        (replay, first)
    }

    /// Moves to the first token from `at` on. If there is none, the end lies at `last_end`.
    fn next_token(&mut self, last_end: usize) -> Lexeme {
        let (last, count) = self.leaf;
        let token = self.read(&mut Cursor::at(last.max(self.at)), Context::NONE, None);
        let index = token.order as usize;
        let passed = self.entries[last..index]
            .iter()
            .filter(|entry| !entry.is(Entry::NODE | Entry::MISSING));
        self.leaf = (index, count + passed.count());
        let end = Lexeme { kind: END, start: last_end, end: last_end };
        if token.kind == END { end } else { token.lexeme() }
    }

    fn end_of(&self, leaf: usize) -> usize {
        let mut later = self.entries[leaf + 1..].iter().filter(|entry| !entry.is(Entry::WRAPPER));
        self.entries[leaf]
            .end(|| later.next().map_or(self.bytes.map_or(0, <[u8]>::len), |next| next.start()))
    }

    /// Moves to the next entry that is `wanted`, unless a token, a choice or a missing rule comes first.
    fn seek(&mut self, wanted: impl Fn(Entry) -> bool) -> Option<Entry> {
        let is_step = |entry: Entry| is_token(entry) || entry.is(Entry::HIDDEN | Entry::MISSING);
        self.at +=
            self.entries[self.at..].iter().position(|&entry| wanted(entry) || is_step(entry))?;
        Some(self.entries[self.at]).filter(|&entry| wanted(entry))
    }
}

impl<'input, Text: AsRef<[u8]> + ?Sized, T, E> Replay<'input, Text, T, E> {
    /// Parses `text`, whose tokens `source` gives, by the code at `entry`, with all the repairs of a tree.
    /// Returns the replay and its first token.
    pub fn of_text(
        table: &'static Table<'static>,
        entry: Address,
        text: &'input Text,
        source: &mut dyn TokenSource,
    ) -> (Self, Lexeme) {
        let job = Job { table, entry, text: Some(text.as_ref()), fast_lexer: None };
        let (entries, faults) = recovery::parse(job, source, Output::Derivation);
        Self::start(entries, text, job.text, errors(table, faults, job.text, |_, error| error))
    }
}

impl<T, E> Replay<'static, (), T, E> {
    /// Like [`of_text`](Self::of_text), for the `tokens` of an `extern` lexer.
    pub fn of_tokens(
        table: &'static Table<'static>,
        entry: Address,
        tokens: impl Iterator<Item = Classified<T, E>>,
    ) -> (Self, Lexeme) {
        let mut values = Vec::new();
        let mut kinds = tokens.map(|(token, span)| {
            let (kind, value) = match token {
                Ok((kind, value)) => (Ok((kind, ())), Some(value)),
                Err(error) => (Err(error), None),
            };
            values.push(value);
            (kind, span)
        });
        let job = Job::of_tokens(table, entry);
        let mut source = External::<(), E>::new(&mut kinds);
        let (entries, faults) = recovery::parse(job, &mut source, Output::Derivation);
        let errors = errors(table, faults, None, |index, error| source.blame_at(index, error));
        let (replay, first) = Self::start(entries, &(), None, errors);
        drop(source);
        drop(kinds);
        (Self { values, ..replay }, first)
    }
}

fn is_token(entry: Entry) -> bool {
    !entry.is(Entry::NODE | Entry::STRAY) && entry.id() != SKIPPED
}

/// A cursor is the index of an entry.
impl<Text: ?Sized, T, E> TokenSource for Replay<'_, Text, T, E> {
    fn read(&mut self, cursor: &mut Cursor, _: Context<'_>, _: Skipped<'_>) -> RawToken {
        let mut rest = (cursor.at..).zip(&self.entries[cursor.at..]);
        let Some((index, leaf)) = rest.find(|&(_, &entry)| is_token(entry)) else {
            return RawToken::listed(self.entries.len(), END, 0, 0);
        };
        cursor.at = index + 1;
        RawToken::listed(index, leaf.id(), leaf.start(), self.end_of(index))
    }

    fn bytes(&self) -> Option<&[u8]> {
        self.bytes
    }

    fn token_id(&self, _: &Lexeme) -> usize {
        self.leaf.0 + 1
    }
}

/// The methods of a [`Parser`] that follows a derivation.
pub trait Replaying<'input, Text: ?Sized, T, E> {
    /// Moves on to the next token.
    fn advance(&mut self);
    /// The number of the production that was taken at the next choice.
    fn choice(&mut self) -> Result<usize, Stop>;
    /// Whether the input has the current token, a `kind`. It stops if not, unless the token `may_be_missing`.
    fn follow_token(&mut self, kind: Kind, may_be_missing: bool) -> Result<bool, Stop>;
    /// Begins a match of `rule` at `start`. In a rule that `has_operators`, that is one operand or one operator.
    fn begin_match(
        &mut self,
        rule: RuleId,
        has_operators: bool,
        start: usize,
    ) -> Result<Match, Stop>;
    /// Passes over the rest of a `broken` match, unless the parse has stopped at a limit.
    fn give_up_match(&mut self, broken: Match, stop: Stop) -> Result<(), Stop>;
    /// Turns the result of an entry rule into the caller's.
    fn finish_replay<V>(&mut self, result: Result<V, Stop>) -> (Option<V>, Vec<Error<E>>);
    /// Takes the current token of an `extern` lexer, to move its data out.
    fn take(&mut self) -> Option<T>;
    /// The text of the current token.
    fn token_text(&self) -> &'input Text
    where
        Text: Index<Range<usize>, Output = Text>;
    /// The text of a span that this parser gave.
    fn text(&self, span: Range<usize>) -> &'input Text
    where
        Text: Index<Range<usize>, Output = Text>;
}

impl<'input, Text: ?Sized, T, E, const ROWS: usize, const LISTS: usize>
    Replaying<'input, Text, T, E> for Parser<Replay<'input, Text, T, E>, E, ROWS, LISTS>
{
    fn advance(&mut self) {
        self.token = self.source.next_token(self.mark);
    }

    fn choice(&mut self) -> Result<usize, Stop> {
        let choice =
            self.source.seek(|entry| entry.is(Entry::HIDDEN)).ok_or_else(|| self.miss(END))?;
        self.source.at += 1;
        Ok(choice.id().into())
    }

    fn follow_token(&mut self, kind: Kind, may_be_missing: bool) -> Result<bool, Stop> {
        let is_usable = |leaf: &Entry| may_be_missing || !leaf.is(Entry::MISSING);
        let leaf = self.source.seek(is_token).filter(is_usable).ok_or_else(|| self.miss(kind))?;
        self.source.at += 1;
        Ok(!leaf.is(Entry::MISSING))
    }

    fn begin_match(
        &mut self,
        rule: RuleId,
        has_operators: bool,
        start: usize,
    ) -> Result<Match, Stop> {
        let is_own =
            |entry: Entry| entry.is(Entry::NODE) && !entry.is(Entry::HIDDEN) && entry.id() == rule;
        let node = self.source.seek(is_own).ok_or_else(|| self.miss(END))?;
        let (is_missing, index) = (node.is(Entry::MISSING), self.source.at);
        self.source.at += usize::from(!is_missing);
        // The node ends with the choice of the next operator, which is still to be followed.
        let end = index + node.size() - usize::from(has_operators && !is_missing);
        Ok(Match { end, start, is_missing })
    }

    fn give_up_match(&mut self, broken: Match, stop: Stop) -> Result<(), Stop> {
        let rejection = self.resume(stop)?;
        let replay = &mut self.source;
        replay.rejections.extend(rejection);
        if let Some(last) = (replay.at..broken.end).rfind(|&index| is_token(replay.entries[index]))
        {
            self.mark = replay.end_of(last);
        }
        replay.at = broken.end;
        self.advance();
        Ok(())
    }

    fn finish_replay<V>(&mut self, result: Result<V, Stop>) -> (Option<V>, Vec<Error<E>>) {
        let mut errors = core::mem::take(&mut self.source.errors);
        let value = result.map_err(|stop| match self.resume(stop) {
            Ok(rejection) => self.source.rejections.extend(rejection),
            Err(_) => errors.push(self.error()),
        });
        let (mut rejections, mut locator) =
            (core::mem::take(&mut self.source.rejections), Locator::new(self.source.bytes));
        rejections.sort_by_key(|(_, span)| span.start);
        errors.extend(
            rejections
                .into_iter()
                .map(|(error, span)| Diagnosis::action(error, span, &mut locator).into_error()),
        );
        errors.sort_by_key(|error| error.span().start);
        (value.ok(), errors)
    }

    fn take(&mut self) -> Option<T> {
        self.source.values.get_mut(self.source.leaf.1)?.take()
    }

    fn token_text(&self) -> &'input Text
    where
        Text: Index<Range<usize>, Output = Text>,
    {
        self.text(self.token.start..self.token.end)
    }

    fn text(&self, span: Range<usize>) -> &'input Text
    where
        Text: Index<Range<usize>, Output = Text>,
    {
        &self.source.text[span]
    }
}
