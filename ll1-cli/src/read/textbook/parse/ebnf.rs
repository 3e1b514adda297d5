//! The brackets and postfix operators of EBNF.

use super::Parser;
use crate::diagnostic::{Diagnostic, Span};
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
            word => {
                if matches!(word, Some("*" | "+" | "?")) {
                    self.notes.assume(
                        &first.span,
                        "an operator with nothing before it is read as a terminal",
                        "quote it",
                    );
                } else if self.has_quotes && matches!(word, Some("." | ";")) {
                    self.notes.assume(
                        &first.span,
                        "this mark is read as a terminal",
                        "quote it, or make it the last thing in every rule",
                    );
                } else if self.has_quotes && matches!(word, Some("-" | "~" | "!" | "&" | "/")) {
                    self.notes.assume(
                        &first.span,
                        "this is no operator of the EBNF that is read here, so it is a terminal",
                        "quote it, or write the rule with brackets, `|` and `* + ?` alone",
                    );
                }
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

    fn bracket(&mut self, opener: &Lexeme, depth: usize) -> Result<(Phrase, usize), Diagnostic> {
        let (closer, times) = match &*opener.text {
            "(" => (")", Times::ONCE),
            "[" => ("]", Times::OPTIONAL),
            _ => ("}", Times::ANY),
        };
        let (alternatives, deepest) = self.alternatives(depth)?;
        if self.rest.first().and_then(Lexeme::word) != Some(closer) {
            return Err(bracket_error(
                format!("this `{}` has no `{closer}`", opener.text),
                &opener.span,
            ));
        }
        let span = opener.span.start..self.advance().span.end;
        Ok((self.builder.group(alternatives, times, span)?, deepest))
    }
}

pub fn bracket_error(message: String, span: &Span) -> Diagnostic {
    Diagnostic::error(message)
        .at(span)
        .help("if it is a terminal, quote it; --bnf makes all brackets terminals")
}
