//! Rules with operators, by precedence climbing: an operand, then a loop over the operators that
//! bind at least as tightly as the caller asks. An operand costs one call whatever its level.

use ll1_core::{TokenId, TokenSet};
use ll1_syntax::program::{Branch, Choice, Rule};
use proc_macro2::{Literal, TokenStream};

use super::actions::{self, numbered};
use super::{Emitter, Goal, Situation};

impl<'grammar> Emitter<'grammar> {
    /// The body of the function for `rule`, whose parameter `loosest` is the lowest rank to take.
    pub(super) fn operator_loop(
        &mut self,
        rule: &'grammar Rule,
        operators: &'grammar Choice,
    ) -> TokenStream {
        let goal = Goal::of_rule(rule);
        let defers = self.deferral.of_choice(&rule.body);
        let operand = self.rule_choice(&Situation { defers, ..Situation::of_rule() }, false);
        let operand = self.recovering_part(self.rule, operand);
        let advance = defers.then(|| self.advance_to_operator(rule));
        let (links, link) = self.chain_limit();

        // A non-associative operator, once applied, marks a row of no tokens as passed. The mark
        // bars its level at this token, in this loop and the enclosing ones, and keeps the level out of
        // the expected tokens.
        let mut associative = TokenSet::new();
        // For each non-associative level: its rank, the row that bars it, and its tokens.
        let mut nonassociative: Vec<(usize, TokenStream, TokenSet)> = Vec::new();
        let mut arms = TokenStream::new();
        let prediction = self.prediction(operators.row);
        for branch in &operators.branches {
            let level = branch.level.expect("an operator has a level");
            let (first, rank) = (self.outline.table.tokens(branch.production), level.rank);
            // One token may start operators of several ranks, where lookahead tells them apart.
            let mut conditions =
                Vec::from_iter(prediction.as_ref().map(|_| quote_mixed!(loosest <= #rank)));
            let mut bar = None;
            if level.associative {
                associative.union_with(first);
            } else {
                let known = nonassociative.iter().position(|(other, ..)| *other == rank);
                let index = known.unwrap_or_else(|| {
                    nonassociative.push((rank, self.rows.fresh(), TokenSet::new()));
                    nonassociative.len() - 1
                });
                let (_, row, tokens) = &mut nonassociative[index];
                tokens.union_with(first);
                conditions.push(quote_mixed!(!p.passed(#row)));
                bar = Some(quote_mixed!(p.pass(#row);));
                // The choice of the operator is final, so no enclosing rule may take the barred token.
                if let Some(wins) = self.wins_over_follower(branch.production) {
                    let pattern = self.arm(branch, prediction.is_some());
                    let hide = match self.table.contexts {
                        Some(_) => quote_mixed!(hide_in_context),
                        None => quote_mixed!(hide),
                    };
                    arms.extend(
                        quote_mixed!(#pattern if p.passed(#row) && #wins => { p.#hide(); break; }),
                    );
                }
            }
            let pattern = self.arm(branch, prediction.is_some());
            let applied = self.operator(branch, &goal, bar);
            let applied = self.recovering_part(self.rule, applied);
            let guard = (!conditions.is_empty() && !self.signature.replays())
                .then(|| quote_mixed!(if #(#conditions)&&*));
            arms.extend(quote_mixed!(#pattern #guard => { #link #applied }));
        }

        // The outermost loop takes every associative operator, so each loop may as well note them all.
        let mut passes = self.pass(&associative);
        for (rank, bar, tokens) in nonassociative {
            let pass = self.pass(&tokens);
            passes.extend(quote_mixed!(if loosest <= #rank && !p.passed(#bar) { #pass }));
        }
        let round = prediction.unwrap_or(quote_mixed!(p.kind()));
        let round = quote_mixed!(left = match #round { #arms _ => break, }?;);
        let strengths = self.strengths(operators).into_iter().map(Literal::usize_unsuffixed);
        let rounds = match self.signature.replays() {
            true => quote_mixed!(loop { #round }),
            false => quote_mixed! {
                // The first test is outside the loop, so that it can use the token while that is
                // still in registers.
                let strengths = &[#(#strengths),*];
                if p.binds(strengths, loosest) {
                    loop {
                        #round
                        if !p.binds(strengths, loosest) { break; }
                    }
                }
            },
        };
        let (start, end) = match self.signature.records() {
            true => (quote_mixed!(&mut p.chain()), quote_mixed!(p.end_chain(start);)),
            false => (quote_mixed!(p.start()), quote_mixed!()),
        };
        quote_mixed! {
            let start = #start;
            let mut left = #operand?;
            #advance
            #links
            #rounds
            #passes
            #end
            __ll1::Ok(left)
        }
    }

    /// For each kind: one more than the highest rank that it may have among `operators`, or 0.
    fn strengths(&self, operators: &Choice) -> Vec<usize> {
        let mut strengths = Vec::new();
        // A fork may read a soft keyword as a name, so its token may start any operator.
        let forks = self.copies(operators.row).flat_map(|(_, copy)| self.program.forks_in(copy));
        let forked = TokenSet::from_iter(forks.map(|(_, fork)| fork.token));
        for branch in &operators.branches {
            let first = self.outline.table.tokens(branch.production);
            let kinds = self.kinds_of(first).union(&self.program.kinds(&forked));
            for kind in kinds.iter().map(TokenId::index) {
                strengths.resize(strengths.len().max(kind + 1), 0);
                strengths[kind] =
                    strengths[kind].max(branch.level.map_or(0, |level| level.rank + 1));
            }
        }
        strengths
    }

    /// A statement that fetches the token after an operand of `rule`.
    pub(super) fn advance_to_operator(&self, rule: &Rule) -> TokenStream {
        let next = self.outline.analysis.follow(rule.body.row);
        self.fetch_in_context(None, next).unwrap_or_else(|| self.guide.advance_to_operator(next))
    }

    /// A call of a new function that applies the operator of `branch` to `left`, then runs `bar`.
    fn operator(
        &mut self,
        branch: &'grammar Branch,
        goal: &Goal,
        bar: Option<TokenStream>,
    ) -> TokenStream {
        self.operator_rank = branch.level.map(|level| level.rank);
        let situation = Situation::default().at(self.outline.table.tokens(branch.production));
        let applied = self.branch(branch, 1, goal, &situation, &mut |this, leaf| {
            let value = this.leaf(&leaf, goal);
            if bar.is_some() {
                quote_mixed!({ let value = #value; #bar __ll1::Ok(value) })
            } else {
                quote_mixed!(__ll1::Ok(#value))
            }
        });
        self.operator_rank = None;

        let (left, span) = (numbered("item", 0), numbered("span", 0));
        let has_views = actions::views_taken(branch, 0, goal).iter().any(|views| !views.is_empty());
        let span = has_views.then(|| quote_mixed!(let #span = p.span(start);));
        let mut function = self.part_of_rule();
        let value_type = &function.value_type;
        let start = match self.signature.records() {
            true => quote_mixed!(&mut __ll1::Chain),
            false => quote_mixed!(__ll1::usize),
        };
        function.parameters = quote_mixed!(#left: #value_type, start: #start,);
        let name = self.branch_name(branch);
        self.define(&name, function, &quote_mixed!(#span #applied));
        self.signature.call(&name, &quote_mixed!(left, start,))
    }
}
