//! The sum of all regions, and a region that is that sum in disguise.

use crate::{
    base::{diagnostic::Location, text::msg},
    cases::{Account, Region, region::add, words::same},
};

/// The sum of the regions is kept for a period if those that are absent usually have no more than
/// this share of the cases.
const ABSENT_SHARE: f64 = 0.05;

/// The names under which the whole country stands among its provinces.
const COUNTRY: [&str; 3] = ["indonesia", "nasional", "national"];

/// A region is the sum of the others if it is in this many periods of ten. Like the next three,
/// this is a rule of thumb.
const PERIODS_IN_TEN: usize = 8;

/// A region is nearly the sum of the others if it differs by no more than this share of itself.
const NEARLY: f64 = 0.03;

/// A region with fewer cases than this may be the sum of the others by chance.
const FEWEST_CASES: f64 = 30.0;

/// So may one of only three regions, in fewer periods than this.
const FEWEST_PERIODS: usize = 3;

/// Drops a province's row among its districts, under the province's own name. A region that is
/// only likely to be such a total stays, with a warning.
pub fn drop_hidden_total(regions: &mut Vec<Region>, files: &Location, account: &mut Account) {
    // A total needs two parts, and is the largest of all.
    if regions.len() < 3 {
        return;
    }
    let by_total = |a: &usize, b: &usize| regions[*a].total().total_cmp(&regions[*b].total());
    let Some(largest) = (0..regions.len()).max_by(by_total) else {
        return;
    };

    let region = &regions[largest];
    let likeness = Likeness::of(region, &Region::sum_of(regions));
    let is_equal = likeness.is_most(likeness.equal);
    let is_near = likeness.periods > 0 && likeness.is_most(likeness.near);

    let is_country = COUNTRY.iter().any(|country| same(country, &region.name));
    let is_brief = regions.len() == 3 && likeness.periods < FEWEST_PERIODS;
    let could_be_chance = region.total() < FEWEST_CASES || is_brief;

    if is_equal && (is_country || !could_be_chance) {
        account.warn(
            files.clone(),
            msg!("warning.hidden_total", name = &region.name),
        );
        regions.remove(largest);
    } else if is_near || is_country {
        account.warn(
            files.clone(),
            msg!("warning.maybe_total", name = &region.name),
        );
    }
}

/// How a region compares with the sum of the others.
#[derive(Default)]
struct Likeness {
    /// The periods in which it has a count, and any region has cases.
    periods: usize,
    /// In how many of them the two are equal.
    equal: usize,
    /// In how many they are equal or nearly so.
    near: usize,
}

impl Likeness {
    /// `all` is the sum of all regions, with this one among them.
    fn of(region: &Region, all: &Region) -> Self {
        let mut likeness = Self::default();
        for (own, all) in region.cases.iter().zip(&all.cases) {
            if let Some(own) = *own
                && let Some(all) = *all
                && all > 0.0
            {
                let others = all - own;
                likeness.periods += 1;
                likeness.equal += usize::from(own == others);
                likeness.near += usize::from((own - others).abs() <= NEARLY * own);
            }
        }
        likeness
    }

    /// Whether so many periods are most of those that were compared.
    fn is_most(&self, periods: usize) -> bool {
        10 * periods >= PERIODS_IN_TEN * self.periods
    }
}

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
