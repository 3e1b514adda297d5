//! The EBNF of the W3C, which section 6 of the XML recommendation defines.

use super::written::{Item, Kind, Sequence, Written};
use super::{MAX_DEPTH, MAX_STACK, diagnosed, unquoted};
use crate::diagnostic::{Diagnostic, Span};
use crate::read::lower::Times;

pub fn read(text: &str, out: &mut Written) -> Result<(), Diagnostic> {
    diagnosed(syntax::file(text, out))
}

ll1::grammar! {
    #[max_depth(MAX_DEPTH)]
    #[max_stack(MAX_STACK)]
    mod syntax(out: &mut Written);
    type Error = Diagnostic;

    pattern LETTER = r"[A-Za-z_\u{c0}-\u{167f}\u{1e00}-\u{1fff}\u{3040}-\u{d7ff}]";
    pattern WORD = r"(?&LETTER)([.-]?((?&LETTER)|[0-9]))*";

    skip r"\s+";
    skip r"(//|##|#[^\S\n])[^\n]*|#\n";
    skip r"/\*" until "*/";

    // Nothing ends a rule, and its number looks like a class. So the start of a rule is one token.
    token HEAD as "a name and `::=`" = r"(\[[0-9]+[a-z]*\][^\S\n]*)?(?&WORD)\s*::=";
    token NAME as "a name" = r"(?&WORD)";
    token STRING as "a string" = r#""[^"\n]*"|'[^'\n]*'"#;
    token CLASS as "a class" = r"\[[^\]\n]+\]|#x[0-9a-fA-F]+";
    #[priority(1)] token CONSTRAINT as "a constraint" = r"\[\s*(wfc|vc|WFC|VC)\s*:[^\]]*\]";

    // Tools for this notation mark where the rules for the lexer begin.
    pub rule file = syntax_rule* (("<?TOKENS?>" | "@terminals") (lexical_rule | skipped_text)*)?;
    rule syntax_rule = head:@HEAD alternatives:sequence ++ "|" {
        let (name, span) = name_in(head.value, head.span);
        out.define(name, span, alternatives, false)?
    };
    rule lexical_body
        = (NAME | STRING | CLASS | CONSTRAINT | "(" | ")" | "|" | "-" | "?" | "*" | "+" | "." | "$")*;
    rule skipped_text = "@pass" "::="? lexical_body { out.lexical_rule("@pass", span!())? };
    rule lexical_rule = head:@HEAD lexical_body {
        out.lexical_rule(name_in(head.value, head.span).0, span!())?
    };

    rule sequence -> Sequence = items:term* { out.sequence(items.into_iter().flatten(), span!())? };
    rule term -> Option<Item>
        = item:suffixed ("-" suffixed { out.exception(span!()) })* { Some(item) }
        | CONSTRAINT {
            out.note(&span!(), "a constraint is passed over", "it has no meaning in a context-free grammar");
            None
        };
    rule suffixed -> Item = mut item:primary operators:(@("?" | "*" | "+"))* {
        for operator in operators {
            let span = item.span().start..operator.span.end;
            item = out.repeat(item, Some(Times::of_postfix(operator.value)), span)?;
        }
        item
    };
    rule primary -> Item
        = name:NAME { out.atom(Kind::Name, name, span!())? }
        | text:STRING { out.atom(Kind::Literal, unquoted(text), span!())? }
        | text:CLASS { out.atom(Kind::Class, text, span!())? }
        | "(" alternatives:sequence ++ "|" ")" { out.group(alternatives, Times::ONCE, span!())? };
}

/// The name in `[1] name ::=`, and its place.
fn name_in(head: &str, span: Span) -> (&str, Span) {
    let unnumbered = head.split_once(']').map_or(head, |(_, rest)| rest.trim_start());
    let name = unnumbered.trim_end_matches([':', '=']).trim_end();
    let start = span.end - unnumbered.len();
    (name, start..start + name.len())
}
