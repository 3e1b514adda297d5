//! Generated parsers, as a user's crate sees them.

#![forbid(unsafe_code)]
#![deny(warnings)]

mod assertions;
mod contextual;
mod errors;
mod external;
mod factoring;
mod fallbacks;
mod flags;
mod fragments;
mod generics;
mod hostile;
mod hygiene;
mod indentation;
mod items;
mod limits;
mod lints;
mod lookahead;
mod loops;
mod no_prelude;
mod operators;
mod parameters;
mod patterns;
mod prefixes;
mod readings;
mod recover;
mod regexes;
mod scopes;
mod shortcuts;
mod spans;
mod table;
mod tokens;
mod views;

/// The message of a parse that must fail.
#[track_caller]
fn message<T: std::fmt::Debug, E: std::fmt::Display>(result: Result<T, ll1::Error<E>>) -> String {
    result.map_err(|error| error.to_string()).unwrap_err()
}

/// Runs `test` with the 2 MiB of stack that the limits promise to stay within.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
