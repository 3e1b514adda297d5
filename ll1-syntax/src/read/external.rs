//! `extern Type { … }`

use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::Pending;
use super::cursor::{Cursor, Node};
use super::declarations::alias;
use super::{Read, rust};
use crate::ast::{External, ExternalToken, TokenKey};
use crate::catalogue::reading as say;
use crate::{Diagnostic, Place};

pub(super) fn read(
    place: Place,
    cursor: &mut Cursor<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<External> {
    let token_type =
        rust::type_until(cursor, |ahead| ahead.peek().and_then(Node::braces).is_some())?;
    let body = cursor.peek().and_then(Node::braces);
    let mut body = body.ok_or_else(|| cursor.expected("the tokens, in braces"))?;
    let mut tokens = Vec::new();
    while !body.is_empty() {
        let nodes = body.take(body.rest().iter().take_while(|node| !node.is_punct(';')).count());
        let mut entry = Cursor::new(nodes, body.place());
        body.next();
        let outcome = head(&mut entry, diagnostics).and_then(|mut token| {
            let outcome = definition(&mut token, &mut entry);
            tokens.push(token);
            outcome
        });
        diagnostics.extend(outcome.err().map(|mistake| *mistake));
    }
    Ok(External { place, token_type, tokens })
}

fn head(entry: &mut Cursor<'_>, diagnostics: &mut Vec<Diagnostic>) -> Read<ExternalToken> {
    let attributes = Pending::read(entry)?.finish(false, diagnostics);
    let key = match entry.string() {
        Some(literal) => TokenKey::Literal(literal),
        None => TokenKey::Name(entry.expect_name("a token's name or a literal")?),
    };
    let guard = TokenStream::new();
    Ok(ExternalToken { attributes, key, alias: None, pattern: quote!(_), guard, value: None })
}

fn definition(token: &mut ExternalToken, entry: &mut Cursor<'_>) -> Read<()> {
    token.alias = alias(entry)?;
    let value_type = match entry.eat_punct("->") {
        Some(_) => Some(rust::type_until(entry, |ahead| ahead.at_punct("="))?),
        None => None,
    };
    entry.expect_punct("=")?;
    let is_end = |ahead: &Cursor<'_>| {
        ahead.at_punct("=>") || ahead.peek().is_some_and(|node| node.is_word("if"))
    };
    token.pattern = rust::until(entry, "a Rust pattern", is_end, |input| {
        syn::Pat::parse_multi(input).map(drop)
    })?;
    if entry.eat_word("if") {
        let length = entry.rest().len() - after_condition(*entry).rest().len();
        if length == 0 {
            return Err(entry.expected("a condition"));
        }
        let condition = rust::checked(entry.take(length), "a condition", rust::piece::<syn::Expr>)?;
        token.guard = quote!(if #condition);
    }
    let value = match entry.eat_punct("=>") {
        Some(_) => {
            Some(rust::until(entry, "a Rust expression", |_| false, rust::piece::<syn::Expr>)?)
        }
        None => None,
    };
    if value_type.is_some() != value.is_some() {
        return Err(say::half_a_value(token.key.place()).into());
    }
    token.value = value_type.zip(value);
    Ok(())
}

/// A condition may hold `<`, so angle brackets cannot be counted in it.
fn after_condition(mut entry: Cursor<'_>) -> Cursor<'_> {
    while !entry.is_empty() && !entry.at_punct("=>") {
        entry.next();
    }
    entry
}
