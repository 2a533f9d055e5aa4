//! The case file that goes with a scenario.

use std::{path::Path, slice, sync::Arc};

use crate::{
    base::{
        diagnostic::Result,
        files::Origin,
        progress::Progress,
        text::msg,
        yaml::{Node, Place},
    },
    cases::{self, Dataset, Options},
};

/// The keys of `data`: the file, and the options for reading it.
const KEYS: [&str; 18] = [
    "file",
    "count",
    "date",
    "region",
    "where",
    "sheet",
    "year",
    "interval",
    "date_order",
    "weeks",
    "sum",
    "only",
    "line_list",
    "cumulative",
    "until",
    "as_of",
    "reported",
    "population",
];

/// A case file, with how to read it. It is read only when it is needed.
#[derive(Clone, Debug)]
pub struct DataSource {
    pub file: Origin,
    pub place: Place,
    reading: Reading,
    /// The counts, if loading the scenario has needed them.
    known: Option<Arc<Dataset>>,
}

/// Where the options for reading stand.
#[derive(Clone, Debug)]
enum Reading {
    /// In the `data` of the scenario in this file.
    Keys(Node, Origin),
    /// In flags, beside `--data`.
    Flags(Box<Options>),
}

impl DataSource {
    /// The `data` of the scenario in a file.
    pub(super) fn written(node: &Node, scenario: &Origin) -> Result<Self> {
        node.only(&KEYS)?;
        Ok(Self {
            file: scenario.sibling(node.require("file")?.text()?),
            place: node.place.clone(),
            reading: Reading::Keys(node.clone(), scenario.clone()),
            known: None,
        })
    }

    /// A file that the user has put in the place of the scenario's own.
    pub(super) fn given(file: &str, flags: &str) -> Result<Self> {
        let place = Place::Flag("--data".to_owned());
        let words = shell_words::split(flags).unwrap_or_else(|_| vec![flags.to_owned()]);
        Ok(Self {
            file: cases::find(Path::new(file)),
            reading: Reading::Flags(Box::new(Options::from_words(words, &place)?)),
            place,
            known: None,
        })
    }

    /// The options of a file that the user has given.
    pub fn flags(&self) -> Option<&Options> {
        match &self.reading {
            Reading::Flags(options) => Some(options),
            Reading::Keys(..) => None,
        }
    }

    /// The table of populations that goes with the file.
    pub(super) fn populations(&self) -> Option<Origin> {
        match &self.reading {
            Reading::Keys(node, scenario) => {
                Some(scenario.sibling(node.get("population")?.text().ok()?))
            }
            Reading::Flags(options) => Some(Origin::Disk(options.population.as_ref()?.into())),
        }
    }

    /// Reads the file once and for all.
    pub(super) fn read_now(&mut self) -> Result<Arc<Dataset>> {
        let data = Arc::new(self.read(&Progress::default())?);
        self.known = Some(Arc::clone(&data));
        Ok(data)
    }

    pub fn read(&self, progress: &Progress) -> Result<Dataset> {
        if let Some(known) = &self.known {
            return Ok(Dataset::clone(known));
        }

        let options = match &self.reading {
            Reading::Flags(options) => Options::clone(options),
            Reading::Keys(..) if !self.file.exists() => {
                let message = msg!("error.no_data_file", path = self.file.to_string());
                return Err(self.place.error(message, msg!("hint.relative_path")));
            }
            Reading::Keys(node, _) => Options {
                is_vouched_for: true,
                population: self.populations().map(|own| own.to_string()),
                ..Options::from_yaml(node)?
            },
        };

        let options = Options {
            needs_no_map: true,
            ..options
        };
        Dataset::read(slice::from_ref(&self.file), &options, progress)
    }
}
