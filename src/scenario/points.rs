//! A scenario at other values of its parameters, without compiling it again.

use super::{ParameterRange, Scenario};
use crate::{
    base::{
        diagnostic::{Error, Result, suggest},
        text::{excerpt, listing, msg},
        yaml::Place,
    },
    expr::print,
    model::{Evaluator, Setting},
};

impl Scenario {
    pub fn find_parameter(&self, name: &str, place: &Place) -> Result<usize> {
        let names = || self.parameters.iter().map(|parameter| &**parameter.name());
        names().position(|own| own == name).ok_or_else(|| {
            place.error(
                msg!("error.unknown_parameter", name = excerpt(name, 40)),
                suggest(name, names()),
            )
        })
    }

    /// The parameters that are uncertain. One that the user has set is not.
    pub fn ranges(&self) -> Vec<ParameterRange> {
        let open = self
            .parameters
            .iter()
            .enumerate()
            .filter(|(_, parameter)| !parameter.overridden);
        open.filter_map(|(index, parameter)| {
            let range = parameter.range.filter(|range| range.lower < range.upper)?;
            Some(ParameterRange {
                parameter: index,
                range,
            })
        })
        .collect()
    }

    #[deprecated = "scaffolding: use ranges"]
    pub fn old_ranges(&self) -> Vec<(usize, [f64; 2])> {
        self.ranges()
            .iter()
            .map(|one| (one.parameter, one.range.to_array()))
            .collect()
    }

    /// A parameter that changes with time keeps its shape, and takes the value at time 0.
    pub fn rates_at(&self, parameters: &[usize], point: &[f64]) -> Evaluator<'_> {
        let mut rates = self.system.evaluator();
        let setting = |(parameter, value): (&usize, &f64)| match (
            self.system.parameter_varies(*parameter),
            rates.parameter(*parameter),
        ) {
            (false, _) => (*parameter, Setting::fixed(*value)),
            (true, 0.0) => (
                *parameter,
                Setting {
                    scale: 1.0,
                    offset: *value,
                },
            ),
            (true, own) => (
                *parameter,
                Setting {
                    scale: value / own,
                    offset: 0.0,
                },
            ),
        };
        let settings: Vec<_> = parameters.iter().zip(point).map(setting).collect();
        rates.adjust(settings);
        rates
    }

    /// Adds to an error the values at which it arose.
    pub fn blame(&self, parameters: &[usize], point: &[f64], mut error: Error) -> Error {
        let value = |(parameter, value): (&usize, &f64)| {
            format!(
                "{}={}",
                self.parameters[*parameter].name(),
                print::number(print::rounded(*value, 6))
            )
        };
        if let (Error::Input(diagnostics), false) = (&mut error, point.is_empty()) {
            for diagnostic in diagnostics {
                diagnostic.message = msg!(
                    "error.at_point",
                    cause = diagnostic.message.clone(),
                    values = listing(parameters.iter().zip(point).map(value))
                );
            }
        }
        error
    }
}
