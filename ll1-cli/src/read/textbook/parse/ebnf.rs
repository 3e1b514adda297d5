//! The brackets and postfix operators of EBNF, each lowered to a helper rule.

use std::collections::HashMap;

use ll1_core::{RuleId, Symbol};

use super::{Parser, Phrase};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::shape::Shape;
use crate::limits;
use crate::read::textbook::scan::Lexeme;

impl<'a> Parser<'a, '_> {
    /// A symbol or a bracket of EBNF, with its postfix operators.
    pub(super) fn item(
        &mut self,
        first: &'a Lexeme,
        is_alone: bool,
        depth: usize,
    ) -> Result<Phrase, Diagnostic> {
        let mut item = match first.word() {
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
                let symbol = self.symbol(first, is_alone);
                Phrase {
                    symbols: vec![symbol],
                    shape: Shape::Symbol(symbol),
                    span: first.span.clone(),
                    depth,
                }
            }
        };
        while let Some(operator @ ("*" | "+" | "?")) = self.rest.first().and_then(Lexeme::word) {
            let span = item.span.start..self.advance().span.end;
            if item.depth == limits::NESTING {
                return Err(limits::too_deep(&span));
            }
            item = self.lower(vec![item], operator, span)?;
            item.depth += 1;
        }
        Ok(item)
    }

    fn bracket(&mut self, opener: &Lexeme, depth: usize) -> Result<Phrase, Diagnostic> {
        let (closer, operator) = match &*opener.text {
            "(" => (")", ""),
            "[" => ("]", "?"),
            _ => ("}", "*"),
        };
        let alternatives = self.alternatives(depth)?;
        if self.rest.first().and_then(Lexeme::word) != Some(closer) {
            return Err(bracket_error(
                format!("this `{}` has no `{closer}`", opener.text),
                &opener.span,
            ));
        }
        let span = opener.span.start..self.advance().span.end;
        let mut item = self.lower(alternatives, operator, span)?;
        item.depth = item.depth.max(depth);
        Ok(item)
    }

    /// `(α | β)` is `H → α | β`, `[α]` is `H → α | ε`, `{α}` is `H → α H | ε`, and `α+` is `α {α}`.
    fn lower(
        &mut self,
        alternatives: Vec<Phrase>,
        operator: &str,
        span: Span,
    ) -> Result<Phrase, Diagnostic> {
        let depth = alternatives.iter().map(|phrase| phrase.depth).max().unwrap_or(0);
        let (lowered, shapes): (Vec<_>, Vec<_>) = alternatives
            .into_iter()
            .map(|phrase| ((phrase.symbols, phrase.span), phrase.shape))
            .unzip();
        let shape = <[Shape; 1]>::try_from(shapes).map_or_else(Shape::Choice, |[only]| only);
        let written = &self.text[span.clone()];
        let (shape, name) = match operator {
            "" if lowered.len() == 1 => {
                return Ok(Phrase { symbols: lowered[0].0.clone(), shape, span, depth });
            }
            "" => (shape, self.helper_names.of(written)),
            "?" => (shape.optional(), self.helper_names.of(written)),
            "*" => (shape.one_or_more().optional(), self.helper_names.of(written)),
            _ => (
                shape.one_or_more(),
                self.helper_names.of(&format!("{}*", written.strip_suffix('+').unwrap_or(written))),
            ),
        };
        let helper = self.helper(name, &span)?;
        let mut symbols = Vec::new();
        for (mut body, place) in lowered {
            if operator == "+" {
                // The lowering writes the item twice. A long item gets a helper rule, or nested `+` would grow
                // exponentially.
                if body.len() > 1 {
                    let name = self.helper_names.of(&self.text[place.clone()]);
                    let once = self.helper(name, &place)?;
                    self.production(once, std::mem::replace(&mut body, vec![once.into()]), &place);
                }
                symbols.clone_from(&body);
            }
            body.extend(matches!(operator, "*" | "+").then_some(Symbol::Rule(helper)));
            self.production(helper, body, &place);
        }
        if !operator.is_empty() {
            self.production(helper, Vec::new(), &span);
        }
        symbols.push(helper.into());
        Ok(Phrase { symbols, shape, span, depth })
    }

    fn helper(&mut self, name: String, span: &Span) -> Result<RuleId, Diagnostic> {
        limits::check(self.owners.len() + 1, limits::RULES, "rules", span)
            .map_err(|error| error.line("note: each bracket and repetition counts as one"))?;
        self.owners.push(self.owner);
        self.origins.rules.push(span.clone());
        Ok(self.builder.rule(name))
    }
}

pub fn bracket_error(message: String, span: &Span) -> Diagnostic {
    Diagnostic::error(message)
        .at(span)
        .help("if it is a terminal, quote it; --bnf makes all brackets terminals")
}

/// Names helper rules by the source that they stand for.
#[derive(Default)]
pub struct HelperNames {
    uses: HashMap<String, usize>,
}

impl HelperNames {
    const MAX_CHARS: usize = 40;

    fn of(&mut self, source: &str) -> String {
        let mut chars =
            source.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
        let mut text: String = chars.by_ref().take(Self::MAX_CHARS).collect();
        text.extend(chars.next().map(|_| '…'));
        let uses = self.uses.entry(text.clone()).or_default();
        *uses += 1;
        if *uses == 1 { format!("⟨{text}⟩") } else { format!("⟨{text}#{uses}⟩") }
    }
}
