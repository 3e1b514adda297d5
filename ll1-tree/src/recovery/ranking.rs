//! Runs candidates side by side, and ranks them by how far each gets in agreement with the layout.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::candidate::{Candidate, Reader, Repair, Supply};

/// How many tokens ahead repairs are judged on, at most.
const MAX_PARSE_AHEAD: usize = 5000;
/// The same once searches have spent their allowance.
const MIN_PARSE_AHEAD: usize = 16;
/// After each stretch of so many tokens, only the best few candidates that have a suspect stay.
const STRETCH: usize = 64;
const MAX_DOUBTFUL: usize = 3;
/// How many tokens a lone candidate is followed for, in a text with layout.
const MIN_LEAD: usize = 400;
/// How many different states stay in a search, for each sort of repair.
const MAX_CANDIDATES: usize = 32;

/// How well a candidate has done. The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// The time of its first suspect that has not been cleared, or else its reach.
    pub credit: usize,
    /// Whether it has no such suspect.
    pub is_clear: bool,
    /// The time at which it failed.
    pub reach: usize,
}

/// A candidate's score, and then what decides a tie.
type Rank = (Score, bool, Reverse<usize>);

/// The repair that has done best.
#[derive(Clone, Copy)]
pub(super) struct Winner {
    pub repair: Repair,
    pub back: usize,
    pub score: Score,
}

#[inline]
fn rank(candidate: &Candidate) -> Rank {
    let reach = if candidate.has_ended { usize::MAX } else { candidate.time };
    let suspect = candidate.layout.first_suspect().filter(|_| !candidate.has_ended);
    let score = Score { credit: suspect.unwrap_or(reach), is_clear: suspect.is_none(), reach };
    (score, candidate.repair == Repair::Keep, Reverse(candidate.layout.violations))
}

/// The best of `candidates`, which have all got to the time `start` or further. Of equals, the first.
#[inline]
pub(super) fn race<const PLAIN: bool>(
    reader: &mut Reader<'_, '_, PLAIN>,
    mut candidates: Vec<Candidate>,
    start: usize,
) -> Option<Winner> {
    // A repair counts once it has let a token of the input through.
    let counts = |candidate: &Candidate| match candidate.repair {
        Repair::Keep | Repair::Insert(_) | Repair::Supply(_) => true,
        Repair::Drop(count) => candidate.time > start.max(start - 1 - candidate.back + count),
        Repair::Replace(_) | Repair::Resynchronise => candidate.time > start,
    };
    let mut best: Option<(Rank, Winner)> = None;
    let mut enter = |candidate: &Candidate| {
        let rank = rank(candidate);
        if (counts(candidate) || candidate.has_ended) && best.is_none_or(|(best, _)| rank > best) {
            let winner = Winner { repair: candidate.repair, back: candidate.back, score: rank.0 };
            best = Some((rank, winner));
        }
    };
    let horizon = if reader.allowance.tokens == 0 { MIN_PARSE_AHEAD } else { MAX_PARSE_AHEAD };
    for time in start..start + horizon {
        if (time + 1 - start).is_multiple_of(STRETCH) {
            thin_out(&mut candidates);
        }
        // The last one left has won, but its score is still to be compared with that of other races.
        let has_won = |only: &Candidate| {
            counts(only) && time > start && rank(only).0.is_clear && !only.layout.has_invented()
        };
        match &candidates[..] {
            all if all.iter().all(|candidate| candidate.has_ended) => break,
            [only] if has_won(only) && (!reader.minds_layout || time > start + MIN_LEAD) => break,
            _ => advance_all(reader, &mut candidates, time, &mut enter),
        }
    }
    candidates.iter().for_each(enter);
    best.map(|(_, winner)| winner)
}

/// Drops all but the best of the candidates that have a suspect. They could run on to no purpose.
#[inline]
fn thin_out(candidates: &mut Vec<Candidate>) {
    let is_doubtful = |candidate: &Candidate| !rank(candidate).0.is_clear;
    while candidates.iter().filter(|each| is_doubtful(each)).count() > MAX_DOUBTFUL {
        let doubtful = candidates.iter().enumerate().filter(|(_, each)| is_doubtful(each));
        let Some((worst, _)) = doubtful.rev().min_by_key(|(_, each)| rank(each)) else { return };
        candidates.remove(worst);
    }
}

/// Keeps the candidates that take their next token, and only the best of those that end in the same
/// state. Those that are past `time` wait. `failed` sees each that is refused.
#[inline]
pub(super) fn advance_all<const PLAIN: bool>(
    reader: &mut Reader<'_, '_, PLAIN>,
    candidates: &mut Vec<Candidate>,
    time: usize,
    failed: &mut dyn FnMut(&Candidate),
) {
    let (mut kept, mut counts) = (0, [0; 7]);
    for index in 0..candidates.len() {
        let (earlier, [candidate, ..]) = candidates.split_at_mut(index) else { break };
        let group = match candidate.repair {
            Repair::Supply(Supply { header: Some(_), .. }) => 6,
            Repair::Supply(Supply { dropped, extra, .. }) => {
                1 + usize::from(dropped) + 2 * usize::from(extra.is_some())
            }
            Repair::Insert(_) if candidate.back > 0 && reader.minds_layout => 5,
            _ => 0,
        };
        let count = &mut counts[group];
        if *count == MAX_CANDIDATES {
            continue;
        } else if candidate.time <= time && !reader.advance(candidate) {
            // An opener is not worth inventing for the few tokens that it gains.
            if !candidate.layout.has_invented() {
                failed(candidate);
            }
        } else if let Some(other) =
            earlier[..kept].iter_mut().find(|other| other.is_level_with(candidate))
        {
            if other.repair != Repair::Keep && rank(candidate) > rank(other) {
                core::mem::swap(other, candidate);
            }
        } else {
            candidates.swap(kept, index);
            (kept, *count) = (kept + 1, *count + 1);
        }
    }
    candidates.truncate(kept);
}
