//! From the numbers of an analysis to its one verdict.

use super::{
    outlook::Outlook,
    overview::Analysis,
    stability::{Equilibrium, Verdict},
    witness::Objection,
};
use crate::{base::progress::Progress, scenario::Scenario};

/// An R0 this close to 1 differs from it by rounding alone.
const AT_THRESHOLD: f64 = 1e-9;

impl Analysis {
    /// The verdict. That infection dies out is said only if the run agrees.
    pub(super) fn judge(&self, scenario: &Scenario, progress: &Progress) -> Outlook {
        let outlook = self.weigh_r0();
        // No equilibrium shows that infection is held at the threshold of a condition.
        let may_be_held = outlook == Outlook::OutbreakFirst
            && !self.has_imports
            && !scenario.system.state_switches.is_empty();
        if outlook != Outlook::DiesOut && !may_be_held {
            return outlook;
        }

        match Objection::of(scenario, self.rhythm, progress) {
            Some(Objection::Outbreak) => Outlook::OutbreakFirst,
            Some(Objection::Lasts) => Outlook::Persists,
            None => outlook,
        }
    }

    /// Weighs R0 against all else that was found.
    fn weigh_r0(&self) -> Outlook {
        let Some(r0) = self.r0() else {
            return Outlook::Unknown;
        };

        if self.cycles {
            Outlook::Seasonal
        } else if self.is_frozen() {
            match self.frozen_range {
                Some(range) if range.lower > 1.0 => Outlook::Spreads,
                _ => Outlook::Seasonal,
            }
        } else if (r0 - 1.0).abs() < AT_THRESHOLD {
            Outlook::AtThreshold
        } else if r0 > 1.0 {
            Outlook::Spreads
        } else {
            self.judge_below_threshold()
        }
    }

    /// Looks for a reason why infection may not die out although R0 is below 1.
    fn judge_below_threshold(&self) -> Outlook {
        let endemic: Vec<&Equilibrium> = self
            .endemic()
            .filter(|state| self.shares_populations(state))
            .collect();
        let may_attract = endemic
            .iter()
            .any(|state| state.verdict != Verdict::Unstable);

        // In a wet season the number at the start may well be above 1, which is no surprise.
        let usual = self.frozen_range.map_or(1.0, |range| range.upper.max(1.0));

        // Imports make an endemic state whatever R0 is, so with them it proves nothing.
        if may_attract && !self.has_imports {
            Outlook::Persists
        } else if self.r_start.is_some_and(|number| number > usual) {
            Outlook::OutbreakFirst
        } else if self.has_imports {
            Outlook::Imported
        } else if !endemic.is_empty() {
            Outlook::Persists
        } else {
            Outlook::DiesOut
        }
    }
}
