//! The tabs of an open case file, and the page that each shows.

use crate::{
    base::text::Locale,
    study::{
        Briefing, Estimates, History, Situation,
        prospect::{Prospect, Reach},
        season_ahead::SeasonAhead,
    },
    view::{
        Block,
        cases::{
            estimates, forecast, people, reading, season_ahead, seasons, signals, standings,
            summary, unfinished,
        },
    },
};

/// One way of looking at a case file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaseTab {
    /// The ranking of the regions, and charts of the chosen one.
    Regions,
    Summary,
    /// The signals of earlier periods.
    Signals,
    Forecast,
    /// Growth rates and Rt.
    Growth,
    Season,
    /// How the file was read, and any doubts about that.
    Reading,
    /// The patients of a list, by age and by sex.
    People,
    /// The strategies, ranked on the chosen region's counts.
    Decision,
    /// The regions on their map. It is the last, since it keeps the arrow keys for itself.
    Map,
}

impl CaseTab {
    /// Every tab, from left to right.
    const ALL: [Self; 10] = [
        Self::Regions,
        Self::Summary,
        Self::Signals,
        Self::Forecast,
        Self::Growth,
        Self::Season,
        Self::Reading,
        Self::People,
        Self::Decision,
        Self::Map,
    ];

    /// The tabs that a file has.
    pub fn of(situation: &Situation) -> Vec<Self> {
        let data = &situation.data;
        let is_there = |tab: &Self| match tab {
            Self::People => data.is_line_list(),
            Self::Map => data.mapping.as_ref().is_some_and(|own| own.plan.is_some()),
            _ => true,
        };
        Self::ALL.into_iter().filter(is_there).collect()
    }

    /// Whether the whole tab is about the chosen region.
    pub fn follows_region(self) -> bool {
        !matches!(
            self,
            Self::Regions | Self::Summary | Self::Reading | Self::Map
        )
    }

    /// The catalogue's key for the tab's title.
    pub fn title(self) -> &'static str {
        match self {
            Self::Regions => "tab.regions",
            Self::Summary => "tab.summary",
            Self::Signals => "tab.signals",
            Self::Forecast => "tab.forecast",
            Self::Growth => "tab.growth",
            Self::Season => "tab.season",
            Self::Reading => "tab.reading",
            Self::People => "tab.people",
            Self::Decision => "tab.decision",
            Self::Map => "tab.map",
        }
    }

    /// Asks for the tab's results and has them put into words. A `region` of `None` is the sum.
    pub fn page(self, situation: &Situation, region: Option<usize>, locale: Locale) -> Vec<Block> {
        let blocks = match self {
            // These tabs have panels or workers of their own.
            Self::Regions | Self::Decision | Self::Map => return Vec::new(),
            Self::Summary => summary_page(situation, locale),
            Self::Signals => signals_page(situation, region, locale),
            Self::Forecast => forecast_page(situation, region, locale),
            Self::Growth => growth_page(situation, region, locale),
            Self::Season => season_page(situation, region, locale),
            Self::Reading => reading::blocks(&situation.data, locale),
            Self::People => people::blocks(situation.region(region), locale),
        };

        if blocks.is_empty() {
            return vec![Block::Paragraph(locale.word("tui.nothing"))];
        }
        blocks
    }
}

/// Page one of the report, and the ranking. It is the same for every region.
fn summary_page(situation: &Situation, locale: Locale) -> Vec<Block> {
    let briefing = Briefing::new(situation);

    let mut blocks = summary::page_one(situation, &briefing, locale);
    blocks.extend(standings::ranking(situation, locale));
    blocks.extend(unfinished::nowcast(situation, locale));
    blocks
}

fn signals_page(situation: &Situation, region: Option<usize>, locale: Locale) -> Vec<Block> {
    let history = History::new(situation, region);
    Vec::from_iter(signals::history(situation, &history, locale))
}

fn forecast_page(situation: &Situation, region: Option<usize>, locale: Locale) -> Vec<Block> {
    match Prospect::of(situation, region, Reach::default()) {
        Some(prospect) => forecast::with_backtest(situation, &prospect, locale),
        None => vec![Block::Paragraph(locale.word("forecast.too_short"))],
    }
}

fn growth_page(situation: &Situation, region: Option<usize>, locale: Locale) -> Vec<Block> {
    let counts = situation.region(region);
    let found = Estimates::of(situation, region);
    estimates::growth(&situation.data, counts, &found, situation.timing, locale)
}

fn season_page(situation: &Situation, region: Option<usize>, locale: Locale) -> Vec<Block> {
    let found = Estimates::of(situation, region);
    let mut blocks = match SeasonAhead::of(situation, region, None, Reach::default()) {
        Ok(ahead) => season_ahead::blocks(situation, &ahead, locale),
        Err(_) => Vec::new(),
    };
    blocks.extend(seasons::blocks(&situation.data.timeline, &found, locale));
    blocks
}
