//! Describes a cause with the user's names and source positions. No BNF helper rule appears in it.

use ll1_core::{ConflictKind, ProductionId, RuleId, TokenId, TokenSet};

use super::Facts;
use super::causes::{Cause, Witness};

use crate::ast::print::{Shape, shortened};
use crate::diagnostic::Place;

use crate::messages::conflicts::{
    Echo, Ending, Following, Instance, Report, Rival, Route, Subject,
};
use crate::messages::verdict::Verdict;
use crate::program::{OriginKind, Position};

/// How many characters of an item or an alternative a message shows.
const TEXT_LENGTH: usize = 80;

impl Facts<'_> {
    pub(super) fn describe(&self, cause: &Cause<'_>, verdict: Verdict) -> Report {
        let program = self.program;
        let conflict = cause.conflicts[0];
        let origin = program.origin(conflict.rule);

        // The helper rules of one list, and the instances of one rule, are one construct in the source.
        let mut parts: Vec<(RuleId, TokenSet)> = Vec::new();
        for other in &cause.conflicts {
            let place = program.origin(other.rule).place;
            match parts.iter_mut().find(|(row, _)| program.origin(*row).place == place) {
                Some((row, tokens))
                    if program.owner_name(*row) == program.owner_name(other.rule) =>
                {
                    tokens.union_with(&other.tokens);
                }
                Some(_) => {}
                None => parts.push((other.rule, other.tokens.clone())),
            }
        }
        let echo = |(row, tokens): &(RuleId, TokenSet)| Echo {
            rule: program.owner_name(*row).to_owned(),
            part: self.subject(*row),
            tokens: self.tokens(tokens),
        };
        let productions = match conflict.kind {
            ConflictKind::FirstFollow => conflict.productions.to_vec(),
            _ => cause.productions(),
        };
        Report {
            rule: program.owner_name(conflict.rule).to_owned(),
            kind: conflict.kind,
            row: origin.kind,
            part: self.subject(conflict.rule),
            place: origin.place,
            tokens: self.tokens(&parts[0].1),
            rivals: productions.iter().map(|&production| self.rival(production)).collect(),
            instance: cause.witness.as_ref().map(|witness| self.instance(cause, witness)),
            verdict,
            echoes: parts[1..].iter().map(echo).collect(),
        }
    }

    fn tokens(&self, tokens: &TokenSet) -> Vec<String> {
        let grammar = self.findings.grammar();
        // A token speaks for its cases.
        let is_implied = |&case: &TokenId| {
            let wider = [grammar.token_of(case), self.program.on_same_line(case).0];
            wider.iter().any(|&token| token != case && tokens.contains(token))
        };
        tokens.iter().filter(|case| !is_implied(case)).map(|token| self.written(token)).collect()
    }

    fn rival(&self, production: ProductionId) -> Rival {
        let origin = self.program.production_origin(production);
        Rival { place: origin.place, text: origin.text.clone() }
    }

    fn subject(&self, row: RuleId) -> Subject {
        let origin = self.program.origin(row);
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

    /// Whether the user wrote the symbol at `step` as a token or the name of a rule.
    fn is_named(&self, step: Position) -> bool {
        self.program.symbol_at(step).rule().is_none_or(|rule| self.program.is_declared(rule))
    }

    fn instance(&self, cause: &Cause<'_>, witness: &Witness) -> Instance {
        let (grammar, example) = (self.findings.grammar(), &witness.example);
        let [first, second] = &example.choices;
        let is_follow = cause.conflicts[0].kind == ConflictKind::FirstFollow;
        Instance {
            input: self.sample_words(&example.input),
            next: self.word(example.token).unwrap_or_default(),
            token: grammar.token_name(grammar.token_of(example.token)).to_owned(),
            entry: (grammar.entries().first() != Some(&example.entry))
                .then(|| grammar.rule_name(example.entry).to_owned()),
            routes: [self.route(&first.first_chain), self.route(&second.first_chain)],
            following: is_follow.then(|| self.following(cause, witness)).flatten(),
        }
    }

    /// The user's rules that `chain` passes through, down to a token.
    fn route(&self, chain: &[Position]) -> Route {
        let rules = chain.iter().filter_map(|&step| self.program.symbol_at(step).rule());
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
            if matches!(program.origin(row).kind, OriginKind::Rule | OriginKind::Operand) {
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
        let holder = program.row_origin(last.0);
        let written = |step| {
            (program.place_of(step), program.written(self.program.symbol_at(step)).to_owned())
        };
        // An operand inside an operator's alternative, after which that alternative can end.
        let optional_end = (holder.kind == OriginKind::Operators
            && program.grammar.symbols(last.0).len() == taker[0].1 + 1)
            .then(|| self.syntax.alternative_at(program.place_of(last))?.items.last())
            .flatten()
            .filter(|item| item.expr.has_choice())
            .map(|item| (item.expr.place, shortened(Shape(&item.expr), TEXT_LENGTH)));
        let call = example.follow_chain.iter().rfind(|&&step| self.is_named(step));
        Some(Following {
            optional_end,
            endings,
            subject,
            holder: program.owner_name(program.grammar.rule_of(last.0)).to_owned(),
            alternative: self.alternative(program.place_of(follower)),
            follower: written(follower),
            call: call.copied().map(written),
            repetition: matches!(holder.kind, OriginKind::Loop(_) | OriginKind::AtLeastOne)
                .then_some(holder.place),
            open_end: witness.open_end.map(written),
            nests: witness.nests,
        })
    }
}
