//! `report`: a PDF on each scenario or case file, made in parallel.

mod document;
mod options;
mod orders;

use std::{io, ops::Range};

use base64::prelude::{BASE64_STANDARD, Engine};
pub use options::Options;
use orders::{Order, orders};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    console::{Console, Held, all_errors},
    divided::{self, Divisible},
};
use crate::{
    base::{
        diagnostic::{Result, Worded},
        files::{Existing, write_whole},
        progress::Progress,
        text::inert,
    },
    report,
    view::json::report::ReportsJson,
};

/// Writes the reports and prints their paths. One bad input does not stop the others.
pub fn run(console: &Console<'_>, options: &Options) -> Result<()> {
    let work = Reports {
        console,
        options,
        orders: orders(console, options)?,
    };
    divided::run(console, &options.division, &work)
}

/// The reports to make. A unit of this work is one report.
struct Reports<'a> {
    console: &'a Console<'a>,
    options: &'a Options,
    orders: Vec<Order>,
}

/// What came of one order. Job folders hold it, so its fields are a stored format.
#[derive(Serialize, Deserialize)]
struct Typeset {
    /// What was said on standard error.
    notes: Vec<String>,
    /// In base 64.
    pdf: Result<String, Worded>,
}

impl Divisible for Reports<'_> {
    type Part = Vec<Typeset>;

    const NAME: &'static str = "report";
    const AT_ONCE: u64 = 64;

    fn units(&self) -> u64 {
        self.orders.len() as u64
    }

    fn look_at_inputs(&self) -> Result<()> {
        document::look_at_inputs(self.console, self.options)?;
        report::look_at_inputs(&self.options.style.options())
    }

    fn compute(&self, units: Range<u64>, progress: &Progress) -> Result<Vec<Typeset>> {
        let orders = &self.orders[units.start as usize..units.end as usize];
        let part = orders
            .par_iter()
            .map(|order| self.typeset(order))
            .inspect(|_| progress.advance(1));
        Ok(part.collect())
    }

    fn present(&self, parts: &mut dyn Iterator<Item = Result<Vec<Typeset>>>) -> Result<()> {
        let mut written = Vec::new();
        let mut errors = Vec::new();

        let mut orders = self.orders.iter();
        for part in parts {
            for (typeset, order) in part?.into_iter().zip(&mut orders) {
                match self.save(typeset, order) {
                    Ok(path) => written.push(path),
                    Err(error) => errors.push(error),
                }
            }
        }

        self.list(written)?;
        all_errors(self.console, errors)
    }
}

impl Reports<'_> {
    /// Carries out one order. Its notes are held back, so that those of parallel reports come in
    /// the order of the inputs.
    fn typeset(&self, order: &Order) -> Typeset {
        let Held { result, notes } = self.console.holding(|console| self.pdf(console, order));

        let pdf = match result {
            Ok(bytes) => Ok(BASE64_STANDARD.encode(bytes)),
            Err(error) => Err(Worded::new(&error, self.console.locale)),
        };
        Typeset { notes, pdf }
    }

    /// Makes one PDF, unless it has nowhere to go.
    fn pdf(&self, console: &Console<'_>, order: &Order) -> Result<Vec<u8>> {
        if let Err(clash) = &order.path {
            return Err(clash.clone());
        }

        let progress = Progress::default();
        let document = document::document(console, self.options, order, &progress)?;

        let style = self.options.style.options();
        let pdf = report::typeset(&document, console.locale.lang, &style, &progress)?;
        if let Some(warning) = &pdf.warning {
            console.warn(&console.locale.say(warning));
        }
        Ok(pdf.bytes)
    }

    /// Shows a report's notes, writes its PDF, and gives the path.
    fn save(&self, typeset: Typeset, order: &Order) -> Result<String> {
        for line in &typeset.notes {
            self.console.note(line);
        }

        let path = order.path.clone()?;
        let encoded = typeset.pdf.map_err(Worded::into_error)?;
        write_whole(&path, Existing::Replace, |out| {
            let bytes = BASE64_STANDARD.decode(encoded).map_err(io::Error::other)?;
            out.write_all(&bytes)
        })?;

        Ok(path.display().to_string())
    }

    /// Prints the paths of the reports that were written.
    fn list(&self, reports: Vec<String>) -> Result<()> {
        if self.console.common.json {
            return self.console.print_json(&ReportsJson { reports });
        }

        let lines: String = reports.iter().map(|path| inert(path) + "\n").collect();
        self.console.print(&lines)
    }
}
