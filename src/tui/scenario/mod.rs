//! The screen of an open scenario.

pub mod chart;
mod commands;
pub mod comparison;
pub mod level;
mod menus;
mod pages;
mod playback;
mod series;
mod settings;
mod tabs;
mod workspace;

pub use series::Series;
pub use settings::{Setting, SettingKind};
pub use tabs::Tab;
pub use workspace::{Cause, Workspace};
