//! The syntax tree of Lua. Names, and strings without escapes, are borrowed from the input.
//!
//! Chains such as `1 + 2 + 3`, `a.b.c()` and `elseif` are lists, not nested nodes. So a tree is no
//! deeper than the parser's limit on nesting, and it is safe to walk or drop by recursion.

use std::borrow::Cow;
use std::collections::VecDeque;

use ll1::Spanned;

/// Statements in their order. Only the last can be a `return`.
pub type Block<'input> = Vec<Spanned<Statement<'input>>>;

/// The forms of statement.
#[derive(Debug, PartialEq)]
pub enum Statement<'input> {
    /// `;`
    Empty,
    Break,
    Return(Vec<Expr<'input>>),
    Goto(Name<'input>),
    Label(Name<'input>),
    /// An expression whose last suffix is a call.
    Call(Expr<'input>),
    /// Each target is a name, or ends in a field or an index.
    Assign {
        targets: Vec<Expr<'input>>,
        values: Vec<Expr<'input>>,
    },
    Local {
        variables: Vec<(Name<'input>, Option<Attribute>)>,
        values: Vec<Expr<'input>>,
    },
    Do(Block<'input>),
    While {
        condition: Expr<'input>,
        body: Block<'input>,
    },
    Repeat {
        body: Block<'input>,
        condition: Expr<'input>,
    },
    If {
        branches: Vec<(Expr<'input>, Block<'input>)>,
        otherwise: Option<Block<'input>>,
    },
    NumericFor(Box<NumericFor<'input>>),
    GenericFor(Box<GenericFor<'input>>),
    Function {
        name: Box<FunctionName<'input>>,
        function: Box<Function<'input>>,
    },
    LocalFunction {
        name: Name<'input>,
        function: Box<Function<'input>>,
    },
}

/// An identifier with its place.
pub type Name<'input> = Spanned<&'input str>;

/// `<const>` or `<close>`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

/// `for variable = start, limit, step do body end`
#[derive(Debug, PartialEq)]
pub struct NumericFor<'input> {
    pub variable: Name<'input>,
    pub start: Expr<'input>,
    pub limit: Expr<'input>,
    pub step: Option<Expr<'input>>,
    pub body: Block<'input>,
}

/// `for variables in values do body end`
#[derive(Debug, PartialEq)]
pub struct GenericFor<'input> {
    pub variables: Vec<Name<'input>>,
    pub values: Vec<Expr<'input>>,
    pub body: Block<'input>,
}

/// `a.b:c` has the path `a`, `b` and the method `c`.
#[derive(Debug, PartialEq)]
pub struct FunctionName<'input> {
    pub path: Vec<Name<'input>>,
    pub method: Option<Name<'input>>,
}

/// A function without its name.
#[derive(Debug, PartialEq)]
pub struct Function<'input> {
    pub parameters: Parameters<'input>,
    pub body: Block<'input>,
}

/// What a function takes.
#[derive(Debug, Default, PartialEq)]
pub struct Parameters<'input> {
    pub names: VecDeque<Name<'input>>,
    /// Whether `...` follows the names.
    pub variadic: bool,
}

/// An expression with its place.
///
/// A debug build keeps many copies of a rule's value on the stack. Boxes keep this type and
/// [`Statement`] small enough for the 200 levels of nesting that Lua allows.
pub type Expr<'input> = Box<Spanned<ExprKind<'input>>>;

/// The forms of expression.
#[derive(Debug, PartialEq)]
pub enum ExprKind<'input> {
    Nil,
    Bool(bool),
    /// `...`
    Varargs,
    Number(Number),
    /// The bytes that the literal stands for.
    String(Cow<'input, [u8]>),
    Table(Vec<Field<'input>>),
    Function(Box<Function<'input>>),
    Name(&'input str),
    /// Parentheses matter in Lua: `(f())` is one value, and `(a)` is no variable.
    Parenthesized(Expr<'input>),
    /// `base` with one or more suffixes.
    Suffixed {
        base: Expr<'input>,
        suffixes: Vec<Spanned<Suffix<'input>>>,
    },
    Unary(UnaryOp, Expr<'input>),
    /// `first`, with each of `rest` applied in turn. Precedence is already settled:
    /// `a * b + c * d` is `a`, then `* b`, then `+ (c * d)`.
    Binary {
        first: Expr<'input>,
        rest: Vec<(BinaryOp, Expr<'input>)>,
    },
}

/// The value of a numeral.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

/// An entry of a table constructor.
#[derive(Debug, PartialEq)]
pub enum Field<'input> {
    /// `value`
    Positional(Expr<'input>),
    /// `name = value`
    Named(Name<'input>, Expr<'input>),
    /// `[key] = value`
    Keyed(Expr<'input>, Expr<'input>),
}

/// What can be put after a name or a parenthesis.
#[derive(Debug, PartialEq)]
pub enum Suffix<'input> {
    /// `.name`
    Field(Name<'input>),
    /// `[key]`
    Index(Expr<'input>),
    /// `(arguments)`, or one string or table
    Call(Vec<Expr<'input>>),
    /// `:name(arguments)`
    Method(Name<'input>, Vec<Expr<'input>>),
}

/// An operator before its operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOp {
    Not,
    Negate,
    Length,
    BitNot,
}

/// An operator between its operands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}
