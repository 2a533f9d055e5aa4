//! What a series of case counts says: growth, Rt, the endemic channel, outbreak signals and seasons.

pub mod channel;
pub mod forecast;
pub mod growth;
pub mod interpolate;
pub mod rt;
pub mod rules;
pub mod season;
pub mod signals;
pub mod take_off;

/// The time from one case to the cases that it causes, gamma distributed, in a series' own periods.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Generation {
    pub mean: f64,
    pub sd: f64,
}

impl Generation {
    /// InfoDengue's setting: three weeks, with a standard deviation of one.
    pub const DENGUE_DAYS: [f64; 2] = [21.0, 7.0];

    /// Counts over quarters or years hold too many generations to say anything about one.
    pub fn is_resolved(self) -> bool {
        self.mean >= 0.3
    }

    /// The reproduction number that goes with a growth rate (Wallinga and Lipsitch, 2007).
    pub fn reproduction(self, rate: f64) -> f64 {
        (1.0 + rate * self.sd.powi(2) / self.mean)
            .max(0.0)
            .powf((self.mean / self.sd).powi(2))
    }

    pub fn rate(self, reproduction: f64) -> f64 {
        (reproduction.powf((self.sd / self.mean).powi(2)) - 1.0) * self.mean / self.sd.powi(2)
    }
}

#[cfg(test)]
mod tests;
