//! A real input for each conflict.
//!
//! A parser faces the choice of rule A after the input w if an entry derives `w A γ`. Such a derivation is a path of
//! *places*, LR(0) items `B → α • C β`, from the entry down to A: w is what the αs derive, and γ is the βs. So a
//! shortest w is a shortest path, with the least length of α as the weight of a step. Only productions that terminate
//! are used, so every example can be completed to a valid input.

mod compare;
mod paths;
mod places;
mod spelling;

use crate::{
    Analysis, Conflict, ConflictKind, Grammar, ProductionId, RuleId, Sample, Symbol, TokenId,
    TokenSet,
};
pub use compare::Input;
use paths::Context;
use places::{Place, Places};

/// For how many tokens of a conflict an example is sought, in a grammar with assertions.
const MAX_TRIED_TOKENS: usize = 8;

/// An input on which a parser cannot decide a [`Conflict`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The entry from which the input is parsed.
    pub entry: RuleId,
    /// A shortest input after which both productions are really possible on one of the conflict's tokens.
    pub input: Sample,
    /// The lookahead token. It may be the end marker.
    pub token: TokenId,
    /// How the input goes on with each of the conflict's productions, in their order.
    pub choices: [Choice; 2],
    /// How the token comes to follow the rule; empty for FIRST/FIRST.
    ///
    /// Each step is a production and the position of a rule in it. The first holds the conflict's rule, and each
    /// later one holds the rule of the step before. What stands after the position is nullable, except in the last
    /// step, where it can start with the token. For the end marker the last step is in the entry, and there is no
    /// step if the conflict is in the entry itself.
    pub follow_chain: Vec<(ProductionId, usize)>,
}

/// One way to finish an [`Example`]. Its input, then `matched`, then `rest`, is a valid input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The production that is picked.
    pub production: ProductionId,
    /// The fewest tokens that it can match here: none, or a string that starts with the token.
    pub matched: Sample,
    /// The tokens that complete the input. If `matched` is empty they start with the token, unless that is the end.
    pub rest: Sample,
    /// The productions and positions that lead down to the token. They start in `production`; or, if that matches
    /// nothing, in the last step of the follow chain. Empty for the end marker.
    pub first_chain: Vec<(ProductionId, usize)>,
}

/// Finds examples for the conflicts of one grammar.
///
/// For a grammar of size n, making the finder takes O(n log n) steps, and so does one example at worst.
///
/// ```
/// use ll1_core::{Analysis, Examples, GrammarBuilder};
///
/// // stmt → "if" stmt tail | "x"      tail → "else" stmt | ε
/// let mut builder = GrammarBuilder::new();
/// let [if_, else_, x] = ["if", "else", "x"].map(|name| builder.token(name));
/// let [stmt, tail] = ["stmt", "tail"].map(|name| builder.rule(name));
/// builder.production(stmt, [if_.into(), stmt.into(), tail.into()]);
/// builder.production(stmt, [x.into()]);
/// builder.production(tail, [else_.into(), stmt.into()]);
/// builder.production(tail, []);
/// builder.entry(stmt);
/// let grammar = builder.build();
///
/// let analysis = Analysis::new(&grammar);
/// let example = Examples::new(&grammar, &analysis).find(&analysis.conflicts()[0]).unwrap();
/// // After only one `if`, an `else` would leave no choice.
/// assert_eq!(example.input.head, [if_, if_, x]);
/// assert_eq!(example.token, else_);
/// ```
#[derive(Debug)]
pub struct Examples<'a> {
    places: Places<'a>,
    limit: usize,
}

impl<'a> Examples<'a> {
    /// Does the work that all examples of the grammar share.
    pub fn new(grammar: &'a Grammar, analysis: &Analysis) -> Self {
        Self::preferring(grammar, analysis, grammar.entries(), TokenSet::new())
    }

    /// Like [`new`](Self::new), but an example starts at one of `entries` if it can, and shows `typical` tokens before others.
    pub fn preferring(
        grammar: &'a Grammar,
        analysis: &Analysis,
        entries: &[RuleId],
        typical: TokenSet,
    ) -> Self {
        Self { places: Places::new(grammar, analysis, entries, typical), limit: 24 }
    }

    /// Sets how many tokens of a [`Sample`] are spelled out. The default is 24.
    #[must_use]
    pub fn with_limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// The example for a conflict, or `None` if every derivation that reaches it uses a non-terminating rule.
    pub fn find(&self, conflict: &Conflict) -> Option<Example> {
        let takes_token = match conflict.kind {
            ConflictKind::FirstFirst => [true, true],
            ConflictKind::FirstFollow => [true, false],
            ConflictKind::BothEmpty => [false, false],
        };
        let mut tokens: TokenSet = conflict.tokens.clone();
        for (production, takes) in conflict.productions.into_iter().zip(takes_token) {
            if takes {
                tokens = tokens.intersection(&self.places.first(production));
            }
        }
        let (places, rule) = (&self.places, conflict.rule);
        let must_follow = conflict.kind != ConflictKind::FirstFirst;
        if places.narrowed.is_some() {
            // A token may arrive only in derivations that a later assertion rules out.
            let candidates = places.most_typical(&tokens).into_iter().chain(tokens.iter());
            return candidates.take(MAX_TRIED_TOKENS).find_map(|token| {
                let context = paths::context_on(places, rule, token, must_follow)?;
                self.example(conflict, takes_token, &context)
            });
        }
        let context = match must_follow {
            true => paths::context_followed_by(places, rule, &tokens)?,
            false => paths::any_context(places, rule, places.most_typical(&tokens)?)?,
        };
        self.example(conflict, takes_token, &context)
    }

    fn example(
        &self,
        conflict: &Conflict,
        takes_token: [bool; 2],
        context: &Context,
    ) -> Option<Example> {
        let (places, before) = (&self.places, self.places.all_before(&context.path));
        let input = match places.narrowed {
            Some(_) => {
                let (all, next) = (places.grammar.all_tokens(), TokenSet::of(context.token));
                Sample::of(places.spell(&before, all.clone(), &next)?.0, self.limit)
            }
            None => self.sample(&before)?,
        };
        let choice =
            |side: usize| self.choice(conflict.productions[side], takes_token[side], context);
        Some(Example {
            entry: context.entry,
            input,
            token: context.token,
            choices: [choice(0)?, choice(1)?],
            follow_chain: context.path[..context.chain_len].to_vec(),
        })
    }

    fn choice(
        &self,
        production: ProductionId,
        takes_token: bool,
        context: &Context,
    ) -> Option<Choice> {
        let (places, token) = (&self.places, context.token);
        let mut matched = Vec::new();
        let mut rest = Vec::new();
        let mut first_chain = Vec::new();
        if takes_token {
            first_chain = paths::down_to_token(places, (production, 0), token)?;
            matched = self.spelled(token, &first_chain);
            rest.extend(places.all_after(context.path.iter()));
        } else if places.grammar.token_of(token) != places.grammar.end() {
            let (chain, outside) = context.path.split_at(context.chain_len);
            let &(holder, position) = chain.last()?;
            first_chain = paths::down_to_token(places, (holder, position + 1), token)?;
            rest = self.spelled(token, &first_chain);
            rest.extend(places.all_after(outside.iter()));
        }
        let [matched, rest] = match self.narrowed_samples(token, &matched, &rest) {
            Some(samples) => samples,
            None => [self.sample(&matched)?, self.sample(&rest)?],
        };
        Some(Choice { production, matched, rest, first_chain })
    }

    /// Strings of `matched` and `rest` that start with `token` and end the input, if there are assertions and they allow that.
    fn narrowed_samples(
        &self,
        token: TokenId,
        matched: &[Symbol],
        rest: &[Symbol],
    ) -> Option<[Sample; 2]> {
        let (places, grammar) = (&self.places, self.places.grammar);
        let start = places.narrowed.as_ref()?.of_string(grammar, rest);
        let follow = start.before(&grammar.cases(grammar.end()));
        let (matched, next) = places.spell(matched, TokenSet::of(token), &follow)?;
        Some([matched, places.spell_to_end(rest, next)?].map(|each| Sample::of(each, self.limit)))
    }

    /// `token`, followed by the symbols after each place of `chain`, innermost first. The chain leads down to the
    /// token.
    fn spelled(&self, token: TokenId, chain: &[Place]) -> Vec<Symbol> {
        [token.into()].into_iter().chain(self.places.all_after(chain.iter().rev())).collect()
    }

    fn sample(&self, symbols: &[Symbol]) -> Option<Sample> {
        self.places.shortest.sample(self.places.grammar, symbols, self.limit)
    }
}
