//! The blocks of the current tab, and how far the user has scrolled in them.

use std::cell::Cell;

use super::{
    event::Slot,
    jobs::{Jobs, Worker},
    update::Update,
};
use crate::{
    base::{diagnostic::Result, text::Locale},
    view::Block,
};

/// A page that scrolls.
#[derive(Default)]
pub struct Page {
    pub blocks: Vec<Block>,
    /// How many lines are above the top of the screen. Only drawing knows how many lines the
    /// blocks take, so it may lower this.
    scroll: Cell<usize>,
}

impl Page {
    /// Has new blocks made. The old ones go at once, so that they never stand under new numbers.
    pub fn fill(
        &mut self,
        jobs: &mut Jobs,
        work: impl FnOnce(&Worker) -> Result<Vec<Block>> + Send + 'static,
    ) {
        self.blocks.clear();
        jobs.start(Slot::Page, Update::Page, work);
    }

    /// Takes the blocks that a worker has made, or lists why there are none.
    pub fn receive(&mut self, result: Result<Vec<Block>>, locale: Locale) {
        self.blocks = match result {
            Ok(blocks) => blocks,
            Err(error) => vec![Block::Bullets(error.render(locale))],
        };
    }

    /// Scrolls down by so many lines, or up.
    pub fn scroll_by(&mut self, lines: isize) {
        let scroll = self.scroll.get_mut();
        *scroll = scroll.saturating_add_signed(lines);
    }

    pub fn scroll_to_top(&mut self) {
        self.scroll.set(0);
    }

    /// The first line to show, now that drawing has found that it can be `furthest` at most.
    pub fn first_line(&self, furthest: usize) -> usize {
        // A page that is being made again keeps its place.
        if !self.blocks.is_empty() {
            self.scroll.set(self.scroll.get().min(furthest));
        }
        self.scroll.get()
    }
}
