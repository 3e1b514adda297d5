//! Builds BNF for every notation but Rust. Each bracket and repetition becomes a helper rule.

use std::collections::HashMap;

use ll1_core::{Grammar, GrammarBuilder, RuleId, Symbol, TokenId};

use crate::diagnostic::{Diagnostic, Span, list};
use crate::grammar::shape::Shape;
use crate::limits;

/// A grammar, and where its parts stand in the text.
#[derive(Debug)]
pub struct Lowered {
    pub grammar: Grammar,
    /// For each helper rule, the named rule that contains it. A named rule owns itself.
    pub owners: Vec<RuleId>,
    /// For each token, its text without quotes.
    pub spellings: Vec<String>,
    pub origins: Origins,
}

/// What the file says beyond its BNF: where each part stands, and how it was written.
#[derive(Debug, Default)]
pub struct Origins {
    /// For each rule, the span of its first left side, or of the brackets that a helper rule stands for.
    pub rules: Vec<Span>,
    pub productions: Vec<Span>,
    /// For each named rule, its alternatives. Empty for a textbook grammar in plain BNF.
    pub shapes: Vec<Vec<Shape>>,
    /// The rules for a lexer, which are not part of the grammar.
    pub lexical_rules: Vec<Span>,
    /// The text that a token matches, where the file gives one. It is empty for the end of the input.
    pub texts: HashMap<TokenId, String>,
    /// Whether an unquoted terminal has a sign that is an operator in other notations.
    pub has_bare_operator: bool,
}

/// An item or an alternative, both lowered and as written.
#[derive(Clone)]
pub struct Phrase {
    pub symbols: Vec<Symbol>,
    pub shape: Shape,
    pub span: Span,
}

impl Phrase {
    pub fn empty(span: Span) -> Self {
        Self { symbols: Vec::new(), shape: Shape::Sequence(Vec::new()), span }
    }

    pub fn symbol(symbol: Symbol, span: Span) -> Self {
        Self { symbols: vec![symbol], shape: Shape::Symbol(symbol), span }
    }

    /// Adds an item to a phrase that began as [`empty`](Self::empty).
    pub fn push(&mut self, item: Self) {
        self.symbols.extend(item.symbols);
        if let Shape::Sequence(shapes) = &mut self.shape {
            shapes.push(item.shape);
        }
    }
}

/// How often a group occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Times {
    pub min: usize,
    pub max: Option<usize>,
}

impl Times {
    pub const ONCE: Self = Self { min: 1, max: Some(1) };
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub const ANY: Self = Self { min: 0, max: None };
    pub const SOME: Self = Self { min: 1, max: None };

    /// The meaning of a postfix `?`, `*` or `+`.
    pub fn of_postfix(operator: &str) -> Self {
        match operator {
            "?" => Self::OPTIONAL,
            "*" => Self::ANY,
            _ => Self::SOME,
        }
    }
}

/// A grammar under construction.
pub struct Builder<'a> {
    text: &'a str,
    grammar: GrammarBuilder,
    owners: Vec<RuleId>,
    spellings: Vec<String>,
    /// How many helper rules have each name.
    helper_names: HashMap<String, usize>,
    /// How many symbols have been added by writing out counted repetitions.
    copies: usize,
    pub origins: Origins,
    /// The named rule that is being defined.
    pub owner: RuleId,
}

impl<'a> Builder<'a> {
    /// Starts with the named rules, in the order of their ids.
    pub fn new(
        text: &'a str,
        rules: impl IntoIterator<Item = (impl Into<String>, Span)>,
        keeps_shapes: bool,
    ) -> Self {
        let (mut grammar, mut origins) = (GrammarBuilder::new(), Origins::default());
        let mut owners = Vec::new();
        for (name, span) in rules {
            owners.push(grammar.rule(name));
            origins.rules.push(span);
            origins.shapes.extend(keeps_shapes.then(Vec::new));
        }
        Self {
            text,
            grammar,
            owners,
            spellings: Vec::new(),
            helper_names: HashMap::new(),
            copies: 0,
            origins,
            owner: RuleId::from_index(0),
        }
    }

    pub fn token(&mut self, name: String, spelling: String) -> TokenId {
        self.spellings.push(spelling);
        self.grammar.token(name)
    }

    /// Adds an alternative to the rule that is being defined.
    pub fn alternative(&mut self, alternative: Phrase) {
        self.production(self.owner, alternative.symbols, &alternative.span);
        if let Some(shapes) = self.origins.shapes.get_mut(self.owner.index()) {
            shapes.push(alternative.shape);
        }
    }

    pub fn finish(mut self, entries: impl IntoIterator<Item = RuleId>) -> Lowered {
        entries.into_iter().for_each(|entry| self.grammar.entry(entry));
        let Self { grammar, owners, spellings, origins, .. } = self;
        Lowered { grammar: grammar.build(), owners, spellings, origins }
    }

    /// Lowers a choice that occurs some number of times.
    pub fn group(
        &mut self,
        alternatives: Vec<Phrase>,
        times: Times,
        span: Span,
    ) -> Result<Phrase, Diagnostic> {
        if matches!(times, Times::OPTIONAL | Times::ANY) {
            return self.choice(alternatives, times, span);
        }
        let item = match <[Phrase; 1]>::try_from(alternatives) {
            Ok([only]) => only,
            Err(several) => self.choice(several, Times::ONCE, span.clone())?,
        };
        match times {
            Times::ONCE => Ok(Phrase { span, ..item }),
            _ => self.repetition(item, times, span),
        }
    }

    /// Lowers a choice to a helper `H`: `(α | β)` is `H → α | β`, `[α]` is `H → α | ε`, and `{α}` is `H → α H | ε`.
    fn choice(
        &mut self,
        alternatives: Vec<Phrase>,
        times: Times,
        span: Span,
    ) -> Result<Phrase, Diagnostic> {
        let helper = self.helper(&span, "", &span)?;
        let mut shapes = Vec::new();
        for mut alternative in alternatives {
            alternative.symbols.extend(times.max.is_none().then_some(Symbol::Rule(helper)));
            self.production(helper, alternative.symbols, &alternative.span);
            shapes.push(alternative.shape);
        }
        let mut shape = <[Shape; 1]>::try_from(shapes).map_or_else(Shape::Choice, |[only]| only);
        if times.max.is_none() {
            shape = shape.one_or_more();
        }
        if times.min == 0 {
            self.production(helper, Vec::new(), &span);
            shape = shape.optional();
        }
        Ok(Phrase { symbols: vec![helper.into()], shape, span })
    }

    /// Lowers a repetition by copying its item: `α+` is `α {α}`, and one to three of `α` are `α [α [α]]`.
    fn repetition(
        &mut self,
        mut item: Phrase,
        Times { min, max }: Times,
        span: Span,
    ) -> Result<Phrase, Diagnostic> {
        if let copies @ 2.. = max.unwrap_or(min) {
            self.copies = self.copies.saturating_add(copies.saturating_mul(size(&item.shape)));
            limits::check(self.copies, limits::SYMBOLS, "symbols", &span)?;
        }
        let tail = max.is_none().then(|| self.helper(&item.span, "*", &span)).transpose()?;
        // The item is written several times. A long item gets a helper rule, or nested `+` would grow exponentially.
        if item.symbols.len() > 1 {
            let once = self.helper(&item.span, "", &item.span)?;
            let body = std::mem::replace(&mut item.symbols, vec![once.into()]);
            self.production(once, body, &item.span);
        }
        let mut whole = Phrase::empty(span.clone());
        if let Some(tail) = tail {
            (1..min).for_each(|_| whole.push(item.clone()));
            item.symbols.push(tail.into());
            self.production(tail, item.symbols.clone(), &item.span);
            self.production(tail, Vec::new(), &span);
            let last = Phrase { symbols: item.symbols, shape: item.shape.one_or_more(), span };
            if min == 1 {
                return Ok(last);
            }
            whole.push(last);
            return Ok(whole);
        }
        (0..min).for_each(|_| whole.push(item.clone()));
        let mut rest = None;
        for _ in min..max.unwrap_or(min) {
            let mut more = Phrase::empty(item.span.clone());
            std::iter::once(item.clone()).chain(rest).for_each(|part| more.push(part));
            rest = Some(self.choice(vec![more], Times::OPTIONAL, span.clone())?);
        }
        rest.into_iter().for_each(|rest| whole.push(rest));
        Ok(whole)
    }

    /// A helper rule, named by the source that it stands for and a suffix.
    fn helper(&mut self, source: &Span, suffix: &str, span: &Span) -> Result<RuleId, Diagnostic> {
        const MAX_CHARS: usize = 40;
        limits::check(self.owners.len() + 1, limits::RULES, "rules", span)
            .map_err(|error| error.line("note: each bracket and repetition counts as one"))?;
        self.owners.push(self.owner);
        self.origins.rules.push(span.clone());

        let words = self.text[source.clone()].split_whitespace();
        let spaced = words.flat_map(|word| " ".chars().chain(word.chars())).skip(1);
        let mut chars = spaced.chain(suffix.chars());
        let mut text: String = chars.by_ref().take(MAX_CHARS).collect();
        text.extend(chars.next().map(|_| '…'));
        let uses = self.helper_names.entry(text.clone()).or_default();
        *uses += 1;
        let name =
            if *uses == 1 { format!("⟨{text}⟩") } else { format!("⟨{text}#{uses}⟩") };
        Ok(self.grammar.rule(name))
    }

    fn production(&mut self, rule: RuleId, symbols: Vec<Symbol>, span: &Span) {
        self.grammar.production(rule, symbols);
        self.origins.productions.push(span.clone());
    }
}

/// The error for a start symbol that is none of the `rules`.
pub fn unknown_start(start: &str, rules: impl IntoIterator<Item = impl AsRef<str>>) -> Diagnostic {
    Diagnostic::error(format!("the start symbol `{start}` has no rule"))
        .help(format!("the rules are {}", list(rules)))
}

fn size(shape: &Shape) -> usize {
    match shape {
        Shape::Symbol(_) => 1,
        Shape::Sequence(parts) | Shape::Choice(parts) => parts.iter().map(size).sum::<usize>() + 1,
        Shape::Optional(item) | Shape::Repeat { item, .. } => size(item) + 1,
        Shape::Attribute(_) => 0,
    }
}
