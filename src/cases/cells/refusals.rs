//! The limits on a file's size, and the errors of a file that cannot be opened.

use crate::base::{
    diagnostic::{Error, Location},
    files::Origin,
    text::msg,
};

/// The largest file that is read. For a workbook it is the size when unpacked.
pub const SIZE_LIMIT_MEGABYTES: u64 = 500;

/// The most rows that a sheet may have.
pub const ROW_LIMIT: usize = 10_000_000;

/// The most cells that a sheet may have, with the empty ones between them.
pub const CELL_LIMIT: usize = 400_000_000;

/// The file is over the limit on its size.
pub fn too_large(file: &Origin) -> Error {
    Error::input(
        Location::file(file),
        msg!(
            "error.file_too_large",
            limit = SIZE_LIMIT_MEGABYTES as usize
        ),
        msg!("hint.file_too_large"),
    )
}

/// A sheet is over the limit on its rows or its cells.
pub fn too_many_rows(file: &Origin) -> Error {
    Error::input(
        Location::file(file),
        msg!("error.too_many_case_rows", limit = ROW_LIMIT),
        msg!("hint.file_too_large"),
    )
}

/// The file breaks the rules of its format.
pub fn damaged(file: &Origin, cause: impl ToString) -> Error {
    Error::input(
        Location::file(file),
        msg!("error.unreadable", cause = cause.to_string()),
        msg!("hint.save_again"),
    )
}
