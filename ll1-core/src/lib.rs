//! The theory of LL(1) grammars: nullable, FIRST, FOLLOW, SELECT, the predictive table and its conflicts.
//!
//! Build a [`Grammar`] with a [`GrammarBuilder`], then ask an [`Analysis`] about it. [`Examples`] finds
//! an input that shows each [`Conflict`], and [`transform`] rewrites a grammar to remove the usual causes.
//!
//! ```
//! use ll1_core::{Analysis, GrammarBuilder, Table};
//!
//! // list → "x" list | ε
//! let mut builder = GrammarBuilder::new();
//! let x = builder.token("x");
//! let list = builder.rule("list");
//! let more = builder.production(list, [x.into(), list.into()]);
//! let done = builder.production(list, []);
//! builder.entry(list);
//! let grammar = builder.build();
//!
//! let analysis = Analysis::new(&grammar);
//! assert!(analysis.is_ll1());
//! assert!(analysis.nullable(list));
//! assert!(analysis.first(list).contains(x));
//!
//! let table = Table::new(&grammar, &analysis);
//! assert_eq!(table.cell(list, x), [more]);
//! assert_eq!(table.cell(list, grammar.end()), [done]);
//! ```
//!
//! # Glossary
//!
//! | Term | Meaning |
//! | --- | --- |
//! | token | A terminal: a symbol of the input |
//! | rule | A nonterminal: a name for a set of token strings |
//! | production | One alternative of a rule, `A → α` |
//! | entry | A start symbol. A grammar may have several. |
//! | end marker | The token `$` that stands after the input: [`Grammar::end`] |
//! | nullable | Able to derive the empty string ε |
//! | FIRST(α) | The tokens that can start a string derived from α. It never holds ε: nullable says that. |
//! | FOLLOW(A) | The tokens that can come straight after A in something derived from an entry |
//! | SELECT(A → α) | The tokens on which a parser picks that production: FIRST(α), and FOLLOW(A) if α is nullable |
//! | predictive table | For each rule and token, the productions that the token selects |
//! | conflict | A token that selects two productions of one rule |
//! | left recursion | A rule that can derive a string which starts with that same rule |
//! | reachable | Used in something derived from an entry |
//! | terminates | Derives at least one finite string of tokens |
//!
//! # Assertions and fallbacks
//!
//! A production with no symbols may have an [`Assertion`], and then matches only before some tokens. A production that
//! takes no token may be a [fallback](GrammarBuilder::fallback), which is taken only where nothing else can take the
//! next token. A token may have [cases](GrammarBuilder::case), which only assertions tell apart. All three narrow
//! FIRST, FOLLOW, SELECT, the table and the examples. [`Shortest`], [`short_inputs`] and the `textbook` items ignore them.
//!
//! ```
//! use ll1_core::{Analysis, Assertion, GrammarBuilder, TokenSet};
//!
//! // statement → "{" | not_brace expr      expr → "{" | "x"
//! let mut builder = GrammarBuilder::new();
//! let [brace, x] = ["{", "x"].map(|name| builder.token(name));
//! let [statement, not_brace, expr] = ["statement", "not_brace", "expr"].map(|name| builder.rule(name));
//! builder.production(statement, [brace.into()]);
//! let plain = builder.production(statement, [not_brace.into(), expr.into()]);
//! builder.assertion(not_brace, Assertion { tokens: TokenSet::of(brace), has_end: false, is_negated: true });
//! builder.production(expr, [brace.into()]);
//! builder.production(expr, [x.into()]);
//! builder.entry(statement);
//!
//! let analysis = Analysis::new(&builder.build());
//! assert!(analysis.is_ll1());
//! assert_eq!(analysis.select(plain), &TokenSet::of(x));
//! ```
//!
//! # Costs
//!
//! [`Analysis::new`] takes a number of set operations that is linear in the size of the grammar, whatever the order
//! of its rules. With assertions, a set may be worked out once more for each token that it gains. No algorithm recurses without a bound, so a long chain of rules cannot overflow the stack.
//! [`Rounds`] is the slower method of the textbooks, kept because it explains the result.
//!
//! # Features
//!
//! `textbook`, which is on by default, gives [`Rounds`] and [`transform`]. The rest needs no feature.

// The hidden modules are for the sibling crates, which are pinned to this version.
mod analysis;
mod conditions;
mod conflict;
mod derives;
mod enumerate;
mod example;
#[doc(hidden)]
pub mod factor;
mod first;
mod follow;
mod grammar;
#[doc(hidden)]
pub mod graph;
mod ids;
mod left_recursion;
mod narrowed;
mod reachable;
mod recognise;
#[doc(hidden)]
pub mod relations;
#[cfg(feature = "textbook")]
mod rounds;
mod second;
mod select;
mod shortest;
mod table;
mod token_set;
#[cfg(feature = "textbook")]
pub mod transform;

pub use analysis::Analysis;
pub use conditions::Assertion;
pub use conflict::{Conflict, ConflictKind};
pub use enumerate::short_inputs;
pub use example::{Choice, Example, Examples, Input};
pub use grammar::{Grammar, GrammarBuilder};
pub use ids::{ProductionId, RuleId, Symbol, TokenId};
pub use left_recursion::LeftRecursion;
pub use narrowed::Start;
pub use recognise::{Preferences, Recogniser};
#[cfg(feature = "textbook")]
pub use rounds::{Addition, Rounds};
pub use second::SecondTokens;
pub use shortest::{Sample, Shortest};
pub use table::Table;
pub use token_set::TokenSet;
