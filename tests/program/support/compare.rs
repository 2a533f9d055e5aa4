//! Reading results, and holding them to what is expected.

use serde_json::Value;

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// How far a number may be from the expected one. The two parts add up.
#[derive(Clone, Copy)]
pub struct Tolerance {
    pub relative: f64,
    pub absolute: f64,
}

impl Tolerance {
    pub const EXACT: Self = Self::absolute(0.0);

    pub const fn relative(relative: f64) -> Self {
        Self {
            relative,
            absolute: 0.0,
        }
    }

    pub const fn absolute(absolute: f64) -> Self {
        Self {
            relative: 0.0,
            absolute,
        }
    }

    fn allows(self, found: &Value, expected: f64) -> bool {
        let allowed = self.relative * expected.abs() + self.absolute;
        found
            .as_f64()
            .is_some_and(|found| (found - expected).abs() <= allowed)
    }
}

#[track_caller]
pub fn assert_near(found: &Value, expected: f64, within: f64) {
    let is_near = Tolerance::absolute(within).allows(found, expected);
    assert!(
        is_near,
        "found {found}, expected {expected} within {within}"
    );
}

/// Every number of `expected` is in `found`, within the tolerance, and all else is equal. `found`
/// may have more keys. A failure names the path from `place`.
#[track_caller]
pub fn assert_matches(found: &Value, expected: &Value, tolerance: Tolerance, place: &str) {
    match expected {
        Value::Number(_) => {
            let is_near = tolerance.allows(found, number(expected));
            assert!(is_near, "{place}: found {found}, expected {expected}");
        }
        Value::Array(items) => {
            assert_eq!(found.as_array().map(Vec::len), Some(items.len()), "{place}");
            for (index, item) in items.iter().enumerate() {
                assert_matches(&found[index], item, tolerance, &format!("{place}[{index}]"));
            }
        }
        Value::Object(entries) => {
            for (key, value) in entries {
                assert_matches(&found[key], value, tolerance, &format!("{place}.{key}"));
            }
        }
        other => assert_eq!(found, other, "{place}"),
    }
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
