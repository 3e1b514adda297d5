//! A parse on the plain BNF, for a textbook grammar or a `grammar!` with conflicts.

use std::collections::HashSet;

use ll1_core::{RuleId, TokenSet};

use super::input::Input;
use super::{MAX_STEPS, Parse, Step};
use crate::diagnostic::list;
use crate::document::Document;
use crate::machine::lexer::{Lexer, NextToken};
use crate::machine::predictive::{Machine, Move};

/// Parses `input` as `entry`. With no `lexer`, the input is read as names of tokens.
pub(super) fn parse(entry: RuleId, lexer: Option<&Lexer>, input: &mut Input) -> Parse {
    let Some(lexer) = lexer else { return run(entry, None, input) };
    let parse = lexer.with_tokens(input.text.as_bytes(), |tokens| run(entry, Some(tokens), input));
    parse.expect("every lexer reads UTF-8")
}

fn run(entry: RuleId, mut next_token: Option<NextToken>, input: &mut Input) -> Parse {
    let document = input.document;
    let mut machine = Machine::new(document, entry);
    let (mut steps, mut position) = (Vec::new(), 0);
    match &mut next_token {
        Some(next_token) => input.push(next_token(&machine.context())),
        None => input.read_names(),
    }
    let (word, cause) = loop {
        match machine.step(input.token(position)) {
            _ if steps.len() > MAX_STEPS => break ("", None),
            Move::Expand(production) => steps.push(Step::Expand(production, None)),
            Move::Match => {
                steps.push(Step::Match);
                position += 1;
                if let Some(next_token) = &mut next_token {
                    input.push(next_token(&machine.context()));
                }
            }
            Move::Accept => break ("accept", None),
            Move::Reject => {
                let expected = alternatives(document, &machine.expected());
                let found = input.found(position);
                break ("error", Some(format!("expected {expected}, found {found}")));
            }
            Move::Undecided(cell) => {
                let choices = list(cell.iter().map(|&each| document.labels().production(each)));
                let cause = "the grammar is not LL(1), and here the table cannot choose among";
                break ("conflict", Some(format!("{cause} {choices}")));
            }
        }
    };
    steps.push(Step::Stop(word));
    Parse { steps, failure: cause.map(|cause| format!("{}: {cause}", input.place(position))) }
}

/// The tokens as `a, b or c`, under the names that a generated parser would use.
fn alternatives(document: &Document, tokens: &TokenSet) -> String {
    let name = |token| match document.program() {
        _ if token == document.grammar.end() => "end of input".to_owned(),
        None => format!("`{}`", document.labels().name(token)),
        Some(program) => {
            let written = program.cases.meaning(token).map_or(token, |(keyword, _)| keyword);
            program.tokens[written.index()].message_name.clone()
        }
    };
    let members = document.labels().members(tokens);
    let mut names = Vec::from_iter(members.iter().map(|each| each.line.after(&name(each.kind))));
    // A soft keyword and a name that is spelled like it are one word.
    let mut seen = HashSet::new();
    names.retain(|name| !document.has_assertions() || seen.insert(name.clone()));
    match names.as_slice() {
        [] => "nothing".to_owned(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}
