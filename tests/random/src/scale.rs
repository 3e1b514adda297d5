//! How many random grammars there are. The build script uses this module too.

/// `full` if `LL1_SEED` is set, as `.ci/run` sets it, and otherwise a quarter of `full`.
///
/// Growing and compiling the grammars is most of the cost of these tests.
pub const fn scaled(full: usize) -> usize {
    if option_env!("LL1_SEED").is_some() { full } else { full / 4 }
}
