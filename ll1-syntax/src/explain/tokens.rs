//! Two tokens that match one text and can come at one place: ties of regexes, and soft keywords.

use std::collections::HashSet;

use ll1_core::{Example, Input, TokenId, TokenSet};

use super::fixes::FixSearch;
use super::inquiry::{Inquiry, Language};
use super::{Facts, flags, verdict};
use crate::analyse::forks::Undecided;
use crate::analyse::meetings::{self, Contested};
use crate::ast::TokenKey;
use crate::diagnostic::{Diagnostic, Place};
use crate::lexicon::Tie;
use crate::messages::conditions::needs_flags;
use crate::messages::context::{self as say, Ambiguity, Meeting, Priority};
use crate::messages::{fixes, lookahead};
use crate::program::forks::{Fork, ForkArm};
use crate::program::{Position, Program};

/// How many of these errors get an example. Each takes an analysis of the whole grammar.
const MAX_EXAMPLES: usize = 40;

/// The errors for the ties that no place settles.
pub(super) fn ties(facts: Facts<'_>) -> Vec<Diagnostic> {
    let (program, mut examples) = (facts.program, 0..MAX_EXAMPLES);
    let explain = |tie @ Tie { patterns, text, is_wider }: &Tie| {
        let Some((one, other)) = tie.tokens() else {
            return Some(say::tie(&described(tie), None, &[]));
        };
        if let Some(meeting) = meetings::find(program, one, other) {
            let example =
                examples.next().and_then(|_| meetings::example(program, &program.grammar, meeting));
            let input = example.map(|example| facts.sample_words(&example.input));
            // The other pattern must keep some text, and the search must have been made.
            let winners = (0..2).filter(|&side| !is_wider[side] && input.is_some());
            let priorities = winners.map(|side| Priority {
                winner: &patterns[side].name,
                refused: lost_to_priority(program, meeting, side).map(|input| {
                    let mut words = facts.words(&input.tokens);
                    words[input.choice] = say::shown(text);
                    words.join(" ")
                }),
            });
            let priorities: Vec<_> = priorities.collect();
            let rule = program.owner_name(meeting.0).to_owned();
            return Some(say::tie(&described(tie), Some(&Meeting { rule, input }), &priorities));
        }
        let names = match is_wider {
            [_, true] => vec![&*patterns[1].name],
            [true, _] => vec![&*patterns[0].name],
            _ => vec![&*patterns[0].name, &*patterns[1].name],
        };
        let is_settled = program.is_contextual(one) || program.is_contextual(other);
        (!is_settled).then(|| say::tie_apart(&described(tie), &names))
    };
    facts.lexicon.iter().flat_map(|lexicon| &lexicon.ties).filter_map(explain).collect()
}

fn described(Tie { patterns, text, .. }: &Tie) -> say::Tie<'_> {
    say::Tie { patterns: patterns.each_ref().map(|each| (each.place, &*each.name)), text }
}

/// A valid input that is refused if the token on one side of `meeting` wins. The other token is at its cut.
fn lost_to_priority(program: &Program, meeting: meetings::Meeting, side: usize) -> Option<Input> {
    let (_, sides) = meeting;
    let (winner, loser) = (sides[side].1, sides[1 - side].1);
    let language = Language::new(program, &[]);
    let is_lost = |input: &Input| {
        let mut tokens = input.tokens.clone();
        tokens[input.choice] = winner;
        language.accepts(input.entry, tokens) == Some(false)
    };
    let widened = Language::new(
        program,
        &[[winner, loser].map(|case| program.grammar.token_of(case)).into()],
    );
    let mut inquiry = Inquiry::new(&widened);
    let mut inputs = inquiry.rivalry([sides[0].0, sides[1].0]).own_of(sides[1 - side].0).to_vec();
    // An ordinary token wins even where it cannot come.
    if !program.is_contextual(winner) {
        inputs.append(&mut inquiry.inputs_with(program.grammar.token_of(loser)));
    }
    inputs.into_iter().find(is_lost)
}

/// The errors for the ties that meet only as the second token of a fork, which is read for all of its
/// arms at once.
pub(super) fn second_ties(facts: Facts<'_>, forks: &[Fork]) -> Vec<Diagnostic> {
    let (program, mut examples) = (facts.program, 0..MAX_EXAMPLES);
    let explain = |tie: &Tie| {
        let (one, other) = tie.tokens()?;
        let is_contextual = program.is_contextual(one) || program.is_contextual(other);
        if !is_contextual || meetings::find(program, one, other).is_some() {
            return None;
        }
        let (fork, sides) = forks.iter().find_map(|fork| {
            let before = |token| {
                fork.arms.iter().filter(move |each| program.kinds(&each.seconds).contains(token))
            };
            let rival =
                |first: &ForkArm| before(other).find(|each| each.production != first.production);
            let sides = before(one).find_map(|first| Some([first, rival(first)?]))?;
            Some((fork, sides.map(ForkArm::side)))
        })?;
        let example = examples
            .next()
            .and_then(|_| meetings::example(program, &program.grammar, (fork.row, sides)));
        let input = example.map(|example| {
            let mut words = facts.sample_words(&example.input);
            words.extend(facts.word(fork.token));
            words
        });
        let rule = program.owner_name(fork.row).to_owned();
        Some(say::tie(&described(tie), Some(&Meeting { rule, input }), &[]))
    };
    facts.lexicon.iter().flat_map(|lexicon| &lexicon.ties).filter_map(explain).collect()
}

/// An error for each use of a soft keyword that stands in one of the `undecided` cells.
pub(super) fn soft_keywords(
    facts: Facts<'_>,
    contested: &Contested<'_>,
    undecided: &[Undecided],
) -> Vec<Diagnostic> {
    let (program, mut examples) = (facts.program, 0..MAX_EXAMPLES);
    let (mut errors, mut reported) = (Vec::new(), HashSet::new());
    let language = Language::new(program, facts.soft_keywords);
    let (mut inquiry, mut search) = (Inquiry::new(&language), FixSearch::new(facts));
    let mut explained = |error: Diagnostic, cell: &Undecided, keyword_use: Option<Place>| {
        let (productions, keyword) = (cell.sides.map(|side| side.0), cell.token(program));
        let verdict = verdict::of(facts, &mut inquiry, &productions, Some(keyword));
        let offers = search.for_keyword(cell, keyword_use, &mut inquiry);
        let (rule, token) = (program.owner_name(cell.row), facts.written(keyword));
        fixes::for_keyword(verdict.add_to(error), &verdict, rule, &token, offers)
    };
    for cell in undecided {
        let (rule, mut sides) = (program.owner_name(cell.row), cell.sides);
        let place_of = |production| program.production_origin(production).place;
        if sides[0].1 == sides[1].1 {
            // Cells of one token have been decided once already, with no regard to soft keywords.
            if let Some(second) = cell.second {
                let (token, second) = (facts.written(sides[0].1), facts.written(second));
                let error =
                    lookahead::undecided_by_keyword(place_of(sides[0].0), rule, &token, &second);
                errors.push(explained(error, cell, None));
            }
            continue;
        }
        if !program.is_contextual(sides[0].1) {
            sides.reverse();
        }
        let example = examples
            .next()
            .and_then(|_| meetings::example(program, &contested.grammar, (cell.row, sides)));
        let [keyword_use, name_use] = [0, 1].map(|side| {
            let place = example.as_ref().and_then(|example| use_in(program, example, side));
            place.unwrap_or(place_of(sides[side].0))
        });
        let [keyword, name] =
            sides.map(|(_, case)| &program.tokens[program.grammar.token_of(case).index()]);
        let TokenKey::Literal(literal) = &keyword.key else { continue };
        if !reported.insert((keyword_use, program.grammar.token_of(sides[0].1))) {
            continue;
        }
        let ambiguity = Ambiguity {
            keyword: (keyword_use, &keyword.written, &literal.bytes),
            name: (name_use, &name.written),
        };
        let rivals = undecided
            .iter()
            .filter(|each| each.sides.iter().all(|side| sides.iter().any(|own| own.1 == side.1)));
        let rows: Vec<_> = [cell].into_iter().chain(rivals).map(|each| each.row).collect();
        let flags = flags::needed(facts, &rows, sides.map(|side| side.0), example.as_ref());
        let input = example.map(|example| {
            let mut words = facts.sample_words(&contested.in_program(example.input));
            words.extend(program.on_same_line(sides[0].1).1.then(|| "⏎".to_owned()));
            words
        });
        let mut error = say::soft_keyword(&ambiguity, &Meeting { rule: rule.to_owned(), input });
        error = needs_flags(error, &flags);
        if let Some(second) = cell.second {
            error = lookahead::undecided(error, &facts.written(second));
        }
        errors.push(explained(error, cell, Some(keyword_use)));
    }
    errors
}

/// Each `#[greedy]` on a soft keyword whose other token can come at one place with it.
pub(super) fn greedy_for_keywords(
    Facts { program, soft_keywords, .. }: Facts<'_>,
) -> HashSet<Place> {
    let meets = |&&(keyword, name): &&(TokenId, TokenId)| {
        meetings::find(program, keyword, program.cases.word(keyword).unwrap_or(name)).is_some()
    };
    let keywords: TokenSet = soft_keywords.iter().filter(meets).map(|each| each.0).collect();
    let is_keyword = |&position: &Position| {
        let symbol = program.symbol_at(position);
        symbol.rule().is_none_or(|rule| program.is_declared(rule))
            && !program
                .kinds(&program.analysis.first_of(&[symbol]))
                .intersection(&keywords)
                .is_empty()
    };
    let uses: HashSet<_> =
        program.positions().filter(is_keyword).map(|each| program.place_of(each)).collect();
    let greedy = program.greedy_leaders.iter().filter(|(leader, _)| uses.contains(leader));
    greedy.map(|&(_, attribute)| attribute).collect()
}

/// The item that takes the next token on one side of `example`.
fn use_in(program: &Program, example: &Example, side: usize) -> Option<Place> {
    let mut chain = example.choices[side].first_chain.iter().rev();
    let step = chain.find(|step| step.0.index() < program.production_origins.len())?;
    Some(program.place_of(*step))
}
