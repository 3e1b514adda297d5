//! A logos lexer. Any iterator of tokens with their spans would do.

use std::fmt::{self, Display};

use logos::Logos;

/// The tokens of a query. They may own data, and need not be `Clone`.
#[derive(Logos)]
#[logos(error = LexError, skip r"[ \t\r\n]+")]
pub enum Token<'input> {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    /// An operator, or a word to look for.
    #[regex(r#"[^ \t\r\n()"]+"#)]
    Word(&'input str),
    /// Text in quotes, where `""` stands for one quote.
    #[regex(r#"("[^"]*")+"#, |lexer| unquote(lexer.slice()))]
    #[regex(r#"("[^"]*")*"[^"]*"#, |_| Err(LexError::UnclosedPhrase))]
    Phrase(String),
}

fn unquote(quoted: &str) -> Result<String, LexError> {
    match &quoted[1..quoted.len() - 1] {
        "" => Err(LexError::EmptyPhrase),
        text => Ok(text.replace("\"\"", "\"")),
    }
}

/// A lexical error. The parser passes it on to its caller, with the span.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum LexError {
    #[default]
    UnclosedPhrase,
    EmptyPhrase,
}

impl Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnclosedPhrase => "this phrase has no closing quote",
            Self::EmptyPhrase => "this phrase is empty",
        })
    }
}

impl std::error::Error for LexError {}
