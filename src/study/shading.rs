//! What a map shades the regions by, and in which classes.

use super::{prospect::RegionalForecasts, situation::Situation, standing::Standing};

/// More classes than this cannot be told apart in grey.
const MOST_CLASSES: usize = 5;

/// The limits between the classes of a chance.
const CHANCE_BREAKS: [f64; 4] = [0.1, 0.25, 0.5, 0.75];

/// The first digits that a limit between classes may have.
const ROUND_DIGITS: [f64; 8] = [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0];

/// A region with fewer of the year's counts than this share of the fullest one's would look spared.
const LEAST_REPORTED: f64 = 0.75;

/// What the shades stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The last year's cases per 100,000 people.
    Incidence,
    /// The last year's cases, where populations are not known.
    Cases,
    /// The highest chance of passing the endemic limit in the coming periods.
    Chance,
    /// The median forecast of the next period, where there are no limits.
    NextCases,
}

/// A number for each region, in classes.
#[derive(Clone, Debug)]
pub struct Shading {
    pub measure: Measure,
    /// In the file's order. What is not known is `None`, never zero.
    pub values: Vec<Option<f64>>,
    /// Where each class but the first begins.
    pub breaks: Vec<f64>,
}

impl Shading {
    /// How much dengue each region has had in the last year.
    pub fn of_burden(situation: &Situation) -> Self {
        let reported = |standing: &Standing| {
            let year = &situation.region(standing.region).cases[situation.last_year()];
            year.iter().flatten().count() as f64
        };
        let fullest = situation.ranked.iter().map(reported).fold(1.0, f64::max);

        let measure = if situation.is_ranked_by_incidence {
            Measure::Incidence
        } else {
            Measure::Cases
        };

        let mut values = vec![None; situation.data.regions.len()];
        for standing in &situation.ranked {
            if let Some(region) = standing.region
                && reported(standing) >= LEAST_REPORTED * fullest
            {
                values[region] = match measure {
                    Measure::Incidence => standing.incidence,
                    _ => Some(standing.year_cases),
                };
            }
        }
        Self::in_equal_classes(measure, values)
    }

    /// What each region has before it. `None` if none has a forecast from the last period.
    pub fn of_forecasts(situation: &Situation, forecasts: &RegionalForecasts) -> Option<Self> {
        let current = forecasts.by_risk();
        let has_limits = current.first()?.risk.is_some();

        let mut values = vec![None; situation.data.regions.len()];
        for prospect in current {
            values[prospect.region?] = if has_limits {
                prospect.risk.map(|risk| risk.chance)
            } else {
                Some(prospect.ahead[0].quantiles.median())
            };
        }

        if !has_limits {
            return Some(Self::in_equal_classes(Measure::NextCases, values));
        }
        Some(Self {
            measure: Measure::Chance,
            values,
            breaks: CHANCE_BREAKS.to_vec(),
        })
    }

    /// Classes of about as many regions each, between round numbers.
    fn in_equal_classes(measure: Measure, values: Vec<Option<f64>>) -> Self {
        let mut known: Vec<f64> = values.iter().flatten().copied().collect();
        known.sort_by(f64::total_cmp);

        let quantile = |class: usize| known.get(class * known.len() / MOST_CLASSES).copied();
        let mut breaks: Vec<f64> = (1..MOST_CLASSES)
            .filter_map(quantile)
            .map(nearest_round)
            .collect();
        breaks.dedup();
        breaks.retain(|own| known[0] < *own && *own <= known[known.len() - 1]);

        Self {
            measure,
            values,
            breaks,
        }
    }

    /// The class of a value, from 0.
    pub fn class_of(&self, value: f64) -> usize {
        self.breaks.partition_point(|limit| *limit <= value)
    }
}

/// The round whole number that is nearest to a value, and at least 1.
fn nearest_round(value: f64) -> f64 {
    let power = libm::exp10(libm::log10(value.max(1.0)).floor());
    let rounds = ROUND_DIGITS.iter().map(|digits| (digits * power).round());
    rounds
        .min_by(|a, b| (a - value).abs().total_cmp(&(b - value).abs()))
        .unwrap_or(power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_begin_at_round_numbers_near_the_quintiles() {
        let values = (0..100).map(|at| Some(f64::from(at) * 2.4)).collect();
        let shading = Shading::in_equal_classes(Measure::Incidence, values);

        // The quintiles are 48, 96, 144 and 192.
        assert_eq!(shading.breaks, [50.0, 100.0, 150.0, 200.0]);
        assert_eq!(
            [49.9, 50.0, 237.6].map(|own| shading.class_of(own)),
            [0, 1, 4]
        );
    }

    #[test]
    fn equal_or_unknown_values_make_one_class() {
        for values in [vec![Some(0.0); 9], vec![Some(7.0), None], vec![None]] {
            assert!(
                Shading::in_equal_classes(Measure::Cases, values)
                    .breaks
                    .is_empty()
            );
        }
    }
}
