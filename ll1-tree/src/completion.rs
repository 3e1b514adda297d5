//! Completion in an editor.
//!
//! The tree of the whole text tells which word the cursor is in. The text before that word is then
//! parsed alone, so that no repair is bent to fit the gap at the cursor.

pub mod untyped;
mod word;

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use ll1_machine::lex::tokenizer::Tokenizer;
use ll1_machine::machine::Path;
use ll1_machine::table::{Address, Table};
use ll1_runtime::lex::external::External;
use ll1_runtime::lex::lexer::Input;
use ll1_runtime::token::Kind;

use crate::builder::fast_path::FastLexer;
use crate::recovery::Job;
use crate::tree::Syntax;
use untyped::UntypedCompletion;

/// What can come at a cursor.
///
/// The functions in a grammar's `complete` module make one. `R` is that grammar's `Rule` enum.
#[derive(Clone)]
pub struct Completion<R: Syntax> {
    untyped: UntypedCompletion,
    table: &'static Table<'static>,
    /// The text of each token, which is empty unless that is a literal.
    literals: &'static [&'static str],
    syntax: PhantomData<R>,
}

/// A token that can come at a cursor, with the rules that would hold it.
#[derive(Clone, Copy)]
pub struct Candidate<'completion, R: Syntax> {
    completion: &'completion Completion<R>,
    path: &'completion Path,
}

/// What can come at `offset` in `text`, parsed by the code at `entry`.
pub fn complete_text<R: Syntax<Text: Input>>(
    table: &'static Table<'static>,
    entry: Address,
    text: &R::Text,
    tokenizer: &mut dyn Tokenizer,
    fast_lexer: Option<&FastLexer>,
    literals: &'static [&'static str],
    offset: usize,
) -> Completion<R> {
    let offset = (0..=offset.min(text.as_ref().len())).rfind(|&offset| text.is_boundary(offset));
    let job = Job { table, entry, text: Some(text.as_ref()), fast_lexer };
    let untyped = UntypedCompletion::in_text(job, tokenizer, literals, offset.unwrap_or(0));
    Completion { untyped, table, literals, syntax: PhantomData }
}

/// What can come at `offset` among the `tokens` of an `extern` lexer, parsed by the code at `entry`.
pub fn complete_tokens<R: Syntax, T, L>(
    table: &'static Table<'static>,
    entry: Address,
    tokens: impl IntoIterator<Item = (Result<T, L>, Range<usize>)>,
    kind_of: impl Fn(&T) -> Kind,
    literals: &'static [&'static str],
    offset: usize,
) -> Completion<R> {
    let kind = |token: Result<T, L>| token.map(|token| (kind_of(&token), ())).map_err(|_| None);
    let mut kinds = tokens.into_iter().map(|(token, span)| (kind(token), span));
    let job = Job::of_tokens(table, entry);
    let untyped = UntypedCompletion::at(job, &mut External::<(), ()>::new(&mut kinds), offset);
    Completion { untyped, table, literals, syntax: PhantomData }
}

impl<R: Syntax> Completion<R> {
    /// What a choice would replace: the word that the cursor is in or ends, or else an empty span at
    /// the cursor.
    pub fn span(&self) -> Range<usize> {
        self.untyped.span.clone()
    }

    /// What can come at the start of the [`span`](Self::span), in the order of `Token`. There is
    /// nothing inside a comment or a string.
    ///
    /// Where only later text can tell which rules hold a token, it comes once for each possibility.
    pub fn candidates(&self) -> impl ExactSizeIterator<Item = Candidate<'_, R>> + Clone {
        self.untyped.paths().iter().map(|path| Candidate { completion: self, path })
    }
}

impl<'completion, R: Syntax> Candidate<'completion, R> {
    /// Its kind.
    pub fn token(self) -> R::Token {
        R::__token(self.kind())
    }

    /// A name that can come only if it is spelled like a soft keyword is shown as that keyword.
    fn kind(self) -> Kind {
        self.completion.table.word(self.path.kind).map_or(self.path.kind, |[keyword, _]| keyword)
    }

    /// Its text as the grammar has it, if it is a literal in UTF-8.
    pub fn text(self) -> Option<&'static str> {
        let text = self.completion.literals[usize::from(self.kind())];
        (!text.is_empty()).then_some(text)
    }

    /// The rules that would hold it, from the innermost to the entry rule.
    ///
    /// These are the nodes above its leaf if nothing optional follows, so a `#[transparent]`
    /// alternative is not among them.
    pub fn rules(self) -> impl Iterator<Item = R> + Clone + use<'completion, R> {
        let Completion { untyped, table, .. } = self.completion;
        untyped.rules(table, self.path).map(R::__rule)
    }
}

impl<R: Syntax> fmt::Debug for Completion<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let candidates = Vec::from_iter(self.candidates());
        f.debug_struct("Completion")
            .field("span", &self.span())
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
