//! Whether rust-analyzer runs the macro, and how its input then differs from rustc's.

use std::sync::LazyLock;

use ll1_core::lean::LeanIterator;
use proc_macro2::{Punct, Spacing, TokenStream, TokenTree};

/// Whether the macro runs in the server that rust-analyzer keeps for macros.
///
/// `cfg(rust_analyzer)` would not do: rustc warns of it in the user's crate, and would still have to
/// parse what stands under it.
pub fn is_client() -> bool {
    static IS_CLIENT: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
    });
    *IS_CLIENT
}

/// `grammar` with `**`, `++`, `**?` and `++?` in one piece again.
///
/// rust-analyzer parts the signs that are no operator of Rust when they pass through a
/// `macro_rules!` as `tt`. With a space between them they are a mistake, which rustc still reports.
pub fn rejoin_suffixes(grammar: TokenStream) -> TokenStream {
    let mut trees = grammar.into_iter().collect_vec();
    for index in 1..trees.len() {
        if let [TokenTree::Punct(sign), TokenTree::Punct(next)] = &mut trees[index - 1..=index]
            && matches!((sign.as_char(), next.as_char()), ('*', '*' | '?') | ('+', '+' | '?'))
        {
            let span = sign.span();
            *sign = Punct::new(sign.as_char(), Spacing::Joint);
            sign.set_span(span);
        }
    }
    trees.into_iter().collect()
}
