//! The JSON of `interpolate`.

use serde::Serialize;

use super::cases::CaseFileJson;
use crate::{
    base::text::Locale,
    cases::{Dataset, Timeline},
    study::{Extent, Interpolated, Interpolation},
    surveillance::interpolate::Method,
    view::cases::interpolation::warning,
};

/// A curve through the sum of a file's regions, at the times that were asked for.
#[derive(Debug, Serialize)]
pub struct InterpolateJson {
    #[serde(flatten)]
    file: CaseFileJson,
    method: Method,
    points: Vec<PointJson>,
}

impl InterpolateJson {
    /// The extent is that which the file's estimates and alerts get. It cuts nothing here.
    pub fn new(
        data: &Dataset,
        interpolation: &Interpolation,
        extent: Extent,
        locale: Locale,
    ) -> Self {
        let mut file = CaseFileJson::new(data, extent, locale);
        if let Some(warning) = warning(interpolation, locale) {
            file.warnings.push(warning);
        }

        let points = interpolation
            .points
            .iter()
            .map(|point| PointJson::new(&data.timeline, point));
        Self {
            file,
            method: interpolation.method,
            points: points.collect(),
        }
    }
}

/// The curve at one time.
#[derive(Debug, Serialize)]
struct PointJson {
    /// The time, in periods counted from 1.
    at: f64,
    /// The period's code, if the time is that of a period.
    period: Option<String>,
    value: f64,
    observed: Option<f64>,
    /// Whether the value lies outside the range of the counts that it is made from.
    outside: bool,
}

impl PointJson {
    fn new(timeline: &Timeline, point: &Interpolated) -> Self {
        Self {
            at: point.x,
            period: point.period.map(|at| timeline.code(at)),
            value: point.value,
            observed: point.observed,
            outside: point.swings,
        }
    }
}
