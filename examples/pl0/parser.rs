//! A one-pass compiler for PL/0. It builds no tree: actions look names up and emit code at once.
//!
//! That is safe because the parser never backtracks, so each action runs once and in order.
//! Where something must happen in the middle of a construct, that part is a rule of its own, as
//! `heading` and `test` are.

use crate::code::Instruction::*;
use crate::code::{Address, Code, Instruction, Operator, Variable};
use crate::symbols::{Symbol, Symbols};

ll1::grammar! {
    /// PL/0 to [`Code`]. Every action sees the two parameters.
    #[ignore_case] // For literals. `Symbols` does the same for names.
    pub mod pl0(symbols: &mut Symbols, code: &mut Code);

    skip r"\s+";
    skip r"\{" until "}";
    skip r"\(\*" until "*)";
    token NAME as "a name" = r"[A-Za-z_][0-9A-Za-z_]*";
    token NUMBER as "a number" = r"[0-9]+";

    pub rule program = block ".";

    // Declarations

    rule block = data procedure* statement { code.emit(Return, span!()) };

    rule data
        = ("const" constant ++ "," ";")? ("var" variable ++ "," ";")?
          { code.emit(Reserve(symbols.variable_count()), span!()) };

    rule constant = name:NAME "=" value:number { symbols.declare(name, Symbol::Constant(value))? };

    rule variable = name:NAME { symbols.declare_variable(name)? };

    rule procedure = bypass:heading ";" block ";" { symbols.close_scope(); code.land(bypass) };

    // The name is declared before the body is read, so the body can call it.
    rule heading -> Address = "procedure" name:NAME {
        let bypass = code.jump_ahead(Jump, span!());
        symbols.declare_procedure(name, code.here())?;
        symbols.open_scope();
        bypass
    };

    // Statements

    rule statement
        = to:target ":=" expr             { code.emit(Store(to), span!()) }
        | ("?" | "read") to:target        { code.emit(Read(to), span!()) }
        | ("!" | "write") expr            { code.emit(Write, span!()) }
        | "call" name:NAME                { code.emit(Call(symbols.procedure(name)?), span!()) }
        | "if" exit:test "then" statement { code.land(exit) }
        | "while" top:here exit:test "do" statement
          { code.emit(Jump(top), span!()); code.land(exit) }
        | "begin" statement ++ ";" "end"
        | ();

    rule target -> Variable = name:NAME { symbols.variable(name)? };

    // A marker rule: it matches nothing, and gives the address of the next instruction.
    rule here -> Address = { code.here() };

    rule test -> Address = condition { code.jump_ahead(JumpUnless, span!()) };

    // Expressions. Operands are emitted before their operator, as a stack machine needs them.

    rule condition
        = "odd" expr              { code.emit(Odd, span!()) }
        | expr op:comparison expr { code.emit(Apply(op), span!()) };

    rule comparison -> Operator
        = "="          { Operator::Equal }
        | ("#" | "<>") { Operator::NotEqual }
        | "<"          { Operator::Less }
        | "<="         { Operator::LessOrEqual }
        | ">"          { Operator::Greater }
        | ">="         { Operator::GreaterOrEqual };

    rule expr
        = #[left(1)]   expr "+" expr { code.emit(Apply(Operator::Add), span!()) }
        | #[left(1)]   expr "-" expr { code.emit(Apply(Operator::Subtract), span!()) }
        | #[left(2)]   expr "*" expr { code.emit(Apply(Operator::Multiply), span!()) }
        | #[left(2)]   expr "/" expr { code.emit(Apply(Operator::Divide), span!()) }
        | #[prefix(3)] "-" expr      { code.emit(Negate, span!()) }
        | #[prefix(3)] "+" expr
        | "(" expr ")"
        | value:number               { code.emit(Push(value), span!()) }
        | name:NAME                  { code.emit(fetch(symbols, name)?, span!()) };

    rule number -> i64
        = digits:NUMBER { digits.parse().map_err(|_| "this number does not fit in 64 bits")? };
}

/// The instruction that pushes the value of `name`.
fn fetch(symbols: &Symbols, name: &str) -> Result<Instruction, String> {
    match symbols.find(name)? {
        Symbol::Constant(value) => Ok(Push(value)),
        Symbol::Variable(variable) => Ok(Load(variable)),
        Symbol::Procedure(_) => Err(format!("`{name}` is a procedure, so it has no value")),
    }
}
