//! All the short strings of a grammar, a length at a time.

use crate::{Analysis, Grammar, RuleId, Symbol, TokenId};

/// A string is packed into a `u128`, with this many bits for each token.
const BITS: usize = 16;
const MAX_LENGTH: usize = 128 / BITS;

/// Every input of each of `entries` up to some length, the shortest first.
///
/// The length is at most 8. It stops growing once there are `enough` inputs, or `work` steps have been taken,
/// in which case some of the longest are missing.
pub fn short_inputs(
    grammar: &Grammar,
    analysis: &Analysis,
    entries: &[RuleId],
    enough: usize,
    work: usize,
) -> Vec<(RuleId, Vec<TokenId>)> {
    let mut inputs = Vec::new();
    let mut known = Enumeration { strings: Vec::new(), found: Vec::new(), work };
    let rules: Vec<_> = grammar.rules().rev().filter(|&rule| analysis.is_reachable(rule)).collect();
    for length in (0..=MAX_LENGTH).filter(|_| grammar.token_count() < 1 << BITS) {
        known.strings.push(vec![Vec::new(); grammar.rule_count()]);
        // A rule may need strings of this same length from another, or from itself.
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &rule in &rules {
                for &production in grammar.alternatives(rule) {
                    known.spell(grammar.symbols(production), length, 0, 0);
                }
                let mut found = std::mem::take(&mut known.found);
                found.extend_from_slice(&known.strings[length][rule.index()]);
                found.sort_unstable();
                found.dedup();
                has_grown |= found.len() > known.strings[length][rule.index()].len();
                known.strings[length][rule.index()] = found;
            }
            has_grown &= known.work > 0;
        }
        for &entry in entries {
            for &string in &known.strings[length][entry.index()] {
                let token =
                    |at: usize| TokenId::from_index(usize::from((string >> (BITS * at)) as u16));
                inputs.push((entry, (0..length).rev().map(token).collect()));
            }
        }
        if inputs.len() >= enough || known.work == 0 {
            break;
        }
    }
    inputs
}

struct Enumeration {
    /// The strings found so far, by length and rule, in ascending order.
    strings: Vec<Vec<Vec<u128>>>,
    found: Vec<u128>,
    work: usize,
}

impl Enumeration {
    /// Finds `prefix` followed by each known string of `symbols` that has `length` tokens.
    fn spell(&mut self, symbols: &[Symbol], length: usize, prefix: u128, depth: usize) {
        const MAX_DEPTH: usize = 200;
        self.work = if depth < MAX_DEPTH { self.work.saturating_sub(1) } else { 0 };
        match symbols {
            _ if self.work == 0 => {}
            [] if length == 0 => self.found.push(prefix),
            [Symbol::Token(token), rest @ ..] if length > 0 => {
                self.spell(rest, length - 1, prefix << BITS | token.index() as u128, depth + 1);
            }
            [Symbol::Rule(rule), rest @ ..] => {
                for own in if rest.is_empty() { length } else { 0 }..length + 1 {
                    let shifted = prefix.checked_shl((BITS * own) as u32).unwrap_or(0);
                    for index in 0..self.strings[own][rule.index()].len() {
                        let string = self.strings[own][rule.index()][index];
                        self.spell(rest, length - own, shifted | string, depth + 1);
                    }
                }
            }
            _ => {}
        }
    }
}
