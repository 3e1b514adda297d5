//! The declarations of tokens.

use proc_macro2::TokenStream;

use super::{Attributes, Literal, Name};
use crate::diagnostic::Place;

/// `skip r"…";` or `token NAME as "…" = r"…";`
#[derive(Clone)]
pub struct PatternDeclaration {
    /// Docs and lints.
    pub attributes: Attributes,
    /// The token's name. A `skip` has none.
    pub name: Option<Name>,
    /// The name after `as`.
    pub alias: Option<String>,
    /// The regex, unless the declaration could not be read.
    pub regex: Option<Literal>,
    /// `#[contextual]`
    pub contextual: Option<Place>,
    /// `#[priority(N)]`
    pub priority: Option<u32>,
    /// `until` or `then`.
    pub extension: Option<Extension>,
}

/// `pattern NAME = r"…";`
#[derive(Clone)]
pub struct Subpattern {
    /// Docs and lints.
    pub attributes: Attributes,
    /// What regexes call it, as in `(?&NAME)`.
    pub name: Name,
    /// The regex, unless the declaration could not be read.
    pub regex: Option<Literal>,
}

/// One literal of `#[contextual] token ">>", "lazy";`
#[derive(Clone)]
pub struct LiteralDeclaration {
    /// Docs and lints.
    pub attributes: Attributes,
    /// The literal.
    pub literal: Literal,
    /// The name after `as`.
    pub alias: Option<String>,
    /// `#[contextual]`
    pub contextual: Option<Place>,
}

/// `indent NEWLINE, INDENT, DEDENT except "(" ")";`
#[derive(Clone)]
pub struct Indent {
    /// The keyword.
    pub place: Place,
    /// The three tokens, or as many as could be read, each with the name after its `as`.
    pub tokens: Vec<(Name, Option<String>)>,
    /// The pairs after `except`.
    pub brackets: Vec<[TokenKey; 2]>,
}

/// How a match goes on after its regex.
#[derive(Clone)]
pub enum Extension {
    /// Through the first closing text.
    Until(Literal),
    /// As far as the function at this path says.
    Then(TokenStream),
}

/// `extern Type { … }`
#[derive(Clone)]
pub struct External {
    /// The keyword.
    pub place: Place,
    /// The type of the user's tokens.
    pub token_type: TokenStream,
    /// One entry for each token of the grammar.
    pub tokens: Vec<ExternalToken>,
}

/// `NUM as "a number" -> i64 = Tok::Num(n) => n;`
#[derive(Clone)]
pub struct ExternalToken {
    /// Docs and lints.
    pub attributes: Attributes,
    /// How rules refer to it.
    pub key: TokenKey,
    /// The name after `as`.
    pub alias: Option<String>,
    /// The Rust pattern.
    pub pattern: TokenStream,
    /// `if …` after the pattern, or nothing.
    pub guard: TokenStream,
    /// The type after `->` and the expression after `=>`.
    pub value: Option<(TokenStream, TokenStream)>,
}

/// How rules refer to a token.
#[derive(Clone)]
pub enum TokenKey {
    /// By a declared name.
    Name(Name),
    /// By its text.
    Literal(Literal),
}

impl TokenKey {
    /// Where it stands.
    pub fn place(&self) -> Place {
        match self {
            Self::Name(name) => name.place,
            Self::Literal(literal) => literal.place,
        }
    }
}
