//! The grammar. Once indents and dedents are tokens, they are brackets like any others.

use ll1::Spanned;

use crate::ast::{Block, Expr, Operator, Output, Statement, Step};

ll1::grammar! {
    /// Source text to a [`Block`].
    pub mod indent;

    skip r"[ \t]+";
    skip r"#[^\r\n]*";
    token NAME as "a name" = r"[A-Za-z_][0-9A-Za-z_]*";
    token NUMBER as "a number" = r"[0-9]+";
    /// `""` stands for one quote.
    token TEXT as "text in quotes" = r#"("[^"\r\n]*")+"#;

    // Blank lines, and line ends inside parentheses, give no token.
    indent NEWLINE, INDENT, DEDENT except "(" ")";

    pub rule program -> Block<'input> = statement*;

    rule block -> Block<'input> = ":" NEWLINE INDENT body:statement+ DEDENT { body };

    // No `else` dangles: a dedent has closed the inner `if` before an outer one's `else` comes.
    rule statement -> Statement<'input>
        = name:NAME "=" value:expr NEWLINE    { Statement::Assign(name, value) }
        | "print" items:output ** "," NEWLINE { Statement::Print(items) }
        | "while" condition:expr body:block   { Statement::While(condition, body) }
        | "if" branches:branch ++ "elif" otherwise:("else" body:block { body })?
          { Statement::If(branches, otherwise.unwrap_or_default()) };

    rule branch -> (Expr<'input>, Block<'input>) = condition:expr body:block { (condition, body) };

    rule output -> Output<'input>
        = text:TEXT  { Output::Text(text[1..text.len() - 1].replace("\"\"", "\"")) }
        | value:expr { Output::Value(value) };

    rule expr as "an expression" -> Expr<'input>
        = #[nonassoc(1)] a:expr op:@comparison b:expr { apply(a, op, b) }
        | #[left(2)]     a:expr op:@sum b:expr        { apply(a, op, b) }
        | #[left(3)]     a:expr op:@product b:expr    { apply(a, op, b) }
        | #[prefix(4)]   sign:@"-" mut a:expr         { a.push(sign.map(|_| Step::Negate)); a }
        | "(" a:expr ")"                              { a }
        | value:@number                               { vec![value.map(Step::Number)] }
        | name:@NAME                                  { vec![name.map(Step::Variable)] };

    rule number -> i64
        = digits:NUMBER { digits.parse().map_err(|_| "this number does not fit in 64 bits")? };

    rule comparison -> Operator
        = "==" { Operator::Equal }   | "!=" { Operator::NotEqual }
        | "<"  { Operator::Less }    | "<=" { Operator::LessOrEqual }
        | ">"  { Operator::Greater } | ">=" { Operator::GreaterOrEqual };
    rule sum -> Operator = "+" { Operator::Add } | "-" { Operator::Subtract };
    rule product -> Operator
        = "*" { Operator::Multiply } | "/" { Operator::Divide } | "%" { Operator::Remainder };
}

fn apply<'input>(mut a: Expr<'input>, op: Spanned<Operator>, b: Expr<'input>) -> Expr<'input> {
    a.extend(b);
    a.push(op.map(Step::Apply));
    a
}
