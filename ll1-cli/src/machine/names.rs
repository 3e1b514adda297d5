//! Names of tokens as input to the machine, in place of a lexer.

use ll1_core::Symbol;
use ll1_machine::lex::tokenizer::Tokenizer;
use ll1_runtime::lex::context::Context;
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::{RawToken, Skipped, TokenSource, Trivia};
use ll1_runtime::token::{END, INVALID};
use ll1_syntax::table::kind;

use crate::document::names::{Name, Names};

/// The tokens that a text names. They count as touching, whatever blanks part their names, but `<newline>` sees a
/// line end among those.
struct NameSource<'a> {
    names: &'a Names<'a>,
    text: &'a str,
}

impl TokenSource for NameSource<'_> {
    fn read(&mut self, cursor: &mut Cursor, _: Context<'_>, mut skipped: Skipped<'_>) -> RawToken {
        let last_end = cursor.at;
        let start = self.text.len() - self.text[last_end..].trim_start().len();
        skipped.blanks(last_end, start);
        let token = match self.names.next_in_input(self.text, start) {
            None => RawToken::new(END, last_end, last_end),
            Some(Name { symbol: Some(Symbol::Token(token)), span }) => {
                RawToken::new(kind(token), span.start, span.end)
            }
            Some(Name { span, .. }) => RawToken::new(INVALID, span.start, span.end),
        };
        cursor.at = token.end;
        RawToken { starts_line: self.names.has_line_end(&self.text[last_end..start]), ..token }
    }

    fn bytes(&self) -> Option<&[u8]> {
        Some(self.text.as_bytes())
    }
}

impl Tokenizer for &Names<'_> {
    fn with_source(&mut self, text: &[u8], run: &mut dyn FnMut(&mut dyn TokenSource)) {
        if let Ok(text) = str::from_utf8(text) {
            run(&mut NameSource { names: self, text });
        }
    }
}
