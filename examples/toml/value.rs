//! What a TOML file means.

use std::iter::successors;

use foldhash::HashMap;

use super::datetime::Datetime;

/// A table with more keys than this is searched by hashing.
const MAX_UNINDEXED: usize = 32;

/// The tables and arrays of a file, which are both lists of entries.
///
/// A key such as `a.a.a.a` nests tables as deep as it is long, which no limit of the parser bounds.
/// So a value holds a list by its id, and no code needs to recurse. All entries share one
/// `Vec`, so that a list needs no allocation of its own.
pub struct Document<'input> {
    lists: Vec<List>,
    entries: Vec<Entry<'input>>,
    /// The entries of the large tables.
    index: HashMap<(ListId, &'input str), usize>,
}

/// Names a table or an array of a [`Document`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ListId(usize);

/// Names an entry that no list holds yet.
pub struct Loose(usize);

struct List {
    last: Option<usize>,
    keys: usize,
    /// The [`signature`]s of its keys, which spare most searches for one that it lacks.
    signatures: u64,
    origin: Origin,
}

struct Entry<'input> {
    /// In an array it is empty.
    key: &'input str,
    value: Value<'input>,
    previous: Option<usize>,
}

/// How a table or an array was made, which decides what may still add to it.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// As `a` is by `[a.b]`. It can still be defined.
    Implied,
    /// By `[a]` or `[[a]]`.
    Header,
    /// As `a` is by `a.b = 1`.
    DottedKey,
    /// By `{ … }` or `[ … ]` as a value. Nothing after the closing bracket can add to it.
    Inline,
}

/// A value. A string borrows from the input, or if it has an escape or a CRLF from an arena.
#[derive(Clone, Copy)]
pub enum Value<'input> {
    String(&'input str),
    Integer(i64),
    Float(f64),
    // With a `bool` among them, values would be copied in odd pieces, which is slow.
    True,
    False,
    Datetime(&'input Datetime),
    Array(ListId),
    Table(ListId),
}

impl<'input> Document<'input> {
    /// The table that holds all others.
    pub const ROOT: ListId = ListId(0);

    /// A document with an empty root, and room for so many entries.
    pub fn with_capacity(entries: usize) -> Self {
        let (lists, entries) = (Vec::with_capacity(entries / 2), Vec::with_capacity(entries));
        let mut document = Self { lists, entries, index: HashMap::default() };
        document.add_list(Origin::Header);
        document
    }

    /// Adds an empty table or array, which no value holds yet.
    pub fn add_list(&mut self, origin: Origin) -> ListId {
        self.lists.push(List { last: None, keys: 0, signatures: 0, origin });
        ListId(self.lists.len() - 1)
    }

    /// How `list` was made.
    pub fn origin(&self, list: ListId) -> Origin {
        self.lists[list.0].origin
    }

    /// Says how a table that was only implied has been defined.
    pub fn define(&mut self, table: ListId, origin: Origin) {
        self.lists[table.0].origin = origin;
    }

    /// The keys and values of `list`, the last first.
    pub fn backwards(&self, list: ListId) -> impl Iterator<Item = (&'input str, Value<'input>)> {
        let entries = chain(&self.entries, self.lists[list.0].last);
        entries.map(|(_, entry)| (entry.key, entry.value))
    }

    /// The value of `key` in `table`.
    #[inline]
    pub fn get(&self, table: ListId, key: &'input str) -> Option<Value<'input>> {
        if self.lists[table.0].signatures & signature(key) == 0 {
            None
        } else {
            self.search(table, key)
        }
    }

    fn search(&self, table: ListId, key: &'input str) -> Option<Value<'input>> {
        if self.lists[table.0].keys > MAX_UNINDEXED {
            return self.index.get(&(table, key)).map(|&at| self.entries[at].value);
        }
        self.backwards(table).find(|&(known, _)| known == key).map(|(_, value)| value)
    }

    /// Stores `value` until its list is known. That is faster than to pass it from rule to rule.
    #[inline]
    pub fn store(&mut self, value: Value<'input>) -> Loose {
        self.entries.push(Entry { key: "", value, previous: None });
        Loose(self.entries.len() - 1)
    }

    /// Adds `value` to the end of `array`.
    #[inline]
    pub fn push(&mut self, array: ListId, Loose(at): Loose) {
        self.entries[at].previous = self.lists[array.0].last.replace(at);
    }

    /// Adds a `key` that `table` does not have.
    #[inline]
    pub fn insert(&mut self, table: ListId, key: &'input str, value: Loose) {
        let list = &mut self.lists[table.0];
        (list.keys, list.signatures) = (list.keys + 1, list.signatures | signature(key));
        let is_large = list.keys > MAX_UNINDEXED;
        self.entries[value.0].key = key;
        self.push(table, value);
        if is_large {
            self.update_index(table);
        }
    }

    #[cold]
    fn update_index(&mut self, table: ListId) {
        let List { last, keys, .. } = self.lists[table.0];
        let new = chain(&self.entries, last).take(if keys == MAX_UNINDEXED + 1 { keys } else { 1 });
        self.index.extend(new.map(|(at, entry)| ((table, entry.key), at)));
    }
}

/// One bit, which depends on the length and the ends of `key`.
fn signature(key: &str) -> u64 {
    let ends = match *key.as_bytes() {
        [first, .., last] => 3 * usize::from(first) + 7 * usize::from(last),
        _ => 0,
    };
    1 << ((key.len() + ends) % 64)
}

/// The entry at `last` and those before it in its list, each with its place.
fn chain<'all, 'input>(
    entries: &'all [Entry<'input>],
    last: Option<usize>,
) -> impl Iterator<Item = (usize, &'all Entry<'input>)> {
    successors(last, |&at| entries[at].previous).map(|at| (at, &entries[at]))
}
