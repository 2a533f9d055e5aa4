//! What the keys do in an open scenario.

use std::mem;

use super::{
    level, menus,
    series::Series,
    settings::Setting,
    tabs::Tab,
    workspace::{Cause, Workspace},
};
use crate::{
    base::text::msg,
    model::strata::Subgroup,
    scenario::Scenario,
    study::Study,
    tui::{
        changes::Changes,
        context::Context,
        cursor,
        keys::{Command, Way},
        menu::Item,
        prompt::Purpose,
        rival::Rival,
    },
};

impl Workspace {
    /// Carries out a command, and has the results computed again if it has changed the scenario.
    pub fn command(&mut self, command: Command, context: &mut Context) {
        if command == Command::Undo {
            return self.undo(context);
        }

        // Without results, all that can be done is to drop the changes that may be to blame.
        let Some(study) = self.study().cloned() else {
            if command == Command::Reset {
                self.trail.push(mem::take(&mut self.changes));
                self.recompute(Cause::Files, &mut context.jobs);
            }
            return;
        };

        let scenario = &study.scenario;
        let before = self.changes.clone();

        match command {
            Command::Tab(by) => self.step_tab(by, &study, context),
            Command::GoToTab(index) => self.go_to_tab(index, &study, context),
            Command::Move(by) => self.move_by(by, &study, context),
            Command::Level(by) => self.step_level(by, &study, context),
            Command::Find => {
                context.menu = Some(menus::finding(scenario, self.level, context.locale))
            }
            Command::Choose(by) => self.choose_setting(by, scenario, context),
            Command::Pause => self.playback.toggle(),
            Command::Step(by) => self.playback.step(by),
            Command::LogScale => self.is_log = !self.is_log,
            Command::Nudge(way) => self.nudge(way, scenario, context),
            Command::Type => self.ask_for_value(scenario, context),
            Command::Strategy => self.next_strategy(scenario, context),
            Command::Reset => self.changes = Changes::default(),
            Command::Save => self.ask_for_name(context),
            _ => {}
        }

        self.commit(before, &mut context.jobs);
    }

    /// Takes back the last change.
    fn undo(&mut self, context: &mut Context) {
        let Some(earlier) = self.trail.pop() else {
            return context.tell(msg!("tui.nothing_to_undo"));
        };
        self.changes = earlier;
        self.recompute(Cause::Change, &mut context.jobs);
    }

    /// Asks what to compare the run with. `others` are the scenarios beside this one.
    pub fn offer_rivals(&self, others: Vec<Item>, context: &mut Context) {
        if let Some(study) = self.study() {
            context.menu = Some(menus::rivals(&study.scenario, others, context.locale));
        }
    }

    /// Shows the whole run beside another.
    pub fn compare(&mut self, rival: Option<Rival>, context: &mut Context) {
        let Some(study) = self.study().cloned() else {
            return;
        };

        self.comparison.chosen = rival;
        self.comparison
            .follow(&self.origin, &study, &mut context.jobs);
        self.playback.step(isize::MAX);
        self.go_to_tab(0, &study, context);
    }

    /// Goes to a neighbouring tab, and past the last to the first.
    fn step_tab(&mut self, by: isize, study: &Study, context: &mut Context) {
        let tabs = Tab::of(study);
        let current = tabs.iter().position(|tab| *tab == self.tab).unwrap_or(0);
        self.go_to_tab(cursor::cycled(current, by, tabs.len()), study, context);
    }

    /// Shows the tab at a position from its top, or the current one if there is none.
    fn go_to_tab(&mut self, index: usize, study: &Study, context: &mut Context) {
        if let Some(tab) = Tab::of(study).get(index) {
            self.tab = *tab;
        }

        self.page.scroll_to_top();
        self.refresh_page(context);
    }

    /// Moves in the tab's list, or scrolls its page.
    fn move_by(&mut self, by: isize, study: &Study, context: &mut Context) {
        match self.tab {
            Tab::Run => {
                let count = Series::all(study, self.level).len();
                self.series = cursor::moved(self.series, by, count);
            }
            Tab::Parameters => self.choose_setting(by, &study.scenario, context),
            _ => self.page.scroll_by(by),
        }
    }

    /// Chooses another setting. The bifurcation diagram follows it, and knows only parameters.
    fn choose_setting(&mut self, by: isize, scenario: &Scenario, context: &mut Context) {
        let settings = Setting::all(scenario, self.level);
        if self.tab == Tab::Branches {
            let parameters = settings.iter().filter_map(Setting::parameter).count();
            self.setting = cursor::moved(self.setting, by, parameters);
            self.refresh_page(context);
        } else {
            self.setting = cursor::moved(self.setting, by, settings.len());
        }
    }

    fn step_level(&mut self, by: isize, study: &Study, context: &mut Context) {
        let strata = &study.scenario.model().strata;
        if strata.is_empty() {
            context.tell(msg!("tui.no_strata"));
        } else {
            self.go_to_level(level::stepped(self.level, by, strata), study, context);
        }
    }

    /// Shows a level that the user has found, or the totals.
    pub fn find_level(&mut self, level: Option<Subgroup>, context: &mut Context) {
        let Some(study) = self.study().cloned() else {
            return;
        };

        // The file may have changed while the menu was open.
        let mut levels = level::all(&study.scenario.model().strata);
        let level = level.filter(|group| levels.any(|own| own == *group));
        self.go_to_level(level, &study, context);
    }

    /// Chooses the setting of this name.
    pub fn find_setting(&mut self, name: &str, context: &mut Context) {
        let Some(study) = self.study().cloned() else {
            return;
        };

        let settings = Setting::all(&study.scenario, self.level);
        if let Some(position) = settings.iter().position(|own| own.name == name) {
            let by = position as isize - self.setting as isize;
            self.choose_setting(by, &study.scenario, context);
        }
    }

    /// Other tabs do not show which level is chosen, so there the status line tells it.
    fn go_to_level(&mut self, level: Option<Subgroup>, study: &Study, context: &mut Context) {
        self.show_level(level, study);

        if self.tab == Tab::Branches {
            self.refresh_page(context);
        }
        if !matches!(self.tab, Tab::Run | Tab::Parameters) {
            let level = level::title(level, &study.scenario.model().strata, context.locale);
            context.tell(msg!("tui.level_elsewhere", level = level));
        }
    }

    /// Raises or lowers the chosen setting a little.
    fn nudge(&mut self, way: Way, scenario: &Scenario, context: &mut Context) {
        let setting = self.chosen_setting(scenario);
        if !setting.nudge(way, scenario, &mut self.changes) {
            context.tell(msg!("tui.one_level", name = setting.name));
        }
    }

    fn ask_for_value(&self, scenario: &Scenario, context: &mut Context) {
        let setting = self.chosen_setting(scenario);
        if setting.takes_one_value(scenario) {
            context.ask(Purpose::Value(setting.name), String::new());
        } else {
            context.tell(msg!("tui.one_level", name = setting.name));
        }
    }

    fn next_strategy(&mut self, scenario: &Scenario, context: &mut Context) {
        if scenario.strategies.is_empty() {
            context.tell(msg!("tui.no_strategies"));
        } else {
            self.changes.next_strategy(scenario);
        }
    }

    /// Asks where to save. On the fit's tab it is the fit that is saved, so that must be ready.
    fn ask_for_name(&self, context: &mut Context) {
        if self.tab == Tab::Fit && self.fitting.is_none() {
            context.tell(msg!("tui.no_fit_yet"));
        } else {
            context.ask(Purpose::SaveAs, String::new());
        }
    }
}
