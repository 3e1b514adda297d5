//! The target's vector scan, against the portable one and against a loop over bytes.

#[allow(dead_code, reason = "the target's scan is called through `ll1`")]
#[path = "../../../ll1-runtime/src/lex/byte_class/portable.rs"]
mod portable;

use alloc::vec::Vec;

use ll1::__private::{BlankRun, ByteClass};

const CHUNK_SIZE: usize = 16;

/// Otherwise the next check could compare the portable scan with itself on aarch64.
pub fn the_target_has_its_own_scan() {
    assert_eq!(ByteClass::SCAN, if cfg!(target_arch = "aarch64") { "NEON" } else { "portable" });
}

pub fn runs_end_where_the_portable_scan_ends_them() {
    let mut state = 1_u32;
    let mut random = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    let (mut indent, mut lanes) = (BlankRun::default(), [false; CHUNK_SIZE]);
    for round in 0..400 {
        let range = |_| match (random(), random(), random() % 8) {
            (byte, _, 0..3) => (byte, byte),
            (byte, _, 3) => (0, byte),
            (byte, _, 4) => (byte, u8::MAX),
            _ if round % 50 == 1 => (0, u8::MAX),
            (one, other, _) => (one.min(other), one.max(other)),
        };
        let ranges: &[_] = (0..round % 5).map(range).collect::<Vec<_>>().leak();
        let class = ByteClass { ranges, negated: random() < 128 };
        let is_member = |byte: &u8| {
            ranges.iter().any(|(low, high)| (low..=high).contains(&byte)) != class.negated
        };
        let members: Vec<u8> = (0..=u8::MAX).filter(is_member).collect();
        // The bytes at and beside the ends of the ranges.
        let borders: Vec<u8> = (ranges.iter())
            .flat_map(|&(low, high)| [low.wrapping_sub(1), low, high, high.wrapping_add(1)])
            .collect();
        let byte = |_| {
            let pool = if random() < 32 { &borders } else { &members };
            pool.get(usize::from(random()) % pool.len().max(1)).copied().unwrap_or_else(&mut random)
        };
        let bytes: Vec<u8> = (0..round % 70).map(byte).collect();
        for at in 0..=bytes.len() {
            let end = at + bytes[at..].iter().take_while(|byte| is_member(byte)).count();
            assert_eq!(class.run(&bytes, at), end, "{class:?} on {bytes:?}");

            let inner = portable_run(&class, &bytes[at..]).map(|length| at + length);
            assert_eq!(class.inner_run(&bytes, at), inner, "{class:?} on {bytes:?}");
            // The second prediction is right, and the first seldom is.
            for _ in 0..2 {
                assert_eq!(class.predicted_run(&bytes, at, Some(&mut indent)), inner);
            }
            lanes[(end - at) % CHUNK_SIZE] |= inner.is_some();
        }
    }
    assert_eq!(lanes, [true; CHUNK_SIZE], "a run must end in each lane");
}

/// The length of the run at the start of `bytes`, if it ends in a whole chunk.
fn portable_run(class: &ByteClass, bytes: &[u8]) -> Option<usize> {
    bytes.as_chunks().0.iter().enumerate().find_map(|(index, chunk)| {
        Some(index * CHUNK_SIZE + portable::Stops::of(class, chunk)?.first())
    })
}
