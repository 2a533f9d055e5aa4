//! The functions that an expression can call.

/// A function of one argument, or `min` or `max` of several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Exp,
    Ln,
    Sqrt,
    Sin,
    Cos,
    Abs,
    Min,
    Max,
    /// 1 from zero up, else 0. Only derivatives of `min`, `max` and `abs` contain it.
    Step,
}

impl Function {
    /// The functions that a user may type: all but [`Self::Step`].
    pub const TYPED: [Self; 8] = [
        Self::Exp,
        Self::Ln,
        Self::Sqrt,
        Self::Sin,
        Self::Cos,
        Self::Abs,
        Self::Min,
        Self::Max,
    ];

    /// The function that a user means by this name, if any.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::TYPED
            .into_iter()
            .find(|function| function.name() == name)
    }

    /// The name as it is typed and printed.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Sqrt => "sqrt",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Abs => "abs",
            Self::Min => "min",
            Self::Max => "max",
            Self::Step => "step",
        }
    }

    /// Whether it takes two arguments or more. The others take exactly one.
    pub fn takes_many(self) -> bool {
        matches!(self, Self::Min | Self::Max)
    }

    /// The function's value. Functions of one argument ignore `b`.
    ///
    /// A NaN passes through `min` and `max` too, so that it gets reported. The libm crate gives
    /// the same bits on every machine, which the system's library does not promise.
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Exp => libm::exp(a),
            Self::Ln => libm::log(a),
            Self::Sqrt => a.sqrt(),
            Self::Sin => libm::sin(a),
            Self::Cos => libm::cos(a),
            Self::Abs => a.abs(),
            Self::Min if b < a || b.is_nan() => b,
            Self::Max if b > a || b.is_nan() => b,
            Self::Min | Self::Max => a,
            Self::Step => f64::from(a >= 0.0),
        }
    }
}
