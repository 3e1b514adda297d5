//! A grammar's lexer as a trait object, which can be run on any number of texts.

use core::marker::PhantomData;
use core::mem;

use ll1_runtime::lex::lexer::{Input, Lexer};
use ll1_runtime::lex::source::TokenSource;
use ll1_runtime::lex::text::Text;

use super::contextual::ContextualSource;
use super::indentation::Blocks;
use super::patterns::Scanners;

/// Makes the source of tokens for a text. A cursor from one of its sources stays valid in the next.
pub trait Tokenizer {
    /// Calls `run` with the source for `text`, unless the lexer needs UTF-8 and `text` is not that.
    fn with_source(&mut self, text: &[u8], run: &mut dyn FnMut(&mut dyn TokenSource));
}

impl dyn Tokenizer + '_ {
    /// What `run` makes of the source for `text`, unless the lexer needs UTF-8 and `text` is not that.
    pub fn read<T>(
        &mut self,
        text: &[u8],
        mut run: impl FnMut(&mut dyn TokenSource) -> T,
    ) -> Option<T> {
        let mut result = None;
        self.with_source(text, &mut |source| result = Some(run(source)));
        result
    }
}

/// The [`Tokenizer`] of a grammar whose tokens do not depend on their place.
pub struct PlainTokenizer<L>(pub PhantomData<L>);

impl<L: Lexer> Tokenizer for PlainTokenizer<L> {
    fn with_source(&mut self, text: &[u8], run: &mut dyn FnMut(&mut dyn TokenSource)) {
        if let Some(input) = L::Input::from_bytes(text) {
            run(&mut Text::<L>::new(input, ()));
        }
    }
}

/// The [`Tokenizer`] of any grammar.
pub struct ContextualTokenizer<S> {
    scanners: S,
    blocks: Blocks,
}

impl<S> ContextualTokenizer<S> {
    /// A tokenizer that uses `scanners`.
    pub fn new(scanners: S) -> Self {
        Self { scanners, blocks: Blocks::default() }
    }
}

impl<S: Scanners + Clone> Tokenizer for ContextualTokenizer<S> {
    fn with_source(&mut self, text: &[u8], run: &mut dyn FnMut(&mut dyn TokenSource)) {
        if let Some(input) = S::Input::from_bytes(text) {
            let mut source = ContextualSource::new(self.scanners.clone(), input);
            source.blocks = mem::take(&mut self.blocks);
            run(&mut source);
            self.blocks = source.blocks;
        }
    }
}
