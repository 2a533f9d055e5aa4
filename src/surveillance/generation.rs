//! The generation time, which links how fast cases grow to how many each one causes.

/// A rule of thumb for the shortest mean, in periods, that counts can resolve. Dengue's is 0.69 of
/// a month, but only 0.23 of a quarter.
const SHORTEST_RESOLVED: f64 = 0.3;

/// The time from one case to the cases that it causes, gamma distributed, in a series' own periods.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Generation {
    /// The mean, μ.
    pub mean: f64,
    /// The standard deviation, σ.
    pub sd: f64,
}

impl Generation {
    /// InfoDengue's setting: three weeks, with a standard deviation of one.
    pub const DENGUE_IN_DAYS: Self = Self {
        mean: 21.0,
        sd: 7.0,
    };

    /// Whether the counts can say anything about one generation. Those over quarters or years hold
    /// too many.
    pub fn is_resolved(self) -> bool {
        self.mean >= SHORTEST_RESOLVED
    }

    /// Whether a generation takes more than one period on average. If not, a period's cases are
    /// largely caused by others of the same period.
    pub fn outlasts_a_period(self) -> bool {
        self.mean > 1.0
    }

    /// The same time in a finer unit, of which each period has `per_period`.
    pub fn in_steps(self, per_period: f64) -> Self {
        Self {
            mean: self.mean * per_period,
            sd: self.sd * per_period,
        }
    }

    /// The reproduction number that goes with a growth rate r (Wallinga and Lipsitch, 2007):
    ///
    /// ```text
    /// R = (1 + r σ²/μ)^(μ²/σ²)
    /// ```
    ///
    /// It is zero for a fall too steep for this generation time to explain.
    pub fn reproduction(self, rate: f64) -> f64 {
        let base = 1.0 + rate * self.sd.powi(2) / self.mean;
        let shape = (self.mean / self.sd).powi(2);
        base.max(0.0).powf(shape)
    }

    /// The growth rate that goes with a reproduction number: the inverse of [`Self::reproduction`].
    pub fn rate(self, reproduction: f64) -> f64 {
        let base = reproduction.powf((self.sd / self.mean).powi(2));
        (base - 1.0) * self.mean / self.sd.powi(2)
    }
}
