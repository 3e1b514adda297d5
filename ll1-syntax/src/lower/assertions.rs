//! Assertions. Each becomes a helper rule with one empty production, which holds on some cases of the tokens.

use ll1_core::{Assertion, Grammar, GrammarBuilder, RuleId, TokenId, TokenSet};

use super::Lowering;
use crate::ast::print::Shape;
use crate::ast::{self, Boundary, Expr, ExprKind};
use crate::messages::conditions as say;
use crate::program::OriginKind;
use crate::program::cases::Cases;
use crate::validate::names::Meaning;

/// An assertion with its names resolved.
#[derive(Default)]
pub(super) struct Test {
    tokens: TokenSet,
    has_end: bool,
    has_newline: bool,
    is_negated: bool,
}

impl Lowering<'_> {
    /// The helper rule for `assertion`, which is all of `expr`.
    pub(super) fn assertion(&mut self, expr: &Expr, assertion: &ast::Assertion) -> RuleId {
        let mut test = Test { is_negated: assertion.is_negated, ..Test::default() };
        if self.add_subject(&assertion.subject, &mut test).is_none() {
            // One that never holds causes no conflict.
            test = Test::default();
        }
        let row = self.helper(Shape(expr).to_string(), OriginKind::Assertion, expr.place, None);
        let production = self.bnf.production(row, &[], expr.place, &Shape(expr));
        self.bnf.tests.insert(production, test);
        row
    }

    /// Adds what `subject` names to `test`, unless it has a mistake.
    fn add_subject(&mut self, subject: &Expr, test: &mut Test) -> Option<()> {
        let is_bare = |each: &ast::Alternative| {
            matches!(&each.items[..], [item] if item.is_bare())
                && each.guard.is_empty()
                && each.action.is_none()
        };
        match &subject.kind {
            ExprKind::Boundary(Boundary::End) => test.has_end = true,
            ExprKind::Boundary(Boundary::Newline) => test.has_newline = true,
            ExprKind::Literal(literal) => _ = test.tokens.insert(self.names.literal(literal)?),
            ExprKind::Name(name, _) if matches!(self.names.meaning(name)?, Meaning::Token(_)) => {
                test.tokens.insert(self.names.token(&ast::TokenKey::Name(name.clone()))?);
            }
            ExprKind::Group(choice) if choice.iter().all(is_bare) => {
                choice.iter().try_for_each(|each| self.add_subject(&each.items[0].expr, test))?;
            }
            _ => {
                self.diagnostics.push(say::not_a_token(subject.place, test.is_negated));
                return None;
            }
        }
        Some(())
    }
}

/// The cases that `tests` tell apart among the tokens of `outline`.
pub(super) fn cases<'tests>(
    outline: &Grammar,
    tests: impl Iterator<Item = &'tests Test>,
    soft_keywords: &[(TokenId, TokenId)],
) -> Cases {
    let (mut named, mut has_lines) = (TokenSet::new(), false);
    for test in tests {
        named.union_with(&test.tokens);
        has_lines |= test.has_newline;
    }
    let words: Vec<_> =
        soft_keywords.iter().copied().filter(|each| named.contains(each.0)).collect();
    Cases { kind_count: outline.token_count() + words.len(), words, has_lines }
}

/// Adds `cases` to a builder that has the tokens of `outline`.
pub(super) fn declare(cases: &Cases, outline: &Grammar, builder: &mut GrammarBuilder) {
    let name = |token| outline.token_name(token).to_owned();
    let mut kinds: Vec<_> = outline.tokens().map(|token| (Some(token), name(token))).collect();
    for &(keyword, token) in &cases.words {
        let written = format!("{}={}", name(token), name(keyword));
        builder.case(Some(token), written.clone());
        kinds.push((Some(token), written));
    }
    kinds.extend([(None, "$".to_owned()), (Some(builder.token("<invalid>")), "<invalid>".into())]);
    builder.token("<unread>");
    for (token, name) in kinds.into_iter().filter(|_| cases.has_lines) {
        builder.case(token, format!("⏎{name}"));
    }
}

impl Test {
    /// It in terms of `cases`.
    pub fn on(&self, cases: &Cases) -> Assertion {
        let mut kinds = self.tokens.clone();
        for &(keyword, name) in &cases.words {
            let is_named = self.tokens.contains(keyword) || self.tokens.contains(name);
            kinds.union_with(&cases.word(keyword).filter(|_| is_named).into_iter().collect());
        }
        let every_kind = (0..=cases.kind_count).map(TokenId::from_index);
        let after_line_end = (every_kind.filter(|&kind| self.has_newline || kinds.contains(kind)))
            .map(Some)
            .chain((self.has_newline || self.has_end).then_some(None))
            .filter_map(|kind| cases.after_line_end(kind));
        let unread = self.is_negated.then(|| cases.unread());
        let tokens = kinds.union(&after_line_end.chain(unread).collect());
        Assertion { tokens, has_end: self.has_end, is_negated: self.is_negated }
    }
}
