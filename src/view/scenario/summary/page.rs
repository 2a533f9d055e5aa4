//! The layout of page one.

use super::{
    basis::{caveats, changes, in_general, notes},
    finding::finding,
    keys::{headline_keys, outcome_keys, reproduction_keys},
    story::story,
};
use crate::{
    base::{diagnostic::Result, text::Locale},
    study::{Parts, Study, fitting::Fitting, strategies::Contest},
    view::{
        Block, KeyNumber,
        chart::{Chart, Ink},
        scenario::{
            calendar::over_run, chance, fit, levels, observed, sensitivity, strategies,
            uncertainty, wording::warnings,
        },
    },
};

/// Page one states this many caveats beside the general one.
const PARTICULAR_CAVEATS: usize = 2;

/// What is happening, what to do, and how sure that is. It shows whichever of the slower parts it
/// is given.
pub fn page_one(study: &Study, parts: &Parts, locale: Locale) -> Vec<Block> {
    let page = Page::new(study, parts, locale);
    let mut blocks = page.happening(headline_keys(&study.scenario, &study.analysis, locale));

    blocks.push(Block::Heading(locale.word("section.what_to_do")));
    blocks.extend(page.advice());
    blocks.push(Block::Heading(locale.word("section.how_sure")));
    blocks.push(Block::Bullets(page.weightiest_caveats()));
    blocks
}

/// For a screen, which has no inner pages: what is happening, with every number and every caveat.
pub fn page(study: &Study, parts: &Parts, locale: Locale) -> Vec<Block> {
    let page = Page::new(study, parts, locale);
    let mut blocks = page.happening(reproduction_keys(&study.scenario, &study.analysis, locale));

    blocks.push(Block::Heading(locale.word("section.basis")));
    blocks.push(Block::Bullets(page.basis()));
    blocks
}

/// The reproduction numbers and the caveats, of which page one has only some.
pub fn basis(study: &Study, parts: &Parts, locale: Locale) -> Vec<Block> {
    let page = Page::new(study, parts, locale);
    let keys = reproduction_keys(&study.scenario, &study.analysis, locale);

    let mut blocks = vec![Block::Bullets(page.basis())];
    if !keys.is_empty() {
        blocks.push(Block::Keys(keys));
    }

    // Page one withholds these.
    if study.is_far_from_data() {
        blocks.push(Block::Paragraph(page.story().join(" ")));
        blocks.extend(page.lead());
    }
    blocks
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

impl<'a> Page<'a> {
    fn new(study: &'a Study, parts: &'a Parts, locale: Locale) -> Self {
        Self {
            study,
            parts,
            contest: computed(&parts.contest),
            saved_fit: computed(&parts.fit).filter(|fitting| fitting.is_recalled),
            locale,
        }
    }

    /// The finding, the story, the numbers and the figure.
    fn happening(&self, reproduction: Vec<KeyNumber>) -> Vec<Block> {
        let Study {
            scenario,
            analysis,
            curve,
            ..
        } = self.study;
        let locale = self.locale;
        let outlook = finding(scenario, analysis, locale);

        // Numbers that must not be planned on are not set large.
        let comparison = observed::comparison(self.study, locale);
        if let Some(text) = comparison.clone().filter(|_| self.study.is_far_from_data()) {
            return vec![
                Block::Finding(text),
                Block::Paragraph(outlook),
                self.figure(),
            ];
        }

        let mut blocks = vec![Block::Finding(outlook)];
        let story = Vec::from_iter(self.story().into_iter().chain(comparison));
        if !story.is_empty() {
            blocks.push(Block::Paragraph(story.join(" ")));
        }

        // A ranking of strategies holds the cases and the peak already.
        let mut keys = Vec::new();
        if self.contest.is_none() && self.poor_fit().is_none() {
            keys.extend(outcome_keys(scenario, &curve.outcome, locale));
        }
        keys.extend(reproduction);
        if !keys.is_empty() {
            blocks.push(Block::Keys(keys));
        }

        blocks.push(self.figure());
        blocks
    }

    /// The best strategy, and the changes that would stop the spread.
    fn advice(&self) -> Vec<Block> {
        let locale = self.locale;
        if self.study.is_far_from_data() {
            return vec![Block::Paragraph(locale.word("page.fit_first"))];
        }

        let levers = computed(&self.parts.levers)
            .and_then(|levers| sensitivity::headline(&self.study.scenario, levers, locale));

        let mut blocks = self.lead();
        blocks.extend(levers.map(Block::Paragraph));
        if blocks.is_empty() {
            blocks.push(Block::Paragraph(locale.word("page.no_advice")));
        }
        blocks
    }

    /// The ranking of strategies. Its verdict is plain text, since a page has one finding.
    fn lead(&self) -> Vec<Block> {
        let lead = |contest| strategies::lead(&self.study.scenario, contest, self.locale);
        let blocks = self.contest.map(lead).unwrap_or_default().into_iter();
        let plain = blocks.map(|block| match block {
            Block::Finding(text) => Block::Paragraph(text),
            other => other,
        });
        plain.collect()
    }

    fn poor_fit(&self) -> Option<String> {
        let is_poor = self.saved_fit?.fit.quality.is_poor();
        is_poor.then(|| self.locale.word("fit.page_one"))
    }

    /// Those that could change a decision, in the order in which they are likely to.
    fn weightiest_caveats(&self) -> Vec<String> {
        let Study {
            scenario, analysis, ..
        } = self.study;
        let locale = self.locale;

        let mut caveats = Vec::from_iter(self.poor_fit());
        if analysis.is_near_threshold() {
            caveats.push(locale.word("basis.near_threshold"));
        }
        caveats.extend(changes(scenario, locale));
        if self.parts.skips_draws {
            caveats.push(locale.word("basis.not_drawn"));
        }
        caveats.extend(warnings(scenario, analysis, locale));

        // A note with a symbol in it is for a modeller, who reads on.
        caveats.extend(
            notes(scenario, locale)
                .into_iter()
                .filter(|note| !note.contains('_')),
        );
        caveats.extend(self.r0_range());
        caveats.truncate(PARTICULAR_CAVEATS);

        let general = [in_general(scenario, locale), locale.word("basis.more")];
        caveats.push(general.join(" "));
        caveats
    }

    fn r0_range(&self) -> Option<String> {
        let spread = self
            .parts
            .r0_spread
            .filter(|_| !self.study.analysis.is_frozen())?;
        Some(uncertainty::r0_sentence(
            &self.study.scenario,
            spread,
            self.locale,
        ))
    }

    /// The story of the run, with what doubt and chance do to it.
    fn story(&self) -> Vec<String> {
        let scenario = &self.study.scenario;
        let mut story = story(self.study, self.locale);

        if let Some(bands) = computed(&self.parts.bands)
            && let Some(sentence) = uncertainty::cases_sentence(scenario, bands, self.locale)
        {
            story.push(sentence);

            let everyone = self.study.people_at_start();
            let cases = self.study.curve.outcome.cases.unwrap_or(0.0);
            if cases <= everyone && bands.cases().upper > everyone {
                story.push(self.locale.word("doubt.above_people"));
            }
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

        let mut chart = over_run(locale.word(title), scenario, locale);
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
        basis.extend(self.poor_fit());
        basis.extend(caveats(scenario, analysis, &self.study.published, locale));
        basis.extend(warnings(scenario, analysis, locale));

        basis.extend(self.r0_range());
        if self.parts.skips_draws {
            basis.push(locale.word("basis.not_drawn"));
        }
        if let Some(contest) = self.contest {
            basis.extend(strategies::remarks(scenario, contest, locale));
        }
        basis
    }
}
