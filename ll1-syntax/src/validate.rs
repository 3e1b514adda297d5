//! The checks that need only the syntax tree: names, attributes, parameters and unused items.

pub(crate) mod byte_order_mark;
pub(crate) mod declarations;
pub(crate) mod flags;
pub(crate) mod names;
pub(crate) mod parameters;
pub(crate) mod tokens;
pub(crate) mod unused;
pub(crate) mod views;
