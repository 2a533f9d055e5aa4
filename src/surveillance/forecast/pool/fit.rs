//! The pooled ridge regression of one horizon, at every origin, with and without the weather.

use nalgebra::{DMatrix, DVector};

use super::terms::Terms;

/// The ridge penalty on an anomaly of counts, in years of one region's data.
const ON_COUNTS: f64 = 0.85;

/// Those on an anomaly of the weather. There are many of these, and how much they mean differs from
/// place to place, so the penalty that has forecast best is taken.
const ON_WEATHER: [f64; 3] = [3.4, 34.0, 170.0];

/// For one region, weather has helped once it has cut the squared errors by this share. Chance does
/// less in many regions, so the share falls with the root of their number.
const LEAST_GAIN: f64 = 0.02;

/// The regression at each origin. `None` until it has learned from a year of origins.
#[derive(Debug)]
pub struct Fit(pub Vec<Option<Fitted>>);

/// The regression at one origin.
#[derive(Debug)]
pub struct Fitted {
    /// The coefficients of the terms that are not of the weather.
    pub plain: DVector<f64>,
    /// Those of all terms, under each penalty on the weather. Empty without weather.
    candidates: Vec<DVector<f64>>,
    /// The candidate that has done best.
    best: usize,
    /// The share by which the weather has cut the squared errors so far. `None` until a year of
    /// forecasts has been tested.
    pub gain: Option<f64>,
    /// Whether that gain is enough to use it.
    pub weather_helps: bool,
}

impl Fitted {
    /// The coefficients of all terms. The file must have weather.
    pub fn with_weather(&self) -> &DVector<f64> {
        &self.candidates[self.best]
    }
}

impl Fit {
    pub fn new(terms: &Terms, horizon: usize, per_year: usize) -> Self {
        let mut learner = Learner::new(terms, per_year);
        let mut fitted: Vec<Option<Fitted>> = Vec::new();

        for origin in 0..terms.series[0].logs.len() {
            // This period's counts complete the pairs that began a horizon earlier.
            if let Some(earlier) = origin.checked_sub(horizon) {
                learner.learn(earlier, origin, fitted[earlier].as_ref());
            }
            fitted.push(learner.solve());
        }
        Self(fitted)
    }
}

/// The normal equations, and the errors that their solutions have made.
struct Learner<'a> {
    terms: &'a Terms,
    per_year: usize,
    /// The lower triangle of `Σ w x xᵀ`.
    products: DMatrix<f64>,
    /// `Σ w x y`.
    sums: DVector<f64>,
    /// Origins that have been learned from.
    learned: usize,
    /// Origins whose forecasts have been tested, and those forecasts.
    tested: usize,
    forecasts: usize,
    plain_squares: f64,
    weather_squares: [f64; ON_WEATHER.len()],
}

impl<'a> Learner<'a> {
    fn new(terms: &'a Terms, per_year: usize) -> Self {
        Self {
            terms,
            per_year,
            products: DMatrix::zeros(terms.count(), terms.count()),
            sums: DVector::zeros(terms.count()),
            learned: 0,
            tested: 0,
            forecasts: 0,
            plain_squares: 0.0,
            weather_squares: [0.0; ON_WEATHER.len()],
        }
    }

    /// Learns what followed an origin in every region, and tests the regression that it had.
    fn learn(&mut self, origin: usize, target: usize, fitted: Option<&Fitted>) {
        let mut x = DVector::zeros(self.terms.count());
        let mut pairs = 0;

        for series in &self.terms.series {
            let weight = series.weights[origin];
            let Some(log) = series.logs[target].filter(|_| weight > 0.0) else {
                continue;
            };
            let y = log - self.terms.usual(series, origin, target);
            self.terms.write(series, origin, &mut x);

            self.products.syger(weight, &x, &x, 1.0);
            self.sums.axpy(weight * y, &x, 1.0);
            pairs += 1;

            if let Some(fitted) = fitted {
                self.plain_squares += weight * (y - explained(&fitted.plain, &x)).powi(2);
                for (squares, own) in self.weather_squares.iter_mut().zip(&fitted.candidates) {
                    *squares += weight * (y - explained(own, &x)).powi(2);
                }
                self.forecasts += 1;
            }
        }

        self.learned += usize::from(pairs > 0);
        self.tested += usize::from(pairs > 0 && fitted.is_some());
    }

    fn solve(&self) -> Option<Fitted> {
        if self.learned < self.per_year {
            return None;
        }

        let (plain, all) = (self.terms.plain(), self.terms.count());
        let penalties = ON_WEATHER.into_iter().filter(|_| all > plain);
        let candidates = penalties.map(|penalty| self.coefficients(all, penalty));

        let squares = self.weather_squares;
        let best = (0..squares.len()).min_by(|&a, &b| squares[a].total_cmp(&squares[b]))?;
        let is_tested = all > plain && self.tested >= self.per_year && self.plain_squares > 0.0;
        let gain = is_tested.then(|| 1.0 - squares[best] / self.plain_squares);
        let regions = self.forecasts as f64 / self.tested as f64;

        Some(Fitted {
            plain: self.coefficients(plain, 0.0)?,
            candidates: candidates.collect::<Option<_>>()?,
            best,
            gain,
            weather_helps: gain.is_some_and(|gain| gain > LEAST_GAIN / regions.sqrt()),
        })
    }

    /// The coefficients of the first `count` terms, with this penalty on those of the weather.
    fn coefficients(&self, count: usize, on_weather: f64) -> Option<DVector<f64>> {
        let mut products = self.products.view((0, 0), (count, count)).into_owned();
        for term in 0..count {
            let years = if term < self.terms.plain() {
                ON_COUNTS
            } else {
                on_weather
            };
            products[(term, term)] += years * self.per_year as f64;
        }
        Some(products.cholesky()?.solve(&self.sums.rows(0, count)))
    }
}

/// The anomaly that coefficients make of as many of the terms as there are of them.
pub fn explained(coefficients: &DVector<f64>, terms: &DVector<f64>) -> f64 {
    coefficients.dot(&terms.rows(0, coefficients.len()))
}
