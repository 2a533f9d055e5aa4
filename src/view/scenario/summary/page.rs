//! The layout of page one.

use super::{
    basis::caveats,
    finding::finding,
    keys::{outcome_keys, reproduction_keys},
    story::story,
};
use crate::{
    base::{diagnostic::Result, text::Locale},
    study::{Parts, Study, fitting::Fitting, strategies::Contest},
    view::{
        Block, KeyNumber,
        chart::{Chart, Ink},
        scenario::{
            chance, fit, levels, observed, sensitivity, strategies, uncertainty,
            wording::{time_axis, warnings},
        },
    },
};

/// The page shows whichever of the slower parts it is given.
pub fn page(study: &Study, parts: &Parts, locale: Locale) -> Vec<Block> {
    let page = Page {
        study,
        parts,
        contest: computed(&parts.contest),
        saved_fit: computed(&parts.fit).filter(|fitting| fitting.is_recalled),
        locale,
    };
    page.blocks()
}

/// A part that was called for and did not fail. A failure is told in the part's own section.
fn computed<T>(part: &Option<Result<T>>) -> Option<&T> {
    part.as_ref()?.as_ref().ok()
}

/// What page one is made from.
struct Page<'a> {
    study: &'a Study,
    parts: &'a Parts,
    /// The comparison of strategies. Where there is one, it leads the page.
    contest: Option<&'a Contest>,
    /// The fit, if it is the one that the scenario's values come from.
    saved_fit: Option<&'a Fitting>,
    locale: Locale,
}

impl Page<'_> {
    /// The page from top to bottom.
    fn blocks(&self) -> Vec<Block> {
        let scenario = &self.study.scenario;
        let locale = self.locale;
        let mut blocks = self.findings();

        let story = self.story();
        if !story.is_empty() {
            blocks.push(Block::Paragraph(story.join(" ")));
        }

        let keys = self.keys();
        if !keys.is_empty() {
            blocks.push(Block::Keys(keys));
        }

        if let Some(contest) = self.contest {
            blocks.extend(strategies::lead(scenario, contest, locale));
        }
        blocks.push(self.figure());

        if let Some(levers) = computed(&self.parts.levers)
            && let Some(headline) = sensitivity::headline(scenario, levers, locale)
        {
            blocks.push(Block::Paragraph(headline));
        }

        blocks.push(Block::Heading(locale.word("section.basis")));
        blocks.push(Block::Bullets(self.basis()));
        blocks
    }

    /// The finding, and right after it any reason to distrust the model.
    fn findings(&self) -> Vec<Block> {
        let locale = self.locale;
        let mut blocks = vec![Block::Finding(finding(
            &self.study.scenario,
            &self.study.analysis,
            locale,
        ))];

        if let Some(text) = observed::comparison(self.study, locale) {
            if self.study.is_far_from_data() {
                blocks.push(Block::Finding(text));
            } else {
                blocks.push(Block::Paragraph(text));
            }
        }

        if let Some(fitting) = self.saved_fit
            && fitting.fit.quality.is_poor()
        {
            blocks.push(Block::Finding(locale.word("fit.page_one")));
        }
        blocks
    }

    /// The story of the run, with what doubt and chance do to it.
    fn story(&self) -> Vec<String> {
        let scenario = &self.study.scenario;
        let mut story = story(self.study, self.locale);

        if let Some(bands) = computed(&self.parts.bands)
            && let Some(sentence) = uncertainty::cases_sentence(scenario, bands, self.locale)
        {
            story.push(sentence);
        }

        if self.contest.is_none()
            && let Some(chance) = computed(&self.parts.chance)
            && let Some(sentence) = chance::sentence(scenario, chance, self.locale)
        {
            story.push(sentence);
        }

        // These come last, so that nothing said of the whole is taken for a level's.
        story.extend(levels::sentences(self.study, self.locale));
        story
    }

    /// The numbers that stand out in large type.
    fn keys(&self) -> Vec<KeyNumber> {
        let Study {
            scenario,
            analysis,
            curve,
            ..
        } = self.study;

        // A ranking of strategies holds the cases and the peak already.
        let mut keys = Vec::new();
        if self.contest.is_none() {
            keys.extend(outcome_keys(scenario, &curve.outcome, self.locale));
        }
        keys.extend(reproduction_keys(scenario, analysis, self.locale));
        keys
    }

    /// The one figure: of the strategies, or else of the fit, or else of the run.
    fn figure(&self) -> Block {
        let locale = self.locale;
        if let Some(contest) = self.contest {
            let chart = strategies::chart(&self.study.scenario, contest, locale);
            chart.figure(locale.word("caption.strategies"))
        } else if let Some(fitting) = self.saved_fit {
            fit::counts_figure(fitting, locale)
        } else {
            self.run_chart().figure(locale.word("caption.main"))
        }
    }

    /// The people infected over time, or everyone in a model without them.
    fn run_chart(&self) -> Chart {
        let scenario = &self.study.scenario;
        let model = scenario.model();
        let locale = self.locale;

        let mut title = "chart.infected_people";
        let mut columns = model.infected_people();
        if columns.is_empty() {
            title = "chart.everyone";
            columns = (0..model.size()).collect();
        }

        let mut chart = Chart::new(locale.word(title), time_axis(scenario, locale));
        if let Some(bands) = computed(&self.parts.bands) {
            chart = uncertainty::banded(chart, bands, &columns, locale);
        }

        let curve = &self.study.curve;
        chart.line("", Ink::Blue, &curve.times, &curve.total(&columns))
    }

    /// All that the page rests on, from the general to the particular.
    fn basis(&self) -> Vec<String> {
        let scenario = &self.study.scenario;
        let analysis = &self.study.analysis;
        let locale = self.locale;

        let mut basis = vec![locale.word("basis.model")];
        basis.extend(caveats(scenario, analysis, &self.study.published, locale));
        basis.extend(warnings(scenario, analysis, locale));

        if !analysis.is_frozen()
            && let Some(spread) = self.parts.r0_spread
        {
            basis.push(uncertainty::r0_sentence(scenario, spread, locale));
        }
        if self.parts.skips_draws {
            basis.push(locale.word("basis.not_drawn"));
        }
        if let Some(contest) = self.contest {
            basis.extend(strategies::remarks(scenario, contest, locale));
        }
        basis
    }
}
