//! With `precedence!`.

use super::number;

pub fn evaluate(input: &str) -> Option<u64> {
    arithmetic::total(input.as_bytes()).ok()
}

peg::parser! {
    grammar arithmetic() for [u8] {
        pub rule total() -> u64 = _ v:(e:expr() ";" _ { e })* { v.into_iter().fold(0, u64::wrapping_add) }

        rule expr() -> u64 = precedence! {
            a:(@) "||" _ b:@ { u64::from(a != 0 || b != 0) }
            --
            a:(@) "&&" _ b:@ { u64::from(a != 0 && b != 0) }
            --
            a:(@) "|" _ b:@ { a | b }
            --
            a:(@) "^" _ b:@ { a ^ b }
            --
            a:(@) "&" _ b:@ { a & b }
            --
            a:(@) "==" _ b:@ { u64::from(a == b) }
            --
            a:(@) "<" _ b:@ { u64::from(a < b) }
            --
            a:(@) "<<" _ b:@ { a.wrapping_shl(b as u32) }
            --
            a:(@) "+" _ b:@ { a.wrapping_add(b) }
            a:(@) "-" _ b:@ { a.wrapping_sub(b) }
            --
            a:(@) "*" _ b:@ { a.wrapping_mul(b) }
            --
            "-" _ a:(@) { a.wrapping_neg() }
            --
            n:$(quiet! { [b'0'..=b'9']+ }) _ { number(n) }
            "(" _ e:expr() ")" _ { e }
        }

        rule _ = quiet! { [b' ' | b'\t' | b'\n' | b'\r']* }
    }
}
