//! The outlook in words: a sentence for a page, and a few words for a list.

use crate::{
    analysis::{Analysis, Outlook},
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    scenario::Scenario,
    view::scenario::season,
};

/// A list shows R0 as a range once its highest value is this many times its lowest. Below that,
/// the digits of a list would not tell the two apart.
const VISIBLE_CHANGE: f64 = 1.001;

/// The one sentence to remember.
pub fn finding(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> String {
    if let Some(flaw) = &analysis.flaw {
        return locale.say(&flaw.message);
    }

    let outlook = outlook(analysis, locale);
    match analysis.season() {
        Some(own) => format!("{outlook} {}", season::when(scenario, own, locale)),
        None => outlook,
    }
}

/// What R0 and the other signs say.
fn outlook(analysis: &Analysis, locale: Locale) -> String {
    let r0 = locale.ratio(analysis.r0().unwrap_or(f64::NAN));
    let r_start = locale.ratio(analysis.r_start.unwrap_or(f64::NAN));
    let is_seasonal = analysis.season().is_some();
    let over = season::over(analysis.season().and_then(|own| own.usual), locale);
    let is_held_back = analysis.r_start.is_some_and(|number| number < 1.0);

    // R0 is said to move only if the ends of its range differ as they are printed.
    let range = analysis.frozen_range.unwrap_or_default();
    let low = locale.ratio(range.lower);
    let high = locale.ratio(range.upper);
    let moves = low != high;

    match analysis.outlook {
        Outlook::Unknown => locale.word("finding.unknown"),
        Outlook::Spreads if is_seasonal => {
            say!(locale, "finding.spreads_over_seasons", r0 = r0, over = over)
        }
        Outlook::DiesOut if is_seasonal => {
            say!(locale, "finding.dies_over_seasons", r0 = r0, over = over)
        }
        Outlook::Imported if is_seasonal => say!(
            locale,
            "finding.imported_over_seasons",
            r0 = r0,
            over = over
        ),
        Outlook::OutbreakFirst if is_seasonal || is_held_back => {
            say!(locale, "finding.outbreak_in_run", r0 = r0)
        }
        Outlook::Spreads if moves => {
            say!(locale, "finding.spreads_all_year", low = low, high = high)
        }
        Outlook::Spreads if is_held_back => {
            say!(locale, "finding.spreads_later", r0 = r0, r_start = r_start)
        }
        Outlook::Spreads => say!(locale, "finding.spreads", r0 = r0),
        Outlook::AtThreshold => locale.word("finding.at_threshold"),
        Outlook::Seasonal if analysis.cycles => say!(locale, "finding.unsettled", r0 = r0),
        Outlook::Seasonal if moves => say!(locale, "finding.seasonal", low = low, high = high),
        Outlook::Seasonal => say!(locale, "finding.seasonal_flat", r0 = r0),
        Outlook::Persists => say!(locale, "finding.persists", r0 = r0),
        Outlook::OutbreakFirst => {
            say!(locale, "finding.outbreak_first", r0 = r0, r_start = r_start)
        }
        Outlook::Imported => say!(locale, "finding.imported", r0 = r0),
        Outlook::DiesOut => say!(locale, "finding.dies_out", r0 = r0),
    }
}

/// A few words, for lists.
pub fn verdict(outlook: Outlook, locale: Locale) -> String {
    locale.word(match outlook {
        Outlook::Unknown => "verdict.unknown",
        Outlook::Spreads => "verdict.spreads",
        Outlook::AtThreshold => "verdict.at_threshold",
        Outlook::Seasonal => "verdict.seasonal",
        Outlook::Persists => "verdict.persists",
        Outlook::OutbreakFirst => "verdict.outbreak_first",
        Outlook::Imported => "verdict.imported",
        Outlook::DiesOut => "verdict.dies_out",
    })
}

/// R0 for lists: its range where there is no single one.
pub fn listed_r0(analysis: &Analysis, locale: Locale) -> String {
    if let Some(range) = analysis.frozen_range
        && analysis.is_frozen()
        && range.upper > VISIBLE_CHANGE * range.lower
    {
        return short_range(range, locale);
    }

    match analysis.r0() {
        Some(r0) => locale.ratio(r0),
        None => "-".to_owned(),
    }
}

/// "0.04-2.3", with so few digits that it fits the column of a single number.
fn short_range(range: Bounds, locale: Locale) -> String {
    let ends = range.map(|end| {
        let digits = if end < 0.1 { 1 } else { 2 };
        locale.significant(end, digits)
    });
    format!("{}-{}", ends.lower, ends.upper)
}
