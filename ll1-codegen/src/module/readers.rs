//! The modules `tree`, `expected`, `complete` and `generate`, whose functions hand the table to the
//! machine.
//!
//! The functions are `#[inline]`, so no code is made for one that is not called.

use ll1_syntax::Checked;
use ll1_syntax::ast::{Rule, TokenKey};
use ll1_syntax::lexicon::Lexicon;
use ll1_syntax::table::sample_texts;
use proc_macro2::{Literal, TokenStream};

use super::{entries, recording};
use crate::kinds;
use crate::lexer::external;
use crate::module::enums::nameable_rules;
use crate::signature::{Input, Signature};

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
        functions.extend(generator(lexicon));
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
            pub mod generate { #generate }
        }
    });
    let modules = quote_mixed! {
        /// Lossless syntax trees, with every error, for any input.
        pub mod tree { #tree }

        /// What may come after a prefix of the input.
        pub mod expected { #expected }

        /// What may come at a cursor, in any input.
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
        self.reader("tree", docs, &output, |start| match self.signature.input {
            Input::Text(_) => {
                let (source, fast_lexer) = (source(self.signature), fast_lexer(self.signature));
                let by_machine =
                    quote_mixed!(__ll1::tree_of_text(#start, input, #source, #fast_lexer));
                recording::tree(self.checked, self.rule, by_machine)
            }
            Input::Tokens(_) => {
                let tokens = external::classified(self.signature);
                quote_mixed!(__ll1::tree_of_tokens(#start, &mut #tokens))
            }
        })
    }

    fn expected(&self) -> Function {
        let docs = "The tokens that can come after this start of the rule `{}`, named as in errors. \
            `end of input` is among them if it is complete.\n\n# Errors\n\nIf no input starts this way.";
        let error = self.signature.error.public_path();
        let output = quote_mixed!(__ll1::Result<__ll1::Vec<&'static __ll1::str>, #error>);
        self.reader("expected", docs, &output, |start| match self.signature.input {
            Input::Text(_) => {
                let source = source(self.signature);
                quote_mixed!(__ll1::expected_in_text(#start, #source))
            }
            Input::Tokens(_) => {
                let tokens = external::classified(self.signature);
                quote_mixed!(__ll1::expected_in_tokens(#start, &mut #tokens))
            }
        })
    }

    /// Completion reports no errors, so it needs no generics of `type Error`, and its lexer may have any error.
    fn complete(&self) -> Function {
        let signature = self.signature;
        let (lexer_generics, input) = entries::input_type(signature);
        let lexer_error = lexer_generics.map(|_| quote_mixed!(__Lexer));
        let body = self.body(&quote_mixed!((input, offset)), |start| match signature.input {
            Input::Text(_) => {
                let (tokenizer, fast_lexer) = (tokenizer(signature), fast_lexer(signature));
                quote_mixed!(__ll1::complete_text(#start, input, #tokenizer, #fast_lexer, __LITERALS, offset))
            }
            Input::Tokens(_) => {
                let kind_of = external::kind_of(signature);
                quote_mixed!(__ll1::complete_tokens(#start, input, #kind_of, __LITERALS, offset))
            }
        });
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
        let (make, output) = match self.checked.lexicon.as_ref().is_none_or(is_utf8) {
            true => (quote_mixed!(string), quote_mixed!(__ll1::String)),
            false => (quote_mixed!(bytes), quote_mixed!(__ll1::Vec<__ll1::u8>)),
        };
        let tokenizer = tokenizer(self.signature);
        let body = self.body(
            &quote_mixed!((seed, size)),
            |start| quote_mixed!(__GENERATOR.#make(#start, #tokenizer, seed, size)),
        );
        let docs = "A random valid input for the rule `{}`, of about `size` tokens: the same for the same `seed`.";
        let rest = quote_mixed!((seed: __ll1::u64, size: __ll1::usize) -> #output { #body });
        Some(self.function("generate", docs, &rest))
    }

    /// A function whose only parameter is the input. `call` makes its [`body`](Self::body).
    fn reader(
        &self,
        module: &str,
        docs: &str,
        output: &TokenStream,
        call: impl FnOnce(TokenStream) -> TokenStream,
    ) -> Function {
        let (lexer_generics, input) = entries::input_type(self.signature);
        let generics = self.signature.generics.needed_by(&quote_mixed!('input #input #output));
        let ((declared, where_clause), body) =
            (generics.split(), self.body(&quote_mixed!(input), call));
        let rest = quote_mixed!(<#declared #lexer_generics>(input: #input) -> #output #where_clause { #body });
        self.function(module, docs, &rest)
    }

    /// What `call` makes of its first two arguments, the table and the rule's address. After a compile error
    /// it is a stub that only uses the `parameters`.
    fn body(
        &self,
        parameters: &TokenStream,
        call: impl FnOnce(TokenStream) -> TokenStream,
    ) -> TokenStream {
        match self.address {
            Some(address) => call(quote_mixed!(&super::GRAMMAR.0, #address)),
            None => quote_mixed!(let _ = #parameters; __ll1::unreachable!()),
        }
    }

    /// The function that `module` exports for the rule. `rest` is its code after its name.
    /// A `{}` in `docs` stands for the name of the rule.
    fn function(&self, module: &str, docs: &str, rest: &TokenStream) -> Function {
        let docs = docs.replace("{}", &self.rule.name.text);
        let (inner, export) = entries::in_submodule(module, self.rule);
        let function = quote_mixed! {
            #[doc = #docs]
            #[inline]
            pub fn #inner #rest
        };
        (export, function)
    }
}

/// An expression for the tokens of the text `input`, as the machine takes them.
pub fn source(signature: &Signature) -> TokenStream {
    match signature.is_contextual {
        true => quote_mixed!(&mut __ll1::ContextualSource::new(super::__lexer::Scanners, input)),
        false => quote_mixed!(&mut __ll1::Text::<super::__lexer::Lexer>::new(input, ())),
    }
}

/// An expression for the lexer, where the machine reads several texts.
fn tokenizer(signature: &Signature) -> TokenStream {
    match signature.is_contextual {
        true => quote_mixed!(&mut __ll1::ContextualTokenizer::new(super::__lexer::Scanners)),
        false => {
            quote_mixed!(&mut __ll1::PlainTokenizer::<super::__lexer::Lexer>(__ll1::PhantomData))
        }
    }
}

/// An expression for the fast path of the machine's trees, if the grammar has one.
fn fast_lexer(signature: &Signature) -> TokenStream {
    let lexer = quote_mixed!(&__ll1::FastLexer::of::<super::__lexer::Lexer>());
    kinds::option((!signature.is_contextual).then_some(lexer))
}

/// Whether every token can be written in UTF-8, even if the lexer reads bytes.
fn is_utf8(lexicon: &Lexicon) -> bool {
    lexicon
        .parts()
        .flat_map(|part| &part.samples)
        .flatten()
        .all(|text| str::from_utf8(text).is_ok())
}

/// The text of each token that is a literal in UTF-8, and an empty text for each other.
fn literals(checked: &Checked) -> TokenStream {
    let texts = checked.program.tokens.iter().map(|token| match &token.key {
        TokenKey::Literal(literal) => str::from_utf8(&literal.bytes).unwrap_or_default(),
        TokenKey::Name(_) => "",
    });
    quote_mixed!(const __LITERALS: &[&__ll1::str] = &[#(#texts),*];)
}

fn generator(lexicon: &Lexicon) -> TokenStream {
    let (texts, is_utf8) = (Literal::byte_string(&sample_texts(lexicon)), is_utf8(lexicon));
    quote_mixed! {
        const __GENERATOR: __ll1::Generator<'static> =
            __ll1::Generator { texts: #texts, is_utf8: #is_utf8 };
    }
}
