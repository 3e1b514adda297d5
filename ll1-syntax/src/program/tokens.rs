//! The tokens of a program.

use proc_macro2::{Ident, TokenStream};

use crate::ast::{self, TokenKey};

/// A token of the grammar.
#[derive(Clone)]
pub struct Token {
    /// Its name or text.
    pub key: TokenKey,
    /// What declares it.
    pub source: TokenSource,
    /// Whether it is looked for only where it can come.
    pub is_contextual: bool,
    /// As rules write it: `NUM` or `"+"`.
    pub written: String,
    /// As run-time errors name it: `a number` or `` `+` ``.
    pub message_name: String,
    /// Its variant of the generated `Token`.
    pub variant: Ident,
    /// The type of its value.
    pub value_type: TokenStream,
}

/// What declares a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenSource {
    /// Its use in a rule.
    Literal,
    /// The declared literal at this index.
    DeclaredLiteral(usize),
    /// The name at this index of the `indent` declaration.
    Layout(usize),
    /// The pattern declaration at this index.
    Pattern(usize),
    /// The entry of the `extern` block at this index.
    External(usize),
}

impl Token {
    /// The docs and lints on its declaration, if it has one.
    pub fn attributes<'ast>(&self, syntax: &'ast ast::Grammar) -> Option<&'ast ast::Attributes> {
        match self.source {
            TokenSource::Literal | TokenSource::Layout(_) => None,
            TokenSource::DeclaredLiteral(index) => Some(&syntax.literals[index].attributes),
            TokenSource::Pattern(index) => Some(&syntax.patterns[index].attributes),
            TokenSource::External(index) => {
                Some(&syntax.external.as_ref()?.tokens[index].attributes)
            }
        }
    }
}
