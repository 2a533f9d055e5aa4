//! The state in which a scenario starts.

use super::Scenario;
use crate::{
    base::{
        diagnostic::Result,
        text::{Message, msg},
    },
    model::{Definition, Evaluator, Host},
};

/// `N - S - I` may miss zero by rounding. So an initial value counts as zero if it is negative by
/// no more than this share of the largest one.
const ROUNDING: f64 = 1e-13;

/// People who add up to less than this are shares of a population. A rule of thumb, which leaves
/// room for shares that were rounded.
const TOTAL_OF_SHARES: f64 = 1.05;

impl Scenario {
    /// The state at time 0 under the parameters in `rates`, with the rates there checked too.
    ///
    /// It leaves `rates` at that time and state.
    pub fn initial_state(&self, rates: &mut Evaluator<'_>) -> Result<Vec<f64>> {
        rates.set_time(0.0);
        rates.check_parameters(at_start)?;
        rates.check_lags(at_start)?;
        rates.check_order()?;

        let values = rates.initial_values();
        self.check_initial_values(&values, rates)?;

        // What is still negative is rounding error. Adding zero turns -0 into 0.
        let state: Vec<f64> = values.iter().map(|value| value.max(0.0) + 0.0).collect();

        rates.load(state.iter().copied());
        rates.check(0.0, at_start)?;
        Ok(state)
    }

    /// Refuses the first initial value that is undefined or negative.
    fn check_initial_values(&self, values: &[f64], rates: &Evaluator<'_>) -> Result<()> {
        let finite = values.iter().copied().filter(|value| value.is_finite());
        let largest = finite.fold(0.0, f64::max);

        for (compartment, &value) in values.iter().enumerate() {
            let Definition { name, formula } = &self.initial[compartment];

            if !value.is_finite() {
                let message = msg!(
                    "error.undefined",
                    what = msg!("what.initial", name = name),
                    cause = rates.cause_of_undefined_start(compartment),
                    when = at_start()
                );
                return Err(formula.place.error(message, msg!("hint.undefined")));
            }

            if value < -ROUNDING * largest {
                let message = msg!("error.negative_initial", name = name, value = value);
                return Err(formula.place.error(message, msg!("hint.negative_initial")));
            }
        }
        Ok(())
    }

    /// Whether the people add up to 1, as in papers that write their models in proportions.
    pub fn is_in_shares(&self) -> bool {
        let start = self.system.evaluator().initial_values();

        let mut people = 0.0;
        for (value, host) in start.iter().zip(&self.model().hosts) {
            if *host == Host::Human {
                people += value;
            }
        }

        // With whole numbers only, a total of 1 is one person.
        let has_fractions = start.iter().any(|value| value.fract() != 0.0);
        people > 0.0 && people < TOTAL_OF_SHARES && has_fractions
    }
}

fn at_start() -> Message {
    msg!("when.at_start")
}
