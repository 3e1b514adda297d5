//! Flags. The BNF has a *copy* of each rule for each setting that reaches it, of the flags that it depends on.
//!
//! The code generator writes each rule once, from the *outline*: the BNF as if it had no flags and no assertions.
//! The ids in [`Program::rules`] are those of the outline. Most grammars are their own outline.

use std::collections::{HashMap, HashSet};

use ll1_core::{Analysis, Grammar, ProductionId, RuleId, Table};

use super::{Finish, Item, Program};
use crate::ast;
use crate::diagnostic::Place;

/// A setting, with a bit for each flag in the order of their declarations.
pub type Flags = u16;

/// Some flags that are on and some that are off: what `#[if(…)]` asks for, or what `[+A, -B]` brings about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Switches {
    /// Those that are on.
    pub on: Flags,
    /// Those that are off.
    pub off: Flags,
}

impl Switches {
    /// The flags that it has a say on.
    pub fn mask(self) -> Flags {
        self.on | self.off
    }

    /// `flags` after this change.
    pub fn apply(self, flags: Flags) -> Flags {
        flags & !self.off | self.on
    }

    /// This change, and then `inner`.
    pub(crate) fn then(self, inner: Self) -> Self {
        Self { on: inner.apply(self.on), off: self.off & !inner.on | inner.off }
    }

    /// Whether this condition holds under `flags`.
    pub(crate) fn holds(self, flags: Flags) -> bool {
        flags & self.on == self.on && flags & self.off == 0
    }
}

/// The outline of a program with flags, assertions or fallbacks.
pub struct Outline {
    pub(crate) grammar: Grammar,
    pub(crate) analysis: Analysis,
    pub(crate) table: Table,
    /// For each of [`Program::rules`], the flags that it depends on, and the settings of those that it has copies for.
    pub(crate) masks: Vec<Flags>,
    pub(crate) settings: Vec<Vec<Flags>>,
    pub(crate) rows: HashMap<(RuleId, Flags), RuleId>,
    pub(crate) productions: HashMap<(ProductionId, Flags), ProductionId>,
    /// The alternatives whose `#[if]` is reached from an entry, and never holds.
    pub(crate) never_kept: HashSet<Place>,
}

/// A BNF with its sets and its table.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the types say what they hold")]
pub struct Analysed<'program> {
    pub grammar: &'program Grammar,
    pub analysis: &'program Analysis,
    pub table: &'program Table,
}

impl Program {
    /// The BNF that the ids in [`rules`](Self::rules) belong to.
    pub fn outline(&self) -> Analysed<'_> {
        match &self.outline {
            Some(Outline { grammar, analysis, table, .. }) => Analysed { grammar, analysis, table },
            None => {
                Analysed { grammar: &self.grammar, analysis: &self.analysis, table: &self.table }
            }
        }
    }

    /// Whether its outline is another BNF than its own.
    pub fn has_outline(&self) -> bool {
        self.outline.is_some()
    }

    /// The flags that the rule at this index of [`rules`](Self::rules) depends on.
    pub fn mask(&self, rule: usize) -> Flags {
        self.outline.as_ref().map_or(0, |outline| outline.masks[rule])
    }

    /// The settings of those flags for which the BNF has a copy of that rule, in ascending order.
    pub fn settings(&self, rule: usize) -> &[Flags] {
        self.outline.as_ref().map_or(&[0], |outline| &outline.settings[rule])
    }

    /// The copy of a row of the outline for one of the [`settings`](Self::settings) of its rule, unless it cannot match there.
    pub fn row_in(&self, row: RuleId, flags: Flags) -> Option<RuleId> {
        self.outline.as_ref().map_or(Some(row), |outline| outline.rows.get(&(row, flags)).copied())
    }

    /// Like [`row_in`](Self::row_in), for a production.
    pub fn production_in(&self, production: ProductionId, flags: Flags) -> Option<ProductionId> {
        let copy = |outline: &Outline| outline.productions.get(&(production, flags)).copied();
        self.outline.as_ref().map_or(Some(production), copy)
    }

    /// The first copy of a row of the outline that belongs to `rule`. It stands for all of them in a tree.
    pub fn first_row(&self, rule: usize, row: RuleId) -> Option<RuleId> {
        self.settings(rule).iter().find_map(|&flags| self.row_in(row, flags))
    }

    /// Like [`first_row`](Self::first_row), for a production.
    pub fn first_production(&self, rule: usize, production: ProductionId) -> Option<ProductionId> {
        self.settings(rule).iter().find_map(|&flags| self.production_in(production, flags))
    }

    /// An item of [`rules`](Self::rules) that is an assertion, as the user wrote it.
    pub fn assertion_text(&self, item: &Item) -> &str {
        self.written_in_outline(item.symbol)
    }

    /// The `#[if(…)]` and `#[fallback]` of an alternative in `rule`, even of one that no setting keeps.
    pub fn guard<'ast>(
        &self,
        syntax: &'ast ast::Grammar,
        rule: usize,
        alternative: &Finish,
    ) -> Option<&'ast ast::Guard> {
        self.outline.as_ref()?;
        // An alternative in an argument is written in another rule.
        let rules = [&syntax.rules[self.rules[rule].declaration]].into_iter().chain(&syntax.rules);
        let mut alternatives = rules.flat_map(ast::Rule::all_alternatives);
        alternatives.find(|each| each.place == alternative.place).map(|each| &each.guard)
    }

    /// The copy of `row`, a row of the outline, that belongs to the same rule and setting as `sibling`.
    pub(crate) fn beside(&self, sibling: RuleId, row: RuleId) -> Option<RuleId> {
        self.row_in(row, self.origin(sibling).flags)
    }
}
