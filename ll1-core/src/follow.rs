//! FOLLOW: the tokens that can come straight after a rule.
//!
//! 1. The end marker is in FOLLOW of each entry.
//!
//! And for each production `A → α B β` of a reachable rule A:
//!
//! 2. FOLLOW(B) includes FIRST(β).
//! 3. If β is nullable, FOLLOW(B) includes FOLLOW(A).

use crate::{Grammar, Symbol, TokenSet, graph};

/// FOLLOW of each rule.
pub(crate) fn solve(
    grammar: &Grammar,
    reachable: &[bool],
    nullable: &[bool],
    first: &[TokenSet],
) -> Vec<TokenSet> {
    let mut follow = vec![TokenSet::new(); grammar.rule_count()];
    let mut includes = vec![Vec::new(); grammar.rule_count()];
    for entry in grammar.entries() {
        follow[entry.index()].insert(grammar.end());
    }
    for production in grammar.productions() {
        let a = grammar.rule_of(production).index();
        if !reachable[a] {
            continue;
        }
        // From right to left, so that β grows by one symbol at a time.
        let mut first_of_beta = TokenSet::new();
        let mut beta_is_nullable = true;
        for &symbol in grammar.symbols(production).iter().rev() {
            let b = match symbol {
                Symbol::Rule(rule) => rule.index(),
                Symbol::Token(token) => {
                    (first_of_beta, beta_is_nullable) = (TokenSet::of(token), false);
                    continue;
                }
            };
            follow[b].union_with(&first_of_beta);
            if beta_is_nullable {
                includes[b].push(a);
            }
            if nullable[b] {
                first_of_beta.union_with(&first[b]);
            } else {
                (first_of_beta, beta_is_nullable) = (first[b].clone(), false);
            }
        }
    }
    graph::propagate(&mut follow, &includes);
    follow
}
