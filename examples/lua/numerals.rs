//! The values of Lua's numerals.

use super::ast::Number;

/// The value of a `NUMERAL` token, whose form is not yet checked.
pub fn value(token: &[u8]) -> Result<Number, String> {
    let number = str::from_utf8(token).ok().and_then(|text| match token {
        [b'0', b'x' | b'X', ..] => hexadecimal(&text[2..]),
        // An integer that does not fit is a float.
        _ => text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok(),
    });
    number.ok_or_else(|| format!("malformed number `{}`", token.escape_ascii()))
}

/// The value of what follows `0x`.
fn hexadecimal(text: &str) -> Option<Number> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = || whole.chars().chain(fraction.chars()).map(|digit| digit.to_digit(16));
    digits().next()?;
    if whole == text {
        // An integer that does not fit wraps around.
        let value = digits().try_fold(0, |value, digit| Some(value << 4 | i64::from(digit?)));
        return value.map(Number::Integer);
    }

    if !exponent.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    // Parsing the exponent as a float makes one of any length saturate.
    let exponent = exponent.parse::<f64>().ok()? as i32;
    let mut exponent = i64::from(exponent) - 4 * fraction.len() as i64;
    let mut bits = 0;
    for digit in digits() {
        if bits < 1 << 60 {
            bits = bits << 4 | u64::from(digit?);
        } else {
            // For the remaining digits, rounding only needs to know whether all are 0.
            bits |= u64::from(digit? != 0);
            exponent += 4;
        }
    }
    Some(Number::Float(nearest_float(bits.into(), exponent)))
}

/// `bits` × 2^`exponent`, rounded once, with ties to even.
fn nearest_float(mut bits: u128, exponent: i64) -> f64 {
    const SMALLEST_EXPONENT: i64 = -1074;
    let width = i64::from(u128::BITS - bits.leading_zeros());
    let excess = (width - 53).max(SMALLEST_EXPONENT - exponent).clamp(0, 100);
    if excess > 0 {
        bits = (bits + (1 << (excess - 1)) - 1 + (bits >> excess & 1)) >> excess;
    }
    // In two halves, because the whole power may be too large or too small for a float.
    let exponent = (exponent + excess).clamp(-2000, 2000) as i32;
    bits as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
}
