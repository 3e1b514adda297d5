//! What the readers and the commands need of a grammar besides the BNF of ll1-core.

pub mod shape;
pub mod spelling;
