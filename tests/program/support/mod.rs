//! What the tests of the binary share.

mod compare;
mod expected;
mod files;
mod lab;
mod pty;

pub use compare::{Tolerance, assert_contains, assert_matches, assert_near, list, number, text};
pub use expected::{agrees, assert_holds, pick, rows_of, says};
pub use files::{check, closed_sir, project_path, project_text, quoted, reference};
pub use lab::{BINARY, Lab, Output, TYPST_VERSION, until};
pub use pty::{Session, Size, Terminal};
