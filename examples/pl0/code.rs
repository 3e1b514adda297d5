//! Code for a stack machine.

use std::ops::Range;

/// A compiled program.
#[derive(Default)]
pub struct Code {
    /// Each instruction, with the byte of the source that its errors point to.
    pub instructions: Vec<(Instruction, usize)>,
}

/// The index of an instruction.
pub type Address = usize;

/// One step of the machine.
#[derive(Clone, Copy)]
pub enum Instruction {
    Push(i64),
    Load(Variable),
    Store(Variable),
    Read(Variable),
    Write,
    Negate,
    Odd,
    Apply(Operator),
    Jump(Address),
    /// Pops a value and jumps if it is 0.
    JumpUnless(Address),
    Call(Procedure),
    /// Makes room for this many variables of the running block, each 0 at first.
    Reserve(usize),
    Return,
}

/// A binary operator. A comparison gives 1 or 0.
#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// Where a variable is kept.
#[derive(Clone, Copy)]
pub struct Variable {
    /// How many procedures enclose its declaration.
    pub level: usize,
    /// The variable's position among the variables of its block.
    pub index: usize,
}

/// Where a procedure starts.
#[derive(Clone, Copy)]
pub struct Procedure {
    /// The level of its own variables.
    pub level: usize,
    pub entry: Address,
}

impl Code {
    /// The address that the next instruction will have.
    pub fn here(&self) -> Address {
        self.instructions.len()
    }

    /// Adds an instruction for the source at `span`.
    pub fn emit(&mut self, instruction: Instruction, span: Range<usize>) {
        self.instructions.push((instruction, span.start));
    }

    /// Adds a jump whose target is not known yet, and gives its address for [`land`](Self::land).
    pub fn jump_ahead(&mut self, jump: fn(Address) -> Instruction, span: Range<usize>) -> Address {
        self.emit(jump(Address::MAX), span);
        self.here() - 1
    }

    /// Makes the jump at `jump` go to the next instruction.
    pub fn land(&mut self, jump: Address) {
        let here = self.here();
        match &mut self.instructions[jump].0 {
            Instruction::Jump(target) | Instruction::JumpUnless(target) => *target = here,
            _ => unreachable!("`jump_ahead` gave this address"),
        }
    }
}
