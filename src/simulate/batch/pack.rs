//! One number for each lane, and the loops over them that the compiler turns into vector code.
//!
//! Two rules keep all code on packs fast:
//!
//! - Every function is `#[inline(always)]`, and every loop over lanes is a plain one. What is not
//!   inlined into the step, such as an iterator's adapter, is compiled without the wide
//!   instructions.
//! - Lanes do not branch. Conditions are joined by `&` and `|`, and kept in a [`Mask`].

use std::ops::{Index, IndexMut};

/// How many runs are solved side by side. It takes several vector instructions to cover them, so
/// the cost of reading an instruction from the tape is spread over many runs.
pub const LANES: usize = 32;

/// One quantity in every lane, aligned for the widest instructions.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Pack([f64; LANES]);

impl Pack {
    pub const ZERO: Self = Self([0.0; LANES]);
    pub const ONE: Self = Self([1.0; LANES]);

    /// The pack that holds `value(lane)` in each lane.
    #[inline(always)]
    pub fn each(value: impl FnMut(usize) -> f64) -> Self {
        let mut pack = Self::ZERO;
        pack.fill(value);
        pack
    }

    /// Puts `value(lane)` in each lane.
    #[inline(always)]
    pub fn fill(&mut self, mut value: impl FnMut(usize) -> f64) {
        for lane in 0..LANES {
            self.0[lane] = value(lane);
        }
    }

    /// The sum of `part(compartment)` over these compartments.
    #[inline(always)]
    pub fn total<'a>(compartments: &[usize], part: impl Fn(usize) -> &'a Self) -> Self {
        let mut sum = Self::ZERO;
        for &compartment in compartments {
            let part = part(compartment);
            sum = Self::each(|lane| sum[lane] + part[lane]);
        }
        sum
    }
}

impl Index<usize> for Pack {
    type Output = f64;

    #[inline(always)]
    fn index(&self, lane: usize) -> &f64 {
        &self.0[lane]
    }
}

impl IndexMut<usize> for Pack {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut f64 {
        &mut self.0[lane]
    }
}

/// A set of lanes. It holds 1 for each member and 0 elsewhere, so it is as wide as the packs
/// between which it chooses.
#[derive(Clone, Copy, Debug)]
pub struct Mask(Pack);

impl Mask {
    pub const EMPTY: Self = Self(Pack::ZERO);

    /// The lanes that pass a test.
    #[inline(always)]
    pub fn of(test: impl Fn(usize) -> bool) -> Self {
        Self(Pack::each(|lane| f64::from(u8::from(test(lane)))))
    }

    /// Whether the lane is a member.
    #[inline(always)]
    pub fn has(&self, lane: usize) -> bool {
        self.0[lane] > 0.0
    }

    /// The pack that holds `member` in the set's lanes, and `other` in the rest.
    #[inline(always)]
    pub fn choose(&self, member: &Pack, other: &Pack) -> Pack {
        Pack::each(|lane| {
            let member = member[lane];
            let other = other[lane];
            if self.has(lane) { member } else { other }
        })
    }
}

/// Whether any lane passes a test. All are tested, which is faster than stopping at the first.
#[inline(always)]
pub fn any_lane(test: impl Fn(usize) -> bool) -> bool {
    let mut any = false;
    for lane in 0..LANES {
        any |= test(lane);
    }
    any
}

/// The greater number. Gives `b` when either is not a number, as the processor's own instruction
/// does.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The lesser number. Gives `b` when either is not a number, like [`greater`].
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
