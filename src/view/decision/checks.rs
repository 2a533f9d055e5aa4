//! How sure a decision is: its assumptions, and how its model has been tried.

use super::words::{about, label, range};
use crate::{
    base::{
        files::Origin,
        text::{Locale, listing, say},
    },
    scenario::Scenario,
    study::decision::{Agreement, Decision, Dependence},
    view::{cases::caveats::is_old, scenario::described_parameter},
};

/// Figures within this factor of each other are called much the same.
const MUCH_THE_SAME: f64 = 1.25;

/// What a reader must know before acting, the weightiest first.
pub fn caveats(scenario: &Scenario, decision: &Decision, locale: Locale) -> Vec<String> {
    let mut caveats = Vec::from_iter(about_the_data(decision, locale));
    let mut assumed = vec![assumptions(decision, locale)];

    if decision.flaw.is_none() {
        let dependences = decision
            .dependences
            .iter()
            .filter(|_| decision.advised().is_some());
        let sentences: Vec<String> = dependences
            .map(|own| dependence(scenario, own, locale))
            .collect();
        if !sentences.is_empty() {
            assumed.push(say!(
                locale,
                "decision.rests_on",
                parts = sentences.join(" ")
            ));
        }
    }

    caveats.push(assumed.join(" "));

    let mut trials = Vec::from_iter(record(decision, locale));
    trials.extend(opinion(decision, locale));
    if decision.fitting.fit.quality.is_poor() && decision.flaw.is_none() {
        trials.push(locale.word("decision.poor_fit"));
    }
    if !trials.is_empty() {
        caveats.push(trials.join(" "));
    }
    caveats
}

/// Says so if the counts are an example, or so old that "now" is long past.
fn about_the_data(decision: &Decision, locale: Locale) -> Option<String> {
    if let [Origin::Bundled(_)] = decision.fitting.data.files[..] {
        return Some(locale.word("decision.example"));
    }

    is_old(&decision.fitting.data).then(|| say!(locale, "decision.old", date = decision.now))
}

/// That effects and costs are assumed, and whether the ranking would change within their ranges.
fn assumptions(decision: &Decision, locale: Locale) -> String {
    let steadiness = &decision.steadiness;
    if !steadiness.has_ranges {
        return locale.word("decision.assumed_without_ranges");
    }

    let prompt = decision.prompt();
    let named = |at: &usize| label(prompt[*at], locale);
    let rivals: Vec<String> = steadiness
        .swaps
        .iter()
        .filter(|pair| pair[0] == 0)
        .map(|pair| named(&pair[1]))
        .collect();

    let mut sentences = vec![locale.word("decision.assumed")];
    if prompt.len() > 1 {
        sentences.push(if steadiness.swaps.is_empty() {
            locale.word("decision.order_holds")
        } else if rivals.is_empty() {
            locale.word("decision.first_holds")
        } else {
            say!(locale, "decision.first_may_change", names = listing(rivals))
        });
    }
    if steadiness.cheapest.len() > 1 && decision.flaw.is_none() {
        sentences.push(locale.word("decision.value_may_change"));
    }
    sentences.join(" ")
}

/// One parameter's part in the sentence on what counts cannot settle.
fn dependence(scenario: &Scenario, dependence: &Dependence, locale: Locale) -> String {
    let parameter = &scenario.parameters[dependence.parameter];
    let name = match &parameter.label {
        Some(label) => in_sentence(label.get(locale.lang)),
        None => described_parameter(scenario, dependence.parameter, locale),
    };

    let Dependence {
        values, averted, ..
    } = *dependence;
    let is_share = values.lower >= 0.0 && values.upper <= 1.0;
    let values = values.map(|own| {
        if is_share {
            locale.percent(own)
        } else {
            locale.number(own)
        }
    });

    let is_same = averted.lower < MUCH_THE_SAME * averted.upper
        && averted.upper < MUCH_THE_SAME * averted.lower;
    if is_same {
        return say!(
            locale,
            "decision.rests_little",
            name = name,
            range = locale.interval(values)
        );
    }
    say!(
        locale,
        "decision.rests_much",
        name = name,
        low = values.lower,
        high = values.upper,
        at_low = about(averted.lower, locale),
        at_high = about(averted.upper, locale)
    )
}

/// A label without its first capital, unless that is part of an abbreviation.
fn in_sentence(label: &str) -> String {
    let mut letters = label.chars();
    match letters.next() {
        Some(first) if letters.as_str().starts_with(char::is_lowercase) => {
            first.to_lowercase().chain(letters).collect()
        }
        _ => label.to_owned(),
    }
}

/// How the model did on the file's own past.
fn record(decision: &Decision, locale: Locale) -> Option<String> {
    let record = decision.record?;
    let key = match (
        record.against_persistence > 1.0,
        record.against_seasons.map(|own| own > 1.0),
    ) {
        (false, Some(false)) => "decision.beat_both",
        (false, Some(true)) => "decision.beat_persistence_only",
        (false, None) => "decision.beat_persistence",
        (true, _) => "decision.beaten",
    };
    let miss = locale.decimals(record.typical_miss, 1);
    Some(say!(
        locale,
        "decision.record",
        count = record.quarters,
        miss = miss,
        verdict = locale.word(key)
    ))
}

/// How its projection compares with the statistical forecast.
fn opinion(decision: &Decision, locale: Locale) -> Option<String> {
    let opinion = decision.opinion.as_ref()?;
    let key = match opinion.agreement() {
        Agreement::Agrees => "decision.forecast_agrees",
        Agreement::Differs | Agreement::Conflicts => "decision.forecast_differs",
    };
    Some(say!(
        locale,
        key,
        months = opinion.months,
        projected = about(opinion.projected, locale),
        forecast = about(opinion.forecast.value, locale),
        range = range(opinion.forecast.bounds(), locale)
    ))
}
