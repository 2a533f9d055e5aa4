//! Charts of random runs: the fan, final sizes, times to extinction, and the exact distribution.

use super::words::method;
use crate::{
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    scenario::Scenario,
    simulate::stochastic::{Bin, Summary, forward::Snapshot},
    study::chance::{Arrivals, Simulated},
    view::{
        Block,
        chart::{Chart, Corners, Figure, Ink, Mark, Point},
        scenario::{fan::FanBand, season, time_axis},
    },
};

/// The bars below a histogram's largest value. One more holds that value itself.
const BARS: usize = 25;

/// The share of its place that a bar fills, which leaves a gap before the next.
const BAR_FILL: f64 = 0.92;

/// The chance of an outbreak by the time at which a case arrives, in words and as a curve.
pub fn arrivals(scenario: &Scenario, arrivals: &Arrivals, locale: Locale) -> Vec<Block> {
    let Arrivals {
        safest,
        riskiest,
        period,
        ..
    } = *arrivals;
    if riskiest.chance == 0.0 {
        return vec![Block::Paragraph(locale.word("chance.only_in_season"))];
    }

    let sentence = say!(
        locale,
        "chance.by_arrival",
        low = locale.percent(safest.chance),
        safest = season::moment(scenario, period, safest.time, locale),
        high = locale.percent(riskiest.chance),
        riskiest = season::moment(scenario, period, riskiest.time, locale)
    );
    let chart = Chart::new(locale.word("chart.by_arrival"), time_axis(scenario, locale)).line(
        "",
        Ink::Blue,
        &arrivals.times,
        &arrivals.chances,
    );
    vec![
        Block::Paragraph(sentence),
        chart.figure(locale.word("caption.by_arrival")),
    ]
}

/// The people infected over time: the median, within two bands of the runs.
pub fn fan(scenario: &Scenario, simulated: &Simulated, locale: Locale) -> Block {
    let times = &simulated.times;
    let title = locale.word("chart.infected_people");
    let mut chart = Chart::new(title, time_axis(scenario, locale));

    for (band, key) in [
        (FanBand::MIDDLE_90, "chart.runs_90"),
        (FanBand::MIDDLE_50, "chart.runs_50"),
    ] {
        chart = band.draw(chart, locale.word(key), times, simulated.band(band.tail));
    }

    let label = locale.word("chart.median");
    let chart = chart.line(label, Ink::Blue, times, &simulated.medians());
    chart.figure(fan_caption(simulated, locale))
}

fn fan_caption(simulated: &Simulated, locale: Locale) -> String {
    // The dashboard shows the fan while its runs are still being made.
    let done = simulated.summary.runs() as usize;
    let planned = simulated.planned as usize;
    let runs = if done < planned {
        say!(locale, "chance.so_far", runs = done, planned = planned)
    } else {
        locale.count(done as f64)
    };

    say!(
        locale,
        "caption.fan",
        runs = runs,
        method = method(simulated.sampler, locale),
        seed = simulated.seed.to_string()
    )
}

/// Histograms of the final sizes and, if infection ever ends, of when it does.
pub fn histograms(scenario: &Scenario, summary: &Summary, locale: Locale) -> Block {
    let mut charts = vec![final_sizes(summary, locale)];
    if summary.cleared_runs() > 0 {
        charts.push(extinction_times(scenario, summary, locale));
    }

    let caption = locale.word("caption.distributions");
    Block::Figure(Figure { caption, charts })
}

fn final_sizes(summary: &Summary, locale: Locale) -> Chart {
    // Cases are whole, so each bar spans a whole number of them.
    let largest = summary.cases.quantile(1.0);
    let width = (largest / BARS as f64).ceil().max(1.0);
    let bars = histogram(summary.cases.histogram(), width, summary.runs());

    let mut chart = Chart::new(locale.word("chart.final_size"), locale.word("axis.cases"));
    chart.x.range = Some(Bounds::new(0.0, (BARS + 1) as f64 * width));
    chart.with("", Ink::Blue, bars)
}

fn extinction_times(scenario: &Scenario, summary: &Summary, locale: Locale) -> Chart {
    let end = scenario.clock.end;
    let width = end / BARS as f64;
    let bars = histogram(summary.clearing_histogram(end), width, summary.runs());

    let mut chart = Chart::new(locale.word("chart.extinction"), time_axis(scenario, locale));
    chart.x.range = Some(Bounds::new(0.0, end));
    chart.with("", Ink::Blue, bars)
}

/// Bars of this width from zero on, as percentages of all the runs.
fn histogram(bins: impl Iterator<Item = Bin>, width: f64, runs: u64) -> Mark {
    let mut counts = [0; BARS + 1];
    for bin in bins {
        let bar = BARS.min((bin.value / width) as usize);
        counts[bar] += bin.count;
    }

    let mut bars = Vec::new();
    for (bar, count) in counts.into_iter().enumerate() {
        if count > 0 {
            let percent = 100.0 * count as f64 / runs as f64;
            bars.push(Corners {
                from: Point::new(bar as f64 * width, 0.0),
                to: Point::new((bar as f64 + BAR_FILL) * width, percent),
            });
        }
    }
    Mark::boxes(bars)
}

/// From the forward equation: the mean number infected, and the chance that none is.
pub fn exact(scenario: &Scenario, snapshots: &[Snapshot], locale: Locale) -> Block {
    let times: Vec<f64> = snapshots.iter().map(|snapshot| snapshot.time).collect();
    let means: Vec<f64> = snapshots.iter().map(Snapshot::mean_infected).collect();
    let percent_extinct: Vec<f64> = snapshots
        .iter()
        .map(|snapshot| 100.0 * snapshot.infected[0])
        .collect();

    let over_time = |title| Chart::new(locale.word(title), time_axis(scenario, locale));
    let charts = vec![
        over_time("chart.mean_infected").line("", Ink::Blue, &times, &means),
        over_time("chart.extinct").line("", Ink::Blue, &times, &percent_extinct),
    ];

    let caption = locale.word("caption.forward");
    Block::Figure(Figure { caption, charts })
}
