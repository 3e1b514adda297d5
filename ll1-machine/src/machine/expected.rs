//! The tokens that can come at one point, as a message names them.

use alloc::vec::Vec;

use ll1_runtime::token_set::bits;

use super::readings::Outlook;
use super::{Machine, Path, Probe, Sink, Terminal};
use crate::table::{RuleId, Table};

/// Three bit sets, gathered over all the states in which a parse has failed at one token.
#[derive(Default)]
pub(super) struct Expected {
    /// The column of each token that can come.
    pub tokens: Vec<u64>,
    /// The tokens that can come other than as the start of a rule with an `as` name.
    unnamed: Vec<u64>,
    /// The named rules that stand for the other tokens, by their index in the vocabulary.
    rules: Vec<u64>,
}

impl Expected {
    /// Adds what can come in one state.
    pub fn add(&mut self, machine: &mut Machine, Outlook { probe, cut, paths }: &Outlook) {
        for path in paths {
            let column = machine.table().column(path.kind);
            bits::insert(&mut self.tokens, column);
            match outermost_name(machine, probe, path, *cut) {
                Some(rule) => bits::insert(&mut self.rules, rule),
                None => bits::insert(&mut self.unnamed, column),
            }
        }
    }

    /// The names that an error lists: of rules, and then of the tokens that those do not stand for.
    pub fn for_error<'table>(self, Table { vocabulary, .. }: &Table<'table>) -> Vec<&'table str> {
        let rules = bits::members(self.rules).map(|index| vocabulary.rule_names[index].1);
        let mut names = Vec::new();
        for name in rules.chain(vocabulary.names_of(bits::members(self.unnamed))) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}

/// The index among the named rules of the outermost one that `path` enters from `probe`.
fn outermost_name(
    machine: &mut Machine,
    probe: &Probe,
    path: &Path,
    cut: Terminal,
) -> Option<usize> {
    let (table, mut opened) = (machine.table(), OpenRules(Vec::new()));
    let names = Some(table.vocabulary.rule_names).filter(|names| !names.is_empty())?;
    let token = Terminal { kind: path.kind, ..cut };
    machine.advance_by(&mut probe.clone(), token, &mut path.choices.clone(), &mut opened);
    let mut variants = opened.0.iter().filter_map(|&rule| table.rule(rule).variant());
    variants.find_map(|variant| names.binary_search_by_key(&variant, |name| name.0).ok())
}

/// The rules that a step has opened and not closed.
struct OpenRules(Vec<RuleId>);

impl Sink for OpenRules {
    fn open(&mut self, rule: RuleId) {
        self.0.push(rule);
    }

    fn close(&mut self) {
        self.0.pop();
    }
}
