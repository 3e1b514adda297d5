//! Grammars whose tokens depend on their place, or whose choices look ahead.

mod agreement;
mod bnf;
mod grow;
mod inputs;
mod model;
mod reference;
mod scanner;
mod stacks;
mod verdicts;
