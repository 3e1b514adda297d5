//! Repairs that change what lookahead has decided before them.
//!
//! A trial or a second token that has read the broken text may have chosen the wrong arm. So for each
//! repair of one token among those that it has read, the decisions are made again on the repaired text.

use alloc::vec::Vec;

use ll1_machine::machine::{Choices, Edit, Fate, Readings};
use ll1_runtime::lex::source::Read;

use super::attempt::{Attempt, Input, Reader, Repair};
use super::layout::Layout;
use super::proposals::MAX_BACKTRACK;

/// How much one search may read to make decisions again: bytes of a text, or else tokens.
const MAX_SPENT: usize = 1 << 19;

/// The token at which a parse has stopped, and how far lookahead has read past it.
#[derive(Clone, Copy)]
pub(super) struct Refused {
    pub read: Read,
    /// The order of the furthest token that its own forks depend on.
    pub reach: u64,
    /// The order of the token at which the error lies. It is a later one if a trial has got further.
    pub fault: u64,
}

/// The choices for each token from some decision up to a repair.
pub(super) type Revision = Vec<Choices>;

/// The first decision that depends on some token.
struct Decision {
    /// The state before it.
    site: Attempt,
    first: Read,
    /// The order of the token that it depends on.
    order: u64,
}

impl Reader<'_, '_> {
    /// The attempts that get past the `refused` token with other decisions, the nearest to the error first.
    /// `favourite`, a repair at the token with some order, is tried before the budget can run out.
    pub fn revise(
        &mut self,
        layout: &Layout,
        refused: Refused,
        favourite: Option<(Repair, u64)>,
    ) -> Vec<Attempt> {
        let (mut found, limit) = (Vec::new(), self.allowance.revisions.spent() + MAX_SPENT);
        let has_room = |this: &Self| {
            let lookahead = &this.allowance.revisions;
            lookahead.exceeded().is_none() && lookahead.spent() < limit
        };
        if let Some((repair, order)) = favourite
            && let Some(decision) = self.decision_on(order, layout, refused)
        {
            found.extend(self.revised(&decision, repair, refused.read));
        }
        // Tries each repair at one token, and returns the order of the token before it.
        let mut repair_at = |this: &mut Self, order| {
            let decision = has_room(this).then(|| this.decision_on(order, layout, refused))??;
            let (mut readings, input) = this.readings(&decision);
            let (kinds, previous) = readings.next_kinds(order, input);
            let [insertions, replacements] =
                [Repair::Insert, Repair::Replace].map(|repair| kinds.iter().copied().map(repair));
            for repair in insertions.chain([Repair::Drop(1)]).chain(replacements) {
                found
                    .extend(has_room(this).then(|| this.revised(&decision, repair, refused.read))?);
            }
            previous
        };
        let mut later = Some(refused.fault);
        for _ in 0..=MAX_BACKTRACK {
            let order = later.filter(|&order| order > refused.read.token.order);
            later = order.and_then(|order| repair_at(self, order));
        }
        let recent = self.input.recent.iter().rev().take(MAX_BACKTRACK).map(|each| each.read);
        for read in [refused.read].into_iter().chain(recent) {
            repair_at(self, read.token.order);
        }
        found
    }

    /// If the error lies past the `refused` token: no repair, but the arms with which the parse gets to the error.
    pub fn towards_error(&mut self, layout: &Layout, refused: Refused) -> Option<Attempt> {
        let decision = self.decision_on(refused.fault, layout, refused)?;
        let (mut readings, input) = self.readings(&decision);
        let revision = readings.choices_up_to(refused.fault, input)?;
        let (attempt, _) = self.follow(&decision.site, &revision)?;
        // Unless it gets past the refused token, the parse would stop there again.
        (attempt.time > self.input.recent.len()).then(|| self.with_revision(attempt, revision))
    }

    fn with_revision(&mut self, attempt: Attempt, revision: Revision) -> Attempt {
        self.revisions.push(revision);
        Attempt { revision: Some(self.revisions.len() - 1), ..attempt }
    }

    /// The first decision before the token with this `order` that depends on it.
    fn decision_on(&mut self, order: u64, layout: &Layout, refused: Refused) -> Option<Decision> {
        let recent = self.input.recent;
        let all = recent.iter().map(|each| (each.read, each.reach));
        let (time, (first, _)) = (0..)
            .zip(all.chain([(refused.read, refused.reach)]))
            .find(|&(_, (read, reach))| read.token.order < order && order <= reach)?;
        Some(Decision { site: self.site(layout.clone(), recent.len() - time), first, order })
    }

    /// `repair` at the token that `decision` depends on, if it changes a decision and gets past `refused`.
    fn revised(&mut self, decision: &Decision, repair: Repair, refused: Read) -> Option<Attempt> {
        let Decision { site, order, .. } = decision;
        let (inserted, fate) = match repair {
            Repair::Insert(kind) => (Some(kind), Fate::Kept),
            Repair::Replace(kind) => (Some(kind), Fate::Dropped),
            Repair::Drop(1) => (None, Fate::Dropped),
            _ => return None,
        };
        let (mut readings, input) = self.readings(decision);
        let revision = readings.choices_before(Edit { order: *order, inserted, fate }, input)?;
        let made = self.input.recent[site.time..].iter().map(|each| &each.choices);
        if made.take(revision.len()).eq(&revision) {
            return None;
        }
        let (site, read) = self.follow(site, &revision)?;
        let mut attempt =
            self.repaired(&site, read, repair).filter(|_| read.token.order == *order)?;
        let gets_on = self.advance(&mut attempt) && self.get_past(&mut attempt, refused);
        gets_on.then(|| self.with_revision(attempt, revision))
    }

    /// `site` once it has taken a token with each of `choices`, and the token after those.
    pub fn follow(&mut self, site: &Attempt, choices: &[Choices]) -> Option<(Attempt, Read)> {
        let mut site = site.clone();
        for choices in choices {
            let token = self.look(&mut site)?;
            self.take_by(&mut site, token, choices).then_some(())?;
        }
        let before = site.cursor;
        let read = Read { token: self.look(&mut site)?, after: site.cursor };
        Some((Attempt { cursor: before, ..site }, read))
    }
}

impl<'parse, 'source> Reader<'parse, 'source> {
    /// The readings from `decision` on, and their tokens.
    fn readings<'own>(
        &'own mut self,
        Decision { site, first, .. }: &'own Decision,
    ) -> (Readings<'own, 'source>, &'own mut Input<'parse, 'source>) {
        let machine = if site.back == 0 { &mut *self.machine } else { &mut *self.lagging };
        let lookahead = &mut self.allowance.revisions;
        (Readings { machine, lookahead, start: &site.probe, first: *first }, &mut self.input)
    }
}
