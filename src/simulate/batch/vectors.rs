//! Which vector instructions this processor has.

/// The vector instructions that steps are compiled for, from the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Vectors {
    /// Those that every processor of the architecture has.
    Baseline,
    /// Four numbers at once, on x86-64.
    Avx2,
    /// Eight numbers at once, on x86-64.
    Avx512,
}

impl Vectors {
    /// The widest that this processor can run.
    pub fn widest() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx512f") {
            return Self::Avx512;
        } else if is_x86_feature_detected!("avx2") {
            return Self::Avx2;
        }

        Self::Baseline
    }
}
