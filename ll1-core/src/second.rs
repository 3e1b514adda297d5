//! The second token of lookahead, for one first token `t` at a time.
//!
//! FIRST₂ and FOLLOW₂ of a whole grammar are quadratic in its tokens. A conflict needs only the pairs
//! that start with its own token, and those are three facts about each rule A:
//!
//! 1. Whether A derives just `t`. With assertions, that is the set of the tokens that can then come.
//! 2. The tokens `u` for which A derives a string that starts with `t u`.
//! 3. The tokens `u` for which `t u` can follow A.

use crate::{
    Analysis, Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet, first, graph, relations,
};

/// What can come after one token, wherever that is the next. Making it takes as long as FOLLOW does.
///
/// ```
/// use ll1_core::{Analysis, GrammarBuilder, SecondTokens};
///
/// // argument → name "=" name | name
/// let mut builder = GrammarBuilder::new();
/// let [name, equals] = ["name", "="].map(|name| builder.token(name));
/// let argument = builder.rule("argument");
/// let named = builder.production(argument, [name.into(), equals.into(), name.into()]);
/// let plain = builder.production(argument, [name.into()]);
/// builder.entry(argument);
/// let grammar = builder.build();
///
/// let analysis = Analysis::new(&grammar);
/// let after_name = SecondTokens::new(&grammar, &analysis, name);
/// assert!(after_name.of(named).contains(equals) && after_name.of(plain).contains(grammar.end()));
/// assert_eq!(after_name.undecided(named, plain), None);
/// ```
#[derive(Debug)]
pub struct SecondTokens<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    token: TokenId,
    derives_only: Vec<TokenSet>,
    inside: Vec<TokenSet>,
    after: Vec<TokenSet>,
}

/// How a string of symbols starts: its FIRST set, the tokens before which it can be empty, and facts 1 and 2 of the list above.
#[derive(Default)]
struct Start {
    first: TokenSet,
    passes: TokenSet,
    derives_only: TokenSet,
    inside: TokenSet,
}

impl<'a> SecondTokens<'a> {
    /// Works out the facts for `token`.
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, token: TokenId) -> Self {
        let empty = || vec![TokenSet::new(); grammar.rule_count()];
        let (derives_only, inside, after) = (empty(), empty(), empty());
        let mut this = Self { grammar, analysis, token, derives_only, inside, after };
        relations::grow_upwards(grammar, |production| {
            let found = this.start(grammar.symbols(production)).derives_only;
            this.derives_only[grammar.rule_of(production).index()].union_with(&found)
        });
        let (mut inside, mut includes) = (empty(), vec![Vec::new(); grammar.rule_count()]);
        for production in grammar.productions() {
            let (rule, symbols) =
                (grammar.rule_of(production).index(), grammar.symbols(production));
            inside[rule].union_with(&this.start(symbols).inside);
            let corners = first::leading_to(token, symbols, analysis).iter();
            includes[rule].extend(corners.filter_map(|each| Some(each.rule()?.index())));
        }
        graph::propagate(&mut inside, &includes);
        this.inside = inside;

        let (mut after, mut includes) = (empty(), vec![Vec::new(); grammar.rule_count()]);
        this.each_use(&mut |parent, rule, rest| {
            after[rule.index()].union_with(&this.followed(rest, parent));
            if rest.passes.contains(token) {
                includes[rule.index()].push(parent.index());
            }
        });
        graph::propagate(&mut after, &includes);
        this.after = after;
        this
    }

    /// The tokens that can come second where `production` is picked. The end marker may be among them.
    pub fn of(&self, production: ProductionId) -> TokenSet {
        let (rule, start) =
            (self.grammar.rule_of(production), self.start(self.grammar.symbols(production)));
        let mut seconds = self.followed(&start, rule);
        if start.passes.contains(self.token) {
            seconds.union_with(&self.after[rule.index()]);
        }
        seconds
    }

    /// A second token with which both productions of one rule are possible after one and the same
    /// input, if there is one. At most one of them may be nullable.
    ///
    /// That is the condition of LL(2), which is weaker than that the sets of [`of`](Self::of) are disjoint.
    pub fn undecided(&self, one: ProductionId, other: ProductionId) -> Option<TokenId> {
        let rule = self.grammar.rule_of(one);
        let shared = self.of(one).intersection(&self.of(other));
        let [one, other] = [one, other].map(|each| self.start(self.grammar.symbols(each)));
        let is_real = |&second: &TokenId| {
            let follows = |start: &Start| {
                start.derives_only.contains(second) && self.analysis.follow(rule).contains(second)
            };
            // The two can exclude each other only if they need different tokens to follow the rule.
            one.inside.contains(second)
                || other.inside.contains(second)
                || follows(&one) && follows(&other)
                || self.can_follow_both_ways(rule, second)
        };
        shared.iter().find(is_real)
    }

    /// Whether after some use of `rule` both `second`, and the token and then `second`, can come.
    fn can_follow_both_ways(&self, rule: RuleId, second: TokenId) -> bool {
        // Each rule is four nodes, by which of the two can follow it.
        let node = |rule: RuleId, alone: bool, paired: bool| {
            4 * rule.index() + 2 * usize::from(alone) + usize::from(paired)
        };
        let mut edges = vec![Vec::new(); 4 * self.grammar.rule_count()];
        self.each_use(&mut |parent, child, rest| {
            for (alone, paired) in [(false, false), (false, true), (true, false), (true, true)] {
                let inner_alone =
                    rest.first.contains(second) || rest.passes.contains(second) && alone;
                let inner_paired = rest.inside.contains(second)
                    || rest.derives_only.contains(second) && alone
                    || rest.passes.contains(self.token) && paired;
                edges[node(parent, alone, paired)].push(node(child, inner_alone, inner_paired));
            }
        });
        let is_end = self.grammar.token_of(second) == self.grammar.end();
        let entries = self.grammar.entries().iter().map(|&entry| node(entry, is_end, false));
        graph::reachable(&edges, entries.collect())[node(rule, true, true)]
    }

    /// Calls `visit` for each `A → α B β` of a reachable rule A, with A, B and how β starts.
    fn each_use(&self, visit: &mut dyn FnMut(RuleId, RuleId, &Start)) {
        for production in self.grammar.productions() {
            let (parent, mut rest) = (self.grammar.rule_of(production), self.start(&[]));
            if !self.analysis.is_reachable(parent) {
                continue;
            }
            for &symbol in self.grammar.symbols(production).iter().rev() {
                if let Symbol::Rule(rule) = symbol {
                    visit(parent, rule, &rest);
                }
                rest = self.prepend(symbol, rest);
            }
        }
    }

    /// The tokens that can come second if the first comes from `start`, a string that ends a production of `rule`.
    fn followed(&self, start: &Start, rule: RuleId) -> TokenSet {
        start.inside.union(&start.derives_only.intersection(self.analysis.follow(rule)))
    }

    fn start(&self, symbols: &[Symbol]) -> Start {
        let empty = Start { passes: self.grammar.all_tokens().clone(), ..Start::default() };
        symbols.iter().rfold(empty, |rest, &symbol| self.prepend(symbol, rest))
    }

    fn prepend(&self, symbol: Symbol, rest: Start) -> Start {
        let (first, passes) =
            (self.analysis.first_of(&[symbol]), self.analysis.passes_of(&[symbol]));
        let (only, mut inside) = match symbol {
            Symbol::Rule(rule) => {
                (self.derives_only[rule.index()].clone(), self.inside[rule.index()].clone())
            }
            _ if first.contains(self.token) => (self.grammar.all_tokens().clone(), TokenSet::new()),
            _ => Default::default(),
        };
        inside.union_with(&only.intersection(&rest.first));
        let mut derives_only = only.intersection(&rest.passes);
        if passes.contains(self.token) {
            inside.union_with(&rest.inside);
            derives_only.union_with(&rest.derives_only);
        }
        let first = first.union(&passes.intersection(&rest.first));
        Start { first, passes: passes.intersection(&rest.passes), derives_only, inside }
    }
}
