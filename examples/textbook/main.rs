//! The expression grammar of every compiler course, in its textbook form:
//! `cargo run --example textbook -- "2 * (3 + 4)"`. With no input it prints its sets and table.
//!
//! The `calc` example parses the same with operator attributes.

#[path = "../common/mod.rs"]
mod common;

use std::process::ExitCode;

ll1::grammar! {
    mod textbook;

    skip r"\s+";
    token id = r"[0-9]+(\.[0-9]+)?";

    // Each tail gives the value of the rest of its chain. It is tail-recursive, so it runs as a
    // loop.
    pub rule E -> f64 = term:T rest:E_tail { term + rest };
    rule E_tail -> f64 = "+" term:T rest:E_tail { term + rest } | () { 0.0 };
    rule T -> f64 = factor:F rest:T_tail { factor * rest };
    rule T_tail -> f64 = "*" factor:F rest:T_tail { factor * rest } | () { 1.0 };
    rule F -> f64 = "(" value:E ")" { value } | digits:id { digits.parse()? };
}

fn main() -> ExitCode {
    let Some(input) = std::env::args_os().nth(1) else {
        return common::exit(common::print(&textbook::GRAMMAR));
    };
    let value = textbook::E(&input.to_string_lossy()).map_err(|error| error.to_string());
    common::exit(value.and_then(common::print))
}
