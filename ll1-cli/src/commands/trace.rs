//! `ll1 trace`

use std::borrow::Cow;

use ll1_core::Symbol;
use unicode_width::UnicodeWidthStr;

use super::Output;
use crate::diagnostic::{Diagnostic, Span, list};
use crate::document::{Document, Notation};
use crate::limits;
use crate::machine::{Machine, Move, Precedence};
use crate::render::{BAD, Grid, text};
use crate::rust_file::Stop;
use crate::spelling::{Lexeme, read_names};
use crate::textbook::is_epsilon_sign;

/// An input, as far as it is made of tokens.
struct Input<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme>,
    /// The text after the lexemes that is no token, and what is wrong with it.
    fault: Option<(Span, &'static str)>,
}

/// A line of the tree.
struct Node {
    depth: usize,
    label: String,
}

pub fn run(
    document: &Document,
    text: &str,
    by_name: bool,
    notes: &mut Vec<Diagnostic>,
) -> Result<Output, Diagnostic> {
    let (grammar, labels) = (&document.grammar, document.labels());
    let input = Input::read(document, text, by_name, notes)?;
    let entry = grammar.entries()[0];
    if grammar.entries().len() > 1 {
        notes.push(
            Diagnostic::note(format!("the parse starts at `{}`", labels.name(entry)))
                .help("--start chooses another entry"),
        );
    }
    let precedence = Precedence::of(document);
    let mut machine = Machine::new(document, &precedence, entry);
    let (mut steps, mut tree) = (Grid::new(["Stack (top first)", "Input", "Move"]), Vec::new());
    let (mut position, mut written) = (0, 0);
    let width = text::width(None);
    let failure = loop {
        let next = input
            .lexemes
            .get(position)
            .map(|lexeme| lexeme.token)
            .or(input.fault.is_none().then(|| grammar.end()));
        let (stack, rest) = (
            shortened(machine.stack().map(|symbol| labels.symbol(symbol)), width / 3),
            shortened(input.rest(position, labels.end), width / 3),
        );
        let (action, outcome) = match machine.step(next) {
            Move::Expand(goal, production) => {
                let rule = grammar.rule_of(production);
                if !document.is_helper(rule) {
                    tree.push(Node { depth: goal.depth, label: labels.name(rule).to_owned() });
                    tree.extend(
                        grammar
                            .symbols(production)
                            .is_empty()
                            .then(|| Node { depth: goal.depth + 1, label: "ε".to_owned() }),
                    );
                }
                (labels.production(production), None)
            }
            Move::Match(goal) => {
                let (name, text) =
                    (labels.symbol(goal.symbol), input.text_of(&input.lexemes[position].span));
                let is_its_name = text == name || text == document.bare_name(goal.symbol);
                tree.push(Node {
                    depth: goal.depth,
                    label: if is_its_name { name.to_string() } else { format!("{name} {text}") },
                });
                position += 1;
                (format!("match {name}"), None)
            }
            Move::Accept => ("accept".to_owned(), Some(None)),
            Move::Reject => {
                ("error".to_owned(), Some(Some(input.rejection(document, &machine, position))))
            }
            Move::Undecided(cell) => {
                let choices = list(cell.iter().map(|&production| labels.production(production)));
                let message = format!(
                    "the grammar is not LL(1), and here the table cannot choose among {choices}"
                );
                ("conflict".to_owned(), Some(Some(format!("{}: {message}", input.place(position)))))
            }
        };
        written += stack.len() + rest.len() + action.len() + 64;
        limits::check_output("the trace", [written])?;
        steps.push([stack, rest, action]);
        if let Some(failure) = outcome {
            break failure;
        }
    };
    let steps = text::grid(&steps, width);
    Ok(match failure {
        None => Output::Text(format!("{steps}\n{}", drawn(&tree)?)),
        Some(message) => Output::Rejection(format!("{steps}\n{BAD}rejected{BAD:#} at {message}\n")),
    })
}

impl<'a> Input<'a> {
    fn read(
        document: &Document,
        text: &'a str,
        by_name: bool,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let lexer = match &document.notation {
            Notation::Macro(invocation) if !by_name => invocation.lexer().or_else(|| {
                notes.push(Diagnostic::note("the lexer is `extern` and cannot be run here, so the input is read as names of tokens"));
                None
            }),
            _ => None,
        };
        let Some(lexer) = lexer else { return Ok(Self::of_names(document, text)) };
        let (lexemes, stop) = lexer.lex(text.as_bytes());
        let mut input = Self { text, lexemes, fault: None };
        input.fault = match stop {
            None => None,
            Some(Stop::Invalid(span)) => {
                let end = (span.end..text.len()).find(|&end| text.is_char_boundary(end));
                Some((span.start..end.unwrap_or(text.len()), "which is no token"))
            }
            Some(Stop::Unclosed(span)) => Some((span, "which is never closed")),
            Some(Stop::NeedsCode(span)) => {
                let message = format!(
                    "the pattern for `{}` goes on with `then`, whose Rust code cannot be run here",
                    input.text_of(&span)
                );
                return Err(Diagnostic::error(message)
                    .help("pass --tokens, and give the input as names of tokens"));
            }
        };
        Ok(input)
    }

    /// The input may be written as `ε`, and may end in the end marker.
    fn of_names(document: &Document, text: &'a str) -> Self {
        let (found, unknown) =
            read_names(document, document.grammar.tokens().map(Symbol::from), text);
        let lexemes = found.into_iter().filter_map(|(symbol, span)| match symbol {
            Symbol::Token(token) => Some(Lexeme { token, span }),
            Symbol::Rule(_) => None,
        });
        let is_nothing = |rest: &str| rest == document.labels().end || is_epsilon_sign(rest);
        let fault = unknown
            .filter(|span| !is_nothing(text[span.start..].trim_end()))
            .map(|span| (span, "which is no token"));
        Self { text, lexemes: lexemes.collect(), fault }
    }

    /// A stretch of the input, cut and escaped for a terminal.
    fn text_of(&self, span: &Span) -> String {
        const MAX_CHARS: usize = 24;
        let text = String::from_utf8_lossy(
            &self.text.as_bytes()[span.start..span.end.min(span.start + 4 * MAX_CHARS + 4)],
        );
        let mut chars = text.chars();
        let escaped =
            |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
        let shown: String = chars.by_ref().take(MAX_CHARS).map(escaped).collect();
        if chars.next().is_some() { shown + "…" } else { shown }
    }

    fn rest(&self, position: usize, end: &'a str) -> impl Iterator<Item = Cow<'a, str>> {
        let spans = self.lexemes[position..]
            .iter()
            .map(|lexeme| &lexeme.span)
            .chain(self.fault.iter().map(|(span, _)| span));
        spans.map(|span| self.text_of(span).into()).chain([if self.fault.is_some() {
            "…"
        } else {
            end
        }
        .into()])
    }

    /// `LINE:COLUMN` of a lexeme, of the fault, or of the end of the last lexeme.
    fn place(&self, position: usize) -> String {
        let next = self
            .lexemes
            .get(position)
            .map(|lexeme| &lexeme.span)
            .or(self.fault.as_ref().map(|(span, _)| span));
        let offset = next
            .map_or_else(|| self.lexemes.last().map_or(0, |last| last.span.end), |span| span.start);
        let before = String::from_utf8_lossy(&self.text.as_bytes()[..offset]).replace("\r\n", "\n");
        let lines: Vec<_> = before.split(['\n', '\r']).collect();
        format!("{}:{}", lines.len(), lines.last().map_or(0, |line| line.chars().count()) + 1)
    }

    fn rejection(&self, document: &Document, machine: &Machine, position: usize) -> String {
        let found = match (self.lexemes.get(position), &self.fault) {
            (Some(lexeme), _) => format!("`{}`", self.text_of(&lexeme.span)),
            (None, Some((span, why))) => format!("`{}`, {why}", self.text_of(span)),
            (None, None) => "end of input".to_owned(),
        };
        let name = |token| match &document.notation {
            _ if token == document.grammar.end() => "end of input".to_owned(),
            Notation::Textbook(_) => format!("`{}`", document.labels().name(token)),
            Notation::Macro(invocation) => invocation.checked.program.tokens
                [ll1_core::TokenId::index(token)]
            .message_name
            .clone(),
        };
        let expected = match machine.expected().iter().map(name).collect::<Vec<_>>().as_slice() {
            [] => "nothing".to_owned(),
            [only] => only.clone(),
            [others @ .., last] => format!("{} or {last}", others.join(", ")),
        };
        format!("{}: expected {expected}, found {found}", self.place(position))
    }
}

/// The first word, and as many more as fit in so many columns.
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

/// Draws nodes that are in preorder. It goes from the last up, when it is known which lines run on downwards.
fn drawn(tree: &[Node]) -> Result<String, Diagnostic> {
    limits::check_output("the tree", tree.iter().map(|node| 5 * node.depth + node.label.len()))?;
    let mut has_later_sibling = Vec::new();
    let mut lines = Vec::new();
    for node in tree.iter().rev() {
        has_later_sibling.resize(node.depth, false);
        let mut line = String::new();
        if let Some((own, ancestors)) = has_later_sibling.split_last_mut() {
            line.extend(ancestors.iter().map(|&runs_on| if runs_on { "│  " } else { "   " }));
            line += if std::mem::replace(own, true) { "├─ " } else { "└─ " };
        }
        lines.push(line + &node.label + "\n");
    }
    Ok(lines.into_iter().rev().collect())
}
