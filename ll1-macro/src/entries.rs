//! One function for each `pub rule`.

use ll1_syntax::Checked;
use ll1_syntax::ast::Rule;
use proc_macro2::TokenStream;

use crate::kinds::nameable_rules;
use crate::signature::{Input, Signature};
use crate::{rules, user_code};

/// The re-exports for the generated module, and the functions that they name.
pub fn expand(checked: &Checked, signature: &Signature) -> (TokenStream, TokenStream) {
    let mut exports = TokenStream::new();
    let mut functions = match signature.input {
        Input::Text(_) => TokenStream::new(),
        Input::Tokens(_) => code! {
            const __FROM_UNIT: __ll1::bool = {
                #[allow(unused_imports)]
                use __ll1::NotFromUnit;
                __ll1::UnitProbe::<__Error>::FROM_UNIT
            };
        },
    };
    for rule in nameable_rules(&checked.syntax) {
        let Some(visibility) = &rule.visibility else { continue };
        let name = user_code::item_name(&rule.name.ident);
        let visibility = user_code::unlinted(visibility);
        exports.extend(code!(#[allow(unused_imports)] #visibility use self::__entries::#name;));
        functions.extend(function(checked, signature, rule));
    }
    (exports, functions)
}

/// The generic parameters that [`token_input`] needs.
pub fn lexer_generics() -> TokenStream {
    code!(__Lexer: __ll1::LexerError<__Error, __How, __FROM_UNIT>, __How)
}

/// The type of the input where the lexer is `extern`.
pub fn token_input(token: &TokenStream) -> TokenStream {
    code!(impl __ll1::IntoIterator<Item = (__ll1::Result<#token, __Lexer>, __ll1::Range<__ll1::usize>)>)
}

fn function(checked: &Checked, signature: &Signature, rule: &Rule) -> TokenStream {
    let Signature { generics, parameters, checks, .. } = signature;
    let name = user_code::item_name(&rule.name.ident);
    let docs = format!("Parses the whole input as the rule `{}`.", rule.name.text);
    let (docs, lints) = (user_code::docs_or(&rule.attributes.docs, &docs), &rule.attributes.lints);
    let first_error = checked.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
    let value_type = match first_error {
        // The type may be among what could not be read.
        Some(_) if rule.broken && rule.value_type.is_none() => code!(__Unknown),
        _ => user_code::value_type(rule.value_type.as_ref()),
    };
    let (lexer_generics, input, source) = match &signature.input {
        Input::Text(text) => {
            (None, code!(&'input #text), code!(let source = __ll1::Text::new(input);))
        }
        Input::Tokens(token) => (
            Some(lexer_generics()),
            token_input(token),
            code! {
                let mut tokens = __ll1::External::<_, __Error>::classify(input, super::__rules::__kind_of);
                let source = __ll1::External::new(&mut tokens);
            },
        ),
    };
    let body = if first_error.is_some() {
        let touch = &signature.touch;
        code!(let _ = input; #touch __ll1::unreachable!())
    } else {
        let call = rules::call_from_entry(signature, rule);
        code! {
            #checks
            #source
            let p = &mut __ll1::Parser::new(source, &super::__rules::__CONFIG);
            let depth = p.top();
            let result = super::__rules::#call;
            p.finish(result)
        }
    };
    code! {
        #docs #lints
        #[allow(dead_code, non_snake_case)]
        pub fn #name<#generics #lexer_generics>(input: #input, #parameters) -> __ll1::Result<#value_type, super::Error> {
            #body
        }
    }
}
