//! A scenario from an SBML file, tried before it is handed over.

use std::path::Path;

use crate::{
    base::{
        diagnostic::{Error, Result},
        files::Origin,
        progress::Progress,
        text::msg,
    },
    sbml::{Imported, Translation},
    scenario::{Override, Scenario},
    simulate::{Method, Run},
};

/// Makes the scenario that is to be saved at `path`, as flows where it can and else as equations.
///
/// A run that fails is no reason to refuse, since the horizon may be ours and the user can mend
/// the scenario. It is told among the remarks.
pub fn import(
    file: &Origin,
    path: &Path,
    overrides: &[Override],
    progress: &Progress,
) -> Result<Imported> {
    let translation = Translation::read(file)?;

    // A file may call a reaction irreversible, and still let its rate turn negative.
    if let Some(flows) = translation.as_flows(path, overrides) {
        let fault = try_run(&flows.scenario, progress).err();
        if !fault.as_ref().is_some_and(is_negative_flow) {
            return Ok(with_fault(flows, fault));
        }
    }

    let equations = translation.as_equations(path, overrides)?;
    let fault = try_run(&equations.scenario, progress).err();
    Ok(with_fault(equations, fault))
}

fn try_run(scenario: &Scenario, progress: &Progress) -> Result<()> {
    Run::of(scenario)?.outcome(Method::ACCURATE, progress)?;
    Ok(())
}

fn is_negative_flow(error: &Error) -> bool {
    let mut faults = error.diagnostics().iter();
    faults.any(|fault| fault.message.key == "error.negative_flow")
}

fn with_fault(mut imported: Imported, fault: Option<Error>) -> Imported {
    for fault in fault.iter().flat_map(Error::diagnostics) {
        let remark = msg!("sbml.remark.run_fails", cause = fault.message.clone());
        imported.remarks.push(remark);
    }
    imported
}
