//! With winnow's own Pratt parser.

use winnow::Result;
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::Infix::Left;
use winnow::combinator::{
    Prefix, alt, delimited, dispatch, empty, expression, fail, peek, preceded, repeat, terminated,
};
use winnow::prelude::*;
use winnow::token::any;

use super::number;

pub fn evaluate(input: &str) -> Option<u64> {
    let total = repeat(0.., terminated(expr, b';')).fold(|| 0, u64::wrapping_add);
    terminated(total, multispace0).parse(input.as_bytes()).ok()
}

fn expr(input: &mut &[u8]) -> Result<u64> {
    let operand = dispatch! { peek(any);
        b'(' => delimited(b'(', expr, b')'),
        _ => digit1.map(number),
    };
    expression(delimited(multispace0, operand, multispace0))
        .prefix(preceded(
            (multispace0, b'-'),
            empty.map(|()| Prefix(21, |_, a: u64| Ok(a.wrapping_neg()))),
        ))
        .infix(dispatch! { any;
            b'|' => alt((
                b'|'.value(Left(1, |_, a, b| Ok(u64::from(a != 0 || b != 0)))),
                empty.value(Left(5, |_, a, b| Ok(a | b))),
            )),
            b'&' => alt((
                b'&'.value(Left(3, |_, a, b| Ok(u64::from(a != 0 && b != 0)))),
                empty.value(Left(9, |_, a, b| Ok(a & b))),
            )),
            b'^' => Left(7, |_, a, b| Ok(a ^ b)),
            b'=' => b'='.value(Left(11, |_, a, b| Ok(u64::from(a == b)))),
            b'<' => alt((
                b'<'.value(Left(15, |_, a: u64, b| Ok(a.wrapping_shl(b as u32)))),
                empty.value(Left(13, |_, a, b| Ok(u64::from(a < b)))),
            )),
            b'+' => Left(17, |_, a: u64, b| Ok(a.wrapping_add(b))),
            b'-' => Left(17, |_, a: u64, b| Ok(a.wrapping_sub(b))),
            b'*' => Left(19, |_, a: u64, b| Ok(a.wrapping_mul(b))),
            _ => fail,
        })
        .parse_next(input)
}
