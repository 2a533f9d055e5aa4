//! Growth, Rt and seasons of one series.

use super::{charts, name, standings};
use crate::{
    base::text::{Locale, listing, say},
    cases::{Dataset, Interval, Region},
    study::{Estimates, Timing},
    surveillance::{
        growth::{self, Growth},
        interpolate::{Curve, Method},
        season::strongest,
    },
    view::{
        Block, Table,
        chart::{Chart, Figure, Ink, Mark, Scale},
    },
};

/// The latest rising phases that a table lists.
const PHASES: usize = 12;

pub fn with_interval(
    [value, lower, upper]: [f64; 3],
    show: impl Fn(f64) -> String,
    locale: Locale,
) -> String {
    format!(
        "{} ({})",
        show(value),
        locale.old_interval([show(lower), show(upper)])
    )
}

pub fn now(data: &Dataset, estimates: &Estimates, locale: Locale) -> String {
    let (interval, trend) = (data.timeline.interval, growth::trend(estimates.recent));
    let growth = estimates.recent.map_or_else(
        || locale.word("growth.unknown"),
        |recent| {
            let change = with_interval(
                recent.rate,
                |rate| {
                    format!(
                        "{}{}",
                        if rate > 0.0 { "+" } else { "" },
                        locale.percent(rate.exp_m1())
                    )
                },
                locale,
            );
            say!(
                locale,
                "growth.now",
                span = interval.span(recent.last + 1 - recent.first),
                trend = standings::trend(trend, locale),
                change = change,
                unit = interval.singular()
            )
        },
    );
    let rt = estimates
        .rt
        .last()
        .filter(|rt| rt.at + 1 == data.timeline.periods.len())
        .map(|rt| match rt.reliable() {
            Some(values) => say!(
                locale,
                "growth.rt",
                value = with_interval(values, |value| locale.decimals(value, 2), locale)
            ),
            None => locale.word(if rt.has_too_few_cases {
                "growth.rt_few"
            } else {
                "growth.rt_early"
            }),
        });
    [Some(growth), rt]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn growth(
    data: &Dataset,
    region: &Region,
    estimates: &Estimates,
    timing: Timing,
    locale: Locale,
) -> Vec<Block> {
    let (timeline, generation) = (&data.timeline, timing.generation);
    if timeline.periods.len() < 3 {
        return Vec::new();
    }
    let mut blocks = vec![Block::Paragraph(format!(
        "{}: {}",
        name(data, region, locale),
        now(data, estimates, locale)
    ))];
    let row = |phase: &Growth| {
        let reproduction = generation.is_resolved().then(|| {
            with_interval(
                phase.rate.map(|rate| generation.reproduction(rate)),
                |value| locale.decimals(value, 2),
                locale,
            )
        });
        let doubling = locale.significant(std::f64::consts::LN_2 / phase.rate[0], 2);
        [
            timeline.code(phase.first),
            timeline.code(phase.last),
            locale.count(phase.cases),
            with_interval(phase.rate, |rate| locale.significant(rate, 2), locale),
            doubling,
            reproduction.unwrap_or_default(),
        ]
    };
    let caption = say!(
        locale,
        if estimates.phases.len() > PHASES {
            "caption.phases_latest"
        } else {
            "caption.phases"
        },
        unit = timeline.interval.singular(),
        units = timeline.interval.plural()
    );
    let table = Table::new(caption)
        .words(locale, &["column.from", "column.until"])
        .numbers(
            locale,
            &["column.cases", "column.growth", "column.doubling"],
        )
        .numbers_under(["R0"]);
    blocks.push(if estimates.phases.is_empty() {
        Block::Paragraph(locale.word("growth.no_phase"))
    } else {
        table.rows(
            estimates.phases[estimates.phases.len().saturating_sub(PHASES)..]
                .iter()
                .map(row),
        )
    });
    blocks.extend(
        charts::rt(data, region, &estimates.rt, 5, locale)
            .map(|chart| chart.figure(locale.word("caption.rt"))),
    );
    let [mean, sd] =
        [generation.mean, generation.sd].map(|periods| periods * timeline.interval.days());
    let method = match () {
        () if !generation.is_resolved() => locale.word("growth.too_coarse"),
        () => say!(
            locale,
            if generation.mean > 1.0 {
                "growth.method"
            } else {
                "growth.method_coarse"
            },
            mean = mean,
            sd = sd,
            window = timeline.interval.span(timing.window)
        ),
    };
    blocks.push(Block::Paragraph(method));
    blocks.extend(
        estimates
            .take_off
            .filter(|_| generation.is_resolved())
            .map(|found| {
                let (intercept, rate, fit) = (
                    locale.significant(found.intercept, 3),
                    locale.significant(found.rate, 5),
                    locale.decimals(100.0 * found.r_squared, 2),
                );
                Block::Paragraph(say!(
                    locale,
                    "growth.take_off",
                    span = timeline.interval.span(found.periods),
                    intercept = intercept,
                    rate = rate,
                    fit = fit,
                    r0 = locale.ratio(found.r0)
                ))
            }),
    );
    blocks
}

pub fn season(
    data: &Dataset,
    region: &Region,
    estimates: &Estimates,
    locale: Locale,
) -> Vec<Block> {
    let (interval, profile) = (data.timeline.interval, &estimates.profile);
    let (mut charts, mut sentences) = (Vec::new(), Vec::new());
    if let Some(peak) = profile.iter().max_by(|a, b| {
        a.median
            .total_cmp(&b.median)
            .then(a.mean.total_cmp(&b.mean))
    }) {
        let when = if interval == Interval::Month {
            locale.month(peak.number as i8).to_owned()
        } else {
            say!(
                locale,
                "unit.moment",
                unit = interval.singular(),
                time = peak.number
            )
        };
        sentences.push(say!(locale, "season.peak", when = when));
        let band = Mark::old_band(
            profile
                .iter()
                .map(|season| {
                    [
                        season.number as f64,
                        season.lower_quartile,
                        season.upper_quartile,
                    ]
                })
                .collect(),
        );
        let mut chart = Chart::new(
            locale.word("chart.profile"),
            locale.say(&interval.singular()),
        )
        .shaded("", Ink::Blue, 0.25, band);
        if interval == Interval::Month {
            chart.x.scale = Scale::old_named(
                (1..=12)
                    .map(|month| (f64::from(month), locale.month(month)[..3].to_owned()))
                    .collect(),
            );
        }
        charts.push(
            chart.with(
                "",
                Ink::Blue,
                Mark::old_line(
                    profile
                        .iter()
                        .map(|season| (season.number as f64, season.median))
                        .collect(),
                ),
            ),
        );
        let cycles = strongest(&estimates.periodogram).into_iter().map(|cycle| {
            format!(
                "{} {} ({})",
                locale.significant(cycle.period, 3),
                locale.say(&interval.plural()),
                locale.percent(cycle.power)
            )
        });
        sentences.extend((!estimates.periodogram.is_empty()).then(|| {
            say!(
                locale,
                "season.cycles",
                cycles = cycles.collect::<Vec<_>>().join("; ")
            )
        }));
        let mut spectrum = Chart::new(
            locale.word("chart.periodogram"),
            say!(locale, "axis.cycle", units = interval.plural()),
        );
        let year = interval.per_year() as f64;
        spectrum.x.scale = Scale::old_named(
            [0.25, 0.5, 1.0, 2.0, 4.0, 8.0]
                .map(|years| (f64::ln(years * year), locale.number(years * year)))
                .to_vec(),
        );
        charts.extend((!estimates.periodogram.is_empty()).then(|| {
            spectrum.with(
                "",
                Ink::Blue,
                Mark::old_line(
                    estimates
                        .periodogram
                        .iter()
                        .map(|cycle| (cycle.period.ln(), 100.0 * cycle.power))
                        .collect(),
                ),
            )
        }));
    }
    let mut blocks = Vec::new();
    if !charts.is_empty() {
        blocks.extend([
            Block::Paragraph(sentences.join(" ")),
            Block::Figure(Figure {
                caption: locale.word("caption.season"),
                charts,
            }),
        ]);
    }
    blocks.extend(gaps(data, region, locale));
    blocks
}

/// What the monotone curve would put into the missing periods.
fn gaps(data: &Dataset, region: &Region, locale: Locale) -> Option<Block> {
    let curve = Curve::through(&region.cases, Method::Monotone)?;
    let [first, last] = curve.domain().map(|x| x as usize);
    let guesses: Vec<String> = (first..last)
        .filter(|at| region.cases[*at].is_none())
        .map(|at| {
            format!(
                "{}: {}",
                data.timeline.code(at),
                locale.count(curve.at(at as f64 + 1.0))
            )
        })
        .collect();
    (!guesses.is_empty())
        .then(|| Block::Paragraph(say!(locale, "season.gaps", guesses = listing(guesses))))
}
