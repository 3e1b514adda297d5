//! The classes and functions of a file.

use ll1::Event;

use crate::parser::Node;
use crate::parser::python::Tree;
use crate::parser::python::ast::{ClassDefinition, FunctionDefinition};

/// For each definition a line break, the number of its line, and its name, indented by its nesting.
pub fn outline(tree: &Tree<'_>) -> String {
    let source = tree.root().text();
    let (mut outline, mut depth) = (String::new(), 0);
    let (mut line, mut counted) = (1, 0);
    for event in tree.walk() {
        match event {
            Event::Enter(node) => {
                let Some((keyword, name)) = heading(node) else { continue };
                let start = node.span().start;
                line += ll1::line_column(&source[counted..start], start - counted).0 - 1;
                counted = start;
                outline += &format!("\n{line:>5}  {}{keyword} {name}", "    ".repeat(depth));
                depth += 1;
            }
            Event::Leave(node) if heading(node).is_some() => depth -= 1,
            _ => {}
        }
    }
    outline
}

/// The keyword and the name of a definition, unless broken input lacks the name.
fn heading(node: Node<'_>) -> Option<(&'static str, &str)> {
    if let Some(class) = ClassDefinition::cast(node) {
        return Some(("class", class.name().ok()?.text()));
    }
    let function = FunctionDefinition::cast(node)?;
    let keyword = if function.asynchronous().is_some() { "async def" } else { "def" };
    Some((keyword, function.name().ok()?.text()))
}
