//! The repairs that are worth trying at a refused token and before it.

use alloc::vec::Vec;

use ll1_machine::machine::Probe;
use ll1_runtime::lex::source::{RawToken, Read};
use ll1_runtime::token::END;

use super::attempt::{Attempt, Reader, Repair, Supply};
use super::ranking::advance_all;

/// How many tokens before the refused one a change of one token may lie.
pub(super) const MAX_BACKTRACK: usize = 12;
/// How many of the last line starts are tried, and how many of the lines that enclose those.
const LINES: usize = 3;
/// How many tokens may be put in to finish a line.
const MAX_SUPPLIED: usize = 48;
/// How many of the tokens put in may belong to constructs that the next line is indented within.
const MAX_SUPPLIED_WITHIN: usize = 8;
/// How many tokens may be put in after the first of a block's header.
const MAX_HEADER: usize = 8;
/// How many more tokens than before a repair may make of the text up to the refused one.
const MAX_EXTRA_TOKENS: usize = 16;

/// Attempts that have got past the refused token, the preferred first.
pub(super) struct Proposals {
    pub repairs: Vec<Attempt>,
    /// The starts of the last lines, with their first tokens. Dropping one is the last resort.
    pub lines: Vec<(Attempt, Read)>,
    /// Whether the refused token is strictly inside the first of `lines`: neither its first token nor its last.
    pub is_inside_line: bool,
}

impl Reader<'_, '_> {
    /// All repairs from `site`, the first recent token, up to the `refused` one.
    pub fn propose(&mut self, mut site: Attempt, refused: Read) -> Proposals {
        let (recent, mut starts) = (self.input.recent, self.line_starts(refused));
        let (mut earlier, mut lines) = (Vec::new(), Vec::new());
        for each in recent {
            if starts.pop_if(|start| *start == site.time).is_some() {
                lines.push((site.clone(), each.read));
            }
            if site.back <= MAX_BACKTRACK {
                let mut nearer = self.insertions(&site, each.read);
                nearer.append(&mut self.removals(&site, each.read));
                nearer.append(&mut earlier);
                earlier = nearer;
                advance_all(self, &mut earlier, usize::MAX, &mut |_| {});
            }
            self.pass_recent(&mut site);
        }
        earlier.retain_mut(|attempt| self.get_past(attempt, refused));
        if !starts.is_empty() {
            lines.push((site.clone(), refused));
        }
        lines.reverse();

        let (mut repairs, mut compound) = (self.insertions(&site, refused), Vec::new());
        let (mut headers, mut openers) = (Vec::new(), Vec::new());
        for (start, read) in &lines {
            for mut attempt in self.finish_line(start, read.token, false) {
                let is_plain = matches!(attempt.repair, Repair::Supply(Supply { extra: None, .. }));
                let group = if is_plain { &mut repairs } else { &mut compound };
                group.extend(self.get_past(&mut attempt, refused).then_some(attempt));
            }
            headers.append(&mut self.open_block(start, read.token, false));
            if start.back > 0 {
                openers.append(&mut self.insertions(start, *read));
            }
        }
        headers.retain_mut(|attempt| self.get_past(attempt, refused));
        openers.retain_mut(|attempt| self.get_past(attempt, refused));
        repairs.append(&mut self.removals(&site, refused));
        let line_end = self.end_of_line(&site, refused);
        if let Some(mut attempt) = self.repaired(&site, refused, Repair::Resynchronise) {
            attempt.cursor = refused.after;
            if self.take(&mut attempt, RawToken { is_spaced: false, ..refused.token }) {
                repairs.push(attempt);
            }
        }
        repairs.append(&mut headers);
        repairs.append(&mut earlier);
        repairs.append(&mut openers);
        repairs.append(&mut compound);
        repairs.iter_mut().for_each(|attempt| attempt.time = recent.len() + 1);
        if let Some((dropped, next)) = &line_end {
            repairs.append(&mut self.finish_line(dropped, *next, true));
            repairs.append(&mut self.open_block(dropped, *next, true));
        }
        let is_inside_line =
            line_end.is_none() && lines.first().is_some_and(|(line, _)| line.back > 0);
        Proposals { repairs, lines, is_inside_line }
    }

    /// If the `refused` token is the last of its line: `site` without it, and the token after it.
    fn end_of_line(&mut self, site: &Attempt, refused: Read) -> Option<(Attempt, RawToken)> {
        let dropped = self.repaired(site, refused, Repair::Drop(1))?;
        let next = self.look(&mut dropped.clone())?;
        let is_last = self.page.indent(next).is_some() || self.page.parts_lines(next);
        (is_last && next.kind != END && !self.page.parts_lines(refused.token))
            .then_some((dropped, next))
    }

    /// Whether `attempt` takes all tokens up to the `refused` one, and that.
    pub fn get_past(&mut self, attempt: &mut Attempt, refused: Read) -> bool {
        let count = self.input.recent.len();
        let goal = match self.input.buffer.is_contextual {
            true => refused.token.end.min(refused.token.start + 1),
            false => count + 1,
        };
        while (attempt.cursor.at < goal || attempt.time <= count) && !attempt.has_ended {
            if attempt.time > count + MAX_EXTRA_TOKENS || !self.advance(attempt) {
                return false;
            }
        }
        true
    }

    /// The times of the line starts to try, the last first. The refused token's is the count of recent ones.
    fn line_starts(&self, refused: Read) -> Vec<usize> {
        let (recent, mut starts) = (self.input.recent, Vec::new());
        if self.page.parts_lines(refused.token) {
            starts.push(recent.len());
        }
        let tokens = recent.iter().map(|each| each.read.token).chain([refused.token]);
        let (mut least, mut next) = (usize::MAX, 0);
        for (token, time) in tokens.rev().zip((0..=recent.len()).rev()) {
            let Some(indent) = self.page.indent(token) else { continue };
            let is_header = indent <= least && indent < next;
            if starts.len() < LINES || is_header && starts.len() < 2 * LINES {
                starts.push(time);
            }
            // A closer may stand left of the line that holds its construct's last item.
            least = if time == recent.len() { least } else { least.min(indent) };
            next = indent;
        }
        starts
    }

    /// Each token put in at `site` that lets the one `read` there through.
    fn insertions(&mut self, site: &Attempt, read: Read) -> Vec<Attempt> {
        let kinds = self.kinds(site);
        let inserted = kinds.filter_map(|kind| {
            let mut attempt = self.repaired(site, read, Repair::Insert(kind))?;
            self.advance(&mut attempt).then_some(attempt)
        });
        inserted.collect()
    }

    /// The token `read` at `site` dropped, and replaced by each that can come there.
    fn removals(&mut self, site: &Attempt, read: Read) -> Vec<Attempt> {
        let replacements = self.kinds(site).map(Repair::Replace);
        let repairs = [Repair::Drop(1)].into_iter().chain(replacements);
        repairs.filter_map(|repair| self.repaired(site, read, repair)).collect()
    }

    /// Each header whose block could start with the `next` token, if nothing else explains why that is
    /// indented. Without one, the block before would have to give up its closer.
    fn open_block(&mut self, site: &Attempt, next: RawToken, dropped: bool) -> Vec<Attempt> {
        let mut found = Vec::new();
        if !self.page.indent(next).is_some_and(|indent| site.layout.lacks_header(indent)) {
            return found;
        }
        for first in self.kinds(site) {
            let mut filled = site.clone();
            if !self.insert(&mut filled, first) {
                continue;
            }
            let before = filled.probe.clone();
            for count in 0..=MAX_HEADER {
                let supply = Supply { dropped, header: Some(first), count, extra: None };
                let mut ends = self.ends(&filled, &before, supply);
                ends.retain_mut(|end| {
                    end.layout.awaits_closer()
                        && end.layout.is_inside(&site.layout)
                        && self.advance(end)
                });
                found.append(&mut ends);
                if !filled.layout.is_inside(&site.layout)
                    || self.supply_token(&mut filled).is_none()
                {
                    break;
                }
            }
        }
        found
    }

    /// Each end for the line before `site` that lets the `next` token follow, in agreement with the
    /// layout. `dropped` says whether `site` has dropped the refused token.
    fn finish_line(&mut self, site: &Attempt, next: RawToken, dropped: bool) -> Vec<Attempt> {
        let indent = self.page.indent(next).unwrap_or(0);
        let (mut filled, mut within, mut found) = (site.clone(), 0, Vec::new());
        for count in 1..=MAX_SUPPLIED {
            within += usize::from(filled.layout.encloses(indent));
            if within > MAX_SUPPLIED_WITHIN || self.supply_token(&mut filled).is_none() {
                break;
            }
            let mut ends =
                self.ends(&filled, &site.probe, Supply { dropped, count, ..Supply::default() });
            ends.retain_mut(|end| {
                // A body need not be indented, so its closer may yet bear an opener out.
                let allowed = usize::from(end.layout.has_invented());
                self.advance(end) && end.layout.violations <= site.layout.violations + allowed
            });
            found.append(&mut ends);
        }
        found
    }

    /// `filled`, which has got the `supply` since its probe was `before`: as it is, and with each extra token.
    fn ends(&mut self, filled: &Attempt, before: &Probe, supply: Supply) -> Vec<Attempt> {
        let mut plain = Attempt { repair: Repair::Supply(supply), ..filled.clone() };
        self.omit(&mut plain, before, supply.count);
        let mut ends = alloc::vec![plain];
        for kind in self.kinds(&ends[0]) {
            let repair = Repair::Supply(Supply { extra: Some(kind), ..supply });
            let mut end = Attempt { repair, ..ends[0].clone() };
            ends.extend(self.insert(&mut end, kind).then_some(end));
        }
        ends
    }
}
