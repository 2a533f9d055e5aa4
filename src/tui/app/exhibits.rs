//! Exporting the tables and charts that are on the screen.

use std::sync::Arc;

use super::state::{App, Screen};
use crate::{
    base::text::{Locale, excerpt, msg, say},
    report,
    study::Study,
    tui::{
        browser::Browser,
        cases::{CaseTab, Caseload},
        event::Slot,
        export::Exported,
        files::free_path,
        gist::Gist,
        menu::{Choice, Item, Menu},
        scenario::{Series, Tab, Workspace, chart},
        update::Update,
    },
    view::{
        self, Block, Table,
        cases::{charts, standings},
        scenario::{course, model},
    },
};

const TABLE_FORMATS: &[&str] = &["xlsx", "csv", "pdf"];
const CHART_FORMATS: &[&str] = &["png", "svg", "pdf"];

/// The years in an exported chart of a region, which has more room than the screen's.
const CHART_YEARS: usize = 4;

/// The most letters of a region in the name of a file.
const LONGEST_REGION: usize = 40;

/// The most letters of a caption in the menu.
const LONGEST_CAPTION: usize = 120;

impl App {
    /// Asks which table or chart of the screen is to be written, and as what.
    pub(super) fn offer_exhibits(&mut self) {
        let locale = self.context.locale;
        let blocks = match &self.screen {
            Screen::List => vec![of_list(&self.browser, locale)],
            Screen::Scenario(workspace) => workspace
                .study()
                .map_or(Vec::new(), |study| of_scenario(workspace, study, locale)),
            Screen::Cases(caseload) => of_cases(caseload, locale),
        };

        let items = items(blocks, locale);
        if items.is_empty() {
            return self.context.tell(msg!("tui.write.nothing"));
        }
        self.context.menu = Some(Menu::new(locale.word("tui.write.which"), items));
    }

    /// Writes blocks to a new file that is named after the screen.
    pub(super) fn write(&mut self, blocks: &[Block], extension: &'static str) {
        if self.context.jobs.is_running(Slot::Export) {
            return self.context.tell(msg!("tui.unwritten"));
        }

        let path = free_path(&self.name_of_screen(), extension);
        let lang = self.context.locale.lang;
        let blocks = view::section(self.title_of_screen(), blocks.to_vec());
        self.context
            .jobs
            .start(Slot::Export, Update::Exported, move |worker| {
                report::export::write(&blocks, &path, lang, &worker.progress)?;
                let warnings = Vec::new();
                Ok(Exported { path, warnings })
            });
    }

    /// What the numbers are of, which a file must say once it has left the screen.
    fn title_of_screen(&self) -> String {
        let locale = self.context.locale;
        let mut parts = Vec::new();

        match &self.screen {
            Screen::List => parts.push(self.browser.folder.to_string()),
            Screen::Scenario(open) => {
                if let Some(study) = open.study() {
                    let scenario = &study.scenario;
                    let changes = scenario.overrides.iter();
                    parts.push(scenario.title.get(locale.lang).to_owned());
                    parts.extend(changes.map(|own| format!("{} = {}", own.name, own.value)));
                    parts.extend(
                        scenario
                            .strategy()
                            .map(|own| say!(locale, "tui.strategy", name = &own.label)),
                    );
                }
            }
            Screen::Cases(open) => {
                parts.push(open.origin.stem());
                parts.extend(region_of(open).map(str::to_owned));
            }
        }
        parts.join("; ")
    }

    /// The file, the tab and any region that the tab is about, as in `dbd-forecast-sawah`.
    fn name_of_screen(&self) -> String {
        let locale = self.context.locale;
        let mut words = Vec::new();

        match &self.screen {
            Screen::List => words.push(locale.word("footer.back")),
            Screen::Scenario(open) => {
                words.extend([open.origin.stem(), locale.word(open.tab.title())])
            }
            Screen::Cases(open) => {
                words.extend([open.origin.stem(), locale.word(open.tab.title())]);
                words.extend(region_of(open).map(|name| excerpt(name, LONGEST_REGION)));
            }
        }

        let name = words.join(" ").to_lowercase();
        let parts = name.split(|letter: char| !letter.is_alphanumeric());
        parts
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("-")
    }
}

/// The name of the one region among several that the current tab is about.
fn region_of(caseload: &Caseload) -> Option<&str> {
    let situation = caseload.situation()?;
    let region = caseload.chosen_region(situation)?;
    let is_one_of_several = situation.has_several_regions() && caseload.tab.follows_region();
    is_one_of_several.then(|| situation.region(Some(region)).name.as_str())
}

/// Each table and chart in each of its formats. The whole tab comes first.
fn items(blocks: Vec<Block>, locale: Locale) -> Vec<Item> {
    let mut items = Vec::new();
    let mut offer = |name: String, blocks: Arc<[Block]>, formats: &[&'static str]| {
        for &extension in formats {
            let blocks = Arc::clone(&blocks);
            let name = format!("{extension:<4}  {}", excerpt(&name, LONGEST_CAPTION));
            items.push(Item::new(name, "", Choice::Write { blocks, extension }));
        }
    };

    // The whole tab brings its sentences along, and with them any doubts about its numbers.
    let has_numbers = |block: &Block| matches!(block, Block::Table(_) | Block::Keys(_));
    let whole_formats: &[&str] = if blocks.iter().any(has_numbers) {
        &["xlsx", "pdf"]
    } else {
        &["pdf"]
    };
    if !blocks.is_empty() {
        offer(
            locale.word("tui.write.whole"),
            blocks.clone().into(),
            whole_formats,
        );
    }

    for block in blocks {
        let (name, formats) = match &block {
            Block::Table(table) => (
                say!(locale, "tui.write.table", name = name_of(table)),
                TABLE_FORMATS,
            ),
            Block::Figure(figure) => {
                let titles: Vec<&str> =
                    figure.charts.iter().map(|own| own.title.as_str()).collect();
                (
                    say!(locale, "tui.write.chart", name = titles.join("; ")),
                    CHART_FORMATS,
                )
            }
            Block::Map(map) => (
                say!(locale, "tui.write.map", name = &map.title),
                CHART_FORMATS,
            ),
            _ => continue,
        };
        offer(name, Arc::from([block]), formats);
    }
    items
}

/// A table's caption, or else its headings.
fn name_of(table: &Table) -> String {
    if !table.caption.is_empty() {
        return table.caption.clone();
    }

    let headings = table.header.iter().map(view::Cell::plain);
    headings
        .filter(|own| !own.is_empty())
        .collect::<Vec<_>>()
        .join(", ")
}

fn of_list(browser: &Browser, locale: Locale) -> Block {
    let files = browser.visible().into_iter().filter(|own| !own.is_folder());
    let rows = files.map(|entry| {
        let Gist { title, r0, verdict } = Gist::of(entry, locale);
        [entry.name(), title, verdict, r0]
    });

    Table::new(String::new())
        .words(locale, &["column.name", "column.title", "column.verdict"])
        .numbers_under(["R0"])
        .rows(rows)
}

fn of_scenario(workspace: &Workspace, study: &Study, locale: Locale) -> Vec<Block> {
    match workspace.tab {
        Tab::Run => {
            let series = Series::all(study, workspace.level).swap_remove(workspace.series);
            let mut blocks =
                vec![chart::of(workspace, study, &series, locale).figure(String::new())];
            blocks.extend(
                workspace
                    .comparison
                    .pair(study)
                    .map(|pair| pair.table(locale)),
            );

            // The report's account of the run has the sparklines as charts and as a table.
            blocks.extend(course::blocks(study, locale));
            blocks
        }
        Tab::Parameters => {
            let mut blocks = model::parameters(&study.scenario, &study.analysis, locale);
            blocks.extend(model::initial(study, locale));
            blocks
        }
        _ => workspace.page.blocks.clone(),
    }
}

fn of_cases(caseload: &Caseload, locale: Locale) -> Vec<Block> {
    let Some(situation) = caseload.situation() else {
        return Vec::new();
    };
    if caseload.tab != CaseTab::Regions {
        return caseload.page.blocks.clone();
    }

    let mut blocks = standings::ranking(situation, locale);
    if let Some(closeup) = &caseload.closeup {
        let region = situation.region(closeup.channel.region);
        let channel = charts::recent_channel(situation, &closeup.channel, CHART_YEARS, locale);
        let rt = charts::rt(&situation.data, region, &closeup.rt, CHART_YEARS, locale);

        blocks.push(channel.figure(String::new()));
        blocks.extend(rt.map(|chart| chart.figure(String::new())));
    }
    blocks
}
