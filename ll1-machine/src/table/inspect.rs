//! A generated parser's table and sets, for inspection.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use ll1_runtime::token::INVALID;
use ll1_runtime::token_set::bits;

use super::{Instruction, Rule, RuleId, Table};

/// The predictive table and the sets of a grammar: the type of a generated `GRAMMAR`.
///
/// The grammar is in plain BNF. Groups, repetitions and operator loops are helper rules, named by
/// the source that they stand for. Tokens are named as in errors. `Display` prints all of it.
#[derive(Debug)]
pub struct Grammar(#[doc(hidden)] pub Table<'static>);

/// A rule of a [`Grammar`]: one row of its table.
#[derive(Clone, Copy)]
pub struct GrammarRule<'grammar> {
    table: &'grammar Table<'static>,
    id: RuleId,
}

/// One alternative of a [`GrammarRule`].
#[derive(Clone, Copy)]
pub struct GrammarProduction<'grammar> {
    rule: GrammarRule<'grammar>,
    index: u16,
}

impl Grammar {
    /// The names of the tokens, in the order that errors list them.
    pub fn tokens(&self) -> &'static [&'static str] {
        let (names, conditions) = (self.0.vocabulary.names, self.0.conditions);
        &names[..names.len() - conditions.map_or(0, |conditions| conditions.words.len())]
    }

    /// Every rule, helpers too.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = GrammarRule<'_>> {
        (0..self.0.rule_count() as u16).map(|id| GrammarRule { table: &self.0, id })
    }

    /// The rule called `name`.
    pub fn rule(&self, name: &str) -> Option<GrammarRule<'_>> {
        self.rules().find(|rule| rule.name() == name)
    }
}

impl<'grammar> GrammarRule<'grammar> {
    fn row(self) -> Rule<'static> {
        self.table.rule(self.id)
    }

    /// Its name or, for a helper, the source that it stands for.
    pub fn name(self) -> &'static str {
        self.row().name()
    }

    /// Whether it stands for a part of one of the user's rules.
    pub fn is_helper(self) -> bool {
        self.row().variant().is_none()
    }

    /// Whether it can match nothing.
    pub fn is_nullable(self) -> bool {
        self.row().is_nullable()
    }

    /// The tokens that it can start with.
    pub fn first(self) -> impl ExactSizeIterator<Item = &'static str> {
        self.table.names(self.row().first().columns())
    }

    /// The tokens that can come after it.
    pub fn follow(self) -> impl ExactSizeIterator<Item = &'static str> {
        self.table.names(self.row().follow().columns())
    }

    /// Its alternatives.
    pub fn productions(self) -> impl ExactSizeIterator<Item = GrammarProduction<'grammar>> {
        self.row().productions().map(move |index| GrammarProduction { rule: self, index })
    }

    /// The cell of the predictive table for this rule and `token`.
    pub fn predict(self, token: &str) -> Option<GrammarProduction<'grammar>> {
        self.productions().find(|production| production.select().any(|name| name == token))
    }
}

impl GrammarProduction<'_> {
    /// The names of its tokens and rules.
    pub fn symbols(self) -> impl ExactSizeIterator<Item = &'static str> {
        let table = self.rule.table;
        let steps = table.rest(table.production(self.index).start);
        steps.filter_map(|(_, step)| table.symbol_name(step)).collect::<Vec<_>>().into_iter()
    }

    /// The tokens on which it is chosen: its cells in the predictive table.
    pub fn select(self) -> impl ExactSizeIterator<Item = &'static str> {
        let (table, row, mut chosen) = (self.rule.table, self.rule.row(), Vec::new());
        let is_default = |column| table.empty_production(self.rule.id, column) == Some(self.index);
        // Under `#[greedy]`, a token that could also follow goes to the item.
        let follow = row
            .follow()
            .columns()
            .filter(|&column| is_default(column) && !row.first().contains(column));
        for column in table.production(self.index).first.columns().chain(follow) {
            bits::insert(&mut chosen, column);
        }
        table.names(bits::members(chosen))
    }
}

impl Table<'static> {
    fn names(&self, columns: impl Iterator<Item = usize>) -> alloc::vec::IntoIter<&'static str> {
        // A token is listed if any of its cases is.
        let kinds = columns.map(|column| self.token_of(self.kind_at(column)));
        let kinds = BTreeSet::from_iter(kinds.filter(|&kind| kind != INVALID));
        let names = kinds.into_iter().map(|kind| self.vocabulary.name(kind));
        names.collect::<Vec<_>>().into_iter()
    }

    fn symbol_name(&self, step: Instruction) -> Option<&'static str> {
        match step {
            Instruction::Token(kind) => Some(self.vocabulary.name(kind)),
            // In BNF an operand is one atom, which is the first symbol of its rule's only
            // production.
            Instruction::Operand { rule, .. } => {
                let start = self.production(self.rule(rule).shortest()).start;
                self.symbol_name(self.instruction(start))
            }
            _ => Some(self.rule(step.rule()?).name()),
        }
    }
}

impl Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rules().try_for_each(|rule| rule.fmt(f))
    }
}

impl Display for GrammarRule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}{}", self.name(), if self.is_nullable() { " (nullable)" } else { "" })?;
        write_set(f, "  FIRST  = ", self.first())?;
        write_set(f, "  FOLLOW = ", self.follow())?;
        for production in self.productions() {
            write!(f, "  → {production}")?;
            write_set(f, "  on ", production.select())?;
        }
        Ok(())
    }
}

impl Display for GrammarProduction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.symbols().len() {
            0 => f.write_str("ε"),
            _ => write_parted(f, self.symbols(), " "),
        }
    }
}

impl fmt::Debug for GrammarRule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GrammarRule").field(&self.name()).finish()
    }
}

impl fmt::Debug for GrammarProduction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GrammarProduction").field(&format_args!("{self}")).finish()
    }
}

fn write_set(
    f: &mut fmt::Formatter<'_>,
    label: &str,
    names: impl Iterator<Item = &'static str>,
) -> fmt::Result {
    write!(f, "{label}{{")?;
    write_parted(f, names, ", ")?;
    f.write_str("}\n")
}

fn write_parted(
    f: &mut fmt::Formatter<'_>,
    names: impl Iterator<Item = &'static str>,
    separator: &str,
) -> fmt::Result {
    for (index, name) in names.enumerate() {
        write!(f, "{}{name}", if index == 0 { "" } else { separator })?;
    }
    Ok(())
}
