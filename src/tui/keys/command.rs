//! What a key can ask for, and where.

/// What the user wants done. A number is a distance, which is negative for up or back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    // On every screen.
    Help,
    Quit,
    Suspend,
    Redraw,
    /// Write the PDF of the file at hand.
    Export,
    /// Open the file at hand in the user's editor.
    Edit,
    /// Read the files again.
    Reload,
    /// Cancel the work in progress.
    Cancel,
    /// Change to the other language.
    Language,
    /// Change to the next set of chart characters.
    Glyphs,
    /// Move the cursor of a list, or scroll a page.
    Move(isize),
    /// List every command by name.
    Palette,
    /// Write a table or a chart of the screen to a file.
    Write,
    /// Send long work on the file at hand to Slurm.
    Send,
    /// Show the jobs.
    Jobs,

    // Among the jobs.
    CollectJob,
    ResumeJob,
    StopJob,

    // In the list of files.
    Open,
    Filter,
    ClearFilter,
    /// List the folder above.
    Ascend,
    /// List the scenarios that are built in.
    Bundled,
    /// Start a new scenario.
    New,

    // In any open file.
    /// Go back to the list.
    Back,
    /// Go to a neighbouring tab.
    Tab(isize),
    /// Go to the tab at this position.
    GoToTab(usize),
    /// Choose another setting of a scenario, or another region of a case file.
    Choose(isize),
    /// Find a setting, a level or a region by its name.
    Find,

    // In a scenario.
    /// Play the run, or pause it.
    Pause,
    /// Move the run's clock by so many steps.
    Step(isize),
    LogScale,
    /// Change the chosen setting a little.
    Nudge(Way),
    /// Type a value for the chosen setting.
    Type,
    /// Drop all changes.
    Reset,
    Save,
    /// Write the model as SBML.
    ExportModel,
    /// Follow the next strategy.
    Strategy,
    /// Show a neighbouring level of the strata, or the totals.
    Level(isize),
    /// Take back the last change.
    Undo,
    /// Choose a strategy or a scenario to compare the run with.
    Compare,

    // In a case file.
    /// Type the flags for reading the file.
    Options,
    /// Choose how to read the file from a preview of its columns.
    Columns,
    /// Put the regions in the next order.
    Sort,
    /// Rank the strategies for the chosen region.
    Decide,
    /// Show the map, or the next one.
    Map,
    /// Choose the next region on the map in a direction.
    Travel(Bearing),
    /// Look closer at the map, or less close.
    Zoom(Way),
}

/// A direction on a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bearing {
    North,
    East,
    South,
    West,
}

/// The way that a value is nudged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Raise,
    Lower,
}

/// Where the user is, as far as that decides what a key means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The list of files.
    List,
    /// A scenario's run.
    Run,
    /// Any other tab of a scenario.
    Scenario,
    /// A case file's map.
    Map,
    /// Any other tab of a case file.
    Cases,
    /// A case file that has not been read.
    Unread,
    /// The cluster's jobs.
    Jobs,
}
