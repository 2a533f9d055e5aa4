//! The pool of a file's regions, and what it forecasts for one series.

use std::{iter, sync::OnceLock};

use nalgebra::DVector;
use rayon::prelude::*;

use super::{
    fit::{Fit, explained},
    terms::{Input, Terms},
};
use crate::cases::{Interval, Timeline};

/// The pool forecasts up to this many periods ahead.
const LONGEST_HORIZON: usize = 60;

/// Whether a forecast may use the weather.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Weather {
    /// Where it has helped so far.
    #[default]
    WhereItHelps,
    Never,
}

/// The series of one file, from which the regressions learn together.
#[derive(Debug)]
pub struct Pool {
    terms: Terms,
    per_year: usize,
    has_several_regions: bool,
    /// By horizon from 1. Each is fitted when it is first asked for.
    fits: Vec<OnceLock<Fit>>,
}

impl Pool {
    /// `None` where there is nothing to pool: for one region without weather, and for counts that
    /// are not of weeks or months.
    pub fn new(timeline: &Timeline, inputs: &[Input]) -> Option<Self> {
        let has_several_regions = inputs.iter().filter(|input| input.is_region).count() > 1;
        let has_weather = !inputs.first()?.weather.is_empty();
        let has_seasons = matches!(timeline.interval, Interval::Week | Interval::Month);

        (has_seasons && (has_several_regions || has_weather)).then(|| Self {
            terms: Terms::new(timeline, inputs, LONGEST_HORIZON),
            per_year: timeline.interval.per_year(),
            has_several_regions,
            fits: iter::repeat_with(OnceLock::new)
                .take(LONGEST_HORIZON)
                .collect(),
        })
    }

    /// What it has to say of the input at this position.
    pub fn of(&self, series: usize, weather: Weather) -> Pooled<'_> {
        Pooled {
            pool: self,
            series,
            weather,
        }
    }

    fn fit(&self, horizon: usize) -> Option<&Fit> {
        let fit = self.fits.get(horizon - 1)?;
        Some(fit.get_or_init(|| Fit::new(&self.terms, horizon, self.per_year)))
    }
}

/// The pool's forecasts of one series.
#[derive(Clone, Copy)]
pub struct Pooled<'a> {
    pool: &'a Pool,
    series: usize,
    weather: Weather,
}

impl Pooled<'_> {
    /// Fits the horizons up to this one side by side, unless that has been done.
    pub fn prepare(self, longest: usize) {
        let mut fits = self.pool.fits.iter().take(longest);
        if fits.any(|fit| fit.get().is_none()) {
            (1..=longest).into_par_iter().for_each(|horizon| {
                self.pool.fit(horizon);
            });
        }
    }

    /// The forecast of `ln(1 + count)` from every origin that has one.
    pub fn centres(self, horizon: usize) -> Vec<Option<f64>> {
        let terms = &self.pool.terms;
        let series = &terms.series[self.series];
        let fit = self.pool.fit(horizon);
        let mut x = DVector::zeros(terms.count());

        let centre = |origin: usize| {
            let fitted = fit?.0[origin]
                .as_ref()
                .filter(|_| series.is_ready[origin])?;

            // A lone region has only the weather to gain.
            let coefficients = if self.uses_weather(horizon, origin) {
                fitted.with_weather()
            } else {
                self.pool.has_several_regions.then_some(&fitted.plain)?
            };

            terms.write(series, origin, &mut x);
            let usual = terms.usual(series, origin, origin + horizon);
            Some((usual + explained(coefficients, &x)).max(0.0))
        };
        (0..series.logs.len()).map(centre).collect()
    }

    /// Whether the forecast from an origin uses the weather.
    pub fn uses_weather(self, horizon: usize, origin: usize) -> bool {
        let fitted = self
            .pool
            .fit(horizon)
            .and_then(|fit| fit.0[origin].as_ref());
        self.weather == Weather::WhereItHelps && fitted.is_some_and(|own| own.weather_helps)
    }

    /// The share by which the weather had cut the pool's squared errors by an origin, if it had been
    /// tested by then.
    pub fn gain_of_weather(self, horizon: usize, origin: usize) -> Option<f64> {
        self.pool.fit(horizon)?.0[origin].as_ref()?.gain
    }
}
