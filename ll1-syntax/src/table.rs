//! A program to the static table that the runtime's machine reads, for the macro and the command alike.
//!
//! The size of a grammar is limited so that its ids fit in the table's 16 bits.

mod code;
mod growth;

use std::collections::HashMap;

use ll1_core::lean::LeanIterator;
use ll1_core::{Shortest, TokenSet};
use ll1_runtime::private::{Generator, SKIPPED};
use ll1_runtime::table::{Address, RuleRecord, TableWriter};

use crate::ast::{self, Extension};
use crate::lexicon::Lexicon;
use crate::program::calls::Calls;
use crate::program::{OriginKind, Program};
use code::Code;
use growth::Growth;

/// The static table of a grammar.
#[derive(Default)]
pub struct Table {
    /// Its parts.
    pub parts: TableWriter,
    /// For each `pub` rule, by its index in the syntax tree, the address of the code that parses it.
    pub entries: Vec<Option<Address>>,
}

impl Table {
    /// The table of a program that has no errors.
    pub fn new(syntax: &ast::Grammar, program: &Program, calls: &Calls) -> Self {
        let Program { grammar, analysis, origins, .. } = program;
        let (shortest, growth) = (Shortest::new(grammar), Growth::new(grammar));
        let (mut parts, code) = (TableWriter::default(), Code::new(program, calls));
        let mut offsets = HashMap::new();
        let mut set = |set: &TokenSet, parts: &mut TableWriter| {
            *offsets.entry(set.clone()).or_insert_with(|| parts.set(&runs(set)))
        };
        let mut count = 0;
        for rule in grammar.rules() {
            let alternatives = grammar.alternatives(rule);
            for &production in alternatives {
                let first = set(&analysis.first_of(grammar.symbols(production)), &mut parts);
                let start = code.production(production, &mut parts);
                parts.production(start, first);
            }
            // A rule that no entry point reaches need not end.
            let best = alternatives.iter().position(|&one| Some(one) == shortest.production(rule));
            let length = shortest.len_of(&[rule.into()]).unwrap_or(u64::MAX);
            let origin = &origins[rule.index()];
            let record = RuleRecord {
                name: grammar.rule_name(rule),
                first: set(analysis.first(rule), &mut parts),
                follow: set(analysis.follow(rule), &mut parts),
                productions: count..count + alternatives.len() as u16,
                shortest: count + best.unwrap_or(0) as u16,
                min_length: u16::try_from(length).unwrap_or(u16::MAX),
                variant: (origin.kind == OriginKind::Rule)
                    .then(|| program.rules[origin.owner].declaration as u16),
                is_endless: growth.is_endless[rule.index()],
                is_recurrent: growth.is_recurrent[rule.index()],
            };
            parts.rule(&record);
            count = record.productions.end;
        }
        let mut entries = vec![None; syntax.rules.len()];
        for &entry in grammar.entries() {
            let declaration = program.rules[origins[entry.index()].owner].declaration;
            entries[declaration] = Some(code.entry(entry, &mut parts));
        }
        Self { parts, entries }
    }
}

/// The first and last id of each run of consecutive tokens in `set`.
pub fn runs(set: &TokenSet) -> Vec<[u16; 2]> {
    let mut runs: Vec<[u16; 2]> = Vec::new();
    for id in set.iter().map(|token| token.index() as u16) {
        match runs.last_mut() {
            Some([_, last]) if *last + 1 == id => *last = id,
            _ => runs.push([id, id]),
        }
    }
    runs
}

/// For each pattern with `until`, what errors call its closing text; `None` for each with `then`.
pub fn closers(lexicon: Option<&Lexicon>) -> Vec<Option<String>> {
    let patterns = lexicon.map_or(&[][..], |lexicon| &lexicon.patterns).iter();
    let name = |extension: &Extension| match extension {
        Extension::Until(closer) => Some(closer.message_name()),
        Extension::Then(_) => None,
    };
    patterns.filter_map(|pattern| pattern.extension.as_ref()).map(name).collect_vec()
}

/// Sample texts of the patterns, as [`Generator::texts`].
pub fn sample_texts(lexicon: &Lexicon) -> Vec<u8> {
    let mut texts = Vec::new();
    for (pattern, samples) in lexicon.patterns.iter().zip(lexicon.varied_samples()) {
        let kind = pattern.token.map_or(SKIPPED, |token| token.index() as u16);
        for sample in samples {
            Generator::write_text(&mut texts, kind, &sample);
        }
    }
    texts
}
