//! The static table: its layout, and how it is read. [`TableWriter`] writes it.
//!
//! Its parts are byte strings of little-endian 16-bit words, since rustc reads one literal far
//! faster than thousands of structs. A *wide* number takes two words, the low one first.

mod conditions;
mod forks;
pub mod inspect;
mod shapes;
mod writer;

use core::ops::Range;

use ll1_runtime::descent::limits::Limits;
use ll1_runtime::token::{END, Kind, Vocabulary};
use ll1_runtime::token_set::Runs;

pub use conditions::Conditions;
pub use forks::{Fork, ForkArm, Forks};
pub use shapes::{Presence, Shapes};
pub use writer::{RuleRecord, TableWriter};

/// A grammar in BNF with its sets.
#[derive(Clone, Copy, Debug)]
pub struct Table<'table> {
    /// The names of its tokens.
    pub vocabulary: &'table Vocabulary<'table>,
    /// The names of all rules, concatenated. A helper rule is named by the source that it stands
    /// for.
    pub names: &'table str,
    /// A [`RuleRecord`] for each rule.
    pub rules: &'table [u8],
    /// For each production, rule by rule: its address in `code`, and FIRST (both wide).
    pub productions: &'table [u8],
    /// The right sides, as pairs of an operation and its argument.
    pub code: &'table [u8],
    /// The distinct sets, as [`Runs`].
    pub sets: &'table [u8],
    /// Whether how text is read depends on the tokens that can come next.
    pub is_contextual: bool,
    /// For each address, 1 if it is in a `#[no_skip]` rule, and else 0. It is empty if there is no such rule.
    pub no_skip: &'table [u8],
    /// What assertions and fallbacks add, if the grammar has any.
    pub conditions: Option<&'table Conditions<'table>>,
    /// The cells that the next token does not decide, if there are any.
    pub forks: Option<&'table Forks<'table>>,
    /// The tree shapes for `#[ast]` and `#[transparent]`, if the grammar has either.
    pub shapes: Option<&'table Shapes<'table>>,
    /// The grammar's limits on inputs.
    pub limits: Limits,
}

/// An index in [`Table::rules`].
pub type RuleId = u16;
/// An index in [`Table::code`].
pub type Address = u32;
/// The precedence of an operator, from 0 within its rule.
pub type Level = u16;

/// One step of a right side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Instruction {
    /// Matches a token.
    Token(Kind),
    /// Matches a helper rule.
    Call(RuleId),
    /// A tail call of a helper rule, which needs no frame of its own.
    Jump(RuleId),
    /// Matches one of the user's rules.
    Node {
        /// The rule.
        rule: RuleId,
        /// Whether the typed parser may count the call against `max_depth`.
        nests: bool,
    },
    /// Matches the last operand of an operator: its own rule, with the operators from `loosest` up.
    Operand {
        /// The rule.
        rule: RuleId,
        /// The lowest level that it takes.
        loosest: Level,
    },
    /// Jumps to the operator of this helper rule that the token starts, if the caller allows it.
    Operators(RuleId),
    /// Starts an operator of this level: the node so far becomes the first child of a new one.
    Wrap(Level),
    /// Ends a non-associative operator: fails on another of this level. `Operators` comes next.
    Bar(Level),
    /// Matches nothing, and tells views which of the factored alternatives of this row was taken.
    Mark(RuleId),
    /// Matches any token after the items of a trial, whose rule this is, in a table with [`Conditions`]. The lexer looks
    /// for FOLLOW of that rule.
    Accept(RuleId),
    /// Ends a helper rule.
    Return,
    /// Ends one of the user's rules.
    Leave,
}

/// The first word of each [`Instruction`]. The second is its argument.
mod opcode {
    pub const TOKEN: u16 = 0;
    pub const CALL: u16 = 1;
    pub const JUMP: u16 = 2;
    pub const OPERATORS: u16 = 3;
    pub const WRAP: u16 = 4;
    pub const BAR: u16 = 5;
    pub const RETURN: u16 = 6;
    pub const LEAVE: u16 = 7;
    pub const NODE: u16 = 8;
    pub const NESTING_NODE: u16 = 9;
    pub const MARK: u16 = 10;
    pub const ACCEPT: u16 = 11;
    /// The operand's level is added to it.
    pub const OPERAND: u16 = 12;
}

/// The word at which each field of a [`RuleRecord`] starts.
mod field {
    pub const NAME_START: usize = 0;
    pub const NAME_END: usize = 2;
    pub const FIRST: usize = 4;
    pub const FOLLOW: usize = 6;
    pub const PRODUCTIONS_START: usize = 8;
    pub const PRODUCTIONS_END: usize = 9;
    pub const SHORTEST: usize = 10;
    pub const MIN_LENGTH: usize = 11;
    pub const VARIANT: usize = 12;
    pub const FLAGS: usize = 13;
    /// How many words a record has.
    pub const COUNT: usize = 14;
}

/// The bits of [`field::FLAGS`].
mod flag {
    pub const ENDLESS: u16 = 1;
    pub const RECURRENT: u16 = 2;
}

/// The [`field::VARIANT`] of a helper rule.
const NO_VARIANT: u16 = u16::MAX;

/// One row of the table.
#[derive(Clone, Copy)]
pub struct Rule<'table> {
    names: &'table str,
    sets: &'table [u8],
    record: &'table [[u8; 2]; field::COUNT],
}

/// One alternative of a rule.
#[derive(Clone, Copy)]
pub struct Production<'table> {
    /// The address of its code.
    pub start: Address,
    /// The tokens that select it, unless they only follow its rule.
    pub first: Runs<'table>,
}

impl<'table> Table<'table> {
    /// How many rules it has, helpers too.
    #[inline]
    pub fn rule_count(&self) -> usize {
        self.rules.len() / (2 * field::COUNT)
    }

    /// How many instructions it has.
    #[inline]
    pub fn address_count(&self) -> usize {
        self.code.len() / 4
    }

    /// The row of a rule.
    #[inline]
    pub fn rule(&self, id: RuleId) -> Rule<'table> {
        Rule {
            names: self.names,
            sets: self.sets,
            record: &words(self.rules).as_chunks().0[usize::from(id)],
        }
    }

    /// One of the [`productions`](Rule::productions) of a rule.
    #[inline]
    pub fn production(&self, index: u16) -> Production<'table> {
        let record = &words(self.productions)[4 * usize::from(index)..];
        Production { start: wide(record, 0), first: set(self.sets, wide(record, 2)) }
    }

    /// The instruction at an address.
    #[inline(always)]
    pub fn instruction(&self, at: Address) -> Instruction {
        let words = u32::from_le_bytes(self.code.as_chunks().0[at as usize]);
        let argument = (words >> 16) as u16;
        match words as u16 {
            opcode::TOKEN => Instruction::Token(argument),
            opcode::CALL => Instruction::Call(argument),
            opcode::JUMP => Instruction::Jump(argument),
            opcode::OPERATORS => Instruction::Operators(argument),
            opcode::WRAP => Instruction::Wrap(argument),
            opcode::BAR => Instruction::Bar(argument),
            opcode::MARK => Instruction::Mark(argument),
            opcode::ACCEPT => Instruction::Accept(argument),
            opcode::RETURN => Instruction::Return,
            opcode::LEAVE => Instruction::Leave,
            opcode::NODE => Instruction::Node { rule: argument, nests: false },
            opcode::NESTING_NODE => Instruction::Node { rule: argument, nests: true },
            level => Instruction::Operand { rule: argument, loosest: level - opcode::OPERAND },
        }
    }

    /// The instructions from `start` to the end of its production, without the one that ends it.
    #[inline]
    pub fn rest(&self, start: Address) -> impl Iterator<Item = (Address, Instruction)> {
        let all = (start..).map(|at| (at, self.instruction(at)));
        all.take_while(|(_, step)| !matches!(step, Instruction::Return | Instruction::Leave))
    }

    /// If `rule` has operators: the helper for its alternatives that are none, and the helper that loops over them.
    #[inline]
    pub fn operator_helpers(&self, rule: RuleId) -> Option<(RuleId, RuleId)> {
        let start = self.production(self.rule(rule).shortest()).start;
        let Instruction::Call(atoms) = self.instruction(start) else { return None };
        let Instruction::Operators(operators) = self.instruction(start + 1) else { return None };
        Some((atoms, operators))
    }

    /// The number of kinds, which is also the column of the end of the input.
    #[inline]
    pub fn end_column(&self) -> usize {
        self.vocabulary.names.len()
    }

    /// The column of `kind`. Any kind that is not a token of the grammar maps to the column of the
    /// end.
    #[inline]
    pub fn column(&self, kind: Kind) -> usize {
        usize::from(kind).min(self.end_column())
    }

    /// Whether the instruction at `at` is in a `#[no_skip]` rule.
    #[inline]
    pub fn is_no_skip(&self, at: Address) -> bool {
        self.no_skip.get(at as usize) == Some(&1)
    }

    /// Whether spaced tokens differ from touching ones.
    #[inline]
    pub fn has_no_skip(&self) -> bool {
        !self.no_skip.is_empty()
    }

    /// How many words a context takes.
    #[inline]
    pub fn context_width(&self) -> usize {
        self.layout().width()
    }

    /// The kinds that have a [`Fork`], if any has.
    #[inline]
    pub fn forked_tokens(&self) -> Option<Runs<'table>> {
        self.forks.map(|forks| set(self.sets, forks.tokens))
    }

    /// Whether some cell of the column of `kind` is a [`Fork`].
    #[inline]
    pub fn forks_on(&self, kind: Kind) -> bool {
        self.forked_tokens().is_some_and(|tokens| tokens.contains(kind.into()))
    }

    /// Every token, and then the end.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> + use<> {
        (0..self.end_column() as Kind).chain([END])
    }
}

impl Instruction {
    /// The rule that it matches, if any.
    #[inline]
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Call(rule) | Self::Jump(rule) | Self::Operators(rule) => Some(rule),
            Self::Node { rule, .. } | Self::Operand { rule, .. } => Some(rule),
            _ => None,
        }
    }
}

impl<'table> Rule<'table> {
    /// Its name or, for a helper, the source that it stands for.
    pub fn name(self) -> &'table str {
        &self.names[wide(self.record, field::NAME_START) as usize
            ..wide(self.record, field::NAME_END) as usize]
    }

    /// The tokens that it can start with.
    #[inline]
    pub fn first(self) -> Runs<'table> {
        set(self.sets, wide(self.record, field::FIRST))
    }

    /// The tokens that can come after it.
    pub fn follow(self) -> Runs<'table> {
        set(self.sets, wide(self.record, field::FOLLOW))
    }

    /// Its indices for [`Table::production`].
    #[inline]
    pub fn productions(self) -> Range<u16> {
        word(self.record, field::PRODUCTIONS_START)..word(self.record, field::PRODUCTIONS_END)
    }

    /// The production that derives the fewest tokens: the empty one, if there is one.
    #[inline]
    pub fn shortest(self) -> u16 {
        word(self.record, field::SHORTEST)
    }

    /// The fewest tokens that it derives, saturating at `u16::MAX`.
    #[inline]
    pub fn min_length(self) -> u16 {
        word(self.record, field::MIN_LENGTH)
    }

    /// Whether it can match nothing, if its assertions hold.
    #[inline]
    pub fn is_nullable(self) -> bool {
        self.min_length() == 0
    }

    /// For a user's rule, its index among those: the same as in the generated `Rule` enum.
    #[inline]
    pub fn variant(self) -> Option<u16> {
        Some(word(self.record, field::VARIANT)).filter(|&variant| variant != NO_VARIANT)
    }

    /// Whether it derives strings of any length.
    pub fn is_endless(self) -> bool {
        word(self.record, field::FLAGS) & flag::ENDLESS != 0
    }

    /// Whether one input can use it any number of times.
    pub fn is_recurrent(self) -> bool {
        word(self.record, field::FLAGS) & flag::RECURRENT != 0
    }
}

#[inline]
fn set(sets: &[u8], offset: u32) -> Runs<'_> {
    Runs::read(&sets[offset as usize..]).0
}

#[inline]
fn words(bytes: &[u8]) -> &[[u8; 2]] {
    bytes.as_chunks().0
}

#[inline]
fn word(words: &[[u8; 2]], index: usize) -> u16 {
    u16::from_le_bytes(words[index])
}

#[inline]
fn wide(words: &[[u8; 2]], index: usize) -> u32 {
    u32::from(word(words, index)) | u32::from(word(words, index + 1)) << 16
}
