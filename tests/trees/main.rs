//! `tree`, `expected`, `complete`, `generate` and reports, as a user's crate sees them.

#![forbid(unsafe_code)]
#![deny(warnings)]

#[macro_use]
mod machine;

mod completion;
mod cursor;
mod empty_operands;
mod generation;
mod languages;
mod layout;
mod limits;
mod names;
#[path = "survival/real.rs"]
mod real;
mod recorded;
mod recovery;
mod reports;
mod shape;
#[path = "survival/measure.rs"]
mod survival;
mod trials;
mod untyped;
#[path = "../../examples/json/value.rs"]
mod value;

/// A node on one line: `rule(child child)`, with `+x` for what is missing and `-x` for what is stray.
fn brief<R: ll1::Syntax<Text = str>>(node: ll1::Node<'_, R>) -> String {
    let parts = node.elements().filter_map(|element| match element {
        ll1::Element::Node(child) => Some(brief(child)),
        ll1::Element::Leaf(leaf) if leaf.is_skipped() => None,
        ll1::Element::Leaf(leaf) if leaf.is_missing() => Some(format!("+{:?}", leaf.kind())),
        ll1::Element::Leaf(leaf) if leaf.is_stray() => Some(format!("-{}", leaf.text())),
        ll1::Element::Leaf(leaf) => Some(leaf.text().to_owned()),
    });
    let sign = if node.is_missing() { "+" } else { "" };
    format!("{sign}{:?}({})", node.rule(), parts.collect::<Vec<_>>().join(" "))
}
