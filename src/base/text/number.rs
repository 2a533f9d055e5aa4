//! Numbers as each language writes them: 2,345,851.5 and 2.345.851,5.

use super::{Lang, Locale};

impl Locale {
    /// Four significant digits.
    pub fn number(self, value: f64) -> String {
        self.significant(value, 4)
    }

    /// Rounds to `digits` significant digits, but never within the whole part.
    pub fn significant(self, value: f64, digits: usize) -> String {
        if value == 0.0 || !value.is_finite() {
            return self.decimals(value, 0);
        }
        if !(1e-4..1e12).contains(&value.abs()) {
            return self.scientific(value, digits);
        }
        let decimals = (digits as i32 - 1 - value.abs().log10().floor() as i32).max(0) as usize;
        self.localise(trim_zeros(&format!("{value:.decimals$}")))
    }

    pub fn decimals(self, value: f64, decimals: usize) -> String {
        if !value.is_finite() {
            return self.word("word.undefined");
        }
        let text = format!("{value:.decimals$}");
        let is_zero = text.bytes().all(|b| !(b'1'..=b'9').contains(&b));
        self.localise(if is_zero {
            text.trim_start_matches('-')
        } else {
            &text
        })
    }

    /// People or cases: whole numbers, except where rounding would hide most of the value.
    pub fn count(self, value: f64) -> String {
        match value.abs() {
            size if size >= 1e12 => self.significant(value, 3),
            size if size >= 10.0 => self.decimals(value, 0),
            _ => self.significant(value, 2),
        }
    }

    /// A reproduction number, with as many digits as it takes to show its side of 1.
    pub fn ratio(self, value: f64) -> String {
        let digits = if value < 1.0 { 3 } else { 4 };
        let needed = (1.0 - (value - 1.0).abs().log10()).ceil();
        self.significant(
            value,
            if needed <= 9.0 {
                digits.max(needed as usize)
            } else {
                digits
            },
        )
    }

    /// A share as a percentage that never rounds to all or to nothing.
    pub fn percent(self, share: f64) -> String {
        let percent = 100.0 * share;
        let text = match percent.abs() {
            size if size > 99.9 && size < 100.0 - 1e-7 => format!(">{}", self.decimals(99.9, 1)),
            size if size > 99.0 && size < 100.0 - 1e-7 => self.decimals(percent, 1),
            size if size >= 10.0 => self.decimals(percent, 0),
            size if size > 0.0 && size < 0.01 => format!("<{}", self.decimals(0.01, 2)),
            _ => self.significant(percent, 2),
        };
        text + "%"
    }

    pub fn scientific(self, value: f64, digits: usize) -> String {
        let text = format!("{value:.*e}", digits.saturating_sub(1));
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let mantissa = self.localise(trim_zeros(mantissa));
        if !self.typeset {
            return format!("{mantissa}e{exponent}");
        }
        const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        let raised: String = exponent
            .chars()
            .map(|c| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]))
            .collect();
        format!("{mantissa}×10{raised}")
    }

    fn localise(self, text: &str) -> String {
        let (thousands, point) = match self.lang {
            Lang::En => (',', '.'),
            Lang::Id => ('.', ','),
        };
        let unsigned = text.trim_start_matches('-');
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let mut out = String::new();
        if unsigned.len() < text.len() {
            out.push(if self.typeset { '−' } else { '-' });
        }
        for (index, digit) in whole.chars().enumerate() {
            if index > 0 && (whole.len() - index) % 3 == 0 {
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
