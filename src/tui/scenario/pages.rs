//! The page of each tab: ask `study` for a result, and hand it to `view`. This runs on a worker.

use super::tabs::Tab;
use crate::{
    analysis::Output,
    base::{diagnostic::Result, progress::Progress, text::Locale},
    scenario::Scenario,
    study::{
        Parts, Study,
        chance::{Chance, Request, Runs},
        control::Control,
        decision::Decision,
        fitting::Fitting,
        levers::Explorer,
        strategies::Contest,
        uncertainty::{Bands, DRAWS, R0Spread, is_quick_to_draw},
    },
    tui::{jobs::Worker, update::Update},
    view::{
        Block, bullets, decision,
        scenario::{
            branches, chance, control, equilibria, fit, levels, model, observed, published,
            sensitivity, strategies, summary, threshold, uncertainty, warnings,
        },
    },
};

/// The number of stochastic runs behind the chance tab.
const CHANCE_RUNS: u64 = 1000;

/// What the runs of a large model may cost instead, in events: a few seconds.
const CHANCE_WORK: f64 = 1e8;

/// Makes the pages of one study.
pub struct Pages<'a> {
    pub study: &'a Study,
    /// The parameter that the user has chosen, if the chosen setting is one.
    pub parameter: Option<usize>,
    pub seed: u64,
    pub locale: Locale,
    pub worker: &'a Worker,
}

impl Pages<'_> {
    /// The blocks of a tab. A slow tab shows its first ones while the rest are computed.
    pub fn of(&self, tab: Tab) -> Result<Vec<Block>> {
        match tab {
            // These tabs have panels of their own.
            Tab::Run | Tab::Parameters => Ok(Vec::new()),

            // These show what the study already holds.
            Tab::Summary => Ok(self.summary()),
            Tab::Stability => Ok(self.stability()),
            Tab::Threshold => Ok(self.threshold()),
            Tab::Equations => Ok(self.equations()),
            Tab::Levels => Ok(levels::blocks(self.study, self.locale)),

            // These ask for more.
            Tab::Chance => self.chance(),
            Tab::Strategies => self.strategies(),
            Tab::Uncertainty => self.uncertainty(),
            Tab::Levers => self.levers(),
            Tab::Branches => self.branches(),
            Tab::Control => self.control(),
            Tab::Fit => self.fit(),
            Tab::Data => Ok(self.data()),
        }
    }

    /// Page one of the report, and the comparison with what the scenario's source printed.
    fn summary(&self) -> Vec<Block> {
        let comparisons = &self.study.published;

        let mut blocks = summary::page(self.study, &Parts::default(), self.locale);
        blocks.extend(published::blocks(self.scenario(), comparisons, self.locale));
        blocks
    }

    fn stability(&self) -> Vec<Block> {
        let blocks = equilibria::blocks(self.scenario(), &self.study.analysis, self.locale);
        self.or_why_not(blocks)
    }

    fn threshold(&self) -> Vec<Block> {
        let blocks = threshold::blocks(self.scenario(), &self.study.analysis, self.locale);
        self.or_why_not(blocks)
    }

    fn equations(&self) -> Vec<Block> {
        let scenario = self.scenario();

        let mut blocks = model::equations(scenario, self.locale);
        blocks.extend(model::flows(scenario, self.locale));
        blocks.extend(model::series(scenario, self.locale));
        blocks
    }

    /// The stochastic runs, shown as they come in.
    fn chance(&self) -> Result<Vec<Block>> {
        let scenario = self.scenario();
        let analysis = &self.study.analysis;
        let runs = if is_quick_to_draw(scenario) {
            Runs::Exactly(CHANCE_RUNS)
        } else {
            Runs::Within(CHANCE_WORK)
        };
        let request = Request::new(runs, self.seed);

        let show = |so_far: &Chance| self.show(chance::blocks(scenario, so_far, self.locale));
        let found = Chance::new(scenario, analysis, request, self.progress(), &show)?;
        Ok(chance::blocks(scenario, &found, self.locale))
    }

    /// A large model's ranking is shown at once, while its draws are run.
    fn strategies(&self) -> Result<Vec<Block>> {
        if Decision::is_called_for(self.scenario()) {
            let decided =
                Decision::new(self.scenario(), Decision::DRAWS, self.seed, self.progress())?;
            return Ok(decision::blocks(self.scenario(), &decided, self.locale));
        }

        if !is_quick_to_draw(self.scenario()) && !self.scenario().ranges().is_empty() {
            let first = Contest::new(self.scenario(), 0, self.seed, &self.progress().silent())?;
            self.show(strategies::blocks(self.scenario(), &first, self.locale));
        }

        let contest = Contest::new(self.scenario(), DRAWS, self.seed, self.progress())?;
        Ok(strategies::blocks(self.scenario(), &contest, self.locale))
    }

    fn uncertainty(&self) -> Result<Vec<Block>> {
        let Some(bands) = Bands::new(self.scenario(), self.seed, self.progress()) else {
            return Ok(self.or_why_not(Vec::new()));
        };

        let bands = bands?;
        let spread = R0Spread::new(
            self.scenario(),
            &self.study.analysis,
            self.seed,
            self.progress(),
        );
        let blocks = uncertainty::blocks(self.study, &bands, spread, self.locale);
        Ok(self.or_why_not(blocks))
    }

    /// What moves R0, and then what moves the run's outcomes, which takes longer.
    fn levers(&self) -> Result<Vec<Block>> {
        let scenario = self.scenario();
        let analysis = &self.study.analysis;
        let locale = self.locale;
        let explorer = Explorer::of(scenario, analysis);

        let levers = explorer.levers(self.seed, self.progress())?;
        let mut blocks = sensitivity::tippings(scenario, analysis, &levers.tippings, locale);
        blocks.extend(sensitivity::blocks(scenario, &levers.sensitivity, locale));

        for output in self.outcomes() {
            self.show(blocks.clone());
            let found = explorer.sensitivity(output, self.seed, self.progress())?;
            blocks.extend(sensitivity::blocks(scenario, &found, locale));
        }
        Ok(blocks)
    }

    /// The outcomes that this scenario's run has.
    fn outcomes(&self) -> Vec<Output> {
        let outcome = &self.study.curve.outcome;

        let mut outputs = Vec::new();
        if outcome.cases.is_some() {
            outputs.push(Output::Cases);
        }
        if outcome.peak.is_some() {
            outputs.push(Output::Peak);
        }
        outputs
    }

    /// The equilibria along the chosen parameter, and then R0 over it and a second one.
    fn branches(&self) -> Result<Vec<Block>> {
        let scenario = self.scenario();
        let explorer = Explorer::of(scenario, &self.study.analysis);

        // Where the chosen setting is no parameter, the last parameter stands in.
        let parameter = self.parameter.unwrap_or(scenario.parameters.len() - 1);
        let chosen = explorer.tipping(parameter, self.progress());
        let diagram = explorer.bifurcation_around(&chosen, self.progress())?;

        let mut blocks = branches::diagram(scenario, &diagram, self.locale);
        blocks.push(Block::Paragraph(self.locale.word("tui.branches")));
        self.show(blocks.clone());

        if let Some(map) = explorer.map_beside(&chosen, self.seed, self.progress())? {
            blocks.push(branches::map(scenario, &map, self.locale));
        }
        Ok(blocks)
    }

    fn control(&self) -> Result<Vec<Block>> {
        let best = Control::new(self.scenario(), self.progress())?;
        Ok(control::blocks(self.scenario(), &best, self.locale))
    }

    /// The fit. It also goes to the workspace, so that the user can save it.
    fn fit(&self) -> Result<Vec<Block>> {
        let scenario = self.scenario();
        let analysis = &self.study.analysis;
        let fitting = Fitting::recall_or_search(scenario, analysis, self.seed, self.progress())?;

        let mut blocks = Vec::new();
        if !fitting.is_recalled {
            blocks.push(Block::Paragraph(self.locale.word("tui.save_fit")));
        }
        blocks.extend(fit::blocks(scenario, &fitting, self.locale));

        self.worker.send(Update::Fitting(Box::new(fitting)));
        Ok(blocks)
    }

    /// The case data beside the run, and what the data say by themselves.
    fn data(&self) -> Vec<Block> {
        let background = self.study.background();
        observed::section(self.study, background.as_ref(), self.locale)
    }

    /// The blocks, or if there are none the analysis's warnings, which should say why.
    fn or_why_not(&self, blocks: Vec<Block>) -> Vec<Block> {
        if !blocks.is_empty() {
            return blocks;
        }

        match bullets(warnings(self.scenario(), &self.study.analysis, self.locale)) {
            Some(reasons) => vec![reasons],
            None => vec![Block::Paragraph(self.locale.word("tui.nothing"))],
        }
    }

    /// Shows what is ready while the rest is computed.
    fn show(&self, blocks: Vec<Block>) {
        self.worker.send(Update::Page(Ok(blocks)));
    }

    fn scenario(&self) -> &Scenario {
        &self.study.scenario
    }

    fn progress(&self) -> &Progress {
        &self.worker.progress
    }
}
