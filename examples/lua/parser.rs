//! The syntax of Lua 5.4, after section 9 of its manual.
//!
//! The manual's grammar is not LL(1). Four things make it so here:
//!
//! - `expr` gives its operators their precedence with attributes.
//! - `#[left_factor]` lets statements start alike, as the two kinds of `for` do.
//! - `#[greedy]` settles Lua's one ambiguity as Lua does: a `(` after an expression calls it.
//! - Where one token cannot tell a variable from another expression, the grammar takes an
//!   expression and a fallible action checks it: see `call_or_assignment` and `field`.
//!
//! Scope is not checked: labels, `break`, `<const>` and `...` are left to a later pass.

// With these paths, another crate gets the whole parser by including this one file.
#[path = "ast.rs"]
pub mod ast;
#[path = "nodes.rs"]
mod nodes;
#[path = "numerals.rs"]
mod numerals;
#[path = "strings.rs"]
mod strings;

use ast::BinaryOp::*;
use ast::*;
use ll1::Spanned;
use nodes::{binary, expr, prepend, unary};

ll1::grammar! {
    /// Lua source to a [`Block`] that borrows from it.
    #[bytes] // Strings and comments may hold any bytes.
    pub mod lua;

    skip r"[ \t\n\r\x0B\x0C]+";
    // No regex can count the `=` of a long bracket, so a function finds the end.
    skip r"--\[=*\[" then strings::close_long_bracket;
    // The longest match wins, so a short comment must not start like a long one.
    skip r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?";

    token NAME as "a name" = r"[A-Za-z_][0-9A-Za-z_]*";
    // As in Lua, a numeral includes adjacent letters: `3x` is one bad token, not two good ones.
    token NUMERAL as "a number"
        = r"(\.?[0-9]([0-9.]*[eE][+-])?|0[xX][0-9A-Fa-f.]*[pP][+-])[0-9A-Za-z_.]*";
    token STRING as "a string" = r#"(?sx)
        " ( [^"\\\r\n] | \\ (z\s* | \r\n | \n\r | .) )* "
      | ' ( [^'\\\r\n] | \\ (z\s* | \r\n | \n\r | .) )* '"#;
    token LONG_STRING as "a long string" = r"\[=*\[" then strings::close_long_bracket;

    /// A whole program. For the text of a file, call [`blank_script_line`] first.
    pub rule chunk -> Block<'input> = block;

    // Statements

    rule block -> Block<'input> = mut all:(@statement)* last:(@result)? { all.extend(last); all };

    rule result -> Statement<'input>
        = "return" values:expr ** "," ";"? { Statement::Return(values) };

    // Small rules keep frames small: each level of nesting uses stack only for its own statement.
    rule statement -> Statement<'input>
        = simple_statement | call_or_assignment | control | conditional | for_loop
        | function_statement | local;

    rule simple_statement -> Statement<'input>
        = ";"                  { Statement::Empty }
        | "break"              { Statement::Break }
        | "goto" label:name    { Statement::Goto(label) }
        | "::" label:name "::" { Statement::Label(label) };

    #[left_factor]
    rule call_or_assignment -> Statement<'input>
        = call:suffixed { nodes::call(call)? }
        | first:suffixed rest:after<",", suffixed>* "=" values:expr ++ ","
          { nodes::assignment(prepend(first, rest), values)? };

    rule control -> Statement<'input>
        = body:do_block                              { Statement::Do(body) }
        | "while" condition:expr body:do_block       { Statement::While { condition, body } }
        | "repeat" body:block "until" condition:expr { Statement::Repeat { body, condition } };

    rule do_block -> Block<'input> = "do" body:block "end" { body };

    rule conditional -> Statement<'input>
        = "if" branches:branch ++ "elseif" otherwise:after<"else", block>? "end"
          { Statement::If { branches, otherwise } };

    rule branch -> (Expr<'input>, Block<'input>)
        = condition:expr "then" body:block { (condition, body) };

    #[left_factor]
    rule for_loop -> Statement<'input>
        = "for" variable:name "=" start:expr "," limit:expr step:after<",", expr>? body:do_block
          { Statement::NumericFor(Box::new(NumericFor { variable, start, limit, step, body })) }
        | "for" first:name rest:after<",", name>* "in" values:expr ++ "," body:do_block {
            let variables = prepend(first, rest);
            Statement::GenericFor(Box::new(GenericFor { variables, values, body }))
        };

    rule function_statement -> Statement<'input>
        = "function" path:name ++ "." method:after<":", name>? function:function
          { Statement::Function { name: Box::new(FunctionName { path, method }), function } };

    #[left_factor]
    rule local -> Statement<'input>
        = "local" "function" name:name function:function
          { Statement::LocalFunction { name, function } }
        | "local" variables:variable ++ "," values:("=" values:expr ++ "," { values })?
          { nodes::local(variables, values.unwrap_or_default())? };

    rule variable -> (Name<'input>, Option<Attribute>)
        = name:name attribute:attribute? { (name, attribute) };

    rule attribute -> Attribute = "<" word:NAME ">" { nodes::attribute(word)? };

    // Expressions

    rule expr -> Expr<'input>
        = #[left(1)]    a:expr "or" b:expr          { binary(a, Or, b) }
        | #[left(2)]    a:expr "and" b:expr         { binary(a, And, b) }
        | #[left(3)]    a:expr op:comparison b:expr { binary(a, op, b) }
        | #[left(4)]    a:expr "|" b:expr           { binary(a, BitOr, b) }
        | #[left(5)]    a:expr "~" b:expr           { binary(a, BitXor, b) }
        | #[left(6)]    a:expr "&" b:expr           { binary(a, BitAnd, b) }
        | #[left(7)]    a:expr op:shift b:expr      { binary(a, op, b) }
        | #[right(8)]   a:expr ".." b:expr          { binary(a, Concat, b) }
        | #[left(9)]    a:expr op:sum b:expr        { binary(a, op, b) }
        | #[left(10)]   a:expr op:product b:expr    { binary(a, op, b) }
        | #[prefix(11)] op:sign a:expr              { unary(op, a, span!()) }
        | #[right(12)]  a:expr "^" b:expr           { binary(a, Power, b) }
        | suffixed
        | literal;

    rule comparison -> BinaryOp
        = "<" { Less } | "<=" { LessOrEqual } | ">" { Greater } | ">=" { GreaterOrEqual }
        | "==" { Equal } | "~=" { NotEqual };
    rule shift -> BinaryOp = "<<" { ShiftLeft } | ">>" { ShiftRight };
    rule sum -> BinaryOp = "+" { Add } | "-" { Subtract };
    rule product -> BinaryOp
        = "*" { Multiply } | "/" { Divide } | "//" { FloorDivide } | "%" { Modulo };
    rule sign -> UnaryOp
        = "not" { UnaryOp::Not } | "-" { UnaryOp::Negate }
        | "#" { UnaryOp::Length } | "~" { UnaryOp::BitNot };

    rule literal -> Expr<'input>
        = value:@constant              { Box::new(value) }
        | "function" function:function { expr(ExprKind::Function(function), span!()) }
        | string
        | table;

    rule constant -> ExprKind<'input>
        = "nil"        { ExprKind::Nil }
        | "true"       { ExprKind::Bool(true) }
        | "false"      { ExprKind::Bool(false) }
        | "..."        { ExprKind::Varargs }
        | text:NUMERAL { ExprKind::Number(numerals::value(text)?) };

    rule string -> Expr<'input>
        = text:STRING      { expr(ExprKind::String(strings::quoted(text)?), span!()) }
        | text:LONG_STRING { expr(ExprKind::String(strings::long(text)), span!()) };

    rule table -> Expr<'input>
        = "{" fields:field **? ("," | ";") "}" { expr(ExprKind::Table(fields), span!()) };

    #[left_factor]
    rule field -> Field<'input>
        = "[" key:expr "]" "=" value:expr { Field::Keyed(key, value) }
        | key:expr "=" value:expr         { nodes::named_field(*key, value)? }
        | value:expr                      { Field::Positional(value) };

    rule suffixed -> Expr<'input>
        = base:primary #[greedy] suffixes:(@suffix)* { nodes::suffixed(base, suffixes, span!()) };

    rule primary -> Expr<'input>
        = name:name          { expr(ExprKind::Name(name.value), name.span) }
        | "(" inner:expr ")" { expr(ExprKind::Parenthesized(inner), span!()) };

    rule suffix -> Suffix<'input>
        = "." name:name                     { Suffix::Field(name) }
        | "[" key:expr "]"                  { Suffix::Index(key) }
        | ":" name:name arguments:arguments { Suffix::Method(name, arguments) }
        | arguments:arguments               { Suffix::Call(arguments) };

    rule arguments -> Vec<Expr<'input>>
        = "(" values:expr ** "," ")" { values }
        | value:(string | table)     { vec![value] };

    rule function -> Box<Function<'input>>
        = "(" parameters:parameters? ")" body:block "end"
          { Box::new(Function { parameters: parameters.unwrap_or_default(), body }) };

    // Not a `++` list, as `...` may only come last. Mutually tail-recursive rules run as a loop.
    rule parameters -> Parameters<'input>
        = first:name rest:more_parameters { nodes::parameter(first, rest) }
        | "..."                           { Parameters { variadic: true, names: [].into() } };
    rule more_parameters -> Parameters<'input>
        = "," rest:parameters { rest }
        | ()                  { Parameters::default() };

    // Small parts

    rule name -> Name<'input>
        = text:NAME { Spanned { value: str::from_utf8(text)?, span: span!() } };

    rule after<mark, item: T> -> T = mark value:item { value };
}

/// Turns a first line that starts with `#`, such as `#!/usr/bin/lua`, into blanks.
///
/// Lua too does this when it loads a file, outside its grammar, where `#` is an operator.
/// Blanking the line, rather than cutting it off, keeps all offsets unchanged.
pub fn blank_script_line(file: &mut [u8]) {
    let ([0xEF, 0xBB, 0xBF, text @ ..] | text) = file; // After any byte-order mark.
    if text.starts_with(b"#") {
        // Lua ends this line only at LF, and so takes a file with CR line ends for one comment.
        let end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
        text.iter_mut().take_while(|byte| **byte != end).for_each(|byte| *byte = b' ');
    }
}
