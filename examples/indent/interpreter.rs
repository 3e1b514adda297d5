//! Runs the syntax tree. It recurses only into blocks, whose depth the parser has limited.

use std::collections::HashMap;
use std::io::{self, Write};

use crate::ast::{Block, Expr, Operator, Output, Statement, Step};
use crate::common::Halt;

/// Runs a program, which prints to standard output.
pub fn run(program: &Block<'_>) -> Result<(), Halt> {
    Variables::default().run(program)
}

#[derive(Default)]
struct Variables<'input>(HashMap<&'input str, i64>);

impl<'input> Variables<'input> {
    fn run(&mut self, block: &Block<'input>) -> Result<(), Halt> {
        for statement in block {
            match statement {
                Statement::Assign(name, value) => {
                    self.0.insert(name, self.evaluate(value)?);
                }
                Statement::Print(items) => self.print(items)?,
                Statement::While(condition, body) => {
                    while self.evaluate(condition)? != 0 {
                        self.run(body)?;
                    }
                }
                Statement::If(branches, otherwise) => {
                    self.run(self.choose(branches)?.unwrap_or(otherwise))?
                }
            }
        }
        Ok(())
    }

    fn choose<'tree, T>(&self, branches: &'tree [(Expr<'_>, T)]) -> Result<Option<&'tree T>, Halt> {
        for (condition, body) in branches {
            if self.evaluate(condition)? != 0 {
                return Ok(Some(body));
            }
        }
        Ok(None)
    }

    fn print(&self, items: &[Output<'_>]) -> Result<(), Halt> {
        let words = items.iter().map(|item| match item {
            Output::Text(text) => Ok(text.clone()),
            Output::Value(value) => self.evaluate(value).map(|value| value.to_string()),
        });
        let line = words.collect::<Result<Vec<_>, _>>()?.join(" ");
        writeln!(io::stdout(), "{line}").map_err(Halt::Output)
    }

    fn evaluate(&self, expr: &Expr<'_>) -> Result<i64, Halt> {
        let mut stack = Vec::new();
        for step in expr {
            let mut pop = || stack.pop().expect("operands come before their operator");
            let value = match step.value {
                Step::Number(value) => Ok(value),
                Step::Variable(name) => {
                    self.0.get(name).copied().ok_or_else(|| format!("`{name}` has no value yet"))
                }
                Step::Negate => apply(0, Operator::Subtract, pop()),
                Step::Apply(operator) => {
                    let right = pop();
                    apply(pop(), operator, right)
                }
            };
            stack.push(value.map_err(|cause| Halt::Fault(step.span.start, cause))?);
        }
        Ok(stack[0])
    }
}

fn apply(left: i64, operator: Operator, right: i64) -> Result<i64, String> {
    // Nothing overflows in 128 bits, so one check at the end serves every operator.
    let (a, b) = (i128::from(left), i128::from(right));
    let exact = match operator {
        Operator::Divide | Operator::Remainder if b == 0 => return Err("division by zero".into()),
        Operator::Divide => a / b,
        Operator::Remainder => a % b,
        Operator::Multiply => a * b,
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Equal => (a == b).into(),
        Operator::NotEqual => (a != b).into(),
        Operator::Less => (a < b).into(),
        Operator::LessOrEqual => (a <= b).into(),
        Operator::Greater => (a > b).into(),
        Operator::GreaterOrEqual => (a >= b).into(),
    };
    exact.try_into().map_err(|_| "the result does not fit in 64 bits".into())
}
