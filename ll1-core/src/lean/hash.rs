//! A hash set and a hash map whose search is not generic.
//!
//! Each instance of the standard ones makes about eighty functions. These are `Vec`s in the order of insertion, with one
//! `Slots` to find a position in them.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::ops::Index;

/// Like `HashSet`, without removal. It iterates in the order of insertion.
#[derive(Clone, Debug)]
pub struct Set<K> {
    keys: Vec<K>,
    slots: Slots,
}

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self { keys: Vec::new(), slots: Slots { hashes: Vec::new(), positions: Vec::new() } }
    }
}

impl<K: Hash + Eq> Set<K> {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The keys.
    pub fn as_slice(&self) -> &[K] {
        &self.keys
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether it has no key.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// Whether `key` is in the set.
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.position(hash_of(key), key).is_some()
    }

    /// Adds `key`, and tells whether it is new.
    pub fn insert(&mut self, key: K) -> bool {
        let count = self.keys.len();
        self.intern(key) == count
    }

    /// The position of `key`, which is added if it is new.
    fn intern(&mut self, key: K) -> usize {
        let hash = hash_of(&key);
        if let Some(position) = self.position(hash, &key) {
            return position;
        }
        self.keys.push(key);
        self.slots.push(hash)
    }

    fn position<Q: Eq + ?Sized>(&self, hash: u64, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let keys = self.keys.as_slice();
        self.slots.find(hash, &|position| *keys[position].borrow() == *key)
    }
}

impl<K: Hash + Eq> Extend<K> for Set<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        for key in keys {
            self.intern(key);
        }
    }
}

impl<K: Hash + Eq> FromIterator<K> for Set<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::new();
        set.extend(keys);
        set
    }
}

/// Like `HashMap`, without removal. It iterates in the order of insertion.
#[derive(Clone, Debug)]
pub struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { keys: Set::default(), values: Vec::new() }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self::default()
    }

    /// The keys.
    pub fn keys(&self) -> &[K] {
        self.keys.as_slice()
    }

    /// The keys and their values.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        (0..self.values.len()).map(|position| (&self.keys.keys[position], &self.values[position]))
    }

    /// The value of `key`.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values.as_slice()[self.keys.position(hash_of(key), key)?])
    }

    /// The value of `key`, to be changed.
    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        Some(&mut self.values.as_mut_slice()[self.keys.position(hash_of(key), key)?])
    }

    /// Whether `key` has a value.
    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    /// Gives `key` this value, in place of any other.
    pub fn insert(&mut self, key: K, value: V) {
        let position = self.keys.intern(key);
        if position == self.values.len() {
            self.values.push(value);
        } else {
            self.values.as_mut_slice()[position] = value;
        }
    }

    /// The value of `key`, which becomes `value` if it has none.
    pub fn get_or_insert(&mut self, key: K, value: V) -> &mut V {
        self.get_or_insert_with(key, |_| value)
    }

    /// The value of `key`, which `make` gives if it has none.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let position = self.keys.intern(key);
        if position == self.values.len() {
            self.values.push(make(&self.keys.as_slice()[position]));
        }
        &mut self.values.as_mut_slice()[position]
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

/// Finds a key's position from its hash, by linear probing.
#[derive(Clone, Debug)]
struct Slots {
    /// By position.
    hashes: Vec<u64>,
    /// By slot. At least half are `FREE`, and their number is a power of two.
    positions: Vec<usize>,
}

const FREE: usize = usize::MAX;

impl Slots {
    fn find(&self, hash: u64, is_key: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (positions, hashes) = (self.positions.as_slice(), self.hashes.as_slice());
        let mask = positions.len().checked_sub(1)?;
        let mut slot = hash as usize & mask;
        while positions[slot] != FREE {
            if hashes[positions[slot]] == hash && is_key(positions[slot]) {
                return Some(positions[slot]);
            }
            slot = (slot + 1) & mask;
        }
        None
    }

    /// Gives the next position to a new key.
    fn push(&mut self, hash: u64) -> usize {
        let last = self.hashes.len();
        self.hashes.push(hash);
        let is_crowded = 2 * self.hashes.len() > self.positions.len();
        if is_crowded {
            self.positions = vec![FREE; (2 * self.positions.len()).max(16)];
        }
        let mask = self.positions.len() - 1;
        for position in if is_crowded { 0 } else { last }..last + 1 {
            let mut slot = self.hashes[position] as usize & mask;
            while self.positions[slot] != FREE {
                slot = (slot + 1) & mask;
            }
            self.positions[slot] = position;
        }
        last
    }
}

fn hash_of<Q: Hash + ?Sized>(key: &Q) -> u64 {
    let mut hasher = Folding(0);
    key.hash(&mut hasher);
    hasher.0
}

/// A hash by folded multiplication. Unlike the standard one, it is quick without optimisation.
struct Folding(u64);

impl Hasher for Folding {
    fn write_u64(&mut self, word: u64) {
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        let product = (self.0 ^ word ^ GOLDEN_RATIO) as u128 * GOLDEN_RATIO as u128;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            self.write_u64(u64::from_le_bytes(*word));
            bytes = rest;
        }
        for &byte in bytes {
            self.write_u64(byte as u64);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn a_map_agrees_with_the_standard_one_and_keeps_the_order_of_insertion() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut lean, mut standard, mut order) = (Map::new(), HashMap::new(), Vec::new());
        for value in 0..20_000 {
            let key = "x".repeat(random.usize(..20)) + &random.u32(..200).to_string();
            assert_eq!(lean.get(key.as_str()), standard.get(&key));
            order.extend((!standard.contains_key(&key)).then(|| key.clone()));
            let kept = *standard.entry(key.clone()).or_insert(value);
            match random.u8(..3) {
                0 => assert_eq!(*lean.get_or_insert(key, value), kept),
                1 => assert_eq!(*lean.get_or_insert_with(key, |_| value), kept),
                _ => {
                    standard.insert(key.clone(), value);
                    lean.insert(key, value);
                }
            }
        }
        assert!(lean.iter().eq(order.iter().map(|key| (key, &standard[key]))));
    }

    #[test]
    fn keys_with_equal_hashes_stay_apart() {
        #[derive(PartialEq, Eq)]
        struct Colliding(u32);
        impl Hash for Colliding {
            fn hash<H: Hasher>(&self, _: &mut H) {}
        }
        let mut set = Set::new();
        assert!((0..100).all(|key| set.insert(Colliding(key))));
        assert!((0..100).all(|key| !set.insert(Colliding(key))));
        assert!(!set.contains(&Colliding(100)));
    }

    #[test]
    fn keys_that_differ_in_any_few_bits_spread_over_the_slots() {
        for shift in 0..=54 {
            let slots: Set<_> = (0..1024_u64).map(|key| hash_of(&(key << shift)) % 2048).collect();
            assert!(slots.len() > 256, "{shift}: {}", slots.len());
        }
    }
}
