//! `code!`, which makes tokens from a template.
//!
//! It has the syntax of `quote!`, which expands to a call for every token. Every user would wait for rustc to check and
//! compile those calls. Here a template stays one string until the macro runs, and only a hole costs any code.

mod filler;
mod filling;

pub use filling::{Hole, fill};

/// The tokens as they stand, with hygiene: their variables and labels cannot collide with the user's.
///
/// `#name` is a hole for the variable `name`. `#(…)*` repeats its body for each item of the slices or `Vec`s in its
/// holes, and may have a separator before the `*`. Repetitions do not nest, and names are in ASCII and not raw.
macro_rules! code {
    ($($tokens:tt)*) => {{
        let last = None;
        link_holes!(last $($tokens)*);
        $crate::template::fill(stringify!($($tokens)*), last)
    }};
}

/// Appends the holes among the tokens to the list that ends in `$last`.
macro_rules! link_holes {
    ($last:ident $($tokens:tt)*) => { link_pairs!($last (; $($tokens)*) ($($tokens)* ;)) };
}

/// Pairs each token with the one before it. Unlike recursion over the tokens, this takes linear time.
macro_rules! link_pairs {
    ($last:ident ($($before:tt)*) ($($token:tt)*)) => { $(link_hole!{$before $token $last})* };
}

macro_rules! link_hole {
    (# $name:ident $last:ident) => {
        let hole = $crate::template::Hole { value: &$name, previous: $last };
        let $last = Some(&hole);
    };
    ($before:tt ($($inner:tt)*) $last:ident) => { link_holes!{$last $($inner)*} };
    ($before:tt [$($inner:tt)*] $last:ident) => { link_holes!{$last $($inner)*} };
    ($before:tt {$($inner:tt)*} $last:ident) => { link_holes!{$last $($inner)*} };
    ($before:tt $token:tt $last:ident) => {};
}

#[cfg(test)]
mod tests {
    use quote::{format_ident, quote};

    /// Asserts that `code!` and `quote!` make the same syntax of the same template.
    macro_rules! assert_as_quote {
        ($($tokens:tt)*) => {{
            let [ours, theirs] = [code!($($tokens)*), quote!($($tokens)*)].map(|tokens| {
                let file: syn::File = syn::parse2(tokens).unwrap();
                quote!(#file).to_string()
            });
            assert_eq!(ours, theirs);
        }};
    }

    #[test]
    fn every_kind_of_token_comes_out_as_written() {
        assert_as_quote! {
            /// A "quoted" # and "#, in café.
            #[doc = "#name \" ) \\"]
            fn f<'a, T: A<B<u8>>>(r: &'a &mut T) -> Vec::<u8> {
                'outer: for _ in 0..=0x1F_u8 { r.0 <<= -1 - -r.2 >> 3; continue 'outer; }
                match !r && &r != &&r || |r| *r { ..2 | 3.. => (), other => other?, }
                (1.5, b'#', ')', '\'', b"]", r"\", r##""#"##, br"}")
            }
        }
    }

    #[test]
    fn holes_are_filled_in_order_at_any_depth() {
        let (name, absent, text) = (format_ident!("f"), None::<u8>, "a\"b");
        let (number, inner) = (7_u16, code!(Vec<u8>));
        assert_as_quote!(fn #name(x: Option<#inner>) -> &#inner { [(#number, #absent { #text }), #name] });
    }

    #[test]
    fn a_repetition_takes_lists_in_step_and_repeats_other_holes() {
        let (names, values) = (vec![format_ident!("a"), format_ident!("b")], &[1_u8, 2][..]);
        let (none, scale) = (Vec::<u8>::new(), 3_usize);
        assert_as_quote! {
            #(const #names: u8 = #values * #scale;)*
            fn f() { g(#(#none),*); g(#((#names, #scale)),*); #(#names)&&*; #(#values)|*; #scale }
        }
    }

    #[test]
    #[should_panic(expected = "a list needs")]
    fn a_list_outside_a_repetition_is_refused() {
        let list = vec![1_u8, 2];
        code!(#list);
    }
}
