//! Strings of tokens as the text that a user would type.

use ll1_core::{Sample, TokenId};

use crate::analyse::findings::Findings;
use crate::ast::TokenKey;
use crate::ast::print::{shortened, visible};
use crate::lexicon::Lexicon;

/// How many characters of one token are shown.
const TOKEN_LENGTH: usize = 40;

/// The words of `sample`, with `…` for its middle if it is long.
pub(super) fn words(
    findings: &Findings<'_>,
    lexicon: Option<&Lexicon>,
    sample: &Sample,
) -> Vec<String> {
    let spelled = |tokens: &[TokenId]| -> Vec<String> {
        tokens.iter().filter_map(|&token| word(findings, lexicon, token)).collect()
    };
    let mut words = spelled(&sample.head);
    words.extend((sample.elided > 0).then(|| "…".to_owned()));
    words.append(&mut spelled(&sample.tail));
    words
}

/// A word for each of `tokens`.
pub(super) fn each(
    findings: &Findings<'_>,
    lexicon: Option<&Lexicon>,
    tokens: &[TokenId],
) -> Vec<String> {
    tokens.iter().map(|&token| word(findings, lexicon, token).unwrap_or_default()).collect()
}

/// A text that lexes as `token`. A guard token consumes no input, so it has none.
pub(super) fn word(
    findings: &Findings<'_>,
    lexicon: Option<&Lexicon>,
    token: TokenId,
) -> Option<String> {
    let (program, grammar) = (findings.program, findings.grammar());
    if token == grammar.end() {
        return Some("<end>".into());
    }
    let name = grammar.token_name(token);
    let Some(declared) = program.tokens.get(token.index()) else {
        // A placeholder for a name or a rule that has an error of its own.
        return (!name.is_empty()).then(|| format!("<{name}>"));
    };
    let text = match &declared.key {
        TokenKey::Literal(literal) => Some(&literal.bytes[..]),
        TokenKey::Name(_) => lexicon.and_then(|lexicon| lexicon.sample(token)),
    };
    Some(match text.map(visible) {
        Some(blanks) if blanks.trim().is_empty() => "␣".repeat(blanks.len().min(TOKEN_LENGTH)),
        Some(text) => shortened(text, TOKEN_LENGTH),
        None => name.to_owned(),
    })
}
