//! The boxes and arrows of a diagram, before they have places.

use serde::Serialize;

use crate::view::math::Math;

/// The box of a compartment, or of all its levels.
#[derive(Clone, Debug, Serialize)]
pub struct Node {
    pub name: Math,
    /// Whether those in the compartment carry the infection.
    pub infected: bool,
}

/// All the flows from one box to another. Those between levels lead back to their own box.
#[derive(Clone, Debug, Serialize)]
pub struct Arrow {
    /// A position in the row, or `None` for a birth.
    pub from: Option<usize>,
    /// A position in the row, or `None` for a death.
    pub to: Option<usize>,
    /// The numbers of the flows, such as `2, 5`. It is empty where there is no table of them.
    pub label: String,
    /// Whether the first of the flows is a new infection.
    pub infection: bool,
}

impl Arrow {
    /// Its two ends, unless it is a birth or a death.
    pub fn ends(&self) -> Option<(usize, usize)> {
        self.from.zip(self.to)
    }

    pub fn is_loop(&self) -> bool {
        self.from == self.to
    }
}
