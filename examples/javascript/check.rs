//! The specification's *early errors*: what it refuses and the grammar lets through, found in one walk of
//! the tree. Those of scopes and of strict mode are left out.
//!
//! Nothing here recurses, so input of any depth is safe.

// With these paths, another crate gets all checks by including this one file.
#[path = "context.rs"]
mod context;
#[path = "covers.rs"]
mod covers;
#[path = "regex.rs"]
mod regex;
#[path = "tokens.rs"]
mod tokens;

use ll1::Event;

use super::parser::Node;
use super::parser::javascript::ast::{self, Assignment, Binary, Operand, Statement};
use super::parser::javascript::{self, Rule, Token, Tree};
use context::Contexts;
use covers::{Covers, Role};

type Leaf<'tree> = ll1::Leaf<'tree, Rule>;

/// Why the text at a byte of the source is not JavaScript.
pub struct Problem {
    /// The byte.
    pub offset: usize,
    /// The message.
    pub cause: &'static str,
}

/// Only a tree with syntax errors lacks a part.
impl From<ll1::Missing> for Problem {
    fn from(missing: ll1::Missing) -> Self {
        Self { offset: missing.span().start, cause: "something is missing here" }
    }
}

type Verdict = Result<(), Problem>;

fn require(holds: bool, offset: usize, cause: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(Problem { offset, cause }) }
}

fn start(node: Node<'_>) -> usize {
    node.span().start
}

/// Finds the first problem of a tree that has no syntax error.
pub fn check(tree: &Tree<'_>) -> Verdict {
    let is_module = tree.root().rule() == Rule::module;
    let (mut contexts, mut covers) = (Contexts::new(tree.root()), Covers::default());
    for event in tree.walk() {
        match event {
            Event::Enter(node) => {
                contexts.enter(node)?;
                check_node(node, &mut covers)?;
            }
            Event::Leaf(leaf) if leaf.kind() == Token::EqGt => contexts.enter_arrow_body(),
            Event::Leaf(leaf) => tokens::check(leaf, is_module)?,
            Event::Leave(node) => contexts.leave(node),
        }
    }
    Ok(())
}

fn check_node(node: Node<'_>, covers: &mut Covers) -> Verdict {
    let verdict = match node.rule() {
        Rule::exports => ast::NamedExports::cast(node).map(named_exports),
        Rule::statement => Statement::cast(node).map(|it| statement(it, covers)),
        Rule::variable_statement => ast::VariableStatement::cast(node)
            .map(|it| it.declarators().try_for_each(|each| declarator(each, Token::Var, true))),
        Rule::lexical_declaration => ast::LexicalDeclaration::cast(node).map(|it| {
            let kind = it.kind()?.kind();
            it.declarators().try_for_each(|each| declarator(each, kind, true))
        }),
        Rule::function_declaration => Some(function_declaration(node)),
        Rule::class_tail => ast::ClassTail::cast(node).map(class),
        Rule::special_method => ast::SpecialMethod::cast(node).map(accessor),
        Rule::assignment => Assignment::cast(node).map(|it| assignment(it, covers)),
        Rule::binary => Binary::cast(node).map(|it| binary(it, covers)),
        Rule::operand => Operand::cast(node).map(|it| operand(it, covers)),
        _ => None,
    };
    verdict.unwrap_or(Ok(()))
}

fn named_exports(exports: ast::NamedExports<'_>) -> Verdict {
    if exports.source().is_some() {
        return Ok(());
    }
    exports.items().try_for_each(|item| {
        let local = item.local()?.node();
        let is_name = local.token(Token::NAME).is_some_and(|it| tokens::kind(it) == Token::NAME);
        require(is_name, start(local), "only `export … from` can export this")
    })
}

fn statement(statement: Statement<'_>, covers: &mut Covers) -> Verdict {
    match statement {
        Statement::For(it) => for_head(it.head()?, it.asynchronous().is_some(), covers),
        Statement::Switch(it) => {
            let second = it.clauses().filter(|clause| clause.test().is_none()).nth(1);
            second.map_or(Ok(()), |it| refuse(it.node(), "a `switch` can have only one `default`"))
        }
        // Where a declaration can stand, the grammar has read this as one.
        Statement::Evaluation(it) if first_word(it.node()) == "let" => {
            let second = it.node().tokens().filter(|leaf| !leaf.is_skipped()).nth(1);
            let is_pattern = second.is_some_and(|leaf| leaf.kind() == Token::LBracket);
            require(!is_pattern, start(it.node()), NEEDS_BLOCK)
        }
        _ => Ok(()),
    }
}

fn refuse(node: Node<'_>, cause: &'static str) -> Verdict {
    require(false, start(node), cause)
}

fn first_word<'tree>(node: Node<'tree>) -> &'tree str {
    node.tokens().next().map_or("", Leaf::text)
}

const NEEDS_BLOCK: &str = "this declaration needs a block around it";

/// Only a plain function can be the body of a statement: of an `if`, or of labels that are no body.
fn function_declaration(function: Node<'_>) -> Verdict {
    let is_plain = function.token(Token::Async).or(function.token(Token::Star)).is_none();
    let mut holders =
        function.ancestors().skip(1).take_while(|node| node.rule() == Rule::statement);
    let fits = match holders.next() {
        None => true,
        Some(holder) if ast::If::cast(holder).is_some() => is_plain,
        Some(holder) => {
            let is_label = |node| ast::Labelled::cast(node).is_some();
            is_plain && is_label(holder) && holders.all(is_label)
        }
    };
    require(fits, start(function), NEEDS_BLOCK)
}

fn for_head(head: ast::ForHead<'_>, is_asynchronous: bool, covers: &mut Covers) -> Verdict {
    let (is_in, is_of) = (head.object().is_some(), head.iterable().is_some());
    require(is_of || !is_asynchronous, start(head.node()), "`for await` needs `of`")?;
    match head.start() {
        Some(ast::ForStart::ForDeclaration(declaration)) => {
            let kind = declaration.kind()?.kind();
            for (index, each) in declaration.declarators().enumerate() {
                declarator(each, kind, !is_in && !is_of)?;
                if is_in || is_of {
                    let at = start(each.node());
                    require(index == 0, at, "this loop can declare only one name or pattern")?;
                    // Annex B allows `for (var a = b in c)`.
                    let may_have_value = is_in && kind == Token::Var && is_name(each.target()?);
                    let fits = may_have_value || each.value().is_none();
                    require(fits, at, "this cannot have a value, since the loop gives it one")?;
                }
            }
            Ok(())
        }
        Some(ast::ForStart::Expression(target)) if is_in || is_of => {
            let target = target.node();
            let is_ambiguous =
                first_word(target) == "let" || target.text() == "async" && !is_asynchronous;
            require(is_in || !is_ambiguous, start(target), "this needs parentheses before `of`")?;
            covers.read_as(Role::Target, target)
        }
        _ => Ok(()),
    }
}

fn is_name(pattern: ast::Pattern<'_>) -> bool {
    matches!(pattern, ast::Pattern::Identifier(_))
}

/// Checks what `var`, `let` or `const` declares. It `stands_alone` unless a loop gives it its values.
fn declarator(declarator: ast::Declarator<'_>, kind: Token, stands_alone: bool) -> Verdict {
    let target = declarator.target()?;
    if stands_alone && (kind == Token::Const || !is_name(target)) {
        require(declarator.value().is_some(), start(target.node()), "this needs `=` and a value")?;
    }
    let mut pending = Vec::from_iter((kind != Token::Var).then_some(target));
    while let Some(pattern) = pending.pop() {
        let mut bindings = Vec::new();
        match pattern {
            ast::Pattern::Identifier(name) => {
                let is_let = tokens::value(name.node()).is_some_and(|name| name == "let");
                require(!is_let, start(name.node()), "only `var` can declare the name `let`")?;
            }
            ast::Pattern::ArrayPattern(array) => {
                bindings.extend(array.items());
                pending.extend(array.rest().flat_map(|rest| rest.target()));
            }
            ast::Pattern::ObjectPattern(object) => {
                bindings.extend(object.properties().filter_map(|property| property.value()));
                let names = object.properties().filter_map(|property| property.name());
                pending.extend(names.chain(object.rest()).map(ast::Pattern::Identifier));
            }
        }
        pending.extend(bindings.into_iter().flat_map(|binding| binding.target()));
    }
    Ok(())
}

fn class(class: ast::ClassTail<'_>) -> Verdict {
    let mut has_constructor = false;
    for member in class.members() {
        let Some(definition) = member.definition() else { continue };
        let key = match definition {
            ast::Definition::Field(it) => it.key()?,
            ast::Definition::ClassMethod(it) => it.key()?,
            ast::Definition::SpecialMethod(it) => it.key()?,
        };
        let (key, is_static) = (key.node(), member.is_static().is_some());
        match (tokens::value(key).as_deref(), definition) {
            (Some("constructor"), ast::Definition::Field(_)) => {
                refuse(key, "a field cannot be called `constructor`")?;
            }
            (Some("constructor"), ast::Definition::SpecialMethod(_)) if !is_static => {
                refuse(key, "a constructor must be a plain method")?;
            }
            (Some("constructor"), _) if !is_static => {
                require(!has_constructor, start(key), "a class can have only one constructor")?;
                has_constructor = true;
            }
            (Some("#constructor"), _) if key.token(Token::PRIVATE_NAME).is_some() => {
                refuse(key, "a private name cannot be `#constructor`")?;
            }
            (Some("prototype"), _) if is_static => {
                refuse(key, "a static member cannot be called `prototype`")?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn accessor(method: ast::SpecialMethod<'_>) -> Verdict {
    let Some(accessor) = method.accessor() else { return Ok(()) };
    let list = method.callable()?.parameters()?;
    let (count, cause) = match accessor.kind() {
        Token::Get => (0, "a getter takes no parameters"),
        _ => (1, "a setter takes one parameter, with no `...` or `,`"),
    };
    let is_plain = list.rest().count() == 0 && list.node().token(Token::Comma).is_none();
    require(is_plain && list.items().count() == count, start(list.node()), cause)
}

fn assignment(assignment: Assignment<'_>, covers: &mut Covers) -> Verdict {
    match assignment {
        Assignment::Assign(it) => {
            let is_plain = it.node().token(Token::Eq).is_some();
            covers.read_as(if is_plain { Role::Target } else { Role::Place }, it.target()?.node())
        }
        Assignment::Arrow(it) => covers.read_as_parameters(it.parameters()?.node()),
        _ => Ok(()),
    }
}

fn binary(binary: Binary<'_>, covers: &mut Covers) -> Verdict {
    match binary {
        Binary::Coalesce(it) => [it.left()?, it.right()?].into_iter().try_for_each(|side| {
            let is_logical = matches!(side, Binary::Or(_) | Binary::And(_));
            require(!is_logical, start(side.node()), "next to `??`, this needs parentheses")
        }),
        Binary::Power(it) => {
            let is_unary = matches!(it.left()?, Binary::Unary(_) | Binary::Await(_));
            require(!is_unary, start(it.node()), "before `**`, this needs parentheses")
        }
        Binary::Unary(it) if it.operator()?.kind() == Token::Delete => {
            let name = match Operand::cast(covers::without_parentheses(it.value()?.node())) {
                Some(Operand::Member(member)) => member.node().token(Token::PRIVATE_NAME),
                Some(Operand::Optional(member)) => member.node().token(Token::PRIVATE_NAME),
                _ => None,
            };
            require(name.is_none(), start(it.node()), "a private member cannot be deleted")
        }
        Binary::Prefix(it) => covers.read_as(Role::Place, it.target()?.node()),
        Binary::Postfix(it) => covers.read_as(Role::Place, it.target()?.node()),
        Binary::Brand(it) => {
            let test = it.node().parent().and_then(ast::In::cast);
            let is_left = test.is_some_and(|test| test.left() == Ok(binary));
            require(is_left, start(it.node()), "a private name must be all that is left of `in`")
        }
        _ => Ok(()),
    }
}

fn operand(operand: Operand<'_>, covers: &Covers) -> Verdict {
    match operand {
        Operand::Member(it) if matches!(it.object()?, Operand::Super(_)) => {
            let is_public = it.node().token(Token::PRIVATE_NAME).is_none();
            require(is_public, start(it.node()), "`super` has no private members")
        }
        Operand::Tagged(it) => {
            let at = start(it.template()?.node());
            require(!covers::is_optional(it.tag()?), at, "a template cannot follow `?.`")
        }
        Operand::Optional(it) => {
            let (dot, at) = (it.dot()?, it.dot()?.span().start);
            let touches = dot.previous().is_some_and(|leaf| !leaf.is_skipped());
            require(touches, at, "nothing can stand between `?` and `.`")?;
            let is_callee = matches!(it.object()?, Operand::New(new) if new.arguments().is_none());
            require(!is_callee, at - 1, "`new` needs its arguments before `?.`")
        }
        Operand::Object(it) => covers.check_object(it),
        Operand::Parenthesized(it) => covers.check_parentheses(it),
        _ => Ok(()),
    }
}
