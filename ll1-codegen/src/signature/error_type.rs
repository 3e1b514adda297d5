//! The grammar's `type Error`, and the aliases that are made from it.

use ll1_syntax::ast;
use proc_macro2::TokenStream;

use super::generics::Generics;
use crate::user_code;

/// The type of the user's errors, which generated code calls `__Error`.
#[derive(Clone)]
pub struct ErrorType {
    definition: TokenStream,
    /// The generics of the module that it depends on.
    pub generics: Generics,
    /// The generics of a `Tree`: those of the error, and `'input`.
    pub tree_generics: Generics,
}

impl ErrorType {
    pub fn new(declared: Option<&ast::ErrorType>, module: &Generics) -> Self {
        let listed = declared.map_or(&[][..], |declared| &declared.parameters);
        let mut definition = match declared {
            Some(declared) => user_code::relocate_type(&declared.definition),
            None => quote_mixed!(__ll1::BoxError),
        };
        let names = listed.iter().map(|name| &name.ident);
        let lifetimes = names
            .clone()
            .map(|name| syn::Lifetime { apostrophe: name.span(), ident: name.clone() });
        let mentions = quote_mixed!(#definition #(#names)* #(#lifetimes)*);
        let select = |mentions: &TokenStream| match module.is_projected_in(definition.clone()) {
            true => module.needed_by(mentions).in_order_of(listed),
            false => module.mentioned_in(mentions).in_order_of(listed),
        };
        let generics = select(&mentions);
        let tree_generics = select(&quote_mixed!('input #mentions));
        // An alias must use each of its type parameters.
        let unused = generics.types_beyond(&module.mentioned_in(&definition));
        if !unused.is_empty() {
            definition = quote_mixed!(__ll1::Using<#definition, (#(*const #unused,)*)>);
        }
        Self { definition, generics, tree_generics }
    }

    /// `__Error` with its arguments.
    pub fn path(&self) -> TokenStream {
        let arguments = self.generics.arguments();
        quote_mixed!(__Error #arguments)
    }

    /// The public `Error` with its arguments, as the inner modules name it.
    pub fn public_path(&self) -> TokenStream {
        let arguments = self.generics.arguments();
        quote_mixed!(super::Error #arguments)
    }

    /// The definition of `__Error`, for a module that sees the user's items.
    pub fn private_alias(&self) -> TokenStream {
        let Self { definition, generics, .. } = self;
        let (declared, where_clause) = generics.split();
        // The bounds only say what `T::Name` means, and a lint warns that an alias does not enforce them.
        let [declared, where_clause] =
            [declared, quote_mixed!(#where_clause)].map(|bounds| user_code::unlinted(&bounds));
        quote_mixed! {
            pub(super) type __Error<#declared> #where_clause = #definition;
        }
    }

    /// The public aliases `Error` and `Tree`.
    pub fn public_aliases(&self) -> TokenStream {
        let own = self.generics.unbounded().declared();
        let of_tree = self.tree_generics.unbounded().declared();
        let path = self.path();
        quote_mixed! {
            /// Why a parse stopped, and where.
            pub type Error<#own> = __ll1::Error<__entries::#path>;

            /// A syntax tree of this grammar.
            pub type Tree<#of_tree> = __ll1::Tree<'input, Rule, __entries::#path>;
        }
    }

    /// The constant `__FROM_UNIT`: whether the `()` of an `extern` lexer converts into this type.
    pub fn conversion_from_unit(&self) -> TokenStream {
        // A constant cannot depend on a type parameter.
        if self.generics.types().next().is_some() {
            return quote_mixed! { const __FROM_UNIT: __ll1::bool = false; };
        }
        let (declared, path) = (self.generics.declared(), self.path());
        quote_mixed! {
            const __FROM_UNIT: __ll1::bool = {
                use __ll1::NotFromUnit;
                const fn probe<#declared>() -> __ll1::bool { __ll1::UnitProbe::<#path>::FROM_UNIT }
                probe()
            };
        }
    }
}
