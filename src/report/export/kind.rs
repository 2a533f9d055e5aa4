//! The kinds of file that a name can ask for.

use std::path::Path;

use crate::{
    base::{
        diagnostic::{Error, Location},
        text::{Message, listing, msg},
    },
    view::Block,
};

/// What a file's extension says that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Csv,
    Xlsx,
    Json,
    Svg,
    Png,
    Pdf,
}

impl Kind {
    pub const ALL: [Self; 6] = [
        Self::Csv,
        Self::Xlsx,
        Self::Json,
        Self::Svg,
        Self::Png,
        Self::Pdf,
    ];

    /// The kind that a path's extension names, in capitals or not.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let is_named = |kind: &Self| extension.eq_ignore_ascii_case(kind.extension());
        Self::ALL.into_iter().find(is_named)
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
            Self::Json => "json",
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
        }
    }

    /// The kinds as which some of these blocks can be written. JSON is never made from blocks.
    pub fn fitting(blocks: &[Block]) -> Vec<Self> {
        let holds = |kind: Self, block: &Block| match kind {
            Self::Csv | Self::Xlsx => matches!(block, Block::Table(_) | Block::Keys(_)),
            Self::Svg | Self::Png => matches!(block, Block::Figure(_) | Block::Map(_)),
            Self::Pdf => true,
            Self::Json => false,
        };
        let fits = |kind: &Self| blocks.iter().any(|block| holds(*kind, block));
        Self::ALL.into_iter().filter(fits).collect()
    }
}

/// The refusal of a path whose extension is none of those that would fit.
pub fn unfit(path: &Path, fitting: &[Kind]) -> Error {
    let message = match Kind::of(path) {
        _ if fitting.is_empty() => return refusal(path, msg!("output.empty"), &Kind::ALL),
        // Whatever fits several kinds lacks something. A report or a format just has its one kind.
        _ if fitting.len() == 1 => msg!("output.unfit"),
        Some(kind @ (Kind::Csv | Kind::Xlsx)) => {
            msg!("output.no_table", kind = kind.extension().to_uppercase())
        }
        Some(kind @ (Kind::Svg | Kind::Png)) => {
            msg!("output.no_figure", kind = kind.extension().to_uppercase())
        }
        _ => msg!("output.unfit"),
    };
    refusal(path, message, fitting)
}

/// An error about a path, with the kinds to try instead.
pub(super) fn refusal(path: &Path, message: Message, instead: &[Kind]) -> Error {
    let endings = listing(instead.iter().map(|kind| format!(".{}", kind.extension())));
    let hint = msg!("output.endings", endings = endings);
    Error::input(Location::file(path.display()), message, hint)
}
