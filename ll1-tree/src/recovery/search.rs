//! Chooses the repair for a refused token, or for a line that the layout makes suspect.

use alloc::vec::Vec;

use ll1_runtime::lex::cursor::Cursor;
use ll1_runtime::lex::source::Read;

use super::attempt::{Attempt, Reader, Repair, Supply};
use super::layout::Layout;
use super::proposals::Proposals;
use super::ranking::{Winner, race};
use super::revision::{Refused, Revision};

/// How many tokens must be taken after a repair for the next fault to be an error of its own.
pub(super) const TOKENS_BETWEEN_ERRORS: usize = 3;

/// The repair to make.
pub(super) struct Choice {
    pub repair: Repair,
    /// How many tokens before the refused one the parse goes back.
    pub back: usize,
    /// The choices with which it takes the tokens from there up to the repair.
    pub revision: Revision,
    /// Whether it lies at the first token of a line.
    pub is_at_line_start: bool,
    /// Where reading goes on after the tokens that it supplies.
    pub cursor: Cursor,
    /// The layout just after it.
    pub layout: Layout,
}

impl Reader<'_, '_> {
    /// The best repair. `layout` is that of the lagging machine. If the token `is_suspect`, it has
    /// not been refused, and no repair is needed.
    pub fn search(mut self, layout: &Layout, mut refused: Refused, is_suspect: bool) -> Choice {
        if !self.input.buffer.is_contextual {
            refused.read.after = Cursor::at(self.input.recent.len() + 1);
        }
        self.allowance.attempts.forget();
        self.allowance.move_to(refused.read.token.order);
        let winner = self.best(layout, refused, is_suspect);
        let (repair, back) =
            winner.map_or((Repair::Resynchronise, 0), |best| (best.repair, best.back));
        let revision = winner.and_then(|best| Some(self.revisions.swap_remove(best.revision?)));

        self.minds_layout = true;
        let site = self.site(layout.branch(), back);
        let revised = revision.as_ref().and_then(|choices| self.follow(&site, choices));
        let (site, read) = revised.unwrap_or((site, self.read_at(back, refused.read)));
        let supplied = match repair {
            Repair::Supply(supply @ Supply { extra: Some(_), .. }) => {
                self.repaired(&site, read, Repair::Supply(Supply { extra: None, ..supply }))
            }
            _ => None,
        };
        let repaired = self.repaired(&site, read, repair).unwrap_or(site);
        Choice {
            repair,
            back,
            revision: revision.unwrap_or_default(),
            is_at_line_start: self.page.indent(read.token).is_some(),
            cursor: supplied.map_or(repaired.cursor, |supplied| supplied.cursor),
            layout: repaired.layout,
        }
    }

    fn best(&mut self, layout: &Layout, stop: Refused, is_suspect: bool) -> Option<Winner> {
        let (start, refused) = (self.input.recent.len() + 1, stop.read);
        let layout = if self.minds_layout { layout.branch() } else { Layout::default() };
        let mut kept = None;
        if is_suspect {
            let mut attempt = self.site(layout.clone(), 0);
            let violations = attempt.layout.violations;
            if self.advance(&mut attempt) {
                // An earlier repair may have set it right.
                let is_settled = attempt.layout.violations == violations;
                kept = race(self, alloc::vec![attempt], start);
                if is_settled || kept.is_some_and(|kept| kept.score.reach == usize::MAX) {
                    return kept;
                }
            }
        }
        let first = self.site(layout.clone(), start - 1);
        let Proposals { repairs, lines, is_inside_line } = self.propose(first, refused);
        let mut best = race(self, repairs, start);
        if !is_suspect {
            best = self.better_revision(&layout, stop, best).or(best);
        }

        // A line is given up only if every other repair goes against the layout, or gets nowhere.
        let has_got_on = |best: &Winner| best.score.reach >= start + TOKENS_BETWEEN_ERRORS;
        let is_doubtful = best.is_some_and(|best| !best.score.is_clear);
        if is_doubtful || !best.as_ref().is_some_and(has_got_on) {
            // If the error is inside a line, that line is more likely mistyped than astray.
            let lines = lines.iter().skip(usize::from(is_inside_line && !is_doubtful));
            let dropped: Vec<_> = lines
                .filter_map(|(line, read)| {
                    self.page.indent(read.token)?;
                    let mut attempt = self.without_line(line, *read)?;
                    self.get_past(&mut attempt, refused).then_some(attempt)
                })
                .collect();
            let other = race(self, dropped, start);
            best = other.filter(|other| best.is_none_or(|best| other.score > best.score)).or(best);
        }
        let Some(kept) = kept else { return best };
        best.filter(|best| has_got_on(best) && best.score > kept.score).or(Some(kept))
    }

    /// The best repair that makes decisions again, if it beats the `best` of those that keep them.
    fn better_revision(
        &mut self,
        layout: &Layout,
        stop: Refused,
        best: Option<Winner>,
    ) -> Option<Winner> {
        // Of equal repairs, one that the error's message speaks of comes first.
        let is_error_later = stop.fault > stop.read.token.order;
        if !is_error_later && best.is_some_and(|best| best.score.reach == usize::MAX) {
            return None;
        }
        let best = best.map(|best| (best, self.read_at(best.back, stop.read)));
        let favourite = best.map(|(best, read)| (best.repair, read.token.order));
        let unrepaired = is_error_later.then(|| self.towards_error(layout, stop)).flatten();
        let mut attempts = self.revise(layout, stop, favourite);
        if attempts.is_empty() && unrepaired.is_none() {
            return None;
        }
        if let Some((best, read)) = best
            && let site = self.site(layout.clone(), best.back)
            && let Some(mut rival) = self.repaired(&site, read, best.repair)
            && self.get_past(&mut rival, stop.read)
        {
            // The same repair with its decisions made again comes first: a trial has seen further than a race.
            let same = usize::from(attempts.first().is_some_and(|each| each.repair == best.repair));
            attempts.insert(if is_error_later { attempts.len() } else { same }, rival);
        }
        // A repair is worth making here only if it gets past the error. If the arms get past it alone, any repair is.
        if let Some(unrepaired) = unrepaired {
            let gets_past = self.advance(&mut unrepaired.clone());
            attempts.insert(if gets_past { attempts.len() } else { 0 }, unrepaired);
        }
        race(self, attempts, self.input.recent.len() + 1).filter(|winner| winner.revision.is_some())
    }

    /// The token that lies `back` tokens before the `refused` one.
    fn read_at(&self, back: usize, refused: Read) -> Read {
        let recent = self.input.recent;
        recent.get(recent.len() - back).map_or(refused, |recent| recent.read)
    }

    /// The state `back` tokens before the refused one, given the `layout` of the lagging machine.
    pub fn site(&mut self, layout: Layout, back: usize) -> Attempt {
        let recent = self.input.recent;
        let mut site = Attempt {
            repair: Repair::Keep,
            back: recent.len(),
            revision: None,
            probe: self.lagging.probe(),
            cursor: Cursor::default(),
            layout,
            time: 0,
            has_ended: false,
        };
        match recent.first() {
            Some(first) => site.cursor = first.before,
            None => self.stand_at_refused(&mut site),
        }
        while site.back > back {
            self.pass_recent(&mut site);
        }
        site
    }
}
