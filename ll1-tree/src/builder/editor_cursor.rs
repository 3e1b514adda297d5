//! Ends an input at an editor's cursor.
//!
//! A [`CURSOR`] token stands before the end. No rule takes that, so neither lookahead nor a repair
//! favours a reading in which the input could end there.

use ll1_machine::table::Table;
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::RawToken;
use ll1_runtime::token::{CURSOR, END, Kind};

/// The offset past which no token is read.
pub(crate) struct EditorCursor {
    offset: usize,
    newline: Option<Kind>,
    /// The first token that is left out.
    pub left_out: Option<RawToken>,
}

impl EditorCursor {
    pub fn new(table: &Table, offset: usize) -> Self {
        let newline = table.vocabulary.indentation.map(|indentation| indentation.newline);
        Self { offset: offset.min(usize::MAX / 4), newline, left_out: None }
    }

    /// The end of the input, if `cursor` has passed the [`CURSOR`]. That token takes one byte, so that a cursor can tell.
    pub fn end(&self, cursor: &Cursor) -> Option<RawToken> {
        (self.left_out.is_some() && cursor.at > self.offset)
            .then(|| RawToken::end_of_text(self.offset + 1))
    }

    /// Replaces `token`, which has been read up to `cursor`, by the [`CURSOR`] if it does not end before that.
    pub fn cut(&mut self, token: &mut RawToken, cursor: &mut Cursor, is_text: bool) {
        // Only the end of the text makes an empty newline token, and the cursor's line goes on.
        let is_end =
            token.kind == END || Some(token.kind) == self.newline && token.start == token.end;
        if is_end || token.end > self.offset {
            self.left_out = Some(*token);
            let new = RawToken::new(CURSOR, self.offset, self.offset + 1);
            // In a list of tokens, the order is the index.
            let order = if is_text { new.order } else { token.order };
            (*token, cursor.at) = (RawToken { order, ..new }.spaced_like(*token), new.end);
        }
    }
}
