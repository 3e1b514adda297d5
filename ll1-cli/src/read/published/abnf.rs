//! The ABNF of RFC 5234, with the case-sensitive strings of RFC 7405.

use std::collections::HashMap;

use super::written::{Item, Kind, Sequence, Written};
use super::{MAX_DEPTH, MAX_STACK, diagnosed, unquoted};
use crate::diagnostic::{Diagnostic, Span};
use crate::read::lower::Times;
use crate::source::is_space;

/// The rules that any file may use without defining them.
const CORE_RULES: &str =
    "alpha bit char cr crlf ctl digit dquote hexdig htab lf lwsp octet sp vchar wsp";

/// For each text in lower case, how it was first written.
type Spellings = HashMap<String, String>;

pub fn read(text: &str, out: &mut Written) -> Result<(), Diagnostic> {
    out.name_key = Some(str::to_ascii_lowercase);
    out.tokens.extend(CORE_RULES.split(' ').map(str::to_owned));
    diagnosed(syntax::file(text, text, out, &mut Spellings::new()))
}

ll1::grammar! {
    #[max_depth(MAX_DEPTH)]
    #[max_stack(MAX_STACK)]
    mod syntax(source: &str, out: &mut Written, spellings: &mut Spellings);
    type Error = Diagnostic;

    pattern BITS = r"[01]+(-[01]+|(\.[01]+)*)";
    pattern DECIMAL = r"[0-9]+(-[0-9]+|(\.[0-9]+)*)";
    pattern HEX = r"[0-9a-fA-F]+(-[0-9a-fA-F]+|(\.[0-9a-fA-F]+)*)";

    skip r"\s+";
    skip r";[^\n]*";

    token NAME as "a name" = r"[A-Za-z][A-Za-z0-9_-]*";
    token COUNT as "a repetition" = r"[0-9]+|[0-9]*\*[0-9]*";
    token STRING as "a string" = r#"(%[iI])?"[^"\n]*""#;
    token EXACT as "`%s`" = r#"%[sS]"[^"\n]*""#;
    token VALUE as "a value" = r"%([bB](?&BITS)|[dD](?&DECIMAL)|[xX](?&HEX))";
    token PROSE as "`<`" = r"<[^>]*>";

    pub rule file = definition*;
    rule definition = name:@NAME sign:("=" | "=/") alternatives:choice {
        check_indentation(source, span!())?;
        out.define(name.value, name.span, alternatives, sign == "=/")?
    };
    rule choice -> Vec<Sequence> = sequence ++ "/";
    rule sequence -> Sequence = first:repetition #[lookahead] rest:repetition* {
        out.sequence(std::iter::once(first).chain(rest), span!())?
    };
    rule repetition -> Item = count:COUNT? item:element { out.repeat(item, count.map(times), span!())? };
    rule element -> Item
        = name:NAME { out.atom(Kind::Name, name, span!())? }
        | text:STRING {
            let content = unquoted(text.trim_start_matches(['%', 'i', 'I']));
            out.atom(Kind::Literal, in_any_case(content, spellings), span!())?
        }
        | text:EXACT { out.atom(Kind::Literal, unquoted(&text[2..]), span!())? }
        | value:VALUE {
            match characters(value) {
                Some(text) => out.atom(Kind::Literal, text, span!())?,
                None => out.atom(Kind::Class, in_any_case(value, spellings), span!())?,
            }
        }
        | text:PROSE { out.atom(Kind::Class, text, span!())? }
        | "(" inner:choice ")" { out.group(inner, Times::ONCE, span!())? }
        | "[" inner:choice "]" { out.group(inner, Times::OPTIONAL, span!())? };
}

/// The meaning of `2`, `1*`, `*3` and their like.
fn times(count: &str) -> Times {
    let (min, max) = count.split_once('*').unwrap_or((count, count));
    let number = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
    Times { min: number(min).unwrap_or(0), max: number(max) }
}

/// The spelling of `text` that the file used first, among those that differ only in letter case.
fn in_any_case(text: &str, spellings: &mut Spellings) -> String {
    spellings.entry(text.to_ascii_lowercase()).or_insert_with(|| text.to_owned()).clone()
}

/// The text of a value such as `%x61.62`, unless it is a range or beyond ASCII.
fn characters(value: &str) -> Option<String> {
    let radix = match &value[1..2] {
        "b" | "B" => 2,
        "d" | "D" => 10,
        _ => 16,
    };
    let code = |digits| u8::from_str_radix(digits, radix).ok().filter(u8::is_ascii);
    value[2..].split('.').map(|digits| code(digits).map(char::from)).collect()
}

/// Refuses a word that starts a line of a rule but is not indented. It is prose, or a rule that lacks its `=`.
fn check_indentation(source: &str, rule: Span) -> Result<(), Diagnostic> {
    let before = &source[..rule.start];
    let margin = before.chars().rev().take_while(|&c| is_space(c)).count();
    for (offset, _) in source[rule.clone()].match_indices('\n') {
        let line = &source[rule.start + offset + 1..rule.end];
        let content = line.trim_start_matches(is_space);
        if line[..line.len() - content.len()].chars().count() <= margin
            && !line.starts_with('\t')
            && content.starts_with(|c: char| c.is_ascii_alphabetic())
        {
            let start = rule.end - content.len();
            return Err(Diagnostic::error(
                "this line has no `=`, and is not indented to continue a rule",
            )
            .at(&(start..start + 1)));
        }
    }
    Ok(())
}
