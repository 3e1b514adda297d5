//! Writes the parts of a [`Table`](super::Table), for the macro and the command.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use ll1_runtime::token_set::Runs;

use super::{Address, Instruction, NO_VARIANT, field, flag, opcode};

/// The parts of a [`Table`](super::Table), under the same names.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs, reason = "the fields of `Table` say what they hold")]
pub struct TableWriter {
    pub names: String,
    pub rules: Vec<u8>,
    pub productions: Vec<u8>,
    pub code: Vec<u8>,
    pub sets: Vec<u8>,
    pub no_skip: Vec<u8>,
    /// The `productions` of its [`Conditions`](super::Conditions).
    pub narrowings: Vec<u8>,
}

/// What the table says of one rule.
#[derive(Clone, Debug)]
pub struct RuleRecord<'name> {
    /// Its name or, for a helper, the source that it stands for.
    pub name: &'name str,
    /// FIRST, as [`TableWriter::set`] gave it.
    pub first: u32,
    /// FOLLOW, as [`TableWriter::set`] gave it.
    pub follow: u32,
    /// The indices of its productions.
    pub productions: Range<u16>,
    /// The index of the one that derives the fewest tokens.
    pub shortest: u16,
    /// The length of that derivation, saturating at `u16::MAX`.
    pub min_length: u16,
    /// For a user's rule, its index in the generated `Rule` enum.
    pub variant: Option<u16>,
    /// Whether it derives strings of any length.
    pub is_endless: bool,
    /// Whether one input can use it any number of times.
    pub is_recurrent: bool,
}

impl TableWriter {
    /// Appends a rule.
    pub fn rule(&mut self, rule: &RuleRecord<'_>) {
        let mut record = [0; field::COUNT];
        let name_start = self.names.len() as u32;
        self.names.push_str(rule.name);
        for (at, value) in [
            (field::NAME_START, name_start),
            (field::NAME_END, self.names.len() as u32),
            (field::FIRST, rule.first),
            (field::FOLLOW, rule.follow),
        ] {
            (record[at], record[at + 1]) = (value as u16, (value >> 16) as u16);
        }
        record[field::PRODUCTIONS_START] = rule.productions.start;
        record[field::PRODUCTIONS_END] = rule.productions.end;
        record[field::SHORTEST] = rule.shortest;
        record[field::MIN_LENGTH] = rule.min_length;
        record[field::VARIANT] = rule.variant.unwrap_or(NO_VARIANT);
        for (is_set, bit) in
            [(rule.is_endless, flag::ENDLESS), (rule.is_recurrent, flag::RECURRENT)]
        {
            record[field::FLAGS] |= if is_set { bit } else { 0 };
        }
        push_words(&mut self.rules, &record);
    }

    /// Appends a production whose code is at `start`.
    pub fn production(&mut self, start: Address, first: u32) {
        self.productions.extend_from_slice(&start.to_le_bytes());
        self.productions.extend_from_slice(&first.to_le_bytes());
    }

    /// Appends, for the last production, the columns before which it is empty, and those of its FIRST and of the former
    /// that need a fallback. Each is as [`set`](Self::set) gave it.
    pub fn narrowing(&mut self, sets: [u32; 3]) {
        self.narrowings.extend(sets.into_iter().flat_map(u32::to_le_bytes));
    }

    /// The address of the next instruction.
    pub fn address(&self) -> Address {
        (self.code.len() / 4) as Address
    }

    /// Appends an instruction.
    pub fn instruction(&mut self, instruction: Instruction) {
        let words = match instruction {
            Instruction::Token(kind) => [opcode::TOKEN, kind],
            Instruction::Call(rule) => [opcode::CALL, rule],
            Instruction::Jump(rule) => [opcode::JUMP, rule],
            Instruction::Operators(rule) => [opcode::OPERATORS, rule],
            Instruction::Wrap(level) => [opcode::WRAP, level],
            Instruction::Bar(level) => [opcode::BAR, level],
            Instruction::Mark(row) => [opcode::MARK, row],
            Instruction::Accept(trial) => [opcode::ACCEPT, trial],
            Instruction::Return => [opcode::RETURN, 0],
            Instruction::Leave => [opcode::LEAVE, 0],
            Instruction::Node { rule, nests: false } => [opcode::NODE, rule],
            Instruction::Node { rule, nests: true } => [opcode::NESTING_NODE, rule],
            Instruction::Operand { rule, loosest } => [opcode::OPERAND + loosest, rule],
        };
        push_words(&mut self.code, &words);
    }

    /// Appends the set of `columns`, which ascend, and returns its offset.
    pub fn set(&mut self, columns: impl IntoIterator<Item = usize>) -> u32 {
        let offset = self.sets.len() as u32;
        Runs::write(columns, &mut self.sets);
        offset
    }
}

fn push_words(bytes: &mut Vec<u8>, words: &[u16]) {
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
}
