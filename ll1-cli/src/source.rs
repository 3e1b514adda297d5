//! The text that diagnostics point into.

/// The text of a grammar file. Its lines end in LF, and it has no byte-order mark.
#[derive(Debug, Default)]
pub struct Source {
    /// The path as the user gave it.
    pub name: String,
    pub text: String,
}

impl Source {
    /// The number of the line that holds an offset, counted from 1.
    pub fn line_at(&self, offset: usize) -> usize {
        1 + self.text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
    }
}

/// Each line of a text, without its line end, after the offset at which it starts.
pub fn lines_with_offsets(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split('\n')
        .scan(0, |next, line| Some((std::mem::replace(next, *next + line.len() + 1), line)))
}

/// The length, with both quotes, of the quoted text that `bytes` start with, if it closes on its line.
pub fn quoted_len(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += match bytes[at] {
            b'\n' => return None,
            b'\\' => 2,
            _ => 1,
        };
    }
    Some(at + 1)
}

/// Whether a character is white space within a line. Text that is copied from a web page has no-break spaces.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() && c != '\n'
}
