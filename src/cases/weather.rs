//! The kinds of weather, how their columns are headed, and their values period by period.

use jiff::{ToSpan, civil::Date};

use crate::{
    base::{
        bounds::Bounds,
        text::{Message, msg},
    },
    cases::{time::Timeline, words::says_any},
};

/// Columns with these words hold another period's weather, or no measurement.
const NOT_MEASURED: &str = "lag lead forecast prakiraan prediksi predicted normal";

/// A column with one of these words is taken only if its element has no plainer one.
const SECOND_BEST: &str = "min max minimum maximum maks maksimum terendah tertinggi tn tx hari days \
                           range diurnal dew specific sd";

/// One kind of weather.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    Rainfall,
    Temperature,
    Humidity,
    /// An index of El Niño.
    Nino,
}

impl Element {
    pub const ALL: [Self; 4] = [
        Self::Rainfall,
        Self::Temperature,
        Self::Humidity,
        Self::Nino,
    ];

    /// The element that a heading names.
    pub fn named_by(heading: &str) -> Option<Self> {
        // "Niño 3.4 temperature" is an index, so the last is tried first.
        let is_named = |element: &Self| says_any(heading, element.words());
        let found = Self::ALL.into_iter().rfind(is_named);
        found.filter(|_| !says_any(heading, NOT_MEASURED))
    }

    /// Its name in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Rainfall => "rainfall",
            Self::Temperature => "temperature",
            Self::Humidity => "humidity",
            Self::Nino => "el_nino",
        }
    }

    /// Its name for people.
    pub fn name(self) -> Message {
        match self {
            Self::Rainfall => msg!("weather.rainfall"),
            Self::Temperature => msg!("weather.temperature"),
            Self::Humidity => msg!("weather.humidity"),
            Self::Nino => msg!("weather.nino"),
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Rainfall => "hujan rain rainfall precipitation precip prcp rr ch",
            Self::Temperature => "suhu temp temperature temperatur tavg tmean",
            Self::Humidity => "kelembaban kelembapan humidity rh",
            Self::Nino => "nino niño enso oni soi",
        }
    }

    /// What it can be, in any usual unit. Stations write 8888, 9999 or -999 for a missing value.
    fn possible(self) -> Bounds {
        match self {
            Self::Rainfall => Bounds::new(0.0, 8000.0),
            Self::Temperature => Bounds::new(-50.0, 330.0),
            Self::Humidity => Bounds::new(0.0, 100.0),
            Self::Nino => Bounds::new(-60.0, 60.0),
        }
    }
}

/// A column of weather.
#[derive(Clone, Copy, Debug)]
pub struct WeatherColumn {
    pub index: usize,
    pub element: Element,
    /// The Oceanic Niño Index is a mean of three months, and so is known only a month after its own.
    is_centred: bool,
}

impl WeatherColumn {
    /// A value of this column for the time up to `last_day`, unless no weather can have it.
    pub fn observe(self, value: f64, last_day: Date) -> Option<Observation> {
        let known_on = if self.is_centred {
            last_day.saturating_add(1.day()).last_of_month()
        } else {
            last_day
        };

        self.element
            .possible()
            .contains(value)
            .then_some(Observation {
                element: self.element,
                known_on,
                value,
            })
    }
}

/// The one column of each element among these, which are given by index and heading.
pub fn columns_among(headings: &[(usize, String)]) -> Vec<WeatherColumn> {
    let best_of = |element: Element| {
        let own = headings.iter();
        let own = own.filter(|(_, heading)| Element::named_by(heading) == Some(element));
        let (index, heading) = own.min_by_key(|(_, heading)| says_any(heading, SECOND_BEST))?;

        Some(WeatherColumn {
            index: *index,
            element,
            is_centred: says_any(heading, "oni"),
        })
    };
    Element::ALL.into_iter().filter_map(best_of).collect()
}

/// One measurement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    pub element: Element,
    /// The last day that it covers. It counts for the period of that day, so that none comes early.
    pub known_on: Date,
    pub value: f64,
}

/// The mean of one element's observations in each period.
pub fn by_period(
    observations: &[Observation],
    element: Element,
    timeline: &Timeline,
) -> Vec<Option<f64>> {
    let periods = &timeline.periods;
    let end = timeline.last_day(periods.len() - 1);

    let mut sums = vec![(0.0, 0.0); periods.len()];
    for own in observations {
        let begun = periods.partition_point(|period| period.start <= own.known_on);
        if own.element == element && begun > 0 && own.known_on <= end {
            let (sum, count) = &mut sums[begun - 1];
            *sum += own.value;
            *count += 1.0;
        }
    }

    let mean = |(sum, count): (f64, f64)| (count > 0.0).then(|| sum / count);
    sums.into_iter().map(mean).collect()
}
