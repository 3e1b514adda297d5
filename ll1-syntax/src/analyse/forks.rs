//! Resolves the cells of the table that hold several productions, where `#[lookahead]` or
//! `#[greedy]` allows.
//!
//! A soft keyword selects both its own cells and those of the ordinary token that also matches its
//! text.

use std::collections::{HashMap, HashSet};

use ll1_core::{Analysis, ProductionId, RuleId, SecondTokens, TokenId, TokenSet};

use super::meetings::Contested;
use crate::diagnostic::Place;
use crate::program::forks::{Fork, ForkArm};
use crate::program::{Lookahead, OriginKind, Program};

/// Two productions of a row that nothing tells apart.
pub(crate) struct Undecided {
    pub row: RuleId,
    /// Each production, with the token that it parses the next token as.
    pub sides: [(ProductionId, TokenId); 2],
    /// Whether one of them has `#[lookahead]`.
    pub has_lookahead: bool,
    /// With `has_lookahead`: a second token that both productions accept.
    pub second: Option<TokenId>,
}

impl Undecided {
    /// The column of its cell: the soft keyword, if one side takes that as a name.
    pub fn token(&self, program: &Program) -> TokenId {
        let [(_, one), (_, other)] = self.sides;
        if program.is_contextual(one) { one } else { other }
    }
}

/// The outcome for the rows that have been decided.
#[derive(Default)]
pub(crate) struct Decisions {
    pub forks: Vec<Fork>,
    pub undecided: Vec<Undecided>,
    /// Each `#[lookahead]` and `#[greedy]` that settles something.
    pub needed: HashSet<Place>,
}

/// Decides each row that has `#[lookahead]`, or every row if there are soft keywords.
pub(crate) fn decide(program: &Program, contested: Option<&Contested<'_>>) -> Decisions {
    let rows = program.grammar.rules();
    decide_rows(
        program,
        contested,
        rows.filter(|&row| contested.is_some() || looks_ahead(program, row)),
    )
}

pub(crate) fn decide_rows(
    program: &Program,
    contested: Option<&Contested<'_>>,
    rows: impl Iterator<Item = RuleId>,
) -> Decisions {
    let mut decider = Decider {
        program,
        soft_keywords: contested.map_or(Vec::new(), |each| program.readings(each.soft_keywords)),
        contested,
        seconds: HashMap::new(),
        decisions: Decisions::default(),
    };
    rows.for_each(|row| decider.row(row));
    decider.decisions
}

/// The tokens that select at least one of `productions`, and those that select at least two.
pub(crate) fn selectors(analysis: &Analysis, productions: &[ProductionId]) -> [TokenSet; 2] {
    let (mut seen, mut shared) = (TokenSet::new(), TokenSet::new());
    for &production in productions {
        shared.union_with(&seen.intersection(analysis.select(production)));
        seen.union_with(analysis.select(production));
    }
    [seen, shared]
}

struct Decider<'run> {
    program: &'run Program,
    /// See [`Program::readings`].
    soft_keywords: Vec<(TokenId, TokenId)>,
    contested: Option<&'run Contested<'run>>,
    seconds: HashMap<TokenId, SecondTokens<'run>>,
    decisions: Decisions,
}

impl<'run> Decider<'run> {
    /// Decides each cell of `row` that holds several productions.
    fn row(&mut self, row: RuleId) {
        let Program { grammar, analysis, .. } = self.program;
        let productions = grammar.alternatives(row);
        if productions.len() < 2 || !analysis.is_reachable(row) {
            return;
        }
        let [seen, mut shared] = selectors(analysis, productions);
        for &(keyword, name) in &self.soft_keywords {
            if seen.contains(keyword) && seen.contains(name) {
                shared.insert(keyword);
            }
        }
        for token in shared.iter() {
            let arms = self.arms(row, token);
            if arms.iter().any(|each| each.production != arms[0].production) {
                self.cell(row, token, arms);
            }
        }
    }

    /// The productions of a cell after `#[greedy]` is applied. Those with a trial come first.
    fn arms(&mut self, row: RuleId, token: TokenId) -> Vec<ForkArm> {
        let program @ Program { table, .. } = self.program;
        let starts = |production, token| table.tokens(production).contains(token);
        // On a token that the row can start with, `#[greedy]` rules out the productions that only FOLLOW selects.
        let greedy_on = |token| {
            let mut takers =
                program.grammar.alternatives(row).iter().filter(|&&each| starts(each, token));
            takers.find_map(|&each| program.greedy(each))
        };
        let mut sides: Vec<_> = program.selected_by(row, token).map(|each| (each, token)).collect();
        if let (Some(attribute), count @ 2..) = (greedy_on(token), sides.len()) {
            sides.retain(|&(each, _)| starts(each, token));
            self.decisions.needed.extend((sides.len() < count).then_some(attribute));
        }
        let keywords = sides.iter().copied().filter(|&(each, _)| {
            self.contested.is_some_and(|contested| {
                contested.sets_for(program, row).select(each).contains(token)
            })
        });
        if let (Some(name), keywords) = (self.name_of(token), Vec::from_iter(keywords)) {
            // If a production can start with both the keyword and the name, a nested row decides
            // between them.
            let as_name = program.selected_by(row, name).filter(|&each| {
                !starts(each, token)
                    && (greedy_on(name).is_none() || starts(each, name))
                    && keywords.iter().any(|&keyword| program.compete([keyword, (each, name)]))
            });
            sides.extend(as_name.map(|production| (production, name)));
        }
        let trial = |production| self.lookahead(production)?.trial;
        let arms =
            sides.into_iter().map(|side| ForkArm { trial: trial(side.0), ..ForkArm::new(side) });
        let mut arms: Vec<_> = arms.collect();
        arms.sort_by_key(|each| (each.trial.is_none(), each.production));
        arms
    }

    fn cell(&mut self, row: RuleId, token: TokenId, mut arms: Vec<ForkArm>) {
        let attributes: Vec<_> =
            arms.iter().filter_map(|each| self.lookahead(each.production)).collect();
        self.decisions.needed.extend(attributes.iter().map(|lookahead| lookahead.place));
        let tried = arms.iter().filter(|each| each.trial.is_some()).count();
        let rest = &mut arms[tried..];
        if rest.len() > 1 && !attributes.is_empty() {
            for arm in &mut *rest {
                arm.seconds = self.seconds_of(arm);
            }
        }
        let is_empty = |each: &ForkArm| self.program.can_pass(each.production, each.token);
        for (index, other) in rest.iter().enumerate() {
            let mut rivals = rest[..index].iter().filter(|one| one.production != other.production);
            let undecided = rivals.find_map(|one| {
                let has_lookahead =
                    [one, other].iter().any(|each| self.lookahead(each.production).is_some());
                let can_look = has_lookahead && !(is_empty(one) && is_empty(other));
                let second = if can_look { Some(self.shared_second(one, other)?) } else { None };
                Some(Undecided { row, sides: [one.side(), other.side()], has_lookahead, second })
            });
            self.decisions.undecided.extend(undecided);
        }
        // A trial needs a token, so it cannot choose between two ways to match nothing.
        let mut empty = arms.iter().filter(|each| is_empty(each));
        if let Some(one) = empty.next().filter(|one| one.trial.is_some())
            && let Some(other) = empty.find(|other| other.production != one.production)
        {
            let sides = [one.side(), other.side()];
            let undecided = Undecided { row, sides, has_lookahead: true, second: None };
            self.decisions.undecided.push(undecided);
        }
        self.decisions.forks.push(Fork { row, token, arms });
    }

    /// The tokens that can come second with `arm`.
    fn seconds_of(&mut self, &ForkArm { production, token, .. }: &ForkArm) -> TokenSet {
        let Program { grammar, analysis, .. } = self.program;
        let mut seconds = self.after(token).of(production);
        if let Some(name) = self.name_of(token)
            && let Some(contested) = self.contested
            && contested.analysis.first_of(grammar.symbols(production)).contains(token)
            && analysis.select(production).contains(name)
        {
            seconds.union_with(&self.after(name).of(production));
        }
        seconds
    }

    fn shared_second(&mut self, one: &ForkArm, other: &ForkArm) -> Option<TokenId> {
        let exact = match one.token == other.token && self.name_of(one.token).is_none() {
            true => self.after(one.token).undecided(one.production, other.production),
            false => one.seconds.intersection(&other.seconds).lowest(),
        };
        let is_keyword_and_name = |&&(keyword, name): &&(TokenId, TokenId)| {
            [(one, other), (other, one)]
                .iter()
                .any(|(a, b)| a.seconds.contains(keyword) && b.seconds.contains(name))
        };
        exact.or_else(|| Some(self.soft_keywords.iter().find(is_keyword_and_name)?.0))
    }

    fn after(&mut self, token: TokenId) -> &SecondTokens<'run> {
        let Program { grammar, analysis, .. } = self.program;
        self.seconds.entry(token).or_insert_with(|| SecondTokens::new(grammar, analysis, token))
    }

    fn name_of(&self, keyword: TokenId) -> Option<TokenId> {
        let index = self.soft_keywords.binary_search_by_key(&keyword, |each| each.0).ok()?;
        Some(self.soft_keywords[index].1)
    }

    fn lookahead(&self, production: ProductionId) -> Option<Lookahead> {
        self.program.production_origin(production).lookahead
    }
}

/// Whether some production of `row` has `#[lookahead]`.
pub(crate) fn looks_ahead(program: &Program, row: RuleId) -> bool {
    let mut productions = program.grammar.alternatives(row).iter();
    productions.any(|&each| program.production_origin(each).lookahead.is_some())
}

/// Adds a one-arm fork for each nullable rule that would otherwise be skipped on a soft
/// keyword, although a fork inside it may parse that as a name. Then sorts the forks by row and
/// token.
pub(crate) fn complete(program: &Program, forks: &mut Vec<Fork>) {
    let Program { grammar, analysis, .. } = program;
    let mut holders = vec![Vec::new(); grammar.rule_count()];
    for production in grammar.productions().filter(|&each| program.is_nullable(each)) {
        for (_, rule) in grammar.rules_in(production) {
            holders[rule.index()].push(production);
            // An operand takes operators too, although the BNF leaves them to the loop around it.
            if program.origin(rule).kind == OriginKind::Operand
                && let Some(operators) = &program.owner(rule).operators
                && let Some(operators) = program.beside(rule, operators.row)
            {
                holders[operators.index()].push(production);
            }
        }
    }
    let mut known: HashSet<_> = forks.iter().map(|fork| (fork.row, fork.token)).collect();
    let mut next = 0;
    while let Some(&Fork { row, token, .. }) = forks.get(next) {
        for &production in &holders[row.index()] {
            let row = grammar.rule_of(production);
            let is_skipped = !analysis.first(row).contains(token)
                && program.table.passes(production).contains(token);
            if is_skipped && known.insert((row, token)) {
                forks.push(Fork { row, token, arms: vec![ForkArm::new((production, token))] });
            }
        }
        next += 1;
    }
    forks.sort_by_key(|fork| (fork.row, fork.token));
}
