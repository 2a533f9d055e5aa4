//! The evidence on one equilibrium's stability: its eigenvalues, its Routh table and its Jacobian.

use super::matrix::{MATRIX_LIMIT, matrix_table};
use crate::{
    analysis::{Eigenvalue, Equilibrium, Repair, RouthRow, RouthTable, Space, Test, Verdict},
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    model::Model,
    view::{
        Block, Cell, Equation, Math, Table,
        chart::{Chart, Ink, Mark, Point, Scale, Tick},
    },
};

/// A table lists no more eigenvalues than this. The first decide, and the JSON has all.
const EIGENVALUE_LIMIT: usize = 24;

/// More columns of a Routh table would not fit across a page, and the first alone decides.
const ROUTH_COLUMN_LIMIT: usize = 6;

/// The two tests, what they conclude, and the Jacobian if it fits.
pub fn blocks(
    model: &Model,
    space: &Space,
    equilibrium: &Equilibrium,
    locale: Locale,
) -> Vec<Block> {
    let mut blocks = Vec::new();
    if !equilibrium.eigenvalues.is_empty() {
        blocks.push(eigenvalue_table(equilibrium, locale));
    }

    if let Some(coefficients) = &equilibrium.polynomial
        && let Some(routh) = &equilibrium.routh
    {
        blocks.push(Block::Equations(vec![Equation {
            left: Math::new("det(sI - J)", "det(s I - J)"),
            right: polynomial(coefficients, locale),
        }]));
        blocks.push(routh_table(routh, locale));
    }
    blocks.push(Block::Paragraph(conclusion(equilibrium, locale)));

    let independent = space.independent();
    if let Some(jacobian) = &equilibrium.jacobian
        && independent.len() <= MATRIX_LIMIT
        && !equilibrium.eigenvalues.is_empty()
    {
        let caption = locale.word("caption.jacobian");
        let format = |entry| locale.significant(entry, 3);
        blocks.push(matrix_table(caption, model, &independent, jacobian, format));
    }
    blocks
}

/// The real and imaginary part of each eigenvalue.
fn eigenvalue_table(equilibrium: &Equilibrium, locale: Locale) -> Block {
    let eigenvalues = &equilibrium.eigenvalues;
    let caption = if equilibrium.test == Test::Roots {
        locale.word("caption.roots")
    } else if eigenvalues.len() > EIGENVALUE_LIMIT {
        say!(
            locale,
            "caption.eigenvalues_part",
            shown = EIGENVALUE_LIMIT,
            count = eigenvalues.len()
        )
    } else {
        locale.word("caption.eigenvalues")
    };

    let mut rows = Vec::new();
    for (index, value) in eigenvalues.iter().enumerate().take(EIGENVALUE_LIMIT) {
        let number = (index + 1).to_string();
        rows.push([number, locale.number(value.re), locale.number(value.im)]);
    }

    let headers = ["column.number", "column.real", "column.imaginary"];
    Table::new(caption).numbers(locale, &headers).rows(rows)
}

/// `s^2 + 3 s + 2`, from coefficients that start with the leading 1.
fn polynomial(coefficients: &[f64], locale: Locale) -> Math {
    let degree = coefficients.len() - 1;
    let mut plain = String::new();
    let mut terms = Vec::new();

    for (index, &coefficient) in coefficients.iter().enumerate() {
        if coefficient == 0.0 {
            continue;
        }

        let power = power_of_s(degree - index);
        let typst = power.terms.concat();
        if index == 0 {
            plain += &power.plain;
            terms.push(typst);
        } else {
            let sign = if coefficient < 0.0 { '-' } else { '+' };
            let size = locale.number(coefficient.abs());
            plain += format!(" {sign} {size} {}", power.plain).trim_end();
            terms.push(format!("{sign} \"{size}\" thin {typst}"));
        }
    }
    Math { plain, terms }
}

/// A power of s as it stands in a term: nothing for the 0th, and no exponent for the first.
fn power_of_s(power: usize) -> Math {
    match power {
        0 => Math::new("", ""),
        1 => Math::new("s", "s"),
        _ => s_to_the(power),
    }
}

/// A power of s with its exponent written out.
fn s_to_the(power: usize) -> Math {
    Math::new(format!("s^{power}"), format!("s^({power})"))
}

/// The whole table if it fits, or else its first column.
fn routh_table(routh: &RouthTable, locale: Locale) -> Block {
    let mut caption = "caption.routh";
    let mut width = routh.rows[0].entries.len();
    if width > ROUTH_COLUMN_LIMIT {
        caption = "caption.routh_first";
        width = 1;
    }

    Table::new(locale.word(caption))
        .words(locale, &["column.row"])
        .numbers_under((1..=width).map(|column| column.to_string()))
        .words(locale, &["column.note"])
        .rows(routh.rows.iter().map(|row| routh_row(row, width, locale)))
}

/// A row's power of s, `width` cells for its entries, and a note on its repair.
fn routh_row(row: &RouthRow, width: usize, locale: Locale) -> Vec<Cell> {
    let mut cells = vec![Cell::from(s_to_the(row.power))];
    for column in 0..width {
        let entry = row.entries.get(column).map(|&entry| locale.number(entry));
        cells.push(entry.unwrap_or_default().into());
    }

    let note = match row.repair {
        Some(Repair::ZeroRow) => locale.word("stability.zero_row"),
        Some(Repair::ZeroPivot) => locale.word("stability.zero_pivot"),
        None => String::new(),
    };
    cells.push(note.into());
    cells
}

/// What the two tests found, or why they cannot decide.
fn conclusion(equilibrium: &Equilibrium, locale: Locale) -> String {
    let positive = equilibrium.unstable_directions();
    match (equilibrium.verdict, &equilibrium.routh) {
        (Verdict::Marginal, _) if equilibrium.order < 1.0 => locale.word("stability.on_ray"),
        (Verdict::Marginal, _) => locale.word("stability.zero_eigenvalue"),
        (Verdict::Undecided, _) => locale.say(&equilibrium.test.excuse()),
        _ if equilibrium.test == Test::Comparison => locale.word("stability.by_comparison"),
        _ if matches!(
            equilibrium.test,
            Test::DelayComparison | Test::ChangingDelay
        ) =>
        {
            locale.word("stability.at_any_delay")
        }
        _ if equilibrium.test == Test::Roots => {
            say!(locale, "stability.by_roots", positive = positive)
        }
        _ if equilibrium.test == Test::Matignon => by_matignon(equilibrium, locale),
        (Verdict::Stable | Verdict::Unstable, Some(routh)) => say!(
            locale,
            "stability.both_tests",
            positive = positive,
            changes = routh.sign_changes
        ),
        (Verdict::Stable | Verdict::Unstable, None) => {
            say!(locale, "stability.eigenvalues_only", positive = positive)
        }
    }
}

/// The order, and the least argument of an eigenvalue that is held against it.
fn by_matignon(equilibrium: &Equilibrium, locale: Locale) -> String {
    say!(
        locale,
        "stability.by_matignon",
        order = locale.number(equilibrium.order),
        least = locale.significant(equilibrium.least_argument(), 4),
        count = equilibrium.unstable_directions()
    )
}

/// The eigenvalues as dots, red where they are unstable.
pub fn complex_plane(title: String, equilibrium: &Equilibrium, locale: Locale) -> Chart {
    let eigenvalues = &equilibrium.eigenvalues;
    let warp = Warp::fitting(eigenvalues);
    let reach = warp.reach();

    let mut growing = Vec::new();
    let mut others = Vec::new();
    for value in eigenvalues {
        let point = Point::new(warp.place(value.re), warp.place(value.im));
        if equilibrium.excess(value) > 0.0 {
            growing.push(point);
        } else {
            others.push(point);
        }
    }

    let mut chart = Chart::new(title, locale.word("column.real"))
        .line("", Ink::Grey, &[0.0, 0.0], &[-reach, reach])
        .with("", Ink::Blue, Mark::dots(others))
        .with("", Ink::Red, Mark::dots(growing));

    for axis in [&mut chart.x, &mut chart.y] {
        axis.scale = Scale::named(warp.ticks(locale));
        axis.range = Some(Bounds::new(-reach, reach));
    }
    chart
}

/// An axis that is logarithmic away from zero, in both directions. The slow eigenvalues decide,
/// and on a linear axis they would all sit at zero.
struct Warp {
    /// The power of ten that falls on the origin: one below that of the smallest part.
    least: f64,
    /// The power of ten that the largest part does not pass.
    most: f64,
}

impl Warp {
    /// The room beyond the largest power of ten, in decades.
    const MARGIN: f64 = 0.4;

    /// Spans all real and imaginary parts that are not zero.
    fn fitting(eigenvalues: &[Eigenvalue]) -> Self {
        let powers: Vec<f64> = eigenvalues
            .iter()
            .flat_map(|value| [value.re.abs(), value.im.abs()])
            .filter(|&size| size > 0.0)
            .map(f64::log10)
            .collect();

        let smallest = powers.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let largest = powers.iter().copied().reduce(f64::max).unwrap_or(0.0);
        Self {
            least: smallest.floor() - 1.0,
            most: largest.ceil(),
        }
    }

    /// Where a value lies on the axis.
    fn place(&self, value: f64) -> f64 {
        if value == 0.0 {
            0.0
        } else {
            value.signum() * (value.abs().log10() - self.least)
        }
    }

    /// How far the axis goes on either side.
    fn reach(&self) -> f64 {
        self.most - self.least + Self::MARGIN
    }

    /// Zero, and on each side the largest power of ten and one about halfway to it.
    fn ticks(&self, locale: Locale) -> Vec<Tick> {
        let halfway = ((self.most + self.least) / 2.0).ceil().min(self.most - 1.0);

        let mut values = Vec::new();
        for power in [self.most, halfway] {
            if power > self.least {
                let size = 10f64.powf(power);
                values.extend([-size, size]);
            }
        }
        values.push(0.0);

        let mut ticks = Vec::new();
        for value in values {
            ticks.push(Tick {
                at: self.place(value),
                label: locale.number(value),
            });
        }
        ticks.sort_by(|a, b| a.at.total_cmp(&b.at));
        ticks
    }
}
