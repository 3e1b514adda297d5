//! All the analyses of one grammar, run in the order in which they need each other.

use crate::narrowed::Narrowed;
use crate::{
    Conflict, Grammar, LeftRecursion, ProductionId, RuleId, Start, Symbol, TokenId, TokenSet,
};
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
    /// The further sets of a grammar that [has conditions](Grammar::has_conditions).
    pub(crate) narrowed: Option<Narrowed>,
    all_tokens: TokenSet,
    left_recursion: Vec<LeftRecursion>,
    left_recursive: Vec<bool>,
    conflicts: Vec<Conflict>,
}

impl Analysis {
    /// Analyses a grammar.
    pub fn new(grammar: &Grammar) -> Self {
        let reachable = reachable::solve(grammar);
        let nullable = derives::nullable(grammar);
        let narrowed = grammar.has_conditions().then(|| Narrowed::solve(grammar));
        let (first, follow) = match &narrowed {
            Some(Narrowed { starts, surroundings, .. }) => (
                grammar.rules().map(|rule| starts.of_rule(rule).first.clone()).collect(),
                surroundings.iter().map(|around| around.follow.clone()).collect(),
            ),
            None => {
                let first = first::solve(grammar, grammar.productions(), &nullable);
                let follow = follow::solve(grammar, &reachable, &nullable, &first);
                (first, follow)
            }
        };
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
            narrowed,
            all_tokens: grammar.all_tokens().clone(),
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

    /// Whether the rule derives the empty string, if its assertions hold.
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
        match &self.narrowed {
            Some(narrowed) => narrowed.starts.of_string(&narrowed.grammar, symbols).first,
            None => first::of_string(symbols, &self.nullable, &self.first),
        }
    }

    /// The tokens before which a string of symbols can match nothing. Without assertions, that is all or none.
    pub fn passes_of(&self, symbols: &[Symbol]) -> TokenSet {
        match &self.narrowed {
            Some(narrowed) => narrowed.starts.of_string(&narrowed.grammar, symbols).passes,
            None if self.nullable_of(symbols) => self.all_tokens.clone(),
            None => TokenSet::new(),
        }
    }

    /// The tokens that can come after a match of a string of symbols that is not empty, whatever its place.
    pub fn exits_of(&self, symbols: &[Symbol]) -> TokenSet {
        self.narrowed.as_ref().map_or(self.all_tokens.clone(), |each| each.exits_of(symbols))
    }

    /// How a production starts, with its own assertion if it has one.
    pub fn start(&self, grammar: &Grammar, production: ProductionId) -> Start {
        let symbols = grammar.symbols(production);
        match &self.narrowed {
            Some(narrowed) => narrowed.selections[production.index()].start.clone(),
            None => Start { first: self.first_of(symbols), passes: self.passes_of(symbols) },
        }
    }

    /// How a production starts if no fallback is taken.
    pub fn firm_start(&self, grammar: &Grammar, production: ProductionId) -> Start {
        match &self.narrowed {
            Some(narrowed) => narrowed.selections[production.index()].firm.clone(),
            None => self.start(grammar, production),
        }
    }

    /// The two parts of [`select`](Self::select): the tokens that the production takes, and those that follow it.
    pub fn select_parts(&self, grammar: &Grammar, production: ProductionId) -> [TokenSet; 2] {
        match &self.narrowed {
            Some(Narrowed { selections, .. }) => {
                let selection = &selections[production.index()];
                [selection.taking.clone(), selection.empty.clone()]
            }
            None => select::parts(grammar, self, production),
        }
    }

    /// Whether a token that selects a production can come there with no fallback before it.
    pub fn is_firm(&self, production: ProductionId, token: TokenId) -> bool {
        self.narrowed.as_ref().is_none_or(|narrowed| {
            let selection = &narrowed.selections[production.index()];
            selection.firm.first.contains(token) || selection.firmly_empty.contains(token)
        })
    }

    /// For each rule, the tokens that can come both before and after one of its uses, if anything may follow an entry.
    /// For the rule of an assertion, those are the tokens that it has a say on. `None` without conditions.
    pub fn tested_tokens(&self) -> Option<Vec<TokenSet>> {
        let narrowed = self.narrowed.as_ref()?;
        let surroundings = narrowed.surroundings(&narrowed.starts, &self.all_tokens);
        Some(surroundings.into_iter().map(|around| around.both).collect())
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
