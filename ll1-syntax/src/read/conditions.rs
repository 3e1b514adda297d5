//! Flags and their uses, `#[fallback]`, and `<end>` and `<newline>`.

use super::Read;
use super::attributes::Pending;
use super::cursor::{Cursor, Node};
use crate::ast::{Boundary, Expr, ExprKind, FlagUse, Grammar, Guard};
use crate::diagnostic::Diagnostic;
use crate::messages::conditions as say;
use crate::messages::reading::attribute_form;

/// What follows `flag`.
pub(super) fn declaration(grammar: &mut Grammar, cursor: &mut Cursor<'_>) -> Read<()> {
    loop {
        grammar.flags.push(cursor.expect_name("the flag's name")?);
        if cursor.eat_punct(",").is_none() || cursor.is_empty() {
            return cursor.expect_end("`,` or `;`");
        }
    }
}

/// Takes `#[fallback]` and each `#[if(…)]`.
pub(super) fn guard(
    attributes: &mut Pending<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<Guard> {
    let mut conditions = Vec::new();
    while let Some(attribute) = attributes.take("if") {
        let inside = attribute.parenthesised().filter(|inside| !inside.is_empty());
        let inside = inside.ok_or_else(|| attribute_form(attribute.place, "#[if(In, !Yield)]"))?;
        conditions.extend(uses(inside, |cursor| Ok(cursor.eat_punct("!").is_none()))?);
    }
    Ok(Guard { conditions, fallback: attributes.flag("fallback", diagnostics) })
}

/// Reads `[+A, -B]` after `expr`, if it comes. Other square brackets are left for the next item to refuse.
pub(super) fn changes(cursor: &mut Cursor<'_>, expr: &mut Expr) -> Read<()> {
    let has_sign = |inside: &Cursor<'_>| inside.at_punct("+") || inside.at_punct("-");
    let Some(inside) = cursor.peek().and_then(Node::brackets).filter(has_sign) else {
        return Ok(());
    };
    let place = cursor.take(1)[0].place;
    if !matches!(expr.kind, ExprKind::Name(..) | ExprKind::Group(_)) {
        return Err(say::flags_without_rule(place).into());
    }
    expr.changes = uses(inside, |cursor| match cursor.eat_punct("+") {
        Some(_) => Ok(true),
        None => cursor.eat_punct("-").map(|_| false).ok_or_else(|| cursor.expected("`+` or `-`")),
    })?;
    expr.place = expr.place.to(place);
    Ok(())
}

/// A list of flags, before each of which `is_on` reads a sign.
fn uses(mut cursor: Cursor<'_>, is_on: fn(&mut Cursor<'_>) -> Read<bool>) -> Read<Vec<FlagUse>> {
    let mut uses = Vec::new();
    while !cursor.is_empty() {
        let is_on = is_on(&mut cursor)?;
        uses.push(FlagUse { name: cursor.expect_name("a flag")?, is_on });
        if cursor.eat_punct(",").is_none() {
            cursor.expect_end("`,`")?;
        }
    }
    Ok(uses)
}

/// `<end>` or `<newline>`, if a `<` comes.
pub(super) fn boundary(cursor: &mut Cursor<'_>) -> Read<Option<Expr>> {
    let Some(start) = cursor.eat_punct("<") else { return Ok(None) };
    let boundary = if cursor.eat_word("end") {
        Boundary::End
    } else if cursor.eat_word("newline") {
        Boundary::Newline
    } else {
        return Err(cursor.expected("`end` or `newline` after `<`"));
    };
    Ok(Some(Expr::new(ExprKind::Boundary(boundary), start.to(cursor.expect_punct(">")?))))
}
