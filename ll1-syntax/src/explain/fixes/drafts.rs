//! Checks a proposal: the whole grammar is lowered and analysed again with it.

use std::rc::Rc;

use ll1_core::{RuleId, TokenId, short_inputs};

use super::faults::{Faults, Goal};
use crate::analyse::findings::Findings;
use crate::explain::Facts;
use crate::explain::inquiry::{Language, Rivalry};
use crate::validate::{declarations, names};
use crate::{ast, lower};

/// The work budget for all checks together. Each costs the size of the grammar.
const BUDGET: usize = 400_000;
/// How many checks are made however large the grammar is.
const MIN_CHECKS: usize = 12;
/// How many of the grammar's shortest inputs are enough to try, and the steps that finding them may take.
const SHORT_INPUTS: usize = 200;
const SHORT_INPUTS_WORK: usize = 100_000;

/// The inputs that a draft must still take.
#[derive(Clone, Copy)]
pub(super) struct Kept<'run> {
    pub rivalries: &'run [Rc<Rivalry>],
    /// Whether the grammar's shortest inputs are among them. They show what a search around one
    /// conflict misses: how it acts together with others, and with itself further on.
    pub shortest: bool,
}

pub(super) enum Outcome {
    /// The fault stays, or another comes.
    Fails,
    /// The fault is gone, and so is this valid input.
    Loses(Vec<TokenId>),
    Fixes,
}

pub(super) struct Drafts<'run> {
    facts: Facts<'run>,
    /// A copy of the grammar, in which each proposal is put and then undone.
    draft: ast::Grammar,
    before: Faults,
    /// How many attributes and bindings are out of place in the grammar as it is.
    misplaced: usize,
    checks_left: usize,
    /// The shortest inputs of the grammar as it is, each with its entry, once they are needed.
    shortest: Option<Vec<(RuleId, Vec<TokenId>)>>,
}

impl<'run> Drafts<'run> {
    pub fn new(facts: Facts<'run>) -> Self {
        let (mut draft, mut mistakes) = (facts.syntax.clone(), Vec::new());
        declarations::check(&mut draft, &mut mistakes);
        Self {
            facts,
            draft,
            before: Faults::of(facts.findings, facts.soft_keywords, facts.names, &|declaration| {
                declaration
            }),
            misplaced: mistakes.len(),
            shortest: None,
            checks_left: (BUDGET / facts.program.grammar.size().max(1)).max(MIN_CHECKS),
        }
    }

    /// Takes one check from the budget, unless that is spent.
    pub fn charge(&mut self) -> Option<()> {
        self.checks_left = self.checks_left.checked_sub(1)?;
        Some(())
    }

    pub fn is_spent(&self) -> bool {
        self.checks_left == 0
    }

    pub fn check(&mut self, rules: &[(usize, ast::Rule)], goal: &Goal, kept: Kept<'_>) -> Outcome {
        for (index, rule) in rules {
            match self.draft.rules.get_mut(*index) {
                Some(slot) => *slot = rule.clone(),
                None => self.draft.rules.push(rule.clone()),
            }
        }
        let outcome = self.judge(rules[0].0, goal, kept);
        let originals = &self.facts.syntax.rules;
        self.draft.rules.truncate(originals.len());
        for &(index, _) in rules.iter().filter(|(index, _)| *index < originals.len()) {
            self.draft.rules[index] = originals[index].clone();
        }
        outcome.unwrap_or(Outcome::Fails)
    }

    /// Checks the draft. `None` if it fails. A new rule counts as a part of the one at `parent`, from which it was split.
    fn judge(&mut self, parent: usize, goal: &Goal, kept: Kept<'_>) -> Option<Outcome> {
        self.charge()?;
        let mut mistakes = Vec::new();
        declarations::check(&mut self.draft, &mut mistakes);
        if std::mem::take(&mut mistakes).len() > self.misplaced {
            return None;
        }
        let names = names::resolve(&self.draft, 0, &mut Vec::new());
        let renamed =
            |token: TokenId| names.token(&self.facts.program.tokens.get(token.index())?.key);
        let rename_pair =
            |&(keyword, name): &(TokenId, TokenId)| renamed(keyword).zip(renamed(name));
        let mut soft_keywords: Vec<_> =
            self.facts.soft_keywords.iter().filter_map(rename_pair).collect();
        soft_keywords.sort_by_key(|pair| pair.0);
        let program = lower::lower(&self.draft, &names, &soft_keywords, &mut mistakes);
        let original = self.facts.program;
        let renamed_case = |case: TokenId| {
            let (kind, starts_line) = original.on_same_line(case);
            let kind = match original.cases.meaning(kind) {
                Some((keyword, name)) => program.cases.word(renamed(keyword)?).or(renamed(name))?,
                None if kind == original.grammar.end() => program.grammar.end(),
                None => renamed(kind)?,
            };
            program.on_any_line(kind).nth(starts_line.into())
        };
        let home = |declaration| {
            if declaration < self.facts.syntax.rules.len() { declaration } else { parent }
        };
        let after = Faults::of(&Findings::of(&program), &soft_keywords, self.facts.names, &home);
        if !mistakes.is_empty() || !after.reaches(goal, &self.before) {
            return None;
        }

        let language = Language::new(&program, &soft_keywords);
        let entries: Vec<_> = self.facts.program.entries().collect();
        let is_refused = |entry: RuleId, input: &[TokenId]| {
            // An input of a trial, or with a name that is not declared, says nothing about the language.
            let Some((_, entry)) =
                entries.iter().zip(program.entries()).find(|(old, _)| **old == entry)
            else {
                return false;
            };
            let tokens: Vec<_> = input.iter().filter_map(|&token| renamed_case(token)).collect();
            let is_real = |&case: &TokenId| {
                original.token(case).is_some()
                    || original.grammar.token_of(case) == original.grammar.end()
            };
            input.iter().all(is_real)
                && (tokens.len() < input.len() || language.accepts(entry, tokens) != Some(true))
        };
        let mut lost: Option<&[TokenId]> = None;
        for Rivalry { own: [one, other], shared, .. } in kept.rivalries.iter().map(Rc::as_ref) {
            for input in [one, other, shared].into_iter().flatten() {
                if lost.is_none_or(|lost| input.tokens.len() < lost.len())
                    && is_refused(input.entry, &input.tokens)
                {
                    lost = Some(&input.tokens);
                }
            }
        }
        if lost.is_none() && kept.shortest {
            let original = Language::new(self.facts.program, self.facts.soft_keywords);
            let (grammar, analysis) = (original.grammar(), original.analysis());
            let inputs = self.shortest.get_or_insert_with(|| {
                short_inputs(grammar, analysis, &entries, SHORT_INPUTS, SHORT_INPUTS_WORK)
            });
            let is_lost = |(entry, input): &&(RuleId, Vec<TokenId>)| {
                is_refused(*entry, input) && original.accepts(*entry, input.clone()) == Some(true)
            };
            lost = inputs.iter().take(5 * SHORT_INPUTS).find(is_lost).map(|(_, input)| &input[..]);
        }
        Some(lost.map_or(Outcome::Fixes, |input| Outcome::Loses(input.to_vec())))
    }
}
