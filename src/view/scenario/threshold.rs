//! R0 with its derivation.

use super::summary::has_vectors;
use crate::{
    analysis::{Analysis, Derivation, Matrix, Threshold, starred},
    base::text::{Locale, say},
    expr::print::typst_name,
    model::{Compartment, Model},
    scenario::Scenario,
    view::{Align, Block, Cell, Equation, Math, Table},
};

/// A matrix with more rows than this is left to the JSON.
pub const MATRIX_LIMIT: usize = 12;

pub fn matrix(
    caption: String,
    model: &Model,
    compartments: &[Compartment],
    entry: impl Fn(usize, usize) -> Cell,
) -> Block {
    let name = |index: usize| Cell::name(&model.names[compartments[index]]);
    let (size, entry) = (compartments.len(), &entry);
    Table::new(caption)
        .column(Align::Left, "")
        .numbers_under((0..size).map(name))
        .rows((0..size).map(|row| {
            std::iter::once(name(row)).chain((0..size).map(move |column| entry(row, column)))
        }))
}

pub fn blocks(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<Block> {
    let Some(threshold) = &analysis.threshold else {
        return Vec::new();
    };
    let (model, matrices) = (scenario.model(), &threshold.matrices);
    let mut blocks = vec![Block::Paragraph(locale.word("threshold.method"))];
    let numbers = |key: &'static str, numbers: &Matrix| {
        matrix(locale.word(key), model, &model.infected, |row, column| {
            locale.number(numbers[(row, column)]).into()
        })
    };
    match &threshold.derivation {
        Some(derivation) => blocks.extend(derivation_blocks(
            model, analysis, threshold, derivation, locale,
        )),
        None if model.infected.len() <= MATRIX_LIMIT => blocks.extend([
            numbers("caption.f", &matrices.f),
            numbers("caption.v", &matrices.v),
        ]),
        None => blocks.push(Block::Paragraph(say!(
            locale,
            "threshold.too_large",
            count = model.infected.len()
        ))),
    }
    blocks.extend(
        (model.infected.len() <= MATRIX_LIMIT && model.infected.len() > 1)
            .then(|| numbers("caption.k", &matrices.k)),
    );
    let value = locale.significant(matrices.radius, 6);
    let (key, right) = match threshold
        .derivation
        .as_ref()
        .and_then(|derivation| derivation.r0.as_ref())
    {
        Some(formula) if !formula.is_zero() => {
            ("threshold.closed_form", Math::of(formula, locale.lang))
        }
        _ => (
            "threshold.no_closed_form",
            Math::new("rho(F V^-1)", "rho(F V^(-1))"),
        ),
    };
    blocks.extend([
        Block::Paragraph(locale.word(key)),
        Block::Equations(vec![Equation {
            left: Math::new("R0", "R_0"),
            right: right.equal_to(&value),
        }]),
    ]);
    blocks.extend(
        meaning(scenario, analysis, threshold, locale)
            .into_iter()
            .map(Block::Paragraph),
    );
    blocks
}

fn derivation_blocks(
    model: &Model,
    analysis: &Analysis,
    threshold: &Threshold,
    derivation: &Derivation,
    locale: Locale,
) -> Vec<Block> {
    let state = analysis
        .space
        .active
        .iter()
        .filter(|compartment| !model.is_infected(**compartment))
        .map(|compartment| {
            let value = locale.significant(threshold.disease_free[*compartment], 6);
            let right = match derivation
                .state
                .iter()
                .find(|(own, expr)| own == compartment && expr.constant().is_none())
            {
                Some((_, expr)) => Math::of(expr, locale.lang).equal_to(&value),
                None => Math::new(&value, format!("\"{value}\"")),
            };
            Equation {
                left: Math::name(&starred(&model.names[*compartment])),
                right,
            }
        });
    let entry = |letter: &str, row: usize, column: usize, expr| {
        let [row, column] = [row, column].map(|index| &model.names[model.infected[index]]);
        Equation {
            left: Math::new(
                format!("{letter}[{row}, {column}]"),
                format!(
                    "{letter} lr([{} \\, {}])",
                    typst_name(row),
                    typst_name(column)
                ),
            ),
            right: Math::of(expr, locale.lang),
        }
    };
    let size = model.infected.len();
    let positions = || (0..size).flat_map(|row| (0..size).map(move |column| (row, column)));
    let f = positions()
        .filter(|(row, column)| !derivation.f[*row][*column].is_zero())
        .map(|(row, column)| entry("F", row, column, &derivation.f[row][column]));
    let v = positions()
        .filter(|(row, column)| !derivation.v[*row][*column].is_zero())
        .map(|(row, column)| entry("V", row, column, &derivation.v[row][column]));
    let k = derivation
        .k
        .iter()
        .filter(|_| derivation.r0.is_some() && size > 1)
        .map(|(row, column, expr)| entry("K", *row, *column, expr));
    let steps: [(&'static str, Vec<Equation>); 3] = [
        ("threshold.state", state.collect()),
        ("threshold.f_and_v", f.chain(v).collect()),
        ("threshold.k", k.collect()),
    ];
    steps
        .into_iter()
        .filter(|(_, equations)| !equations.is_empty())
        .flat_map(|(key, equations)| {
            [
                Block::Paragraph(locale.word(key)),
                Block::Equations(equations),
            ]
        })
        .collect()
}

fn meaning(
    scenario: &Scenario,
    analysis: &Analysis,
    threshold: &Threshold,
    locale: Locale,
) -> Vec<String> {
    let r0 = threshold.matrices.radius;
    let per_person = has_vectors(scenario).then(|| match threshold.per_person {
        Some(number) if (number - r0 * r0).abs() <= 1e-9 * number => {
            say!(locale, "threshold.square", number = locale.ratio(number))
        }
        Some(number) => say!(
            locale,
            "threshold.type_number",
            number = locale.ratio(number)
        ),
        None => locale.word("threshold.reservoir"),
    });
    let immunise = threshold
        .share_to_immunise()
        .zip(threshold.per_person)
        .filter(|_| !analysis.depends_on_time);
    let immunise = immunise.map(|(share, number)| {
        say!(
            locale,
            "threshold.immunise",
            number = locale.ratio(number),
            share = locale.percent(share)
        )
    });
    let at_start = analysis
        .r_start
        .map(|number| say!(locale, "threshold.at_start", number = locale.ratio(number)));
    let frozen = analysis.frozen_range.map(|[low, high]| {
        say!(
            locale,
            "threshold.frozen",
            low = locale.ratio(low),
            high = locale.ratio(high)
        )
    });
    [per_person, immunise, at_start, frozen]
        .into_iter()
        .flatten()
        .collect()
}
