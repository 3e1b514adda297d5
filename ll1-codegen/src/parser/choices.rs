//! Picking an alternative, and matching its items.

use ll1_core::{ProductionId, TokenId, TokenSet};
use ll1_syntax::ast::View;
use ll1_syntax::program::{Branch, Choice, End, Finish, Item, ItemKind};
use proc_macro2::TokenStream;
use quote::ToTokens;

use super::actions;
use super::{Emitter, Goal, Situation};
use crate::kinds;

/// How many later items are examined to find the tokens that can come next. The set only guides the
/// lexer, and examining a whole sequence of optional items would take quadratic time.
const MAX_FORESIGHT: usize = 32;

/// The point where only one alternative is left.
pub(super) struct Leaf<'grammar> {
    pub branch: &'grammar Branch,
    pub finish: &'grammar Finish,
    /// How many of its items have been matched, and wait in numbered variables.
    pub matched: usize,
    pub situation: Situation,
}

/// Makes the code for a leaf: an expression.
pub(super) type OnLeaf<'emit, 'grammar> =
    &'emit mut dyn FnMut(&mut Emitter<'grammar>, Leaf<'grammar>) -> TokenStream;

impl<'grammar> Emitter<'grammar> {
    /// An expression that matches one alternative of `choice`.
    pub(super) fn choice(
        &mut self,
        choice: &'grammar Choice,
        goal: &Goal,
        situation: &Situation,
    ) -> TokenStream {
        self.choice_with(choice, goal, situation, &mut |this, leaf| this.leaf(&leaf, goal))
    }

    pub(super) fn choice_with(
        &mut self,
        choice: &'grammar Choice,
        goal: &Goal,
        situation: &Situation,
        on_leaf: OnLeaf<'_, 'grammar>,
    ) -> TokenStream {
        let start = actions::start(&choice.branches);
        let dispatch = self.dispatch(choice, situation, &mut |this, branch, situation| {
            this.branch(branch, 0, goal, situation, on_leaf)
        });
        if start.is_some() { quote_mixed!({ #start #dispatch }) } else { dispatch }
    }

    /// The rest of the alternative of `leaf`, and its value.
    pub(super) fn leaf(&mut self, leaf: &Leaf<'grammar>, goal: &Goal) -> TokenStream {
        let value = if self.records_node(goal) {
            self.recorded_finish = Some(leaf.finish);
            self.record_end(leaf.finish, &leaf.situation)
        } else {
            actions::value(leaf.finish, goal, &self.signature.error)
        };
        // If the code after the choice fetches the next token, no fetch follows the last item.
        let count = leaf.branch.items.len();
        let deferring = count.checked_sub(1).filter(|_| leaf.situation.defers);
        let mut steps = self.steps(leaf, deferring.unwrap_or(count), goal);
        if let Some(last) = deferring {
            let situation = self.situation_of(leaf.branch, last, &leaf.situation);
            steps.extend(self.step(leaf, last, goal, &situation));
        }
        quote_mixed!({ #steps #value })
    }

    /// Binds the items of the factored prefix, then matches and binds the next `count` items.
    pub(super) fn steps(
        &mut self,
        leaf: &Leaf<'grammar>,
        count: usize,
        goal: &Goal,
    ) -> TokenStream {
        let Leaf { branch, finish, matched, .. } = *leaf;
        let unbound = (0..matched).filter(|position| !leaf.situation.bound.contains(position));
        let mut steps: TokenStream =
            unbound.map(|position| actions::bind_shared(finish, position, goal)).collect();
        for index in 0..count {
            let situation = self.situation_of(branch, index, &leaf.situation);
            steps.extend(self.step(leaf, index, goal, &situation));
            steps.extend(self.advance_after(&branch.items[index], &situation));
        }
        steps
    }

    /// Matches and binds the leaf's own item at `index`.
    fn step(
        &mut self,
        leaf: &Leaf<'grammar>,
        index: usize,
        goal: &Goal,
        situation: &Situation,
    ) -> TokenStream {
        let (finish, position) = (leaf.finish, leaf.matched + index);
        let item_goal = actions::item_goal(finish, position, goal);
        let value = self.item(&leaf.branch.items[index], &item_goal, situation);
        let start = actions::note_start(finish, position, goal);
        let bound = actions::bind(finish, position, goal, &value);
        quote_mixed!(#start #bound)
    }

    /// The situation at the item at `index`, given the `outer` situation at the start of `branch`.
    pub(super) fn situation_of(
        &self,
        branch: &Branch,
        index: usize,
        outer: &Situation,
    ) -> Situation {
        let ends_alternative = matches!(&branch.end, End::Finish(finish) if !finish.prefix);
        let (grammar, analysis) = (self.outline.grammar, self.outline.analysis);
        let rest = &grammar.symbols(branch.production)[index + 1..];
        let rest = &rest[..rest.len().min(MAX_FORESIGHT)];
        let mut next = analysis.first_of(rest);
        if analysis.nullable_of(rest) {
            next.union_with(analysis.follow(grammar.rule_of(branch.production)));
        }
        Situation {
            next,
            current: outer.current.clone().filter(|_| index == 0),
            may_jump: outer.may_jump && ends_alternative && index + 1 == branch.items.len(),
            opens_rule: outer.opens_rule && index == 0,
            is_named_by_caller: outer.is_named_by_caller,
            is_twig: outer.is_twig,
            ..Situation::default()
        }
    }

    /// The row of `choice` as a `match`, whose arms `on_branch` makes.
    pub(super) fn dispatch(
        &mut self,
        choice: &'grammar Choice,
        situation: &Situation,
        on_branch: &mut dyn FnMut(&mut Self, &'grammar Branch, &Situation) -> TokenStream,
    ) -> TokenStream {
        if let [only] = choice.branches.as_slice() {
            return on_branch(self, only, situation);
        }
        let (table, prediction) = (self.outline.table, self.prediction(choice.row));
        let default = self.default_of(choice.row);
        let empty = choice.branches.iter().find(|branch| Some(branch.production) == default);
        let otherwise =
            empty.or_else(|| self.self_checking(choice).filter(|_| prediction.is_none()));
        let mut arms = TokenStream::new();
        for branch in &choice.branches {
            if otherwise.is_none_or(|otherwise| otherwise.production != branch.production) {
                let body = on_branch(self, branch, &situation.at(table.tokens(branch.production)));
                let pattern = self.arm(branch, prediction.is_some());
                arms.extend(quote_mixed!(#pattern => #body,));
            }
        }
        let first = table.row_tokens(choice.row);
        let otherwise = match otherwise {
            Some(branch) => {
                let (pass, body) = (self.pass(first), on_branch(self, branch, situation));
                quote_mixed!({ #pass #body })
            }
            None => self.fail(first),
        };
        let scrutinee = prediction.unwrap_or(quote_mixed!(p.kind()));
        quote_mixed!(match #scrutinee { #arms _ => #otherwise, })
    }

    /// The branch of `choice` with the most tokens, among those that start with a call that tests the token
    /// itself. As the default arm, it often spares a jump table. Only the functions that record a tree use
    /// this arm: the others must fail before the call, which may exceed a limit.
    fn self_checking(&self, choice: &'grammar Choice) -> Option<&'grammar Branch> {
        let (mut widest, mut most) = (None, 0);
        for branch in choice.branches.iter().filter(|_| self.signature.records()) {
            if let Some(Item { kind: ItemKind::Call(_), symbol, .. }) = branch.items.first()
                && !self.outline.analysis.nullable_of(&[*symbol])
                && let count = self.outline.table.tokens(branch.production).len()
                && count > most
            {
                (widest, most) = (Some(branch), count);
            }
        }
        widest
    }

    /// The pattern for `branch`: its tokens in the table, or its number if a prediction picks it.
    pub(super) fn arm(&self, branch: &Branch, is_predicted: bool) -> TokenStream {
        match is_predicted {
            true => self.number(branch.production).into_token_stream(),
            false => kinds::pattern(
                self.program,
                &self.kinds_of(self.outline.table.tokens(branch.production)),
            ),
        }
    }

    /// The tokens with which `branch` may match nothing, although it can start with them.
    fn doubtful_tokens(&self, branch: &Branch) -> TokenSet {
        match self.outline.analysis.nullable_of(self.outline.grammar.symbols(branch.production)) {
            true => self.tokens_left_by_forks(),
            false => TokenSet::new(),
        }
    }

    /// An expression for whether `production` takes the current token, and that is none of the `doubtful`.
    fn is_sure_to_take(&self, production: ProductionId, doubtful: &TokenSet) -> TokenStream {
        self.is_in(&|flags| {
            let tokens = self.tokens_of(production, flags)?.difference(doubtful);
            // A derivation does not say where its lines end.
            let is_sure = |&case: &TokenId| {
                let (kind, _) = self.program.on_same_line(case);
                self.program.on_any_line(kind).all(|each| tokens.contains(each))
            };
            let minds_lines = !self.signature.replays() || !self.program.cases.has_lines;
            Some(if minds_lines { tokens } else { tokens.iter().filter(is_sure).collect() })
        })
    }

    pub(super) fn branch(
        &mut self,
        branch: &'grammar Branch,
        matched: usize,
        goal: &Goal,
        situation: &Situation,
        on_leaf: OnLeaf<'_, 'grammar>,
    ) -> TokenStream {
        let situation = &mut situation.clone();
        let mut begin = self.record_start(branch, goal, situation);
        if matched == 0 && branch.items.first().is_some_and(|item| self.needs_begin(item)) {
            begin.extend(self.begin(branch.production, &self.doubtful_tokens(branch)));
        }
        let body = match &branch.end {
            End::Finish(finish) => {
                on_leaf(self, Leaf { branch, finish, matched, situation: situation.clone() })
            }
            End::Rest(rest) => {
                let (mut shared, mut bound) = (TokenStream::new(), situation.bound.clone());
                for (index, item) in branch.items.iter().enumerate() {
                    for position in 0..matched + index {
                        if !bound.contains(&position)
                            && let Some(binding) = actions::bind_early(branch, position, item)
                        {
                            shared.extend(binding);
                            bound.push(position);
                        }
                    }
                    let situation = self.situation_of(branch, index, situation);
                    let views = actions::views_taken(branch, matched + index, goal);
                    let is_taken = views.iter().any(|views| !views.contains(&View::Text));
                    let value = self.item(item, &Goal::taken_if(is_taken), &situation);
                    shared.extend(actions::store_shared(matched + index, &views, &value));
                    shared.extend(self.advance_after(item, &situation));
                }
                let situation =
                    Situation { current: None, bound, opens_rule: false, ..situation.clone() };
                let rest = self.dispatch(rest, &situation, &mut |this, inner, situation| {
                    this.branch(inner, matched + branch.items.len(), goal, situation, on_leaf)
                });
                quote_mixed!({ #shared #rest })
            }
        };
        if begin.is_empty() { body } else { quote_mixed!({ #begin #body }) }
    }

    /// Whether an alternative or a list that starts with `item` must call `Parser::begin` itself.
    pub(super) fn needs_begin(&self, item: &Item) -> bool {
        !self.signature.records() && self.outline.analysis.nullable_of(&[item.symbol])
    }

    /// A statement that calls `Parser::begin` if `production` takes the current token, unless that is `doubtful`.
    pub(super) fn begin(&self, production: ProductionId, doubtful: &TokenSet) -> TokenStream {
        let at_first = self.is_sure_to_take(production, doubtful);
        quote_mixed!(if #at_first { p.begin(); })
    }
}
