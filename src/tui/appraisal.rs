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
    /// It is no file.
    Folder,
    /// The file cannot be used, for this reason.
    Broken(Error),
}

impl Appraisal {
    /// Reads a scenario without the user's changes, and a case file with the user's flags.
    pub fn of(file: &Origin, options: &Options, progress: &Progress) -> Self {
        Self::attempt(file, options, progress).unwrap_or_else(Self::Broken)
    }

    fn attempt(file: &Origin, options: &Options, progress: &Progress) -> Result<Self> {
        if is_case_file(file) {
            let brief = CasesBrief::read(file, options, progress)?;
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
    /// How many regions have that status.
    pub alike: usize,
    pub regions: usize,
    english_preview: Vec<Block>,
    indonesian_preview: Vec<Block>,
}

impl CasesBrief {
    fn read(file: &Origin, options: &Options, progress: &Progress) -> Result<Self> {
        let options = Options {
            needs_no_map: true,
            ..options.clone()
        };
        let situation = read_situation(file, &options, progress)?;
        let status = situation.ranked[0].status;
        Ok(Self {
            total: situation.data.total(),
            last: situation.data.timeline.code(situation.last()),
            status,
            alike: situation.with_status(status).len(),
            regions: situation.ranked.len(),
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
