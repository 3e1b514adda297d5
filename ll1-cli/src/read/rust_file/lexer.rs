//! Text to tokens and back, by the grammar's own patterns.

use ll1_core::TokenId;
use ll1_syntax::ast::Extension;
use ll1_syntax::lexicon::{Lexicon, Pattern};

use super::Invocation;
use crate::diagnostic::Span;
use crate::grammar::spelling::Lexeme;

pub struct Lexer<'a> {
    lexicon: &'a Lexicon,
    keeps_bom: bool,
}

/// Why lexing ended before the text did.
#[derive(Debug)]
pub enum Stop {
    /// No pattern matches here.
    Invalid(Span),
    /// An `until` token starts here, and its closing text never comes.
    Unclosed(Span),
    /// A `then` token starts here. Only the user's function knows its length.
    NeedsCode(Span),
}

impl Invocation {
    /// The lexer, unless it is `extern`.
    pub fn lexer(&self) -> Option<Lexer<'_>> {
        let keeps_bom = self.checked.syntax.options.keep_bom.is_some();
        self.checked.lexicon.as_ref().map(|lexicon| Lexer { lexicon, keeps_bom })
    }
}

impl<'a> Lexer<'a> {
    /// The tokens up to the end of the text, or up to a [`Stop`].
    pub fn lex(&self, text: &[u8]) -> (Vec<Lexeme>, Option<Stop>) {
        let mut lexemes = Vec::new();
        let mut start =
            if !self.keeps_bom && text.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
        while start < text.len() {
            let Some(found) = self.lexicon.longest_match(&text[start..]) else {
                return (lexemes, Some(Stop::Invalid(start..start + 1)));
            };
            let pattern = &self.lexicon.patterns[found.pattern];
            let mut end = start + found.length;
            match &pattern.extension {
                None => {}
                Some(Extension::Then(_)) => return (lexemes, Some(Stop::NeedsCode(start..end))),
                Some(Extension::Until(closer)) => match text[end..]
                    .windows(closer.bytes.len())
                    .position(|window| window == closer.bytes)
                {
                    Some(distance) => end += distance + closer.bytes.len(),
                    None => return (lexemes, Some(Stop::Unclosed(start..end))),
                },
            }
            lexemes.extend(pattern.token.map(|token| Lexeme { token, span: start..end }));
            start = end;
        }
        (lexemes, None)
    }

    /// Each token that has a sample text, with that text. A `then` token has none.
    pub fn samples(&self) -> impl Iterator<Item = (TokenId, &'a [u8])> {
        self.spelled_patterns().filter_map(|(pattern, sample)| Some((pattern.token?, sample)))
    }

    /// Separators to try between tokens: samples of each `skip`, simplest first, and then the empty string.
    pub fn separators(&self) -> Vec<&'a [u8]> {
        let is_skipped =
            |text: &&[u8]| matches!(self.lex(text), (lexemes, None) if lexemes.is_empty());
        let skips = self
            .spelled_patterns()
            .filter(|(pattern, _)| pattern.token.is_none())
            .map(|(_, sample)| sample);
        let space = std::iter::once(&b" "[..]).filter(is_skipped);
        space.chain(skips).chain([&b""[..]]).collect()
    }

    fn spelled_patterns(&self) -> impl Iterator<Item = (&'a Pattern, &'a [u8])> {
        let patterns = self.lexicon.patterns.iter().zip(&self.lexicon.samples);
        let patterns =
            patterns.filter(|(pattern, _)| !matches!(pattern.extension, Some(Extension::Then(_))));
        patterns.filter_map(|(pattern, sample)| Some((pattern, sample.as_deref()?)))
    }
}
