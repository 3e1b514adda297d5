use winnow::Result;
use winnow::ascii::line_ending;
use winnow::combinator::{alt, repeat, separated};
use winnow::prelude::*;
use winnow::token::take_till;

use super::Table;
use crate::text;

pub fn validate(input: &str) -> bool {
    let row = separated::<_, _, (), _, _, _, _>(1.., field, b',');
    separated::<_, _, (), _, _, _, _>(1.., row, line_ending).parse(input.as_bytes()).is_ok()
}

pub fn build(input: &str) -> Option<Table<'_>> {
    let row = separated::<_, _, Vec<_>, _, _, _, _>(1.., field, b',');
    separated(1.., row, line_ending).parse(input.as_bytes()).ok()
}

fn field<'input>(input: &mut &'input [u8]) -> Result<&'input str> {
    let quoted = repeat::<_, _, (), _, _>(1.., (b'"', take_till(0.., b'"'), b'"')).take();
    alt((quoted, take_till(0.., (b',', b'"', b'\r', b'\n')))).map(text).parse_next(input)
}
