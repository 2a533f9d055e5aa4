//! Equilibria and their stability tables.

use super::threshold::{MATRIX_LIMIT, matrix};
use crate::{
    analysis::{Analysis, Eigenvalue, Equilibrium, Kind, Repair, RouthTable, Verdict},
    base::text::{Locale, listing, say},
    expr::Expr,
    model::Model,
    scenario::Scenario,
    view::{
        Align, Block, Cell, Equation, Math, Table,
        chart::{Chart, Figure, Ink, Mark, Scale},
    },
};

/// Equilibria that get their own tables; the rest stand in the overview only.
const DETAILED: usize = 6;
const EIGENVALUE_LIMIT: usize = 24;

pub fn verdict(verdict: Verdict, locale: Locale) -> String {
    locale.word(
        [
            "stability.stable",
            "stability.unstable",
            "stability.marginal",
            "stability.undecided",
        ][verdict as usize],
    )
}

fn title(analysis: &Analysis, index: usize, locale: Locale) -> String {
    let kind = analysis.equilibria[index].kind;
    let name = locale.word(if kind == Kind::Endemic {
        "stability.endemic"
    } else {
        "stability.disease_free"
    });
    let same = |equilibria: &[Equilibrium]| {
        equilibria
            .iter()
            .filter(|equilibrium| equilibrium.kind == kind)
            .count()
    };
    if same(&analysis.equilibria) > 1 {
        format!("{name} {}", same(&analysis.equilibria[..=index]))
    } else {
        name
    }
}

pub fn blocks(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<Block> {
    if analysis.equilibria.is_empty() {
        return Vec::new();
    }
    let model = scenario.model();
    let titles = (0..analysis.equilibria.len()).map(|index| title(analysis, index, locale));
    let row = |head: Cell, cell: &dyn Fn(&Equilibrium) -> String| {
        std::iter::once(head)
            .chain(
                analysis
                    .equilibria
                    .iter()
                    .map(|equilibrium| cell(equilibrium).into()),
            )
            .collect::<Vec<_>>()
    };
    let verdicts = row(locale.word("column.verdict").into(), &|equilibrium| {
        verdict(equilibrium.verdict, locale)
    });
    let states = analysis
        .space
        .active
        .iter()
        .take(super::model::listed(locale))
        .map(|at| {
            row(Cell::name(&model.names[*at]), &|equilibrium| {
                locale.significant(equilibrium.state[*at], 5)
            })
        });
    let residuals = row(locale.word("column.residual").into(), &|equilibrium| {
        locale.significant(equilibrium.residual, 1)
    });
    let table = Table::new(locale.word("caption.equilibria"))
        .column(Align::Left, "")
        .numbers_under(titles);
    let mut blocks = vec![
        table.rows([verdicts].into_iter().chain(states).chain([residuals])),
        Block::Paragraph(remarks(model, analysis, locale).join(" ")),
    ];
    blocks.extend(super::model::omitted(analysis.space.active.len(), locale));
    let detailed = || {
        analysis
            .equilibria
            .iter()
            .enumerate()
            .take(DETAILED)
            .filter(|(_, equilibrium)| !equilibrium.eigenvalues.is_empty())
    };
    for (index, equilibrium) in detailed() {
        blocks.push(Block::Heading(format!(
            "{}: {}",
            title(analysis, index, locale),
            verdict(equilibrium.verdict, locale)
        )));
        blocks.extend(details(model, analysis, equilibrium, locale));
    }
    let charts: Vec<Chart> = detailed()
        .map(|(index, equilibrium)| {
            plane(
                title(analysis, index, locale),
                &equilibrium.eigenvalues,
                locale,
            )
        })
        .collect();
    blocks.extend((!charts.is_empty()).then(|| {
        Block::Figure(Figure {
            caption: locale.word("caption.plane"),
            charts,
        })
    }));
    blocks
}

fn remarks(model: &Model, analysis: &Analysis, locale: Locale) -> Vec<String> {
    let mut remarks = vec![locale.word("stability.meaning")];
    remarks.extend(
        (analysis.endemic().count() == 0 && !model.infected.is_empty())
            .then(|| locale.word("stability.no_endemic")),
    );
    if !analysis.space.tallies.is_empty() {
        remarks.push(say!(
            locale,
            "stability.tallies",
            names = listing(
                analysis
                    .space
                    .tallies
                    .iter()
                    .map(|tally| &model.names[*tally])
            )
        ));
    }
    if !analysis.space.laws.is_empty() {
        let term = |(compartment, weight): &(usize, f64)| {
            Expr::Number(*weight) * Expr::Name(model.names[*compartment].clone())
        };
        remarks.push(say!(
            locale,
            "stability.conserved",
            totals = listing(
                analysis
                    .space
                    .laws
                    .iter()
                    .map(|law| Expr::sum(law.weights.iter().map(term)).to_string())
            )
        ));
    }
    for other in analysis.other_equilibria.iter().take(DETAILED) {
        let empty = analysis
            .space
            .active
            .iter()
            .filter(|at| other.state[**at] == 0.0 && !model.is_infected(**at))
            .map(|at| &model.names[*at]);
        let key = if empty.clone().next().is_some() {
            "stability.other"
        } else {
            "stability.other_positive"
        };
        remarks.push(say!(
            locale,
            key,
            names = listing(empty),
            verdict = verdict(other.verdict, locale)
        ));
    }
    remarks
}

fn details(
    model: &Model,
    analysis: &Analysis,
    equilibrium: &Equilibrium,
    locale: Locale,
) -> Vec<Block> {
    let (values, independent) = (&equilibrium.eigenvalues, analysis.space.independent());
    let rows = values
        .iter()
        .take(EIGENVALUE_LIMIT)
        .enumerate()
        .map(|(index, value)| {
            [
                (index + 1).to_string(),
                locale.number(value.re),
                locale.number(value.im),
            ]
        });
    let caption = if values.len() > EIGENVALUE_LIMIT {
        say!(
            locale,
            "caption.eigenvalues_part",
            shown = EIGENVALUE_LIMIT,
            count = values.len()
        )
    } else {
        locale.word("caption.eigenvalues")
    };
    let mut blocks = vec![
        Table::new(caption)
            .numbers(
                locale,
                &["column.number", "column.real", "column.imaginary"],
            )
            .rows(rows),
    ];
    if let (Some(coefficients), Some(routh)) = (&equilibrium.polynomial, &equilibrium.routh) {
        blocks.push(Block::Equations(vec![Equation {
            left: Math::new("det(sI - J)", "det(s I - J)"),
            right: polynomial(coefficients, locale),
        }]));
        blocks.push(routh_table(routh, locale));
    }
    let positive = values.iter().filter(|value| value.re > 0.0).count();
    blocks.push(Block::Paragraph(
        match (&equilibrium.routh, equilibrium.verdict) {
            (_, Verdict::Marginal) => locale.word("stability.zero_eigenvalue"),
            (_, Verdict::Undecided) => locale.word("equilibria.undecided"),
            (Some(routh), _) => say!(
                locale,
                "stability.both_tests",
                positive = positive,
                changes = routh.sign_changes
            ),
            (None, _) => say!(locale, "stability.eigenvalues_only", positive = positive),
        },
    ));
    if independent.len() <= MATRIX_LIMIT {
        blocks.push(matrix(
            locale.word("caption.jacobian"),
            model,
            &independent,
            |row, column| {
                locale
                    .significant(equilibrium.jacobian[(row, column)], 3)
                    .into()
            },
        ));
    }
    blocks
}

fn polynomial(coefficients: &[f64], locale: Locale) -> Math {
    let mut math = Math {
        plain: String::new(),
        terms: Vec::new(),
    };
    for (index, coefficient) in coefficients
        .iter()
        .enumerate()
        .filter(|(_, coefficient)| **coefficient != 0.0)
    {
        let (plain, typst) = match coefficients.len() - 1 - index {
            0 => (String::new(), String::new()),
            1 => ("s".to_owned(), "s".to_owned()),
            power => (format!("s^{power}"), format!("s^({power})")),
        };
        let (sign, size) = (
            if *coefficient < 0.0 { '-' } else { '+' },
            locale.number(coefficient.abs()),
        );
        math.plain += (if index == 0 {
            plain
        } else {
            format!(" {sign} {size} {plain}")
        })
        .trim_end();
        math.terms.push(if index == 0 {
            typst
        } else {
            format!("{sign} \"{size}\" thin {typst}")
        });
    }
    math
}

fn routh_table(routh: &RouthTable, locale: Locale) -> Block {
    /// More columns would not fit across a page, and the first alone decides.
    const WIDEST: usize = 6;
    let full = routh.rows[0].entries.len();
    let (width, caption) = if full > WIDEST {
        (1, "caption.routh_first")
    } else {
        (full, "caption.routh")
    };
    let rows = routh.rows.iter().map(|row| {
        let entries = (0..width).map(|at| {
            row.entries
                .get(at)
                .map_or(String::new(), |entry| locale.number(*entry))
        });
        let repair = row.repair.map_or(String::new(), |repair| {
            locale.word(if repair == Repair::ZeroRow {
                "stability.zero_row"
            } else {
                "stability.zero_pivot"
            })
        });
        std::iter::once(Cell::from(Math::new(
            format!("s^{}", row.power),
            format!("s^({})", row.power),
        )))
        .chain(entries.chain([repair]).map(Cell::from))
    });
    Table::new(locale.word(caption))
        .words(locale, &["column.row"])
        .numbers_under((1..=width).map(|column| column.to_string()))
        .words(locale, &["column.note"])
        .rows(rows)
}

/// Both axes are logarithmic away from zero, because the slow eigenvalues decide and would else sit on the axis.
fn plane(title: String, eigenvalues: &[Eigenvalue], locale: Locale) -> Chart {
    let sizes = || {
        eigenvalues
            .iter()
            .flat_map(|value| [value.re.abs(), value.im.abs()])
            .filter(|size| *size > 0.0)
            .map(f64::log10)
    };
    let (least, most) = (
        sizes().reduce(f64::min).unwrap_or(0.0).floor() - 1.0,
        sizes().reduce(f64::max).unwrap_or(0.0).ceil(),
    );
    let warp = |value: f64| {
        if value == 0.0 {
            0.0
        } else {
            value.signum() * (value.abs().log10() - least)
        }
    };
    let reach = most - least + 0.4;
    let powers = [most, ((most + least) / 2.0).ceil().min(most - 1.0)]
        .into_iter()
        .filter(|power| *power > least);
    let mut ticks: Vec<(f64, String)> = powers
        .flat_map(|power| [-1.0, 1.0].map(|sign| sign * 10f64.powf(power)))
        .chain([0.0])
        .map(|value| (warp(value), locale.number(value)))
        .collect();
    ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
    let dots = |is_positive: bool| {
        Mark::old_dots(
            eigenvalues
                .iter()
                .filter(|value| (value.re > 0.0) == is_positive)
                .map(|value| (warp(value.re), warp(value.im)))
                .collect(),
        )
    };
    let mut chart = Chart::new(title, locale.word("column.real"))
        .line("", Ink::Grey, &[0.0, 0.0], &[-reach, reach])
        .with("", Ink::Blue, dots(false))
        .with("", Ink::Red, dots(true));
    for axis in [&mut chart.x, &mut chart.y] {
        (axis.scale, axis.range) = (
            Scale::old_named(ticks.clone()),
            Some(crate::base::bounds::Bounds::from_array([-reach, reach])),
        );
    }
    chart
}
