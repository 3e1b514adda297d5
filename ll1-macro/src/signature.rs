//! What all generated functions of one grammar have in common.

use ll1_core::lean::LeanIterator;
use ll1_syntax::ast::{Grammar, Module};
use proc_macro2::{Ident, TokenStream};
use syn::GenericParam;

use crate::user_code;

pub struct Signature {
    /// `'input, 'a, T: Trait,`
    pub generics: TokenStream,
    /// Those of `generics` that the tokens of an `extern` lexer need.
    pub token_generics: TokenStream,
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
        let types = types.collect_vec();
        let token_type = syntax.external.as_ref().map(|external| &external.token_type);
        let needed = needed_by(code!(#token_type), declared.iter().collect_vec());
        let declared = declared.iter();

        let names = module.parameters.iter().map(|(name, _)| &name.ident).collect_vec();
        let parameter_types =
            module.parameters.iter().map(|(_, ty)| user_code::relocate(ty)).collect_vec();
        let by_value = parameter_types.iter().filter(|ty| !ty.to_string().starts_with('&'));
        // An `impl Trait` has no name to check it by.
        let by_value = by_value.filter(|&ty| !ll1_syntax::mentions(ty.clone(), "impl"));
        Self {
            generics: user_code::relocate(&code!(#input_lifetime #(#declared,)*)),
            token_generics: user_code::relocate(&code!(#input_lifetime #(#needed,)*)),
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

/// The lifetimes of `params`, and the others that `code` or their own bounds mention.
fn needed_by(mut code: TokenStream, params: Vec<&GenericParam>) -> Vec<&GenericParam> {
    let mut needed = Vec::new();
    loop {
        let is_needed = |param: &&GenericParam| match param {
            GenericParam::Lifetime(_) => true,
            GenericParam::Type(syn::TypeParam { ident, .. })
            | GenericParam::Const(syn::ConstParam { ident, .. }) => {
                ll1_syntax::mentions(code.clone(), &ident.to_string())
            }
        };
        let now = params.iter().copied().filter(is_needed).collect_vec();
        if now.len() == needed.len() {
            return now;
        }
        code.extend(code!(#(#now)*));
        needed = now;
    }
}
