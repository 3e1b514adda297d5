//! Completion in an editor.
//!
//! The tree of the whole text tells which [word] the cursor is in. The text before that word is then
//! parsed alone, so that no repair is bent to fit the gap at the cursor.

mod word;

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::fast_path::TreeSource;
use super::{Syntax, recovery, tree};
use crate::error::BoxError;
use crate::lex::external::ExternalSource;
use crate::lex::lexer::Input;
use crate::lex::source::ErrorSource;
use crate::lex::up_to_cursor::UpToCursor;
use crate::machine::continuations::{Continuation, Continuations};
use crate::machine::generate::sources::Sources;
use crate::table::inspect::Grammar;
use crate::table::{Address, Instruction, Presence, Table};
use crate::token::Kind;
use word::Words;

/// What can come at a cursor.
///
/// The functions in a grammar's `complete` module make one. `R` is that grammar's `Rule` enum.
#[derive(Clone)]
pub struct Completion<R: Syntax> {
    span: Range<usize>,
    table: &'static Table,
    /// The text of each token, which is empty unless that is a literal.
    literals: &'static [&'static str],
    continuations: Continuations,
    syntax: PhantomData<R>,
}

/// A token that can come at a cursor, with the rules that would hold it.
#[derive(Clone, Copy)]
pub struct Candidate<'completion, R: Syntax> {
    completion: &'completion Completion<R>,
    continuation: &'completion Continuation,
}

/// What can come at `offset` in the text of `source`, parsed by the code at `entry`.
///
/// `PLAIN` says that the grammar has no contexts, no forks and no named rules.
pub fn complete<'input, R: Syntax<Text: Input>, const PLAIN: bool>(
    grammar: &'static Grammar,
    entry: u32,
    literals: &'static [&'static str],
    source: impl ErrorSource<'input, BoxError, Text = R::Text> + TreeSource,
    mut sources: impl Sources,
    offset: usize,
) -> Completion<R> {
    let (table, input) = (&grammar.0, source.text());
    let offset = offset.min(input.as_ref().len());
    let offset = (0..=offset).rfind(|&offset| input.is_boundary(offset)).unwrap_or(0);
    let tree = tree::<R, _, PLAIN>(grammar, entry, source);
    let words = Words { tree: &tree, literals };
    let span = words.span_at(offset, &mut sources);
    let mut completion = Completion::empty(table, literals, span.clone().unwrap_or(offset..offset));
    if let Some(span) = span {
        let text = words.text_before(span.start);
        drop(tree);
        sources.with_source(table, &text, &mut |source| {
            completion.fill::<PLAIN>(
                entry,
                &mut UpToCursor::new(table, source, span.start),
                Some(&input.as_ref()[..span.start]),
            );
        });
    }
    completion
}

/// The same for the tokens of an `extern` lexer.
pub fn complete_tokens<R: Syntax, T, L, const PLAIN: bool>(
    grammar: &'static Grammar,
    entry: u32,
    literals: &'static [&'static str],
    tokens: impl IntoIterator<Item = (Result<T, L>, Range<usize>)>,
    kind_of: impl Fn(&T) -> Kind,
    offset: usize,
) -> Completion<R> {
    let mut source = ExternalSource::new(tokens.into_iter().map(|(token, span)| {
        (token.map(|token| (kind_of(&token), token)).map_err(|_| None::<()>), span)
    }));
    let mut completion = Completion::empty(&grammar.0, literals, offset..offset);
    let mut source = UpToCursor::new(&grammar.0, &mut source, offset);
    completion.fill::<PLAIN>(entry, &mut source, None);
    if let Some(token) = source.left_out.filter(|token| token.start < offset && offset < token.end)
    {
        completion.span = token.start..token.end;
    }
    completion
}

impl TreeSource for UpToCursor<'_> {}

impl<R: Syntax> Completion<R> {
    /// What a choice would replace: the word that the cursor is in or ends, or else an empty span at
    /// the cursor.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What can come at the start of the [`span`](Self::span), in the order of `Token`. There is
    /// nothing inside a comment or a string.
    ///
    /// Where only later text can tell which rules hold a token, it comes once for each possibility.
    pub fn candidates(&self) -> impl ExactSizeIterator<Item = Candidate<'_, R>> + Clone {
        let all = self.continuations.all.iter();
        all.map(|continuation| Candidate { completion: self, continuation })
    }

    fn empty(table: &'static Table, literals: &'static [&'static str], span: Range<usize>) -> Self {
        Self { span, table, literals, continuations: Continuations::default(), syntax: PhantomData }
    }

    fn fill<const PLAIN: bool>(
        &mut self,
        entry: Address,
        source: &mut UpToCursor<'_>,
        text: Option<&[u8]>,
    ) {
        let (mut machine, mut rest) =
            recovery::parse_to_cursor::<PLAIN>(self.table, entry, source, text);
        self.continuations = Continuations::new::<PLAIN>(&mut machine, &mut rest);
        let mut distinct: Vec<Candidate<'_, R>> = Vec::new();
        for candidate in self.candidates() {
            let mut twins =
                distinct.iter().rev().take_while(|each| each.token() == candidate.token());
            if !twins.any(|twin| twin.rules().eq(candidate.rules())) {
                distinct.push(candidate);
            }
        }
        self.continuations.all = distinct.iter().map(|each| each.continuation.clone()).collect();
    }
}

impl<'completion, R: Syntax> Candidate<'completion, R> {
    /// Its kind.
    pub fn token(self) -> R::Token {
        R::TOKENS[usize::from(self.continuation.kind)]
    }

    /// Its text as the grammar has it, if it is a literal in UTF-8.
    pub fn text(self) -> Option<&'static str> {
        let text = self.completion.literals[usize::from(self.continuation.kind)];
        (!text.is_empty()).then_some(text)
    }

    /// The rules that would hold it, from the innermost to the entry rule.
    ///
    /// These are the nodes above its leaf if nothing optional follows, so a `#[transparent]`
    /// alternative is not among them.
    pub fn rules(self) -> impl Iterator<Item = R> + Clone + use<'completion, R> {
        let Completion { table, continuations, .. } = self.completion;
        let mut matches = continuations.matches(self.continuation);
        let mut last_child = matches.next().unwrap_or_default();
        let calls = matches.filter_map(|at| match table.instruction(at) {
            Instruction::Node { rule, .. } | Instruction::Operand { rule, .. } => Some((at, rule)),
            _ => None,
        });
        let mut calls = calls.peekable();
        core::iter::from_fn(move || {
            loop {
                let (at, rule) = calls.next()?;
                let child = core::mem::replace(&mut last_child, at);
                let is_visible = table.shapes.is_none_or(|shapes| {
                    shapes.presence[usize::from(shapes.alternative_at(child))] == Presence::Visible
                });
                // The root has a node even if it is transparent.
                if is_visible || calls.peek().is_none() {
                    return Some(R::RULES[usize::from(table.rule(rule).variant()?)]);
                }
            }
        })
    }
}

impl<R: Syntax> fmt::Debug for Completion<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let candidates = Vec::from_iter(self.candidates());
        f.debug_struct("Completion")
            .field("span", &self.span)
            .field("candidates", &candidates)
            .finish()
    }
}

/// Prints as `NAME in [field, file]`.
impl<R: Syntax> fmt::Debug for Candidate<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} in {:?}", self.token(), Vec::from_iter(self.rules()))
    }
}
