//! `extern` lexers.

use std::cell::Cell;
use std::ops::Range;

use ll1::ErrorKind;
use logos::Logos;

use crate::message;

#[derive(Logos, Debug)]
#[logos(skip " +")]
enum Token<'source> {
    #[token("+")]
    Plus,
    #[token("%")]
    Unlisted,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
    #[regex("[a-z]+")]
    Word(&'source str),
    #[regex("'[a-z]*'", |lexer| lexer.slice().to_owned())]
    Owned(String),
}

ll1::grammar! {
    mod plain;

    extern Token<'input> {
        "+" = Token::Plus;
        "let" = Token::Word("let");
        ZERO = Token::Number(n) if *n == 0;
        NUM as "a number" -> i64 = Token::Number(n) => n;
        WORD -> &'input str = Token::Word(word) => word;
        OWNED -> String = Token::Owned(text) => text;
    }

    pub rule sum -> i64 = #[left] a:sum "+" b:sum { a + b } | NUM | ZERO { 100 };
    pub rule binding -> (&'static str, &'input str, String, Range<usize>) = k:"let" w:WORD o:OWNED { (k, w, o, span!()) };
}

#[test]
fn a_logos_lexer_plugs_in_and_its_tokens_give_up_their_data() {
    assert_eq!(plain::sum(Token::lexer("1 + 2 + 0").spanned()).unwrap(), 103);
    let binding = plain::binding(Token::lexer(" let x 'y' ").spanned()).unwrap();
    assert_eq!(binding, ("let", "x", "'y'".into(), 1..10));
}

#[test]
fn errors_show_byte_offsets() {
    let sum = |input| plain::sum(Token::lexer(input).spanned());
    assert_eq!(message(sum("1 2")), "byte 2: expected `+` or end of input, found a number");
    assert_eq!(message(sum("1 +  ")), "byte 3: expected ZERO or a number, found end of input");
    for (input, found) in
        [("1 ?", "an invalid token"), ("1 %", "a token that the grammar does not have")]
    {
        let error = sum(input).unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("byte 2: expected `+` or end of input, found {found}")
        );
        assert!(matches!(error.kind(), ErrorKind::InvalidToken));
        assert_eq!((error.span(), error.line_column()), (2..3, None));
    }
}

#[derive(Debug, PartialEq)]
enum Error {
    Lexer(u8),
    Unit,
}

impl From<u8> for Error {
    fn from(code: u8) -> Self {
        Self::Lexer(code)
    }
}

impl From<()> for Error {
    fn from((): ()) -> Self {
        Self::Unit
    }
}

ll1::grammar! {
    mod own;
    type Error = Error;
    extern char { A = 'a'; B = 'b' | 'B'; C = 'c'; }
    pub rule all = A? B C?;
}

#[test]
fn a_lexers_own_error_reaches_the_caller_with_its_span() {
    let error = own::all([(Ok('a'), 0..1), (Err(7u8), 4..6)]).unwrap_err();
    assert_eq!((error.span(), error.into_kind()), (4..6, ErrorKind::Action(Error::Lexer(7))));
    assert_eq!(
        own::all([(Err(()), 0..1)]).unwrap_err().into_kind(),
        ErrorKind::Action(Error::Unit)
    );
    let boxed = plain::sum([(Err(std::fmt::Error), 2..3)]);
    assert_eq!(message(boxed), format!("byte 2: {}", std::fmt::Error));
}

#[test]
fn empty_tokens_at_one_offset_are_told_apart() {
    let error = own::all(['b', 'b'].map(|token| (Ok::<_, u8>(token), 5..5))).unwrap_err();
    assert_eq!(error.expected(), ["C", "end of input"]);
}

ll1::grammar! {
    mod words;
    extern &str { "+" = "+"; WORD -> &str = word => word; }
    pub rule sum -> Vec<&str> = WORD ++ "+";
}

#[test]
fn tokens_may_be_references() {
    let tokens =
        ["a", "+", "b"].into_iter().zip(0..).map(|(word, at)| (Ok::<_, ()>(word), at..at + 1));
    assert_eq!(words::sum(tokens).unwrap(), ["a", "b"]);
}

ll1::grammar! {
    mod pace(taken: &Cell<usize>, leads: &mut Vec<usize>);
    extern char { A = 'a'; "+" = '+'; "," = ','; "(" = '('; ")" = ')'; }

    pub rule list = sum ("," list)? { leads.push(taken.get() - span!().end) };
    rule sum as "a sum"
        = #[left] sum "+" sum { leads.push(taken.get() - span!().end) }
        | "(" (A* { leads.push(taken.get() - span!().end) }) ")"
        | A { leads.push(taken.get() - span!().end) };
}

#[test]
fn an_action_runs_before_the_second_token_after_it_is_read() {
    let (taken, mut leads) = (Cell::new(0), Vec::new());
    let tokens = "a+(aa)+a,a,(a)".char_indices().map(|(at, token)| {
        taken.set(at + 1);
        (Ok::<_, ()>(token), at..at + 1)
    });
    pace::list(tokens, &taken, &mut leads).unwrap();
    assert_eq!((leads.len(), leads.iter().max()), (10, Some(&1)), "{leads:?}");
}
