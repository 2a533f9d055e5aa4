//! The run, told in a few sentences.

use crate::{
    base::text::{Locale, say},
    study::{Shape, Study},
    view::scenario::{calendar::when, wording::about},
};

/// How many fall ill, how the epidemic moves, and whether its later waves can be believed.
pub fn story(study: &Study, locale: Locale) -> Vec<String> {
    let mut story = size(study, locale);
    if let Some(sentence) = movement(study, locale) {
        story.push(sentence);
    }

    if let Some(time) = study.curve.outcome.comeback_after {
        let when = when(&study.scenario, time, locale);
        story.push(say!(locale, "story.comeback", when = when));
    }
    story
}

/// The cases beside the population.
fn size(study: &Study, locale: Locale) -> Vec<String> {
    if study.scenario.is_in_shares() {
        return vec![locale.word("story.shares")];
    }
    let Some(cases) = study.curve.outcome.cases else {
        return Vec::new();
    };

    let clock = &study.scenario.clock;
    let everyone = study.people_at_start();
    let mut sentences = vec![say!(
        locale,
        "story.cases",
        cases = about(&study.scenario, cases, locale),
        span = clock.unit.span(clock.end),
        people = locale.count(everyone)
    )];

    if cases > everyone {
        sentences.push(locale.word("story.more_cases_than_people"));
    }
    sentences
}

/// The way from the people infected at the start to the peak.
fn movement(study: &Study, locale: Locale) -> Option<String> {
    let scenario = &study.scenario;
    let peak = study.curve.outcome.peak?;

    let key = match study.shape()? {
        Shape::NoInfection => "story.no_infection",
        Shape::Falls => "story.falls",
        Shape::LevelsOff => "story.levels_off",
        Shape::StillRising => "story.still_rising",
        Shape::Peaks => "story.peak",
    };

    Some(say!(
        locale,
        key,
        start = about(scenario, study.infected_at_start(), locale),
        peak = about(scenario, peak.value, locale),
        when = when(scenario, peak.time, locale)
    ))
}
