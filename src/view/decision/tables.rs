//! The tables of a decision brief.

use super::words::{about, label, with_range};
use crate::{
    base::{
        bounds::Estimate,
        text::{Locale, say},
    },
    expr::print::rounded,
    scenario::Scenario,
    study::decision::{Choice, Decision, MONTHS},
    view::{
        Block, Cell, Table,
        cases::forecast::chance,
        scenario::{
            model::{range, unit},
            strategies::with_currency,
        },
    },
};

/// More rows do not fit page one.
const SHOWN: usize = 6;

fn horizons(locale: Locale) -> [String; 3] {
    MONTHS.map(|months| say!(locale, "column.in_months", months = months))
}

fn money(amount: Option<Estimate>, locale: Locale) -> String {
    amount.map_or(String::new(), |own| locale.count(rounded(own.value, 2)))
}

/// The strategies that begin on time. With a flaw they have only their order.
pub fn ranking(scenario: &Scenario, decision: &Decision, locale: Locale) -> Block {
    let prompt = decision.prompt();
    let shown = prompt.into_iter().take(if locale.is_typeset() {
        SHOWN
    } else {
        usize::MAX
    });

    if decision.flaw.is_some() {
        let rows = (1_usize..).zip(shown).map(|(rank, own)| {
            [
                rank.to_string(),
                label(own, locale),
                money(own.cost, locale),
            ]
        });
        return Table::new(with_currency("caption.order_only", scenario, locale))
            .numbers(locale, &["column.rank"])
            .words(locale, &["column.strategy"])
            .numbers(locale, &["column.assumed_cost"])
            .rows(rows);
    }

    let row = |choice: &Choice| {
        [
            label(choice, locale),
            about(choice.averted[0].value, locale),
            about(choice.averted[1].value, locale),
            with_range(choice.averted[2], locale),
            chance(decision.chance_best(choice), locale),
            choice
                .lost_by_waiting
                .map_or(String::new(), |own| about(own.value, locale)),
            money(choice.cost_per_case, locale),
        ]
    };
    Table::new(with_currency("caption.decision", scenario, locale))
        .words(locale, &["column.strategy"])
        .numbers_under(horizons(locale))
        .numbers(
            locale,
            &[
                "column.chance_best",
                "column.lost_by_waiting",
                "column.cost_per_case",
            ],
        )
        .rows(shown.map(row))
}

/// Every strategy with all its ranges. `None` with a flaw.
pub fn all_ranges(decision: &Decision, locale: Locale) -> Option<Block> {
    let row = |choice: &Choice| {
        let mut row = vec![label(choice, locale)];
        row.extend(choice.averted.map(|own| with_range(own, locale)));
        row.push(chance(choice.chance_best, locale));
        row
    };

    let table = Table::new(say!(
        locale,
        "caption.decision_ranges",
        draws = decision.draws
    ))
    .words(locale, &["column.strategy"])
    .numbers_under(horizons(locale))
    .numbers(locale, &["column.chance_best"]);
    decision
        .flaw
        .is_none()
        .then(|| table.rows(decision.ranked.iter().map(row)))
}

/// The values that were not fitted: first those with a range, then the plain numbers.
pub fn assumptions(scenario: &Scenario, decision: &Decision, locale: Locale) -> Block {
    let fitted = &decision.fitting.fit.parameters;
    let is_plain = |at: &usize| {
        let is_number = scenario.parameters[*at]
            .definition
            .formula
            .expr
            .constant()
            .is_some();
        is_number
            && fitted.iter().all(|own| own.parameter != *at)
            && decision.assumed.iter().all(|own| own.parameter != *at)
    };
    let ranged = decision.assumed.iter().map(|own| own.parameter);
    let rates = scenario.system.evaluator();

    let rows = ranged
        .chain((0..scenario.parameters.len()).filter(is_plain))
        .map(|at| {
            let parameter = &scenario.parameters[at];
            let meaning = parameter
                .label
                .as_ref()
                .map_or("", |own| own.get(locale.lang));
            [
                Cell::name(parameter.name()),
                meaning.into(),
                locale.number(rates.parameter(at)).into(),
                range(parameter, locale).into(),
                unit(scenario, parameter, locale).into(),
            ]
        });

    Table::new(locale.word("caption.assumed"))
        .words(locale, &["column.symbol", "column.meaning"])
        .numbers(locale, &["column.value", "column.range"])
        .words(locale, &["column.unit"])
        .rows(rows)
}
