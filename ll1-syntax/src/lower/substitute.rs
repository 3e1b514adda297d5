//! Substitutes arguments for parameters, and their types for type names.

use proc_macro2::{Group, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::instances::ValueType;
use crate::ast::{Alternative, Binding, Expr, ExprKind, Item, Lookahead, Name, Rule};
use crate::rust::fragments::rewritten;
use crate::rust::tokens::{is_path_separator, is_word, regrouped};

/// What stands before the name of a binding that is hidden from the actions of an argument.
pub(super) const HIDDEN: &str = "__hidden_";

pub(crate) struct Substitution<'ast> {
    pub rule: &'ast Rule,
    pub arguments: &'ast [Expr],
    pub types: &'ast [(String, ValueType)],
}

impl Substitution<'_> {
    pub fn alternatives(&self, alternatives: &[Alternative]) -> Vec<Alternative> {
        let substituted = |written: &Alternative| {
            let mut alternative = Alternative {
                items: written.items.iter().map(|item| self.item(item)).collect(),
                action: written.action.as_ref().map(|action| self.group(action)),
                variant: written.variant.clone(),
                guard: written.guard.clone(),
                ..*written
            };
            hide_bindings(written, &mut alternative);
            alternative
        };
        alternatives.iter().map(substituted).collect()
    }

    fn item(&self, item: &Item) -> Item {
        Item {
            greedy: item.greedy,
            lookahead: item.lookahead.as_ref().map(|Lookahead { place, trial }| Lookahead {
                place: *place,
                trial: trial.as_ref().map(|trial| self.expr(trial)),
            }),
            binding: item.binding.clone(),
            views: item.views.clone(),
            expr: self.expr(&item.expr),
        }
    }

    pub fn value_type(&self, declared: &TokenStream) -> ValueType {
        let mut inferred = false;
        ValueType { tokens: self.rust(declared.clone(), &mut inferred), inferred }
    }

    fn expr(&self, expr: &Expr) -> Expr {
        if let ExprKind::Name(name, _) = &expr.kind
            && let Some(index) = self.rule.parameter(name)
        {
            let argument = self.arguments[index].clone();
            return Expr { changes: [&expr.changes[..], &argument.changes].concat(), ..argument };
        }
        expr.map(|inner| self.expr(inner), |group| self.alternatives(group))
    }

    pub fn group(&self, group: &Group) -> Group {
        if self.types.is_empty() {
            return group.clone();
        }
        regrouped(group, self.rust(group.stream(), &mut false))
    }

    fn rust(&self, tokens: TokenStream, inferred: &mut bool) -> TokenStream {
        rewritten(&tokens, &mut |trees, index| {
            let is_member = index >= 2 && is_path_separator(&trees[index - 2..]);
            let named = self.types.iter().find(|(name, _)| is_word(&trees[index], name));
            let (_, ValueType { tokens, inferred: has_hole }) = named.filter(|_| !is_member)?;
            *inferred |= has_hole;
            let is_qualifier = is_path_separator(&trees[index + 1..]);
            Some((1, if is_qualifier { quote!(<#tokens>) } else { tokens.clone() }))
        })
    }
}

/// Keeps substitution hygienic. The actions of an argument, or of an inlined instance, must not see
/// the bindings of the alternative that they are substituted into. So each binding that they might
/// see is renamed until the alternative's own action begins.
fn hide_bindings(written: &Alternative, substituted: &mut Alternative) {
    let last_copy = substituted.items.iter().rposition(|item| may_hold_a_copy(&item.expr));
    let last_argument = (written.items.iter().zip(&substituted.items))
        .rposition(|(before, after)| action_count(&after.expr) > action_count(&before.expr));
    for position in 0..last_copy.max(last_argument).unwrap_or(0) {
        let Some(binding) =
            written.items[position].binding.as_ref().filter(|each| !each.is_for_view)
        else {
            continue;
        };
        if written.items[position + 1..].iter().any(|item| item.expr.mentions(&binding.name.text)) {
            continue;
        }
        let name = &binding.name.ident;
        let span = Span::mixed_site().located_at(name.span());
        let ident = format_ident!("{HIDDEN}{}", binding.name.text, span = span);
        if let Some(action) = &mut substituted.action {
            let mutable = binding.mutable.map(|span| quote_spanned!(span=> mut));
            let body = action.stream();
            *action = regrouped(action, quote_spanned!(span=> let #mutable #name = #ident; #body));
        }
        let name = Name { text: ident.to_string(), ident, place: binding.name.place };
        substituted.items[position].binding =
            Some(Binding { name, mutable: None, is_for_view: false });
    }
}

/// Whether `expr` may call an inlined instance. Only an action in an argument can make an
/// instance's type unknown.
fn may_hold_a_copy(expr: &Expr) -> bool {
    expr.exprs().any(|inner| matches!(inner.kind, ExprKind::Name(..)) && action_count(inner) > 0)
}

fn action_count(expr: &Expr) -> usize {
    expr.exprs().flat_map(Expr::alternatives).filter(|each| each.action.is_some()).count()
}
