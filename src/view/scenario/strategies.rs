//! Strategies ranked against doing nothing.

use serde_json::{Value, json};

use super::{described, described_parameter, summary::people, time_axis};
use crate::{
    base::text::{Locale, listing, msg, say},
    expr::print::rounded,
    model::Formula,
    scenario::{Effect, Scenario, Strategy},
    study::strategies::{AFTERMATH, Contender, Contest},
    view::{
        Block, Table, bullets,
        chart::{Chart, Ink},
        json::{merged, origin, outcome},
    },
};

/// More curves than this cannot be told apart, and more rows do not fit page one.
const SHOWN: usize = 6;

fn label(one: &Contender, locale: Locale) -> String {
    one.strategy.as_ref().map_or_else(
        || locale.word("compare.none"),
        |strategy| strategy.label.get(locale.lang).to_owned(),
    )
}

/// Three digits, which is all that a comparison of models can bear.
fn about(scenario: &Scenario, number: f64, locale: Locale) -> String {
    people(scenario, rounded(number, 3), locale)
}

pub fn finding(scenario: &Scenario, contest: &Contest, locale: Locale) -> String {
    let (best, span) = (
        &contest.ranked[0],
        scenario.clock.unit.span(scenario.clock.end),
    );
    let Some(share) = contest.share_averted(best) else {
        return locale.word("compare.by_peak");
    };
    if share < 0.01 {
        return say!(locale, "compare.no_use", span = span);
    }
    let key = if contest.ranked.len() == 1 {
        "compare.only"
    } else {
        "compare.best"
    };
    let averted = about(scenario, best.averted.unwrap_or(0.0), locale);
    let mut sentences = vec![msg!(
        key,
        name = label(best, locale),
        averted = averted,
        share = locale.percent(share),
        span = span
    )];
    sentences.extend(
        contest
            .only_postpones(best)
            .then(|| msg!("compare.but_postpones")),
    );
    let wins = |one: &&Contender| one.spread.as_ref().map_or(0.0, |spread| spread.best);
    let rival = contest.ranked[1..]
        .iter()
        .filter(|one| wins(one) >= 0.2)
        .max_by(|a, b| wins(a).total_cmp(&wins(b)));
    sentences.extend(rival.map(|rival| {
        msg!(
            "compare.close",
            name = label(rival, locale),
            share = locale.percent(wins(&rival))
        )
    }));
    let safest = contest
        .ranked
        .iter()
        .filter(|one| one.deaths < best.deaths.map(|deaths| 0.99 * deaths))
        .min_by(|a, b| a.deaths.unwrap_or(0.0).total_cmp(&b.deaths.unwrap_or(0.0)));
    sentences.extend(safest.map(|one| msg!("compare.fewest_deaths", name = label(one, locale))));
    let priced: Vec<_> = contest
        .ranked
        .iter()
        .filter_map(|one| Some((one, one.cost_per_case()?)))
        .collect();
    let cheapest = priced
        .iter()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .filter(|_| priced.len() > 1);
    sentences.extend(cheapest.map(|(one, _)| msg!("compare.cheapest", name = label(one, locale))));
    sentences
        .iter()
        .map(|sentence| locale.say(sentence))
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn ranking(scenario: &Scenario, contest: &Contest, most: usize, locale: Locale) -> Block {
    let clock = &scenario.clock;
    let row = |(rank, one): (usize, &Contender)| {
        let (outcome, is_strategy) = (&one.curve.outcome, one.strategy.is_some());
        let of_strategy = |text: Option<String>| text.filter(|_| is_strategy).unwrap_or_default();
        let count = |number: Option<f64>| {
            number.map_or(String::new(), |number| about(scenario, number, locale))
        };
        let delay = contest.delay(one).map(|delay| {
            if delay.abs() >= 10.0 || clock.end >= 100.0 {
                locale.decimals(delay, 0)
            } else {
                locale.decimals(delay, 1)
            }
        });
        let note = match contest.share_averted(one) {
            _ if contest.only_postpones(one) => locale.word("compare.postpones"),
            Some(share) if share < -0.001 => locale.word("compare.adds"),
            _ => String::new(),
        };
        let range = one
            .spread
            .as_ref()
            .filter(|_| one.averted.is_some())
            .map(|spread| {
                locale.old_interval(spread.averted_share.map(|share| locale.percent(share)))
            });
        [
            of_strategy(Some((rank + 1).to_string())),
            label(one, locale),
            count(outcome.cases),
            of_strategy(one.averted.map(|averted| about(scenario, averted, locale))),
            of_strategy(
                contest
                    .share_averted(one)
                    .map(|share| locale.percent(share)),
            ),
            of_strategy(range),
            count(outcome.peak.map(|peak| peak.value)),
            of_strategy(delay),
            count(one.deaths),
            one.cost_per_case().map_or(String::new(), |cost| {
                locale.significant(rounded(cost, 2), 2)
            }),
            note,
        ]
    };
    let table = Table::new(String::new())
        .numbers(locale, &["column.number"])
        .words(locale, &["column.strategy"]);
    let table = table.numbers(
        locale,
        &[
            "column.cases",
            "column.averted",
            "column.share",
            "column.share_range",
            "column.peak",
        ],
    );
    let table = table
        .numbers_under([say!(locale, "column.delay", unit = clock.unit.plural())])
        .numbers(locale, &["column.deaths", "column.cost_per_case"]);
    table.words(locale, &["column.note"]).rows(
        contest
            .ranked
            .iter()
            .take(most)
            .chain([&contest.baseline])
            .enumerate()
            .map(row),
    )
}

pub fn chart(scenario: &Scenario, contest: &Contest, locale: Locale) -> Chart {
    let (model, shown) = (
        scenario.model(),
        contest.ranked.iter().take(SHOWN).enumerate(),
    );
    let columns = Some(model.infected_people()).filter(|people| !people.is_empty());
    let title = locale.word(if columns.is_some() {
        "chart.infected_people"
    } else {
        "chart.everyone"
    });
    let columns = columns.unwrap_or_else(|| (0..model.size()).collect());
    let curves = [(Ink::Grey, &contest.baseline)]
        .into_iter()
        .chain(shown.map(|(rank, one)| (Ink::nth(rank), one)));
    curves.fold(
        Chart::new(title, time_axis(scenario, locale)),
        |chart, (ink, one)| {
            chart.line(
                label(one, locale),
                ink,
                &one.curve.times,
                &one.curve.total(&columns),
            )
        },
    )
}

/// What the ranking does and does not say.
pub fn remarks(scenario: &Scenario, contest: &Contest, locale: Locale) -> Vec<String> {
    let (best, clock) = (&contest.ranked[0], &scenario.clock);
    let postponing: Vec<String> = contest
        .ranked
        .iter()
        .filter(|one| contest.only_postpones(one))
        .map(|one| label(one, locale))
        .collect();
    let spread = best.spread.as_ref().filter(|_| best.averted.is_some());
    let remarks = [
        spread.map(|spread| {
            msg!(
                "compare.draws",
                draws = contest.draws as usize,
                name = label(best, locale),
                share = locale.percent(spread.best)
            )
        }),
        (!postponing.is_empty()).then(|| {
            msg!(
                "compare.postponing",
                names = listing(&postponing),
                span = clock.unit.span(AFTERMATH * clock.end)
            )
        }),
        contest
            .ranked
            .iter()
            .all(|one| one.cost.is_none())
            .then(|| msg!("compare.no_costs")),
    ];
    remarks
        .iter()
        .flatten()
        .map(|remark| locale.say(remark))
        .collect()
}

/// A strategy's actions in words.
fn actions(scenario: &Scenario, strategy: &Strategy, locale: Locale) -> String {
    let (clock, rates) = (&scenario.clock, scenario.system.evaluator());
    let amount = |formula: &Formula| scenario.amount(formula, &rates).unwrap_or(f64::NAN);
    let moment = |time: f64| {
        clock.date_at(time).map_or_else(
            || locale.say(&clock.unit.moment(time)),
            |date| locale.date(date),
        )
    };
    let changes = strategy.changes.iter().map(|change| {
        let when = match change.until.is_finite() {
            true => msg!(
                "action.between",
                from = moment(change.from),
                until = moment(change.until)
            ),
            false => msg!("action.from", from = moment(change.from.max(0.0))),
        };
        let key = if change.effect == Effect::Set {
            "action.set"
        } else {
            "action.scale"
        };
        say!(
            locale,
            key,
            name = described_parameter(scenario, change.parameter, locale),
            amount = amount(&change.amount),
            when = when
        )
    });
    let pulses = strategy.pulses.iter().map(|pulse| {
        let (name, key) = (
            |at: usize| described(scenario.model(), at, locale),
            if pulse.to.is_some() {
                "action.move"
            } else {
                "action.remove"
            },
        );
        let (share, when) = (
            locale.percent(amount(&pulse.fraction)),
            listing(pulse.times.iter().map(|time| moment(*time))),
        );
        say!(
            locale,
            key,
            share = share,
            from = name(pulse.from),
            to = pulse.to.map_or(String::new(), name),
            when = when
        )
    });
    let cost = strategy
        .cost
        .as_ref()
        .map(|cost| say!(locale, "action.cost", cost = amount(cost)));
    changes
        .chain(pulses)
        .take(12)
        .chain(cost)
        .collect::<Vec<_>>()
        .join(" ")
}

fn spreads(scenario: &Scenario, contest: &Contest, locale: Locale) -> Option<Block> {
    let row = |one: &Contender| {
        let spread = one.spread.as_ref()?;
        let range = |range: [f64; 2], applies: bool| {
            if applies {
                locale.old_interval(range.map(|end| about(scenario, end, locale)))
            } else {
                String::new()
            }
        };
        let cost = spread.cost_per_case.map(|cost| {
            if cost.is_finite() {
                locale.significant(rounded(cost, 2), 2)
            } else {
                locale.word("compare.unbounded")
            }
        });
        Some([
            label(one, locale),
            range(spread.cases, one.averted.is_some()),
            range(
                spread.averted,
                one.averted.is_some() && one.strategy.is_some(),
            ),
            range(spread.peak, one.curve.outcome.peak.is_some()),
            range(spread.deaths, one.deaths.is_some()),
            one.cost
                .map_or(String::new(), |_| locale.old_interval(cost)),
        ])
    };
    let rows: Vec<_> = contest
        .ranked
        .iter()
        .chain([&contest.baseline])
        .map(row)
        .collect::<Option<_>>()?;
    let table = Table::new(say!(
        locale,
        "caption.compare_spread",
        draws = contest.draws as usize
    ))
    .words(locale, &["column.strategy"]);
    Some(
        table
            .numbers(
                locale,
                &[
                    "column.cases",
                    "column.averted",
                    "column.peak",
                    "column.deaths",
                    "column.cost_per_case",
                ],
            )
            .rows(rows),
    )
}

/// What page one leaves out.
pub fn details(scenario: &Scenario, contest: &Contest, locale: Locale) -> Vec<Block> {
    let rows = contest.ranked.iter().filter_map(|one| {
        Some([
            label(one, locale),
            actions(scenario, one.strategy.as_ref()?, locale),
        ])
    });
    let table = Table::new(locale.word("caption.actions"))
        .words(locale, &["column.strategy", "column.actions"])
        .rows(rows);
    let (model, deaths) = (scenario.model(), scenario.model().deaths());
    let deaths = (!deaths.is_empty()).then(|| {
        Block::Paragraph(say!(
            locale,
            "compare.deaths",
            names = listing(deaths.iter().map(|at| &model.names[*at]))
        ))
    });
    let whole = (contest.ranked.len() > SHOWN && locale.typeset)
        .then(|| ranking(scenario, contest, usize::MAX, locale));
    [
        whole,
        Some(table),
        spreads(scenario, contest, locale),
        deaths,
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub fn lead(scenario: &Scenario, contest: &Contest, locale: Locale) -> Vec<Block> {
    vec![
        Block::Finding(finding(scenario, contest, locale)),
        ranking(
            scenario,
            contest,
            if locale.typeset { SHOWN } else { usize::MAX },
            locale,
        ),
    ]
}

pub fn blocks(scenario: &Scenario, contest: &Contest, locale: Locale) -> Vec<Block> {
    let figure = chart(scenario, contest, locale).figure(locale.word("caption.strategies"));
    lead(scenario, contest, locale)
        .into_iter()
        .chain(bullets(remarks(scenario, contest, locale)))
        .chain([figure])
        .chain(details(scenario, contest, locale))
        .collect()
}

pub fn json(scenario: &Scenario, contest: &Contest, locale: Locale) -> Value {
    let one = |one: &Contender| {
        let intervals = one.spread.as_ref().map(|spread| {
            let counted = |range: [f64; 2]| one.averted.map(|_| range);
            json!({
                "cases": counted(spread.cases), "averted": counted(spread.averted), "averted_share": counted(spread.averted_share),
                "peak": spread.peak, "peak_delay": spread.delay, "deaths": one.deaths.map(|_| spread.deaths),
                "cost_per_case_averted": one.cost.map(|_| spread.cost_per_case),
            })
        });
        let name = json!({"name": one.strategy.as_ref().map_or("none", |strategy| &strategy.name), "label": label(one, locale)});
        let effects = json!({
            "averted": one.averted, "averted_share": contest.share_averted(one), "peak_delay": contest.delay(one), "deaths": one.deaths,
            "cost": one.cost, "cost_per_case_averted": one.cost_per_case(),
            "only_postpones": contest.only_postpones(one), "averted_later": one.averted_later,
            "best_in_draws": one.averted.and(one.spread.as_ref()).map(|spread| spread.best), "intervals": intervals,
        });
        merged(merged(name, outcome(&one.curve.outcome)), effects)
    };
    let results = json!({
        "baseline": one(&contest.baseline), "strategies": contest.ranked.iter().map(one).collect::<Vec<_>>(),
        "draws": contest.draws, "later_horizon": AFTERMATH * scenario.clock.end, "warnings": remarks(scenario, contest, locale),
    });
    merged(origin(scenario, locale), results)
}
