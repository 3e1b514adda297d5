//! The JSON example's parser.

#![no_main]
#![allow(dead_code, reason = "only the parser of the example is used")]

#[macro_use]
mod agreement;
#[path = "../../examples/json/value.rs"]
mod value;

include!(concat!(env!("OUT_DIR"), "/json.rs"));

libfuzzer_sys::fuzz_target!(|text: &str| assert_agreement!(json::value, text));
