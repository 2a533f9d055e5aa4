//! A measured series, such as the temperature, which formulas use by its name.

use std::sync::Arc;

use serde::Serialize;

use crate::{
    base::{
        bounds::Bounds,
        text::{Label, Message, msg},
        yaml::Place,
    },
    expr::{
        Name,
        curve::{Between, Measured},
    },
};

/// The most series that a scenario may have, each level of a stratified one counting.
pub const SERIES_LIMIT: usize = 10_000;

/// A series, with what the scenario says about it.
#[derive(Clone, Debug)]
pub struct Series {
    pub name: Name,
    pub label: Option<Label>,
    /// The same without any level added.
    pub common_label: Option<Label>,
    pub unit: Option<Label>,
    pub source: Option<Label>,
    /// Made up to show how the model behaves, not measured.
    pub illustrative: bool,
    /// The file and the column, as the scenario names them.
    pub file: String,
    pub column: String,
    pub measured: Arc<Measured>,
    /// The times of its first row and its last.
    pub rows: Bounds,
    /// The times at which it has a value.
    pub known: Bounds,
    pub after: After,
    pub usual: Usual,
    pub place: Place,
}

impl Series {
    /// The times for which the rows themselves give its value. A last step lasts as long as the
    /// one before it.
    pub fn given(&self) -> Bounds {
        let course = &self.measured.course;
        if self.after == After::Refuse {
            return self.known;
        }
        if course.between() == Between::Linear {
            return self.rows;
        }

        let Bounds { lower, upper } = self.rows;
        let mut times = course.knots().iter().map(|knot| knot.time);
        let next = times.clone().find(|time| *time > upper);
        let before = times.rfind(|time| *time < upper).unwrap_or(upper);
        Bounds::new(lower, next.unwrap_or(2.0 * upper - before))
    }
}

/// What a series is outside its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum After {
    /// Unknown, so that a run which needs it there is refused.
    Refuse,
    /// The nearest row.
    Hold,
    /// The mean of the same month or week of the year.
    Seasonal,
}

/// What repeats in place of a series, where R0 needs rates that repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Usual {
    AverageYear,
    /// All of it, since it is shorter than a year.
    WholeSpan,
}

impl Usual {
    /// Tells a reader which of the two an R0 belongs to.
    pub fn remark(self) -> Message {
        match self {
            Self::AverageYear => msg!("r0.average_year"),
            Self::WholeSpan => msg!("r0.whole_span"),
        }
    }
}
