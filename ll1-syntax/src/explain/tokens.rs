//! Two tokens that match one text and can come at one place: ties of regexes, and soft keywords.

use std::collections::HashSet;

use ll1_core::lean::LeanIterator;
use ll1_core::{Example, Sample, Symbol, TokenId};

use super::sample;
use crate::analyse::findings::Findings;
use crate::analyse::forks::{Decider, Undecided};
use crate::analyse::meetings::{self, Contested};
use crate::ast::TokenKey;
use crate::diagnostic::{Diagnostic, Place};
use crate::lexicon::{Lexicon, Tie};
use crate::messages::context::{self as say, Ambiguity, Meeting};
use crate::messages::lookahead;
use crate::program::{OriginKind, Program};

/// How many of these errors get an example. Each takes an analysis of the whole grammar.
const MAX_EXAMPLES: usize = 40;

/// The errors for the ties that no place settles.
pub(super) fn ties(findings: &Findings<'_>, lexicon: &Lexicon) -> Vec<Diagnostic> {
    let (program, mut examples) = (findings.program, 0..MAX_EXAMPLES);
    let explain = |Tie { patterns, text, is_wider }: &Tie| {
        let tie =
            say::Tie { patterns: patterns.each_ref().map(|each| (each.place, &*each.name)), text };
        let Some((one, other)) = patterns[0].token.zip(patterns[1].token) else {
            return Some(say::tie(&tie, None));
        };
        if let Some(meeting) = meetings::find(program, one, other) {
            let example =
                examples.next().and_then(|_| meetings::example(&program.grammar, meeting));
            let input =
                example.map(|example| sample::words(findings, Some(lexicon), &example.input));
            return Some(say::tie(
                &tie,
                Some(&Meeting { rule: program.owner_name(meeting.0).to_owned(), input }),
            ));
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
    lexicon.ties.iter().filter_map(explain).collect_vec()
}

/// An error for each use of a soft keyword that stands in one of the `undecided` cells.
pub(super) fn soft_keywords(
    findings: &Findings<'_>,
    lexicon: Option<&Lexicon>,
    contested: &Contested,
    decider: &mut Decider<'_>,
    undecided: &[Undecided],
) -> Vec<Diagnostic> {
    let (program, mut examples) = (findings.program, 0..MAX_EXAMPLES);
    let (mut errors, mut reported) = (Vec::new(), HashSet::new());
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
            errors.extend(error);
            continue;
        }
        if !program.tokens[sides[0].1.index()].is_contextual {
            sides.reverse();
        }
        let example =
            examples.next().and_then(|_| meetings::example(&contested.grammar, (cell.row, sides)));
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
        let row = &program.origins[cell.row.index()];
        let ambiguity = Ambiguity {
            keyword: (keyword_use, &keyword.written, &literal.bytes),
            name: (name_use, &name.written),
            second: cell
                .second
                .or_else(|| decider.would_share(cell))
                .map(|second| written(program, second)),
            choice: match row.kind {
                OriginKind::Optional(_) | OriginKind::Loop(_) => {
                    program.written(cell.row.into()).to_owned()
                }
                _ => origin(sides[usize::from(program.grammar.symbols(sides[0].0).is_empty())])
                    .text
                    .clone(),
            },
            has_lookahead: cell.has_lookahead,
        };
        let input = example
            .map(|example| sample::words(findings, lexicon, &in_program(contested, example.input)));
        errors.push(say::soft_keyword(&ambiguity, &Meeting { rule: rule.to_owned(), input }));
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
