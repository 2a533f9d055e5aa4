//! Drawing: the state in, a frame out. Each panel has a file, and is given only what it shows.

// The frame, and the bars around its body.
mod frame;
mod help;
mod status;
mod tabs;
mod title;

// The panels of the body.
mod board;
mod list;
mod map;
mod menu;
mod page;
mod parameters;
mod regions;
mod run;

// What the panels are made of.
mod chart;
mod look;
mod rows;
mod sparkline;

pub use frame::frame;
