//! Finds the rule that a terminal may be a misspelling of.

use std::collections::HashMap;

use ll1_core::RuleId;

/// How many pairs of names are compared letter by letter.
const MAX_COMPARISONS: usize = 500_000;

pub struct Lookalikes {
    by_key: HashMap<String, RuleId>,
    /// The keys long enough that a difference of one letter suggests a typo.
    wordy: Vec<(String, RuleId)>,
    comparisons_left: usize,
}

impl Lookalikes {
    /// Takes the names of the rules in the order of their ids.
    pub fn new(names: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let mut lookalikes =
            Self { by_key: HashMap::new(), wordy: Vec::new(), comparisons_left: MAX_COMPARISONS };
        for (index, name) in names.enumerate() {
            let (key, rule) = (key(name.as_ref()), RuleId::from_index(index));
            if is_wordy(&key) {
                lookalikes.wordy.push((key.clone(), rule));
            }
            lookalikes.by_key.entry(key).or_insert(rule);
        }
        lookalikes
    }

    pub fn find(&mut self, terminal: &str) -> Option<RuleId> {
        // A name in capitals is a token by the custom of yacc, even if a rule has that name in lower case.
        let is_in_capitals = terminal.is_ascii() && !terminal.contains(char::is_lowercase);
        if is_in_capitals && terminal.len() > 2 && !terminal.ends_with('\'') {
            return None;
        }
        let key = key(terminal);
        let same = self.by_key.get(&key).copied().filter(|_| !key.is_empty());
        if same.is_some() || !is_wordy(&key) {
            return same;
        }
        self.comparisons_left = self.comparisons_left.checked_sub(self.wordy.len())?;
        let is_near = |name: &str| {
            name.len().abs_diff(key.len()) <= 4 && strsim::osa_distance(name, &key) == 1
        };
        self.wordy.iter().find(|(name, _)| is_near(name)).map(|&(_, rule)| rule)
    }
}

/// A name normalised for comparison. Primes are dropped. So are case, `_` and `-`, except in a name so short that `a`
/// and `A` differ on purpose.
pub fn key(name: &str) -> String {
    let stem = name.trim_end_matches(['\'', '`']);
    if stem.chars().filter(|c| c.is_alphabetic()).count() < 4 {
        return stem.to_owned();
    }
    stem.chars().filter(|c| !matches!(c, '_' | '-' | ' ')).flat_map(char::to_lowercase).collect()
}

fn is_wordy(key: &str) -> bool {
    (4..40).contains(&key.chars().count()) && !key.contains(char::is_numeric)
}
