//! The right side of a rule. Habits from other notations are reported, then read as they were meant.

mod salvage;

use proc_macro2::TokenTree;

use super::attributes::{Attribute, Pending};
use super::cursor::{Cursor, Node};
use super::{Read, conditions};
use crate::ast::{
    Alternative, Assertion, Binding, Count, Expr, ExprKind, Fixity, Item, Literal, Lookahead,
    Operator, Repeat, View,
};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::reading as say;
pub(super) use salvage::salvage;

/// How deep groups and arguments may nest in one rule. Generated code nests several times deeper.
const MAX_NESTING: usize = 64;

/// Each suffix with its count, whether it takes a separator and whether that may trail.
const SUFFIXES: &[(&str, Count, bool, bool)] = &[
    ("**?", Count::Any, true, true),
    ("++?", Count::AtLeastOne, true, true),
    ("**", Count::Any, true, false),
    ("++", Count::AtLeastOne, true, false),
    ("*", Count::Any, false, false),
    ("+", Count::AtLeastOne, false, false),
    ("?", Count::Optional, false, false),
];

/// Reads all that follows the `=` at `equals`.
pub(super) fn of_rule(
    cursor: &mut Cursor<'_>,
    equals: Place,
    diagnostics: &mut Vec<Diagnostic>,
) -> Read<Vec<Alternative>> {
    if cursor.is_empty() {
        return Err(say::empty_rule(equals).into());
    }
    Reader { diagnostics, depth: 0, reported_slash: false }.alternatives(cursor, equals)
}

struct Reader<'run> {
    diagnostics: &'run mut Vec<Diagnostic>,
    depth: usize,
    reported_slash: bool,
}

impl Reader<'_> {
    fn alternatives(
        &mut self,
        cursor: &mut Cursor<'_>,
        mut before: Place,
    ) -> Read<Vec<Alternative>> {
        if let Some(bar) = cursor.eat_punct("|") {
            self.diagnostics.push(say::leading_bar(bar));
        }
        let mut alternatives = Vec::new();
        loop {
            alternatives.push(self.alternative(cursor, before)?);
            before = if let Some(bar) = cursor.eat_punct("|") {
                bar
            } else if let Some(slash) = cursor.eat_punct("/") {
                if !std::mem::replace(&mut self.reported_slash, true) {
                    self.diagnostics.push(say::slash_for_choice(slash));
                }
                slash
            } else {
                return Ok(alternatives);
            };
        }
    }

    fn alternative(&mut self, cursor: &mut Cursor<'_>, before: Place) -> Read<Alternative> {
        let mut attributes = Pending::read(cursor)?;
        let operator = if self.depth == 0 { operator(&mut attributes)? } else { None };
        let (variant, transparent) = match self.depth {
            0 => (attributes.variant()?, attributes.flag("transparent", self.diagnostics)),
            _ => (None, None),
        };
        let guard = conditions::guard(&mut attributes, self.diagnostics)?;
        let mut items = Vec::new();
        let mut place: Option<Place> = None;
        while !ends_items(cursor) {
            let start = cursor.place();
            let item = self.item(cursor, attributes)?;
            place = Some(place.unwrap_or(start).to(item.expr.place));
            if !is_nothing(&item) {
                items.push(item);
            }
            attributes = Pending::read(cursor)?;
        }
        if let Some(attribute) = attributes.take("lookahead") {
            return Err(say::lookahead_before_nothing(attribute.place).into());
        }
        attributes.finish_inside_rule()?;

        if let Some(arrow) = cursor.eat_punct("=>") {
            let mistake = say::arrow_before_action(arrow);
            if cursor.peek().and_then(Node::braces).is_none() {
                return Err(mistake.into());
            }
            self.diagnostics.push(mistake);
        }
        let mut action = None;
        if let Some(node) = cursor.peek()
            && let TokenTree::Group(braces) = &node.tree
        {
            cursor.next();
            if node.braces().is_some_and(is_count) {
                return Err(say::counted_repetition(node.place).into());
            }
            if !ends_alternative(cursor) {
                return Err(say::action_not_last(node.place).into());
            }
            action = Some(braces.clone());
            place.get_or_insert(node.place);
        }
        let place = place.or(guard.fallback).unwrap_or(before);
        Ok(Alternative { operator, variant, transparent, guard, items, action, place })
    }

    fn item(&mut self, cursor: &mut Cursor<'_>, mut attributes: Pending<'_>) -> Read<Item> {
        let greedy = attributes.flag("greedy", self.diagnostics);
        let lookahead =
            attributes.take("lookahead").map(|each| self.lookahead(&each)).transpose()?;
        attributes.finish_inside_rule()?;
        let binding = binding(cursor)?;
        let mut views = Vec::new();
        loop {
            let view = if cursor.at_punct("$") {
                View::Text
            } else if cursor.at_punct("@") {
                View::Spanned
            } else {
                break;
            };
            if views.contains(&view) {
                return Err(cursor.expected("an item"));
            }
            views.push(view);
            cursor.next();
        }
        Ok(Item { greedy, lookahead, binding, views, expr: self.suffixed(cursor)? })
    }

    fn lookahead(&mut self, attribute: &Attribute<'_>) -> Read<Lookahead> {
        let place = attribute.place;
        if !attribute.has_arguments() {
            return Ok(Lookahead { place, trial: None });
        }
        let wrong_form = || say::attribute_form(place, r#"#[lookahead(NAME "=")]"#);
        let mut inside =
            attribute.parenthesised().filter(|inside| !inside.is_empty()).ok_or_else(wrong_form)?;
        let items = self.nested(place, |reader| reader.alternatives(&mut inside, place))?;
        Ok(Lookahead { place, trial: Some(Expr::new(ExprKind::Group(items), place)) })
    }

    fn suffixed(&mut self, cursor: &mut Cursor<'_>) -> Read<Expr> {
        let item = self.primary(cursor)?;
        let Some(&(symbol, count, is_list, trailing)) = suffix(cursor) else { return Ok(item) };
        let operator = cursor.place().to(cursor.take(symbol.len())[symbol.len() - 1].place);
        if is_list && ends_items(cursor) {
            return Err(cursor.expected(&format!("a separator after `{symbol}`")));
        }
        let separator = if is_list { Some(self.primary(cursor)?) } else { None };
        if suffix(cursor).is_some() {
            return Err(say::second_suffix(cursor.place()).into());
        }
        let place = item.place.to(separator.as_ref().map_or(operator, |separator| separator.place));
        let repeat = Repeat { item, count, separator, trailing, operator };
        let mut expr = Expr::new(ExprKind::Repeat(Box::new(repeat)), place);
        conditions::changes(cursor, &mut expr)?;
        Ok(expr)
    }

    fn primary(&mut self, cursor: &mut Cursor<'_>) -> Read<Expr> {
        let mut place = cursor.place();
        let is_negated = cursor.at_punct("!");
        if let Some(boundary) = conditions::boundary(cursor)? {
            return Ok(boundary);
        }
        let kind = if is_negated || cursor.at_punct("&") {
            cursor.next();
            let subject = self.nested(place, |reader| reader.primary(cursor))?;
            place = place.to(subject.place);
            ExprKind::Assertion(Box::new(Assertion { is_negated, subject }))
        } else if let Some(literal) = cursor.string().or_else(|| self.single_quoted(cursor)) {
            ExprKind::Literal(literal)
        } else if let Some(name) = cursor.name() {
            let mut arguments = Vec::new();
            if cursor.eat_punct("<").is_some() {
                arguments = self.nested(place, |reader| reader.arguments(cursor))?;
                place = place.to(cursor.expect_punct(">")?);
            }
            ExprKind::Name(name, arguments)
        } else if let Some(mut inside) = cursor.parentheses() {
            ExprKind::Group(self.nested(place, |reader| reader.alternatives(&mut inside, place))?)
        } else {
            return Err(not_an_item(cursor));
        };
        let mut expr = Expr::new(kind, place);
        conditions::changes(cursor, &mut expr)?;
        Ok(expr)
    }

    /// Reads up to the closing `>`.
    fn arguments(&mut self, cursor: &mut Cursor<'_>) -> Read<Vec<Expr>> {
        let mut arguments = Vec::new();
        loop {
            let (attributes, start) = (Pending::read(cursor)?, cursor.place());
            let item = self.item(cursor, attributes)?;
            let place = start.to(item.expr.place);
            arguments.push(match item {
                Item { greedy: None, lookahead: None, binding: None, views, expr }
                    if views.is_empty() =>
                {
                    expr
                }
                _ => Expr::new(ExprKind::Group(vec![Alternative::of(vec![item], place)]), place),
            });
            let comma = cursor.eat_punct(",");
            if cursor.at_punct(">") {
                return Ok(arguments);
            } else if comma.is_none() {
                return Err(cursor.expected("`,` or `>`"));
            }
        }
    }

    fn nested<T>(&mut self, place: Place, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == MAX_NESTING {
            return Err(say::rule_too_deep(place, MAX_NESTING).into());
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn single_quoted(&mut self, cursor: &mut Cursor<'_>) -> Option<Literal> {
        let node = cursor.peek()?;
        let bytes = match node.literal() {
            Some(syn::Lit::Char(character)) => character.value().to_string().into_bytes(),
            Some(syn::Lit::Byte(byte)) => vec![byte.value()],
            // rustc refuses `'if'` too, but still hands it on.
            _ => node.tree.to_string().strip_prefix('\'')?.strip_suffix('\'')?.into(),
        };
        let literal = Literal { bytes, place: cursor.next()?.place };
        self.diagnostics.push(say::single_quotes(&literal));
        Some(literal)
    }
}

fn operator(attributes: &mut Pending<'_>) -> Read<Option<Operator>> {
    let mut operator = None;
    for fixity in [Fixity::Left, Fixity::Right, Fixity::Nonassoc, Fixity::Prefix] {
        while let Some(attribute) = attributes.take(fixity.attribute()) {
            let (level, place) = (attribute.number()?, attribute.place);
            if operator.replace(Operator { fixity, level, place }).is_some() {
                return Err(say::two_operator_attributes(place).into());
            }
        }
    }
    Ok(operator)
}

/// `x:` or `mut x:`. `_:` binds nothing.
fn binding(cursor: &mut Cursor<'_>) -> Read<Option<Binding>> {
    let mut ahead = *cursor;
    let mutable = ahead.eat_word("mut").then(|| cursor.place().start);
    let mut at_name = ahead;
    if let [pattern, colon, ..] = ahead.rest()
        && pattern.parentheses().or(pattern.brackets()).is_some()
        && colon.is_punct(':')
    {
        return Err(say::pattern_as_binding(pattern.place).into());
    }
    if ahead.name().is_none() || ahead.at_punct("::") || ahead.eat_punct(":").is_none() {
        return Ok(None);
    }
    *cursor = ahead;
    if at_name.eat_word("_") {
        return Ok(None);
    }
    Ok(Some(Binding { name: at_name.expect_name("a name")?, mutable, is_for_view: false }))
}

/// The repetition suffix at `cursor`. Spaces inside it are ignored, since `macro_rules!` and
/// rust-analyzer do not preserve them.
fn suffix(cursor: &Cursor<'_>) -> Option<&'static (&'static str, Count, bool, bool)> {
    let is_next =
        |(index, sign)| cursor.rest().get(index).is_some_and(|node: &Node| node.is_punct(sign));
    SUFFIXES.iter().find(|(symbol, ..)| symbol.chars().enumerate().all(is_next))
}

fn ends_alternative(cursor: &Cursor<'_>) -> bool {
    cursor.is_empty() || cursor.at_punct("|") || cursor.at_punct("/")
}

fn ends_items(cursor: &Cursor<'_>) -> bool {
    ends_alternative(cursor)
        || cursor.at_punct("=>")
        || cursor.peek().and_then(Node::braces).is_some()
}

/// Whether braces hold `2,3`, `2,` or `,3`, which no action can.
fn is_count(inside: Cursor<'_>) -> bool {
    let is_number = |node: &Node| matches!(node.literal(), Some(syn::Lit::Int(_)));
    let nodes = inside.rest();
    nodes.iter().all(|node| node.is_punct(',') || is_number(node))
        && nodes.iter().any(|node| node.is_punct(','))
}

/// Whether `item` is a bare `()`.
fn is_nothing(item: &Item) -> bool {
    item.is_bare() && matches!(item.expr.alternatives(), [only] if only.is_nothing())
}

fn not_an_item(cursor: &Cursor<'_>) -> Box<Diagnostic> {
    match cursor.peek() {
        Some(node) if node.brackets().is_some() => say::square_brackets(node.place).into(),
        Some(node) if node.is_punct('~') || node.is_punct(',') => {
            say::sequence_operator(node.place, &node.describe()).into()
        }
        Some(node) if node.is_punct('=') || cursor.at_punct("::=") => {
            say::stray_equals(node.place).into()
        }
        _ => cursor.expected("an item: a name, a literal in double quotes or a group"),
    }
}
