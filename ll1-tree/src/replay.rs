//! Values from broken input: the typed parser follows a derivation that recovery has made.
//!
//! The machine parses first, and writes down each token, each node and each choice among productions.
//! A second copy of the rule functions then takes its choices from there, and runs the actions.

use alloc::vec::Vec;
use core::ops::{Index, Range};

use super::builder::Output;
use super::fast_path::TreeSource;
use super::storage::Entry;
use super::{errors, recovery};
use crate::descent::parser::{Parser, Source, Stop};
use crate::error::{Error, Locator};
use crate::lex::external::{Classified, ExternalSource};
use crate::lex::source::ErrorSource;
use crate::table::inspect::Grammar;
use crate::table::{Address, RuleId};
use crate::token::{END, Kind, Lexeme, SKIPPED};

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
    /// Parses the input of `source` by the code at `entry`, with all the repairs of a tree.
    pub fn new<const PLAIN: bool>(
        grammar: &'static Grammar,
        entry: Address,
        mut source: impl ErrorSource<'input, E, Text = Text> + TreeSource,
    ) -> Self {
        let (text, bytes) = (source.text(), source.bytes());
        let (entries, faults) =
            recovery::parse::<PLAIN>(&grammar.0, entry, &mut source, bytes, Output::Derivation);
        let errors = errors(&grammar.0, faults, &mut source);
        Self {
            entries,
            at: 0,
            leaf: (0, 0),
            text,
            bytes,
            values: Vec::new(),
            errors,
            rejections: Vec::new(),
        }
    }

    /// The first token from `at` on.
    fn next_token(&mut self, last_end: usize) -> Lexeme {
        let (index, count) = &mut self.leaf;
        while let Some(&entry) = self.entries.get(*index) {
            if *index >= self.at && is_token(entry) {
                return Lexeme {
                    kind: entry.id(),
                    start: entry.start(),
                    end: self.end_of(self.leaf.0),
                };
            }
            *count += usize::from(!entry.is(Entry::NODE | Entry::MISSING));
            *index += 1;
        }
        Lexeme { kind: END, start: last_end, end: last_end }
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

impl<T, E> Replay<'static, (), T, E> {
    /// The same for the tokens of an `extern` lexer.
    pub fn of_tokens<const PLAIN: bool>(
        grammar: &'static Grammar,
        entry: Address,
        tokens: impl Iterator<Item = Classified<T, E>>,
    ) -> Self {
        let mut values = Vec::new();
        let kinds = tokens.map(|(token, span)| {
            let (kind, value) = match token {
                Ok((kind, value)) => (Ok((kind, ())), Some(value)),
                Err(error) => (Err(error), None),
            };
            values.push(value);
            (kind, span)
        });
        let replay = Self::new::<PLAIN>(grammar, entry, ExternalSource::new(kinds));
        Self { values, ..replay }
    }
}

fn is_token(entry: Entry) -> bool {
    !entry.is(Entry::NODE | Entry::STRAY) && entry.id() != SKIPPED
}

impl<Text: ?Sized, T, E> Source<E> for Replay<'_, Text, T, E> {
    fn first(&mut self) -> Lexeme {
        // The end of an input with no token lies after its byte-order mark.
        self.next_token(self.bytes.map_or(0, crate::token::byte_order_mark))
    }

    fn token_id(&self, _: &Lexeme) -> usize {
        self.leaf.0 + 1
    }

    fn bytes(&self) -> Option<&[u8]> {
        self.bytes
    }

    fn take_error(&mut self) -> Option<E> {
        None
    }
}

impl<'input, Text: ?Sized, T, E, const ROWS: usize, const LISTS: usize>
    Parser<Replay<'input, Text, T, E>, E, ROWS, LISTS>
{
    /// Moves on to the next token.
    pub fn advance(&mut self) {
        self.token = self.source.next_token(self.mark);
    }

    /// The number of the production that was taken at the next choice.
    pub fn choice(&mut self) -> Result<usize, Stop> {
        let choice =
            self.source.seek(|entry| entry.is(Entry::HIDDEN)).ok_or_else(|| self.miss(END))?;
        self.source.at += 1;
        Ok(choice.id().into())
    }

    /// Whether the input has the current token, a `kind`. It stops if not, unless the token `may_be_missing`.
    pub fn follow_token(&mut self, kind: Kind, may_be_missing: bool) -> Result<bool, Stop> {
        let is_usable = |leaf: &Entry| may_be_missing || !leaf.is(Entry::MISSING);
        let leaf = self.source.seek(is_token).filter(is_usable).ok_or_else(|| self.miss(kind))?;
        self.source.at += 1;
        Ok(!leaf.is(Entry::MISSING))
    }

    /// Begins a match of `rule` at `start`. In a rule that `has_operators`, that is one operand or one operator.
    pub fn begin_match(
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

    /// Passes over the rest of a `broken` match, unless the parse has stopped at a limit.
    pub fn give_up_match(&mut self, broken: Match, stop: Stop) -> Result<(), Stop> {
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

    /// Turns the result of an entry rule into the caller's.
    pub fn finish_replay<V>(&mut self, result: Result<V, Stop>) -> (Option<V>, Vec<Error<E>>) {
        let mut errors = core::mem::take(&mut self.source.errors);
        let value = result.map_err(|stop| match self.resume(stop) {
            Ok(rejection) => self.source.rejections.extend(rejection),
            Err(_) => errors.push(self.error()),
        });
        let (mut rejections, mut locator) =
            (core::mem::take(&mut self.source.rejections), Locator::new(self.source.bytes));
        rejections.sort_by_key(|(_, span)| span.start);
        errors.extend(
            rejections.into_iter().map(|(error, span)| Error::action(error, span, &mut locator)),
        );
        errors.sort_by_key(|error| error.span().start);
        (value.ok(), errors)
    }

    /// Takes the current token of an `extern` lexer, to move its data out.
    pub fn take(&mut self) -> Option<T> {
        self.source.values.get_mut(self.source.leaf.1)?.take()
    }

    /// The text of the current token.
    pub fn token_text(&self) -> &'input Text
    where
        Text: Index<Range<usize>, Output = Text>,
    {
        self.text(self.token.start..self.token.end)
    }

    /// The text of a span that this parser gave.
    pub fn text(&self, span: Range<usize>) -> &'input Text
    where
        Text: Index<Range<usize>, Output = Text>,
    {
        &self.source.text[span]
    }
}
