//! Runs of a byte class, sixteen bytes at a time.
//!
//! Each instruction set has a module that tests one chunk. `--cfg ll1_portable_scan` selects the
//! portable one on any target, so that it can be timed.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[cfg_attr(ll1_portable_scan, allow(dead_code))]
mod neon;
#[allow(dead_code, reason = "it is compiled everywhere, and used where no other applies")]
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(ll1_portable_scan, allow(dead_code))]
mod sse2;

use core::ops::ControlFlow::{self, Break, Continue};

#[cfg(all(
    not(ll1_portable_scan),
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
use neon::Stops;
#[cfg(any(
    ll1_portable_scan,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    ))
))]
use portable::Stops;
#[cfg(all(not(ll1_portable_scan), target_arch = "x86_64", target_feature = "sse2"))]
use sse2::Stops;

const CHUNK_SIZE: usize = 16;

/// A set of bytes. Meant to be a constant: inlining then turns its ranges into immediate operands.
#[derive(Clone, Copy, Debug)]
pub struct ByteClass {
    /// Inclusive ranges of the members or, if that is less work, of the other bytes.
    pub ranges: &'static [(u8, u8)],
    /// Whether `ranges` lists the other bytes.
    pub negated: bool,
}

/// The length of the last long run of blanks, modulo the size of a chunk.
#[derive(Clone, Copy, Debug, Default)]
pub struct BlankRun(usize);

impl ByteClass {
    /// The instruction set that scans runs in this build.
    pub const SCAN: &str = Stops::NAME;

    /// The first offset from `at` on whose byte is not in the class, or the end of `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(&self, bytes: &[u8], at: usize) -> usize {
        let mut at = match self.run_chunks(bytes, at) {
            Break((chunk, stops)) => return chunk + stops.first(),
            Continue(at) => at,
        };
        while bytes.get(at).is_some_and(|&byte| self.contains(byte)) {
            at += 1;
        }
        at
    }

    /// Like [`run`](Self::run) in less code, but `None` if the run reaches the last fifteen bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn inner_run(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let (chunk, stops) = self.run_chunks(bytes, at).break_value()?;
        Some(chunk + stops.first())
    }

    /// An [`inner_run`](Self::inner_run) that is likely to be as long as the last `indent`, if given.
    ///
    /// The predicted end is loaded from memory, and the vector comparison only confirms it with a
    /// branch. So the processor can start on the next token before the comparison finishes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn predicted_run(
        &self,
        bytes: &[u8],
        at: usize,
        indent: Option<&mut BlankRun>,
    ) -> Option<usize> {
        let Some(indent) = indent else { return self.inner_run(bytes, at) };
        let (chunk, stops) = self.run_chunks(bytes, at).break_value()?;
        if !stops.start_at(indent.0) {
            indent.0 = stops.first();
        }
        Some(chunk + indent.0)
    }

    /// Scans the run from `at`. `Break` has the chunk in which the run ends. `Continue` has the
    /// offset at which fewer than sixteen bytes remain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_chunks(&self, bytes: &[u8], mut at: usize) -> ControlFlow<(usize, Stops), usize> {
        let Some(last) = bytes.len().checked_sub(CHUNK_SIZE) else { return Continue(at) };
        while at <= last {
            // SAFETY: `at + CHUNK_SIZE <= bytes.len()`. The compiler does not see that, and would check again.
            #[allow(unsafe_code)]
            let chunk = unsafe { &*bytes.as_ptr().add(at).cast::<[u8; CHUNK_SIZE]>() };
            match Stops::of(self, chunk) {
                Some(stops) => return Break((at, stops)),
                None => at += CHUNK_SIZE,
            }
        }
        Continue(at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn contains(&self, byte: u8) -> bool {
        self.ranges.iter().any(|&(low, high)| (low..=high).contains(&byte)) != self.negated
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn every_scan_finds_the_same_run() {
        let mut rng = fastrand::Rng::with_seed(16);
        let mut indent = BlankRun::default();
        for _ in 0..3000 {
            let mut range = || {
                let low = rng.u8(..);
                (low, if rng.bool() { low } else { rng.u8(low..) })
            };
            let ranges: Vec<_> = (0..4).map(|_| range()).collect();
            let class =
                ByteClass { ranges: &ranges.leak()[rng.usize(..=4)..], negated: rng.bool() };
            let members: Vec<u8> = (0..=255).filter(|&byte| class.contains(byte)).collect();
            let bytes: Vec<u8> = (0..rng.usize(..60))
                .map(|_| match rng.choice(&members) {
                    Some(&member) if rng.u8(..20) > 0 => member,
                    _ => rng.u8(..),
                })
                .collect();
            for at in 0..=bytes.len() {
                let length = bytes[at..].iter().take_while(|byte| members.contains(byte)).count();
                assert_eq!(class.run(&bytes, at), at + length, "{class:?} on {bytes:?}");
                let inner = class.inner_run(&bytes, at);
                assert!(
                    inner.map_or(at + length + CHUNK_SIZE > bytes.len(), |end| end == at + length)
                );
                assert_eq!(class.predicted_run(&bytes, at, Some(&mut indent)), inner);
                let Some(chunk) = bytes[at..].first_chunk() else { continue };
                let offset = rng.usize(..CHUNK_SIZE);
                assert_eq!(
                    portable::Stops::of(&class, chunk).map(|it| (it.first(), it.start_at(offset))),
                    Stops::of(&class, chunk).map(|it| (it.first(), it.start_at(offset)))
                );
            }
        }
    }
}
