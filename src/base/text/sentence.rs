//! Words, dates and sentences in a locale's language.

use jiff::civil::Date;

use super::{Arg, Locale, Message, catalogue, msg};
use crate::base::bounds::Bounds;

impl Locale {
    /// An entry of the catalogue that has no placeholders.
    pub fn word(self, key: &'static str) -> String {
        catalogue::sentence(self.lang, key).to_owned()
    }

    /// A month's name. January is 1.
    pub fn month(self, month: i8) -> &'static str {
        let names = catalogue::sentence(self.lang, "word.months");
        names.split(' ').nth(month as usize - 1).unwrap_or("")
    }

    /// The day, the month's name and the year, which nobody can read in the wrong order.
    pub fn date(self, date: Date) -> String {
        let month = self.month(date.month());
        format!("{} {month} {}", date.day(), date.year())
    }

    /// "0.5 to 1".
    pub fn interval(self, ends: Bounds<String>) -> String {
        self.say(&msg!("word.interval", low = ends.lower, high = ends.upper))
    }

    /// Fills a sentence's `{placeholders}` in one pass, so that arguments stay text.
    pub fn say(self, message: &Message) -> String {
        let mut rest = catalogue::sentence(self.lang, message.key);
        let mut out = String::new();

        while let Some((before, after)) = rest.split_once('{') {
            out.push_str(before);

            if let Some((name, tail)) = after.split_once('}')
                && let Some((_, arg)) = message.args.iter().find(|(own, _)| *own == name)
            {
                out.push_str(&self.arg(arg));
                rest = tail;
            } else {
                // The brace belongs to the sentence, as in an example of YAML.
                out.push('{');
                rest = after;
            }
        }
        out + rest
    }

    fn arg(self, arg: &Arg) -> String {
        match arg {
            Arg::Text(text) => text.clone(),
            Arg::Label(label) => label.get(self.lang).to_owned(),
            Arg::Message(message) => self.say(message),
            Arg::Number(value) => self.number(*value),
            Arg::Count(value) => self.count(*value),
            Arg::Date(date) => self.date(*date),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::base::text::{Locale, say};

    #[test]
    fn an_argument_is_never_read_as_a_placeholder() {
        let text = say!(
            Locale::default(),
            "hint.did_you_mean",
            wrong = "{right}",
            right = "b"
        );
        assert_eq!(text, "{right}: did you mean b?");
    }
}
