//! The functions that an expression can call, and the comparisons of a condition.

/// A function, or a part of a condition. A condition's value is 1 where it holds, and else 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Exp,
    Ln,
    Log10,
    Sqrt,
    Sin,
    Cos,
    Tanh,
    Abs,
    Floor,
    Min,
    Max,
    /// `mod(x, y)` is `x - y floor(x / y)`, and so has the sign of `y`.
    Mod,
    /// `if(condition, a, b)`.
    If,
    /// `delay(x, lag)` is `x` at the time `t - lag`.
    Delay,
    /// 1 from zero up, else 0. Only derivatives of `min`, `max` and `abs` contain it.
    Step,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    Unequal,
    And,
    Or,
    /// `1 - x`. Only tapes contain it.
    Not,
}

/// How many arguments a function takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    Exactly(usize),
    TwoOrMore,
}

impl Arity {
    pub fn allows(self, count: usize) -> bool {
        match self {
            Self::Exactly(wanted) => count == wanted,
            Self::TwoOrMore => count >= 2,
        }
    }
}

impl Function {
    /// The functions that a user may call by name.
    pub const TYPED: [Self; 14] = [
        Self::Exp,
        Self::Ln,
        Self::Log10,
        Self::Sqrt,
        Self::Sin,
        Self::Cos,
        Self::Tanh,
        Self::Abs,
        Self::Floor,
        Self::Min,
        Self::Max,
        Self::Mod,
        Self::If,
        Self::Delay,
    ];

    /// The comparisons. Each stands before any whose sign is the start of its own.
    pub const COMPARISONS: [Self; 6] = [
        Self::LessOrEqual,
        Self::GreaterOrEqual,
        Self::Equal,
        Self::Unequal,
        Self::Less,
        Self::Greater,
    ];

    /// The function that a user means by this name, if any.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::TYPED
            .into_iter()
            .find(|function| function.name() == name)
    }

    /// The name or the sign, as it is typed and printed.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Log10 => "log10",
            Self::Sqrt => "sqrt",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tanh => "tanh",
            Self::Abs => "abs",
            Self::Floor => "floor",
            Self::Min => "min",
            Self::Max => "max",
            Self::Mod => "mod",
            Self::If => "if",
            Self::Delay => "delay",
            Self::Step => "step",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::And => "and",
            Self::Or => "or",
            Self::Not => "not",
        }
    }

    /// Whether no user may define its name. Stored scenarios may have parameters that are named
    /// like the others, which are functions only before a bracket.
    pub fn is_reserved(self) -> bool {
        use Function::{Abs, Cos, Exp, Ln, Max, Min, Sin, Sqrt};
        matches!(self, Exp | Ln | Sqrt | Sin | Cos | Abs | Min | Max)
    }

    pub fn arity(self) -> Arity {
        match self {
            Self::Min | Self::Max | Self::And | Self::Or => Arity::TwoOrMore,
            Self::If => Arity::Exactly(3),
            Self::Mod | Self::Delay => Arity::Exactly(2),
            _ if self.is_comparison() => Arity::Exactly(2),
            _ => Arity::Exactly(1),
        }
    }

    pub fn is_comparison(self) -> bool {
        Self::COMPARISONS.contains(&self)
    }

    /// Whether it is a comparison, or joins comparisons.
    pub fn is_condition(self) -> bool {
        self.is_comparison() || matches!(self, Self::And | Self::Or)
    }

    /// Whether its value stays the same for a while, and then jumps.
    pub fn is_switch(self) -> bool {
        self.is_comparison() || self == Self::Floor
    }

    /// The function's value. Functions of one argument ignore `b`. `if` and `delay` need more
    /// than two numbers, and have no value here.
    ///
    /// A NaN passes through `min`, `max` and comparisons too, so that it gets reported. The libm
    /// crate gives the same bits on every machine, which the system's library does not promise.
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        let truth = |holds: bool| {
            if a.is_nan() || b.is_nan() {
                f64::NAN
            } else {
                f64::from(holds)
            }
        };

        match self {
            Self::Exp => libm::exp(a),
            Self::Ln => libm::log(a),
            Self::Log10 => libm::log10(a),
            Self::Sqrt => a.sqrt(),
            Self::Sin => libm::sin(a),
            Self::Cos => libm::cos(a),
            Self::Tanh => libm::tanh(a),
            Self::Abs => a.abs(),
            Self::Floor => a.floor(),
            Self::Min if b < a || b.is_nan() => b,
            Self::Max if b > a || b.is_nan() => b,
            Self::Min | Self::Max => a,
            Self::Mod => a - b * (a / b).floor(),
            Self::Step => f64::from(a >= 0.0),
            Self::Less => truth(a < b),
            Self::LessOrEqual => truth(a <= b),
            Self::Greater => truth(a > b),
            Self::GreaterOrEqual => truth(a >= b),
            Self::Equal => truth(a == b),
            Self::Unequal => truth(a != b),
            // Where the first settles it, the second need not be defined.
            Self::And if a == 0.0 => 0.0,
            Self::Or if a == 1.0 => 1.0,
            Self::And => a * b,
            Self::Or => a + b,
            Self::Not => 1.0 - a,
            Self::If | Self::Delay => f64::NAN,
        }
    }
}
