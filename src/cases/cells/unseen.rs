//! Telling the user what a sheet holds that a spreadsheet does not show, or shows otherwise.

use super::sheet::Sheet;
use crate::{
    base::text::{listing, msg},
    cases::Account,
};

/// Warns of what is hidden in a sheet that was read.
pub fn warn_of_hidden(sheet: &Sheet, account: &mut Account) {
    let formatting = &sheet.formatting;
    if formatting.is_hidden {
        let warning = msg!("warning.hidden_sheet_read", name = &sheet.name);
        account.warn(sheet.location(), warning);
    }

    let lines = (0..sheet.height()).map(|row| sheet.line(row));
    let hidden: Vec<usize> = lines.filter(|&line| formatting.hides(line)).collect();
    if !hidden.is_empty() {
        let lines = listing(hidden.iter().map(usize::to_string));
        let warning = msg!("warning.hidden_rows", count = hidden.len(), lines = lines);
        account.warn(sheet.location(), warning);
    }
}

/// Warns of the formulas without values in a sheet. They may be why it cannot be read.
pub fn warn_of_formulas(sheet: &Sheet, account: &mut Account) {
    let formulas = &sheet.formatting.uncalculated;
    if !formulas.is_empty() {
        let cells = listing(formulas.iter().map(|address| address.name()));
        let warning = msg!("warning.formulas", count = formulas.len(), cells = cells);
        account.warn(sheet.location(), warning);
    }
}
