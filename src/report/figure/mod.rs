//! Charts as SVG, drawn by plotters. Titles and legends are left to Typst, which can measure text.

pub mod map;
mod pen;
pub mod sheet;

use pen::Pen;
use sheet::{PAGE_WIDTH, Placement, Size};

use crate::{
    base::{
        bounds::Bounds,
        diagnostic::{Error, Result},
        text::{Locale, msg, say},
    },
    view::{
        chart::{Chart, Frame, Room, Tick},
        json::legend::LegendEntryJson,
    },
};

/// The height that each name on a vertical axis needs, as in a chart of bars.
const NAME_HEIGHT: i32 = 90;

/// The height that such a chart needs above and below its names.
const AROUND_NAMES: i32 = 160;

/// How much of the page's width a chart takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Full,
    Half,
}

impl Width {
    /// The width of each chart in a figure of this many. Several stand two to a row.
    pub fn among(charts: usize) -> Self {
        if charts > 1 { Self::Half } else { Self::Full }
    }

    /// The room for ticks at this width.
    fn room(self) -> Room {
        match self {
            Self::Full => Room { across: 9, up: 5 },
            Self::Half => Room { across: 5, up: 4 },
        }
    }

    /// The size of a chart at this width. It grows taller if the names up its side need that.
    fn size(self, chart: &Chart) -> Size {
        let usual = match self {
            Self::Full => Size {
                width: PAGE_WIDTH,
                height: 1050,
            },
            Self::Half => Size {
                width: PAGE_WIDTH / 2,
                height: 760,
            },
        };

        let names = chart.y.scale.names().map_or(0, <[Tick]>::len) as i32;
        Size {
            height: usual.height.max(NAME_HEIGHT * names + AROUND_NAMES),
            ..usual
        }
    }
}

/// A chart as it goes into a report.
pub struct Drawing {
    /// The axes and the marks.
    pub svg: String,
    pub legend: Vec<LegendEntryJson>,
    /// For readers who cannot see the figure.
    pub description: String,
}

impl Drawing {
    /// Draws a chart.
    pub fn new(chart: &Chart, width: Width, locale: Locale) -> Result<Self> {
        let frame = Frame::new(chart, width.room(), locale);

        let svg = sheet::svg(chart, &frame, Placement::new(width.size(chart), &frame))
            .map_err(|error| Error::System(msg!("error.figure", cause = error.to_string())))?;

        let legend = chart
            .labelled_series()
            .map(|series| Pen::of(series).legend_entry(series))
            .collect();

        Ok(Self {
            svg,
            legend,
            description: description(chart, &frame, locale),
        })
    }
}

/// Says what a chart shows, and how far its axes reach.
fn description(chart: &Chart, frame: &Frame, locale: Locale) -> String {
    say!(
        locale,
        "report.chart",
        title = &chart.title,
        x = &chart.x.label,
        across = reach(&frame.x.ticks, locale),
        up = reach(&frame.y.ticks, locale)
    )
}

/// From the first tick to the last, in words.
fn reach(ticks: &[Tick], locale: Locale) -> String {
    let label = |tick: Option<&Tick>| tick.map_or(String::new(), |tick| tick.label.clone());
    locale.interval(Bounds::new(label(ticks.first()), label(ticks.last())))
}
