//! The tabs of an open scenario, and the blocks that each shows.

use super::{jobs::Line, keys::Context};
use crate::{
    analysis::{
        Output, Response, Tipping, bifurcation::Bifurcation, control::Control,
        sensitivity::Sensitivity,
    },
    base::{diagnostic::Result, text::Locale},
    study::{
        Parts, Study,
        chance::{Chance, Request, Runs},
        fitting::{self, Fitting},
        levers::{self, Levers, Map},
        strategies::Contest,
        uncertainty::{Bands, DRAWS, R0Spread},
    },
    view::{
        Block, bullets,
        scenario::{
            branches, chance, control, equilibria, fit, model, observed, record, sensitivity,
            strategies, summary, threshold, uncertainty, warnings,
        },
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
    Strategies,
    Uncertainty,
    Levers,
    Branches,
    Control,
    Fit,
    Data,
}

/// What a tab's page is made from.
pub struct Sitting<'a> {
    pub study: &'a Study,
    /// The parameter that the user has chosen.
    pub parameter: usize,
    pub seed: u64,
    pub locale: Locale,
    pub line: &'a Line,
}

impl Tab {
    /// The tabs that have something to show for this study.
    pub fn of(study: &Study) -> Vec<Self> {
        let (scenario, has_levers) = (
            &study.scenario,
            study.analysis.r0().is_some() && !study.scenario.parameters.is_empty(),
        );
        let optional = [
            (Self::Chance, true),
            (Self::Strategies, !scenario.strategies.is_empty()),
            (Self::Uncertainty, !scenario.old_ranges().is_empty()),
            (Self::Levers, has_levers),
            (
                Self::Branches,
                has_levers && !study.analysis.depends_on_time,
            ),
            (Self::Control, scenario.control.is_some()),
            (Self::Fit, fitting::is_planned(scenario)),
            (Self::Data, study.observed.is_some()),
        ];
        let always = [
            Self::Run,
            Self::Summary,
            Self::Stability,
            Self::Threshold,
            Self::Equations,
            Self::Parameters,
        ];
        always
            .into_iter()
            .chain(
                optional
                    .into_iter()
                    .filter_map(|(tab, applies)| applies.then_some(tab)),
            )
            .collect()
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
            Self::Strategies => "tab.strategies",
            Self::Uncertainty => "tab.uncertainty",
            Self::Levers => "tab.levers",
            Self::Branches => "tab.branches",
            Self::Control => "tab.control",
            Self::Fit => "tab.fit",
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

    pub fn blocks(self, sitting: &Sitting<'_>) -> Result<Vec<Block>> {
        let Sitting {
            study,
            seed,
            locale,
            line,
            ..
        } = *sitting;
        let (scenario, analysis, progress) = (&*study.scenario, &study.analysis, &line.progress);
        let or_why_not = |blocks: Vec<Block>| match blocks.is_empty() {
            true => vec![
                bullets(warnings(scenario, analysis, locale))
                    .unwrap_or_else(|| Block::Paragraph(locale.word("tui.nothing"))),
            ],
            false => blocks,
        };
        Ok(match self {
            Self::Run | Self::Parameters => Vec::new(),
            Self::Summary => [
                summary::page(study, &Parts::default(), locale),
                record::published(scenario, analysis, locale),
            ]
            .concat(),
            Self::Stability => or_why_not(equilibria::blocks(scenario, analysis, locale)),
            Self::Threshold => or_why_not(threshold::blocks(scenario, analysis, locale)),
            Self::Equations => [
                model::equations(scenario, locale),
                model::flows(scenario, locale),
            ]
            .concat(),
            Self::Chance => {
                let show = |found: &Chance| sitting.show(chance::blocks(scenario, found, locale));
                chance::blocks(
                    scenario,
                    &Chance::new(
                        scenario,
                        analysis,
                        Request::new(Runs::Exactly(1000), seed),
                        progress,
                        &show,
                    )?,
                    locale,
                )
            }
            Self::Strategies => strategies::blocks(
                scenario,
                &Contest::new(scenario, DRAWS, seed, progress)?,
                locale,
            ),
            Self::Uncertainty => {
                let bands = Bands::new(scenario, seed, progress).transpose()?;
                or_why_not(bands.map_or(Vec::new(), |bands| {
                    uncertainty::blocks(
                        study,
                        &bands,
                        R0Spread::new(scenario, seed, progress),
                        locale,
                    )
                }))
            }
            Self::Levers => sitting.levers()?,
            Self::Branches => sitting.branches()?,
            Self::Control => control::blocks(scenario, &Control::new(scenario, progress)?, locale),
            Self::Fit => {
                let fitting = Fitting::new(scenario, None, seed, progress)?;
                let advice =
                    (!fitting.is_recalled).then(|| Block::Paragraph(locale.word("tui.save_fit")));
                let blocks = advice
                    .into_iter()
                    .chain(fit::blocks(scenario, &fitting, locale))
                    .collect();
                line.send(|app| {
                    app.workspace_mut()
                        .into_iter()
                        .zip([fitting])
                        .for_each(|(workspace, fitting)| workspace.fitting = Some(fitting))
                });
                blocks
            }
            Self::Data => observed::blocks(study, locale),
        })
    }
}

impl Sitting<'_> {
    /// Shows what is ready while the rest is computed.
    fn show(&self, blocks: Vec<Block>) {
        self.line.send(|app| app.show_page(blocks));
    }

    fn levers(&self) -> Result<Vec<Block>> {
        let (scenario, progress, locale) =
            (&*self.study.scenario, &self.line.progress, self.locale);
        let response = Response::new(scenario)?;
        let Levers {
            sensitivity,
            tippings,
        } = Levers::new(
            &response,
            Sensitivity::usual_samples(Output::R0),
            self.seed,
            progress,
        )?;
        let mut blocks = [
            sensitivity::tippings(scenario, &self.study.analysis, &tippings, locale),
            sensitivity::blocks(scenario, &sensitivity, locale),
        ]
        .concat();
        let outcome = &self.study.curve.outcome;
        for output in [
            outcome.cases.map(|_| Output::Cases),
            outcome.peak.map(|_| Output::Peak),
        ]
        .into_iter()
        .flatten()
        {
            self.show(blocks.clone());
            blocks.extend(sensitivity::blocks(
                scenario,
                &Sensitivity::new(
                    &response,
                    output,
                    Sensitivity::usual_samples(output),
                    self.seed,
                    progress,
                )?,
                locale,
            ));
        }
        Ok(blocks)
    }

    fn branches(&self) -> Result<Vec<Block>> {
        let (scenario, progress, locale) =
            (&*self.study.scenario, &self.line.progress, self.locale);
        let response = Response::new(scenario)?;
        let chosen = Tipping::new(
            &response,
            self.parameter.min(scenario.parameters.len() - 1),
            progress,
        );
        let diagram = Bifurcation::new(
            &response,
            levers::around(scenario, &chosen, levers::BRANCH_POINTS),
            progress,
        )?;
        let mut blocks = [
            branches::diagram(scenario, &diagram, locale),
            vec![Block::Paragraph(locale.word("tui.branches"))],
        ]
        .concat();
        self.show(blocks.clone());
        if let Some(other) = Levers::new(&response, 0, self.seed, progress)?
            .tippings
            .iter()
            .find(|other| other.parameter != chosen.parameter)
        {
            blocks.push(branches::map(
                scenario,
                &Map::around(&response, [&chosen, other], progress)?,
                locale,
            ));
        }
        Ok(blocks)
    }
}
