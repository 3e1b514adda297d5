//! What recovery asks of the text's lines, and of the brackets in the grammar.

use ll1_machine::lex::indentation::Depth;
use ll1_machine::machine::Machine;
use ll1_machine::table::{Address, Instruction, Table};
use ll1_runtime::lex::source::RawToken;
use ll1_runtime::token::{END, Kind, is_line_break};

/// How many bytes are searched for a line break. A token can be read many times.
const MAX_SEARCH: usize = 1024;
/// How many [`Need`]s are remembered.
const KNOWN_NEEDS: usize = 256;

/// What a production must still match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    /// It can end here.
    Nothing,
    /// The partner of a bracket that it has opened.
    Bracket,
    /// What ends it after some nested part, such as `end`, `end if;`, `</a>` or a quote; or the end of a block.
    Terminator,
    /// Other tokens.
    More,
}

/// An input as it looks to a reader.
pub(super) struct Page<'input> {
    table: &'input Table<'input>,
    /// Empty unless the input is a text of several lines.
    text: &'input [u8],
    /// A cache, indexed by the address modulo its size.
    needs: [Option<(Address, Need)>; KNOWN_NEEDS],
}

impl<'input> Page<'input> {
    pub fn new(table: &'input Table<'input>, text: Option<&'input [u8]>) -> Self {
        let text = text.filter(|text| text.trim_ascii().iter().any(is_line_break));
        Self { table, text: text.unwrap_or(&[]), needs: [None; KNOWN_NEEDS] }
    }

    /// Whether the input has any layout.
    pub fn has_lines(&self) -> bool {
        !self.text.is_empty()
    }

    /// The column of `token`, if only blanks stand before it on its line.
    pub fn indent(&self, token: RawToken) -> Option<usize> {
        if token.start >= token.end || self.text.get(token.start)?.is_ascii_whitespace() {
            return None;
        }
        let before = &self.text[token.start.saturating_sub(MAX_SEARCH)..token.start];
        let blanks = match before.iter().rposition(|byte| !matches!(byte, b' ' | b'\t')) {
            Some(last) => is_line_break(&before[last]).then(|| &before[last + 1..])?,
            None => (token.start <= MAX_SEARCH).then_some(before)?,
        };
        Some(Depth::measure(blanks, 0).0.columns)
    }

    /// Whether `token` stands between two lines: a line break, or a token of `indent`.
    pub fn parts_lines(&self, token: RawToken) -> bool {
        self.has_lines()
            && (token.start == token.end || self.text.get(token.start).is_some_and(is_line_break))
    }

    /// Whether `token` starts on one line and has its last text on another, as a long string does.
    pub fn spans_lines(&self, token: RawToken) -> bool {
        let text = self.text.get(token.start..token.end).unwrap_or(&[]);
        let is_solid = |byte: Option<&u8>| byte.is_some_and(|byte| !byte.is_ascii_whitespace());
        is_solid(text.first()) && is_solid(text.last()) && self.breaks_line(token)
    }

    /// Whether `token` has a line break in it.
    pub fn breaks_line(&self, token: RawToken) -> bool {
        let text = self.text.get(token.start..token.end).unwrap_or(&[]);
        text.iter().take(MAX_SEARCH).any(is_line_break)
    }

    /// Whether `token` could start the instruction at `at`, where a name might be read as a keyword.
    pub fn could_start(&self, machine: &mut Machine, at: Address, token: RawToken) -> bool {
        let text = self.text.get(token.start..token.end).filter(|_| self.table.is_contextual);
        let first = self.table.instruction(at).rule().map(|rule| self.table.rule(rule).first());
        machine.starts(at, token.kind)
            || first.zip(text).is_some_and(|(first, text)| {
                !text.is_empty()
                    && first.columns().any(|column| self.literal(column as Kind).as_bytes() == text)
            })
    }

    /// Whether all that comes before `at` in its production is optional, as attributes and docs are.
    pub fn has_optional_start(&self, at: Address) -> bool {
        let before = (0..at).rev().map(|at| self.table.instruction(at));
        before
            .take_while(|step| !matches!(step, Instruction::Return | Instruction::Leave))
            .all(|step| step.rule().is_some_and(|rule| self.table.rule(rule).is_nullable()))
    }

    /// Whether the instructions at two addresses match the same rule or token.
    pub fn match_alike(&self, one: Address, other: Address) -> bool {
        let (one, other) = (self.table.instruction(one), self.table.instruction(other));
        one == other || one.rule().is_some() && one.rule() == other.rule()
    }

    /// Whether `kind` is a literal such as `(` or `${`.
    pub fn opens_bracket(&self, kind: Kind) -> bool {
        matches!(self.literal(kind).as_bytes(), [.., b'(' | b'[' | b'{'])
    }

    /// What the production needs from `at` on.
    pub fn need(&mut self, at: Address) -> Need {
        let slot = at as usize % KNOWN_NEEDS;
        let known = self.needs[slot].filter(|&(address, _)| address == at);
        let need = known.map_or_else(|| self.find_need(at), |(_, need)| need);
        self.needs[slot] = Some((at, need));
        need
    }

    #[cold]
    fn find_need(&self, start: Address) -> Need {
        let (table, mut need, mut may_close) = (self.table, Need::Nothing, true);
        // Whether the tokens so far follow a part of any length, and whether one of them is an end.
        let (mut is_tail, mut has_end) = (false, false);
        for (at, instruction) in table.rest(start) {
            match instruction {
                Instruction::Token(END) => {}
                Instruction::Token(kind) => {
                    let literal = self.literal(kind);
                    if may_close && literal.starts_with([')', ']', '}']) {
                        return Need::Bracket;
                    }
                    may_close &= !self.opens_bracket(kind);
                    let ends = literal.ends_with(|last: char| {
                        last.is_ascii_alphabetic() || matches!(last, '"' | '\'' | '`' | '>')
                    });
                    let nested = at.checked_sub(1).and_then(|at| table.instruction(at).rule());
                    is_tail |= nested.is_some_and(|rule| table.rule(rule).is_endless());
                    has_end |= ends && is_tail;
                    let is_dedent =
                        table.vocabulary.indentation.is_some_and(|each| each.dedent == kind);
                    let closes = ends && nested.is_some() || has_end && !literal.is_empty();
                    need = if closes || is_dedent { Need::Terminator } else { Need::More };
                }
                _ if instruction.rule().is_some_and(|rule| !table.rule(rule).is_nullable()) => {
                    (need, is_tail, has_end) = (Need::More, false, false);
                }
                _ => {}
            }
        }
        need
    }

    /// The text of `kind` if it is a literal, or else nothing.
    fn literal(&self, kind: Kind) -> &'input str {
        let name = self.table.vocabulary.name(kind);
        name.strip_prefix('`').and_then(|name| name.strip_suffix('`')).unwrap_or("")
    }
}
