//! The optimal control: its schedule, its outcome, and the conditions behind it.

use serde_json::{Value, json};

use super::{described_parameter, summary::people, time_axis};
use crate::{
    analysis::control::{Conditions, Control, INTERVALS},
    base::text::{Locale, msg, say},
    expr::print::{rounded, typst_name},
    scenario::Scenario,
    simulate::{Trajectory, even_times},
    view::{
        Align, Block, Cell, Equation, Math, Table, bullets, capitalised,
        chart::{Chart, Figure, Ink, Mark},
        json::{by_name, merged, origin, outcome},
    },
};

/// What the schedule achieves, and whether that lasts.
pub fn sentence(scenario: &Scenario, control: &Control, locale: Locale) -> String {
    let (clock, about) = (&scenario.clock, |cases: f64| {
        people(scenario, rounded(cases, 3), locale)
    });
    let span = clock.unit.span(control.plan.until);
    let Some([without, with]) = control.cases_during() else {
        return say!(
            locale,
            "control.objective",
            with = control.objective,
            without = control.objective_without,
            span = span
        );
    };
    let during = say!(
        locale,
        if control.has_converged() {
            "control.cases"
        } else {
            "control.cases_unconverged"
        },
        with = about(with),
        without = about(without),
        span = span
    );
    let [at_end_without, at_end] =
        [&control.without, &control.with].map(|course| course.outcome.cases.unwrap_or(0.0));
    if clock.end <= control.plan.until {
        return format!("{during} {}", locale.word("control.unseen"));
    }
    let key = if at_end_without - at_end < (without - with) / 2.0 {
        "control.returns"
    } else {
        "control.lasts"
    };
    format!(
        "{during} {}",
        say!(
            locale,
            key,
            with = about(at_end),
            without = about(at_end_without),
            when = clock.moment(clock.end)
        )
    )
}

pub fn warnings(scenario: &Scenario, control: &Control, locale: Locale) -> Vec<String> {
    let remarks = [
        (!control.has_converged()).then(|| {
            msg!(
                "control.unconverged",
                iterations = control.iterations,
                gap = locale.percent(control.gap)
            )
        }),
        control.has_rivals.then(|| msg!("control.rivals")),
        control
            .with
            .outcome
            .comeback_after
            .map(|time| msg!("story.comeback", when = scenario.clock.moment(time))),
    ];
    remarks
        .iter()
        .flatten()
        .map(|remark| locale.say(remark))
        .collect()
}

fn figure(scenario: &Scenario, control: &Control, locale: Locale) -> Block {
    let (edges, model) = (even_times(control.plan.until, INTERVALS), scenario.model());
    let schedule = |(at, (parameter, range)): (usize, &(usize, [f64; 2]))| {
        let steps = edges
            .windows(2)
            .zip(&control.schedule)
            .flat_map(|(edge, values)| [(edge[0], values[at]), (edge[1], values[at])])
            .collect();
        let chart = Chart::new(
            described_parameter(scenario, *parameter, locale),
            time_axis(scenario, locale),
        );
        range
            .iter()
            .fold(chart, |chart, bound| {
                chart.line("", Ink::Grey, &[0.0, control.plan.until], &[*bound; 2])
            })
            .with("", Ink::Blue, Mark::old_line(steps))
    };
    let course = |(title, columns): (&'static str, Vec<usize>)| {
        let both = [
            ("chart.without_control", Ink::Red, &control.without),
            ("chart.with_control", Ink::Blue, &control.with),
        ];
        let add = |chart: Chart, (key, ink, course): (&'static str, Ink, &Trajectory)| {
            chart.line(
                locale.word(key),
                ink,
                &course.times,
                &course.total(&columns),
            )
        };
        both.into_iter().fold(
            Chart::new(locale.word(title), time_axis(scenario, locale)),
            add,
        )
    };
    let series = [
        ("chart.infected_people", model.infected_people()),
        (
            "chart.cumulative_cases",
            model.cases.iter().map(|_| model.size()).collect(),
        ),
    ];
    let charts = control
        .plan
        .vary
        .iter()
        .enumerate()
        .take(6)
        .map(schedule)
        .chain(
            series
                .into_iter()
                .filter(|(_, columns)| !columns.is_empty())
                .map(course),
        );
    Block::Figure(Figure {
        caption: locale.word("caption.control"),
        charts: charts.collect(),
    })
}

fn conditions(scenario: &Scenario, control: &Control, locale: Locale) -> Vec<Block> {
    let equation = |left: Math, right: &crate::expr::Expr| Equation {
        left,
        right: Math::of(right, locale.lang),
    };
    let mut blocks = vec![
        Block::Paragraph(say!(
            locale,
            "control.problem",
            span = scenario.clock.unit.span(control.plan.until)
        )),
        Block::Equations(vec![equation(
            Math::new("L", "cal(L)"),
            &control.plan.cost.expr,
        )]),
    ];
    let Some(Conditions {
        hamiltonian,
        adjoints,
        optimality,
    }) = Conditions::new(scenario, &control.plan)
    else {
        return [
            blocks,
            vec![Block::Paragraph(locale.word("control.too_large"))],
        ]
        .concat();
    };
    let slopes = optimality.iter().map(|(name, slope, _)| {
        equation(
            Math::new(
                format!("dH/d{name}"),
                format!("frac(partial cal(H), partial {})", typst_name(name)),
            ),
            slope,
        )
    });
    let best = optimality.iter().filter_map(|(name, _, best)| {
        Some(equation(
            Math::name(&crate::analysis::starred(name)),
            best.as_ref()?,
        ))
    });
    blocks.extend([
        Block::Paragraph(locale.word("control.hamiltonian")),
        Block::Equations(vec![equation(Math::new("H", "cal(H)"), &hamiltonian)]),
        Block::Paragraph(locale.word("control.adjoints")),
        Block::Equations(
            adjoints
                .iter()
                .map(|(name, change)| equation(Math::rate_of(name), change))
                .collect(),
        ),
        Block::Paragraph(locale.word("control.optimality")),
        Block::Equations(slopes.chain(best).collect()),
    ]);
    blocks
}

pub fn blocks(scenario: &Scenario, control: &Control, locale: Locale) -> Vec<Block> {
    let (edges, names) = (
        even_times(control.plan.until, INTERVALS),
        control
            .plan
            .vary
            .iter()
            .map(|(parameter, _)| Cell::name(scenario.parameters[*parameter].name())),
    );
    let row = |at: usize| {
        [locale.number(edges[at])].into_iter().chain(
            control.schedule[at]
                .iter()
                .map(move |value| locale.significant(*value, 3)),
        )
    };
    let table = Table::new(locale.word("caption.schedule"))
        .column(
            Align::Right,
            capitalised(&locale.say(&scenario.clock.unit.singular())),
        )
        .numbers_under(names);
    let [with, without] = [control.objective, control.objective_without]
        .map(|objective| locale.significant(objective, 5));
    let search = control.has_converged().then(|| {
        say!(
            locale,
            "control.converged",
            iterations = control.iterations,
            gap = locale.percent(control.gap)
        )
    });
    let totals = [say!(
        locale,
        "control.totals",
        with = with,
        without = without
    )]
    .into_iter()
    .chain(search)
    .chain(warnings(scenario, control, locale));
    let lead = [
        Some(Block::Finding(sentence(scenario, control, locale))),
        bullets(totals.collect()),
        Some(figure(scenario, control, locale)),
    ];
    let schedule = table.rows((0..INTERVALS).step_by(10).chain([INTERVALS - 1]).map(row));
    lead.into_iter()
        .flatten()
        .chain([schedule])
        .chain(conditions(scenario, control, locale))
        .collect()
}

pub fn json(scenario: &Scenario, control: &Control, locale: Locale) -> Value {
    let names = || {
        control
            .plan
            .vary
            .iter()
            .map(|(parameter, _)| &**scenario.parameters[*parameter].name())
    };
    let values = control.schedule.iter().chain(control.schedule.last());
    let path = even_times(control.plan.until, INTERVALS)
        .into_iter()
        .zip(values)
        .map(|(time, values)| {
            by_name(
                [("t", time)]
                    .into_iter()
                    .chain(names().zip(values.iter().copied())),
            )
        });
    let course = |course: &Trajectory, side: usize| {
        merged(
            json!({"cases_during": control.cases_during().map(|cases| cases[side])}),
            outcome(&course.outcome),
        )
    };
    let conditions = Conditions::new(scenario, &control.plan).map(|found| {
        json!({
            "hamiltonian": found.hamiltonian.to_string(),
            "adjoints": by_name(found.adjoints.iter().map(|(name, change)| (&**name, change.to_string()))),
            "optimality": by_name(found.optimality.iter().map(|(name, slope, _)| (&**name, slope.to_string()))),
        })
    });
    let results = json!({
        "objective": control.objective, "objective_without_control": control.objective_without, "until": control.plan.until,
        "converged": control.has_converged(), "iterations": control.iterations, "gap": control.gap,
        "without_control": course(&control.without, 0), "with_control": course(&control.with, 1),
        "path": path.collect::<Vec<_>>(), "conditions": conditions, "warnings": warnings(scenario, control, locale),
    });
    merged(origin(scenario, locale), results)
}
