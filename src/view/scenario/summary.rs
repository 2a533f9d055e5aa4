//! Page one: the finding in plain words, the key numbers, one figure, and what the result rests on.

use super::{chance, sensitivity, strategies, time_axis, uncertainty};
use crate::{
    analysis::Analysis,
    base::text::{Locale, listing, msg, say},
    model::Host,
    scenario::Scenario,
    simulate::Outcome,
    study::{Outlook, Parts, Study, compare},
    view::{
        Block, KeyNumber, bullets,
        chart::{Chart, Ink},
    },
};

/// Within this distance of 1, a small error in a parameter can turn the conclusion round.
const NEAR_THRESHOLD: f64 = 0.1;

/// A few words, for lists.
pub fn verdict(outlook: Outlook, locale: Locale) -> String {
    let keys = [
        "verdict.unknown",
        "verdict.spreads",
        "verdict.at_threshold",
        "verdict.seasonal",
        "verdict.persists",
        "verdict.outbreak_first",
        "verdict.imported",
        "verdict.dies_out",
    ];
    locale.word(keys[outlook as usize])
}

/// R0 for lists, where one value would hide that it changes with time.
pub fn listed_r0(analysis: &Analysis, locale: Locale) -> String {
    match analysis.frozen_range {
        Some(range) if range[1] > 1.001 * range[0] => range
            .map(|number| locale.significant(number, if number < 0.1 { 1 } else { 2 }))
            .join("-"),
        _ => analysis.r0().map_or("-".to_owned(), |r0| locale.ratio(r0)),
    }
}

pub fn finding(analysis: &Analysis, locale: Locale) -> String {
    let ratio = |number: Option<f64>| locale.ratio(number.unwrap_or(f64::NAN));
    let (r0, r_start) = (ratio(analysis.r0()), ratio(analysis.r_start));
    let [low, high] = analysis
        .frozen_range
        .unwrap_or_default()
        .map(|number| locale.ratio(number));
    match Outlook::of(analysis) {
        Outlook::Unknown => locale.word("finding.unknown"),
        Outlook::Seasonal if low == high => say!(locale, "finding.seasonal_flat", r0 = r0),
        Outlook::Spreads if low != high => {
            say!(locale, "finding.spreads_all_year", low = low, high = high)
        }
        Outlook::Spreads if analysis.r_start.is_some_and(|number| number < 1.0) => {
            say!(locale, "finding.spreads_later", r0 = r0, r_start = r_start)
        }
        Outlook::Spreads => say!(locale, "finding.spreads", r0 = r0),
        Outlook::AtThreshold => locale.word("finding.at_threshold"),
        Outlook::Seasonal => say!(locale, "finding.seasonal", low = low, high = high),
        Outlook::Persists => say!(locale, "finding.persists", r0 = r0),
        Outlook::OutbreakFirst => {
            say!(locale, "finding.outbreak_first", r0 = r0, r_start = r_start)
        }
        Outlook::Imported => say!(locale, "finding.imported", r0 = r0),
        Outlook::DiesOut => say!(locale, "finding.dies_out", r0 = r0),
    }
}

pub fn has_vectors(scenario: &Scenario) -> bool {
    scenario.model().infected_people().len() < scenario.model().infected.len()
}

pub fn reproduction_keys(
    scenario: &Scenario,
    analysis: &Analysis,
    locale: Locale,
) -> Vec<KeyNumber> {
    let threshold = analysis.threshold.as_ref();
    let is_steady = !analysis.depends_on_time;
    let differs = |number: &f64| {
        analysis
            .r0()
            .is_none_or(|r0| (number / r0 - 1.0).abs() > 0.02 || (*number > 1.0) != (r0 > 1.0))
    };
    // Beside an outbreak, a tiny number of people per person would reassure falsely.
    let is_long_run = Outlook::of(analysis) == Outlook::OutbreakFirst;
    let r0_label = match () {
        () if !is_steady => "key.r0_frozen",
        () if is_long_run => "key.r0_long_run",
        () if has_vectors(scenario) => "key.r0_per_bite",
        () => "key.r0",
    };
    let per_person = threshold
        .and_then(|threshold| threshold.per_person)
        .filter(|_| is_steady && !is_long_run && has_vectors(scenario));
    let keys = [
        (r0_label, analysis.r0().map(|r0| locale.ratio(r0))),
        (
            "key.per_person",
            per_person.map(|number| locale.ratio(number)),
        ),
        (
            "key.r_start",
            analysis
                .r_start
                .filter(differs)
                .map(|number| locale.ratio(number)),
        ),
        (
            "key.immunise",
            threshold
                .and_then(|threshold| threshold.share_to_immunise())
                .filter(|_| is_steady)
                .map(|share| locale.percent(share)),
        ),
    ];
    keys.into_iter()
        .filter_map(|(label, value)| {
            Some(KeyNumber {
                value: value?,
                label: locale.word(label),
            })
        })
        .collect()
}

/// A number of people, which in a model written in proportions is a share of them.
pub fn people(scenario: &Scenario, number: f64, locale: Locale) -> String {
    if scenario.is_in_shares() {
        locale.percent(number)
    } else {
        locale.count(number)
    }
}

pub fn outcome_keys(scenario: &Scenario, outcome: &Outcome, locale: Locale) -> Vec<KeyNumber> {
    let (clock, key) = (&scenario.clock, |number: f64, label: String| KeyNumber {
        value: people(scenario, number, locale),
        label,
    });
    let cases = outcome.cases.map(|cases| {
        key(
            cases,
            say!(
                locale,
                if scenario.is_in_shares() {
                    "key.cases_share"
                } else {
                    "key.cases"
                },
                span = clock.unit.span(clock.end)
            ),
        )
    });
    let peak = outcome.peak.map(|peak| {
        let label = if outcome.levels_off {
            "key.plateau"
        } else if peak.time < clock.end {
            "key.peak"
        } else {
            "key.peak_at_end"
        };
        key(
            peak.value,
            say!(locale, label, when = clock.moment(peak.time)),
        )
    });
    cases.into_iter().chain(peak).collect()
}

fn story(study: &Study, locale: Locale) -> Vec<String> {
    let (scenario, outcome) = (&study.scenario, &study.curve.outcome);
    let (model, clock) = (scenario.model(), &scenario.clock);
    let at_start = |wanted: &dyn Fn(usize) -> bool| {
        (0..model.size())
            .filter(|compartment| wanted(*compartment))
            .map(|compartment| study.curve.columns[compartment][0])
            .sum::<f64>()
    };
    let everyone = at_start(&|compartment| model.hosts[compartment] == Host::Human);
    let mut story = Vec::new();
    if scenario.is_in_shares() {
        story.push(msg!("story.shares"));
    } else if let Some(cases) = outcome.cases {
        story.push(msg!(
            "story.cases",
            cases = locale.count(cases),
            span = clock.unit.span(clock.end),
            people = locale.count(everyone)
        ));
        story.extend((cases > everyone).then(|| msg!("story.more_cases_than_people")));
    }
    if let Some(peak) = outcome.peak {
        let start = at_start(&|compartment| {
            model.hosts[compartment] == Host::Human && model.is_infected(compartment)
        });
        let key = match () {
            () if peak.value == 0.0 => "story.no_infection",
            () if peak.time == 0.0 => "story.falls",
            () if outcome.levels_off => "story.levels_off",
            () if peak.time >= clock.end => "story.still_rising",
            () => "story.peak",
        };
        story.push(msg!(
            key,
            start = people(scenario, start, locale),
            peak = people(scenario, peak.value, locale),
            when = clock.moment(peak.time)
        ));
    }
    story.extend(
        outcome
            .comeback_after
            .map(|time| msg!("story.comeback", when = clock.moment(time))),
    );
    story.iter().map(|sentence| locale.say(sentence)).collect()
}

/// What a reader must know before trusting any number of this scenario.
pub fn provisos(scenario: &Scenario, locale: Locale) -> Vec<String> {
    let model = scenario.model();
    let notes = model
        .notes
        .iter()
        .chain(&scenario.notes)
        .chain(scenario.fit.iter().flat_map(|fit| &fit.notes));
    let notes = notes.map(|note| note.get(locale.lang).to_owned());
    let own: Vec<_> = scenario
        .parameters
        .iter()
        .filter(|parameter| !parameter.overridden)
        .collect();
    let illustrative: Vec<_> = own
        .iter()
        .filter(|parameter| parameter.illustrative)
        .map(|parameter| parameter.name())
        .collect();
    let unsourced: Vec<_> = own
        .iter()
        .filter(|parameter| {
            !parameter.illustrative && parameter.source.is_none() && !parameter.is_derived()
        })
        .map(|parameter| parameter.name())
        .collect();
    let people = (0..model.size())
        .filter(|compartment| model.hosts[*compartment] == Host::Human)
        .map(|compartment| &model.names[compartment]);
    let remarks = [
        (
            !illustrative.is_empty(),
            msg!("basis.illustrative", names = listing(&illustrative)),
        ),
        (
            !unsourced.is_empty(),
            msg!("basis.unsourced", names = listing(&unsourced)),
        ),
        (
            !scenario.overrides.is_empty(),
            msg!(
                "basis.overrides",
                changes = listing(scenario.overrides.iter().map(ToString::to_string))
            ),
        ),
        (
            model.hosts.contains(&Host::Other) && model.cases.is_none(),
            msg!("basis.people_assumed", names = listing(people)),
        ),
    ];
    notes
        .chain(
            remarks
                .iter()
                .filter(|(applies, _)| *applies)
                .map(|(_, remark)| locale.say(remark)),
        )
        .collect()
}

/// The provisos, and those that follow from the results.
pub fn basis(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<String> {
    let mut basis = provisos(scenario, locale);
    let remarks = [
        (
            analysis
                .r0()
                .is_some_and(|r0| (r0 - 1.0).abs() < NEAR_THRESHOLD),
            msg!("basis.near_threshold"),
        ),
        (
            scenario.overrides.is_empty()
                && compare(scenario, analysis)
                    .iter()
                    .any(|comparison| !comparison.agrees),
            msg!("basis.differs_from_source"),
        ),
    ];
    basis.extend(
        remarks
            .iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, remark)| locale.say(remark)),
    );
    basis
}

fn main_chart(study: &Study, parts: &Parts, locale: Locale) -> Chart {
    let (model, curve) = (study.scenario.model(), &study.curve);
    let infected = model.infected_people();
    let (title, columns) = if infected.is_empty() {
        ("chart.everyone", (0..model.size()).collect())
    } else {
        ("chart.infected_people", infected)
    };
    let chart = Chart::new(locale.word(title), time_axis(&study.scenario, locale));
    let chart = parts.bands.iter().flatten().fold(chart, |chart, bands| {
        uncertainty::banded(chart, bands, &columns, locale)
    });
    chart.line("", Ink::Blue, &curve.times, &curve.total(&columns))
}

/// The page shows whichever of the slower parts it is given.
pub fn page(study: &Study, parts: &Parts, locale: Locale) -> Vec<Block> {
    let (scenario, analysis) = (&*study.scenario, &study.analysis);
    let contest = parts.contest.iter().flatten().next();
    let keys = [
        outcome_keys(scenario, &study.curve.outcome, locale),
        reproduction_keys(scenario, analysis, locale),
    ]
    .concat();
    let mut story = story(study, locale);
    story.extend(
        parts
            .bands
            .iter()
            .flatten()
            .filter_map(|bands| uncertainty::cases_sentence(scenario, bands, locale)),
    );
    story.extend(
        parts
            .chance
            .iter()
            .flatten()
            .filter(|_| contest.is_none())
            .filter_map(|found| chance::sentence(scenario, found, locale)),
    );
    let mut basis = [
        vec![locale.word("basis.model")],
        basis(scenario, analysis, locale),
        super::warnings(scenario, analysis, locale),
    ]
    .concat();
    basis.extend(
        parts
            .r0_spread
            .filter(|_| !analysis.depends_on_time)
            .map(|spread| uncertainty::r0_sentence(scenario, spread, locale)),
    );
    basis.extend(
        contest
            .into_iter()
            .flat_map(|contest| strategies::remarks(scenario, contest, locale)),
    );
    let mut blocks = vec![Block::Finding(finding(analysis, locale))];
    blocks.extend(
        super::observed::verdict(study, locale).map(|(text, is_far)| {
            if is_far {
                Block::Finding(text)
            } else {
                Block::Paragraph(text)
            }
        }),
    );
    let fitting = parts
        .fit
        .iter()
        .flatten()
        .find(|fitting| fitting.is_recalled);
    let is_poor = fitting.is_some_and(|fitting| fitting.fit.quality.is_poor());
    blocks.extend(is_poor.then(|| Block::Finding(locale.word("fit.page_one"))));
    blocks.extend((!story.is_empty()).then(|| Block::Paragraph(story.join(" "))));
    // The ranking holds the cases and the peak already.
    let keys = if contest.is_some() {
        reproduction_keys(scenario, analysis, locale)
    } else {
        keys
    };
    blocks.extend((!keys.is_empty()).then_some(Block::Keys(keys)));
    blocks.extend(
        contest
            .into_iter()
            .flat_map(|contest| strategies::lead(scenario, contest, locale)),
    );
    blocks.push(
        match (
            contest,
            fitting.map(|fitting| super::fit::figures(fitting, locale)),
        ) {
            (Some(contest), _) => strategies::chart(scenario, contest, locale)
                .figure(locale.word("caption.strategies")),
            (None, Some([against_counts, _])) => against_counts,
            (None, None) => main_chart(study, parts, locale).figure(locale.word("caption.main")),
        },
    );
    blocks.extend(
        parts
            .levers
            .iter()
            .flatten()
            .filter_map(|levers| sensitivity::headline(scenario, levers, locale))
            .map(Block::Paragraph),
    );
    blocks.push(Block::Heading(locale.word("section.basis")));
    blocks.into_iter().chain(bullets(basis)).collect()
}
