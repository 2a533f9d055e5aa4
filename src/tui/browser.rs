//! The list of files, each appraised in the background.

use std::{sync::Arc, time::SystemTime};

use super::{
    App,
    jobs::{Line, Slot},
    keys::moved,
};
use crate::{
    analysis::Analysis,
    diagnostic::{Error, Result},
    files::Origin,
    progress::Progress,
    scenario::Scenario,
    text::Lang,
    yaml,
};

pub enum Appraisal {
    Scenario(Arc<Scenario>, Box<Analysis>),
    Broken(Error),
}

pub struct Entry {
    pub origin: Origin,
    pub appraisal: Option<Appraisal>,
}

impl Entry {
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
    file.has_extension(&yaml::EXTENSIONS) && !file.stem().starts_with('.')
}

/// When a file last changed, and its length.
pub fn stamp(file: &Origin) -> Option<(SystemTime, u64)> {
    let metadata = std::fs::metadata(file.on_disk()?).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

fn appraise(file: &Origin, progress: &Progress) -> Result<Appraisal> {
    let scenario = Scenario::load(file, &[])?;
    let analysis = Analysis::new(&scenario, progress)?;
    Ok(Appraisal::Scenario(scenario.into(), analysis.into()))
}

impl Browser {
    pub fn new(folder: Origin) -> Self {
        Self { folder, entries: Vec::new(), error: None, filter: String::new(), cursor: 0 }
    }

    pub fn visible(&self) -> Vec<&Entry> {
        let wanted = self.filter.to_lowercase();
        let matches = |entry: &&Entry| {
            [&entry.origin.stem(), entry.title(Lang::En), entry.title(Lang::Id)].iter().any(|text| text.to_lowercase().contains(&wanted))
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
        let files: Vec<Origin> = listing.unwrap_or_default().into_iter().filter(is_listed).collect();
        let mut earlier: std::collections::BTreeMap<_, _> =
            browser.entries.drain(..).map(|entry| (entry.origin, entry.appraisal)).collect();
        browser.entries = files.iter().map(|file| Entry { origin: file.clone(), appraisal: earlier.remove(file).flatten() }).collect();
        browser.cursor = browser.visible().iter().position(|entry| Some(&entry.origin) == selected.as_ref()).unwrap_or(0);
        let work = move |line: &Line| {
            for (index, file) in files.iter().enumerate() {
                let appraisal = appraise(file, &line.progress).unwrap_or_else(Appraisal::Broken);
                line.progress.check()?;
                line.send(move |app| app.browser.entries[index].appraisal = Some(appraisal));
            }
            Ok(())
        };
        self.jobs.start(Slot::List, work, |app, result| result.unwrap_or_else(|error| app.fail(&error)));
    }
}
