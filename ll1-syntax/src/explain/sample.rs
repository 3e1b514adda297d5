//! Strings of tokens as the text that a user would type.

use ll1_core::{Sample, TokenId};

use super::Facts;
use crate::ast::TokenKey;
use crate::ast::print::{shortened, visible};

/// How many characters of one token are shown.
const TOKEN_LENGTH: usize = 40;

impl Facts<'_> {
    /// The words of `sample`, with `…` for its middle if it is long.
    pub(super) fn sample_words(&self, sample: &Sample) -> Vec<String> {
        let [head, tail] = [&sample.head, &sample.tail]
            .map(|tokens| tokens.iter().filter_map(|&token| self.word(token)));
        head.chain((sample.elided > 0).then(|| "…".to_owned())).chain(tail).collect()
    }

    /// A word for each of `tokens`.
    pub(super) fn words(&self, tokens: &[TokenId]) -> Vec<String> {
        tokens.iter().map(|&token| self.word(token).unwrap_or_default()).collect()
    }

    /// A text that lexes as `token`, with `⏎` for a line end before it. A guard token consumes no input, so it has none.
    pub(super) fn word(&self, token: TokenId) -> Option<String> {
        let grammar = self.findings.grammar();
        if let (kind, true) = self.program.on_same_line(token) {
            let is_end = grammar.token_of(token) == grammar.end();
            return Some(format!("⏎ {}", self.word(if is_end { grammar.end() } else { kind })?));
        } else if let Some((keyword, _)) = self.program.cases.meaning(token) {
            return self.word(keyword);
        } else if token == grammar.end() {
            return Some("<end>".into());
        }
        let name = grammar.token_name(token);
        let Some(declared) = self.program.tokens.get(token.index()) else {
            // A placeholder for a name or a rule that has an error of its own.
            return (!name.is_empty()).then(|| format!("<{name}>"));
        };
        let text = match &declared.key {
            TokenKey::Literal(literal) => Some(&literal.bytes[..]),
            TokenKey::Name(_) => self.lexicon.and_then(|lexicon| lexicon.sample(token)),
        };
        Some(match text.map(visible) {
            Some(blanks) if blanks.trim().is_empty() => "␣".repeat(blanks.len().min(TOKEN_LENGTH)),
            Some(text) => shortened(text, TOKEN_LENGTH),
            None => name.to_owned(),
        })
    }

    /// A token as rules write it.
    pub(super) fn written(&self, token: TokenId) -> String {
        let grammar = self.findings.grammar();
        if let (kind, true) = self.program.on_same_line(token) {
            let is_end = grammar.token_of(token) == grammar.end();
            return format!(
                "{} after a line end",
                self.written(if is_end { grammar.end() } else { kind })
            );
        } else if let Some((keyword, name)) = self.program.cases.meaning(token) {
            return format!("{} as a {}", self.written(keyword), self.written(name));
        }
        if token == grammar.end() { "the end of input" } else { grammar.token_name(token) }.into()
    }
}
