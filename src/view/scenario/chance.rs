//! Stochastic runs: the chance of a major outbreak, the fan chart, final sizes and times to extinction.

use serde_json::{Value, json};

use super::{described, time_axis};
use crate::{
    base::text::{Locale, msg, say},
    scenario::{Quantity, Scenario},
    simulate::stochastic::{Process, Sampler, forward::Snapshot},
    study::chance::{Chance, Simulated},
    view::{
        Block, KeyNumber, Table, bullets,
        chart::{Chart, Figure, Ink, Mark},
        json::{by_name, merged, origin},
    },
};

const BARS: usize = 25;

/// "about 5 times in 10", in words that never round a chance to never or always.
fn how_often(chance: f64, locale: Locale) -> String {
    let about = |whole: f64| {
        say!(
            locale,
            "chance.about",
            times = (chance * whole).round(),
            whole = whole
        )
    };
    match chance {
        _ if chance < 0.005 => locale.word("chance.hardly_ever"),
        _ if chance > 0.995 => locale.word("chance.nearly_always"),
        _ if (0.15..=0.85).contains(&chance) => about(10.0),
        _ => about(100.0),
    }
}

pub fn method(sampler: Sampler, locale: Locale) -> String {
    match sampler {
        Sampler::Exact => locale.word("chance.exact"),
        Sampler::Leap => locale.word("chance.leap"),
        Sampler::Chain { dt } => say!(locale, "chance.chain", dt = dt),
    }
}

/// The sentence for an official. Where theory does not describe the run, the simulation speaks instead.
pub fn sentence(scenario: &Scenario, chance: &Chance, locale: Locale) -> Option<String> {
    let (model, seeds) = (scenario.model(), chance.seeds.iter().sum::<i64>());
    let people = model.infected_people();
    let is_one_person = seeds <= 1
        && model
            .infected
            .iter()
            .zip(&chance.seeds)
            .all(|(at, count)| *count == 0 || people.contains(at));
    let who = if is_one_person {
        msg!("chance.one_case")
    } else {
        msg!("chance.seeds", count = seeds as usize)
    };
    match (chance.probability, &chance.simulated) {
        (Some(probability), _) if chance.caveat.is_none() && !chance.disagrees() => Some(say!(
            locale,
            "chance.sentence",
            who = who,
            often = how_often(probability, locale)
        )),
        (_, Some(Simulated { summary, .. })) if seeds > 0 || summary.cases.mean() > 0.0 => {
            Some(say!(
                locale,
                "chance.sentence_simulated",
                major = summary.major as usize,
                runs = summary.runs() as usize,
                cases = summary.major_from as usize,
                span = scenario.clock.unit.span(scenario.clock.end)
            ))
        }
        _ => None,
    }
}

fn keys(chance: &Chance, locale: Locale) -> Vec<KeyNumber> {
    let is_unsettled = chance
        .caveat
        .as_ref()
        .is_some_and(|caveat| caveat.key == "chance.unsettled");
    // Only a threshold rules an outbreak out, and nothing makes one certain.
    let percent = |chance: f64| locale.percent(chance.min(0.9999));
    let theory = chance.probability.map(|chance| {
        (
            percent(chance),
            locale.word(if is_unsettled {
                "key.branching_long_run"
            } else {
                "key.branching"
            }),
        )
    });
    let at_start = chance
        .at_start
        .filter(|_| is_unsettled)
        .map(|chance| (percent(chance), locale.word("key.branching_at_start")));
    let simulated = chance.simulated.as_ref().map(|simulated| {
        let (summary, range) = (
            &simulated.summary,
            locale.old_interval(simulated.interval().map(|share| locale.percent(share))),
        );
        let label = say!(
            locale,
            "key.simulated",
            runs = summary.runs() as usize,
            cases = summary.major_from as usize,
            range = range
        );
        (locale.percent(simulated.share()), label)
    });
    [at_start, theory, simulated]
        .into_iter()
        .flatten()
        .map(|(value, label)| KeyNumber { value, label })
        .collect()
}

fn fan(scenario: &Scenario, Simulated { times, summary, .. }: &Simulated, locale: Locale) -> Chart {
    let band = |tail: f64| {
        Mark::old_band(
            times
                .iter()
                .zip(&summary.cells)
                .map(|(time, cell)| [*time, cell.quantile(tail), cell.quantile(1.0 - tail)])
                .collect(),
        )
    };
    let median: Vec<f64> = summary
        .cells
        .iter()
        .map(|cell| cell.quantile(0.5))
        .collect();
    Chart::new(
        locale.word("chart.infected_people"),
        time_axis(scenario, locale),
    )
    .shaded(locale.word("chart.runs_90"), Ink::Blue, 0.18, band(0.05))
    .shaded(locale.word("chart.runs_50"), Ink::Blue, 0.42, band(0.25))
    .line(locale.word("chart.median"), Ink::Blue, times, &median)
}

/// Bars from zero to `top`, as percentages of `runs`.
fn histogram(values: impl Iterator<Item = (f64, u64)>, width: f64, runs: u64) -> Mark {
    let mut bars = [0; BARS + 1];
    values.for_each(|(value, count)| bars[BARS.min((value / width) as usize)] += count);
    let bar = |(index, count): (usize, u64)| {
        [
            (index as f64 * width, 0.0),
            (
                (index as f64 + 0.92) * width,
                100.0 * count as f64 / runs as f64,
            ),
        ]
    };
    Mark::old_boxes(
        bars.into_iter()
            .enumerate()
            .filter(|(_, count)| *count > 0)
            .map(bar)
            .collect(),
    )
}

fn distributions(
    scenario: &Scenario,
    Simulated { summary, .. }: &Simulated,
    locale: Locale,
) -> Vec<Block> {
    let (end, runs, width) = (
        scenario.clock.end,
        summary.runs(),
        (summary.cases.quantile(1.0) / BARS as f64).ceil().max(1.0),
    );
    let mut sizes = Chart::new(locale.word("chart.final_size"), locale.word("axis.cases")).with(
        "",
        Ink::Blue,
        histogram(summary.cases.bins(), width, runs),
    );
    sizes.x.range = Some(crate::base::bounds::Bounds::from_array([
        0.0,
        (BARS + 1) as f64 * width,
    ]));
    let mut endings = Chart::new(locale.word("chart.extinction"), time_axis(scenario, locale));
    endings = endings.with(
        "",
        Ink::Blue,
        histogram(summary.clearing_times(end), end / BARS as f64, runs),
    );
    endings.x.range = Some(crate::base::bounds::Bounds::from_array([0.0, end]));
    let charts = [sizes]
        .into_iter()
        .chain((summary.cleared_runs() > 0).then_some(endings))
        .collect();
    let [low, median, high] =
        [0.05, 0.5, 0.95].map(|level| locale.count(summary.cases.quantile(level)));
    let sizes = say!(
        locale,
        "chance.sizes",
        median = median,
        range = locale.old_interval([low, high])
    );
    let endings = match summary.cleared_runs() {
        0 => locale.word("chance.never_cleared"),
        cleared => {
            let when = scenario.clock.moment(summary.clearing_quantile(0.5, end));
            say!(
                locale,
                "chance.cleared",
                share = locale.percent(cleared as f64 / runs as f64),
                when = when
            )
        }
    };
    vec![
        Block::Paragraph(format!("{sizes} {endings}")),
        Block::Figure(Figure {
            caption: locale.word("caption.distributions"),
            charts,
        }),
    ]
}

fn exact(scenario: &Scenario, snapshots: &[Snapshot], locale: Locale) -> Block {
    let chart = |title: &'static str, value: fn(&Snapshot) -> f64| {
        let points = snapshots
            .iter()
            .map(|snapshot| (snapshot.time, value(snapshot)))
            .collect();
        Chart::new(locale.word(title), time_axis(scenario, locale)).with(
            "",
            Ink::Blue,
            Mark::old_line(points),
        )
    };
    let charts = vec![
        chart("chart.mean_infected", Snapshot::mean_infected),
        chart("chart.extinct", |snapshot| 100.0 * snapshot.infected[0]),
    ];
    Block::Figure(Figure {
        caption: locale.word("caption.forward"),
        charts,
    })
}

pub fn warnings(chance: &Chance, locale: Locale) -> Vec<String> {
    let undecided = chance
        .simulated
        .as_ref()
        .filter(|simulated| 50 * simulated.summary.undecided > simulated.summary.runs());
    let remarks = [
        chance.caveat.clone(),
        (chance.caveat.is_none() && chance.disagrees()).then(|| msg!("chance.disagrees")),
        undecided.map(|simulated| {
            msg!(
                "chance.undecided",
                count = simulated.summary.undecided as usize
            )
        }),
        chance
            .seeds
            .iter()
            .all(|count| *count == 0)
            .then(|| msg!("chance.unseeded")),
    ];
    remarks
        .iter()
        .flatten()
        .chain(&chance.warnings)
        .map(|remark| locale.say(remark))
        .collect()
}

pub fn blocks(scenario: &Scenario, chance: &Chance, locale: Locale) -> Vec<Block> {
    let (model, mut blocks) = (scenario.model(), Vec::new());
    blocks.extend(sentence(scenario, chance, locale).map(Block::Finding));
    blocks.extend(chance.simulated.as_ref().map(|simulated| {
        let (runs, planned) = (
            simulated.summary.runs() as usize,
            simulated.planned as usize,
        );
        let runs = if runs < planned {
            say!(locale, "chance.so_far", runs = runs, planned = planned)
        } else {
            locale.count(runs as f64)
        };
        let caption = say!(
            locale,
            "caption.fan",
            runs = runs,
            method = method(simulated.sampler, locale),
            seed = simulated.seed.to_string()
        );
        fan(scenario, simulated, locale).figure(caption)
    }));
    blocks.extend(
        Some(keys(chance, locale))
            .filter(|keys| !keys.is_empty())
            .map(Block::Keys),
    );
    blocks.extend(bullets(warnings(chance, locale)));
    blocks.extend(
        chance
            .simulated
            .iter()
            .flat_map(|simulated| distributions(scenario, simulated, locale)),
    );
    blocks.extend(
        chance
            .exact
            .as_ref()
            .map(|snapshots| exact(scenario, snapshots, locale)),
    );
    if chance.from_one.iter().any(|chance| *chance > 0.0) {
        let rows = model
            .infected
            .iter()
            .zip(&chance.from_one)
            .take(12)
            .map(|(at, chance)| [described(model, *at, locale), locale.decimals(*chance, 4)]);
        let table = Table::new(locale.word("caption.from_one"))
            .words(locale, &["column.compartment"])
            .numbers(locale, &["column.chance"]);
        blocks.push(table.rows(rows));
    }
    blocks
}

/// The chances in one step of the chain, beside any that a source printed for that step.
pub fn first_step(scenario: &Scenario, dt: f64, chances: &[f64], locale: Locale) -> Vec<Block> {
    let model = scenario.model();
    let printed = scenario
        .published
        .iter()
        .filter(|_| scenario.overrides.is_empty())
        .find_map(|published| match &published.quantity {
            Quantity::StepChances { dt: own, values } if *own == dt => {
                Some((values, &published.note))
            }
            _ => None,
        });
    let row = |(index, chance): (usize, &f64)| {
        let found = printed.and_then(|(values, _)| values.iter().find(|(flow, _)| *flow == index));
        [
            flow_name(scenario, index),
            locale.significant(*chance, 3),
            found.map_or(String::new(), |(_, value)| locale.significant(*value, 10)),
        ]
    };
    let rest = [
        locale.word("chance.no_event"),
        locale.significant(1.0 - chances.iter().sum::<f64>(), 3),
        String::new(),
    ];
    let table = Table::new(say!(locale, "caption.first_step", dt = dt))
        .words(locale, &["column.event"])
        .numbers(locale, &["column.chance", "column.printed"]);
    let note = printed
        .and_then(|(_, note)| note.as_ref())
        .map(|note| Block::Paragraph(note.get(locale.lang).to_owned()));
    [table.rows(
        chances
            .iter()
            .enumerate()
            .take(model.flows.len().min(60))
            .map(row)
            .chain([rest]),
    )]
    .into_iter()
    .chain(note)
    .collect()
}

/// A flow's own name, or else its ends.
pub fn flow_name(scenario: &Scenario, index: usize) -> String {
    let (model, flow) = (scenario.model(), &scenario.model().flows[index]);
    let end = |end: Option<usize>| end.map_or("", |at| &model.names[at]);
    flow.name.clone().unwrap_or_else(|| {
        format!("{} -> {}", end(flow.from), end(flow.to))
            .trim()
            .to_owned()
    })
}

pub fn first_step_json(process: &Process<'_>, chances: &[f64]) -> Value {
    chances
        .iter()
        .enumerate()
        .map(|(index, chance)| json!({"flow": flow_name(process.run.scenario, index), "probability": chance}))
        .collect()
}

pub fn json(scenario: &Scenario, chance: &Chance, locale: Locale) -> Value {
    const LEVELS: [(&str, f64); 5] = [
        ("0.05", 0.05),
        ("0.25", 0.25),
        ("0.5", 0.5),
        ("0.75", 0.75),
        ("0.95", 0.95),
    ];
    let (model, end) = (scenario.model(), scenario.clock.end);
    let names = || model.infected.iter().map(|at| &*model.names[*at]);
    let theory = json!({
        "probability": chance.probability,
        "probability_at_start": chance.at_start,
        "from_one": by_name(names().zip(chance.from_one.iter().copied())),
        "initial_infected": by_name(names().zip(chance.seeds.iter().copied())),
        "warnings": warnings(chance, locale),
    });
    let simulated = chance.simulated.as_ref().map(|simulated| {
        let (summary, [lower, upper]) = (&simulated.summary, simulated.interval());
        let results = json!({
            "simulated": simulated.share(), "simulated_lower": lower, "simulated_upper": upper,
            "runs": summary.runs(), "seed": simulated.seed, "major_from": summary.major_from, "undecided": summary.undecided,
            "final_size": {
                "mean": summary.cases.mean(),
                "quantiles": by_name(LEVELS.map(|(key, level)| (key, summary.cases.quantile(level)))),
                "distribution": summary.cases.bins().map(|(cases, runs)| json!({"cases": cases, "runs": runs})).collect::<Vec<_>>(),
            },
            "extinction_time": {
                "share": summary.cleared_runs() as f64 / summary.runs() as f64,
                "quantiles": by_name(LEVELS.map(|(key, level)| (key, summary.clearing_quantile(level, end)))),
                "distribution": summary.clearing_times(end).map(|(time, runs)| json!({"t": time, "runs": runs})).collect::<Vec<_>>(),
            },
        });
        merged(json!(simulated.sampler), results)
    });
    merged(merged(origin(scenario, locale), theory), json!(simulated))
}
