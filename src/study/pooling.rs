//! The pool of a file's regions and weather, and what a forecast took from it.

use crate::{
    cases::{
        Region, Timeline,
        weather::{Element, by_period},
    },
    surveillance::{
        excess::evened_at_end,
        forecast::{Input, Pool, Pooled, Replay, Weather},
    },
};

/// The pool of a file.
#[derive(Debug)]
pub struct Pooling {
    pool: Option<Pool>,
    /// The kinds of weather that the file has.
    elements: Vec<Element>,
    regions: usize,
    /// The position of the sum in the pool.
    sum: usize,
}

impl Pooling {
    /// Pools regions, of each of which so many periods are `finished`. The counts of their `sum`
    /// are forecast by the pool, but do not teach it.
    pub fn new(
        timeline: &Timeline,
        regions: &[Region],
        finished: impl Fn(usize) -> usize,
        sum: &[Option<f64>],
    ) -> Self {
        let is_present = |element: &Element| {
            let mut all = regions.iter().flat_map(|region| &region.weather);
            all.any(|own| own.element == *element)
        };
        let elements: Vec<Element> = Element::ALL.into_iter().filter(is_present).collect();

        let padded = |cases: &[Option<f64>]| {
            let mut cases = evened_at_end(cases);
            cases.resize(timeline.periods.len(), None);
            cases
        };
        let input_of = |(index, region): (usize, &Region)| {
            let weather_of = |&element| by_period(&region.weather, element, timeline);
            Input {
                cases: padded(&region.cases[..finished(index)]),
                weather: elements.iter().map(weather_of).collect(),
                is_region: !region.is_unknown(),
            }
        };

        let mut inputs: Vec<Input> = regions.iter().enumerate().map(input_of).collect();
        let weather = (0..elements.len()).map(|element| mean_weather(&inputs, element));
        inputs.push(Input {
            cases: padded(sum),
            weather: weather.collect(),
            is_region: false,
        });

        Self {
            pool: Pool::new(timeline, &inputs),
            elements,
            regions: inputs.iter().filter(|input| input.is_region).count(),
            sum: regions.len(),
        }
    }

    /// The pool's forecasts of the region at this position in the file, or with `None` of the sum.
    pub fn of(&self, region: Option<usize>, weather: Weather) -> Option<Pooled<'_>> {
        Some(self.pool.as_ref()?.of(region.unwrap_or(self.sum), weather))
    }

    /// What the forecasts of a replay from this origin rest on, at the horizons from `first` on.
    pub fn sources(
        &self,
        replay: &Replay,
        origin: usize,
        first: usize,
        weather: Weather,
    ) -> Sources {
        let is_blended = |horizon: &usize| {
            replay.predictions[horizon - 1][origin].is_some_and(|own| own.is_blended)
        };
        let horizons = first..=replay.predictions.len();
        let is_pooled = self.regions > 1 && horizons.clone().any(|own| is_blended(&own));

        // The verdict on the weather is the pool's, and so the same for every series.
        let pooled = self.of(None, weather);
        let gain = |horizon: usize| pooled?.gain_of_weather(horizon, origin);
        let is_used =
            |horizon: &usize| pooled.is_some_and(|own| own.uses_weather(*horizon, origin));
        let used = horizons.clone().filter(is_blended).filter(is_used);
        let gains: Vec<f64> = used.filter_map(gain).collect();

        let verdict = if self.elements.is_empty() {
            WeatherUse::Absent
        } else if weather == Weather::Never {
            WeatherUse::Declined
        } else if !gains.is_empty() {
            WeatherUse::Helped {
                periods: gains.len(),
                gain: gains.iter().sum::<f64>() / gains.len() as f64,
            }
        } else if horizons.clone().any(|horizon| gain(horizon).is_some()) {
            WeatherUse::NoHelp
        } else {
            WeatherUse::Untested
        };

        Sources {
            pooled_regions: is_pooled.then_some(self.regions),
            elements: self.elements.clone(),
            weather: verdict,
        }
    }
}

/// One element's mean over the regions that ever have it. It is known only where all of them do,
/// since a mean over other regions would be another climate.
fn mean_weather(inputs: &[Input], element: usize) -> Vec<Option<f64>> {
    let all = inputs.iter().map(|input| &input.weather[element]);
    let known: Vec<_> = all.filter(|own| own.iter().any(Option::is_some)).collect();

    let mean_at = |at: usize| {
        let sum: Option<f64> = known.iter().map(|own| own[at]).sum();
        Some(sum? / known.len() as f64).filter(|_| !known.is_empty())
    };
    (0..inputs[0].cases.len()).map(mean_at).collect()
}

/// What a forecast rests on, beside the series' own counts.
#[derive(Clone, Debug)]
pub struct Sources {
    /// How many regions it learned from, if several.
    pub pooled_regions: Option<usize>,
    /// The kinds of weather that the file has.
    pub elements: Vec<Element>,
    pub weather: WeatherUse,
}

/// The verdict on the weather in one forecast.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WeatherUse {
    /// The file has none.
    Absent,
    /// The user left it out.
    Declined,
    /// The file is too short to show whether it helps.
    Untested,
    /// It has not made past forecasts better.
    NoHelp,
    /// It is used for so many of the coming periods, and has cut the squared errors by this share.
    Helped { periods: usize, gain: f64 },
}
