//! Syntax back to text, as the user would write it.

use std::fmt::{self, Display, Write};

use super::{Alternative, Boundary, Count, Expr, ExprKind, FlagUse, Item, Repeat, Rule, View};

/// Prints syntax without bindings, `$`, `@` and actions: what it matches, for messages.
pub(crate) struct Shape<'ast, T: ?Sized>(pub &'ast T);

/// Prints syntax with all that it holds, so that equal text means equal behaviour.
pub(crate) struct Source<'ast, T: ?Sized>(pub &'ast T);

/// Prints a whole rule as source, without its docs.
pub(crate) struct Declaration<'ast>(pub &'ast Rule);

impl Display for Declaration<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Rule { attributes, visibility, name, parameters, value_type, alternatives, .. } =
            self.0;
        if !attributes.lints.is_empty() {
            write!(f, "{} ", attributes.lints)?;
        }
        f.write_str(if self.0.left_factor { "#[left_factor] " } else { "" })?;
        f.write_str(if self.0.no_skip.is_some() { "#[no_skip] " } else { "" })?;
        f.write_str(if self.0.transparent.is_some() { "#[transparent] " } else { "" })?;
        if let Some((_, value)) = &self.0.recover {
            write!(f, "#[recover({})] ", value.stream())?;
        }
        if let Some(visibility) = visibility {
            write!(f, "{visibility} ")?;
        }
        write!(f, "rule {}", name.ident)?;
        for (index, parameter) in parameters.iter().enumerate() {
            write!(f, "{}{}", if index == 0 { "<" } else { ", " }, parameter.name.ident)?;
            if let Some(name) = &parameter.type_name {
                write!(f, ": {}", name.ident)?;
            }
        }
        f.write_str(if parameters.is_empty() { "" } else { ">" })?;
        if let Some(alias) = &self.0.alias {
            write!(f, " as {alias:?}")?;
        }
        if let Some(value_type) = value_type {
            write!(f, " -> {value_type}")?;
        }
        write!(f, " = {};", Source(alternatives.as_slice()))
    }
}

pub(crate) trait Print {
    fn print(&self, values: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl<T: Print + ?Sized> Display for Shape<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.print(false, f)
    }
}

impl<T: Print + ?Sized> Display for Source<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.print(true, f)
    }
}

impl Print for [Alternative] {
    fn print(&self, values: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print_parted(self, " | ", values, f)
    }
}

impl Print for Alternative {
    fn print(&self, values: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(operator) = self.operator {
            match (operator.fixity.attribute(), operator.level) {
                (name, Some(level)) => write!(f, "#[{name}({level})] ")?,
                (name, None) => write!(f, "#[{name}] ")?,
            }
        }
        if !self.guard.conditions.is_empty() {
            write!(f, "#[if({})] ", flag_list(&self.guard.conditions, ["!", ""]))?;
        }
        f.write_str(if self.guard.fallback.is_some() { "#[fallback] " } else { "" })?;
        if let Some(name) = self.variant.as_ref().filter(|_| values) {
            write!(f, "#[variant({})] ", name.ident)?;
        }
        f.write_str(if values && self.transparent.is_some() { "#[transparent] " } else { "" })?;
        self.items.print(values, f)?;
        match &self.action {
            Some(action) if values => write!(f, " {action}"),
            _ => Ok(()),
        }
    }
}

impl Print for [Item] {
    fn print(&self, values: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() { f.write_str("()") } else { print_parted(self, " ", values, f) }
    }
}

impl Print for Item {
    fn print(&self, values: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.lookahead, self.trial().map(|trial| &trial.kind)) {
            (_, Some(ExprKind::Group(items))) => write!(f, "#[lookahead({})] ", Shape(&items[..]))?,
            (Some(_), _) => f.write_str("#[lookahead] ")?,
            (None, _) => {}
        }
        if self.greedy.is_some() {
            f.write_str("#[greedy] ")?;
        }
        if values {
            if let Some(binding) = &self.binding {
                let mutable = if binding.mutable.is_some() { "mut " } else { "" };
                write!(f, "{mutable}{}:", binding.name.ident)?;
            }
            for view in &self.views {
                f.write_char(if *view == View::Text { '$' } else { '@' })?;
            }
        }
        self.expr.print(values, f)
    }
}

impl Print for Expr {
    fn print(&self, values: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let changes = flag_list(&self.changes, ["-", "+"]);
        match self.kind {
            _ if changes.is_empty() => self.kind.print(values, f),
            ExprKind::Name(..) | ExprKind::Group(_) => {
                self.kind.print(values, f)?;
                write!(f, "[{changes}]")
            }
            // An argument has been put in for a parameter.
            _ => {
                f.write_char('(')?;
                self.kind.print(values, f)?;
                write!(f, ")[{changes}]")
            }
        }
    }
}

/// `flags`, each with its sign for off or on.
fn flag_list(flags: &[FlagUse], signs: [&str; 2]) -> String {
    let signed = |each: &FlagUse| format!("{}{}", signs[usize::from(each.is_on)], each.name.ident);
    Vec::from_iter(flags.iter().map(signed)).join(", ")
}

impl Print for ExprKind {
    fn print(&self, values: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ExprKind::Assertion(assertion) => {
                f.write_char(if assertion.is_negated { '!' } else { '&' })?;
                print_operand(&assertion.subject, values, f)
            }
            ExprKind::Boundary(Boundary::End) => f.write_str("<end>"),
            ExprKind::Boundary(Boundary::Newline) => f.write_str("<newline>"),
            ExprKind::Literal(literal) => f.write_str(&quoted(&literal.bytes)),
            ExprKind::Name(name, arguments) if arguments.is_empty() => name.ident.fmt(f),
            ExprKind::Name(name, arguments) => {
                write!(f, "{}<", name.ident)?;
                print_parted(arguments, ", ", values, f)?;
                f.write_char('>')
            }
            ExprKind::Group(alternatives) => match alternatives.as_slice() {
                [only] if only.is_nothing() => f.write_str("()"),
                _ => {
                    f.write_char('(')?;
                    alternatives.print(values, f)?;
                    f.write_char(')')
                }
            },
            ExprKind::Repeat(repeat) => {
                print_operand(&repeat.item, values, f)?;
                match &repeat.separator {
                    None => f.write_str(repeat.symbol()),
                    Some(separator) => {
                        write!(f, " {} ", repeat.symbol())?;
                        print_operand(separator, values, f)
                    }
                }
            }
        }
    }
}

impl Repeat {
    /// The suffix as it is written.
    pub fn symbol(&self) -> &'static str {
        match (self.count, self.separator.is_some(), self.trailing) {
            (Count::Optional, ..) => "?",
            (Count::Any, false, _) => "*",
            (Count::AtLeastOne, false, _) => "+",
            (Count::Any, true, false) => "**",
            (Count::AtLeastOne, true, false) => "++",
            (Count::Any, true, true) => "**?",
            (Count::AtLeastOne, true, true) => "++?",
        }
    }
}

/// An argument put in for a parameter may have a suffix of its own, and then needs brackets.
fn print_operand(operand: &Expr, values: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let nested = matches!(operand.kind, ExprKind::Repeat(_));
    f.write_str(if nested { "(" } else { "" })?;
    operand.print(values, f)?;
    f.write_str(if nested { ")" } else { "" })
}

fn print_parted<T: Print>(
    nodes: &[T],
    separator: &str,
    values: bool,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    for (index, node) in nodes.iter().enumerate() {
        f.write_str(if index == 0 { "" } else { separator })?;
        node.print(values, f)?;
    }
    Ok(())
}

/// A Rust literal with the value `bytes`.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
    }
}

/// `bytes` as they look in an input, with what cannot be seen escaped.
pub(crate) fn visible(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' | '\'' | '\\' => text.push(character),
                _ if character.is_alphabetic() && !text.is_empty() => text.push(character),
                _ => text.extend(character.escape_debug()),
            }
        }
        push_escaped(&mut text, chunk.invalid());
    }
    text
}

/// Appends each byte as `\xNN`.
pub(crate) fn push_escaped(text: &mut String, bytes: &[u8]) {
    for byte in bytes {
        text.push_str(&format!("\\x{byte:02X}"));
    }
}

/// `text` cut to `limit` characters.
pub(crate) fn shortened(text: impl Display, limit: usize) -> String {
    let mut text = text.to_string();
    if let Some((cut, _)) = text.char_indices().nth(limit) {
        text.truncate(cut);
        text.push('…');
    }
    text
}
