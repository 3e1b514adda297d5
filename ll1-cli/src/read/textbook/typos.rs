//! Warnings about terminals that were probably meant as something else.

use std::collections::{HashMap, HashSet};

use ll1_core::RuleId;

use super::epsilon::{is_epsilon_sign, is_epsilon_word, is_null, is_perhaps_empty};
use super::layout::{Definition, lexemes};
use super::names::{Names, is_short};
use super::scan::{Kind, Lexeme};
use super::{Notes, lines};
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

/// Notes the words that are read as terminals here, but are operators in other notations.
pub fn check_words(definitions: &[Definition], names: &Names, notes: &mut Notes) {
    let has_choice = definitions.len() > names.iter().count()
        || lexemes(definitions).any(|lexeme| lexeme.kind == Kind::Bar);
    let is_prose = |lexeme: &Lexeme| {
        lexeme.word().is_some_and(|word| {
            word.len() > 1 && word.starts_with(char::is_alphabetic) && !names.contains(word)
        })
    };
    for Definition { head, body, .. } in definitions {
        for (at, lexeme) in body.iter().enumerate() {
            let is_before_prose =
                || body.get(at + 1..at + 3).is_some_and(|next| next.iter().all(is_prose));
            let (assumption, otherwise) = match lexeme.word() {
                Some("||" | "|=") => (
                    "this is read as one terminal",
                    "put a space after a `|` that parts alternatives",
                ),
                Some("..." | "…" | "..") => (
                    "a range is not expanded: the dots are read as a terminal",
                    "list every alternative",
                ),
                Some("/" | "\\mid") if !has_choice => {
                    ("this is read as a terminal", "only `|` parts alternatives")
                }
                Some("--" | "%" | ";") if at > 0 && is_before_prose() => (
                    "this and the words after it are read as terminals",
                    "a comment starts with `//`",
                ),
                Some(word) if lines::is_clear(head.arrow) && word.contains(head.arrow) => (
                    "an arrow on a right side is read as a terminal",
                    "if it starts a rule, put that on its own line",
                ),
                _ => continue,
            };
            notes.assume(&lexeme.span, assumption, otherwise);
        }
    }
}

/// Warns of each terminal that may be meant as ε, a rule or several symbols. `epsilons` are the file's spellings of ε.
pub fn check_terminals(
    terminals: &[Terminal],
    epsilons: &HashSet<&str>,
    names: &Names,
    notes: &mut Notes,
) {
    let mut doubts = Doubts {
        names,
        epsilons,
        lookalikes: Lookalikes::new(names),
        has_true: terminals.iter().any(|each| each.first.text.eq_ignore_ascii_case("true")),
        all_short: names.iter().all(|name| is_short(&name)),
    };
    let warnings = terminals
        .iter()
        .filter_map(|terminal| doubts.as_epsilon(terminal).or_else(|| doubts.as_symbols(terminal)));
    notes.extend(capped(warnings, "doubtful terminals", |warning| warning));
}

struct Doubts<'a> {
    names: &'a Names<'a>,
    epsilons: &'a HashSet<&'a str>,
    lookalikes: Lookalikes,
    /// In a grammar that has `true`, `null` is a value and not ε.
    has_true: bool,
    /// Whether every rule has a name of one letter.
    all_short: bool,
}

impl Doubts<'_> {
    fn as_epsilon(&self, terminal: &Terminal) -> Option<Diagnostic> {
        let text = &*terminal.first.text;
        let may_be_empty = terminal.is_always_alone && self.epsilons.is_empty();
        if terminal.first.kind == Kind::Quoted {
            return (may_be_empty && is_epsilon_sign(text)).then(|| {
                terminal.warning("is quoted").help("if it is the empty string, remove the quotes")
            });
        }
        if may_be_empty && (is_perhaps_empty(text) || is_null(text) && !self.has_true) {
            let quote =
                if text.chars().all(char::is_alphanumeric) || text == "@" { "" } else { "'" };
            let help = format!("if it is the empty string, pass --epsilon {quote}{text}{quote}");
            return Some(terminal.warning("may or may not mean ε").help(help));
        }
        (is_epsilon_word(text) && self.epsilons.contains(text)).then(|| {
            let help = "where it is a whole alternative it is read as ε; quote it to keep it there";
            terminal.warning("is not alone here").help(help)
        })
    }

    fn as_symbols(&mut self, terminal: &Terminal) -> Option<Diagnostic> {
        let (kind, text) = (terminal.first.kind, &*terminal.first.text);
        if kind == Kind::Quoted {
            return None;
        }
        // `Number -> number` is not a typo.
        let lookalike = self.lookalikes.find(text);
        if let Some(rule) = lookalike.filter(|&rule| rule != terminal.user || text.ends_with('\''))
        {
            let help = format!("did you mean `{}`?", self.names.head(rule).name);
            return Some(terminal.warning("has no rule").help(help));
        }
        if kind == Kind::Angled || self.all_short && is_short(text) {
            return Some(terminal.warning("has no rule"));
        }
        if text
            .strip_suffix('.')
            .is_some_and(|word| word.chars().all(char::is_alphanumeric) && !word.is_empty())
        {
            let help =
                "if the `.` ends the rule, remove it; if it is a terminal, put a space before it";
            return Some(terminal.warning("has no space before its `.`").help(help));
        }
        let holds_rule = text.matches(char::is_uppercase).any(|letter| self.names.contains(letter));
        let is_word =
            text.chars().all(|c| c.is_uppercase() || c == '_') && text.len() > 2 || text.len() > 4;
        (self.all_short && holds_rule && !is_word).then(|| {
            terminal
                .warning("has no spaces")
                .help("if it is several symbols, put spaces between them")
        })
    }
}

impl Terminal<'_> {
    fn warning(&self, why: &str) -> Diagnostic {
        Diagnostic::warning(format!("`{}` {why}, so it is read as a terminal", self.first.text))
            .at(&self.first.span)
    }
}

/// Finds the rule whose name a terminal nearly has.
struct Lookalikes {
    by_key: HashMap<String, RuleId>,
    /// The keys long enough that a difference of one letter suggests a typo.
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

/// A name normalised for comparison. Primes are dropped. So are case, `_` and `-`, except in a name so short that `a`
/// and `A` differ on purpose.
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
