//! A grammar as the user wrote it. Every node keeps its place.

mod conditions;
pub(crate) mod locate;
pub(crate) mod print;
mod queries;
mod tokens;
pub mod views;

use proc_macro2::{Group, Ident, Span, TokenStream};

pub use conditions::*;
pub(crate) use queries::first_taker;
pub use tokens::*;

use crate::diagnostic::Place;

/// Everything between the braces of a `grammar!`.
#[derive(Clone, Default)]
pub struct Grammar {
    /// The `mod` line, unless it is missing.
    pub module: Option<Module>,
    /// What the attributes on that line ask for.
    pub options: Options,
    /// The `skip` and `token` declarations.
    pub patterns: Vec<PatternDeclaration>,
    /// The `pattern` declarations.
    pub subpatterns: Vec<Subpattern>,
    /// The literals that `token "…";` declares.
    pub literals: Vec<LiteralDeclaration>,
    /// The `indent` declaration.
    pub indent: Option<Indent>,
    /// The `extern` declaration.
    pub external: Option<External>,
    /// The `type Error`.
    pub error_type: Option<ErrorType>,
    /// The names that `flag` declares.
    pub flags: Vec<Name>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// Each `<newline>` in them.
    pub newlines: Vec<Place>,
}

/// `pub mod name<'a>(parameters);`
#[derive(Clone)]
pub struct Module {
    /// The attributes that are Rust's own, docs too.
    pub attributes: Attributes,
    /// `pub`, `pub(crate)` or nothing.
    pub visibility: TokenStream,
    /// The module's name.
    pub name: Name,
    /// Its lifetimes and type parameters, and its `where` clause.
    pub generics: syn::Generics,
    /// What entry functions take after the input: a name and a type each.
    pub parameters: Vec<(Name, TokenStream)>,
}

/// `type Error<'input, T> = …;`
#[derive(Clone)]
pub struct ErrorType {
    /// The generics of the module that it lists, if any. A lifetime is without its `'`.
    pub parameters: Vec<Name>,
    /// What follows the `=`.
    pub definition: TokenStream,
}

/// The attributes of the `mod` line that belong to this language.
#[derive(Clone, Default)]
pub struct Options {
    /// `#[ignore_case]`
    pub ignore_case: Option<Place>,
    /// `#[bytes]`
    pub bytes: Option<Place>,
    /// `#[ast]`
    pub ast: Option<Place>,
    /// `#[keep_bom]`
    pub keep_bom: Option<Place>,
    /// `#[no_fast_paths]`
    pub no_fast_paths: Option<Place>,
    /// The constant expression in `#[max_depth(…)]`.
    pub max_depth: Option<TokenStream>,
    /// The constant expression in `#[max_stack(…)]`.
    pub max_stack: Option<TokenStream>,
    /// The constant expression in `#[max_chain(…)]`.
    pub max_chain: Option<TokenStream>,
    /// The constant expression in `#[max_lookahead(…)]`.
    pub max_lookahead: Option<TokenStream>,
}

/// Attributes that are passed on to generated items.
#[derive(Clone, Default)]
pub struct Attributes {
    /// Doc comments.
    pub docs: TokenStream,
    /// `allow`, `warn`, `deny` and `forbid`.
    pub lints: TokenStream,
    /// Any others. Only the `mod` line takes them.
    pub others: TokenStream,
    /// Whether `lints` allows unused items.
    pub allows_unused: bool,
}

/// An identifier.
#[derive(Clone)]
pub struct Name {
    /// As written.
    pub ident: Ident,
    /// Without `r#`.
    pub text: String,
    /// Where it stands.
    pub place: Place,
}

/// A string literal.
#[derive(Clone)]
pub struct Literal {
    /// Its value, which is UTF-8 unless it was written `b"…"`.
    pub bytes: Vec<u8>,
    /// Where it stands.
    pub place: Place,
}

/// `pub rule name<x: T> -> Type = …;`
#[derive(Clone)]
pub struct Rule {
    /// Docs and lints.
    pub attributes: Attributes,
    /// The visibility of its entry function, if it has one.
    pub visibility: Option<TokenStream>,
    /// Its name.
    pub name: Name,
    /// What stands in angle brackets.
    pub parameters: Vec<Parameter>,
    /// The type after `->`.
    pub value_type: Option<TokenStream>,
    /// The name after `as`.
    pub alias: Option<String>,
    /// `#[no_skip]`
    pub no_skip: Option<Place>,
    /// `#[transparent]`
    pub transparent: Option<Place>,
    /// The value in `#[recover(…)]`, in braces like an action.
    pub recover: Option<(Place, Group)>,
    /// Whether it has `#[left_factor]`.
    pub left_factor: bool,
    /// Its alternatives. After a mistake, one that lists the names in the rule.
    pub alternatives: Vec<Alternative>,
    /// Whether a mistake in it has been reported, so that later checks must leave it alone.
    pub broken: bool,
    /// If its alternatives could not be read: those parts of them that could. Only editors get them.
    pub salvaged: Option<Vec<Alternative>>,
}

/// `x: T` in a rule's angle brackets.
#[derive(Clone)]
pub struct Parameter {
    /// Stands for the argument.
    pub name: Name,
    /// Stands for the type of the argument's value.
    pub type_name: Option<Name>,
}

/// What stands between two `|`.
#[derive(Clone)]
pub struct Alternative {
    /// `#[left]` and its kin.
    pub operator: Option<Operator>,
    /// The name in `#[variant(…)]`.
    pub variant: Option<Name>,
    /// `#[transparent]`
    pub transparent: Option<Place>,
    /// `#[if(…)]` and `#[fallback]`.
    pub guard: Guard,
    /// Its items. `()` is left out.
    pub items: Vec<Item>,
    /// The braces after them.
    pub action: Option<Group>,
    /// The items, or where there are none, what stands for them.
    pub place: Place,
}

/// `#[left(N)]`, `#[right(N)]`, `#[nonassoc(N)]` or `#[prefix(N)]`.
#[derive(Clone, Copy)]
pub struct Operator {
    /// Which attribute it is.
    pub fixity: Fixity,
    /// `N`. Higher binds tighter.
    pub level: Option<u32>,
    /// The attribute.
    pub place: Place,
}

/// How an operator groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// `(a - b) - c`
    Left,
    /// `a ^ (b ^ c)`
    Right,
    /// `a < b < c` is an error.
    Nonassoc,
    /// `- a`
    Prefix,
}

/// `#[greedy] x:@expr*`
#[derive(Clone)]
pub struct Item {
    /// The `#[greedy]` attribute.
    pub greedy: Option<Place>,
    /// `#[lookahead]`. On the first item of an alternative, it marks the whole alternative too.
    pub lookahead: Option<Lookahead>,
    /// The name before `:`.
    pub binding: Option<Binding>,
    /// `$` and `@`, the outermost first.
    pub views: Vec<View>,
    /// What it matches.
    pub expr: Expr,
}

/// `#[lookahead]` or `#[lookahead(items)]`.
#[derive(Clone)]
pub struct Lookahead {
    /// The attribute.
    pub place: Place,
    /// The items to try, as a group.
    pub trial: Option<Expr>,
}

/// `x:` or `mut x:`
#[derive(Clone)]
pub struct Binding {
    /// The variable.
    pub name: Name,
    /// The `mut`.
    pub mutable: Option<Span>,
    /// Whether it is only a method of a view: under `#[ast]`, where no action mentions it.
    pub is_for_view: bool,
}

/// Another value to take from a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// `$`
    Text,
    /// `@`
    Spanned,
}

/// Something that matches tokens.
#[derive(Clone)]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// What `[+A, -B]` after it lists. Of two changes to one flag, the later holds.
    pub changes: Vec<FlagUse>,
    /// Where it stands, from its first token to its last.
    pub place: Place,
}

/// The kinds of [`Expr`].
#[derive(Clone)]
pub enum ExprKind {
    /// `"if"`
    Literal(Literal),
    /// A token, a parameter, or a rule with its arguments.
    Name(Name, Vec<Expr>),
    /// `( … | … )`
    Group(Vec<Alternative>),
    /// An item with a suffix.
    Repeat(Box<Repeat>),
    /// `&x` or `!x`.
    Assertion(Box<Assertion>),
    /// `<end>` or `<newline>`.
    Boundary(Boundary),
}

/// `item?`, `item*`, `item+` and the four lists.
#[derive(Clone)]
pub struct Repeat {
    /// What is repeated.
    pub item: Expr,
    /// How often.
    pub count: Count,
    /// What stands between the items of a list.
    pub separator: Option<Expr>,
    /// Whether a separator may follow the last item.
    pub trailing: bool,
    /// The suffix, without the separator.
    pub operator: Place,
}

/// How often an item may come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// `?`
    Optional,
    /// `*` and `**`
    Any,
    /// `+` and `++`
    AtLeastOne,
}

impl Fixity {
    /// The name of its attribute.
    pub fn attribute(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Prefix => "prefix",
        }
    }
}

impl Name {
    /// Whether it is a keyword of Rust, written without `r#`.
    pub fn is_reserved(&self) -> bool {
        let tokens = proc_macro2::TokenTree::from(self.ident.clone()).into();
        self.ident == "gen" || syn::parse2::<Ident>(tokens).is_err()
    }
}

impl Literal {
    /// What run-time errors call its text.
    pub fn message_name(&self) -> String {
        format!("`{}`", crate::ast::print::visible(&self.bytes))
    }
}

impl Rule {
    /// Calls `visit` on every expression of the rule, in source order, outer before inner.
    pub fn walk<'ast>(&'ast self, visit: &mut dyn FnMut(&'ast Expr)) {
        walk_alternatives(&self.alternatives, visit);
    }

    /// The position of the parameter called `name`.
    pub fn parameter(&self, name: &Name) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name.text == name.text)
    }
}

impl Alternative {
    /// An alternative with no attribute and no action.
    pub(crate) fn of(items: Vec<Item>, place: Place) -> Self {
        let (operator, variant, transparent, guard, action) = Default::default();
        Self { operator, variant, transparent, guard, items, action, place }
    }

    /// Whether it is written as `()` or not at all.
    pub(crate) fn is_nothing(&self) -> bool {
        self.items.is_empty() && self.action.is_none() && self.guard.is_empty()
    }

    /// Whether it is an infix or postfix operator, so that its first item is the left operand.
    pub(crate) fn has_left_operand(&self) -> bool {
        self.operator.is_some_and(|operator| operator.fixity != Fixity::Prefix)
    }
}

impl From<Name> for Item {
    fn from(name: Name) -> Self {
        let place = name.place;
        Expr::new(ExprKind::Name(name, Vec::new()), place).into()
    }
}

impl From<Expr> for Item {
    fn from(expr: Expr) -> Self {
        Self { greedy: None, lookahead: None, binding: None, views: Vec::new(), expr }
    }
}

impl Expr {
    /// An expression that changes no flag.
    pub(crate) fn new(kind: ExprKind, place: Place) -> Self {
        Self { kind, changes: Vec::new(), place }
    }

    /// A copy with `on_expr` applied to each expression directly inside it, and `on_group` to the alternatives of a group.
    pub(crate) fn map(
        &self,
        on_expr: impl Fn(&Self) -> Self,
        on_group: impl FnOnce(&[Alternative]) -> Vec<Alternative>,
    ) -> Self {
        let kind = match &self.kind {
            ExprKind::Literal(_) | ExprKind::Boundary(_) => self.kind.clone(),
            ExprKind::Assertion(assertion) => ExprKind::Assertion(Box::new(Assertion {
                subject: on_expr(&assertion.subject),
                ..**assertion
            })),
            ExprKind::Name(name, arguments) => {
                ExprKind::Name(name.clone(), arguments.iter().map(on_expr).collect())
            }
            ExprKind::Group(alternatives) => ExprKind::Group(on_group(alternatives)),
            ExprKind::Repeat(repeat) => ExprKind::Repeat(Box::new(Repeat {
                item: on_expr(&repeat.item),
                separator: repeat.separator.as_ref().map(on_expr),
                ..**repeat
            })),
        };
        Self { kind, changes: self.changes.clone(), place: self.place }
    }
    /// Calls `visit` on this expression and every one inside it, in source order.
    pub fn walk<'ast>(&'ast self, visit: &mut dyn FnMut(&'ast Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Literal(_) | ExprKind::Boundary(_) => {}
            ExprKind::Assertion(assertion) => assertion.subject.walk(visit),
            ExprKind::Name(_, arguments) => arguments.iter().for_each(|each| each.walk(visit)),
            ExprKind::Group(alternatives) => walk_alternatives(alternatives, visit),
            ExprKind::Repeat(repeat) => {
                repeat.item.walk(visit);
                if let Some(separator) = &repeat.separator {
                    separator.walk(visit);
                }
            }
        }
    }
}

fn walk_alternatives<'ast>(alternatives: &'ast [Alternative], visit: &mut dyn FnMut(&'ast Expr)) {
    for item in alternatives.iter().flat_map(|alternative| &alternative.items) {
        item.walk(visit);
    }
}
