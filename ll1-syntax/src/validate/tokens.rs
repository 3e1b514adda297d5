//! What a token is called in messages and in the generated `Token` enum, and what its value is.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use crate::ast::print::quoted;
use crate::ast::{Grammar, TokenKey};
use crate::program::{RUNTIME, Token, TokenSource};

const PUNCTUATION: &[(u8, &str)] = &[
    (b'!', "Bang"),
    (b'"', "Quote"),
    (b'#', "Hash"),
    (b'$', "Dollar"),
    (b'%', "Percent"),
    (b'&', "Amp"),
    (b'\'', "Apostrophe"),
    (b'(', "LParen"),
    (b')', "RParen"),
    (b'*', "Star"),
    (b'+', "Plus"),
    (b',', "Comma"),
    (b'-', "Minus"),
    (b'.', "Dot"),
    (b'/', "Slash"),
    (b':', "Colon"),
    (b';', "Semi"),
    (b'<', "Lt"),
    (b'=', "Eq"),
    (b'>', "Gt"),
    (b'?', "Question"),
    (b'@', "At"),
    (b'[', "LBracket"),
    (b'\\', "Backslash"),
    (b']', "RBracket"),
    (b'^', "Caret"),
    (b'_', "Underscore"),
    (b'`', "Backtick"),
    (b'{', "LBrace"),
    (b'|', "Pipe"),
    (b'}', "RBrace"),
    (b'~', "Tilde"),
    (b' ', "Space"),
    (b'\t', "Tab"),
    (b'\n', "Newline"),
    (b'\r', "Return"),
];

/// What errors call the tokens of `indent`.
const LAYOUT_NAMES: [&str; 3] = ["end of line", "an indented block", "end of block"];

pub(crate) fn new(grammar: &Grammar, key: TokenKey, source: TokenSource) -> Token {
    let runtime = format_ident!("{RUNTIME}");
    let text_type = text_type(grammar);
    let (alias, value_type) = match (source, &grammar.external) {
        (TokenSource::Pattern(index), _) => (grammar.patterns[index].alias.clone(), text_type),
        (TokenSource::DeclaredLiteral(index), _) => {
            (grammar.literals[index].alias.clone(), text_type)
        }
        (TokenSource::Layout(index), _) => {
            let alias = grammar.indent.as_ref().and_then(|indent| indent.tokens[index].1.clone());
            (alias.or_else(|| Some(LAYOUT_NAMES[index].to_owned())), text_type)
        }
        (TokenSource::External(index), Some(external)) => {
            let entry = &external.tokens[index];
            let value_type = match (&entry.value, &key) {
                (Some((value_type, _)), _) => value_type.clone(),
                (None, TokenKey::Literal(_)) => quote!(&'static #runtime::str),
                (None, TokenKey::Name(_)) => quote!(()),
            };
            (entry.alias.clone(), value_type)
        }
        _ => (None, text_type),
    };
    let (written, message_name, variant) = match &key {
        TokenKey::Name(name) => (name.text.clone(), name.text.clone(), name.ident.clone()),
        TokenKey::Literal(literal) => (
            quoted(&literal.bytes),
            literal.message_name(),
            Ident::new(&spell_out(&literal.bytes), Span::call_site()),
        ),
    };
    let contextual = match source {
        TokenSource::Pattern(index) => grammar.patterns[index].contextual,
        TokenSource::DeclaredLiteral(index) => grammar.literals[index].contextual,
        _ => None,
    };
    let (is_contextual, message_name) = (contextual.is_some(), alias.unwrap_or(message_name));
    Token { key, source, is_contextual, written, message_name, variant, value_type }
}

/// The type of a slice of the input.
pub(crate) fn text_type(grammar: &Grammar) -> TokenStream {
    let runtime = format_ident!("{RUNTIME}");
    match grammar.options.bytes {
        Some(_) => quote!(&'input [#runtime::u8]),
        None => quote!(&'input #runtime::str),
    }
}

/// Makes the variants of literals differ from declared names and from one another.
pub(crate) fn name_variants(tokens: &mut [Token]) {
    let named = tokens.iter().filter(|token| matches!(token.key, TokenKey::Name(_)));
    let mut taken: HashSet<_> = named.map(|token| token.written.clone()).collect();
    taken.insert("Self".to_owned());
    for token in tokens.iter_mut().filter(|token| matches!(token.key, TokenKey::Literal(_))) {
        let mut name = token.variant.to_string();
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        token.variant = Ident::new(&name, Span::call_site());
    }
}

/// `if` is `If`, `else_if` is `ElseIf`, `<=` is `LtEq`, `0x` is `Literal0x` and `→` is `U2192`.
///
/// Letters beyond ASCII are not kept, since rustc has lints for those that a module cannot allow.
fn spell_out(literal: &[u8]) -> String {
    let mut name = String::new();
    for chunk in literal.utf8_chunks() {
        let (text, mut in_word) = (chunk.valid(), false);
        for (index, character) in text.char_indices() {
            let is_letter = |next: char| next.is_ascii_alphabetic();
            let joins_words =
                character == '_' && in_word && text[index + 1..].starts_with(is_letter);
            if character.is_ascii_alphanumeric() {
                name.push(if in_word { character } else { character.to_ascii_uppercase() });
            } else if !joins_words {
                match PUNCTUATION.iter().find(|(known, _)| char::from(*known) == character) {
                    Some((_, word)) => name.push_str(word),
                    None => name.push_str(&format!("U{:04X}", u32::from(character))),
                }
            }
            in_word = character.is_ascii_alphanumeric();
        }
        for byte in chunk.invalid() {
            name.push_str(&format!("X{byte:02X}"));
        }
    }
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name.insert_str(0, "Literal");
    }
    name
}

/// The characters that `character` matches under `#[ignore_case]`, in order.
///
/// ASCII and other letters stay apart: nobody means the Kelvin sign by the `k` of a keyword.
pub(crate) fn cases(character: char) -> Vec<char> {
    use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
    let mut class = ClassUnicode::new(vec![ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    let cases = class.ranges().iter().flat_map(|range| range.start()..=range.end());
    cases.filter(|other| other.is_ascii() == character.is_ascii()).collect()
}

/// A key that is equal for all texts that differ only in the [`cases`] of their characters.
pub(crate) fn fold_case(text: &[u8]) -> Vec<u8> {
    let mut folded = Vec::new();
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            folded.extend_from_slice(cases(character)[0].encode_utf8(&mut [0; 4]).as_bytes());
        }
        folded.extend_from_slice(chunk.invalid());
    }
    folded
}
