//! What a comparison of strategies says, in words.

pub use crate::view::scenario::wording::about;
use crate::{
    base::text::{Locale, listing, say},
    scenario::Scenario,
    study::strategies::{Advice, Contender, Contest},
};

/// What people call a strategy, or doing nothing.
pub fn label(contender: &Contender, locale: Locale) -> String {
    match &contender.strategy {
        Some(strategy) => strategy.label.get(locale.lang).to_owned(),
        None => locale.word("compare.none"),
    }
}

/// Which strategy does best, and what speaks for the others.
pub fn finding(scenario: &Scenario, contest: &Contest, locale: Locale) -> String {
    let span = scenario.clock.unit.span(scenario.clock.end);
    match contest.advice() {
        Advice::ByPeak => locale.word("compare.by_peak"),
        Advice::NoUse => say!(locale, "compare.no_use", span = span),
        Advice::Averts { cases, share } => {
            let key = if contest.ranked.len() == 1 {
                "compare.only"
            } else {
                "compare.best"
            };

            let mut sentences = vec![say!(
                locale,
                key,
                name = label(contest.best(), locale),
                averted = about(scenario, cases, locale),
                share = locale.percent(share),
                span = span
            )];
            sentences.extend(reservations(contest, locale));
            sentences.join(" ")
        }
    }
}

/// The reasons why the strategy with the fewest cases may not be the one to choose.
fn reservations(contest: &Contest, locale: Locale) -> Vec<String> {
    let mut sentences = Vec::new();
    if contest.best().only_postpones() {
        sentences.push(say!(locale, "compare.but_postpones"));
    }

    if let Some(rival) = contest.close_rival() {
        let name = label(rival, locale);
        let share = locale.percent(rival.wins());
        sentences.push(say!(locale, "compare.close", name = name, share = share));
    }
    if let Some(safest) = contest.safest() {
        let name = label(safest, locale);
        sentences.push(say!(locale, "compare.fewest_deaths", name = name));
    }
    if let Some(cheapest) = contest.cheapest() {
        let name = label(cheapest, locale);
        sentences.push(say!(locale, "compare.cheapest", name = name));
    }
    sentences
}

/// What the ranking does and does not say.
pub fn remarks(scenario: &Scenario, contest: &Contest, locale: Locale) -> Vec<String> {
    let mut remarks = Vec::new();

    // How sure the first place is.
    let best = contest.best();
    if best.spread.is_some() && best.averted.is_some() {
        remarks.push(say!(
            locale,
            "compare.draws",
            draws = contest.draws as usize,
            name = label(best, locale),
            share = locale.percent(best.wins())
        ));
    }

    // Whose gains do not last.
    let postponing: Vec<String> = contest
        .ranked
        .iter()
        .filter(|contender| contender.only_postpones())
        .map(|contender| label(contender, locale))
        .collect();
    if !postponing.is_empty() {
        let names = listing(&postponing);
        let span = scenario.clock.unit.span(contest.later_horizon);
        remarks.push(say!(
            locale,
            "compare.postponing",
            names = names,
            span = span
        ));
    }

    if contest.ranked.iter().all(|own| own.cost.is_none()) {
        remarks.push(say!(locale, "compare.no_costs"));
    }
    remarks
}

/// A table's caption, and what its costs are counted in if the scenario says so.
pub fn with_currency(caption: &'static str, scenario: &Scenario, locale: Locale) -> String {
    let caption = locale.word(caption);
    match &scenario.currency {
        Some(currency) => format!(
            "{caption} {}",
            say!(
                locale,
                "caption.currency",
                currency = currency.get(locale.lang)
            )
        ),
        None => caption,
    }
}
