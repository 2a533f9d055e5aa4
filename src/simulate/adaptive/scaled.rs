//! The field as diffsol sees it: each state in a unit of its own, and time counted from zero.

use std::cell::RefCell;

use super::field::Field;

/// The unit in which each state is measured.
///
/// It is about the state's own size. Otherwise the implicit method's pivoting would drown a tiny
/// state in a large one's rounding. Each is a power of two, so that scaling rounds nothing.
pub struct Units(Vec<f64>);

impl Units {
    /// Units for this state. None is much below the size at which the two tolerances are equal.
    pub fn new(state: &[f64], absolute: &[f64], relative: f64) -> Self {
        let mut units = Vec::with_capacity(state.len());
        for (value, absolute) in state.iter().zip(absolute) {
            let size = value.max(absolute / relative);
            units.push(size.log2().floor().exp2());
        }
        Self(units)
    }

    /// True values, in these units.
    pub fn scaled(&self, values: &[f64]) -> Vec<f64> {
        let mut scaled = values.to_vec();
        self.scale(&mut scaled);
        scaled
    }

    /// Writes the true values of what is given in these units.
    #[inline]
    pub fn unscale(&self, scaled: &[f64], out: &mut [f64]) {
        for ((slot, value), unit) in out.iter_mut().zip(scaled).zip(&self.0) {
            *slot = value * unit;
        }
    }

    /// Turns true values into these units, in place.
    #[inline]
    fn scale(&self, values: &mut [f64]) {
        for (value, unit) in values.iter_mut().zip(&self.0) {
            *value /= unit;
        }
    }
}

/// A [`Field`] that takes and gives values in [`Units`].
pub struct ScaledField<'a, 'f> {
    field: &'a Field<'f>,
    units: &'a Units,
    /// The true time at which the solver's clock shows zero. Near zero, the smallest steps are
    /// still above rounding.
    origin: f64,
    /// Room for a true state.
    state: RefCell<Vec<f64>>,
    /// Room for a true direction.
    direction: RefCell<Vec<f64>>,
}

impl<'a, 'f> ScaledField<'a, 'f> {
    /// The field in these units, on a clock that starts at `origin`.
    pub fn new(field: &'a Field<'f>, units: &'a Units, origin: f64) -> Self {
        let room = RefCell::new(vec![0.0; units.0.len()]);
        Self {
            field,
            units,
            origin,
            state: room.clone(),
            direction: room,
        }
    }

    /// Writes the rates of change.
    pub fn rates(&self, clock: f64, scaled: &[f64], out: &mut [f64]) {
        let mut state = self.state.borrow_mut();
        self.units.unscale(scaled, &mut state);

        self.field.rates(self.origin + clock, &state, out);
        self.units.scale(out);
    }

    /// Writes the Jacobian times a direction.
    pub fn jacobian_times(
        &self,
        clock: f64,
        scaled: &[f64],
        scaled_direction: &[f64],
        out: &mut [f64],
    ) {
        let mut state = self.state.borrow_mut();
        let mut direction = self.direction.borrow_mut();
        self.units.unscale(scaled, &mut state);
        self.units.unscale(scaled_direction, &mut direction);

        // An empty compartment's column is left out, so that rounding can never seed an infection
        // there.
        for (component, &value) in direction.iter_mut().zip(scaled) {
            if value == 0.0 {
                *component = 0.0;
            }
        }

        self.field
            .jacobian_times(self.origin + clock, &state, &direction, out);
        self.units.scale(out);
    }
}
