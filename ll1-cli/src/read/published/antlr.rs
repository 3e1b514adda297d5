//! ANTLR 4. The parser rules are the grammar, and each lexer rule is a terminal.

use std::collections::HashSet;

use super::code::{braces, brackets, unescaped};
use super::written::{Atom, Item, Kind, Sequence, Written};
use super::{MAX_DEPTH, MAX_STACK, diagnosed};
use crate::diagnostic::{Diagnostic, Span};
use crate::read::lower::Times;

const EOF: &str = "EOF";

pub fn read(text: &str, out: &mut Written) -> Result<(), Diagnostic> {
    out.texts.insert(EOF.to_owned(), String::new());
    diagnosed(syntax::file(text, out))?;
    // ANTLR can start at any rule. By custom, a rule that is meant as a start ends in `EOF`, and no rule uses it.
    let used: HashSet<_> = out.atoms_of(Kind::Name).map(|(name, _)| name).collect();
    let starts = out.definitions.iter().filter(|rule| {
        !used.contains(rule.name.as_str())
            && rule.atoms().last().is_some_and(|(last, _)| *last == Atom::new(Kind::Name, EOF))
    });
    out.starts = starts.map(|rule| rule.name.clone()).collect();
    Ok(())
}

ll1::grammar! {
    #[max_depth(MAX_DEPTH)]
    #[max_stack(MAX_STACK)]
    mod syntax(out: &mut Written);
    type Error = Diagnostic;

    pattern LETTER = r"[A-Za-z_\u{c0}-\u{167f}\u{1e00}-\u{1fff}\u{3040}-\u{d7ff}]";
    pattern REST = r"((?&LETTER)|[0-9])*";
    pattern QUOTED = r"'([^'\\\n]|\\.)*'";

    skip r"\s+";
    skip r"//[^\n]*";
    skip r"/\*" until "*/";

    #[priority(1)] token TOKEN as "a token's name" = r"[A-ZÀ-ÞΑ-ΩЀ-Я](?&REST)";
    token RULE as "a rule's name" = r"(?&LETTER)(?&REST)";
    token STRING as "a literal" = r"(?&QUOTED)";
    token NUMBER as "a number" = r"[0-9]+";
    token CODE as "an action" = r"\{" then braces;
    token SETTINGS as "`options`" = r"(options|tokens|channels)\s*\{" then braces;
    token OPTIONS as "`<`" = r"<([^>'{]|(?&QUOTED)|\{[^}]*\})*>";
    #[contextual] token ARGUMENTS as "arguments" = r"\[" then brackets;
    #[contextual] token SET as "a set" = r"\[([^\]\\\n]|\\.)*\]";

    pub rule file = (("lexer" | "parser")? "grammar" name ";")? (prequel | parser_rule | lexer_rule)*;
    rule name = RULE | TOKEN;
    rule prequel = SETTINGS | named_action | "mode" name ";" | import;
    rule named_action = "@" (name | "lexer" | "parser") ("::" name)? CODE;
    rule import = "import" (name ("=" name)?) ++ "," ";" {
        out.note(&span!(), "an imported grammar is not read", "its rules are terminals here, unless you paste them in")
    };

    rule lexer_rule = fragment:"fragment"? name:TOKEN SETTINGS? ":" literal:lexer_body ";" {
        if let Some(text) = literal.filter(|_| fragment.is_none()) {
            out.aliases.insert(Atom::new(Kind::Name, name), Atom::new(Kind::Literal, text.as_str()));
            out.texts.insert(name.to_owned(), text);
        }
        out.lexical_rule(name, span!())?
    };
    // The value is the rule's literal, if the rule matches only that literal.
    rule lexer_body -> Option<String> = parts:lexer_part* ("->" (lexer_part | "mode" | ",")*)? {
        let mut parts = parts.into_iter().filter(|part| !part.starts_with('{'));
        parts.next().filter(|only| only.starts_with('\'') && parts.next().is_none()).map(unescaped)
    };
    rule lexer_part -> &str
        = $(name | STRING | SET | CODE | OPTIONS | NUMBER
            | "(" | ")" | "|" | "?" | "*" | "+" | "~" | "." | ".." | "=" | "+=");

    rule parser_rule = name:@RULE signature ":" alternatives:(only:sequence ("#" name)? { only }) ++ "|" ";" handlers {
        out.define(name.value, name.span, alternatives, false)?
    };
    rule signature
        = ARGUMENTS? ("returns" ARGUMENTS)? ("throws" (name ++ ".") ++ ",")? ("locals" ARGUMENTS)?
          (SETTINGS | named_action)*;
    rule handlers = ("catch" ARGUMENTS CODE)* ("finally" CODE)?;

    rule sequence -> Sequence = options? items:element* { out.sequence(items.into_iter().flatten(), span!())? };
    rule element -> Option<Item>
        = CODE ("?" { out.predicate(span!()) })? options? { None }
        | #[lookahead] name ("=" | "+=") item:suffixed { Some(item) }
        | item:suffixed { Some(item) };
    rule suffixed -> Item = item:atom times:suffix? { out.repeat(item, times, span!())? };
    rule suffix -> Times
        = operator:("?" | "*" | "+") ("?" { non_greedy(span!(), out) })? { Times::of_postfix(operator) };
    rule atom -> Item
        = name:@RULE ARGUMENTS? options? { out.atom(Kind::Name, name.value, name.span)? }
        | name:@TOKEN options? {
            out.tokens.insert(name.value.to_owned());
            out.atom(Kind::Name, name.value, name.span)?
        }
        | text:@STRING options? { out.atom(Kind::Literal, unescaped(text.value), text.span)? }
        | "." options? { out.atom(Kind::Class, ".", span!())? }
        | "~" set:token_set { out.atom(Kind::Class, format!("~{set}"), span!())? }
        | "(" ((SETTINGS | named_action)* ":")? alternatives:sequence ++ "|" ")" {
            out.group(alternatives, Times::ONCE, span!())?
        };
    rule token_set -> String
        = only:(TOKEN | STRING) { only.to_owned() }
        | "(" members:(TOKEN | STRING) ++ "|" ")" { format!("({})", members.join("|")) };
    rule options = text:OPTIONS {
        if text.contains("assoc") {
            out.note(&span!(), "associativity and precedence are passed over", "write one rule for each level");
        }
    };
}

fn non_greedy(span: Span, out: &mut Written) {
    out.note(
        &span,
        "a non-greedy operator is read as the plain one",
        "a conflict that it settles is still reported",
    );
}
