//! The run as it plays: a sparkline for each series, and a large chart of the chosen one.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    style::Stylize,
    text::Line,
    widgets::{Paragraph, Widget},
};
use unicode_width::UnicodeWidthStr;

use super::{
    chart,
    look::{Look, spread, style},
    page,
    rows::{Cursor, MARKER_WIDTH},
    sparkline,
};
use crate::{
    base::text::{Locale, say},
    model::strata::Subgroup,
    study::Study,
    tui::scenario::{self, Series, Workspace, comparison::Pair, level},
    view::{
        Align, Block,
        chart::Ink,
        lines::{Role, fitted},
        scenario::{levels, summary},
    },
};

/// The side with the sparklines takes two fifths of the width, but no more than this.
const WIDEST_SIDE: u16 = 60;

/// An area with more rows than this has room for the reproduction numbers too.
const TALL: u16 = 30;

/// The key numbers give way until this many series have a row.
const SERIES_BEFORE_NUMBERS: usize = 12;

/// The most rows that one series takes.
const TALLEST_SERIES: u16 = 4;

/// A label stands beside its sparkline only if it leaves that this many columns.
const NARROWEST_SPARKLINE: u16 = 8;

/// The columns for a series' value.
const VALUE_WIDTH: u16 = 9;

/// From so many people, as in a province or a country, the column has two more.
const CROWD: f64 = 1e7;

/// The significant digits of a value that is too long to write out.
const SHORTENED_DIGITS: usize = 3;

/// Draws the run tab.
pub fn draw(workspace: &Workspace, study: &Study, look: Look, area: Rect, buffer: &mut Buffer) {
    let panel = Panel {
        workspace,
        study,
        series: Series::all(study, workspace.level),
        pair: workspace.comparison.pair(study),
        look,
    };

    // The numbers of two runs need the whole width. Their table ends with a blank line.
    let table = Vec::from_iter(panel.pair.map(|pair| pair.table(look.locale)));
    let table = page::lines(&table, look, area);
    let table_height = table.len().saturating_sub(1) as u16;
    let [area, bottom] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(table_height)]).areas(area);
    Paragraph::new(table).render(bottom, buffer);

    let side_width = (area.width * 2 / 5).min(WIDEST_SIDE);
    let [side, main] = Layout::horizontal([Constraint::Length(side_width), Constraint::Fill(1)])
        .spacing(2)
        .areas(area);

    panel.draw_side(side, buffer);

    // At the end, another run that is longer is shown whole too.
    let until = Some(panel.time()).filter(|time| *time < study.scenario.clock.end);
    let series = &panel.series[workspace.series];
    let large = scenario::chart::of(workspace, study, series, look.locale);
    chart::draw(&large, until, look, main, buffer);
}

/// What the parts of the run tab are drawn from.
struct Panel<'a> {
    workspace: &'a Workspace,
    study: &'a Study,
    series: Vec<Series>,
    /// The run beside the one that it is compared with, if there is one.
    pair: Option<Pair<'a>>,
    look: Look,
}

impl Panel<'_> {
    /// The time that the run has been played to.
    fn time(&self) -> f64 {
        self.study.curve.times[self.workspace.playback.row]
    }

    /// The level that the series are of.
    fn level(&self) -> Option<Subgroup> {
        self.series[0].level()
    }

    /// The clock, and for a model with strata the level and the key that changes it.
    fn heading(&self, width: u16) -> Vec<Line<'static>> {
        let locale = self.look.locale;
        let mut lines = vec![Line::from(self.clock()).bold()];

        let strata = &self.study.scenario.model().strata;
        if !strata.is_empty() {
            let title = level::title(self.level(), strata, locale);
            let text = spread(&title, &locale.word("tui.next_level"), width);
            lines.push(Line::styled(text, style(Role::Title)));
        }
        lines
    }

    /// Draws the heading, the sparklines and the key numbers, one below the other.
    fn draw_side(&self, area: Rect, buffer: &mut Buffer) {
        let numbers = page::lines(&self.key_numbers(area), self.look, area);
        let heading = self.heading(area.width);
        let heading_height = heading.len() as u16;

        // The numbers end with a blank line, whose row is moved above them.
        let reserved = heading_height + self.series.len().min(SERIES_BEFORE_NUMBERS) as u16;
        let numbers_height = (numbers.len() as u16).min(area.height.saturating_sub(reserved));
        let [top, middle, _blank, bottom] = Layout::vertical([
            Constraint::Length(heading_height),
            Constraint::Fill(1),
            Constraint::Length(numbers_height.min(1)),
            Constraint::Length(numbers_height.saturating_sub(1)),
        ])
        .areas(area);

        Paragraph::new(heading).render(top, buffer);
        self.draw_all_series(middle, buffer);
        Paragraph::new(numbers).render(bottom, buffer);
    }

    /// The time, and whether it is passing.
    fn clock(&self) -> String {
        let clock = &self.study.scenario.clock;
        let key = if self.workspace.playback.is_playing {
            "tui.playing"
        } else if self.time() < clock.end {
            "tui.paused"
        } else {
            "tui.ended"
        };
        say!(self.look.locale, key, when = clock.unit.moment(self.time()))
    }

    /// The strategy that is followed, if any, and what the whole run comes to at the level.
    fn key_numbers(&self, area: Rect) -> Vec<Block> {
        let scenario = &self.study.scenario;
        let locale = self.look.locale;
        let mut blocks = Vec::new();

        if let Some(strategy) = scenario.strategy() {
            let finding = say!(locale, "tui.strategy", name = &strategy.label);
            blocks.push(Block::Finding(finding));
        }

        // The table of both runs has the totals.
        if self.pair.is_some() && self.level().is_none() {
            return blocks;
        }

        let mut keys = match self.level().map(|group| self.study.outcome_at(group)) {
            None => summary::outcome_keys(scenario, &self.study.curve.outcome, locale),
            Some(Some(outcome)) => levels::keys(scenario, outcome, locale),
            Some(None) => Vec::new(),
        };

        // R0 belongs to the whole model, and would be taken for the level's.
        if area.height > TALL && self.level().is_none() {
            let analysis = &self.study.analysis;
            keys.extend(summary::reproduction_keys(scenario, analysis, locale));
        }
        blocks.push(Block::Keys(keys));
        blocks
    }

    /// Draws the series around the chosen one, each as tall as there is room for.
    fn draw_all_series(&self, area: Rect, buffer: &mut Buffer) {
        let count = self.series.len();
        let height = (area.height / count.max(1) as u16).clamp(1, TALLEST_SERIES);

        let locale = self.look.locale;
        let labels: Vec<String> = self
            .series
            .iter()
            .map(|one| one.plain_name(locale))
            .collect();
        let symbols: Vec<String> = self
            .series
            .iter()
            .map(|one| one.short_name(locale))
            .collect();

        // Labels stand beside the sparklines if all fit, and else above those that are tall.
        let taken = MARKER_WIDTH as u16 + NARROWEST_SPARKLINE + self.value_width() + 2;
        let are_labels_beside = widest(&labels) <= usize::from(area.width.saturating_sub(taken));
        let (names, name_width) = if are_labels_beside {
            (&labels, widest(&labels))
        } else {
            (&symbols, widest(&symbols).min(usize::from(area.width / 3)))
        };
        let layout = Layout::horizontal([
            Constraint::Length((MARKER_WIDTH + name_width) as u16),
            Constraint::Fill(1),
            Constraint::Length(self.value_width()),
        ])
        .spacing(1);

        let cursor = Cursor(self.workspace.series);
        for (place, index) in cursor.window(count, area.height / height).enumerate() {
            let y = area.y + place as u16 * height;
            let strip = Rect { y, height, ..area };
            let [left, middle, right] = layout.areas(strip);

            if height > 1 && names[index] != labels[index] {
                let room = usize::from(area.width).saturating_sub(MARKER_WIDTH);
                let label = fitted(&labels[index], room, Align::Left);
                Line::from(format!("  {label}")).render(strip, buffer);
            }

            // The name and the value stand on the sparkline's baseline.
            let baseline = |part: Rect| Rect::new(part.x, strip.bottom() - 1, part.width, 1);
            let name = fitted(&names[index], name_width, Align::Left);
            cursor.row(index, &name).render(baseline(left), buffer);
            self.draw_series(&self.series[index], middle, baseline(right), buffer);
        }
    }

    fn value_width(&self) -> u16 {
        if self.study.people_at_start() < CROWD {
            VALUE_WIDTH
        } else {
            VALUE_WIDTH + 2
        }
    }

    /// Draws a series' sparkline so far, and its value at this time.
    fn draw_series(&self, series: &Series, mut spark: Rect, number: Rect, buffer: &mut Buffer) {
        let values = series.counts(self.study);
        let row = self.workspace.playback.row;

        // The row for a label parts each tall sparkline from the one above.
        if spark.height > 1 {
            spark.y += 1;
            spark.height -= 1;
        }

        let model = self.study.scenario.model();
        let is_infected = series.columns.iter().any(|&at| model.is_infected(at));
        let ink = if is_infected { Ink::Red } else { Ink::Blue };
        sparkline::draw(&values, row + 1, ink, spark, buffer);

        let value = short_count(values[row], self.value_width(), self.look.locale);
        Line::from(value).right_aligned().render(number, buffer);
    }
}

/// The columns that the longest of some names takes.
fn widest(names: &[String]) -> usize {
    names.iter().map(|name| name.width()).max().unwrap_or(0)
}

/// A count written out, or with an exponent if it would not fit its column.
fn short_count(value: f64, width: u16, locale: Locale) -> String {
    let whole = locale.count(value);
    if whole.len() <= usize::from(width) {
        whole
    } else {
        locale.scientific(value, SHORTENED_DIGITS)
    }
}
