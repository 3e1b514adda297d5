//! Collections, and operations on them, that take little time to compile.
//!
//! Every user of `ll1` builds this crate and its siblings without optimisation, and waits for each instance of a
//! generic function. `collect` makes about a dozen of them for each iterator type, and `sort_by_key` about thirty for
//! each key. These make one or two.

mod hash;

pub use hash::{Map, Set};

/// `collect` for a `Vec`.
pub trait LeanIterator: Iterator + Sized {
    /// All the items, in order.
    #[allow(clippy::while_let_on_iterator, reason = "`for` makes an instance of `into_iter`")]
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> LeanIterator for I {}

/// `extend` for a `Vec`.
pub trait LeanVec<T> {
    /// Appends all the items, in order.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> LeanVec<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

/// `map` for a short array.
pub trait LeanArray<T, const N: usize> {
    /// Maps each item with `convert`, in order.
    fn map_each<U>(self, convert: impl FnMut(T) -> U) -> [U; N];
}

macro_rules! lean_array {
    ($length:literal: $($item:ident)*) => {
        impl<T> LeanArray<T, $length> for [T; $length] {
            fn map_each<U>(self, mut convert: impl FnMut(T) -> U) -> [U; $length] {
                let [$($item),*] = self;
                [$(convert($item)),*]
            }
        }
    };
}

lean_array!(2: a b);
lean_array!(3: a b c);
lean_array!(4: a b c d);
lean_array!(5: a b c d e);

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
        let (mut converted, mut rest) = (Vec::new(), self);
        while let [item, later @ ..] = rest {
            converted.push(convert(item));
            rest = later;
        }
        converted
    }

    fn sort_by_number(&mut self, number: impl FnMut(&T) -> u64) {
        sort_by_numbers(self.map_vec(number), self);
    }
}

/// Apart from `sort_by_number`, so that all keys share one instance.
fn sort_by_numbers<T>(numbers: Vec<u64>, items: &mut [T]) {
    sort_by_swaps(&numbers, &mut |a, b| items.swap(a, b));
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
