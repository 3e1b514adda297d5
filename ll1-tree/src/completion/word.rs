//! What the cursor is in: a word, a comment, a string, or the space between two tokens.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

use ll1_machine::lex::tokenizer::Tokenizer;
use ll1_runtime::lex::context::Context;
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::token::{INVALID, SKIPPED, UNCLOSED, Vocabulary};

use crate::tree::{self, RuleIndex, UntypedTree};

type Leaf<'tree> = tree::Leaf<'tree, RuleIndex>;

/// Stands for whatever is typed next.
const LETTER: &[u8] = b"a";
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// The tree of a whole text.
pub(super) struct Words<'tree> {
    pub tree: &'tree UntypedTree<'tree>,
    pub text: &'tree [u8],
    pub vocabulary: &'tree Vocabulary<'tree>,
    /// The text of each token, which is empty unless that is a literal.
    pub literals: &'tree [&'tree str],
}

impl<'tree> Words<'tree> {
    /// What a choice at `offset` would replace, or `None` inside a comment or a string.
    pub fn span_at(&self, offset: usize, tokenizer: &mut dyn Tokenizer) -> Option<Range<usize>> {
        let Some(leaf) = self.leaf_before(offset) else { return Some(offset..offset) };
        let (kind, span, text) = (leaf.kind(), leaf.span(), text_of(leaf));
        let is_past = offset == span.end;
        let is_between_tokens = match kind {
            _ if self.text[span.start..offset].trim_ascii().is_empty() => true,
            SKIPPED => self.ends_skipped_text(span.start..offset, tokenizer),
            INVALID if is_word(&text) && !text.contains(QUOTES) => {
                return Some(self.whole_word(leaf));
            }
            INVALID => is_past && !is_unfinished(&text),
            UNCLOSED.. => self.vocabulary.closer(kind).is_none() && is_past,
            _ if is_word(&text) => return Some(self.whole_word(leaf)),
            // A cursor splits a mark such as `<>`.
            _ => is_past || !self.literals[usize::from(kind)].is_empty(),
        };
        is_between_tokens.then_some(offset..offset)
    }

    /// The text before `offset`. Where a line may start, a letter is added, so that the depth of the
    /// line opens or closes its blocks.
    pub fn text_before(&self, offset: usize) -> Vec<u8> {
        let newline = self.vocabulary.indentation.map(|tokens| tokens.newline);
        let is_apart = |leaf: Leaf<'_>| leaf.kind() == SKIPPED || Some(leaf.kind()) == newline;
        let letter = if self.leaf_before(offset).is_none_or(is_apart) { LETTER } else { &[] };
        [&self.text[..offset], letter].concat()
    }

    /// Whether a letter typed after the skipped text in `span` would not be skipped with it. That
    /// tells the end of a block comment from that of a line comment, whatever their patterns.
    fn ends_skipped_text(&self, span: Range<usize>, tokenizer: &mut dyn Tokenizer) -> bool {
        let text = [&self.text[span.clone()], LETTER].concat();
        let token = tokenizer
            .read(&text, |source| source.read(&mut Cursor::default(), Context::NONE, None));
        token.is_some_and(|token| token.start == span.len())
    }

    /// The span of the word `leaf`. Half a keyword may lex as several pieces, some of them invalid.
    fn whole_word(&self, leaf: Leaf<'tree>) -> Range<usize> {
        let is_piece = |leaf: &Leaf<'tree>| text_of(*leaf).chars().all(is_letter);
        let before = successors(leaf.previous(), |leaf| leaf.previous()).take_while(is_piece);
        let after = successors(leaf.next(), |leaf| leaf.next()).take_while(is_piece);
        let (mut whole, mut is_broken) = (leaf.span(), leaf.kind() == INVALID);
        for piece in before.chain(after) {
            whole = whole.start.min(piece.span().start)..whole.end.max(piece.span().end);
            is_broken |= piece.kind() == INVALID;
        }
        if is_broken { whole } else { leaf.span() }
    }

    fn leaf_before(&self, offset: usize) -> Option<Leaf<'tree>> {
        self.tree.token_at(offset.checked_sub(1)?)
    }
}

fn text_of(leaf: Leaf<'_>) -> Cow<'_, str> {
    String::from_utf8_lossy(leaf.text())
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether the text of a token is like `x1`, `@media`, `font-` or `empty?`, and unlike `"a"` or `url(`.
fn is_word(text: &str) -> bool {
    let may_end_word = |last: char| !last.is_ascii_punctuation() || matches!(last, '-' | '?' | '!');
    !text.contains(char::is_whitespace)
        && (text.ends_with(is_letter)
            || text.starts_with(is_letter) && text.ends_with(may_end_word))
}

/// Whether invalid text looks like a string or a comment that is not closed yet.
fn is_unfinished(text: &str) -> bool {
    match text.find(QUOTES) {
        Some(at) => !text[at + 1..].ends_with(&text[at..=at]),
        None => text.contains(char::is_whitespace),
    }
}
