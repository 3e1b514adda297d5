//! What the cursor is in: a word, a comment, a string, or the space between two tokens.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

use crate::lex::source::Cursor;
use crate::machine::generate::sources::Sources;
use crate::table::Context;
use crate::token::{INVALID, Kind, SKIPPED, UNCLOSED};
use crate::tree::{Leaf, Syntax, Tree};

/// Stands for whatever is typed next.
const LETTER: &[u8] = b"a";
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// The tree of a whole text.
pub(super) struct Words<'tree, R: Syntax> {
    pub tree: &'tree Tree<'tree, R>,
    /// The text of each token, which is empty unless that is a literal.
    pub literals: &'static [&'static str],
}

impl<'tree, R: Syntax> Words<'tree, R> {
    /// What a choice at `offset` would replace, or `None` inside a comment or a string.
    pub fn span_at(&self, offset: usize, sources: &mut dyn Sources) -> Option<Range<usize>> {
        let Some(leaf) = self.leaf_before(offset) else { return Some(offset..offset) };
        let (kind, span, text) = (kind(leaf), leaf.span(), self.text(leaf));
        let is_past = offset == span.end;
        let is_between_tokens = match kind {
            _ if self.bytes()[span.start..offset].trim_ascii().is_empty() => true,
            SKIPPED => self.ends_skipped_text(span.start..offset, sources),
            INVALID if is_word(&text) && !text.contains(QUOTES) => {
                return Some(self.whole_word(leaf));
            }
            INVALID => is_past && !is_unfinished(&text),
            UNCLOSED.. => self.tree.storage.table.vocabulary.closer(kind).is_none() && is_past,
            _ if is_word(&text) => return Some(self.whole_word(leaf)),
            // A cursor splits a mark such as `<>`.
            _ => is_past || !self.literals[usize::from(kind)].is_empty(),
        };
        is_between_tokens.then_some(offset..offset)
    }

    /// The text before `offset`. Where a line may start, a letter is added, so that the depth of the
    /// line opens or closes its blocks.
    pub fn text_before(&self, offset: usize) -> Vec<u8> {
        let newline = self.tree.storage.table.vocabulary.indentation.map(|tokens| tokens.newline);
        let is_apart = |leaf| kind(leaf) == SKIPPED || Some(kind(leaf)) == newline;
        let letter = if self.leaf_before(offset).is_none_or(is_apart) { LETTER } else { &[] };
        [&self.bytes()[..offset], letter].concat()
    }

    /// Whether a letter typed after the skipped text in `span` would not be skipped with it. That
    /// tells the end of a block comment from that of a line comment, whatever their patterns.
    fn ends_skipped_text(&self, span: Range<usize>, sources: &mut dyn Sources) -> bool {
        let (text, mut tokens) = ([&self.bytes()[span.clone()], LETTER].concat(), Vec::new());
        sources.with_source(self.tree.storage.table, &text, &mut |source| {
            source.read(&mut Cursor::default(), Context::NONE, &mut tokens);
        });
        tokens.last().is_some_and(|token| token.start == span.len())
    }

    /// The span of the word `leaf`. Half a keyword may lex as several pieces, some of them invalid.
    fn whole_word(&self, leaf: Leaf<'tree, R>) -> Range<usize> {
        let is_piece = |leaf: &Leaf<'tree, R>| self.text(*leaf).chars().all(is_letter);
        let before = successors(leaf.previous(), |leaf| leaf.previous()).take_while(is_piece);
        let after = successors(leaf.next(), |leaf| leaf.next()).take_while(is_piece);
        let (mut whole, mut is_broken) = (leaf.span(), kind(leaf) == INVALID);
        for piece in before.chain(after) {
            whole = whole.start.min(piece.span().start)..whole.end.max(piece.span().end);
            is_broken |= kind(piece) == INVALID;
        }
        if is_broken { whole } else { leaf.span() }
    }

    fn leaf_before(&self, offset: usize) -> Option<Leaf<'tree, R>> {
        self.tree.token_at(offset.checked_sub(1)?)
    }

    fn bytes(&self) -> &'tree [u8] {
        self.tree.storage.bytes.unwrap_or_default()
    }

    fn text(&self, leaf: Leaf<'tree, R>) -> Cow<'tree, str> {
        String::from_utf8_lossy(&self.bytes()[leaf.span()])
    }
}

fn kind<R: Syntax>(leaf: Leaf<'_, R>) -> Kind {
    leaf.storage.entries[leaf.index].id()
}

#[inline]
fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether the text of a token is like `x1`, `@media`, `font-` or `empty?`, and unlike `"a"` or `url(`.
#[inline]
fn is_word(text: &str) -> bool {
    let may_end_word = |last: char| !last.is_ascii_punctuation() || matches!(last, '-' | '?' | '!');
    !text.contains(char::is_whitespace)
        && (text.ends_with(is_letter)
            || text.starts_with(is_letter) && text.ends_with(may_end_word))
}

/// Whether invalid text looks like a string or a comment that is not closed yet.
#[inline]
fn is_unfinished(text: &str) -> bool {
    match text.find(QUOTES) {
        Some(at) => !text[at + 1..].ends_with(&text[at..=at]),
        None => text.contains(char::is_whitespace),
    }
}
