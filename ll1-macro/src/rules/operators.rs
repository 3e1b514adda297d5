//! Rules with operators, by precedence climbing: an operand, then a loop over the operators that
//! bind at least as tightly as the caller asks. An operand costs one call whatever its level.

use std::collections::BTreeMap;

use ll1_core::TokenSet;
use ll1_syntax::program::{Choice, Rule};
use proc_macro2::TokenStream;

use super::actions::{self, numbered};
use super::{Emitter, Goal, Situation};
use crate::kinds;

impl<'grammar> Emitter<'grammar> {
    /// The body of the function for `rule`, whose parameter `loosest` is the lowest rank to take.
    pub(super) fn operator_loop(
        &mut self,
        rule: &'grammar Rule,
        operators: &'grammar Choice,
    ) -> TokenStream {
        let goal = Goal::of_rule(rule);
        let operand = self.choice(&rule.body, &goal, &Situation::default());
        let (links, link) = self.chain_limit();

        // A finished non-associative operator stamps a row of no tokens. That bars its level at
        // this token, here and in the loops further out, and keeps it out of the error.
        let mut associative = TokenSet::new();
        let mut nonassociative = BTreeMap::new();
        let mut arms = TokenStream::new();
        for branch in &operators.branches {
            let level = branch.level.expect("an operator has a level");
            let (first, rank) = (self.first(branch), level.rank);
            let (mut allowed, mut bar) = (code!(loosest <= #rank), None);
            if level.associative {
                associative.union_with(&first);
            } else {
                let (row, tokens) = nonassociative
                    .entry(rank)
                    .or_insert_with(|| (self.rows.fresh(), TokenSet::new()));
                tokens.union_with(&first);
                allowed.extend(code!(&& !p.passed(#row)));
                bar = Some(code!(p.pass(#row);));
            }
            self.operator_rank = Some(rank);
            let situation = Situation::default().at(&first);
            let applied = self
                .branch(branch, 1, &goal, &situation, &mut |this, leaf| this.leaf(&leaf, &goal));
            self.operator_rank = None;

            let (kept, span) = (numbered("item", 0), numbered("span", 0));
            let has_views =
                actions::views_taken(branch, 0, &goal).iter().any(|views| !views.is_empty());
            let span = has_views.then(|| code!(let #span = p.span(start);));
            let pattern = kinds::pattern(self.program, &first);
            arms.extend(code!(#pattern if #allowed => { #link let #kept = left; #span left = #applied; #bar }));
        }

        // The outermost loop takes every associative operator, so each loop may as well note them all.
        let mut passes = self.pass(&associative);
        for (rank, (bar, tokens)) in nonassociative {
            let pass = self.pass(&tokens);
            passes.extend(code!(if loosest <= #rank && !p.passed(#bar) { #pass }));
        }
        code! {
            let start = p.start();
            let mut left = #operand;
            #links
            loop {
                match p.kind() {
                    #arms
                    _ => { #passes return __ll1::Ok(left); }
                }
            }
        }
    }
}
