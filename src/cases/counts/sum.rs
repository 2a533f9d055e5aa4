//! The sum of all regions.

use crate::{
    base::{diagnostic::Location, text::msg},
    cases::{Account, Region, region::add},
};

/// The sum of the regions is kept for a period if those that are absent usually have no more than
/// this share of the cases.
const ABSENT_SHARE: f64 = 0.05;

/// All regions together. A period in which more than a small part of them is absent is missing,
/// since its sum would look like a fall in cases.
pub fn of_regions(regions: &[Region], files: &Location, account: &mut Account) -> Region {
    let mut sum = Region::sum_of(regions);
    if let [only] = regions {
        sum.name.clone_from(&only.name);
    }

    let means: Vec<f64> = regions.iter().map(mean_cases).collect();
    let tolerated = ABSENT_SHARE * means.iter().sum::<f64>();
    let absent = usual_cases_of_absent(regions, &means, sum.cases.len());

    let mut short = 0;
    let mut dropped = 0;
    for (at, absent) in absent.into_iter().enumerate() {
        let Some(absent) = absent else {
            continue;
        };

        let has_sum = sum.cases[at].is_some();
        if absent <= tolerated {
            short += usize::from(has_sum);
        } else {
            dropped += usize::from(has_sum);
            sum.cases[at] = None;
            if let Some(deaths) = sum.deaths.get_mut(at) {
                *deaths = None;
            }
        }
    }

    if short > 0 {
        account.warn(files.clone(), msg!("warning.sum_short", count = short));
    }
    if dropped > 0 {
        account.warn(files.clone(), msg!("warning.sum_dropped", count = dropped));
    }
    sum
}

/// A region's mean over the periods in which it has a count, of which there is at least one.
fn mean_cases(region: &Region) -> f64 {
    region.total() / region.cases.iter().flatten().count() as f64
}

/// For each period, the sum of the means of the regions that lack a count, if any does.
fn usual_cases_of_absent(regions: &[Region], means: &[f64], periods: usize) -> Vec<Option<f64>> {
    let mut absent = vec![None; periods];
    for (region, &mean) in regions.iter().zip(means) {
        for (sum, cases) in absent.iter_mut().zip(&region.cases) {
            if cases.is_none() {
                add(sum, Some(mean));
            }
        }
    }
    absent
}
