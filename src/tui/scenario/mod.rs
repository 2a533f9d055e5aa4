//! The screen of an open scenario.

mod commands;
pub mod level;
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
