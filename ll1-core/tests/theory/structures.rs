//! The data structures under the analyses.

use std::collections::BTreeSet;

use ll1_core::factor::{Branch, prefix_tree};
use ll1_core::graph::strongly_connected_components;

use ll1_core::{TokenId, TokenSet};

#[test]
fn token_sets_behave_as_ordered_sets() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let bound = [4, 70, 300, 5000, u32::MAX as usize][rng.usize(..5)];
        let [a, b] = [(); 2].map(|()| {
            (0..rng.usize(..20))
                .map(|_| TokenId::from_index(rng.usize(..bound)))
                .collect::<BTreeSet<_>>()
        });
        let [x, y] = [&a, &b].map(|model| model.iter().copied().collect::<TokenSet>());
        let mut union = x.clone();
        assert_eq!(union.union_with(&y), !b.is_subset(&a));
        let results = [
            (x.intersection(&y), &a & &b),
            (x.difference(&y), &a - &b),
            (union.difference(&x), &b - &a),
            (union.intersection(&x), a.clone()),
            (union, &a | &b),
        ];
        for (set, model) in results {
            assert!(set.iter().eq(model.iter().copied()));
            assert_eq!(set.len(), model.len());
            assert_eq!(set, model.iter().rev().copied().collect());
            assert!(a.iter().chain(&b).all(|token| set.contains(*token) == model.contains(token)));
        }
    }
}

#[test]
fn components_are_the_classes_of_mutual_reachability_in_order() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..2000 {
        let len = rng.usize(1..9);
        let graph: Vec<Vec<_>> =
            (0..len).map(|_| (0..rng.usize(..3)).map(|_| rng.usize(..len)).collect()).collect();
        let mut reaches: Vec<u32> = (0..len).map(|node| 1 << node).collect();
        for node in (0..len).cycle().take(len * len) {
            reaches[node] =
                graph[node].iter().fold(reaches[node], |all, &next| all | reaches[next]);
        }
        let components = strongly_connected_components(&graph);
        assert_eq!(components.concat().len(), len);
        let place = |node| components.iter().position(|c| c.contains(&node)).unwrap();
        for (a, b) in (0..len * len).map(|pair| (pair / len, pair % len)) {
            assert_eq!(place(a) == place(b), reaches[a] == reaches[b]);
            assert!(reaches[a] >> b & 1 == 0 || place(b) <= place(a));
        }
    }
}

#[test]
fn prefix_trees_merge_longest_prefixes_in_source_order() {
    fn show(words: &[&str], branches: &[Branch]) -> String {
        let shown = branches.iter().map(|branch| {
            let stretch = &words[branch.alternative][branch.items.clone()];
            match branch.rests.as_slice() {
                [] => format!("{stretch}{}", branch.alternative),
                forks => format!("{stretch}({})", show(words, forks)),
            }
        });
        shown.collect::<Vec<_>>().join("|")
    }
    let factored = |words: &[&str]| {
        let alternatives: Vec<Vec<_>> = words.iter().map(|word| word.chars().collect()).collect();
        show(words, &prefix_tree(&alternatives))
    };
    assert_eq!(factored(&["abcd", "x", "abce", "ab", ""]), "ab(c(d0|e2)|3)|x1|4");
    assert_eq!(factored(&["ab", "ab"]), "ab(0|1)");
    assert_eq!(factored(&["", ""]), "0|1");
    assert_eq!(factored(&[]), "");
}
