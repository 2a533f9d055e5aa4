//! The JSON of `report`.

use serde::Serialize;

/// The reports that were written. One that failed is an error, and is not listed.
#[derive(Debug, Serialize)]
pub struct ReportsJson {
    /// The path of each PDF.
    pub reports: Vec<String>,
}
