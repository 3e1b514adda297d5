//! The grammar of TOML 1.0.
//!
//! `1`, `true` and `3.14` are keys before an `=` and values after it, and `[[` is one token only
//! at the start of a line. `#[contextual]` says so: such a token is read only where it can come.

use bumpalo::Bump;

use super::builder::{Builder, Key};
use super::datetime::Datetime;
use super::scalars::{float, integer, multiline_body, unescape};
use super::value::{Document, ListId, Loose, Value};

/// TOML text to a [`Document`] that borrows from it. Decoded strings and dates go to the `arena`.
pub fn parse<'input>(
    text: &'input str,
    arena: &'input Bump,
) -> Result<Document<'input>, toml::Error> {
    let mut builder = Builder::new(text.len());
    toml::document(text, &mut builder, arena)?;
    Ok(builder.finish())
}

ll1::grammar! {
    pub mod toml(builder: &mut Builder<'input>, arena: &'input Bump);

    skip r"[ \t]+";
    skip r"#[\t -~[:^ascii:]]*";
    token NEWLINE as "end of line" = r"\r?\n";
    token BARE_KEY = r"[A-Za-z0-9_-]+";
    #[contextual] token "[[", "]]", "true", "false";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
    pattern HEX = r"[0-9A-Fa-f]";
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
    #[contextual] token INTEGER = r"(?&DECIMAL)|0x(?&HEX)(_?(?&HEX))*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    #[contextual] token FLOAT = r"(?&DECIMAL)(\.(?&DIGITS)(?&EXPONENT)?|(?&EXPONENT))|[+-]?(inf|nan)";

    pattern DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
    pattern TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    pattern OFFSET = r"[Zz]|[+-][0-9]{2}:[0-9]{2}";
    #[contextual] token DATETIME = r"(?&DATE)([Tt ](?&TIME)(?&OFFSET)?)?|(?&TIME)";

    // Strings are rules, so that an error is at the bad character and not at the opening quote.
    pattern BASIC = r#"[\t -~[:^ascii:]--"\\]"#;
    pattern LITERAL = r"[\t -~[:^ascii:]--']";
    #[contextual] token BASIC_TEXT as "text" = r"(?&BASIC)+";
    #[contextual] token LITERAL_TEXT as "text" = r"(?&LITERAL)+";
    #[contextual] token BASIC_LINES as "text" = r#"((?&BASIC)|(\\[ \t]*)?\r?\n)+|""?"#;
    #[contextual] token LITERAL_LINES as "text" = r"((?&LITERAL)|\r?\n)+|''?";
    #[contextual] token ESCAPE as "an escape" = r#"\\([btnfr"\\]|u(?&HEX){4}|U(?&HEX){8})"#;
    // The text may end in one or two quotes of its own.
    #[contextual] token BASIC_END as "`\"\"\"`" = r#""{3,5}"#;
    #[contextual] token LITERAL_END as "`'''`" = r"'{3,5}";

    pub rule document = line (NEWLINE line)*;
    rule line = pair | header | ();

    rule header
        = "[" key:key "]"   { builder.open_table(key)? }
        | "[[" key:key "]]" { builder.open_array_element(key)? };

    rule pair = key:key "=" value:value { builder.insert(key, value)? };

    rule key as "a key" -> Key = key:name ("." name)* { key };
    rule name as "a key" -> Key
        = name:BARE_KEY { builder.name(name) }
        | name:string   { builder.name(name) };

    rule value as "a value" -> Loose
        = text:(string | multiline_string) { builder.value(Value::String(text)) }
        | digits:INTEGER { builder.value(Value::Integer(integer(digits)?)) }
        | digits:FLOAT   { builder.value(Value::Float(float(digits)?)) }
        | text:DATETIME  { builder.value(Value::Datetime(arena.alloc(Datetime::new(text)?))) }
        | "true"         { builder.value(Value::True) }
        | "false"        { builder.value(Value::False) }
        | outer:open<"["> items "]"       { builder.close_bracket(outer, Value::Array) }
        | outer:open<"{"> pair ** "," "}" { builder.close_bracket(outer, Value::Table) };

    rule open<bracket> -> ListId = bracket { builder.open_bracket() };
    rule items = NEWLINE* (item NEWLINE*) **? ("," NEWLINE*);
    rule item = value:value { builder.push(value) };

    #[no_skip]
    rule string -> &'input str
        = "\"" plain:$BASIC_TEXT? rest:$(ESCAPE BASIC_TEXT?)* "\"" {
            if rest.is_empty() { plain } else { arena.alloc_str(&[plain, unescape(rest, arena)?].concat()) }
        }
        | "'" text:$LITERAL_TEXT? "'" { text };

    #[no_skip]
    rule multiline_string -> &'input str
        = "\"\"\"" rest:$((BASIC_LINES | ESCAPE)* BASIC_END) { unescape(multiline_body(rest, arena), arena)? }
        | "'''" rest:$(LITERAL_LINES* LITERAL_END)           { multiline_body(rest, arena) };
}
