//! What `trace` and `generate` run.
//!
//! A `grammar!` with no errors runs on the machine of `ll1-machine`, so the command agrees with the
//! generated parser. Any other grammar has no such parser, and runs on its plain BNF.

pub mod compiled;
pub mod lexer;
pub mod names;
pub mod predictive;
