//! What can come next. A *context* is that set of tokens, as bits. The machine derives it as it runs, and the macro
//! compiles the same [`Sites`] into a typed parser.
//!
//! The context at an address is what the rest of its production can start with and, if that rest can
//! be empty, the context of the frame below. So it is exact: no distant rule changes the answer.

use alloc::vec::Vec;

use ll1_runtime::lex::cursor::Context;

use crate::steps;
use crate::table::{Address, Instruction, Level, Production, RuleId, Table};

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
        self.words.resize(start + table.context_width(), [0, u64::MAX]);
        SiteWriter { table, words: &mut self.words[start..] }.fill(at);
        if self.words.len() * STARTS_PER_WORD >= table.address_count() {
            self.starts.resize(table.address_count(), UNKNOWN);
            self.starts[at as usize] = start as u32;
        }
        start
    }
}

/// The words of one address, while they are worked out.
struct SiteWriter<'sites> {
    table: &'sites Table<'sites>,
    words: &'sites mut [[u64; 2]],
}

impl SiteWriter<'_> {
    fn fill(&mut self, at: Address) {
        let table = self.table;
        // Which operators a rule may take depends on its caller. So they count after the call, and not in the rule.
        if let Some(call) = at.checked_sub(1) {
            operators_of(table, table.instruction(call))
                .for_each(|operator| self.add(operator.first.columns(), operator.start));
        }
        for (address, instruction) in table.rest(at) {
            let rule = match instruction {
                Instruction::Token(kind) => {
                    self.add([table.column(kind)].into_iter(), at);
                    return self.keep_nothing();
                }
                Instruction::Bar(level) => return self.bar(level, table.instruction(address + 1)),
                // FIRST of an operand that can be empty has every operator, however loose.
                Instruction::Operand { rule, .. } => {
                    table.operator_helpers(rule).map_or(rule, |(atoms, _)| atoms)
                }
                Instruction::Call(rule)
                | Instruction::Jump(rule)
                | Instruction::Node { rule, .. } => rule,
                _ => continue,
            };
            self.add(table.rule(rule).first().columns(), at);
            if !table.rule(rule).is_nullable() {
                return self.keep_nothing();
            }
            operators_of(table, instruction)
                .for_each(|operator| self.add(operator.first.columns(), at));
        }
    }

    /// Adds tokens that the rule with the address `taker` would take, and so would allow after skipped text or not.
    fn add(&mut self, columns: impl Iterator<Item = usize>, taker: Address) {
        let spaced = if self.table.is_no_skip(taker) { 0 } else { self.spaced() };
        for column in columns {
            self.words[column / 64][0] |= 1 << (column % 64);
            self.words[spaced + column / 64][0] |= 1 << (column % 64);
        }
    }

    fn keep_nothing(&mut self) {
        self.words.iter_mut().for_each(|[_, kept]| *kept = 0);
    }

    /// Does not keep the tokens of the level `barred` among `operators`, unless a fork has another use for one.
    fn bar(&mut self, barred: Level, operators: Instruction) {
        let (table, spaced, Some(rule)) = (self.table, self.spaced(), operators.rule()) else {
            return;
        };
        let forks = table.forks.iter().flat_map(|forks| forks.of_rule(rule));
        let arms =
            forks.flat_map(|(_, fork)| fork.arms.iter().filter(|arm| arm.kind == fork.token));
        let others = arms.filter(|arm| table.instruction(arm.start) != Instruction::Wrap(barred));
        let spared = Vec::from_iter(others.map(|arm| table.column(arm.kind)));
        for (_, operator) in levels(table, rule).filter(|&(level, _)| level == barred) {
            for column in operator.first.columns().filter(|column| !spared.contains(column)) {
                self.words[column / 64][1] &= !(1 << (column % 64));
                self.words[spaced + column / 64][1] &= !(1 << (column % 64));
            }
        }
    }

    /// Where the set of the tokens that can come after skipped text starts. Without `#[no_skip]`, there is only one set.
    fn spaced(&self) -> usize {
        self.words.len() - Context::set_width(self.table.end_column())
    }
}

/// The operators that `call` lets its callee take.
fn operators_of<'table>(
    table: &Table<'table>,
    call: Instruction,
) -> impl Iterator<Item = Production<'table>> {
    let (helpers, loosest) = match call {
        Instruction::Node { rule, .. } => (table.operator_helpers(rule), 0),
        Instruction::Operand { rule, loosest } => (table.operator_helpers(rule), loosest),
        _ => (None, 0),
    };
    let all = helpers.into_iter().flat_map(|(_, operators)| levels(table, operators));
    all.filter(move |&(level, _)| level >= loosest).map(|(_, operator)| operator)
}

/// Each operator in the row `operators`, with its level.
fn levels<'table>(
    table: &Table<'table>,
    operators: RuleId,
) -> impl Iterator<Item = (Level, Production<'table>)> {
    let productions = table.rule(operators).productions().map(|index| table.production(index));
    productions.filter_map(|production| match table.instruction(production.start) {
        Instruction::Wrap(level) => Some((level, production)),
        _ => None,
    })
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
            steps::count(frames.len() - known);
            self.words.truncate(known * width);
            for &address in &frames[known..] {
                sites.enter(address, context);
                self.words.extend_from_slice(context);
            }
            self.known = frames.len();
        }
    }
}
