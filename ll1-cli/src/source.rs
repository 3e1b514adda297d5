//! The text that diagnostics point into.

/// The text of a grammar file. Its lines end in LF, and it has no byte-order mark.
#[derive(Debug, Default)]
pub struct Source {
    /// The path as the user gave it.
    pub name: String,
    pub text: String,
}

impl Source {
    /// The number, from 1, of the line that holds an offset.
    pub fn line_at(&self, offset: usize) -> usize {
        1 + self.text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
    }
}

/// Whether a character is white space within a line. Text that is copied from a web page has no-break spaces.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() && c != '\n'
}
