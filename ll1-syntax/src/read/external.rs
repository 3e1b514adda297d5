//! `extern Type { … }`

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::attributes::Pending;
use super::cursor::{Cursor, Node};
use super::declarations::alias;
use super::{Read, rust};
use crate::ast::{External, ExternalToken, TokenKey};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::reading as say;

pub(super) fn read(
    place: Place,
    cursor: &mut Cursor<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<External> {
    let Some(mut body) = cursor.rest().last().and_then(Node::braces) else {
        cursor.take(cursor.rest().len());
        return Err(cursor.expected("the tokens, in braces"));
    };
    let token_type = match cursor.rest().len() - 1 {
        0 => Err(cursor.expected("a type")),
        length => rust::checked(cursor.take(length), "a type", rust::recognise::<syn::Type>),
    };
    // The tokens are read even if their type cannot be, so that their names are known.
    let token_type = token_type.unwrap_or_else(|mistake| {
        diagnostics.push(*mistake);
        quote!(())
    });

    let (mut tokens, mut reported_comma) = (Vec::new(), false);
    while !body.is_empty() {
        let nodes = body.take(entry_length(body));
        let mut entry = Cursor::new(nodes, body.place());
        if body.at_punct(",") && !std::mem::replace(&mut reported_comma, true) {
            diagnostics.push(say::comma_after_token(body.place()));
        }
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

/// How many nodes stand before the next `;`, or before a `,` that is meant as one.
fn entry_length(mut body: Cursor<'_>) -> usize {
    let (total, mut open) = (body.rest().len(), 0_usize);
    while !(body.is_empty() || body.at_punct(";") || open == 0 && at_parting_comma(body)) {
        rust::step(&mut body, &mut open);
    }
    total - body.rest().len()
}

/// Whether a `,` comes next, and after it another entry or the end.
fn at_parting_comma(mut ahead: Cursor<'_>) -> bool {
    ahead.eat_punct(",").is_some()
        && (ahead.is_empty()
            || ahead.at_punct("#")
            || ahead.next().is_some()
                && (ahead.at_punct("=") || ahead.at_punct("->") || ahead.eat_word("as")))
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
    let value_type = entry
        .eat_punct("->")
        .map(|_| rust::type_until(entry, |ahead| ahead.at_punct("=")))
        .transpose()?;
    entry.expect_punct("=")?;
    let is_end = |ahead: &Cursor<'_>| ahead.at_punct("=>") || ahead.at_word("if");
    token.pattern = rust::until(entry, "a Rust pattern", is_end, |input| {
        syn::Pat::parse_multi(input).map(drop)
    })?;
    if entry.eat_word("if") {
        let length = entry.rest().len() - after_condition(*entry).rest().len();
        if length == 0 {
            return Err(entry.expected("a condition"));
        }
        let condition =
            rust::checked(entry.take(length), "a condition", rust::recognise::<syn::Expr>)?;
        token.guard = quote!(if #condition);
    }
    let value = entry
        .eat_punct("=>")
        .map(|_| rust::rest::<syn::Expr>(entry, "a Rust expression"))
        .transpose()?;
    if value_type.is_some() != value.is_some() {
        return Err(say::half_a_value(token.key.place()).into());
    }
    // The value is extracted by a second match without the guard, which might pick another arm of
    // an or-pattern.
    if value.is_some() && !token.guard.is_empty() && has_bar(token.pattern.clone()) {
        return Err(say::guarded_choice_with_value(token.key.place()).into());
    }
    token.value = value_type.zip(value);
    Ok(())
}

fn has_bar(pattern: TokenStream) -> bool {
    pattern.into_iter().any(|tree| match tree {
        TokenTree::Group(group) => has_bar(group.stream()),
        TokenTree::Punct(sign) => sign.as_char() == '|',
        TokenTree::Ident(_) | TokenTree::Literal(_) => false,
    })
}

/// A condition may hold `<`, so angle brackets cannot be counted in it.
fn after_condition(mut entry: Cursor<'_>) -> Cursor<'_> {
    while !entry.is_empty() && !entry.at_punct("=>") {
        entry.next();
    }
    entry
}
