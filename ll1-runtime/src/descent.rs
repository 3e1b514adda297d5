//! What the generated rule functions of a typed parser call.

pub(crate) mod capacity;
pub(crate) mod contextual;
pub(crate) mod external;
pub(crate) mod follow;
pub(crate) mod glance;
pub(crate) mod limits;
pub(crate) mod parser;
pub(crate) mod spanned;
pub(crate) mod table_aid;
pub(crate) mod text;
pub(crate) mod types;
