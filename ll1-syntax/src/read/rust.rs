//! The Rust types, patterns and expressions inside declarations. They are checked here, since one
//! that does not parse would make rustc give up on the whole generated module.

use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream, Parser};

use super::Read;
use super::cursor::{Cursor, Node, rust_stream};
use crate::messages::reading as say;
use crate::rust::tokens::{MAX_NESTING, nesting, token_count};

/// How many tokens one type, pattern or path may have.
const MAX_TOKENS: usize = 512;
/// Whether the Rust being read ends at the cursor.
type IsEnd = fn(&Cursor<'_>) -> bool;

/// Parses one Rust construct, and discards the result.
pub(super) type Recogniser = fn(ParseStream<'_>) -> syn::Result<()>;

/// The [`Recogniser`] for a `T`.
pub(super) fn recognise<T: Parse>(input: ParseStream<'_>) -> syn::Result<()> {
    T::parse(input).map(drop)
}

/// The tokens before `is_end`, outside any angle brackets, if `recogniser` accepts them.
pub(super) fn until(
    cursor: &mut Cursor<'_>,
    what: &str,
    is_end: IsEnd,
    recogniser: Recogniser,
) -> Read<TokenStream> {
    let length = length_before(*cursor, is_end);
    if length == 0 {
        return Err(cursor.expected(what));
    }
    checked(cursor.take(length), what, recogniser)
}

/// All that is left at `cursor`, if it is a `T`.
pub(super) fn rest<T: Parse>(cursor: &mut Cursor<'_>, what: &str) -> Read<TokenStream> {
    until(cursor, what, |_| false, recognise::<T>)
}

/// A type that ends before `is_end`.
pub(super) fn type_until(cursor: &mut Cursor<'_>, is_end: IsEnd) -> Read<TokenStream> {
    until(cursor, "a type", is_end, recognise::<syn::Type>)
}

/// How many nodes stand before `is_end`, outside any angle brackets.
fn length_before(mut cursor: Cursor<'_>, is_end: IsEnd) -> usize {
    let total = cursor.rest().len();
    let mut open = 0usize;
    while !cursor.is_empty() && (open > 0 || !is_end(&cursor)) {
        step(&mut cursor, &mut open);
    }
    total - cursor.rest().len()
}

/// Moves past one node, sign or fragment, and keeps count of the angle brackets that are `open`.
pub(super) fn step(cursor: &mut Cursor<'_>, open: &mut usize) {
    // Punctuation inside a `macro_rules!` fragment neither ends the construct nor opens a bracket.
    if let Some(length @ 2..) = cursor.peek().map(Node::fragment_length) {
        cursor.take(length.min(cursor.rest().len()));
        return;
    }
    if cursor.eat_punct("->").or_else(|| cursor.eat_punct("..=")).is_some() {
        return;
    }
    match cursor.next() {
        Some(node) if node.is_punct('<') => *open += 1,
        Some(node) if node.is_punct('>') => *open = open.saturating_sub(1),
        _ => {}
    }
}

/// The tokens of `nodes`, which must not be empty, if `recogniser` accepts them.
pub(super) fn checked(nodes: &[Node], what: &str, recogniser: Recogniser) -> Read<TokenStream> {
    let place = nodes[0].place.to(nodes[nodes.len() - 1].place);
    let tokens = rust_stream(nodes);
    if token_count(tokens.clone()) > MAX_TOKENS {
        return Err(say::rust_too_long(place, what, MAX_TOKENS).into());
    }
    if nesting(tokens.clone()) > MAX_NESTING {
        return Err(say::rust_too_deep(place, what, MAX_NESTING).into());
    }
    match recogniser.parse2(tokens.clone()) {
        Ok(()) => Ok(tokens),
        Err(_) => Err(say::not_rust(place, what).into()),
    }
}
