//! Few random grammars are accepted, and those are small. So each is grown by changes that keep it so.
//!
//! A needless attribute gives a warning, so every one that is kept settles something.

use fastrand::Rng;

use super::bnf::Bnf;
use super::model::{
    Alternative, BRACKETS, DEDENT, END, Expr, Grammar, HEX, INDENT, Item, KEYWORDS, LINE_END, NAME,
    NEWLINE, Rule, SIGNS, Switches, TERMINALS, TEXT, Token,
};

/// What some compiled grammar without `#[lookahead]` must have in its source.
pub const CONTEXTUAL_FEATURES: &[&str] = &[
    "#[bytes]",
    "#[ignore_case]",
    "#[no_fast_paths]",
    "#[no_skip]",
    "#[greedy]",
    "#[left(",
    "<p>",
    "as \"rule",
    "#[contextual] token \"if\"",
    "token TEXT",
    "indent ",
];
/// What some compiled grammar with `#[lookahead]` must have in its source.
pub const LOOKAHEAD_FEATURES: &[&str] = &[
    "#[lookahead]",
    "#[lookahead(",
    ")] #[lookahead",
    "#[left_factor]",
    "#[contextual] token \"if\"",
    "extern",
];

/// What some compiled grammar with assertions, fallbacks and flags must have in its source.
pub const GUARDED_FEATURES: &[&str] = &[
    "&(",
    "!(",
    "<end>",
    "<newline>",
    "#[fallback]",
    "#[if(",
    "[+",
    "#[lookahead(",
    "#[no_skip]",
    "#[contextual] token \"if\"",
];

/// What a grammar may use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// Contextual tokens and `#[no_skip]`.
    Contextual,
    /// Contextual tokens, `#[no_skip]` and `indent`.
    Indented,
    /// `#[lookahead]` and `#[left_factor]`.
    Lookahead,
    /// `#[lookahead]` and `#[left_factor]`, with an `extern` lexer.
    External,
    /// `#[lookahead]` with contextual tokens, and sometimes `indent`.
    Mixed,
    /// Trials that run inside one another, and sometimes an `extern` lexer.
    Nested,
    /// Trials that run inside one another, with contextual tokens.
    NestedMixed,
    /// Contextual tokens that match no blank, so that an example can be split into them.
    Words,
    /// The tokens of `Words`, with `#[lookahead]` but no trials.
    WordPairs,
    /// Assertions, fallbacks and flags, and sometimes an `extern` lexer.
    Guarded,
    /// Those with contextual tokens and `#[no_skip]`.
    GuardedContextual,
    /// Those with `#[lookahead]`.
    GuardedLookahead,
    /// Those with all of that, and sometimes `indent`.
    GuardedMixed,
    /// Those with the tokens of `Words`.
    GuardedWords,
}

impl Family {
    fn looks_ahead(self) -> bool {
        matches!(
            self,
            Self::Lookahead
                | Self::External
                | Self::Mixed
                | Self::GuardedLookahead
                | Self::GuardedMixed
        ) || self.nests()
    }

    fn nests(self) -> bool {
        matches!(self, Self::Nested | Self::NestedMixed)
    }

    pub fn is_guarded(self) -> bool {
        use Family::*;
        matches!(self, Guarded | GuardedContextual | GuardedLookahead | GuardedMixed | GuardedWords)
    }

    pub fn is_contextual(self) -> bool {
        !matches!(
            self,
            Self::Lookahead
                | Self::External
                | Self::Nested
                | Self::Guarded
                | Self::GuardedLookahead
        )
    }

    /// The seeds of a grammar that is accepted, after so many attempts to change it.
    pub fn grow(self, rng: &mut Rng, attempts: usize) -> Vec<u64> {
        let mut seeds = vec![rng.u64(..)];
        let mut grammar = self.replay(&seeds);
        for _ in 0..attempts {
            let seed = rng.u64(..);
            let changed = self.change(&grammar, seed);
            if diagnostics(&changed).is_some_and(|all| all.is_empty()) {
                seeds.push(seed);
                grammar = changed;
            }
        }
        seeds
    }

    /// The grammar that starts from the first seed, and is changed by each of the others.
    pub fn replay(self, seeds: &[u64]) -> Grammar {
        let start = self.start(&mut Rng::with_seed(seeds[0]));
        seeds[1..].iter().fold(start, |grammar, &seed| self.change(&grammar, seed))
    }

    fn start(self, rng: &mut Rng) -> Grammar {
        let has_indent = self == Self::Indented
            || self == Self::Mixed && rng.u8(..3) == 0
            || self == Self::GuardedMixed && rng.u8(..6) == 0;
        let mut grammar = Grammar {
            is_extern: self == Self::External
                || matches!(self, Self::Nested | Self::Guarded) && rng.u8(..3) == 0,
            has_indent,
            has_actions: rng.u8(..4) > 0,
            skips: vec![r"[ \t]+", if has_indent { r"\\\n" } else { r"\n" }],
            ..Grammar::default()
        };
        grammar.skips.extend(rng.bool().then_some(r"#[^\r\n]*"));
        if self.is_contextual() {
            grammar.options.extend(["bytes", "ignore_case", "no_fast_paths"]);
            grammar.options.retain(|_| rng.u8(..3) == 0);
            grammar.contextual.extend(KEYWORDS.into_iter().filter(|_| rng.u8(..4) > 0));
            grammar.contextual.extend((KEYWORDS[2] + 1..HEX).filter(|_| rng.u8(..3) == 0));
            grammar.contextual.extend(HEX..TERMINALS.len());
        }
        let [name, open, close, newline, indent, dedent] =
            [NAME, BRACKETS[0], BRACKETS[1], NEWLINE, INDENT, DEDENT].map(Expr::Token);
        let call = |rule| Expr::Call(rule, None);
        let many = |suffix| Expr::Repeat(Box::new(call(1)), suffix, None);
        let block = Expr::Group(vec![items([indent, many("+"), dedent]).into()]);
        let block = Expr::Repeat(Box::new(block), "?", None);
        let bodies = match has_indent {
            true => vec![
                vec![items([many("*")])],
                vec![items([call(2), newline, block])],
                vec![items([name]), items([open, call(2), close])],
            ],
            false if self.nests() => {
                let [one, two] = [0, 1].map(|index| Expr::Token(SIGNS[index]));
                let group = items([open, call(0), close]);
                let tried = |trial: Vec<Item>, more: Vec<Item>| {
                    let mut all = [trial.clone(), more].concat();
                    all[0].lookahead = Some(trial);
                    all
                };
                let mut last = vec![items([name]), group.clone()];
                if rng.bool() {
                    last.push(tried([group, items([two])].concat(), Vec::new()));
                }
                vec![vec![tried(items([call(1), one]), items([call(0)])), items([call(1)])], last]
            }
            false if self.is_guarded() && !grammar.is_extern && rng.bool() => {
                let statement = Expr::Group(vec![items([call(1), call(2)]).into()]);
                let closers = Expr::Assertion(false, vec![BRACKETS[1], END]);
                let ends =
                    [Expr::Token(SIGNS[0] - 1), closers, Expr::Assertion(false, vec![LINE_END])];
                vec![
                    vec![items([Expr::Repeat(Box::new(statement), "*", None)])],
                    vec![items([name]), items([open, call(0), close])],
                    ends.map(|end| items([end])).into(),
                ]
            }
            false => {
                vec![vec![items([call(1)])], vec![items([name]), items([open, call(0), close])]]
            }
        };
        for body in bodies {
            let alternative = |items: Vec<Item>| Alternative {
                is_fallback: matches!(&items[0].expr, Expr::Assertion(_, tokens) if *tokens == [LINE_END]),
                ..items.into()
            };
            let alternatives = body.into_iter().map(alternative).collect();
            grammar.rules.push(Rule { alternatives, ..self.rule(rng) });
        }
        grammar
    }

    fn rule(self, rng: &mut Rng) -> Rule {
        Rule {
            no_skip: self.is_contextual() && rng.u8(..4) == 0,
            left_factor: self.looks_ahead() && rng.u8(..4) == 0,
            is_named: rng.u8(..4) == 0,
            ..Rule::default()
        }
    }

    pub fn change(self, grammar: &Grammar, seed: u64) -> Grammar {
        let mut rng = Rng::with_seed(seed);
        let (mut changed, index) = (grammar.clone(), rng.usize(..grammar.rules.len()));
        let mut grower = Grower { rng, family: self, grammar };
        let mut choice = &mut changed.rules[index].alternatives;
        if grower.rng.u8(..6) == 0 && !grammar.rules[index].has_parameter {
            choice.push(grower.operator(index));
            return changed;
        }
        if grower.rng.u8(..3) == 0 && groups(choice).next().is_some() {
            let count = groups(choice).count();
            choice = groups(choice).nth(grower.rng.usize(..count)).unwrap();
        }
        let (chosen, mut rule) = (grower.rng.usize(..choice.len()), None);
        if self.is_guarded() && grower.rng.u8(..3) == 0 {
            grower.guard(choice, chosen);
            return changed;
        }
        let inserted = match grower.rng.u8(..10) {
            0 | 1 => {
                choice.push(grower.sequence(1).into());
                return changed;
            }
            2..5 => {
                let rival = grower.rival(&choice[chosen].items);
                choice.insert(grower.rng.usize(..=choice.len()), rival.into());
                return changed;
            }
            5 | 6 => grower.contested_repeat(),
            7 if grammar.rules.len() < 6 => {
                let argument = (grower.rng.u8(..3) == 0).then(|| grower.token());
                let mut body = grower.sequence(1);
                let parameter = argument.map(|_| Expr::Parameter.into());
                let at = grower.rng.usize(..=body.len());
                body.splice(at..at, parameter);
                let (has_parameter, alternatives) = (argument.is_some(), vec![body.into()]);
                rule = Some(Rule { has_parameter, alternatives, ..self.rule(&mut grower.rng) });
                items([Expr::Call(grammar.rules.len(), argument)])
            }
            _ => items([grower.expr(2)]),
        };
        let Alternative { operator, items, .. } = &mut choice[chosen];
        if items.len() < 5 && operator.is_none() {
            let at = grower.rng.usize(..=items.len());
            items.splice(at..at, inserted);
        }
        changed.rules.extend(rule);
        changed
    }
}

/// What the macro would say of `grammar`, unless that is surely a conflict of the usual kind.
pub fn diagnostics(grammar: &Grammar) -> Option<Vec<ll1_syntax::Diagnostic>> {
    let check = || ll1_syntax::check(grammar.source("g").parse().unwrap()).diagnostics;
    (!Bnf::new(grammar).has_plain_conflict()).then(check)
}

fn items<const N: usize>(exprs: [Expr; N]) -> Vec<Item> {
    exprs.map(Item::from).into()
}

/// The groups that stand directly in `choice`, repeated or not.
fn groups(choice: &mut [Alternative]) -> impl Iterator<Item = &mut Vec<Alternative>> {
    choice.iter_mut().flat_map(|alternative| &mut alternative.items).filter_map(|item| {
        let expr = match &mut item.expr {
            Expr::Repeat(inner, ..) | Expr::Flagged(inner, _) => &mut **inner,
            expr => expr,
        };
        if let Expr::Group(inner) = expr { Some(inner) } else { None }
    })
}

struct Grower<'grammar> {
    rng: Rng,
    family: Family,
    grammar: &'grammar Grammar,
}

impl Grower<'_> {
    fn token(&mut self) -> Token {
        match self.family {
            _ if self.rng.u8(..8) == 0 => NAME,
            _ if self.grammar.has_indent && self.rng.u8(..16) == 0 => NEWLINE,
            family if !family.is_contextual() => self.rng.usize(NAME..HEX),
            Family::Words | Family::WordPairs | Family::GuardedWords => self.rng.usize(NAME..TEXT),
            _ => self.rng.usize(NAME..TERMINALS.len() - usize::from(self.grammar.has_indent)),
        }
    }

    fn sequence(&mut self, depth: u8) -> Vec<Item> {
        let length = *self.rng.choice(&[0, 1, 1, 1, 2, 2]).unwrap();
        (0..length).map(|_| self.expr(depth).into()).collect()
    }

    fn expr(&mut self, depth: u8) -> Expr {
        if self.family.is_guarded() && self.rng.u8(..6) == 0 {
            return self.assertion(None);
        } else if depth == 0 || self.rng.u8(..3) > 0 {
            return self.primary(depth);
        }
        let inner = self.primary(depth - 1);
        self.repeat(inner)
    }

    /// An assertion on `token` or on any, and perhaps on another.
    fn assertion(&mut self, token: Option<Token>) -> Expr {
        let has_lines = !self.grammar.is_extern && !self.grammar.has_indent;
        let used = Vec::from_iter(self.grammar.tokens());
        let count = self.rng.usize(1..3) - usize::from(token.is_some());
        let others = (0..count).map(|_| match self.rng.u8(..8) {
            0..3 if has_lines => LINE_END,
            3 => END,
            4 if self.family.is_contextual() => *self.rng.choice(&KEYWORDS).unwrap(),
            _ => *self.rng.choice(&used).unwrap(),
        });
        let tokens = token.into_iter().chain(others).collect();
        Expr::Assertion(token.is_some() || self.rng.bool(), tokens)
    }

    fn switches(&mut self) -> Switches {
        let (mut switches, flag) = ([None; 2], self.rng.usize(..2));
        switches[flag] = Some(self.rng.u8(..3) > 0);
        switches[1 - flag] = (self.rng.u8(..4) == 0).then(|| self.rng.bool());
        switches
    }

    /// Gives `choice`, or its alternative `chosen`, an assertion, a fallback or a use of the flags.
    fn guard(&mut self, choice: &mut Vec<Alternative>, chosen: usize) {
        let Alternative { operator, condition, items: own, .. } = &mut choice[chosen];
        let first = usize::from(operator.is_some_and(|(name, _)| name != "prefix"));
        match self.rng.u8(..10) {
            0..3 => {
                let last = own.len() - usize::from(operator.is_some());
                own.insert(self.rng.usize(first..=last.max(first)), self.assertion(None).into());
            }
            3 => {
                // A new alternative takes over one of the tokens that this one starts with.
                let token = *self.rng.choice(&Vec::from_iter(self.grammar.tokens())).unwrap();
                own.insert(first, self.assertion(Some(token)).into());
                choice.push(items([Expr::Token(token), self.expr(1)]).into());
            }
            4 => {
                let items =
                    Vec::from_iter((self.rng.u8(..4) > 0).then(|| self.assertion(None).into()));
                choice.push(Alternative { is_fallback: true, ..items.into() });
            }
            5 => *condition = self.switches(),
            6 => {
                // A new alternative stands in for this one under the opposite flags.
                *condition = self.switches();
                let opposite = condition.map(|is_on| Some(!is_on?));
                let like = own.first().filter(|_| first == 0).map(|item| item.expr.clone().into());
                let items = Vec::from_iter(like.into_iter().chain(self.sequence(1)));
                choice.push(Alternative { condition: opposite, ..items.into() });
            }
            _ => {
                let exprs = own.iter_mut().map(|item| match &mut item.expr {
                    Expr::Repeat(inner, ..) => &mut **inner,
                    expr => expr,
                });
                let exprs = Vec::from_iter(
                    exprs.filter(|expr| matches!(expr, Expr::Call(..) | Expr::Group(_))),
                );
                if let Some(expr) = self.rng.choice(exprs) {
                    *expr = Expr::Flagged(Box::new(expr.clone()), self.switches());
                }
            }
        }
    }

    fn primary(&mut self, depth: u8) -> Expr {
        match self.rng.u8(..if depth == 0 { 5 } else { 6 }) {
            0..4 => Expr::Token(self.token()),
            4 => {
                let rule = self.rng.usize(..self.grammar.rules.len());
                Expr::Call(rule, self.grammar.rules[rule].has_parameter.then(|| self.token()))
            }
            _ => Expr::Group((0..2).map(|_| self.sequence(depth - 1).into()).collect()),
        }
    }

    fn repeat(&mut self, inner: Expr) -> Expr {
        let suffix =
            *self.rng.choice(&["?", "?", "?", "*", "+", "**", "++", "**?", "++?"]).unwrap();
        Expr::Repeat(Box::new(inner), suffix, (suffix.len() > 1).then(|| self.token()))
    }

    /// What could be taken for `expr` at its first token.
    fn lookalike(&mut self, expr: &Expr) -> Expr {
        match *expr {
            Expr::Token(NAME) | Expr::Call(..)
                if self.family.is_contextual() && self.rng.bool() =>
            {
                Expr::Token(*self.rng.choice(&KEYWORDS).unwrap())
            }
            Expr::Token(token) if KEYWORDS.contains(&token) && self.rng.bool() => Expr::Token(NAME),
            _ => expr.clone(),
        }
    }

    /// Puts an attribute on `item`, which stands for `round` when it is chosen.
    fn mark(&mut self, mut item: Item, round: &[Item]) -> Item {
        let plain = |item: &Item| Item::from(item.expr.clone());
        match self.rng.u8(..if self.family.looks_ahead() { 10 } else { 2 }) {
            _ if self.family == Family::WordPairs && self.rng.bool() => {
                item.lookahead = Some(Vec::new())
            }
            0 => {}
            1 => item.is_greedy = true,
            2..7 => item.lookahead = Some(Vec::new()),
            _ => {
                let length = self.rng.usize(1..=round.len());
                let mut trial: Vec<_> = round[..length].iter().map(plain).collect();
                trial.extend(self.rng.bool().then(|| self.expr(1).into()));
                item.lookahead = Some(trial);
            }
        }
        item
    }

    /// An alternative that starts as `other` does.
    fn rival(&mut self, other: &[Item]) -> Vec<Item> {
        let shared = other.iter().take(*self.rng.choice(&[1, 1, 2]).unwrap());
        let mut rival: Vec<Item> = shared.map(|item| self.lookalike(&item.expr).into()).collect();
        rival.push(self.expr(1).into());
        rival[0] = self.mark(rival[0].clone(), &rival);
        rival
    }

    /// A repeated item, and perhaps something after it that starts as it does.
    fn contested_repeat(&mut self) -> Vec<Item> {
        let first = self.primary(0);
        let round = items([first.clone(), self.primary(0)]);
        let inner =
            if self.rng.bool() { first.clone() } else { Expr::Group(vec![round.clone().into()]) };
        let repeat = self.repeat(inner);
        let next = match repeat {
            Expr::Repeat(_, _, Some(separator)) if self.rng.u8(..4) > 0 => Expr::Token(separator),
            _ => first,
        };
        let follower = items([self.lookalike(&next), self.primary(0)]);
        let follower = Expr::Group(vec![follower.into()]);
        let follower = match self.rng.u8(..3) {
            0 => None,
            1 => Some(follower),
            _ => Some(Expr::Repeat(Box::new(follower), "?", None)),
        };
        let round = items([next, round[1].expr.clone()]);
        [self.mark(repeat.into(), &round)].into_iter().chain(follower.map(Item::from)).collect()
    }

    fn operator(&mut self, rule: usize) -> Alternative {
        let levels = [("nonassoc", 1), ("left", 2), ("prefix", 3), ("right", 4), ("left", 5)];
        let (operator, operand) = (*self.rng.choice(&levels).unwrap(), Expr::Call(rule, None));
        let mut sign = items([Expr::Token(self.token())]);
        let others = self.grammar.rules[rule].alternatives.iter();
        let others: Vec<_> = others.filter(|other| other.operator.is_some()).collect();
        let mut left = Item::from(operand.clone());
        left.is_greedy = self.family.is_guarded() && self.rng.u8(..4) == 0;
        if self.family.looks_ahead() && self.rng.u8(..3) > 0 {
            let like = self.rng.choice(others).map(|other| self.lookalike(&other.items[1].expr));
            sign.splice(..0, like.map(Item::from));
            left = self.mark(left, &sign);
        }
        let items = match operator.0 {
            "prefix" => [sign, items([operand])].concat(),
            "left" if self.rng.u8(..3) == 0 => [vec![left], sign].concat(),
            _ => [vec![left], sign, items([operand])].concat(),
        };
        Alternative { operator: Some(operator), ..items.into() }
    }
}
