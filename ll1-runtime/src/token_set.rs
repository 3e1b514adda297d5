//! Sets of tokens: [`Runs`] as a table stores them, and [`bits`] to compute with.
//!
//! A member is a *column*: the kind of a token or, for the end of the input, the number of tokens.

use alloc::vec::Vec;

/// A stored set, as runs of consecutive columns. The FIRST sets of a chain of rules would take
/// quadratic room as bits.
///
/// Its bytes are little-endian 16-bit words: a count of runs, then the first and last column of each.
#[derive(Clone, Copy, Debug)]
pub struct Runs<'table>(&'table [[u8; 4]]);

impl<'table> Runs<'table> {
    /// Appends the set of `columns`, which ascend, to `bytes`.
    pub fn write(columns: impl IntoIterator<Item = usize>, bytes: &mut Vec<u8>) {
        let columns = Vec::from_iter(columns);
        let runs = columns.chunk_by(|&column, &next| column + 1 == next);
        let ends = runs.clone().flat_map(|run| [run[0], run[run.len() - 1]]);
        let words = [runs.count()].into_iter().chain(ends);
        bytes.extend(words.flat_map(|word| (word as u16).to_le_bytes()));
    }

    /// The set that `bytes` start with, and the bytes after it.
    #[inline]
    pub fn read(bytes: &'table [u8]) -> (Self, &'table [u8]) {
        let count = u16::from_le_bytes([bytes[0], bytes[1]]);
        let (runs, rest) = bytes[2..].split_at(4 * usize::from(count));
        (Self(runs.as_chunks().0), rest)
    }

    /// Whether `column` is a member.
    #[inline]
    pub fn contains(self, column: usize) -> bool {
        let index = self.0.partition_point(|run| ends(run).1 < column);
        self.0.get(index).is_some_and(|run| ends(run).0 <= column)
    }

    /// Its members, in order.
    #[inline]
    pub fn columns(self) -> impl Iterator<Item = usize> + use<'table> {
        self.0.iter().map(ends).flat_map(|(first, last)| first..last + 1)
    }
}

#[inline]
fn ends(&[a, b, c, d]: &[u8; 4]) -> (usize, usize) {
    (u16::from_le_bytes([a, b]).into(), u16::from_le_bytes([c, d]).into())
}

/// Bit sets in 64-bit words. They are plain slices, so that one may lie in a table, in registers or on the heap.
pub mod bits {
    use alloc::vec::Vec;

    /// Whether `set` has `member`.
    #[inline]
    pub fn contains(set: &[u64], member: impl Into<usize>) -> bool {
        let member = member.into();
        set.get(member / 64).is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    /// Adds `member` to `set`, which grows if need be.
    #[inline]
    pub fn insert(set: &mut Vec<u64>, member: usize) {
        if set.len() <= member / 64 {
            set.resize(member / 64 + 1, 0);
        }
        set[member / 64] |= 1 << (member % 64);
    }

    /// Adds the members of `other` to `set`, which is as wide.
    #[inline]
    pub fn union_with(set: &mut [u64], other: &[u64]) {
        set.iter_mut().zip(other).for_each(|(word, more)| *word |= more);
    }

    /// The members of the set of these `words`, in order.
    pub fn members(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
        let (mut words, mut index, mut rest) = (words.into_iter().enumerate(), 0, 0_u64);
        core::iter::from_fn(move || {
            while rest == 0 {
                (index, rest) = words.next()?;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(64 * index + bit)
        })
    }

    /// Whether the set of these `words` has a member. It takes one branch, however many words there are.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn any(words: impl Iterator<Item = u64>) -> bool {
        words.fold(0, |all, word| all | word) != 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_hold_what_was_put_in() {
        let mut random = fastrand::Rng::with_seed(1);
        let sets = Vec::from_iter(
            (0..=20).map(|odds| Vec::from_iter((0..200).filter(|_| random.u8(0..20) < odds))),
        );
        let mut bytes = Vec::new();
        sets.iter().for_each(|set| Runs::write(set.iter().copied(), &mut bytes));
        let mut rest = &bytes[..];
        for set in sets {
            let (runs, mut words);
            ((runs, rest), words) = (Runs::read(rest), Vec::new());
            set.iter().rev().for_each(|&column| bits::insert(&mut words, column));
            for column in 0..300 {
                assert_eq!(runs.contains(column), set.contains(&column));
                assert_eq!(bits::contains(&words, column), set.contains(&column));
            }
            assert_eq!(Vec::from_iter(runs.columns()), set);
            assert_eq!(Vec::from_iter(bits::members(words)), set);
        }
        assert!(rest.is_empty());
    }
}
