use super::{Value, unquoted};

ll1::grammar! {
    pub mod grammar;

    skip r"[ \t\n\r]+";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    pub rule check
        = "{" (STRING ":" check) ** "," "}" | "[" check ** "," "]" | STRING | NUMBER | "true" | "false" | "null";

    pub rule value -> Value<'input>
        = "{" v:(k:STRING ":" v:value { (unquoted(k), v) }) ** "," "}" { Value::Object(v) }
        | "[" v:value ** "," "]" { Value::Array(v) }
        | s:STRING { Value::String(unquoted(s)) }
        | n:NUMBER { Value::Number(n.parse()?) }
        | "true" { Value::Bool(true) }
        | "false" { Value::Bool(false) }
        | "null" { Value::Null };
}
