//! Every command, declared once for the keys, the footer and the help.

use crossterm::event::{KeyCode, KeyCode::*, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Up or down by one, a page, or all the way.
    Move(isize),
    Open,
    Filter,
    Back,
    Tab(isize),
    GoToTab(usize),
    Pause,
    Step(isize),
    LogScale,
    Parameter(isize),
    Nudge(isize),
    Type,
    Reset,
    Save,
    Strategy,
    Options,
    Export,
    Edit,
    Reload,
    Cancel,
    Language,
    Glyphs,
    Help,
    Quit,
    Suspend,
    Redraw,
}

pub const PAGE: isize = 10;
pub const ALL_THE_WAY: isize = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    List,
    Run,
    Parameters,
    Page,
    Cases,
}

pub struct Binding {
    /// Spelled out, because key symbols are missing from some fonts.
    pub keys: &'static str,
    pub help: &'static str,
    /// The word in the footer, for the commands that stand there.
    pub short: Option<&'static str>,
    pub contexts: &'static [Context],
    commands: &'static [(KeyCode, Command)],
}

const EVERYWHERE: &[Context] = &[
    Context::List,
    Context::Run,
    Context::Parameters,
    Context::Page,
    Context::Cases,
];
const SCENARIO: &[Context] = &[Context::Run, Context::Parameters, Context::Page];
const OPENED: &[Context] = &[
    Context::Run,
    Context::Parameters,
    Context::Page,
    Context::Cases,
];
const CASES: &[Context] = &[Context::Cases];
const SCROLLING: &[Context] = &[
    Context::List,
    Context::Parameters,
    Context::Page,
    Context::Cases,
];
const RUN: &[Context] = &[Context::Run];
const LIST: &[Context] = &[Context::List];

const fn bind(
    keys: &'static str,
    help: &'static str,
    short: Option<&'static str>,
    contexts: &'static [Context],
    commands: &'static [(KeyCode, Command)],
) -> Binding {
    Binding {
        keys,
        help,
        short,
        contexts,
        commands,
    }
}

#[rustfmt::skip]
pub const BINDINGS: &[Binding] = &[
    bind("?", "help.help", Some("footer.help"), EVERYWHERE, &[(Char('?'), Command::Help), (F(1), Command::Help)]),
    bind("q", "help.quit", Some("footer.quit"), EVERYWHERE, &[(Char('q'), Command::Quit)]),
    bind("Enter", "help.open", Some("footer.open"), LIST, &[(Enter, Command::Open), (Right, Command::Open)]),
    bind("p", "help.export", Some("footer.export"), EVERYWHERE, &[(Char('p'), Command::Export)]),
    bind("/", "help.filter", Some("footer.filter"), LIST, &[(Char('/'), Command::Filter)]),
    bind("Tab", "help.tab", Some("footer.tab"), OPENED, &[(Tab, Command::Tab(1)), (Right, Command::Tab(1)), (BackTab, Command::Tab(-1)), (Left, Command::Tab(-1))]),
    bind("Esc", "help.back", Some("footer.back"), OPENED, &[(Esc, Command::Back), (Backspace, Command::Back)]),
    bind("Space", "help.pause", Some("footer.pause"), RUN, &[(Char(' '), Command::Pause)]),
    bind("l", "help.log", Some("footer.log"), RUN, &[(Char('l'), Command::LogScale)]),
    bind(", .", "help.step", None, RUN, &[(Char(','), Command::Step(-1)), (Char('.'), Command::Step(1))]),
    bind("Home End", "help.jump", None, RUN, &[(Home, Command::Step(-ALL_THE_WAY)), (End, Command::Step(ALL_THE_WAY)), (Char('G'), Command::Step(ALL_THE_WAY))]),
    bind("Up Down", "help.move", None, EVERYWHERE, &[(Up, Command::Move(-1)), (Char('k'), Command::Move(-1)), (Down, Command::Move(1)), (Char('j'), Command::Move(1))]),
    bind("PgUp PgDn", "help.page", None, EVERYWHERE, &[(PageUp, Command::Move(-PAGE)), (PageDown, Command::Move(PAGE))]),
    bind("Home End", "help.ends", None, SCROLLING, &[(Home, Command::Move(-ALL_THE_WAY)), (End, Command::Move(ALL_THE_WAY)), (Char('G'), Command::Move(ALL_THE_WAY))]),
    bind("[ ]", "help.parameter", None, SCENARIO, &[(Char('['), Command::Parameter(-1)), (Char(']'), Command::Parameter(1))]),
    bind("[ ]", "help.region", None, CASES, &[(Char('['), Command::Parameter(-1)), (Char(']'), Command::Parameter(1))]),
    bind("o", "help.options", Some("footer.options"), CASES, &[(Char('o'), Command::Options)]),
    bind("+ -", "help.nudge", None, SCENARIO, &[(Char('+'), Command::Nudge(1)), (Char('='), Command::Nudge(1)), (Char('-'), Command::Nudge(-1))]),
    bind("Enter", "help.type", None, SCENARIO, &[(Enter, Command::Type)]),
    bind("r", "help.reset", Some("footer.reset"), SCENARIO, &[(Char('r'), Command::Reset)]),
    bind("s", "help.save", Some("footer.save"), SCENARIO, &[(Char('s'), Command::Save)]),
    bind("t", "help.strategy", None, SCENARIO, &[(Char('t'), Command::Strategy)]),
    bind("e", "help.edit", Some("footer.edit"), EVERYWHERE, &[(Char('e'), Command::Edit)]),
    bind("R", "help.reload", None, EVERYWHERE, &[(Char('R'), Command::Reload), (F(5), Command::Reload)]),
    bind("c", "help.cancel", None, EVERYWHERE, &[(Char('c'), Command::Cancel)]),
    bind("L", "help.language", Some("footer.language"), EVERYWHERE, &[(Char('L'), Command::Language)]),
    bind("g", "help.glyphs", None, EVERYWHERE, &[(Char('g'), Command::Glyphs)]),
];

pub fn bindings(context: Context) -> impl Iterator<Item = &'static Binding> {
    BINDINGS
        .iter()
        .filter(move |binding| binding.contexts.contains(&context))
}

/// The keys that work even while text is being typed.
pub fn control(key: KeyEvent) -> Option<Command> {
    match key.code {
        _ if !key.modifiers.contains(KeyModifiers::CONTROL) => None,
        Char('c') => Some(Command::Quit),
        Char('z') => Some(Command::Suspend),
        Char('l') => Some(Command::Redraw),
        _ => None,
    }
}

/// Some terminals send Ctrl-H for Backspace and Ctrl-J for Enter.
pub fn plain(key: KeyEvent) -> Option<KeyCode> {
    match (key.modifiers.contains(KeyModifiers::CONTROL), key.code) {
        (true, Char('h')) => Some(Backspace),
        (true, Char('j')) => Some(Enter),
        (true, Char('u')) => Some(Delete),
        (true, _) => None,
        (false, code) => Some(code),
    }
}

pub fn command(context: Context, code: KeyCode) -> Option<Command> {
    match code {
        Char(digit @ '1'..='9') if context != Context::List => {
            Some(Command::GoToTab(digit as usize - '1' as usize))
        }
        Esc if context == Context::List => Some(Command::Back),
        _ => bindings(context)
            .flat_map(|binding| binding.commands)
            .find(|(key, _)| *key == code)
            .map(|(_, command)| *command),
    }
}

/// `at` moved by `by`, within a list of `length`.
pub fn moved(at: usize, by: isize, length: usize) -> usize {
    at.saturating_add_signed(by).min(length.saturating_sub(1))
}
