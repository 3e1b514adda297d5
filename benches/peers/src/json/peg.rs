//! On bytes, which is faster than on `str`, with `quiet!` around what errors need not name.

use super::Value;
use crate::text;

pub fn validate(input: &str) -> bool {
    json::check_all(input.as_bytes()).is_ok()
}

pub fn build(input: &str) -> Option<Value<'_>> {
    json::build_all(input.as_bytes()).ok()
}

peg::parser! {
    pub grammar json() for [u8] {
        pub rule check_all() = _ check()
        pub rule build_all() -> Value<'input> = _ v:value() { v }

        rule check() = (
            string() / number()
            / "[" _ check() ** ("," _) "]"
            / "{" _ (string() _ ":" _ check()) ** ("," _) "}"
            / "true" / "false" / "null"
        ) _

        rule value() -> Value<'input> = v:(
            s:string() { Value::String(s) }
            / n:number() {? n.parse().map(Value::Number).or(Err("a number")) }
            / "[" _ v:value() ** ("," _) "]" { Value::Array(v) }
            / "{" _ v:(k:string() _ ":" _ v:value() { (k, v) }) ** ("," _) "}" { Value::Object(v) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }
        ) _ { v }

        rule string() -> &'input str
            = quiet! { "\"" s:$(plain() ("\\" escaped() plain())*) "\"" { text(s) } } / expected!("a string")
        rule plain() = [^ b'"' | b'\\' | 0..=0x1F]*
        rule escaped()
            = [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] {}
            / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4> {}

        rule number() -> &'input str
            = quiet! { n:$("-"? ("0" / digits()) ("." digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())?) { text(n) } }
            / expected!("a number")
        rule digits() = [b'0'..=b'9']+

        rule _ = quiet! { [b' ' | b'\t' | b'\n' | b'\r']* }
    }
}
