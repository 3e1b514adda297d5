//! The syntax tree as S-expressions, one statement to a line.

use std::fmt::{Display, Formatter, Result};

use ll1::Spanned;

use super::parser::ast::*;

/// Displays the tree of a chunk.
pub struct Tree<'tree>(pub &'tree Block<'tree>);

impl Display for Tree<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.0.print(&mut Printer { f, indent: 0 })
    }
}

struct Printer<'a, 'f> {
    f: &'a mut Formatter<'f>,
    indent: usize,
}

impl Printer<'_, '_> {
    /// `(head part part)`
    fn node(&mut self, head: &str, parts: &[&dyn Print]) -> Result {
        write!(self.f, "({head}")?;
        self.close(parts)
    }

    fn close(&mut self, parts: &[&dyn Print]) -> Result {
        for part in parts {
            self.f.write_str(" ")?;
            part.print(self)?;
        }
        self.f.write_str(")")
    }
}

trait Print {
    /// Whether each item of a list of these has a line of its own.
    fn takes_a_line(&self) -> bool {
        false
    }

    fn print(&self, to: &mut Printer<'_, '_>) -> Result;
}

impl Print for Statement<'_> {
    fn takes_a_line(&self) -> bool {
        true
    }

    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        match self {
            Self::Empty => to.node("empty", &[]),
            Self::Break => to.node("break", &[]),
            Self::Return(values) => to.node("return", &[values]),
            Self::Goto(label) => to.node("goto", &[label]),
            Self::Label(label) => to.node("label", &[label]),
            Self::Call(call) => call.print(to),
            Self::Assign { targets, values } => to.node("assign", &[targets, values]),
            Self::Local { variables, values } => to.node("local", &[variables, values]),
            Self::Do(body) => to.node("do", &[body]),
            Self::While { condition, body } => to.node("while", &[condition, body]),
            Self::Repeat { body, condition } => to.node("repeat", &[body, condition]),
            Self::If { branches, otherwise } => to.node("if", &[branches, otherwise]),
            Self::NumericFor(it) => {
                to.node("for", &[&it.variable, &it.start, &it.limit, &it.step, &it.body])
            }
            Self::GenericFor(it) => to.node("for-in", &[&it.variables, &it.values, &it.body]),
            Self::Function { name, function } => {
                to.node("define", &[&name.path, &name.method, function])
            }
            Self::LocalFunction { name, function } => to.node("define-local", &[name, function]),
        }
    }
}

impl Print for ExprKind<'_> {
    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        match self {
            Self::Nil => "nil".print(to),
            Self::Bool(value) => value.fmt(to.f),
            Self::Varargs => "...".print(to),
            Self::Number(Number::Integer(value)) => value.fmt(to.f),
            Self::Number(Number::Float(value)) => write!(to.f, "{value:?}"),
            Self::String(bytes) => write!(to.f, "\"{}\"", bytes.escape_ascii()),
            Self::Table(fields) => to.node("table", &[fields]),
            Self::Function(function) => function.print(to),
            Self::Name(name) => name.print(to),
            Self::Parenthesized(inner) => to.node("parenthesized", &[inner]),
            Self::Suffixed { base, suffixes } => to.node("suffixed", &[base, suffixes]),
            Self::Unary(op, operand) => {
                write!(to.f, "({op:?}")?;
                to.close(&[operand])
            }
            // The flat list is printed as the nested tree that it stands for, without recursion.
            Self::Binary { first, rest } => {
                rest.iter().rev().try_for_each(|(op, _)| write!(to.f, "({op:?} "))?;
                first.print(to)?;
                rest.iter().try_for_each(|(_, operand)| to.close(&[operand]))
            }
        }
    }
}

impl Print for Suffix<'_> {
    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        match self {
            Self::Field(name) => to.node("field", &[name]),
            Self::Index(key) => to.node("index", &[key]),
            Self::Call(arguments) => to.node("call", &[arguments]),
            Self::Method(name, arguments) => to.node("method", &[name, arguments]),
        }
    }
}

impl Print for Field<'_> {
    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        match self {
            Self::Positional(value) => value.print(to),
            Self::Named(name, value) => to.node("named", &[name, value]),
            Self::Keyed(key, value) => to.node("keyed", &[key, value]),
        }
    }
}

impl Print for Function<'_> {
    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        let Parameters { names, variadic } = &self.parameters;
        let parameters: Vec<_> =
            names.iter().map(|name| name.value).chain(variadic.then_some("...")).collect();
        to.node("function", &[&parameters, &self.body])
    }
}

impl Print for (Expr<'_>, Block<'_>) {
    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        to.node("when", &[&self.0, &self.1])
    }
}

impl Print for (Name<'_>, Option<Attribute>) {
    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        match self {
            (name, None) => name.print(to),
            (name, Some(Attribute::Const)) => to.node("const", &[name]),
            (name, Some(Attribute::Close)) => to.node("close", &[name]),
        }
    }
}

impl Print for &str {
    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        to.f.write_str(self)
    }
}

impl<T: Print> Print for Box<T> {
    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        T::print(self, to)
    }
}

impl<T: Print> Print for Spanned<T> {
    fn takes_a_line(&self) -> bool {
        self.value.takes_a_line()
    }

    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        self.value.print(to)
    }
}

impl<T: Print> Print for Option<T> {
    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        match self {
            Some(part) => part.print(to),
            None => "-".print(to),
        }
    }
}

impl<T: Print> Print for Vec<T> {
    fn print(&self, to: &mut Printer<'_, '_>) -> Result {
        to.f.write_str("[")?;
        to.indent += 2;
        for (index, item) in self.iter().enumerate() {
            if item.takes_a_line() {
                write!(to.f, "\n{:1$}", "", to.indent)?;
            } else if index > 0 {
                to.f.write_str(" ")?;
            }
            item.print(to)?;
        }
        to.indent -= 2;
        to.f.write_str("]")
    }
}
