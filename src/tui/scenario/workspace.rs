//! An open scenario: its changes, its results, and where the user is in them.

use std::{path::Path, sync::Arc};

use super::{
    comparison::Comparison, level, pages::Pages, playback::Playback, series::Series,
    settings::Setting, tabs::Tab,
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        files::{Existing, Origin},
    },
    expr::stem_of,
    model::strata::Subgroup,
    scenario::Scenario,
    study::{Study, fitting::Fitting, uncertainty::Bands},
    tui::{
        changes::{Changes, Trail},
        context::Context,
        cursor,
        event::Slot,
        files::Stamp,
        jobs::Jobs,
        page::Page,
        rival::Rival,
        update::Update,
    },
    view::scenario::fit,
};

/// The state of the screen of a scenario.
pub struct Workspace {
    pub origin: Origin,
    /// What the user has asked for, which the study may not have caught up with.
    pub changes: Changes,
    /// What undoing goes back to.
    pub trail: Trail,
    /// The trail that led to the shown results.
    shown_trail: Trail,
    pub comparison: Comparison,
    /// `None` until the first results come.
    pub study: Option<Result<Arc<Study>>>,
    /// The stamps of [`Workspace::files`] when the shown results were asked for.
    stamps: Vec<Option<Stamp>>,
    /// The study that was last asked for, until it comes.
    pending: Option<Pending>,
    pub tab: Tab,
    pub page: Page,
    /// For the run's chart, where parameters have ranges.
    pub bands: Option<Bands>,
    /// What saving writes while the fit's tab is shown.
    pub(super) fitting: Option<Box<Fitting>>,
    pub playback: Playback,
    /// Whether the run's chart has a log scale.
    pub is_log: bool,
    /// The level whose series and settings are shown, or `None` for the totals.
    pub level: Option<Subgroup>,
    /// The charted series, as a position in [`Series::all`].
    pub series: usize,
    /// The chosen setting, as a position in [`Setting::all`].
    pub setting: usize,
}

/// Why a study is computed, which decides what happens if it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The files are read afresh. If one has broken, its error takes the place of old results.
    Files,
    /// The user has made a change. If the model refuses it, it is taken back.
    Change,
}

/// What must be remembered of a study while it is computed.
struct Pending {
    cause: Cause,
    stamps: Vec<Option<Stamp>>,
}

impl Workspace {
    /// A workspace without results. [`Workspace::recompute`] asks for them.
    pub fn new(origin: Origin, changes: Changes, trail: Trail) -> Self {
        Self {
            origin,
            changes,
            shown_trail: trail.clone(),
            trail,
            comparison: Comparison::default(),
            study: None,
            stamps: Vec::new(),
            pending: None,
            tab: Tab::Run,
            page: Page::default(),
            bands: None,
            fitting: None,
            playback: Playback::new(),
            is_log: false,
            level: None,
            series: 0,
            setting: 0,
        }
    }

    /// The results, if there are any.
    pub fn study(&self) -> Option<&Arc<Study>> {
        self.study.as_ref()?.as_ref().ok()
    }

    /// The setting that `+`, `-` and Enter change.
    pub fn chosen_setting<'a>(&self, scenario: &'a Scenario) -> Setting<'a> {
        Setting::all(scenario, self.level).swap_remove(self.setting)
    }

    /// Shows another level, and keeps the cursors on the names that they were on.
    pub(super) fn show_level(&mut self, level: Option<Subgroup>, study: &Study) {
        let scenario = &study.scenario;
        let charted = Series::all(study, self.level).swap_remove(self.series);
        let chosen = self.chosen_setting(scenario);
        self.level = level;

        let series = Series::all(study, level);
        let same = series.iter().position(|own| own.is_like(&charted));
        self.series = same.unwrap_or_else(|| Series::first_choice(&series, scenario.model()));

        let settings = Setting::all(scenario, level);
        let is_same = |own: &Setting<'_>| stem_of(&own.name) == stem_of(&chosen.name);
        let same = settings.iter().position(is_same);
        self.setting = same.unwrap_or_else(|| cursor::within(self.setting, settings.len()));
    }

    /// The files that the results come from: the scenario, its model, its tables, its case data,
    /// and any scenario that it is compared with.
    pub fn files(&self) -> Vec<&Origin> {
        let mut files = vec![&self.origin];
        let Some(study) = self.study() else {
            return files;
        };

        if let Some(source) = &study.scenario.model_source {
            files.push(&source.origin);
        }
        files.extend(study.scenario.tables.iter().map(|table| &table.origin));
        if let Some(data) = &study.scenario.data {
            files.push(&data.file);
        }
        if let Some(Rival::File(other)) = &self.comparison.chosen {
            files.push(other);
        }
        files
    }

    fn current_stamps(&self) -> Vec<Option<Stamp>> {
        self.files().into_iter().map(Stamp::of).collect()
    }

    /// Whether reading the files again could show something else.
    pub fn is_stale(&self) -> bool {
        self.study().is_none() || self.stamps != self.current_stamps()
    }

    /// Whether the run is playing where the user can see it.
    pub fn is_moving(&self) -> bool {
        self.playback.is_playing && self.tab == Tab::Run && self.study().is_some()
    }

    /// Moves on by one frame.
    pub fn tick(&mut self) {
        if self.is_moving() {
            self.playback.advance();
        }
    }

    /// Gives a setting the value or formula that the user has typed.
    pub fn set(&mut self, name: &str, typed: &str, jobs: &mut Jobs) {
        let is_family = self.study().is_some_and(|study| {
            let setting = self.chosen_setting(&study.scenario);
            setting.is_family() && setting.name == name
        });

        let before = self.changes.clone();
        if is_family {
            self.changes.set_all_levels(name, typed.to_owned());
        } else {
            self.changes.set(name, typed.to_owned());
        }
        self.commit(before, jobs);
    }

    /// Has the results computed again if the changes are no longer these, which undoing brings back.
    pub(super) fn commit(&mut self, before: Changes, jobs: &mut Jobs) {
        if self.changes != before {
            self.trail.push(before);
            self.recompute(Cause::Change, jobs);
        }
    }

    /// Has the scenario read and studied, with the user's changes.
    pub fn recompute(&mut self, cause: Cause, jobs: &mut Jobs) {
        if cause == Cause::Files {
            self.comparison.outdate(jobs);
        }

        let stamps = self.current_stamps();
        self.pending = Some(Pending { cause, stamps });

        let origin = self.origin.clone();
        let changes = self.changes.clone();
        jobs.start(Slot::Study, Update::Study, move |worker| {
            let scenario = Arc::new(changes.load(&origin)?);
            Study::new(scenario, &worker.progress).map(Arc::new)
        });
    }

    /// Goes on without the study that the user has cancelled.
    pub fn give_up(&mut self) {
        self.revert();
        self.study.get_or_insert(Err(Error::Cancelled));
    }

    /// Goes back to the changes that the shown results belong to.
    fn revert(&mut self) {
        if let Some(study) = self.study() {
            self.changes = Changes::of(&study.scenario);
            self.trail = self.shown_trail.clone();
        }
    }

    /// Has whatever the current tab needs beyond the study computed.
    pub fn refresh_page(&mut self, context: &mut Context) {
        let Some(study) = self.study().cloned() else {
            return;
        };
        let seed = context.seed;

        if self.tab == Tab::Run {
            context
                .jobs
                .start(Slot::Page, Update::Bands, move |worker| {
                    Bands::sketch(&study.scenario, seed, &worker.progress).transpose()
                });
            return;
        }

        let tab = self.tab;
        let parameter = self.chosen_setting(&study.scenario).parameter();
        let locale = context.locale;
        self.page.fill(&mut context.jobs, move |worker| {
            let pages = Pages {
                study: &study,
                parameter,
                seed,
                locale,
                worker,
            };
            pages.of(tab)
        });
    }

    /// Takes in what a worker has sent.
    pub fn apply(&mut self, update: Update, context: &mut Context) {
        match update {
            Update::Study(result) => self.receive(result, context),
            Update::Page(result) => self.page.receive(result, context.locale),
            Update::Rival(result) => {
                if let Some(study) = self.study().cloned() {
                    self.comparison.receive(result, &study, context);
                }
            }
            Update::Fitting(fitting) => self.fitting = Some(fitting),
            // A draw that fails leaves the chart without its band. The uncertainty tab says why.
            Update::Bands(Ok(bands)) => self.bands = bands,
            _ => {}
        }
    }

    /// Takes in the study that was pending, or its error.
    fn receive(&mut self, result: Result<Arc<Study>>, context: &mut Context) {
        let Some(pending) = self.pending.take() else {
            return;
        };

        match result {
            Ok(study) => {
                self.comparison
                    .follow(&self.origin, &study, &mut context.jobs);
                self.adopt(study);
            }
            Err(error) if pending.cause == Cause::Change && self.study().is_some() => {
                self.revert();
                context.fail(&error);
                return;
            }
            Err(error) => {
                self.study = Some(Err(error));
                self.playback.lose_curve();
            }
        }

        self.stamps = pending.stamps;
        self.refresh_page(context);
    }

    /// Shows new results, and keeps the user's place in them as far as it still exists.
    fn adopt(&mut self, study: Arc<Study>) {
        let scenario = &study.scenario;
        let old = self.study().map(|old| &old.scenario.model().strata);
        self.level = self
            .level
            .zip(old)
            .and_then(|(group, old)| level::carried_over(group, old, &scenario.model().strata));

        let series = Series::all(&study, self.level);
        let settings = Setting::all(scenario, self.level);
        if self.study().is_none() {
            self.series = Series::first_choice(&series, scenario.model());
            self.setting = Setting::first_choice(&settings, scenario);
        }

        self.series = cursor::within(self.series, series.len());
        self.setting = cursor::within(self.setting, settings.len());
        self.playback.set_rows(study.curve.times.len());
        if !self.tab.applies_to(&study) {
            self.tab = Tab::Run;
        }

        // The bands and the fit belonged to the old results.
        self.bands = None;
        self.fitting = None;
        self.shown_trail = self.trail.clone();
        self.study = Some(Ok(study));
    }

    /// Writes the changed scenario, or on the fit's tab the fitted one, and moves to that file.
    pub fn save(&mut self, path: &Path, existing: Existing) -> Result<()> {
        if self.tab == Tab::Fit
            && let Some(study) = self.study()
            && let Some(fitting) = &self.fitting
        {
            let provenance = fit::provenance(&study.scenario, fitting);
            fitting.save(&study.scenario, &provenance, path, existing)?;
        } else {
            self.changes.load(&self.origin)?.save_as(path, existing)?;
        }

        // The changed values are in the file.
        self.origin = Origin::Disk(path.to_owned());
        self.changes.overrides.clear();
        self.trail.clear();
        Ok(())
    }
}
