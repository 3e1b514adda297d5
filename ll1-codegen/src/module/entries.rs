//! The typed entry functions of each `pub rule`: for a whole input, for its start, and for broken input.

use ll1_syntax::Checked;
use ll1_syntax::ast::Rule;
use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;

use crate::lexer::external;
use crate::module::enums::nameable_rules;
use crate::module::readers;
use crate::signature::{Input, Signature};
use crate::{parser, user_code};

/// The re-exports for the generated module, and the functions that they name.
///
/// `addresses` has the table's code for each `pub` rule, unless the grammar has an error.
pub fn expand(
    checked: &Checked,
    signature: &Signature,
    addresses: &[Option<u32>],
) -> (TokenStream, TokenStream) {
    let (mut exports, mut prefixes) = (TokenStream::new(), TokenStream::new());
    let mut recoveries = has_recovery(checked).then(TokenStream::new);
    let mut functions = match signature.input {
        Input::Text(_) => TokenStream::new(),
        Input::Tokens(_) => signature.error.conversion_from_unit(),
    };
    for (index, rule) in nameable_rules(&checked.syntax).enumerate() {
        let address = addresses.get(index).copied().flatten();
        let Some(visibility) = &rule.visibility else { continue };
        let name = user_code::item_name(&rule.name.ident);
        let visibility = user_code::unlinted(visibility);
        exports.extend(quote_mixed!(#visibility use self::__entries::#name;));
        let (prefix_name, export) = in_submodule("prefix", rule);
        prefixes.extend(export);

        let (text, lints) = (&rule.name.text, &rule.attributes.lints);
        let docs = format!("Parses the whole input as the rule `{text}`.");
        let docs = user_code::docs_or(&rule.attributes.docs, &docs);
        let prefix_docs = format!(
            "Parses the start of the input as the rule `{text}`, as far as that goes on. \
             The number is where its last token ends."
        );
        if let Some(recoveries) = &mut recoveries {
            let (inner, export) = in_submodule("recover", rule);
            let function = function(signature, rule, address, Purpose::Recover);
            let docs = format!(
                "Parses the whole input as the rule `{text}`, however broken it is, and runs the actions. \
                 There is no value if something is broken outside every rule with `#[recover]`."
            );
            recoveries.extend(export);
            functions.extend(quote_mixed! {
                #[doc = #docs] #lints #[inline] pub fn #inner #function
            });
        }
        let [whole, prefix] = [Purpose::Whole, Purpose::Prefix]
            .map(|purpose| function(signature, rule, address, purpose));
        functions.extend(quote_mixed! {
            #docs #lints
            pub fn #name #whole

            #[doc = #prefix_docs] #lints
            #[inline]
            pub fn #prefix_name #prefix
        });
    }
    exports.extend(quote_mixed! {
        /// Parsers that stop where their rule ends, and leave the rest of the input.
        pub mod prefix { #prefixes }
    });
    exports.extend(recoveries.map(|recoveries| {
        quote_mixed! {
            /// Parsers that give a value and every error, for any input.
            pub mod recover { #recoveries }
        }
    }));
    (exports, functions)
}

/// Whether the grammar has the module `recover`.
pub fn has_recovery(checked: &Checked) -> bool {
    checked.syntax.rules.iter().any(|rule| rule.recover.is_some())
}

/// The three kinds of entry function.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Whole,
    Prefix,
    Recover,
}

/// The name in `__entries` of the function for `rule` that the public `module` exports, and that export.
pub fn in_submodule(module: &str, rule: &Rule) -> (Ident, TokenStream) {
    let inner = format_ident!("__{module}_{}", rule.name.ident, span = Span::mixed_site());
    let name = user_code::item_name(&rule.name.ident);
    let visibility = rule.visibility.as_ref().map(one_level_in);
    let export = quote_mixed!(#visibility use super::__entries::#inner as #name;);
    (inner, export)
}

/// `visibility`, rewritten for an item that is nested one module deeper.
fn one_level_in(visibility: &TokenStream) -> TokenStream {
    let path = match syn::parse2(visibility.clone()) {
        Ok(syn::Visibility::Restricted(restricted)) => restricted.path,
        _ => return user_code::unlinted(visibility),
    };
    let mut segments = path.segments.iter().map(|segment| &segment.ident).peekable();
    segments.next_if(|&first| first == "self");
    user_code::unlinted(&match segments.peek() {
        Some(&first) if first != "super" => visibility.clone(),
        _ => quote_mixed!(pub(in super #(::#segments)*)),
    })
}

/// The generic parameters that the type of an entry function's input needs, and that type.
pub fn input_type(signature: &Signature) -> (Option<TokenStream>, TokenStream) {
    match &signature.input {
        Input::Text(text) => (None, quote_mixed!(&'input #text)),
        Input::Tokens(token) => {
            let error = signature.error.path();
            let generics =
                quote_mixed!(__Lexer: __ll1::LexerError<#error, __How, __FROM_UNIT>, __How);
            (Some(generics), external::input_type(token))
        }
    }
}

/// An entry function after its name: generics, parameters, return type and body.
fn function(
    signature: &Signature,
    rule: &Rule,
    address: Option<u32>,
    purpose: Purpose,
) -> TokenStream {
    let Signature { generics, error, parameters, touch, .. } = signature;
    // A syntax error in the rule may have hidden its type.
    let value_type = match rule.broken && rule.value_type.is_none() {
        true => quote_mixed!(__Unknown),
        false => user_code::value_type(rule.value_type.as_ref()),
    };
    let (lexer_generics, input) = input_type(signature);
    let error = error.public_path();
    let output = match purpose {
        Purpose::Whole => quote_mixed!(__ll1::Result<#value_type, #error>),
        Purpose::Prefix => quote_mixed!(__ll1::Result<(#value_type, __ll1::usize), #error>),
        Purpose::Recover => quote_mixed!((__ll1::Option<#value_type>, __ll1::Vec<#error>)),
    };
    let body = match address {
        None => quote_mixed!(let _ = input; #touch __ll1::unreachable!()),
        Some(address) if purpose == Purpose::Recover => replay(signature, rule, address),
        Some(address) => parse(signature, rule, address, purpose == Purpose::Whole),
    };
    let (declared, where_clause) = generics.split();
    quote_mixed!(<#declared #lexer_generics>(input: #input, #parameters) -> #output #where_clause { #body })
}

/// The body of the entry function for a whole input, or for its start.
fn parse(signature: &Signature, rule: &Rule, address: u32, is_whole: bool) -> TokenStream {
    let checks = is_whole.then_some(&signature.checks);
    let finish = if is_whole { quote_mixed!(finish) } else { quote_mixed!(finish_prefix) };
    let start = start(signature, rule, address, is_whole);
    let call = parser::call_from_entry(signature, rule, is_whole);
    let blame = matches!(signature.input, Input::Tokens(_))
        .then(|| quote_mixed!(.map_err(|error| p.source.blame(error))));
    quote_mixed! {
        #checks
        #start
        let result = super::__rules::#call;
        p.#finish(result) #blame
    }
}

/// Statements that make the parser `p` for `input`, and all else that the function of `rule` takes.
/// For a tree, they need a `recorder`.
pub fn start(signature: &Signature, rule: &Rule, address: u32, is_whole: bool) -> TokenStream {
    let (rules, trivia) = match signature.records() {
        true => (quote_mixed!(super::__trees), quote_mixed!(recorder)),
        false => (quote_mixed!(super::__rules), quote_mixed!(())),
    };
    let source = match &signature.input {
        Input::Text(_) if signature.is_contextual => {
            let [first, follow] = parser::entry_contexts(rule);
            quote_mixed! {
                let (first, follow) = (&#rules::#first, &#rules::#follow);
                let source = __ll1::ContextualText::start(super::__lexer::Scanners, input, first, #trivia);
            }
        }
        Input::Text(_) => quote_mixed!(let source = __ll1::Text::new(input, #trivia).start();),
        Input::Tokens(_) => {
            let tokens = external::classified(signature);
            quote_mixed!(let mut tokens = #tokens; let source = __ll1::External::new(&mut tokens).start();)
        }
    };
    let aid = match signature.is_plain {
        true => quote_mixed!(()),
        false => quote_mixed!(__ll1::TableAid::new(&super::GRAMMAR.0, #address, #is_whole)),
    };
    quote_mixed! {
        #source
        let p = &mut __ll1::Parser::new(source, &#rules::__CONFIG, #aid);
        let depth = p.top();
    }
}

/// The body of an entry function in `recover`.
fn replay(signature: &Signature, rule: &Rule, address: u32) -> TokenStream {
    let source = readers::source(signature);
    let (make, input) = match &signature.input {
        Input::Text(_) => (quote_mixed!(of_text), quote_mixed!(input, #source)),
        Input::Tokens(_) => (quote_mixed!(of_tokens), external::classified(signature)),
    };
    let call = parser::call_from_entry(&signature.for_replay(), rule, true);
    quote_mixed! {
        let source = __ll1::Replay::#make(&super::GRAMMAR.0, #address, #input);
        let p = &mut __ll1::Parser::new(source, &super::__replay::__CONFIG, ());
        let depth = p.top();
        let result = super::__replay::#call;
        __ll1::Replaying::finish_replay(p, result)
    }
}
