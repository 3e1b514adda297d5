//! Warnings about terminals that were probably meant as something else.

use std::collections::HashSet;

use ll1_core::RuleId;

use super::epsilon::{is_epsilon_sign, is_epsilon_word, is_null, is_perhaps_empty};
use super::layout::{Definition, lexemes};
use super::names::{Names, is_short};
use super::scan::{Kind, Lexeme};
use super::{Notes, lines};
use crate::diagnostic::{Diagnostic, capped};
use crate::read::lookalikes::{self, Lookalikes};

/// How a terminal is used.
pub struct Terminal<'a> {
    pub first: &'a Lexeme<'a>,
    /// The rule in which it is first used.
    pub user: RuleId,
    /// Whether the terminal is a whole alternative wherever it is used.
    pub is_always_alone: bool,
}

/// Warns where the first rule starts again in what looks like a second grammar.
pub fn check_restart(text: &str, definitions: &[Definition], notes: &mut Notes) {
    let Some(first) = definitions.first().map(|first| first.head) else { return };
    let is_restart = |pair: &&[Definition]| {
        let end = pair[0].body.last().map_or(pair[0].start, |last| last.span.end);
        let gap = text.get(end..pair[1].head.span.start).unwrap_or_default();
        let between = || gap.split_inclusive('\n').skip(1).filter(|line| line.ends_with('\n'));
        let signs = [
            between().any(|line| line.contains(char::is_alphanumeric)),
            between().any(|line| line.trim().is_empty()),
            pair[0].head.name != first.name,
        ];
        signs.into_iter().filter(|&sign| sign).count() > 1
    };
    let mut repeats = definitions.windows(2).filter(|pair| pair[1].head.name == first.name);
    if let Some(pair) = repeats.find(is_restart) {
        let title = format!("`{}` starts again after a title or a gap", first.name);
        let warning = Diagnostic::warning(title).at(&pair[1].head.span);
        notes.extend([
            warning.help("all the rules are read as one grammar; give each grammar a file")
        ]);
    }
}

/// Notes the words that are read as terminals here, but are operators in other notations.
pub fn check_words(definitions: &[Definition], names: &Names, notes: &mut Notes) {
    let has_choice =
        definitions.len() > names.iter().count() || lexemes(definitions).any(Lexeme::is_bar);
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
        lookalikes: Lookalikes::new(names.iter()),
        has_true: terminals.iter().any(|each| each.first.text.eq_ignore_ascii_case("true")),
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
}

impl Doubts<'_> {
    fn as_epsilon(&self, terminal: &Terminal) -> Option<Diagnostic> {
        let text = &*terminal.first.text;
        let may_be_empty = terminal.is_always_alone && self.epsilons.is_empty();
        let doubt = |argument: &str| {
            let help = format!("if it is the empty string, pass --epsilon {argument}");
            Some(terminal.warning("may or may not mean ε").help(help))
        };
        if may_be_empty && text.chars().all(|c| c == ' ') {
            return doubt(&format!("'{text}'"));
        }
        if terminal.first.kind == Kind::Quoted {
            return (may_be_empty && is_epsilon_sign(text)).then(|| {
                terminal.warning("is quoted").help("if it is the empty string, remove the quotes")
            });
        }
        if may_be_empty && (is_perhaps_empty(text) || is_null(text) && !self.has_true) {
            let needs_quotes = !text.chars().all(char::is_alphanumeric) && text != "@";
            return if needs_quotes { doubt(&format!("'{text}'")) } else { doubt(text) };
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
        let lookalike = self.lookalikes.find(text);
        if let Some(rule) = lookalike.filter(|&rule| self.is_typo(terminal, rule)) {
            let help = format!("did you mean `{}`?", self.names.head(rule).name);
            return Some(terminal.warning("has no rule").help(help));
        }
        if kind == Kind::Angled || self.names.all_short && is_short(text) {
            return Some(terminal.warning("has no rule"));
        }
        let word = text.strip_suffix('.').unwrap_or_default();
        if !word.is_empty() && word.chars().all(char::is_alphanumeric) {
            let help =
                "if the `.` ends the rule, remove it; if it is a terminal, put a space before it";
            return Some(terminal.warning("has no space before its `.`").help(help));
        }
        let holds_rule = text.matches(char::is_uppercase).any(|letter| self.names.contains(letter));
        let is_word =
            text.chars().all(|c| c.is_uppercase() || c == '_') && text.len() > 2 || text.len() > 4;
        let help = "if it is several symbols, put spaces between them";
        (self.names.all_short && holds_rule && !is_word)
            .then(|| terminal.warning("has no spaces").help(help))
    }

    /// Whether a terminal whose name is near that of a rule is likely to be meant as the rule.
    fn is_typo(&self, terminal: &Terminal, rule: RuleId) -> bool {
        let (text, head) = (&*terminal.first.text, self.names.head(rule));
        let (key, rule_key) = (lookalikes::key(text), lookalikes::key(head.name));
        // `five` is not a typo for `<File>` or `File`: it differs in its style as well as in a letter.
        let is_capital = |name: &str| name.starts_with(char::is_uppercase);
        let has_other_style = head.is_angled && terminal.first.kind == Kind::Word
            || key.chars().count() == 4 && is_capital(text) != is_capital(head.name);
        // A terminal that its own rule is named after, as in `While -> while …` or `items -> item items`, is no typo.
        let names_its_rule = rule == terminal.user
            && !text.ends_with('\'')
            && (terminal.is_always_alone
                || text.to_lowercase() == head.name.to_lowercase()
                || rule_key.strip_suffix('s') == Some(&key));
        !names_its_rule && (key == rule_key || !has_other_style)
    }
}

impl Terminal<'_> {
    /// Whether the terminal is unquoted, and has a sign that is an operator in other notations.
    pub fn is_bare_operator(&self) -> bool {
        let is_operator =
            |word: &str| word == "-" || word.contains(|c| "()[]{}*+?/~^%".contains(c));
        self.first.word().is_some_and(is_operator)
    }

    fn warning(&self, why: &str) -> Diagnostic {
        Diagnostic::warning(format!("`{}` {why}, so it is read as a terminal", self.first.text))
            .at(&self.first.span)
    }
}
