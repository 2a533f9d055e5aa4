//! A run of a stratified model by level: a table of cases for each stratum, and a figure.

use super::wording::{people, time_axis};
use crate::{
    base::text::{Locale, say},
    expr::print::rounded,
    model::strata::{Level, Stratum},
    scenario::Scenario,
    simulate::Peak,
    study::{
        Study,
        levels::{Breakdown, LevelOutcome},
    },
    view::{
        Align, Block, KeyNumber, Table, capitalised,
        chart::{Chart, Ink},
    },
};

/// Up to so many levels keep their own order. More are ranked.
const IN_THEIR_ORDER: usize = 12;

/// The most levels that have a row: on a page, where all provinces fit, and in a terminal, where
/// all districts do.
const ROWS_ON_A_PAGE: usize = 40;
const ROWS_IN_A_TERMINAL: usize = 600;

/// More curves than this cannot be told apart.
const CURVES: usize = 6;

/// A level's peak is known to so many significant digits.
const PEAK_DIGITS: usize = 3;

/// So far below one person, digits would be false precision, and a peak means nothing.
const NEGLIGIBLE: f64 = 0.01;

/// For each stratum that divides the run, its table and its figure.
pub fn blocks(study: &Study, locale: Locale) -> Vec<Block> {
    let most = if locale.is_typeset() {
        ROWS_ON_A_PAGE
    } else {
        ROWS_IN_A_TERMINAL
    };

    let mut blocks = Vec::new();
    for breakdown in &study.levels {
        let presenter = Presenter::new(&study.scenario, breakdown, locale);
        blocks.push(presenter.table(most));
        blocks.extend(presenter.figure(study));
    }
    blocks
}

/// The tables alone, short enough to follow a command's output.
pub fn brief(scenario: &Scenario, breakdowns: &[Breakdown], locale: Locale) -> Vec<Block> {
    let presenters = breakdowns
        .iter()
        .map(|own| Presenter::new(scenario, own, locale));
    presenters.map(|own| own.table(IN_THEIR_ORDER)).collect()
}

/// Says which level of the first stratum has the most cases, and which the most for its size, as
/// far as one stands out. The largest group nearly always has the most, however safe it is.
pub fn sentences(study: &Study, locale: Locale) -> Vec<String> {
    let Some(breakdown) = study.levels.first() else {
        return Vec::new();
    };
    let stratum = &study.scenario.model().strata.list[breakdown.stratum];

    let share = |own: &LevelOutcome| Some(locale.percent(breakdown.share_of(own.cases?)?));
    let rate = |own: &LevelOutcome| Some(locale.count(own.cases_per_thousand()?));
    let leader = |ranked: Vec<Level>, shown: &dyn Fn(&LevelOutcome) -> Option<String>| {
        let [first, second] = [0, 1].map(|rank| shown(&breakdown.levels[ranked[rank]]));
        let number = first.filter(|first| Some(first) != second.as_ref())?;
        Some((&stratum.levels[ranked[0]], number))
    };

    let leaders = [
        ("story.level", leader(breakdown.ranked(), &share)),
        (
            "story.level_rate",
            leader(breakdown.ranked_by_rate(), &rate),
        ),
    ];
    let stratum = capitalised(stratum.label.get(locale.lang));
    let sentences = leaders.into_iter().filter_map(|(key, leader)| {
        let (level, number) = leader?;
        Some(say!(
            locale,
            key,
            stratum = &stratum,
            level = level,
            number = number
        ))
    });
    sentences.collect()
}

/// One level's cases and peak, as far as it has them.
pub fn keys(scenario: &Scenario, level: &LevelOutcome, locale: Locale) -> Vec<KeyNumber> {
    let clock = &scenario.clock;
    let mut keys = Vec::new();

    if let Some(cases) = level.cases {
        keys.push(KeyNumber {
            value: people(scenario, cases, locale),
            label: say!(locale, "key.level_cases", span = clock.unit.span(clock.end)),
        });
    }
    if let Some(peak) = notable_peak(level, scenario.is_in_shares()) {
        let label = if peak.time < clock.end {
            "key.level_peak"
        } else {
            "key.peak_at_end"
        };
        keys.push(KeyNumber {
            value: people(scenario, rounded(peak.value, PEAK_DIGITS), locale),
            label: say!(locale, label, when = clock.moment(peak.time)),
        });
    }
    keys
}

fn notable_peak(level: &LevelOutcome, is_in_shares: bool) -> Option<Peak> {
    level
        .peak
        .filter(|peak| is_in_shares || peak.value >= NEGLIGIBLE)
}

/// Shows one stratum's breakdown.
struct Presenter<'a> {
    scenario: &'a Scenario,
    breakdown: &'a Breakdown,
    stratum: &'a Stratum,
    is_in_shares: bool,
    locale: Locale,
}

impl<'a> Presenter<'a> {
    fn new(scenario: &'a Scenario, breakdown: &'a Breakdown, locale: Locale) -> Self {
        Self {
            scenario,
            breakdown,
            stratum: &scenario.model().strata.list[breakdown.stratum],
            is_in_shares: scenario.is_in_shares(),
            locale,
        }
    }

    /// The levels in their own order if they are no more than so many, and else ranked.
    fn order(&self, few: usize) -> Vec<Level> {
        let mut levels = self.breakdown.ranked();
        if levels.len() <= few {
            levels.sort();
        }
        levels
    }

    /// A row for each of at most so many levels, and one for the rest together.
    fn table(&self, most: usize) -> Block {
        let locale = self.locale;
        let order = self.order(IN_THEIR_ORDER);
        let (shown, rest) = order.split_at(most.min(order.len()));

        let mut rows = Vec::new();
        for &level in shown {
            let name = self.stratum.levels[level].to_string();
            rows.push(self.row(name, &self.breakdown.levels[level]));
        }

        let others = self.breakdown.together(rest);
        if !rest.is_empty() {
            rows.push(self.row(say!(locale, "levels.others", count = rest.len()), &others));
        }
        if let Some(outcome) = &self.breakdown.elsewhere {
            rows.push(self.row(locale.word("levels.elsewhere"), outcome));
        }

        let unit = self.scenario.clock.unit.singular();
        Table::new(self.caption())
            .column(
                Align::Left,
                capitalised(self.stratum.label.get(locale.lang)),
            )
            .numbers(
                locale,
                &["column.people", "column.cases", "column.of_all_cases"],
            )
            .numbers(locale, &["column.per_thousand", "chart.infected_peak"])
            .numbers_under([say!(locale, "doubt.peak_time", unit = unit)])
            .rows(rows)
    }

    fn row(&self, name: String, outcome: &LevelOutcome) -> Vec<String> {
        let locale = self.locale;
        let count = |number: f64| {
            if number > 0.0 && number < NEGLIGIBLE {
                format!("<{}", locale.number(NEGLIGIBLE))
            } else {
                locale.count(number)
            }
        };
        let people = |number: f64| {
            if self.is_in_shares {
                locale.percent(number)
            } else {
                count(number)
            }
        };
        let when = |time: f64| {
            if time < self.scenario.clock.end {
                locale.significant(time, PEAK_DIGITS)
            } else {
                locale.word("levels.at_end")
            }
        };

        let share = outcome.cases.and_then(|own| self.breakdown.share_of(own));
        let peak = notable_peak(outcome, self.is_in_shares);
        let cells = [
            Some(name),
            outcome.people.map(people),
            outcome.cases.map(people),
            share.map(|share| locale.percent(share)),
            outcome.cases_per_thousand().map(count),
            peak.map(|own| people(rounded(own.value, PEAK_DIGITS))),
            peak.map(|own| when(own.time)),
        ];
        cells.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// Which run the table is of, and what a reader could otherwise get wrong.
    fn caption(&self) -> String {
        let locale = self.locale;
        let clock = &self.scenario.clock;

        let mut sentences = vec![say!(
            locale,
            "levels.run",
            span = clock.unit.span(clock.end)
        )];
        if let Some(strategy) = self.scenario.strategy() {
            sentences.push(say!(locale, "levels.strategy", name = &strategy.label));
        } else if !self.scenario.strategies.is_empty() {
            sentences.push(locale.word("levels.no_strategy"));
        }
        sentences.push(locale.word("levels.peaks"));

        let model = self.scenario.model();
        let has_it_twice = |stem: &str| {
            let strata = model.strata.of_family(stem).iter();
            strata.filter(|own| **own == self.breakdown.stratum).count() > 1
        };
        let mut names = model.families().into_iter().map(|family| family.name);
        if let Some(name) = names.find(|name| has_it_twice(&name.stem)) {
            sentences.push(say!(locale, "levels.last_index", name = name.to_string()));
        }
        sentences.join(" ")
    }

    /// The infected people of the levels with the most cases. `None` if the levels have none.
    fn figure(&self, study: &Study) -> Option<Block> {
        let locale = self.locale;
        let title = locale.word("chart.infected_people");
        let mut chart = Chart::new(title, time_axis(self.scenario, locale));

        let order = self.order(CURVES);
        for (index, &level) in order.iter().take(CURVES).enumerate() {
            let infected = &self.breakdown.levels[level].infected;
            if !infected.is_empty() {
                let name = &*self.stratum.levels[level];
                let totals = study.curve.total(infected);
                chart = chart.line(name, Ink::nth(index), &study.curve.times, &totals);
            }
        }

        let key = if order.len() > CURVES {
            "caption.worst_levels"
        } else {
            "caption.levels"
        };
        let stratum = capitalised(self.stratum.label.get(locale.lang));
        let caption = say!(locale, key, stratum = stratum, count = CURVES);
        (!chart.series.is_empty()).then(|| chart.figure(caption))
    }
}
