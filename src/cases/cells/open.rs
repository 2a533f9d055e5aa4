//! Telling the format of a file.

use super::{delimited, html, sheet::Sheet, workbook};
use crate::{
    base::{
        diagnostic::{Location, Result},
        files::{Origin, decode},
        text::msg,
    },
    cases::Account,
};

/// How a ZIP archive begins, and so an XLSX, XLSB or ODS workbook.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";

/// How a compound file begins, and so an XLS workbook.
const COMPOUND_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The sheets of a file. Its content decides the format, because files are often misnamed.
pub fn sheets(file: &Origin, bytes: Vec<u8>, account: &mut Account) -> Result<Vec<Sheet>> {
    if bytes.starts_with(ZIP_SIGNATURE) {
        workbook::check_unpacked_size(file, &bytes)?;
        return workbook::read(file, &bytes, account);
    }
    if bytes.starts_with(COMPOUND_SIGNATURE) {
        return workbook::read(file, &bytes, account);
    }

    let decoded = decode(bytes);
    if decoded.strays > 0 {
        let reading = msg!("reading.stray_bytes", count = decoded.strays);
        account.note(Location::file(file), reading);
    }

    let sheet = if html::is_table(file, &decoded.text) {
        account.note(Location::file(file), msg!("reading.html"));
        html::read(file, &decoded.text)?
    } else {
        delimited::read(file, decoded, account)?
    };
    Ok(vec![sheet])
}
