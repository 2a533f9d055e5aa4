//! What a file may hold. Every element is understood, refused by name, or said to be left out.

use std::collections::{BTreeSet, HashSet};

use super::xml::{Element, QUOTED_LETTERS};
use crate::{
    base::{
        diagnostic::{Errors, Result},
        text::{Message, excerpt, listing, msg},
    },
    sbml::vocabulary::{MATHML, SBML_FAMILY},
};

/// The model of a file in which nothing has to be refused.
pub fn checked_model<'a>(root: Element<'a>, remarks: &mut Vec<Message>) -> Result<Element<'a>> {
    check_level(root)?;

    let mut survey = Survey::default();
    survey.check_packages(root);
    survey.check_children(root);
    survey.errors.check()?;

    if !survey.optional_packages.is_empty() {
        let names = listing(&survey.optional_packages);
        remarks.push(msg!("sbml.remark.optional_packages", names = names));
    }

    root.child("model")
        .ok_or_else(|| root.error(msg!("sbml.error.no_model"), msg!("sbml.hint.not_sbml")))
}

fn check_level(root: Element<'_>) -> Result<()> {
    if root.tag() != "sbml" || !root.namespace().starts_with(SBML_FAMILY) {
        let message = msg!("sbml.error.not_sbml", tag = root.quoted_tag());
        return Err(root.error(message, msg!("sbml.hint.not_sbml")));
    }

    match root.require("level")? {
        "2" | "3" => Ok(()),
        level => {
            let message = msg!("sbml.error.level", level = excerpt(level, QUOTED_LETTERS));
            Err(root.error(message, msg!("sbml.hint.level")))
        }
    }
}

/// What a walk through the file has met.
#[derive(Default)]
struct Survey<'a> {
    errors: Errors,
    /// The kinds of element that have been refused. One error for each kind is enough.
    refused: HashSet<&'a str>,
    /// Packages that by their own word do not change the model's mathematics, such as layouts.
    optional_packages: BTreeSet<&'a str>,
    /// The namespaces of all the packages that the file declares.
    declared: HashSet<&'a str>,
}

impl<'a> Survey<'a> {
    /// A file says of each package whether the model can be understood without it.
    fn check_packages(&mut self, root: Element<'a>) {
        for (namespace, required) in root.prefixed("required") {
            self.declared.insert(namespace);

            if !matches!(required, "false" | "0") {
                let name = excerpt(package_name(namespace), QUOTED_LETTERS);
                let message = msg!("sbml.error.package", name = name);
                self.errors
                    .attempt::<()>(|| Err(root.error(message, msg!("sbml.hint.package"))));
            }
        }
    }

    fn check_children(&mut self, parent: Element<'a>) {
        let mut seen = HashSet::new();

        for child in parent.children() {
            if self.declared.contains(child.namespace()) {
                self.optional_packages
                    .insert(package_name(child.namespace()));
                continue;
            }

            // Only the items of a list may be repeated.
            let is_repeated = !seen.insert(child.tag()) && !parent.tag().starts_with("listOf");
            if let Err(refusal) = check(parent, child, is_repeated) {
                if self.refused.insert(child.tag()) {
                    self.errors
                        .attempt::<()>(|| Err(child.error(refusal.message, refusal.hint)));
                }
            } else if !is_read_elsewhere(child.tag()) {
                self.check_children(child);
            }
        }
    }
}

/// Why an element is refused, and what to do about it.
struct Refusal {
    message: Message,
    hint: Message,
}

/// Whether one element can be honoured where it stands.
fn check(parent: Element<'_>, element: Element<'_>, is_repeated: bool) -> Result<(), Refusal> {
    let tag = element.tag();
    let refuse = |message, hint| Err(Refusal { message, hint });
    let id = || match element.attribute("id") {
        Some(id) => msg!("sbml.word.id", id = excerpt(id, QUOTED_LETTERS)),
        None => msg!("sbml.word.no_id"),
    };

    let namespace = match tag {
        "math" => MATHML,
        _ => parent.namespace(),
    };
    let belongs = matches!(tag, "notes" | "annotation") || children_of(parent.tag()).contains(&tag);
    if is_repeated || !belongs || element.namespace() != namespace {
        let message = msg!("sbml.error.unexpected", tag = element.quoted_tag());
        return refuse(message, msg!("sbml.hint.invalid"));
    }

    match tag {
        "event" => refuse(msg!("sbml.error.event", id = id()), msg!("sbml.hint.event")),
        "algebraicRule" => refuse(
            msg!("sbml.error.algebraic_rule", id = id()),
            msg!("sbml.hint.algebraic_rule"),
        ),
        "constraint" => refuse(
            msg!("sbml.error.constraint", id = id()),
            msg!("sbml.hint.constraint"),
        ),
        "reaction" if !matches!(element.attribute("fast"), None | Some("false" | "0")) => {
            refuse(msg!("sbml.error.fast", id = id()), msg!("sbml.hint.fast"))
        }
        _ => Ok(()),
    }
}

/// Formulas have a reader of their own, and the others may hold anything.
fn is_read_elsewhere(tag: &str) -> bool {
    matches!(tag, "math" | "notes" | "annotation")
}

/// The elements that Levels 2 and 3 allow inside one, besides notes and an annotation.
fn children_of(tag: &str) -> &'static [&'static str] {
    match tag {
        "sbml" => &["model"],
        "model" => &[
            "listOfFunctionDefinitions",
            "listOfUnitDefinitions",
            "listOfCompartmentTypes",
            "listOfSpeciesTypes",
            "listOfCompartments",
            "listOfSpecies",
            "listOfParameters",
            "listOfInitialAssignments",
            "listOfRules",
            "listOfConstraints",
            "listOfReactions",
            "listOfEvents",
        ],
        "listOfFunctionDefinitions" => &["functionDefinition"],
        "listOfUnitDefinitions" => &["unitDefinition"],
        "unitDefinition" => &["listOfUnits"],
        "listOfUnits" => &["unit"],
        "listOfCompartmentTypes" => &["compartmentType"],
        "listOfSpeciesTypes" => &["speciesType"],
        "listOfCompartments" => &["compartment"],
        "listOfSpecies" => &["species"],
        "listOfParameters" => &["parameter"],
        "listOfLocalParameters" => &["localParameter"],
        "listOfInitialAssignments" => &["initialAssignment"],
        "listOfRules" => &["assignmentRule", "rateRule", "algebraicRule"],
        "listOfConstraints" => &["constraint"],
        "listOfEvents" => &["event"],
        "listOfReactions" => &["reaction"],
        "reaction" => &[
            "listOfReactants",
            "listOfProducts",
            "listOfModifiers",
            "kineticLaw",
        ],
        "listOfReactants" | "listOfProducts" => &["speciesReference"],
        "listOfModifiers" => &["modifierSpeciesReference"],
        "speciesReference" => &["stoichiometryMath"],
        "kineticLaw" => &["math", "listOfParameters", "listOfLocalParameters"],
        "functionDefinition" | "initialAssignment" | "assignmentRule" | "rateRule"
        | "stoichiometryMath" => &["math"],
        _ => &[],
    }
}

/// `comp` of `…/level3/version1/comp/version1`. A namespace of another shape is given whole.
fn package_name(namespace: &str) -> &str {
    match namespace.strip_prefix(SBML_FAMILY) {
        Some(rest) => rest.split('/').nth(2).unwrap_or(namespace),
        None => namespace,
    }
}
