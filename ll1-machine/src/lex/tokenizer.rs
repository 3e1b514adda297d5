//! Runs the grammar's own lexer on a text that is still being generated.

use core::marker::PhantomData;
use core::mem;

use super::Generated;
use crate::lex::contextual::ContextualSource;
use crate::lex::indentation::Blocks;
use crate::lex::lexer::Lexer;
use crate::lex::patterns::Scanners;
use crate::lex::source::TokenSource;
use crate::lex::text::TextSource;
use crate::table::Table;

/// Makes a source of tokens for any text.
pub trait Sources {
    /// Calls `run` with the source for `text`, unless that is no input of the lexer's type.
    fn with_source(
        &mut self,
        table: &Table,
        text: &[u8],
        run: &mut dyn FnMut(&mut dyn TokenSource),
    );
}

/// The [`Sources`] of a grammar whose tokens do not depend on their place.
pub struct TextSources<L>(PhantomData<L>);

/// The [`Sources`] of any grammar. A cursor from one source stays valid in the next.
pub struct ContextualSources<S> {
    scanners: S,
    blocks: Blocks,
}

impl<L> TextSources<L> {
    /// Sources that use the lexer `L`.
    pub const NEW: Self = Self(PhantomData);
}

impl<S> ContextualSources<S> {
    /// Sources that use `scanners`.
    pub fn new(scanners: S) -> Self {
        Self { scanners, blocks: Blocks::default() }
    }
}

impl<L: Lexer<Input: Generated>> Sources for TextSources<L> {
    fn with_source(&mut self, _: &Table, text: &[u8], run: &mut dyn FnMut(&mut dyn TokenSource)) {
        if let Some(input) = L::Input::view(text) {
            run(&mut TextSource::<L>::new(input));
        }
    }
}

impl<S: Scanners<Input: Generated> + Clone> Sources for ContextualSources<S> {
    fn with_source(
        &mut self,
        table: &Table,
        text: &[u8],
        run: &mut dyn FnMut(&mut dyn TokenSource),
    ) {
        if let Some(input) = S::Input::view(text) {
            let mut source = ContextualSource::new(self.scanners.clone(), table, input);
            source.blocks = mem::take(&mut self.blocks);
            run(&mut source);
            self.blocks = source.blocks;
        }
    }
}

/// Lexes generated text.
pub(super) struct Reader<'sources> {
    pub table: &'static Table,
    pub sources: &'sources mut dyn Sources,
    /// Whether a text is valid for the output type: UTF-8 for a `String`.
    pub is_fit: fn(&[u8]) -> bool,
}

impl Reader<'_> {
    /// Calls `run` on the token source for `text`. `None` if the text is not valid input for the
    /// lexer.
    #[inline]
    pub fn read<T>(
        &mut self,
        text: &[u8],
        mut run: impl FnMut(&mut dyn TokenSource) -> T,
    ) -> Option<T> {
        let mut result = None;
        if (self.is_fit)(text) {
            self.sources.with_source(self.table, text, &mut |source| result = Some(run(source)));
        }
        result
    }
}
