//! The interpreter of the static table of [`ll1`](https://docs.rs/ll1). Depend on `ll1`, not on this crate.
//!
//! It has all that goes beyond strict LL(1): contexts, indentation and lookahead. It also finds the tokens that can
//! come next, and random valid inputs. It works on a borrowed [`Table`](table::Table), so the `ll1` command can run it
//! on a grammar that it has just read.
//!
//! Whatever `ll1` does not re-export serves generated code and the sibling crates, and may change in any release.

#![no_std]

extern crate alloc;

pub mod descent;
pub mod generate;
pub mod lex;
pub mod machine;
pub mod steps;
pub mod table;
