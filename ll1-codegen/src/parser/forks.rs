//! Forks: cells of the table with several productions, among which a second token or a trial decides.

use ll1_core::{ProductionId, RuleId, TokenId, TokenSet};
use ll1_machine::machine::ShortTrial;
use ll1_syntax::program::OriginKind;
use ll1_syntax::program::forks::{Fork, ForkArm};
use proc_macro2::{Literal, TokenStream};

use super::Emitter;
use crate::kinds;

impl Emitter<'_> {
    /// If `row` has forks, or recovery is being replayed, an expression for the
    /// [`number`](Self::number) of the production to pick. If the token starts no production, the
    /// number matches none.
    pub(super) fn prediction(&self, row: RuleId) -> Option<TokenStream> {
        if self.signature.replays() {
            return Some(quote_mixed!(p.choice()?));
        }
        let (mut arms, mut forked) = (TokenStream::new(), TokenSet::new());
        for (index, fork) in self.program.forks_in(row) {
            let kind = kinds::kind(self.program, fork.token);
            let decision = self.decision(index, fork);
            arms.extend(quote_mixed!(#kind => #decision,));
            forked.insert(fork.token);
        }
        if forked.is_empty() {
            return None;
        }
        for &production in self.program.grammar.alternatives(row) {
            let first = self.program.table.tokens(production).difference(&forked);
            if !first.is_empty() {
                let pattern = kinds::pattern(self.program, &first);
                let number = self.number(production);
                arms.extend(quote_mixed!(#pattern => #number,));
            }
        }
        Some(quote_mixed!((match p.kind() { #arms _ => __ll1::usize::MAX, })))
    }

    /// An expression for whether `row`, which belongs to a repetition, picks its production that is not empty.
    pub(super) fn picks_item(&self, row: RuleId) -> TokenStream {
        match self.prediction(row) {
            Some(number) => quote_mixed!((#number == 0)),
            None => self.at(self.program.table.row_tokens(row)),
        }
    }

    /// The place of `production` among those of its row.
    pub(super) fn number(&self, production: ProductionId) -> Literal {
        let siblings = self.program.grammar.alternatives(self.program.grammar.rule_of(production));
        Literal::usize_unsuffixed(siblings.partition_point(|&other| other < production))
    }

    /// The tokens on which some fork may pick a production that matches nothing.
    pub(super) fn tokens_left_by_forks(&self) -> TokenSet {
        let forks = self.program.forks.iter().filter(|fork| self.may_match_nothing(fork));
        forks.map(|fork| fork.token).collect()
    }

    /// An expression for whether a trial picks `production` on the current token, in a fork that could also match
    /// nothing. There is none if that is never so.
    pub(super) fn is_tried_against_nothing(&self, production: ProductionId) -> Option<TokenStream> {
        let forks = self.program.forks_in(self.program.grammar.rule_of(production));
        let arms =
            forks.filter(|(_, fork)| self.may_match_nothing(fork)).flat_map(|(_, fork)| &fork.arms);
        let tried = arms.filter(|arm| arm.production == production && arm.trial.is_some());
        let tokens: TokenSet = tried.map(|arm| arm.token).collect();
        (!tokens.is_empty() && !self.signature.replays()).then(|| self.at(&tokens))
    }

    /// An expression for the number of the production that `fork`, the one at `index`, picks.
    fn decision(&self, index: usize, fork: &Fork) -> TokenStream {
        let tried = fork.arms.iter().filter(|each| each.trial.is_some()).count();
        let mut decision = match &fork.arms[tried..] {
            [] => self.refusal(fork),
            [only] => self.pick(fork, only),
            _ => self.by_second_token(index, fork, tried),
        };
        for arm in fork.arms[..tried].iter().rev() {
            let (trial, pick) = (self.trial(fork, arm), self.pick(fork, arm));
            decision = quote_mixed!(if #trial { #pick } else { #decision });
        }
        // In another letter case a soft keyword may be no name, which changes the trials that are due.
        let may_differ = tried > 0 && self.checked.syntax.options.ignore_case.is_some();
        match fork.arms.iter().find(|each| may_differ && each.token != fork.token) {
            Some(name) => {
                let kind = kinds::kind(self.program, name.token);
                let by_machine = self.pick_by(&quote_mixed!(p.decide(#index)), fork, 0);
                quote_mixed!(if p.is_also(#kind) { #decision } else #by_machine)
            }
            None => decision,
        }
    }

    /// An expression for whether the trial of `arm` matches. Only one that two tokens do not decide runs on the machine.
    fn trial(&self, fork: &Fork, arm: &ForkArm) -> TokenStream {
        let short = arm.trial.and_then(|trial| self.table.short_trials.get(&(trial, fork.token)));
        let Some(ShortTrial { name, seconds }) = short else {
            let entry = self.table.arm(arm).trial;
            return quote_mixed!(p.trial(#entry)?);
        };
        // In another letter case a soft keyword may be no name.
        let name = name.filter(|_| self.checked.syntax.options.ignore_case.is_some());
        let is_name = name.map(|name| {
            let kind = kinds::kind(self.program, TokenId::from_index(name.into()));
            quote_mixed!(p.is_also(#kind))
        });
        let is_followed = seconds.as_ref().map(|words| {
            let words = words.iter().copied().map(Literal::u64_unsuffixed);
            match self.table.contexts {
                Some(_) => quote_mixed!(p.is_before([#(#words),*])),
                None => quote_mixed!(__ll1::has_bit(&[#(#words),*], p.peek())),
            }
        });
        let conditions = Vec::from_iter(is_name.into_iter().chain(is_followed));
        if conditions.is_empty() { quote_mixed!(true) } else { quote_mixed!(#(#conditions)&&*) }
    }

    /// Decides by the second token among the arms of `fork` from `first` on.
    fn by_second_token(&self, index: usize, fork: &Fork, first: usize) -> TokenStream {
        let arms: Vec<_> = fork.arms.iter().enumerate().skip(first).collect();
        let (mut all, mut shared) = (TokenSet::new(), TokenSet::new());
        for (_, arm) in &arms {
            shared.union_with(&all.intersection(&arm.seconds));
            all.union_with(&arm.seconds);
        }
        // The machine, which has the whole stack, decides a second token that is in several sets.
        // It also decides one that is in none, unless an arm can end a prefix of the input.
        let end = TokenSet::of(self.program.grammar.end());
        let by_stack = match &self.contexts {
            Some(names) if self.takes_token_itself(fork) => {
                let follow = names.at(names.contexts.after_fork(fork.row));
                quote_mixed!(p.decide_in(#index, #follow))
            }
            _ => quote_mixed!(p.decide(#index)),
        };
        let (mut cases, mut otherwise) = (TokenStream::new(), by_stack.clone());
        for &(number, arm) in &arms {
            let own = arm.seconds.difference(&shared);
            if !own.intersection(&end).is_empty() {
                otherwise = quote_mixed!(__ll1::Some(#number));
            } else if !own.is_empty() {
                let pattern = kinds::pattern(self.program, &own);
                cases.extend(quote_mixed!(__ll1::Some(#pattern) => __ll1::Some(#number),));
            }
        }
        let shared = shared.difference(&end);
        let shared = (!shared.is_empty()).then(|| kinds::pattern(self.program, &shared));
        let shared = shared.as_slice();
        let second =
            match self.table.contexts.as_ref().map(|each| each.words_of(self.program, &all)) {
                Some(bound) => quote_mixed!(p.second_in([#(#bound),*])),
                None => quote_mixed!(p.second()),
            };
        // If one production stands for both readings of a soft keyword, a later fork may have a say.
        let is_twice = arms.windows(2).any(|pair| pair[0].1.production == pair[1].1.production);
        let by_sets = quote_mixed! {
            match #second {
                __ll1::None #(| __ll1::Some(#shared))* => #by_stack,
                #cases
                _ => #otherwise,
            }
        };
        self.pick_by(if is_twice { &by_stack } else { &by_sets }, fork, first)
    }

    /// A block that picks an arm of `fork`. `chosen` is an expression for its index, `first` or more, or for `None`.
    fn pick_by(&self, chosen: &TokenStream, fork: &Fork, first: usize) -> TokenStream {
        let picks = fork.arms.iter().enumerate().skip(first).map(|(number, arm)| {
            let pick = self.pick(fork, arm);
            quote_mixed!(__ll1::Some(#number) => #pick,)
        });
        let refusal = self.refusal(fork);
        quote_mixed! {{
            let arm = #chosen;
            match arm { #(#picks)* _ => #refusal, }
        }}
    }

    /// What happens if no arm takes the token. A non-associative operator may be barred, and a
    /// prefix of the input then ends before it.
    fn refusal(&self, fork: &Fork) -> TokenStream {
        match self.program.origins[fork.row.index()].kind {
            OriginKind::Operators => quote_mixed!(p.no_operator()?),
            _ => quote_mixed!(return __ll1::Err(p.give_up())),
        }
    }

    /// Whether no arm of `fork` can leave its token to an enclosing rule.
    fn takes_token_itself(&self, fork: &Fork) -> bool {
        self.program.origins[fork.row.index()].kind != OriginKind::Operators
            && !self.may_match_nothing(fork)
    }

    fn may_match_nothing(&self, fork: &Fork) -> bool {
        let symbols = |each: &ForkArm| self.program.grammar.symbols(each.production);
        fork.arms.iter().any(|each| self.program.analysis.nullable_of(symbols(each)))
    }

    /// An expression for the number of the production of `arm`. It first turns a soft keyword into a name,
    /// if `arm` reads the token as one.
    fn pick(&self, fork: &Fork, arm: &ForkArm) -> TokenStream {
        let (number, kind) = (self.number(arm.production), kinds::kind(self.program, arm.token));
        match arm.token == fork.token {
            true => quote_mixed!(#number),
            false => quote_mixed!({ p.take_as(#kind)?; #number }),
        }
    }
}
