//! All that the server knows of Python. For another language, replace this file.

#[path = "../../python/check.rs"]
mod check;
#[path = "../../python/parser.rs"]
mod parser;

use std::ops::Range;

use ll1::Completion;

use parser::Node;
use parser::python::ast::{ClassDefinition, FunctionDefinition, Primary};
use parser::python::{Rule, Token, Tree};
pub use parser::python::{complete::file as complete, tree::file as parse};

type Leaf<'tree> = ll1::Leaf<'tree, Rule>;

/// The types of semantic token that [`highlight`] gives.
pub const HIGHLIGHTS: &[&str] = &[
    "keyword",
    "comment",
    "string",
    "number",
    "class",
    "function",
    "parameter",
    "property",
    "variable",
];
/// The characters after which an editor asks for completion, besides letters.
pub const TRIGGERS: &[&str] = &["."];

// The protocol's numbers for two `SymbolKind`s.
const CLASS: u8 = 5;
const FUNCTION: u8 = 12;

/// The errors that the grammar lets through, each with its span.
pub fn other_errors(tree: &Tree<'_>) -> impl Iterator<Item = (Range<usize>, String)> {
    check::problems(tree).into_iter().map(|check::Problem { offset, cause }| {
        let end = tree.token_at(offset).map_or(offset, |leaf| leaf.span().end);
        (offset..end, cause.to_owned())
    })
}

/// The name and the `SymbolKind` of what `node` defines, if it belongs in the outline.
pub fn definition(node: Node<'_>) -> Option<(Leaf<'_>, u8)> {
    match ClassDefinition::cast(node) {
        Some(class) => Some((class.name().ok()?, CLASS)),
        None => Some((FunctionDefinition::cast(node)?.name().ok()?, FUNCTION)),
    }
}

/// Whether the lines of `node` can be folded.
pub fn folds(node: Node<'_>) -> bool {
    matches!(node.rule(), Rule::block | Rule::match_statement | Rule::arguments | Rule::strings)
        || matches!(
            Primary::cast(node),
            Some(Primary::Parenthesized(_) | Primary::List(_) | Primary::SetOrDict(_))
        )
}

/// One of [`HIGHLIGHTS`]. A soft keyword is a keyword only where the parser took it as one.
pub fn highlight(leaf: Leaf<'_>) -> Option<&'static str> {
    Some(match (leaf.kind(), leaf.parent().rule()) {
        (Token::Skipped, _) if leaf.text().starts_with('#') => "comment",
        (Token::Skipped | Token::Invalid, _) => return None,
        (Token::STRING | Token::LONG_STRING, _) | (_, Rule::fstring | Rule::format) => "string",
        (Token::REAL | Token::IMAGINARY, _) => "number",
        (Token::NAME, _) if leaf.is_stray() => "variable",
        (Token::NAME, Rule::class_definition) => "class",
        (Token::NAME, Rule::function_definition) => "function",
        (Token::NAME, Rule::parameter) => "parameter",
        (Token::NAME, _) if is_attribute(leaf) => "property",
        (Token::NAME, _) => "variable",
        _ if leaf.text().chars().all(char::is_alphabetic) => "keyword",
        _ => return None,
    })
}

/// The names of the file that fit at the cursor: attributes after a dot, and the others in an
/// expression. Where a name is being defined, as after `def`, there are none.
pub fn names<'tree>(
    tree: &'tree Tree<'_>,
    completion: &Completion<Rule>,
) -> impl Iterator<Item = &'tree str> {
    let mut names = completion.candidates().filter(|candidate| candidate.token() == Token::NAME);
    let is_use = names.any(|name| name.rules().next() == Some(Rule::primary));
    // Only after a dot can an expression go on with nothing but a name.
    let is_after_dot = completion.candidates().len() == 1;
    let fits = move |leaf: &Leaf<'_>| {
        let is_other_name = leaf.kind() == Token::NAME && leaf.span() != completion.span();
        is_use && is_other_name && !leaf.is_missing() && is_attribute(*leaf) == is_after_dot
    };
    tree.tokens().filter(fits).map(Leaf::text)
}

fn is_attribute(name: Leaf<'_>) -> bool {
    matches!(Primary::cast(name.parent()), Some(Primary::Attribute(_)))
}
