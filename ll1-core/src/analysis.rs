//! All the analyses of one grammar, run in the order in which they need each other.

use crate::{Conflict, Grammar, LeftRecursion, ProductionId, RuleId, Symbol, TokenSet};
use crate::{conflict, derives, first, follow, left_recursion, reachable, select};

/// The sets of a grammar, and whatever keeps it from being LL(1).
///
/// Any grammar can be analysed, LL(1) or not. Methods that take an id panic if the grammar has no such id.
#[derive(Clone, Debug)]
pub struct Analysis {
    reachable: Vec<bool>,
    terminating: Vec<bool>,
    pub(crate) nullable: Vec<bool>,
    first: Vec<TokenSet>,
    follow: Vec<TokenSet>,
    select: Vec<TokenSet>,
    left_recursion: Vec<LeftRecursion>,
    left_recursive: Vec<bool>,
    conflicts: Vec<Conflict>,
}

impl Analysis {
    /// Analyses a grammar.
    pub fn new(grammar: &Grammar) -> Self {
        let reachable = reachable::solve(grammar);
        let nullable = derives::nullable(grammar);
        let first = first::solve(grammar, grammar.productions(), &nullable);
        let follow = follow::solve(grammar, &reachable, &nullable, &first);
        let left_recursion = left_recursion::find(grammar, &nullable);
        let mut left_recursive = vec![false; grammar.rule_count()];
        for rule in left_recursion.iter().flat_map(|group| &group.rules) {
            left_recursive[rule.index()] = true;
        }
        let mut analysis = Self {
            reachable,
            terminating: derives::terminating(grammar),
            nullable,
            first,
            follow,
            select: Vec::new(),
            left_recursion,
            left_recursive,
            conflicts: Vec::new(),
        };
        analysis.select = select::solve(grammar, &analysis);
        analysis.conflicts = conflict::find(grammar, &analysis);
        analysis
    }

    /// Whether a predictive parser can be built: there is no conflict, and every reachable rule terminates and is
    /// free of left recursion.
    pub fn is_ll1(&self) -> bool {
        let is_sound = |rule: usize| self.terminating[rule] && !self.left_recursive[rule];
        self.conflicts.is_empty()
            && (0..self.reachable.len()).all(|rule| !self.reachable[rule] || is_sound(rule))
    }

    /// Whether the rule derives the empty string.
    pub fn nullable(&self, rule: RuleId) -> bool {
        self.nullable[rule.index()]
    }

    /// Whether a string of symbols derives the empty string.
    pub fn nullable_of(&self, symbols: &[Symbol]) -> bool {
        derives::all_nullable(symbols, &self.nullable)
    }

    /// The tokens that can start the rule.
    pub fn first(&self, rule: RuleId) -> &TokenSet {
        &self.first[rule.index()]
    }

    /// The tokens that can start a string of symbols.
    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        first::of_string(symbols, &self.nullable, &self.first)
    }

    /// The tokens that can come straight after the rule, the end marker among them. Only reachable rules count.
    pub fn follow(&self, rule: RuleId) -> &TokenSet {
        &self.follow[rule.index()]
    }

    /// The tokens on which a parser picks the production.
    pub fn select(&self, production: ProductionId) -> &TokenSet {
        &self.select[production.index()]
    }

    /// Whether an entry uses the rule, directly or not.
    pub fn is_reachable(&self, rule: RuleId) -> bool {
        self.reachable[rule.index()]
    }

    /// The groups of rules that are the cause of non-termination: those that only use such a group are left out.
    ///
    /// The rules of a group all need one another. Both the groups and their rules are in ascending order.
    pub fn endless_groups(&self, grammar: &Grammar) -> Vec<Vec<RuleId>> {
        derives::endless_groups(grammar, &self.terminating)
    }

    /// Whether the rule derives at least one finite string of tokens.
    pub fn terminates(&self, rule: RuleId) -> bool {
        self.terminating[rule.index()]
    }

    /// Whether the rule belongs to one of the groups of [`left_recursion`](Self::left_recursion).
    pub fn is_left_recursive(&self, rule: RuleId) -> bool {
        self.left_recursive[rule.index()]
    }

    /// Each group of left-recursive rules, reachable or not, ordered by its lowest rule.
    pub fn left_recursion(&self) -> &[LeftRecursion] {
        &self.left_recursion
    }

    /// The conflicts of the reachable rules, by rule and then by kind, with those that left recursion causes.
    ///
    /// One conflict covers all tokens with the same cause, so k alternatives give fewer than k conflicts of each kind.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }
}
