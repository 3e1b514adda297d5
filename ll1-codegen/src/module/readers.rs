//! The modules `tree`, `expected`, `complete` and `generate`, whose functions hand the table to the
//! runtime's machine.
//!
//! The functions are `#[inline]`, so no code is made for one that is not called.

use ll1_syntax::Checked;
use ll1_syntax::ast::{Rule, TokenKey};
use ll1_syntax::lexicon::Lexicon;
use ll1_syntax::table::sample_texts;
use proc_macro2::{Literal, TokenStream};
use quote::format_ident;

use super::{entries, recording};
use crate::lexer::external;
use crate::module::enums::nameable_rules;
use crate::signature::{Input, Signature};
use crate::user_code;

/// The modules, and the functions that they re-export. The functions go in `__entries`, where the user's
/// types are in scope.
pub fn expand(
    checked: &Checked,
    signature: &Signature,
    addresses: &[Option<u32>],
) -> (TokenStream, TokenStream) {
    let lexicon = checked.lexicon.as_ref().filter(|_| !checked.has_errors());
    let mut functions = literals(checked);
    if let Some(lexicon) = lexicon {
        functions.extend(generator(checked, lexicon));
    }
    let mut exports: [TokenStream; 4] = Default::default();
    // `nameable_rules` omits a rule only after an error, when there are no addresses to misalign.
    let rules = nameable_rules(&checked.syntax).enumerate();
    for (index, rule) in rules.filter(|(_, rule)| rule.visibility.is_some()) {
        let address = addresses.get(index).copied().flatten();
        let entry = Entry { checked, signature, rule, address };
        let made =
            [Some(entry.tree()), Some(entry.expected()), Some(entry.complete()), entry.generate()];
        for (exports, made) in exports.iter_mut().zip(made) {
            let Some((export, function)) = made else { continue };
            exports.extend(export);
            functions.extend(function);
        }
    }
    let [tree, expected, complete, generate] = exports;
    let generate = matches!(signature.input, Input::Text(_)).then(|| {
        quote_mixed! {
            /// Random valid inputs.
            #[allow(unused_imports, unreachable_pub)]
            pub mod generate { #generate }
        }
    });
    let modules = quote_mixed! {
        /// Lossless syntax trees, with every error, for any input.
        #[allow(unused_imports, unreachable_pub)]
        pub mod tree { #tree }

        /// What may come after a prefix of the input.
        #[allow(unused_imports, unreachable_pub)]
        pub mod expected { #expected }

        /// What may come at a cursor, in any input.
        #[allow(unused_imports, unreachable_pub)]
        pub mod complete { #complete }

        #generate
    };
    (modules, functions)
}

/// A `pub` rule. After a compile error it has no address, and its functions are stubs.
struct Entry<'grammar> {
    checked: &'grammar Checked,
    signature: &'grammar Signature,
    rule: &'grammar Rule,
    address: Option<u32>,
}

/// A re-export, and the function that it names.
type Function = (TokenStream, TokenStream);

impl Entry<'_> {
    fn tree(&self) -> Function {
        let docs = "Parses the whole input as the rule `{}`, however broken it is. No action runs.";
        let error = &self.signature.error;
        let output = match self.signature.input {
            Input::Text(_) => {
                let arguments = error.tree_generics.arguments();
                quote_mixed!(super::Tree #arguments)
            }
            Input::Tokens(_) if error.generics.arguments().is_none() => {
                quote_mixed!(super::Tree<'static>)
            }
            Input::Tokens(_) => {
                let error = error.path();
                quote_mixed!(__ll1::Tree<'static, super::Rule, #error>)
            }
        };
        self.reader("tree", docs, &output)
    }

    fn expected(&self) -> Function {
        let docs = "The tokens that can come after this start of the rule `{}`, named as in errors. \
            `end of input` is among them if it is complete.\n\n# Errors\n\nIf no input starts this way.";
        let error = self.signature.error.public_path();
        let output = quote_mixed!(__ll1::Result<__ll1::Vec<&'static __ll1::str>, #error>);
        self.reader("expected", docs, &output)
    }

    /// Completion reports no errors, so it needs no generics of `type Error`, and its lexer may have any error.
    fn complete(&self) -> Function {
        let (signature, is_plain) = (self.signature, self.signature.is_plain);
        let (lexer_error, input, run, arguments) = match &signature.input {
            Input::Text(text) => {
                let (source, sources) = (text_source(signature), text_sources(signature));
                (
                    None,
                    quote_mixed!(&'input #text),
                    quote_mixed!(complete),
                    quote_mixed!(#source, #sources),
                )
            }
            Input::Tokens(token) => {
                let (input, kind_of) = (external::input_type(token), external::kind_of(signature));
                (
                    Some(quote_mixed!(__Lexer)),
                    input,
                    quote_mixed!(complete_tokens),
                    quote_mixed!(input, #kind_of),
                )
            }
        };
        let inferred = lexer_error.as_ref().map(|_| quote_mixed!(_, _,));
        let body = match self.address {
            Some(address) => quote_mixed! {
                __ll1::#run::<_, #inferred #is_plain>(&super::GRAMMAR, #address, __LITERALS, #arguments, offset)
            },
            None => quote_mixed!(let _ = (input, offset); __ll1::unreachable!()),
        };
        let generics = signature.generics.needed_by(&quote_mixed!('input #input));
        let (declared, where_clause) = generics.split();
        let docs = "What can come at the byte `offset` of an input for the rule `{}`, after any errors before it.";
        let rest = quote_mixed! {
            <#declared #lexer_error>(input: #input, offset: __ll1::usize) -> __ll1::Completion<super::Rule>
            #where_clause { #body }
        };
        self.function("complete", docs, &rest)
    }

    fn generate(&self) -> Option<Function> {
        let Input::Text(_) = self.signature.input else { return None };
        let is_text =
            |sample: &Option<Vec<u8>>| sample.iter().all(|text| str::from_utf8(text).is_ok());
        let parts = self.checked.lexicon.iter().flat_map(Lexicon::parts);
        let (made, output) = match parts.flat_map(|part| &part.samples).all(is_text) {
            true => (quote_mixed!(__ll1::str), quote_mixed!(__ll1::String)),
            false => (quote_mixed!([__ll1::u8]), quote_mixed!(__ll1::Vec<__ll1::u8>)),
        };
        let (sources, is_plain) = (text_sources(self.signature), self.signature.is_plain);
        let body = match self.address {
            Some(address) => quote_mixed! {
                __ll1::generate::<#made, #is_plain>(&super::GRAMMAR, #address, &__GENERATOR, #sources, seed, size)
            },
            None => quote_mixed!(let _ = (seed, size); __ll1::unreachable!()),
        };
        let docs = "A random valid input for the rule `{}`, of about `size` tokens: the same for the same `seed`.";
        let rest = quote_mixed!((seed: __ll1::u64, size: __ll1::usize) -> #output { #body });
        Some(self.function("generate", docs, &rest))
    }

    /// A function that passes its input to the runtime's function `name`.
    fn reader(&self, name: &str, docs: &str, output: &TokenStream) -> Function {
        let signature = self.signature;
        let (lexer_generics, input) = entries::input_type(signature);
        let source = match &signature.input {
            Input::Text(_) => text_source(signature),
            Input::Tokens(_) => {
                let tokens = external::classified(signature);
                quote_mixed!(__ll1::ExternalSource::new(#tokens))
            }
        };
        let generics = signature.generics.needed_by(&quote_mixed!('input #input #output));
        let (declared, where_clause) = generics.split();
        let (run, is_plain) = (format_ident!("{name}"), signature.is_plain);
        let inferred = if name == "tree" { quote_mixed!(_, _) } else { quote_mixed!(_) };
        let body = match self.address {
            Some(address) => {
                let call = quote_mixed!(__ll1::#run::<#inferred, #is_plain>(&super::GRAMMAR, #address, #source));
                if name == "tree" { recording::tree(self.checked, self.rule, call) } else { call }
            }
            None => quote_mixed!(let _ = input; __ll1::unreachable!()),
        };
        let rest = quote_mixed!(<#declared #lexer_generics>(input: #input) -> #output #where_clause { #body });
        self.function(name, docs, &rest)
    }

    /// The function that `module` exports for the rule. `rest` is its code after its name.
    /// A `{}` in `docs` stands for the name of the rule.
    fn function(&self, module: &str, docs: &str, rest: &TokenStream) -> Function {
        let docs = docs.replace("{}", &self.rule.name.text);
        let (inner, export) = entries::in_submodule(module, self.rule);
        let function = quote_mixed! {
            #[doc = #docs]
            #[allow(dead_code, non_snake_case)]
            #[inline]
            pub fn #inner #rest
        };
        (export, function)
    }
}

/// An expression for the machine's source of tokens, from the text in the variable `input`.
pub fn text_source(signature: &Signature) -> TokenStream {
    match signature.is_contextual {
        true => {
            quote_mixed!(__ll1::ContextualSource::new(
                super::__lexer::Scanners,
                &super::GRAMMAR.0,
                input
            ))
        }
        false => quote_mixed!(__ll1::TextSource::<super::__lexer::Lexer>::new(input)),
    }
}

/// An expression for what makes a source of tokens from any text.
fn text_sources(signature: &Signature) -> TokenStream {
    match signature.is_contextual {
        true => quote_mixed!(__ll1::ContextualSources::new(super::__lexer::Scanners)),
        false => quote_mixed!(__ll1::TextSources::<super::__lexer::Lexer>::NEW),
    }
}

/// The text of each token that is a literal in UTF-8, and an empty text for each other.
fn literals(checked: &Checked) -> TokenStream {
    let texts = checked.program.tokens.iter().map(|token| match &token.key {
        TokenKey::Literal(literal) => str::from_utf8(&literal.bytes).unwrap_or_default(),
        TokenKey::Name(_) => "",
    });
    quote_mixed!(#[allow(dead_code)] const __LITERALS: &[&__ll1::str] = &[#(#texts),*];)
}

fn generator(checked: &Checked, lexicon: &Lexicon) -> TokenStream {
    let texts = Literal::byte_string(&sample_texts(lexicon));
    let options = &checked.syntax.options;
    let [depth, chain] = [&options.max_depth, &options.max_chain]
        .map(|limit| limit.as_ref().map_or(quote_mixed!(__ll1::usize::MAX), user_code::relocate));
    quote_mixed! {
        #[allow(dead_code)]
        const __GENERATOR: __ll1::Generator =
            __ll1::Generator { texts: #texts, max_depth: #depth, max_chain: #chain };
    }
}
