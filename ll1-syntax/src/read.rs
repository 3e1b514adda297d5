//! Tokens to a syntax tree.
//!
//! The input is first cut into declarations, so a mistake in one never hides the next.

mod alternatives;
mod attributes;
mod conditions;
mod cursor;
mod declarations;
mod external;
mod refused;
mod rules;
mod rust;
mod tokens;

use proc_macro2::TokenStream;

use crate::ast::{self, Boundary, ExprKind};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::reading as say;
use cursor::{Cursor, Node};

/// The result of reading. A mistake abandons only the current declaration.
type Read<T> = Result<T, Box<Diagnostic>>;

pub(crate) fn grammar(tokens: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> ast::Grammar {
    let mut grammar = ast::Grammar::default();
    let nodes = cursor::nodes(tokens, diagnostics);
    let mut reader = declarations::Reader { grammar: &mut grammar, diagnostics, misread: false };
    let mut declarations = split(&nodes, reader.diagnostics);
    refused::drop_cfg_twins(&mut declarations);
    for &declaration in &declarations {
        reader.declaration(declaration);
    }
    refused::declare_names_in_blocks(&declarations, reader.grammar);
    let exprs = reader.grammar.rules.iter().flat_map(ast::Rule::exprs);
    let newlines = exprs.filter(|expr| matches!(expr.kind, ExprKind::Boundary(Boundary::Newline)));
    reader.grammar.newlines = newlines.map(|expr| expr.place).collect();
    // A declaration that could not be read may have been meant as the `mod` line or a `pub` rule.
    if !reader.misread {
        if grammar.module.is_none() {
            let place = nodes.first().map_or_else(Place::call_site, |node| node.place);
            diagnostics.push(say::no_module(place));
        }
        if !nodes.is_empty() && grammar.rules.iter().all(|rule| rule.visibility.is_none()) {
            let first = grammar.rules.first().map(|rule| &rule.name);
            let module = grammar.module.as_ref().map(|module| module.name.place);
            diagnostics.push(say::no_public_rule(first, module.unwrap_or_else(Place::call_site)));
            // Apply the suggested `pub`, so that the rule's callers compile.
            if let Some(first) = grammar.rules.first_mut().filter(|rule| rule.parameters.is_empty())
            {
                first.visibility = Some(quote::quote!(pub));
            }
        }
    }
    grammar
}

/// Cuts at each `;`, after a block, and where a `;` is plainly missing.
fn split<'nodes>(nodes: &'nodes [Node], diagnostics: &mut Vec<Diagnostic>) -> Vec<Cursor<'nodes>> {
    let mut declarations = Vec::new();
    let mut start = 0;
    while start < nodes.len() {
        let rest = &nodes[start..];
        let head = rest.len() - after_modifiers(rest).len();
        let is_extern = rest.get(head).is_some_and(|node| node.is_word("extern"));
        let block = refused::block_position(&rest[head..]).map(|position| head + position);
        let mut length = head;
        let terminated = loop {
            match rest.get(length) {
                Some(node) if node.is_punct(';') => break true,
                Some(node) if is_extern && node.braces().is_some() || block == Some(length) => {
                    length += 1;
                    break true;
                }
                Some(_) if is_next_declaration(&rest[head..], length - head) => break false,
                // Going over a run of attributes at once keeps this linear.
                Some(_) => length += attributes_length(&rest[length..]).max(1),

                None => break false,
            }
        };
        if let Some(last) = rest[..length].last() {
            let semicolon = rest.get(length).filter(|node| node.is_punct(';'));
            let declaration = Cursor::new(&rest[..length], semicolon.unwrap_or(last).place);
            if !terminated && length > head + 1 {
                diagnostics.push(say::missing_semicolon(last.place));
            }
            declarations.push(declaration);
        }
        start += length.max(1);
    }
    declarations
}

/// Whether a new declaration starts at `position`, inside the one that `nodes` start with.
fn is_next_declaration(nodes: &[Node], position: usize) -> bool {
    // In `rule extern = …` the word is meant as a name.
    let is_name = position == 1 && nodes[1].is_word("extern");
    position > 0 && !is_name && starts_declaration(&nodes[position..])
}

/// Whether `nodes` can only be the start of a declaration. No keyword is reserved, so each is told
/// by what follows it.
fn starts_declaration(nodes: &[Node]) -> bool {
    let mut cursor = Cursor::new(after_modifiers(nodes), Place::call_site());
    if cursor.eat_word("rule") {
        cursor.name().is_some()
            && (cursor.at_punct("=")
                || cursor.at_punct("->")
                || cursor.at_parameters()
                || cursor.eat_word("as"))
    } else if cursor.eat_word("token") {
        cursor.name().is_some() && (cursor.at_punct("=") || cursor.eat_word("as"))
    } else if cursor.eat_word("indent") {
        cursor.name().is_some() && (cursor.at_punct(",") || cursor.eat_word("as"))
    } else if cursor.eat_word("flag") {
        cursor.name().is_some() && cursor.at_punct(",")
    } else if cursor.eat_word("pattern") {
        cursor.name().is_some() && cursor.at_punct("=")
    } else if cursor.eat_word("skip") {
        cursor.next().is_some_and(|node| {
            matches!(node.tree.to_string().as_bytes(), [b'r', b'"' | b'#', .., b'"' | b'#'])
        })
    } else if cursor.eat_word("extern") {
        // In `extern "C" fn()` it is part of a type.
        cursor.string().is_none() && !cursor.eat_word("fn")
    } else {
        cursor.eat_word("type") && cursor.eat_word("Error")
    }
}

/// What follows the attributes and the visibility at the start of `nodes`.
fn after_modifiers(nodes: &[Node]) -> &[Node] {
    match &nodes[attributes_length(nodes)..] {
        [word, scope, rest @ ..] if word.is_word("pub") && scope.parentheses().is_some() => rest,
        [word, rest @ ..] if word.is_word("pub") => rest,
        rest => rest,
    }
}

/// How many of the first `nodes` make up attributes.
fn attributes_length(nodes: &[Node]) -> usize {
    let mut length = 0;
    while let [pound, brackets, ..] = &nodes[length..]
        && pound.is_punct('#')
        && brackets.brackets().is_some()
    {
        length += 2;
    }
    length
}
