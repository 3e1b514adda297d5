//! What assertions and `#[fallback]` add to the table, and the columns that they tell apart.
//!
//! The first columns are the bits of one set of a context. With `<newline>`, all but the last come once more, for the
//! tokens that start a line.

use alloc::vec::Vec;

use ll1_runtime::lex::context::{Context, ContextLayout};
use ll1_runtime::token::{END, INVALID, Kind};
use ll1_runtime::token_set::{Runs, bits};

use super::{RuleId, Table, set, wide, words};

/// The part of the table that only a grammar with assertions or fallbacks has.
#[derive(Debug)]
pub struct Conditions<'table> {
    /// For each production, the fields of its `Narrowing` as wide offsets in [`Table::sets`].
    pub productions: &'table [u8],
    /// The last kinds are *words*: names that are spelled like a soft keyword which an assertion mentions. For each,
    /// the kinds of that keyword and of the name.
    pub words: &'table [[Kind; 2]],
    /// See [`ContextLayout::has_lines`].
    pub has_lines: bool,
    /// See [`ContextLayout::has_firm_sets`].
    pub has_firm_sets: bool,
}

/// How assertions and fallbacks bear on one production.
#[derive(Clone, Copy)]
pub(crate) struct Narrowing<'table> {
    /// The columns before which its rule takes it to match nothing.
    pub passes: Runs<'table>,
    /// Those of its FIRST, and of `passes`, that need a fallback.
    pub weak: [Runs<'table>; 2],
}

impl<'table> Table<'table> {
    /// Where the sets of its contexts lie.
    #[inline]
    pub fn layout(&self) -> ContextLayout {
        ContextLayout {
            end: self.end_column(),
            has_conditions: self.conditions.is_some(),
            has_no_skip: self.has_no_skip(),
            has_lines: self.has_lines(),
            has_firm_sets: self.conditions.is_some_and(|conditions| conditions.has_firm_sets),
        }
    }

    /// The context with these `words`, as a lexer takes it.
    #[inline]
    pub fn context<'words>(&self, words: &'words [u64]) -> Context<'words> {
        if self.is_contextual { Context { words, layout: self.layout() } } else { Context::NONE }
    }

    /// Whether a token that starts a line has a column of its own.
    #[inline]
    pub fn has_lines(&self) -> bool {
        self.conditions.is_some_and(|conditions| conditions.has_lines)
    }

    /// The first column of the tokens that start a line.
    #[inline]
    pub(crate) fn line_columns(&self) -> usize {
        self.layout().unread() + 1
    }

    /// How many columns it has.
    #[inline]
    pub(crate) fn column_count(&self) -> usize {
        if self.has_lines() { 2 * self.line_columns() - 1 } else { self.line_columns() }
    }

    /// The column of any kind, at the start of a line or not.
    #[inline]
    pub(crate) fn column_of(&self, kind: Kind, starts_line: bool) -> usize {
        match self.conditions {
            None => self.column(kind),
            Some(_) => self.layout().bit(kind) + usize::from(starts_line) * self.line_columns(),
        }
    }

    /// The kind that has `column`, or one of them.
    pub(crate) fn kind_at(&self, column: usize) -> Kind {
        match column % self.line_columns() {
            kind if kind < self.end_column() => kind as Kind,
            end if end == self.end_column() => END,
            _ => INVALID,
        }
    }

    /// The keyword and the name that `kind` stands for, if it is a word.
    #[inline]
    pub fn word(&self, kind: Kind) -> Option<[Kind; 2]> {
        let words = self.conditions?.words;
        words.get((usize::from(kind) + words.len()).checked_sub(self.end_column())?).copied()
    }

    /// The token of the grammar that takes a `kind`. That is the kind itself, unless it is a word.
    #[inline]
    pub fn token_of(&self, kind: Kind) -> Kind {
        self.word(kind).map_or(kind, |[_, name]| name)
    }

    /// The kinds that `token` takes: itself, and its words.
    pub(crate) fn kinds_of(&self, token: Kind) -> impl Iterator<Item = Kind> {
        let count = self.conditions.map_or(0, |conditions| conditions.words.len());
        let words = (self.end_column() - count) as Kind..self.end_column() as Kind;
        [token].into_iter().chain(words.filter(move |&word| self.token_of(word) == token))
    }

    /// The columns that `token` takes.
    pub(crate) fn columns_of(&self, token: Kind) -> impl Iterator<Item = usize> {
        let columns =
            move |kind| (0..self.line_count()).map(move |line| self.column_of(kind, line == 1));
        self.kinds_of(token).flat_map(columns)
    }

    /// In how many ways a token can stand to the line before it, as far as the grammar minds.
    pub(crate) fn line_count(&self) -> usize {
        1 + usize::from(self.has_lines())
    }

    /// The narrowing of one of the [`productions`](super::Rule::productions) of a rule, if the table has any.
    pub(crate) fn narrowing(&self, index: u16) -> Option<Narrowing<'table>> {
        let record = &words(self.conditions?.productions)[6 * usize::from(index)..];
        let [passes, weak @ ..] = [0, 2, 4].map(|at| set(self.sets, wide(record, at)));
        Some(Narrowing { passes, weak })
    }

    /// The columns before which assertions keep the nullable `rule` from being empty.
    pub(crate) fn refused_columns(&self, rule: RuleId) -> impl Iterator<Item = usize> {
        // No assertion holds on an unread token, so a rule that passes one passes all.
        let is_narrowed = self.empty_production(rule, self.layout().unread()).is_none();
        let mut passed = Vec::new();
        let productions = self.rule(rule).productions().filter(|_| is_narrowed);
        for narrowing in productions.filter_map(|index| self.narrowing(index)) {
            narrowing.passes.columns().for_each(|column| bits::insert(&mut passed, column));
        }
        let count = if is_narrowed { self.column_count() } else { 0 };
        (0..count).filter(move |&column| !bits::contains(&passed, column))
    }

    /// The production by which `rule` matches nothing before the token in `column`, if it can.
    #[inline]
    pub fn empty_production(&self, rule: RuleId, column: usize) -> Option<u16> {
        let rule = Some(self.rule(rule)).filter(|rule| rule.is_nullable())?;
        if self.conditions.is_none() {
            return Some(rule.shortest());
        }
        let passes =
            |&index: &u16| self.narrowing(index).is_some_and(|it| it.passes.contains(column));
        rule.productions().find(passes)
    }
}
