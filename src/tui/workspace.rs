//! An open scenario: its changes, its results, and where the user is in them.

use std::{cell::Cell, path::Path, sync::Arc};

use super::{
    App,
    app::Notice,
    browser::stamp,
    jobs::{Line, Slot},
    keys::{Command, moved},
    prompt::Purpose,
    tabs::{Sitting, Tab},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        files::{Existing, Origin},
        text::msg,
    },
    expr::print,
    scenario::{self, Override, Scenario},
    study::{Study, fitting::Fitting, uncertainty::Bands},
    view::Block,
};

/// A run plays in about five seconds.
const PLAY_STRIDE: isize = 10;
const STEP_STRIDE: isize = 3;
/// One press of + or - multiplies or divides by this.
const NUDGE: f64 = 1.05;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    pub overrides: Vec<Override>,
    pub strategy: Option<String>,
}

impl Changes {
    pub fn load(&self, origin: &Origin) -> Result<Scenario> {
        Scenario::load(origin, &self.overrides)?.under(self.strategy.as_deref())
    }
}

pub struct Workspace {
    pub origin: Origin,
    /// What the user has asked for, which the study may not have caught up with.
    pub changes: Changes,
    pub study: Option<Result<Arc<Study>>>,
    stamps: Vec<Option<(std::time::SystemTime, u64)>>,
    pub tab: Tab,
    pub page: Vec<Block>,
    /// For the run's chart, where parameters have ranges.
    pub bands: Option<Bands>,
    /// What saving writes while the fit's tab is shown.
    pub fitting: Option<Fitting>,
    /// Drawing lowers this to what the page's length allows.
    pub scroll: Cell<usize>,
    pub row: usize,
    pub is_playing: bool,
    pub is_log: bool,
    pub series: usize,
    pub setting: usize,
}

/// What can be changed: each parameter, each initial value, and the horizon, with its value.
pub fn settings(study: &Study) -> Vec<(&str, f64)> {
    let (scenario, rates) = (&study.scenario, study.scenario.system.evaluator());
    let parameters = scenario
        .parameters
        .iter()
        .enumerate()
        .map(|(index, parameter)| (&**parameter.name(), rates.parameter(index)));
    let initial = scenario
        .model()
        .names
        .iter()
        .map(|name| &**name)
        .zip(rates.initial_values());
    parameters
        .chain(initial)
        .chain([("time.end", scenario.clock.end)])
        .collect()
}

/// What the run tab can chart: the infected people together, each compartment, and cumulative cases.
pub fn series(study: &Study) -> Vec<Vec<usize>> {
    let model = study.scenario.model();
    let together = Some(model.infected_people()).filter(|infected| infected.len() > 1);
    together
        .into_iter()
        .chain((0..model.size() + usize::from(model.cases.is_some())).map(|column| vec![column]))
        .collect()
}

impl Workspace {
    pub fn new(origin: Origin, changes: Changes) -> Self {
        Self {
            origin,
            changes,
            study: None,
            stamps: Vec::new(),
            tab: Tab::Run,
            page: Vec::new(),
            bands: None,
            fitting: None,
            scroll: Cell::new(0),
            row: 0,
            is_playing: true,
            is_log: false,
            series: 0,
            setting: 0,
        }
    }

    pub fn study(&self) -> Option<&Arc<Study>> {
        self.study.as_ref()?.as_ref().ok()
    }

    /// The files that the results come from.
    pub fn files(&self) -> Vec<&Origin> {
        let scenario = self.study().map(|study| &study.scenario);
        let parts = scenario.into_iter().flat_map(|scenario| {
            scenario
                .model_source
                .iter()
                .map(|source| &source.origin)
                .chain(scenario.data.iter().map(|data| &data.file))
        });
        [&self.origin].into_iter().chain(parts).collect()
    }

    pub fn is_stale(&self) -> bool {
        self.study().is_none()
            || self.stamps != self.files().into_iter().map(stamp).collect::<Vec<_>>()
    }

    pub fn is_moving(&self) -> bool {
        self.is_playing && self.tab == Tab::Run && self.study().is_some()
    }

    pub fn play(&mut self) {
        let rows = self.study().map_or(0, |study| study.curve.times.len());
        self.row = moved(self.row, PLAY_STRIDE, rows);
        self.is_playing = self.row + 1 < rows;
    }

    /// Back to the changes that the shown results belong to.
    pub fn revert(&mut self) {
        if let Some(scenario) = self.study().map(|study| &study.scenario) {
            self.changes = Changes {
                overrides: scenario.overrides.clone(),
                strategy: scenario.strategy().map(|strategy| strategy.name.clone()),
            };
        }
    }

    fn adopt(&mut self, study: Study) {
        let was_at_end = self
            .study()
            .is_some_and(|old| self.row + 1 >= old.curve.times.len());
        let series = series(&study);
        if self.study().is_none() {
            self.series = series
                .iter()
                .position(|columns| *columns == study.scenario.model().infected_people())
                .unwrap_or(0);
            // What the scenario is unsure of is what a user will want to move first.
            self.setting = study
                .scenario
                .parameters
                .iter()
                .position(|parameter| parameter.range.is_some())
                .unwrap_or(0);
        }
        self.series = self.series.min(series.len() - 1);
        self.setting = self.setting.min(settings(&study).len() - 1);
        self.row = moved(
            if was_at_end { usize::MAX } else { self.row },
            0,
            study.curve.times.len(),
        );
        self.tab = Tab::of(&study)
            .into_iter()
            .find(|tab| *tab == self.tab)
            .unwrap_or(Tab::Run);
        (self.study, self.bands, self.fitting) = (Some(Ok(study.into())), None, None);
    }

    pub fn set(&mut self, name: &str, value: String) {
        self.changes.overrides.retain(|change| change.name != name);
        self.changes.overrides.push(Override {
            name: name.to_owned(),
            value,
        });
    }

    fn nudge(&mut self, study: &Study, way: isize) {
        let (name, shown) = settings(study)[self.setting];
        // A held key is ahead of the results.
        let asked = self
            .changes
            .overrides
            .iter()
            .find(|change| change.name == name && !study.scenario.overrides.contains(change))
            .and_then(|change| change.value.parse().ok());
        let value: f64 = asked.unwrap_or(shown);
        let is_parameter = self.setting < study.scenario.parameters.len();
        let factor = NUDGE.powi(way as i32);
        let next = match () {
            () if is_parameter && study.scenario.system.parameter_varies(self.setting) => {
                return self.scale_formula(study, factor);
            }
            () if value == 0.0 && way > 0 => {
                if is_parameter {
                    0.01
                } else {
                    1.0
                }
            }
            () => print::rounded(value * if value < 0.0 { 1.0 / factor } else { factor }, 4),
        };
        self.set(name, print::number(next));
    }

    /// A rate that changes with time keeps its shape.
    fn scale_formula(&mut self, study: &Study, factor: f64) {
        use crate::expr::Expr;
        let definition = &study.scenario.parameters[self.setting].definition;
        let (mut over, under) = match definition.formula.expr.clone() {
            Expr::Product { over, under } => (over, under),
            other => (vec![other], Vec::new()),
        };
        match over.first_mut() {
            Some(Expr::Number(leading)) => *leading = print::rounded(*leading * factor, 4),
            _ => over.insert(0, Expr::Number(print::rounded(factor, 4))),
        }
        self.set(&definition.name, Expr::fraction(over, under).to_string());
    }
}

impl App {
    /// A change that the model refuses is taken back. A file that has broken shows its error in place of old results.
    pub fn recompute(&mut self, after_change: bool) {
        let Some(workspace) = self.workspace_mut() else {
            return;
        };
        let (origin, changes) = (workspace.origin.clone(), workspace.changes.clone());
        let stamps: Vec<_> = workspace.files().into_iter().map(stamp).collect();
        let work = move |line: &Line| Study::new(changes.load(&origin)?.into(), &line.progress);
        self.jobs.start(Slot::Study, work, move |app, result| {
            let Some(workspace) = app.workspace_mut() else {
                return;
            };
            match result {
                Ok(study) => workspace.adopt(study),
                Err(error) if after_change && workspace.study().is_some() => {
                    workspace.revert();
                    return app.fail(&error);
                }
                Err(error) => workspace.study = Some(Err(error)),
            }
            workspace.stamps = stamps;
            app.refresh_page();
        });
    }

    pub fn refresh_scenario_page(&mut self) {
        let (locale, seed) = (self.locale, self.seed);
        let Some(Workspace {
            study: Some(Ok(study)),
            tab,
            setting,
            ..
        }) = self.workspace()
        else {
            return;
        };
        let (study, tab, parameter) = (Arc::clone(study), *tab, *setting);
        if tab != Tab::Run {
            return self.fill_page(move |line| {
                tab.blocks(&Sitting {
                    study: &study,
                    parameter,
                    seed,
                    locale,
                    line,
                })
            });
        }
        // A draw that fails leaves the chart without its band, and the uncertainty tab says why.
        let work =
            move |line: &Line| Bands::sketch(&study.scenario, seed, &line.progress).transpose();
        self.jobs.start(Slot::Page, work, |app, bands| {
            app.workspace_mut()
                .into_iter()
                .zip(bands)
                .for_each(|(workspace, bands)| workspace.bands = bands)
        });
    }

    pub fn command_in_scenario(&mut self, command: Command) {
        let Some(workspace) = self.workspace_mut() else {
            return;
        };
        let before = workspace.changes.clone();
        if command == Command::Reset {
            workspace.changes = Changes::default();
        }
        let Some(study) = workspace.study().cloned() else {
            return if command == Command::Reset {
                self.recompute(false)
            };
        };
        let (tabs, rows) = (Tab::of(&study), study.curve.times.len());
        match (command, workspace.tab) {
            (Command::Tab(by), tab) => {
                let next = tabs.iter().position(|own| *own == tab).unwrap_or(0) as isize + by;
                return self.command_in_scenario(Command::GoToTab(
                    next.rem_euclid(tabs.len() as isize) as usize,
                ));
            }
            (Command::GoToTab(index), tab) => {
                (workspace.tab, workspace.scroll) =
                    (tabs.get(index).copied().unwrap_or(tab), Cell::new(0));
                return self.refresh_page();
            }
            (Command::Move(by), Tab::Run) => {
                workspace.series = moved(workspace.series, by, series(&study).len())
            }
            (Command::Parameter(by), Tab::Branches) => {
                workspace.setting = moved(workspace.setting, by, study.scenario.parameters.len());
                return self.refresh_page();
            }
            (Command::Move(by), Tab::Parameters) | (Command::Parameter(by), _) => {
                workspace.setting = moved(workspace.setting, by, settings(&study).len())
            }
            (Command::Move(by), _) => workspace
                .scroll
                .set(workspace.scroll.get().saturating_add_signed(by)),
            (Command::Pause, _) if workspace.row + 1 >= rows => {
                (workspace.row, workspace.is_playing) = (0, true)
            }
            (Command::Pause, _) => workspace.is_playing = !workspace.is_playing,
            (Command::Step(by), _) => {
                (workspace.row, workspace.is_playing) = (
                    moved(workspace.row, by.saturating_mul(STEP_STRIDE), rows),
                    false,
                )
            }
            (Command::LogScale, _) => workspace.is_log = !workspace.is_log,
            (Command::Nudge(way), _) => workspace.nudge(&study, way),
            (Command::Strategy, _) if study.scenario.strategies.is_empty() => {
                return self.tell(msg!("tui.no_strategies"));
            }
            (Command::Strategy, _) => {
                let names = || {
                    study
                        .scenario
                        .strategies
                        .iter()
                        .map(|strategy| strategy.name.clone())
                };
                workspace.changes.strategy = names().nth(
                    names()
                        .position(|name| Some(name) == before.strategy)
                        .map_or(0, |at| at + 1),
                );
            }
            (Command::Type, _) => {
                let name = settings(&study)[workspace.setting].0.to_owned();
                return self.ask(Purpose::Value(name), String::new());
            }
            (Command::Save, Tab::Fit) if workspace.fitting.is_none() => {
                return self.tell(msg!("tui.no_fit_yet"));
            }
            (Command::Save, _) => return self.ask(Purpose::SaveAs, String::new()),
            _ => {}
        }
        if workspace.changes != before {
            self.recompute(true);
        }
    }

    /// A bare name goes into the listed folder.
    pub fn save_as(&mut self, typed: &str) {
        let folder = self.browser.folder.on_disk().unwrap_or(Path::new("."));
        let path = scenario::with_extension(&if typed.contains('/') {
            typed.into()
        } else {
            folder.join(typed)
        });
        if path.exists() {
            self.ask(Purpose::Replace(path), String::new())
        } else {
            self.save(&path, Existing::Keep)
        }
    }

    pub fn save(&mut self, path: &Path, existing: Existing) {
        let Some(workspace) = self.workspace_mut() else {
            return;
        };
        let saved = match workspace.study().zip(
            workspace
                .fitting
                .as_ref()
                .filter(|_| workspace.tab == Tab::Fit),
        ) {
            Some((study, fitting)) => {
                crate::view::scenario::fit::save(&study.scenario, fitting, path, existing)
            }
            None => workspace
                .changes
                .load(&workspace.origin)
                .and_then(|scenario| scenario.save_as(path, existing)),
        };
        match saved {
            Ok(()) => {
                (workspace.origin, workspace.changes.overrides) =
                    (Origin::Disk(path.to_owned()), Vec::new());
                self.notice = Some(Notice {
                    lines: vec![
                        self.locale
                            .say(&msg!("done.new", path = path.display().to_string())),
                    ],
                    is_error: false,
                });
                self.scan();
                self.recompute(false);
            }
            Err(Error::Cancelled) => {}
            Err(error) => self.fail(&error),
        }
    }
}
