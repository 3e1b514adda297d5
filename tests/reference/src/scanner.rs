//! The reference lexer: each pattern is matched on its own, and the manual's rules pick among them.

use std::cell::RefCell;
use std::ops::Range;

use super::judge::Judge;
use super::model::{
    BRACKETS, DEDENT, END, Grammar, INDENT, NAME, NEWLINE, TERMINALS, Terminal, Token, word_of,
};
use super::sets::Set;
use super::stacks::Gap;

/// Text that is no token.
pub const INVALID: Token = 28;
/// A line whose indentation is wrong.
pub const MISALIGNED: Token = 29;

pub struct Scanner {
    /// Each with its token, unless it is a skip.
    patterns: Vec<(Option<Token>, RefCell<Judge>)>,
    contextual: Set,
    has_indent: bool,
    has_no_skip: bool,
}

/// For no skipped text, for blanks and for a line end: the tokens that can come after that, and those that need no fallback.
pub type Context = [[Set; 2]; 3];

/// A token unless it is a skip, its length, and its word.
type Found = (Option<Token>, usize, Option<Token>);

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
    /// If its text is both a soft keyword and a name: the word for that.
    pub word: Option<Token>,
    pub gap: Gap,
    pub span: Range<usize>,
    /// Where an error at it is shown.
    pub place: usize,
    /// What is further on in the input is greater.
    pub order: (usize, usize),
}

impl Lexeme {
    /// The token as assertions see it.
    pub fn case(&self) -> Token {
        self.word.filter(|_| self.token == NAME).unwrap_or(self.token)
    }

    /// Whether it is a soft keyword that is a name too.
    pub fn is_name(&self) -> bool {
        self.word.is_some() && self.token != NAME
    }

    /// All that it can be taken as.
    pub fn readings(&self) -> Set {
        1 << self.case() | self.word.map_or(0, |word| 1 << word)
    }
}

impl Cursor {
    pub fn start(is_open: bool) -> Self {
        Self { is_open, ..Self::default() }
    }

    fn marker(&mut self, token: Token, at: usize, place: usize, is_spaced: bool) -> Lexeme {
        self.markers += 1;
        let order = (place, self.markers - 1);
        Lexeme { token, word: None, gap: Gap::of(is_spaced, false), span: at..at, place, order }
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
        Self {
            patterns,
            contextual,
            has_indent: grammar.has_indent,
            has_no_skip: grammar.has("#[no_skip]"),
        }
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

    /// The token or the skip that `text` starts with, its length, and its word. Contextual tokens that need a fallback
    /// have their turn only if no `firm` token is found.
    fn winner(&self, text: &[u8], [can_come, firm]: [Set; 2], may_skip: bool) -> Option<Found> {
        let is_firm = |&(token, _, word): &Found| {
            token.is_some_and(|token| {
                firm >> word.filter(|_| token == NAME).unwrap_or(token) & 1 == 1
            })
        };
        let first = self.longest(text, firm, [can_come, firm], may_skip).filter(is_firm);
        first.or_else(|| self.longest(text, can_come, [can_come, firm], may_skip))
    }

    /// The longest match, among the contextual tokens that are `sought` and the ordinary patterns.
    fn longest(
        &self,
        text: &[u8],
        sought: Set,
        [can_come, firm]: [Set; 2],
        may_skip: bool,
    ) -> Option<Found> {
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
        let is_name =
            |&&(_, length): &&(Option<Token>, usize)| ordinary == Some((Some(NAME), length));
        let word = rivals.iter().filter(is_name).find_map(|&(token, _)| word_of(token?));
        let case = |token: Option<Token>| word.filter(|_| token == Some(NAME)).or(token);
        rivals.retain(|&(token, length)| {
            let is_soft = token.is_some_and(|token| super::model::KEYWORDS.contains(&token));
            is_in(sought, token) && !(is_soft && ordinary.is_some_and(|word| word.1 > length))
        });
        // At equal length, a firm token beats an ordinary one that needs a fallback.
        let yields = |&(token, length): &(Option<Token>, usize)| {
            !is_in(firm, case(token))
                && rivals.iter().any(|rival| rival.1 == length && is_in(firm, rival.0))
        };
        let competing =
            ordinary.filter(|&(token, _)| token.is_none() || is_in(can_come, case(token)));
        rivals.extend(competing.filter(|each| !yields(each)));
        let (token, length) = rivals.into_iter().max_by_key(strength).or(ordinary)?;
        let is_word =
            ordinary == Some((Some(NAME), length)) && (token == Some(NAME) || is_literal(token));
        Some((token, length, word.filter(|_| is_word)))
    }

    /// The token after `cursor`, in `context`.
    pub fn next(&self, text: &[u8], cursor: &mut Cursor, context: Context) -> Lexeme {
        if cursor.dedents > 0 {
            cursor.dedents -= 1;
            return cursor.marker(DEDENT, cursor.last_end, cursor.at, false);
        }
        let starts_line = self.has_indent && !cursor.line_has_token;
        let may_skip = starts_line || !self.has_no_skip || context[1][0] | context[2][0] != 0;
        let (mut at, mut depth) = (cursor.at, [0; 2]);
        if starts_line {
            depth = measure(text, &mut at);
        }
        let (mut blanks_end, from) = (at, cursor.at);
        let has_line_end =
            |at| !self.has_indent && text[from..at].iter().any(|byte| b"\r\n".contains(byte));
        let (token, length, word) = loop {
            let can_come = context[if starts_line {
                0
            } else {
                usize::from(at > cursor.at) + usize::from(has_line_end(at))
            }];
            let line_end =
                ["\r\n", "\r", "\n"].into_iter().find(|end| text[at..].starts_with(end.as_bytes()));
            match (
                self.winner(&text[at..], can_come, may_skip),
                line_end.filter(|_| self.has_indent),
            ) {
                (Some((Some(token), length, word)), _) => break (token, length, word),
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
                (None, Some(end)) if cursor.brackets == 0 => break (NEWLINE, end.len(), None),
                (None, Some(end)) if may_skip => at += end.len(),
                _ if at == text.len() => break (END, 0, None),
                _ => break (INVALID, 1, None),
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
                gap: Gap::of(is_spaced, has_line_end(at)),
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
                return self.next(text, cursor, context);
            }
        }
        (cursor.at, cursor.last_end) = (at + length, at + length);
        (cursor.line_has_token, cursor.is_measured) = (token != NEWLINE, false);
        cursor.brackets += usize::from(token == BRACKETS[0]);
        cursor.brackets = cursor.brackets.saturating_sub(usize::from(token == BRACKETS[1]));
        let order = (at, std::mem::take(&mut cursor.markers));
        let gap = Gap::of(is_spaced, has_line_end(at));
        Lexeme { token, word, gap, span: at..at + length, place: at, order }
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
