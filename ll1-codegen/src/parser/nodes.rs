//! The steps by which rule functions record a tree. Only the functions of `Mode::Record` have them.
//!
//! A rule's function opens and closes its own node, and returns the number of its alternative. The
//! caller first writes the skipped text, and afterwards gives the match its address, for views.

use ll1_core::{RuleId, TokenId};
use ll1_machine::table::Presence;
use ll1_syntax::program::{Branch, End, Finish, Item, ItemKind};
use proc_macro2::{Literal, TokenStream};

use super::{Emitter, Goal, Situation};
use crate::kinds;

/// How often the rules are searched for those that leave one node.
const ROUNDS: usize = 4;

impl Emitter<'_> {
    /// Whether code with this `goal` matches an alternative of a rule whose node it must record.
    pub(super) fn records_node(&self, goal: &Goal) -> bool {
        self.signature.records() && matches!(goal, Goal::Unit)
    }

    pub(super) fn has_views(&self) -> bool {
        self.checked.syntax.options.ast.is_some()
    }

    fn address(&self, item: &Item) -> Literal {
        let (production, index) = item.position;
        let copy =
            self.program.first_production(self.rule, production).filter(|_| self.has_views());
        Literal::u32_unsuffixed(copy.map_or(0, |copy| self.table.address_of((copy, index))))
    }

    /// The id of the nodes of the current rule.
    fn node_id(&self) -> u16 {
        let row = self.program.first_row(self.rule, self.program.rules[self.rule].id);
        row.map_or(0, |row| row.index() as u16)
    }

    /// The number of an alternative of `rule`, among those of all rules.
    fn alternative(&self, rule: usize, finish: &Finish) -> usize {
        let first = self.first_alternatives[self.program.rules[rule].declaration];
        first + self.declaration(rule).alternative_index(finish.place)
    }

    fn presence(&self, rule: usize, finish: &Finish) -> Presence {
        let shapes = self.table.shapes.as_ref();
        shapes.map_or(Presence::Visible, |shapes| shapes.presence[self.alternative(rule, finish)])
    }

    /// Writes the leaf of `item`, which is the current `token`.
    pub(super) fn record_token(
        &self,
        item: &Item,
        token: TokenId,
        situation: &Situation,
    ) -> TokenStream {
        let (kind, address) = (kinds::kind(self.program, token), self.address(item));
        if let Some(finish) = self.recorded_finish.filter(|_| situation.is_twig) {
            let rule = self.node_id();
            let (_, number) = self.ending(finish);
            return quote_mixed!(p.twig(#rule, #number, #kind, #address););
        }
        let flush = (!situation.opens_rule).then(|| quote_mixed!(p.flush();));
        quote_mixed!(#flush p.leaf(#kind, #address);)
    }

    /// `call`, the code of `item`, with what the caller does around it.
    pub(super) fn record_call(
        &self,
        item: &Item,
        call: TokenStream,
        situation: &Situation,
    ) -> TokenStream {
        if !self.signature.records() {
            return call;
        }
        let callee = if let ItemKind::Call(callee) = item.kind { callee } else { self.rule };
        let (is_flushed, address) = (situation.opens_rule, self.address(item));
        let leave = (!is_flushed && self.outline.analysis.nullable_of(&[item.symbol]))
            .then(|| quote_mixed!(let call = p.leave(call);));
        let name = (self.has_views() && !situation.is_named_by_caller).then(|| {
            match self.has_one_node[callee] {
                true => quote_mixed!(p.name_node(call, #address);),
                false => quote_mixed!(p.name_match(call, #address)?;),
            }
        });
        match leave.is_some() || name.is_some() {
            true => quote_mixed!({ let call = p.enter(#is_flushed); #call; #leave #name }),
            false if is_flushed => quote_mixed!({ #call; }),
            false => quote_mixed!({ p.flush(); #call; }),
        }
    }

    /// For each rule, whether every match of it leaves exactly one node in the tree.
    pub(super) fn rules_with_one_node(&self) -> Vec<bool> {
        let (rules, mut known) = (&self.program.rules, vec![false; self.program.rules.len()]);
        // Rules mostly call later ones, so few rounds find nearly all.
        for index in (0..ROUNDS).flat_map(|_| (0..rules.len()).rev()) {
            let choices = [&rules[index].body].into_iter().chain(&rules[index].operators);
            let mut branches = choices.flat_map(|choice| &choice.branches);
            known[index] = branches.all(|branch| self.leaves_one_node(index, branch, &known));
        }
        known
    }

    /// Whether each alternative of `branch` has a node of its own, or only calls one of the `known` rules.
    fn leaves_one_node(&self, rule: usize, branch: &Branch, known: &[bool]) -> bool {
        let has_node = |finish: &Finish| self.presence(rule, finish) != Presence::Removed;
        let has_nodes = |branch: &Branch| branch.finishes().into_iter().all(has_node);
        let is_bare = |branch: &Branch| {
            matches!(branch.end, End::Finish(_)) && self.mark_of(branch).is_none()
        };
        let forwards = branch.level.is_none()
            && matches!(branch.items[..], [Item { kind: ItemKind::Call(callee), .. }] if known[callee]);
        match &branch.end {
            End::Rest(rest) if forwards && self.mark_of(branch).is_none() => rest
                .branches
                .iter()
                .all(|each| has_nodes(each) || each.items.is_empty() && is_bare(each)),
            _ => has_nodes(branch) || forwards && is_bare(branch),
        }
    }

    /// What comes before the items of `branch`. Its node is opened as soon as all alternatives that
    /// are left have the same presence, and `situation` then says so.
    pub(super) fn record_start(
        &self,
        branch: &Branch,
        goal: &Goal,
        situation: &mut Situation,
    ) -> TokenStream {
        let mut steps = TokenStream::new();
        let copy = self.program.first_production(self.rule, branch.production);
        let address = copy.map_or(0, |copy| self.table.productions[copy.index()]);
        if self.records_node(goal) && !situation.has_settled_node {
            let is_operator = self.operator_rank.is_some();
            if branch.level.is_some() && self.has_views() {
                let address = Literal::u32_unsuffixed(address);
                steps.extend(match self.has_one_node[self.rule] {
                    true => quote_mixed!(p.name_node(start.operand(), #address);),
                    false => quote_mixed!(p.name_match(start.operand(), #address)?;),
                });
            }
            let finishes = branch.finishes();
            let presence = self.presence(self.rule, finishes[0]);
            situation.has_settled_node =
                finishes.iter().all(|finish| self.presence(self.rule, finish) == presence);
            // A `pub` rule may be the root, which has no caller.
            situation.is_named_by_caller = situation.has_settled_node
                && presence == Presence::Removed
                && self.declaration(self.rule).visibility.is_none();
            situation.is_twig = situation.opens_rule
                && presence == Presence::Visible
                && matches!(
                    (&branch.items[..], &branch.end),
                    ([Item { kind: ItemKind::Token(_), .. }], End::Finish(_))
                )
                && self.mark_of(branch).is_none();
            let rule = self.node_id();
            let is_hidden = presence == Presence::Hidden;
            steps.extend(match (situation.has_settled_node, situation.opens_rule) {
                (false, true) => quote_mixed!(let start = &mut p.chain();),
                (false, false) => quote_mixed!(),
                _ if presence == Presence::Removed || situation.is_twig => quote_mixed!(),
                (true, true) => quote_mixed!(let node = p.open(#rule, #is_hidden);),
                (true, false) => {
                    quote_mixed!(let node = p.wrap(start, #rule, #is_hidden, #is_operator)?;)
                }
            });
        }
        if let Some((shapes, row)) = self.table.shapes.as_ref().zip(self.mark_of(branch)) {
            let (row, address) = (row.index(), address as u16);
            let alternative = u16::from_le_bytes(shapes.if_empty.as_chunks().0[row]);
            steps.extend(quote_mixed!(p.mark_alternative(#row as _, #address, #alternative);));
        }
        steps
    }

    /// The row of the empty node that a recorded tree has at the start of `branch`, if any.
    fn mark_of(&self, branch: &Branch) -> Option<RuleId> {
        let shapes = self.table.shapes.as_ref().filter(|_| self.signature.records())?;
        shapes.marks.get(&branch.production).copied()
    }

    /// The variable for the node of the alternative `finish`, if it has a node, and the alternative's number.
    fn ending(&self, finish: &Finish) -> (Option<TokenStream>, Literal) {
        let number =
            if self.table.shapes.is_some() { self.alternative(self.rule, finish) } else { 0 };
        let has_node = self.presence(self.rule, finish) != Presence::Removed;
        (has_node.then(|| quote_mixed!(node)), Literal::usize_unsuffixed(number))
    }

    /// The end of a block that has matched an alternative of the current rule.
    pub(super) fn record_end(&self, finish: &Finish, situation: &Situation) -> TokenStream {
        let (node, number) = self.ending(finish);
        let close =
            node.filter(|_| !situation.is_twig).map(|node| quote_mixed!(p.close(#node, #number);));
        quote_mixed!(#close #number)
    }

    /// Puts off the end of the current alternative, whose last `item` is called by a jump.
    pub(super) fn record_jump(&self, item: &Item) -> Option<TokenStream> {
        let (node, number) = self.ending(self.recorded_finish?);
        let (address, node) = (self.address(item), kinds::option(node));
        Some(quote_mixed!(p.jump(#address, #node, #number);))
    }
}
