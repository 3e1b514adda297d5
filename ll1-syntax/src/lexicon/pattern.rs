//! One literal or regex, parsed and checked by itself.

use ll1_core::TokenId;
use ll1_core::lean::LeanSlice;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::Pattern;
use crate::Diagnostic;
use crate::ast::{Extension, Literal, Options, PatternDeclaration};
use crate::catalogue::patterns as say;
use crate::print::{push_escaped, quoted, shortened};
use crate::tokens::cases;

/// How deep a regex may nest.
const MAX_NESTING: u32 = 100;

type Checked<T> = Result<T, Box<Diagnostic>>;

pub(super) fn literal(literal: &Literal, token: TokenId, options: &Options) -> Checked<Pattern> {
    check_text(literal, options)?;
    let any_case = |character| {
        let ranges = cases(character).map_vec(|&case| ClassUnicodeRange::new(case, case));
        Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
    };
    let hir = if options.ignore_case.is_some() {
        let mut parts = Vec::new();
        for chunk in literal.bytes.utf8_chunks() {
            for character in chunk.valid().chars() {
                parts.push(any_case(character));
            }
            parts.push(Hir::literal(chunk.invalid()));
        }
        Hir::concat(parts)
    } else {
        Hir::literal(&literal.bytes[..])
    };
    Ok(Pattern {
        hir,
        token: Some(token),
        literal: Some(literal.bytes.clone()),
        extension: None,
        priority: None,
        name: quoted(&literal.bytes),
        place: literal.place,
    })
}

pub(super) fn regex(
    declaration: &PatternDeclaration,
    regex: &Literal,
    token: Option<TokenId>,
    options: &Options,
) -> Checked<Pattern> {
    let place = regex.place;
    let source = regex_source(&regex.bytes);
    let is_text = options.bytes.is_none();
    let mut parser =
        ParserBuilder::new().utf8(is_text).unicode(is_text).nest_limit(MAX_NESTING).build();
    if is_text && str::from_utf8(&regex.bytes).is_err() {
        return Err(say::not_utf8(place).into());
    }
    let hir = parser.parse(&source).map_err(|error| say::bad_regex(place, &source, &error))?;
    if !hir.properties().look_set().is_empty() {
        return Err(say::assertion(place).into());
    }
    if has_lazy_quantifier(&hir) {
        return Err(say::lazy_quantifier(place).into());
    }
    if can_be_empty(&hir) {
        return Err(say::matches_empty(place, token.is_some()).into());
    }
    if let Some(Extension::Until(closer)) = &declaration.extension {
        check_text(closer, options)?;
    }
    Ok(Pattern {
        hir,
        token,
        literal: None,
        extension: declaration.extension.clone(),
        priority: declaration.priority,
        name: match &declaration.name {
            Some(name) => name.text.clone(),
            None => format!("`skip r\"{}\"`", shortened(&source, 32)),
        },
        place,
    })
}

/// The text of a regex. In a byte string, what is not UTF-8 stands for itself.
fn regex_source(bytes: &[u8]) -> String {
    let mut source = String::new();
    for chunk in bytes.utf8_chunks() {
        source.push_str(chunk.valid());
        push_escaped(&mut source, chunk.invalid());
    }
    source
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

/// `minimum_len` cannot tell: it has no answer once any part of the regex can never match.
fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(ways) => ways.iter().any(can_be_empty),
        other => other.subs().iter().all(can_be_empty),
    }
}

fn has_lazy_quantifier(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(has_lazy_quantifier)
}
