//! The run as it plays: a sparkline for each compartment, and a large chart of the chosen one.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    style::{Style, Stylize},
    text::Line,
    widgets::{Paragraph, Sparkline, Widget},
};

use super::{chart, page, row, window};
use crate::{
    base::text::{Locale, say},
    study::Study,
    tui::{
        App,
        theme::colour,
        workspace::{Workspace, series},
    },
    view::{
        Align, Block,
        chart::{Chart, Ink, Scale},
        lines::fitted,
        scenario::{described, summary, time_axis, uncertainty},
    },
};

/// The short name and the full one.
fn names(study: &Study, columns: &[usize], locale: Locale) -> (String, String) {
    let model = study.scenario.model();
    match columns {
        [column] if *column < model.size() => (
            model.names[*column].to_string(),
            described(model, *column, locale),
        ),
        [_] => (
            locale.word("tui.cases"),
            locale.word("chart.cumulative_cases"),
        ),
        _ => (
            locale.word("tui.infected"),
            locale.word("chart.infected_people"),
        ),
    }
}

/// The first `shown` of the values, on a scale for all of them. A bar has its stretch's highest value, so no peak is lost.
pub fn sparkline(values: &[f64], shown: usize, ink: Ink, area: Rect, buffer: &mut Buffer) {
    let (width, levels) = (usize::from(area.width), 8 * u64::from(area.height));
    let highest = |values: &[f64]| {
        values
            .iter()
            .copied()
            .filter(|value| !value.is_nan())
            .reduce(f64::max)
    };
    let top = highest(values).unwrap_or(0.0).max(f64::MIN_POSITIVE);
    let bar = |column: usize| {
        let from = column * values.len() / width;
        let until = ((column + 1) * values.len() / width)
            .max(from + 1)
            .min(shown);
        values
            .get(from..until)
            .and_then(highest)
            .map_or(0, |value| {
                1 + (value / top * levels.saturating_sub(1) as f64).round() as u64
            })
    };
    Sparkline::default()
        .data((0..width).map(bar))
        .max(levels.max(1))
        .style(Style::new().fg(colour(ink)))
        .render(area, buffer);
}

fn compartments(app: &App, workspace: &Workspace, study: &Study, area: Rect, buffer: &mut Buffer) {
    let (all, model) = (series(study), study.scenario.model());
    let height = (area.height / all.len().max(1) as u16).clamp(1, 4);
    let name_width = all
        .iter()
        .map(|columns| names(study, columns, app.locale).0.chars().count())
        .max()
        .unwrap_or(0)
        .min(usize::from(area.width / 3));
    for (slot, index) in window(
        workspace.series,
        all.len(),
        usize::from(area.height / height),
    )
    .enumerate()
    {
        let line = Rect {
            y: area.y + slot as u16 * height,
            height,
            ..area
        };
        let [name, spark, number] = Layout::horizontal([
            Constraint::Length(name_width as u16 + 2),
            Constraint::Fill(1),
            Constraint::Length(9),
        ])
        .spacing(1)
        .areas(line);
        let (values, last_row) = (study.curve.total(&all[index]), |area: Rect| Rect {
            y: line.bottom() - 1,
            height: 1,
            ..area
        });
        row(
            &fitted(
                &names(study, &all[index], app.locale).0,
                name_width,
                Align::Left,
            ),
            index == workspace.series,
        )
        .render(last_row(name), buffer);
        // A blank row parts each tall sparkline from the one above.
        let spark = if height > 1 {
            Rect {
                y: spark.y + 1,
                height: height - 1,
                ..spark
            }
        } else {
            spark
        };
        sparkline(
            &values,
            workspace.row + 1,
            if model.is_infected(all[index][0]) {
                Ink::Red
            } else {
                Ink::Blue
            },
            spark,
            buffer,
        );
        let value = values[workspace.row];
        let text = Some(app.locale.count(value))
            .filter(|text| text.len() <= 9)
            .unwrap_or_else(|| app.locale.scientific(value, 3));
        Line::from(text)
            .right_aligned()
            .render(last_row(number), buffer);
    }
}

pub fn draw(app: &App, workspace: &Workspace, study: &Study, area: Rect, buffer: &mut Buffer) {
    let (scenario, locale, all) = (&study.scenario, app.locale, series(study));
    let [left, right] = Layout::horizontal([
        Constraint::Length((area.width * 2 / 5).min(60)),
        Constraint::Fill(1),
    ])
    .spacing(2)
    .areas(area);
    let mut keys = summary::outcome_keys(scenario, &study.curve.outcome, locale);
    if area.height > 30 {
        keys.extend(summary::reproduction_keys(
            scenario,
            &study.analysis,
            locale,
        ));
    }
    let strategy = scenario
        .strategy()
        .map(|strategy| Block::Finding(say!(locale, "tui.strategy", name = &strategy.label)));
    let facts = page::lines(
        app,
        &strategy
            .into_iter()
            .chain([Block::Keys(keys)])
            .collect::<Vec<_>>(),
        left,
    );
    let facts_height =
        (facts.len() as u16).min(area.height.saturating_sub(all.len().min(12) as u16 + 1));
    let [clock, rows, _, below] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(facts_height.min(1)),
        Constraint::Length(facts_height.saturating_sub(1)),
    ])
    .areas(left);

    let time = study.curve.times[workspace.row];
    let state = if workspace.is_playing {
        "tui.playing"
    } else if time < scenario.clock.end {
        "tui.paused"
    } else {
        "tui.ended"
    };
    Line::from(say!(locale, state, when = scenario.clock.unit.moment(time)))
        .bold()
        .render(clock, buffer);
    compartments(app, workspace, study, rows, buffer);
    Paragraph::new(facts).render(below, buffer);

    let columns = &all[workspace.series];
    let title = names(study, columns, locale).1;
    let mut large = Chart::new(
        if workspace.is_log {
            say!(locale, "tui.log", title = title)
        } else {
            title
        },
        time_axis(scenario, locale),
    );
    large = workspace.bands.iter().fold(large, |chart, bands| {
        uncertainty::banded(chart, bands, columns, locale)
    });
    large = large.line(
        "",
        Ink::Blue,
        &study.curve.times,
        &study.curve.total(columns),
    );
    large.y.scale = if workspace.is_log {
        Scale::Log
    } else {
        Scale::Linear
    };
    chart::draw(app, &large, Some(time), right, buffer);
}
