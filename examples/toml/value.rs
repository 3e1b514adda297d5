//! What a TOML file means.

use std::borrow::Cow;
use std::ops::{Index, IndexMut};

use indexmap::IndexMap;

use super::datetime::Datetime;

/// The tables of a file, in one list.
///
/// A key such as `a.a.a.a` nests tables as deep as it is long, which no limit of the parser bounds.
/// So a value holds a table by its id, and dropping a document takes no stack for them.
pub struct Document<'input>(Vec<Table<'input>>);

/// Names a table of a [`Document`].
#[derive(Clone, Copy)]
pub struct TableId(usize);

/// Keys and their values, in the order of the file.
pub struct Table<'input> {
    pub entries: IndexMap<Cow<'input, str>, Value<'input>>,
    pub origin: Origin,
}

/// How a table was made, which decides what may still add to it.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// As `a` is by `[a.b]`. It can still be defined.
    Implied,
    /// By `[a]` or `[[a]]`.
    Header,
    /// As `a` is by `a.b = 1`.
    DottedKey,
    /// By `{ … }`. Nothing after the closing brace can add to it.
    Inline,
}

/// A value. A string borrows from the input, unless it has an escape or a CRLF.
pub enum Value<'input> {
    String(Cow<'input, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime(Datetime),
    Array(Vec<Value<'input>>),
    Table(TableId),
}

impl Document<'_> {
    /// The table that holds all others.
    pub const ROOT: TableId = TableId(0);

    /// A document with an empty root.
    pub fn new() -> Self {
        let mut document = Self(Vec::new());
        document.add_table(Origin::Header);
        document
    }

    /// Adds an empty table, which no value holds yet.
    pub fn add_table(&mut self, origin: Origin) -> TableId {
        self.0.push(Table { entries: IndexMap::new(), origin });
        TableId(self.0.len() - 1)
    }
}

impl<'input> Index<TableId> for Document<'input> {
    type Output = Table<'input>;

    fn index(&self, id: TableId) -> &Table<'input> {
        &self.0[id.0]
    }
}

impl IndexMut<TableId> for Document<'_> {
    fn index_mut(&mut self, id: TableId) -> &mut Self::Output {
        &mut self.0[id.0]
    }
}
