//! From a pressed key to its command.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{
    bindings::{BINDINGS, Binding, Key, WITH_CONTROL},
    command::{Command, Scope},
};

/// The bindings that apply in a scope.
pub fn bindings(scope: Scope) -> impl Iterator<Item = &'static Binding> {
    BINDINGS
        .iter()
        .filter(move |binding| binding.scopes.contains(&scope))
}

/// A command as the palette lists it.
pub struct NamedCommand {
    /// The catalogue's key for its name.
    pub name: &'static str,
    /// The key that gives it, as the user reads it.
    pub key: String,
    pub command: Command,
}

/// The commands of a scope, but for those that only move a cursor.
pub fn named_commands(scope: Scope) -> Vec<NamedCommand> {
    let mut all = Vec::new();
    let mut add = |name, key, command| all.push(NamedCommand { name, key, command });

    for binding in bindings(scope) {
        let first = binding.keys[0].command;
        if binding.keys.iter().all(|key| key.command == first) {
            add(binding.help, binding.label.to_owned(), first);
        }
        for key in binding.keys {
            if let Some(name) = key.name {
                add(name, key.code.to_string(), key.command);
            }
        }
    }

    for key in WITH_CONTROL {
        if let Some(name) = key.name {
            let letter = key.code.to_string().to_uppercase();
            add(name, format!("Ctrl-{letter}"), key.command);
        }
    }
    all
}

/// What a key without Ctrl means in a scope.
pub fn command(scope: Scope, code: KeyCode) -> Option<Command> {
    bindings(scope).find_map(|binding| find(binding.keys, code))
}

/// What a key with Ctrl means.
pub fn control(key: KeyEvent) -> Option<Command> {
    if !key.modifiers.contains(KeyModifiers::CONTROL) {
        return None;
    }
    find(WITH_CONTROL, key.code)
}

/// The key without its modifiers, or `None` for one with Ctrl that stands for no other key.
pub fn plain(key: KeyEvent) -> Option<KeyCode> {
    if !key.modifiers.contains(KeyModifiers::CONTROL) {
        return Some(key.code);
    }

    // Some terminals send Ctrl-H for Backspace and Ctrl-J for Enter. Ctrl-U clears a prompt.
    match key.code {
        KeyCode::Char('h') => Some(KeyCode::Backspace),
        KeyCode::Char('j') => Some(KeyCode::Enter),
        KeyCode::Char('u') => Some(KeyCode::Delete),
        _ => None,
    }
}

fn find(keys: &[Key], code: KeyCode) -> Option<Command> {
    let key = keys.iter().find(|key| key.code == code)?;
    Some(key.command)
}
