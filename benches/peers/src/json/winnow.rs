//! On bytes, with `dispatch!` for choices and `take_while` for runs.

use winnow::Result;
use winnow::ascii::digit1;
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, repeat, separated, separated_pair,
};
use winnow::prelude::*;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_while};

use super::Value;
use crate::text;

pub fn validate(input: &str) -> bool {
    delimited(blanks, check, blanks).parse(input.as_bytes()).is_ok()
}

pub fn build(input: &str) -> Option<Value<'_>> {
    delimited(blanks, value, blanks).parse(input.as_bytes()).ok()
}

fn check(input: &mut &[u8]) -> Result<()> {
    dispatch! { peek(any);
        b'"' => string.void(),
        b'-' | b'0'..=b'9' => number.void(),
        b'[' => delimited((b'[', blanks), separated(0.., check, comma), (blanks, b']')),
        b'{' => delimited((b'{', blanks), separated(0.., (string, colon, check).void(), comma), (blanks, b'}')),
        b't' => "true".void(),
        b'f' => "false".void(),
        b'n' => "null".void(),
        _ => fail,
    }
    .parse_next(input)
}

fn value<'input>(input: &mut &'input [u8]) -> Result<Value<'input>> {
    let member = |input: &mut _| separated_pair(string, colon, value).parse_next(input);
    dispatch! { peek(any);
        b'"' => string.map(Value::String),
        b'-' | b'0'..=b'9' => number.try_map(str::parse).map(Value::Number),
        b'[' => delimited((b'[', blanks), separated(0.., value, comma), (blanks, b']')).map(Value::Array),
        b'{' => delimited((b'{', blanks), separated(0.., member, comma), (blanks, b'}')).map(Value::Object),
        b't' => "true".value(Value::Bool(true)),
        b'f' => "false".value(Value::Bool(false)),
        b'n' => "null".value(Value::Null),
        _ => fail,
    }
    .parse_next(input)
}

fn string<'input>(input: &mut &'input [u8]) -> Result<&'input str> {
    let plain = || take_while(0.., |byte| byte >= b' ' && byte != b'"' && byte != b'\\');
    let escaped = dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    };
    let body = (plain(), repeat::<_, _, (), _, _>(0.., (b'\\', escaped, plain())));
    delimited(b'"', body.take(), b'"').map(text).parse_next(input)
}

fn number<'input>(input: &mut &'input [u8]) -> Result<&'input str> {
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    (opt(b'-'), alt((b'0'.void(), digit1.void())), opt((b'.', digit1)), opt(exponent))
        .take()
        .map(text)
        .parse_next(input)
}

fn comma(input: &mut &[u8]) -> Result<()> {
    (blanks, b',', blanks).void().parse_next(input)
}

fn colon(input: &mut &[u8]) -> Result<()> {
    (blanks, b':', blanks).void().parse_next(input)
}

fn blanks(input: &mut &[u8]) -> Result<()> {
    take_while(0.., (b' ', b'\t', b'\n', b'\r')).void().parse_next(input)
}
