//! Warnings about terminals that were probably meant as something else.

use std::collections::{HashMap, HashSet};

use ll1_core::{Grammar, RuleId};

use super::Notes;
use super::epsilon::{PERHAPS_EMPTY, is_epsilon_word};
use super::names::{Names, is_short};
use super::scan::{Kind, Lexeme};
use crate::diagnostic::{Diagnostic, capped};

/// How a terminal is used.
pub struct Terminal<'a> {
    pub first: &'a Lexeme<'a>,
    /// The rule in which it is first used.
    pub user: RuleId,
    /// Whether it is a whole alternative each time.
    pub is_always_alone: bool,
}

/// How many pairs of names are compared letter by letter.
const MAX_COMPARISONS: usize = 500_000;

pub fn check(
    grammar: &Grammar,
    terminals: &[Terminal],
    epsilons: &HashSet<&str>,
    names: &Names,
    notes: &mut Notes,
) {
    let mut rules = Lookalikes::new(names);
    // Beside `true`, a `null` is a value.
    let has_true =
        terminals.iter().any(|terminal| terminal.first.text.eq_ignore_ascii_case("true"));
    let all_short = names.iter().all(|name| is_short(&name));
    let warnings = terminals
        .iter()
        .filter(|terminal| terminal.first.kind != Kind::Quoted)
        .filter_map(|terminal| {
            let text = &*terminal.first.text;
            let as_terminal = |why: &str| {
                Diagnostic::warning(format!("`{text}` {why}, so it is read as a terminal"))
                    .at(&terminal.first.span)
            };
            let is_null = ["null", "NULL", "nil"].contains(&text) && !has_true;
            if (is_null || PERHAPS_EMPTY.contains(&text))
                && terminal.is_always_alone
                && epsilons.is_empty()
            {
                let option = if text.contains(char::is_alphanumeric) || text == "@" {
                    text.to_owned()
                } else {
                    format!("'{text}'")
                };
                return Some(
                    as_terminal("may or may not mean ε")
                        .help(format!("if it is the empty string, pass --epsilon {option}")),
                );
            }
            if is_epsilon_word(text) && epsilons.contains(text) {
                return Some(as_terminal("is not alone here").help(
                    "where it is a whole alternative it is read as ε; quote it to keep it there",
                ));
            }
            // `Number -> number` is no slip.
            if let Some(rule) =
                rules.find(text).filter(|&rule| rule != terminal.user || text.ends_with('\''))
            {
                return Some(
                    as_terminal("has no rule")
                        .help(format!("did you mean `{}`?", grammar.rule_name(rule))),
                );
            }
            if terminal.first.kind == Kind::Angled || all_short && is_short(text) {
                return Some(as_terminal("has no rule"));
            }
            let holds_rule = text
                .char_indices()
                .any(|(at, c)| names.contains(&text[at..at + c.len_utf8()]) && c.is_uppercase());
            let is_word = text.chars().all(|c| c.is_uppercase() || c == '_') && text.len() > 2
                || text.len() > 4;
            (all_short && holds_rule && !is_word).then(|| {
                as_terminal("has no spaces")
                    .help("if it is several symbols, put spaces between them")
            })
        });
    notes.extend(capped(warnings, "doubtful terminals", |warning| warning));
}

/// Finds the rule whose name a terminal nearly has.
struct Lookalikes {
    by_key: HashMap<String, RuleId>,
    /// The keys that are long enough for one wrong letter to be a slip.
    wordy: Vec<(String, RuleId)>,
    comparisons_left: usize,
}

impl Lookalikes {
    fn new(names: &Names) -> Self {
        let mut lookalikes =
            Self { by_key: HashMap::new(), wordy: Vec::new(), comparisons_left: MAX_COMPARISONS };
        for (index, name) in names.iter().enumerate() {
            let (key, rule) = (key(&name), RuleId::from_index(index));
            if is_wordy(&key) {
                lookalikes.wordy.push((key.clone(), rule));
            }
            lookalikes.by_key.entry(key).or_insert(rule);
        }
        lookalikes
    }

    fn find(&mut self, terminal: &str) -> Option<RuleId> {
        // A name in capitals is a token by the custom of yacc, even if a rule has that name in lower case.
        if terminal.len() > 2
            && terminal.is_ascii()
            && !terminal.contains(char::is_lowercase)
            && !terminal.ends_with('\'')
        {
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

/// A name without primes and, unless it is so short that `a` and `A` differ on purpose, without case, `_` and `-`.
fn key(name: &str) -> String {
    let stem = name.trim_end_matches(['\'', '`']);
    if stem.chars().filter(|c| c.is_alphabetic()).count() < 4 {
        return stem.to_owned();
    }
    stem.chars().filter(|c| !matches!(c, '_' | '-' | ' ')).flat_map(char::to_lowercase).collect()
}

fn is_wordy(key: &str) -> bool {
    (4..40).contains(&key.chars().count()) && !key.contains(char::is_numeric)
}
