//! Converts between byte offsets and the protocol's positions, which count UTF-16 units in a line.

use std::ops::Range;

use serde_json::{Value, json};

pub struct Lines<'text> {
    text: &'text str,
    starts: Vec<usize>,
    /// The end of each character beyond ASCII, with how many more bytes than units the text has up
    /// to there. It spares a scan of the line for each position.
    surplus: Vec<(usize, usize)>,
}

impl<'text> Lines<'text> {
    pub fn new(text: &'text str) -> Self {
        let (mut starts, mut surplus, mut total) = (vec![0], Vec::new(), 0);
        for (start, character) in text.char_indices() {
            let end = start + character.len_utf8();
            if character == '\n' || character == '\r' && !text[end..].starts_with('\n') {
                starts.push(end);
            } else if !character.is_ascii() {
                total += character.len_utf8() - character.len_utf16();
                surplus.push((end, total));
            }
        }
        Self { text, starts, surplus }
    }

    /// The line and the column of `offset`, both from 0.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        (line, self.units_before(offset) - self.units_before(self.starts[line]))
    }

    /// The protocol's `Range` for `span`.
    pub fn range(&self, span: Range<usize>) -> Value {
        let [start, end] = [span.start, span.end].map(|offset| {
            let (line, character) = self.place(offset);
            json!({ "line": line, "character": character })
        });
        json!({ "start": start, "end": end })
    }

    /// The offset of a `Position`. One past the end of its line, or of the text, is moved back there.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        let number = |key| usize::try_from(position[key].as_u64()?).ok();
        let (line, mut units) = (number("line")?, number("character")?);
        let mut offset = self.starts.get(line).copied().unwrap_or(self.text.len());
        for character in self.text[offset..].chars() {
            if matches!(character, '\n' | '\r') || units < character.len_utf16() {
                break;
            }
            units -= character.len_utf16();
            offset += character.len_utf8();
        }
        Some(offset)
    }

    fn units_before(&self, offset: usize) -> usize {
        let count = self.surplus.partition_point(|&(end, _)| end <= offset);
        offset - self.surplus[..count].last().map_or(0, |&(_, total)| total)
    }
}
