//! What is allowed only inside some function, class, loop or label.

use std::collections::HashMap;

use super::ast::{self, Assignment, Binary, Operand, Statement};
use super::{Node, Rule, Token, Verdict, require, start, tokens};

/// What the nodes around a place allow there.
#[derive(Clone, Copy, Default)]
struct Context {
    /// Where the function or the static block starts, whose labels can be seen.
    function: usize,
    may_return: bool,
    may_break: bool,
    may_continue: bool,
    /// Whether `yield` and `await` may be used, where the grammar has them as operators.
    may_suspend: bool,
    is_generator: bool,
    is_asynchronous: bool,
    has_new_target: bool,
    has_super: bool,
    has_super_call: bool,
    lacks_arguments: bool,
    /// Whether the innermost class has `extends`.
    is_derived: bool,
}

/// Follows a walk of the tree.
pub struct Contexts<'tree> {
    is_module: bool,
    current: Context,
    /// Each open node that has changed the context, with the context around it.
    open: Vec<(Node<'tree>, Context)>,
    /// The labels of each open function, and whether they name a loop.
    labels: HashMap<(usize, String), bool>,
}

impl<'tree> Contexts<'tree> {
    pub fn new(root: Node<'tree>) -> Self {
        let current = Context { function: usize::MAX, may_suspend: true, ..Context::default() };
        let is_module = root.rule() == Rule::module;
        Self { is_module, current, open: Vec::new(), labels: HashMap::new() }
    }

    /// Checks that `node` is allowed where it stands, and goes into it.
    pub fn enter(&mut self, node: Node<'tree>) -> Verdict {
        match node.rule() {
            Rule::identifier => self.identifier(node)?,
            Rule::statement => Statement::cast(node).map_or(Ok(()), |it| self.statement(it))?,
            Rule::assignment | Rule::binary | Rule::operand => self.expression(node)?,
            _ => {}
        }
        if let Some(inner) = self.inside(node) {
            self.open.push((node, std::mem::replace(&mut self.current, inner)));
        }
        Ok(())
    }

    /// Passes the `=>` of the innermost arrow.
    pub fn enter_arrow_body(&mut self) {
        let arrow = self.open.last().and_then(|&(node, _)| ast::AsyncArrow::cast(node));
        let is_asynchronous = arrow.is_some();
        self.current =
            Context { may_suspend: true, is_generator: false, is_asynchronous, ..self.current };
    }

    pub fn leave(&mut self, node: Node<'tree>) {
        if let Some((_, outer)) = self.open.pop_if(|(last, _)| *last == node) {
            self.current = outer;
        }
        if let Some(Ok(name)) = ast::Labelled::cast(node).map(|it| it.label()) {
            self.labels.remove(&self.label(name));
        }
    }

    /// The context in `node`, if it has one of its own.
    fn inside(&self, node: Node<'tree>) -> Option<Context> {
        let outer = self.current;
        let fresh = Context { function: start(node), has_new_target: true, ..Context::default() };
        let member = Context { has_super: true, lacks_arguments: true, ..fresh };
        let function = |head: Node<'_>| Context {
            is_generator: head.token(Token::Star).is_some(),
            is_asynchronous: head.token(Token::Async).is_some(),
            ..fresh
        };
        Some(match node.rule() {
            Rule::function_expression => function(node),
            Rule::callable => {
                let head = node.parent()?;
                Context {
                    has_super: head.child(Rule::key).is_some(),
                    has_super_call: outer.is_derived && is_constructor(head),
                    ..function(head)
                }
            }
            Rule::function_body => Context {
                function: start(node),
                may_return: true,
                may_break: false,
                may_continue: false,
                may_suspend: true,
                ..outer
            },
            Rule::class_tail => {
                Context { is_derived: node.token(Token::Extends).is_some(), ..outer }
            }
            Rule::initializer => member,
            Rule::static_block => Context { is_asynchronous: true, ..member },
            Rule::assignment => match Assignment::cast(node)? {
                Assignment::Arrow(_) => Context { may_suspend: false, ..outer },
                Assignment::AsyncArrow(_) => {
                    Context { may_suspend: false, is_asynchronous: true, ..outer }
                }
                _ => return None,
            },
            Rule::statement => match Statement::cast(node)? {
                Statement::Switch(_) => Context { may_break: true, ..outer },
                it if is_loop(it) => Context { may_break: true, may_continue: true, ..outer },
                _ => return None,
            },
            _ => return None,
        })
    }

    /// The grammar has not seen through escapes, so `yi\u0065ld` is a name to it anywhere.
    fn identifier(&self, node: Node<'tree>) -> Verdict {
        let Some(name) = node.tokens().next() else { return Ok(()) };
        let is_free = match tokens::kind(name) {
            Token::NAME => true,
            Token::Yield => !self.current.is_generator,
            Token::Await => !self.current.is_asynchronous && !self.is_module,
            _ => false,
        };
        require(is_free, start(node), "this word is reserved")?;
        let is_absent =
            self.current.lacks_arguments && tokens::value(node).as_deref() == Some("arguments");
        require(!is_absent, start(node), "a field or a static block has no `arguments`")
    }

    fn statement(&mut self, statement: Statement<'tree>) -> Verdict {
        let (here, node) = (self.current, statement.node());
        if is_loop(statement) {
            for labelled in node.ancestors().skip(1).map_while(ast::Labelled::cast) {
                self.labels.insert(self.label(labelled.label()?), true);
            }
        }
        let find = |name| self.labels.get(&self.label(name)).copied();
        let (holds, cause) = match statement {
            Statement::Labelled(it) => {
                let is_new = self.labels.insert(self.label(it.label()?), false).is_none();
                (is_new, "a statement around this one has the same label")
            }
            Statement::Break(it) => match it.label() {
                Some(name) => {
                    (find(name).is_some(), "no statement around this `break` has its label")
                }
                None => (here.may_break, "`break` needs a loop or a `switch` around it"),
            },
            Statement::Continue(it) => match it.label() {
                Some(name) => {
                    (find(name) == Some(true), "no loop around this `continue` has its label")
                }
                None => (here.may_continue, "`continue` needs a loop around it"),
            },
            Statement::Return(_) => (here.may_return, "`return` needs a function around it"),
            Statement::For(it) if it.asynchronous().is_some() => (here.may_suspend, NO_AWAIT),
            _ => return Ok(()),
        };
        require(holds, start(node), cause)
    }

    fn label(&self, name: ast::Identifier<'_>) -> (usize, String) {
        (self.current.function, tokens::value(name.node()).unwrap_or_default().into_owned())
    }

    fn expression(&self, node: Node<'tree>) -> Verdict {
        let here = self.current;
        let (holds, cause) = match Assignment::cast(node) {
            Some(Assignment::Yield(_)) => (here.may_suspend, "parameters cannot use `yield`"),
            Some(Assignment::Binary(Binary::Await(_))) => (here.may_suspend, NO_AWAIT),
            Some(Assignment::Binary(Binary::Operand(operand))) => match operand {
                Operand::Super(_) if node.parent().and_then(ast::Call::cast).is_some() => (
                    here.has_super_call,
                    "only the constructor of a derived class can call `super`",
                ),
                Operand::Super(_) => (here.has_super, "`super` needs a method around it"),
                Operand::NewTarget(_) => {
                    (here.has_new_target, "`new.target` needs a function around it")
                }
                Operand::ImportMeta(_) => (self.is_module, "only a module has `import.meta`"),
                _ => return Ok(()),
            },
            _ => return Ok(()),
        };
        require(holds, start(node), cause)
    }
}

const NO_AWAIT: &str = "parameters and static blocks cannot use `await`";

fn is_loop(statement: Statement<'_>) -> bool {
    matches!(statement, Statement::For(_) | Statement::While(_) | Statement::DoWhile(_))
}

fn is_constructor(method: Node<'_>) -> bool {
    let member = method.parent().and_then(ast::ClassMember::cast);
    member.is_some_and(|member| member.is_static().is_none())
        && method.child(Rule::key).and_then(tokens::value).as_deref() == Some("constructor")
}
