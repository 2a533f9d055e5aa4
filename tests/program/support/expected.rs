//! Holding a result against a list of expected answers.

use regex::RegexBuilder;
use serde_json::Value;

use super::{list, text};

/// The part of a result at a path such as `by_region.name=A.total`. `#` is the length of a list.
pub fn pick(result: &Value, path: &str) -> Value {
    path.split('.')
        .fold(result.clone(), |value, step| match step.split_once('=') {
            Some((key, wanted)) => {
                let is_wanted = |item: &&Value| item[key].to_string().trim_matches('"') == wanted;
                list(&value)
                    .iter()
                    .find(is_wanted)
                    .cloned()
                    .unwrap_or_default()
            }
            None if step == "#" => list(&value).len().into(),
            None => match step.parse::<usize>() {
                Ok(index) if value.is_array() => value[index].clone(),
                _ => value[step].clone(),
            },
        })
}

pub fn agrees(found: &Value, expected: &Value) -> bool {
    match &expected["between"] {
        Value::Array(ends) => {
            ends[0].as_f64() <= found.as_f64() && found.as_f64() <= ends[1].as_f64()
        }
        _ if expected.is_number() => found.as_f64() == expected.as_f64(),
        _ => found == expected,
    }
}

pub fn says(output: &str, pattern: &Value) -> bool {
    let pattern = RegexBuilder::new(text(pattern))
        .case_insensitive(true)
        .build();
    pattern.unwrap().is_match(output)
}
