//! A context-free grammar in plain BNF.

use crate::conditions::Conditions;
use crate::{Assertion, ProductionId, RuleId, Symbol, TokenId, TokenSet};

/// An immutable context-free grammar, made by a [`GrammarBuilder`].
///
/// Methods that take an id panic if this grammar has no such id.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    token_names: Vec<String>,
    rule_names: Vec<String>,
    alternatives: Vec<Vec<ProductionId>>,
    productions: Vec<Production>,
    /// The right sides of all productions, one after another.
    symbols: Vec<Symbol>,
    entries: Vec<RuleId>,
    is_entry: Vec<bool>,
    conditions: Conditions,
    all_tokens: TokenSet,
}

#[derive(Clone, Debug)]
struct Production {
    rule: RuleId,
    symbols: std::ops::Range<usize>,
}

impl Grammar {
    /// The number of tokens, without the end marker.
    pub fn token_count(&self) -> usize {
        self.token_names.len()
    }

    /// The end marker. Its index is [`token_count`](Self::token_count).
    pub fn end(&self) -> TokenId {
        TokenId::from_index(self.token_count())
    }

    /// The number of rules.
    pub fn rule_count(&self) -> usize {
        self.rule_names.len()
    }

    /// The number of productions.
    pub fn production_count(&self) -> usize {
        self.productions.len()
    }

    /// The number of productions plus the number of symbols in them.
    pub fn size(&self) -> usize {
        self.productions.len() + self.symbols.len()
    }

    /// Every token, without the end marker.
    pub fn tokens(
        &self,
    ) -> impl DoubleEndedIterator<Item = TokenId> + ExactSizeIterator + Clone + use<> {
        (0..self.token_count()).map(TokenId::from_index)
    }

    /// Every rule.
    pub fn rules(
        &self,
    ) -> impl DoubleEndedIterator<Item = RuleId> + ExactSizeIterator + Clone + use<> {
        (0..self.rule_count()).map(RuleId::from_index)
    }

    /// Every production.
    pub fn productions(
        &self,
    ) -> impl DoubleEndedIterator<Item = ProductionId> + ExactSizeIterator + Clone + use<> {
        (0..self.production_count()).map(ProductionId::from_index)
    }

    /// The start symbols.
    pub fn entries(&self) -> &[RuleId] {
        &self.entries
    }

    /// Whether a rule is a start symbol.
    pub fn is_entry(&self, rule: RuleId) -> bool {
        self.is_entry[rule.index()]
    }

    /// The name of a token. The end marker is called `$`.
    pub fn token_name(&self, token: TokenId) -> &str {
        if token == self.end() { "$" } else { &self.token_names[token.index()] }
    }

    /// The name of a rule.
    pub fn rule_name(&self, rule: RuleId) -> &str {
        &self.rule_names[rule.index()]
    }

    /// The name of a token or rule.
    pub fn symbol_name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => self.token_name(token),
            Symbol::Rule(rule) => self.rule_name(rule),
        }
    }

    /// The productions of a rule, in the order in which they were added.
    pub fn alternatives(&self, rule: RuleId) -> &[ProductionId] {
        &self.alternatives[rule.index()]
    }

    /// The left side of a production.
    pub fn rule_of(&self, production: ProductionId) -> RuleId {
        self.productions[production.index()].rule
    }

    /// The right side of a production.
    pub fn symbols(&self, production: ProductionId) -> &[Symbol] {
        &self.symbols[self.productions[production.index()].symbols.clone()]
    }

    /// The rules on the right side of a production, each with its position.
    pub fn rules_in(&self, production: ProductionId) -> impl Iterator<Item = (usize, RuleId)> {
        let symbols = self.symbols(production).iter().enumerate();
        symbols.filter_map(|(position, symbol)| Some((position, symbol.rule()?)))
    }

    /// Every token, and the end marker.
    pub fn all_tokens(&self) -> &TokenSet {
        &self.all_tokens
    }

    /// Whether it has an assertion, a fallback or a case.
    pub fn has_conditions(&self) -> bool {
        let Conditions { assertions, fallbacks, cases, .. } = &self.conditions;
        !(assertions.is_empty() && fallbacks.is_empty() && cases.is_empty())
    }

    /// Whether some production is a fallback.
    pub fn has_fallbacks(&self) -> bool {
        !self.conditions.fallbacks.is_empty()
    }

    /// What a use of `token` matches: the token and its cases.
    pub fn cases(&self, token: TokenId) -> TokenSet {
        let cases = self.conditions.cases.get(&Some(token).filter(|&token| token != self.end()));
        cases.map_or(TokenSet::of(token), |cases| cases.union(&TokenSet::of(token)))
    }

    /// The token that `case` is a case of. Any other token is its own.
    pub fn token_of(&self, case: TokenId) -> TokenId {
        self.conditions.tokens.get(&case).map_or(case, |token| token.unwrap_or(self.end()))
    }

    /// The assertion of a production, if it has one.
    pub fn assertion(&self, production: ProductionId) -> Option<&Assertion> {
        self.conditions.assertions.get(&production)
    }

    /// The tokens on which the assertion of a production holds, if it has one.
    pub fn holds_on(&self, production: ProductionId) -> Option<TokenSet> {
        let Assertion { tokens, has_end, is_negated } = self.assertion(production)?;
        let named = tokens.union(&has_end.then(|| self.end()).into_iter().collect());
        Some(if *is_negated { self.all_tokens.difference(&named) } else { named })
    }

    /// Whether a production is a fallback.
    pub fn is_fallback(&self, production: ProductionId) -> bool {
        self.conditions.fallbacks.contains(&production)
    }
}

/// Collects the tokens, rules and productions of a [`Grammar`].
#[derive(Clone, Debug, Default)]
pub struct GrammarBuilder {
    grammar: Grammar,
}

impl GrammarBuilder {
    /// A builder with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a token. Names are only for display, and need not be unique.
    pub fn token(&mut self, name: impl Into<String>) -> TokenId {
        self.grammar.token_names.push(name.into());
        TokenId::from_index(self.grammar.token_count() - 1)
    }

    /// Adds a *case* of `token`, or of the end marker for `None`: a token that each use of that one matches too, such as
    /// the same token at the start of a line. `token` must not be a case itself.
    pub fn case(&mut self, token: Option<TokenId>, name: impl Into<String>) -> TokenId {
        let case = self.token(name);
        self.grammar.conditions.tokens.insert(case, token);
        self.grammar.conditions.cases.entry(token).or_default().insert(case);
        case
    }

    /// Adds a rule. Until it gets a production, it does not terminate.
    pub fn rule(&mut self, name: impl Into<String>) -> RuleId {
        self.grammar.rule_names.push(name.into());
        self.grammar.alternatives.push(Vec::new());
        self.grammar.is_entry.push(false);
        RuleId::from_index(self.grammar.rule_count() - 1)
    }

    /// Adds the production `rule → symbols`. All ids must come from this builder.
    pub fn production(
        &mut self,
        rule: RuleId,
        symbols: impl IntoIterator<Item = Symbol>,
    ) -> ProductionId {
        let grammar = &mut self.grammar;
        let id = ProductionId::from_index(grammar.production_count());
        let start = grammar.symbols.len();
        grammar.symbols.extend(symbols);
        let symbols = start..grammar.symbols.len();
        grammar.productions.push(Production { rule, symbols });
        grammar.alternatives[rule.index()].push(id);
        id
    }

    /// Adds the production `rule → ε`, which matches only where `assertion` holds.
    pub fn assertion(&mut self, rule: RuleId, assertion: Assertion) -> ProductionId {
        let production = self.production(rule, []);
        self.grammar.conditions.assertions.insert(production, assertion);
        production
    }

    /// Makes a production that takes no token a *fallback*. It is taken only where no other production of its rule, and
    /// no rule that has matched nothing since the last token, can take the next token.
    pub fn fallback(&mut self, production: ProductionId) {
        self.grammar.conditions.fallbacks.insert(production);
    }

    /// Makes a rule a start symbol. There may be several.
    pub fn entry(&mut self, rule: RuleId) {
        if !std::mem::replace(&mut self.grammar.is_entry[rule.index()], true) {
            self.grammar.entries.push(rule);
        }
    }

    /// The finished grammar.
    pub fn build(mut self) -> Grammar {
        self.grammar.all_tokens = self.grammar.tokens().chain([self.grammar.end()]).collect();
        self.grammar
    }
}
