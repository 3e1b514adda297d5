//! The modules `tree`, `expected` and `generate`, whose functions hand the table to the runtime's machine.
//!
//! The functions are `#[inline]`, so no code is made for one that is not called.

use ll1_syntax::ast::Rule;
use ll1_syntax::lexicon::Lexicon;
use ll1_syntax::{Checked, RUNTIME};
use proc_macro2::TokenStream;
use quote::format_ident;

use crate::kinds::nameable_rules;
use crate::signature::{Input, Signature};
use crate::table::{Addresses, Bytes};
use crate::{entries, user_code};

/// The kind of skipped text.
const SKIPPED: usize = 0xFFFD;

/// The modules, and the functions for `__entries` that they export, where the user's types are in sight.
pub fn expand(
    checked: &Checked,
    signature: &Signature,
    addresses: &Addresses,
) -> (TokenStream, TokenStream) {
    let lexicon = checked.program.lexicon.as_ref().filter(|_| !checked.has_errors());
    let mut functions = TokenStream::new();
    if let Some(lexicon) = lexicon {
        functions.extend(generator(checked, lexicon));
    }
    let mut exports = [(); 3].map(|()| TokenStream::new());
    // Where a rule is left out there are errors, and so no addresses.
    let rules = nameable_rules(&checked.syntax).enumerate();
    for (index, rule) in rules.filter(|(_, rule)| rule.visibility.is_some()) {
        let address = addresses.get(index).copied().flatten();
        let entry = Entry { checked, signature, rule, address };
        let made = [Some(entry.tree()), Some(entry.expected()), entry.generate()];
        for (exports, (export, function)) in
            exports.iter_mut().zip(made).filter_map(|(exports, made)| Some((exports, made?)))
        {
            exports.extend(export);
            functions.extend(function);
        }
    }
    let [tree, expected, generate] = exports;
    let generate = matches!(signature.input, Input::Text(_)).then(|| {
        code! {
            /// Random valid inputs.
            #[allow(unused_imports, unreachable_pub)]
            pub mod generate { #generate }
        }
    });
    let runtime = format_ident!("{RUNTIME}");
    let modules = code! {
        /// A syntax tree of this grammar.
        #[allow(dead_code)]
        pub type Tree<'input> = #runtime::Tree<'input, Rule, __entries::__Error>;

        /// Lossless syntax trees, with every error, for any input.
        #[allow(unused_imports, unreachable_pub)]
        pub mod tree { #tree }

        /// What may come after a prefix of the input.
        #[allow(unused_imports, unreachable_pub)]
        pub mod expected { #expected }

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
        let output = match self.signature.input {
            Input::Text(_) => code!(super::Tree<'input>),
            Input::Tokens(_) => code!(super::Tree<'static>),
        };
        self.reader("tree", docs, &output)
    }

    fn expected(&self) -> Function {
        let docs = "The tokens that can come after this start of the rule `{}`, named as in errors. \
            `end of input` is among them if it is complete.\n\n# Errors\n\nIf no input starts this way.";
        self.reader(
            "expected",
            docs,
            &code!(__ll1::Result<__ll1::Vec<&'static __ll1::str>, super::Error>),
        )
    }

    fn generate(&self) -> Option<Function> {
        let Input::Text(_) = self.signature.input else { return None };
        let is_text =
            |sample: &Option<Vec<u8>>| sample.iter().all(|text| str::from_utf8(text).is_ok());
        let lexicon = self.checked.program.lexicon.as_ref();
        let (made, output) = if lexicon.is_none_or(|lexicon| lexicon.samples.iter().all(is_text)) {
            (code!(__ll1::str), code!(__ll1::String))
        } else {
            (code!([__ll1::u8]), code!(__ll1::Vec<__ll1::u8>))
        };
        let body = match self.address {
            Some(address) => code! {
                __ll1::generate::<super::__lexer::Lexer, #made>(&super::GRAMMAR, #address, &__GENERATOR, seed, size)
            },
            None => code!(let _ = (seed, size); __ll1::unreachable!()),
        };
        let docs = "A random valid input for the rule `{}`, of about `size` tokens: the same for the same `seed`.";
        Some(self.function(
            "generate",
            docs,
            &code!((seed: __ll1::u64, size: __ll1::usize) -> #output { #body }),
        ))
    }

    /// A function that passes its input to the runtime's function `name`.
    fn reader(&self, name: &str, docs: &str, output: &TokenStream) -> Function {
        let (generics, input, feed) = match &self.signature.input {
            Input::Text(text) => (
                code!('input),
                code!(&'input #text),
                code!(__ll1::TextFeed::<super::__lexer::Lexer>::new(input)),
            ),
            Input::Tokens(token) => {
                let (own, lexer) = (&self.signature.token_generics, entries::lexer_generics());
                let tokens = code!(__ll1::External::<_, __Error>::classify(
                    input,
                    super::__rules::__kind_of
                ));
                (
                    code!(#own #lexer),
                    entries::token_input(token),
                    code!(__ll1::TokenFeed::new(#tokens)),
                )
            }
        };
        let run = format_ident!("{name}");
        let body = match self.address {
            Some(address) => code!(__ll1::#run(&super::GRAMMAR, #address, #feed)),
            None => code!(let _ = input; __ll1::unreachable!()),
        };
        self.function(name, docs, &code!(<#generics>(input: #input) -> #output { #body }))
    }

    fn function(&self, module: &str, docs: &str, rest: &TokenStream) -> Function {
        let docs = docs.replace("{}", &self.rule.name.text);
        let name = user_code::item_name(&self.rule.name.ident);
        let inner = format_ident!(
            "__{module}_{}",
            self.rule.name.ident,
            span = proc_macro2::Span::mixed_site()
        );
        let visibility = self.rule.visibility.as_ref().map(one_level_in);
        let function = code! {
            #[doc = #docs]
            #[allow(dead_code, non_snake_case)]
            #[inline]
            pub fn #inner #rest
        };
        (code!(#visibility use super::__entries::#inner as #name;), function)
    }
}

/// What means the same as `visibility` in a module one level further in.
fn one_level_in(visibility: &TokenStream) -> TokenStream {
    let path = match syn::parse2(visibility.clone()) {
        Ok(syn::Visibility::Restricted(restricted)) => restricted.path,
        _ => return user_code::unlinted(visibility),
    };
    let mut segments = path.segments.iter().map(|segment| &segment.ident).peekable();
    segments.next_if(|&first| first == "self");
    user_code::unlinted(&match segments.peek() {
        Some(&first) if first != "super" => visibility.clone(),
        _ => code!(pub(in super #(::#segments)*)),
    })
}

fn generator(checked: &Checked, lexicon: &Lexicon) -> TokenStream {
    let mut texts = Bytes::default();
    for (pattern, samples) in lexicon.patterns.iter().zip(lexicon.varied_samples()) {
        for sample in samples {
            texts.word(pattern.token.map_or(SKIPPED, |token| token.index()));
            texts.wide(sample.len());
            texts.0.extend(sample);
        }
    }
    let options = &checked.syntax.options;
    let [depth, chain] = [&options.max_depth, &options.max_chain]
        .map(|limit| limit.as_ref().map_or(code!(__ll1::usize::MAX), user_code::relocate));
    code! {
        #[allow(dead_code)]
        const __GENERATOR: __ll1::Generator =
            __ll1::Generator { texts: #texts, max_depth: #depth, max_chain: #chain };
    }
}
