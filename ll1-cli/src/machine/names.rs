//! Names of tokens as input to the runtime's machine, in place of a lexer.

use ll1_core::Symbol;
use ll1_runtime::private::{Cursor, END, INVALID, RawToken, SKIPPED, Sources, TokenSource};
use ll1_runtime::table::{Context, Table};

use super::compiled::kind;
use crate::document::names::{Name, Names};

/// The tokens that a text names. They count as touching, whatever blanks part their names.
pub struct NameSource<'a> {
    pub names: &'a Names<'a>,
    pub text: &'a str,
}

impl TokenSource for NameSource<'_> {
    fn read(&mut self, cursor: &mut Cursor, _: Context<'_>, tokens: &mut Vec<RawToken>) {
        let last_end = cursor.at;
        let start = self.text.len() - self.text[last_end..].trim_start().len();
        tokens.extend((start > last_end).then(|| RawToken::new(SKIPPED, last_end, start)));
        let token = match self.names.next_in_input(self.text, start) {
            None => RawToken::new(END, last_end, last_end),
            Some(Name { symbol: Some(Symbol::Token(token)), span }) => {
                RawToken::new(kind(token), span.start, span.end)
            }
            Some(Name { span, .. }) => RawToken::new(INVALID, span.start, span.end),
        };
        cursor.at = token.end;
        tokens.push(token);
    }
}

impl Sources for &Names<'_> {
    fn with_source(&mut self, _: &Table, text: &[u8], run: &mut dyn FnMut(&mut dyn TokenSource)) {
        if let Ok(text) = str::from_utf8(text) {
            run(&mut NameSource { names: self, text });
        }
    }
}
