//! Evaluating expressions with ten levels of infix operators.

use fastrand::Rng;
use peers::arithmetic::{number, peg, winnow};

use crate::race::{self, Runner};

ll1::grammar! {
    mod grammar;

    skip r"[ \t\n\r]+";
    token NUM = r"[0-9]+";

    pub rule total -> u64 = v:(e:expr ";" { e })* { v.into_iter().fold(0, u64::wrapping_add) };

    rule expr -> u64
        = #[left(1)] a:expr "||" b:expr { u64::from(a != 0 || b != 0) }
        | #[left(2)] a:expr "&&" b:expr { u64::from(a != 0 && b != 0) }
        | #[left(3)] a:expr "|" b:expr { a | b }
        | #[left(4)] a:expr "^" b:expr { a ^ b }
        | #[left(5)] a:expr "&" b:expr { a & b }
        | #[left(6)] a:expr "==" b:expr { u64::from(a == b) }
        | #[left(7)] a:expr "<" b:expr { u64::from(a < b) }
        | #[left(8)] a:expr "<<" b:expr { a.wrapping_shl(b as u32) }
        | #[left(9)] a:expr "+" b:expr { a.wrapping_add(b) }
        | #[left(9)] a:expr "-" b:expr { a.wrapping_sub(b) }
        | #[left(10)] a:expr "*" b:expr { a.wrapping_mul(b) }
        | #[prefix(11)] "-" a:expr { a.wrapping_neg() }
        | "(" e:expr ")" { e }
        | n:NUM { number(n.as_bytes()) };
}

const OPERATORS: &[&str] =
    &["||", "&&", "|", "^", "&", "==", "<", "<<", "+", "+", "+", "-", "-", "*", "*"];

pub fn run() {
    let files = [("spaced", program(" ")), ("tight", program(""))];
    for (name, text) in &files {
        let ours = grammar::total(text).ok();
        assert!(
            ours.is_some() && ours == winnow::evaluate(text) && ours == peg::evaluate(text),
            "{name}"
        );
    }
    let runners = [
        Runner::new("ll1", grammar::total),
        Runner::new("winnow", winnow::evaluate),
        Runner::new("peg", peg::evaluate),
    ];
    race::table("Evaluating arithmetic", &runners, &files);
}

/// Random expressions, with `gap` around each infix operator.
fn program(gap: &str) -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < 1_000_000 {
        expression(&mut rng, gap, 3, &mut text);
        text += ";\n";
    }
    text
}

fn expression(rng: &mut Rng, gap: &str, depth: u8, text: &mut String) {
    for operand in 0..rng.usize(2..7) {
        if operand > 0 {
            text.extend([gap, OPERATORS[rng.usize(..OPERATORS.len())], gap]);
        }
        text.extend((rng.u8(..16) == 0).then_some('-'));
        if depth > 0 && rng.u8(..6) == 0 {
            text.push('(');
            expression(rng, gap, depth - 1, text);
            text.push(')');
        } else {
            let digits = rng.u32(1..6);
            *text += &rng.u32(..10u32.pow(digits)).to_string();
        }
    }
}
