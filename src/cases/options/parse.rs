//! Options from typed flags and from a scenario's keys, by the rules of the command line.

use super::{
    choices::Options,
    flag::{Flag, Mistake},
};
use crate::{
    base::{
        diagnostic::Result,
        text::msg,
        yaml::{Node, Place},
    },
    cases::time::{Cutoff, DateOrder, Interval, Weeks, YEARS},
};

impl Options {
    /// Reads flags, written as `--flag value` or as `--flag=value`. An error points to `place`.
    pub fn from_words(words: impl IntoIterator<Item = String>, place: &Place) -> Result<Self> {
        Parser::default().parse(words).map_err(|mistake| {
            let message = msg!("error.other", cause = mistake.cause());
            place.error(message, msg!("hint.case_options"))
        })
    }

    /// Reads the keys under a scenario's `data`. Each but `file` stands for the flag of its name.
    pub fn from_yaml(node: &Node) -> Result<Self> {
        let mut words = Vec::new();
        for entry in node.entries()? {
            let flag = format!("--{}", entry.key.replace('_', "-"));
            let value = &entry.node;

            match entry.key.as_str() {
                "file" => {}
                "sum" | "line_list" | "cumulative" => {
                    if value.boolean()? {
                        words.push(flag);
                    }
                }
                "where" if value.is_map() => {
                    for filter in value.entries()? {
                        words.push(format!("{flag}={}={}", filter.key, filter.node.text()?));
                    }
                }
                _ => {
                    for item in value.items() {
                        words.push(format!("{flag}={}", item.text()?));
                    }
                }
            }
        }

        Self::from_words(words, &node.place)
    }
}

/// The state of reading flags, word by word.
#[derive(Default)]
struct Parser {
    options: Options,
    /// The flags that have been applied.
    applied: Vec<Flag>,
    /// The last flag, if its value is a word of its own. As on the command line, it is checked
    /// only when the next known flag or the end comes, so a stray word after it is reported first.
    pending: Option<Pending>,
}

/// A flag that has not been applied yet.
struct Pending {
    flag: Flag,
    /// The word after it, once that has come.
    value: Option<String>,
}

impl Parser {
    /// Reads all words, and stops at the first mistake.
    fn parse(mut self, words: impl IntoIterator<Item = String>) -> Result<Options, Mistake> {
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            if word == "--" {
                // Two hyphens end the flags, and there is nothing but flags to give.
                if let Some(stray) = words.next() {
                    return Err(Mistake::Unexpected(stray));
                }
            } else if word.starts_with("--") {
                self.long_flag(&word)?;
            } else if let Some(letter) = word.strip_prefix('-').and_then(|rest| rest.chars().next())
            {
                self.short_flag(letter)?;
            } else {
                self.value(word)?;
            }
        }

        self.apply_pending()?;
        Ok(self.options)
    }

    /// Reads `--flag` or `--flag=value`.
    fn long_flag(&mut self, word: &str) -> Result<(), Mistake> {
        let (name, attached) = match word.split_once('=') {
            Some((name, value)) => (name, Some(value.to_owned())),
            None => (word, None),
        };
        let Some(flag) = Flag::named(name) else {
            return Err(Mistake::Unexpected(name.to_owned()));
        };

        match attached {
            Some(value) if !flag.takes_value() => Err(Mistake::SurplusValue { flag, value }),
            None if flag.takes_value() => {
                self.apply_pending()?;
                self.pending = Some(Pending { flag, value: None });
                Ok(())
            }
            value => {
                self.apply_pending()?;
                self.apply(flag, value.unwrap_or_default())
            }
        }
    }

    /// Reads a flag of one letter. There is only `-h`.
    fn short_flag(&mut self, letter: char) -> Result<(), Mistake> {
        match letter {
            'h' => self.long_flag(Flag::Help.name()),
            _ => Err(Mistake::Unexpected(format!("-{letter}"))),
        }
    }

    /// Reads a word that is no flag, and so must be the value of the flag before it.
    fn value(&mut self, word: String) -> Result<(), Mistake> {
        match &mut self.pending {
            Some(pending) if pending.value.is_none() => {
                pending.value = Some(word);
                Ok(())
            }
            _ => Err(Mistake::Unexpected(word)),
        }
    }

    /// Applies the pending flag, which must have its value by now.
    fn apply_pending(&mut self) -> Result<(), Mistake> {
        let Some(Pending { flag, value }) = self.pending.take() else {
            return Ok(());
        };
        self.apply(flag, value.ok_or(Mistake::MissingValue(flag))?)
    }

    /// Sets the option that a flag stands for. The value of a switch is empty.
    fn apply(&mut self, flag: Flag, value: String) -> Result<(), Mistake> {
        if self.applied.contains(&flag) && !flag.may_repeat() {
            return Err(Mistake::Repeated(flag));
        }
        self.applied.push(flag);

        let options = &mut self.options;
        match flag {
            Flag::Count => options.count = Some(value),
            Flag::Date => options.date = Some(value),
            Flag::Region => options.region = Some(value),
            Flag::Where => options.filters.push(value),
            Flag::Sheet => options.sheet = Some(value),
            Flag::Year => options.year = Some(year(value)?),
            Flag::Interval => options.interval = Some(choice(flag, value, Interval::named)?),
            Flag::DateOrder => options.date_order = Some(choice(flag, value, DateOrder::named)?),
            Flag::Weeks => options.weeks = Some(choice(flag, value, Weeks::named)?),
            Flag::Sum => options.sum = true,
            Flag::Only => options.only.push(value),
            Flag::LineList => options.line_list = true,
            Flag::Cumulative => options.cumulative = true,
            Flag::Until => options.until = Some(cutoff(flag, value)?),
            Flag::AsOf => options.as_of = Some(cutoff(flag, value)?),
            Flag::Reported => options.reported = Some(value),
            Flag::Weather => options.weather = Some(value),
            Flag::Population => options.population = Some(value),
            Flag::Map => options.map = Some(value),
            Flag::Help => return Err(Mistake::Help),
        }
        Ok(())
    }
}

/// The value of a flag that accepts one of a few words.
fn choice<T>(flag: Flag, value: String, named: fn(&str) -> Option<T>) -> Result<T, Mistake> {
    if value.is_empty() {
        return Err(Mistake::MissingValue(flag));
    }
    named(&value).ok_or(Mistake::UnknownValue { flag, value })
}

/// The value of `--year`.
fn year(value: String) -> Result<i16, Mistake> {
    let is_year = |number: i64| u32::try_from(number).is_ok_and(|year| YEARS.contains(&year));
    let reason = match value.parse::<i64>() {
        Ok(number) if is_year(number) => return Ok(number as i16),
        Ok(number) => format!("{number} is not in {}..={}", YEARS.start(), YEARS.end()),
        Err(error) => error.to_string(),
    };
    let flag = Flag::Year;
    Err(Mistake::Unfit {
        flag,
        value,
        reason,
    })
}

/// The value of `--until` or `--as-of`.
fn cutoff(flag: Flag, value: String) -> Result<Cutoff, Mistake> {
    Cutoff::parse(&value).map_err(|reason| Mistake::Unfit {
        flag,
        value,
        reason,
    })
}
