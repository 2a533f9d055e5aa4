//! What each strategy does, in words.

use super::sentences::with_currency;
use crate::{
    base::text::{Arg, Locale, listing, msg, say},
    expr::Indexed,
    model::{Evaluator, Formula},
    scenario::{Act, Action, Change, Effect, Pulse, Scenario, Strategy, Times},
    view::{
        Block, Table,
        scenario::{described, described_parameter, labelled},
    },
};

/// The most actions that are spelt out for one strategy.
const MOST_ACTIONS: usize = 12;

/// Each strategy with its actions, in the order of the ranking.
pub fn table<'a>(
    scenario: &Scenario,
    ranked: impl Iterator<Item = &'a Strategy>,
    locale: Locale,
) -> Block {
    let narrator = Narrator {
        scenario,
        rates: scenario.system.evaluator(),
        locale,
    };

    let rows = ranked.map(|own| {
        [
            own.label.get(locale.lang).to_owned(),
            narrator.strategy(own),
        ]
    });

    Table::new(with_currency("caption.actions", scenario, locale))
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
        let describe = |action: &Action| match action {
            Action::Change {
                name,
                amount,
                changes,
            } => self.change(&strategy.changes[changes.clone()], name, amount),
            Action::Pulse {
                from,
                to,
                amount,
                pulse,
            } => self.pulse(&strategy.pulses[*pulse], [from, to], amount),
        };
        let actions = strategy.actions.iter().take(MOST_ACTIONS);
        let mut sentences: Vec<String> = actions.map(describe).collect();

        if let Some(cost) = &strategy.cost {
            sentences.push(say!(self.locale, "action.cost", cost = self.amount(cost)));
        }
        sentences.join(" ")
    }

    /// A parameter that is set or scaled for a period.
    fn change(&self, levels: &[Change], name: &Indexed, written: &Formula) -> String {
        let change = &levels[0];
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
        let name = match levels {
            [_] => described_parameter(self.scenario, change.parameter, self.locale),
            _ => {
                let entry = self.scenario.parameters[change.parameter]
                    .as_written
                    .as_ref();
                let label = entry.and_then(|entry| entry.label.as_ref());
                labelled(&name.to_string(), label, self.locale)
            }
        };
        let amount = self.common_amount(levels.iter().map(|own| &own.amount));
        let amount = amount.map_or_else(|| Arg::from(written.expr.to_string()), Arg::from);
        say!(self.locale, key, name = name, amount = amount, when = when)
    }

    /// Individuals that are moved, removed or added at some times.
    fn pulse(&self, pulse: &Pulse, ends: [&Option<Indexed>; 2], written: &Formula) -> String {
        let model = self.scenario.model();
        let (key, compartments) = match pulse.acts[0] {
            Act::Move { from, to: None, .. } => ("action.remove", [Some(from), None]),
            Act::Move { from, to, .. } => ("action.move", [Some(from), to]),
            Act::Add { to, .. } => ("action.add", [None, Some(to)]),
        };
        let [from, to] = [0, 1].map(|end| match (compartments[end], ends[end]) {
            (Some(only), _) if pulse.acts.len() == 1 => described(model, only, self.locale),
            (_, name) => name.as_ref().map(Indexed::to_string).unwrap_or_default(),
        });

        let amounts = pulse.acts.iter().map(|act| match act {
            Act::Move { fraction, .. } => fraction,
            Act::Add { amount, .. } => amount,
        });
        let amount = match self.common_amount(amounts) {
            Some(number) if from.is_empty() => Arg::from(number),
            Some(share) => Arg::from(self.locale.percent(share)),
            None => Arg::from(written.expr.to_string()),
        };

        let when = self.times(&pulse.times);
        say!(
            self.locale,
            key,
            share = amount,
            from = from,
            to = to,
            when = when
        )
    }

    /// "day 10, day 20", or "day 10 and then every 7 days, 8 times in all".
    fn times(&self, times: &Times) -> String {
        let clock = &self.scenario.clock;
        match *times {
            Times::Listed(ref times) => listing(times.iter().map(|&time| self.moment(time))),
            Times::Repeated { from, every, .. } => say!(
                self.locale,
                "action.repeated",
                first = self.moment(from),
                every = msg!(
                    "unit.span",
                    amount = every,
                    unit = clock.unit.word_for(every)
                ),
                count = times.up_to(clock.end).len()
            ),
        }
    }

    /// The amount at all levels, if it is the same.
    fn common_amount<'f>(&self, formulas: impl Iterator<Item = &'f Formula>) -> Option<f64> {
        let mut amounts = formulas.map(|formula| self.amount(formula));
        let first = amounts.next()?;
        amounts.all(|own| own == first).then_some(first)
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
