//! What the keys do in an open scenario.

use super::{
    series::Series,
    settings::Setting,
    tabs::Tab,
    workspace::{Cause, Workspace},
};
use crate::{
    base::text::msg,
    scenario::Scenario,
    study::Study,
    tui::{
        changes::Changes,
        context::Context,
        cursor,
        keys::{Command, Way},
        prompt::Purpose,
    },
};

impl Workspace {
    /// Carries out a command, and has the results computed again if it has changed the scenario.
    pub fn command(&mut self, command: Command, context: &mut Context) {
        // Without results, all that can be done is to drop the changes that may be to blame.
        let Some(study) = self.study().cloned() else {
            if command == Command::Reset {
                self.changes = Changes::default();
                self.recompute(Cause::Files, &mut context.jobs);
            }
            return;
        };

        let scenario = &study.scenario;
        let before = self.changes.clone();

        match command {
            Command::Tab(by) => self.step_tab(by, &study, context),
            Command::GoToTab(index) => self.go_to_tab(index, &study, context),
            Command::Move(by) => self.move_by(by, scenario, context),
            Command::Choose(by) => self.choose_setting(by, scenario, context),
            Command::Pause => self.playback.toggle(),
            Command::Step(by) => self.playback.step(by),
            Command::LogScale => self.is_log = !self.is_log,
            Command::Nudge(way) => self.nudge(way, scenario),
            Command::Type => self.ask_for_value(scenario, context),
            Command::Strategy => self.next_strategy(scenario, context),
            Command::Reset => self.changes = Changes::default(),
            Command::Save => self.ask_for_name(context),
            _ => {}
        }

        if self.changes != before {
            self.recompute(Cause::Change, &mut context.jobs);
        }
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
    fn move_by(&mut self, by: isize, scenario: &Scenario, context: &mut Context) {
        match self.tab {
            Tab::Run => {
                let count = Series::all(scenario.model()).len();
                self.series = cursor::moved(self.series, by, count);
            }
            Tab::Parameters => self.choose_setting(by, scenario, context),
            _ => self.page.scroll_by(by),
        }
    }

    /// Chooses another setting. The bifurcation diagram follows it, and knows only parameters.
    fn choose_setting(&mut self, by: isize, scenario: &Scenario, context: &mut Context) {
        if self.tab == Tab::Branches {
            self.setting = cursor::moved(self.setting, by, scenario.parameters.len());
            self.refresh_page(context);
        } else {
            self.setting = cursor::moved(self.setting, by, Setting::all(scenario).len());
        }
    }

    /// Raises or lowers the chosen setting a little.
    fn nudge(&mut self, way: Way, scenario: &Scenario) {
        let setting = self.chosen_setting(scenario);
        let value = setting.nudged(way, scenario, &self.changes);
        self.changes.set(setting.name, value);
    }

    fn ask_for_value(&self, scenario: &Scenario, context: &mut Context) {
        let name = self.chosen_setting(scenario).name.to_owned();
        context.ask(Purpose::Value(name), String::new());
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
