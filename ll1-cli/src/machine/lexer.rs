//! The machine's lexer, on the patterns of a `grammar!` as data.

use std::cell::Cell;
use std::marker::PhantomData;

use ll1_core::TokenSet;
use ll1_machine::lex::patterns::{Patterns, Scanners};
use ll1_machine::lex::tokenizer::{ContextualTokenizer, Tokenizer};
use ll1_runtime::lex::context::{Context, Gap};
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::lexer::Input;
use ll1_runtime::lex::source::RawToken;
use ll1_runtime::token::{Kind, UNCLOSED, UNSCANNED};
use ll1_syntax::ast::Extension;
use ll1_syntax::lexicon::Lexicon;
use ll1_syntax::{Checked, table};

use crate::diagnostic::Span;

pub struct Lexer<'a> {
    checked: &'a Checked,
    pub lexicon: &'a Lexicon,
    patterns: table::Patterns<'a>,
    /// For each pattern with `until`, its closing text; `None` for each with `then`.
    closers: Vec<Option<&'a [u8]>>,
    needs_code: Cell<Option<(usize, usize)>>,
}

/// Gives the next token of a text that is not skipped, where just the tokens of the first set can come. The second
/// set has those of them that need no fallback.
pub type NextToken<'a> = &'a mut dyn FnMut(&[TokenSet; 2]) -> RawToken;

/// A [`Lexer`] for inputs of the type `I`.
struct TableScanners<'a, I: ?Sized>(&'a Lexer<'a>, &'a Patterns<'a>, PhantomData<I>);

impl<'a> Lexer<'a> {
    /// The lexer of a well-formed grammar, unless it is `extern`.
    pub fn new(checked: &'a Checked) -> Option<Self> {
        let lexicon = checked.lexicon.as_ref()?;
        let patterns = table::Patterns::new(&checked.program, lexicon);
        let closers = lexicon.extended().into_iter().map(|pattern| match &pattern.extension {
            Some(Extension::Until(closer)) => Some(&closer.bytes[..]),
            _ => None,
        });
        Some(Self {
            checked,
            lexicon,
            patterns,
            closers: closers.collect(),
            needs_code: Cell::new(None),
        })
    }

    /// Calls `run` on the lexer in the form that the machine takes.
    pub fn with_tokenizer<T>(&self, run: impl FnOnce(&mut dyn Tokenizer) -> T) -> T {
        self.patterns.lend(&self.checked.syntax, &self.checked.program, |patterns| {
            match patterns.is_bytes {
                true => run(&mut ContextualTokenizer::new(TableScanners::<[u8]>(
                    self,
                    patterns,
                    PhantomData,
                ))),
                false => run(&mut ContextualTokenizer::new(TableScanners::<str>(
                    self,
                    patterns,
                    PhantomData,
                ))),
            }
        })
    }

    /// Calls `run` on the tokens of `text`, for a caller that has no table to say which can come. Gives nothing if
    /// the lexer needs UTF-8 and `text` is not that.
    pub fn with_tokens<T>(&self, text: &[u8], mut run: impl FnMut(NextToken) -> T) -> Option<T> {
        let (program, mut cursor) = (&self.checked.program, Cursor::default());
        let layout = table::layout(program);
        self.with_tokenizer(|tokenizer| {
            tokenizer.read(text, |source| {
                run(&mut |can_come| {
                    let layers = &can_come[..=usize::from(layout.has_firm_sets)];
                    let words = &Vec::from_iter(layers.iter().flat_map(|set| self.layer(set)));
                    source.read(&mut cursor, Context { words, layout }, None)
                })
            })
        })
    }

    /// The sets of a context in which the cases in `can_come` can come, one for each gap.
    fn layer(&self, can_come: &TokenSet) -> Vec<u64> {
        let program = &self.checked.program;
        let layout = table::layout(program);
        let mut words = vec![0; layout.layer_width()];
        for gap in [Gap::Nothing, Gap::Blanks, Gap::LineEnd] {
            let starts_line = layout.has_lines && gap == Gap::LineEnd;
            let cases = can_come.iter().map(|case| program.on_same_line(case));
            let kinds = cases.filter(|case| case.1 == starts_line).map(|(kind, _)| kind).collect();
            words[layout.offset(gap)..][..layout.set_width()]
                .copy_from_slice(&table::bits(program, &kinds));
        }
        words
    }

    /// The first text that opened a pattern with `then`. Only the user's function knows where that ends.
    pub fn needs_code(&self) -> Option<Span> {
        self.needs_code.get().map(|(start, end)| start..end)
    }
}

impl<I: ?Sized> Clone for TableScanners<'_, I> {
    fn clone(&self) -> Self {
        Self(self.0, self.1, PhantomData)
    }
}

impl<I: Input + ?Sized> Scanners for TableScanners<'_, I> {
    type Input = I;

    fn patterns<'table>(&self) -> &'table Patterns<'table>
    where
        Self: 'table,
    {
        self.1
    }

    fn scan(&self, _: u16, _: &I, start: usize) -> (Kind, usize) {
        (UNSCANNED, start)
    }

    fn extend(&self, input: &I, start: usize, found @ (kind, end): (Kind, usize)) -> (Kind, usize) {
        let (Self(lexer, patterns, _), index) = (self, usize::from(kind.wrapping_sub(UNCLOSED)));
        match lexer.closers.get(index) {
            Some(Some(closer)) => {
                let mut windows = input.as_ref()[end..].windows(closer.len());
                let Some(distance) = windows.position(|text| text == *closer) else { return found };
                (patterns.extended[index], end + distance + closer.len())
            }
            Some(None) => {
                lexer.needs_code.set(lexer.needs_code.get().or(Some((start, end))));
                found
            }
            None => found,
        }
    }
}
