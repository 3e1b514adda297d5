//! Tokens, calls and repetitions.

use ll1_core::{TokenId, TokenSet};
use ll1_syntax::ast::TokenKey;
use ll1_syntax::program::calls::Guard;
use ll1_syntax::program::{Item, ItemKind, TokenSource};
use proc_macro2::{Literal, TokenStream};

use super::conditions::changed_flags;
use super::{Emitter, Goal, Situation};
use crate::kinds;
use crate::lexer::external;

impl<'grammar> Emitter<'grammar> {
    /// An expression that matches `item`. [`advance_after`](Self::advance_after) must follow it.
    pub(super) fn item(
        &mut self,
        item: &'grammar Item,
        goal: &Goal,
        situation: &Situation,
    ) -> TokenStream {
        match &item.kind {
            &ItemKind::Token(token) => self.token(item, token, goal, situation),
            &ItemKind::Call(callee)
                if situation.may_jump && self.calls.share_loop(self.rule, callee) =>
            {
                self.jump(item, callee)
            }
            &ItemKind::Call(callee) => {
                let mut call = self.call(callee, 0, self.calls.guard(self.rule, callee), goal);
                if let Some(flags) = changed_flags(item.change) {
                    call = quote_mixed!({ let flags = #flags; #call });
                }
                self.call_in_context(item, self.record_call(item, call, situation))
            }
            &ItemKind::Operand(rank) => {
                // An operand that takes only tighter operators recurses at most once per level, so
                // it needs no guard.
                let nests = self.operator_rank.is_none_or(|own| rank <= own);
                let call = self.call(self.rule, rank, nests.then_some(Guard::Nesting), goal);
                self.call_in_context(item, self.record_call(item, call, situation))
            }
            ItemKind::Group(choice) => {
                let defers = self.deferral.of_item(item);
                self.choice(choice, goal, &Situation { defers, ..situation.clone() })
            }
            ItemKind::Assertion => {
                self.assertion(item.symbol.rule().expect("an assertion has a row"))
            }
            ItemKind::Repeat(repeat) => self.repeat(repeat, goal.is_taken(), situation),
        }
    }

    fn token(
        &self,
        item: &Item,
        token: TokenId,
        goal: &Goal,
        situation: &Situation,
    ) -> TokenStream {
        if self.signature.replays() {
            return self.replayed_token(token, goal);
        }
        let kinds = self.kinds_of(&TokenSet::of(token));
        let pattern = kinds::pattern(self.program, &kinds);
        let check = match kinds.len() {
            _ if situation.current == Some(TokenSet::of(token)) => quote_mixed!(),
            1 => quote_mixed!(p.require(#pattern)?;),
            _ => quote_mixed!(let (#pattern) = p.kind() else { return __ll1::Err(p.give_up()) };),
        };
        if self.signature.records() {
            let leaf = self.record_token(item, token, situation);
            return quote_mixed!({ #check #leaf });
        }
        if !goal.is_taken() {
            return quote_mixed!({ #check p.accept(); });
        }
        let value = external::value(self.checked, token).unwrap_or(quote_mixed!(p.token_text()));
        quote_mixed!({ #check p.accept(); #value })
    }

    /// Matches a token during replay. Recovery may have inserted it, which is harmless if its value
    /// is a constant.
    fn replayed_token(&self, id: TokenId, goal: &Goal) -> TokenStream {
        let (kind, token) = (kinds::kind(self.program, id), &self.program.tokens[id.index()]);
        let known = match (&token.key, token.source, &self.checked.syntax.external) {
            (_, TokenSource::External(index), Some(external))
                if external.tokens[index].value.is_some() =>
            {
                None
            }
            (TokenKey::Literal(literal), ..) => Some(&literal.bytes[..]),
            (_, TokenSource::Layout(_), _) => Some(&[][..]),
            _ => None,
        };
        let may_be_missing = known.is_some();
        let value = external::value(self.checked, id).unwrap_or_else(|| {
            let text = match self.checked.syntax.options.bytes {
                Some(_) => Literal::byte_string(known.unwrap_or_default()),
                None => Literal::string(&String::from_utf8_lossy(known.unwrap_or_default())),
            };
            quote_mixed!(if is_present { p.token_text() } else { #text })
        });
        let value = goal.is_taken().then_some(value);
        quote_mixed!({ let is_present = p.follow_token(#kind, #may_be_missing)?; p.accept(); #value })
    }

    /// Fetches the next token, if the code of `item` defers that.
    pub(super) fn advance_after(&self, item: &Item, situation: &Situation) -> Option<TokenStream> {
        let advance = || {
            self.fetch_in_context(Some(item), &situation.next)
                .unwrap_or_else(|| self.guide.advance(&situation.next))
        };
        self.deferral.of_item(item).then(advance)
    }

    /// An expression for the value of a call of `callee`, after the check of `guard`.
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
            if self.recovers(callee) {
                let result = self.recovering(callee, quote_mixed!(__ll1::Ok(#value)));
                quote_mixed!(#result?)
            } else {
                value
            }
        } else {
            let call = self.call_function(callee, rank);
            quote_mixed!(#call?)
        };
        if !goal.is_taken() && rule.value_type.is_some() {
            value = quote_mixed!({ let _ = #value; });
        }
        match guard {
            None => value,
            Some(Guard::Nesting) => quote_mixed!({ let depth = p.deeper(depth)?; #value }),
            Some(Guard::Stack) => quote_mixed!({ p.check_stack()?; #value }),
        }
    }
}
