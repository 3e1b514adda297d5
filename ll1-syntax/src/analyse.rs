//! What keeps a program from being LL(1), as data.

pub(crate) mod assertions;
pub(crate) mod cells;
pub(crate) mod findings;
pub(crate) mod forks;
pub(crate) mod greedy;
pub(crate) mod meetings;
pub(crate) mod size;
pub(crate) mod structure;
pub(crate) mod trials;
