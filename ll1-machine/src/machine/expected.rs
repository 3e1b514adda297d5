//! What can come next: after a prefix, and where an input fails.

use alloc::vec::Vec;

use super::buffer::{Fault, TokenBuffer};
use super::lookahead::{Lookahead, Read};
use super::{Choices, Machine, Probe, Sink};
use crate::error::{Error, Locator};
use crate::lex::source::{ErrorSource, TokenSource};
use crate::table::inspect::Grammar;
use crate::table::{Address, RuleId, Table};
use crate::token::{END, Kind, Terminal};

/// The tokens that can come at one point.
pub(crate) struct Expected {
    table: &'static Table,
    /// Each token that can come. Like the next two, it is in order.
    tokens: Vec<Kind>,
    /// Those that can come other than as the start of a rule with an `as` name.
    unnamed: Vec<Kind>,
    /// The index of each rule with an `as` name that is the outermost such that some token starts.
    rules: Vec<u16>,
}

impl Expected {
    #[inline]
    pub fn new(table: &'static Table) -> Self {
        Self { table, tokens: Vec::new(), unnamed: Vec::new(), rules: Vec::new() }
    }

    /// Adds what `probe` can take. `PLAIN` says that the grammar has no forks and no named rules.
    #[inline]
    pub fn add<const PLAIN: bool>(
        &mut self,
        machine: &mut Machine,
        probe: &Probe,
        is_spaced: bool,
    ) {
        for kind in machine.tokens_to_try(probe) {
            let token = Terminal { kind, is_spaced };
            if PLAIN {
                if machine.can_take::<true>(probe, token) {
                    insert(&mut self.tokens, kind);
                    insert(&mut self.unnamed, kind);
                }
                continue;
            }
            // A soft keyword is listed only where it can come as a keyword.
            for mut path in machine.all_paths(probe, token) {
                if path.choices.taken_as.is_none() {
                    insert(&mut self.tokens, kind);
                    match self.outermost_name(machine, probe, token, &mut path.choices) {
                        Some(rule) => insert(&mut self.rules, rule as u16),
                        None => insert(&mut self.unnamed, kind),
                    }
                }
            }
        }
    }

    /// The index among the named rules of the outermost named rule that `token` starts.
    #[inline]
    fn outermost_name(
        &self,
        machine: &mut Machine,
        probe: &Probe,
        token: Terminal,
        choices: &mut Choices,
    ) -> Option<usize> {
        let (names, mut opened) = (self.table.vocabulary.rule_names, OpenRules(Vec::new()));
        machine.advance_by(&mut probe.clone(), token, choices, &mut opened);
        let mut variants = opened.0.iter().filter_map(|&rule| self.table.rule(rule).variant());
        variants.find_map(|variant| names.binary_search_by_key(&variant, |name| name.0).ok())
    }

    #[inline]
    fn names_of(&self, kinds: &[Kind]) -> Vec<&'static str> {
        self.table.vocabulary.names_of(kinds.iter().map(|&kind| self.table.column(kind)))
    }

    /// The names that an error lists: of rules, and then of the tokens that those do not stand for.
    #[inline]
    pub fn for_error(&self) -> Vec<&'static str> {
        let vocabulary = self.table.vocabulary;
        let rules = self.rules.iter().map(|&index| vocabulary.rule_names[usize::from(index)].1);
        let mut names = Vec::new();
        for name in rules.chain(self.names_of(&self.unnamed)) {
            if self.rules.is_empty() || !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}

/// Adds `member` to a sorted `set`.
#[inline]
fn insert(set: &mut Vec<u16>, member: u16) {
    if let Err(index) = set.binary_search(&member) {
        set.insert(index, member);
    }
}

/// The rules that a step has opened and not closed.
struct OpenRules(Vec<RuleId>);

impl Sink for OpenRules {
    #[inline]
    fn open(&mut self, rule: RuleId) {
        self.0.push(rule);
    }

    #[inline]
    fn close(&mut self) {
        self.0.pop();
    }
}

/// The names of the tokens that can follow the input of `source`, parsed by the code at `entry`.
///
/// `PLAIN` says that the grammar has no contexts, no forks and no named rules.
pub fn expected<'input, E, const PLAIN: bool>(
    grammar: &'static Grammar,
    entry: u32,
    mut source: impl ErrorSource<'input, E>,
) -> Result<Vec<&'static str>, Error<E>> {
    let table = &grammar.0;
    after_prefix::<PLAIN>(table, entry, &mut source).map_err(|fault| {
        let (mut locator, cause) = (Locator::new(source.bytes()), source.cause(fault.token));
        fault.into_error(cause, table.vocabulary, &mut locator)
    })
}

#[inline]
fn after_prefix<const PLAIN: bool>(
    table: &'static Table,
    entry: Address,
    source: &mut dyn TokenSource,
) -> Result<Vec<&'static str>, Fault> {
    source.leave_open(true);
    let mut parse = Recogniser::<PLAIN>::new(table, entry, source);
    let read = parse.run();
    if let Some(limit) = parse.lookahead.exceeded {
        return Err(Fault::limit(read.token, limit));
    }
    let (token, mut expected) =
        Fault::furthest::<PLAIN>(&mut parse.machine, &mut parse.lookahead, read.token);
    if token.kind != END {
        return Err(Fault::syntax(token, &expected));
    }
    if !PLAIN && table.vocabulary.indentation.is_some() {
        // The text may be complete once its last line and its blocks have ended.
        source.leave_open(false);
        expected.tokens.pop_if(|kind| *kind == END);
        expected.tokens.extend(count_taken(table, entry, source).map(|()| END));
    }
    Ok(expected.names_of(&expected.tokens))
}

/// Whether the input of `source` is valid, or else how many of its tokens the machine takes.
#[inline]
pub(super) fn count_taken(
    table: &'static Table,
    entry: Address,
    source: &mut dyn TokenSource,
) -> Result<(), usize> {
    let mut parse = Recogniser::<false>::new(table, entry, source);
    let last = parse.run().token;
    let is_valid = last.kind == END && parse.machine.shift(last.terminal(), &mut ());
    if is_valid { Ok(()) } else { Err(parse.taken) }
}

/// The machine on one input, building nothing.
struct Recogniser<'source, const PLAIN: bool> {
    machine: Machine,
    lookahead: Lookahead,
    buffer: TokenBuffer<'source, dyn TokenSource + 'source>,
    taken: usize,
}

impl<'source, const PLAIN: bool> Recogniser<'source, PLAIN> {
    #[inline]
    fn new(table: &'static Table, entry: Address, source: &'source mut dyn TokenSource) -> Self {
        let buffer = TokenBuffer::new(table, source);
        Self {
            machine: Machine::new(table, entry),
            lookahead: Lookahead::default(),
            buffer,
            taken: 0,
        }
    }

    /// Takes tokens up to the first that is refused, or else the end.
    #[inline]
    fn run(&mut self) -> Read {
        let Self { machine, lookahead, buffer, taken } = self;
        loop {
            let read = buffer.peek::<PLAIN>(machine);
            let is_taken = match read.token.kind {
                END => false,
                _ if PLAIN => machine.shift(read.token.terminal(), &mut ()),
                _ => {
                    lookahead.shift(machine, read, buffer, &mut ()) && lookahead.exceeded.is_none()
                }
            };
            if !is_taken {
                return read;
            }
            buffer.take();
            *taken += 1;
        }
    }
}
