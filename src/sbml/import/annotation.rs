//! Reading the annotation that `export` writes. `docs/sbml.md` describes it.

use std::collections::HashMap;

use super::{
    marks::Marks,
    math::{Reader, Scope},
    symbols::Symbols,
    xml::Element,
};
use crate::{
    base::{bounds::Bounds, diagnostic::Result, text::inert},
    expr::Name,
    model::Form,
    sbml::vocabulary::ANNOTATION,
};

/// What an exported file remembers of its scenario.
#[derive(Debug)]
pub struct Annotation {
    /// How the model was typed. The marks of one form do not fit the other.
    pub form: Form,
    pub marks: Marks,
    pub end: Option<f64>,
    pub step: Option<f64>,
    /// The date of time 0, as it was written.
    pub start: Option<String>,
    pub parameters: HashMap<Name, About>,
    pub series: Vec<SeriesNote>,
}

/// What a formula of the time was as a measured series.
#[derive(Debug)]
pub struct SeriesNote {
    pub name: Name,
    /// The times of its first row and its last.
    pub rows: Bounds,
    /// The words under the scenario's keys of these names.
    pub between: String,
    pub after: String,
    pub about: About,
}

/// What a scenario says about a parameter or a series, besides its value and its label.
#[derive(Clone, Debug, Default)]
pub struct About {
    pub range: Option<Bounds>,
    pub unit: Option<String>,
    pub source: Option<String>,
    pub illustrative: bool,
}

/// Our element in the model's annotation, if it has one.
pub fn find(model: Element<'_>) -> Option<Element<'_>> {
    let mut elements = model.all("annotation").flat_map(Element::children);
    elements.find(|own| own.namespace() == ANNOTATION && own.tag() == "scenario")
}

impl Annotation {
    /// Reads the element, once all the model's ids are known.
    pub fn read<'a>(element: Element<'a>, reader: &mut Reader<'a>) -> Result<Self> {
        let form = element.parsed("form", |word| match word {
            "flows" => Some(Form::Flows),
            "equations" => Some(Form::Equations),
            _ => None,
        })?;

        let mut parameters = HashMap::new();
        for parameter in element.all("parameter") {
            let name = named(parameter, "id", &reader.symbols)?;
            parameters.insert(name, about(parameter)?);
        }

        let series = element.all("series");
        let series = series.map(|own| series_note(own, &reader.symbols));
        let series = series.collect::<Result<_>>()?;

        Ok(Self {
            form: form.unwrap_or(Form::Flows),
            marks: marks(element, reader)?,
            end: element.number("end")?,
            step: element.number("step")?,
            start: element.attribute("start").map(inert),
            parameters,
            series,
        })
    }
}

fn marks<'a>(element: Element<'a>, reader: &mut Reader<'a>) -> Result<Marks> {
    let list = |attribute| names(element, attribute, &reader.symbols);
    let mut marks = Marks {
        infected: list("infected")?.unwrap_or_default(),
        mosquitoes: list("mosquitoes")?,
        deaths: list("deaths")?,
        cases: list("cases")?.unwrap_or_default(),
        ..Marks::default()
    };

    for flow in element.all("flow") {
        if let Some(is_new) = flow.flag("newInfection")? {
            let name = named(flow, "reaction", &reader.symbols)?;
            marks.exceptions.insert(name, is_new);
        }
    }

    for term in element.all("newInfections") {
        let name = named(term, "species", &reader.symbols)?;
        let math = term.math().ok_or_else(|| term.unexpected())?;
        let rate = reader.formula(math, &Scope::default())?;
        marks.new_infections.insert(name, rate);
    }
    Ok(marks)
}

fn series_note(series: Element<'_>, symbols: &Symbols<'_>) -> Result<SeriesNote> {
    let first = series.number("first")?.unwrap_or(f64::NEG_INFINITY);
    let last = series.number("last")?.unwrap_or(f64::INFINITY);

    Ok(SeriesNote {
        name: named(series, "id", symbols)?,
        rows: Bounds::new(first, last),
        between: inert(series.require("between")?),
        after: inert(series.require("after")?),
        about: about(series)?,
    })
}

fn about(parameter: Element<'_>) -> Result<About> {
    let ends = parameter.number("low")?.zip(parameter.number("high")?);

    Ok(About {
        range: ends.map(|(low, high)| Bounds::new(low, high)),
        unit: parameter.attribute("unit").map(inert),
        source: parameter.attribute("source").map(inert),
        illustrative: parameter.flag("illustrative")?.unwrap_or(false),
    })
}

/// The name for the id in an attribute that must be there.
fn named(element: Element<'_>, attribute: &str, symbols: &Symbols<'_>) -> Result<Name> {
    symbols.name(element.require(attribute)?, element)
}

/// The names for the ids that an attribute lists, if it is there.
fn names(element: Element<'_>, list: &str, symbols: &Symbols<'_>) -> Result<Option<Vec<Name>>> {
    let read = |ids: &str| {
        let ids = ids.split_whitespace();
        ids.map(|id| symbols.name(id, element)).collect()
    };
    element.attribute(list).map(read).transpose()
}
