//! The key numbers of an analysis and of a run.

use crate::{
    analysis::{Analysis, Outlook},
    base::text::{Locale, say},
    model::Usual,
    scenario::Scenario,
    simulate::Outcome,
    view::{
        KeyNumber,
        scenario::{
            calendar::when,
            wording::{about, has_vectors, people},
        },
    },
};

/// R0, and whichever of the numbers beside it add something.
pub fn reproduction_keys(
    scenario: &Scenario,
    analysis: &Analysis,
    locale: Locale,
) -> Vec<KeyNumber> {
    let mut keys = Vec::new();
    let mut add = |label: &'static str, value: String| {
        let label = locale.word(label);
        keys.push(KeyNumber { value, label });
    };

    if let Some(threshold) = &analysis.threshold {
        let meaning = Meaning::of(scenario, analysis);
        add(meaning.label(), locale.ratio(threshold.r0()));

        if matches!(meaning, Meaning::PerBite | Meaning::PerStage)
            && let Some(number) = threshold.per_person
        {
            let label = if has_vectors(scenario.model()) {
                "key.per_person"
            } else {
                "key.per_person_direct"
            };
            add(label, locale.ratio(number));
        }
    }
    if let Some(number) = analysis
        .notable_r_start()
        .filter(|_| analysis.season().is_none())
    {
        add("key.r_start", locale.ratio(number));
    }
    if let Some(share) = analysis.share_to_immunise() {
        add("key.immunise", locale.percent(share));
    }
    keys
}

/// R0 alone with its meaning, and the immunity that it calls for. Nothing where it would mislead.
pub fn headline_keys(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<KeyNumber> {
    let meaning = Meaning::of(scenario, analysis);
    let Some(r0) = analysis
        .r0()
        .filter(|_| !matches!(meaning, Meaning::Frozen | Meaning::LongRun))
    else {
        return Vec::new();
    };

    let mut keys = vec![KeyNumber {
        value: locale.ratio(r0),
        label: say!(locale, "key.r0_meant", label = locale.word(meaning.label())),
    }];
    keys.extend(analysis.share_to_immunise().map(|share| KeyNumber {
        value: locale.percent(share),
        label: locale.word("key.immunise"),
    }));
    keys
}

/// How a reader is to take R0.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    /// It holds for the rates at time 0.
    Frozen,
    /// It holds only after a first outbreak. Beside that outbreak, a tiny number of people per
    /// person would reassure falsely, so none is shown.
    LongRun,
    /// It counts one step between people and mosquitoes, so the people per person go beside it.
    PerBite,
    /// It counts one step from stage to stage, since the model lists those as new infections.
    PerStage,
    /// It holds over all seasons together, which may stand in for a measured series.
    Periodic(Option<Usual>),
    /// It is the people that one person infects.
    PerPerson,
}

impl Meaning {
    fn of(scenario: &Scenario, analysis: &Analysis) -> Self {
        if analysis.is_frozen() {
            Self::Frozen
        } else if analysis.outlook == Outlook::OutbreakFirst {
            Self::LongRun
        } else if let Some(season) = analysis.season() {
            Self::Periodic(season.usual)
        } else if scenario.model().counts_passages() {
            Self::PerStage
        } else if has_vectors(scenario.model()) {
            Self::PerBite
        } else {
            Self::PerPerson
        }
    }

    /// The catalogue's key for the words under R0.
    fn label(self) -> &'static str {
        match self {
            Self::Frozen => "key.r0_frozen",
            Self::LongRun => "key.r0_long_run",
            Self::PerBite => "key.r0_per_bite",
            Self::PerStage => "key.r0_per_stage",
            Self::Periodic(None) => "key.r0_periodic",
            Self::Periodic(Some(Usual::AverageYear)) => "key.r0_average_year",
            Self::Periodic(Some(Usual::WholeSpan)) => "key.r0_span",
            Self::PerPerson => "key.r0",
        }
    }
}

/// The cases and the peak, as far as the model has them.
pub fn outcome_keys(scenario: &Scenario, outcome: &Outcome, locale: Locale) -> Vec<KeyNumber> {
    let clock = &scenario.clock;
    let people = if locale.is_typeset() { about } else { people };
    let mut keys = Vec::new();

    if let Some(cases) = outcome.cases {
        let label = if scenario.is_in_shares() {
            "key.cases_share"
        } else {
            "key.cases"
        };
        keys.push(KeyNumber {
            value: people(scenario, cases, locale),
            label: say!(locale, label, span = clock.unit.span(clock.end)),
        });
    }

    if let Some(peak) = outcome.peak {
        let label = if outcome.levels_off {
            "key.plateau"
        } else if peak.time < clock.end {
            "key.peak"
        } else {
            "key.peak_at_end"
        };
        keys.push(KeyNumber {
            value: people(scenario, peak.value, locale),
            label: say!(locale, label, when = when(scenario, peak.time, locale)),
        });
    }
    keys
}
