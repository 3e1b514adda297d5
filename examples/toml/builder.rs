//! Puts each header and pair in its table, and refuses what is defined twice.

use std::borrow::Cow;
use std::mem;

use indexmap::map::Entry;

use super::value::{Document, Origin, TableId, Value};

/// The names of `a.b.c`. A key of one name allocates nothing.
pub struct Key<'input> {
    pub first: Cow<'input, str>,
    pub rest: Vec<Cow<'input, str>>,
}

/// A document that is being read.
pub struct Builder<'input> {
    document: Document<'input>,
    /// The table of the innermost open `{`, or else of the last header.
    current: TableId,
}

impl<'input> Builder<'input> {
    /// A builder at the start of a file.
    pub fn new() -> Self {
        Self { document: Document::new(), current: Document::ROOT }
    }

    /// The document so far.
    pub fn finish(self) -> Document<'input> {
        self.document
    }

    /// `key = value`.
    pub fn insert(&mut self, key: Key<'input>, value: Value<'input>) -> Result<(), String> {
        let (table, name) = self.descend(self.current, key, Origin::DottedKey)?;
        match self.document[table].entries.entry(name) {
            Entry::Occupied(entry) => Err(format!("the key {:?} is defined twice", entry.key())),
            Entry::Vacant(entry) => {
                entry.insert(value);
                Ok(())
            }
        }
    }

    /// `[key]`.
    pub fn open_table(&mut self, key: Key<'input>) -> Result<(), String> {
        let (parent, name) = self.descend(Document::ROOT, key, Origin::Implied)?;
        self.current = match self.document[parent].entries.get(&name) {
            None => self.add_child(parent, name, Origin::Header),
            Some(&Value::Table(table)) if self.document[table].origin == Origin::Implied => table,
            Some(Value::Table(_)) => return Err(format!("the table {name:?} is defined twice")),
            Some(other) => return Err(self.redefinition(&name, other)),
        };
        self.document[self.current].origin = Origin::Header;
        Ok(())
    }

    /// `[[key]]`.
    pub fn open_array_element(&mut self, key: Key<'input>) -> Result<(), String> {
        let (parent, name) = self.descend(Document::ROOT, key, Origin::Implied)?;
        let known = self.document[parent].entries.get(&name);
        if let Some(other) = known.filter(|value| self.last_element(value).is_none()) {
            return Err(self.redefinition(&name, other));
        }
        self.current = self.document.add_table(Origin::Header);
        let array = self.document[parent].entries.entry(name).or_insert(Value::Array(Vec::new()));
        if let Value::Array(elements) = array {
            elements.push(Value::Table(self.current));
        }
        Ok(())
    }

    /// `{`. Gives the table to go back to.
    pub fn open_inline_table(&mut self) -> TableId {
        mem::replace(&mut self.current, self.document.add_table(Origin::Inline))
    }

    /// `}`. Gives the table that it ends.
    pub fn close_inline_table(&mut self, outer: TableId) -> Value<'input> {
        Value::Table(mem::replace(&mut self.current, outer))
    }

    /// Follows all names of `key` but the last, which it gives with its table. Tables that are
    /// missing on the way are made, with `origin`.
    fn descend(
        &mut self,
        mut table: TableId,
        key: Key<'input>,
        origin: Origin,
    ) -> Result<(TableId, Cow<'input, str>), String> {
        let mut last = key.first;
        for next in key.rest {
            let name = mem::replace(&mut last, next);
            table = match self.document[table].entries.get(&name) {
                None => self.add_child(table, name, origin),
                Some(value) => {
                    self.enter(value, origin).ok_or_else(|| self.redefinition(&name, value))?
                }
            };
            if origin == Origin::DottedKey {
                self.document[table].origin = origin;
            }
        }
        Ok((table, last))
    }

    /// The table in `value` that a key may add to, if the key makes tables with `origin`.
    fn enter(&self, value: &Value<'_>, origin: Origin) -> Option<TableId> {
        let is_header = origin != Origin::DottedKey;
        match *value {
            Value::Table(table) => match self.document[table].origin {
                Origin::Implied | Origin::DottedKey => Some(table),
                Origin::Header => is_header.then_some(table),
                Origin::Inline => None,
            },
            _ => self.last_element(value).filter(|_| is_header),
        }
    }

    /// The newest table of `value`, if that is an array that `[[…]]` has made.
    fn last_element(&self, value: &Value<'_>) -> Option<TableId> {
        let Value::Array(elements) = value else { return None };
        let &Value::Table(table) = elements.last()? else { return None };
        (self.document[table].origin == Origin::Header).then_some(table)
    }

    fn add_child(&mut self, parent: TableId, name: Cow<'input, str>, origin: Origin) -> TableId {
        let child = self.document.add_table(origin);
        self.document[parent].entries.insert(name, Value::Table(child));
        child
    }

    fn redefinition(&self, name: &str, value: &Value<'_>) -> String {
        let what = match *value {
            Value::Table(table) => match self.document[table].origin {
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
