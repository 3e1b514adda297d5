//! Expressions that cover something else: the target of an assignment, or the parameters of an arrow.

use std::collections::HashSet;

use super::ast::{self, Operand, Property};
use super::{Node, Rule, Token, Verdict, refuse, require, start, tokens};

/// What an expression must turn out to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A name or a member, as before `+=`.
    Place,
    /// A place, or a pattern of targets, as before `=`.
    Target,
    /// A name, or a pattern of parameters.
    Parameter,
}

/// Where the objects and the parentheses start that are no expressions. A walk meets `=` or `=>` before them.
#[derive(Default)]
pub struct Covers(HashSet<usize>);

impl Covers {
    /// Checks what stands before `=>`.
    pub fn read_as_parameters(&mut self, node: Node<'_>) -> Verdict {
        let Some(list) = ast::Parenthesized::cast(node) else {
            let is_name = node.rule() == Rule::identifier;
            return require(is_name, start(node), "only a name or parameters can precede `=>`");
        };
        self.0.insert(start(node));
        list.items()
            .try_for_each(|item| self.read_as(Role::Parameter, without_default(item.node())))
    }

    /// Checks that `node` can have `role`.
    pub fn read_as(&mut self, role: Role, node: Node<'_>) -> Verdict {
        let cause = match role {
            Role::Parameter => "this cannot be a parameter",
            _ => "this cannot be assigned to",
        };
        // A target with a default looks like an assignment, and the walk will check it as one.
        let element = |node| {
            let target = without_default(node);
            (target == node || role == Role::Parameter).then_some(target)
        };
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            let later = pending.len();
            match Operand::cast(node).filter(|_| role != Role::Place) {
                Some(Operand::Array(array)) => {
                    for item in array.items().filter_map(ll1::Element::node) {
                        match ast::Spread::cast(item) {
                            Some(spread) => pending.push(rest(spread)?),
                            None => pending.extend(element(item)),
                        }
                    }
                }
                Some(Operand::Object(object)) => {
                    self.0.insert(start(node));
                    for property in object.properties() {
                        match property {
                            Property::Shorthand(_) => {}
                            Property::Pair(pair) => pending.extend(element(pair.value()?.node())),
                            Property::Spread(spread) => {
                                let target = rest(spread)?;
                                require(is_single(role, target), start(target), cause)?;
                            }
                            _ => refuse(property.node(), cause)?,
                        }
                    }
                }
                _ => require(is_single(role, node), start(node), cause)?,
            }
            pending[later..].reverse();
        }
        Ok(())
    }

    /// Checks what only a pattern may hold.
    pub fn check_object(&self, object: ast::Object<'_>) -> Verdict {
        let (is_pattern, mut has_prototype) = (self.0.contains(&start(object.node())), false);
        for property in object.properties() {
            let at = start(property.node());
            let key = property.node().child(Rule::key);
            if let Some(name) = key.and_then(|key| key.token(Token::PRIVATE_NAME)) {
                require(false, name.span().start, "only a class has private names")?;
            }
            match property {
                Property::Shorthand(it) if !is_pattern => {
                    require(it.default().is_none(), at, "only a pattern can have a default")?;
                }
                Property::Pair(_)
                    if !is_pattern
                        && key.and_then(tokens::value).as_deref() == Some("__proto__") =>
                {
                    require(!has_prototype, at, "an object can have only one `__proto__`")?;
                    has_prototype = true;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Checks what only parameters may hold: nothing, a last `,`, or `...`.
    pub fn check_parentheses(&self, list: ast::Parenthesized<'_>) -> Verdict {
        let is_expression =
            list.items().last().is_some_and(|last| follower(last.node()) == Some(Token::RParen));
        let fits = is_expression || self.0.contains(&start(list.node()));
        require(fits, start(list.node()), "these are parameters, so `=>` must follow them")
    }
}

/// The target of `...`, which must end its pattern.
fn rest(spread: ast::Spread<'_>) -> Result<Node<'_>, super::Problem> {
    let is_last = follower(spread.node()) != Some(Token::Comma);
    require(is_last, start(spread.node()), "in a pattern, nothing can follow this")?;
    Ok(spread.value()?.node())
}

/// The token after `node` in its parent.
fn follower(node: Node<'_>) -> Option<Token> {
    let leaves = node.parent()?.elements().filter_map(ll1::Element::leaf);
    let mut after =
        leaves.filter(|leaf| !leaf.is_skipped() && leaf.span().start >= node.span().end);
    after.next().map(|leaf| leaf.kind())
}

/// Whether `node` can have `role`, and is no pattern.
fn is_single(role: Role, node: Node<'_>) -> bool {
    if role == Role::Parameter {
        return node.rule() == Rule::identifier;
    }
    match Operand::cast(without_parentheses(node)) {
        Some(Operand::Identifier(_)) => true,
        Some(member @ (Operand::Member(_) | Operand::Index(_))) => !is_optional(member),
        _ => false,
    }
}

fn without_default(node: Node<'_>) -> Node<'_> {
    let assignment = ast::Assign::cast(node).filter(|_| node.token(Token::Eq).is_some());
    assignment.and_then(|it| it.target().ok()).map_or(node, |target| target.node())
}

/// The `a` of `((a))`.
pub fn without_parentheses(mut node: Node<'_>) -> Node<'_> {
    while let Some(list) = ast::Parenthesized::cast(node) {
        let mut items = list.items();
        let (Some(only), None) = (items.next(), items.next()) else { break };
        node = only.node();
    }
    node
}

/// Whether `operand` ends a chain that has a `?.`.
pub fn is_optional(operand: Operand<'_>) -> bool {
    let mut chain = std::iter::successors(Some(operand), |link| match link {
        Operand::Member(it) => it.object().ok(),
        Operand::Index(it) => it.object().ok(),
        Operand::Call(it) => it.callee().ok(),
        _ => None,
    });
    chain.any(|link| matches!(link, Operand::Optional(_)))
}
