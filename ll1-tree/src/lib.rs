//! Lossless trees, error recovery and completion for [`ll1`](https://docs.rs/ll1). Depend on `ll1`, not on this crate.
//!
//! Generated code [records](recorder) the tree of valid text, and the machine builds every other. All of that works on a
//! borrowed table, and gives an [`UntypedTree`](tree::UntypedTree). A grammar's own [`Tree`](tree::Tree) is a thin layer on it.
//!
//! Whatever `ll1` does not re-export serves generated code and the `ll1` command, and may change in any release.

#![no_std]

extern crate alloc;

pub mod builder;
pub mod completion;
pub mod recorder;
mod recovery;
pub mod replay;
mod storage;
pub mod tree;
