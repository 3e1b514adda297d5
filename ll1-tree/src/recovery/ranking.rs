//! Runs attempts side by side, and ranks them by how far each gets in agreement with the layout.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::attempt::{Attempt, Reader, Repair, Supply};

/// How many tokens ahead repairs are judged on, at most.
const MAX_PARSE_AHEAD: usize = 5000;
/// How many tokens ahead repairs are judged on once searches have spent their allowance.
const MIN_PARSE_AHEAD: usize = 16;
/// After each stretch of so many tokens, only the best few attempts that have a suspect stay.
const STRETCH: usize = 64;
const MAX_DOUBTFUL: usize = 3;
/// How many tokens a lone attempt is followed for, in a text with layout.
const MIN_LEAD: usize = 400;
/// How many different states stay in a search, for each sort of repair.
const MAX_ATTEMPTS: usize = 32;

/// How well an attempt has done. The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// The time of its first suspect that has not been cleared, or else its reach.
    pub credit: usize,
    /// Whether it has no such suspect.
    pub is_clear: bool,
    /// The time at which it failed.
    pub reach: usize,
}

/// An attempt's score, and then what decides a tie.
type Rank = (Score, bool, Reverse<usize>);

/// The repair that has done best.
#[derive(Clone, Copy)]
pub(super) struct Winner {
    pub repair: Repair,
    pub back: usize,
    pub revision: Option<usize>,
    pub score: Score,
}

fn rank(attempt: &Attempt) -> Rank {
    let reach = if attempt.has_ended { usize::MAX } else { attempt.time };
    let suspect = attempt.layout.first_suspect().filter(|_| !attempt.has_ended);
    let score = Score { credit: suspect.unwrap_or(reach), is_clear: suspect.is_none(), reach };
    let changes_nothing = attempt.repair == Repair::Keep && attempt.revision.is_none();
    (score, changes_nothing, Reverse(attempt.layout.violations))
}

/// The best of `attempts`, which have all got to the time `start` or further. Of equals, the first.
pub(super) fn race(
    reader: &mut Reader<'_, '_>,
    mut attempts: Vec<Attempt>,
    start: usize,
) -> Option<Winner> {
    // A repair counts once it has let a token of the input through.
    let counts = |attempt: &Attempt| match attempt.repair {
        Repair::Keep | Repair::Insert(_) | Repair::Supply(_) => true,
        Repair::Drop(count) => attempt.time > start.max(start - 1 - attempt.back + count),
        Repair::Replace(_) | Repair::Resynchronise => attempt.time > start,
    };
    let mut best: Option<(Rank, Winner)> = None;
    let mut enter = |attempt: &Attempt| {
        let rank = rank(attempt);
        if (counts(attempt) || attempt.has_ended) && best.is_none_or(|(best, _)| rank > best) {
            let Attempt { repair, back, revision, .. } = *attempt;
            best = Some((rank, Winner { repair, back, revision, score: rank.0 }));
        }
    };
    for time in start..start + MAX_PARSE_AHEAD {
        if reader.allowance.tokens == 0 && time >= start + MIN_PARSE_AHEAD {
            break;
        }
        if (time + 1 - start).is_multiple_of(STRETCH) {
            thin_out(&mut attempts);
        }
        // The last one left has won, but its score is still to be compared with that of other races.
        let has_won = |only: &Attempt| {
            counts(only) && time > start && rank(only).0.is_clear && !only.layout.has_invented()
        };
        match &attempts[..] {
            all if all.iter().all(|attempt| attempt.has_ended) => break,
            [only] if has_won(only) && (!reader.minds_layout || time > start + MIN_LEAD) => break,
            _ => advance_all(reader, &mut attempts, time, &mut enter),
        }
    }
    attempts.iter().for_each(enter);
    best.map(|(_, winner)| winner)
}

/// Drops all but the best of the attempts that have a suspect. They could run on to no purpose.
fn thin_out(attempts: &mut Vec<Attempt>) {
    let is_doubtful = |attempt: &Attempt| !rank(attempt).0.is_clear;
    while attempts.iter().filter(|each| is_doubtful(each)).count() > MAX_DOUBTFUL {
        let doubtful = attempts.iter().enumerate().filter(|(_, each)| is_doubtful(each));
        let Some((worst, _)) = doubtful.rev().min_by_key(|(_, each)| rank(each)) else { return };
        attempts.remove(worst);
    }
}

/// Keeps the attempts that take their next token, and only the best of those that end in the same
/// state. Those that are past `time` wait. `failed` sees each that is refused.
pub(super) fn advance_all(
    reader: &mut Reader<'_, '_>,
    attempts: &mut Vec<Attempt>,
    time: usize,
    failed: &mut dyn FnMut(&Attempt),
) {
    let (mut kept, mut counts) = (0, [0; 7]);
    for index in 0..attempts.len() {
        let (earlier, [attempt, ..]) = attempts.split_at_mut(index) else { break };
        let group = match attempt.repair {
            Repair::Supply(Supply { header: Some(_), .. }) => 6,
            Repair::Supply(Supply { dropped, extra, .. }) => {
                1 + usize::from(dropped) + 2 * usize::from(extra.is_some())
            }
            Repair::Insert(_) if attempt.back > 0 && reader.minds_layout => 5,
            _ => 0,
        };
        let count = &mut counts[group];
        if *count == MAX_ATTEMPTS {
            continue;
        } else if attempt.time <= time && !reader.advance(attempt) {
            // An opener is not worth inventing for the few tokens that it gains.
            if !attempt.layout.has_invented() {
                failed(attempt);
            }
        } else if let Some(other) =
            earlier[..kept].iter_mut().find(|other| other.is_level_with(attempt))
        {
            if other.repair != Repair::Keep && rank(attempt) > rank(other) {
                core::mem::swap(other, attempt);
            }
        } else {
            // An attempt is large, and most stay where they are.
            if kept < index {
                attempts.swap(kept, index);
            }
            (kept, *count) = (kept + 1, *count + 1);
        }
    }
    attempts.truncate(kept);
}
