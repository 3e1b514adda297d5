//! Writes tokens as text, and has the real lexer read it back.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use ll1_runtime::lex::context::Gap;
use ll1_runtime::lex::cursor::{Cursor, Phase};
use ll1_runtime::lex::source::TokenSource;
use ll1_runtime::token::{END, Kind, SKIPPED, is_line_break};
use ll1_runtime::token_set::bits;

use super::random::Random;
use super::{Generator, texts};
use crate::lex::tokenizer::Tokenizer;
use crate::machine::{Recogniser, Terminal};
use crate::table::{Address, Table};

/// How many tokens are read back after each new one. The whole text is read once, at the end.
const WINDOW: usize = 4;
/// How many texts of a token are tried at one place.
const SPELLINGS: usize = 4;

/// One level of indentation.
const INDENT: &[u8] = b"  ";

pub(super) struct Speller<'table> {
    table: &'table Table<'table>,
    reader: Reader<'table>,
    random: Random,
    /// Samples from the macro. They may lack a closing text, since the macro cannot run a `then`
    /// function.
    samples: &'table [u8],
    /// The texts of each token that has been used.
    words: BTreeMap<Kind, Vec<Vec<u8>>>,
    /// The texts that are skipped.
    skips: Vec<Vec<u8>>,
    text: Vec<u8>,
    tokens: Vec<Written>,
}

/// Lexes generated text.
struct Reader<'table> {
    table: &'table Table<'table>,
    tokenizer: &'table mut dyn Tokenizer,
    is_utf8: bool,
}

impl Reader<'_> {
    /// What `run` makes of the tokens of `text`, unless that is not of the type to be generated.
    fn read<T>(&mut self, text: &[u8], run: impl FnMut(&mut dyn TokenSource) -> T) -> Option<T> {
        (!self.is_utf8 || str::from_utf8(text).is_ok()).then(|| self.tokenizer.read(text, run))?
    }
}

/// Which [`Gap`]s may lie between a token and the last.
#[derive(Clone, Copy)]
pub(super) struct Gaps(u8);

impl Gaps {
    pub const ANY: Self = Self(0b111);

    /// Each way for a `kind` to stand after the last token that `table` tells apart, with the gaps that give it.
    pub fn all(table: &Table, kind: Kind) -> impl Iterator<Item = (Terminal, Self)> + use<> {
        let layout = table.layout();
        let terminal = move |gap| Terminal {
            kind,
            is_spaced: layout.has_no_skip && gap != Gap::Nothing,
            starts_line: layout.has_lines && gap == Gap::LineEnd,
        };
        let gaps = [Gap::Blanks, Gap::Nothing, Gap::LineEnd];
        gaps.into_iter().filter_map(move |gap| {
            let mut alike =
                gaps.into_iter().filter(|&other| terminal(other) == terminal(gap)).peekable();
            let is_first = alike.peek() == Some(&gap);
            is_first.then(|| (terminal(gap), Self(alike.map(|each| 1 << each as u8).sum())))
        })
    }

    pub fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }

    fn has(self, gap: Gap) -> bool {
        self.0 >> gap as u8 & 1 == 1
    }
}

struct Written {
    kind: Kind,
    gap: Gaps,
    /// Its span, which is empty for an indent or a dedent.
    start: usize,
    end: usize,
    /// The context in which it is lexed, as a bit set.
    context: Vec<u64>,
    /// How many blocks are open after it.
    blocks: usize,
    /// Where the lexer stands after it, once it has been read back.
    after: Cursor,
}

impl<'table> Speller<'table> {
    pub fn new(
        table: &'table Table<'table>,
        tokenizer: &'table mut dyn Tokenizer,
        generator: &Generator<'table>,
        random: Random,
    ) -> Self {
        let mut reader = Reader { table, tokenizer, is_utf8: generator.is_utf8 };
        let (samples, mut words) = (generator.texts, BTreeMap::new());
        if let Some(indentation) = table.vocabulary.indentation {
            words.insert(indentation.newline, alloc::vec![b"\n".into()]);
        }
        let mut skips = spellings(&mut reader, samples, SKIPPED);
        if table.has_lines() {
            let line_end =
                [b"\n", b"\r"].iter().find_map(|end| spelling(&mut reader, *end, SKIPPED));
            skips.extend(line_end.filter(|line_end| !skips.contains(line_end)));
        }
        Self { table, reader, random, samples, words, skips, text: Vec::new(), tokens: Vec::new() }
    }

    pub fn into_text(self) -> Vec<u8> {
        self.text
    }

    /// Keeps the first `count` tokens.
    pub fn truncate(&mut self, count: usize) {
        self.tokens.truncate(count);
        self.text.truncate(self.tokens.last().map_or(0, |token| token.end));
    }

    /// Appends a token that is read in `context`, unless it cannot be made to read back.
    pub fn push(&mut self, kind: Kind, gap: Gaps, context: Vec<u64>) -> bool {
        let (end, count) = (self.text.len(), self.tokens.len());
        let blocks = self.tokens.last().map_or(0, |last| last.blocks);
        let mut token =
            Written { kind, gap, start: end, end, context, blocks, after: Cursor::default() };
        let indentation = self.table.vocabulary.indentation;
        if let Some(layout) =
            indentation.filter(|layout| kind == layout.indent || kind == layout.dedent)
        {
            token.blocks =
                if kind == layout.indent { blocks + 1 } else { blocks.saturating_sub(1) };
            self.tokens.push(token);
            return true;
        }
        let starts_line = indentation.is_some() && (count == 0 || self.follows_layout());
        let unread = self.tokens.iter().rev().take_while(|token| token.start == token.end).count();

        let Self { words, reader, samples, .. } = self;
        let choices = words.entry(kind).or_insert_with(|| spellings(reader, samples, kind)).len();
        for _ in 0..SPELLINGS.min(2 * choices) {
            let word = self.random.below(choices);
            let is_touching = starts_line || !gap.has(Gap::Blanks) && !gap.has(Gap::LineEnd);
            let gaps = (!is_touching).then(|| self.gaps(gap)).into_iter().flatten();
            for skipped in is_touching.then_some([None; 2]).into_iter().chain(gaps) {
                skipped.iter().flatten().for_each(|&skip| self.text.extend(&self.skips[skip]));
                self.text.extend(INDENT.repeat(if starts_line { blocks } else { 0 }));
                token.start = self.text.len();
                self.text.extend(&self.words[&kind][word]);
                token.end = self.text.len();
                self.tokens.push(token);
                // The lexer's cursor is known only after a non-empty token.
                let mut first = (count + 1).saturating_sub(WINDOW.max(unread + 1));
                first -= self.tokens[..first]
                    .iter()
                    .rev()
                    .take_while(|token| token.start == token.end)
                    .count();
                if self.first_misread(first, false).is_none() {
                    return true;
                }
                token = self.tokens.swap_remove(count);
                self.truncate(count);
            }
        }
        false
    }

    /// Ends the text with a line end, if the end of the input must have one of `gaps` before it.
    pub fn end(&mut self, gaps: Gaps) {
        if let Some(skip) = self.line_end().filter(|_| !gaps.has(Gap::Nothing)) {
            self.text.extend(&self.skips[skip]);
        }
    }

    /// The index of the shortest skipped text that has a line end.
    fn line_end(&self) -> Option<usize> {
        let has_one = |&index: &usize| self.skips[index].iter().any(is_line_break);
        (0..self.skips.len())
            .filter(has_one)
            .min_by_key(|&index| (self.skips[index].len(), self.skips[index] != b"\n"))
    }

    fn follows_layout(&self) -> bool {
        self.tokens.last().is_some_and(|last| self.table.vocabulary.is_layout(last.kind))
    }

    /// The index of the first token that the lexer does not read as it was meant, or their number if it
    /// reads more.
    pub fn first_misread_of_all(&mut self) -> Option<usize> {
        self.first_misread(0, true)
    }

    /// The index of the first token that the parser at `entry` does not take.
    pub fn first_refused(&mut self, entry: Address) -> Option<usize> {
        let table = self.table;
        (table.forks.is_some() || table.conditions.is_some()).then_some(())?;
        let mut parse = Recogniser::new(table, entry);
        let is_valid = self.reader.read(&self.text, |source| parse.accepts(source));
        (is_valid != Some(true)).then_some(parse.taken)
    }

    fn first_misread(&mut self, first: usize, to_the_end: bool) -> Option<usize> {
        let Self { table, reader, text, tokens, .. } = self;
        let before = first.checked_sub(1).map_or(Cursor::default(), |last| tokens[last].after);
        let offset = before.at;
        let misread = reader.read(&text[offset..], |source| {
            let mut cursor = Cursor { at: 0, ..before };
            for (index, meant) in tokens.iter_mut().enumerate().skip(first) {
                let token = source.read(&mut cursor, table.context(&meant.context), None);
                let is_placed = meant.start == meant.end
                    || (offset + token.start, offset + token.end) == (meant.start, meant.end);
                if token.kind != meant.kind
                    || !is_placed
                    || table.is_contextual && !meant.gap.has(token.gap())
                {
                    return Some(index);
                }
                meant.after = Cursor { at: offset + cursor.at, ..cursor };
            }
            let has_more = to_the_end
                && source.read(&mut cursor, table.context(&only(table, END)), None).kind != END;
            has_more.then_some(tokens.len())
        });
        misread.unwrap_or(Some(first))
    }

    /// What to try before a token, as up to two skipped texts: a comment may need a line break after it.
    fn gaps(&mut self, gaps: Gaps) -> impl Iterator<Item = [Option<usize>; 2]> + use<> {
        let line_end = self.line_end().filter(|_| !gaps.has(Gap::Blanks));
        let skips = &self.skips;
        let find = |text: &[u8]| skips.iter().position(|skip| skip == text);
        let blank = line_end.or(find(b" ").filter(|_| !self.tokens.is_empty()));
        let any = (!skips.is_empty()).then(|| self.random.below(skips.len()));
        let unusual = self.random.one_in(16).then_some([[blank, any], [any, find(b"\n")]]);
        let usual =
            [[blank, None], [None, None]].into_iter().take(1 + usize::from(blank.is_some()));
        let others = (0..skips.len()).map(|skip| [Some(skip), None]);
        unusual.into_iter().flatten().chain(usual).chain(others)
    }
}

/// Completes the `samples` of `kind`, and keeps those that lex as `kind`.
fn spellings(reader: &mut Reader<'_>, samples: &[u8], kind: Kind) -> Vec<Vec<u8>> {
    let sampled = reader.table.word(kind).map_or(kind, |[keyword, _]| keyword);
    texts::of_kind(samples, sampled).filter_map(|sample| spelling(reader, sample, kind)).collect()
}

/// `opener` with what it takes to be a `kind`, if that is found.
fn spelling(reader: &mut Reader<'_>, opener: &[u8], kind: Kind) -> Option<Vec<u8>> {
    let (table, words) = (reader.table, only(reader.table, kind));
    endings(opener).find_map(|ending| {
        let (mut text, mut skipped) = ([opener, &ending].concat(), Vec::new());
        let mut cursor = Cursor::default();
        cursor.line.phase = Phase::HasToken;
        let token = reader.read(&text, |source| {
            source.read(&mut cursor, table.context(&words), Some(&mut skipped))
        })?;
        let first = skipped.first().unwrap_or(&token);
        text.truncate(first.end);
        (first.kind == kind).then_some(text)
    })
}

/// The words of a context in which text may be skipped, and only `kind` or the end can come.
fn only(table: &Table, kind: Kind) -> Vec<u64> {
    let mut set = alloc::vec![0; table.layout().set_width()];
    bits::insert(&mut set, table.column(kind));
    bits::insert(&mut set, table.end_column());
    set.repeat(table.context_width() / set.len())
}

/// Guesses at what a `then` function wants after `opener`, starting with nothing.
fn endings(opener: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let word =
        move || opener.iter().copied().filter(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let mirror = move || {
        opener.iter().rev().map(|&byte| match byte {
            b'(' => b')',
            b'[' | b'{' | b'<' => byte + 2,
            _ => byte,
        })
    };
    (0..).map_while(move |guess: u16| {
        Some(match guess {
            0 => Vec::new(),
            // `[==[ x ]==]`, `/* x */` and `r#" x "#`.
            1 => b" x ".iter().copied().chain(mirror()).collect(),
            // `$tag$ x $tag$`.
            2 => [b" x ", opener].concat(),
            // A here-document.
            3 => b"\nx\n".iter().copied().chain(word()).chain(*b"\n").collect(),
            // `R"tag( x )tag"`.
            4 => b" x )".iter().copied().chain(word().skip(1)).chain(*b"\"").collect(),
            // A length, and then that many bytes.
            5 => alloc::vec![b'x'; 300],
            6 => b" x --> ?> ]]> %} }} ".into(),
            _ => alloc::vec![u8::try_from(guess - 7).ok()?],
        })
    })
}
