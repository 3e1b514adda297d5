//! Forms that other languages have and this one refuses, read far enough to cause no second error.

use std::collections::HashSet;

use super::cursor::{Cursor, Node, stream};
use super::declarations::Reader;
use super::{after_modifiers, is_next_declaration, rust, split};
use crate::ast::{Grammar, PatternDeclaration, Rule};
use crate::diagnostic::Place;

/// Of the declarations of one name under several `#[cfg]`, keeps only the first.
pub(super) fn drop_cfg_twins(declarations: &mut Vec<Cursor<'_>>) {
    let mut seen = HashSet::new();
    declarations.retain(|declaration| {
        let (nodes, body) = (declaration.rest(), after_modifiers(declaration.rest()));
        let mut attributes = nodes[..nodes.len() - body.len()].iter().filter_map(Node::brackets);
        match body {
            // `#[cfg]` is legal on the `mod` line, so dropping a second one would go unreported.
            [keyword, _, ..] if !keyword.is_word("mod") => {
                !attributes.any(|mut attribute| attribute.eat_word("cfg"))
                    || seen.insert(stream(&body[..2]).to_string())
            }
            _ => true,
        }
    });
}

/// Where the braces are, if `nodes` start with a block such as `mode text { … }` or `fn f() { … }`.
/// Braces after a `=` are an action.
pub(super) fn block_position(nodes: &[Node]) -> Option<usize> {
    let (mut cursor, mut open) = (Cursor::new(nodes, Place::call_site()), 0);
    loop {
        let position = nodes.len() - cursor.rest().len();
        match cursor.rest() {
            [] => return None,
            [sign, ..] if sign.is_punct(';') || open == 0 && sign.is_punct('=') => return None,
            [braces, after @ ..] if braces.braces().is_some() && !continues(after) => {
                return Some(position);
            }
            _ if is_next_declaration(nodes, position) => return None,
            // Going over a run of attributes at once keeps this linear.
            rest => match super::attributes_length(rest) {
                0 => rust::step(&mut cursor, &mut open),
                length => _ = cursor.take(length),
            },
        }
    }
}

/// Whether `nodes`, which follow braces, belong to the same declaration.
fn continues(nodes: &[Node]) -> bool {
    nodes.first().is_some_and(|next| match next.name() {
        Some(word) => word.text == "else" || word.text == "where",
        None => !next.is_punct('#') && !next.is_punct(';'),
    })
}

/// Enters the tokens and rules inside blocks as broken ones, so that their names are known.
pub(super) fn declare_names_in_blocks(declarations: &[Cursor<'_>], grammar: &mut Grammar) {
    let (mut inner, mut ignored) = (Grammar::default(), Vec::new());
    let mut reader = Reader { grammar: &mut inner, diagnostics: &mut ignored, misread: false };
    for declaration in declarations {
        let body = after_modifiers(declaration.rest());
        let is_extern = body.first().is_some_and(|keyword| keyword.is_word("extern"));
        let block = block_position(body).filter(|_| !is_extern);
        if let Some(inside) = block.and_then(|position| body[position].braces()) {
            for declaration in split(inside.rest(), reader.diagnostics) {
                reader.declaration(declaration);
            }
        }
    }
    if inner.patterns.is_empty() && inner.rules.is_empty() {
        return;
    }
    let tokens = grammar.patterns.iter().filter_map(|pattern| pattern.name.as_ref());
    let rules = grammar.rules.iter().map(|rule| &rule.name);
    let mut taken: HashSet<_> = tokens.chain(rules).map(|name| name.text.clone()).collect();
    for pattern in inner.patterns {
        if pattern.name.as_ref().is_some_and(|name| taken.insert(name.text.clone())) {
            grammar.patterns.push(PatternDeclaration { regex: None, ..pattern });
        }
    }
    for rule in inner.rules {
        if taken.insert(rule.name.text.clone()) {
            grammar.rules.push(Rule { broken: true, ..rule });
        }
    }
}
