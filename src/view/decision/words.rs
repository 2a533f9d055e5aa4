//! The finding of a decision brief, and the words that its parts share.

use crate::{
    base::{
        bounds::{Bounds, Estimate},
        text::{Locale, say},
    },
    expr::print::rounded,
    study::decision::{Choice, Decision, FEWEST_CASES, FEWEST_YEARS, Flaw},
    view::cases,
};

pub fn label(choice: &Choice, locale: Locale) -> String {
    choice.strategy.label.get(locale.lang).to_owned()
}

/// The place that the counts are of, or else their file.
pub fn place(decision: &Decision, locale: Locale) -> String {
    let place = cases::place(&decision.fitting.data, locale);
    place.unwrap_or_else(|| locale.word("cases.this_area"))
}

/// A number of cases to two digits, since no more is known.
pub fn about(cases: f64, locale: Locale) -> String {
    // Adding zero drops the sign of -0.
    locale.count(rounded(cases, 2).round() + 0.0)
}

pub fn range(ends: Bounds, locale: Locale) -> String {
    locale.interval(ends.map(|end| about(end, locale)))
}

/// "1,200 (400 to 3,000)".
pub fn with_range(cases: Estimate, locale: Locale) -> String {
    format!(
        "{} ({})",
        about(cases.value, locale),
        range(cases.bounds(), locale)
    )
}

/// What is coming, and what would help most. With a flaw it says why there is no figure.
pub fn finding(decision: &Decision, locale: Locale) -> String {
    if let Some(reason) = flaw(decision, locale) {
        return say!(locale, "decision.no_figure", reason = reason);
    }

    let cases = decision.baseline.totals[2];
    let coming = say!(
        locale,
        "decision.coming",
        date = decision.now,
        cases = about(cases.value, locale),
        range = range(cases.bounds(), locale)
    );

    let advice = match decision.advised() {
        None => locale.word("decision.no_use"),
        Some(choice) => say!(
            locale,
            "decision.advice",
            strategy = label(choice, locale),
            cases = about(choice.averted_in_year().value, locale),
            range = range(choice.averted_in_year().bounds(), locale)
        ),
    };
    format!("{coming} {advice}")
}

/// Why the data cannot bear a figure, as a clause.
pub fn flaw(decision: &Decision, locale: Locale) -> Option<String> {
    let fitting = &decision.fitting;
    let span = fitting
        .data
        .timeline
        .interval
        .span(fitting.observations.size());

    Some(match decision.flaw? {
        Flaw::TooShort => say!(locale, "flaw.too_short", span = span, years = FEWEST_YEARS),
        Flaw::TooFewCases => say!(locale, "flaw.too_few_cases", cases = FEWEST_CASES),
        Flaw::TooManyGaps => locale.word("flaw.too_many_gaps"),
        Flaw::Untested => locale.word("flaw.untested"),
        Flaw::BeatenByPersistence => locale.word("flaw.beaten_by_persistence"),
        Flaw::BeatenBySeasons => locale.word("flaw.beaten_by_seasons"),
        Flaw::AgainstForecast => locale.word("flaw.against_forecast"),
    })
}

/// What a month's wait would cost the advised strategy, and which gives most for the money.
pub fn consequences(decision: &Decision, locale: Locale) -> Vec<String> {
    let Some(advised) = decision.advised() else {
        return Vec::new();
    };

    let mut sentences = Vec::new();
    if let Some(lost) = advised.lost_by_waiting {
        sentences.push(if lost.lower > 0.0 {
            say!(
                locale,
                "decision.waiting_costs",
                cases = with_range(lost, locale)
            )
        } else if lost.upper < 0.0 {
            say!(
                locale,
                "decision.waiting_gains",
                cases = about(-lost.value, locale)
            )
        } else {
            say!(
                locale,
                "decision.waiting_unclear",
                range = range(lost.bounds(), locale)
            )
        });
    }
    if advised.only_postpones() {
        sentences.push(locale.word("decision.postpones"));
    }
    if let Some(cheapest) = decision.best_value() {
        sentences.push(say!(
            locale,
            "decision.best_value",
            strategy = label(cheapest, locale)
        ));
    }
    sentences
}
