//! The actions that are too long to stand in the grammar. An `Err` stops the parse at their place.

use std::ops::Range;

use ll1::Spanned;

use super::ast::*;

/// `a op b`. It extends the list in `a`, if there is one, so that a long sum makes no deep tree.
pub fn binary<'input>(mut a: Expr<'input>, op: BinaryOp, b: Expr<'input>) -> Expr<'input> {
    let span = a.span.start..b.span.end;
    let ExprKind::Binary { rest, .. } = &mut a.value else {
        return expr(ExprKind::Binary { first: a, rest: vec![(op, b)] }, span);
    };
    rest.push((op, b));
    a.span = span;
    a
}

/// `op operand`.
pub fn unary(op: UnaryOp, operand: Expr<'_>, span: Range<usize>) -> Expr<'_> {
    expr(ExprKind::Unary(op, operand), span)
}

/// `base` with its suffixes, or `base` itself if it has none.
pub fn suffixed<'input>(
    base: Expr<'input>,
    suffixes: Vec<Spanned<Suffix<'input>>>,
    span: Range<usize>,
) -> Expr<'input> {
    if suffixes.is_empty() { base } else { expr(ExprKind::Suffixed { base, suffixes }, span) }
}

/// An expression at `span`.
pub fn expr(value: ExprKind<'_>, span: Range<usize>) -> Expr<'_> {
    Box::new(Spanned { value, span })
}

/// An expression as a statement, which only a call can be.
pub fn call(expr: Expr<'_>) -> Result<Statement<'_>, &'static str> {
    match last_suffix(&expr) {
        Some(Suffix::Call(_) | Suffix::Method(..)) => Ok(Statement::Call(expr)),
        _ => Err("this is no statement: it must be called or assigned to"),
    }
}

/// `targets = values`, where each target must be a variable.
pub fn assignment<'input>(
    targets: Vec<Expr<'input>>,
    values: Vec<Expr<'input>>,
) -> Result<Statement<'input>, &'static str> {
    let is_variable = |target: &Expr<'_>| {
        matches!(target.value, ExprKind::Name(_))
            || matches!(last_suffix(target), Some(Suffix::Field(_) | Suffix::Index(_)))
    };
    if !targets.iter().all(is_variable) {
        return Err("only a name, a field or an index can be assigned to");
    }
    Ok(Statement::Assign { targets, values })
}

fn last_suffix<'tree, 'input>(expr: &'tree Expr<'input>) -> Option<&'tree Suffix<'input>> {
    match &expr.value {
        ExprKind::Suffixed { suffixes, .. } => suffixes.last().map(|suffix| &suffix.value),
        _ => None,
    }
}

/// `local variables = values`.
pub fn local<'input>(
    variables: Vec<(Name<'input>, Option<Attribute>)>,
    values: Vec<Expr<'input>>,
) -> Result<Statement<'input>, &'static str> {
    if variables.iter().filter(|(_, attribute)| *attribute == Some(Attribute::Close)).count() > 1 {
        return Err("only one variable of a `local` can be `<close>`");
    }
    Ok(Statement::Local { variables, values })
}

/// The attribute that `word` names. These words are not keywords, so they cannot be literals.
pub fn attribute(word: &[u8]) -> Result<Attribute, String> {
    match word {
        b"const" => Ok(Attribute::Const),
        b"close" => Ok(Attribute::Close),
        _ => Err(format!("expected `<const>` or `<close>`, found `<{}>`", word.escape_ascii())),
    }
}

/// `key = value` in a table, where the key must be a name.
pub fn named_field<'input>(
    key: Spanned<ExprKind<'input>>,
    value: Expr<'input>,
) -> Result<Field<'input>, &'static str> {
    match key.value {
        ExprKind::Name(name) => Ok(Field::Named(key.map(|_| name), value)),
        _ => Err("a key that is not a name must stand in `[` and `]`"),
    }
}

/// The parameter `first`, then `rest`.
pub fn parameter<'input>(first: Name<'input>, mut rest: Parameters<'input>) -> Parameters<'input> {
    rest.names.push_front(first);
    rest
}

/// `first`, then `rest`.
pub fn prepend<T>(first: T, rest: Vec<T>) -> Vec<T> {
    std::iter::once(first).chain(rest).collect()
}
