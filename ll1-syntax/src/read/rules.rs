//! What stands before the alternatives of a rule, and what is kept of a rule that cannot be read.

use proc_macro2::TokenStream;

use super::cursor::{Cursor, Node};
use super::declarations::alias;
use super::{Read, rust};
use crate::ast::{Alternative, Item, Name, Parameter, Rule};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::reading as say;

/// What other notations put between a rule's name and its alternatives.
const FOREIGN_EQUALS: &[&str] = &["::=", ":=", "=>", "<-", "->", ":"];

/// Reads from after a rule's name through its `=`, and gives the place of the `=`.
pub(super) fn head(
    rule: &mut Rule,
    cursor: &mut Cursor<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<Place> {
    if let Some(node) = cursor.peek().filter(|node| node.parentheses().is_some()) {
        diagnostics.push(say::parentheses_after_rule(node.place));
        cursor.next();
    }
    if !cursor.at_punct("<-") && cursor.eat_punct("<").is_some() {
        while cursor.eat_punct(">").is_none() {
            let name = cursor.expect_name("a parameter's name")?;
            let what = "a name for the parameter's type, such as `T`";
            let type_name = cursor.eat_punct(":").map(|_| cursor.expect_name(what)).transpose()?;
            rule.parameters.push(Parameter { name, type_name });
            if cursor.eat_punct(",").is_none() && !cursor.at_punct(">") {
                return Err(cursor.expected("`,` or `>`"));
            }
        }
    }
    rule.alias = alias(cursor)?;
    // An arrow with no `=` after it stands in place of one.
    let is_equals = |ahead: &Cursor<'_>| ["=", "::=", ":="].iter().any(|sign| ahead.at_punct(sign));
    let is_typed = cursor.rest().iter().any(|node| node.is_punct('='));
    if is_typed && !is_equals(cursor) {
        if let Some(colon) = cursor.eat_punct(":") {
            diagnostics.push(say::colon_before_type(colon));
        } else if cursor.eat_punct("->").is_none() {
            return Err(cursor.expected("`=` or `->`"));
        }
        rule.value_type = Some(rust::type_until(cursor, is_equals)?);
    }
    equals(cursor, diagnostics)
}

pub(super) fn equals(cursor: &mut Cursor<'_>, diagnostics: &mut Vec<Diagnostic>) -> Read<Place> {
    let Some(sign) = foreign_equals(cursor) else { return cursor.expect_punct("=") };
    let place = cursor.expect_punct(sign)?;
    diagnostics.push(say::foreign_equals(place, sign));
    Ok(place)
}

pub(super) fn foreign_equals(cursor: &Cursor<'_>) -> Option<&'static str> {
    FOREIGN_EQUALS.iter().copied().find(|sign| cursor.at_punct(sign))
}

/// A rule that counts as broken until its alternatives have been read.
pub(super) fn new(name: Name, visibility: Option<TokenStream>) -> Rule {
    Rule {
        attributes: Default::default(),
        visibility,
        name,
        parameters: Vec::new(),
        value_type: None,
        alias: None,
        no_skip: None,
        transparent: None,
        recover: None,
        left_factor: false,
        alternatives: Vec::new(),
        broken: true,
        salvaged: None,
    }
}

/// Gives `rule` the names in `body` as its one alternative, so that what it calls is still checked.
pub(super) fn list_mentions(rule: &mut Rule, body: &[Node]) {
    fn collect(nodes: &[Node], items: &mut Vec<Item>) {
        for node in nodes {
            if let Some(name) = node.name() {
                items.push(name.into());
            } else if let Some(inside) = node.parentheses().or(node.brackets()) {
                collect(inside.rest(), items);
            }
        }
    }
    let mut items = Vec::new();
    collect(body, &mut items);
    rule.alternatives = vec![Alternative::of(items, rule.name.place)];
}
