//! The lists of an SBML model: what is declared, and the mathematics.

use std::collections::BTreeSet;

use super::{
    changes::Changes,
    ids::Ids,
    math, series,
    xml::{Attribute, Xml, double},
};
use crate::{
    base::{
        diagnostic::Result,
        text::{Label, Lang},
    },
    expr::{Expr, Name},
    model::{Compartment, Flow, Form},
    sbml::vocabulary::SECONDS_IN_DAY,
    scenario::Scenario,
};

/// A scenario's values as SBML declares and sets them.
pub struct Lists<'a> {
    scenario: &'a Scenario,
    ids: &'a Ids,
    lang: Lang,
    species: Vec<Declared<'a>>,
    /// Parameters, definitions, series and the count of cases.
    parameters: Vec<Declared<'a>>,
}

/// A species or a parameter.
struct Declared<'a> {
    id: &'a str,
    /// The name that it has in the scenario.
    name: &'a str,
    label: Option<&'a Label>,
    /// Its value at time 0, unless a rule gives it at all times.
    start: Option<f64>,
    /// The formula for that value, where it follows from others.
    assignment: Option<&'a Expr>,
    rule: Option<Rule>,
}

/// How a value goes on from time 0.
enum Rule {
    Rate(Expr),
    Assignment(Expr),
}

/// Gathering.
impl<'a> Lists<'a> {
    pub fn new(
        scenario: &'a Scenario,
        changes: &Changes<'_>,
        ids: &'a Ids,
        lang: Lang,
    ) -> Result<Self> {
        let mut lists = Self {
            scenario,
            ids,
            lang,
            species: Vec::new(),
            parameters: Vec::new(),
        };
        lists.gather_parameters(changes)?;
        lists.gather_species(changes)?;
        lists.gather_computed();
        Ok(lists)
    }

    fn gather_parameters(&mut self, changes: &Changes<'_>) -> Result<()> {
        let rates = self.scenario.system.evaluator();

        for (index, parameter) in self.scenario.parameters.iter().enumerate() {
            let formula = &parameter.definition.formula.expr;
            let mut declared = self.bare(parameter.name(), parameter.label.as_ref());

            if changes.formula_varies(index) {
                declared.rule = Some(Rule::Assignment(formula.clone()));
            } else {
                declared.start = Some(rates.parameter(index));
                declared.assignment = parameter.is_derived().then_some(formula);
            }

            // The name stays with the value that the rates see.
            if let Some(base) = changes.base_of(index) {
                declared.id = self.ids.of(&base);
                self.parameters.push(declared);
                declared = Declared {
                    rule: Some(Rule::Assignment(changes.rule(index, base)?)),
                    ..self.bare(parameter.name(), None)
                };
            }
            self.parameters.push(declared);
        }
        Ok(())
    }

    fn gather_species(&mut self, changes: &Changes<'_>) -> Result<()> {
        let scenario = self.scenario;
        let model = scenario.model();
        let state = scenario.initial_state(&mut scenario.system.evaluator())?;

        // A run starts before its strategy acts. And in SBML a formula that reads the time would
        // also give the past that a delay sees.
        let is_steady = |name: &Name| {
            model.position(name).is_some() || changes.is_steady(&Expr::Name(name.clone()))
        };

        for (at, name) in model.names.iter().enumerate() {
            let formula = &scenario.initial[at].formula.expr;
            let used = formula.names();
            let is_timeless = used.iter().copied().all(is_steady);
            let is_kept = !used.is_empty() && is_timeless && !formula.uses_time();

            let change = || Rule::Rate(model.derivatives[at].expr.clone());
            self.species.push(Declared {
                start: Some(state[at]),
                assignment: is_kept.then_some(formula),
                rule: (model.form == Form::Equations).then(change),
                ..self.bare(name, model.labels[at].as_ref())
            });
        }
        Ok(())
    }

    /// Series, definitions and the count of cases, which SBML has as parameters with rules.
    fn gather_computed(&mut self) {
        let model = self.scenario.model();

        for series in &model.series {
            self.parameters.push(Declared {
                rule: Some(Rule::Assignment(series::formula(&series.measured.course))),
                ..self.bare(&series.name, series.label.as_ref())
            });
        }
        for definition in &model.definitions {
            self.parameters.push(Declared {
                rule: Some(Rule::Assignment(definition.formula.expr.clone())),
                ..self.bare(&definition.name, None)
            });
        }
        if let (Some(id), Some(rate)) = (&self.ids.tally, &model.cases) {
            self.parameters.push(Declared {
                id,
                name: id,
                label: None,
                start: Some(0.0),
                assignment: None,
                rule: Some(Rule::Rate(rate.clone())),
            });
        }
    }

    fn bare(&self, name: &'a Name, label: Option<&'a Label>) -> Declared<'a> {
        Declared {
            id: self.ids.of(name),
            name,
            label,
            start: None,
            assignment: None,
            rule: None,
        }
    }
}

/// Writing.
impl Lists<'_> {
    /// Writes the lists, in the order in which the specification has them.
    pub fn write(&self, xml: &mut Xml) {
        let all = || self.parameters.iter().chain(&self.species);

        self.write_unit_of_time(xml);
        self.write_container(xml);
        xml.list("listOfSpecies", &self.species, |xml, own| {
            self.write_species(xml, own);
        });
        xml.list("listOfParameters", &self.parameters, |xml, own| {
            self.write_parameter(xml, own);
        });

        let assignments = all().filter_map(|own| Some((own.id, own.assignment?)));
        xml.list("listOfInitialAssignments", assignments, |xml, (id, own)| {
            self.write_formula(xml, "initialAssignment", ("symbol", id), own);
        });

        let rules = all().filter_map(|own| Some((own.id, own.rule.as_ref()?)));
        xml.list("listOfRules", rules, |xml, (id, rule)| {
            let (tag, formula) = match rule {
                Rule::Rate(formula) => ("rateRule", formula),
                Rule::Assignment(formula) => ("assignmentRule", formula),
            };
            self.write_formula(xml, tag, ("variable", id), formula);
        });

        let reactions = self.scenario.model().flows.iter().zip(&self.ids.reactions);
        xml.list("listOfReactions", reactions, |xml, (flow, id)| {
            self.write_reaction(xml, flow, id);
        });
    }

    fn write_unit_of_time(&self, xml: &mut Xml) {
        let unit = self.scenario.clock.unit;
        let seconds = double(unit.days() * SECONDS_IN_DAY);
        let attributes = [
            ("kind", "second"),
            ("exponent", "1"),
            ("scale", "0"),
            ("multiplier", &seconds),
        ];

        xml.element("listOfUnitDefinitions", &[], |xml| {
            xml.element("unitDefinition", &[("id", unit.name())], |xml| {
                xml.element("listOfUnits", &[], |xml| xml.empty("unit", &attributes));
            });
        });
    }

    fn write_container(&self, xml: &mut Xml) {
        let attributes = [
            ("id", &*self.ids.container),
            ("spatialDimensions", "3"),
            ("size", "1"),
            ("units", "dimensionless"),
            ("constant", "true"),
        ];
        xml.element("listOfCompartments", &[], |xml| {
            xml.empty("compartment", &attributes);
        });
    }

    fn write_species(&self, xml: &mut Xml, species: &Declared<'_>) {
        let amount = species.start.map(double);

        let mut attributes = species.identity(self.lang);
        attributes.push(("compartment", &self.ids.container));
        attributes.extend(amount.as_deref().map(|own| ("initialAmount", own)));
        attributes.extend([
            ("hasOnlySubstanceUnits", "true"),
            ("boundaryCondition", "false"),
            ("constant", "false"),
        ]);
        xml.empty("species", &attributes);
    }

    fn write_parameter(&self, xml: &mut Xml, parameter: &Declared<'_>) {
        let value = parameter.start.map(double);
        let is_constant = parameter.rule.is_none().to_string();

        let mut attributes = parameter.identity(self.lang);
        attributes.extend(value.as_deref().map(|own| ("value", own)));
        attributes.push(("constant", &is_constant));
        xml.empty("parameter", &attributes);
    }

    fn write_formula(&self, xml: &mut Xml, tag: &str, target: Attribute<'_>, formula: &Expr) {
        xml.element(tag, &[target], |xml| math::write(xml, formula, self.ids));
    }

    fn write_reaction(&self, xml: &mut Xml, flow: &Flow, id: &str) {
        let model = self.scenario.model();
        let species = |at: Compartment| ("species", self.species[at].id);
        let write_end = |xml: &mut Xml, at: Compartment| {
            let attributes = [species(at), ("stoichiometry", "1"), ("constant", "true")];
            xml.empty("speciesReference", &attributes);
        };

        // SBML wants every other species that the rate reads to be listed.
        let read = flow.rate.expr.names().into_iter();
        let mut modifiers: BTreeSet<_> = read.filter_map(|name| model.position(name)).collect();
        modifiers.retain(|&at| flow.from != Some(at) && flow.to != Some(at));

        let mut attributes = vec![("id", id), ("reversible", "false")];
        let name = flow.name.as_deref().filter(|name| *name != id);
        attributes.extend(name.map(|name| ("name", name)));

        xml.element("reaction", &attributes, |xml| {
            xml.list("listOfReactants", flow.from, write_end);
            xml.list("listOfProducts", flow.to, write_end);
            xml.list("listOfModifiers", modifiers, |xml, at| {
                xml.empty("modifierSpeciesReference", &[species(at)]);
            });
            xml.element("kineticLaw", &[], |xml| {
                math::write(xml, &flow.rate.expr, self.ids);
            });
        });
    }
}

impl Declared<'_> {
    /// Its id, and as its SBML name its label, or else the scenario's name where that differs.
    fn identity(&self, lang: Lang) -> Vec<Attribute<'_>> {
        let label = self.label.map(|label| label.get(lang));
        let name = label.or(Some(self.name).filter(|name| *name != self.id));

        let mut attributes = vec![("id", self.id)];
        attributes.extend(name.map(|name| ("name", name)));
        attributes
    }
}
