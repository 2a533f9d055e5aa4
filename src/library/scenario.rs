//! A scenario, and the questions that it answers.

use std::{path::Path, sync::Arc};

use super::{Analysis, Comparison, Error, Simulation};
use crate::{
    base::{
        progress::Progress,
        text::{Lang, Locale},
    },
    expr::{TimeUnit, print},
    scenario::{self, Override},
    study::{DEFAULT_SEED, Examination, strategies::Contest, uncertainty::DRAWS},
};

/// A model with its parameters, initial values and strategies, read and checked.
#[derive(Clone, Debug)]
pub struct Scenario {
    checked: Arc<scenario::Scenario>,
    locale: Locale,
    seed: u64,
}

impl Scenario {
    /// Reads a YAML file. A bare name also finds one in `./scenarios`, or else a bundled one.
    ///
    /// ```
    /// use denguelab::{Scenario, TimeUnit};
    ///
    /// let scenario = Scenario::load("jember")?;
    /// assert_eq!(scenario.time_unit(), TimeUnit::Month);
    /// # Ok::<(), denguelab::Error>(())
    /// ```
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let origin = scenario::find(path.as_ref()).map_err(Error)?;
        let checked = scenario::Scenario::load(&origin, &[]).map_err(Error)?;

        Ok(Self {
            checked: Arc::new(checked),
            locale: Locale::default(),
            seed: DEFAULT_SEED,
        })
    }

    /// The same scenario with other values, as `--set` gives them: of parameters, of compartments
    /// at the start, of `time.end` or of `time.step`. A parameter that is set is no longer
    /// uncertain.
    ///
    /// ```
    /// let sir = denguelab::Scenario::load("sir")?;
    /// let week = sir.with(&[("beta", 0.4), ("time.end", 7.0)])?;
    ///
    /// assert_eq!(week.simulate()?.times.last(), Some(&7.0));
    /// # Ok::<(), denguelab::Error>(())
    /// ```
    pub fn with(&self, values: &[(&str, f64)]) -> Result<Self, Error> {
        let mut overrides = self.checked.overrides.clone();
        for &(name, value) in values {
            overrides.retain(|earlier| earlier.name != name);
            overrides.push(Override {
                name: name.to_owned(),
                value: print::number(value),
            });
        }

        let checked = Arc::new(self.read_again(&overrides)?);
        Ok(Self { checked, ..*self })
    }

    /// The same scenario, with its results' sentences in this language. English is the default.
    #[must_use]
    pub fn in_language(self, lang: Lang) -> Self {
        Self {
            locale: Locale::terminal(lang),
            ..self
        }
    }

    /// The same scenario, with another seed for the draws of its uncertain parameters.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The unit of every time and rate, here and in the results.
    pub fn time_unit(&self) -> TimeUnit {
        self.checked.clock.unit
    }

    /// Finds R0, the equilibria and their stability, as `denguelab analyze` does.
    ///
    /// ```
    /// use denguelab::{Outlook, Scenario};
    ///
    /// let analysis = Scenario::load("jember")?.analyse()?;
    ///
    /// // R0 is below 1, and yet an outbreak comes first. The outlook knows both.
    /// assert!(analysis.r0.unwrap() < 1.0);
    /// assert_eq!(analysis.outlook, Outlook::OutbreakFirst);
    /// # Ok::<(), denguelab::Error>(())
    /// ```
    pub fn analyse(&self) -> Result<Analysis, Error> {
        let scenario = Arc::clone(&self.checked);
        let examination =
            Examination::new(scenario, self.seed, &Progress::default()).map_err(Error)?;
        Ok(Analysis::new(&examination, self.locale))
    }

    /// Runs the model with no strategy, as `denguelab simulate` does.
    ///
    /// ```
    /// let run = denguelab::Scenario::load("sir")?.simulate()?;
    ///
    /// for (time, infected) in run.times.iter().zip(run.values("I").unwrap()) {
    ///     println!("day {time}: {infected:.0} infected");
    /// }
    /// # Ok::<(), denguelab::Error>(())
    /// ```
    pub fn simulate(&self) -> Result<Simulation, Error> {
        Simulation::new(&self.checked, self.locale).map_err(Error)
    }

    /// Runs the model under one of the scenario's strategies, given by its name in the file.
    ///
    /// ```
    /// let scenario = denguelab::Scenario::load("rainy-season")?;
    /// let fogged = scenario.simulate_under("fogging")?;
    ///
    /// assert!(fogged.outcome.cases < scenario.simulate()?.outcome.cases);
    /// # Ok::<(), denguelab::Error>(())
    /// ```
    pub fn simulate_under(&self, strategy: &str) -> Result<Simulation, Error> {
        let scenario = self.read_again(&self.checked.overrides)?;
        let scenario = scenario.under(Some(strategy)).map_err(Error)?;
        Simulation::new(&scenario, self.locale).map_err(Error)
    }

    /// Ranks the scenario's strategies against doing nothing, as `denguelab compare` does.
    ///
    /// ```
    /// let comparison = denguelab::Scenario::load("cape-verde")?.compare()?;
    ///
    /// let best = &comparison.strategies[0];
    /// assert!(best.outcome.cases < comparison.baseline.cases);
    /// println!("{}", comparison.finding);
    /// # Ok::<(), denguelab::Error>(())
    /// ```
    pub fn compare(&self) -> Result<Comparison, Error> {
        let scenario = &self.checked;
        let contest =
            Contest::new(scenario, DRAWS, self.seed, &Progress::default()).map_err(Error)?;
        Ok(Comparison::new(scenario, &contest, self.locale))
    }

    /// Checks the scenario's text anew, since an override can change anything that follows from it.
    fn read_again(&self, overrides: &[Override]) -> Result<scenario::Scenario, Error> {
        scenario::from_source(Arc::clone(&self.checked.source), overrides).map_err(Error)
    }
}
