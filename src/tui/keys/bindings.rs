//! The table of keys.

use crossterm::event::KeyCode::{
    self, BackTab, Backspace, Char, Down, End, Enter, Esc, F, Home, Left, PageDown, PageUp, Right,
    Tab, Up,
};

use super::command::{Bearing, Command, Scope, Way};

/// How many rows PgUp and PgDn move.
const PAGE: isize = 10;

/// Further than any list, page or run is long.
const ALL_THE_WAY: isize = 1 << 30;

const EVERYWHERE: &[Scope] = &[
    Scope::List,
    Scope::Run,
    Scope::Scenario,
    Scope::Cases,
    Scope::Map,
    Scope::Unread,
    Scope::Jobs,
];
const WITH_FILE: &[Scope] = &[
    Scope::List,
    Scope::Run,
    Scope::Scenario,
    Scope::Cases,
    Scope::Map,
    Scope::Unread,
];
const WITH_RESULTS: &[Scope] = &[
    Scope::List,
    Scope::Run,
    Scope::Scenario,
    Scope::Cases,
    Scope::Map,
];
const ALL_BUT_RUN: &[Scope] = &[
    Scope::List,
    Scope::Scenario,
    Scope::Cases,
    Scope::Map,
    Scope::Jobs,
];
const ALL_BUT_MAP: &[Scope] = &[
    Scope::List,
    Scope::Run,
    Scope::Scenario,
    Scope::Cases,
    Scope::Jobs,
];
const OPEN_FILE: &[Scope] = &[
    Scope::Run,
    Scope::Scenario,
    Scope::Cases,
    Scope::Map,
    Scope::Unread,
];
const WITH_TABS: &[Scope] = &[Scope::Run, Scope::Scenario, Scope::Cases, Scope::Map];
const SCENARIO: &[Scope] = &[Scope::Run, Scope::Scenario];
const RUN: &[Scope] = &[Scope::Run];
const CASE_FILE: &[Scope] = &[Scope::Cases, Scope::Map, Scope::Unread];
const CASES: &[Scope] = &[Scope::Cases, Scope::Map];
const MAP: &[Scope] = &[Scope::Map];
const LIST: &[Scope] = &[Scope::List];
const JOBS: &[Scope] = &[Scope::Jobs];

/// One entry of the help, with the keys that it stands for.
pub struct Binding {
    /// The keys as the user reads them. They are spelled out, because some fonts lack key symbols.
    pub label: &'static str,
    /// The catalogue's line for the help.
    pub help: &'static str,
    /// The catalogue's word for the footer, if the binding stands there.
    pub footer: Option<&'static str>,
    /// Where the keys work.
    pub(super) scopes: &'static [Scope],
    pub(super) keys: &'static [Key],
}

/// One key, and what it does.
pub(super) struct Key {
    pub code: KeyCode,
    pub command: Command,
    /// The catalogue's name for it in the palette, where its binding has other commands too.
    pub name: Option<&'static str>,
}

const fn key(code: KeyCode, command: Command) -> Key {
    Key {
        code,
        command,
        name: None,
    }
}

const fn named(code: KeyCode, command: Command, name: &'static str) -> Key {
    Key {
        code,
        command,
        name: Some(name),
    }
}

/// The keys that work with Ctrl, even while text is being typed.
pub(super) const WITH_CONTROL: &[Key] = &[
    key(Char('c'), Command::Quit),
    named(Char('z'), Command::Suspend, "help.suspend"),
    named(Char('l'), Command::Redraw, "help.redraw"),
];

/// All other keys, in the order of the help and the footer. A narrow footer drops the last ones.
pub(super) const BINDINGS: &[Binding] = &[
    Binding {
        label: "?",
        help: "help.help",
        footer: Some("footer.help"),
        scopes: EVERYWHERE,
        keys: &[key(Char('?'), Command::Help), key(F(1), Command::Help)],
    },
    Binding {
        label: "q",
        help: "help.quit",
        footer: Some("footer.quit"),
        scopes: EVERYWHERE,
        keys: &[key(Char('q'), Command::Quit)],
    },
    Binding {
        label: ":",
        help: "help.palette",
        footer: Some("footer.palette"),
        scopes: EVERYWHERE,
        keys: &[key(Char(':'), Command::Palette)],
    },
    Binding {
        label: "Enter",
        help: "help.columns",
        footer: Some("footer.columns"),
        scopes: &[Scope::Unread],
        keys: &[key(Enter, Command::Columns)],
    },
    Binding {
        label: "Enter",
        help: "help.collect",
        footer: Some("footer.collect"),
        scopes: JOBS,
        keys: &[key(Enter, Command::CollectJob)],
    },
    Binding {
        label: "r",
        help: "help.resume",
        footer: Some("footer.resume"),
        scopes: JOBS,
        keys: &[key(Char('r'), Command::ResumeJob)],
    },
    Binding {
        label: "c",
        help: "help.stop",
        footer: Some("footer.stop"),
        scopes: JOBS,
        keys: &[key(Char('c'), Command::StopJob)],
    },
    Binding {
        label: "Esc",
        help: "help.leave",
        footer: Some("footer.leave"),
        scopes: JOBS,
        keys: &[key(Esc, Command::Back), key(Backspace, Command::Back)],
    },
    Binding {
        label: "Enter",
        help: "help.open",
        footer: Some("footer.open"),
        scopes: LIST,
        keys: &[key(Enter, Command::Open), key(Right, Command::Open)],
    },
    // These come before Tab, from which they take two arrows.
    Binding {
        label: "<^v>",
        help: "help.travel",
        footer: Some("footer.travel"),
        scopes: MAP,
        keys: &[
            key(Up, Command::Travel(Bearing::North)),
            key(Char('k'), Command::Travel(Bearing::North)),
            key(Right, Command::Travel(Bearing::East)),
            key(Char('l'), Command::Travel(Bearing::East)),
            key(Down, Command::Travel(Bearing::South)),
            key(Char('j'), Command::Travel(Bearing::South)),
            key(Left, Command::Travel(Bearing::West)),
            key(Char('h'), Command::Travel(Bearing::West)),
        ],
    },
    Binding {
        label: "m",
        help: "help.next_map",
        footer: Some("footer.next_map"),
        scopes: MAP,
        keys: &[key(Char('m'), Command::Map)],
    },
    Binding {
        label: "+ -",
        help: "help.zoom",
        footer: Some("footer.zoom"),
        scopes: MAP,
        keys: &[
            named(Char('+'), Command::Zoom(Way::Raise), "help.zoom_in"),
            key(Char('='), Command::Zoom(Way::Raise)),
            named(Char('-'), Command::Zoom(Way::Lower), "help.zoom_out"),
        ],
    },
    Binding {
        label: "Enter",
        help: "help.to_region",
        footer: None,
        scopes: MAP,
        keys: &[key(Enter, Command::GoToTab(0))],
    },
    Binding {
        label: "p",
        help: "help.export",
        footer: Some("footer.export"),
        scopes: WITH_RESULTS,
        keys: &[key(Char('p'), Command::Export)],
    },
    Binding {
        label: "/",
        help: "help.filter",
        footer: Some("footer.filter"),
        scopes: LIST,
        keys: &[
            named(Char('/'), Command::Filter, "help.filter"),
            key(Esc, Command::ClearFilter),
        ],
    },
    Binding {
        label: "Tab",
        help: "help.tab",
        footer: Some("footer.tab"),
        scopes: WITH_TABS,
        keys: &[
            key(Tab, Command::Tab(1)),
            key(Right, Command::Tab(1)),
            key(BackTab, Command::Tab(-1)),
            key(Left, Command::Tab(-1)),
            key(Char('1'), Command::GoToTab(0)),
            key(Char('2'), Command::GoToTab(1)),
            key(Char('3'), Command::GoToTab(2)),
            key(Char('4'), Command::GoToTab(3)),
            key(Char('5'), Command::GoToTab(4)),
            key(Char('6'), Command::GoToTab(5)),
            key(Char('7'), Command::GoToTab(6)),
            key(Char('8'), Command::GoToTab(7)),
            key(Char('9'), Command::GoToTab(8)),
        ],
    },
    Binding {
        label: "Esc",
        help: "help.back",
        footer: Some("footer.back"),
        scopes: OPEN_FILE,
        keys: &[key(Esc, Command::Back), key(Backspace, Command::Back)],
    },
    Binding {
        label: "m",
        help: "help.map",
        footer: Some("footer.map"),
        scopes: &[Scope::Cases],
        keys: &[key(Char('m'), Command::Map)],
    },
    Binding {
        label: "d",
        help: "help.decide",
        footer: Some("footer.decide"),
        scopes: CASES,
        keys: &[key(Char('d'), Command::Decide)],
    },
    Binding {
        label: "/",
        help: "help.find_region",
        footer: Some("footer.find"),
        scopes: CASES,
        keys: &[key(Char('/'), Command::Find)],
    },
    Binding {
        label: "s",
        help: "help.sort",
        footer: Some("footer.sort"),
        scopes: &[Scope::Cases],
        keys: &[key(Char('s'), Command::Sort)],
    },
    Binding {
        label: "u",
        help: "help.undo",
        footer: Some("footer.undo"),
        scopes: SCENARIO,
        keys: &[key(Char('u'), Command::Undo)],
    },
    Binding {
        label: "Space",
        help: "help.pause",
        footer: Some("footer.pause"),
        scopes: RUN,
        keys: &[key(Char(' '), Command::Pause)],
    },
    Binding {
        label: "/",
        help: "help.find_setting",
        footer: Some("footer.find"),
        scopes: SCENARIO,
        keys: &[key(Char('/'), Command::Find)],
    },
    Binding {
        label: "C",
        help: "help.compare",
        footer: Some("footer.compare"),
        scopes: SCENARIO,
        keys: &[key(Char('C'), Command::Compare)],
    },
    Binding {
        label: "l",
        help: "help.log",
        footer: Some("footer.log"),
        scopes: RUN,
        keys: &[key(Char('l'), Command::LogScale)],
    },
    Binding {
        label: ", .",
        help: "help.step",
        footer: None,
        scopes: RUN,
        keys: &[
            named(Char(','), Command::Step(-1), "help.step_back"),
            named(Char('.'), Command::Step(1), "help.step_on"),
        ],
    },
    Binding {
        label: "Home End",
        help: "help.jump",
        footer: None,
        scopes: RUN,
        keys: &[
            named(Home, Command::Step(-ALL_THE_WAY), "help.to_start"),
            named(End, Command::Step(ALL_THE_WAY), "help.to_end"),
            key(Char('G'), Command::Step(ALL_THE_WAY)),
        ],
    },
    Binding {
        label: "Up Down",
        help: "help.move",
        footer: None,
        scopes: ALL_BUT_MAP,
        keys: &[
            key(Up, Command::Move(-1)),
            key(Char('k'), Command::Move(-1)),
            key(Down, Command::Move(1)),
            key(Char('j'), Command::Move(1)),
        ],
    },
    Binding {
        label: "PgUp PgDn",
        help: "help.page",
        footer: None,
        scopes: WITH_RESULTS,
        keys: &[
            key(PageUp, Command::Move(-PAGE)),
            key(PageDown, Command::Move(PAGE)),
        ],
    },
    Binding {
        label: "Home End",
        help: "help.ends",
        footer: None,
        scopes: ALL_BUT_RUN,
        keys: &[
            key(Home, Command::Move(-ALL_THE_WAY)),
            key(End, Command::Move(ALL_THE_WAY)),
            key(Char('G'), Command::Move(ALL_THE_WAY)),
        ],
    },
    Binding {
        label: "[ ]",
        help: "help.parameter",
        footer: None,
        scopes: SCENARIO,
        keys: &[
            named(Char('['), Command::Choose(-1), "help.previous_parameter"),
            named(Char(']'), Command::Choose(1), "help.next_parameter"),
        ],
    },
    Binding {
        label: "[ ]",
        help: "help.region",
        footer: None,
        scopes: CASES,
        keys: &[
            named(Char('['), Command::Choose(-1), "help.previous_region"),
            named(Char(']'), Command::Choose(1), "help.next_region"),
        ],
    },
    Binding {
        label: "o",
        help: "help.options",
        footer: Some("footer.options"),
        scopes: CASE_FILE,
        keys: &[key(Char('o'), Command::Options)],
    },
    Binding {
        label: "O",
        help: "help.columns",
        footer: None,
        scopes: CASES,
        keys: &[key(Char('O'), Command::Columns)],
    },
    Binding {
        label: "+ -",
        help: "help.nudge",
        footer: None,
        scopes: SCENARIO,
        keys: &[
            named(Char('+'), Command::Nudge(Way::Raise), "help.raise"),
            key(Char('='), Command::Nudge(Way::Raise)),
            named(Char('-'), Command::Nudge(Way::Lower), "help.lower"),
        ],
    },
    Binding {
        label: "Enter",
        help: "help.type",
        footer: None,
        scopes: SCENARIO,
        keys: &[key(Enter, Command::Type)],
    },
    Binding {
        label: "r",
        help: "help.reset",
        footer: Some("footer.reset"),
        scopes: SCENARIO,
        keys: &[key(Char('r'), Command::Reset)],
    },
    Binding {
        label: "s",
        help: "help.save",
        footer: Some("footer.save"),
        scopes: SCENARIO,
        keys: &[key(Char('s'), Command::Save)],
    },
    Binding {
        label: "x",
        help: "sbml.help.export",
        footer: None,
        scopes: SCENARIO,
        keys: &[key(Char('x'), Command::ExportModel)],
    },
    Binding {
        label: "t",
        help: "help.strategy",
        footer: None,
        scopes: SCENARIO,
        keys: &[key(Char('t'), Command::Strategy)],
    },
    Binding {
        label: "v V",
        help: "help.level",
        footer: None,
        scopes: SCENARIO,
        keys: &[
            named(Char('v'), Command::Level(1), "help.next_level"),
            named(Char('V'), Command::Level(-1), "help.previous_level"),
        ],
    },
    Binding {
        label: "L",
        help: "help.language",
        footer: Some("footer.language"),
        scopes: EVERYWHERE,
        keys: &[key(Char('L'), Command::Language)],
    },
    Binding {
        label: "Left",
        help: "help.ascend",
        footer: Some("footer.ascend"),
        scopes: LIST,
        keys: &[key(Left, Command::Ascend), key(Backspace, Command::Ascend)],
    },
    Binding {
        label: "n",
        help: "help.new",
        footer: Some("footer.new"),
        scopes: LIST,
        keys: &[key(Char('n'), Command::New)],
    },
    Binding {
        label: "b",
        help: "help.bundled",
        footer: None,
        scopes: LIST,
        keys: &[key(Char('b'), Command::Bundled)],
    },
    Binding {
        label: "w",
        help: "help.write",
        footer: Some("footer.write"),
        scopes: WITH_RESULTS,
        keys: &[key(Char('w'), Command::Write)],
    },
    Binding {
        label: "S",
        help: "help.send",
        footer: None,
        scopes: WITH_RESULTS,
        keys: &[key(Char('S'), Command::Send)],
    },
    Binding {
        label: "J",
        help: "help.jobs",
        footer: None,
        scopes: WITH_FILE,
        keys: &[key(Char('J'), Command::Jobs)],
    },
    Binding {
        label: "e",
        help: "help.edit",
        footer: Some("footer.edit"),
        scopes: WITH_FILE,
        keys: &[key(Char('e'), Command::Edit)],
    },
    Binding {
        label: "R",
        help: "help.reload",
        footer: None,
        scopes: EVERYWHERE,
        keys: &[key(Char('R'), Command::Reload), key(F(5), Command::Reload)],
    },
    Binding {
        label: "c",
        help: "help.cancel",
        footer: None,
        scopes: WITH_FILE,
        keys: &[key(Char('c'), Command::Cancel)],
    },
    Binding {
        label: "g",
        help: "help.glyphs",
        footer: None,
        scopes: EVERYWHERE,
        keys: &[key(Char('g'), Command::Glyphs)],
    },
];
