//! With atomic rules for tokens. Validating uses silent rules, so that it queues no pairs.

use pest::Parser;
use pest::iterators::Pair;

use super::{Value, unquoted};

#[derive(pest_derive::Parser)]
#[grammar = "json/json.pest"]
struct Json;

pub fn validate(input: &str) -> bool {
    Json::parse(Rule::check_all, input).is_ok()
}

pub fn build(input: &str) -> Option<Value<'_>> {
    value(Json::parse(Rule::build_all, input).ok()?.next()?)
}

fn value(pair: Pair<'_, Rule>) -> Option<Value<'_>> {
    Some(match pair.as_rule() {
        Rule::string => Value::String(unquoted(pair.as_str())),
        Rule::number => Value::Number(pair.as_str().parse().ok()?),
        Rule::boolean => Value::Bool(pair.as_str() == "true"),
        Rule::array => Value::Array(pair.into_inner().map(value).collect::<Option<_>>()?),
        Rule::object => {
            let (mut parts, mut members) = (pair.into_inner(), Vec::new());
            while let Some(key) = parts.next() {
                members.push((unquoted(key.as_str()), value(parts.next()?)?));
            }
            Value::Object(members)
        }
        _ => Value::Null,
    })
}
