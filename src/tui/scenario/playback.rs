//! The clock of the run tab, which plays a finished run like a film.

use crate::tui::cursor;

/// The rows of the curve that pass with each frame, so that a run plays in about five seconds.
const ROWS_PER_FRAME: isize = 10;

/// The rows of the curve that pass with each press of a step key.
const ROWS_PER_STEP: isize = 3;

/// How far the run has been shown.
pub struct Playback {
    /// The last row of the curve that is shown.
    pub row: usize,
    pub is_playing: bool,
    /// How many rows the curve has, or 0 while there is none.
    rows: usize,
}

impl Playback {
    /// Ready to play from the start, once there is a curve.
    pub fn new() -> Self {
        Self {
            row: 0,
            is_playing: true,
            rows: 0,
        }
    }

    fn is_at_end(&self) -> bool {
        self.row + 1 >= self.rows
    }

    /// Moves on to a curve of this many rows. A run that was shown whole is shown whole again.
    pub fn set_rows(&mut self, rows: usize) {
        let was_whole = self.rows > 0 && self.is_at_end();
        let wanted = if was_whole { rows } else { self.row };

        self.row = cursor::within(wanted, rows);
        self.rows = rows;
    }

    /// Notes that there is no curve. The row is kept for the next one.
    pub fn lose_curve(&mut self) {
        self.rows = 0;
    }

    /// Plays one frame, and stops at the end.
    pub fn advance(&mut self) {
        self.row = cursor::moved(self.row, ROWS_PER_FRAME, self.rows);
        self.is_playing = !self.is_at_end();
    }

    /// Pauses or goes on. At the end, it plays again from the start.
    pub fn toggle(&mut self) {
        if self.is_at_end() {
            self.row = 0;
            self.is_playing = true;
        } else {
            self.is_playing = !self.is_playing;
        }
    }

    /// Pauses, and moves by so many steps.
    pub fn step(&mut self, steps: isize) {
        self.row = cursor::moved(self.row, steps.saturating_mul(ROWS_PER_STEP), self.rows);
        self.is_playing = false;
    }
}
