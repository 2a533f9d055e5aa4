//! All that one run needs: parameters, the initial state, and the phases between a strategy's switches.

use crate::{
    base::{diagnostic::Result, text::msg},
    model::{Compartment, Evaluator, Model, Setting},
    scenario::{Effect, Scenario, Strategy},
};

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub from: Compartment,
    pub to: Option<Compartment>,
    pub fraction: f64,
}

/// A stretch of time with no switch inside. Its moves happen as it begins.
#[derive(Clone, Debug)]
pub struct Phase {
    pub from: f64,
    pub until: f64,
    #[deprecated = "scaffolding: make a phase with Phase::new"]
    pub settings: Vec<(usize, Setting)>,
    pub moves: Vec<Move>,
}

/// What one parameter is set to.
#[derive(Clone, Copy, Debug)]
pub struct Adjustment {
    pub parameter: usize,
    pub setting: Setting,
}

impl Phase {
    /// A phase that sets these parameters and moves nobody.
    pub fn new(from: f64, until: f64, adjustments: Vec<Adjustment>) -> Self {
        let settings = adjustments
            .iter()
            .map(|one| (one.parameter, one.setting))
            .collect();
        Self {
            from,
            until,
            settings,
            moves: Vec::new(),
        }
    }

    pub fn begin(&self, rates: &mut Evaluator<'_>, state: &mut [f64]) -> Result<()> {
        for Move { from, to, fraction } in self.moves.iter().copied() {
            let moved = fraction * state[from];
            state[from] -= moved;
            to.into_iter().for_each(|to| state[to] += moved);
        }
        self.apply_settings(rates)
    }

    pub fn apply_settings(&self, rates: &mut Evaluator<'_>) -> Result<()> {
        rates.set_time(self.from);
        if self.settings.is_empty() {
            return Ok(());
        }
        rates.adjust(self.settings.iter().copied());
        rates.check_parameters(|| msg!("when.at", time = self.from))
    }
}

#[derive(Clone, Debug)]
pub struct Run<'a> {
    pub scenario: &'a Scenario,
    pub rates: Evaluator<'a>,
    pub start: Vec<f64>,
    pub phases: Vec<Phase>,
    pub end: f64,
}

impl<'a> Run<'a> {
    /// The scenario as written, under the strategy that was chosen for it, if any.
    pub fn of(scenario: &'a Scenario) -> Result<Self> {
        Self::new(
            scenario,
            scenario.system.evaluator(),
            scenario.strategy(),
            scenario.clock.end,
        )
    }

    pub fn new(
        scenario: &'a Scenario,
        mut rates: Evaluator<'a>,
        strategy: Option<&Strategy>,
        end: f64,
    ) -> Result<Self> {
        let start = scenario.initial_state(&mut rates)?;
        let phases = match strategy {
            Some(strategy) => phases(scenario, &rates, strategy, end)?,
            None => vec![Phase {
                from: 0.0,
                until: end,
                settings: Vec::new(),
                moves: Vec::new(),
            }],
        };
        Ok(Self {
            scenario,
            rates,
            start,
            phases,
            end,
        })
    }

    pub fn model(&self) -> &'a Model {
        self.scenario.model()
    }
}

fn phases(
    scenario: &Scenario,
    rates: &Evaluator<'_>,
    strategy: &Strategy,
    end: f64,
) -> Result<Vec<Phase>> {
    let edges = strategy
        .changes
        .iter()
        .flat_map(|change| [change.from, change.until]);
    let pulses = strategy
        .pulses
        .iter()
        .flat_map(|pulse| pulse.times.iter().copied());
    let mut switches: Vec<f64> = edges
        .chain(pulses)
        .chain([0.0])
        .filter(|time| (0.0..=end).contains(time))
        .collect();
    switches.sort_by(f64::total_cmp);
    switches.dedup();
    let mut touched: Vec<usize> = strategy
        .changes
        .iter()
        .map(|change| change.parameter)
        .collect();
    touched.sort_unstable();
    touched.dedup();

    let setting_at = |time: f64, parameter: usize| -> Result<(usize, Setting)> {
        let (mut setting, mut factor) = (rates.setting(parameter), 1.0);
        for change in strategy.changes.iter().filter(|change| {
            change.parameter == parameter && (change.from..change.until).contains(&time)
        }) {
            let amount = scenario.amount(&change.amount, rates)?;
            match change.effect {
                Effect::Set => setting = Setting::fixed(amount),
                Effect::Scale => factor *= amount,
            }
        }
        Ok((parameter, setting.times(factor)))
    };
    let phase = |(index, from): (usize, &f64)| {
        let due = strategy
            .pulses
            .iter()
            .filter(|pulse| pulse.times.contains(from));
        Ok(Phase {
            from: *from,
            until: switches.get(index + 1).copied().unwrap_or(end),
            settings: touched
                .iter()
                .map(|parameter| setting_at(*from, *parameter))
                .collect::<Result<_>>()?,
            moves: due
                .map(|pulse| {
                    Ok(Move {
                        from: pulse.from,
                        to: pulse.to,
                        fraction: scenario.share(&pulse.fraction, rates)?,
                    })
                })
                .collect::<Result<_>>()?,
        })
    };
    switches.iter().enumerate().map(phase).collect()
}
