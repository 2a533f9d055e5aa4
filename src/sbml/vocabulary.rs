//! The fixed strings of the format. The addresses only name things, and are never fetched.

/// How the namespace of every level of SBML, and of each of its packages, begins.
pub const SBML_FAMILY: &str = "http://www.sbml.org/sbml/level";

/// The namespace of Level 3 Version 2, which is what is written.
pub const SBML: &str = "http://www.sbml.org/sbml/level3/version2/core";

pub const MATHML: &str = "http://www.w3.org/1998/Math/MathML";
pub const XHTML: &str = "http://www.w3.org/1999/xhtml";

/// The namespace of our annotation, which holds what SBML has no words for.
pub const ANNOTATION: &str = "urn:denguelab:sbml:1";

/// The symbols that SBML adds to MathML.
pub const TIME: &str = "http://www.sbml.org/sbml/symbols/time";
pub const DELAY: &str = "http://www.sbml.org/sbml/symbols/delay";
pub const AVOGADRO: &str = "http://www.sbml.org/sbml/symbols/avogadro";
pub const RATE_OF: &str = "http://www.sbml.org/sbml/symbols/rateOf";

/// SBML defines its units of time in seconds.
pub const SECONDS_IN_DAY: f64 = 86_400.0;

/// The column of a run that counts cases.
pub const CASE_TALLY: &str = "cumulative_cases";

/// Whether the text is an SBML id: ASCII letters, digits and `_`, with no digit first.
pub fn is_id(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
