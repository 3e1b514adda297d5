//! Trees as text, for people.

use core::fmt::{self, Debug, Display, Write};

use super::{Event, Leaf, Node, Syntax, Tree};

/// How many levels are indented. A deeper line gives its level, so the outline stays linear.
const MAX_INDENT: usize = 40;

impl<R: Syntax, E> Display for Tree<'_, R, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

/// The outline, and then the errors.
impl<R: Syntax, E: Debug> Debug for Tree<'_, R, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")?;
        self.errors.iter().try_for_each(|error| writeln!(f, "{error:?}"))
    }
}

impl<R: Syntax> Display for Node<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for event in self.walk() {
            let line: &dyn Debug = match &event {
                Event::Enter(node) => node,
                Event::Leaf(leaf) => leaf,
                Event::Leave(_) => {
                    depth -= 1;
                    continue;
                }
            };
            write!(f, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
            if depth > MAX_INDENT {
                write!(f, "[{depth}] ")?;
            }
            writeln!(f, "{line:?}")?;
            depth += usize::from(matches!(event, Event::Enter(_)));
        }
        Ok(())
    }
}

/// Its line of the outline.
impl<R: Syntax> Debug for Node<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let note = if self.is_missing() { " (missing)" } else { "" };
        write!(f, "{:?} {:?}{note}", self.rule(), self.span())
    }
}

/// Its line of the outline.
impl<R: Syntax> Debug for Leaf<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?}", self.kind(), self.span())?;
        if self.is_missing() {
            return f.write_str(" (missing)");
        }
        if let Some(bytes) = self.storage.bytes {
            write_quoted(f, &bytes[self.span()])?;
        }
        f.write_str(if self.is_stray() { " (stray)" } else { "" })
    }
}

fn write_quoted(f: &mut fmt::Formatter<'_>, text: &[u8]) -> fmt::Result {
    f.write_str(" \"")?;
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\'' => f.write_char(character)?,
                _ => Display::fmt(&character.escape_debug(), f)?,
            }
        }
        chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))?;
    }
    f.write_char('"')
}
