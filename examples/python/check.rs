//! What Python's `ast.parse` refuses and the grammar lets through, found in one walk of the tree.
//!
//! Nothing here recurses, so input of any depth is safe. What Python finds only as it compiles, such as
//! `return` outside a function, is not checked.

// With this path, another crate gets all checks by including this one file.
#[path = "tokens.rs"]
mod tokens;

use ll1::Event;

use super::parser::Node;
use super::parser::python::ast::{self, Argument, Parameter, Primary, SimpleStatement};
use super::parser::python::{Rule, Token, Tree};

/// As many as a tree has errors.
const MAX_PROBLEMS: usize = 1000;

/// Why Python refuses the text at a byte of the source.
pub struct Problem {
    /// The byte.
    pub offset: usize,
    /// The message.
    pub cause: &'static str,
}

type Verdict = Result<(), Problem>;

fn refuse(offset: usize, cause: &'static str) -> Verdict {
    Err(Problem { offset, cause })
}

fn start(node: Node<'_>) -> usize {
    node.span().start
}

/// The problems in source order. A line with a syntax error has none, since its repair is a guess.
pub fn problems(tree: &Tree<'_>) -> Vec<Problem> {
    let (mut problems, mut of_line, mut is_repaired) = (Vec::new(), Vec::new(), false);
    let mut tokens = tokens::Checker::new(tree.root().text());
    for event in tree.walk() {
        match event {
            Event::Enter(node) => {
                is_repaired |= node.is_missing();
                of_line.extend(check(node).err());
            }
            Event::Leaf(leaf) => {
                is_repaired |= leaf.is_missing() || leaf.is_stray();
                of_line.extend(tokens.check(leaf).err());
                if leaf.kind() == Token::NEWLINE || leaf.next().is_none() {
                    problems.extend(of_line.drain(..).filter(|_| !is_repaired));
                    is_repaired = false;
                }
            }
            Event::Leave(_) => {}
        }
    }
    problems.sort_by_key(|problem| problem.offset);
    problems.truncate(MAX_PROBLEMS + 1);
    if let Some(last) = problems.get_mut(MAX_PROBLEMS) {
        last.cause = "too many errors";
    }
    problems
}

fn check(node: Node<'_>) -> Verdict {
    let verdict = match node.rule() {
        Rule::simple_statement => SimpleStatement::cast(node).map(statement),
        Rule::target => ast::Target::cast(node)
            .map(|target| targets(target.value().map(Primary::node), Action::Assign)),
        Rule::function_definition => {
            ast::FunctionDefinition::cast(node).map(|function| parameters(function.parameters()))
        }
        Rule::expression => ast::Lambda::cast(node).map(|lambda| parameters(lambda.parameters())),
        Rule::arguments => ast::Arguments::cast(node).map(arguments),
        Rule::pattern => ast::Pattern::cast(node).map(|pattern| capture(pattern.name())),
        Rule::name_pattern => ast::NamePattern::cast(node).map(name_pattern),
        Rule::mapping_pattern => ast::MappingPattern::cast(node).map(mapping_pattern),
        Rule::strings => ast::Strings::cast(node).map(strings),
        Rule::field => ast::Field::cast(node).map(field),
        _ => None,
    };
    verdict.unwrap_or(Ok(()))
}

/// What a statement does to its targets.
#[derive(Clone, Copy, PartialEq)]
enum Action {
    Assign,
    Delete,
    /// `a += 1` or `a: int`.
    AssignOne,
}

fn statement(statement: SimpleStatement<'_>) -> Verdict {
    use SimpleStatement::{Annotated, Assignment, Augmented, Delete};
    match statement {
        Assignment(it) => {
            let mut sides = Vec::from_iter(it.first().map(|first| first.node()));
            sides.extend(it.rest().map(|side| side.node()));
            sides.pop();
            targets(sides, Action::Assign)
        }
        Augmented(it) => targets(it.target().map(|target| target.node()), Action::AssignOne),
        Annotated(it) => targets(it.target().map(|target| target.node()), Action::AssignOne),
        Delete(it) => targets(it.targets().map(Primary::node), Action::Delete),
        _ => Ok(()),
    }
}

fn targets<'tree>(all: impl IntoIterator<Item = Node<'tree>>, action: Action) -> Verdict {
    let mut pending = Vec::from_iter(all);
    pending.reverse();
    while let Some(node) = pending.pop() {
        let may_unpack = action != Action::AssignOne;
        let holds_targets = match Primary::cast(node) {
            Some(Primary::Name(_) | Primary::Attribute(_) | Primary::Subscript(_)) => continue,
            Some(Primary::Parenthesized(it)) => {
                let is_tuple = node.token(Token::Comma).is_some() || node.children().count() == 0;
                it.clauses().count() == 0 && (may_unpack || !is_tuple)
            }
            Some(Primary::List(it)) => it.clauses().count() == 0 && may_unpack,
            _ if node.rule() == Rule::starred => action == Action::Assign,
            _ => ast::Tuple::cast(node).is_some() && may_unpack,
        };
        if !holds_targets {
            let cause = match action {
                Action::Assign => "this cannot be assigned to",
                Action::Delete => "this cannot be deleted",
                Action::AssignOne => "this must be one name, attribute or subscript",
            };
            return refuse(start(node), cause);
        }
        pending.extend(node.children().rev());
    }
    Ok(())
}

fn parameters<'tree>(all: impl Iterator<Item = Parameter<'tree>>) -> Verdict {
    let (mut slash, mut star, mut double_star, mut default) = (false, false, false, false);
    let mut all = all.enumerate().peekable();
    while let Some((index, parameter)) = all.next() {
        let at = start(parameter.node());
        match parameter {
            _ if double_star => return refuse(at, "no parameter can follow the one with `**`"),
            Parameter::Named(it) if it.default().is_some() => default = true,
            Parameter::Named(_) if default && !star => {
                return refuse(at, "this parameter needs a default, as one before it has");
            }
            Parameter::Named(_) => {}
            Parameter::Slash(_) if index == 0 || slash || star => {
                return refuse(at, "`/` can come once, after a parameter and before `*`");
            }
            Parameter::Slash(_) => slash = true,
            Parameter::Star(_) if star => return refuse(at, "`*` can come only once"),
            Parameter::Star(it) => {
                if it.name().is_none() && !matches!(all.peek(), Some((_, Parameter::Named(_)))) {
                    return refuse(at, "a named parameter must follow a bare `*`");
                }
                star = true;
            }
            Parameter::DoubleStar(_) => double_star = true,
        }
    }
    Ok(())
}

fn arguments(list: ast::Arguments<'_>) -> Verdict {
    let is_call = list.node().parent().and_then(ast::Call::cast).is_some();
    let (mut by_name, mut mapping) = (false, false);
    for argument in list.items() {
        let at = start(argument.node());
        match argument {
            Argument::Positional(_) | Argument::Unpacked(_) if mapping => {
                return refuse(at, "a positional argument cannot follow `**`");
            }
            Argument::Positional(_) if by_name => {
                return refuse(at, "a positional argument cannot follow a keyword argument");
            }
            Argument::Positional(it) if it.clauses().count() > 0 => {
                if !is_call || list.node().token(Token::Comma).is_some() {
                    return refuse(at, "this generator needs parentheses of its own");
                }
            }
            Argument::Positional(_) | Argument::Unpacked(_) => {}
            Argument::ByName(_) => by_name = true,
            Argument::UnpackedMapping(_) => mapping = true,
        }
    }
    Ok(())
}

fn capture(name: Option<ll1::Leaf<'_, Rule>>) -> Verdict {
    match name {
        Some(name) if name.text() == "_" => refuse(name.span().start, "`_` cannot capture a value"),
        _ => Ok(()),
    }
}

fn name_pattern(pattern: ast::NamePattern<'_>) -> Verdict {
    let is_wildcard = pattern.first().is_ok_and(|name| name.text() == "_");
    if is_wildcard && pattern.node().text() != "_" {
        return refuse(start(pattern.node()), "the wildcard `_` is no class and has no attributes");
    }
    let mut by_name = pattern.arguments().skip_while(|argument| argument.keyword().is_none());
    match by_name.find(|argument| argument.keyword().is_none()) {
        Some(late) => refuse(start(late.node()), "a positional pattern cannot follow a keyword"),
        None => Ok(()),
    }
}

fn mapping_pattern(pattern: ast::MappingPattern<'_>) -> Verdict {
    let mut from_rest = pattern.entries().skip_while(|entry| entry.rest().is_none());
    capture(from_rest.next().and_then(|entry| entry.rest()))?;
    from_rest
        .next()
        .map_or(Ok(()), |late| refuse(start(late.node()), "nothing can follow `**` here"))
}

fn strings(strings: ast::Strings<'_>) -> Verdict {
    let is_bytes = |part: ll1::Element<'_, Rule>| {
        part.leaf().is_some_and(|leaf| tokens::has_prefix(leaf.text(), 'b'))
    };
    let mut parts = strings.parts();
    let first = parts.next().is_some_and(is_bytes);
    match parts.find(|&part| is_bytes(part) != first) {
        Some(other) => refuse(other.span().start, "bytes and text cannot be joined"),
        None => Ok(()),
    }
}

fn field(field: ast::Field<'_>) -> Verdict {
    // Fields and formats take turns, so three formats around a field lie within six nodes.
    if field.node().ancestors().take(6).filter(|node| node.rule() == Rule::format).count() == 3 {
        return refuse(start(field.node()), "formats can nest only two deep");
    }
    // Python takes any `:` outside brackets for the start of the format.
    let mut pending = Vec::from_iter(field.value().map(|value| value.node()));
    while let Some(node) = pending.pop() {
        if ast::Lambda::cast(node).is_some() {
            return refuse(start(node), "a lambda in an f-string needs parentheses");
        } else if matches!(
            node.rule(),
            Rule::expression | Rule::expressions | Rule::yield_expression
        ) {
            pending.extend(node.children());
        }
    }
    Ok(())
}
