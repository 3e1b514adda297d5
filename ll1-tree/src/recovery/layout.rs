//! Compares a parse with the indentation of its text.
//!
//! A *construct* is a production that has begun and needs more tokens. A line is *offside* if it lies
//! to the left of a construct that is open, or level with it and starts as a next item would. A closer
//! is *too deep* if it starts a line to the right of its opener's. Valid text has both, so such a
//! line is only a *suspect*, and is cleared once its construct has ended without an error.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cmp::Ordering;

use ll1_machine::machine::{Machine, Probe};
use ll1_machine::table::Address;
use ll1_runtime::lex::source::RawToken;

use super::page::{Need, Page};

/// How many of the innermost constructs are followed. Each repair that is tried copies them.
const MAX_CONSTRUCTS: usize = 64;
/// How many of the latest suspects a repair that is tried can clear.
const SHARED_SUSPECTS: usize = 8;

/// The start and the end of a token.
pub(super) type Span = (usize, usize);

/// How well a parse agrees with the layout so far.
#[derive(Clone, Default)]
pub(super) struct Layout {
    /// The open constructs that no line has been offside of, the outermost first.
    constructs: VecDeque<Construct>,
    /// The margin of the current line.
    margin: Margin,
    /// The indentation of a line whose first token has been dropped.
    pending: Option<usize>,
    suspects: Vec<Suspect>,
    /// How many earlier suspects the layout has that this one is a [branch](Self::branch) of.
    hidden: usize,
    /// How many frames have held their constructs ever since the last suspect.
    floor: usize,
    /// The frame of the construct for [`has_invented`](Self::has_invented).
    invented: Option<usize>,
    /// How many times it has gone against the layout.
    pub violations: usize,
    /// The opener of the first construct that a repair has closed.
    pub repaired: Option<Span>,
}

#[derive(Clone, Copy, Default)]
struct Margin {
    /// The indentation of the line.
    right: usize,
    /// Less than `right` if the line goes on with a construct from further left, as `b) {` does.
    left: usize,
    /// The outermost instructions that the line's first token started.
    items: [Address; 4],
}

#[derive(Clone, Copy)]
struct Construct {
    /// How many frames lie below its production.
    frame: usize,
    /// The margin of the line on which it began.
    margin: Margin,
    /// The lowest frame that its indented lines have started.
    body: usize,
    /// Where its production goes on.
    at: Address,
    need: Need,
    first: Span,
    /// The last opening bracket that it has matched itself.
    bracket: Span,
}

/// A line at which the parse and the layout disagree.
#[derive(Clone, Copy)]
struct Suspect {
    /// The start of its first token.
    offset: usize,
    /// How many tokens a search had passed when it came to the line. `None` if the line lies before the search.
    time: Option<usize>,
    /// If it is offside: the frame of the outermost construct that should have ended before it.
    frame: Option<usize>,
    /// Its indentation if it is offside, or else that of the opener.
    indent: usize,
    opener: Option<Span>,
    /// The layout's floor before it.
    floor: usize,
}

impl Construct {
    /// What an error points to if it is never closed.
    fn opener(&self) -> Option<Span> {
        let span = match self.need {
            Need::Bracket => self.bracket,
            Need::Terminator => self.first,
            Need::Nothing | Need::More => return None,
        };
        (span.0 < span.1).then_some(span)
    }
}

impl Layout {
    /// Follows `probe`, which has just taken `token`. A token that a repair puts in has the end 0.
    pub fn take(
        &mut self,
        page: &mut Page<'_>,
        machine: &mut Machine,
        probe: &Probe,
        token: RawToken,
        time: usize,
    ) {
        let resumed = probe.lowest();
        while self.constructs.back().is_some_and(|last| last.frame > resumed) {
            self.constructs.pop_back();
        }
        let continued = self.constructs.back().copied().filter(|last| last.frame == resumed);
        let need = page.need(probe.address(resumed));
        let closed = continued
            .filter(|was| probe.height() == resumed && was.need != Need::More && was.need != need);
        let pending = self.pending.take().filter(|_| !page.parts_lines(token) || token.end == 0);
        let (indent, violations) = (page.indent(token).or(pending), self.violations);

        let mut is_offside = false;
        if let Some(indent) = indent {
            let suspect = Suspect {
                offset: token.start,
                time: Some(time),
                frame: None,
                indent,
                opener: None,
                floor: 0,
            };
            is_offside = self.start_line(page, machine, probe, token, indent);
            if is_offside {
                self.note_offside(suspect);
            } else if let Some(closed) =
                closed.filter(|closed| need == Need::Nothing && indent > closed.margin.right)
            {
                self.note(Suspect { indent: closed.margin.right, ..suspect });
            }
        } else if let Some(outer) = continued.filter(|outer| outer.margin.left < self.margin.left) {
            self.margin = Margin { right: self.margin.right, ..outer.margin };
        }
        let held = resumed + usize::from(need != Need::Nothing);
        self.floor = self.floor.min(held);
        self.invented = self.invented.filter(|&frame| frame < held);
        if let Some(indent) = indent.filter(|_| self.violations == violations) {
            self.clear_suspects(indent);
        }
        if token.end == 0 {
            self.repaired = self.repaired.or(closed.and_then(|closed| closed.opener()));
        }
        self.open_constructs(
            page,
            probe,
            token,
            resumed + usize::from(is_offside && continued.is_some()),
        );
    }

    /// Sets the margin of a line that starts with `token`, and tells whether the line is offside.
    fn start_line(
        &mut self,
        page: &Page<'_>,
        machine: &mut Machine,
        probe: &Probe,
        token: RawToken,
        indent: usize,
    ) -> bool {
        let resumed = probe.lowest();
        let items =
            core::array::from_fn(|inner| probe.address(probe.height().min(resumed + inner)) - 1);
        self.margin = Margin { right: indent, left: indent, items };
        if self.suspects.last().is_some_and(|last| self.is_open(last) && indent < last.indent) {
            return true;
        }
        let is_enclosed =
            self.constructs.iter().nth_back(1).is_none_or(|outer| outer.margin.left < indent);
        let Some(innermost) = self.constructs.back_mut() else { return false };
        let earlier = innermost.margin.items;
        match indent.cmp(&innermost.margin.left) {
            Ordering::Less => true,
            Ordering::Greater => {
                innermost.body = innermost.body.min(resumed + 1);
                self.invented = self.invented.filter(|&frame| frame != innermost.frame);
                false
            }
            // After a separator, the next item of a list is where it belongs.
            _ if is_enclosed
                && innermost.need == Need::More
                && earlier.iter().any(|&item| page.match_alike(item, items[0])) =>
            {
                false
            }
            _ if resumed >= innermost.body => true,
            _ if page.could_start(machine, earlier[0], token)
                && !page.has_optional_start(innermost.at) =>
            {
                true
            }
            // It is a closer, a word such as `else`, or what an attribute stands on.
            Ordering::Equal => {
                (innermost.body, self.margin.items) = (usize::MAX, earlier);
                false
            }
        }
    }

    /// Brings the constructs from `first_frame` up into line with `probe`, which has just taken `token`.
    fn open_constructs(
        &mut self,
        page: &mut Page<'_>,
        probe: &Probe,
        token: RawToken,
        first_frame: usize,
    ) {
        let continued = self.constructs.back().copied().filter(|last| last.frame == probe.lowest());
        self.constructs.truncate(self.constructs.len() - usize::from(continued.is_some()));
        let (span, is_bracket) = ((token.start, token.end), page.opens_bracket(token.kind));
        // A function's body that starts with `(` is better known by the word before it.
        let first = continued.filter(|_| is_bracket).map_or(span, |outer| outer.first);
        // An opener that a repair puts in could belong to either of two lines.
        let right = if token.end == 0 { usize::MAX } else { self.margin.right };
        for frame in first_frame..=probe.height() {
            let at = probe.address(frame);
            let need = page.need(at);
            if need == Need::Nothing {
                continue;
            }
            let margin = Margin { right, ..self.margin };
            let new =
                Construct { frame, margin, body: usize::MAX, at, need, first, bracket: (0, 0) };
            let known = continued.filter(|known| known.frame == frame);
            let mut construct = Construct { at, need, ..known.unwrap_or(new) };
            if is_bracket && frame == probe.height() {
                construct.bracket = span;
            }
            if token.end == 0 && need != Need::More && known.is_none() {
                self.invented = self.invented.or(Some(frame));
            }
            if self.constructs.len() == MAX_CONSTRUCTS {
                self.constructs.pop_front();
            }
            self.constructs.push_back(construct);
        }
    }

    /// Notes that a repair drops `token`. If that starts a line, the next one stands for it.
    pub fn drop_token(&mut self, page: &Page<'_>, machine: &mut Machine, token: RawToken) {
        let Some(indent) = page.indent(token) else { return };
        self.pending = Some(indent);
        // The rest of a line that looks like a new item should not finish the last one.
        let level = self.constructs.back().filter(|last| last.margin.left == indent);
        self.violations += usize::from(
            level.is_some_and(|last| page.could_start(machine, last.margin.items[0], token)),
        );
    }

    /// Notes that a repair gives up all productions above `height` frames.
    pub fn unwind(&mut self, height: usize) {
        while let Some(last) = self.constructs.back().filter(|last| last.frame > height) {
            self.repaired = self.repaired.or(last.opener());
            self.constructs.pop_back();
        }
        self.floor = self.floor.min(height + 1);
    }

    /// Whether the next token of the shortest completion belongs to a construct left of `indent`.
    pub fn encloses(&self, indent: usize) -> bool {
        self.constructs.back().is_some_and(|last| last.margin.left < indent)
    }

    /// Whether a line of `indent` lies deeper than the one before it, though that has left nothing open.
    pub fn lacks_header(&self, indent: usize) -> bool {
        indent > self.margin.right
            && self.constructs.back().is_none_or(|last| last.margin.left < self.margin.left)
    }

    /// Whether the innermost construct needs a closer.
    pub fn awaits_closer(&self) -> bool {
        self.constructs.back().is_some_and(|last| last.need != Need::More)
    }

    /// Whether the innermost construct lies inside all those of `earlier`.
    pub fn is_inside(&self, earlier: &Self) -> bool {
        let innermost = |layout: &Self| layout.constructs.back().map(|last| last.frame);
        innermost(self) > innermost(earlier)
    }

    /// Whether a repair has put in an opener, and neither a closer nor an indented line has borne it out.
    pub fn has_invented(&self) -> bool {
        self.invented.is_some()
    }

    /// When the search came to the first suspect that has not been cleared.
    pub fn first_suspect(&self) -> Option<usize> {
        self.suspects.iter().find_map(|suspect| suspect.time)
    }

    /// A copy for a search, of bounded size.
    pub fn branch(&self) -> Self {
        let hidden = self.suspects.len().saturating_sub(SHARED_SUSPECTS);
        let suspects = self.suspects[hidden..].iter().map(|&each| Suspect { time: None, ..each });
        let (constructs, suspects) = (self.constructs.clone(), suspects.collect());
        Self { constructs, suspects, hidden, invented: None, repaired: None, ..*self }
    }

    /// Takes on the state of a [branch](Self::branch).
    pub fn merge(&mut self, branch: Self) {
        let mut suspects = core::mem::take(&mut self.suspects);
        suspects.truncate(branch.hidden);
        suspects.extend_from_slice(&branch.suspects);
        *self = Self { suspects, hidden: 0, ..branch };
    }

    /// Moves the offsets of the suspects to `offsets`, since an error may come from them. Returns the
    /// opener that the first is offside of.
    pub fn convict(&mut self, offsets: &mut Vec<usize>) -> Option<Span> {
        let opener = self.suspects.iter().find_map(|suspect| suspect.opener);
        offsets.extend(self.suspects.drain(..).map(|suspect| suspect.offset));
        opener
    }

    /// Like [`convict`](Self::convict), where the input ends too soon. With no suspect, it returns the innermost opener.
    pub fn convict_at_end(&mut self, offsets: &mut Vec<usize>) -> Option<Span> {
        self.clear_suspects(0);
        self.convict(offsets).or_else(|| self.constructs.iter().rev().find_map(Construct::opener))
    }

    /// Adds an offside line, and stops following the constructs that should have ended before it.
    fn note_offside(&mut self, mut suspect: Suspect) {
        // The line may be offside only of what the last suspect was offside of.
        let earlier = self.suspects.last().filter(|last| self.is_open(last));
        suspect.frame = earlier.and_then(|last| last.frame);
        while let Some(last) =
            self.constructs.back().filter(|last| last.margin.left >= suspect.indent)
        {
            (suspect.frame, suspect.opener) = (Some(last.frame), suspect.opener.or(last.opener()));
            self.constructs.pop_back();
        }
        self.note(suspect);
    }

    fn note(&mut self, suspect: Suspect) {
        let floor = core::mem::replace(&mut self.floor, usize::MAX);
        self.suspects.push(Suspect { floor, ..suspect });
        self.violations += 1;
    }

    /// Whether the construct that the last suspect is offside of has not ended.
    fn is_open(&self, last: &Suspect) -> bool {
        last.frame.is_some_and(|frame| frame < self.floor)
    }

    /// Clears the suspects that a line of `indent`, which agrees with the parse, shows to be harmless.
    fn clear_suspects(&mut self, indent: usize) {
        while let Some(last) = self.suspects.last()
            && !self.is_open(last)
            && (last.frame.is_some() || indent <= last.indent)
        {
            self.floor = self.floor.min(last.floor);
            self.suspects.pop();
        }
    }
}
