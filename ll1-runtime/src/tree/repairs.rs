//! Chooses a repair, by how far the parse goes after each.

use alloc::vec::Vec;

use super::fast_path::Tokens;
use crate::machine::{Machine, Probe};
use crate::token::{END, Kind};

/// How many tokens must be taken after a repair for the next fault to be an error of its own.
pub(super) const TOKENS_BETWEEN_ERRORS: usize = 3;
/// How many tokens ahead repairs are judged on, at most.
const MAX_PARSE_AHEAD: usize = 5000;
/// How many different states stay in a search.
const MAX_CANDIDATES: usize = 32;

/// A change at one token.
#[derive(Clone, Copy)]
pub(super) enum Repair {
    /// Takes this token before it.
    Insert(Kind),
    Drop,
    /// Takes this token in its place.
    Replace(Kind),
    /// Goes to its anchor, or drops it if it has none.
    Resynchronise,
}

/// The machine at a refused token other than the end, and one that is some tokens behind it.
pub(super) struct Search<'parse> {
    pub machine: &'parse mut Machine,
    pub lagging: &'parse mut Machine,
}

/// A repair, and the state that it has led to.
struct Candidate {
    repair: Repair,
    /// How many tokens before the refused one it lies. Unless 0, the probe is the lagging's.
    back: usize,
    probe: Probe,
}

impl Search<'_> {
    /// The repair that gets furthest, and how far back it lies, given the tokens that the lagging
    /// has yet to take. Of equals, the nearest and the least drastic.
    #[inline]
    pub fn run(mut self, recent: &[Kind], buffer: &mut Tokens<'_>) -> (Repair, usize) {
        let mut index = buffer.next;
        let mut candidates = self.candidates(recent, buffer.tokens[index].kind);
        let mut leader = (Repair::Resynchronise, 0);
        for distance in 0..MAX_PARSE_AHEAD {
            let Some(first) = candidates.first() else { break };
            let is_end = buffer.tokens[index].kind == END;
            // A repair counts once it has let a token of the input through.
            if distance > 0 || matches!(first.repair, Repair::Insert(_)) {
                leader = (first.repair, first.back);
            }
            if is_end || candidates.len() == 1 && distance > 0 {
                break;
            }
            index = buffer.token_after(index);
            self.advance(&mut candidates, buffer.tokens[index].kind);
        }
        leader
    }

    /// Each way past the `refused` token, the preferred first.
    #[inline]
    fn candidates(&mut self, recent: &[Kind], refused: Kind) -> Vec<Candidate> {
        let here = self.machine.probe();
        let mut candidates = changes(self.machine, &here, refused, 0);
        if let Some(mut probe) = self.machine.anchor(refused)
            && self.machine.advance(&mut probe, refused)
        {
            candidates.push(Candidate { repair: Repair::Resynchronise, back: 0, probe });
        }
        let (mut earlier, mut probe) = (Vec::new(), self.lagging.probe());
        for (place, &kind) in recent.iter().enumerate() {
            let mut nearer = changes(self.lagging, &probe, kind, recent.len() - place);
            nearer.append(&mut earlier);
            earlier = nearer;
            self.advance(&mut earlier, recent.get(place + 1).copied().unwrap_or(refused));
            self.lagging.advance(&mut probe, kind);
        }
        candidates.append(&mut earlier);
        candidates
    }

    /// Keeps the candidates that take `kind`, and only the first of those that end in the same state.
    #[inline]
    fn advance(&mut self, candidates: &mut Vec<Candidate>, kind: Kind) {
        let mut kept = 0;
        for index in 0..candidates.len() {
            let (earlier, rest) = candidates.split_at_mut(index);
            let Candidate { back, probe, .. } = &mut rest[0];
            let machine = if *back == 0 { &mut *self.machine } else { &mut *self.lagging };
            let differs = |other: &Candidate, probe: &Probe| {
                (other.back == 0) != (*back == 0) || other.probe != *probe
            };
            if kept < MAX_CANDIDATES
                && machine.advance(probe, kind)
                && earlier[..kept].iter().all(|other| differs(other, probe))
            {
                candidates.swap(kept, index);
                kept += 1;
            }
        }
        candidates.truncate(kept);
    }
}

/// Each way to get from `start` past a `kind` by changing one token.
#[inline]
fn changes(machine: &mut Machine, start: &Probe, kind: Kind, back: usize) -> Vec<Candidate> {
    let candidate = |repair, probe| Candidate { repair, back, probe };
    let mut successors = machine.successors(start);
    successors.retain(|&(other, _)| other != END);
    let mut candidates = Vec::new();
    for (missing, probe) in &successors {
        let mut probe = probe.clone();
        if machine.advance(&mut probe, kind) {
            candidates.push(candidate(Repair::Insert(*missing), probe));
        }
    }
    candidates.push(candidate(Repair::Drop, start.clone()));
    for (other, probe) in successors {
        candidates.push(candidate(Repair::Replace(other), probe));
    }
    candidates
}
