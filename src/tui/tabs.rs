//! The tabs of an open scenario, and the blocks that each shows.

use super::{jobs::Line, keys::Context};
use crate::{
    diagnostic::Result,
    study::{
        Study,
        chance::{Chance, Request, Runs},
    },
    text::Locale,
    view::{
        Block, bullets,
        scenario::{chance, equilibria, model, observed, record, summary, threshold, warnings},
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Run,
    Summary,
    Stability,
    Threshold,
    Equations,
    Parameters,
    Chance,
    Data,
}

impl Tab {
    /// The tabs that have something to show for this study.
    pub fn of(study: &Study) -> Vec<Self> {
        let optional = [(Self::Chance, true), (Self::Data, study.observed.is_some())];
        let always = [Self::Run, Self::Summary, Self::Stability, Self::Threshold, Self::Equations, Self::Parameters];
        always.into_iter().chain(optional.into_iter().filter_map(|(tab, applies)| applies.then_some(tab))).collect()
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Run => "tab.run",
            Self::Summary => "tab.summary",
            Self::Stability => "tab.stability",
            Self::Threshold => "tab.threshold",
            Self::Equations => "tab.equations",
            Self::Parameters => "tab.parameters",
            Self::Chance => "tab.chance",
            Self::Data => "tab.data",
        }
    }

    pub fn context(self) -> Context {
        match self {
            Self::Run => Context::Run,
            Self::Parameters => Context::Parameters,
            _ => Context::Page,
        }
    }

    pub fn blocks(self, study: &Study, seed: u64, line: &Line, locale: Locale) -> Result<Vec<Block>> {
        let (scenario, analysis) = (&*study.scenario, &study.analysis);
        let or_why_not = |blocks: Vec<Block>| {
            if blocks.is_empty() {
                vec![bullets(warnings(scenario, analysis, locale)).unwrap_or_else(|| Block::Paragraph(locale.word("tui.nothing")))]
            } else {
                blocks
            }
        };
        Ok(match self {
            Self::Run | Self::Parameters => Vec::new(),
            Self::Chance => {
                let show = |found: &Chance| {
                    let blocks = chance::blocks(scenario, found, locale);
                    line.send(|app| app.show_page(blocks));
                };
                chance::blocks(
                    scenario,
                    &Chance::new(scenario, analysis, Request::new(Runs::Exactly(1000), seed), &line.progress, &show)?,
                    locale,
                )
            }
            Self::Summary => [summary::page(study, None, locale), record::published(scenario, analysis, locale)].concat(),
            Self::Stability => or_why_not(equilibria::blocks(scenario, analysis, locale)),
            Self::Threshold => or_why_not(threshold::blocks(scenario, analysis, locale)),
            Self::Data => observed::blocks(study, locale),
            Self::Equations => [model::equations(scenario, locale), model::flows(scenario, locale)].concat(),
        })
    }
}
