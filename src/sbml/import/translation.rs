//! A model that has been read, and the scenarios that can be made of it.

use std::path::Path;

use super::{
    annotation::{self, Annotation, SeriesNote},
    declare::declare,
    direction::all_run_forwards,
    heading::Heading,
    imported::{Imported, Marking},
    infection, laws,
    marks::Marks,
    math::Reader,
    plan::Plan,
    series::{self, Table},
    stage::Stage,
    support,
    write::{ASSUMED_UNIT, Writer},
    xml::{self, Element},
};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::Origin,
        text::{Message, listing, msg},
    },
    expr::Expr,
    model::Form,
    scenario::{Override, Scenario},
};

/// An SBML model in the terms of a scenario.
#[derive(Debug)]
pub struct Translation {
    origin: Origin,
    plan: Plan,
    heading: Heading,
    annotation: Option<Annotation>,
    remarks: Vec<Message>,
}

/// Reading.
impl Translation {
    /// Reads a file, and refuses whatever in it a scenario cannot honour.
    pub fn read(origin: &Origin) -> Result<Self> {
        Self::from_text(&xml::read(origin)?, origin)
    }

    /// The same for a file's text.
    pub fn from_text(text: &str, origin: &Origin) -> Result<Self> {
        let document = xml::parse(text, origin)?;
        let mut remarks = Vec::new();
        let model = support::checked_model(Element::root(&document, origin), &mut remarks)?;

        let annotated = annotation::find(model);
        let tally = annotated.and_then(|own| own.attribute("tally"));

        let mut reader = Reader::new(declare(model, tally)?);
        laws::read(model, tally, &mut reader)?;
        let annotation = annotated.map(|own| Annotation::read(own, &mut reader));
        let annotation = annotation.transpose()?;

        let mut symbols = reader.symbols;
        let plan = Plan::new(&mut symbols, &mut remarks)?;
        if plan.initial.is_empty() {
            let hint = msg!("sbml.hint.nothing_changes");
            return Err(model.error(msg!("sbml.error.nothing_changes"), hint));
        }

        for (id, name) in symbols.renamed {
            remarks.push(msg!("sbml.remark.renamed", id = id, name = &name));
        }

        Ok(Self {
            origin: origin.clone(),
            plan,
            heading: Heading::read(model)?,
            annotation,
            remarks,
        })
    }
}

/// Making scenarios.
impl Translation {
    /// The scenario as flows, for a file at `path`. `None` unless the reactions are plain moves
    /// that run forwards only, and the scenario loads.
    pub fn as_flows(&self, path: &Path, overrides: &[Override]) -> Option<Imported> {
        let moves = self.plan.moves.as_ref()?;
        let imported = self.make(Form::Flows, path, overrides).ok()?;
        all_run_forwards(moves, &imported.scenario).then_some(imported)
    }

    /// The scenario as equations, for a file at `path`.
    pub fn as_equations(&self, path: &Path, overrides: &[Override]) -> Result<Imported> {
        self.make(Form::Equations, path, overrides)
    }

    fn make(&self, form: Form, path: &Path, overrides: &[Override]) -> Result<Imported> {
        let series = self.series()?;
        let table = (!series.is_empty()).then(|| Table::new(&series, path));
        let stage = Stage::new(&self.origin, path, table.as_ref())?;

        let load = |marks: &Marks, caveats: &[Message]| {
            let writer = Writer {
                plan: &self.plan,
                heading: &self.heading,
                annotation: self.annotation.as_ref(),
                table: table.as_ref().map(|own| own.name.as_str()),
                form,
                marks,
                caveats,
            };
            stage.load(writer.text(), overrides)
        };

        // Remarks are for whoever imports. Caveats also stay in the scenario, for its readers.
        let mut remarks = self.remarks.clone();
        let mut caveats = Vec::new();
        if self.heading.unit.is_none() {
            caveats.push(msg!("sbml.caveat.unit", unit = ASSUMED_UNIT.singular()));
        }

        let (marks, marking) = match &self.annotation {
            Some(own) if own.form == form && own.marks.infected.is_empty() => {
                (own.marks.clone(), Marking::Unknown)
            }
            Some(own) if own.form == form => (own.marks.clone(), Marking::Stated),
            stale => {
                remarks.extend(stale.as_ref().map(|_| msg!("sbml.remark.stale_marks")));
                match infer(|marks| load(marks, &[]), &mut caveats)? {
                    Some(marks) => (marks, Marking::Inferred),
                    None => (Marks::default(), Marking::Unknown),
                }
            }
        };

        let scenario = load(&marks, &caveats)?;
        self.check_series(&scenario)?;

        remarks.extend(caveats);
        remarks.extend(self.about_horizon(&scenario));
        Ok(Imported {
            scenario,
            marking,
            remarks,
            table,
        })
    }

    /// The annotation's series, each with the formula that the model has for it.
    fn series(&self) -> Result<Vec<(&SeriesNote, &Expr)>> {
        let mut series = Vec::new();
        for note in self.annotation.iter().flat_map(|own| &own.series) {
            let formula = self.plan.parameters.get(&note.name);
            series.push((
                note,
                formula.ok_or_else(|| self.changed_series(&note.name))?,
            ));
        }
        Ok(series)
    }

    fn check_series(&self, scenario: &Scenario) -> Result<()> {
        for own in &scenario.model().series {
            let formula = &self.plan.parameters[&own.name];
            if !series::agrees(&own.measured.course, formula, scenario.clock.end) {
                return Err(self.changed_series(&own.name));
            }
        }
        Ok(())
    }

    fn changed_series(&self, name: &str) -> Error {
        let message = msg!("sbml.error.changed_series", name = name);
        let hint = msg!("sbml.hint.changed_series");
        Error::input(Location::file(&self.origin), message, hint)
    }

    /// The remark that the end of the run is ours, if neither the file nor the user gave it.
    fn about_horizon(&self, scenario: &Scenario) -> Option<Message> {
        let is_stated = self
            .annotation
            .as_ref()
            .is_some_and(|own| own.end.is_some());
        let is_set = scenario.overrides.iter().any(|own| own.name == "time.end");

        let span = scenario.clock.unit.span(scenario.clock.end);
        (!is_stated && !is_set).then(|| msg!("sbml.remark.horizon", span = span))
    }
}

/// The marks that can be told from the model itself. `load` makes the scenario with some marks.
fn infer(
    load: impl Fn(&Marks) -> Result<Scenario>,
    caveats: &mut Vec<Message>,
) -> Result<Option<Marks>> {
    let Some(mut marks) = infection::find(&load(&Marks::default())?) else {
        return Ok(None);
    };
    let knows_hosts = infection::tell_hosts(load(&marks)?.model(), &mut marks);

    let names = listing(&marks.infected);
    caveats.push(msg!("sbml.caveat.inferred", names = names));
    if !knows_hosts {
        caveats.push(msg!("sbml.caveat.hosts", name = &marks.infected[0]));
    }
    Ok(Some(marks))
}
