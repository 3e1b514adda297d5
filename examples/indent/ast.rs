//! The syntax tree.

use ll1::Spanned;

/// Statements with the same indentation.
pub type Block<'input> = Vec<Statement<'input>>;

/// A line, with any blocks under it. A condition holds unless its value is 0.
pub enum Statement<'input> {
    Assign(&'input str, Expr<'input>),
    Print(Vec<Output<'input>>),
    While(Expr<'input>, Block<'input>),
    /// The `if` and each `elif`, then the `else`.
    If(Vec<(Expr<'input>, Block<'input>)>, Block<'input>),
}

/// Something to print.
pub enum Output<'input> {
    Text(String),
    Value(Expr<'input>),
}

/// An expression in postfix order. As a list, it takes no stack to run or drop, however long.
pub type Expr<'input> = Vec<Spanned<Step<'input>>>;

/// An operand, or an operator on the values before it.
#[derive(Clone, Copy)]
pub enum Step<'input> {
    Number(i64),
    Variable(&'input str),
    Negate,
    Apply(Operator),
}

/// An operator between two integers. Division rounds towards 0, and a comparison gives 1 or 0.
#[derive(Clone, Copy)]
pub enum Operator {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}
