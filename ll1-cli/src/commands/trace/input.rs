//! The input of a trace.

use ll1_core::{Symbol, TokenId};
use ll1_runtime::error::line_column;
use ll1_runtime::lex::source::RawToken;
use ll1_runtime::token::{END, INVALID};

use crate::diagnostic::Span;
use crate::document::Document;
use crate::document::names::{Name, Names};

/// A text, and its tokens as far as they have been read.
pub struct Input<'a> {
    pub document: &'a Document<'a>,
    pub text: &'a str,
    lexemes: Vec<Lexeme>,
}

struct Lexeme {
    /// A token or the end marker; or else what is wrong with the text.
    token: Result<TokenId, &'static str>,
    span: Span,
    /// Whether a line end lies before it, in a grammar with `<newline>`.
    starts_line: bool,
}

const NO_TOKEN: &str = "which is no token";

impl<'a> Input<'a> {
    pub fn new(document: &'a Document, text: &'a str) -> Self {
        Self { document, text, lexemes: Vec::new() }
    }

    /// Adds a token of the machine's lexer.
    pub fn push(&mut self, raw: RawToken) {
        let (grammar, (start, end)) = (&self.document.grammar, raw.reported);
        let token = match raw.kind {
            END => Ok(grammar.end()),
            kind if usize::from(kind) < self.document.kinds().len() => {
                Ok(TokenId::from_index(kind.into()))
            }
            INVALID => Err(NO_TOKEN),
            // Only `indent` makes faults that have no text.
            _ if start == end => Err("at a depth that fits no open block"),
            _ => Err("which is never closed"),
        };
        self.lexemes.push(Lexeme { token, span: start..end, starts_line: raw.starts_line });
    }

    /// Reads the whole text as names of tokens, up to the first word that names no token.
    pub fn read_names(&mut self) {
        let (names, mut end) = (Names::of_tokens(self.document), 0);
        loop {
            let gap = &self.text[end..self.text.len() - self.text[end..].trim_start().len()];
            let (token, span) = match names.next_in_input(self.text, end) {
                Some(Name { symbol: Some(Symbol::Token(token)), span }) => (Ok(token), span),
                Some(Name { span, .. }) => (Err(NO_TOKEN), span),
                None => (Ok(self.document.grammar.end()), end..end),
            };
            end = span.end;
            self.lexemes.push(Lexeme { token, span, starts_line: names.has_line_end(gap) });
            if token.is_err() || token == Ok(self.document.grammar.end()) {
                return;
            }
        }
    }

    /// The lookahead at a position: a case of a token or of the end marker, or `None` for text that is no token.
    pub fn token(&self, position: usize) -> Option<TokenId> {
        let (kind, starts_line) = (self.lexemes[position].token.ok()?, self.starts_line(position));
        match self.document.program() {
            Some(program) if starts_line => program.on_any_line(kind).last(),
            _ => Some(kind),
        }
    }

    /// Whether the grammar sees a line end before the word at a position.
    pub fn starts_line(&self, position: usize) -> bool {
        self.lexemes.get(position).is_some_and(|lexeme| lexeme.starts_line)
    }

    /// A word for each token, then the words of the text that has not been read, and the end marker.
    pub fn words(&self) -> Vec<String> {
        let (labels, end) = (self.document.labels(), self.document.grammar.end());
        let word = |lexeme: &Lexeme| match lexeme.token {
            Ok(token) if token == end || self.is_layout(token) => labels.name(token).to_owned(),
            _ => self.excerpt(&lexeme.span),
        };
        let mut words: Vec<_> = self.lexemes.iter().map(word).collect();
        if let Some(last) = self.lexemes.last().filter(|last| last.token != Ok(end)) {
            let unread = String::from_utf8_lossy(&self.text.as_bytes()[last.span.end..]);
            words.extend(unread.split_whitespace().map(shown));
            words.push(labels.end.to_owned());
        }
        words
    }

    /// A range of the input, truncated and escaped for a terminal.
    pub fn excerpt(&self, span: &Span) -> String {
        shown(&String::from_utf8_lossy(&self.text.as_bytes()[span.clone()]))
    }

    /// `LINE:COLUMN` of the lexeme at a position.
    pub fn place(&self, position: usize) -> String {
        let (line, column) = line_column(self.text, self.lexemes[position].span.start);
        format!("{line}:{column}")
    }

    /// The lexeme at a position, as an error describes it after "found".
    pub fn found(&self, position: usize) -> String {
        let Lexeme { token, span, .. } = &self.lexemes[position];
        match (*token, self.document.checked()) {
            (Ok(token), _) if token == self.document.grammar.end() => "end of input".to_owned(),
            (Ok(token), Some(checked)) if self.is_layout(token) => {
                checked.program.tokens[token.index()].message_name.clone()
            }
            (Ok(_), _) => format!("`{}`", self.excerpt(span)),
            (Err(why), _) if span.is_empty() => format!("a line {why}"),
            (Err(why), _) => format!("`{}`, {why}", self.excerpt(span)),
        }
    }

    fn is_layout(&self, token: TokenId) -> bool {
        let layout = self.document.checked().and_then(|checked| checked.program.layout.as_ref());
        layout.is_some_and(|layout| layout.tokens.contains(&token))
    }
}

fn shown(text: &str) -> String {
    const MAX_CHARS: usize = 24;
    let mut chars = text.chars();
    let escaped =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let shown: String = chars.by_ref().take(MAX_CHARS).map(escaped).collect();
    if chars.next().is_some() { shown + "…" } else { shown }
}
