//! `#[recover]`: where a broken match gets its value, in the functions that follow a derivation.

use ll1_syntax::program::Rule;
use proc_macro2::TokenStream;

use super::Emitter;
use super::loops::{by_rule, variant};
use crate::kinds;
use crate::user_code::Action;

impl Emitter<'_> {
    /// Whether these functions give a value for a broken match of `rule`.
    pub(super) fn recovers(&self, rule: usize) -> bool {
        self.signature.replays() && self.program.rules[rule].recover.is_some()
    }

    /// `body`, an expression for the `Result` of a match of `rule`, with a value in place of a broken one.
    pub(super) fn recovering(&self, rule: usize, body: TokenStream) -> TokenStream {
        if !self.recovers(rule) {
            return body;
        }
        let begin = self.begin_match(rule, &quote_mixed!(p.start()));
        let attempt = self.attempt(rule, &body);
        quote_mixed!({ let current = #begin; #attempt })
    }

    /// Like [`recovering`](Self::recovering), where `body` matches the first operand of a rule with operators,
    /// or applies one operator. Either match begins at the variable `start`.
    pub(super) fn recovering_part(&self, rule: usize, body: TokenStream) -> TokenStream {
        if !self.recovers(rule) {
            return body;
        }
        let begin = self.begin_match(rule, &quote_mixed!(start));
        let attempt = self.attempt(rule, &body);
        // No choice of an operator follows a rule that is missing.
        quote_mixed!({
            let current = #begin;
            let result = #attempt;
            if current.is_missing { return result; }
            result
        })
    }

    /// Whether some rule in the loop of `rule` recovers.
    pub(super) fn loop_recovers(&self, rule: usize) -> bool {
        self.loop_members(rule).iter().any(|&member| self.recovers(member))
    }

    /// The body of a loop in which some rule recovers, given its `down` half and the arms of its `back` half.
    ///
    /// A round that is broken breaks each round around it, up to one whose rule recovers.
    pub(super) fn recovering_loop(
        &self,
        members: &[usize],
        value_type: &TokenStream,
        down: &TokenStream,
        backs: &[TokenStream],
    ) -> TokenStream {
        let (mut begins, mut mends) = (Vec::new(), Vec::new());
        for (index, &member) in members.iter().enumerate() {
            let begin =
                self.recovers(member).then(|| self.begin_match(member, &quote_mixed!(p.start())));
            begins.push(kinds::option(begin));
            if self.recovers(member) {
                let value = variant(index, members.len(), self.recovery_value(member));
                mends.push(quote_mixed! {
                    (__ll1::Err(stop), #index, __ll1::Some(current)) => __ll1::Ok(__ll1::Some(#value)),
                });
            }
        }
        let (begin, (links, link)) = (by_rule(begins), self.chain_limit());
        quote_mixed! {
            #links
            let mut pending = __ll1::Vec::new();
            let mut outcome: __Parsed<__ll1::Option<#value_type>> = loop {
                let (own, mut current, mut called) = (rule, __ll1::None, false);
                let step = __once(|| -> __Parsed<_> {
                    current = #begin;
                    let frame = #down;
                    __ll1::Ok(__ll1::Either::Left(frame))
                });
                let (frame, last) = match step {
                    __ll1::Ok(__ll1::Either::Left(frame)) => (__ll1::Some(frame), __ll1::Ok(__ll1::None)),
                    __ll1::Ok(__ll1::Either::Right(value)) => (__ll1::None, __ll1::Ok(__ll1::Some(value))),
                    __ll1::Err(stop) => (__ll1::None, __ll1::Err(stop)),
                };
                let goes_on = called && frame.is_some();
                pending.push((own, current, frame));
                if !goes_on { break last; }
                #link
            };
            while let __ll1::Some((own, current, frame)) = pending.pop() {
                let finished = match (outcome, frame) {
                    (__ll1::Ok(mut result), __ll1::Some(frame)) => {
                        __once(|| -> __Parsed<_> { __ll1::Ok(__ll1::Some(match frame { #(#backs)* })) })
                    }
                    (other, _) => other,
                };
                outcome = match (finished, own, current) { #(#mends)* (other, ..) => other };
            }
            match outcome? { __ll1::Some(value) => __ll1::Ok(value), __ll1::None => __ll1::unreachable!() }
        }
    }

    /// An expression that begins a match of `rule` at `start`.
    fn begin_match(&self, rule: usize, start: &TokenStream) -> TokenStream {
        let (program, Rule { id, operators, .. }) = (self.program, &self.program.rules[rule]);
        let copy = self.by_setting(rule, |flags| {
            let operators = operators.as_ref().and_then(|choice| program.row_in(choice.row, flags));
            let has_operators =
                operators.is_some_and(|row| program.grammar.alternatives(row).len() > 1);
            let id = program.row_in(*id, flags)?.index() as u16;
            Some(quote_mixed!((#id, #has_operators)))
        });
        let copy = copy.unwrap_or(quote_mixed!((0, false)));
        quote_mixed!({ let start = #start; let (id, has_operators) = #copy; p.begin_match(id, has_operators, start)? })
    }

    /// An expression for the `Result` of `body`, with the value from `#[recover]` in place of an error.
    fn attempt(&self, rule: usize, body: &TokenStream) -> TokenStream {
        let (value_type, value) = (self.value_type(rule), self.recovery_value(rule));
        quote_mixed! {
            (match __once(|| -> __Parsed<#value_type> { #body }) {
                __ll1::Ok(value) => __ll1::Ok(value),
                __ll1::Err(stop) => __ll1::Ok::<_, __ll1::Stop>(#value),
            })
        }
    }

    /// A block that gives up the match `current` of `rule` after `stop`, and has its value.
    fn recovery_value(&self, rule: usize) -> TokenStream {
        let value_type = self.value_type(rule);
        let block = self.program.rules[rule].recover.as_ref().map(|value| Action::new(value).block);
        quote_mixed!({
            p.give_up_match(current, stop)?;
            let span = p.span(current.start);
            let span = (span.start, span.end);
            // In a closure, `?` and `return` cannot leave the rule.
            __once(|| -> #value_type { let value: #value_type = #block; value })
        })
    }
}
