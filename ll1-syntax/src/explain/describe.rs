//! Describes a cause with the user's names and source positions. No BNF helper rule appears in it.

use ll1_core::{ConflictKind, ProductionId, RuleId, Symbol, TokenSet};

use super::causes::{Cause, Step, Witness};
use super::sample;
use crate::analyse::findings::Findings;
use crate::ast;
use crate::ast::print::{Shape, shortened};
use crate::diagnostic::Place;
use crate::lexicon::Lexicon;
use crate::messages::conflicts::{
    Candidate, Echo, Ending, Following, Instance, Report, Route, Subject,
};
use crate::messages::verdict::Verdict;
use crate::program::{OriginKind, Program};

/// How many characters of an item or an alternative a message shows.
const TEXT_LENGTH: usize = 80;

pub(super) fn describe(
    syntax: &ast::Grammar,
    lexicon: Option<&Lexicon>,
    findings: &Findings<'_>,
    cause: &Cause<'_>,
) -> Report {
    let program = findings.program;
    let describer = Describer { syntax, lexicon, program, findings };
    let conflict = cause.conflicts[0];
    let origin = &program.origins[conflict.rule.index()];

    // The helper rules of one list, and the instances of one rule, are one construct in the source.
    let mut parts: Vec<(RuleId, TokenSet)> = Vec::new();
    for other in &cause.conflicts {
        let place = program.origins[other.rule.index()].place;
        match parts.iter_mut().find(|(row, _)| program.origins[row.index()].place == place) {
            Some((row, tokens)) if program.owner_name(*row) == program.owner_name(other.rule) => {
                tokens.union_with(&other.tokens);
            }
            Some(_) => {}
            None => parts.push((other.rule, other.tokens.clone())),
        }
    }
    let echo = |(row, tokens): &(RuleId, TokenSet)| Echo {
        rule: program.owner_name(*row).to_owned(),
        part: describer.subject(*row),
        tokens: describer.tokens(tokens),
    };
    let productions = match conflict.kind {
        ConflictKind::FirstFollow => conflict.productions.to_vec(),
        _ => cause.productions(),
    };
    Report {
        rule: program.owner_name(conflict.rule).to_owned(),
        kind: conflict.kind,
        row: origin.kind,
        part: describer.subject(conflict.rule),
        place: origin.place,
        tokens: describer.tokens(&parts[0].1),
        candidates: productions.iter().map(|&production| describer.candidate(production)).collect(),
        instance: cause.witness.as_ref().map(|witness| describer.instance(cause, witness)),
        verdict: Verdict::GivenUp,
        echoes: parts[1..].iter().map(echo).collect(),
    }
}

struct Describer<'run> {
    syntax: &'run ast::Grammar,
    lexicon: Option<&'run Lexicon>,
    program: &'run Program,
    findings: &'run Findings<'run>,
}

impl Describer<'_> {
    fn tokens(&self, tokens: &TokenSet) -> Vec<Option<String>> {
        let grammar = self.findings.grammar();
        let name = |token| (token != grammar.end()).then(|| grammar.token_name(token).to_owned());
        tokens.iter().map(name).collect()
    }

    fn candidate(&self, production: ProductionId) -> Candidate {
        let origin = &self.program.production_origins[production.index()];
        Candidate { place: origin.place, text: origin.text.clone() }
    }

    fn subject(&self, row: RuleId) -> Subject {
        let origin = &self.program.origins[row.index()];
        let owner = self.program.owner_name(row).to_owned();
        match (origin.kind, self.syntax.expr_at(origin.place)) {
            (OriginKind::Operand, _) => Subject::Operand(owner),
            (OriginKind::Rule | OriginKind::Operators, _) => Subject::Written(owner),
            (OriginKind::Rest, _) | (_, None) => Subject::Alternative,
            (_, Some(expr)) => Subject::Written(shortened(Shape(expr), TEXT_LENGTH)),
        }
    }

    fn alternative(&self, place: Place) -> Option<String> {
        let alternative = self.syntax.alternative_at(place)?;
        Some(shortened(Shape(alternative.items.as_slice()), TEXT_LENGTH))
    }

    fn symbol(&self, (production, position): Step) -> Symbol {
        self.program.grammar.symbols(production)[position]
    }

    /// Whether the user wrote the symbol at `step` as a token or the name of a rule.
    fn is_named(&self, step: Step) -> bool {
        self.symbol(step).rule().is_none_or(|rule| self.program.is_declared(rule))
    }

    fn instance(&self, cause: &Cause<'_>, witness: &Witness) -> Instance {
        let (findings, example) = (self.findings, &witness.example);
        let grammar = findings.grammar();
        let [first, second] = &example.choices;
        let is_follow = cause.conflicts[0].kind == ConflictKind::FirstFollow;
        Instance {
            input: sample::words(findings, self.lexicon, &example.input),
            next: sample::word(findings, self.lexicon, example.token).unwrap_or_default(),
            token: grammar.token_name(example.token).to_owned(),
            entry: (grammar.entries().first() != Some(&example.entry))
                .then(|| grammar.rule_name(example.entry).to_owned()),
            routes: [self.route(&first.first_chain), self.route(&second.first_chain)],
            following: is_follow.then(|| self.following(cause, witness)).flatten(),
        }
    }

    /// The user's rules that `chain` passes through, down to a token.
    fn route(&self, chain: &[Step]) -> Route {
        let rules = chain.iter().filter_map(|&step| self.symbol(step).rule());
        let declared = rules.filter(|&rule| self.program.is_declared(rule));
        declared.map(|rule| self.program.owner_name(rule).to_owned()).collect()
    }

    fn following(&self, cause: &Cause<'_>, witness: &Witness) -> Option<Following> {
        let (program, example) = (self.program, &witness.example);
        let (&last, climb) = example.follow_chain.split_last()?;
        let mut subject = self.subject(cause.conflicts[0].rule);
        let mut endings = Vec::new();
        // The call through which the chain entered its current rule, kept if it may be an open end.
        let mut entered = None;
        for &step in climb {
            if witness.open_end == Some(step) {
                entered = Some(program.place_of(step));
            }
            let row = program.grammar.rule_of(step.0);
            if matches!(program.origins[row.index()].kind, OriginKind::Rule | OriginKind::Operand) {
                let outer = self.subject(row);
                let inner = std::mem::replace(&mut subject, outer.clone());
                let alternative = entered.take().and_then(|place| self.alternative(place));
                if inner != outer || alternative.is_some() {
                    endings.push(Ending { inner, outer, alternative });
                }
            }
        }

        let taker = &example.choices[1].first_chain;
        let follower = *taker.iter().find(|&&step| self.is_named(step))?;
        let row_of = |step: Step| program.grammar.rule_of(step.0);
        let holder = &program.origins[row_of(last).index()];
        let written =
            |step| (program.place_of(step), program.written(self.symbol(step)).to_owned());
        // An operand inside an operator's alternative, after which that alternative can end.
        let optional_end = (holder.kind == OriginKind::Operators
            && program.grammar.symbols(last.0).len() == taker[0].1 + 1)
            .then(|| self.syntax.alternative_at(program.place_of(last))?.items.last())
            .flatten()
            .filter(|item| {
                matches!(item.expr.kind, ast::ExprKind::Repeat(_) | ast::ExprKind::Group(_))
            })
            .map(|item| (item.expr.place, shortened(Shape(&item.expr), TEXT_LENGTH)));
        Some(Following {
            optional_end,
            endings,
            subject,
            holder: program.owner_name(row_of(last)).to_owned(),
            alternative: self.alternative(program.place_of(follower)),
            follower: written(follower),
            call: example
                .follow_chain
                .iter()
                .rfind(|&&step| self.is_named(step))
                .copied()
                .map(written),
            repetition: matches!(holder.kind, OriginKind::Loop(_) | OriginKind::AtLeastOne)
                .then_some(holder.place),
            open_end: witness.open_end.map(written),
            nests: witness.nests,
        })
    }
}
