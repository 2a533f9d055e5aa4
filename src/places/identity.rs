//! What a case file says of a region, by which it is found elsewhere.

use super::{
    code::{Code, is_dotted},
    name::{Name, kind_called},
};

/// A region as its rows name it. What they do not say is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Identity {
    pub name: String,
    /// Such as "Kabupaten" or "Kota".
    pub kind: String,
    /// The larger place that it lies in.
    pub within: String,
    pub codes: Vec<String>,
}

/// The same, ready to be compared.
pub struct Sought {
    pub name: Name,
    pub within: Name,
    pub codes: Vec<Code>,
    /// Whether a code is written in Kemendagri's way.
    pub has_dotted_code: bool,
}

impl Sought {
    pub fn new(identity: &Identity) -> Self {
        let (name, own_code) = apart(&identity.name);
        let written = || identity.codes.iter().map(String::as_str).chain(own_code);
        let codes: Vec<Code> = written().filter_map(Code::new).collect();

        let mut name = Name::new(name).of_kind(kind_called(&identity.kind));
        if name.is_bare_and_shared() {
            name = name.of_kind(codes.iter().find_map(Code::kind));
        }

        Self {
            name,
            within: Name::new(&identity.within),
            codes,
            has_dotted_code: written().any(is_dotted),
        }
    }
}

/// The name and the code in a cell that may hold both, as "3204 Bandung" and "Bandung (3204)" do.
pub fn apart(text: &str) -> (&str, Option<&str>) {
    /// A shorter number may be part of a name, as in "50 Kota" and "RW 12".
    const SHORTEST_CODE: usize = 4;

    let text = text.trim();
    if Code::new(text).is_some() && !text.contains(' ') {
        return ("", Some(text));
    }

    let first = text.split_once(' ');
    let last = text.rsplit_once(' ').map(|(name, code)| (code, name));
    for (code, name) in first.into_iter().chain(last) {
        let is_bracketed = code.starts_with(['[', '(']);
        let code = code.trim_matches(['[', ']', '(', ')']);
        let is_number = code.chars().all(|own| own.is_ascii_digit() || own == '.');

        if is_number && (is_bracketed || code.len() >= SHORTEST_CODE) {
            return (name, Some(code));
        }
    }
    (text, None)
}
