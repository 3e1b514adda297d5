//! What all generated functions of one grammar have in common.

pub(crate) mod error_type;
pub(crate) mod generics;

use ll1_syntax::Checked;
use ll1_syntax::ast::{Grammar, Module};
use ll1_syntax::rust::variables::mentions;
use proc_macro2::{Ident, Span, TokenStream};

use crate::user_code;
use error_type::ErrorType;
use generics::Generics;

/// The most parameters that a rule function has besides the module's, its context and its flags.
const OWN_PARAMETERS: usize = 4;
/// Clippy warns of a function with more parameters, even in the output of a macro.
const MAX_PARAMETERS: usize = 7;

#[derive(Clone)]
pub struct Signature {
    /// `'input` and the generics of the module.
    pub generics: Generics,
    /// The generics that the tokens of an `extern` lexer need.
    pub token_generics: Generics,
    pub error: ErrorType,
    /// `arena: &'a Arena, env: &mut Env,`
    pub parameters: TokenStream,
    /// The `parameters` as the rule functions take them: in one tuple, if they are many.
    pub rule_parameters: TokenStream,
    /// The arguments for the `rule_parameters`.
    pub arguments: TokenStream,
    /// The `parameters` whose types hold an `impl Trait`.
    pub opaque_parameters: TokenStream,
    /// The names of the other `parameters`, whose types a closure can infer.
    pub inferred_parameters: TokenStream,
    /// Statements that use each parameter, so that rustc does not warn in a rule that ignores it.
    pub touch: TokenStream,
    /// Statements that check the types of the parameters.
    pub checks: TokenStream,
    pub input: Input,
    /// Whether lexing depends on context, so that each rule receives the tokens that can follow it.
    pub is_contextual: bool,
    /// Whether each rule receives the flags.
    pub has_flags: bool,
    /// Whether the grammar is [plain](ll1_syntax::table::is_plain). The typed parser then never reads the table.
    pub is_plain: bool,
    pub mode: Mode,
}

/// What a set of rule functions does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Parses the input, and runs the actions.
    Parse,
    /// Runs the actions along a derivation that the machine has made, for `recover`.
    Replay,
    /// Parses the input, and records its tree.
    Record,
}

/// What the entry functions read.
#[derive(Clone)]
pub enum Input {
    /// `str` or `[u8]`
    Text(TokenStream),
    /// The type of an `extern` lexer's tokens.
    Tokens(TokenStream),
}

/// The type of the text that a generated lexer reads: `str` or `[u8]`.
pub fn text_type(syntax: &Grammar) -> TokenStream {
    if syntax.options.bytes.is_none() {
        quote_mixed!(__ll1::str)
    } else {
        quote_mixed!([__ll1::u8])
    }
}

impl Signature {
    pub fn new(Checked { syntax, program, .. }: &Checked, module: &Module) -> Self {
        let generics = Generics::of_module(&module.generics);
        let token_type = syntax.external.as_ref().map(|external| &external.token_type);

        let names: Vec<_> = module.parameters.iter().map(|(name, _)| &name.ident).collect();
        let parameter_types: Vec<_> =
            module.parameters.iter().map(|(_, ty)| user_code::relocate(ty)).collect();
        let (opaque, named): (Vec<_>, Vec<_>) =
            names.iter().zip(&parameter_types).partition(|&(_, ty)| mentions(ty.clone(), "impl"));
        let opaque = opaque.iter().map(|(name, ty)| quote_mixed!(#name: #ty));
        let (inferred, named_types): (Vec<&Ident>, Vec<&TokenStream>) = named.into_iter().unzip();
        // An `impl Trait` has no name to check it by.
        let by_value = named_types.iter().filter(|ty| !ty.to_string().starts_with('&'));
        let parameters = quote_mixed!(#(#names: #parameter_types,)*);
        let has_flags = !syntax.flags.is_empty();
        let own_parameters =
            OWN_PARAMETERS + usize::from(syntax.is_contextual()) + usize::from(has_flags);
        let (rule_parameters, arguments) = match own_parameters + names.len() > MAX_PARAMETERS {
            true => (
                quote_mixed!((#(#names),*): (#(#parameter_types),*),),
                quote_mixed!((#(#names),*),),
            ),
            false => (parameters.clone(), quote_mixed!(#(#names,)*)),
        };
        Self {
            token_generics: generics.needed_by(&quote_mixed!('input #token_type)),
            error: ErrorType::new(syntax.error_type.as_ref(), &generics),
            generics,
            mode: Mode::Parse,
            is_contextual: syntax.is_contextual(),
            has_flags,
            is_plain: ll1_syntax::table::is_plain(syntax, program),
            parameters,
            rule_parameters,
            arguments,
            opaque_parameters: quote_mixed!(#(#opaque,)*),
            inferred_parameters: quote_mixed!(#(#inferred,)*),
            touch: quote_mixed!(#(let _ = &#names;)*),
            checks: quote_mixed!(#(__ll1::shareable::<#by_value>();)*),
            input: match token_type {
                Some(token_type) => Input::Tokens(user_code::relocate_type(token_type)),
                None => Input::Text(text_type(syntax)),
            },
        }
    }

    /// This signature for the functions of `recover`, which neither lex nor look ahead.
    pub fn for_replay(&self) -> Self {
        Self { mode: Mode::Replay, is_contextual: false, is_plain: true, ..self.clone() }
    }

    /// This signature for the functions that record a tree, which see nothing of the user's. They
    /// are generic in their error, so no machine code is made for them unless a tree is built.
    pub fn for_recording(&self) -> Self {
        Self {
            mode: Mode::Record,
            generics: Generics::of_module(&syn::parse_quote_spanned!(Span::mixed_site()=> <E>)),
            rule_parameters: TokenStream::new(),
            arguments: TokenStream::new(),
            touch: TokenStream::new(),
            ..self.clone()
        }
    }

    pub fn replays(&self) -> bool {
        self.mode == Mode::Replay
    }

    pub fn records(&self) -> bool {
        self.mode == Mode::Record
    }

    /// A call of a function of the parser. `extra` holds further arguments, each with its comma.
    pub fn call(&self, name: &Ident, extra: &TokenStream) -> TokenStream {
        self.call_with(quote_mixed!(flags,), name, extra)
    }

    /// Like [`call`](Self::call), from outside the rules, where all flags are off.
    pub fn first_call(&self, name: &Ident, extra: &TokenStream) -> TokenStream {
        self.call_with(quote_mixed!(0,), name, extra)
    }

    fn call_with(&self, flags: TokenStream, name: &Ident, extra: &TokenStream) -> TokenStream {
        let (turbofish, arguments) = (self.generics.turbofish(), &self.arguments);
        let follow = self.is_contextual.then(|| quote_mixed!(follow,));
        let flags = self.has_flags.then_some(flags);
        quote_mixed!(#name #turbofish(p, depth, #follow #flags #extra #arguments))
    }
}
