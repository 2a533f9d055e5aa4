//! Many runs at once: an adaptive Runge-Kutta method over vector lanes, each with its own step.
//!
//! Lanes use only operations that IEEE 754 fixes, and never look at each other. So a run gives the
//! same bits whatever its neighbours and whatever the processor.

use super::{
    control::Control,
    pack::{LANES, Mask, Pack, any_lane},
    peaks::Peaks,
    span::Span,
    stages::Stages,
    vectors::Vectors,
};
use crate::{
    expr::tape::Register,
    model::System,
    simulate::{outcome::Peak, piece::Piece, run::smallest_scale},
};

/// A compartment without infection is followed to relative accuracy down to this share of the
/// smallest amount that matters.
const DEPTH: f64 = 1e-4;

/// The first step to try, as a share of the run. The controller soon finds a better one.
const FIRST_STEP: f64 = 1e-5;

/// As a rule of thumb, the solver's own error may take a state or a flow below zero by this many
/// absolute tolerances.
const NOISE: f64 = 100.0;

/// The solver's state in every lane.
pub struct Lanes<'a> {
    /// The instructions to use. Never wider than what this processor has.
    vectors: Vectors,
    /// The relative tolerance.
    relative: f64,
    /// The error that any compartment without infection may have.
    absolute: Pack,
    stages: Stages<'a>,
    control: Control,
    peaks: Peaks,
    /// How far each lane has come.
    pub time: Pack,
    /// A lane rests once its time has reached its target.
    pub target: Pack,
    /// The lanes in which a state or a flow has gone negative.
    pub faulty: Mask,
    /// The lanes whose first slope is still that from before a switch.
    has_switched: [bool; LANES],
}

impl<'a> Lanes<'a> {
    /// Empty lanes, all at rest at time 0.
    pub fn new(system: &'a System, relative: f64, vectors: Vectors) -> Self {
        Self {
            vectors: vectors.min(Vectors::widest()),
            relative,
            absolute: Pack::ZERO,
            stages: Stages::new(system),
            control: Control::new(),
            peaks: Peaks::new(system.model.infected_people()),
            time: Pack::ZERO,
            target: Pack::ZERO,
            faulty: Mask::EMPTY,
            has_switched: [false; LANES],
        }
    }

    /// The same, with every so many lanes taking the steps of their first. The differences between
    /// those are then as smooth as the model.
    pub fn in_companies(mut self, company: usize) -> Self {
        self.stages.company = company;
        self
    }

    /// Sets one of the tape's inputs in every lane, and computes the parameters again.
    pub fn set_input(&mut self, register: Register, values: Pack) {
        self.stages.registers[register.index()] = values;
        self.stages.compute_parameters();
    }

    /// Prepares a lane for a run from the compartments `start` up to the time `end`.
    pub fn start(&mut self, lane: usize, start: &[f64], end: f64) {
        self.set_state(lane, start);
        self.absolute[lane] = DEPTH * self.relative * smallest_scale(start);
        self.control.wanted[lane] = FIRST_STEP * end;
    }

    /// How many values a state has.
    #[inline]
    pub fn state_size(&self) -> usize {
        self.stages.state.len()
    }

    /// One lane's compartments, and then its cumulative cases.
    #[inline]
    pub fn state(&self, lane: usize) -> impl Iterator<Item = f64> {
        self.stages.state.iter().map(move |pack| pack[lane])
    }

    /// One lane's peak so far.
    pub fn peak(&self, lane: usize) -> Peak {
        self.peaks.of(lane)
    }

    /// Sets one lane's state.
    pub fn set_state(&mut self, lane: usize, state: &[f64]) {
        for (pack, value) in self.stages.state.iter_mut().zip(state) {
            pack[lane] = *value;
        }
    }

    /// Sets one lane's registers, and so its parameter values.
    pub fn set_registers(&mut self, lane: usize, registers: &[f64]) {
        for (pack, value) in self.stages.registers.iter_mut().zip(registers) {
            pack[lane] = *value;
        }
    }

    /// Must be called before the next step whenever registers or states have been set.
    pub fn restart(&mut self) {
        self.has_switched = [false; LANES];
        self.stages.restart(self.time);
        self.peaks.restart(&self.stages.state, &self.time);
    }

    /// Lets one lane take its rates from within this piece. It must be restarted before it steps.
    pub fn enter(&mut self, lane: usize, piece: &Piece) {
        self.stages.earliest[lane] = piece.earliest;
        self.stages.latest[lane] = piece.latest;
        self.has_switched[lane] = true;
    }

    /// Restarts the lanes that have entered another piece.
    pub fn restart_after_switches(&mut self) {
        if self.has_switched.contains(&true) {
            let lanes = Mask::of(|lane| self.has_switched[lane]);
            self.stages.restart_only(&lanes, self.time);
            self.has_switched = [false; LANES];
        }
    }

    /// Whether any lane has reached its target.
    #[inline]
    pub fn is_any_at_rest(&self) -> bool {
        any_lane(|lane| self.time[lane] >= self.target[lane])
    }

    /// Tries one step in every lane, with the widest instructions at hand.
    pub fn advance(&mut self) {
        match self.vectors {
            // SAFETY: `new` has lowered `vectors` to what this processor has.
            #[cfg(target_arch = "x86_64")]
            Vectors::Avx512 => unsafe { self.try_step_avx512() },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Vectors::Avx2 => unsafe { self.try_step_avx2() },
            _ => self.try_step(),
        }
    }

    /// The step, compiled for AVX-512.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f")]
    fn try_step_avx512(&mut self) {
        self.try_step();
    }

    /// The step, compiled for AVX2.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn try_step_avx2(&mut self) {
        self.try_step();
    }

    /// The step itself. It must be inlined, with all that it calls, to get its caller's
    /// instructions.
    #[inline(always)]
    fn try_step(&mut self) {
        let span = Span::towards(&self.target, &self.time, &self.control.wanted);
        self.stages.attempt(&span);

        // A lane keeps its step if that is accurate enough. The others stay where they are.
        let mut error = self.stages.error(&span, &self.absolute, self.relative);
        let company = self.stages.company;
        if company > 1 {
            error = Pack::each(|lane| error[lane - lane % company]);
        }
        let kept = Mask::of(|lane| (error[lane] <= 1.0) & (span.length[lane] > 0.0));

        // Read the peak and any fault off the step while its start is still known.
        self.peaks.follow(&self.stages, &span, &kept);
        let lowest = self.stages.lowest();
        self.faulty = Mask::of(|lane| {
            let is_negative = lowest[lane] < -NOISE * self.absolute[lane];
            self.faulty.has(lane) | (kept.has(lane) & is_negative)
        });

        // Move on, and choose the next step's length.
        self.stages.accept(&kept);
        self.time = kept.choose(&span.to, &span.from);
        self.control.adapt(&span, &self.target, &error, &kept);
    }
}
