//! `ll1 trace`

mod by_bnf;
mod by_table;
mod input;
mod tree;

use std::borrow::Cow;

use ll1_core::{ProductionId, RuleId, Symbol};
use unicode_width::UnicodeWidthStr;

use super::Output;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::limits;
use crate::machine::compiled::Compiled;
use crate::machine::lexer::Lexer;
use crate::render::{BAD, Grid, text};
use input::Input;
use tree::Tree;

/// The bytes that each row of the trace counts towards the limit on output, besides its text.
const ROW_BYTES: usize = 64;
/// A parse with more steps is over the limit on output.
const MAX_STEPS: usize = limits::OUTPUT_BYTES / ROW_BYTES;

/// What a machine has done with an input.
struct Parse {
    steps: Vec<Step>,
    /// Where and why the input was rejected, or `None` if it was accepted.
    failure: Option<String>,
}

/// What one step of the parse does with the symbol on top of the stack.
enum Step {
    /// Replaces a rule by a production. If `#[lookahead]` chose the production, the text is its condition.
    Expand(ProductionId, Option<String>),
    Match,
    /// Ends the parse. The word, such as `accept`, is the move in the last row.
    Stop(&'static str),
}

pub fn run(
    document: &Document,
    text: &str,
    by_name: bool,
    width: usize,
    notes: &mut Vec<Diagnostic>,
) -> Result<Output, Diagnostic> {
    let checked = document.checked();
    let lexer = checked.filter(|_| !by_name).and_then(|checked| {
        Lexer::new(checked).or_else(|| {
            notes.push(Diagnostic::note("the lexer is `extern` and cannot be run here, so the input is read as names of tokens"));
            None
        })
    });
    let entry = document.first_entry(notes);
    let compiled = checked.and_then(|checked| Compiled::new(checked, entry));
    let mut input = Input::new(document, text);
    let parse = match &compiled {
        Some(compiled) => by_table::parse(compiled, lexer.as_ref(), &mut input),
        None => {
            notes.extend(checked.map(|_| Diagnostic::note(
                "the grammar has errors, so its plain BNF is traced, without precedence, `#[lookahead]` and `#[no_skip]`",
            )));
            by_bnf::parse(entry, lexer.as_ref(), &mut input)
        }
    };
    if let Some(span) = lexer.as_ref().and_then(Lexer::needs_code) {
        let message = format!(
            "the pattern for `{}` goes on with `then`, whose Rust code cannot be run here",
            input.excerpt(&span)
        );
        return Err(
            Diagnostic::error(message).help("pass --tokens, and give the input as names of tokens")
        );
    }
    let (steps, tree) = replay(&parse.steps, entry, compiled.as_ref(), &input, width / 3)?;
    let steps = text::grid(&steps, width);
    Ok(match parse.failure {
        None => Output::Text(format!("{steps}\n{}", tree.draw()?)),
        Some(message) => Output::Rejection(format!("{steps}\n{BAD}rejected{BAD:#} at {message}\n")),
    })
}

/// The table of the steps and the parse tree. In each row, the stack and the input are cut to `columns`.
fn replay<'a>(
    steps: &[Step],
    entry: RuleId,
    compiled: Option<&Compiled>,
    input: &Input<'a>,
    columns: usize,
) -> Result<(Grid, Tree<'a>), Diagnostic> {
    let (document, words) = (input.document, input.words());
    let (grammar, labels) = (&document.grammar, document.labels());
    // Each symbol with the number of named rules around it.
    let mut stack: Vec<(Symbol, usize)> = vec![(grammar.end().into(), 0), (entry.into(), 0)];
    let (mut grid, mut tree) =
        (Grid::new(["Stack (top first)", "Input", "Move"]), Tree::new(document));
    let (mut position, mut written) = (0, 0);
    for step in steps {
        let shown =
            shortened(stack.iter().rev().map(|&(symbol, _)| labels.symbol(symbol)), columns);
        let word = |index: usize| match input.starts_line(index) {
            true => format!("⏎ {}", words[index]).into(),
            false => Cow::from(&words[index]),
        };
        let rest = shortened((position..words.len()).map(word), columns);
        let Some((top, depth)) = stack.pop() else { break };
        let action = match *step {
            Step::Expand(production, ref condition) => {
                tree.push_rule(production, depth);
                let depth = depth + usize::from(!document.is_helper(grammar.rule_of(production)));
                let symbols = compiled.map_or(Cow::from(grammar.symbols(production)), |compiled| {
                    compiled.symbols(production).into()
                });
                stack.extend(symbols.iter().rev().map(|&symbol| (symbol, depth)));
                labels.production_if(production, condition.as_deref())
            }
            Step::Match => {
                tree.push_token(top, &words[position], depth);
                position += 1;
                format!("match {}", labels.symbol(top))
            }
            Step::Stop(word) => word.to_owned(),
        };
        written += shown.len() + rest.len() + action.len() + ROW_BYTES;
        limits::check_output("the trace", [written])?;
        grid.push([shown, rest, action]);
    }
    Ok((grid, tree))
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
