//! What a typed parser calls if its grammar has contexts, forks or named rules.

pub mod contextual;
pub mod follow;
pub mod glance;
pub mod table_aid;
