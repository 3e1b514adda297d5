//! The pieces of Rust inside declarations. They are checked here, since one that does not parse
//! would make rustc give up on the whole generated module.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

use super::Read;
use super::cursor::{Cursor, Node, stream};
use crate::catalogue::reading as say;

/// How many tokens one type, pattern or path may have. syn recurses on `<`, `&` and the like.
const MAX_TOKENS: usize = 512;

/// Reads with `parser` all that stands before `is_end`, outside any angle brackets.
pub(super) fn until<T>(
    cursor: &mut Cursor<'_>,
    what: &str,
    is_end: impl Fn(&Cursor<'_>) -> bool,
    parser: fn(ParseStream<'_>) -> syn::Result<T>,
) -> Read<(T, TokenStream)> {
    let length = length_before(*cursor, &is_end);
    if length == 0 {
        return Err(cursor.expected(what));
    }
    let nodes = cursor.take(length);
    parse(nodes, what, parser).map(|parsed| (parsed, stream(nodes)))
}

/// A type that ends before `is_end`.
pub(super) fn type_until(
    cursor: &mut Cursor<'_>,
    is_end: impl Fn(&Cursor<'_>) -> bool,
) -> Read<TokenStream> {
    Ok(until(cursor, "a type", is_end, |input| input.parse::<syn::Type>())?.1)
}

/// How many nodes stand before `is_end`, outside any angle brackets.
pub(super) fn length_before(mut cursor: Cursor<'_>, is_end: &dyn Fn(&Cursor<'_>) -> bool) -> usize {
    let total = cursor.rest().len();
    let mut open = 0usize;
    while !cursor.is_empty() && (open > 0 || !is_end(&cursor)) {
        if cursor.eat_punct("->").or_else(|| cursor.eat_punct("..=")).is_some() {
            continue;
        }
        match cursor.next() {
            Some(node) if node.is_punct('<') => open += 1,
            Some(node) if node.is_punct('>') => open = open.saturating_sub(1),
            _ => {}
        }
    }
    total - cursor.rest().len()
}

/// `nodes` must not be empty.
fn parse<T>(nodes: &[Node], what: &str, parser: fn(ParseStream<'_>) -> syn::Result<T>) -> Read<T> {
    let place = nodes[0].place.to(nodes[nodes.len() - 1].place);
    let tokens = stream(nodes);
    if size(tokens.clone()) > MAX_TOKENS {
        return Err(say::rust_too_long(place, what, MAX_TOKENS).into());
    }
    parser.parse2(tokens).map_err(|_| say::not_rust(place, what).into())
}

fn size(tokens: TokenStream) -> usize {
    let size_of = |tree| match tree {
        TokenTree::Group(group) => 1 + size(group.stream()),
        _ => 1,
    };
    tokens.into_iter().map(size_of).sum()
}
