//! The Lua example's parser.

#![no_main]
#![allow(clippy::duplicate_mod, reason = "it is compiled with and without fast paths")]
#![allow(dead_code, reason = "only the parser of the example is used")]

#[macro_use]
mod agreement;

include!(concat!(env!("OUT_DIR"), "/lua.rs"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| assert_agreement!(lua::chunk, bytes));
