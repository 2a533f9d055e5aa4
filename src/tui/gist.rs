//! What a row of the list says of a file, beside its name.

use super::{
    appraisal::{Appraisal, CasesBrief},
    browser::Entry,
};
use crate::{
    base::text::{Locale, say},
    cases::{is_case_file, preview::Remedy},
    study::Status,
    view::{cases::standings, scenario::summary},
};

/// Any part may be empty.
#[derive(Default)]
pub struct Gist {
    pub title: String,
    pub r0: String,
    pub verdict: String,
}

impl Gist {
    pub fn of(entry: &Entry, locale: Locale) -> Self {
        let mut gist = Self::default();

        match &entry.appraisal {
            None => gist.title = "...".to_owned(),
            Some(Appraisal::Folder) => gist.title = locale.word("tui.folder"),
            Some(Appraisal::Scenario(found)) => {
                gist.title = entry.title(locale.lang).to_owned();
                gist.r0 = summary::listed_r0(&found.analysis, locale);
                gist.verdict = summary::verdict(found.analysis.outlook, locale);
            }
            Some(Appraisal::Cases(brief)) => {
                let cases = locale.count(brief.total);
                gist.title = say!(locale, "tui.case_file", cases = cases, last = &brief.last);
                gist.verdict = status(brief, locale);
            }
            Some(Appraisal::Broken(error)) => {
                if let Some(first) = error.diagnostics().first() {
                    gist.title = locale.say(&first.message);
                }

                let is_in_doubt =
                    is_case_file(&entry.origin) && !Remedy::named_by(error).is_empty();
                gist.verdict = locale.word(if is_in_doubt {
                    "tui.in_doubt"
                } else {
                    "verdict.broken"
                });
            }
        }
        gist
    }
}

/// The most urgent status in a case file, and how many of its regions have it.
fn status(brief: &CasesBrief, locale: Locale) -> String {
    let status = standings::status(brief.status, locale);
    if brief.regions == 1 || brief.status == Status::NoSignal {
        return status;
    }
    format!("{status} {}/{}", brief.alike, brief.regions)
}
