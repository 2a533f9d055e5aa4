//! How far the truth may lie from a forecast, learned from past errors on the log scale.

use super::history::History;

/// An error's variance is taken as proportional to one of these plus Poisson's `1 / count`,
/// whichever has fitted best.
const NOISE_FLOORS: [f64; 6] = [0.003, 0.01, 0.03, 0.1, 0.3, 3.0];
/// The weight of the plain variance of all errors beside that one.
const PLAIN_WEIGHT: f64 = 0.2;
/// Keeps a logarithm finite while every error has been zero.
const TINY_SQUARES: f64 = 1e-12;

/// The made-up error has this variance for each period of the horizon.
const MADE_UP_PER_PERIOD: f64 = 0.1;
/// And it has Poisson's variance, up to this.
const MADE_UP_POISSON: f64 = 0.5;

/// The share of the variance that follows how lively the last periods were.
const LIVELY_WEIGHT: f64 = 0.1;
/// The weight of the newest jump in the recent liveliness.
const NEWEST_JUMP_WEIGHT: f64 = 0.4;
/// The variance of a change that large counts still have, when Poisson's has vanished.
const JUMP_FLOOR: f64 = 0.05;
/// The last periods count as at most this many times livelier than usual.
const LIVELIEST: f64 = 30.0;
/// Keeps a series that has never moved from dividing zero by zero.
const TINY_JUMPS: f64 = 1e-9;

/// The variance of the logarithm of a Poisson count at this level: about `1 / count`.
fn poisson_variance(level: f64) -> f64 {
    (-level).exp()
}

/// Sums over the ensemble's past errors.
pub struct Errors {
    count: usize,
    /// The sum of their squares.
    squares: f64,
    /// How well each noise floor describes them.
    models: [NoiseModel; NOISE_FLOORS.len()],
}

impl Errors {
    /// No errors yet.
    pub fn new() -> Self {
        Self {
            count: 0,
            squares: 0.0,
            models: NOISE_FLOORS.map(NoiseModel::new),
        }
    }

    /// How many have been seen.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Learns the error of a forecast that had this centre.
    pub fn add(&mut self, error: f64, centre: f64) {
        self.count += 1;
        self.squares += error * error;

        let poisson = poisson_variance(centre);
        for model in &mut self.models {
            model.add(error, poisson);
        }
    }

    /// The variance of the error of a new forecast with this centre.
    pub fn variance(&self, centre: f64, horizon: usize) -> f64 {
        let count = self.count as f64;
        let poisson = poisson_variance(centre);

        // The sum of squares that the past errors would have had at this level.
        let best = self
            .models
            .iter()
            .min_by(|a, b| a.misfit(count).total_cmp(&b.misfit(count)))
            .expect("there are noise floors");
        let by_level = (1.0 - PLAIN_WEIGHT) * best.scaled_squares * (best.floor + poisson);
        let learned = by_level + PLAIN_WEIGHT * self.squares;

        // One made-up error keeps a short or flat history from promising certainty.
        let squares = learned + MADE_UP_PER_PERIOD * horizon as f64 + poisson.min(MADE_UP_POISSON);
        squares / (count + 1.0)
    }
}

/// The model that errors are normal, with a variance proportional to the shape
/// `floor + 1 / count`.
struct NoiseModel {
    floor: f64,
    /// The sum of the squared errors, each over its shape.
    scaled_squares: f64,
    /// The sum of the shapes' logarithms.
    log_shapes: f64,
}

impl NoiseModel {
    fn new(floor: f64) -> Self {
        Self {
            floor,
            scaled_squares: 0.0,
            log_shapes: 0.0,
        }
    }

    /// Learns an error that was made where Poisson's variance was `poisson`.
    fn add(&mut self, error: f64, poisson: f64) {
        let shape = self.floor + poisson;
        self.scaled_squares += error * error / shape;
        self.log_shapes += shape.ln();
    }

    /// Minus twice the log-likelihood of the `count` errors at the best constant of proportion,
    /// without the terms that all floors share.
    fn misfit(&self, count: f64) -> f64 {
        count * (self.scaled_squares + TINY_SQUARES).ln() + self.log_shapes
    }
}

/// How much a series has jumped about of late, beside how much it usually does.
///
/// A jump is the square of a change of level, over the variance that noise alone would give it.
pub struct Liveliness {
    /// A moving average of the jumps.
    recent: f64,
    /// The sum of all jumps.
    total: f64,
    /// How many there have been.
    count: f64,
}

impl Liveliness {
    /// No jumps yet.
    pub fn new() -> Self {
        Self {
            recent: 0.0,
            total: TINY_JUMPS,
            count: 0.0,
        }
    }

    /// Learns the jump into a period that has a count.
    pub fn add(&mut self, history: &History, at: usize) {
        // A change has the noise of two counts.
        let noise = 2.0 * poisson_variance(history.averages[at].quick) + JUMP_FLOOR;
        let jump = history.last_change(at).powi(2) / noise;

        self.recent = (1.0 - NEWEST_JUMP_WEIGHT) * self.recent + NEWEST_JUMP_WEIGHT * jump;
        self.total += jump;
        self.count += 1.0;
    }

    /// What a forecast's variance is multiplied by. It is 1 when the last periods are as usual.
    pub fn factor(&self) -> f64 {
        let relative = self.recent * self.count / self.total;
        1.0 - LIVELY_WEIGHT + LIVELY_WEIGHT * relative.min(LIVELIEST)
    }
}
