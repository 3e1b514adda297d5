//! `ll1 trace`

mod input;
mod tree;

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use super::Output;
use crate::diagnostic::{Diagnostic, list};
use crate::document::Document;
use crate::limits;
use crate::machine::{Machine, Move};
use crate::render::{BAD, Grid, text};
use input::Input;
use tree::Tree;

pub fn run(
    document: &Document,
    text: &str,
    by_name: bool,
    width: usize,
    notes: &mut Vec<Diagnostic>,
) -> Result<Output, Diagnostic> {
    let (grammar, labels) = (&document.grammar, document.labels());
    let input = Input::read(document, text, by_name, notes)?;
    let entry = document.first_entry(notes);
    let precedence = document.precedence();
    let mut machine = Machine::new(document, &precedence, entry);
    let mut steps = Grid::new(["Stack (top first)", "Input", "Move"]);
    let mut tree = Tree::new(document);
    let (mut position, mut written) = (0, 0);
    let failure = loop {
        let stack = shortened(machine.stack().map(|symbol| labels.symbol(symbol)), width / 3);
        let rest = shortened(input.rest(position, labels.end), width / 3);
        let step = machine.step(input.token(position, grammar.end()));
        let action = match step {
            Move::Expand(_, production) => labels.production(production),
            Move::Match(goal) => format!("match {}", labels.symbol(goal.symbol)),
            Move::Accept => "accept".to_owned(),
            Move::Reject => "error".to_owned(),
            Move::Undecided(_) => "conflict".to_owned(),
        };
        written += stack.len() + rest.len() + action.len() + 64;
        limits::check_output("the trace", [written])?;
        steps.push([stack, rest, action]);
        match step {
            Move::Expand(goal, production) => tree.push_rule(goal, production),
            Move::Match(goal) => {
                tree.push_token(goal, &input.text(position));
                position += 1;
            }
            Move::Accept => break None,
            Move::Reject => break Some(input.rejection(document, &machine, position)),
            Move::Undecided(cell) => {
                let choices = list(cell.iter().map(|&production| labels.production(production)));
                let cause = "the grammar is not LL(1), and here the table cannot choose among";
                break Some(format!("{}: {cause} {choices}", input.place(position)));
            }
        }
    };
    let steps = text::grid(&steps, width);
    Ok(match failure {
        None => Output::Text(format!("{steps}\n{}", tree.draw()?)),
        Some(message) => Output::Rejection(format!("{steps}\n{BAD}rejected{BAD:#} at {message}\n")),
    })
}

/// The first word, and as many more as fit in the given width.
fn shortened<'a>(mut words: impl Iterator<Item = Cow<'a, str>>, columns: usize) -> String {
    let mut text = words.next().unwrap_or_default().into_owned();
    for word in words {
        if text.width() + 1 + word.width() > columns {
            return text + " …";
        }
        text.extend([" ", &word]);
    }
    text
}
