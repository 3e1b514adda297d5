//! FIRST, FOLLOW and SELECT of a grammar with assertions or fallbacks.
//!
//! An assertion makes being empty depend on the next token. So PASS(α), the tokens before which α can match nothing,
//! takes the place of nullable:
//!
//! - PASS(α β) is PASS(α) ∩ PASS(β).
//! - FIRST(α β) is FIRST(α), and PASS(α) ∩ FIRST(β).
//! - For `A → α B β`, FOLLOW(B) includes FIRST(β), and PASS(β) ∩ FOLLOW(A).
//!
//! An assertion before a rule also keeps tokens from *arriving* at it, and a token that never arrives causes no conflict.
//!
//! The *firm* sets are those of the grammar without its fallbacks. A way that needs a fallback gives way to a firm one
//! that starts with the token, and an empty one also to a firm one that is empty.

use crate::{Grammar, ProductionId, RuleId, Symbol, TokenSet, relations};

/// How a string of symbols meets the next token.
#[derive(Clone, Debug, Default)]
pub struct Start {
    /// The tokens that it can start with.
    pub first: TokenSet,
    /// The tokens before which it can match nothing.
    pub passes: TokenSet,
}

impl Start {
    /// The start of this string with `rest` after it.
    #[must_use]
    pub fn then(mut self, rest: &Self) -> Self {
        self.first.union_with(&self.passes.intersection(&rest.first));
        Self { passes: self.passes.intersection(&rest.passes), ..self }
    }

    /// The tokens that can come where it starts, if those of `follow` can come after it.
    pub fn before(&self, follow: &TokenSet) -> TokenSet {
        self.first.union(&self.passes.intersection(follow))
    }
}

/// The start of each rule, by some of the productions.
#[derive(Clone, Debug)]
pub(crate) struct Starts(Vec<Start>);

impl Starts {
    pub fn solve(grammar: &Grammar, counts: impl Fn(ProductionId) -> bool) -> Self {
        let mut starts = Self(vec![Start::default(); grammar.rule_count()]);
        relations::grow_upwards(grammar, |production| {
            counts(production) && {
                let Start { first, passes } = starts.of_production(grammar, production);
                let known = &mut starts.0[grammar.rule_of(production).index()];
                known.first.union_with(&first) | known.passes.union_with(&passes)
            }
        });
        starts
    }

    pub fn of_rule(&self, rule: RuleId) -> &Start {
        &self.0[rule.index()]
    }

    pub fn of_symbol(&self, grammar: &Grammar, symbol: Symbol) -> Start {
        match symbol {
            Symbol::Token(token) => Start { first: grammar.cases(token), passes: TokenSet::new() },
            Symbol::Rule(rule) => self.of_rule(rule).clone(),
        }
    }

    pub fn of_string(&self, grammar: &Grammar, symbols: &[Symbol]) -> Start {
        let mut start = Start { first: TokenSet::new(), passes: grammar.all_tokens().clone() };
        for &symbol in symbols {
            if start.passes.is_empty() {
                break;
            }
            start = start.then(&self.of_symbol(grammar, symbol));
        }
        start
    }

    fn of_production(&self, grammar: &Grammar, production: ProductionId) -> Start {
        match grammar.holds_on(production) {
            Some(passes) => Start { first: TokenSet::new(), passes },
            None => self.of_string(grammar, grammar.symbols(production)),
        }
    }
}

/// The tokens around the uses of a rule.
#[derive(Clone, Debug, Default)]
pub(crate) struct Surroundings {
    /// Those that the assertions before a use let through.
    pub arriving: TokenSet,
    pub follow: TokenSet,
    /// Those that arrive at a use and can follow that same use.
    pub both: TokenSet,
}

/// The tokens on which a row picks a production, with fallbacks taken into account.
#[derive(Clone, Debug)]
pub(crate) struct Selection {
    /// The production as it is.
    pub start: Start,
    /// The production without any fallback.
    pub firm: Start,
    /// The tokens that it starts with, but for those that it yields to a firm production.
    pub tokens: TokenSet,
    /// Those of `tokens` that arrive.
    pub taking: TokenSet,
    /// The tokens that can follow where it is empty, but for those that it yields.
    pub empty: TokenSet,
    /// Those of `empty` that need no fallback.
    pub firmly_empty: TokenSet,
}

/// All the sets of one grammar.
#[derive(Clone, Debug)]
pub(crate) struct Narrowed {
    /// The sets need its cases, and `Analysis` is asked without it.
    pub grammar: Grammar,
    pub starts: Starts,
    /// For each rule, the tokens that can come after a match of it that is not empty.
    pub exits: Vec<TokenSet>,
    pub surroundings: Vec<Surroundings>,
    pub selections: Vec<Selection>,
}

impl Narrowed {
    pub fn solve(grammar: &Grammar) -> Self {
        let starts = Starts::solve(grammar, |_| true);
        let firm = Starts::solve(grammar, |production| !grammar.is_fallback(production));
        let exits = vec![TokenSet::new(); grammar.rule_count()];
        let (surroundings, selections) = Default::default();
        let mut this = Self { grammar: grammar.clone(), starts, exits, surroundings, selections };
        relations::grow_upwards(grammar, |production| {
            let exits = this.exits_of(grammar.symbols(production));
            this.exits[grammar.rule_of(production).index()].union_with(&exits)
        });
        let end = grammar.cases(grammar.end());
        this.surroundings = this.surroundings(&this.starts, &end);
        let firmly_around = this.surroundings(&firm, &end);
        let select = |production| this.select(production, &firm, &firmly_around);
        this.selections = grammar.productions().map(select).collect();
        this
    }

    /// The tokens that can come after a match of `symbols` that is not empty.
    pub fn exits_of(&self, symbols: &[Symbol]) -> TokenSet {
        symbols.iter().fold(TokenSet::new(), |exits, &symbol| self.exits_after(&exits, symbol))
    }

    fn exits_after(&self, exits: &TokenSet, symbol: Symbol) -> TokenSet {
        let Symbol::Rule(rule) = symbol else { return self.grammar.all_tokens().clone() };
        self.exits[rule.index()].union(&exits.intersection(&self.starts.of_rule(rule).passes))
    }

    /// The surroundings of each rule, if `end` follows the entries and what follows a rule starts as `rests` says.
    pub fn surroundings(&self, rests: &Starts, end: &TokenSet) -> Vec<Surroundings> {
        let (grammar, all) = (&self.grammar, self.grammar.all_tokens());
        let mut around = vec![Surroundings::default(); grammar.rule_count()];
        for entry in grammar.entries() {
            around[entry.index()] =
                Surroundings { arriving: all.clone(), follow: end.clone(), both: end.clone() };
        }
        relations::grow_downwards(grammar, |production, grown| {
            let (a, symbols) =
                (around[grammar.rule_of(production).index()].clone(), grammar.symbols(production));
            let mut betas = vec![rests.of_string(grammar, &[])];
            for &symbol in symbols.iter().skip(1).rev() {
                betas.push(rests.of_symbol(grammar, symbol).then(&betas[betas.len() - 1]));
            }
            // What can come after α if that has matched a token, and if it has not.
            let (mut exits, mut passes) = (TokenSet::new(), all.clone());
            for (&symbol, beta) in symbols.iter().zip(betas.iter().rev()) {
                if let Symbol::Rule(rule) = symbol {
                    let (b, follow) = (&mut around[rule.index()], beta.before(&a.follow));
                    let passing = passes.intersection(&a.arriving);
                    let both = exits.intersection(&follow);
                    let both = both.union(&passing.intersection(&beta.before(&a.both)));
                    if b.arriving.union_with(&exits.union(&passing))
                        | b.follow.union_with(&follow)
                        | b.both.union_with(&both)
                    {
                        grown.push(rule);
                    }
                }
                exits = self.exits_after(&exits, symbol);
                passes = passes.intersection(&self.starts.of_symbol(grammar, symbol).passes);
            }
        });
        around
    }

    fn select(
        &self,
        production: ProductionId,
        firm: &Starts,
        around: &[Surroundings],
    ) -> Selection {
        let (grammar, rule) = (&self.grammar, self.grammar.rule_of(production));
        let (start, row) = (self.starts.of_production(grammar, production), firm.of_rule(rule));
        let firm = match grammar.is_fallback(production) {
            true => Start::default(),
            false => firm.of_production(grammar, production),
        };
        let Surroundings { arriving, both, .. } = &self.surroundings[rule.index()];
        let tokens = start.first.difference(&row.first).union(&firm.first);
        let firmly_empty = firm.passes.intersection(&around[rule.index()].both);
        let yielded = row.first.union(&row.passes.difference(&firm.passes));
        let empty = start.passes.intersection(both).difference(&yielded).union(&firmly_empty);
        Selection {
            taking: tokens.intersection(arriving),
            start,
            firm,
            tokens,
            empty,
            firmly_empty,
        }
    }
}
