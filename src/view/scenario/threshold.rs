//! R0 with its derivation.

use super::{
    matrix::{MATRIX_LIMIT, matrix_table},
    season,
    wording::has_vectors,
};
use crate::{
    analysis::{Analysis, Derivation, Entry, Matrix, Threshold},
    base::text::{Locale, say},
    expr::print::typst_name,
    model::{Compartment, Model},
    scenario::Scenario,
    view::{Block, Equation, Math},
};

/// The significant digits of R0 and of the disease-free state in the derivation.
const DIGITS: usize = 6;

/// The method, its steps, R0 and what it means. Nothing for a model without an R0.
pub fn blocks(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<Block> {
    let Some(threshold) = &analysis.threshold else {
        return Vec::new();
    };

    let section = Section {
        model: scenario.model(),
        analysis,
        threshold,
        locale,
    };

    let meaning = section.meaning().into_iter().map(Block::Paragraph);
    let mut derivation = vec![Block::Paragraph(locale.word("threshold.method"))];
    derivation.extend(section.steps());
    derivation.extend(section.result());

    // With seasons, the matrices only show how one frozen value comes about.
    let Some(own) = &threshold.season else {
        return derivation.into_iter().chain(meaning).collect();
    };
    let mut blocks = season::threshold(scenario, own, locale);
    blocks.extend(meaning);
    blocks.push(Block::Heading(locale.word("threshold.at_time_zero")));
    blocks.push(Block::Paragraph(locale.word("threshold.only_frozen")));
    blocks.extend(derivation);
    blocks
}

/// What the section is made from.
struct Section<'a> {
    model: &'a Model,
    analysis: &'a Analysis,
    threshold: &'a Threshold,
    locale: Locale,
}

impl Section<'_> {
    /// The way to the matrix K: in formulas if there are any, or else in numbers if they fit.
    fn steps(&self) -> Vec<Block> {
        let size = self.infected().len();
        let Some(matrices) = &self.threshold.matrices else {
            let method = say!(self.locale, "threshold.iterated", count = size);
            return vec![Block::Paragraph(method)];
        };
        let fits = size <= MATRIX_LIMIT;

        // Formulas for each level would fill pages with what the indexed equations say once.
        let derivation = self.threshold.derivation.as_ref();
        let mut blocks = match derivation.filter(|_| self.model.indexed.is_none()) {
            Some(derivation) => self.formulas(derivation),
            None if fits => vec![
                self.numbers("caption.f", &matrices.f),
                self.numbers("caption.v", &matrices.v),
            ],
            None => {
                let excuse = say!(self.locale, "threshold.too_large", count = size);
                vec![Block::Paragraph(excuse)]
            }
        };

        // With one infected compartment, K is R0 itself.
        if fits && size > 1 {
            blocks.push(self.numbers("caption.k", &matrices.k));
        }
        blocks
    }

    /// The rows and columns of the matrices.
    fn infected(&self) -> &[Compartment] {
        &self.analysis.space.infected
    }

    /// A matrix over the infected compartments, under the caption with this key.
    fn numbers(&self, caption: &'static str, matrix: &Matrix) -> Block {
        let caption = self.locale.word(caption);
        let format = |entry| self.locale.number(entry);
        matrix_table(caption, self.model, self.infected(), matrix, format)
    }

    /// The disease-free state, F and V, and K if it leads on to a formula for R0.
    fn formulas(&self, derivation: &Derivation) -> Vec<Block> {
        let active = self.analysis.space.active.iter();
        let state = active
            .filter(|&&at| !self.model.is_infected(at))
            .map(|&at| self.resting_value(derivation, at))
            .collect();
        let mut blocks = self.step("threshold.state", state);

        let mut f_and_v = self.entries("F", &derivation.f);
        f_and_v.extend(self.entries("V", &derivation.v));
        blocks.extend(self.step("threshold.f_and_v", f_and_v));

        if derivation.r0.is_some() && self.infected().len() > 1 {
            blocks.extend(self.step("threshold.k", self.entries("K", &derivation.k)));
        }
        blocks
    }

    /// Equations after the sentence that introduces them, or nothing if there are none.
    fn step(&self, introduction: &'static str, equations: Vec<Equation>) -> Vec<Block> {
        if equations.is_empty() {
            return Vec::new();
        }
        vec![
            Block::Paragraph(self.locale.word(introduction)),
            Block::Equations(equations),
        ]
    }

    /// `S* = b / mu = 1000`, or the number alone where a formula would add nothing.
    fn resting_value(&self, derivation: &Derivation, compartment: Compartment) -> Equation {
        let value = self.threshold.disease_free[compartment];
        let value = self.locale.significant(value, DIGITS);

        let right = match &derivation.state[compartment] {
            Some(formula) if formula.constant().is_none() => {
                Math::of(formula, self.locale.lang).equal_to(&value)
            }
            _ => Math::new(&value, format!("\"{value}\"")),
        };

        Equation {
            left: Math::name(&derivation.symbols[compartment]),
            right,
        }
    }

    /// `F[E, I] = beta` for each entry of the matrix with this letter.
    fn entries(&self, letter: &str, entries: &[Entry]) -> Vec<Equation> {
        let model = self.model;
        let mut equations = Vec::new();

        for entry in entries {
            let row = &model.names[self.infected()[entry.row]];
            let column = &model.names[self.infected()[entry.column]];
            let indices = format!("{} \\, {}", typst_name(row), typst_name(column));

            equations.push(Equation {
                left: Math::new(
                    format!("{letter}[{row}, {column}]"),
                    format!("{letter} lr([{indices}])"),
                ),
                right: Math::of(&entry.formula, self.locale.lang),
            });
        }
        equations
    }

    /// R0 as its closed form, or else as the spectral radius, and its value.
    fn result(&self) -> Vec<Block> {
        let value = self.locale.significant(self.threshold.radius, DIGITS);
        let symbol = match self.threshold.season {
            Some(_) => Math::new("R(0)", "R(0)"),
            None => Math::new("R0", "R_0"),
        };
        let equal_to = |right: Math| Equation {
            left: symbol.clone(),
            right: right.equal_to(&value),
        };

        let formula = self.threshold.formula();
        match formula.filter(|_| self.model.indexed.is_none()) {
            Some(formula) if !formula.is_zero() => {
                let formula = Math::of(formula, self.locale.lang);
                self.step("threshold.closed_form", vec![equal_to(formula)])
            }
            _ => {
                let radius = Math::new("rho(F V^-1)", "rho(F V^(-1))");
                self.step("threshold.no_closed_form", vec![equal_to(radius)])
            }
        }
    }

    /// A paragraph for each number that goes with R0.
    fn meaning(&self) -> Vec<String> {
        let locale = self.locale;
        let mut paragraphs = Vec::new();

        if has_vectors(self.model) || self.model.counts_passages() {
            paragraphs.push(self.per_person());
        }

        if let Some(share) = self.analysis.share_to_immunise()
            && let Some(number) = self.threshold.per_person
        {
            paragraphs.push(say!(
                locale,
                "threshold.immunise",
                number = locale.ratio(number),
                share = locale.percent(share)
            ));
        }

        if let Some(number) = self.analysis.r_start {
            let number = locale.ratio(number);
            paragraphs.push(say!(locale, "threshold.at_start", number = number));
        }

        if let Some(range) = self.analysis.frozen_range
            && self.analysis.is_frozen()
        {
            let low = locale.ratio(range.lower);
            let high = locale.ratio(range.upper);
            paragraphs.push(say!(locale, "threshold.frozen", low = low, high = high));
        }
        paragraphs
    }

    /// How R0 relates to the people that one person infects.
    fn per_person(&self) -> String {
        let Some(number) = self.threshold.per_person else {
            return self.locale.word("threshold.reservoir");
        };

        let key = if self.model.counts_passages() {
            "threshold.passages"
        } else if self.threshold.per_person_is_square() {
            "threshold.square"
        } else {
            "threshold.type_number"
        };
        say!(self.locale, key, number = self.locale.ratio(number))
    }
}
