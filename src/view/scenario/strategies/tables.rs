//! The strategies' measures as tables: at the scenario's own values, and over the draws.
//!
//! A measure that a scenario lacks leaves its cells blank, and a table drops a blank column.

use super::sentences::{about, label};
use crate::{
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    expr::print::rounded,
    scenario::Scenario,
    study::strategies::{Caveat, Contender, Contest, Spread},
    view::{Block, Table},
};

/// A delay of this many units of time is shown without a decimal.
const LONG_DELAY: f64 = 10.0;

/// So is every delay in a run of this many.
const LONG_RUN: f64 = 100.0;

/// The `most` first strategies, and doing nothing below them.
pub fn ranking(scenario: &Scenario, contest: &Contest, most: usize, locale: Locale) -> Block {
    let cells = Cells { scenario, locale };
    let mut rows = Vec::new();
    for (place, contender) in (1..).zip(contest.ranked.iter().take(most)) {
        let gains = cells.gains(place, contender);
        rows.push(cells.ranking_row(contender, gains));
    }
    rows.push(cells.ranking_row(&contest.baseline, Gains::default()));

    let delay = say!(locale, "column.delay", unit = scenario.clock.unit.plural());
    Table::new(String::new())
        .numbers(locale, &["column.number"])
        .words(locale, &["column.strategy"])
        .numbers(locale, &["column.infections", "column.averted"])
        .numbers(locale, &["column.share", "column.share_range"])
        .numbers(locale, &["column.peak"])
        .numbers_under([delay])
        .numbers(locale, &["column.deaths", "column.cost_per_infection"])
        .words(locale, &["column.note"])
        .rows(rows)
}

/// The range of each measure over the draws. `None` if there were no draws.
pub fn spreads(scenario: &Scenario, contest: &Contest, locale: Locale) -> Option<Block> {
    let cells = Cells { scenario, locale };
    let mut rows = Vec::new();
    for contender in contest.ranked.iter().chain([&contest.baseline]) {
        rows.push(cells.spread_row(contender, contender.spread.as_ref()?));
    }

    let draws = contest.draws as usize;
    let table = Table::new(say!(locale, "caption.compare_spread", draws = draws))
        .words(locale, &["column.strategy"])
        .numbers(
            locale,
            &["column.infections", "column.averted", "column.peak"],
        )
        .numbers(locale, &["column.deaths", "column.cost_per_infection"]);
    Some(table.rows(rows))
}

/// The cells of the ranking that hold a strategy against doing nothing, which leaves them blank.
#[derive(Default)]
struct Gains {
    place: Option<String>,
    averted: Option<String>,
    share: Option<String>,
    share_range: Option<String>,
    delay: Option<String>,
}

/// Puts the measures of one scenario in words.
struct Cells<'a> {
    scenario: &'a Scenario,
    locale: Locale,
}

impl Cells<'_> {
    /// One row of the ranking.
    fn ranking_row(&self, contender: &Contender, gains: Gains) -> Vec<String> {
        let outcome = &contender.curve.outcome;
        blank_where_missing([
            gains.place,
            Some(label(contender, self.locale)),
            outcome.cases.map(|cases| self.people(cases)),
            gains.averted,
            gains.share,
            gains.share_range,
            outcome.peak.map(|peak| self.people(peak.value)),
            gains.delay,
            contender.deaths.map(|deaths| self.people(deaths)),
            contender.cost_per_case().map(|cost| self.cost(cost)),
            contender.caveat().map(|caveat| self.note(caveat)),
        ])
    }

    /// What the strategy at a place of the ranking gains.
    fn gains(&self, place: usize, contender: &Contender) -> Gains {
        let percent = |share: f64| self.locale.percent(share);
        let spread = contender.averted.and(contender.spread.as_ref());

        Gains {
            place: Some(place.to_string()),
            averted: contender.averted.map(|averted| self.people(averted)),
            share: contender.averted_share.map(percent),
            share_range: spread.map(|own| self.locale.interval(own.averted_share.map(percent))),
            delay: contender.peak_delay.map(|delay| self.delay(delay)),
        }
    }

    /// One row of the table of ranges.
    fn spread_row(&self, contender: &Contender, spread: &Spread) -> Vec<String> {
        let has_cases = contender.averted.is_some();
        let can_avert = has_cases && contender.strategy.is_some();
        let has_peak = contender.curve.outcome.peak.is_some();

        blank_where_missing([
            Some(label(contender, self.locale)),
            has_cases.then(|| self.people_range(spread.cases)),
            can_avert.then(|| self.people_range(spread.averted)),
            has_peak.then(|| self.people_range(spread.peak)),
            contender.deaths.map(|_| self.people_range(spread.deaths)),
            contender
                .cost
                .map(|_| self.cost_range(spread.cost_per_case)),
        ])
    }

    fn people(&self, number: f64) -> String {
        about(self.scenario, number, self.locale)
    }

    fn people_range(&self, range: Bounds) -> String {
        self.locale.interval(range.map(|end| self.people(end)))
    }

    /// A cost, to two digits.
    fn cost(&self, cost: f64) -> String {
        self.locale.significant(rounded(cost, 2), 2)
    }

    /// Where some draws avert nothing, the cost per case has no limit.
    fn cost_range(&self, range: Bounds) -> String {
        self.locale.interval(range.map(|end| {
            if end.is_finite() {
                self.cost(end)
            } else {
                self.locale.word("compare.unbounded")
            }
        }))
    }

    fn delay(&self, delay: f64) -> String {
        let is_coarse = delay.abs() >= LONG_DELAY || self.scenario.clock.end >= LONG_RUN;
        self.locale.decimals(delay, if is_coarse { 0 } else { 1 })
    }

    fn note(&self, caveat: Caveat) -> String {
        self.locale.word(match caveat {
            Caveat::OnlyPostpones => "compare.postpones",
            Caveat::AddsCases => "compare.adds",
        })
    }
}

fn blank_where_missing(cells: impl IntoIterator<Item = Option<String>>) -> Vec<String> {
    cells.into_iter().map(Option::unwrap_or_default).collect()
}
