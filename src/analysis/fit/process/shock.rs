//! The shock to transmission in one period.
//!
//! Its logarithm is a *drift*, such as the weather gives, plus the chance of few infections. With z
//! standard normal, the persistence φ and n infections,
//!
//! ```text
//! log factor = φ drift + √(σ² (1 - φ²) + 2 / n) z - (σ² + 2 / n) / 2
//! next drift = φ drift + √(σ² (1 - φ²)) z
//! ```
//!
//! So the factor's mean is 1, and σ is the standard deviation of the drift.

/// How transmission wanders, and how much counts scatter around it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Noise {
    /// σ.
    pub shock: f64,
    /// φ: the share of the drift that lasts into the next period.
    pub persistence: f64,
    /// τ.
    pub scatter: f64,
}

/// The terms of the two formulas.
#[derive(Clone, Copy, Debug)]
pub struct Shock {
    pub persistence: f64,
    /// The weight of z in the log factor, and in the next drift.
    pub fresh: f64,
    pub lasting: f64,
    offset: f64,
}

impl Shock {
    /// That of a period with about so many infections. Each may or may not happen, and may or may
    /// not be passed on. Two are added, so that none at all gives a variance of 1.
    pub fn new(noise: Noise, infections: f64) -> Self {
        let by_chance = 2.0 / (infections + 2.0);
        let lasting = noise.shock * (1.0 - noise.persistence.powi(2)).sqrt();
        Self {
            persistence: noise.persistence,
            fresh: (lasting.powi(2) + by_chance).sqrt(),
            lasting,
            offset: -(noise.shock.powi(2) + by_chance) / 2.0,
        }
    }

    pub fn log_factor(self, drift: f64, z: f64) -> f64 {
        self.persistence * drift + self.fresh * z + self.offset
    }

    pub fn next_drift(self, drift: f64, z: f64) -> f64 {
        self.persistence * drift + self.lasting * z
    }
}
