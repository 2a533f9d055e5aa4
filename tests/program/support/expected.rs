//! Holding a result against a list of expected answers.

use regex::RegexBuilder;
use serde_json::Value;

use super::{Lab, list, number, text};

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

/// Runs a command, and holds it to a case's `refuses`, `json`, `rows`, or `says` and `never`.
pub fn assert_holds(lab: &Lab, command: &str, case: &Value) {
    let name = text(&case["name"]);
    let within = case["within"].as_f64().unwrap_or(1e-6);
    let assert_agrees = |place: &str, found: &Value, expected: &Value| {
        let holds = match expected.as_f64() {
            Some(value) => (number(found) - value).abs() <= within * value.abs(),
            None => agrees(found, expected),
        };
        assert!(holds, "{name}: {place} is {found}, not {expected}");
    };

    if let Some(pattern) = case.get("refuses") {
        assert!(says(&lab.refused(command), pattern), "{name}");
    } else if let Some(answers) = case["json"].as_object() {
        let result = lab.json(command);
        for (path, expected) in answers {
            assert_agrees(path, &pick(&result, path), expected);
        }
    } else if let Some(answers) = case["rows"].as_array() {
        let rows = rows_of(&lab.ok(command));
        for answer in answers {
            let row = rows
                .iter()
                .find(|row| agrees(&row["t"], &answer["t"]))
                .unwrap();
            for (column, expected) in answer.as_object().unwrap() {
                assert_agrees(column, &row[column], expected);
            }
        }
    } else {
        let output = lab.run(command);
        let all = format!("{}{}", output.out, output.err);
        output.ok();

        let patterns = |key| case[key].as_array().into_iter().flatten();
        assert!(patterns("says").all(|own| says(&all, own)), "{name}: {all}");
        assert!(
            !patterns("never").any(|own| says(&all, own)),
            "{name}: {all}"
        );
    }
}

/// The rows of a CSV table of numbers, each as an object.
pub fn rows_of(table: &str) -> Vec<Value> {
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let header = reader.headers().unwrap().clone();

    let row = |record: csv::StringRecord| {
        let numbers = record.iter().map(|cell| cell.parse::<f64>().ok());
        header.iter().zip(numbers).collect()
    };
    reader.records().map(Result::unwrap).map(row).collect()
}
