//! On a logos lexer, as lalrpop's book advises for speed.

use logos::Logos;

use super::Value;

lalrpop_util::lalrpop_mod!(#[allow(clippy::vec_init_then_push)] pub grammar, "/json/grammar.rs");

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \t\n\r]+")]
pub enum Token<'input> {
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'input str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'input str),
}

pub fn validate(input: &str) -> bool {
    grammar::CheckParser::new().parse(tokens(input)).is_ok()
}

pub fn build(input: &str) -> Option<Value<'_>> {
    grammar::ValueParser::new().parse(tokens(input)).ok()
}

pub fn tokens(input: &str) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), ()>> {
    Token::lexer(input).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
