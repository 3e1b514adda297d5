//! The module `ast`: a typed view of the tree for each rule.
//!
//! A view may be called `Option` or `Node`, so every other type is named by its whole path.

mod model;

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::Checked;
use ll1_syntax::ast::views::Variant;
use ll1_syntax::ast::{Name, Rule};
use ll1_syntax::table::{BoundAt, Shapes};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::ToTokens;

use super::enums::{copied_docs, variant_name};
use crate::user_code::item_name;
use model::{Matches, Model, Times, Type};

/// The module `ast`. After an error there are no `shapes`, and the methods of its views find nothing.
pub fn expand(checked: &Checked, shapes: Option<&Shapes>) -> TokenStream {
    let syntax = &checked.syntax;
    let (model, first_alternatives) = (Model::new(syntax), syntax.first_alternatives());
    let (mut taken, endless) = (HashSet::new(), model.endless_enums());
    // A name that is taken twice has been reported.
    let rules =
        syntax.rules.iter().enumerate().filter(|(_, rule)| {
            !rule.name.is_reserved() && taken.insert(rule.name.in_camel_case())
        });
    let mut views = TokenStream::new();
    for (index, rule) in rules.collect::<Vec<_>>() {
        let view =
            View { checked, model: &model, shapes, index, rule, first: first_alternatives[index] };
        views.extend(match rule.variants() {
            Some(variants) => view.enumeration(&variants, endless.contains(&index), &mut taken),
            None => view.structure(&view_name(rule), None),
        });
    }
    quote_mixed! {
        /// Typed views of the [`Tree`], named by the grammar's rules and bindings.
        pub mod ast {
            use super::__ll1;
            // Links in the docs of the rules are resolved here.
            #[cfg(doc)]
            use super::super::*;

            #views
        }
    }
}

fn view_name(rule: &Rule) -> Ident {
    item_name(&Ident::new(&rule.name.in_camel_case(), rule.name.ident.span()))
}

/// Makes the types for one rule.
struct View<'grammar> {
    checked: &'grammar Checked,
    model: &'grammar Model<'grammar>,
    shapes: Option<&'grammar Shapes>,
    index: usize,
    rule: &'grammar Rule,
    /// The number of its first alternative.
    first: usize,
}

impl View<'_> {
    fn docs(&self) -> TokenStream {
        copied_docs(self.rule, &format!("A match of the rule `{}`.", self.rule.name.text))
    }

    /// The alternative at `index` as it is written, in Markdown.
    fn quoted(&self, index: usize) -> String {
        let shape = self.rule.alternatives[index].shape();
        let fence = "`".repeat(shape.matches('`').count() + 1);
        format!("{fence} {shape} {fence}")
    }

    /// The struct for the alternative at the index `variant`, which has a `#[variant]`, or else for the whole rule.
    fn structure(&self, name: &Ident, variant: Option<usize>) -> TokenStream {
        let alternatives = variant.map_or(0..self.rule.alternatives.len(), |at| at..at + 1);
        let (docs, is_match) = match variant {
            Some(index) => {
                let docs =
                    format!("{}, as a match of [`{}`].", self.quoted(index), view_name(self.rule));
                let number = Literal::usize_unsuffixed(self.first + index);
                (quote_mixed!(#[doc = #docs]), quote_mixed!(__ll1::alternative(node)? == #number))
            }
            None => {
                let rule = item_name(&self.rule.name.ident);
                (self.docs(), quote_mixed!(node.rule() == super::Rule::#rule))
            }
        };
        let (parameters, label) = (self.parameters(), name.to_string());
        let numbers = self.first + alternatives.start..self.first + alternatives.end;
        let bindings = self.model.bindings(self.index, &self.rule.alternatives[alternatives]);
        let bindings =
            bindings.iter().filter(|(name, _)| name.text != "node" && name.text != "cast");
        let methods = bindings.map(|(name, matches)| self.method(name, matches, numbers.clone()));
        let cast = quote_mixed!((#is_match).then_some(Self(node, __ll1::PhantomData)));
        let members = self.members(name, &cast, &quote_mixed!(self.0), &quote_mixed!(#(#methods)*));
        quote_mixed! {
            #docs
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            pub struct #name<'tree, #(#parameters),*>(__ll1::Node<'tree, super::Rule>, __ll1::PhantomData<(#(#parameters,)*)>);

            #members

            // It does not go into its children, which may nest without bound.
            impl<#(#parameters),*> ::core::fmt::Debug for #name<'_, #(#parameters),*> {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.debug_tuple(#label).field(&self.0.span()).finish()
                }
            }
        }
    }

    /// The enum, and a struct for each `#[variant]` whose name is not `taken`. An enum that `is_endless` holds
    /// other rules by reference, so that rustc adds no error to the grammar's.
    fn enumeration(
        &self,
        variants: &[Variant<'_>],
        is_endless: bool,
        taken: &mut HashSet<String>,
    ) -> TokenStream {
        let (own, parameters) = (view_name(self.rule), self.parameters());
        let rule = item_name(&self.rule.name.ident);
        let [mut declared, mut structs, mut casts, mut forwards, mut nodes]: [TokenStream; 5] =
            Default::default();
        let mut seen = HashSet::new();
        for (index, &variant) in
            variants.iter().enumerate().filter(|(_, each)| seen.insert(each.name()))
        {
            let name = match variant {
                Variant::Named(written) => variant_name(&written.ident),
                // With the span of the use, an editor would take that for a declaration.
                Variant::Single(..) => Ident::new(&variant.name(), Span::mixed_site()),
            };
            let number = Literal::usize_unsuffixed(self.first + index);
            let docs = self.quoted(index);
            let (payload, cast, node) = match variant {
                Variant::Named(_) if !taken.insert(variant.name()) => continue,
                Variant::Named(_) => {
                    structs.extend(self.structure(&name, Some(index)));
                    let payload = quote_mixed!(#name<'tree, #(#parameters),*>);
                    (payload, quote_mixed!(#name::cast(node)), quote_mixed!(inner.node()))
                }
                Variant::Single(_, expr) => {
                    let of_type =
                        self.model.matches(self.index, expr).of_type.unwrap_or(Type::Leaf);
                    let (payload, is_leaf) = (self.spelled(&of_type), of_type == Type::Leaf);
                    let mut node = match is_leaf {
                        true => quote_mixed!(__ll1::holder(inner)),
                        false => quote_mixed!(inner.node()),
                    };
                    if !self.rule.is_transparent(&self.rule.alternatives[index]) {
                        node = quote_mixed!(__ll1::enclosing(#node, super::Rule::#rule));
                    } else if !is_leaf && !is_endless {
                        forwards.extend(quote_mixed! {
                            if let __ll1::Some(inner) = <#payload>::cast(node) { return __ll1::Some(Self::#name(inner)); }
                        });
                    }
                    match is_endless && !is_leaf {
                        true => (quote_mixed!(&'tree #payload), quote_mixed!(__ll1::None), node),
                        false => (payload, quote_mixed!(__ll1::only_child(node)), node),
                    }
                }
            };
            declared.extend(quote_mixed!(#[doc = #docs] #name(#payload),));
            casts.extend(quote_mixed!(#number => #cast.map(Self::#name),));
            nodes.extend(quote_mixed!(Self::#name(inner) => #node,));
        }
        let cast =
            quote_mixed!(match __ll1::alternative(node)? { #casts _ => { #forwards __ll1::None } });
        let node = quote_mixed!(match self { #nodes });
        let (docs, members) = (self.docs(), self.members(&own, &cast, &node, &TokenStream::new()));
        quote_mixed! {
            #docs
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            pub enum #own<'tree, #(#parameters),*> { #declared }

            #members
            #structs
        }
    }

    /// What every view has, given the bodies of `cast` and `node`, and its own `methods`.
    fn members(
        &self,
        name: &Ident,
        cast: &TokenStream,
        node: &TokenStream,
        methods: &TokenStream,
    ) -> TokenStream {
        let parameters = self.parameters();
        let generics = quote_mixed!(<'tree, #(#parameters: __ll1::View<'tree, super::Rule>),*>);
        quote_mixed! {
            impl #generics #name<'tree, #(#parameters),*> {
                /// `node` as this view, if it is such a match.
                #[inline]
                pub fn cast(node: __ll1::Node<'tree, super::Rule>) -> __ll1::Option<Self> { #cast }

                /// Its node in the tree.
                #[inline]
                pub fn node(self) -> __ll1::Node<'tree, super::Rule> { #node }

                #methods
            }

            impl #generics __ll1::View<'tree, super::Rule> for #name<'tree, #(#parameters),*> {
                #[inline]
                fn from_element(element: __ll1::Element<'tree, super::Rule>) -> __ll1::Option<Self> {
                    Self::cast(__ll1::present_node(element)?)
                }
            }
        }
    }

    /// The method for a binding in the alternatives with these `numbers`.
    fn method(&self, name: &Name, matches: &Matches, numbers: Range<usize>) -> TokenStream {
        let Matches { of_type, times } = matches;
        let places =
            numbers.filter_map(|number| self.shapes?.bindings.get(&(number, name.text.clone())));
        let (mut seen, mut addresses, mut shared) = (HashSet::new(), Vec::new(), Vec::new());
        for &BoundAt { address, condition } in places.flatten() {
            match condition {
                _ if !seen.insert((address, condition)) => {}
                None => addresses.push(address),
                Some([row, mark]) => shared.push(quote_mixed!([#address, #row, #mark])),
            }
        }
        let text = &name.text;
        let binding = quote_mixed!(&__ll1::Binding { name: #text, addresses: &[#(#addresses),*], shared: &[#(#shared),*] });
        let item = self.spelled(of_type.as_ref().unwrap_or(&Type::Element));
        let (docs, output, body) = match times {
            Times { least: 1, most: 1 } => (
                format!(
                    "The item that is bound to `{text}`.\n\n# Errors\n\nIf the input is broken and lacks it."
                ),
                quote_mixed!(__ll1::Result<#item, __ll1::Missing>),
                quote_mixed!(__ll1::required(self.0, #binding)),
            ),
            Times { most: ..=1, .. } => (
                format!("The item that is bound to `{text}`, if the input has it."),
                quote_mixed!(__ll1::Option<#item>),
                quote_mixed!(__ll1::Iterator::next(&mut __ll1::children(self.0, #binding))),
            ),
            _ => (
                format!("The items that are bound to `{text}`, in order."),
                quote_mixed!(__ll1::Children<'tree, super::Rule, #item>),
                quote_mixed!(__ll1::children(self.0, #binding)),
            ),
        };
        let name = variant_name(&name.ident);
        quote_mixed!(#[doc = #docs] #[inline] pub fn #name(self) -> #output { #body })
    }

    /// `of_type` as a Rust type.
    fn spelled(&self, of_type: &Type) -> TokenStream {
        match of_type {
            Type::Leaf => quote_mixed!(__ll1::Leaf<'tree, super::Rule>),
            Type::Parameter(index) => self.parameter(*index).into_token_stream(),
            Type::View(callee, arguments)
                if !self.checked.syntax.rules[*callee].name.is_reserved() =>
            {
                let name = view_name(&self.checked.syntax.rules[*callee]);
                let argument = |index| arguments.get(index).unwrap_or(&Type::Element);
                let arguments = self
                    .model
                    .generic_parameters(*callee)
                    .map(|index| self.spelled(argument(index)));
                quote_mixed!(#name<'tree, #(#arguments),*>)
            }
            Type::View(..) | Type::Element => quote_mixed!(__ll1::Element<'tree, super::Rule>),
        }
    }

    /// The type parameters of the view.
    fn parameters(&self) -> Vec<Ident> {
        self.model.generic_parameters(self.index).map(|index| self.parameter(index)).collect()
    }

    fn parameter(&self, index: usize) -> Ident {
        Ident::new(&self.model.type_parameters[self.index][index], Span::mixed_site())
    }
}
