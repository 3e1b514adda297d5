//! The actions of a grammar with errors, each preceded by bindings with the types that the parser
//! would give them.
//!
//! The types come from the syntax alone. Where a mistake hides one, it is `__Unknown`.

use ll1_syntax::Checked;
use ll1_syntax::ast::{Alternative, Count, Expr, ExprKind, Item, Rule, TokenKey, View};
use ll1_syntax::program::Token;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};

use super::{Declaration, Declarations, alternatives};
use crate::module::enums::nameable_rules;
use crate::module::stubs;
use crate::signature::{Input, Signature};
use crate::user_code::{self, Action};

pub(super) fn expand(
    checked: &Checked,
    signature: &Signature,
    declarations: &Declarations<'_>,
) -> TokenStream {
    let Signature { generics, parameters, .. } = signature;
    let (generics, where_clause) = generics.split();
    let function = |name: Ident, body: TokenStream| {
        quote_mixed! {
            #[allow(warnings, unused, nonstandard_style)]
            fn #name<#generics>(#parameters) #where_clause { #body }
        }
    };
    let mut items = function(format_ident!("__lexer"), lexer(checked, signature));
    for (index, rule) in checked.syntax.rules.iter().enumerate() {
        let body = Scope { checked, signature, declarations, rule }.rule();
        items.extend(function(format_ident!("__actions{index}"), body));
    }
    for rule in nameable_rules(&checked.syntax).filter(|rule| !rule.parameters.is_empty()) {
        let (name, value_type) = (instantiator(rule), rule_type(rule));
        let type_names = stubs::type_names(rule);
        let arguments = rule.parameters.iter().map(|parameter| match &parameter.type_name {
            Some(name) => name.ident.to_token_stream(),
            None => quote_mixed!(__Unknown),
        });
        items.extend(quote_mixed! {
            #[allow(warnings, unused, nonstandard_style)]
            fn #name<#generics #(#type_names),*>(#(_: #arguments),*) -> #value_type #where_clause { loop {} }
        });
    }
    quote_mixed! {
        // rust-analyzer reports no errors about a type that it cannot infer.
        pub(super) type __Unknown = _;
        fn __any<T>() -> T { loop {} }
        fn __list<T>(_: T) -> __ll1::Vec<T> { loop {} }
        #items
    }
}

/// The user's Rust outside the rules.
fn lexer(checked: &Checked, signature: &Signature) -> TokenStream {
    let values = stubs::scanners(&checked.syntax);
    let (Input::Text(token_type) | Input::Tokens(token_type)) = &signature.input;
    let tokens = checked.syntax.external.iter().flat_map(|external| &external.tokens);
    let entries = tokens.map(|token| {
        let [pattern, guard] = [&token.pattern, &token.guard].map(user_code::relocate);
        let value = token.value.as_ref().map(|(value_type, value)| {
            let value_type = user_code::relocate_type(value_type);
            let value = user_code::relocate(value);
            quote_mixed!(match __any::<#token_type>() { #pattern => { let _: #value_type = #value; } _ => {} })
        });
        let borrowed = crate::lexer::external::scrutinee(token_type);
        quote_mixed! {
            let token = &__any::<#token_type>();
            match #borrowed { #pattern #guard => {} _ => {} }
            #value
        }
    });
    quote_mixed!(#(let _ = #values;)* #(#entries)*)
}

/// The name of a function from the values of a rule's arguments to the value of the rule.
fn instantiator(rule: &Rule) -> Ident {
    format_ident!("__instance_{}", rule.name.text)
}

fn rule_type(rule: &Rule) -> TokenStream {
    match &rule.value_type {
        None if rule.broken => quote_mixed!(__Unknown),
        declared => user_code::value_type(declared.as_ref()),
    }
}

fn any(value_type: &TokenStream) -> TokenStream {
    quote_mixed!(__any::<#value_type>())
}

fn unknown() -> TokenStream {
    any(&quote_mixed!(__Unknown))
}

/// Makes expressions that have the types of the parts of one rule.
struct Scope<'grammar> {
    checked: &'grammar Checked,
    signature: &'grammar Signature,
    declarations: &'grammar Declarations<'grammar>,
    rule: &'grammar Rule,
}

impl Scope<'_> {
    fn rule(&self) -> TokenStream {
        let (type_names, value_type) = (stubs::type_names(self.rule), rule_type(self.rule));
        let values = alternatives(self.rule).iter().map(|each| self.alternative(each, &value_type));
        let recovered = self.rule.recover.iter().map(|(_, value)| Action::new(value).block);
        quote_mixed! {
            #(type #type_names = __Unknown;)*
            let span = __any::<(__ll1::usize, __ll1::usize)>();
            #(let _ = #values;)*
            #(let _ = || -> #value_type { #recovered };)*
        }
    }

    /// A block with the value of `alternative`. Only an action is checked against `value_type`, since an
    /// alternative without one may be unfinished.
    fn alternative(&self, alternative: &Alternative, value_type: &TokenStream) -> TokenStream {
        let (mut statements, mut value) = (TokenStream::new(), unknown());
        for item in &alternative.items {
            let binding = item.binding.as_ref();
            let mutable = binding.and_then(|binding| Some(quote_spanned!(binding.mutable?=> mut)));
            let name =
                binding.map_or(quote_mixed!(item), |binding| binding.name.ident.to_token_stream());
            let item = self.item(item);
            statements.extend(quote_mixed!(let #mutable #name = #item;));
            if alternative.items.len() == 1 {
                value = name;
            }
        }
        if let Some(Action { block, .. }) = alternative.action.as_ref().map(Action::new) {
            value = quote_mixed! {
                (|| -> __ll1::Result<#value_type, __Unknown> {
                    let value: #value_type = #block;
                    __ll1::Ok(value)
                })().unwrap()
            };
        }
        quote_mixed!({ #statements #value })
    }

    fn item(&self, item: &Item) -> TokenStream {
        item.views.iter().rfold(self.expr(&item.expr), |value, view| match view {
            View::Text => {
                let text = self.text();
                quote_mixed!({ let _ = #value; #text })
            }
            View::Spanned => quote_mixed!(__ll1::Spanned { value: #value, span: __any() }),
        })
    }

    fn expr(&self, expr: &Expr) -> TokenStream {
        match &expr.kind {
            ExprKind::Literal(literal) => {
                let mut tokens = self.checked.syntax.external.iter().flat_map(|each| &each.tokens);
                let entry = tokens.find(
                    |entry| matches!(&entry.key, TokenKey::Literal(key) if key.bytes == literal.bytes),
                );
                match entry.map(|entry| &entry.value) {
                    Some(Some((value_type, _))) => any(&user_code::relocate_type(value_type)),
                    Some(None) => quote_mixed!(""),
                    None => self.text(),
                }
            }
            ExprKind::Name(name, arguments) => {
                let arguments: Vec<_> =
                    arguments.iter().map(|argument| self.expr(argument)).collect();
                match self.declarations.get(name, self.rule) {
                    Some(Declaration::Token(token)) if arguments.is_empty() => token_value(token),
                    Some(Declaration::Rule(rule)) if rule.parameters.len() == arguments.len() => {
                        self.call(rule, &arguments)
                    }
                    _ => first_of(unknown(), &arguments),
                }
            }
            ExprKind::Assertion(_) | ExprKind::Boundary(_) => quote_mixed!(()),
            // The types of the alternatives may differ while the user is editing one.
            ExprKind::Group(alternatives) => {
                let values: Vec<_> = alternatives
                    .iter()
                    .map(|each| self.alternative(each, &quote_mixed!(_)))
                    .collect();
                match values.split_first() {
                    Some((first, others)) => first_of(first.clone(), others),
                    None => unknown(),
                }
            }
            ExprKind::Repeat(repeat) => {
                let separator: Vec<_> =
                    repeat.separator.iter().map(|each| self.expr(each)).collect();
                let item = first_of(self.expr(&repeat.item), &separator);
                match repeat.count {
                    Count::Optional => quote_mixed!(__ll1::Some(#item)),
                    Count::Any | Count::AtLeastOne => quote_mixed!(__list(#item)),
                }
            }
        }
    }

    fn call(&self, rule: &Rule, arguments: &[TokenStream]) -> TokenStream {
        if arguments.is_empty() {
            return any(&rule_type(rule));
        }
        let types = self.signature.generics.types();
        let name = instantiator(rule);
        let inferred = stubs::type_names(rule).into_iter().map(|_| quote_mixed!(_));
        quote_mixed!(#name::<#(#types,)* #(#inferred),*>(#(#arguments),*))
    }

    fn text(&self) -> TokenStream {
        match &self.signature.input {
            Input::Text(text) => any(&quote_mixed!(&'input #text)),
            Input::Tokens(_) => unknown(),
        }
    }
}

fn token_value(token: &Token) -> TokenStream {
    // The value may be missing only because the user is still writing the `extern` entry.
    match token.value_type.to_string().as_str() {
        "()" => unknown(),
        _ => any(&user_code::relocate_type(&token.value_type)),
    }
}

/// An expression with the type of `value`, which also holds `others`.
fn first_of(value: TokenStream, others: &[TokenStream]) -> TokenStream {
    if others.is_empty() { value } else { quote_mixed!({ #(let _ = #others;)* #value }) }
}
