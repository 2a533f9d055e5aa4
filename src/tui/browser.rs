//! The list of files, each appraised in the background.

use std::{collections::BTreeMap, path::PathBuf};

use super::{
    appraisal::Appraisal,
    context::Context,
    cursor,
    event::Slot,
    files::{identity, is_listed, shortest, subfolders},
    jobs::{Jobs, Worker},
    keys::Command,
    prompt::Purpose,
    update::Update,
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        files::Origin,
        text::Lang,
    },
    cases::{Options, is_case_file},
};

/// The first screen: the scenarios and case files of a folder.
pub struct Browser {
    pub folder: Origin,
    /// The scenarios, then the case files, and then the folders.
    pub entries: Vec<Entry>,
    /// Why the folder could not be listed.
    pub error: Option<Error>,
    /// Only entries with this in their name or title are shown.
    pub filter: String,
    /// A position among the entries that pass the filter.
    pub cursor: usize,
    /// The flags that the user has given for case files, by the files' [`identity`].
    pub options: BTreeMap<Origin, Options>,
}

/// One file or folder of the list.
pub struct Entry {
    pub origin: Origin,
    /// `None` until a worker has got to the file.
    pub appraisal: Option<Appraisal>,
}

impl Entry {
    pub fn is_folder(&self) -> bool {
        matches!(self.appraisal, Some(Appraisal::Folder))
    }

    /// A case file keeps its extension, which tells it from the scenario of the same name.
    pub fn name(&self) -> String {
        let name = self.origin.path().file_name().unwrap_or_default();
        if self.is_folder() {
            format!("{}/", name.display())
        } else if is_case_file(&self.origin) {
            name.display().to_string()
        } else {
            self.origin.stem()
        }
    }

    /// A scenario's title. Other entries have none.
    pub fn title(&self, lang: Lang) -> &str {
        match &self.appraisal {
            Some(Appraisal::Scenario(review)) => review.scenario.title.get(lang),
            _ => "",
        }
    }

    /// Whether the name, or the title in either language, has this text in lower case.
    fn mentions(&self, wanted: &str) -> bool {
        let texts = [&self.name(), self.title(Lang::En), self.title(Lang::Id)];
        texts
            .iter()
            .any(|text| text.to_lowercase().contains(wanted))
    }
}

impl Browser {
    /// An empty list, which [`Browser::scan`] fills.
    pub fn new(folder: Origin) -> Self {
        Self {
            folder,
            entries: Vec::new(),
            error: None,
            filter: String::new(),
            cursor: 0,
            options: BTreeMap::new(),
        }
    }

    /// The entries that pass the filter.
    pub fn visible(&self) -> Vec<&Entry> {
        let wanted = self.filter.to_lowercase();
        let entries = self.entries.iter();
        entries.filter(|entry| entry.mentions(&wanted)).collect()
    }

    /// The entry under the cursor.
    pub fn selected(&self) -> Option<&Entry> {
        self.visible().get(self.cursor).copied()
    }

    /// Carries out a command that concerns the list alone.
    pub fn command(&mut self, command: Command, context: &mut Context) {
        match command {
            Command::Move(by) => self.cursor = cursor::moved(self.cursor, by, self.visible().len()),
            Command::Filter => context.ask(Purpose::Filter, self.filter.clone()),
            Command::ClearFilter => self.filter.clear(),
            Command::Ascend => self.ascend(&mut context.jobs),
            Command::Bundled => self.enter(Origin::Bundled(PathBuf::new()), &mut context.jobs),
            _ => {}
        }
    }

    /// Lists another folder.
    pub fn enter(&mut self, folder: Origin, jobs: &mut Jobs) {
        self.folder = match folder {
            Origin::Disk(path) => Origin::Disk(shortest(&path)),
            bundled => bundled,
        };

        self.entries.clear();
        self.set_filter("");
        self.scan(jobs);
    }

    /// Lists the folder above, with the cursor on the one that is left. Above the bundled
    /// scenarios is the working folder.
    fn ascend(&mut self, jobs: &mut Jobs) {
        let left = identity(&self.folder);
        let above = match &left {
            Origin::Disk(path) => path.parent().unwrap_or(path).to_owned(),
            Origin::Bundled(_) => PathBuf::from("."),
        };
        self.enter(Origin::Disk(above), jobs);

        let is_left = |entry: &Entry| entry.is_folder() && identity(&entry.origin) == left;
        self.cursor = self.entries.iter().position(is_left).unwrap_or(0);
    }

    /// How the user wants a case file read.
    pub fn options_for(&self, file: &Origin) -> Options {
        // Most lists have no flags at all, and then no path need be resolved.
        if self.options.is_empty() {
            return Options::default();
        }
        self.options
            .get(&identity(file))
            .cloned()
            .unwrap_or_default()
    }

    /// Keeps the flags for a case file, and has it appraised under them.
    pub fn keep_options(&mut self, file: &Origin, options: Options, jobs: &mut Jobs) {
        if options != self.options_for(file) {
            self.options.insert(identity(file), options);
            self.scan(jobs);
        }
    }

    /// Filters by another text, and goes to the first match.
    pub fn set_filter(&mut self, text: &str) {
        self.filter = text.to_owned();
        self.cursor = 0;
    }

    /// Lists the names at once, and has the files appraised one by one.
    pub fn scan(&mut self, jobs: &mut Jobs) {
        let selected = self.selected().map(|entry| entry.origin.clone());

        let listing = self.folder.files();
        self.error = listing.as_ref().err().cloned();
        let files = self.files_to_list(listing.unwrap_or_default());
        self.replace_entries(&files);

        // The cursor stays on its file, if that is still there.
        let is_selected = |entry: &&Entry| Some(&entry.origin) == selected.as_ref();
        self.cursor = self.visible().iter().position(is_selected).unwrap_or(0);

        let options: Vec<Options> = files.iter().map(|file| self.options_for(file)).collect();
        jobs.start(Slot::List, Update::Listed, move |worker| {
            appraise_all(&files, &options, worker)
        });
    }

    /// The folder's scenarios, then its case files, then the case files in its `data` folder.
    fn files_to_list(&self, mut files: Vec<Origin>) -> Vec<Origin> {
        let data = self.folder.join("data").files().unwrap_or_default();
        files.extend(data.into_iter().filter(is_case_file));

        files.retain(is_listed);
        files.sort_by_key(is_case_file);
        files
    }

    /// Lists these files. Earlier appraisals stay until new ones come in, so nothing flickers.
    fn replace_entries(&mut self, files: &[Origin]) {
        let mut earlier = BTreeMap::new();
        for entry in self.entries.drain(..) {
            earlier.insert(entry.origin, entry.appraisal);
        }

        for file in files {
            self.entries.push(Entry {
                origin: file.clone(),
                appraisal: earlier.remove(file).flatten(),
            });
        }
        for origin in subfolders(&self.folder) {
            let appraisal = Some(Appraisal::Folder);
            self.entries.push(Entry { origin, appraisal });
        }
    }
}

/// Sends each file's appraisal as soon as it is made.
fn appraise_all(files: &[Origin], options: &[Options], worker: &Worker) -> Result<()> {
    for (index, file) in files.iter().enumerate() {
        let appraisal = Appraisal::of(file, &options[index], &worker.progress);
        worker.progress.check()?;
        worker.send(Update::Appraised { index, appraisal });
    }
    Ok(())
}
