//! A case file, and the questions that it answers.

use std::{path::Path, sync::Arc};

use super::{Error, Forecast, Judgement};
use crate::{
    base::{
        progress::Progress,
        text::{Lang, Locale},
        yaml::Place,
    },
    cases::{self, Dataset, Options},
    study::{
        Assumptions, Criteria, Situation,
        prospect::{Forecasts, Reach},
    },
    view::cases::reading,
};

/// Counts of cases by region and period, from a CSV file or a spreadsheet.
#[derive(Clone, Debug)]
pub struct CaseFile {
    data: Arc<Dataset>,
    locale: Locale,
}

/// One region's counts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RegionCounts {
    /// As the file first spells it. Empty if the file names no region.
    pub name: String,
    /// The new cases in each of the file's periods. A missing count is `None`, never zero.
    pub cases: Vec<Option<f64>>,
}

impl CaseFile {
    /// Reads a file. A bare name also finds one in `./scenarios/data`, or else a bundled one.
    ///
    /// A file that could be read in two ways is refused, and the error names the flag for
    /// [`CaseFile::load_with`] that settles it.
    ///
    /// ```
    /// let file = denguelab::CaseFile::load("jember")?;
    ///
    /// assert_eq!(file.periods()[0], "2003-01");
    /// assert_eq!(file.regions()[0].cases.len(), 120);
    /// # Ok::<(), denguelab::Error>(())
    /// ```
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_with(path, &[])
    }

    /// Reads a file with the flags that the commands take for case files.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("dbd.csv");
    /// std::fs::write(&path, "kecamatan,Jan,Feb\nUtara,3,4\nSelatan,9,1\n")?;
    /// let file = denguelab::CaseFile::load_with(&path, &["--year", "2024"])?;
    ///
    /// assert_eq!(file.periods(), ["2024-01", "2024-02"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load_with(path: impl AsRef<Path>, flags: &[&str]) -> Result<Self, Error> {
        let words = flags.iter().map(ToString::to_string);
        let place = Place::Flag(flags.join(" "));
        let options = Options::from_words(words, &place).map_err(Error)?;

        let files = [cases::find(path.as_ref())];
        let data = Dataset::read(&files, &options, &Progress::default()).map_err(Error)?;
        Ok(Self {
            data: Arc::new(data),
            locale: Locale::default(),
        })
    }

    /// The same file, with its results' sentences in this language. English is the default.
    #[must_use]
    pub fn in_language(self, lang: Lang) -> Self {
        Self {
            locale: Locale::terminal(lang),
            ..self
        }
    }

    /// Every period from the first to the last, such as `2024-W05` or `2024-02`.
    pub fn periods(&self) -> Vec<String> {
        let timeline = &self.data.timeline;
        (0..timeline.periods.len())
            .map(|at| timeline.code(at))
            .collect()
    }

    /// The regions, in the file's order. Rows that hold totals are not among them.
    pub fn regions(&self) -> Vec<RegionCounts> {
        let regions = self.data.regions.iter().map(|region| RegionCounts {
            name: region.name.clone(),
            cases: region.cases.clone(),
        });
        regions.collect()
    }

    /// What was odd in the file, each with its place.
    pub fn warnings(&self) -> Vec<String> {
        reading::sentences(&self.data.account.warnings, self.locale)
    }

    /// Holds the last finished period against the outbreak rules, as `denguelab alerts` does.
    ///
    /// The rules are those of `./scenarios/rules/klb.yaml`, or else the bundled ones. Daily counts
    /// are first added up to weeks.
    ///
    /// ```
    /// use denguelab::{CaseFile, Status};
    ///
    /// let judgement = CaseFile::load("jember")?.judge()?;
    /// assert_eq!(judgement.period, "2012-12");
    ///
    /// for region in &judgement.regions {
    ///     if region.status == Status::Act {
    ///         println!("{}: {}", region.name, region.reasons.join(" "));
    ///     }
    /// }
    /// # Ok::<(), denguelab::Error>(())
    /// ```
    pub fn judge(&self) -> Result<Judgement, Error> {
        Ok(Judgement::new(&self.situation()?, self.locale))
    }

    /// Forecasts from 1 to 53 periods ahead, as `denguelab forecast` does. Daily counts are first
    /// added up to weeks.
    ///
    /// ```
    /// let forecast = denguelab::CaseFile::load("jember")?.forecast(3)?;
    ///
    /// let next = &forecast.whole.unwrap().ahead[0];
    /// assert_eq!(next.period, "2013-01");
    /// assert!(next.middle_90.lower < next.median && next.median < next.middle_90.upper);
    /// # Ok::<(), denguelab::Error>(())
    /// ```
    pub fn forecast(&self, periods: usize) -> Result<Forecast, Error> {
        let reach = Reach::ahead(periods).map_err(Error)?;
        let situation = self.situation()?;
        let forecasts = Forecasts::new(&situation, reach).map_err(Error)?;
        Ok(Forecast::new(&situation, &forecasts, self.locale))
    }

    fn situation(&self) -> Result<Situation, Error> {
        let data = Dataset::clone(&self.data);
        Situation::new(
            data,
            &Assumptions::default(),
            &Criteria::default(),
            &Progress::default(),
        )
        .map_err(Error)
    }
}
