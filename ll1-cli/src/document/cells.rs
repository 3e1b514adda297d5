//! The cells that hold several productions: the conflicts, and the choices that look past one token.

use std::collections::BTreeMap;

use ll1_core::{Analysis, ConflictKind, ProductionId, RuleId, TokenId, TokenSet};
use ll1_syntax::program::forks::ForkArm;
use ll1_syntax::{Checked, SharedCell};

use super::Document;

/// The cells of a `grammar!` in which `#[lookahead]`, or a text that can be two tokens, changes what the BNF says.
/// The key is the cell's row and column.
pub type SharedCells = BTreeMap<(RuleId, TokenId), SharedCell>;

/// Two productions that nothing tells apart.
pub struct Conflict {
    pub rule: RuleId,
    pub tokens: TokenSet,
    pub kind: ConflictKind,
    pub productions: [ProductionId; 2],
    /// Where one text can be two tokens, as a soft keyword can: the token that each production reads it as.
    pub same_text: Option<[TokenId; 2]>,
}

/// How a choice sees past the next token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookahead {
    SecondToken,
    /// The row of the outline for the items of a `#[lookahead(…)]`.
    Trial(RuleId),
}

/// The forks of one row that the same [`Lookahead`] decides, under any flags.
pub struct FurtherChoice {
    /// The written rule that the row belongs to.
    pub rule: RuleId,
    pub lookahead: Lookahead,
    pub tokens: TokenSet,
    /// One of the competing productions that has the `#[lookahead]` attribute.
    pub production: ProductionId,
}

/// The shared cells that the chosen start symbols reach. `analysis` starts from those symbols, which may reach fewer
/// rules than all the `pub` rules do.
pub fn shared(checked: &Checked, analysis: &Analysis) -> SharedCells {
    let is_live = |production, token| analysis.select(production).contains(token);
    let mut cells = SharedCells::new();
    for mut cell in ll1_syntax::shared_cells(&checked.program, checked.lexicon.as_ref()) {
        let fork = &mut cell.fork;
        fork.arms.retain(|each| is_live(each.production, each.token));
        cell.undecided.retain(|sides| sides.iter().all(|&(each, token)| is_live(each, token)));
        let is_choice = fork.arms.windows(2).any(|two| two[0].production != two[1].production);
        if let Some(known) = cells.get_mut(&(fork.row, fork.token)) {
            known.fork.arms.append(&mut fork.arms);
            known.undecided.append(&mut cell.undecided);
        } else if is_choice && analysis.is_reachable(fork.row) {
            cells.insert((fork.row, fork.token), cell);
        }
    }
    cells
}

impl Document<'_> {
    /// The productions that the parser finds in a cell. `selected` are those of `rule` with `token` in their SELECT.
    pub fn cell(
        &self,
        rule: RuleId,
        token: TokenId,
        selected: &[ProductionId],
    ) -> Vec<ProductionId> {
        let Some(cell) = self.shared.get(&(rule, token)) else {
            return self.settle(token, selected);
        };
        let mut productions = Vec::new();
        for ForkArm { production, .. } in &cell.fork.arms {
            productions.extend(Some(*production).filter(|each| !productions.contains(each)));
        }
        productions
    }

    /// The arms of a cell that `#[lookahead]` decides, in the order that they are tried.
    pub fn fork(&self, rule: RuleId, token: TokenId) -> Option<&[ForkArm]> {
        let cell = self.shared.get(&(rule, token)).filter(|cell| cell.undecided.is_empty())?;
        Some(&cell.fork.arms)
    }

    /// Every cell that `#[lookahead]` decides, by row and column.
    pub fn forks(&self) -> impl Iterator<Item = (RuleId, TokenId, &[ForkArm])> {
        self.shared.keys().filter_map(|&(rule, token)| Some((rule, token, self.fork(rule, token)?)))
    }

    /// The cells that `#[lookahead]` decides, grouped by their row and by the trial or second token that decides.
    pub fn further_choices(&self) -> Vec<FurtherChoice> {
        let Some(program) = self.program() else { return Vec::new() };
        let in_outline = |row: RuleId| program.origins[row.index()].row;
        let mut choices = BTreeMap::new();
        for (row, case, arms) in self.forks() {
            let (rule, token) = (self.written_rule(row), self.grammar.token_of(case));
            let untried = || arms.iter().filter(|each| each.trial.is_none());
            let is_choice =
                untried().zip(untried().skip(1)).any(|(a, b)| a.production != b.production);
            let marked = untried().find(|each| self.lookahead_span(each.production).is_some());
            let second = marked.filter(|_| is_choice).map(|each| (Lookahead::SecondToken, each));
            let trials = arms
                .iter()
                .filter_map(|each| Some((Lookahead::Trial(in_outline(each.trial?)), each)));
            for (lookahead, &ForkArm { production, .. }) in trials.chain(second) {
                let choice = FurtherChoice { rule, lookahead, tokens: TokenSet::new(), production };
                let key = (rule, in_outline(row), lookahead);
                choices.entry(key).or_insert(choice).tokens.insert(token);
            }
        }
        choices.into_values().collect()
    }

    /// The conflicts that no `#[greedy]` or `#[lookahead]` resolves.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        let of_bnf = self.analysis.conflicts().iter().filter_map(|conflict| {
            let ll1_core::Conflict { rule, kind, productions, .. } = *conflict;
            let is_plain = |&token: &TokenId| !self.shared.contains_key(&(rule, token));
            let tokens: TokenSet = conflict.tokens.iter().filter(is_plain).collect();
            let is_settled = tokens.is_empty()
                || kind == ConflictKind::FirstFollow && self.is_greedy(productions[0]);
            (!is_settled).then_some(Conflict { rule, tokens, kind, productions, same_text: None })
        });
        of_bnf.chain(self.undecided())
    }

    /// The conflicts in the shared cells.
    fn undecided(&self) -> impl Iterator<Item = Conflict> {
        let starts = |(production, token)| {
            self.analysis.first_of(self.grammar.symbols(production)).contains(token)
        };
        let mut conflicts = BTreeMap::new();
        for (&(rule, token), cell) in &self.shared {
            for &[one, other] in &cell.undecided {
                let (kind, sides) = match (starts(one), starts(other)) {
                    (true, true) => (ConflictKind::FirstFirst, [one, other]),
                    (true, false) => (ConflictKind::FirstFollow, [one, other]),
                    (false, true) => (ConflictKind::FirstFollow, [other, one]),
                    (false, false) => (ConflictKind::BothEmpty, [one, other]),
                };
                let productions = sides.map(|(production, _)| production);
                let same_text = Some(sides.map(|(_, case)| self.grammar.token_of(case)))
                    .filter(|[a, b]| a != b);
                let conflict =
                    Conflict { rule, tokens: TokenSet::new(), kind, productions, same_text };
                let key = (productions, kind as u8, same_text);
                conflicts.entry(key).or_insert(conflict).tokens.insert(token);
            }
        }
        conflicts.into_values()
    }
}
