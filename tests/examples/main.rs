//! The examples, run as the programs that they are.

mod calc;
mod indent;
mod javascript;
mod json;
mod jsonc;
mod lua;
mod pl0;
mod program;
mod python;
mod search;
mod toml;
