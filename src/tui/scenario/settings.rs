//! The numbers of a scenario that the user can change, and what `+` and `-` do to them.

use indexmap::IndexMap;

use crate::{
    base::text::{Label, Locale, say},
    expr::{Expr, print, stem_of},
    model::strata::{Strata, Subgroup},
    scenario::Scenario,
    tui::{changes::Changes, keys::Way},
    view::scenario::model::span,
};

/// Levels whose values differ are nudged one by one, and each is then a change of its own to show
/// and to save. More than these would be too many to read.
const MOST_NUDGED_APART: usize = 64;

/// One press of `+` or `-` multiplies or divides by this.
const NUDGE: f64 = 1.05;

/// A nudged value is rounded to this many digits, so that it stays easy to read and to type.
const NUDGED_DIGITS: usize = 4;

// No factor moves zero, so `+` takes it to a small rate, or to one individual.
const FIRST_PARAMETER_VALUE: f64 = 0.01;
const FIRST_INITIAL_VALUE: f64 = 1.0;

/// One row of the settings: a number that the user can change, or all levels of one.
#[derive(Clone, Debug)]
pub struct Setting<'a> {
    /// The name that `--set` knows it by.
    pub name: String,
    /// There is at least one.
    pub numbers: Vec<Number<'a>>,
}

/// A number of the flat model.
#[derive(Clone, Copy, Debug)]
pub struct Number<'a> {
    pub name: &'a str,
    /// Its value in the scenario, at time 0.
    pub value: f64,
    pub kind: SettingKind,
}

/// What a setting is in its scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SettingKind {
    /// The parameter at this position.
    Parameter(usize),
    /// The initial value of this compartment.
    Initial(usize),
    /// The length of the run.
    Horizon,
}

impl<'a> Setting<'a> {
    /// Each parameter, then each initial value, and then the horizon. An indexed name has one row,
    /// unless a level of its stratum is chosen: then each of its numbers at that level has one.
    pub fn all(scenario: &'a Scenario, level: Option<Subgroup>) -> Vec<Self> {
        let strata = &scenario.model().strata;

        let mut families: IndexMap<&str, Vec<Number<'a>>> = IndexMap::new();
        for number in Number::all(scenario) {
            families
                .entry(stem_of(number.name))
                .or_default()
                .push(number);
        }

        let mut all = Vec::new();
        for (stem, numbers) in families {
            let places = strata.of_family(stem);
            match level.filter(|group| places.contains(&group.stratum)) {
                Some(group) => {
                    let own = numbers.into_iter().filter(|own| own.is_at(group, strata));
                    all.extend(own.map(Self::single));
                }
                None if numbers.len() == 1 => all.push(Self::single(numbers[0])),
                None => {
                    let name = strata.general_name(stem).to_string();
                    all.push(Self { name, numbers });
                }
            }
        }
        all
    }

    fn single(number: Number<'a>) -> Self {
        Self {
            name: number.name.to_owned(),
            numbers: vec![number],
        }
    }

    /// The position of the setting to choose first.
    ///
    /// What the scenario is unsure of is what a user will want to move first.
    pub fn first_choice(all: &[Self], scenario: &Scenario) -> usize {
        let has_range = |at: usize| scenario.parameters[at].range.is_some();
        let is_unsure = |setting: &Self| setting.parameter().is_some_and(has_range);
        all.iter().position(is_unsure).unwrap_or(0)
    }

    /// What its first number is.
    pub fn kind(&self) -> SettingKind {
        self.numbers[0].kind
    }

    /// The position of its first number among the parameters, if it is one.
    pub fn parameter(&self) -> Option<usize> {
        match self.kind() {
            SettingKind::Parameter(index) => Some(index),
            SettingKind::Initial(_) | SettingKind::Horizon => None,
        }
    }

    /// Whether it stands for several levels.
    pub fn is_family(&self) -> bool {
        self.numbers.len() > 1
    }

    /// The value, or the least and the greatest, written for the reader's language.
    pub fn shown_value(&self, locale: Locale) -> String {
        span(self.numbers.iter().map(|number| number.value), locale)
    }

    /// What the scenario says that it is, or nothing.
    pub fn meaning(&self, scenario: &Scenario, locale: Locale) -> String {
        let model = scenario.model();
        let text = |label: &Option<Label>| {
            label
                .as_ref()
                .map_or("", |own| own.get(locale.lang))
                .to_owned()
        };

        match self.kind() {
            SettingKind::Parameter(index) => {
                let parameter = &scenario.parameters[index];
                match &parameter.as_written {
                    Some(entry) if self.is_family() => text(&entry.label),
                    _ => text(&parameter.label),
                }
            }
            SettingKind::Initial(compartment) => {
                let mut families = model.indexed.iter().flat_map(|form| &form.compartments);
                let label = match families.find(|own| own.members.contains(&compartment)) {
                    Some(family) if self.is_family() => &family.label,
                    _ => &model.labels[compartment],
                };
                say!(locale, "tui.initial", label = text(label))
            }
            SettingKind::Horizon => locale.word("tui.horizon"),
        }
    }

    /// Whether the scenario was loaded with a change to any of its numbers.
    pub fn is_changed(&self, scenario: &Scenario) -> bool {
        let mut overrides = scenario.overrides.iter();
        overrides.any(|change| change.name == self.name)
            || self.numbers.iter().any(|own| scenario.is_changed(own.name))
    }

    /// Whether one value can be given to all of it. That would fill the gaps of a coupling file.
    pub fn takes_one_value(&self, scenario: &Scenario) -> bool {
        !self.is_family() || !scenario.model().strata.has_gaps(stem_of(&self.name))
    }

    /// Raises or lowers all its numbers a little, and says whether they were few enough for that.
    pub fn nudge(&self, way: Way, scenario: &Scenario, changes: &mut Changes) -> bool {
        let first = self.numbers[0];
        let is_like_first = |own: &Number<'_>| own.value == first.value && !own.varies(scenario);

        if self.is_family()
            && self.takes_one_value(scenario)
            && self.numbers.iter().all(is_like_first)
        {
            let name = &self.name;
            let value = Number { name, ..first }.nudged(way, scenario, changes);
            changes.set_all_levels(name, value);
            return true;
        }
        if self.numbers.len() > MOST_NUDGED_APART {
            return false;
        }

        // Among several, a level at 0 stays there, as 5% more of it would.
        let is_moved =
            |own: &&Number<'_>| !self.is_family() || own.value != 0.0 || own.varies(scenario);
        for number in self.numbers.iter().filter(is_moved) {
            changes.set(number.name, number.nudged(way, scenario, changes));
        }
        true
    }
}

impl<'a> Number<'a> {
    fn all(scenario: &'a Scenario) -> Vec<Self> {
        let values = scenario.system.evaluator();
        let mut all = Vec::new();

        for (index, parameter) in scenario.parameters.iter().enumerate() {
            all.push(Self {
                name: parameter.name(),
                value: values.parameter(index),
                kind: SettingKind::Parameter(index),
            });
        }

        let names = &scenario.model().names;
        for (index, (name, value)) in names.iter().zip(values.initial_values()).enumerate() {
            let kind = SettingKind::Initial(index);
            all.push(Self { name, value, kind });
        }

        all.push(Self {
            name: "time.end",
            value: scenario.clock.end,
            kind: SettingKind::Horizon,
        });
        all
    }

    /// Whether any of its subscripts is this level.
    fn is_at(&self, group: Subgroup, strata: &Strata) -> bool {
        let places = strata.of_family(stem_of(self.name)).iter();
        let mut subscripts = places.zip(strata.levels_in(self.name));
        subscripts.any(|(&stratum, level)| Subgroup { stratum, level } == group)
    }

    fn varies(&self, scenario: &Scenario) -> bool {
        matches!(self.kind, SettingKind::Parameter(at) if scenario.system.parameter_varies(at))
    }

    /// The value or formula that one nudge leads to, as the user would type it.
    fn nudged(&self, way: Way, scenario: &Scenario, changes: &Changes) -> String {
        let factor = match way {
            Way::Raise => NUDGE,
            Way::Lower => 1.0 / NUDGE,
        };

        // A rate that changes with time keeps its shape.
        if let SettingKind::Parameter(index) = self.kind
            && self.varies(scenario)
        {
            let formula = &scenario.parameters[index].definition.formula;
            return scaled(formula.expr.clone(), factor).to_string();
        }

        // A held key is ahead of the results.
        let value = self.pending_value(scenario, changes).unwrap_or(self.value);

        let next = if value == 0.0 && way == Way::Raise {
            match self.kind {
                SettingKind::Parameter(_) => FIRST_PARAMETER_VALUE,
                SettingKind::Initial(_) | SettingKind::Horizon => FIRST_INITIAL_VALUE,
            }
        } else {
            // A negative value is raised by shrinking it.
            let factor = if value < 0.0 { 1.0 / factor } else { factor };
            print::rounded(value * factor, NUDGED_DIGITS)
        };
        print::number(next)
    }

    /// The number that the user has asked for, if the scenario has not yet been loaded with it.
    fn pending_value(&self, scenario: &Scenario, changes: &Changes) -> Option<f64> {
        let pending = changes
            .overrides
            .iter()
            .find(|change| change.name == self.name && !scenario.overrides.contains(change))?;
        pending.value.parse().ok()
    }
}

/// A formula times a factor. A leading number takes the factor in, so that nudges do not pile up.
fn scaled(formula: Expr, factor: f64) -> Expr {
    let (mut over, under) = match formula {
        Expr::Product { over, under } => (over, under),
        other => (vec![other], Vec::new()),
    };

    match over.first_mut() {
        Some(Expr::Number(leading)) => *leading = print::rounded(*leading * factor, NUDGED_DIGITS),
        _ => over.insert(0, Expr::Number(print::rounded(factor, NUDGED_DIGITS))),
    }
    Expr::fraction(over, under)
}
