//! `token "…", "…";` and `indent`.

use super::Read;
use super::attributes::Pending;
use super::cursor::Cursor;
use super::declarations::alias;
use crate::ast::{Grammar, Indent, LiteralDeclaration, TokenKey};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::reading as say;

pub(super) fn literals(
    grammar: &mut Grammar,
    mut attributes: Pending<'_>,
    cursor: &mut Cursor<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<()> {
    let contextual = attributes.flag("contextual", diagnostics);
    let attributes = attributes.finish(false, diagnostics);
    while !cursor.is_empty() {
        let literal = cursor.expect_string("a literal in double quotes")?;
        let (attributes, alias) = (attributes.clone(), alias(cursor)?);
        grammar.literals.push(LiteralDeclaration { attributes, literal, alias, contextual });
        if cursor.eat_punct(",").is_none() {
            break;
        }
    }
    cursor.expect_end("`,` or `;`")
}

pub(super) fn indent(grammar: &mut Grammar, place: Place, cursor: &mut Cursor<'_>) -> Read<()> {
    if grammar.indent.is_some() {
        return Err(say::declared_twice(place, "`indent`").into());
    }
    let indent = grammar.indent.insert(Indent { place, tokens: Vec::new(), brackets: Vec::new() });
    for purpose in ["the end of a line", "the start of a block", "the end of a block"] {
        let what = format!("a name for {purpose}, as in `indent NEWLINE, INDENT, DEDENT;`");
        if !indent.tokens.is_empty() && cursor.eat_punct(",").is_none() {
            return Err(cursor.expected(&format!("`,` and {what}")));
        }
        indent.tokens.push((cursor.expect_name(&what)?, alias(cursor)?));
    }
    if !cursor.eat_word("except") {
        return cursor.expect_end("`;` or `except`");
    }
    loop {
        indent.brackets.push([bracket(cursor, "an opening")?, bracket(cursor, "its closing")?]);
        if cursor.eat_punct(",").is_none() || cursor.is_empty() {
            return cursor.expect_end("`,` or `;`");
        }
    }
}

fn bracket(cursor: &mut Cursor<'_>, which: &str) -> Read<TokenKey> {
    let key = cursor.string().map(TokenKey::Literal).or_else(|| cursor.name().map(TokenKey::Name));
    key.ok_or_else(|| cursor.expected(&format!(r#"{which} bracket, as in `except "(" ")"`"#)))
}
