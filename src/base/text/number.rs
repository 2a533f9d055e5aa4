//! Numbers as each language writes them: 2,345,851.5 and 2.345.851,5.

use std::ops::Range;

use super::{Lang, Locale};

/// Sizes outside this range have too many zeros to count, and get a power of ten.
const PLAIN_SIZES: Range<f64> = 1e-4..1e12;

/// A ratio that needs more digits than these to differ from 1 is 1, but for rounding errors.
const MOST_RATIO_DIGITS: f64 = 9.0;

/// A percentage from here up is 100, but for rounding errors.
const WHOLE_PERCENT: f64 = 100.0 - 1e-7;

/// Percentages closer to all or to nothing than these are shown as bounds.
const GREATEST_PERCENT: f64 = 99.9;
const LEAST_PERCENT: f64 = 0.01;

const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

impl Locale {
    /// Four significant digits.
    pub fn number(self, value: f64) -> String {
        self.significant(value, 4)
    }

    /// Rounds to `digits` significant digits, but never within the whole part.
    pub fn significant(self, value: f64, digits: usize) -> String {
        if value == 0.0 || !value.is_finite() || self.is_exact() {
            return self.decimals(value, 0);
        }
        if !PLAIN_SIZES.contains(&value.abs()) {
            return self.scientific(value, digits);
        }

        let magnitude = value.abs().log10().floor() as i32;
        let decimals = (digits as i32 - 1 - magnitude).max(0) as usize;
        self.localise(trim_zeros(&format!("{value:.decimals$}")))
    }

    /// Exactly this many decimals. What rounds to zero has no sign.
    pub fn decimals(self, value: f64, decimals: usize) -> String {
        if !value.is_finite() {
            return self.word("word.undefined");
        }
        if self.is_exact() {
            // The decimal tells a whole number from a name in digits, which no locale changes.
            let decimal = if value.fract() == 0.0 { ".0" } else { "" };
            return self.localise(&format!("{}{decimal}", value + 0.0));
        }

        let text = format!("{value:.decimals$}");
        let is_zero = !text.contains(|c| ('1'..='9').contains(&c));
        if is_zero {
            self.localise(text.trim_start_matches('-'))
        } else {
            self.localise(&text)
        }
    }

    /// People or cases: whole numbers, except where rounding would hide most of the value.
    pub fn count(self, value: f64) -> String {
        let size = value.abs();
        if size >= PLAIN_SIZES.end {
            self.significant(value, 3)
        } else if size >= 10.0 {
            self.decimals(value, 0)
        } else {
            self.significant(value, 2)
        }
    }

    /// A reproduction number, with as many digits as it takes to show its side of 1.
    pub fn ratio(self, value: f64) -> String {
        let usual = if value < 1.0 { 3 } else { 4 };

        let distance = (value - 1.0).abs();
        let needed = (1.0 - distance.log10()).ceil();

        if needed <= MOST_RATIO_DIGITS {
            self.significant(value, usual.max(needed as usize))
        } else {
            self.significant(value, usual)
        }
    }

    /// A share as a percentage that never rounds to all or to nothing.
    pub fn percent(self, share: f64) -> String {
        let percent = 100.0 * share;
        let size = percent.abs();
        let is_nearly_all = size > 99.0 && size < WHOLE_PERCENT;

        let text = if self.is_exact() {
            self.decimals(percent, 0)
        } else if is_nearly_all && size > GREATEST_PERCENT {
            format!(">{}", self.decimals(GREATEST_PERCENT, 1))
        } else if is_nearly_all {
            self.decimals(percent, 1)
        } else if size >= 10.0 {
            self.decimals(percent, 0)
        } else if size > 0.0 && size < LEAST_PERCENT {
            format!("<{}", self.decimals(LEAST_PERCENT, 2))
        } else {
            self.significant(percent, 2)
        };
        text + "%"
    }

    /// 3.9e-5 in a terminal, and 3.9×10⁻⁵ on a page.
    pub fn scientific(self, value: f64, digits: usize) -> String {
        if self.is_exact() {
            return self.decimals(value, 0);
        }

        let text = format!("{value:.*e}", digits.saturating_sub(1));
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let mantissa = self.localise(trim_zeros(mantissa));

        if self.is_typeset() {
            format!("{mantissa}×10{}", raised(exponent))
        } else {
            format!("{mantissa}e{exponent}")
        }
    }

    /// The number that a text stands for, if it is written just as this language writes one.
    pub fn read_number(self, text: &str) -> Option<f64> {
        let text = text.replace('−', "-").replace("×10", "e");
        let text: String = text.chars().map(lowered).collect();
        let text = text.strip_prefix('+').unwrap_or(&text);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));

        let (thousands, point) = self.marks();
        let plain = mantissa.replace(thousands, "").replace(point, ".");
        let digits = plain.strip_prefix('-').unwrap_or(&plain);
        let whole = digits.split('.').next()?;

        // A code such as 007 is no number, and neither is 1.5 where the mark for decimals differs.
        let is_code = whole.len() > 1 && whole.starts_with('0');
        let is_marked_rightly =
            !mantissa.contains(thousands) || Self::terminal(self.lang).localise(&plain) == mantissa;
        if is_code || !is_marked_rightly || !whole.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }

        let number: f64 = format!("{plain}e{exponent}").parse().ok()?;
        number.is_finite().then_some(number)
    }

    /// The mark between thousands, and the one before decimals.
    fn marks(self) -> (char, char) {
        match self.lang {
            Lang::En => (',', '.'),
            Lang::Id => ('.', ','),
        }
    }

    /// Gives a number that Rust has printed the language's marks.
    fn localise(self, text: &str) -> String {
        let (thousands, point) = self.marks();
        let unsigned = text.trim_start_matches('-');
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));

        let mut out = String::new();
        if text.starts_with('-') {
            out.push(if self.is_typeset() { '−' } else { '-' });
        }

        for (index, digit) in whole.chars().enumerate() {
            let remaining = whole.len() - index;
            if index > 0 && remaining % 3 == 0 {
                out.push(thousands);
            }
            out.push(digit);
        }

        if !fraction.is_empty() {
            out.push(point);
            out.push_str(fraction);
        }
        out
    }
}

/// An exponent in raised digits.
fn raised(exponent: &str) -> String {
    let raise = |c: char| match c.to_digit(10) {
        Some(digit) => RAISED_DIGITS[digit as usize],
        None => '⁻',
    };
    exponent.chars().map(raise).collect()
}

/// A raised digit or sign as an ordinary one.
fn lowered(c: char) -> char {
    match RAISED_DIGITS.iter().position(|raised| *raised == c) {
        Some(digit) => char::from(b'0' + digit as u8),
        None if c == '⁻' => '-',
        None => c,
    }
}

/// 2.50 becomes 2.5, and 2.00 becomes 2.
fn trim_zeros(text: &str) -> &str {
    if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_has_its_own_marks() {
        assert_eq!(
            Locale::terminal(Lang::En).decimals(2345851.5, 1),
            "2,345,851.5"
        );
        assert_eq!(
            Locale::terminal(Lang::Id).decimals(-2345851.5, 1),
            "-2.345.851,5"
        );
        assert_eq!(Locale::terminal(Lang::Id).number(0.0000385877), "3,859e-5");
        assert_eq!(Locale::print(Lang::En).number(-0.0000385877), "−3.859×10⁻⁵");
    }

    #[test]
    fn a_number_is_read_back_only_in_its_own_language() {
        for lang in [Lang::En, Lang::Id] {
            let sheet = Locale::sheet(lang);
            for value in [0.0, 1234.0, -2345851.53125, 1.0 / 3.0, 6.2e-19] {
                assert_eq!(sheet.read_number(&sheet.count(value)), Some(value));
            }

            let print = Locale::print(lang);
            assert_eq!(print.read_number(&print.number(-3.5e-7)), Some(-3.5e-7));
        }

        let id = Locale::terminal(Lang::Id);
        assert_eq!(id.read_number("1.234"), Some(1234.0));
        for text in ["1.5", "0.125", "007", "inf", "", "-", "e5", "1 2"] {
            assert_eq!(id.read_number(text), None, "{text}");
        }
    }

    #[test]
    fn rounding_never_changes_the_conclusion() {
        let en = Locale::default();
        assert_eq!(en.ratio(0.99996), "0.99996");
        assert_eq!(en.ratio(1.00004), "1.00004");
        assert_eq!(en.ratio(0.137149), "0.137");
        assert_eq!(en.percent(0.9999), ">99.9%");
        assert_eq!(en.count(0.31), "0.31");
        assert_eq!(en.decimals(-0.001, 1), "0.0");
    }
}
