//! Small questions about Rust tokens, which are not parsed.

use proc_macro2::{Group, Spacing, TokenStream, TokenTree};

/// How deep Rust may nest for syn to read it. syn recurses on `<`, `&` and the like, with large
/// frames in a debug build.
pub(crate) const MAX_NESTING: usize = 32;

/// How many tokens there are, with those inside brackets.
pub fn token_count(tokens: TokenStream) -> usize {
    let size_of = |tree| match tree {
        TokenTree::Group(group) => 1 + token_count(group.stream()),
        _ => 1,
    };
    tokens.into_iter().map(size_of).sum()
}

/// An upper bound on how deep a Rust parser recurses: any operator or keyword may open a level.
pub(crate) fn nesting(tokens: TokenStream) -> usize {
    const OPENERS: &[&str] = &[
        "become", "box", "break", "dyn", "for", "if", "impl", "let", "match", "return", "while",
        "yield",
    ];
    let (mut open, mut deepest, mut after_operand) = (0_usize, 0, false);
    let mut joined_sign = None;
    for tree in tokens {
        match &tree {
            TokenTree::Group(group) => deepest = deepest.max(open + 1 + nesting(group.stream())),
            TokenTree::Ident(word) => {
                open += usize::from(OPENERS.iter().any(|opener| word == opener))
            }
            TokenTree::Punct(sign) => match sign.as_char() {
                ';' => open = 0,
                ',' | ':' | '>' | '\'' => {}
                '|' | '.' if after_operand => {}
                // Comparisons do not nest, so this takes back what their first sign added.
                '=' if matches!(joined_sign, Some('=' | '!')) => open = open.saturating_sub(1),
                _ => open += 1,
            },
            TokenTree::Literal(_) => {}
        }
        after_operand = !matches!(tree, TokenTree::Punct(_));
        joined_sign = match &tree {
            TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint => Some(sign.as_char()),
            _ => None,
        };
        deepest = deepest.max(open);
    }
    deepest
}

/// A group like `group`, around `stream`.
pub fn regrouped(group: &Group, stream: TokenStream) -> Group {
    let mut copy = Group::new(group.delimiter(), stream);
    copy.set_span(group.span());
    copy
}

/// Whether `tree` is the sign `character`.
pub fn is_punct(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == character)
}

/// Whether `trees` start with `::`.
pub fn is_path_separator(trees: &[TokenTree]) -> bool {
    matches!(trees, [first, second, ..] if is_punct(first, ':') && is_punct(second, ':'))
}

/// Whether `tree` is the identifier or keyword `word`.
pub fn is_word(tree: &TokenTree, word: &str) -> bool {
    matches!(tree, TokenTree::Ident(ident) if ident == word)
}
