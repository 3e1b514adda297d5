//! Runs [`Code`]. Calls are kept on the heap and counted, so no program overflows the real stack.

use std::collections::VecDeque;
use std::io::{self, Write};

use crate::code::{Address, Code, Instruction, Operator, Variable};
use crate::common::Halt;

/// How many calls and variables may be live at once.
const CAPACITY: usize = 1_000_000;

const OVERFLOW: &str = "the result does not fit in 64 bits";

/// Runs a program on standard input and output.
pub fn run(code: &Code) -> Result<(), Halt> {
    let mut machine = Machine { bases: vec![0], ..Machine::default() };
    let mut next = 0;
    loop {
        let (instruction, offset) = code.instructions[next];
        let fault = |cause: &str| Halt::Fault(offset, cause.into());
        next += 1;
        match instruction {
            Instruction::Push(value) => machine.operands.push(value),
            Instruction::Load(variable) => {
                let value = *machine.cell(variable);
                machine.operands.push(value);
            }
            Instruction::Store(variable) => *machine.cell(variable) = machine.pop(),
            Instruction::Read(variable) => {
                *machine.cell(variable) = machine.read().map_err(|cause| fault(&cause))?;
            }
            Instruction::Write => {
                writeln!(io::stdout(), "{}", machine.pop()).map_err(Halt::Output)?
            }
            Instruction::Negate => {
                let value = machine.pop().checked_neg().ok_or(OVERFLOW).map_err(fault)?;
                machine.operands.push(value);
            }
            Instruction::Odd => {
                let value = machine.pop() & 1;
                machine.operands.push(value);
            }
            Instruction::Apply(operator) => {
                let (b, a) = (machine.pop(), machine.pop());
                machine.operands.push(apply(operator, a, b).map_err(fault)?);
            }
            Instruction::Jump(target) => next = target,
            Instruction::JumpUnless(target) => {
                if machine.pop() == 0 {
                    next = target;
                }
            }
            Instruction::Call(procedure) => {
                machine.enter(procedure.level, next).map_err(fault)?;
                next = procedure.entry;
            }
            Instruction::Reserve(count) => machine.variables.extend(std::iter::repeat_n(0, count)),
            Instruction::Return => match machine.leave() {
                Some(address) => next = address,
                None => return Ok(()),
            },
        }
    }
}

fn apply(operator: Operator, a: i64, b: i64) -> Result<i64, &'static str> {
    match operator {
        Operator::Add => a.checked_add(b).ok_or(OVERFLOW),
        Operator::Subtract => a.checked_sub(b).ok_or(OVERFLOW),
        Operator::Multiply => a.checked_mul(b).ok_or(OVERFLOW),
        Operator::Divide if b == 0 => Err("division by zero"),
        Operator::Divide => a.checked_div(b).ok_or(OVERFLOW),
        Operator::Equal => Ok((a == b).into()),
        Operator::NotEqual => Ok((a != b).into()),
        Operator::Less => Ok((a < b).into()),
        Operator::LessOrEqual => Ok((a <= b).into()),
        Operator::Greater => Ok((a > b).into()),
        Operator::GreaterOrEqual => Ok((a >= b).into()),
    }
}

#[derive(Default)]
struct Machine {
    operands: Vec<i64>,
    /// The variables of the program, then those of each call that has not returned.
    variables: Vec<i64>,
    /// For each level, where the variables of its latest call start: Dijkstra's display.
    bases: Vec<usize>,
    calls: Vec<Call>,
    /// What is left of the last line of input.
    words: VecDeque<String>,
}

/// The state that a `Return` restores.
struct Call {
    level: usize,
    base: usize,
    next: Address,
}

impl Machine {
    fn pop(&mut self) -> i64 {
        self.operands.pop().expect("the compiler emits operands first")
    }

    fn cell(&mut self, variable: Variable) -> &mut i64 {
        &mut self.variables[self.bases[variable.level] + variable.index]
    }

    fn enter(&mut self, level: usize, next: Address) -> Result<(), &'static str> {
        if self.calls.len() + self.variables.len() >= CAPACITY {
            return Err("too many calls have not returned");
        }
        if level == self.bases.len() {
            self.bases.push(0);
        }
        let base = std::mem::replace(&mut self.bases[level], self.variables.len());
        self.calls.push(Call { level, base, next });
        Ok(())
    }

    /// The return address, unless the program itself has ended.
    fn leave(&mut self) -> Option<Address> {
        let Call { level, base, next } = self.calls.pop()?;
        self.variables.truncate(std::mem::replace(&mut self.bases[level], base));
        Some(next)
    }

    fn read(&mut self) -> Result<i64, String> {
        loop {
            if let Some(word) = self.words.pop_front() {
                return word
                    .parse()
                    .map_err(|_| format!("the input {word:?} is no 64-bit integer"));
            }
            let line = io::stdin().lines().next().ok_or("the input has no more numbers")?;
            let line = line.map_err(|error| format!("cannot read the input: {error}"))?;
            self.words
                .extend(line.trim_start_matches('\u{FEFF}').split_whitespace().map(String::from));
        }
    }
}
