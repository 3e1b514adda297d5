//! Collecting and sorting that take little time to compile.
//!
//! Every user of `ll1` builds this crate and its siblings without optimisation, and waits for each instance of a
//! generic function. `collect` makes about a dozen of them for each iterator type, and `sort_by_key` about thirty for
//! each key. These make one or two.

/// `collect` for a `Vec`.
pub trait LeanIterator: Iterator + Sized {
    /// All the items, in order.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> LeanIterator for I {}

/// `map` and `sort_by_key` for a slice.
pub trait LeanSlice<T> {
    /// Maps each item with `convert`, in order.
    fn map_vec<'a, U>(&'a self, convert: impl FnMut(&'a T) -> U) -> Vec<U>
    where
        T: 'a;

    /// A stable sort by ascending `number`.
    fn sort_by_number(&mut self, number: impl FnMut(&T) -> u64);
}

impl<T> LeanSlice<T> for [T] {
    fn map_vec<'a, U>(&'a self, mut convert: impl FnMut(&'a T) -> U) -> Vec<U> {
        let mut converted = Vec::with_capacity(self.len());
        for item in self {
            converted.push(convert(item));
        }
        converted
    }

    fn sort_by_number(&mut self, number: impl FnMut(&T) -> u64) {
        sort_by_swaps(&self.map_vec(number), &mut |a, b| self.swap(a, b));
    }
}

/// Calls `swap` on the pairs of positions that sort `numbers` stably.
fn sort_by_swaps(numbers: &[u64], swap: &mut dyn FnMut(usize, usize)) {
    let mut sources = (0..numbers.len()).collect_vec();
    sources.sort_unstable_by_key(|&source| (numbers[source], source));
    for start in 0..sources.len() {
        // Applies the permutation's cycle through `start`. A finished position is marked as its own source.
        let mut position = start;
        loop {
            let source = std::mem::replace(&mut sources[position], position);
            if source == start {
                break;
            }
            swap(position, source);
            position = source;
        }
    }
}
