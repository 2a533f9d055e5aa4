//! The list of files, each appraised in the background.

use std::{sync::Arc, time::SystemTime};

use super::{
    App,
    jobs::{Line, Slot},
    keys::moved,
};
use crate::{
    analysis::Analysis,
    base::{
        diagnostic::{Error, Result},
        files::Origin,
        progress::Progress,
        text::{Lang, Locale},
        yaml,
    },
    cases::{Options, is_case_file},
    scenario::Scenario,
    study::Status,
    view::{Block, cases::summary},
};

pub enum Appraisal {
    Scenario(Arc<Scenario>, Box<Analysis>),
    Cases(Box<Brief>),
    Broken(Error),
}

/// What the list keeps of a case file, which may be too large to keep whole.
pub struct Brief {
    pub total: f64,
    pub last: String,
    pub status: Status,
    /// One for each language.
    pub previews: [Vec<Block>; 2],
}

pub struct Entry {
    pub origin: Origin,
    pub appraisal: Option<Appraisal>,
}

impl Entry {
    /// A case file keeps its extension, which tells it from the scenario of the same name.
    pub fn name(&self) -> String {
        if is_case_file(&self.origin) {
            self.origin
                .path()
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        } else {
            self.origin.stem()
        }
    }

    pub fn title(&self, lang: Lang) -> &str {
        match &self.appraisal {
            Some(Appraisal::Scenario(scenario, _)) => scenario.title.get(lang),
            _ => "",
        }
    }
}

pub struct Browser {
    pub folder: Origin,
    pub entries: Vec<Entry>,
    pub error: Option<Error>,
    pub filter: String,
    /// A position among the entries that pass the filter.
    pub cursor: usize,
}

pub fn is_listed(file: &Origin) -> bool {
    (file.has_extension(&yaml::EXTENSIONS) || is_case_file(file)) && !file.stem().starts_with('.')
}

/// When a file last changed, and its length.
pub fn stamp(file: &Origin) -> Option<(SystemTime, u64)> {
    let metadata = std::fs::metadata(file.on_disk()?).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

fn appraise(file: &Origin, progress: &Progress) -> Result<Appraisal> {
    if is_case_file(file) {
        let situation = super::caseload::situation(file, &Options::default(), progress)?;
        let preview = |lang: Lang| {
            vec![
                Block::Finding(summary::finding(&situation, Locale::terminal(lang))),
                Block::Keys(summary::keys(&situation, Locale::terminal(lang))),
            ]
        };
        let (total, last) = (
            situation.data.total(),
            situation.data.timeline.code(situation.last()),
        );
        return Ok(Appraisal::Cases(
            Brief {
                total,
                last,
                status: situation.ranked[0].status,
                previews: [Lang::En, Lang::Id].map(preview),
            }
            .into(),
        ));
    }
    let scenario = Scenario::load(file, &[])?;
    let analysis = Analysis::new(&scenario, progress)?;
    Ok(Appraisal::Scenario(scenario.into(), analysis.into()))
}

impl Browser {
    pub fn new(folder: Origin) -> Self {
        Self {
            folder,
            entries: Vec::new(),
            error: None,
            filter: String::new(),
            cursor: 0,
        }
    }

    pub fn visible(&self) -> Vec<&Entry> {
        let wanted = self.filter.to_lowercase();
        let matches = |entry: &&Entry| {
            [&entry.name(), entry.title(Lang::En), entry.title(Lang::Id)]
                .iter()
                .any(|text| text.to_lowercase().contains(&wanted))
        };
        self.entries.iter().filter(matches).collect()
    }

    pub fn selected(&self) -> Option<&Entry> {
        self.visible().get(self.cursor).copied()
    }

    pub fn move_by(&mut self, by: isize) {
        self.cursor = moved(self.cursor, by, self.visible().len());
    }
}

impl App {
    /// Lists the names at once. Earlier appraisals stay until new ones come in, so that nothing flickers.
    pub fn scan(&mut self) {
        let browser = &mut self.browser;
        let selected = browser.selected().map(|entry| entry.origin.clone());
        let listing = browser.folder.files();
        browser.error = listing.as_ref().err().cloned();
        let data = browser
            .folder
            .join("data")
            .files()
            .unwrap_or_default()
            .into_iter()
            .filter(is_case_file);
        let mut files: Vec<Origin> = listing
            .unwrap_or_default()
            .into_iter()
            .chain(data)
            .filter(is_listed)
            .collect();
        files.sort_by_key(is_case_file);
        let mut earlier: std::collections::BTreeMap<_, _> = browser
            .entries
            .drain(..)
            .map(|entry| (entry.origin, entry.appraisal))
            .collect();
        browser.entries = files
            .iter()
            .map(|file| Entry {
                origin: file.clone(),
                appraisal: earlier.remove(file).flatten(),
            })
            .collect();
        browser.cursor = browser
            .visible()
            .iter()
            .position(|entry| Some(&entry.origin) == selected.as_ref())
            .unwrap_or(0);
        let work = move |line: &Line| {
            for (index, file) in files.iter().enumerate() {
                let appraisal = appraise(file, &line.progress).unwrap_or_else(Appraisal::Broken);
                line.progress.check()?;
                line.send(move |app| app.browser.entries[index].appraisal = Some(appraisal));
            }
            Ok(())
        };
        self.jobs.start(Slot::List, work, |app, result| {
            result.unwrap_or_else(|error| app.fail(&error))
        });
    }
}
