//! Builds the [`Pattern`] of one literal or regex, and rejects one that can match empty text.

use ll1_core::TokenId;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::subpatterns::Subpatterns;
use super::{Checked, Pattern};
use crate::ast::print::{quoted, shortened};
use crate::ast::{Extension, Literal, Options, PatternDeclaration};
use crate::diagnostic::Place;
use crate::messages::patterns as say;
use crate::validate::tokens::cases;

pub(super) fn literal(literal: &Literal, token: TokenId, options: &Options) -> Checked<Pattern> {
    check_text(literal, options)?;
    let any_case = |character| {
        let ranges = cases(character).into_iter().map(|case| ClassUnicodeRange::new(case, case));
        Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
    };
    let hir = if options.ignore_case.is_some() {
        let mut parts = Vec::new();
        for chunk in literal.bytes.utf8_chunks() {
            parts.extend(chunk.valid().chars().map(any_case));
            parts.push(Hir::literal(chunk.invalid()));
        }
        Hir::concat(parts)
    } else {
        Hir::literal(&literal.bytes[..])
    };
    let pattern = Pattern::new(hir, Some(token), quoted(&literal.bytes), literal.place);
    Ok(Pattern { literal: Some(literal.bytes.clone()), ..pattern })
}

/// The pattern of a `token` or `skip`. `None` if it uses a `pattern` whose mistake has been reported.
pub(super) fn regex(
    declaration: &PatternDeclaration,
    regex: &Literal,
    token: Option<TokenId>,
    subpatterns: &mut Subpatterns<'_>,
    options: &Options,
) -> Checked<Option<Pattern>> {
    let place = regex.place;
    let regex = subpatterns.parse(regex)?;
    let name = match &declaration.name {
        Some(name) => name.text.clone(),
        None => format!("`skip r\"{}\"`", shortened(&regex.source, 32)),
    };
    let Some(hir) = subpatterns.translate(regex)? else { return Ok(None) };
    if can_be_empty(&hir) {
        return Err(say::matches_empty(place, token.is_some()).into());
    }
    if let Some(Extension::Until(closer)) = &declaration.extension {
        check_text(closer, options)?;
    }
    let (extension, priority) = (declaration.extension.clone(), declaration.priority);
    Ok(Some(Pattern { extension, priority, ..Pattern::new(hir, token, name, place) }))
}

impl Pattern {
    /// A regex with no priority, `until` or `then`. It gets its rank once all patterns are known.
    fn new(hir: Hir, token: Option<TokenId>, name: String, place: Place) -> Self {
        let (literal, extension, extension_index, priority) = Default::default();
        Self { hir, token, literal, extension, rank: 0, extension_index, priority, name, place }
    }
}

fn check_text(literal: &Literal, options: &Options) -> Checked<()> {
    if literal.bytes.is_empty() {
        Err(say::empty_literal(literal.place).into())
    } else if options.bytes.is_none() && str::from_utf8(&literal.bytes).is_err() {
        Err(say::not_utf8(literal.place).into())
    } else {
        Ok(())
    }
}

/// Whether `hir` matches empty text. `minimum_len` cannot tell, since it is `None` if any part of
/// the regex can never match.
fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(branches) => branches.iter().any(can_be_empty),
        other => other.subs().iter().all(can_be_empty),
    }
}
