//! Forecasts for DHIS2 Chap: whole courses, for the places and periods that it asks for.

use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::{pooling::Pooling, prospect::LONGEST_HORIZON};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::Origin,
        text::{excerpt, msg},
    },
    cases::chap::{History, Request},
    surveillance::{
        excess::evened_at_end,
        forecast::{FEWEST_COUNTS, Replay, Weather, paths},
    },
};

/// The courses that are drawn for each location.
pub const SAMPLES: usize = 500;

/// The draws for one row of the future. Those of one number are one course of their location.
pub struct Sampled {
    pub request: Request,
    pub samples: Vec<f64>,
}

/// Forecasts each row of `future` from `historic` alone. The future's weather is not looked at.
pub fn predict(historic: &Origin, future: &Origin) -> Result<Vec<Sampled>> {
    let history = History::read(historic)?;
    let requests = history.requests(future, LONGEST_HORIZON)?;

    let History { timeline, regions } = &history;
    let pooling = Pooling::new(timeline, regions, |_| timeline.periods.len(), &[]);

    let mut furthest = vec![None; regions.len()];
    for request in &requests {
        furthest[request.region] = furthest[request.region].max(Some(request.at));
    }

    // Each location starts from its own last count.
    let forecast = |index: usize, last: usize| {
        let region = &regions[index];
        let origin = region.cases.iter().rposition(Option::is_some)?;
        let cases = evened_at_end(&region.cases[..=origin]);
        let pooled = pooling.of(Some(index), Weather::WhereItHelps);
        let replay = Replay::new(timeline, &cases, last - origin, pooled);
        Some((
            origin,
            paths(&replay, origin, SAMPLES, seed_of(&region.name))?,
        ))
    };
    let by_region = furthest.par_iter().enumerate();
    let courses: Vec<_> = by_region
        .map(|(index, last)| forecast(index, (*last)?))
        .collect();

    let sample = |request: Request| {
        let Some((origin, courses)) = &courses[request.region] else {
            let name = excerpt(&request.location, 60);
            let message = msg!("error.chap_too_few", name = name, needed = FEWEST_COUNTS);
            return Err(Error::input(
                Location::file(historic),
                message,
                msg!("hint.chap_too_few"),
            ));
        };
        let samples = courses.iter().map(|course| course[request.at - origin - 1]);
        Ok(Sampled {
            samples: samples.collect(),
            request,
        })
    };
    requests.into_iter().map(sample).collect()
}

/// A location's draws depend on its name, and not on its place in the file.
fn seed_of(name: &str) -> u64 {
    let digest = Sha256::digest(name);
    let bytes = digest.iter().take(8);
    bytes.fold(0, |seed, byte| (seed << 8) | u64::from(*byte))
}
