//! The generics of the `mod` line, and the parts of them that each generated item needs.

use ll1_syntax::ast::Name;
use ll1_syntax::rust::tokens::{is_path_separator, is_punct};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericParam, WherePredicate};

use crate::user_code::relocate;

/// Generic parameters with their bounds.
#[derive(Clone)]
pub struct Generics {
    params: Vec<GenericParam>,
    predicates: Vec<WherePredicate>,
}

impl Generics {
    /// The generics of the `mod` line, with `'input` first unless it is among them.
    pub fn of_module(declared: &syn::Generics) -> Self {
        let mut params: Vec<_> = declared.params.iter().cloned().collect();
        if !declared.lifetimes().any(|param| param.lifetime.ident == "input") {
            params.insert(0, syn::parse2(quote_mixed!('input)).expect("it is a lifetime"));
        }
        let predicates = declared.where_clause.iter().flat_map(|clause| &clause.predicates);
        Self { params, predicates: predicates.cloned().collect() }
    }

    /// The parameters that `code` mentions, without their bounds.
    pub fn mentioned_in(&self, code: &TokenStream) -> Self {
        let params = self.params.iter().filter(|param| mentions(code.clone(), param));
        Self { params: params.map(unbounded).collect(), predicates: Vec::new() }
    }

    /// The parameters that `code` mentions, their bounds, and so on for what those mention.
    pub fn needed_by(&self, code: &TokenStream) -> Self {
        let (mut code, mut size) = (code.clone(), 0);
        loop {
            let (params, others): (Vec<_>, Vec<_>) =
                self.params.iter().cloned().partition(|param| mentions(code.clone(), param));
            let bounds_params = |predicate: &&WherePredicate| {
                let bounded = match predicate {
                    WherePredicate::Lifetime(predicate) => predicate.lifetime.to_token_stream(),
                    WherePredicate::Type(predicate) => predicate.bounded_ty.to_token_stream(),
                    other => other.to_token_stream(),
                };
                let is_mentioned = |param| mentions(bounded.clone(), param);
                params.iter().any(is_mentioned) && !others.iter().any(is_mentioned)
            };
            let predicates: Vec<_> =
                self.predicates.iter().filter(bounds_params).cloned().collect();
            if params.len() + predicates.len() == size {
                return Self { params, predicates };
            }
            size = params.len() + predicates.len();
            code.extend(quote_mixed!(#(#params)* #(#predicates)*));
        }
    }

    /// Moves the parameters that `first` names to the front, though lifetimes stay before types.
    pub fn in_order_of(mut self, first: &[Name]) -> Self {
        self.params.sort_by_key(|param| {
            let place = first.iter().position(|each| each.ident == *name(param));
            (!is_lifetime(param), place.unwrap_or(first.len()))
        });
        self
    }

    /// These parameters without their bounds.
    pub fn unbounded(&self) -> Self {
        Self { params: self.params.iter().map(unbounded).collect(), predicates: Vec::new() }
    }

    /// Whether `code` names an associated type of a parameter as `T::Name`, which needs the bounds
    /// of `T`.
    pub fn is_projected_in(&self, code: TokenStream) -> bool {
        let trees: Vec<_> = code.into_iter().collect();
        trees.iter().enumerate().any(|(index, tree)| match tree {
            TokenTree::Group(group) => self.is_projected_in(group.stream()),
            TokenTree::Ident(word) => {
                is_path_separator(&trees[index + 1..]) && self.types().any(|name| name == word)
            }
            _ => false,
        })
    }

    /// The names of the type and constant parameters.
    pub fn types(&self) -> impl Iterator<Item = &Ident> {
        self.params.iter().filter(|param| !is_lifetime(param)).map(name)
    }

    /// The names of the type parameters that `other` lacks.
    pub fn types_beyond(&self, other: &Self) -> Vec<&Ident> {
        let types = self.params.iter().filter(|param| matches!(param, GenericParam::Type(_)));
        types.map(name).filter(|&own| other.types().all(|theirs| theirs != own)).collect()
    }

    /// `'input, 'a, T: Trait,`
    pub fn declared(&self) -> TokenStream {
        let params = &self.params;
        relocate(&quote_mixed!(#(#params,)*))
    }

    /// The [`declared`](Self::declared) parameters, and `where T: Trait,` if there are predicates.
    pub fn split(&self) -> (TokenStream, Option<TokenStream>) {
        let predicates = &self.predicates;
        let where_clause = quote_mixed!(where #(#predicates,)*);
        (self.declared(), (!predicates.is_empty()).then(|| relocate(&where_clause)))
    }

    /// `<'input, 'a, T>` or nothing.
    pub fn arguments(&self) -> Option<TokenStream> {
        let arguments = self.params.iter().map(|param| match param {
            GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
            other => name(other).to_token_stream(),
        });
        (!self.params.is_empty()).then(|| quote_mixed!(<#(#arguments),*>))
    }

    /// `::<T>` or nothing. Lifetimes are left to be inferred.
    pub fn turbofish(&self) -> Option<TokenStream> {
        let types: Vec<_> = self.types().collect();
        (!types.is_empty()).then(|| quote_mixed!(::<#(#types),*>))
    }
}

fn name(param: &GenericParam) -> &Ident {
    match param {
        GenericParam::Lifetime(param) => &param.lifetime.ident,
        GenericParam::Type(param) => &param.ident,
        GenericParam::Const(param) => &param.ident,
    }
}

fn is_lifetime(param: &GenericParam) -> bool {
    matches!(param, GenericParam::Lifetime(_))
}

fn unbounded(param: &GenericParam) -> GenericParam {
    match param {
        GenericParam::Lifetime(param) => {
            GenericParam::Lifetime(syn::LifetimeParam::new(param.lifetime.clone()))
        }
        GenericParam::Type(param) => GenericParam::Type(param.ident.clone().into()),
        constant @ GenericParam::Const(_) => constant.clone(),
    }
}

/// Whether `code` names `param`, and not just a member of a path that is spelled alike.
fn mentions(code: TokenStream, param: &GenericParam) -> bool {
    let trees: Vec<_> = code.into_iter().collect();
    trees.iter().enumerate().any(|(index, tree)| match tree {
        TokenTree::Group(group) => mentions(group.stream(), param),
        TokenTree::Ident(word) if word == name(param) => {
            let is_member = index >= 2 && is_path_separator(&trees[index - 2..]);
            !is_member && is_lifetime(param) == (index > 0 && is_punct(&trees[index - 1], '\''))
        }
        _ => false,
    })
}
