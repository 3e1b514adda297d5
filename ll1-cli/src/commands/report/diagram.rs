//! Railroad diagrams.

use ll1_core::Symbol;
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use crate::grammar::shape::Shape;
use crate::grammar::spelling::Labels;

/// A sequence wider than this many pixels wraps to another row.
const ROW_WIDTH: i64 = 820;

/// The alternatives of a rule as one SVG element, in which each rule links to its section.
pub fn svg(alternatives: Vec<Shape>, labels: Labels) -> String {
    let parts: Vec<Box<dyn Node>> =
        vec![Box::new(SimpleStart), node(Shape::Choice(alternatives), labels), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    // With only a `viewBox`, the diagram would be stretched to the width of the page.
    let width = diagram.compute_geometry().width;
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    diagram.to_string()
}

fn node(shape: Shape, labels: Labels) -> Box<dyn Node> {
    let nodes = |shapes: Vec<Shape>| {
        shapes.into_iter().map(|shape| node(shape, labels)).collect::<Vec<_>>()
    };
    match shape {
        Shape::Symbol(Symbol::Token(token)) => {
            Box::new(Terminal::new(labels.name(token).to_owned()))
        }
        Shape::Symbol(Symbol::Rule(rule)) => Box::new(Link::new(
            NonTerminal::new(labels.name(rule).to_owned()),
            format!("#{}", super::anchor(rule)),
        )),
        Shape::Sequence(items) if items.is_empty() => Box::new(Empty),
        Shape::Sequence(mut only) | Shape::Choice(mut only) if only.len() == 1 => {
            node(only.remove(0), labels)
        }
        Shape::Sequence(items) => rows(nodes(items)),
        Shape::Choice(alternatives) => Box::new(Choice::new(nodes(alternatives))),
        Shape::Attribute(text) => Box::new(Comment::new(text)),
        Shape::Optional(inner) => Box::new(Optional::new(node(*inner, labels))),
        Shape::Repeat { item, separator } => {
            let back = separator
                .map_or(Box::new(Empty) as Box<dyn Node>, |separator| node(*separator, labels));
            Box::new(Repeat::new(node(*item, labels), back))
        }
    }
}

fn rows(items: Vec<Box<dyn Node>>) -> Box<dyn Node> {
    let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
    for item in items {
        let width = item.compute_geometry().width + 10;
        if used > 0 && used + width > ROW_WIDTH {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            used = 0;
        }
        used += width;
        row.push(item);
    }
    if rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}
