//! Changes to parameters that need no new compilation.

/// How a parameter's value follows from the expression that the user wrote.
///
/// The value is `scale * expression + offset`, so it can be set or scaled without compiling
/// again, and whatever is written in terms of it follows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting {
    /// 1 as written. At 0 the expression does not count, even where it is undefined.
    pub scale: f64,
    /// 0 as written.
    pub offset: f64,
}

impl Setting {
    /// This value, whatever the expression says.
    pub fn fixed(value: f64) -> Self {
        Self {
            scale: 0.0,
            offset: value,
        }
    }

    /// The setting that gives `factor` times the value.
    pub fn times(self, factor: f64) -> Self {
        Self {
            scale: self.scale * factor,
            offset: self.offset * factor,
        }
    }
}

/// A new setting for one parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Adjustment {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    pub setting: Setting,
}

impl Adjustment {
    /// Holds a parameter at a value.
    pub fn fixed(parameter: usize, value: f64) -> Self {
        Self {
            parameter,
            setting: Setting::fixed(value),
        }
    }
}
