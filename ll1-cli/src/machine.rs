//! What `trace` and `generate` run.
//!
//! A `grammar!` with no errors runs on the runtime's own machine, so the command agrees with the
//! generated parser. Any other grammar has no such parser, and runs on its plain BNF.

pub mod compiled;
pub mod lexer;
pub mod names;
pub mod predictive;

/// The runtime reads statics. The command builds one grammar and exits, so it never frees them.
fn leak<T: ?Sized>(value: impl Into<Box<T>>) -> &'static T {
    Box::leak(value.into())
}
