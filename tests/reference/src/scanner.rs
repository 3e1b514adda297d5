//! The reference lexer: each pattern is matched on its own, and the manual's rules pick among them.

use std::cell::RefCell;
use std::ops::Range;

use super::bnf::Set;
use super::judge::Judge;
use super::model::{
    BRACKETS, DEDENT, END, Grammar, INDENT, NAME, NEWLINE, TERMINALS, Terminal, Token,
};

/// Text that is no token.
pub const INVALID: Token = 28;
/// A line whose indentation is wrong.
pub const MISALIGNED: Token = 29;

pub struct Scanner {
    /// Each with its token, unless it is a skip.
    patterns: Vec<(Option<Token>, RefCell<Judge>)>,
    contextual: Set,
    has_indent: bool,
}

/// A point between two tokens.
#[derive(Clone, Default)]
pub struct Cursor {
    at: usize,
    last_end: usize,
    /// Whether the text may go on, so that its end closes nothing.
    is_open: bool,
    line_has_token: bool,
    is_measured: bool,
    brackets: usize,
    /// The depths of the open blocks, with a tab as eight columns and as one.
    blocks: Vec<[usize; 2]>,
    dedents: usize,
    /// How many empty tokens there have been since the last that had a text.
    markers: usize,
}

#[derive(Clone)]
pub struct Lexeme {
    pub token: Token,
    /// Whether the token is a soft keyword that is a name too.
    pub is_name: bool,
    pub is_spaced: bool,
    pub span: Range<usize>,
    /// Where an error at it is shown.
    pub place: usize,
    /// What is further on in the input is greater.
    pub order: (usize, usize),
}

impl Cursor {
    pub fn start(is_open: bool) -> Self {
        Self { is_open, ..Self::default() }
    }

    fn marker(&mut self, token: Token, at: usize, place: usize, is_spaced: bool) -> Lexeme {
        self.markers += 1;
        let order = (place, self.markers - 1);
        Lexeme { token, is_name: false, is_spaced, span: at..at, place, order }
    }
}

impl Scanner {
    pub fn new(grammar: &Grammar) -> Self {
        let judge =
            |regex: &str| RefCell::new(Judge::new(&[regex], grammar.options.contains(&"bytes")));
        let flags = if grammar.options.contains(&"ignore_case") { "(?i)" } else { "" };
        let mut patterns: Vec<_> = grammar.skips.iter().map(|skip| (None, judge(skip))).collect();
        for token in grammar.tokens() {
            let regex = match TERMINALS[token] {
                Terminal::Regex(_, regex, _) => regex.into(),
                Terminal::Literal(text) => text
                    .bytes()
                    .fold(flags.to_owned(), |regex, byte| format!(r"{regex}\x{byte:02X}")),
                Terminal::Marker(..) => continue,
            };
            patterns.push((Some(token), judge(&regex)));
        }
        let contextual = grammar.contextual.iter().map(|token| 1 << token).sum();
        Self { patterns, contextual, has_indent: grammar.has_indent }
    }

    /// The tokens that match all of `text`.
    pub fn matching(&self, text: &str) -> Set {
        let whole = self.matches(text.as_bytes()).filter(|&(_, length)| length == text.len());
        whole.filter_map(|(token, _)| Some(1 << token?)).sum()
    }

    fn matches(&self, text: &[u8]) -> impl Iterator<Item = (Option<Token>, usize)> {
        self.patterns
            .iter()
            .filter_map(|(token, judge)| Some((*token, judge.borrow_mut().longest_match(text)?.1)))
    }

    /// The token or the skip that `text` starts with, its length, and whether it is a name too.
    fn winner(
        &self,
        text: &[u8],
        can_come: Set,
        may_skip: bool,
    ) -> Option<(Option<Token>, usize, bool)> {
        let is_in =
            |set: Set, token: Option<Token>| token.is_some_and(|token| set >> token & 1 == 1);
        let is_literal = |token: Option<Token>| {
            token.is_some_and(|token| matches!(TERMINALS[token], Terminal::Literal(_)))
        };
        let strength = |&(token, length): &(Option<Token>, usize)| {
            (length, token.is_some(), is_literal(token))
        };
        let (mut rivals, mut ordinary): (Vec<_>, Vec<_>) =
            self.matches(text).partition(|&(token, _)| is_in(self.contextual, token));
        ordinary.retain(|(token, _)| may_skip || token.is_some());
        let ordinary = ordinary.into_iter().max_by_key(strength);
        rivals.retain(|&(token, length)| {
            let is_soft = token.is_some_and(|token| super::model::KEYWORDS.contains(&token));
            is_in(can_come, token) && !(is_soft && ordinary.is_some_and(|word| word.1 > length))
        });
        rivals.extend(ordinary.filter(|&(token, _)| token.is_none() || is_in(can_come, token)));
        let (token, length) = rivals.into_iter().max_by_key(strength).or(ordinary)?;
        Some((token, length, is_literal(token) && ordinary == Some((Some(NAME), length))))
    }

    /// The token after `cursor`, given those that can come touching, and after skipped text.
    pub fn next(&self, text: &[u8], cursor: &mut Cursor, [touching, spaced]: [Set; 2]) -> Lexeme {
        if cursor.dedents > 0 {
            cursor.dedents -= 1;
            return cursor.marker(DEDENT, cursor.last_end, cursor.at, false);
        }
        let starts_line = self.has_indent && !cursor.line_has_token;
        let may_skip = starts_line || spaced != 0;
        let (mut at, mut depth) = (cursor.at, [0; 2]);
        if starts_line {
            depth = measure(text, &mut at);
        }
        let mut blanks_end = at;
        let (token, length, is_name) = loop {
            let can_come = if at > cursor.at && !starts_line { spaced } else { touching };
            let line_end =
                ["\r\n", "\r", "\n"].into_iter().find(|end| text[at..].starts_with(end.as_bytes()));
            match (
                self.winner(&text[at..], can_come, may_skip),
                line_end.filter(|_| self.has_indent),
            ) {
                (Some((Some(token), length, is_name)), _) => break (token, length, is_name),
                (Some((None, length, _)), _) => {
                    let joins = text[at + length - 1] == b'\n' && at == blanks_end;
                    at += length;
                    if starts_line && joins && depth[0] == 0 {
                        depth = measure(text, &mut at);
                        blanks_end = at;
                    }
                }
                (None, Some(end)) if starts_line => {
                    at += end.len();
                    cursor.is_measured = false;
                    depth = measure(text, &mut at);
                    blanks_end = at;
                }
                (None, Some(end)) if cursor.brackets == 0 => break (NEWLINE, end.len(), false),
                (None, Some(end)) if may_skip => at += end.len(),
                _ if at == text.len() => break (END, 0, false),
                _ => break (INVALID, 1, false),
            }
        };
        let (is_spaced, last_end) = (at > cursor.at && !starts_line, cursor.last_end);
        if token == END {
            if self.has_indent && !cursor.is_open && cursor.brackets == 0 {
                cursor.at = at;
                if std::mem::take(&mut cursor.line_has_token) {
                    return Lexeme {
                        place: last_end,
                        ..cursor.marker(NEWLINE, last_end, at, is_spaced)
                    };
                } else if cursor.blocks.pop().is_some() {
                    return Lexeme {
                        place: last_end,
                        ..cursor.marker(DEDENT, last_end, at, false)
                    };
                }
            }
            return Lexeme {
                order: (usize::MAX, 0),
                ..cursor.marker(END, last_end, last_end, is_spaced)
            };
        }
        if starts_line && !std::mem::replace(&mut cursor.is_measured, true) {
            let levels = [&[[0; 2]], &cursor.blocks[..]].concat();
            let innermost = levels[cursor.blocks.len()];
            cursor.at = at;
            if depth[0] > innermost[0] && depth[1] > innermost[1] {
                cursor.blocks.push(depth);
                cursor.last_end = at;
                return cursor.marker(INDENT, at, at, false);
            }
            let Some(level) = levels.iter().position(|&level| level == depth) else {
                return cursor.marker(MISALIGNED, at, at, false);
            };
            cursor.dedents = cursor.blocks.drain(level..).count();
            if cursor.dedents > 0 {
                return self.next(text, cursor, [touching, spaced]);
            }
        }
        (cursor.at, cursor.last_end) = (at + length, at + length);
        (cursor.line_has_token, cursor.is_measured) = (token != NEWLINE, false);
        cursor.brackets += usize::from(token == BRACKETS[0]);
        cursor.brackets = cursor.brackets.saturating_sub(usize::from(token == BRACKETS[1]));
        let order = (at, std::mem::take(&mut cursor.markers));
        Lexeme { token, is_name, is_spaced, span: at..at + length, place: at, order }
    }
}

/// Passes over the blanks that start a line, and gives its depth.
fn measure(text: &[u8], at: &mut usize) -> [usize; 2] {
    let blanks = text[*at..].iter().take_while(|byte| b" \t\x0C".contains(byte));
    *at += blanks.clone().count();
    [8, 1].map(|tab| {
        blanks.clone().fold(0, |column, byte| match byte {
            b' ' => column + 1,
            b'\t' => column + tab - column % tab,
            _ => 0,
        })
    })
}
