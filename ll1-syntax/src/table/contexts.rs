//! For each position in the BNF, how a typed parser gets the exact set of tokens that can come after it.
//!
//! A helper rule stands at one place in one of the user's rules, so what follows it there is known.
//! Only what follows the user's rule is left to be added at run time.

use std::collections::HashMap;

use ll1_core::{RuleId, Symbol, TokenSet};
use ll1_runtime::lex::cursor::Context;
use ll1_runtime::token_set;

use super::operators;
use crate::program::{Branch, ItemKind, OriginKind, Position, Program};

/// The contexts of a program.
#[derive(Default)]
pub struct Contexts {
    /// Whether a context has a second set, of the tokens that can come after skipped text.
    pub has_no_skip: bool,
    /// The distinct contexts and masks. [`NOTHING`](Self::NOTHING) and [`EVERYTHING`](Self::EVERYTHING) come first.
    pub words: Vec<Vec<u64>>,
    indices: HashMap<Vec<u64>, u32>,
    /// The site after each symbol of each production.
    after: Vec<Vec<Site>>,
    /// The sites before and after each entry.
    entries: HashMap<RuleId, [Site; 2]>,
    /// The site after each row that has a fork.
    after_forks: HashMap<RuleId, Site>,
}

/// A place in a rule: how to get the context there from that after the rule.
#[derive(Clone, Copy)]
pub struct Site {
    /// The index in [`Contexts::words`] of what can come there within the rule.
    pub first: u32,
    /// The index of a mask: the tokens that carry over from the context after the rule.
    pub keep: u32,
}

/// What can come from some position to the end of a user's rule.
#[derive(Clone, Default)]
struct Remainder {
    touching: TokenSet,
    spaced: TokenSet,
    /// If the whole remainder can be empty: which of the tokens that follow the rule still cannot come.
    barred: Option<TokenSet>,
}

impl Contexts {
    /// The index of the context with no token.
    pub const NOTHING: u32 = 0;
    /// The index of the mask with every token.
    pub const EVERYTHING: u32 = 1;

    pub(super) fn new(program: &Program) -> Self {
        let (grammar, branches) = (&program.grammar, program.branches());
        let has_no_skip = program.rules.iter().any(|rule| rule.no_skip);
        let after = vec![Vec::new(); grammar.production_count()];
        let mut this = Self { has_no_skip, after, ..Self::default() };
        for barred in [None, Some(TokenSet::new())] {
            this.site(program, &Remainder { barred, ..Remainder::default() });
        }
        for &entry in grammar.entries() {
            let end = Remainder::default().after(&TokenSet::of(grammar.end()), false, false);
            let after = end.with_operators(program, entry.into(), 0);
            let before =
                end.after(program.analysis.first(entry), program.analysis.nullable(entry), false);
            let sites = [before, after].map(|rest| this.site(program, &rest));
            this.entries.insert(entry, sites);
        }

        let mut is_seen: Vec<_> =
            program.origins.iter().map(|origin| origin.kind == OriginKind::Rule).collect();
        for entry in grammar.entries() {
            is_seen[entry.index()] = true;
        }
        let end_of_rule = Remainder { barred: Some(TokenSet::new()), ..Remainder::default() };
        let roots = grammar.rules().filter(|rule| is_seen[rule.index()]);
        let mut pending: Vec<_> = roots.map(|rule| (rule, end_of_rule.clone())).collect();
        while let Some((rule, after_rule)) = pending.pop() {
            let no_skip = program.owner(rule).no_skip;
            if program.forks_in(rule).next().is_some() {
                let site = this.site(program, &after_rule);
                this.after_forks.insert(rule, site);
            }
            for &production in grammar.alternatives(rule) {
                let (branch, mut rest) = (branches[production.index()], after_rule.clone());
                let mut sites = Vec::new();
                for (index, &symbol) in grammar.symbols(production).iter().enumerate().rev() {
                    if let Symbol::Rule(helper) = symbol
                        && !std::mem::replace(&mut is_seen[helper.index()], true)
                    {
                        pending.push((helper, rest.clone()));
                    }
                    let (site, before) = rest.around(program, symbol, (branch, index), no_skip);
                    sites.push(this.site(program, &site));
                    rest = before;
                }
                sites.reverse();
                this.after[production.index()] = sites;
            }
        }
        this
    }

    /// The site after the symbol at `position`. For a call, that is what the callee is handed.
    pub fn after(&self, (production, index): Position) -> Site {
        self.after[production.index()][index]
    }

    /// The site after `row`, which has a fork.
    pub fn after_fork(&self, row: RuleId) -> Site {
        self.after_forks[&row]
    }

    /// The sites before and after `entry`.
    pub fn around_entry(&self, entry: RuleId) -> [Site; 2] {
        self.entries[&entry]
    }

    /// The bit set of the context in which `tokens` and the end can come, with or without skipped
    /// text.
    pub fn words_of(&self, program: &Program, tokens: &TokenSet) -> Vec<u64> {
        let mut tokens = tokens.clone();
        tokens.insert(program.grammar.end());
        bits(program, &tokens).repeat(1 + usize::from(self.has_no_skip))
    }

    fn site(&mut self, program: &Program, rest: &Remainder) -> Site {
        let width = Context::set_width(program.tokens.len());
        let bits = |set| bits(program, set);
        let copies = 1 + usize::from(self.has_no_skip);
        let first = [bits(&rest.touching), bits(&rest.spaced)][..copies].concat();
        let keep = match &rest.barred {
            Some(barred) => bits(barred).iter().map(|word| !word).collect(),
            None => vec![0; width],
        };
        let [first, keep] = [first, keep.repeat(copies)].map(|words| {
            *self.indices.entry(words).or_insert_with_key(|words| {
                self.words.push(words.clone());
                self.words.len() as u32 - 1
            })
        });
        Site { first, keep }
    }
}

impl Remainder {
    /// Given that `self` follows `symbol`: what can come after `symbol`, and what can come from its
    /// start.
    fn around(
        &self,
        program: &Program,
        symbol: Symbol,
        (branch, index): (Option<&Branch>, usize),
        no_skip: bool,
    ) -> (Self, Self) {
        let origin = symbol.rule().map(|rule| program.origin(rule));
        let (first, is_nullable) =
            (program.analysis.first_of(&[symbol]), program.analysis.nullable_of(&[symbol]));
        match (origin, branch.and_then(|branch| branch.items.get(index)).map(|item| &item.kind)) {
            // The caller has added the operators that this rule may take. Only a bar changes them.
            (Some(origin), _) if origin.kind == OriginKind::Operators => {
                let mut rest = self.clone();
                if let Some(level) =
                    branch.and_then(|branch| branch.level).filter(|level| !level.associative)
                {
                    let own = operators::of_rank(program, origin.owner, &|rank| rank == level.rank);
                    let others =
                        operators::of_rank(program, origin.owner, &|rank| rank != level.rank);
                    rest.barred = Some(own.difference(&others));
                }
                (self.clone(), rest)
            }
            (Some(origin), Some(&ItemKind::Operand(rank))) => {
                let site =
                    self.with_operators(program, program.rules[origin.owner].id.into(), rank);
                let before = site.after(&first, is_nullable, no_skip);
                (site, before)
            }
            (Some(origin), _) if origin.kind == OriginKind::Rest => {
                let leading = branch.map(|branch| operators::leading_rest(program, branch));
                let rest = self.after(&leading.unwrap_or_default(), true, no_skip);
                (self.clone(), rest.after(&first, is_nullable, no_skip))
            }
            _ => {
                (self.with_operators(program, symbol, 0), self.after(&first, is_nullable, no_skip))
            }
        }
    }

    /// This remainder, preceded by a symbol whose FIRST set is `first`.
    fn after(&self, first: &TokenSet, is_nullable: bool, no_skip: bool) -> Self {
        let mut rest = if is_nullable { self.clone() } else { Self::default() };
        rest.touching.union_with(first);
        if !no_skip {
            rest.spaced.union_with(first);
        }
        rest
    }

    /// This remainder, preceded by the operators of `callee` from `loosest` up, if `callee` is a user's rule.
    fn with_operators(&self, program: &Program, callee: Symbol, loosest: usize) -> Self {
        let Some(callee) = callee.rule().filter(|&rule| program.is_declared(rule)) else {
            return self.clone();
        };
        let owner = program.origin(callee).owner;
        let operators = operators::of_rank(program, owner, &|rank| rank >= loosest);
        self.after(&operators, true, program.rules[owner].no_skip)
    }
}

/// `set` as the words of one set of a context.
pub fn bits(program: &Program, set: &TokenSet) -> Vec<u64> {
    let mut words = vec![0; Context::set_width(program.tokens.len())];
    super::columns(set).for_each(|column| token_set::bits::insert(&mut words, column));
    words
}
