//! A lossless tree by lelwel, on a logos lexer. lelwel wants a file of this name beside its grammar.

use logos::Logos;

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
pub enum Token {
    EOF,
    Error,
    #[regex(r"[ \t\n\r]+")]
    Whitespace,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
}

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = Span;
    type Context = ();

    fn create_tokens(
        (): &mut (),
        source: &'a str,
        errors: &mut Vec<Span>,
    ) -> (Vec<Token>, Vec<Span>) {
        let (mut tokens, mut spans) = (Vec::new(), Vec::new());
        for (token, span) in Token::lexer(source).spanned() {
            tokens.push(token.unwrap_or_else(|()| {
                errors.push(span.clone());
                Token::Error
            }));
            spans.push(span);
        }
        (tokens, spans)
    }

    fn create_diagnostic(&self, span: Span, _message: String) -> Span {
        span
    }
}

/// The tree of `input`, and the spans of its errors.
pub fn tree(input: &str) -> (Cst<'_>, Vec<Span>) {
    let mut errors = Vec::new();
    (Parser::new(input, &mut errors).parse(&mut errors), errors)
}

/// How many nodes and leaves lie below `node`.
pub fn size(tree: &Cst<'_>, node: NodeRef) -> usize {
    tree.children(node).map(|child| 1 + size(tree, child)).sum()
}
