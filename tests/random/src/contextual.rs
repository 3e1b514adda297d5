//! Grammars whose tokens depend on their place, or whose choices look ahead.

mod agreement;
mod cases;
mod guarded;
mod promises;
mod verdicts;
