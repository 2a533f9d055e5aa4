//! What the list says of a file before it is opened.

use std::sync::Arc;

use super::files::read_situation;
use crate::{
    base::{
        diagnostic::{Error, Result},
        files::Origin,
        progress::Progress,
        text::{Lang, Locale},
    },
    cases::{Options, is_case_file},
    scenario::Scenario,
    study::{Review, Situation, Status},
    view::{Block, cases::summary},
};

/// A first look at a file.
pub enum Appraisal {
    /// A scenario is analysed, but not run.
    Scenario(Box<Review>),
    Cases(Box<CasesBrief>),
    /// The file cannot be used, for this reason.
    Broken(Error),
}

impl Appraisal {
    /// Reads a file as it is, without any changes or flags of the user's.
    pub fn of(file: &Origin, progress: &Progress) -> Self {
        Self::attempt(file, progress).unwrap_or_else(Self::Broken)
    }

    fn attempt(file: &Origin, progress: &Progress) -> Result<Self> {
        if is_case_file(file) {
            let brief = CasesBrief::read(file, progress)?;
            return Ok(Self::Cases(Box::new(brief)));
        }

        let scenario = Arc::new(Scenario::load(file, &[])?);
        let review = Review::new(scenario, progress)?;
        Ok(Self::Scenario(Box::new(review)))
    }
}

/// What the list keeps of a case file, which may be too large to keep whole.
pub struct CasesBrief {
    /// All the cases in the file.
    pub total: f64,
    /// The code of the last period.
    pub last: String,
    /// The status of the region that ranks first.
    pub status: Status,
    english_preview: Vec<Block>,
    indonesian_preview: Vec<Block>,
}

impl CasesBrief {
    fn read(file: &Origin, progress: &Progress) -> Result<Self> {
        let options = Options {
            needs_no_map: true,
            ..Options::default()
        };
        let situation = read_situation(file, &options, progress)?;
        Ok(Self {
            total: situation.data.total(),
            last: situation.data.timeline.code(situation.last()),
            status: situation.ranked[0].status,
            english_preview: preview(&situation, Lang::En),
            indonesian_preview: preview(&situation, Lang::Id),
        })
    }

    /// The finding and the key numbers.
    pub fn preview(&self, lang: Lang) -> &[Block] {
        match lang {
            Lang::En => &self.english_preview,
            Lang::Id => &self.indonesian_preview,
        }
    }
}

fn preview(situation: &Situation, lang: Lang) -> Vec<Block> {
    let locale = Locale::terminal(lang);
    vec![
        Block::Finding(summary::finding(situation, locale)),
        Block::Keys(summary::keys(situation, locale)),
    ]
}
