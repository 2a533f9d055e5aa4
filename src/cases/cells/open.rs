//! Telling the format of a file.

use super::{delimited, sheet::Sheet, workbook};
use crate::{
    base::{diagnostic::Result, files::Origin},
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
        workbook::read(file, &bytes)
    } else if bytes.starts_with(COMPOUND_SIGNATURE) {
        workbook::read(file, &bytes)
    } else {
        Ok(vec![delimited::read(file, bytes, account)?])
    }
}
