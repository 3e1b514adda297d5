//! A grammar while it is being rewritten.

use std::collections::{HashMap, HashSet};
use std::ops::{Index, IndexMut};

use super::Error;
use crate::{Grammar, GrammarBuilder, RuleId, Symbol, derives, reachable};

/// The alternatives of one rule.
pub(super) type Alternatives = Vec<Vec<Symbol>>;

/// The rules of `source` under their own ids, and after them the new ones.
#[derive(Clone)]
pub(super) struct Draft<'a> {
    source: &'a Grammar,
    rules: Vec<Alternatives>,
    /// For each rule, the rule of the source that it was made from.
    origins: Vec<RuleId>,
    budget: usize,
}

impl<'a> Draft<'a> {
    /// A copy of the productions that terminate.
    pub fn new(source: &'a Grammar, budget: usize) -> Result<Self, Error> {
        let copy =
            |rule| source.alternatives(rule).iter().map(|&p| source.symbols(p).to_vec()).collect();
        let rules = source.rules().map(copy).collect();
        let mut draft = Self { source, rules, origins: source.rules().collect(), budget };
        draft.drop_endless();
        match source.entries().iter().find(|&&entry| draft[entry].is_empty()) {
            Some(&entry) => Err(Error::EmptyLanguage(entry)),
            None => Ok(draft),
        }
    }

    /// Adds a rule, as yet without alternatives.
    pub fn add_rule(&mut self, parent: RuleId) -> RuleId {
        self.origins.push(self.origin(parent));
        self.rules.push(Vec::new());
        RuleId::from_index(self.rules.len() - 1)
    }

    pub fn origin(&self, rule: RuleId) -> RuleId {
        self.origins[rule.index()]
    }

    /// Concatenates two strings of symbols, and charges the budget for them.
    pub fn join(&mut self, start: &[Symbol], end: &[Symbol]) -> Result<Vec<Symbol>, Error> {
        self.budget =
            self.budget.checked_sub(1 + start.len() + end.len()).ok_or(Error::TooLarge)?;
        Ok([start, end].concat())
    }

    /// Each alternative of `rule`, followed by `rest`.
    pub fn substitute(&mut self, rule: RuleId, rest: &[Symbol]) -> Result<Alternatives, Error> {
        self[rule].clone().iter().map(|start| self.join(start, rest)).collect()
    }

    /// Drops the alternatives that never terminate, and those that repeat an earlier one.
    pub fn drop_endless(&mut self) {
        let terminates = derives::terminating(&self.snapshot());
        for alternatives in &mut self.rules {
            alternatives.retain(|symbols| {
                symbols.iter().filter_map(|s| s.rule()).all(|rule| terminates[rule.index()])
            });
            drop_repeats(alternatives);
        }
    }

    /// The rules as they stand, with the same ids and no names, for analysis.
    pub fn snapshot(&self) -> Grammar {
        let mut builder = GrammarBuilder::new();
        for _ in self.source.tokens() {
            builder.token("");
        }
        for alternatives in &self.rules {
            let rule = builder.rule("");
            for symbols in alternatives {
                builder.production(rule, symbols.iter().copied());
            }
        }
        builder.build()
    }

    /// Orders and names the rules that are still needed.
    pub fn finish(self) -> Grammar {
        let source = self.source;
        // A rule that was already unused in the source is kept: only the author should delete it.
        let was_reachable = reachable::solve(source);
        let unused = source.rules().filter(|rule| !was_reachable[rule.index()]);
        let roots = unused.chain(source.entries().iter().copied());
        let needed = reachable::from(&self.snapshot(), roots);
        let all = (0..self.rules.len()).map(RuleId::from_index);
        let mut kept: Vec<_> =
            all.filter(|&rule| needed[rule.index()] && !self[rule].is_empty()).collect();
        kept.sort_by_key(|&rule| self.origin(rule));

        let mut builder = GrammarBuilder::new();
        for token in source.tokens() {
            builder.token(source.token_name(token));
        }
        let mut names = Names::new(source);
        let mut renumbered = HashMap::new();
        for &rule in &kept {
            let base = source.rule_name(self.origin(rule));
            let name = if self.origin(rule) == rule { base.to_owned() } else { names.fresh(base) };
            renumbered.insert(rule, builder.rule(name));
        }
        let renumber =
            |&symbol: &Symbol| symbol.rule().map_or(symbol, |rule| renumbered[&rule].into());
        for &rule in &kept {
            for symbols in &self[rule] {
                builder.production(renumbered[&rule], symbols.iter().map(renumber));
            }
        }
        for entry in source.entries() {
            builder.entry(renumbered[entry]);
        }
        builder.build()
    }
}

/// Keeps the first of each set of equal alternatives.
pub(super) fn drop_repeats(alternatives: &mut Alternatives) {
    if alternatives.len() > 1 {
        let mut seen = HashSet::new();
        alternatives.retain(|symbols| seen.insert(symbols.clone()));
    }
}

impl Index<RuleId> for Draft<'_> {
    type Output = Alternatives;

    fn index(&self, rule: RuleId) -> &Alternatives {
        &self.rules[rule.index()]
    }
}

impl IndexMut<RuleId> for Draft<'_> {
    fn index_mut(&mut self, rule: RuleId) -> &mut Alternatives {
        &mut self.rules[rule.index()]
    }
}

/// Makes the names `A'`, `A''`, `A'''`, `A'4`, `A'5` and so on, passing over those that are taken.
struct Names<'a> {
    taken: HashSet<&'a str>,
    last_used: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn new(source: &'a Grammar) -> Self {
        let symbols = source.tokens().map(Symbol::from).chain(source.rules().map(Symbol::from));
        let taken = symbols.map(|symbol| source.symbol_name(symbol)).collect();
        Self { taken, last_used: HashMap::new() }
    }

    fn fresh(&mut self, parent: &'a str) -> String {
        let is_suffix = |rest: &str| rest.chars().all(|c| c == '\'' || c.is_ascii_digit());
        let stem = parent
            .split_once('\'')
            .filter(|(_, rest)| is_suffix(rest))
            .map_or(parent, |(stem, _)| stem);
        let count = self.last_used.entry(stem).or_default();
        loop {
            *count += 1;
            let name = if *count <= 3 {
                format!("{stem}{}", "'".repeat(*count))
            } else {
                format!("{stem}'{count}")
            };
            if !self.taken.contains(name.as_str()) {
                return name;
            }
        }
    }
}
