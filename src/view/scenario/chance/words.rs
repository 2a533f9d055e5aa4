//! Sentences about the chance of a major outbreak, and about how it was found.

use std::ops::RangeInclusive;

use crate::{
    base::text::{Locale, Message, msg, say},
    expr::print::rounded,
    scenario::Scenario,
    simulate::stochastic::Sampler,
    study::{
        chance::{Answer, Caveat, Chance},
        stochastic::Ensemble,
    },
};

/// Below this chance, "times in 100" would round to never.
const HARDLY_EVER: f64 = 0.005;

/// Above this chance, it would round to always.
const NEARLY_ALWAYS: f64 = 0.995;

/// The chances for which "times in 10" is fine enough.
const MIDDLING: RangeInclusive<f64> = 0.15..=0.85;

/// The sentence for an official. Where theory does not describe the run, the simulation speaks.
pub fn sentence(scenario: &Scenario, chance: &Chance, locale: Locale) -> Option<String> {
    let message = match chance.answer()? {
        Answer::Branching(probability) => {
            let branching = &chance.branching;
            let who = if branching.is_from_one_person(scenario.model()) {
                msg!("chance.one_case")
            } else {
                msg!("chance.seeds", count = branching.seed_count() as usize)
            };
            msg!("chance.sentence", who = who, often = how_often(probability))
        }
        Answer::Simulated(simulated) => {
            let summary = &simulated.summary;
            msg!(
                "chance.sentence_simulated",
                major = summary.major as usize,
                runs = summary.runs() as usize,
                cases = summary.major_from as usize,
                span = scenario.clock.unit.span(scenario.clock.end)
            )
        }
    };

    Some(locale.say(&message))
}

/// "about 5 times in 10", in words that never round a chance to never or always.
fn how_often(chance: f64) -> Message {
    if chance < HARDLY_EVER {
        return msg!("chance.hardly_ever");
    }
    if chance > NEARLY_ALWAYS {
        return msg!("chance.nearly_always");
    }

    let whole = if MIDDLING.contains(&chance) {
        10.0
    } else {
        100.0
    };
    let times = (chance * whole).round();
    msg!("chance.about", times = times, whole = whole)
}

/// All that a reader should know before trusting the result.
pub fn warnings(chance: &Chance, locale: Locale) -> Vec<String> {
    let mut remarks = Vec::new();

    // A caveat already explains why the two methods differ.
    if let Some(caveat) = chance.branching.caveat {
        remarks.push(caveat_message(caveat));
    } else if chance.disagrees() {
        remarks.push(msg!("chance.disagrees"));
    }

    if let Some(simulated) = &chance.simulated
        && simulated.is_often_undecided()
    {
        let count = simulated.summary.undecided as usize;
        remarks.push(msg!("chance.undecided", count = count));
    }

    if !chance.branching.is_seeded() {
        remarks.push(msg!("chance.unseeded"));
    }

    let all = remarks.iter().chain(&chance.warnings);
    all.map(|remark| locale.say(remark)).collect()
}

fn caveat_message(caveat: Caveat) -> Message {
    match caveat {
        Caveat::Inapplicable => msg!("chance.no_branching"),
        Caveat::Imports => msg!("chance.imports"),
        Caveat::Strategy => msg!("chance.strategy"),
        Caveat::Frozen => msg!("chance.frozen"),
        Caveat::UsualYear => msg!("chance.usual_year"),
        Caveat::Conditions => msg!("chance.conditions"),
        Caveat::Unsettled => msg!("chance.unsettled"),
        Caveat::OneSeason => msg!("chance.one_season"),
        Caveat::Persists => msg!("chance.persists"),
    }
}

/// The name of a method of simulation, for the middle of a sentence.
pub fn method(sampler: Sampler, locale: Locale) -> String {
    match sampler {
        Sampler::Exact => locale.word("chance.exact"),
        Sampler::Leap => locale.word("chance.leap"),
        Sampler::Chain { dt } => say!(locale, "chance.chain", dt = dt),
    }
}

/// Says which method was chosen for the user, and why.
pub fn chosen_method(ensemble: &Ensemble<'_>, locale: Locale) -> String {
    say!(
        locale,
        "chance.chosen",
        method = method(ensemble.sampler, locale),
        events = locale.count(rounded(ensemble.events, 2))
    )
}
