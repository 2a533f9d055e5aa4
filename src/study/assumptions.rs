//! What a user may choose about how case counts are judged.

use std::path::PathBuf;

use crate::{
    base::{
        bounds::Bounds,
        diagnostic::Result,
        files::Origin,
        text::msg,
        yaml::{Node, Place, Value},
    },
    cases::Interval,
    expr::TimeUnit,
    model::FormulaReader,
    surveillance::{Generation, rules},
};

/// The lengths, in periods, that a generation time and its deviation may have. The bounds are
/// loose: they refuse only what must be a slip, such as zero.
const USABLE_PERIODS: Bounds = Bounds::new(1e-3, 1e3);

/// What the estimates of R0 and Rt take for granted, as the user wrote it.
#[derive(Clone, Debug, Default)]
pub struct Assumptions {
    /// The mean generation time: a number of the file's periods, or a duration such as "3 weeks",
    /// which is the default.
    pub generation_mean: Option<String>,
    /// Its standard deviation, written in the same way. The default is one week.
    pub generation_sd: Option<String>,
    /// The periods in each window of Rt. The default is 7 days, 3 weeks or one longer period.
    pub window: Option<u16>,
}

/// The assumptions in a series' own periods.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// The generation time.
    pub generation: Generation,
    /// The periods over which each Rt is estimated.
    pub window: usize,
}

impl Assumptions {
    /// Bare numbers are in periods of `given`, and the result is in periods of `wanted`. The two
    /// differ when daily counts have been added up to weeks.
    pub(super) fn timing(&self, given: Interval, wanted: Interval) -> Result<Timing> {
        let mean = match &self.generation_mean {
            Some(text) => periods("--generation-mean", text, given, wanted)?,
            None => Generation::DENGUE_IN_DAYS.mean / wanted.days(),
        };
        let sd = match &self.generation_sd {
            Some(text) => periods("--generation-sd", text, given, wanted)?,
            None => Generation::DENGUE_IN_DAYS.sd / wanted.days(),
        };

        let window = match self.window {
            Some(window) => {
                let days = f64::from(window) * given.days();
                (days / wanted.days()).round().max(1.0) as usize
            }
            None => usual_window(wanted),
        };

        Ok(Timing {
            generation: Generation { mean, sd },
            window,
        })
    }
}

/// The periods in a window of Rt, unless the user chooses.
fn usual_window(interval: Interval) -> usize {
    match interval {
        Interval::Day => 7,
        Interval::Week => 3,
        // One month against the one before is mostly noise. Two span the same steps as the trend.
        Interval::Month => 2,
        Interval::Quarter | Interval::Year => 1,
    }
}

/// Reads a flag's length of time, in periods of `wanted`.
fn periods(flag: &str, text: &str, given: Interval, wanted: Interval) -> Result<f64> {
    let node = Node {
        place: Place::Flag(flag.to_owned()),
        value: Value::Text(text.to_owned()),
    };
    let number = FormulaReader::new(TimeUnit::Day).number(&node)?;

    // A duration has been read in days. A bare number counts the file's periods.
    let has_unit = text.contains(char::is_alphabetic);
    let periods = if has_unit {
        number / wanted.days()
    } else {
        number * (given.days() / wanted.days())
    };

    if !USABLE_PERIODS.contains(periods) {
        let cause = msg!("error.generation", value = periods);
        return Err(node.place.error(cause, msg!("hint.generation")));
    }
    Ok(periods)
}

/// What counts as a signal.
#[derive(Clone, Debug, Default)]
pub struct Criteria {
    /// The user's own outbreak rules.
    pub rules: Option<PathBuf>,
    /// Epidemic years to leave out of the endemic channel.
    pub exclude_years: Vec<i16>,
}

impl Criteria {
    /// The file of rules that applies: the user's own, else `scenarios/rules/klb.yaml`, else the
    /// bundled one.
    pub fn rules_file(&self) -> Origin {
        rules::origin(self.rules.as_deref())
    }
}
