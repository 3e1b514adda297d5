//! The brackets and postfix operators of EBNF.

use super::Parser;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::read::lower::{Phrase, Times};
use crate::read::textbook::scan::Lexeme;

impl<'a> Parser<'a, '_> {
    /// A symbol or a bracket of EBNF, with its postfix operators, and the depth of its deepest symbol.
    pub(super) fn item(
        &mut self,
        first: &'a Lexeme,
        is_alone: bool,
        depth: usize,
    ) -> Result<(Phrase, usize), Diagnostic> {
        let (mut item, mut deepest) = match first.word() {
            Some("(" | "[" | "{") if depth == limits::NESTING => {
                return Err(limits::too_deep(&first.span));
            }
            Some("(" | "[" | "{") => self.bracket(first, depth + 1)?,
            _ => {
                self.note_stray_sign(first);
                (Phrase::symbol(self.symbol(first, is_alone), first.span.clone()), depth)
            }
        };
        while let Some(operator @ ("*" | "+" | "?")) = self.rest.first().and_then(Lexeme::word) {
            let span = item.span.start..self.advance().span.end;
            if deepest == limits::NESTING {
                return Err(limits::too_deep(&span));
            }
            item = self.builder.group(vec![item], Times::of_postfix(operator), span)?;
            deepest += 1;
        }
        Ok((item, deepest))
    }

    /// Notes that a sign which looks like an operator or a terminator is read as a terminal.
    fn note_stray_sign(&mut self, lexeme: &Lexeme) {
        let (assumption, otherwise) = match lexeme.word() {
            Some("*" | "+" | "?") => {
                ("an operator with nothing before it is read as a terminal", "quote it")
            }
            Some("." | ";") if self.has_quotes => (
                "this mark is read as a terminal",
                "quote it, or make it the last thing in every rule",
            ),
            Some("-" | "~" | "!" | "&" | "/") if self.has_quotes => (
                "this is no operator of the EBNF that is read here, so it is a terminal",
                "quote it, or write the rule with brackets, `|` and `* + ?` alone",
            ),
            _ => return,
        };
        self.notes.assume(&lexeme.span, assumption, otherwise);
    }

    fn bracket(&mut self, opener: &Lexeme, depth: usize) -> Result<(Phrase, usize), Diagnostic> {
        let (closer, times) = match &*opener.text {
            "(" => (")", Times::ONCE),
            "[" => ("]", Times::OPTIONAL),
            _ => ("}", Times::ANY),
        };
        let (alternatives, deepest) = self.alternatives(depth)?;
        if self.rest.first().and_then(Lexeme::word) != Some(closer) {
            return Err(bracket_error(opener, &format!("has no `{closer}`")));
        }
        let span = opener.span.start..self.advance().span.end;
        Ok((self.builder.group(alternatives, times, span)?, deepest))
    }
}

pub fn bracket_error(bracket: &Lexeme, fault: &str) -> Diagnostic {
    Diagnostic::error(format!("this `{}` {fault}", bracket.text))
        .at(&bracket.span)
        .help("if it is a terminal, quote it; --bnf makes all brackets terminals")
}
