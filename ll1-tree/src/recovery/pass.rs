//! One parse to the end of the input, with a repair at each token that is refused.

use alloc::boxed::Box;
use alloc::vec::Vec;

use ll1_machine::machine::{Fault, Lookahead, Machine, Moves, Probe, Readings};
use ll1_runtime::descent::limits::StackBudget;
use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::{RawToken, Read, TokenSource};
use ll1_runtime::token::{CURSOR, END};

use super::Job;
use super::attempt::{Allowance, Input, Reader, Recent, Repair, retake};
use super::layout::{Layout, Span};
use super::mender::Mender;
use super::page::Page;
use super::proposals::MAX_BACKTRACK;
use super::revision::Refused;
use super::search::{Choice, TOKENS_BETWEEN_ERRORS};
use super::trail::{Decision, Lagging, Trail};
use crate::builder::buffer::TokenBuffer;
use crate::builder::{Builder, Checkpoint, Output};
use crate::storage::Entry;

/// How many errors a tree records.
pub(crate) const MAX_ERRORS: usize = 1000;
/// How many repairs are searched for within one error on one line. Past that, the text is noise.
const MAX_SEARCHES: usize = 8;
/// How many tokens before the refused one a decision may lie that a repair makes again.
const MAX_WINDOW: usize = 4096;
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
    trail: Trail,
    outcome: Outcome,
}

/// What only an input with an error needs.
struct Recovery<'source> {
    lagging: Lagging<'source>,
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
            lookahead: Lookahead::new(StackBudget::from_here(job.table.limits.stack)),
            job,
            suspects: Vec::new(),
            slow_until: 0,
            trail: Trail::new(Some(Checkpoint::default())),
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
        if let Some(first) = self.run() {
            self.recover(first);
        }
    }

    /// Goes on from the `first` stop. It is not inlined, so that its large frame is no part of `max_stack` before.
    #[inline(never)]
    fn recover(&mut self, first: (usize, Stop)) {
        let recovery = &mut *self.recovery();
        let (mut first, mut searches, mut retaken) = (Some(first), 0, 0);
        let mut searches_left = MAX_ERRORS * MAX_SEARCHES;
        while let Some((taken, stop)) = first.take().or_else(|| self.run()) {
            let token = self.builder.buffer.current().token;
            if token.kind == CURSOR || self.lookahead.has_met_cursor() {
                return;
            }
            if stop == Stop::Suspect {
                retaken = self.search(recovery, stop);
                continue;
            }
            self.outcome.last_refusal = token.start;
            let has_room = self.outcome.faults.len() <= MAX_ERRORS;
            let is_apart = taken >= retaken + TOKENS_BETWEEN_ERRORS && has_room;
            // The error of a trial can lie past several tokens that are refused.
            if self.last_fault().is_none_or(|last| is_apart && last < token.order) {
                let fault = self.fault(recovery);
                // The end of the input is shown after the last token, which a trial may have read otherwise.
                let last = self.outcome.faults.last().map_or(0, |last| last.token.reported.0);
                self.outcome.faults.extend((last <= fault.token.reported.0).then_some(fault));
                searches = 0;
            }
            let starts_line = recovery.lagging.page.indent(token).is_some();
            if has_room && recovery.allowance.tokens > 0 && starts_line {
                searches = 0;
            }
            // An input that ends too soon is most likely just unfinished.
            if searches < MAX_SEARCHES && searches_left > 0 && token.kind != END {
                (searches, searches_left) = (searches + 1, searches_left - 1);
                retaken = self.search(recovery, stop);
            } else {
                self.skip_search(recovery, token, has_room);
                retaken = 0;
            }
        }
    }

    /// The state of recovery before the first error. It is too large for a small stack.
    #[inline(never)]
    fn recovery(&self) -> Box<Recovery<'source>> {
        let (Job { table, entry, text, .. }, length) =
            (self.job, self.builder.buffer.bytes().map(<[u8]>::len));
        let (machine, page) = (Machine::new(table, entry), Page::new(table, text));
        Box::new(Recovery {
            lagging: Lagging { machine, layout: Layout::default(), page },
            allowance: Allowance::new(length, &self.lookahead),
        })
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
        let reach = match self.job.table.forks_on(token.kind) {
            true => self.take_at_fork(buffer.current()),
            false => self.builder.take(&mut self.machine, token, None).then_some(0),
        };
        if let Some(((before, read), reach)) = as_read.zip(reach) {
            self.trail.note_token(before, read, reach);
            if token.kind != END && (token.starts_line || self.job.table.word(token.kind).is_some())
            {
                self.trail.note_case(self.builder.last_leaf(), token.into());
            }
        }
        reach.is_some()
    }

    /// Takes a token that is in some fork. Returns the order of the furthest token that the choices depend on.
    fn take_at_fork(&mut self, read: Read) -> Option<u64> {
        let was_within_limits = self.lookahead.exceeded().is_none();
        let choices = self.lookahead.choose(&mut self.machine, read, &mut self.builder.buffer);
        if let Some(limit) = self.lookahead.exceeded().filter(|_| was_within_limits)
            && self.last_fault() < Some(read.token.order)
        {
            self.outcome.faults.push(Fault::limit(read.token, limit));
        }
        let mut choices = choices.filter(|_| !self.lookahead.has_met_cursor())?;
        self.builder.take(&mut self.machine, read.token, Some(&mut choices));
        let (leaf, reach) = (self.builder.last_leaf(), self.lookahead.reach());
        if !choices.is_empty() {
            self.trail.note_decision(Decision { leaf, kind: read.token.kind, choices, reach });
        }
        Some(reach)
    }

    /// The order of the token of the last fault.
    fn last_fault(&self) -> Option<u64> {
        self.outcome.faults.last().map(|fault| fault.token.order)
    }

    /// The current token, which has been refused.
    fn refused(&self) -> Refused {
        let read = self.builder.buffer.current();
        let reach =
            if self.job.table.forks_on(read.token.kind) { self.lookahead.reach() } else { 0 };
        Refused { read, reach, fault: read.token.order.max(self.last_fault().unwrap_or(0)) }
    }

    /// The error that the current token shows.
    fn fault(&mut self, Recovery { lagging, allowance }: &mut Recovery<'source>) -> Fault {
        let (Refused { read, reach, .. }, lookahead) = (self.refused(), &mut allowance.faults);
        let earlier = self.trail.reach().filter(|&earlier| earlier >= read.token.order);
        let fault = earlier.and_then(|earlier| {
            let window = self.trail.window(&self.builder, &lagging.page);
            let (_, recent) = self.trail.catch_up(&self.builder, lagging, window);
            let index = recent.iter().position(|each| each.reach >= read.token.order)?;
            let (machine, first) = (&mut lagging.machine, recent[index].read);
            let start = &after(machine, &recent[..index]);
            let mut input = Input { recent: &recent, buffer: &mut self.builder.buffer };
            Readings { machine, lookahead, start, first }.fault(
                read.token,
                reach.max(earlier),
                &mut input,
            )
        });
        fault.unwrap_or_else(|| {
            Fault::refusal(&mut self.machine, lookahead, read, reach, &mut self.builder.buffer)
        })
    }

    /// Tells the last fault which opener it is likely about.
    fn note_opener(&mut self, opener: Option<Span>) {
        if let Some(fault) = self.outcome.faults.last_mut() {
            fault.opener = fault.opener.or(opener.filter(|opener| opener.1 <= fault.token.start));
        }
    }

    /// Makes the best repair at the current token. Returns how many tokens before that one are to be taken again.
    fn search(
        &mut self,
        Recovery { lagging, allowance }: &mut Recovery<'source>,
        stop: Stop,
    ) -> usize {
        let (refused, window) = (self.refused(), self.trail.window(&self.builder, &lagging.page));
        let (places, recent) = self.trail.catch_up(&self.builder, lagging, window.min(MAX_WINDOW));
        if self.outcome.runaway.is_none() {
            let mut last = recent.iter().rev().take(RUNAWAY_DISTANCE).map(|each| each.read.token);
            let runaway = last.find(|&token| lagging.page.spans_lines(token));
            self.outcome.runaway = runaway.map(|token| (token.start, token.end));
        }
        let reader = Reader {
            machine: &mut self.machine,
            lagging: &mut lagging.machine,
            input: Input { recent: &recent, buffer: &mut self.builder.buffer },
            allowance,
            minds_layout: lagging.page.has_lines(),
            page: &mut lagging.page,
            revisions: Vec::new(),
        };
        let Choice { repair, back, mut revision, is_at_line_start, cursor, layout } =
            reader.search(&lagging.layout, refused, stop == Stop::Suspect);
        if back > 0 {
            let place = recent.len() - back;
            let probe = after(&mut lagging.machine, &recent[..place]);
            lagging.machine.adopt(&probe);
            self.machine.catch_up_with(&mut lagging.machine);
            self.builder.rewind(places[place], recent[place].before);
        }
        if !revision.is_empty() {
            let buffer = &mut self.builder.buffer;
            buffer.read_again_from(buffer.before_next());
            let mut token = buffer.peek(&mut self.machine);
            for choices in &mut revision {
                self.builder.take(&mut self.machine, token, Some(choices));
                token = self.builder.buffer.peek(&mut self.machine);
            }
        }
        self.apply(repair, cursor, allowance);
        lagging.layout.merge(layout);
        let mut opener = lagging.layout.repaired;
        if is_at_line_start && stop == Stop::Refused {
            // The layout may have called for the same repair on an earlier line.
            let earlier = lagging.layout.convict(&mut self.outcome.suspects);
            opener = opener.and(earlier).or(opener);
        }
        self.note_opener(opener);
        lagging.machine.catch_up_with(&mut self.machine);
        self.trail.restart(Some(self.builder.checkpoint()));
        back.saturating_sub(revision.len()).saturating_sub(match repair {
            Repair::Drop(count) => count,
            Repair::Replace(_) => 1,
            _ => 0,
        })
    }

    /// Resynchronises with no search. The lagging machine follows only while its layout is of use.
    fn skip_search(&mut self, recovery: &mut Recovery<'source>, refused: RawToken, has_room: bool) {
        let Recovery { lagging, allowance } = recovery;
        let follows = has_room && lagging.page.has_lines();
        if follows || refused.kind == END {
            self.trail.catch_up(&self.builder, lagging, 0);
        }
        if refused.kind == END {
            let opener = lagging.layout.convict_at_end(&mut self.outcome.suspects);
            self.note_opener(opener.filter(|_| has_room));
        }
        self.apply(Repair::Resynchronise, Cursor::default(), allowance);
        let follows = follows && refused.kind != END;
        if follows {
            lagging.machine.catch_up_with(&mut self.machine);
        }
        self.trail.restart(follows.then(|| self.builder.checkpoint()));
    }

    fn apply(&mut self, repair: Repair, cursor: Cursor, allowance: &mut Allowance) {
        let Self { machine, builder, lookahead, .. } = self;
        Mender { machine, builder, lookahead }.apply(repair, cursor, allowance);
    }
}

/// The state of the `lagging` machine after some of its `recent` tokens.
fn after(lagging: &mut Machine, recent: &[Recent]) -> Probe {
    let mut probe = lagging.probe();
    recent.iter().for_each(|each| retake(lagging, &mut probe, each.read.token, &each.choices));
    probe
}
