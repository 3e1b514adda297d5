//! What can come next. A *context* is that set of tokens, as bits. The machine derives it as it runs, and the macro
//! compiles the same [`Sites`] into a typed parser.
//!
//! The context at an address is what the rest of its production can start with and, if that rest can
//! be empty, the context of the frame below. So it is exact: no distant rule changes the answer.

use alloc::vec::Vec;

use ll1_runtime::lex::context::{ContextLayout, Gap};

use crate::steps;
use crate::table::{Address, ForkArm, Instruction, Level, RuleId, Table};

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
        SiteWriter { table, layout: table.layout(), words: &mut self.words[start..] }.fill(at);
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
    layout: ContextLayout,
    words: &'sites mut [[u64; 2]],
}

impl SiteWriter<'_> {
    fn fill(&mut self, at: Address) {
        let table = self.table;
        // Which operators a rule may take depends on its caller. So they count after the call, and not in the rule.
        if let Some(call) = at.checked_sub(1) {
            operators_of(table, table.instruction(call))
                .for_each(|operator| self.add_first(operator, table.production(operator).start));
        }
        for (address, instruction) in table.rest(at) {
            let id = match instruction {
                Instruction::Token(kind) => return self.end_with(table.columns_of(kind), at),
                Instruction::Accept(trial) => {
                    return self.end_with(table.rule(trial).follow().columns(), at);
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
            let rule = table.rule(id);
            rule.productions().for_each(|production| self.add_first(production, at));
            if !rule.is_nullable() {
                return self.keep_nothing();
            }
            self.keep_passing(id);
            operators_of(table, instruction).for_each(|operator| self.add_first(operator, at));
        }
    }

    /// Adds FIRST of `production`, which the rule with the address `taker` would take.
    fn add_first(&mut self, production: u16, taker: Address) {
        let weak = self.table.narrowing(production).map(|each| each.weak[0]);
        let may_skip = !self.table.is_no_skip(taker);
        for column in self.table.production(production).first.columns() {
            self.add(column, weak.is_none_or(|weak| !weak.contains(column)), may_skip);
        }
    }

    /// Adds the `columns` of an instruction that no token gets past.
    fn end_with(&mut self, columns: impl Iterator<Item = usize>, taker: Address) {
        let may_skip = !self.table.is_no_skip(taker);
        columns.for_each(|column| self.add(column, true, may_skip));
        self.keep_nothing();
    }

    /// Adds a token that gets this far.
    #[inline]
    fn add(&mut self, column: usize, is_firm: bool, may_skip: bool) {
        self.update(column, [true, is_firm], may_skip, |[added, kept], bit| *added |= *kept & bit);
    }

    /// Does not keep `column`, or does so only outside the firm sets.
    #[inline]
    fn block(&mut self, column: usize, only_firm: bool) {
        self.update(column, [!only_firm, true], true, |[_, kept], bit| *kept &= !bit);
    }

    /// Applies `change` to the bits of `column` in the chosen `layers`: that of all tokens, and that of the firm ones.
    /// The sets after skipped text are left out, unless it `may_skip`.
    #[inline]
    fn update(
        &mut self,
        column: usize,
        layers: [bool; 2],
        may_skip: bool,
        change: impl Fn(&mut [u64; 2], u64),
    ) {
        let layout = self.layout;
        let (member, gaps): (_, &[Gap]) = match column.checked_sub(layout.unread() + 1) {
            Some(member) => (member, if may_skip { &[Gap::LineEnd] } else { &[] }),
            None if layout.has_no_skip && may_skip => (column, &[Gap::Nothing, Gap::Blanks]),
            None => (column, &[Gap::Nothing]),
        };
        for &gap in gaps {
            let (word, bit) = (layout.offset(gap) + member / 64, 1 << (member % 64));
            if layers[0] {
                change(&mut self.words[word], bit);
            }
            if layers[1] && layout.has_firm_sets {
                change(&mut self.words[layout.layer_width() + word], bit);
            }
        }
    }

    fn keep_nothing(&mut self) {
        self.words.iter_mut().for_each(|[_, kept]| *kept = 0);
    }

    /// Keeps only the tokens before which the nullable `rule` can be empty.
    fn keep_passing(&mut self, rule: RuleId) {
        let table = self.table;
        let narrowings = table.rule(rule).productions().filter_map(|each| table.narrowing(each));
        for column in narrowings.flat_map(|each| each.weak[1].columns()) {
            self.block(column, true);
        }
        table.refused_columns(rule).for_each(|column| self.block(column, false));
    }

    /// Does not keep the tokens of the level `barred` among `operators`, unless a fork has another use for one.
    fn bar(&mut self, barred: Level, operators: Instruction) {
        let (table, Some(rule)) = (self.table, operators.rule()) else { return };
        let is_other = |arm: &ForkArm| table.instruction(arm.start) != Instruction::Wrap(barred);
        let forks = table.forks.iter().flat_map(|forks| forks.of_rule(rule)).map(|(_, fork)| fork);
        let spared = forks
            .filter(|fork| fork.arms.iter().any(|arm| arm.kind == fork.token && is_other(arm)));
        let spared = Vec::from_iter(spared.map(|fork| usize::from(fork.column)));
        for (_, operator) in levels(table, rule).filter(|&(level, _)| level == barred) {
            let columns = table.production(operator).first.columns();
            columns
                .filter(|column| !spared.contains(column))
                .for_each(|each| self.block(each, false));
        }
    }
}

/// The productions of the operators that `call` lets its callee take.
fn operators_of(table: &Table, call: Instruction) -> impl Iterator<Item = u16> {
    let (helpers, loosest) = match call {
        Instruction::Node { rule, .. } => (table.operator_helpers(rule), 0),
        Instruction::Operand { rule, loosest } => (table.operator_helpers(rule), loosest),
        _ => (None, 0),
    };
    let all = helpers.into_iter().flat_map(|(_, operators)| levels(table, operators));
    all.filter(move |&(level, _)| level >= loosest).map(|(_, operator)| operator)
}

/// The level and the production of each operator in the row `operators`.
fn levels(table: &Table, operators: RuleId) -> impl Iterator<Item = (Level, u16)> {
    table.rule(operators).productions().filter_map(|index| {
        match table.instruction(table.production(index).start) {
            Instruction::Wrap(level) => Some((level, index)),
            _ => None,
        }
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
