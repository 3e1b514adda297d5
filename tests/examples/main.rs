//! The examples, run as the programs that they are.

mod calc;
mod json;
mod lua;
mod program;
