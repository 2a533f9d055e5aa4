//! Regions that are sums of other regions in disguise.

use crate::{
    base::{
        diagnostic::Location,
        text::{listing, msg},
    },
    cases::{Account, Region, words::same},
};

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

/// In fewer periods with cases than this, a region may be the sum of its neighbours by chance.
const FEWEST_PERIODS_OF_A_SUBTOTAL: usize = 4;

/// A subtotal is sought over at most this many neighbours.
const MOST_PARTS: usize = 600;

/// Drops the regions that are the sum of all others, or of those that stand next to them.
pub fn drop(regions: &mut Vec<Region>, files: &Location, account: &mut Account) {
    drop_hidden_total(regions, files, account);

    let subtotals = subtotals(regions);
    if !subtotals.is_empty() {
        let names = listing(subtotals.iter().map(|&at| &regions[at].name));
        account.warn(files.clone(), msg!("warning.subtotals", names = names));
    }
    for at in subtotals.into_iter().rev() {
        regions.remove(at);
    }
}

/// The rising positions of the regions that sum up those after them, or else those before them.
fn subtotals(regions: &[Region]) -> Vec<usize> {
    let mut in_order: Vec<&Region> = regions.iter().collect();
    let leading = leading_subtotals(&in_order);
    in_order.reverse();
    let trailing = leading_subtotals(&in_order);

    if leading.len() >= trailing.len() {
        leading
    } else {
        trailing
            .iter()
            .rev()
            .map(|at| regions.len() - 1 - at)
            .collect()
    }
}

/// The positions of the regions that are the sum of the next few, in every period.
fn leading_subtotals(regions: &[&Region]) -> Vec<usize> {
    let totals: Vec<f64> = regions.iter().map(|region| region.total()).collect();
    let mut found = Vec::new();
    let mut covered = 0;

    let mut at = 0;
    while at < regions.len() {
        let parts = parts_of(&totals[at..]).filter(|&parts| is_sum(&regions[at..=at + parts]));
        if let Some(parts) = parts {
            found.push(at);
            covered += parts + 1;
        }
        at += parts.unwrap_or(0) + 1;
    }

    // With few periods, only a table that is all subtotals and their parts is beyond chance.
    if covered < regions.len() || found.len() < 2 {
        found.retain(|&at| {
            let with_cases = regions[at]
                .cases
                .iter()
                .flatten()
                .filter(|cases| **cases > 0.0);
            with_cases.count() >= FEWEST_PERIODS_OF_A_SUBTOTAL && totals[at] >= FEWEST_CASES
        });
    }
    found
}

/// How many of the following totals add up to the first, if at least two with cases do.
fn parts_of(totals: &[f64]) -> Option<usize> {
    let (&whole, rest) = totals.split_first()?;

    let mut sum = 0.0;
    for (parts, total) in (1..=MOST_PARTS).zip(rest) {
        sum += total;
        if sum >= whole {
            let empty = rest[parts..]
                .iter()
                .take_while(|total| **total == 0.0)
                .count();
            return (sum == whole && *total < whole).then_some(parts + empty);
        }
    }
    None
}

/// Whether the first region is the sum of the others in every period.
fn is_sum(regions: &[&Region]) -> bool {
    let count = |region: &Region, at: usize| region.cases[at].unwrap_or(0.0);
    (0..regions[0].cases.len()).all(|at| {
        let parts = regions[1..].iter().map(|part| count(part, at));
        parts.sum::<f64>() == count(regions[0], at)
    })
}

/// Drops a province's row among its districts, under the province's own name. A region that is
/// only likely to be such a total stays, with a warning.
fn drop_hidden_total(regions: &mut Vec<Region>, files: &Location, account: &mut Account) {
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
