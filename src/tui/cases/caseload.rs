//! An open case file: its situation, and which region and tab the user is looking at.

use std::{collections::HashMap, sync::Arc};

use geo::Coord;

use super::{finding, map::Viewpoint, order::Order, picker, tabs::CaseTab};
use crate::{
    base::{diagnostic::Result, files::Origin, text::msg, yaml::Place},
    cases::Options,
    study::{Closeup, Situation},
    tui::{
        context::Context,
        cursor,
        deciding::{self, Decided, Question},
        event::Slot,
        files::{Stamp, read_situation},
        jobs::Jobs,
        keys::{Bearing, Command, Scope, Way},
        page::Page,
        prompt::Purpose,
        update::Update,
    },
    view::{Block, decision},
};

/// The state of the screen of a case file.
pub struct Caseload {
    pub origin: Origin,
    /// How the file is read, as the user's flags say.
    pub options: Options,
    /// `None` until the file has first been read.
    pub situation: Option<Result<Arc<Situation>>>,
    /// The file's stamp when it was last read.
    stamp: Option<Stamp>,
    pub tab: CaseTab,
    pub page: Page,
    /// The chosen region, as a position in the situation's standings.
    pub cursor: usize,
    pub order: Order,
    /// The positions of all standings, in that order.
    pub rows: Vec<usize>,
    /// What the tab of the regions charts for the chosen one.
    pub closeup: Option<Closeup>,
    pub viewpoint: Viewpoint,
    /// The latest decision, which takes seconds to make.
    decided: Option<Arc<Decided>>,
    /// The populations that the user has typed, by the names of their regions.
    pub typed_people: HashMap<String, String>,
}

impl Caseload {
    /// A caseload without results. [`Caseload::read`] asks for them.
    pub fn new(origin: Origin, options: Options) -> Self {
        Self {
            origin,
            options,
            situation: None,
            stamp: None,
            tab: CaseTab::Regions,
            page: Page::default(),
            cursor: 0,
            order: Order::Urgency,
            rows: Vec::new(),
            closeup: None,
            viewpoint: Viewpoint::FIRST,
            decided: None,
            typed_people: HashMap::new(),
        }
    }

    /// The results, if there are any.
    pub fn situation(&self) -> Option<&Arc<Situation>> {
        self.situation.as_ref()?.as_ref().ok()
    }

    /// The region under the cursor. `None` is the sum of the regions.
    pub fn chosen_region(&self, situation: &Situation) -> Option<usize> {
        situation.standings()[self.cursor].region
    }

    /// The tabs that the file has. Without results there is only the first.
    pub fn tabs(&self) -> Vec<CaseTab> {
        self.situation()
            .map_or(vec![CaseTab::Regions], |situation| CaseTab::of(situation))
    }

    /// The position of the current tab among them.
    pub fn tab_position(&self) -> usize {
        self.tabs()
            .iter()
            .position(|tab| *tab == self.tab)
            .unwrap_or(0)
    }

    /// Which keys apply.
    pub fn scope(&self) -> Scope {
        match self.tab {
            _ if matches!(self.situation, Some(Err(_))) => Scope::Unread,
            CaseTab::Map if self.situation().is_some() => Scope::Map,
            _ => Scope::Cases,
        }
    }

    /// The place of the chosen region among the sorted rows.
    pub fn row(&self) -> usize {
        self.rows
            .iter()
            .position(|&row| row == self.cursor)
            .unwrap_or(0)
    }

    fn sort(&mut self) {
        self.rows = self
            .situation()
            .map_or(Vec::new(), |situation| self.order.of(situation));
    }

    /// Whether the file has changed since it was read.
    pub fn is_stale(&self) -> bool {
        self.stamp != Stamp::of(&self.origin)
    }

    /// Has the file read and judged.
    pub fn read(&mut self, jobs: &mut Jobs) {
        self.stamp = Stamp::of(&self.origin);

        let origin = self.origin.clone();
        let options = self.options.clone();
        jobs.start(Slot::Study, Update::Situation, move |worker| {
            read_situation(&origin, &options, &worker.progress).map(Arc::new)
        });
    }

    /// Reads the file again with the flags that the user has typed.
    pub fn set_options(&mut self, typed: &str, context: &mut Context) {
        // A line with an open quote is one word, which is then refused like any unknown flag.
        let words = shell_words::split(typed).unwrap_or_else(|_| vec![typed.to_owned()]);

        match Options::from_words(words, &Place::Flag(typed.to_owned())) {
            Ok(options) => self.read_as(options, &mut context.jobs),
            Err(error) => context.fail(&error),
        }
    }

    /// Reads the file again in another way.
    pub fn read_as(&mut self, options: Options, jobs: &mut Jobs) {
        self.options = options;
        self.read(jobs);
    }

    /// Has the file's columns previewed, for the user to choose among.
    fn offer_columns(&self, context: &mut Context) {
        let origin = self.origin.clone();
        let options = self.options.clone();
        let refusal = self.situation.clone().and_then(Result::err);
        let locale = context.locale;

        context.jobs.start(Slot::Menu, Update::Menu, move |_| {
            picker::menu(&origin, &options, refusal.as_ref(), locale)
        });
    }

    /// Has the current tab's page made for the chosen region.
    pub fn refresh_page(&mut self, context: &mut Context) {
        let Some(situation) = self.situation().cloned() else {
            return;
        };

        let tab = self.tab;
        let region = self.chosen_region(&situation);
        let locale = context.locale;

        // This is quick, and is not left to a worker, so that the charts move with the cursor.
        if tab == CaseTab::Regions {
            self.closeup = Some(Closeup::new(&situation, region));
        }

        if tab == CaseTab::Decision {
            return self.refresh_decision(&situation, context);
        }

        let layer = self.viewpoint.layer;
        self.page.fill(&mut context.jobs, move |_| match tab {
            CaseTab::Map => Ok(layer.page(&situation, locale)),
            _ => Ok(tab.page(&situation, region, locale)),
        });
    }

    /// The decision that the chosen region calls for, unless its population is not known.
    pub fn question(&self, situation: &Situation) -> Option<Question> {
        let region = self.chosen_region(situation);
        let counts = situation.region(region);
        let typed = self.typed_people.get(&counts.name).cloned();

        let people = typed.or(counts.population.map(|own| own.to_string()))?;
        Some(Question::new(situation, region, people))
    }

    /// The decision for the chosen region, if it has been made.
    pub fn decided(&self) -> Option<&Arc<Decided>> {
        let question = self.question(self.situation()?)?;
        self.decided.as_ref().filter(|own| own.question == question)
    }

    fn refresh_decision(&mut self, situation: &Situation, context: &mut Context) {
        let (locale, seed) = (context.locale, context.seed);
        let known = self.decided().cloned();
        let question = self.question(situation);

        self.page.fill(&mut context.jobs, move |worker| {
            let decided = match (known, question) {
                (Some(known), _) => known,
                (None, Some(question)) => question.answer(seed, &worker.progress)?,
                (None, None) => {
                    return Ok(vec![Block::Paragraph(
                        locale.word("decision.press_for_people"),
                    )]);
                }
            };
            worker.send(Update::Decided(Arc::clone(&decided)));
            Ok(decision::blocks(
                &decided.scenario,
                &decided.decision,
                locale,
            ))
        });
    }

    /// Goes to the decision, and asks for the population if the file has none.
    fn decide(&mut self, context: &mut Context) {
        let Some(situation) = self.situation() else {
            return;
        };
        let region = situation.region(self.chosen_region(situation));

        // On the tab itself, the key is the way to mend a typed population.
        let typed = self.typed_people.get(&region.name);
        if region.population.is_none() && (typed.is_none() || self.tab == CaseTab::Decision) {
            return context.ask(Purpose::People, typed.cloned().unwrap_or_default());
        }
        self.go_to(CaseTab::Decision, context);
    }

    /// Takes the population that the user has typed for the chosen region.
    pub fn set_people(&mut self, typed: &str, context: &mut Context) {
        let Some(situation) = self.situation() else {
            return;
        };
        let Some(people) = deciding::people(typed) else {
            return context.tell(msg!("error.population_number", text = typed));
        };

        let name = situation.region(self.chosen_region(situation)).name.clone();
        self.typed_people.insert(name, people);
        self.go_to(CaseTab::Decision, context);
    }

    /// Takes in what a worker has sent.
    pub fn apply(&mut self, update: Update, context: &mut Context) {
        match update {
            Update::Situation(result) => {
                self.situation = Some(result);
                self.decided = None;
                self.sort();
                self.cursor = cursor::within(self.cursor, self.rows.len());
                if self.situation().is_some() && !self.tabs().contains(&self.tab) {
                    self.tab = CaseTab::Regions;
                }
                self.refresh_page(context);
            }
            Update::Decided(decided) => self.decided = Some(decided),
            Update::Page(result) => self.page.receive(result, context.locale),
            _ => {}
        }
    }

    /// Carries out a command that concerns the case file alone.
    pub fn command(&mut self, command: Command, context: &mut Context) {
        match command {
            Command::Options => {
                let flags = shell_words::join(self.options.words());
                context.ask(Purpose::CaseOptions, flags);
            }
            Command::Tab(by) => {
                let index = cursor::cycled(self.tab_position(), by, self.tabs().len());
                self.go_to_tab(index, context);
            }
            Command::GoToTab(index) => self.go_to_tab(index, context),
            Command::Choose(by) => self.choose_region(by, context),
            Command::Move(by) if matches!(self.tab, CaseTab::Regions | CaseTab::Map) => {
                self.choose_region(by, context);
            }
            Command::Columns => self.offer_columns(context),
            Command::Find => {
                let menu = |situation: &Arc<Situation>| {
                    finding::menu(situation, &self.rows, context.locale)
                };
                context.menu = self.situation().map(menu);
            }
            Command::Sort => {
                self.order = self.order.next();
                self.sort();
                self.cursor = self.rows.first().copied().unwrap_or(0);
                self.go_to(CaseTab::Regions, context);
            }
            Command::Decide => self.decide(context),
            Command::Map => self.show_map(context),
            Command::Travel(bearing) => self.travel(bearing),
            Command::Zoom(Way::Raise) => self.viewpoint.zoom_in(),
            Command::Zoom(Way::Lower) => self.viewpoint.zoom_out(),
            Command::Move(by) => self.page.scroll_by(by),
            _ => {}
        }
    }

    /// Shows the tab at a position from its top, if there is one.
    fn go_to_tab(&mut self, index: usize, context: &mut Context) {
        if let Some(tab) = self.tabs().get(index) {
            self.go_to(*tab, context);
        }
    }

    fn go_to(&mut self, tab: CaseTab, context: &mut Context) {
        self.tab = tab;
        self.page.scroll_to_top();
        self.refresh_page(context);
    }

    /// Goes so many rows down the sorted regions, or up.
    fn choose_region(&mut self, by: isize, context: &mut Context) {
        let row = cursor::moved(self.row(), by, self.rows.len());
        if let Some(&position) = self.rows.get(row) {
            self.show_standing(position, context);
        }
    }

    /// Goes to a region, or with `None` to the sum.
    pub fn find_region(&mut self, region: Option<usize>, context: &mut Context) {
        let standings = self.situation().map_or(Vec::new(), |own| own.standings());
        if let Some(position) = standings.iter().position(|own| own.region == region) {
            self.show_standing(position, context);
        }
    }

    /// Shows the current tab for another region, from its top. The map is the same for all.
    fn show_standing(&mut self, position: usize, context: &mut Context) {
        self.cursor = position;
        if self.tab != CaseTab::Map {
            self.page.scroll_to_top();
            self.refresh_page(context);
        }
    }

    /// Goes to the map, or from one map to the next.
    fn show_map(&mut self, context: &mut Context) {
        if !self.tabs().contains(&CaseTab::Map) {
            return context.tell(msg!("map.none"));
        }

        if self.tab == CaseTab::Map {
            self.viewpoint.layer = self.viewpoint.layer.next();
        }
        self.go_to(CaseTab::Map, context);
    }

    /// Chooses the next region in a direction. From one that is not on the map, the way leads to
    /// the most urgent that is.
    fn travel(&mut self, bearing: Bearing) {
        let Some(situation) = self.situation() else {
            return;
        };
        let Some(plan) = situation
            .data
            .mapping
            .as_ref()
            .and_then(|own| own.plan.as_ref())
        else {
            return;
        };

        let direction = Coord::from(match bearing {
            Bearing::North => (0.0, 1.0),
            Bearing::East => (1.0, 0.0),
            Bearing::South => (0.0, -1.0),
            Bearing::West => (-1.0, 0.0),
        });
        let is_on_map = |region: &usize| plan.shape_of(*region).is_some();
        let rows: Vec<Option<usize>> = situation.standings().iter().map(|own| own.region).collect();

        let next = match rows[self.cursor].filter(is_on_map) {
            Some(region) => plan.beside(region, direction),
            None => rows.iter().flatten().copied().find(is_on_map),
        };
        if let Some(row) = rows.iter().position(|own| next.is_some() && *own == next) {
            self.cursor = row;
        }
    }
}
