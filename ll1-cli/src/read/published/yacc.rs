//! POSIX yacc and GNU Bison.

use super::code::{braces, prologue, unescaped};
use super::diagnosed;
use super::written::{Atom, Item, Kind, Sequence, Written};
use crate::diagnostic::{Diagnostic, Span};
use crate::source::is_space;

pub fn read(text: &str, out: &mut Written) -> Result<(), Diagnostic> {
    out.starts_at_first_rule = true;
    out.tokens.extend(["error", "YYEOF", "YYerror", "YYUNDEF"].map(str::to_owned));
    diagnosed(if text.contains("%%") { syntax::file(text, out) } else { syntax::rules(text, out) })
}

ll1::grammar! {
    mod syntax(out: &mut Written);
    type Error = Diagnostic;

    pattern LETTER = r"[A-Za-z_.\u{c0}-\u{167f}\u{1e00}-\u{1fff}\u{3040}-\u{d7ff}]";
    pattern WORD = r"(?&LETTER)((?&LETTER)|[0-9-])*";

    skip r"\s+";
    skip r"(//|#)[^\n]*";
    skip r"/\*" until "*/";
    // A symbol's label and a count of expected conflicts can stand almost anywhere, and change no production.
    skip r"\[\s*(?&WORD)\s*\]";
    skip r"%expect([-_]rr)?\s+[0-9]+";

    token NAME as "a name" = r"(?&WORD)" then primes;
    token CHAR as "a character" = r"'([^'\\\n]|\\.)*'";
    token STRING as "a string" = r#""([^"\\\n]|\\.)*""#;
    token NUMBER as "a number" = r"[0-9]+|0[xX][0-9a-fA-F]+";
    token TAG as "a type" = "<" then tag;
    token CODE as "an action" = r"\{" then braces;
    token PREDICATE as "a predicate" = r"%\?\s*\{" then braces;
    token PROLOGUE as "`%{`" = r"%\{" then prologue;
    token DIRECTIVE as "a declaration" = r"%[a-z][a-z_-]*";
    #[contextual] token "%%";
    #[contextual] token EPILOGUE as "`%%`" = "%%" then everything;

    pub rule file = (declaration | PROLOGUE | ";")* "%%" rules EPILOGUE?;

    rule declaration = directive:@DIRECTIVE symbols:argument* {
        declare(directive.value, &directive.span, symbols.into_iter().flatten(), out)
    };
    rule argument -> Option<Item>
        = symbol:symbol { Some(symbol) }
        | "_(" translated:symbol ")" { Some(translated) }
        | (NUMBER | TAG | CODE | "=" | ",") { None };

    pub rule rules = (definition | declaration ";")*;
    rule definition = name:@NAME ":" first:sequence rest:("|" next:sequence { Some(next) } | ";" { None })* {
        let alternatives = std::iter::once(first).chain(rest.into_iter().flatten()).collect();
        out.define(name.value, name.span, alternatives, true)?
    };
    // The `;` is optional, so only a `:` shows that a name starts the next rule.
    rule sequence -> Sequence = #[lookahead] items:item* { out.sequence(items.into_iter().flatten(), span!())? };
    rule item -> Option<Item>
        = symbol:symbol { Some(symbol) }
        | PREDICATE { out.predicate(span!()); None }
        | ("%empty" | "%prec" (NAME | CHAR | STRING) | "%dprec" NUMBER | "%merge" TAG) { None }
        | (TAG | "=")? CODE { None };
    rule symbol -> Item
        = name:NAME { out.atom(Kind::Name, name, span!())? }
        | text:CHAR { out.atom(Kind::Literal, unescaped(text), span!())? }
        | text:STRING { out.atom(Kind::Alias, unescaped(text), span!())? };
}

fn declare(directive: &str, span: &Span, symbols: impl Iterator<Item = Item>, out: &mut Written) {
    let atoms = symbols.filter_map(|item| match item {
        Item::Atom(atom, _) => Some(atom),
        Item::Group { .. } => None,
    });
    match directive {
        "%start" => out.starts.extend(atoms.map(|atom| atom.text)),
        "%token" | "%term" => {
            let mut previous: Option<Atom> = None;
            for atom in atoms {
                if atom.kind == Kind::Alias {
                    out.aliases.extend(previous.take().map(|token| (token, atom)));
                } else {
                    out.tokens.extend((atom.kind == Kind::Name).then(|| atom.text.clone()));
                    previous = Some(atom);
                }
            }
        }
        "%left" | "%right" | "%nonassoc" | "%binary" | "%precedence" => {
            out.tokens.extend(atoms.filter(|atom| atom.kind == Kind::Name).map(|atom| atom.text));
            out.note(
                span,
                "precedence declarations are passed over, and so is `%prec`",
                "write one rule for each level",
            );
        }
        _ => {}
    }
}

/// Course files in the style of yacc have names such as `E'`. A quote that opens a character, as in `e'+'e`, is no prime.
fn primes(_: &str, rest: &str) -> Option<usize> {
    let after = rest.trim_start_matches('\'');
    let mut chars = after.chars();
    let is_prime = match [chars.next(), chars.next(), chars.next()] {
        [Some(gap), Some('\''), Some(next)] if is_space(gap) => !next.is_whitespace(),
        [Some(':' | ';' | '|'), Some('\''), _] => false,
        [Some(next), ..] => next.is_whitespace() || ":;|".contains(next),
        [None, ..] => true,
    };
    Some(if is_prime { rest.len() - after.len() } else { 0 })
}

/// The length of the rest of a type such as `<std::vector<int>>`.
fn tag(_: &str, rest: &str) -> Option<usize> {
    let mut depth = 1_usize;
    for (at, sign) in rest.match_indices(['<', '>']) {
        match sign {
            "<" => depth += 1,
            _ if rest[..at].ends_with('-') => {}
            _ if depth == 1 => return Some(at + 1),
            _ => depth -= 1,
        }
    }
    None
}

fn everything(_: &str, rest: &str) -> Option<usize> {
    Some(rest.len())
}
