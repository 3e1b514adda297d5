//! Whether a short input matches, in a grammar that may have conflicts and left recursion.

use crate::{Analysis, Grammar, ProductionId, RuleId, Symbol, TokenId};

/// How many rules may be open at once. It bounds the recursion.
const MAX_DEPTH: usize = 600;

/// The choices that a parser makes without trying every way.
#[derive(Clone, Debug, Default)]
pub struct Preferences {
    /// The rules that never match nothing before a token that they can start with, in ascending order.
    pub greedy: Vec<RuleId>,
    /// Productions in ascending order, each with its trial. Where the next token selects others too, such a
    /// production is taken just if the input goes on with a match of that rule.
    pub trials: Vec<(ProductionId, RuleId)>,
}

/// Matches symbols against one input, trying every way that the [`Preferences`] leave.
///
/// A set of positions in the input is a `u64` with a bit for each.
///
/// ```
/// use ll1_core::{Analysis, GrammarBuilder, Preferences, Recogniser};
///
/// // pair → maybe "a"      maybe → "a" | ε
/// let mut builder = GrammarBuilder::new();
/// let a = builder.token("a");
/// let [pair, maybe] = ["pair", "maybe"].map(|name| builder.rule(name));
/// builder.production(pair, [maybe.into(), a.into()]);
/// builder.production(maybe, [a.into()]);
/// builder.production(maybe, []);
/// builder.entry(pair);
/// let grammar = builder.build();
///
/// let analysis = Analysis::new(&grammar);
/// for (greedy, matches) in [(vec![], true), (vec![maybe], false)] {
///     let (preferences, input) = (Preferences { greedy, trials: vec![] }, vec![a]);
///     let mut recogniser = Recogniser::new(&grammar, &analysis, &preferences, input);
///     assert_eq!(recogniser.matches(&[pair.into()], 0), Some(matches));
/// }
/// ```
#[derive(Debug)]
pub struct Recogniser<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    preferences: &'a Preferences,
    input: Vec<TokenId>,
    /// For each position and rule: where its matches end, and the last pass that worked that out.
    ends: Vec<u64>,
    passes: Vec<u32>,
    pass: u32,
    has_grown: bool,
    is_too_deep: bool,
}

impl<'a> Recogniser<'a> {
    /// The most tokens that an input may have.
    pub const MAX_INPUT: usize = 62;

    /// A recogniser of `input`, which may end with a case of the end marker.
    ///
    /// # Panics
    ///
    /// If `input` is longer than [`MAX_INPUT`](Self::MAX_INPUT).
    pub fn new(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        preferences: &'a Preferences,
        mut input: Vec<TokenId>,
    ) -> Self {
        assert!(input.len() <= Self::MAX_INPUT, "the input is too long");
        if input.last().is_none_or(|&last| grammar.token_of(last) != grammar.end()) {
            input.push(grammar.end());
        }
        let cells = input.len() * grammar.rule_count();
        let (ends, passes) = (vec![0; cells], vec![0; cells]);
        let (pass, has_grown, is_too_deep) = (1, false, false);
        Self { grammar, analysis, preferences, input, ends, passes, pass, has_grown, is_too_deep }
    }

    /// Whether `symbols` match all of the input from `start` on, unless rules nest too deep to tell.
    pub fn matches(&mut self, symbols: &[Symbol], start: usize) -> Option<bool> {
        Some(self.ends(symbols, start)? >> (self.input.len() - 1) != 0)
    }

    /// The positions at which a match of `symbols` from `start` can end, unless rules nest too deep to tell.
    pub fn ends(&mut self, symbols: &[Symbol], start: usize) -> Option<u64> {
        loop {
            let ends = self.sequence(symbols, 1 << start, 0);
            // A left-recursive rule meets itself unfinished, and finds longer matches in each pass.
            if !std::mem::take(&mut self.has_grown) || self.analysis.left_recursion().is_empty() {
                return (!self.is_too_deep).then_some(ends);
            }
            self.pass += 1;
        }
    }

    fn sequence(&mut self, symbols: &[Symbol], mut positions: u64, depth: usize) -> u64 {
        for &symbol in symbols {
            let mut starts = std::mem::take(&mut positions);
            while starts != 0 {
                let start = starts.trailing_zeros() as usize;
                starts &= starts - 1;
                positions |= match symbol {
                    Symbol::Token(token) => {
                        let next = self.input[start];
                        u64::from(next == token || self.grammar.token_of(next) == token)
                            << (start + 1)
                    }
                    Symbol::Rule(rule) => self.rule(rule, start, depth + 1),
                };
            }
            if positions == 0 {
                break;
            }
        }
        positions
    }

    fn rule(&mut self, rule: RuleId, start: usize, depth: usize) -> u64 {
        let (grammar, analysis, next) = (self.grammar, self.analysis, self.input[start]);
        let Preferences { greedy, trials } = self.preferences;
        if !analysis.first(rule).contains(next) {
            return u64::from(analysis.passes_of(&[rule.into()]).contains(next)) << start;
        }
        let cell = start * grammar.rule_count() + rule.index();
        self.is_too_deep |= depth > MAX_DEPTH;
        if self.is_too_deep || std::mem::replace(&mut self.passes[cell], self.pass) == self.pass {
            return self.ends[cell];
        }
        let is_greedy = greedy.binary_search(&rule).is_ok();
        let (mut ways, mut selected) = (Vec::new(), 0);
        for &production in grammar.alternatives(rule) {
            let is_selected = analysis.select(production).contains(next);
            // A trial may end before any token, so an empty way is open even where FOLLOW is against it.
            let is_open = match analysis.passes_of(grammar.symbols(production)).contains(next) {
                true => {
                    let yields = is_greedy || !is_selected && analysis.follow(rule).contains(next);
                    !yields || analysis.start(grammar, production).first.contains(next)
                }
                false => is_selected,
            };
            if is_open {
                ways.push(production);
                selected += usize::from(is_selected);
            }
        }
        let mut ends = 0;
        for production in ways {
            let trial = trials.binary_search_by_key(&production, |each| each.0).ok();
            match trial.filter(|_| selected > 1) {
                None => ends |= self.sequence(grammar.symbols(production), 1 << start, depth),
                Some(index) if self.rule(trials[index].1, start, depth + 1) == 0 => {}
                Some(_) => {
                    ends = self.sequence(grammar.symbols(production), 1 << start, depth);
                    break;
                }
            }
        }
        self.has_grown |= ends & !self.ends[cell] != 0;
        self.ends[cell] |= ends;
        self.ends[cell]
    }
}
