//! Puts arguments in for parameters, and their types in for type names.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use super::instances::ValueType;
use crate::ast::{Alternative, Expr, ExprKind, Item, Repeat, Rule};

pub(crate) struct Substitution<'ast> {
    pub rule: &'ast Rule,
    pub arguments: &'ast [Expr],
    pub types: &'ast [(String, ValueType)],
}

impl Substitution<'_> {
    pub fn alternatives(&self, alternatives: &[Alternative]) -> Vec<Alternative> {
        let item = |item: &Item| Item {
            greedy: item.greedy,
            binding: item.binding.clone(),
            views: item.views.clone(),
            expr: self.expr(&item.expr),
        };
        let substituted = alternatives.iter().map(|alternative| Alternative {
            operator: alternative.operator,
            items: alternative.items.iter().map(item).collect(),
            action: alternative.action.as_ref().map(|action| self.group(action, &mut false)),
            place: alternative.place,
        });
        substituted.collect()
    }

    pub fn value_type(&self, declared: &TokenStream) -> ValueType {
        let mut inferred = false;
        ValueType { tokens: self.rust(declared.clone(), &mut inferred), inferred }
    }

    fn expr(&self, expr: &Expr) -> Expr {
        let kind = match &expr.kind {
            ExprKind::Literal(_) => expr.kind.clone(),
            ExprKind::Name(name, arguments) => match self.rule.parameter(name) {
                Some(index) => return self.arguments[index].clone(),
                None => ExprKind::Name(
                    name.clone(),
                    arguments.iter().map(|each| self.expr(each)).collect(),
                ),
            },
            ExprKind::Group(alternatives) => ExprKind::Group(self.alternatives(alternatives)),
            ExprKind::Repeat(repeat) => ExprKind::Repeat(Box::new(Repeat {
                item: self.expr(&repeat.item),
                separator: repeat.separator.as_ref().map(|separator| self.expr(separator)),
                ..**repeat
            })),
        };
        Expr { kind, place: expr.place }
    }

    fn group(&self, group: &Group, inferred: &mut bool) -> Group {
        if self.types.is_empty() {
            return group.clone();
        }
        let mut substituted = Group::new(group.delimiter(), self.rust(group.stream(), inferred));
        substituted.set_span(group.span());
        substituted
    }

    fn rust(&self, tokens: TokenStream, inferred: &mut bool) -> TokenStream {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        let is_punct = |index: usize, character| matches!(trees.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == character);
        let is_path_separator = |index: usize| is_punct(index, ':') && is_punct(index + 1, ':');
        let mut output = TokenStream::new();
        for (index, tree) in trees.iter().enumerate() {
            let is_member = index >= 2 && is_path_separator(index - 2);
            let argument = match tree {
                TokenTree::Ident(ident) if !is_member => {
                    self.types.iter().find(|(name, _)| ident == name)
                }
                _ => None,
            };
            output.extend(match (tree, argument) {
                (_, Some((_, ValueType { tokens, inferred: has_hole }))) => {
                    *inferred |= has_hole;
                    if is_path_separator(index + 1) { quote!(<#tokens>) } else { tokens.clone() }
                }
                (TokenTree::Group(group), _) => TokenTree::from(self.group(group, inferred)).into(),
                _ => tree.clone().into(),
            });
        }
        output
    }
}
