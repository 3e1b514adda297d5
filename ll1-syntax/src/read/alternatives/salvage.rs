//! What can be read of a half-typed rule, so that an editor still knows its names and actions.

use proc_macro2::TokenTree;

use super::{Reader, binding, is_count};
use crate::ast::{Alternative, Expr, ExprKind, Item};
use crate::read::attributes::Pending;
use crate::read::cursor::{Cursor, Node};

/// The alternatives in `nodes`, which follow a rule's name, less whatever cannot be read.
pub(in crate::read) fn salvage(nodes: &[Node]) -> Vec<Alternative> {
    match nodes.iter().position(|node| node.is_punct('=')) {
        Some(equals) => alternatives(Cursor::new(&nodes[equals + 1..], nodes[equals].place)),
        None => Vec::new(),
    }
}

fn alternatives(mut cursor: Cursor<'_>) -> Vec<Alternative> {
    let mut alternatives = Vec::new();
    while !cursor.is_empty() {
        let mut alternative = Alternative::of(Vec::new(), cursor.place());
        while alternative.action.is_none() && !cursor.is_empty() && cursor.eat_punct("|").is_none()
        {
            match cursor.peek().map(|node| (&node.tree, node.braces())) {
                Some((TokenTree::Group(braces), Some(inside))) if !is_count(inside) => {
                    alternative.action = Some(braces.clone());
                    cursor.next();
                    cursor.eat_punct("|");
                }
                _ => item(&mut cursor, &mut alternative.items),
            }
        }
        alternatives.push(alternative);
    }
    alternatives
}

/// Moves on by at least one node. A binding whose item cannot be read gets a group of no
/// alternatives, and what can be read of that item follows it.
fn item(cursor: &mut Cursor<'_>, items: &mut Vec<Item>) {
    if cursor.at_punct("#") {
        _ = Pending::read(cursor);
        return;
    }
    let (mut ahead, place) = (*cursor, cursor.place());
    let mut reader = Reader { diagnostics: &mut Vec::new(), depth: 0, reported_slash: false };
    if let Ok(item) = Pending::read(&mut ahead).and_then(|none| reader.item(&mut ahead, none)) {
        *cursor = ahead;
        return items.push(item);
    }
    let plain = |kind| Item::from(Expr::new(kind, place));
    if let Ok(binding @ Some(_)) = binding(cursor) {
        items.push(Item { binding, ..plain(ExprKind::Group(Vec::new())) });
    } else if let Some(node) = cursor.next() {
        items.extend(node.name().map(Item::from));
        items.extend(node.parentheses().map(|inside| plain(ExprKind::Group(alternatives(inside)))));
    }
}
