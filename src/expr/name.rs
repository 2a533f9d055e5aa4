//! Names, and the indices that they have in a stratified model.

use std::{fmt, sync::Arc};

/// The name of a compartment, a parameter or a definition. It is cheap to clone.
pub type Name = Arc<str>;

/// `C[a, b]`, `S[a + 1]` or `I[child]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Indexed {
    /// The name before the brackets.
    pub stem: Name,
    /// What stands between the commas. Only the strata can tell an index from a level.
    pub subscripts: Vec<Name>,
}

impl Indexed {
    /// Splits a whole name, such as a key in a file. One without brackets has no subscripts.
    ///
    /// `None` if the brackets do not match, or a subscript is empty.
    pub fn parse(text: &str) -> Option<Self> {
        let Some((stem, rest)) = text.split_once('[') else {
            return Some(Self {
                stem: text.trim().into(),
                subscripts: Vec::new(),
            });
        };

        let inside = rest.trim_end().strip_suffix(']')?;
        let subscripts: Vec<Name> = inside.split(',').map(|one| one.trim().into()).collect();
        let is_sound = |one: &Name| !one.is_empty() && !one.contains(['[', ']']);

        subscripts.iter().all(is_sound).then(|| Self {
            stem: stem.trim().into(),
            subscripts,
        })
    }
}

impl fmt::Display for Indexed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.subscripts.is_empty() {
            return f.write_str(&self.stem);
        }
        write!(f, "{}[{}]", self.stem, self.subscripts.join(", "))
    }
}

/// A name without its brackets: `Y` of `Y[1,2]`.
pub fn stem_of(name: &str) -> &str {
    name.split_once('[').map_or(name, |(stem, _)| stem)
}
