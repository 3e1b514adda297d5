//! What keeps a program from being LL(1), as data.

pub(crate) mod findings;
pub(crate) mod greedy;
pub(crate) mod size;
pub(crate) mod structure;
