//! One instance of a rule for each list of arguments that it is used with.

use std::collections::HashMap;
use std::ops::Index;

use ll1_core::RuleId;
use proc_macro2::{Group, TokenStream};
use quote::{format_ident, quote};

use super::Lowering;
use super::substitute::Substitution;
use crate::ast::print::{Shape, Source};
use crate::ast::{self, Alternative, Count, Expr, ExprKind, View};
use crate::diagnostic::Place;
use crate::messages::rules as say;
use crate::program::{OriginKind, RUNTIME};
use crate::rust::tokens::token_count;
use crate::validate::names::Meaning;

/// How many items one argument may have. This also bounds how deep instances nest.
const MAX_ARGUMENT: usize = 100;
/// How many items all instances together may have.
const MAX_EXPANSION: usize = 100_000;
/// How many tokens the type of an argument may have. It can double with each instance.
const MAX_TYPE: usize = 2_000;

#[derive(Default)]
pub(super) struct Instances {
    list: Vec<Instance>,
    /// The index in `list` for each declaration's number followed by the [`key`] of its arguments.
    by_key: HashMap<String, usize>,
    expanded: usize,
    overflowed: bool,
}

#[derive(Clone)]
pub(super) struct Instance {
    pub id: RuleId,
    pub name: String,
    pub declaration: usize,
    pub value_type: Option<ValueType>,
    declared_name: String,
    arguments: Vec<Expr>,
    type_arguments: Vec<(String, ValueType)>,
}

#[derive(Clone)]
pub(crate) struct ValueType {
    pub tokens: TokenStream,
    /// Whether it holds a `_`, for the value of an action in a group.
    pub inferred: bool,
}

impl Instances {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Whether `expr` calls the instance at `index`.
    pub fn is_call_of(&self, index: usize, expr: &Expr) -> bool {
        let ExprKind::Name(name, arguments) = &expr.kind else { return false };
        let instance = &self.list[index];
        expr.changes.is_empty()
            && name.text == instance.declared_name
            && key(arguments) == key(&instance.arguments)
    }
}

impl Index<usize> for Instances {
    type Output = Instance;

    fn index(&self, index: usize) -> &Instance {
        &self.list[index]
    }
}

/// A text that is equal for lists of arguments that behave alike.
fn key(arguments: &[Expr]) -> String {
    arguments.iter().map(|argument| Source(argument).to_string()).collect::<Vec<_>>().join(", ")
}

impl Lowering<'_> {
    /// The instance for a call, unless the call is a mistake.
    pub(super) fn instance(
        &mut self,
        declaration: usize,
        arguments: &[Expr],
        call: Place,
    ) -> Option<usize> {
        let rule = &self.syntax.rules[declaration];
        if arguments.len() != rule.parameters.len() {
            return None;
        }
        let key = format!("{declaration} {}", key(arguments));
        if let Some(&known) = self.instances.by_key.get(&key) {
            return Some(known);
        }
        let mut name = rule.name.text.clone();
        if !arguments.is_empty() {
            self.charge(rule, arguments, call)?;
            let shapes: Vec<_> =
                arguments.iter().map(|argument| Shape(argument).to_string()).collect();
            name = format!("{name}<{}>", shapes.join(", "));
        }

        let mut type_arguments: Vec<(String, ValueType)> = Vec::new();
        for (parameter, argument) in rule.parameters.iter().zip(arguments) {
            if let Some(type_name) = &parameter.type_name {
                type_arguments.push((type_name.text.clone(), self.type_of(argument)));
            }
        }
        if type_arguments.iter().any(|(_, each)| token_count(each.tokens.clone()) > MAX_TYPE) {
            if !std::mem::replace(&mut self.instances.overflowed, true) {
                self.diagnostics.push(say::type_too_large(call, MAX_TYPE));
            }
            return None;
        }
        // If two parameters share a type name, prefer the one whose type is known.
        type_arguments.sort_by_key(|(_, value_type)| value_type.inferred);
        let substitution = Substitution { rule, arguments, types: &type_arguments };
        let value_type = rule.value_type.as_ref().map(|declared| substitution.value_type(declared));

        let index = self.instances.len();
        self.instances.by_key.insert(key, index);
        self.instances.list.push(Instance {
            id: self.bnf.rule(name.clone(), index, OriginKind::Rule, rule.name.place),
            name,
            declaration,
            value_type,
            declared_name: rule.name.text.clone(),
            arguments: arguments.to_vec(),
            type_arguments,
        });
        Some(index)
    }

    /// Counts a new instance against the size limits, which even a finite expansion can exceed.
    fn charge(&mut self, rule: &ast::Rule, arguments: &[Expr], call: Place) -> Option<()> {
        let sizes: Vec<_> = arguments.iter().map(|argument| argument.exprs().count()).collect();
        rule.walk(&mut |expr| {
            self.instances.expanded += match &expr.kind {
                ExprKind::Name(name, _) => rule.parameter(name).map_or(1, |index| sizes[index]),
                _ => 1,
            };
        });
        if sizes.iter().all(|&size| size <= MAX_ARGUMENT)
            && self.instances.expanded <= MAX_EXPANSION
        {
            return Some(());
        }
        if !std::mem::replace(&mut self.instances.overflowed, true) {
            self.diagnostics.push(say::expansion_too_large(call, MAX_ARGUMENT, MAX_EXPANSION));
        }
        None
    }

    /// An instance, and its alternatives with the arguments put in.
    pub(super) fn instance_body(&self, index: usize) -> (Instance, Vec<Alternative>) {
        let instance = &self.instances[index];
        let rule = &self.syntax.rules[instance.declaration];
        let alternatives = if rule.broken {
            // No name can be empty, so this one is unknown and becomes a token of its own.
            let unknown = ast::Name { text: String::new(), ..rule.name.clone() };
            vec![Alternative::of(vec![unknown.into()], rule.name.place)]
        } else {
            let (arguments, types) = (&instance.arguments, &instance.type_arguments);
            Substitution { rule, arguments, types }.alternatives(&rule.alternatives)
        };
        (instance.clone(), alternatives)
    }

    /// The value in the `#[recover(…)]` of an instance, with the types of its arguments put in.
    pub(super) fn recovery_value(&self, index: usize) -> Option<Group> {
        let Instance { declaration, arguments, type_arguments: types, .. } = &self.instances[index];
        let rule = &self.syntax.rules[*declaration];
        Some(Substitution { rule, arguments, types }.group(&rule.recover.as_ref()?.1))
    }

    fn type_of(&mut self, expr: &Expr) -> ValueType {
        let known = |tokens| ValueType { tokens, inferred: false };
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Name(..) => match self.resolve(expr) {
                Some(Meaning::Token(token)) => {
                    known(self.names.tokens[token.index()].value_type.clone())
                }
                Some(Meaning::Rule(index)) => {
                    self.instances[index].value_type.clone().unwrap_or(known(quote!(())))
                }
                None => known(quote!(())),
            },
            ExprKind::Assertion(_) | ExprKind::Boundary(_) => known(quote!(())),
            ExprKind::Repeat(repeat) => {
                let container = if repeat.count == Count::Optional { "Option" } else { "Vec" };
                self.type_of(&repeat.item).inside(container)
            }
            ExprKind::Group(alternatives) => {
                let plain = alternatives.iter().find(|each| each.action.is_none());
                match plain.map(|plain| &plain.items[..]) {
                    None => ValueType { tokens: quote!(_), inferred: true },
                    Some([only]) => {
                        let value = self.type_of(&only.expr);
                        only.views.iter().rfold(value, |value, view| match view {
                            View::Text => known(crate::validate::tokens::text_type(self.syntax)),
                            View::Spanned => value.inside("Spanned"),
                        })
                    }
                    Some(_) => known(quote!(())),
                }
            }
        }
    }
}

impl ValueType {
    fn inside(self, container: &str) -> Self {
        let (runtime, container, inner) =
            (format_ident!("{RUNTIME}"), format_ident!("{container}"), self.tokens);
        Self { tokens: quote!(#runtime::#container<#inner>), inferred: self.inferred }
    }
}
