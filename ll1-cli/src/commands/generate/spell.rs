//! The texts of tokens, and a text for a derivation of the plain BNF.

use std::borrow::Cow;
use std::collections::BTreeMap;

use ll1_core::{Symbol, TokenId, TokenSet};
use ll1_runtime::token::END;
use ll1_syntax::ast::Extension;
use ll1_syntax::lexicon::{Lexicon, Pattern};
use ll1_syntax::table::kind;

use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::document::names::Names;
use crate::machine::lexer::Lexer;

pub struct Speller<'a> {
    /// The grammar's lexer. Without one, each token is written as its name.
    pub lexer: Option<Lexer<'a>>,
    pub names: Names<'a>,
    /// A sample text for each token that has one.
    pub texts: BTreeMap<TokenId, Cow<'a, [u8]>>,
    /// The tokens that have no sample text, and so are never generated.
    left_out: TokenSet,
    /// The texts to try between tokens, the plainest first.
    separators: Vec<&'a [u8]>,
}

impl<'a> Speller<'a> {
    pub fn new(document: &'a Document, notes: &mut Vec<Diagnostic>) -> Self {
        let (lexer, names) = (lexer(document, notes), Names::of_tokens(document));
        let (mut texts, mut separators) = (BTreeMap::new(), vec![&b" "[..]]);
        let mut left_out = TokenSet::new();
        if let Some(lexer) = &lexer {
            for (pattern, sample) in samples(lexer.lexicon) {
                match (pattern.token, sample) {
                    (Some(token), Some(text)) => _ = texts.insert(token, text.into()),
                    (Some(token), None) => _ = left_out.insert(token),
                    (None, sample) => separators.extend(sample),
                }
            }
            separators.push(b"");
        } else {
            let name = |token| (token, names.spelling(token).into_owned().into_bytes().into());
            texts.extend(document.kinds().map(name));
        }
        if !left_out.is_empty() {
            let names = document.labels().list(left_out.iter());
            notes.push(Diagnostic::note(format!(
                "tokens that go on with `then` have no sample text, and are left out: {names}"
            )));
        }
        Self { lexer, names, texts, left_out, separators }
    }

    /// Whether the symbol may be used in a generated input. Always true for a rule.
    pub fn has_text(&self, symbol: Symbol) -> bool {
        !matches!(symbol, Symbol::Token(token) if self.left_out.contains(token))
    }

    /// The length in bytes of the longest token text.
    pub fn longest_text(&self) -> usize {
        self.texts.values().map(|text| text.len()).max().unwrap_or(0)
    }

    /// A text that lexes as these tokens, if one of the separators makes one from their sample texts.
    pub fn spell(&self, tokens: &[TokenId]) -> Option<Vec<u8>> {
        let words: Vec<_> = tokens.iter().map(|token| &self.texts[token][..]).collect();
        let lexes_back = |text: &Vec<u8>| {
            let Some(lexer) = &self.lexer else { return true };
            let mut kinds = tokens.iter().copied().map(kind).chain([END]);
            lexer.with_tokens(text, |next| {
                kinds.all(|meant| next(&Default::default()).kind == meant)
            }) == Some(true)
        };
        self.separators.iter().map(|separator| words.join(*separator)).find(lexes_back)
    }
}

/// The lexer of a `grammar!`. If it cannot be run, a note says why the inputs are names of tokens.
fn lexer<'a>(document: &'a Document, notes: &mut Vec<Diagnostic>) -> Option<Lexer<'a>> {
    let checked = document.checked()?;
    let cause = match Lexer::new(checked) {
        None => "the lexer is `extern`",
        Some(_) if checked.has_errors() && checked.syntax.is_contextual() => {
            "the grammar has errors and its tokens depend on their place"
        }
        lexer => return lexer,
    };
    notes.push(Diagnostic::note(format!("{cause}, so the inputs are names of tokens")));
    None
}

/// Each pattern with a shortest text that it matches. A pattern that goes on with `then` gets no text.
fn samples(lexicon: &Lexicon) -> impl Iterator<Item = (&Pattern, Option<&[u8]>)> {
    let all = lexicon.parts().flat_map(|part| part.patterns.iter().zip(&part.samples));
    all.map(|(pattern, sample)| {
        let needs_code = matches!(pattern.extension, Some(Extension::Then(_)));
        (pattern, sample.as_deref().filter(|_| !needs_code))
    })
}
