//! What can come next. A *context* is that set of tokens, as bits. The machine derives it as it runs, and the macro
//! compiles the same [`Sites`] into a typed parser.
//!
//! The context at an address is what the rest of its production can start with and, if that rest can
//! be empty, the context of the frame below. So it is exact: no distant rule changes the answer.

use alloc::vec::Vec;

use ll1_runtime::lex::cursor::Context;
use ll1_runtime::token_set::bits;

use crate::table::{Address, Instruction, Level, RuleId, Table};

/// What each address does to a context, worked out from the table when it is first asked for.
pub struct Sites<'table> {
    table: &'table Table<'table>,
    /// Where the words of each address start, or [`UNKNOWN`]. It is empty until the input has paid for it.
    starts: Vec<u32>,
    /// See [`at`](Self::at).
    words: Vec<[u64; 2]>,
}

const UNKNOWN: u32 = u32::MAX;
/// About how many of [`Sites::starts`] can be written in the time that one word is worked out.
const STARTS_PER_WORD: usize = 256;

impl<'table> Sites<'table> {
    /// None is known yet.
    pub fn new(table: &'table Table<'table>) -> Self {
        Self { table, starts: Vec::new(), words: Vec::new() }
    }

    /// For each word of a context: the tokens that the address `at` adds, and those that it keeps of the frame below.
    /// Other words may follow.
    #[inline]
    pub fn at(&mut self, at: Address) -> &[[u64; 2]] {
        let start = match self.starts.get(at as usize) {
            None | Some(&UNKNOWN) => self.add(at),
            Some(&start) => start as usize,
        };
        &self.words[start..]
    }

    /// Turns the context of the frame below into that at the address `at`.
    #[inline]
    pub(crate) fn enter(&mut self, at: Address, context: &mut [u64]) {
        for (word, [added, kept]) in context.iter_mut().zip(self.at(at)) {
            *word = *word & kept | added;
        }
    }

    /// Appends the words of `at`, and returns where they start.
    #[cold]
    fn add(&mut self, at: Address) -> usize {
        let (table, start) = (self.table, self.words.len());
        let (first, kept) = rest_of_production(table, at);
        // Which operators a rule may take depends on its caller. So they count after the call, and not in the rule.
        let mut operators = alloc::vec![0; first.len()];
        let call = at.checked_sub(1).map(|call| table.instruction(call));
        let callee = call.and_then(|call| add_operators_of(table, call, &mut operators));
        for is_spaced in [false, true].into_iter().take(1 + usize::from(table.has_no_skip())) {
            let mask = |at| if is_spaced && table.is_no_skip(at) { 0 } else { u64::MAX };
            let (own, callees) = (mask(at), callee.map_or(0, mask));
            let added = first
                .iter()
                .zip(&operators)
                .map(|(first, operators)| first & own | operators & callees);
            self.words.extend(added.zip(&kept).map(|(added, &kept)| [added, kept]));
        }
        if self.words.len() * STARTS_PER_WORD >= table.address_count() {
            self.starts.resize(table.address_count(), UNKNOWN);
            self.starts[at as usize] = start as u32;
        }
        start
    }
}

/// The tokens that the rest of a production can start with, and a mask of those that can get past it.
fn rest_of_production(table: &Table, at: Address) -> (Vec<u64>, Vec<u64>) {
    let width = Context::set_width(table.end_column());
    let (mut first, mut kept) = (alloc::vec![0; width], alloc::vec![u64::MAX; width]);
    for (address, instruction) in table.rest(at) {
        let rule = match instruction {
            Instruction::Token(kind) => {
                bits::insert(&mut first, table.column(kind));
                return (first, alloc::vec![0; width]);
            }
            Instruction::Bar(barred) => {
                let Some(operators) = table.instruction(address + 1).rule() else { continue };
                let (mut own, mut others) = (alloc::vec![0; width], alloc::vec![0; width]);
                add_operators(table, operators, |level| level == barred, &mut own);
                add_operators(table, operators, |level| level != barred, &mut others);
                kept = own.iter().zip(others).map(|(own, others)| !own | others).collect();
                continue;
            }
            // FIRST of an operand that can be empty has every operator, however loose.
            Instruction::Operand { rule, .. } => {
                table.operator_helpers(rule).map_or(rule, |(atoms, _)| atoms)
            }
            Instruction::Call(rule) | Instruction::Jump(rule) | Instruction::Node { rule, .. } => {
                rule
            }
            _ => continue,
        };
        table.rule(rule).first().columns().for_each(|column| bits::insert(&mut first, column));
        if !table.rule(rule).is_nullable() {
            return (first, alloc::vec![0; width]);
        }
        add_operators_of(table, instruction, &mut first);
    }
    (first, kept)
}

/// Adds to `set` the operators that `call` lets its callee take. If that has any, returns an address in it.
fn add_operators_of(table: &Table, call: Instruction, set: &mut Vec<u64>) -> Option<Address> {
    let (callee, loosest) = match call {
        Instruction::Node { rule, .. } => (rule, 0),
        Instruction::Operand { rule, loosest } => (rule, loosest),
        _ => return None,
    };
    let (_, operators) = table.operator_helpers(callee)?;
    add_operators(table, operators, |level| level >= loosest, set);
    Some(table.production(table.rule(callee).shortest()).start)
}

/// Adds to `set` the first tokens of those productions of `operators` whose level is `wanted`.
fn add_operators(
    table: &Table,
    operators: RuleId,
    wanted: impl Fn(Level) -> bool,
    set: &mut Vec<u64>,
) {
    for production in table.rule(operators).productions().map(|index| table.production(index)) {
        if matches!(table.instruction(production.start), Instruction::Wrap(level) if wanted(level))
        {
            production.first.columns().for_each(|column| bits::insert(set, column));
        }
    }
}

/// The context at each frame of a stack, worked out when it is first asked for.
#[derive(Clone, Default)]
pub(super) struct ContextStack {
    /// The contexts of the first `known` frames, concatenated.
    words: Vec<u64>,
    known: usize,
}

impl ContextStack {
    /// Notes that the frame at `index` is about to change.
    #[inline(always)]
    pub fn forget_from(&mut self, index: usize) {
        self.known = self.known.min(index);
    }

    /// Updates `context` from the one below the first of `frames` to the one at the last.
    pub fn climb(&mut self, sites: &mut Sites, frames: &[Address], context: &mut [u64]) {
        let (width, known) = (context.len(), self.known.min(frames.len()));
        if let Some(last) = known.checked_sub(1) {
            context.copy_from_slice(&self.words[last * width..][..width]);
        }
        if known < frames.len() {
            self.words.truncate(known * width);
            for &address in &frames[known..] {
                sites.enter(address, context);
                self.words.extend_from_slice(context);
            }
            self.known = frames.len();
        }
    }
}
