//! Durations that are used as rates, found from the units that a file gives.
//!
//! A flow is individuals per time, so time has the power -1 in it. Most parameters have no unit,
//! and could be rates, plain numbers or durations. So each expression has a range of powers, and
//! only a flow whose whole range is too high is doubted.

use std::collections::HashMap;

use crate::{
    base::{
        bounds::Bounds,
        diagnostic::Diagnostic,
        text::{excerpt, msg},
    },
    expr::{Expr, Function, Name, TimeUnit},
    scenario::{Parameter, Scenario},
};

/// How many levels of names that are written in terms of others are followed.
const LEVELS: usize = 6;

/// How many warnings are given. One slip may show in many flows.
const LIMIT: usize = 3;

/// The powers of time that something without a unit may have.
const UNKNOWN: Bounds = Bounds::new(-1.0, 1.0);

/// The same for what cannot be followed, such as a power with a name in its exponent.
const ANY: Bounds = Bounds::new(-9.0, 9.0);

/// A warning for each flow in which a duration stands where a rate must.
pub fn durations_as_rates(scenario: &Scenario) -> Vec<Diagnostic> {
    let powers = Powers::of(scenario);

    let mut warnings = Vec::new();
    for flow in &scenario.model().flows {
        let rate = &flow.rate.expr;
        if powers.of_expr(rate).lower > -1.0 && powers.has_unit(rate) && warnings.len() < LIMIT {
            let rate = excerpt(&rate.to_string(), 60);
            warnings.push(
                flow.rate
                    .place
                    .warning(msg!("warning.duration_as_rate", rate = rate)),
            );
        }
    }
    warnings
}

/// The powers that time may have in each name.
struct Powers(HashMap<Name, Bounds>);

impl Powers {
    fn of(scenario: &Scenario) -> Self {
        let model = scenario.model();
        let counts = model.names.iter().map(|name| (name.clone(), exactly(0.0)));
        let mut powers = Self(counts.collect());

        for _ in 0..LEVELS {
            for parameter in &scenario.parameters {
                let own = powers.of_parameter(parameter);
                powers.0.insert(parameter.name().clone(), own);
            }
            for definition in &model.definitions {
                let own = powers.of_expr(&definition.formula.expr);
                powers.0.insert(definition.name.clone(), own);
            }
        }
        powers
    }

    /// By the durations in its value, or else by its `unit`.
    fn of_parameter(&self, parameter: &Parameter) -> Bounds {
        let expr = &parameter.definition.formula.expr;
        if expr.constant().is_none() {
            return self.of_expr(expr);
        }
        if has_duration(expr) {
            return self.of_part(expr, exactly(0.0));
        }

        let power = parameter.units().find_map(|unit| {
            let is_time = |word: &str| TimeUnit::from_word(word.trim()).is_some();
            let divisor = unit.rsplit_once("per ").or(unit.rsplit_once('/'));
            match divisor {
                Some((_, word)) => is_time(word).then_some(-1.0),
                None => is_time(&unit).then_some(1.0),
            }
        });
        power.map_or(UNKNOWN, exactly)
    }

    /// A number in a formula may be a rate, as in `0.1 * I`.
    fn of_expr(&self, expr: &Expr) -> Bounds {
        self.of_part(expr, UNKNOWN)
    }

    /// The powers in an expression whose plain numbers have those of `number`.
    fn of_part(&self, expr: &Expr, number: Bounds) -> Bounds {
        let of = |part: &Expr| self.of_part(part, number);
        match expr {
            Expr::Number(1.0) | Expr::Pi => exactly(0.0),
            Expr::Number(_) => number,
            Expr::Name(name) => self.0.get(name).copied().unwrap_or(ANY),
            Expr::Duration { .. } => exactly(1.0),
            Expr::Negative(inner) => of(inner),

            // Terms that are added have the same power, so each narrows the range.
            Expr::Sum(parts) | Expr::Call(Function::Min | Function::Max, parts) => {
                let ranges = parts
                    .iter()
                    .filter(|part| part.constant().is_none() || has_duration(part));
                let narrowed = ranges.map(of).reduce(|all, own| {
                    Bounds::new(all.lower.max(own.lower), all.upper.min(own.upper))
                });
                narrowed.unwrap_or(number)
            }
            Expr::Product { over, under } => {
                let inverses = under
                    .iter()
                    .map(of)
                    .map(|own| Bounds::new(-own.upper, -own.lower));
                let factors = over.iter().map(of).chain(inverses);
                factors.fold(exactly(0.0), |all, own| {
                    Bounds::new(all.lower + own.lower, all.upper + own.upper)
                })
            }
            Expr::Time | Expr::Power(..) | Expr::Call(..) => ANY,
            Expr::Indexed(_) | Expr::Total(_) => ANY,
        }
    }

    /// Whether the file gives a unit of time for anything in an expression.
    fn has_unit(&self, expr: &Expr) -> bool {
        let is_known = |own: &Bounds| own.lower > 0.0 || own.upper < 0.0;
        let mut names = expr.names().into_iter();
        has_duration(expr) || names.any(|name| self.0.get(name).is_some_and(is_known))
    }
}

fn exactly(power: f64) -> Bounds {
    Bounds::new(power, power)
}

fn has_duration(expr: &Expr) -> bool {
    let mut found = false;
    expr.walk(&mut |node| found |= matches!(node, Expr::Duration { .. }));
    found
}
