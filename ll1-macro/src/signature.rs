//! What all generated functions of one grammar have in common.

use ll1_syntax::ast::{Grammar, Module};
use proc_macro2::{Ident, TokenStream};
use syn::GenericParam;

use crate::user_code;

pub struct Signature {
    /// `'input, 'a, T: Trait,`
    pub generics: TokenStream,
    /// `::<T>` or nothing.
    pub turbofish: TokenStream,
    /// `arena: &'a Arena, env: &mut Env,`
    pub parameters: TokenStream,
    /// `arena, env,`
    pub arguments: TokenStream,
    /// A statement that keeps rustc from calling a parameter unused in one rule among many.
    pub touch: TokenStream,
    /// Statements that check the types of the parameters.
    pub checks: TokenStream,
    pub input: Input,
}

/// What the entry functions read.
pub enum Input {
    /// `str` or `[u8]`
    Text(TokenStream),
    /// The type of an `extern` lexer's tokens.
    Tokens(TokenStream),
}

impl Signature {
    pub fn new(syntax: &Grammar, module: &Module) -> Self {
        let is_input = |param: &&GenericParam| matches!(param, GenericParam::Lifetime(param) if param.lifetime.ident == "input");
        let declared = &module.generics.params;
        let input_lifetime =
            (!declared.iter().any(|param| is_input(&param))).then(|| code!('input,));
        let types = declared.iter().filter_map(|param| match param {
            GenericParam::Type(param) => Some(&param.ident),
            GenericParam::Const(param) => Some(&param.ident),
            GenericParam::Lifetime(_) => None,
        });
        let types: Vec<_> = types.collect();
        let declared = declared.iter();

        let names: Vec<_> = module.parameters.iter().map(|(name, _)| &name.ident).collect();
        let parameter_types: Vec<_> =
            module.parameters.iter().map(|(_, ty)| user_code::relocate(ty)).collect();
        let by_value = parameter_types.iter().filter(|ty| !ty.to_string().starts_with('&'));
        Self {
            generics: user_code::relocate(&code!(#input_lifetime #(#declared,)*)),
            turbofish: if types.is_empty() { TokenStream::new() } else { code!(::<#(#types),*>) },
            parameters: code!(#(#names: #parameter_types,)*),
            arguments: code!(#(#names,)*),
            touch: code!(#(let _ = &#names;)*),
            checks: code!(#(__ll1::shareable::<#by_value>();)*),
            input: match (&syntax.external, syntax.options.bytes) {
                (Some(external), _) => {
                    Input::Tokens(user_code::value_type(Some(&external.token_type)))
                }
                (None, Some(_)) => Input::Text(code!([__ll1::u8])),
                (None, None) => Input::Text(code!(__ll1::str)),
            },
        }
    }

    /// A call of a function of the parser. `extra` is arguments of its own, each with its comma.
    pub fn call(&self, name: &Ident, extra: &TokenStream) -> TokenStream {
        let Self { turbofish, arguments, .. } = self;
        code!(#name #turbofish(p, depth, #extra #arguments))
    }
}
