//! Whether the measured series last as long as a run needs them.

use super::Scenario;
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Message, msg},
    },
    expr::{
        enclosure::Enclosure,
        tape::{Operation, Stage},
    },
    model::{Evaluator, Series},
};

/// A time may pass a series' end by this share of the run, for rounding.
const ROUNDING: f64 = 1e-9;

/// The run is tested in this many pieces, since bounds on `t - lag` are loose where the lag varies.
const PIECES: usize = 64;

impl Scenario {
    /// Refuses a run from time 0 to `end` that reads a series where it has no value.
    pub fn check_series(&self, rates: &Evaluator<'_>, end: f64) -> Result<()> {
        let series = &self.model().series;
        if series.is_empty() {
            return Ok(());
        }

        let system = rates.system;
        let has_lags = system.delayed.is_some() && !system.tape.code(Stage::Time).is_empty();
        let pieces = if has_lags { PIECES } else { 1 };
        let slack = ROUNDING * end;

        let mut bounds = rates.lift::<Enclosure>();
        for piece in 0..pieces {
            bounds.set_time(Enclosure {
                lower: end * piece as f64 / pieces as f64,
                upper: end * (piece + 1) as f64 / pieces as f64,
            });

            for reading in &system.timed_switches {
                let Operation::Read(number) = reading.operation else {
                    continue;
                };
                let own = &series[usize::from(number)];
                let needed = bounds.register(reading.a);

                if needed.lower < own.known.lower - slack {
                    return Err(self.beyond(own, needed.lower));
                }
                if needed.upper > own.known.upper + slack {
                    bounds.set_time(Enclosure {
                        lower: end,
                        upper: end,
                    });
                    return Err(
                        self.beyond(own, bounds.register(reading.a).upper.max(needed.upper))
                    );
                }
            }
        }
        Ok(())
    }

    /// The error for a series that is needed at a time outside its rows.
    fn beyond(&self, series: &Series, needed: f64) -> Error {
        let when = |time: f64| -> Message {
            match self.clock.date_at(time) {
                Some(date) => msg!("when.date", date = date),
                None => self.clock.unit.moment(time),
            }
        };

        let message = msg!(
            "error.series_ends",
            name = &series.name,
            first = when(series.rows.lower),
            last = when(series.rows.upper),
            needed = when(needed)
        );
        series.place.error(message, msg!("hint.series_ends"))
    }
}
