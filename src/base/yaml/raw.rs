//! The tree while it is being read.

/// A node before its text is checked and mended.
pub(super) struct Raw {
    pub kind: Kind,
    /// A map holds its keys and values in turn.
    pub children: Vec<Raw>,
    /// Empty but for a scalar.
    pub text: String,
    /// Where an unquoted scalar starts in the source.
    pub offset: Option<usize>,
    /// Its position among its siblings in the file.
    pub index: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Empty,
    Scalar,
    List,
    Map,
}

impl Raw {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            children: Vec::new(),
            text: String::new(),
            offset: None,
            index: 0,
        }
    }

    /// Adds a last child.
    pub fn adopt(&mut self, mut child: Self) {
        child.index = self.children.len();
        self.children.push(child);
    }
}

/// Whether the child of a map at this position is a key, and not a value.
pub(super) fn is_key(index: usize) -> bool {
    index.is_multiple_of(2)
}
