//! Turns tokens into text that lexes as the same tokens.

use std::collections::HashMap;

use ll1_core::{RuleId, Symbol, TokenId};

use crate::diagnostic::{Diagnostic, list};
use crate::document::{Document, Notation};
use crate::grammar::precedence::Precedence;
use crate::machine::Machine;
use crate::read::rust_file::Lexer;

pub struct Speller<'a> {
    document: &'a Document<'a>,
    precedence: Precedence,
    lexer: Option<Lexer<'a>>,
    texts: HashMap<TokenId, &'a [u8]>,
    separators: Vec<&'a [u8]>,
}

impl<'a> Speller<'a> {
    pub fn new(document: &'a Document, notes: &mut Vec<Diagnostic>) -> Self {
        let lexer = match &document.notation {
            Notation::Textbook(_) => None,
            Notation::Macro(invocation) => invocation.lexer().or_else(|| {
                notes.push(Diagnostic::note(
                    "the lexer is `extern`, so the inputs are names of tokens",
                ));
                None
            }),
        };
        let tokens = document.grammar.tokens();
        let (texts, separators): (HashMap<_, _>, _) = match &lexer {
            Some(lexer) => (lexer.samples().collect(), lexer.separators()),
            None => (
                tokens
                    .clone()
                    .map(|token| (token, document.bare_name(token.into()).as_bytes()))
                    .collect(),
                vec![&b" "[..]],
            ),
        };
        if texts.len() < tokens.len() {
            let names = list(
                tokens
                    .filter(|token| !texts.contains_key(token))
                    .map(|token| document.labels().name(token)),
            );
            notes.push(Diagnostic::note(format!(
                "tokens that go on with `then` have no sample text, and are left out: {names}"
            )));
        }
        Self { document, precedence: document.precedence(), lexer, texts, separators }
    }

    /// Whether the symbol may be used in a generated input. Always true for a rule.
    pub fn has_text(&self, symbol: Symbol) -> bool {
        !matches!(symbol, Symbol::Token(token) if !self.texts.contains_key(&token))
    }

    /// The length in bytes of the longest token text.
    pub fn longest_text(&self) -> usize {
        self.texts.values().map(|text| text.len()).max().unwrap_or(0)
    }

    /// A text that the generated parser accepts as these tokens, if there is a plain one.
    pub fn spell(&self, tokens: &[TokenId], entry: RuleId) -> Option<Vec<u8>> {
        let words: Vec<_> = tokens.iter().map(|token| self.texts[token]).collect();
        let lexes_back = |text: &Vec<u8>| match self.lexer.as_ref().map(|lexer| lexer.lex(text)) {
            None => true,
            Some((lexemes, stop)) => {
                stop.is_none() && lexemes.iter().map(|lexeme| &lexeme.token).eq(tokens)
            }
        };
        let text =
            self.separators.iter().map(|separator| words.join(*separator)).find(lexes_back)?;
        let has_parser =
            matches!(self.document.notation, Notation::Macro(_)) && self.document.is_ll1();
        (!has_parser || Machine::new(self.document, &self.precedence, entry).accepts(tokens))
            .then_some(text)
    }
}
