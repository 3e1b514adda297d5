//! Integer expressions with C's ten levels of infix operators, each ended by `;`.
//! Each module has `evaluate`, which gives their sum. Arithmetic wraps.

pub mod peg;
pub mod winnow;

/// The value of a run of digits.
#[inline]
pub fn number(digits: &[u8]) -> u64 {
    digits
        .iter()
        .fold(0, |value: u64, digit| value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')))
}
