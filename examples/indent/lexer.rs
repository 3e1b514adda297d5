//! A logos lexer, and a layer over it that turns indentation into tokens.

use std::collections::VecDeque;
use std::fmt::{self, Display};
use std::ops::Range;

use logos::Logos;

/// The tokens of the language. They may own data, and need not be `Clone`.
#[derive(Logos)]
#[logos(error(LexError, |lexer| LexError::UnknownCharacter(lexer.slice().into())))]
#[logos(skip r"[ \t]+")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
pub enum Token<'input> {
    /// A name or a keyword.
    #[regex(r"[A-Za-z_][0-9A-Za-z_]*")]
    Word(&'input str),
    #[regex(r"[-+*/%():,]|[<>=]=?|!=")]
    Sign(&'input str),
    #[regex(r"[0-9]+", |lexer| lexer.slice().parse().map_err(|_| LexError::LargeNumber))]
    Number(i64),
    /// Text in quotes, where `""` stands for one quote.
    #[regex(r#"("[^"\r\n]*")+"#, |lexer| unquote(lexer.slice()))]
    #[regex(r#"("[^"\r\n]*")*"[^"\r\n]*"#, |_| Err(LexError::UnclosedText))]
    Text(String),
    #[regex(r"\r\n?|\n")]
    Newline,
    /// This and `Dedent` have no pattern: [`tokens`] adds them.
    Indent,
    Dedent,
}

fn unquote(quoted: &str) -> String {
    quoted[1..quoted.len() - 1].replace("\"\"", "\"")
}

/// A lexical error. The parser passes it on to its caller, with the span.
#[derive(Clone, Debug, PartialEq)]
pub enum LexError {
    UnknownCharacter(String),
    LargeNumber,
    UnclosedText,
    UnknownIndentation,
}

// logos requires a default error.
impl Default for LexError {
    fn default() -> Self {
        Self::UnknownCharacter(String::new())
    }
}

impl Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnknownCharacter(text) => {
                return write!(f, "`{}` is no token", text.escape_debug());
            }
            Self::LargeNumber => "this number does not fit in 64 bits",
            Self::UnclosedText => "this text is not closed on its line",
            Self::UnknownIndentation => "this line's spaces and tabs match those of no open block",
        })
    }
}

impl std::error::Error for LexError {}

/// What a parser with an `extern` lexer reads. It is what logos's `spanned()` yields, too.
pub type Lexeme<'input> = (Result<Token<'input>, LexError>, Range<usize>);

/// The tokens of `text`, with a `Newline` after each statement's line, and an `Indent` and a
/// `Dedent` around each block. Blank lines, and line breaks inside parentheses, give nothing.
pub fn tokens(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    let start = if text.starts_with('\u{FEFF}') { 3 } else { 0 };
    let mut lexer = Token::lexer(text);
    lexer.bump(start);
    let mut raw = lexer.spanned();
    let mut layout = Layout { text, line_start: Some(start), ..Layout::default() };
    std::iter::from_fn(move || {
        while layout.ready.is_empty() {
            let Some(lexeme) = raw.next() else {
                layout.finish();
                break;
            };
            layout.push(lexeme);
        }
        layout.ready.pop_front()
    })
}

#[derive(Default)]
struct Layout<'input> {
    text: &'input str,
    /// Where the current line starts, until its first token is seen.
    line_start: Option<usize>,
    /// The indentation of each open block. It is compared as text, so no tab width is needed.
    margins: Vec<&'input str>,
    open_parentheses: usize,
    ready: VecDeque<Lexeme<'input>>,
}

impl<'input> Layout<'input> {
    fn push(&mut self, (token, span): Lexeme<'input>) {
        match token {
            Ok(Token::Newline) if self.open_parentheses > 0 => return,
            Ok(Token::Newline) => return self.end_line(span),
            Ok(Token::Sign("(")) => self.open_parentheses += 1,
            Ok(Token::Sign(")")) => self.open_parentheses = self.open_parentheses.saturating_sub(1),
            _ => {}
        }
        if let Some(line_start) = self.line_start.take() {
            self.set_margin(&self.text[line_start..span.start], span.start);
        }
        self.ready.push_back((token, span));
    }

    fn finish(&mut self) {
        let end = self.text.len();
        self.end_line(end..end);
        self.set_margin("", end);
    }

    fn end_line(&mut self, line_break: Range<usize>) {
        if self.line_start.replace(line_break.end).is_none() {
            self.ready.push_back((Ok(Token::Newline), line_break));
        }
    }

    /// Opens or closes blocks until `margin` is the innermost. The new tokens have empty spans at
    /// `at`.
    fn set_margin(&mut self, margin: &'input str, at: usize) {
        let current = self.margins.last().unwrap_or(&"");
        if margin.len() > current.len() && margin.starts_with(current) {
            self.margins.push(margin);
            self.ready.push_back((Ok(Token::Indent), at..at));
        } else if margin.is_empty() || self.margins.iter().rev().any(|open| *open == margin) {
            while self.margins.pop_if(|open| *open != margin).is_some() {
                self.ready.push_back((Ok(Token::Dedent), at..at));
            }
        } else {
            self.ready.push_back((Err(LexError::UnknownIndentation), at..at));
        }
    }
}
