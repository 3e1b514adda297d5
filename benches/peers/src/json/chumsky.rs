//! On bytes, with the default error type, which costs nothing, and `check` for validating.

use chumsky::prelude::*;

use super::Value;
use crate::text;

pub fn validate(input: &str) -> bool {
    !json().check(input.as_bytes()).has_errors()
}

pub fn build(input: &str) -> Option<Value<'_>> {
    json().parse(input.as_bytes()).into_output()
}

fn json<'input>() -> impl Parser<'input, &'input [u8], Value<'input>> {
    let byte = |test: fn(&u8) -> bool| any().filter(test);
    let blanks = any().filter(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).repeated();
    let digits = any().filter(u8::is_ascii_digit).repeated().at_least(1);
    let number = just(b'-')
        .or_not()
        .then(just(b'0').ignored().or(digits))
        .then(just(b'.').then(digits).or_not())
        .then(one_of(b"eE").then(one_of(b"+-").or_not()).then(digits).or_not())
        .to_slice()
        .map(|digits| Value::Number(text(digits).parse().unwrap()));
    let plain = any().filter(|&byte| byte >= b' ' && byte != b'"' && byte != b'\\').repeated();
    let unicode = just(b'u').ignore_then(byte(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(b"\"\\/bfnrt").ignored().or(unicode));
    let string = plain
        .then(escape.then(plain).repeated())
        .to_slice()
        .map(text)
        .delimited_by(just(b'"'), just(b'"'));
    let sign = move |sign| just(sign).then(blanks);

    blanks.ignore_then(recursive(|value| {
        let member = string.then_ignore(blanks).then_ignore(sign(b':')).then(value.clone());
        choice((
            string.map(Value::String),
            number,
            value
                .separated_by(sign(b','))
                .collect()
                .delimited_by(sign(b'['), just(b']'))
                .map(Value::Array),
            member
                .separated_by(sign(b','))
                .collect()
                .delimited_by(sign(b'{'), just(b'}'))
                .map(Value::Object),
            just(b"true").to(Value::Bool(true)),
            just(b"false").to(Value::Bool(false)),
            just(b"null").to(Value::Null),
        ))
        .then_ignore(blanks)
    }))
}
