//! Finds the settings of the flags with which each rule is reached, and what is left of the rule under each.

use std::collections::{BTreeSet, HashMap, HashSet};

use ll1_core::{Analysis, Grammar, GrammarBuilder, ProductionId, RuleId, Symbol};

use crate::diagnostic::Place;
use crate::program::flags::Flags;
use crate::program::{Origin, OriginKind, ProductionOrigin};

/// How many productions all copies together may have. The static table counts them in 16 bits.
pub(super) const MAX_PRODUCTIONS: usize = 30_000;

/// A row of the outline, and a setting of the flags that its rule depends on.
pub(super) type RowCopy = (RuleId, Flags);

/// The outline of a program, as lowering leaves it.
#[derive(Clone, Copy)]
pub(super) struct Source<'run> {
    pub grammar: &'run Grammar,
    pub analysis: &'run Analysis,
    pub origins: &'run [Origin],
    pub production_origins: &'run [ProductionOrigin],
}

/// The copies that the BNF needs.
pub(super) struct Settings<'run> {
    source: Source<'run>,
    /// For each of the user's rules, the flags that it depends on.
    pub masks: Vec<Flags>,
    /// The copies that can match.
    pub rows: BTreeSet<RowCopy>,
    /// The productions that those keep.
    pub productions: BTreeSet<(ProductionId, Flags)>,
    /// The alternatives whose `#[if]` is reached from an entry, and never holds.
    pub never_kept: HashSet<Place>,
}

impl<'run> Settings<'run> {
    /// The copies of `rule_count` rules. The error is the index of the rule at which they become too many, with its mask.
    pub fn new(source: Source<'run>, rule_count: usize) -> Result<Self, (usize, Flags)> {
        let (rows, productions, never_kept) = Default::default();
        let mut this = Self { source, masks: vec![0; rule_count], rows, productions, never_kept };
        this.find_masks();
        let is_declared = |row: &RuleId| source.origins[row.index()].kind == OriginKind::Rule;
        for entry in source.grammar.entries().iter().copied().filter(is_declared) {
            this.reach((entry, 0))?;
        }
        this.never_kept = this.never_kept();
        // A rule that is not used is checked too.
        for row in source.grammar.rules().filter(is_declared) {
            if this.rows.range((row, 0)..=(row, Flags::MAX)).next().is_none() {
                this.reach((row, 0))?;
            }
        }
        this.drop_what_cannot_match();
        Ok(this)
    }

    fn owner(&self, row: RuleId) -> usize {
        self.source.origins[row.index()].owner
    }

    /// A rule depends on the flags that it tests, and on those of its callees that it does not set.
    fn find_masks(&mut self) {
        let Source { grammar, production_origins, .. } = self.source;
        let mut callers = vec![Vec::new(); self.masks.len()];
        for (production, origin) in grammar.productions().zip(production_origins) {
            let owner = self.owner(grammar.rule_of(production));
            self.masks[owner] |= origin.condition.mask() & !origin.change.mask();
            for (position, callee) in grammar.rules_in(production) {
                callers[self.owner(callee)].push((owner, origin.changes[position].mask()));
            }
        }
        let mut pending: Vec<_> = (0..self.masks.len()).collect();
        while let Some(callee) = pending.pop() {
            for &(caller, set) in &callers[callee] {
                let mask = self.masks[caller] | self.masks[callee] & !set;
                if std::mem::replace(&mut self.masks[caller], mask) != mask {
                    pending.push(caller);
                }
            }
        }
    }

    /// The copy of each rule in the copy of `production` for `flags`.
    pub fn callees(&self, production: ProductionId, flags: Flags) -> impl Iterator<Item = RowCopy> {
        let changes = &self.source.production_origins[production.index()].changes;
        self.source.grammar.rules_in(production).map(move |(position, callee)| {
            (callee, changes[position].apply(flags) & self.masks[self.owner(callee)])
        })
    }

    fn reach(&mut self, start: RowCopy) -> Result<(), (usize, Flags)> {
        let (Source { grammar, production_origins, .. }, mut pending) = (self.source, vec![start]);
        while let Some((row, flags)) = pending.pop() {
            if !self.rows.insert((row, flags)) {
                continue;
            }
            for &production in grammar.alternatives(row) {
                let origin = &production_origins[production.index()];
                if origin.condition.holds(origin.change.apply(flags)) {
                    self.productions.insert((production, flags));
                    pending.extend(self.callees(production, flags));
                    pending.extend(origin.lookahead.and_then(|each| Some((each.trial?, flags))));
                }
            }
            let owner = self.owner(row);
            if self.productions.len() > MAX_PRODUCTIONS && self.masks[owner] != 0 {
                return Err((owner, self.masks[owner]));
            }
        }
        Ok(())
    }

    /// The alternatives of the rows reached so far that no copy keeps, in any instance of their rule.
    fn never_kept(&self) -> HashSet<Place> {
        let Source { grammar, production_origins, .. } = self.source;
        let condition = |production: &ProductionId| {
            let origin = &production_origins[production.index()];
            (origin.condition.mask() != 0).then_some(origin.place)
        };
        let met = self.rows.iter().flat_map(|&(row, _)| grammar.alternatives(row));
        let kept: HashSet<_> =
            self.productions.iter().filter_map(|each| condition(&each.0)).collect();
        met.filter_map(condition).filter(|place| !kept.contains(place)).collect()
    }

    /// Drops each copy that derives no input although its row does, and each production that needs one.
    fn drop_what_cannot_match(&mut self) {
        let (Source { grammar, analysis, .. }, mut builder) = (self.source, GrammarBuilder::new());
        let ids: HashMap<_, _> = self.rows.iter().map(|&copy| (copy, builder.rule(""))).collect();
        for &(production, flags) in &self.productions {
            let callees = self.callees(production, flags).map(|copy| Symbol::Rule(ids[&copy]));
            builder.production(ids[&(grammar.rule_of(production), flags)], callees);
        }
        // Without its tokens, a rule is nullable just if it terminates.
        let ends = ll1_core::relations::nullable(&builder.build());
        let can_match = |copy: &RowCopy| ends[ids[copy].index()] || !analysis.terminates(copy.0);
        let mut productions = std::mem::take(&mut self.productions);
        productions.retain(|&(each, flags)| self.callees(each, flags).all(|copy| can_match(&copy)));
        self.productions = productions;
        self.rows.retain(can_match);
    }
}
