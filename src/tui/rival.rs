//! What a scenario's run can be compared with.

use super::changes::Changes;
use crate::base::files::Origin;

/// A second run that the user has chosen.
#[derive(Clone, Debug, PartialEq)]
pub enum Rival {
    /// The same scenario with the same values, under the strategy of this name or under none.
    Strategy(Option<String>),
    /// Another scenario, as its file has it.
    File(Origin),
}

/// All that it takes to compute a run.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub origin: Origin,
    pub changes: Changes,
}
