//! Puts each header and pair in its table, and refuses what is defined twice.

use std::mem;

use super::value::{Document, ListId, Loose, Origin, Value};

/// About how many bytes of a file make one entry.
const BYTES_PER_ENTRY: usize = 20;

/// A key that has been read: where its names start among those that the builder holds.
pub struct Key(usize);

/// A document that is being read.
pub struct Builder<'input> {
    document: Document<'input>,
    /// The list of the innermost open bracket, or else the table of the last header.
    current: ListId,
    /// The names of the keys whose pair or header has not ended.
    names: Vec<&'input str>,
}

impl<'input> Builder<'input> {
    /// A builder at the start of a file of `length` bytes.
    pub fn new(length: usize) -> Self {
        let document = Document::with_capacity(length / BYTES_PER_ENTRY);
        Self { document, current: Document::ROOT, names: Vec::new() }
    }

    /// The document so far.
    pub fn finish(self) -> Document<'input> {
        self.document
    }

    /// One name of a key. Gives the key that starts with it.
    #[inline]
    pub fn name(&mut self, name: &'input str) -> Key {
        self.names.push(name);
        Key(self.names.len() - 1)
    }

    /// A value, whose pair or array has not ended.
    #[inline]
    pub fn value(&mut self, value: Value<'input>) -> Loose {
        self.document.store(value)
    }

    /// `key = value`.
    #[inline]
    pub fn insert(&mut self, key: Key, value: Loose) -> Result<(), String> {
        let (table, name) = self.descend(self.current, key, Origin::DottedKey)?;
        if self.document.get(table, name).is_some() {
            return Err(format!("the key {name:?} is defined twice"));
        }
        self.document.insert(table, name, value);
        Ok(())
    }

    /// An item of the open array.
    #[inline]
    pub fn push(&mut self, value: Loose) {
        self.document.push(self.current, value);
    }

    /// `[key]`.
    pub fn open_table(&mut self, key: Key) -> Result<(), String> {
        let (parent, name) = self.descend(Document::ROOT, key, Origin::Implied)?;
        self.current = match self.document.get(parent, name) {
            None => self.add_child(parent, name, Origin::Header, Value::Table),
            Some(Value::Table(table)) if self.document.origin(table) == Origin::Implied => table,
            Some(Value::Table(_)) => return Err(format!("the table {name:?} is defined twice")),
            Some(other) => return Err(self.redefinition(name, other)),
        };
        self.document.define(self.current, Origin::Header);
        Ok(())
    }

    /// `[[key]]`.
    pub fn open_array_element(&mut self, key: Key) -> Result<(), String> {
        let (parent, name) = self.descend(Document::ROOT, key, Origin::Implied)?;
        let array = match self.document.get(parent, name) {
            None => self.add_child(parent, name, Origin::Header, Value::Array),
            Some(Value::Array(array)) if self.document.origin(array) == Origin::Header => array,
            Some(other) => return Err(self.redefinition(name, other)),
        };
        self.current = self.document.add_list(Origin::Header);
        let element = self.value(Value::Table(self.current));
        self.document.push(array, element);
        Ok(())
    }

    /// The `{` or `[` of a value. Gives the list to go back to.
    pub fn open_bracket(&mut self) -> ListId {
        mem::replace(&mut self.current, self.document.add_list(Origin::Inline))
    }

    /// Called at a `}` or `]`. Gives the list that the bracket ends, as a value.
    pub fn close_bracket(&mut self, outer: ListId, as_value: fn(ListId) -> Value<'input>) -> Loose {
        let list = mem::replace(&mut self.current, outer);
        self.value(as_value(list))
    }

    /// Follows all names of `key` but the last, which it gives with its table. Tables that are
    /// missing on the way are made, with `origin`.
    #[inline]
    fn descend(
        &mut self,
        mut table: ListId,
        Key(first): Key,
        origin: Origin,
    ) -> Result<(ListId, &'input str), String> {
        let last = self.names.pop().unwrap_or_default();
        for index in first..self.names.len() {
            table = self.enter(table, self.names[index], origin)?;
        }
        self.names.truncate(first);
        Ok((table, last))
    }

    /// The table called `name` in `parent` that a key may add to, if the key makes tables with `origin`.
    fn enter(
        &mut self,
        parent: ListId,
        name: &'input str,
        origin: Origin,
    ) -> Result<ListId, String> {
        let Some(value) = self.document.get(parent, name) else {
            return Ok(self.add_child(parent, name, origin, Value::Table));
        };
        let is_header = origin != Origin::DottedKey;
        let table = match value {
            Value::Table(table) => match self.document.origin(table) {
                Origin::Implied | Origin::DottedKey => Some(table),
                Origin::Header => is_header.then_some(table),
                Origin::Inline => None,
            },
            _ => self.last_element(value).filter(|_| is_header),
        };
        let table = table.ok_or_else(|| self.redefinition(name, value))?;
        if !is_header {
            self.document.define(table, origin);
        }
        Ok(table)
    }

    /// The newest table of `value`, if that is an array that `[[…]]` has made.
    fn last_element(&self, value: Value<'_>) -> Option<ListId> {
        let Value::Array(array) = value else { return None };
        let (_, Value::Table(table)) = self.document.backwards(array).next()? else { return None };
        (self.document.origin(array) == Origin::Header).then_some(table)
    }

    fn add_child(
        &mut self,
        parent: ListId,
        name: &'input str,
        origin: Origin,
        as_value: impl Fn(ListId) -> Value<'input>,
    ) -> ListId {
        let child = self.document.add_list(origin);
        let value = self.value(as_value(child));
        self.document.insert(parent, name, value);
        child
    }

    fn redefinition(&self, name: &str, value: Value<'_>) -> String {
        let what = match value {
            Value::Table(table) => match self.document.origin(table) {
                Origin::Inline => "an inline table",
                Origin::Header => "a table with a header of its own",
                Origin::Implied | Origin::DottedKey => "a table",
            },
            _ if self.last_element(value).is_some() => "an array of tables",
            _ => "a value",
        };
        format!("the key {name:?} is already defined as {what}")
    }
}
