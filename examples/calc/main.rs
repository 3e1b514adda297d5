//! A calculator with operators: `cargo run --example calc -- "2 * (3 + 4)"`.

use std::process::ExitCode;

ll1::grammar! {
    /// Integer arithmetic that reports overflow and division by zero.
    mod calc;

    skip r"\s+";
    token NUM as "a number" = r"[0-9]+";

    pub rule expr -> i64
        = #[left(1)]   a:expr "+" b:expr { fits(a.checked_add(b))? }
        | #[left(1)]   a:expr "-" b:expr { fits(a.checked_sub(b))? }
        | #[left(2)]   a:expr "*" b:expr { fits(a.checked_mul(b))? }
        | #[left(2)]   a:expr "/" b:expr { fits(a.checked_div(nonzero(b)?))? }
        | #[prefix(3)] "-" e:expr        { fits(e.checked_neg())? }
        | #[right(4)]  a:expr "^" b:expr { power(a, b)? }
        | "(" e:expr ")"                 { e }
        | n:NUM                          { n.parse()? };
}

fn fits(result: Option<i64>) -> Result<i64, &'static str> {
    result.ok_or("the result does not fit in 64 bits")
}

fn nonzero(divisor: i64) -> Result<i64, &'static str> {
    if divisor == 0 { Err("division by zero") } else { Ok(divisor) }
}

fn power(base: i64, exponent: i64) -> Result<i64, &'static str> {
    let exponent = exponent.try_into().map_err(|_| "the exponent is negative or too large")?;
    fits(base.checked_pow(exponent))
}

fn main() -> ExitCode {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    match calc::expr(&words.collect::<Vec<_>>().join(" ")) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
