//! What the run tab can chart.

use std::slice;

use crate::model::Model;

/// One line of the run tab, by the columns of the curve that add up to it.
pub enum Series {
    /// The infected people together.
    Infected(Vec<usize>),
    Compartment(usize),
    /// Cumulative cases, in the column after the compartments.
    Cases(usize),
}

impl Series {
    /// All the series of a model, in the order in which they are listed.
    pub fn all(model: &Model) -> Vec<Self> {
        let mut all = Vec::new();

        // The sum of one compartment would only repeat it.
        let infected = model.infected_people();
        if infected.len() > 1 {
            all.push(Self::Infected(infected));
        }

        all.extend((0..model.size()).map(Self::Compartment));
        if model.cases.is_some() {
            all.push(Self::Cases(model.size()));
        }
        all
    }

    /// The position of the series to show first: the infected people, if the model has any.
    pub fn first_choice(model: &Model) -> usize {
        let infected = model.infected_people();
        Self::all(model)
            .iter()
            .position(|series| series.columns() == infected)
            .unwrap_or(0)
    }

    /// The columns of the curve that add up to the series.
    pub fn columns(&self) -> &[usize] {
        match self {
            Self::Infected(columns) => columns,
            Self::Compartment(column) | Self::Cases(column) => slice::from_ref(column),
        }
    }
}
