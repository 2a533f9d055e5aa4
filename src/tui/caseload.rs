//! An open case file: its situation, and which region and tab the user is looking at.

use std::{cell::Cell, sync::Arc};

use super::{
    App,
    app::View,
    browser::stamp,
    jobs::{Line, Slot},
    keys::{Command, moved},
    prompt::Purpose,
};
use crate::{
    base::{diagnostic::Result, files::Origin, progress::Progress, text::Locale, yaml::Place},
    cases::{Dataset, Options},
    study::{Assumptions, Criteria, Estimates, Situation, prospect::Prospect},
    view::{
        Block,
        cases::{estimates, forecast, reading, standings, summary},
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaseTab {
    Regions,
    Summary,
    Signals,
    Forecast,
    Growth,
    Season,
    Reading,
}

impl CaseTab {
    pub const ALL: [(Self, &'static str); 7] = [
        (Self::Regions, "tab.regions"),
        (Self::Summary, "tab.summary"),
        (Self::Signals, "tab.signals"),
        (Self::Forecast, "tab.forecast"),
        (Self::Growth, "tab.growth"),
        (Self::Season, "tab.season"),
        (Self::Reading, "tab.reading"),
    ];

    fn blocks(self, situation: &Situation, index: Option<usize>, locale: Locale) -> Vec<Block> {
        let (data, region) = (&situation.data, situation.region(index));
        let found = || Estimates::new(data, region, situation.timing);
        let blocks = match self {
            Self::Regions => return Vec::new(),
            Self::Summary => [
                summary::page(situation, locale),
                standings::ranking(situation, locale),
            ]
            .concat(),
            Self::Signals => standings::history(situation, index, usize::MAX, locale)
                .into_iter()
                .collect(),
            Self::Forecast => match Prospect::new(situation, index, None, None) {
                Some(prospect) => forecast::blocks(situation, &prospect, locale)
                    .into_iter()
                    .chain(forecast::backtest(&prospect, locale))
                    .collect(),
                None => vec![Block::Paragraph(locale.word("forecast.too_short"))],
            },
            Self::Growth => estimates::growth(data, region, &found(), situation.timing, locale),
            Self::Season => estimates::season(data, region, &found(), locale),
            Self::Reading => reading::blocks(data, locale),
        };
        if blocks.is_empty() {
            vec![Block::Paragraph(locale.word("tui.nothing"))]
        } else {
            blocks
        }
    }
}

pub struct Caseload {
    pub origin: Origin,
    pub options: Options,
    pub situation: Option<Result<Arc<Situation>>>,
    stamp: Option<(std::time::SystemTime, u64)>,
    pub tab: CaseTab,
    pub page: Vec<Block>,
    pub scroll: Cell<usize>,
    /// A position in the situation's standings.
    pub cursor: usize,
}

pub fn situation(file: &Origin, options: &Options, progress: &Progress) -> Result<Situation> {
    Situation::new(
        Dataset::read(std::slice::from_ref(file), options, progress)?,
        &Assumptions::default(),
        &Criteria::default(),
        progress,
    )
}

impl Caseload {
    pub fn new(origin: Origin, options: Options) -> Self {
        Self {
            origin,
            options,
            situation: None,
            stamp: None,
            tab: CaseTab::Regions,
            page: Vec::new(),
            scroll: Cell::new(0),
            cursor: 0,
        }
    }

    pub fn situation(&self) -> Option<&Arc<Situation>> {
        self.situation.as_ref()?.as_ref().ok()
    }

    pub fn is_stale(&self) -> bool {
        self.stamp != stamp(&self.origin)
    }
}

impl App {
    pub fn caseload_mut(&mut self) -> Option<&mut Caseload> {
        if let View::Cases(caseload) = &mut self.view {
            Some(caseload)
        } else {
            None
        }
    }

    pub fn read_cases(&mut self) {
        let Some(caseload) = self.caseload_mut() else {
            return;
        };
        caseload.stamp = stamp(&caseload.origin);
        let (origin, options) = (caseload.origin.clone(), caseload.options.clone());
        let work = move |line: &Line| situation(&origin, &options, &line.progress).map(Arc::new);
        self.jobs.start(Slot::Study, work, |app, result| {
            let Some(caseload) = app.caseload_mut() else {
                return;
            };
            caseload.cursor = moved(
                caseload.cursor,
                0,
                result
                    .as_ref()
                    .map_or(0, |situation| situation.standings().len()),
            );
            caseload.situation = Some(result);
            app.refresh_page();
        });
    }

    pub fn refresh_case_page(&mut self) {
        let locale = self.locale;
        let Some(caseload) = self.caseload_mut() else {
            return;
        };
        let Some(situation) = caseload.situation().cloned() else {
            return;
        };
        let (tab, region) = (caseload.tab, situation.standings()[caseload.cursor].region);
        self.fill_page(move |_| Ok(tab.blocks(&situation, region, locale)));
    }

    pub fn set_case_options(&mut self, typed: &str) {
        let words = shell_words::split(typed).unwrap_or_else(|_| vec![typed.to_owned()]);
        match Options::from_words(words, &Place::Flag(typed.to_owned())) {
            Ok(options) => {
                self.caseload_mut()
                    .into_iter()
                    .for_each(|caseload| caseload.options = options.clone());
                self.read_cases();
            }
            Err(error) => self.fail(&error),
        }
    }

    pub fn command_in_cases(&mut self, command: Command) {
        let Some(caseload) = self.caseload_mut() else {
            return;
        };
        let (regions, tabs) = (
            caseload
                .situation()
                .map_or(0, |situation| situation.standings().len()),
            CaseTab::ALL.len(),
        );
        let current = CaseTab::ALL
            .iter()
            .position(|(tab, _)| *tab == caseload.tab)
            .unwrap_or(0);
        match (command, caseload.tab) {
            (Command::Options, _) => {
                let typed = shell_words::join(caseload.options.words());
                return self.ask(Purpose::CaseOptions, typed);
            }
            (Command::Tab(by), _) => {
                caseload.tab = CaseTab::ALL[(current + tabs).saturating_add_signed(by) % tabs].0
            }
            (Command::GoToTab(index), _) if index < tabs => caseload.tab = CaseTab::ALL[index].0,
            (Command::Move(by), CaseTab::Regions) | (Command::Parameter(by), _) => {
                caseload.cursor = moved(caseload.cursor, by, regions)
            }
            (Command::Move(by), _) => {
                return caseload
                    .scroll
                    .set(caseload.scroll.get().saturating_add_signed(by));
            }
            _ => return,
        }
        caseload.scroll.set(0);
        self.refresh_page();
    }
}
