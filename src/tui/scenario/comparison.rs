//! The second run of a scenario's screen: the one before the user's changes, or one of their choice.

use std::sync::Arc;

use crate::{
    base::{
        diagnostic::Result,
        files::Origin,
        text::{Locale, msg, say},
    },
    study::{
        Study,
        contrast::{Contrast, Shift},
    },
    tui::{
        changes::Changes,
        context::Context,
        event::Slot,
        jobs::Jobs,
        rival::{Recipe, Rival},
        update::Update,
    },
    view::{
        Align, Block, Table,
        scenario::{people, summary},
    },
};

/// A change is rounded to this many digits.
const CHANGE_DIGITS: usize = 2;

/// A change of less than this share is the solver's rounding, or too small to matter.
const LEAST_CHANGE: f64 = 5e-5;

/// Which run is wanted beside the shown one, and its results.
#[derive(Default)]
pub struct Comparison {
    /// `None` stands for the scenario as its file has it.
    pub chosen: Option<Rival>,
    /// `None` while there is nothing to compare.
    wanted: Option<Recipe>,
    /// The last results that have come. They may no longer be wanted.
    known: Option<(Recipe, Arc<Study>)>,
}

/// Two runs to show together.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub study: &'a Study,
    pub other: &'a Study,
    rival: Option<&'a Rival>,
}

impl Comparison {
    /// The shown study with the one to compare it with, once that is ready.
    pub fn pair<'a>(&'a self, study: &'a Study) -> Option<Pair<'a>> {
        let (recipe, other) = self.known.as_ref()?;
        let rival = self.chosen.as_ref();
        (Some(recipe) == self.wanted.as_ref()).then_some(Pair {
            study,
            other,
            rival,
        })
    }

    /// Drops results that came from files which may have changed.
    pub fn outdate(&mut self, jobs: &mut Jobs) {
        jobs.cancel(Slot::Rival);
        self.wanted = None;
        self.known = None;
    }

    /// Has the run computed that this study is to be compared with, unless it is known.
    pub fn follow(&mut self, origin: &Origin, study: &Arc<Study>, jobs: &mut Jobs) {
        let shown = Recipe {
            origin: origin.clone(),
            changes: Changes::of(&study.scenario),
        };
        let wanted = self.recipe_beside(&shown);

        // A run is not compared with itself, but it is the earlier one at the next change.
        if wanted == shown {
            jobs.cancel(Slot::Rival);
            self.wanted = None;
            self.known = Some((shown, Arc::clone(study)));
            return;
        }

        let is_under_way = jobs.is_running(Slot::Rival) && self.wanted.as_ref() == Some(&wanted);
        self.wanted = Some(wanted.clone());
        if self.pair(study).is_some() {
            jobs.cancel(Slot::Rival);
        } else if !is_under_way {
            jobs.start(Slot::Rival, Update::Rival, move |worker| {
                let scenario = Arc::new(wanted.changes.load(&wanted.origin)?);
                Study::new(scenario, &worker.progress).map(Arc::new)
            });
        }
    }

    fn recipe_beside(&self, shown: &Recipe) -> Recipe {
        let mut recipe = shown.clone();
        match &self.chosen {
            None => recipe.changes = Changes::default(),
            Some(Rival::Strategy(name)) => recipe.changes.strategy = name.clone(),
            Some(Rival::File(file)) => {
                recipe.origin = file.clone();
                recipe.changes = Changes::default();
            }
        }
        recipe
    }

    /// Takes in the wanted run, or says why it cannot stand beside this study.
    pub fn receive(&mut self, result: Result<Arc<Study>>, study: &Study, context: &mut Context) {
        match result {
            Ok(other) if other.scenario.is_in_shares() == study.scenario.is_in_shares() => {
                self.known = self.wanted.clone().map(|recipe| (recipe, other));
                return;
            }
            Ok(_) => context.tell(msg!("tui.compare.shares")),
            Err(error) => context.fail(&error),
        }
        self.chosen = None;
        self.wanted = None;
    }
}

impl Pair<'_> {
    /// Whether both are runs of one file.
    pub fn is_of_one_scenario(self) -> bool {
        !matches!(self.rival, Some(Rival::File(_)))
    }

    pub fn contrast(self) -> Contrast {
        Contrast::new(self.other, self.study)
    }

    /// What tells one of the two from the other.
    pub fn name_of(self, run: &Study, locale: Locale) -> String {
        let strategy = run.scenario.strategy().map(|own| own.name.clone());

        match self.rival {
            None if std::ptr::eq(run, self.other) => locale.word("tui.compare.before"),
            None => locale.word("tui.compare.after"),
            Some(Rival::Strategy(_)) => {
                strategy.unwrap_or_else(|| locale.word("tui.compare.no_strategy"))
            }
            Some(Rival::File(_)) => run.scenario.source.origin.stem(),
        }
    }

    /// R0 before the user's changes, if they have changed it.
    pub fn earlier_r0(self, locale: Locale) -> Option<String> {
        let before = summary::listed_r0(&self.other.analysis, locale);
        let now = summary::listed_r0(&self.study.analysis, locale);
        (self.rival.is_none() && before != now).then_some(before)
    }

    /// R0 and the totals of both runs, and how they differ.
    pub fn table(self, locale: Locale) -> Block {
        let contrast = self.contrast();
        let scenario = &self.study.scenario;
        let mut rows = Vec::from_iter(self.r0_row(contrast.r0, locale));

        // A total over a year is no rise on another scenario's total over four months.
        let are_totals_alike = contrast.has_one_length || self.is_of_one_scenario();
        let totals = [
            ("chart.cumulative_cases", contrast.cases, are_totals_alike),
            ("tui.compare.peak", contrast.peak, true),
        ];

        let count = |number: Option<f64>| {
            number.map_or("-".to_owned(), |own| people(scenario, own, locale))
        };
        for (key, shift, is_comparable) in totals {
            let change = if is_comparable {
                change(shift, locale)
            } else {
                String::new()
            };
            if shift.from.or(shift.to).is_some() {
                rows.push([locale.word(key), count(shift.from), count(shift.to), change]);
            }
        }

        if !contrast.has_one_length {
            let length = |run: &Study| {
                let clock = &run.scenario.clock;
                locale.say(&clock.unit.span(clock.end))
            };
            rows.push([
                locale.word("tui.horizon"),
                length(self.other),
                length(self.study),
                String::new(),
            ]);
        }

        // Beside the chart of one level, these would be taken for that level's.
        let corner = if scenario.model().strata.is_empty() {
            String::new()
        } else {
            locale.word("tui.all_levels")
        };
        Table::new(String::new())
            .column(Align::Left, corner)
            .numbers_under([self.other, self.study].map(|run| self.name_of(run, locale)))
            .numbers(locale, &["tui.compare.change"])
            .rows(rows)
    }

    /// R0 knows nothing of strategies, so it is left out where only they differ.
    fn r0_row(self, shift: Shift, locale: Locale) -> Option<[String; 4]> {
        let runs = [self.other, self.study];
        let has_same_values = self.is_of_one_scenario()
            && self.other.scenario.overrides == self.study.scenario.overrides;
        if has_same_values || shift.from.or(shift.to).is_none() {
            return None;
        }

        let name = if runs.iter().any(|run| run.scenario.strategy().is_some()) {
            locale.word("tui.compare.r0_alone")
        } else {
            "R0".to_owned()
        };

        // Two models may count generations differently, and a frozen R0 may be shown as a range.
        let is_comparable =
            self.is_of_one_scenario() && !runs.iter().any(|run| run.analysis.is_frozen());
        let change = if is_comparable {
            change(shift, locale)
        } else {
            String::new()
        };

        let [from, to] = runs.map(|run| summary::listed_r0(&run.analysis, locale));
        Some([name, from, to, change])
    }

    /// The first total of both runs on one line, unless they are of different spans.
    pub fn headline(self, locale: Locale) -> Option<String> {
        let contrast = self.contrast();
        if !contrast.has_one_length && !self.is_of_one_scenario() {
            return None;
        }

        let (key, shift) = match contrast.cases.to {
            Some(_) => ("chart.cumulative_cases", contrast.cases),
            None => ("tui.compare.peak", contrast.peak),
        };

        let scenario = &self.study.scenario;
        Some(say!(
            locale,
            "tui.compare.headline",
            what = locale.word(key),
            now = people(scenario, shift.to?, locale),
            other = self.name_of(self.other, locale),
            then = people(scenario, shift.from?, locale),
        ))
    }
}

/// "+12%", or nothing where there is no first number to compare with.
fn change(shift: Shift, locale: Locale) -> String {
    let Some(change) = shift.relative() else {
        return String::new();
    };
    if change.abs() < LEAST_CHANGE {
        return "0%".to_owned();
    }

    // A fall to almost nothing is not rounded to a fall to nothing.
    let percent = 100.0 * change.abs();
    let size = if change < -0.99 && change > -1.0 {
        locale.decimals(percent.min(99.9), 1)
    } else {
        locale.significant(percent, CHANGE_DIGITS)
    };
    let sign = if change > 0.0 { '+' } else { '-' };
    format!("{sign}{size}%")
}
