//! Where the rows of a course over time go.

use serde::Serialize;

use super::options::Options;
use crate::{
    base::{diagnostic::Result, text::say},
    cli::{
        console::Console,
        csv::Rows,
        output::{FIGURES_AND_TABLES, Output, PLAIN_TABLES, RowTable},
    },
    scenario::Scenario,
    view::{plots, scenario::time_axis},
};

/// The table of `simulate`, before it has rows.
pub struct Course<'a> {
    output: Output<'a>,
    scenario: &'a Scenario,
    /// The key under which the JSON has the rows.
    key: &'static str,
    /// What the times are counted in.
    explanation: String,
}

impl<'a> Course<'a> {
    /// Refuses a file that the table cannot be written to, before any run is made.
    pub fn new(
        console: &'a Console<'a>,
        options: &'a Options,
        scenario: &'a Scenario,
    ) -> Result<Self> {
        let (key, fitting) = if options.distribution {
            ("distribution", PLAIN_TABLES)
        } else {
            ("trajectory", FIGURES_AND_TABLES)
        };

        let axis = time_axis(scenario, console.locale);
        let course = Self {
            output: Output::of_scenario(console, options.output.path(), fitting, scenario)?,
            scenario,
            key,
            explanation: say!(console.locale, "output.time", axis = axis),
        };

        let columns = options.columns_for_each() * (scenario.model().size() + 1) + 1;
        course.output.check_size(scenario.clock.rows(), columns)?;
        Ok(course)
    }

    /// Writes these rows. In JSON the keys of `about` follow them.
    pub fn table<R: IntoIterator<Item = f64>>(
        &self,
        header: Vec<String>,
        rows: impl IntoIterator<Item = R>,
        about: &impl Serialize,
        warnings: &[String],
    ) -> Result<()> {
        self.stream(header, |mut table| {
            for row in rows {
                table.push(row)?;
            }
            table.finish(about)?;
            Ok(warnings.to_vec())
        })
    }

    /// Writes the rows that `fill` pushes. It finishes the table, and gives its warnings.
    pub fn stream(
        &self,
        header: Vec<String>,
        fill: impl FnOnce(Rows<'_>) -> std::io::Result<Vec<String>>,
    ) -> Result<()> {
        let form = RowTable {
            key: self.key,
            header,
            explanation: Some(self.explanation.clone()),
            figure: &|numbers, locale| plots::runs::course(self.scenario, numbers, locale),
        };
        self.output.stream(&form, fill)
    }
}
