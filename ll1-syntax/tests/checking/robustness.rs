//! No input makes the checks panic.

use std::panic::AssertUnwindSafe;

use fastrand::Rng;
use proc_macro2::{Group, TokenStream, TokenTree};

const GOOD: [&str; 3] = [
    r#"
    /// Docs.
    #[ignore_case] #[max_depth(1 << 6)]
    pub(crate) mod calc<'a, T: Clone>(env: &mut Env<'a, T>, scale: u8);
    type Error = Box<dyn std::error::Error>;
    skip r"\s+";
    skip r"/\*" until "*/";
    #[priority(2)] token NUM as "a number" = r"[0-9]+";
    token RAW = "`" then scan::raw;
    pub rule expr -> i64
        = #[left(1)] a:expr "+" b:expr { a + b }
        | #[nonassoc(0)] a:expr "<" b:expr { (a < b).into() }
        | #[right(3)] a:expr "?" b:expr ":" c:expr { a }
        | #[prefix(4)] "-" mut e:expr { -e }
        | v:list<@$NUM, ","> { span!().len() }
        | RAW { 0 };
    rule list<x: T, s> -> Vec<T> = "[" v:x **? s "]" { v };
    "#,
    r#"
    mod statements;
    token ID = "[a-z]+";
    pub rule block = stmt ++ ";";
    #[left_factor] #[allow(unused)]
    rule stmt = ID "=" ID | ID "(" (ID ** ",") ")" | "if" ID stmt #[greedy] ("else" stmt)?
        | "{" block "}" | ();
    "#,
    r#"
    pub mod own;
    extern Tok<'input> { "+" = Tok::Plus | Tok::Add; NUM as "a number" -> i64 = Tok::Num(n) if *n > 0 => n; }
    pub rule sum -> i64 = a:NUM rest:("+" b:sum { b } | { 0 }) { a + rest };
    pub rule sums = "+" sum?;
    "#,
];

fn trees(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

/// Every way to cut `tokens` short, with the brackets that are open then closed.
fn prefixes(tokens: TokenStream) -> Vec<TokenStream> {
    let (trees, mut all) = (trees(tokens), Vec::new());
    for (index, tree) in trees.iter().enumerate() {
        let before = || trees[..index].iter().cloned();
        all.push(before().collect());
        if let TokenTree::Group(group) = tree {
            let cut = prefixes(group.stream()).into_iter();
            all.extend(cut.map(|inner| {
                before().chain([Group::new(group.delimiter(), inner).into()]).collect()
            }));
        }
    }
    all
}

/// Checks `tokens` and prints what is found. Gives whether they are refused.
fn is_refused(tokens: TokenStream) -> bool {
    let text = tokens.to_string();
    let checked = std::panic::catch_unwind(AssertUnwindSafe(|| ll1_syntax::check(tokens)));
    let checked = checked.unwrap_or_else(|_| panic!("the checks panicked on: {text}"));
    assert!(checked.diagnostics.iter().all(|each| !each.to_string().is_empty()), "{text}");
    checked.has_errors()
}

#[test]
fn a_grammar_that_is_cut_off_inside_a_declaration_is_refused() {
    for good in GOOD {
        assert!(!is_refused(good.parse().unwrap()), "{}", crate::printed(&crate::check(good)));
        for prefix in prefixes(good.parse().unwrap()) {
            let text = prefix.to_string();
            assert!(is_refused(prefix) || text.ends_with(';'), "{text}");
        }
    }
}

#[test]
fn mutated_grammars_are_checked_to_the_end() {
    let pool: Vec<TokenTree> = GOOD.iter().flat_map(|good| trees(good.parse().unwrap())).collect();
    let mut refused = 0;
    for seed in 0..2_000 {
        let mut rng = Rng::with_seed(seed);
        let mut tokens: TokenStream = GOOD[rng.usize(..GOOD.len())].parse().unwrap();
        for _ in 0..rng.usize(1..=3) {
            tokens = mutated(tokens, &pool, &mut rng);
        }
        refused += usize::from(is_refused(tokens));
    }
    assert!((1_000..2_000).contains(&refused), "{refused}");
}

/// `tokens` with one removed, added, replaced or moved, at any depth.
fn mutated(tokens: TokenStream, pool: &[TokenTree], rng: &mut Rng) -> TokenStream {
    let mut trees = trees(tokens);
    let other = pool[rng.usize(..pool.len())].clone();
    if trees.is_empty() {
        return other.into();
    }
    let (at, to) = (rng.usize(..trees.len()), rng.usize(..trees.len()));
    match (&trees[at], rng.u8(..4)) {
        (TokenTree::Group(group), _) if rng.bool() => {
            trees[at] = Group::new(group.delimiter(), mutated(group.stream(), pool, rng)).into();
        }
        (_, 0) => _ = trees.remove(at),
        (_, 1) => trees.insert(at, other),
        (_, 2) => trees[at] = other,
        _ => trees.swap(at, to),
    }
    trees.into_iter().collect()
}
