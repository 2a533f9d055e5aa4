//! Joins a series' own forecast with the pool's, and corrects the spread of the result.

/// The pool's share of a blended forecast, on the log scale.
const POOLED_SHARE: f64 = 0.7;

/// A series leaves the pool while blending has made its squared errors this many times as large.
const TOLERATED: f64 = 1.25;

/// An error's weight in the correction falls by a factor of e in this many years.
const MEMORY_YEARS: f64 = 5.0;

/// The correction begins as if errors had been just as expected for this many years.
const PRIOR_YEARS: f64 = 2.5;

/// One error counts as at most this many variances.
const LARGEST_SURPRISE: f64 = 6.0;

/// The blend of one series at one horizon, origin by origin.
pub struct Blend {
    /// The pool's forecast from each origin.
    pooled: Vec<Option<f64>>,
    /// The series' own forecast from each origin so far.
    own: Vec<f64>,
    /// The squared errors of both, where the pool had a forecast.
    own_squares: f64,
    blended_squares: f64,
    /// The variance that all past errors gave each origin so far.
    variances: Vec<f64>,
    /// The fading sums of the squared errors over their variances, and of their number.
    surprises: f64,
    errors: f64,
    per_year: f64,
}

impl Blend {
    pub fn new(pooled: Vec<Option<f64>>, per_year: usize) -> Self {
        Self {
            pooled,
            own: Vec::new(),
            own_squares: 0.0,
            blended_squares: 0.0,
            variances: Vec::new(),
            surprises: 0.0,
            errors: 0.0,
            per_year: per_year as f64,
        }
    }

    /// Learns what came of the forecast from `origin`, which had this centre.
    pub fn score(&mut self, origin: usize, centre: f64, outcome: f64) {
        if let Some(blended) = self.blended(origin) {
            self.own_squares += (outcome - self.own[origin]).powi(2);
            self.blended_squares += (outcome - blended).powi(2);
        }

        let kept = (-1.0 / (MEMORY_YEARS * self.per_year)).exp();
        let surprise = (outcome - centre).powi(2) / self.variances[origin];
        self.surprises = kept * self.surprises + surprise.min(LARGEST_SURPRISE);
        self.errors = kept * self.errors + 1.0;
    }

    /// The blended centre from the next origin, given the series' own. `None` where the pool has
    /// nothing to add.
    pub fn next_centre(&mut self, own: f64) -> Option<f64> {
        self.own.push(own);
        let is_tolerated = self.blended_squares <= TOLERATED * self.own_squares;
        self.blended(self.own.len() - 1).filter(|_| is_tolerated)
    }

    /// The variance from that origin. The errors of a series' first years, before the pool had
    /// learned anything, would keep it too wide, so it is scaled to the recent ones.
    pub fn next_variance(&mut self, variance: f64, is_blended: bool) -> f64 {
        self.variances.push(variance);
        if !is_blended {
            return variance;
        }

        let prior = PRIOR_YEARS * self.per_year;
        variance * (self.surprises + prior) / (self.errors + prior)
    }

    fn blended(&self, origin: usize) -> Option<f64> {
        let pooled = (*self.pooled.get(origin)?)?;
        Some(POOLED_SHARE * pooled + (1.0 - POOLED_SHARE) * self.own[origin])
    }
}
