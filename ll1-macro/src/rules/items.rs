//! Tokens, calls and repetitions.

use ll1_core::{TokenId, TokenSet};
use ll1_syntax::ast::Count;
use ll1_syntax::program::{Item, ItemKind, Repeat};
use proc_macro2::TokenStream;

use super::{Emitter, Goal, Situation, call};
use crate::calls::Guard;
use crate::{external, kinds};

impl<'grammar> Emitter<'grammar> {
    /// An expression that matches `item`.
    pub(super) fn item(
        &mut self,
        item: &'grammar Item,
        goal: &Goal,
        situation: &Situation,
    ) -> TokenStream {
        match &item.kind {
            ItemKind::Token(token) => self.token(*token, goal, situation),
            &ItemKind::Call(callee)
                if situation.may_jump && self.calls.share_loop(self.rule, callee) =>
            {
                self.jump(callee)
            }
            &ItemKind::Call(callee) => {
                self.call(callee, 0, self.calls.guard(self.rule, callee), goal)
            }
            &ItemKind::Operand(rank) => {
                // An operand that takes only tighter operators can recur no more often than there are levels.
                let nests = self.operator_rank.is_none_or(|own| rank <= own);
                self.call(self.rule, rank, nests.then_some(Guard::Nesting), goal)
            }
            ItemKind::Group(choice) => self.choice(choice, goal, situation),
            ItemKind::Repeat(repeat) if repeat.count == Count::Optional => {
                let inner = Goal::taken_if(goal.is_taken());
                self.optional(repeat, goal.is_taken(), |this, first| {
                    this.item(&repeat.item, &inner, &situation.at(first))
                })
            }
            ItemKind::Repeat(repeat) => self.repetition(repeat, goal.is_taken()),
        }
    }

    fn token(&mut self, token: TokenId, goal: &Goal, situation: &Situation) -> TokenStream {
        let kind = kinds::kind(self.program, token);
        let is_certain =
            situation.current.as_ref().is_some_and(|current| *current == TokenSet::of(token));
        let check = (!is_certain).then(|| code!(p.require(#kind)?;));
        if !goal.is_taken() {
            return code!({ #check p.bump(); });
        }
        let value = external::value(self.checked, token).unwrap_or(code!(p.token_text()));
        code!({ #check let value = #value; p.bump(); value })
    }

    fn call(
        &mut self,
        callee: usize,
        rank: usize,
        guard: Option<Guard>,
        goal: &Goal,
    ) -> TokenStream {
        let rule = &self.program.rules[callee];
        let mut value = if rule.inline {
            let caller = std::mem::replace(&mut self.rule, callee);
            let value = self.choice(&rule.body, &Goal::of_rule(rule), &Situation::default());
            self.rule = caller;
            value
        } else {
            let call = call(self.checked, self.signature, callee, rank);
            code!(#call?)
        };
        if !goal.is_taken() && rule.value_type.is_some() {
            value = code!({ let _ = #value; });
        }
        match guard {
            None => value,
            Some(Guard::Nesting) => code!({ let depth = p.deeper(depth)?; #value }),
            Some(Guard::Stack) => code!({ p.check_stack()?; #value }),
        }
    }

    /// `item?`. `present` makes the code of the item, given the tokens that it starts with.
    pub(super) fn optional(
        &mut self,
        repeat: &Repeat,
        taken: bool,
        present: impl FnOnce(&mut Self, &TokenSet) -> TokenStream,
    ) -> TokenStream {
        let first = self.program.analysis.first_of(&[repeat.item.symbol]);
        let (at_first, pass, value) = (self.at(&first), self.pass(&first), present(self, &first));
        if taken {
            code!(if #at_first { let value = #value; __ll1::Some(value) } else { #pass __ll1::None })
        } else {
            code!(if #at_first { #value; } else { #pass })
        }
    }

    /// `*`, `+` and the lists. The item's code appears once, however they differ.
    fn repetition(&mut self, repeat: &'grammar Repeat, taken: bool) -> TokenStream {
        let Repeat { item, count, separator, trailing } = repeat;
        let analysis = &self.program.analysis;
        let first = analysis.first_of(&[item.symbol]);
        let is_checked = *count == Count::Any && (separator.is_none() || *trailing);
        let situation =
            Situation { current: is_checked.then(|| first.clone()), ..Situation::default() };
        let mut round = self.item(item, &Goal::taken_if(taken), &situation);
        round = if taken { code!(let item = #round; items.push(item);) } else { code!(#round;) };

        let mut again = TokenStream::new();
        let mut begin = None;
        if let Some(separator) = separator {
            let continuing = analysis.first_of(&[separator.symbol, item.symbol]);
            again.extend(self.break_unless(&continuing));
            let separator_code =
                self.item(separator, &Goal::Drop, &Situation::default().at(&continuing));
            again.extend(code!(#separator_code;));
            begin = self.begin(item, |_| analysis.first_of(&[item.symbol, separator.symbol]));
        }
        if !is_checked && (separator.is_none() || *trailing) {
            again.extend(self.break_unless(&first));
        }
        let rounds = if is_checked {
            let check = self.break_unless(&first);
            code!(loop { #check #round #again })
        } else if *count == Count::Any {
            let (at_first, pass) = (self.at(&first), self.pass(&first));
            code!(if #at_first { loop { #round #again } } else { #pass })
        } else {
            code!(#begin loop { #round #again })
        };
        if taken {
            code!({ let mut items = __ll1::Vec::new(); #rounds items })
        } else {
            code!({ #rounds })
        }
    }

    fn break_unless(&mut self, set: &TokenSet) -> TokenStream {
        let (at, pass) = (self.at(set), self.pass(set));
        code!(if !#at { #pass break; })
    }
}
