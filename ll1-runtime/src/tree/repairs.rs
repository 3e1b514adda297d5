//! Chooses a repair, by how far the parse goes after each.

use alloc::vec::Vec;

use crate::lex::source::Scanner;
use crate::machine::{Machine, Probe};
use crate::token::{END, Kind};

/// How many tokens must be taken after a repair for the next fault to be an error of its own.
pub(super) const QUIET: usize = 3;
/// How many tokens ahead repairs are judged on, at most.
const HORIZON: usize = 5000;
/// How many different states stay in a race.
const MAX_RUNNERS: usize = 32;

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
pub(super) struct Race<'parse> {
    pub machine: &'parse mut Machine,
    pub trailer: &'parse mut Machine,
}

/// A repair, and the state that it has led to.
struct Runner {
    repair: Repair,
    /// How many tokens before the refused one it lies. Unless 0, the probe is the trailer's.
    back: usize,
    probe: Probe,
}

impl Race<'_> {
    /// The repair that gets furthest, and how far back it lies, given the tokens that the trailer
    /// has yet to take. Of equals, the nearest and the least drastic.
    #[inline]
    pub fn run(mut self, recent: &[Kind], scanner: &mut Scanner<'_>) -> (Repair, usize) {
        let mut index = scanner.next;
        let mut runners = self.runners(recent, scanner.pieces[index].kind);
        let mut leader = (Repair::Resynchronise, 0);
        for distance in 0..HORIZON {
            let Some(first) = runners.first() else { break };
            let is_end = scanner.pieces[index].kind == END;
            // A repair counts once it has let a token of the input through.
            if distance > 0 || matches!(first.repair, Repair::Insert(_)) {
                leader = (first.repair, first.back);
            }
            if is_end || runners.len() == 1 && distance > 0 {
                break;
            }
            index = scanner.token_after(index);
            self.advance(&mut runners, scanner.pieces[index].kind);
        }
        leader
    }

    /// Each way past the `refused` token, the preferred first.
    #[inline]
    fn runners(&mut self, recent: &[Kind], refused: Kind) -> Vec<Runner> {
        let here = self.machine.probe();
        let mut runners = changes(self.machine, &here, refused, 0);
        if let Some(mut probe) = self.machine.anchor(refused)
            && self.machine.advance(&mut probe, refused)
        {
            runners.push(Runner { repair: Repair::Resynchronise, back: 0, probe });
        }
        let (mut earlier, mut probe) = (Vec::new(), self.trailer.probe());
        for (place, &kind) in recent.iter().enumerate() {
            let mut nearer = changes(self.trailer, &probe, kind, recent.len() - place);
            nearer.append(&mut earlier);
            earlier = nearer;
            self.advance(&mut earlier, recent.get(place + 1).copied().unwrap_or(refused));
            self.trailer.advance(&mut probe, kind);
        }
        runners.append(&mut earlier);
        runners
    }

    /// Keeps the runners that take `kind`, and only the first of those that end in the same state.
    #[inline]
    fn advance(&mut self, runners: &mut Vec<Runner>, kind: Kind) {
        let mut kept = 0;
        for index in 0..runners.len() {
            let (earlier, rest) = runners.split_at_mut(index);
            let Runner { back, probe, .. } = &mut rest[0];
            let machine = if *back == 0 { &mut *self.machine } else { &mut *self.trailer };
            let differs = |other: &Runner, probe: &Probe| {
                (other.back == 0) != (*back == 0) || other.probe != *probe
            };
            if kept < MAX_RUNNERS
                && machine.advance(probe, kind)
                && earlier[..kept].iter().all(|other| differs(other, probe))
            {
                runners.swap(kept, index);
                kept += 1;
            }
        }
        runners.truncate(kept);
    }
}

/// Each way to get from `start` past a `kind` by changing one token.
#[inline]
fn changes(machine: &mut Machine, start: &Probe, kind: Kind, back: usize) -> Vec<Runner> {
    let runner = |repair, probe| Runner { repair, back, probe };
    let mut successors = machine.successors(start);
    successors.retain(|&(other, _)| other != END);
    let mut runners = Vec::new();
    for (missing, probe) in &successors {
        let mut probe = probe.clone();
        if machine.advance(&mut probe, kind) {
            runners.push(runner(Repair::Insert(*missing), probe));
        }
    }
    runners.push(runner(Repair::Drop, start.clone()));
    for (other, probe) in successors {
        runners.push(runner(Repair::Replace(other), probe));
    }
    runners
}
