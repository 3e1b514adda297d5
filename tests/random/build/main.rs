//! Writes seeded random `grammar!` calls, each with the data that its test needs.
//!
//! `LL1_SEED=N cargo test -p ll1-random-tests` tries the full number of grammars, from that seed.

mod contextual;
mod grammars;
mod greedy;
mod lexers;
mod operators;
mod regexes;
#[path = "../src/scale.rs"]
mod scale;
mod views;
mod wide;

use std::path::PathBuf;

use fastrand::Rng;

fn main() {
    println!("cargo::rerun-if-changed=build");
    println!("cargo::rerun-if-env-changed=LL1_SEED");
    let seed =
        std::env::var("LL1_SEED").map_or(1, |seed| seed.parse().expect("LL1_SEED is a number"));
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let write = |name: &str, source: String| std::fs::write(folder.join(name), source).unwrap();
    write("grammars.rs", grammars::source(&mut Rng::with_seed(seed)));
    write("operators.rs", operators::source(&mut Rng::with_seed(seed)));
    write("lexers.rs", lexers::source(&mut Rng::with_seed(seed)));
    write("greedy.rs", greedy::source(&mut Rng::with_seed(seed)));
    write("contextual.rs", contextual::source(&mut Rng::with_seed(seed)));
    write("views.rs", views::source(&mut Rng::with_seed(seed)));
    write("wide.rs", wide::source());
}

/// Whether the macro would take `grammar` with no error and no warning.
fn is_accepted(grammar: &str) -> bool {
    ll1_syntax::is_clean(grammar.parse().unwrap())
}

/// The `grammar!` calls of `cases`, then their test data as the constant `CASES`.
fn assemble(cases: impl Iterator<Item = (String, String)>) -> String {
    let (calls, entries): (String, String) = cases.unzip();
    format!("{calls}\npub const CASES: &[Case] = &[\n{entries}];\n")
}

fn pick<'list, T>(rng: &mut Rng, list: &'list [T]) -> &'list T {
    &list[rng.usize(..list.len())]
}
