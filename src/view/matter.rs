//! The report on a scenario, of whichever kind.

use super::{block::Document, decision, scenario};
use crate::{base::text::Locale, study::Matter};

pub fn report_on(matter: &Matter, locale: Locale) -> Document {
    match matter {
        Matter::Model(dossier) => scenario::document(dossier, locale),
        Matter::Decision {
            scenario,
            decision,
            effort,
        } => decision::document(scenario, decision, *effort, locale),
    }
}
