//! Rewrites that keep the language of each entry, and often make a grammar LL(1).
//!
//! The result has the same tokens, with the same ids. A new rule follows the rule that it was made from, and is named
//! after it with primes. Productions that never terminate are dropped, and so are rules that a rewrite leaves unused.
//!
//! A rewrite can make a grammar exponentially larger. So each takes a `budget`: the number of symbols that it may write
//! on top of those it was given, counting those of its intermediate steps.
//!
//! ```
//! use ll1_core::{Analysis, GrammarBuilder, transform};
//!
//! // E → E + n | n
//! let mut builder = GrammarBuilder::new();
//! let [plus, n] = ["+", "n"].map(|name| builder.token(name));
//! let e = builder.rule("E");
//! builder.production(e, [e.into(), plus.into(), n.into()]);
//! builder.production(e, [n.into()]);
//! builder.entry(e);
//!
//! // E → n E'      E' → + n E' | ε
//! let fixed = transform::fix(&builder.build(), 1000)?;
//! assert!(fixed.rules().map(|rule| fixed.rule_name(rule)).eq(["E", "E'"]));
//! assert!(Analysis::new(&fixed).is_ll1());
//! # Ok::<(), transform::Error>(())
//! ```

mod draft;
mod left_factor;
mod left_recursion;
mod non_empty;

use std::fmt;

pub use left_factor::left_factor;
pub use left_recursion::remove_left_recursion;

use crate::{Analysis, Grammar, RuleId};

/// How many levels of rules [`fix`] substitutes in search of a common prefix. Some grammars would never finish.
const MAX_SUBSTITUTIONS: usize = 12;

/// Removes left recursion, then factors common prefixes.
///
/// Where a prefix hides inside called rules, those are substituted and factored too, if that leaves fewer conflicts.
/// The result need not be LL(1): some languages have no such grammar.
///
/// # Errors
///
/// As for [`remove_left_recursion`].
pub fn fix(grammar: &Grammar, budget: usize) -> Result<Grammar, Error> {
    let mut best = left_factor(&remove_left_recursion(grammar, budget)?)?;
    let mut analysis = Analysis::new(&best);
    let mut fewest = analysis.conflicts().len();
    let mut current = best.clone();
    for _ in 0..MAX_SUBSTITUTIONS {
        let Some(exposed) =
            left_factor::expose_prefixes(&current, &analysis, budget / MAX_SUBSTITUTIONS)
        else {
            break;
        };
        current = left_factor(&exposed)?;
        analysis = Analysis::new(&current);
        if analysis.conflicts().len() < fewest {
            (best, fewest) = (current.clone(), analysis.conflicts().len());
        }
    }
    Ok(best)
}

/// Why a grammar cannot be rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The rewrite needs more symbols than its budget.
    TooLarge,
    /// This entry does not terminate, so nothing would be left of it.
    EmptyLanguage(RuleId),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooLarge => "the rewritten grammar would be too large",
            Self::EmptyLanguage(_) => "an entry rule derives no finite input",
        })
    }
}

impl std::error::Error for Error {}
