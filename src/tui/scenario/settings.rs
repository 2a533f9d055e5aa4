//! The numbers of a scenario that the user can change, and what `+` and `-` do to them.

use crate::{
    base::text::Locale,
    expr::{Expr, print},
    scenario::Scenario,
    tui::{changes::Changes, keys::Way},
};

/// The significant digits with which a setting is shown.
const SHOWN_DIGITS: usize = 5;

/// One press of `+` or `-` multiplies or divides by this.
const NUDGE: f64 = 1.05;

/// A nudged value is rounded to this many digits, so that it stays easy to read and to type.
const NUDGED_DIGITS: usize = 4;

// No factor moves zero, so `+` takes it to a small rate, or to one individual.
const FIRST_PARAMETER_VALUE: f64 = 0.01;
const FIRST_INITIAL_VALUE: f64 = 1.0;

/// A number that the user can change.
#[derive(Clone, Copy, Debug)]
pub struct Setting<'a> {
    /// The name that `--set` knows it by.
    pub name: &'a str,
    /// Its value in the scenario, at time 0.
    pub value: f64,
    pub kind: SettingKind,
}

/// What a setting is in its scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SettingKind {
    /// The parameter at this position.
    Parameter(usize),
    /// The initial value of this compartment.
    Initial(usize),
    /// The length of the run.
    Horizon,
}

impl<'a> Setting<'a> {
    /// Each parameter, then each initial value, and then the horizon.
    pub fn all(scenario: &'a Scenario) -> Vec<Self> {
        let values = scenario.system.evaluator();
        let mut all = Vec::new();

        for (index, parameter) in scenario.parameters.iter().enumerate() {
            all.push(Self {
                name: parameter.name(),
                value: values.parameter(index),
                kind: SettingKind::Parameter(index),
            });
        }

        let names = &scenario.model().names;
        for (index, (name, value)) in names.iter().zip(values.initial_values()).enumerate() {
            let kind = SettingKind::Initial(index);
            all.push(Self { name, value, kind });
        }

        all.push(Self {
            name: "time.end",
            value: scenario.clock.end,
            kind: SettingKind::Horizon,
        });
        all
    }

    /// The position of the setting to choose first.
    ///
    /// What the scenario is unsure of is what a user will want to move first.
    pub fn first_choice(scenario: &Scenario) -> usize {
        scenario
            .parameters
            .iter()
            .position(|parameter| parameter.range.is_some())
            .unwrap_or(0)
    }

    /// The value, written for the reader's language.
    pub fn shown_value(&self, locale: Locale) -> String {
        locale.significant(self.value, SHOWN_DIGITS)
    }

    /// Whether the scenario was loaded with a change to this setting.
    pub fn is_changed(&self, scenario: &Scenario) -> bool {
        let mut overrides = scenario.overrides.iter();
        overrides.any(|change| change.name == self.name)
    }

    /// The value or formula that one nudge leads to, as the user would type it.
    pub fn nudged(&self, way: Way, scenario: &Scenario, changes: &Changes) -> String {
        let factor = match way {
            Way::Raise => NUDGE,
            Way::Lower => 1.0 / NUDGE,
        };

        // A rate that changes with time keeps its shape.
        if let SettingKind::Parameter(index) = self.kind
            && scenario.system.parameter_varies(index)
        {
            let formula = &scenario.parameters[index].definition.formula;
            return scaled(formula.expr.clone(), factor).to_string();
        }

        // A held key is ahead of the results.
        let value = self.pending_value(scenario, changes).unwrap_or(self.value);

        let next = if value == 0.0 && way == Way::Raise {
            match self.kind {
                SettingKind::Parameter(_) => FIRST_PARAMETER_VALUE,
                SettingKind::Initial(_) | SettingKind::Horizon => FIRST_INITIAL_VALUE,
            }
        } else {
            // A negative value is raised by shrinking it.
            let factor = if value < 0.0 { 1.0 / factor } else { factor };
            print::rounded(value * factor, NUDGED_DIGITS)
        };
        print::number(next)
    }

    /// The number that the user has asked for, if the scenario has not yet been loaded with it.
    fn pending_value(&self, scenario: &Scenario, changes: &Changes) -> Option<f64> {
        let pending = changes
            .overrides
            .iter()
            .find(|change| change.name == self.name && !scenario.overrides.contains(change))?;
        pending.value.parse().ok()
    }
}

/// A formula times a factor. A leading number takes the factor in, so that nudges do not pile up.
fn scaled(formula: Expr, factor: f64) -> Expr {
    let (mut over, under) = match formula {
        Expr::Product { over, under } => (over, under),
        other => (vec![other], Vec::new()),
    };

    match over.first_mut() {
        Some(Expr::Number(leading)) => *leading = print::rounded(*leading * factor, NUDGED_DIGITS),
        _ => over.insert(0, Expr::Number(print::rounded(factor, NUDGED_DIGITS))),
    }
    Expr::fraction(over, under)
}
