//! Syntax specific to yacc and Bison files.

use std::collections::{HashMap, HashSet};

use super::blank::quoted_len;
use super::layout::{Definition, lexemes};
use super::scan::Kind;

/// After `%token PLUS "+"`, `PLUS` and `"+"` are one token. If the rules use both spellings, it is named `+`.
pub fn merge_aliases(declarations: &str, definitions: &mut [Definition]) {
    let mut aliases = aliases(declarations);
    if aliases.is_empty() {
        return;
    }
    let quoted = lexemes(definitions).filter(|lexeme| lexeme.kind == Kind::Quoted);
    let quoted: HashSet<_> = quoted.map(|lexeme| &*lexeme.text).collect();
    aliases.retain(|_, alias| quoted.contains(alias));
    for lexeme in definitions.iter_mut().flat_map(|definition| &mut definition.body) {
        if let Some(&alias) = lexeme.word().and_then(|word| aliases.get(word)) {
            (lexeme.kind, lexeme.text) = (Kind::Quoted, alias.to_owned().into());
        }
    }
}

/// The names in `%token` declarations that have a string after them, with that string.
fn aliases(declarations: &str) -> HashMap<&str, &str> {
    let (mut aliases, mut is_in_tokens) = (HashMap::new(), false);
    for line in declarations.lines().map(str::trim_start) {
        if line.starts_with('%') {
            is_in_tokens = line.starts_with("%token");
        }
        let mut parts = line.split('"').filter(|_| is_in_tokens);
        while let (Some(before), Some(alias)) = (parts.next(), parts.next()) {
            let name = before.split_whitespace().rfind(|word| !word.starts_with(char::is_numeric));
            aliases.extend(name.map(|name| (name, alias)));
        }
    }
    aliases
}

/// The length of a directive such as `%prec NAME`, or of a `[name]` label, at the start of the text.
pub fn annotation_len(text: &str, previous: char) -> Option<usize> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let rest = if let Some(label) = text.strip_prefix('[') {
        let is_attached = is_letter(previous) || matches!(previous, '"' | '\'');
        label.trim_start_matches(is_letter).strip_prefix(']').filter(|_| is_attached)?
    } else {
        let operand = ["%prec", "%dprec", "%merge"].iter().find_map(|word| text.strip_prefix(word));
        let operand = operand?.strip_prefix([' ', '\t'])?.trim_start();
        // A `;` or `|` ends the operand, unless it is quoted.
        let quoted = operand.starts_with(['"', '\'']).then(|| quoted_len(operand)).flatten();
        operand[quoted.unwrap_or(0)..]
            .trim_start_matches(|c: char| !c.is_whitespace() && !matches!(c, ';' | '|' | '{'))
    };
    Some(text.len() - rest.len())
}

/// The length of the C block at the start of the text.
pub fn action_len(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    loop {
        at += text[at..].find(['{', '}', '"', '\'', '/'])?;
        let rest = &text[at..];
        at += match rest.as_bytes() {
            [b'/', b'*', ..] => rest.find("*/")? + 2,
            [b'/', b'/', ..] => rest.find('\n')?,
            [b'"' | b'\'', ..] => quoted_len(rest).unwrap_or(1),
            [byte, ..] => {
                depth += i32::from(*byte == b'{') - i32::from(*byte == b'}');
                1
            }
            [] => return None,
        };
        if depth == 0 {
            return Some(at);
        }
    }
}
