//! The optimal control: its schedule, its outcome, and the conditions behind it.

mod charts;
mod formulas;

use crate::{
    analysis::control::INTERVALS,
    base::text::{Locale, say},
    expr::print::rounded,
    scenario::Scenario,
    study::control::{Aftermath, Control},
    view::{Align, Block, Cell, Table, capitalised, scenario::people},
};

/// The table shows every so many stretches of the schedule, and the last.
const ROW_STRIDE: usize = 10;

/// All that there is to say about a control.
pub fn blocks(scenario: &Scenario, control: &Control, locale: Locale) -> Vec<Block> {
    let mut blocks = vec![
        Block::Finding(finding(scenario, control, locale)),
        Block::Bullets(remarks(scenario, control, locale)),
        charts::figure(scenario, control, locale),
        schedule(scenario, control, locale),
    ];
    blocks.extend(formulas::blocks(scenario, control, locale));
    blocks
}

/// The reasons to doubt the schedule, or the run under it.
pub fn warnings(scenario: &Scenario, control: &Control, locale: Locale) -> Vec<String> {
    let optimum = &control.optimum;
    let mut warnings = Vec::new();

    if !optimum.has_converged() {
        warnings.push(say!(
            locale,
            "control.unconverged",
            iterations = optimum.iterations,
            gap = locale.percent(optimum.gap)
        ));
    }
    if optimum.has_rivals {
        warnings.push(say!(locale, "control.rivals"));
    }
    if let Some(time) = control.with.outcome.comeback_after {
        let when = scenario.clock.moment(time);
        warnings.push(say!(locale, "story.comeback", when = when));
    }
    warnings
}

/// What the schedule achieves, and whether that lasts.
fn finding(scenario: &Scenario, control: &Control, locale: Locale) -> String {
    let optimum = &control.optimum;
    let span = scenario.clock.unit.span(control.plan.until);

    // A model that counts no cases has only its cost to show.
    let Some(cases) = control.cases_during else {
        return say!(
            locale,
            "control.objective",
            with = optimum.objective,
            without = optimum.objective_without,
            span = span
        );
    };

    let key = if optimum.has_converged() {
        "control.cases"
    } else {
        "control.cases_unconverged"
    };
    let with = about(scenario, cases.with, locale);
    let without = about(scenario, cases.without, locale);
    let during = say!(locale, key, with = with, without = without, span = span);

    let after = afterwards(scenario, control.aftermath(scenario, cases), locale);
    format!("{during} {after}")
}

/// What follows once the control has ended.
fn afterwards(scenario: &Scenario, aftermath: Aftermath, locale: Locale) -> String {
    let (key, cases) = match aftermath {
        Aftermath::Unseen => return locale.word("control.unseen"),
        Aftermath::Returns(cases) => ("control.returns", cases),
        Aftermath::Lasts(cases) => ("control.lasts", cases),
    };

    say!(
        locale,
        key,
        with = about(scenario, cases.with, locale),
        without = about(scenario, cases.without, locale),
        when = scenario.clock.moment(scenario.clock.end)
    )
}

/// A number of cases, to three digits.
fn about(scenario: &Scenario, cases: f64, locale: Locale) -> String {
    people(scenario, rounded(cases, 3), locale)
}

/// The total costs, how the search went, and the warnings.
fn remarks(scenario: &Scenario, control: &Control, locale: Locale) -> Vec<String> {
    let optimum = &control.optimum;
    let mut remarks = vec![say!(
        locale,
        "control.totals",
        with = locale.significant(optimum.objective, 5),
        without = locale.significant(optimum.objective_without, 5)
    )];

    if optimum.has_converged() {
        remarks.push(say!(
            locale,
            "control.converged",
            iterations = optimum.iterations,
            gap = locale.percent(optimum.gap)
        ));
    }

    remarks.extend(warnings(scenario, control, locale));
    remarks
}

/// The controls' values in some of the stretches.
fn schedule(scenario: &Scenario, control: &Control, locale: Locale) -> Block {
    let unit = capitalised(&locale.say(&scenario.clock.unit.singular()));
    let controls = control.plan.controls.iter();
    let names = controls.map(|own| Cell::name(scenario.parameters[own.parameter].name()));

    let mut rows = Vec::new();
    for stretch in (0..INTERVALS).step_by(ROW_STRIDE).chain([INTERVALS - 1]) {
        let mut cells = vec![locale.number(control.edges[stretch])];
        for &value in &control.optimum.schedule[stretch] {
            cells.push(locale.significant(value, 3));
        }
        rows.push(cells);
    }

    Table::new(locale.word("caption.schedule"))
        .column(Align::Right, unit)
        .numbers_under(names)
        .rows(rows)
}
