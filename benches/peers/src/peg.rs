//! JSON with pest: its pairs, then a walk that turns them into the value.

use pest::Parser;
use pest::iterators::Pair;
use shared::Value;

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/json.pest"]
struct Json;

pub fn parse(input: &str) -> Option<Value<'_>> {
    Json::parse(Rule::file, input).ok()?.next().map(value)
}

fn value(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::object => {
            let mut parts = pair.into_inner();
            Value::Object(std::iter::from_fn(|| Some((parts.next()?.as_str(), value(parts.next()?)))).collect())
        }
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::string => Value::String(pair.as_str()),
        Rule::number => Value::Number(pair.as_str().parse().unwrap()),
        Rule::boolean => Value::Bool(pair.as_str() == "true"),
        _ => Value::Null,
    }
}
