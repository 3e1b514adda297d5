//! The runtime's lexer, on the patterns of a `grammar!` as data.

use std::cell::Cell;
use std::marker::PhantomData;

use ll1_core::TokenSet;
use ll1_runtime::private::{
    Automaton, ContextualSource, ContextualSources, Cursor, FirstBytes, Generated, INVALID, Input,
    Kind, Patterns, RawToken, Scanners, Sources, TokenSource, UNCLOSED, UNSCANNED,
};
use ll1_runtime::table::{Contexts, Table};
use ll1_syntax::ast::Extension;
use ll1_syntax::lexicon::Lexicon;
use ll1_syntax::{Checked, table};

use super::compiled::tokens_only;
use super::leak;
use crate::diagnostic::Span;

pub struct Lexer<'a> {
    pub lexicon: &'a Lexicon,
    patterns: &'static Patterns,
    table: Table,
    /// For each pattern with `until`, its closing text; `None` for each with `then`.
    closers: Vec<Option<&'a [u8]>>,
    needs_code: Cell<Option<(usize, usize)>>,
}

/// The tokens of one text, for a caller that has no table to say which can come.
pub struct Tokens<'a> {
    source: Box<dyn TokenSource + 'a>,
    cursor: Cursor,
    contexts: Contexts,
}

/// A [`Lexer`] for inputs of the type `I`.
struct TableScanners<'a, I: ?Sized>(&'a Lexer<'a>, PhantomData<I>);

impl<'a> Lexer<'a> {
    /// The lexer of a well-formed grammar, unless it is `extern`.
    pub fn new(checked: &'a Checked) -> Option<Self> {
        let (lexicon, options) = (checked.lexicon.as_ref()?, &checked.syntax.options);
        let built = table::Patterns::new(&checked.program, lexicon);
        let automata = built.automata.into_iter().map(|(_, parts)| Automaton {
            letters: parts.letters.leak(),
            states: parts.states.leak(),
            edges: parts.edges.leak(),
        });
        let patterns = leak(Patterns {
            is_bytes: options.bytes.is_some(),
            keeps_bom: options.keep_bom.is_some(),
            automata: Vec::from_iter(automata).leak(),
            without_skips: built.without_skips,
            first_bytes: FirstBytes {
                classes: leak(built.first_bytes.classes),
                tokens: built.first_bytes.tokens.leak(),
                skips: built.first_bytes.skips.leak(),
                contextual: built.first_bytes.contextual.leak(),
                like_skips: built.first_bytes.like_skips.leak(),
            },
            tokens: built.tokens.leak(),
            extended: built.extended.leak(),
        });
        let closers = lexicon.extended().into_iter().map(|pattern| match &pattern.extension {
            Some(Extension::Until(closer)) => Some(&closer.bytes[..]),
            _ => None,
        });
        let (closers, table) = (closers.collect(), tokens_only(checked));
        Some(Self { lexicon, patterns, table, closers, needs_code: Cell::new(None) })
    }

    /// The tokens of `text`, for the runtime's machine.
    pub fn source(&'a self, text: &'a [u8]) -> Box<dyn TokenSource + 'a> {
        match str::from_utf8(text) {
            Ok(text) if !self.patterns.is_bytes => Box::new(self.source_of(text)),
            _ => Box::new(self.source_of(text)),
        }
    }

    pub fn tokens(&'a self, text: &'a [u8]) -> Tokens<'a> {
        let tokens = self.patterns.tokens.len();
        let contexts = Contexts { tokens, has_no_skip: false, words: &[], sites: &[] };
        Tokens { source: self.source(text), cursor: Cursor::default(), contexts }
    }

    /// The lexer of texts that are being generated.
    pub fn sources<I: Input + Generated + ?Sized + 'a>(&'a self) -> impl Sources + 'a {
        ContextualSources::new(TableScanners::<I>(self, PhantomData))
    }

    /// Whether a unit of input is a byte rather than a character.
    pub fn is_bytes(&self) -> bool {
        self.patterns.is_bytes
    }

    /// The first text that opened a pattern with `then`. Only the user's function knows where that ends.
    pub fn needs_code(&self) -> Option<Span> {
        self.needs_code.get().map(|(start, end)| start..end)
    }

    fn source_of<I: Input + ?Sized>(&'a self, text: &'a I) -> impl TokenSource + 'a {
        ContextualSource::new(TableScanners::<I>(self, PhantomData), &self.table, text)
    }
}

impl Tokens<'_> {
    /// The next token that is not skipped, where just these `can_come`.
    pub fn next(&mut self, can_come: &TokenSet) -> RawToken {
        let mut words = vec![0; self.contexts.width()];
        can_come.iter().for_each(|token| words[token.index() / 64] |= 1 << (token.index() % 64));
        let mut read = Vec::new();
        self.source.read(&mut self.cursor, self.contexts.view(&words), &mut read);
        read.pop().unwrap_or(RawToken::new(INVALID, self.cursor.at, self.cursor.at))
    }
}

impl<I: ?Sized> Clone for TableScanners<'_, I> {
    fn clone(&self) -> Self {
        Self(self.0, PhantomData)
    }
}

impl<I: Input + ?Sized> Scanners for TableScanners<'_, I> {
    type Input = I;

    fn patterns(&self) -> &'static Patterns {
        self.0.patterns
    }

    fn scan(&self, _: u16, _: &I, start: usize) -> (Kind, usize) {
        (UNSCANNED, start)
    }

    fn extend(&self, input: &I, start: usize, found @ (kind, end): (Kind, usize)) -> (Kind, usize) {
        let (Self(lexer, _), index) = (self, usize::from(kind.wrapping_sub(UNCLOSED)));
        match lexer.closers.get(index) {
            Some(Some(closer)) => {
                let mut windows = input.as_ref()[end..].windows(closer.len());
                let Some(distance) = windows.position(|text| text == *closer) else { return found };
                (lexer.patterns.extended[index], end + distance + closer.len())
            }
            Some(None) => {
                lexer.needs_code.set(lexer.needs_code.get().or(Some((start, end))));
                found
            }
            None => found,
        }
    }
}
