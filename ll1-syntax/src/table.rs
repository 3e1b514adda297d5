//! A program to the static table that the machine reads, for the macro and the command alike.
//!
//! The size of a grammar is limited so that its ids fit in the table's 16 bits.

mod code;
mod conditions;
mod contexts;
mod growth;
mod lend;
mod operators;
mod patterns;
mod shapes;

use std::collections::HashMap;

use ll1_core::{ProductionId, RuleId, Shortest, Start, TokenId, TokenSet};
use ll1_machine::generate::write_texts;
use ll1_machine::machine::{ShortTrial, Terminal};
use ll1_machine::table::{self as borrowed, Address, ForkArm, RuleRecord, TableWriter};
use ll1_runtime::token::Kind;

use crate::ast;
use crate::lexicon::{Lexicon, Pattern};
use crate::program::calls::Calls;
use crate::program::{Position, Program, forks};
use code::Code;
pub use conditions::layout;
pub use contexts::{Contexts, Site, bits};
use growth::Growth;
pub use patterns::Patterns;
pub use shapes::{BoundAt, Shapes};

/// The static table of a grammar.
#[derive(Default)]
pub struct Table {
    /// The byte strings that the machine reads.
    parts: TableWriter,
    /// For each `pub` rule, by its index in the syntax tree, the address of the code that parses it.
    pub entries: Vec<Option<Address>>,
    /// The address of each production, by id.
    pub productions: Vec<Address>,
    /// The address of the first symbol of each production, by id.
    first_symbols: Vec<Address>,
    /// The address of the code that parses the items of each trial.
    trials: HashMap<RuleId, Address>,
    /// The offset among the sets of the tokens that have forks, if there are any.
    forked: Option<u32>,
    /// For the typed parser: what can come after each token and call, if lexing depends on context.
    pub contexts: Option<Contexts>,
    /// For the typed parser: the trials that two tokens decide, by their rule and their first token.
    pub short_trials: HashMap<(RuleId, TokenId), ShortTrial>,
    /// What `#[ast]` and `#[transparent]` need, if the grammar has either.
    pub shapes: Option<Shapes>,
}

impl Table {
    /// The table of a grammar that has no errors.
    pub fn new(
        syntax: &ast::Grammar,
        program: &Program,
        lexicon: Option<&Lexicon>,
        calls: &Calls,
    ) -> Self {
        let Program { grammar, analysis, table, .. } = program;
        let (shortest, growth) = (Shortest::new(grammar), Growth::new(grammar));
        let mut parts = TableWriter::default();
        let mut code = Code::new(program, calls, shapes::marks(syntax, program));
        let mut productions = vec![0; grammar.production_count()];
        let mut offsets = HashMap::new();
        let mut set = |set: &TokenSet, parts: &mut TableWriter| {
            *offsets.entry(set.clone()).or_insert_with(|| parts.set(program.columns(set)))
        };
        let (branches, mut count) = (program.branches(), 0);
        for rule in grammar.rules() {
            let alternatives = grammar.alternatives(rule);
            let mut rule_first = table.row_tokens(rule).clone();
            for &production in alternatives {
                let branch = branches[production.index()];
                let first_by = |start: &dyn Fn(_) -> Start| {
                    let mut first = start(production).first;
                    if let Some(branch) = branch {
                        operators::add_leading(program, rule, branch, start, &mut first);
                    }
                    first
                };
                let first = first_by(&|each| Start {
                    first: table.tokens(each).clone(),
                    passes: analysis.passes_of(grammar.symbols(each)),
                });
                rule_first.union_with(&first);
                let (offset, start) =
                    (set(&first, &mut parts), code.production(production, &mut parts));
                parts.production(start, offset);
                if grammar.has_conditions() {
                    let weak =
                        first.difference(&first_by(&|each| analysis.firm_start(grammar, each)));
                    let sets = conditions::narrowing(program, production, weak);
                    let sets = sets.map(|each| set(&each, &mut parts));
                    parts.narrowing(sets);
                }
                productions[production.index()] = start;
            }
            // An unreachable rule may derive no finite input, and then has no shortest production.
            let best = alternatives.iter().position(|&one| Some(one) == shortest.production(rule));
            let length = shortest.len_of(&[rule.into()]).unwrap_or(u64::MAX);

            let record = RuleRecord {
                name: grammar.rule_name(rule),
                first: set(&rule_first, &mut parts),
                follow: set(&conditions::follow(program, rule), &mut parts),
                productions: count..count + alternatives.len() as u16,
                shortest: count + best.unwrap_or(0) as u16,
                min_length: u16::try_from(length).unwrap_or(u16::MAX),
                variant: program.is_declared(rule).then(|| program.owner(rule).declaration as u16),
                is_endless: growth.is_endless[rule.index()],
                is_recurrent: growth.is_recurrent[rule.index()],
            };
            parts.rule(&record);
            count = record.productions.end;
        }
        let forked: TokenSet = program.forks.iter().map(|fork| fork.token).collect();
        let forked = (!forked.is_empty()).then(|| set(&program.kinds(&forked), &mut parts));
        let (mut entries, mut trials) = (vec![None; syntax.rules.len()], HashMap::new());
        for &entry in grammar.entries() {
            let address = code.entry(entry, &mut parts);
            if program.is_declared(entry) {
                entries[program.owner(entry).declaration] = Some(address);
            } else {
                trials.insert(entry, address);
            }
        }
        let shapes = syntax
            .has_shapes()
            .then(|| Shapes::new(syntax, program, &code, &productions, parts.address()));
        let first_symbol =
            |each: ProductionId| productions[each.index()] + code.preamble(each) as Address;
        let first_symbols: Vec<_> = grammar.productions().map(first_symbol).collect();
        let mut this = Self {
            parts,
            entries,
            productions,
            first_symbols,
            trials,
            forked,
            contexts: None,
            short_trials: HashMap::new(),
            shapes,
        };
        this.contexts = syntax
            .is_contextual()
            .then(|| this.lend(syntax, program, None, |lent| Contexts::new(program, &this, lent)));
        if !this.trials.is_empty() {
            this.short_trials =
                this.lend(syntax, program, lexicon, |lent| this.find_short_trials(program, lent));
        }
        this
    }

    fn find_short_trials(
        &self,
        program: &Program,
        lent: &borrowed::Table<'_>,
    ) -> HashMap<(RuleId, TokenId), ShortTrial> {
        let starts = program
            .forks
            .iter()
            .flat_map(|fork| fork.arms.iter().filter_map(|arm| Some((arm.trial?, fork.token))));
        let short = |start @ (trial, token)| {
            let (first, starts_line) = program.on_same_line(token);
            let first = Terminal { kind: kind(first), is_spaced: false, starts_line };
            Some((start, ShortTrial::new(lent, self.trials[&trial], first)?))
        };
        starts.filter_map(short).collect()
    }

    /// The address of the instruction that matches the item at a position.
    pub fn address_of(&self, (production, index): Position) -> Address {
        self.first_symbols[production.index()] + index as Address
    }

    /// One production of a fork, as the machine has it.
    pub fn arm(&self, program: &Program, arm: &forks::ForkArm) -> ForkArm {
        ForkArm {
            start: self.productions[arm.production.index()],
            kind: kind(program.on_same_line(arm.token).0),
            trial: arm.trial.map(|trial| self.trials[&trial]),
        }
    }
}

/// Whether the grammar needs none of the machine's code for contexts, forks, assertions, flags and named rules.
pub fn is_plain(syntax: &ast::Grammar, program: &Program) -> bool {
    // What follows a rule lists such an operator's token, although that is barred there.
    let bars_follower = |each: &ast::Alternative| {
        each.operator.is_some_and(|operator| operator.fixity == ast::Fixity::Nonassoc)
            && each.items.first().is_some_and(|operand| operand.greedy.is_some())
    };
    !syntax.is_contextual()
        && !program.has_outline()
        && !syntax.rules.iter().flat_map(|rule| &rule.alternatives).any(bars_follower)
        && program.forks.is_empty()
        && syntax.rules.iter().all(|rule| rule.alias.is_none())
}

/// The machine's number for a token.
pub fn kind(token: TokenId) -> Kind {
    token.index() as Kind
}

/// Sample texts of the patterns, for the machine's generator.
pub fn sample_texts(lexicon: &Lexicon) -> Vec<u8> {
    sample_texts_where(lexicon, &|_, _| true)
}

/// Those [`sample_texts`] that `keep` accepts.
pub fn sample_texts_where(lexicon: &Lexicon, keep: &dyn Fn(&Pattern, &[u8]) -> bool) -> Vec<u8> {
    let mut texts = Vec::new();
    for part in lexicon.parts() {
        for (pattern, samples) in part.patterns.iter().zip(part.varied_samples()) {
            let kept = samples.into_iter().filter(|sample| keep(pattern, sample));
            texts.extend(kept.map(|sample| (patterns::kind_of(pattern), sample)));
        }
    }
    let texts: Vec<_> = texts.iter().map(|(kind, text)| (*kind, &text[..])).collect();
    write_texts(&texts)
}
