//! For each position in the BNF, how a typed parser gets the exact set of tokens that can come after it.
//!
//! A helper rule stands at one place in one of the user's rules, so what follows it there is known.
//! Only what follows the user's rule is left to be added at run time.

use std::collections::HashMap;

use ll1_core::{RuleId, Symbol, TokenSet};
use ll1_machine::machine::Sites;
use ll1_machine::table as borrowed;
use ll1_runtime::lex::context::{Context, ContextLayout};
use ll1_runtime::token_set;

use super::Table;
use crate::program::{Position, Program};

/// The contexts of a program.
#[derive(Default)]
pub struct Contexts {
    /// Whether the grammar has `#[no_skip]`.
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

/// For each word of a context: the tokens that can come from some position to the end of a user's rule, and a mask of
/// those that can come there if they follow the rule.
type Remainder = Vec<[u64; 2]>;

impl Contexts {
    /// The index of the context with no token.
    pub const NOTHING: u32 = 0;
    /// The index of the mask with every token.
    pub const EVERYTHING: u32 = 1;

    /// The contexts of `program`, as the machine derives them from `lent`, which is its `table`.
    pub(super) fn new(program: &Program, table: &Table, lent: &borrowed::Table<'_>) -> Self {
        let (grammar, mut sites) = (&program.grammar, Sites::new(lent));
        let mut enter = |at, outer: &Remainder| -> Remainder {
            let words = outer.iter().zip(sites.at(at));
            words
                .map(|([first, keep], [added, kept])| [first & kept | added, keep & kept])
                .collect()
        };
        let after = vec![Vec::new(); grammar.production_count()];
        let mut this = Self { has_no_skip: lent.has_no_skip(), after, ..Self::default() };
        let end_of_rule = vec![[0, u64::MAX]; lent.context_width()];
        this.site(&end_of_rule);
        for entry in program.entries() {
            let Some(start) = table.entries[program.owner(entry).declaration] else { continue };
            let sites = [start, start + 1].map(|at| this.site(&enter(at, &end_of_rule)));
            this.entries.insert(entry, sites);
        }

        let mut is_seen = Vec::from_iter(grammar.rules().map(|rule| program.is_declared(rule)));
        let roots = grammar.rules().filter(|rule| is_seen[rule.index()]);
        let mut pending: Vec<_> = roots.map(|rule| (rule, end_of_rule.clone())).collect();
        while let Some((row, after_row)) = pending.pop() {
            if program.forks_in(row).next().is_some() {
                let site = this.site(&after_row);
                this.after_forks.insert(row, site);
            }
            for &production in grammar.alternatives(row) {
                for (index, &symbol) in grammar.symbols(production).iter().enumerate() {
                    let rest = enter(table.address_of((production, index)) + 1, &after_row);
                    let site = this.site(&rest);
                    this.after[production.index()].push(site);
                    if let Symbol::Rule(helper) = symbol
                        && !std::mem::replace(&mut is_seen[helper.index()], true)
                    {
                        pending.push((helper, rest));
                    }
                }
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
        let set = bits(program, &program.kinds(&tokens));
        set.repeat(self.words[0].len() / set.len())
    }

    fn site(&mut self, rest: &Remainder) -> Site {
        let [first, keep] = [0, 1].map(|part| {
            let words = rest.iter().map(|word| word[part]).collect();
            *self.indices.entry(words).or_insert_with_key(|words| {
                self.words.push(words.clone());
                self.words.len() as u32 - 1
            })
        });
        Site { first, keep }
    }
}

/// `set` as the words of one set of a context.
pub fn bits(program: &Program, set: &TokenSet) -> Vec<u64> {
    let has_conditions = program.grammar.has_conditions();
    let layout =
        ContextLayout { end: program.cases.kind_count, has_conditions, ..Context::NONE.layout };
    let mut words = vec![0; layout.set_width()];
    set.iter().for_each(|token| token_set::bits::insert(&mut words, program.column(token)));
    words
}
