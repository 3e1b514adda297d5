//! One parse to the end of the input, with a repair at each token that is refused.
//!
//! The wrong token is often a little before the refused one. To try repairs there, a second machine
//! lags behind the first. It catches up from the tree's leaves at each error, so valid input pays nothing.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use ll1_machine::machine::{Choices, Fault, Lookahead, Machine, Moves, Terminal};
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::{RawToken, Read, TokenSource};
use ll1_runtime::token::{CURSOR, END};

use super::Job;
use super::attempt::{Allowance, Input, Reader, Recent, Repair, retake};
use super::layout::{Layout, Span};
use super::mender::Mender;
use super::page::Page;
use super::proposals::MAX_BACKTRACK;
use super::search::{Choice, TOKENS_BETWEEN_ERRORS};
use crate::builder::buffer::TokenBuffer;
use crate::builder::{Builder, Checkpoint, Output};
use crate::storage::Entry;

/// How many errors a tree records.
pub(crate) const MAX_ERRORS: usize = 1000;
/// How many repairs are searched for within one error on one line. Past that, the text is noise.
const MAX_SEARCHES: usize = 8;
/// How many tokens before the refused one a repair at a line's start may lie.
const WINDOW: usize = 96;
/// How many tokens are taken one by one, and counted, before the fast path starts.
const COUNTED: usize = MAX_BACKTRACK + TOKENS_BETWEEN_ERRORS + 1;
/// How close before an error a token of several lines must end to be a runaway.
const RUNAWAY_DISTANCE: usize = 6;

/// What a pass has made and found.
#[derive(Default)]
pub(super) struct Outcome {
    pub entries: Vec<Entry>,
    /// One more than [`MAX_ERRORS`] if there are too many.
    pub faults: Vec<Fault>,
    /// The starts of the lines at which the layout may show the cause of a later error.
    pub suspects: Vec<usize>,
    /// The first token of several lines that an error follows at once. It may lack its real end.
    pub runaway: Option<Span>,
    /// The start of the last token that was refused.
    pub last_refusal: usize,
}

pub(super) struct Pass<'source> {
    pub machine: Machine<'source>,
    pub builder: Builder<'source>,
    lookahead: Lookahead,
    job: Job<'source>,
    /// The offsets at which repairs are tried though no token is refused, the last first.
    suspects: Vec<usize>,
    /// The fast path would not stop at a suspect or a runaway, so it waits until this offset.
    slow_until: usize,
    /// Where the lagging machine stands: just after the last repair, unless it has been left behind.
    lagging_at: Option<Checkpoint>,
    /// The last tokens as they were read, if tokens depend on their place.
    history: VecDeque<(Cursor, Read)>,
    /// The tokens since the last repair that met a fork, by the index of their leaves.
    decisions: Vec<(usize, Terminal, Choices)>,
    outcome: Outcome,
}

/// What only an input with an error needs.
struct Lagging<'source> {
    machine: Machine<'source>,
    layout: Layout,
    page: Page<'source>,
    allowance: Allowance,
}

/// Why the machine has stopped at a token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Refused,
    Suspect,
}

impl<'source> Pass<'source> {
    pub fn new(job: Job<'source>, source: &'source mut dyn TokenSource, output: Output) -> Self {
        Self {
            machine: Machine::new(job.table, job.entry),
            builder: Builder::new(job.table, TokenBuffer::new(job.table, source), output),
            lookahead: Lookahead::default(),
            job,
            suspects: Vec::new(),
            slow_until: 0,
            lagging_at: Some(Checkpoint::default()),
            history: VecDeque::new(),
            decisions: Vec::new(),
            outcome: Outcome::default(),
        }
    }

    /// Heeds what an earlier pass has found.
    pub fn heed(&mut self, runaway: Option<usize>, suspects: &[usize]) {
        self.builder.buffer.edits.broken.runaway = runaway;
        self.suspects = suspects.iter().rev().copied().collect();
        self.slow_until = suspects.last().copied().max(runaway).map_or(0, |last| last + 1);
    }

    /// Parses the whole input.
    pub fn finish(mut self) -> Outcome {
        self.parse();
        Outcome { entries: self.builder.finish(), ..self.outcome }
    }

    /// Parses to the end of the input, or up to a [`CURSOR`].
    pub fn parse(&mut self) {
        let (mut lagging, mut searches, mut retaken) = (None, 0, 0);
        let mut searches_left = MAX_ERRORS * MAX_SEARCHES;
        while let Some((taken, stop)) = self.run() {
            let token = self.builder.buffer.current().token;
            if token.kind == CURSOR || self.lookahead.has_met_cursor() {
                return;
            }
            let Job { table, entry, text, .. } = self.job;
            let lagging = lagging.get_or_insert_with(|| Lagging {
                machine: Machine::new(table, entry),
                layout: Layout::default(),
                page: Page::new(table, text),
                allowance: Allowance::new(self.builder.buffer.bytes().map(<[u8]>::len)),
            });
            if stop == Stop::Suspect {
                retaken = self.search(lagging, stop);
                continue;
            }
            self.outcome.last_refusal = token.start;
            let has_room = self.outcome.faults.len() <= MAX_ERRORS;
            let is_apart = taken >= retaken + TOKENS_BETWEEN_ERRORS && has_room;
            if self.outcome.faults.is_empty() || is_apart {
                let fault = self.lookahead.furthest_failure(&mut self.machine, token);
                if self.record(fault) {
                    searches = 0;
                }
            }
            if has_room && lagging.allowance.tokens > 0 && lagging.page.indent(token).is_some() {
                searches = 0;
            }
            // An input that ends too soon is most likely just unfinished.
            if searches < MAX_SEARCHES && searches_left > 0 && token.kind != END {
                (searches, searches_left) = (searches + 1, searches_left - 1);
                retaken = self.search(lagging, stop);
            } else {
                self.skip_search(lagging, token, has_room);
                retaken = 0;
            }
        }
    }

    /// Takes tokens until the current one is refused or suspect. Returns how many, exactly up to
    /// [`COUNTED`], or nothing at the end. It is not inlined, so that its loop has the registers to itself.
    #[inline(never)]
    fn run(&mut self) -> Option<(usize, Stop)> {
        let mut taken = 0;
        loop {
            let token = self.builder.buffer.peek(&mut self.machine);
            let is_slow = token.start < self.slow_until;
            if is_slow && self.is_suspect(token) {
                return Some((taken, Stop::Suspect));
            }
            let fast_lexer = self.job.fast_lexer.filter(|_| {
                taken >= COUNTED.max(Moves::worthwhile_after(self.job.table))
                    && !is_slow
                    && self.builder.buffer.allows_fast_path()
            });
            if fast_lexer.is_some() {
                self.machine.learn(token.kind);
            }
            if !self.take(token) {
                return Some((taken, Stop::Refused));
            } else if token.kind == END {
                return None;
            }
            taken += 1;
            // Lookahead may have read on.
            if let Some(lexer) = fast_lexer
                && self.builder.buffer.next == self.builder.buffer.tokens.len()
            {
                self.builder.run_fast(&mut self.machine, lexer);
            }
        }
    }

    /// Whether `token` is a suspect that has not been tried yet.
    fn is_suspect(&mut self, token: RawToken) -> bool {
        while self.suspects.pop_if(|offset| *offset < token.start).is_some() {}
        self.suspects.pop_if(|offset| *offset < token.end.min(token.start + 1)).is_some()
    }

    /// Takes the current token, and keeps what a repair further back will need.
    #[inline(always)]
    fn take(&mut self, token: RawToken) -> bool {
        let buffer = &self.builder.buffer;
        let as_read = buffer.is_contextual.then(|| (buffer.before_next(), buffer.current()));
        let is_taken = match self.job.table.forks_on(token.kind) {
            true => self.take_at_fork(buffer.current()),
            false => self.builder.take(&mut self.machine, token, None),
        };
        if is_taken && let Some(as_read) = as_read {
            if self.history.len() == WINDOW {
                self.history.pop_front();
            }
            self.history.push_back(as_read);
        }
        is_taken
    }

    fn take_at_fork(&mut self, read: Read) -> bool {
        let was_within_limits = self.lookahead.exceeded.is_none();
        let choices = self.lookahead.choose(&mut self.machine, read, &mut self.builder.buffer);
        if let Some(limit) = self.lookahead.exceeded.filter(|_| was_within_limits) {
            self.record(Fault::limit(read.token, limit));
        }
        let Some(mut choices) = choices else { return false };
        self.builder.take(&mut self.machine, read.token, Some(&mut choices));
        if self.lagging_at.is_some() {
            self.decisions.push((self.builder.last_leaf(), read.token.into(), choices));
        }
        true
    }

    /// Adds `fault`, unless an earlier one lies as far on, as that of a trial can.
    fn record(&mut self, fault: Fault) -> bool {
        let faults = &mut self.outcome.faults;
        let is_new = faults.last().is_none_or(|last| last.token.order < fault.token.order);
        faults.extend(is_new.then_some(fault));
        is_new
    }

    /// Tells the last fault which opener it is likely about.
    fn note_opener(&mut self, opener: Option<Span>) {
        if let Some(fault) = self.outcome.faults.last_mut() {
            fault.opener = fault.opener.or(opener.filter(|opener| opener.1 <= fault.token.start));
        }
    }

    /// Makes the best repair at the current token. Returns how many tokens before that one are to be taken again.
    fn search(&mut self, lagging: &mut Lagging<'source>, stop: Stop) -> usize {
        let refused = self.builder.buffer.current();
        let window = if lagging.page.has_lines() { WINDOW } else { MAX_BACKTRACK };
        let (places, recent) = self.catch_up(lagging, window);
        if self.outcome.runaway.is_none() {
            let mut last = recent.iter().rev().take(RUNAWAY_DISTANCE).map(|each| each.read.token);
            let runaway = last.find(|&token| lagging.page.spans_lines(token));
            self.outcome.runaway = runaway.map(|token| (token.start, token.end));
        }
        let reader = Reader {
            machine: &mut self.machine,
            lagging: &mut lagging.machine,
            input: Input { recent: &recent, buffer: &mut self.builder.buffer },
            allowance: &mut lagging.allowance,
            minds_layout: lagging.page.has_lines(),
            page: &mut lagging.page,
        };
        let Choice { repair, back, is_at_line_start, cursor, layout } =
            reader.search(&lagging.layout, refused, stop == Stop::Suspect);
        if back > 0 {
            let (place, mut probe) = (recent.len() - back, lagging.machine.probe());
            for each in &recent[..place] {
                retake(&mut lagging.machine, &mut probe, each.read.token, &each.choices);
            }
            lagging.machine.adopt(&probe);
            self.machine.catch_up_with(&mut lagging.machine);
            self.builder.rewind(places[place], recent[place].before);
        }
        self.apply(repair, cursor, &mut lagging.allowance);
        lagging.layout.merge(layout);
        let mut opener = lagging.layout.repaired;
        if is_at_line_start && stop == Stop::Refused {
            // The layout may have called for the same repair on an earlier line.
            let earlier = lagging.layout.convict(&mut self.outcome.suspects);
            opener = opener.and(earlier).or(opener);
        }
        self.note_opener(opener);
        lagging.machine.catch_up_with(&mut self.machine);
        self.lagging_at = Some(self.builder.checkpoint());
        back.saturating_sub(match repair {
            Repair::Drop(count) => count,
            Repair::Replace(_) => 1,
            _ => 0,
        })
    }

    /// Resynchronises with no search. The lagging machine follows only while its layout is of use.
    fn skip_search(&mut self, lagging: &mut Lagging<'source>, refused: RawToken, has_room: bool) {
        let follows = has_room && lagging.page.has_lines();
        if follows || refused.kind == END {
            self.catch_up(lagging, 0);
        }
        if refused.kind == END {
            let opener = lagging.layout.convict_at_end(&mut self.outcome.suspects);
            self.note_opener(opener.filter(|_| has_room));
        }
        self.apply(Repair::Resynchronise, Cursor::default(), &mut lagging.allowance);
        self.lagging_at = None;
        if follows && refused.kind != END {
            lagging.machine.catch_up_with(&mut self.machine);
            self.lagging_at = Some(self.builder.checkpoint());
        }
    }

    /// Brings the lagging machine to within `window` tokens. Returns those, and the place before each.
    fn catch_up(
        &mut self,
        lagging: &mut Lagging<'_>,
        window: usize,
    ) -> (Vec<Checkpoint>, Vec<Recent>) {
        let (mut places, mut recent) = (Vec::new(), Vec::new());
        let Lagging { machine, layout, page, .. } = lagging;
        let Some(start) = self.lagging_at else {
            *layout = Layout::default();
            return (places, recent);
        };
        let tokens = self.builder.tokens_since(start);
        let (mut left, mut probe) = (tokens.clone().count(), machine.probe());
        let mut decisions = self.decisions.drain(..).peekable();
        for (place, leaf, mut token) in tokens {
            let choices =
                decisions.next_if(|decision| decision.0 == leaf).map(|(_, read, choices)| {
                    token.kind = read.kind;
                    choices
                });
            if left > window {
                retake(machine, &mut probe, token, &choices);
                layout.take(page, machine, &probe, token, 0);
            } else {
                let index = recent.len();
                let (before, read) = match self.history.len().checked_sub(left) {
                    Some(last) => self.history[last],
                    None => {
                        let token = RawToken { order: index as u64, ..token };
                        (Cursor::at(index), Read { token, after: Cursor::at(index + 1) })
                    }
                };
                places.push(place);
                recent.push(Recent { before, read, choices });
            }
            left -= 1;
        }
        machine.adopt(&probe);
        (places, recent)
    }

    fn apply(&mut self, repair: Repair, cursor: Cursor, allowance: &mut Allowance) {
        self.history.clear();
        self.decisions.clear();
        let Self { machine, builder, lookahead, .. } = self;
        Mender { machine, builder, lookahead }.apply(repair, cursor, allowance);
    }
}
