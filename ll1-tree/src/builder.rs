//! Writes a tree's entries as the machine matches.
//!
//! Skipped text and dropped tokens wait until the next token is taken. So they land between nodes,
//! and a node spans from its first token to its last.

mod broken;
pub(crate) mod buffer;
pub(crate) mod editor_cursor;
pub mod fast_path;

use alloc::vec::Vec;

use ll1_machine::machine::{Choices, Machine, Sink};
use ll1_machine::table::{Address, Instruction, RuleId, Table};
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::RawToken;
use ll1_runtime::token::{END, Kind, SKIPPED};

use crate::storage::{Entry, close, shape, wanted_capacity};
use buffer::TokenBuffer;
use fast_path::{FastLexer, FastPath};

/// The fast path is not worth starting with room for fewer entries.
const MIN_ROOM: usize = 128;

pub(crate) struct Builder<'source> {
    table: &'source Table<'source>,
    pub buffer: TokenBuffer<'source>,
    entries: Vec<Entry>,
    /// The innermost open node. Its parent is the next one out.
    open: u32,
    /// The start of the token that is being taken.
    start: usize,
    /// The end of the last leaf, where an empty match lies.
    mark: usize,
    has_wrappers: bool,
    pub output: Output,
    /// The last call, and the production that it goes to.
    prediction: (Address, Address),
    /// The instructions that [`Sink::omit`] has yet to come back to.
    omitting: Vec<Address>,
}

/// What the entries are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Output {
    /// A tree. Each entry is named by its rule or its kind.
    Tree,
    /// A tree that is still to be [shaped](shape). What the machine matched is named by its address.
    Unshaped,
    /// A [replay](crate::replay). Each choice among productions has a hidden node, named by its number.
    Derivation,
}

/// A place between two tokens, which a builder can go back to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Checkpoint {
    entries: usize,
    open: u32,
    mark: usize,
}

impl<'source> Builder<'source> {
    pub fn new(
        table: &'source Table<'source>,
        buffer: TokenBuffer<'source>,
        output: Output,
    ) -> Self {
        let (entries, omitting) = (Vec::new(), Vec::new());
        Self {
            table,
            buffer,
            entries,
            open: 0,
            start: 0,
            mark: 0,
            has_wrappers: false,
            output,
            prediction: (0, 0),
            omitting,
        }
    }

    /// Takes the current token, with its `choices` if it is in a fork. If the machine refuses it, nothing
    /// changes. The end gets no leaf.
    #[inline(always)]
    pub fn take(
        &mut self,
        machine: &mut Machine,
        token: RawToken,
        choices: Option<&mut Choices>,
    ) -> bool {
        let before = (self.entries.len(), self.open);
        let Some(kind) = self.shift(machine, token, choices) else {
            self.entries.truncate(before.0);
            self.open = before.1;
            return false;
        };
        if kind != END {
            let kind = self.name(machine.last_match(), kind);
            self.leaf(RawToken { kind, ..token }, if token.is_spaced { Entry::SPACED } else { 0 });
            self.buffer.take();
        }
        true
    }

    /// Takes a token that the input lacks, if the machine does.
    pub fn take_missing(
        &mut self,
        machine: &mut Machine,
        token: RawToken,
        choices: Option<&mut Choices>,
    ) {
        let kind =
            self.shift(machine, token, choices).expect("a repair is tried before it is made");
        self.leaf(
            RawToken { kind: self.name(machine.last_match(), kind), ..token },
            Entry::MISSING,
        );
    }

    /// Writes all that comes before `token`, and returns what that is taken as.
    #[inline(always)]
    fn shift(
        &mut self,
        machine: &mut Machine,
        token: RawToken,
        choices: Option<&mut Choices>,
    ) -> Option<Kind> {
        self.start = token.start;
        let taken_as = match choices {
            Some(choices) => {
                machine.shift_by(token.into(), choices, self);
                choices.taken_as
            }
            None => machine.shift(token.into(), self).then_some(None)?,
        };
        self.flush();
        Some(self.table.token_of(taken_as.unwrap_or(token.kind)))
    }

    /// Takes as many tokens as the fast path can, just after one that the machine has learnt.
    pub fn run_fast(&mut self, machine: &mut Machine, lexer: &FastLexer) {
        if self.entries.capacity() - self.entries.len() < MIN_ROOM {
            self.grow();
        }
        let Self { buffer, entries, open, mark, .. } = self;
        let state = FastPath { registers: machine.registers(), entries, open, mark };
        (lexer.run)(state, buffer.source.bytes().unwrap_or_default(), &lexer.avoided);
        buffer.cursor.at = self.mark;
    }

    /// Where a token that the input lacks would lie: straight after the last, be that taken or dropped.
    pub fn gap(&self) -> usize {
        let TokenBuffer { tokens, kept, next, .. } = &self.buffer;
        tokens[*kept..*next]
            .iter()
            .rfind(|token| token.is_stray)
            .map_or(self.mark, |stray| stray.end)
    }

    /// The index that the last leaf has, until the tree is finished.
    pub fn last_leaf(&self) -> usize {
        self.entries.len() - 1
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { entries: self.entries.len(), open: self.open, mark: self.mark }
    }

    /// The tokens taken since `start`, each with the place before it and its index. None is missing.
    pub fn tokens_since(
        &self,
        start: Checkpoint,
    ) -> impl Iterator<Item = (Checkpoint, usize, RawToken)> + Clone {
        let mut before = start;
        (start.entries..self.entries.len()).filter_map(move |index| {
            let leaf = self.entries[index];
            let is_token = !leaf.is(Entry::NODE | Entry::STRAY) && leaf.id() != SKIPPED;
            is_token.then(|| {
                let after = Checkpoint {
                    entries: index + 1,
                    open: leaf.parent,
                    mark: self.leaf_end(index),
                };
                let token = RawToken::new(self.kind_of(leaf), leaf.start(), after.mark);
                let token = RawToken { is_spaced: leaf.is(Entry::SPACED), ..token };
                (core::mem::replace(&mut before, after), index, token)
            })
        })
    }

    /// Goes back to `place`, and hands the leaves since then back to the buffer.
    pub fn rewind(&mut self, place: Checkpoint, cursor: Cursor) {
        let mut tokens = Vec::new();
        for index in place.entries..self.entries.len() {
            let entry = self.entries[index];
            if entry.is(Entry::WRAPPER) {
                self.entries[entry.start()].unflag(Entry::WRAPPED);
            } else if !entry.is(Entry::NODE) {
                let token = RawToken::new(self.kind_of(entry), entry.start(), self.leaf_end(index));
                tokens.push(RawToken { is_stray: entry.is(Entry::STRAY), ..token });
            }
        }
        self.buffer.unread(tokens, cursor);
        self.entries.truncate(place.entries);
        (self.open, self.mark) = (place.open, place.mark);
    }

    /// What names the entry of `symbol`, a rule or a kind that the instruction at `at` has matched.
    #[inline(always)]
    fn name(&self, at: Address, symbol: u16) -> u16 {
        if self.output == Output::Unshaped { at as u16 } else { symbol }
    }

    fn kind_of(&self, leaf: Entry) -> Kind {
        let address = shape::address_of(leaf).filter(|_| self.output == Output::Unshaped);
        match address.map(|address| self.table.instruction(address.into())) {
            Some(Instruction::Token(kind)) => kind,
            _ => leaf.id(),
        }
    }

    /// In a derivation: notes that the call at `at` goes to `production`, or else to the shortest.
    fn note_choice(&mut self, at: Address, production: Option<Address>) {
        let table = self.table;
        let rule = table.instruction(at).rule().filter(|_| self.output == Output::Derivation);
        let Some(rule) =
            rule.map(|rule| table.rule(rule)).filter(|rule| rule.productions().len() > 1)
        else {
            return;
        };
        let is_chosen = |index| {
            production
                .map_or(index == rule.shortest(), |start| table.production(index).start == start)
        };
        let number = rule.productions().position(is_chosen).unwrap_or_default();
        self.hidden(number as u16);
    }

    fn hidden(&mut self, id: u16) {
        self.node(id, Entry::HIDDEN);
        self.close();
    }

    /// Opens the node of the last call.
    #[inline(always)]
    fn call(&mut self, rule: RuleId) {
        let (at, production) = self.prediction;
        self.node(self.name(at, rule), 0);
        if self.output == Output::Derivation {
            self.note_choice(at, Some(production));
        }
    }

    fn leaf_end(&self, index: usize) -> usize {
        let mut later = self.entries[index + 1..].iter().filter(|entry| !entry.is(Entry::WRAPPER));
        self.entries[index].end(|| later.next().map_or(self.mark, |next| next.start()))
    }

    /// The entries, with the root first and around everything.
    pub fn finish(self) -> Vec<Entry> {
        let mut entries = self.entries;
        if self.output == Output::Derivation {
            return entries;
        }
        shape::nest(&mut entries, self.has_wrappers);
        entries
    }

    #[cold]
    fn grow(&mut self) {
        let count = self.entries.len();
        let wanted = wanted_capacity(count, self.mark, self.buffer.length);
        self.entries.reserve_exact(wanted - count + MIN_ROOM);
    }

    #[inline(always)]
    fn flush(&mut self) {
        while self.buffer.kept < self.buffer.next {
            let token = self.buffer.tokens[self.buffer.kept];
            match token.is_stray {
                true => self.leaf(
                    RawToken { kind: self.table.token_of(token.kind), ..token },
                    Entry::STRAY,
                ),
                false => self.leaf(token, 0),
            }
            self.buffer.kept += 1;
        }
    }

    #[inline(always)]
    fn leaf(&mut self, token: RawToken, flags: u64) {
        let length = u32::try_from(token.end.saturating_sub(token.start)).unwrap_or(u32::MAX);
        self.entries.push(Entry::new(token.kind, flags, token.start, self.open, length));
        self.mark = token.end;
    }

    #[inline(always)]
    fn node(&mut self, rule: RuleId, flags: u64) {
        let index = self.entries.len() as u32;
        self.entries.push(Entry::new(rule, Entry::NODE | flags, self.mark, self.open, 1));
        self.open = index;
    }

    /// Writes what the instruction at `at` leaves when it matches no token, before the one in the column `next` if that is
    /// given. Returns a production to go through.
    fn omit_one(&mut self, at: Address, next: Option<usize>) -> Option<Address> {
        let (table, instruction) = (self.table, self.table.instruction(at));
        match instruction {
            Instruction::Token(kind) => {
                self.buffer.note_missing(kind);
                self.leaf(RawToken::new(self.name(at, kind), self.mark, self.mark), Entry::MISSING);
            }
            Instruction::Leave => self.close(),
            Instruction::Mark(_) if self.output == Output::Unshaped => self.hidden(at as u16),
            _ => {}
        }
        let id = instruction.rule()?;
        let rule = table.rule(id);
        if rule.variant().is_some() {
            self.node(self.name(at, id), if rule.is_nullable() { 0 } else { Entry::MISSING });
            if !rule.is_nullable() {
                self.close();
                return None;
            }
        }
        let production = next.and_then(|column| table.empty_production(id, column));
        let start = table.production(production.unwrap_or(rule.shortest())).start;
        self.note_choice(at, Some(start));
        (!matches!(instruction, Instruction::Operators(_))).then_some(start)
    }
}

impl Sink for Builder<'_> {
    #[inline(always)]
    fn open(&mut self, rule: RuleId) {
        self.flush();
        self.mark = self.start;
        self.call(rule);
    }

    fn open_empty(&mut self, rule: RuleId) {
        self.call(rule);
    }

    #[inline(always)]
    fn predict(&mut self, at: Address, production: Address) {
        self.prediction = (at, production);
        // The choice of a user's rule goes inside its node.
        if self.output == Output::Derivation
            && !matches!(
                self.table.instruction(at),
                Instruction::Node { .. } | Instruction::Operand { .. }
            )
        {
            self.note_choice(at, Some(production));
        }
    }

    #[inline(always)]
    fn pass(&mut self, at: Address) {
        if self.output == Output::Derivation {
            self.note_choice(at, None);
        }
    }

    #[inline(always)]
    fn close(&mut self) {
        self.open = close(&mut self.entries, self.open);
    }

    fn wrap(&mut self) {
        let index = self.open as usize;
        let operand = &mut self.entries[index];
        operand.flag(Entry::WRAPPED);
        let rule = operand.id();
        self.close();
        self.node(self.name(self.prediction.1, rule), Entry::WRAPPER);
        self.entries[self.open as usize].set_start(index);
        self.has_wrappers = true;
    }

    fn omit(&mut self, at: Address, column: Option<usize>) {
        let mut next = self.omit_one(at, column);
        while let Some(at) = next.or_else(|| self.omitting.pop()) {
            let instruction = self.table.instruction(at);
            if !matches!(instruction, Instruction::Return | Instruction::Leave) {
                self.omitting.push(at + 1);
            }
            next = self.omit_one(at, column);
        }
    }
}
