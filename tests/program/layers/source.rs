//! What a source file names: its imports, and the paths in its code.
//!
//! A scanner is enough for code that rustfmt has laid out, and costs no build time, as a full
//! parser would.

use std::{collections::BTreeMap, iter::Peekable, slice};

/// The segments of a path such as `crate::base::text`.
pub type Segments = Vec<String>;

/// A path where the code uses it.
pub struct Mention {
    pub path: Segments,
    /// Whether an opening bracket follows.
    pub is_called: bool,
}

/// One file, without its comments, strings and tests.
#[derive(Default)]
pub struct Source {
    /// The path that each name of a `use` stands for.
    pub names: BTreeMap<String, Segments>,
    /// Every path that the file depends on. A re-export only passes a name on, and is not here.
    pub mentions: Vec<Mention>,
    /// The macros that the file calls.
    pub macros: Vec<String>,
}

type Tokens<'a> = Peekable<slice::Iter<'a, String>>;

impl Source {
    pub fn scan(text: &str) -> Self {
        let tokens = tokens(without_tests(text));
        let mut tokens = tokens.iter().peekable();
        let mut source = Self::default();
        let mut is_public = false;

        while let Some(token) = tokens.next() {
            match token.as_str() {
                "pub" => is_public = true,
                ";" | "{" | "}" | "," => is_public = false,
                "use" => source.add_imports(&mut tokens, is_public),
                word if is_word(word) => source.add_path(word, &mut tokens),
                _ => {}
            }
        }
        source
    }

    fn add_imports(&mut self, tokens: &mut Tokens, is_reexport: bool) {
        for (name, path) in use_tree(tokens, Vec::new()) {
            self.names.insert(name, path.clone());
            if !is_reexport {
                self.mentions.push(Mention {
                    path,
                    is_called: false,
                });
            }
        }
    }

    fn add_path(&mut self, first: &str, tokens: &mut Tokens) {
        let mut path = vec![first.to_owned()];
        while take(tokens, "::") {
            path.extend(tokens.next_if(|token| is_word(token)).cloned());
        }

        if take(tokens, "!") {
            self.macros.extend(path.last().cloned());
        }

        let is_called = tokens.peek().is_some_and(|token| *token == "(");
        if path.len() > 1 || is_called {
            self.mentions.push(Mention { path, is_called });
        }
    }
}

/// The names that a `use` brings in, each with its whole path.
fn use_tree(tokens: &mut Tokens, mut path: Segments) -> Vec<(String, Segments)> {
    loop {
        if take(tokens, "{") {
            let mut found = Vec::new();
            while !take(tokens, "}") {
                found.extend(use_tree(tokens, path.clone()));
                take(tokens, ",");
            }
            return found;
        }

        let segment = tokens.next().unwrap();
        if segment != "self" || path.is_empty() {
            path.push(segment.clone());
        }

        if !take(tokens, "::") {
            let name = if take(tokens, "as") {
                tokens.next()
            } else {
                path.last()
            };
            return vec![(name.unwrap().clone(), path)];
        }
    }
}

/// Steps over the next token, if it is this one.
fn take(tokens: &mut Tokens, expected: &str) -> bool {
    tokens.next_if(|token| *token == expected).is_some()
}

/// A file's unit tests stand at its end, and may import anything.
fn without_tests(text: &str) -> &str {
    text.split("#[cfg(test)]\nmod tests {").next().unwrap()
}

fn is_word(token: &str) -> bool {
    token.starts_with(is_letter)
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Words, `::` and single signs. A method's name is left out, since it is no path.
fn tokens(mut rest: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();

    while let Some(first) = rest.chars().next() {
        if let Some(length) = length_of_text(rest) {
            rest = &rest[length..];
            continue;
        }

        let length = if is_letter(first) {
            rest.find(|c| !is_letter(c)).unwrap_or(rest.len())
        } else if rest.starts_with("::") || rest.starts_with("..") {
            2
        } else {
            first.len_utf8()
        };
        let (token, after) = rest.split_at(length);
        rest = after;

        let is_method = is_letter(first) && tokens.last().is_some_and(|last| last == ".");
        if !is_method && !first.is_whitespace() {
            tokens.push(token.to_owned());
        }
    }
    tokens
}

/// The length of the comment, string or quoted character at the start, if there is one.
fn length_of_text(code: &str) -> Option<usize> {
    let through = |end: &str, from: usize| Some(from + code[from..].find(end)? + end.len());

    if code.starts_with("//") {
        through("\n", 2)
    } else if code.starts_with("r#\"") {
        through("\"#", 3)
    } else if code.starts_with("r\"") {
        through("\"", 2)
    } else if code.starts_with("'\\") {
        through("'", 3)
    } else if code.starts_with('\'') && code.chars().nth(2) == Some('\'') {
        through("'", 1)
    } else if code.starts_with('"') {
        length_of_string(code)
    } else {
        None
    }
}

fn length_of_string(code: &str) -> Option<usize> {
    let mut letters = code.char_indices().skip(1);
    loop {
        match letters.next()? {
            (at, '"') => return Some(at + 1),
            (_, '\\') => drop(letters.next()),
            _ => {}
        }
    }
}

#[test]
fn the_scanner_finds_paths_in_code_and_none_in_text() {
    let source = Source::scan(
        "use crate::{a::{self, B as C}, d};\n\
         pub use e::F;\n\
         // no::path\n\
         fn g<'x>() { h::i(\"no::\\\"path\", '\"'); j.method(); k!(L::M) }\n",
    );

    let paths: Vec<String> = source
        .mentions
        .iter()
        .map(|one| one.path.join("::"))
        .collect();
    assert_eq!(
        paths,
        ["crate::a", "crate::a::B", "crate::d", "h::i", "k", "L::M"]
    );
    assert_eq!(source.names["C"], ["crate", "a", "B"]);
    assert_eq!(source.names["F"], ["e", "F"]);
    assert_eq!(source.macros, ["k"]);
}
