//! The grammar. Once indents and dedents are tokens, they are brackets like any others.

use ll1::Spanned;

use crate::ast::{Block, Expr, Operator, Output, Statement, Step};
use crate::lexer::Token as Lexed;

ll1::grammar! {
    /// Tokens to a [`Block`].
    pub mod indent;

    // Each line gives a terminal its pattern, and after `=>` its value. The first match wins.
    extern Lexed<'input> {
        "if" = Lexed::Word("if");
        "elif" = Lexed::Word("elif");
        "else" = Lexed::Word("else");
        "while" = Lexed::Word("while");
        "print" = Lexed::Word("print");
        NAME as "a name" -> &'input str = Lexed::Word(name) => name;
        NUMBER as "a number" -> i64 = Lexed::Number(value) => value;
        TEXT as "text in quotes" -> String = Lexed::Text(text) => text;

        "(" = Lexed::Sign("(");   ")" = Lexed::Sign(")");   ":" = Lexed::Sign(":");
        "," = Lexed::Sign(",");   "=" = Lexed::Sign("=");   "+" = Lexed::Sign("+");
        "-" = Lexed::Sign("-");   "*" = Lexed::Sign("*");   "/" = Lexed::Sign("/");
        "%" = Lexed::Sign("%");   "<" = Lexed::Sign("<");   ">" = Lexed::Sign(">");
        "<=" = Lexed::Sign("<="); ">=" = Lexed::Sign(">="); "==" = Lexed::Sign("==");
        "!=" = Lexed::Sign("!=");

        NEWLINE as "the end of the line" = Lexed::Newline;
        INDENT as "an indented block" = Lexed::Indent;
        DEDENT as "the end of the block" = Lexed::Dedent;
    }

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
        = text:TEXT { Output::Text(text) } | value:expr { Output::Value(value) };

    rule expr -> Expr<'input>
        = #[nonassoc(1)] a:expr op:@comparison b:expr { apply(a, op, b) }
        | #[left(2)]     a:expr op:@sum b:expr        { apply(a, op, b) }
        | #[left(3)]     a:expr op:@product b:expr    { apply(a, op, b) }
        | #[prefix(4)]   sign:@"-" mut a:expr         { a.push(sign.map(|_| Step::Negate)); a }
        | "(" a:expr ")"                              { a }
        | value:@NUMBER                               { vec![value.map(Step::Number)] }
        | name:@NAME                                  { vec![name.map(Step::Variable)] };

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
