//! The values that a template takes.

use std::borrow::Cow;

use proc_macro2::{Group, Ident, Literal, TokenStream, TokenTree};
use quote::ToTokens;

/// What can fill a hole: tokens, or a list of them for a repetition.
pub trait Filler {
    /// Appends the tokens. Those of a list are those of its item at `index`.
    fn append_to(&self, index: usize, output: &mut TokenStream);

    /// The length, if this is a list.
    fn list_length(&self) -> Option<usize> {
        None
    }
}

macro_rules! fill_with_tokens {
    ($($filler:ty),*) => {$(
        impl Filler for $filler {
            fn append_to(&self, _: usize, output: &mut TokenStream) {
                self.to_tokens(output);
            }
        }
    )*};
}

fill_with_tokens!(TokenStream, TokenTree, Group, Ident, Literal);
fill_with_tokens!(bool, u8, u16, u32, u64, usize, str, String, Cow<'_, str>);
fill_with_tokens!(syn::GenericParam, syn::Lifetime, syn::WherePredicate);

impl<T: Filler + ?Sized> Filler for &T {
    fn append_to(&self, index: usize, output: &mut TokenStream) {
        T::append_to(self, index, output);
    }

    fn list_length(&self) -> Option<usize> {
        T::list_length(self)
    }
}

impl<T: Filler> Filler for Option<T> {
    fn append_to(&self, index: usize, output: &mut TokenStream) {
        if let Some(filler) = self {
            filler.append_to(index, output);
        }
    }
}

macro_rules! fill_with_items {
    ($($list:ty),*) => {$(
        impl<T: Filler> Filler for $list {
            fn append_to(&self, index: usize, output: &mut TokenStream) {
                self[index].append_to(0, output);
            }

            fn list_length(&self) -> Option<usize> {
                Some(self.len())
            }
        }
    )*};
}

fill_with_items!([T], [T; 2], Vec<T>);
