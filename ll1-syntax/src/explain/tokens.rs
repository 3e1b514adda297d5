//! Two tokens that match one text and can come at one place: ties of regexes, and soft keywords.

use std::collections::HashSet;

use ll1_core::{Example, Input, Sample, Symbol, TokenId};

use super::fixes::FixSearch;
use super::inquiry::{Inquiry, Language};
use super::{sample, verdict};
use crate::analyse::findings::Findings;
use crate::analyse::forks::Undecided;
use crate::analyse::meetings::{self, Contested};
use crate::ast::TokenKey;
use crate::diagnostic::{Diagnostic, Place};
use crate::lexicon::{Lexicon, Tie};
use crate::messages::context::{self as say, Ambiguity, Meeting, Priority};
use crate::messages::{fixes, lookahead};
use crate::program::Program;
use crate::program::forks::{Fork, ForkArm};

/// How many of these errors get an example. Each takes an analysis of the whole grammar.
const MAX_EXAMPLES: usize = 40;

/// The errors for the ties that no place settles.
pub(super) fn ties(findings: &Findings<'_>, lexicon: &Lexicon) -> Vec<Diagnostic> {
    let (program, mut examples) = (findings.program, 0..MAX_EXAMPLES);
    let explain = |Tie { patterns, text, is_wider }: &Tie| {
        let tie =
            say::Tie { patterns: patterns.each_ref().map(|each| (each.place, &*each.name)), text };
        let Some((one, other)) = patterns[0].token.zip(patterns[1].token) else {
            return Some(say::tie(&tie, None, &[]));
        };
        if let Some(meeting) = meetings::find(program, one, other) {
            let example =
                examples.next().and_then(|_| meetings::example(program, &program.grammar, meeting));
            let input =
                example.map(|example| sample::words(findings, Some(lexicon), &example.input));
            // The other pattern must keep some text, and the search must have been made.
            let winners = (0..2).filter(|&side| !is_wider[side] && input.is_some());
            let priorities = winners.map(|side| Priority {
                winner: &patterns[side].name,
                refused: lost_to_priority(program, meeting, side).map(|input| {
                    let mut words = sample::each(findings, Some(lexicon), &input.tokens);
                    words[input.choice] = say::shown(text);
                    words.join(" ")
                }),
            });
            let priorities: Vec<_> = priorities.collect();
            let rule = program.owner_name(meeting.0).to_owned();
            return Some(say::tie(&tie, Some(&Meeting { rule, input }), &priorities));
        }
        let names = match is_wider {
            [_, true] => vec![&*patterns[1].name],
            [true, _] => vec![&*patterns[0].name],
            _ => vec![&*patterns[0].name, &*patterns[1].name],
        };
        let is_settled =
            [one, other].iter().any(|token| program.tokens[token.index()].is_contextual);
        (!is_settled).then(|| say::tie_apart(&tie, &names))
    };
    lexicon.ties.iter().filter_map(explain).collect()
}

/// A valid input that is refused if the token on one side of `meeting` wins. The other token is at its cut.
fn lost_to_priority(
    program: &Program,
    (_, sides): meetings::Meeting,
    side: usize,
) -> Option<Input> {
    let (winner, loser) = (sides[side].1, sides[1 - side].1);
    let language = Language::new(program, &[]);
    let is_lost = |input: &Input| {
        let mut tokens = input.tokens.clone();
        tokens[input.choice] = winner;
        language.accepts(input.entry, tokens) == Some(false)
    };
    let widened = Language::new(program, &[(winner, loser)]);
    let mut inquiry = Inquiry::new(&widened);
    let mut inputs = inquiry.rivalry([sides[0].0, sides[1].0]).own_of(sides[1 - side].0).to_vec();
    // An ordinary token wins even where it cannot come.
    if !program.tokens[winner.index()].is_contextual {
        inputs.append(&mut inquiry.inputs_with(loser));
    }
    inputs.into_iter().find(is_lost)
}

/// The errors for the ties that meet only as the second token of a fork, which is read for all of its
/// arms at once.
pub(super) fn second_ties(
    findings: &Findings<'_>,
    lexicon: &Lexicon,
    forks: &[Fork],
) -> Vec<Diagnostic> {
    let (program, mut examples) = (findings.program, 0..MAX_EXAMPLES);
    let explain = |Tie { patterns, text, .. }: &Tie| {
        let (one, other) = patterns[0].token.zip(patterns[1].token)?;
        let is_contextual =
            [one, other].iter().any(|token| program.tokens[token.index()].is_contextual);
        if !is_contextual || meetings::find(program, one, other).is_some() {
            return None;
        }
        let (fork, sides) = forks.iter().find_map(|fork| {
            let before = |token| fork.arms.iter().filter(move |each| each.seconds.contains(token));
            let rival =
                |first: &ForkArm| before(other).find(|each| each.production != first.production);
            let sides = before(one).find_map(|first| Some([first, rival(first)?]))?;
            Some((fork, sides.map(|each| (each.production, each.token))))
        })?;
        let example = examples
            .next()
            .and_then(|_| meetings::example(program, &program.grammar, (fork.row, sides)));
        let input = example.map(|example| {
            let mut words = sample::words(findings, Some(lexicon), &example.input);
            words.extend(sample::word(findings, Some(lexicon), fork.token));
            words
        });
        let tie =
            say::Tie { patterns: patterns.each_ref().map(|each| (each.place, &*each.name)), text };
        Some(say::tie(
            &tie,
            Some(&Meeting { rule: program.owner_name(fork.row).to_owned(), input }),
            &[],
        ))
    };
    lexicon.ties.iter().filter_map(explain).collect()
}

/// An error for each use of a soft keyword that stands in one of the `undecided` cells.
pub(super) fn soft_keywords(
    findings: &Findings<'_>,
    lexicon: Option<&Lexicon>,
    contested: &Contested,
    search: &mut FixSearch<'_>,
    undecided: &[Undecided],
) -> Vec<Diagnostic> {
    let (program, mut examples) = (findings.program, 0..MAX_EXAMPLES);
    let (mut errors, mut reported) = (Vec::new(), HashSet::new());
    let language = Language::new(program, super::fixes::soft_keywords(lexicon));
    let mut inquiry = Inquiry::new(&language);
    let mut explained = |error: Diagnostic, cell: &Undecided, keyword_use: Option<Place>| {
        let (productions, keyword) = (cell.sides.map(|side| side.0), cell.token(program));
        let verdict = verdict::of(findings, lexicon, &mut inquiry, &productions, Some(keyword));
        let offers = search.for_keyword(cell, keyword_use, &mut inquiry);
        let token = written(program, keyword);
        fixes::for_keyword(
            verdict.add_to(error),
            &verdict,
            program.owner_name(cell.row),
            &token,
            offers,
        )
    };
    for cell in undecided {
        let (rule, mut sides) = (program.owner_name(cell.row), cell.sides);
        let origin =
            |side: (ll1_core::ProductionId, _)| &program.production_origins[side.0.index()];
        if sides[0].1 == sides[1].1 {
            // Cells of one token have been decided once already, with no regard to soft keywords.
            let [token, keyword] =
                [Some(sides[0].1), cell.second].map(|each| each.map(|each| written(program, each)));
            let error = token.zip(keyword).map(|(token, keyword)| {
                lookahead::undecided_by_keyword(origin(sides[0]).place, rule, &token, &keyword)
            });
            errors.extend(error.map(|error| explained(error, cell, None)));
            continue;
        }
        if !program.tokens[sides[0].1.index()].is_contextual {
            sides.reverse();
        }
        let example = examples
            .next()
            .and_then(|_| meetings::example(program, &contested.grammar, (cell.row, sides)));
        let [keyword_use, name_use] = [0, 1].map(|side| {
            example
                .as_ref()
                .and_then(|example| use_in(program, example, side))
                .unwrap_or(origin(sides[side]).place)
        });
        let [keyword, name] = sides.map(|(_, token)| &program.tokens[token.index()]);
        let TokenKey::Literal(literal) = &keyword.key else { continue };
        if !reported.insert((keyword_use, sides[0].1)) {
            continue;
        }
        let ambiguity = Ambiguity {
            keyword: (keyword_use, &keyword.written, &literal.bytes),
            name: (name_use, &name.written),
        };
        let input = example
            .map(|example| sample::words(findings, lexicon, &in_program(contested, example.input)));
        let mut error = say::soft_keyword(&ambiguity, &Meeting { rule: rule.to_owned(), input });
        if let Some(second) = cell.second {
            error = lookahead::undecided(error, &written(program, second));
        }
        errors.push(explained(error, cell, Some(keyword_use)));
    }
    errors
}

/// Each `#[greedy]` on a soft keyword whose other token can come at one place with it.
pub(super) fn greedy_for_keywords(
    program: &Program,
    soft_keywords: &[(TokenId, TokenId)],
) -> HashSet<Place> {
    let is_contested =
        |&&(keyword, name): &&(TokenId, TokenId)| meetings::find(program, keyword, name).is_some();
    let keywords: HashSet<_> =
        soft_keywords.iter().filter(is_contested).map(|each| Symbol::Token(each.0)).collect();
    let mut uses = HashSet::new();
    for production in program.grammar.productions().filter(|_| !keywords.is_empty()) {
        let symbols = program.grammar.symbols(production).iter().enumerate();
        uses.extend(
            symbols
                .filter(|(_, symbol)| keywords.contains(symbol))
                .map(|(index, _)| program.place_of((production, index))),
        );
    }
    program
        .greedy_literals
        .iter()
        .filter(|(literal, _)| uses.contains(literal))
        .map(|each| each.1)
        .collect()
}

/// A token as rules write it.
pub(super) fn written(program: &Program, token: TokenId) -> String {
    match token == program.grammar.end() {
        true => "the end of input".to_owned(),
        false => program.grammar.token_name(token).to_owned(),
    }
}

/// The item that takes the next token on one side of `example`.
fn use_in(program: &Program, example: &Example, side: usize) -> Option<Place> {
    let mut chain = example.choices[side].first_chain.iter().rev();
    chain
        .find(|step| step.0.index() < program.production_origins.len())
        .map(|&step| program.place_of(step))
}

fn in_program(contested: &Contested, mut sample: Sample) -> Sample {
    sample
        .head
        .iter_mut()
        .chain(&mut sample.tail)
        .for_each(|token| *token = contested.original(*token));
    sample
}
