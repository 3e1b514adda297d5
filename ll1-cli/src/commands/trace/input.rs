//! The input of a trace.

use std::borrow::Cow;

use ll1_core::{Symbol, TokenId};

use crate::diagnostic::{Diagnostic, Span};
use crate::document::names::read_names;
use crate::document::{Document, Notation};
use crate::grammar::spelling::Lexeme;
use crate::machine::Machine;
use crate::read::rust_file::Stop;
use crate::read::textbook::is_epsilon_sign;

/// An input, lexed up to its first lexical error.
pub struct Input<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme>,
    /// The text at which lexing stopped, and why.
    fault: Option<(Span, &'static str)>,
}

impl<'a> Input<'a> {
    /// Lexes the text, or reads it as names of tokens if there is no lexer or `by_name` is set.
    pub fn read(
        document: &Document,
        text: &'a str,
        by_name: bool,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let lexer = match &document.notation {
            Notation::Macro(invocation) if !by_name => invocation.lexer().or_else(|| {
                notes.push(Diagnostic::note("the lexer is `extern` and cannot be run here, so the input is read as names of tokens"));
                None
            }),
            _ => None,
        };
        let Some(lexer) = lexer else { return Ok(Self::of_names(document, text)) };
        let (lexemes, stop) = lexer.lex(text.as_bytes());
        let mut input = Self { text, lexemes, fault: None };
        input.fault = match stop {
            None => None,
            Some(Stop::Invalid(span)) => {
                let end = (span.end..text.len()).find(|&end| text.is_char_boundary(end));
                Some((span.start..end.unwrap_or(text.len()), "which is no token"))
            }
            Some(Stop::Unclosed(span)) => Some((span, "which is never closed")),
            Some(Stop::NeedsCode(span)) => {
                let message = format!(
                    "the pattern for `{}` goes on with `then`, whose Rust code cannot be run here",
                    input.text_of(&span)
                );
                return Err(Diagnostic::error(message)
                    .help("pass --tokens, and give the input as names of tokens"));
            }
        };
        Ok(input)
    }

    /// The input may be written as `ε`, and may end in the end marker.
    fn of_names(document: &Document, text: &'a str) -> Self {
        let (found, unknown) =
            read_names(document, document.grammar.tokens().map(Symbol::from), text);
        let lexemes = found.into_iter().filter_map(|(symbol, span)| match symbol {
            Symbol::Token(token) => Some(Lexeme { token, span }),
            Symbol::Rule(_) => None,
        });
        let is_nothing = |rest: &str| rest == document.labels().end || is_epsilon_sign(rest);
        let fault = unknown
            .filter(|span| !is_nothing(text[span.start..].trim_end()))
            .map(|span| (span, "which is no token"));
        Self { text, lexemes: lexemes.collect(), fault }
    }

    /// The lookahead at a position: a token, the end marker, or `None` for text that is no token.
    pub fn token(&self, position: usize, end: TokenId) -> Option<TokenId> {
        let token = self.lexemes.get(position).map(|lexeme| lexeme.token);
        token.or(self.fault.is_none().then_some(end))
    }

    /// The text of the lexeme at a position.
    pub fn text(&self, position: usize) -> String {
        self.text_of(&self.lexemes[position].span)
    }

    /// A range of the input, truncated and escaped for a terminal.
    fn text_of(&self, span: &Span) -> String {
        const MAX_CHARS: usize = 24;
        let text = String::from_utf8_lossy(
            &self.text.as_bytes()[span.start..span.end.min(span.start + 4 * MAX_CHARS + 4)],
        );
        let mut chars = text.chars();
        let escaped =
            |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
        let shown: String = chars.by_ref().take(MAX_CHARS).map(escaped).collect();
        if chars.next().is_some() { shown + "…" } else { shown }
    }

    /// The remaining input from a position, followed by the end marker.
    pub fn rest(&self, position: usize, end: &'a str) -> impl Iterator<Item = Cow<'a, str>> {
        let spans = self.lexemes[position..]
            .iter()
            .map(|lexeme| &lexeme.span)
            .chain(self.fault.iter().map(|(span, _)| span));
        let last = if self.fault.is_some() { "…" } else { end };
        spans.map(|span| self.text_of(span).into()).chain([last.into()])
    }

    /// `LINE:COLUMN` of a lexeme, of the lexical error, or of the end of the last lexeme.
    pub fn place(&self, position: usize) -> String {
        let next = self
            .lexemes
            .get(position)
            .map(|lexeme| &lexeme.span)
            .or(self.fault.as_ref().map(|(span, _)| span));
        let offset = next
            .map_or_else(|| self.lexemes.last().map_or(0, |last| last.span.end), |span| span.start);
        let before = String::from_utf8_lossy(&self.text.as_bytes()[..offset]).replace("\r\n", "\n");
        let lines: Vec<_> = before.split(['\n', '\r']).collect();
        format!("{}:{}", lines.len(), lines.last().map_or(0, |line| line.chars().count()) + 1)
    }

    /// The error at a position, in the words of the generated parser.
    pub fn rejection(&self, document: &Document, machine: &Machine, position: usize) -> String {
        let found = match (self.lexemes.get(position), &self.fault) {
            (Some(lexeme), _) => format!("`{}`", self.text_of(&lexeme.span)),
            (None, Some((span, why))) => format!("`{}`, {why}", self.text_of(span)),
            (None, None) => "end of input".to_owned(),
        };
        let name = |token: TokenId| match &document.notation {
            _ if token == document.grammar.end() => "end of input".to_owned(),
            Notation::Textbook(_) => format!("`{}`", document.labels().name(token)),
            Notation::Macro(invocation) => {
                invocation.checked.program.tokens[token.index()].message_name.clone()
            }
        };
        let expected = match machine.expected().iter().map(name).collect::<Vec<_>>().as_slice() {
            [] => "nothing".to_owned(),
            [only] => only.clone(),
            [others @ .., last] => format!("{} or {last}", others.join(", ")),
        };
        format!("{}: expected {expected}, found {found}", self.place(position))
    }
}
