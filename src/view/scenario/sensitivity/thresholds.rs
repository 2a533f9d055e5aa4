//! The changes that would bring R0 to 1, in words.

use crate::{
    analysis::{Analysis, Tipping},
    base::text::{Locale, say},
    scenario::Scenario,
    study::levers::Levers,
    view::{Block, scenario::described_parameter},
};

/// For page one: the changes that would end the spread, if there are any worth naming.
pub fn headline(scenario: &Scenario, levers: &Levers, locale: Locale) -> Option<String> {
    let named = levers.headline(scenario);
    if named.is_empty() {
        return None;
    }

    let mut sentences = vec![locale.word("lever.lead")];
    for lever in named {
        sentences.push(tipping(scenario, lever, levers.sensitivity.value, locale));
    }
    Some(sentences.join(" "))
}

/// A list of the changes that would each bring R0 to 1. Nothing if there are none to list.
pub fn tippings(
    scenario: &Scenario,
    analysis: &Analysis,
    tippings: &[Tipping],
    locale: Locale,
) -> Vec<Block> {
    let Some(r0) = analysis.r0().filter(|_| !tippings.is_empty()) else {
        return Vec::new();
    };

    let mut changes: Vec<String> = tippings
        .iter()
        .map(|lever| tipping(scenario, lever, r0, locale))
        .collect();

    // Immunity is one more lever.
    if let Some(share) = analysis.share_to_immunise() {
        let share = locale.percent(share);
        changes.push(say!(locale, "lever.immunise", share = share));
    }
    if analysis.is_frozen() {
        changes.push(locale.word("lever.frozen"));
    }

    let lead = if r0 > 1.0 {
        "lever.lead"
    } else {
        "lever.lead_below"
    };
    vec![Block::Paragraph(locale.word(lead)), Block::Bullets(changes)]
}

/// One change, such as "Biting rate (B) must fall by 59%, from 0.8 to 0.326."
pub fn tipping(scenario: &Scenario, tipping: &Tipping, r0: f64, locale: Locale) -> String {
    // In print, a label needs no symbol beside it.
    let name = match &scenario.parameters[tipping.parameter].label {
        Some(label) if locale.is_typeset() => label.get(locale.lang).to_owned(),
        _ => described_parameter(scenario, tipping.parameter, locale),
    };
    let Some(value) = tipping.value else {
        let range = locale.interval(tipping.searched.map(|end| locale.significant(end, 2)));
        return say!(locale, "lever.none", name = name, range = range);
    };

    // Above the threshold the change is a demand, and below it an allowance. A change from zero
    // has no percentage.
    let is_spreading = r0 > 1.0;
    let falls = value < tipping.current;
    let key = match (is_spreading, falls) {
        _ if tipping.change().is_none() => "lever.reaches",
        (true, true) => "lever.must_fall",
        (true, false) => "lever.must_rise",
        (false, true) => "lever.may_fall",
        (false, false) => "lever.may_rise",
    };

    let sentence = say!(
        locale,
        key,
        name = name,
        share = locale.percent(tipping.change().unwrap_or(0.0).abs()),
        from = locale.significant(tipping.current, 3),
        to = locale.significant(value, 3)
    );
    if tipping.is_not_enough {
        format!("{sentence} {}", locale.word("lever.not_enough"))
    } else if tipping.is_jump {
        format!("{sentence} {}", locale.word("lever.jump"))
    } else {
        sentence
    }
}
