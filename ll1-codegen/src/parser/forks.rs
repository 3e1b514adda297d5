//! Forks: cells of the table with several productions, among which a second token or a trial decides.

use ll1_core::{ProductionId, RuleId, TokenId, TokenSet};
use ll1_machine::machine::ShortTrial;
use ll1_syntax::program::OriginKind;
use ll1_syntax::program::flags::Flags;
use ll1_syntax::program::forks::{Fork, ForkArm};
use ll1_syntax::table;
use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;

use super::Emitter;
use super::conditions::Group;
use crate::kinds;

/// A production that this many tokens select is tested for first. That branch is better predicted than a jump table.
const MIN_LIKELY: usize = 8;

impl Emitter<'_> {
    /// If the outline's table does not decide `row`, or recovery is being replayed, an expression for the
    /// [`number`](Self::number) of the production to pick. Where that is the [default](Self::default_of) or none, the
    /// number may match no production.
    pub(super) fn prediction(&self, row: RuleId) -> Option<TokenStream> {
        if self.signature.replays() {
            return Some(self.replayed_choice(row));
        }
        let program = self.program;
        let forks =
            |flags| program.row_in(row, flags).into_iter().flat_map(|copy| program.forks_in(copy));
        let forked = |flags| TokenSet::from_iter(forks(flags).map(|(_, fork)| fork.token));
        let groups = self.groups(&|flags| program.row_in(row, flags).map(|_| forked(flags)));
        if groups.is_empty() && self.is_as_outlined(row) {
            return None;
        }
        let (mut arms, [mut settled, mut seen]) = (TokenStream::new(), <[TokenSet; 2]>::default());
        // Adds an arm, and gives those of its kinds that no earlier arm has.
        let mut arm = |kinds: &TokenSet, condition: &Option<TokenStream>, value: &TokenStream| {
            // Two productions may share a token that never arrives.
            let pattern = kinds::pattern(program, &kinds.difference(&settled));
            let own = kinds.difference(&seen);
            seen.union_with(kinds);
            let guard = condition.iter();
            arms.extend(
                (!pattern.is_empty()).then(|| quote_mixed!(#pattern #(if #guard)* => #value,)),
            );
            settled.union_with(&kinds.iter().filter(|_| condition.is_none()).collect());
            own
        };
        for Group { kinds, condition } in &groups {
            for kind in kinds.iter() {
                let fork = |flags, case| forks(flags).find(|(_, fork)| fork.token == case);
                // Finding the index may take a search for a line end.
                let index = self.by_case(kind, |flags, case| {
                    let (index, _) =
                        fork(flags, case).filter(|(_, fork)| self.may_ask_machine(fork))?;
                    Some(quote_mixed!(#index))
                });
                let index = index.iter();
                let decision = self
                    .by_case(kind, |flags, case| Some(self.decision(fork(flags, case)?.1, flags)));
                arm(
                    &TokenSet::of(kind),
                    condition,
                    &quote_mixed!({ #(let fork = #index;)* #decision }),
                );
            }
        }
        let (productions, mut likeliest) = (self.outline.grammar.alternatives(row), None);
        for &production in productions {
            let tokens =
                |flags| Some(self.tokens_of(production, flags)?.difference(&forked(flags)));
            for Group { kinds, condition } in self.groups(&tokens) {
                let own = arm(&kinds, &condition, &self.number(production).into_token_stream());
                let most =
                    likeliest.as_ref().map_or(MIN_LIKELY - 1, |(kinds, _)| TokenSet::len(kinds));
                if condition.is_none() && own.len() > most {
                    likeliest = Some((own, self.number(production)));
                }
            }
        }
        for &production in productions.iter().filter(|_| self.default_of(row).is_none()) {
            let passes = |flags| self.passes_of(production, flags);
            if !self.groups(&passes).is_empty() {
                let (is_empty, number) = (self.is_before(&passes), self.number(production));
                arms.extend(quote_mixed!(_ if #is_empty => #number,));
            }
        }
        let by_kind = quote_mixed!(match p.kind() { #arms _ => __ll1::usize::MAX, });
        let Some((kinds, number)) = likeliest else { return Some(quote_mixed!((#by_kind))) };
        let words = table::bits(program, &kinds).into_iter().map(Literal::u64_unsuffixed);
        Some(
            quote_mixed!((if __ll1::has_bit(&[#(#words),*], p.kind()) { #number } else { #by_kind })),
        )
    }

    /// An expression for the number of the production of `row` that a derivation has taken. That counts only those
    /// that the flags leave, and has no entry if only one is left.
    fn replayed_choice(&self, row: RuleId) -> TokenStream {
        let (program, count) = (self.program, self.outline.grammar.alternatives(row).len());
        let choice = self.by_setting(self.rule, |flags| {
            let left = program.grammar.alternatives(program.row_in(row, flags)?);
            let (indices, mut numbers) = (0..left.len(), left.iter().map(|&each| self.number_of_copy(each)));
            Some(match left.len() {
                1 => numbers.next()?.into_token_stream(),
                left if left == count => quote_mixed!(p.choice()?),
                _ => quote_mixed!((match p.choice()? { #(#indices => #numbers,)* _ => __ll1::usize::MAX })),
            })
        });
        choice.unwrap_or(quote_mixed!(__ll1::usize::MAX))
    }

    /// An expression for whether `row`, which belongs to a repetition, picks its production that is not empty.
    pub(super) fn picks_item(&self, row: RuleId) -> TokenStream {
        let has_forks =
            self.copies(row).any(|(_, copy)| self.program.forks_in(copy).next().is_some());
        match self.prediction(row).filter(|_| has_forks || self.signature.replays()) {
            Some(number) => quote_mixed!((#number == 0)),
            None => self
                .is_in(&|flags| self.tokens_of(self.outline.grammar.alternatives(row)[0], flags)),
        }
    }

    fn number_of_copy(&self, production: ProductionId) -> Literal {
        self.number(self.program.production_origins[production.index()].production)
    }

    /// The place of `production` among those of its row.
    pub(super) fn number(&self, production: ProductionId) -> Literal {
        let siblings = self.outline.grammar.alternatives(self.outline.grammar.rule_of(production));
        Literal::usize_unsuffixed(siblings.partition_point(|&other| other < production))
    }

    /// The tokens on which some fork may pick a production that matches nothing.
    pub(super) fn tokens_left_by_forks(&self) -> TokenSet {
        let forks = self.program.forks.iter().filter(|fork| self.may_match_nothing(fork));
        forks.map(|fork| fork.token).collect()
    }

    /// An expression for whether the enclosing rules would take the current token, if `operator` were barred from it.
    /// That is so where it wins over them by a trial, `#[greedy]` or a fallback. There is none if it is never so.
    pub(super) fn wins_over_follower(&self, operator: ProductionId) -> Option<TokenStream> {
        let program = self.program;
        let tokens = |flags| {
            let row = program.row_in(self.outline.grammar.rule_of(operator), flags)?;
            let mut tokens =
                self.tokens_of(operator, flags)?.intersection(program.analysis.follow(row));
            for (_, fork) in program.forks_in(row) {
                let copy = program.production_in(operator, flags);
                let own = fork
                    .arms
                    .iter()
                    .filter(|arm| Some(arm.production) == copy && arm.trial.is_some());
                tokens = tokens.difference(&TokenSet::of(fork.token));
                tokens.union_with(
                    &own.filter(|_| self.may_match_nothing(fork)).map(|arm| arm.token).collect(),
                );
            }
            Some(tokens)
        };
        (!self.groups(&tokens).is_empty() && !self.signature.replays()).then(|| self.is_in(&tokens))
    }

    /// Whether the [`decision`](Self::decision) of `fork` can leave it to the machine.
    fn may_ask_machine(&self, fork: &Fork) -> bool {
        fork.arms.iter().filter(|arm| arm.trial.is_none()).count() > 1
            || self.checked.syntax.options.ignore_case.is_some()
    }

    /// An expression for the number of the production that `fork` picks under `flags`. The variable `fork` has its index.
    fn decision(&self, fork: &Fork, flags: Flags) -> TokenStream {
        let tried = fork.arms.iter().filter(|each| each.trial.is_some()).count();
        let mut decision = match &fork.arms[tried..] {
            [] => self.refusal(fork),
            [only] => self.pick(fork, only),
            _ => self.by_second_token(fork, flags, tried),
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
                let by_machine = self.pick_by(&quote_mixed!(p.decide(fork)), fork, 0);
                quote_mixed!(if p.is_also(#kind) { #decision } else #by_machine)
            }
            None => decision,
        }
    }

    /// An expression for whether the trial of `arm` matches. Only one that two tokens do not decide runs on the machine.
    fn trial(&self, fork: &Fork, arm: &ForkArm) -> TokenStream {
        let short = arm.trial.and_then(|trial| self.table.short_trials.get(&(trial, fork.token)));
        let Some(ShortTrial { name, seconds }) = short else {
            let entry = self.table.arm(self.program, arm).trial;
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
                None if self.program.grammar.has_conditions() => {
                    quote_mixed!(__ll1::has_bit(&[#(#words),*], super::GRAMMAR.0.layout().bit(p.peek())))
                }
                None => quote_mixed!(__ll1::has_bit(&[#(#words),*], p.peek())),
            }
        });
        let conditions = Vec::from_iter(is_name.into_iter().chain(is_followed));
        if conditions.is_empty() { quote_mixed!(true) } else { quote_mixed!(#(#conditions)&&*) }
    }

    /// Decides by the second token among the arms of `fork` from `first` on.
    fn by_second_token(&self, fork: &Fork, flags: Flags, first: usize) -> TokenStream {
        let arms: Vec<_> = fork.arms.iter().enumerate().skip(first).collect();
        let (mut all, mut shared) = (TokenSet::new(), TokenSet::new());
        for (_, arm) in &arms {
            let seconds = self.program.kinds(&arm.seconds);
            shared.union_with(&all.intersection(&seconds));
            all.union_with(&seconds);
        }
        // The machine, which has the whole stack, decides a second token that is in several sets.
        // It also decides one that is in none, unless an arm can end a prefix of the input.
        let end = TokenSet::of(self.program.grammar.end());
        let by_stack = match &self.contexts {
            Some(names) if self.takes_token_itself(fork) => {
                let follow = self.context_at(names, |own| {
                    (own == flags).then(|| names.contexts.after_fork(fork.row))
                });
                quote_mixed!(p.decide_in(fork, #follow))
            }
            _ => quote_mixed!(p.decide(fork)),
        };
        let (mut cases, mut otherwise) = (TokenStream::new(), by_stack.clone());
        for &(number, arm) in &arms {
            let own = self.program.kinds(&arm.seconds).difference(&shared);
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
        fork.arms.iter().any(|each| self.program.can_pass(each.production, each.token))
    }

    /// An expression for the number of the production of `arm`. It first turns a soft keyword into a name,
    /// if `arm` reads the token as one.
    fn pick(&self, fork: &Fork, arm: &ForkArm) -> TokenStream {
        let (number, kind) =
            (self.number_of_copy(arm.production), kinds::kind(self.program, arm.token));
        match arm.token == fork.token {
            true => quote_mixed!(#number),
            false => quote_mixed!({ p.take_as(#kind)?; #number }),
        }
    }
}
