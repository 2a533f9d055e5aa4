//! What each strategy does, in words.

use crate::{
    base::text::{Locale, listing, msg, say},
    model::{Evaluator, Formula},
    scenario::{Change, Effect, Pulse, Scenario, Strategy},
    study::strategies::Contest,
    view::{
        Block, Table,
        scenario::{described, described_parameter},
    },
};

/// The most actions that are spelt out for one strategy.
const MOST_ACTIONS: usize = 12;

/// Each strategy with its actions, in the order of the ranking.
pub fn table(scenario: &Scenario, contest: &Contest, locale: Locale) -> Block {
    let narrator = Narrator {
        scenario,
        rates: scenario.system.evaluator(),
        locale,
    };

    let mut rows = Vec::new();
    for contender in &contest.ranked {
        if let Some(strategy) = &contender.strategy {
            let label = strategy.label.get(locale.lang).to_owned();
            rows.push([label, narrator.strategy(strategy)]);
        }
    }

    Table::new(locale.word("caption.actions"))
        .words(locale, &["column.strategy", "column.actions"])
        .rows(rows)
}

/// Describes actions, with their amounts at the scenario's own values.
struct Narrator<'a> {
    scenario: &'a Scenario,
    rates: Evaluator<'a>,
    locale: Locale,
}

impl Narrator<'_> {
    /// A sentence for each change and each pulse, and one for the cost.
    fn strategy(&self, strategy: &Strategy) -> String {
        let changes = strategy.changes.iter().map(|change| self.change(change));
        let pulses = strategy.pulses.iter().map(|pulse| self.pulse(pulse));
        let mut sentences: Vec<String> = changes.chain(pulses).take(MOST_ACTIONS).collect();

        if let Some(cost) = &strategy.cost {
            sentences.push(say!(self.locale, "action.cost", cost = self.amount(cost)));
        }
        sentences.join(" ")
    }

    /// A parameter that is set or scaled for a period.
    fn change(&self, change: &Change) -> String {
        let when = if change.until.is_finite() {
            let from = self.moment(change.from);
            let until = self.moment(change.until);
            msg!("action.between", from = from, until = until)
        } else {
            msg!("action.from", from = self.moment(change.from.max(0.0)))
        };

        let key = match change.effect {
            Effect::Set => "action.set",
            Effect::Scale => "action.scale",
        };
        let name = described_parameter(self.scenario, change.parameter, self.locale);
        let amount = self.amount(&change.amount);
        say!(self.locale, key, name = name, amount = amount, when = when)
    }

    /// A share of a compartment that is moved or removed at some times.
    fn pulse(&self, pulse: &Pulse) -> String {
        let model = self.scenario.model();
        let share = self.locale.percent(self.amount(&pulse.fraction));
        let from = described(model, pulse.from, self.locale);
        let when = listing(pulse.times.iter().map(|&time| self.moment(time)));

        let key = match pulse.to {
            Some(_) => "action.move",
            None => "action.remove",
        };
        let to = pulse.to.map(|to| described(model, to, self.locale));
        let to = to.unwrap_or_default();
        say!(
            self.locale,
            key,
            share = share,
            from = from,
            to = to,
            when = when
        )
    }

    fn amount(&self, formula: &Formula) -> f64 {
        let amount = self.scenario.amount(formula, &self.rates);
        amount.unwrap_or(f64::NAN)
    }

    /// A date, or the model's own time if the scenario has no calendar.
    fn moment(&self, time: f64) -> String {
        let clock = &self.scenario.clock;
        match clock.date_at(time) {
            Some(date) => self.locale.date(date),
            None => self.locale.say(&clock.unit.moment(time)),
        }
    }
}
