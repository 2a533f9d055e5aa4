//! From a series' rows to its curves: the one that runs follow, and its usual year.

use jiff::{ToSpan, civil::Date};

use super::Clock;
use crate::{
    base::bounds::Bounds,
    expr::{
        TimeUnit,
        curve::{Between, Curve, Knot, Measured},
    },
    model::{After, Usual},
};

/// Rows that cover this share of a year cover a year, as 52 weeks do.
const WHOLE_YEAR: f64 = 0.98;

/// Rows that are usually this many days apart or more are grouped by month, and others by week.
const MONTHLY_FROM_DAYS: f64 = 27.0;

/// Rows that are usually fewer days apart than this are finer than weeks.
const WEEKLY_FROM_DAYS: f64 = 6.5;

/// How many years before the start and after the end a seasonal series is laid out. Fits and
/// delays may reach beyond the scenario's own run.
const SPARE_YEARS: f64 = 30.0;

/// The most periods that it is laid out for in either direction.
const MOST_PERIODS: i32 = 100_000;

/// The rows of one series.
pub struct Record<'a> {
    /// At least two, in the order of their times.
    knots: Vec<Knot>,
    between: Between,
    clock: &'a Clock,
    /// The median time between two rows.
    spacing: f64,
}

/// The parts into which the year is cut.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Month,
    Week,
}

impl Part {
    fn in_a_year(self) -> usize {
        match self {
            Self::Month => 12,
            Self::Week => 52,
        }
    }
}

impl<'a> Record<'a> {
    /// `None` with fewer than two rows, whose times must rise.
    pub fn new(knots: Vec<Knot>, between: Between, clock: &'a Clock) -> Option<Self> {
        let mut gaps: Vec<f64> = knots
            .windows(2)
            .map(|two| two[1].time - two[0].time)
            .collect();
        gaps.sort_by(f64::total_cmp);
        let spacing = *gaps.get(gaps.len().saturating_sub(1) / 2)?;

        Some(Self {
            knots,
            between,
            clock,
            spacing,
        })
    }

    /// The times of the first row and the last.
    pub fn rows(&self) -> Bounds {
        Bounds::new(self.knots[0].time, self.knots[self.knots.len() - 1].time)
    }

    pub fn spans_a_year(&self) -> bool {
        self.end_of_last_period() - self.rows().lower >= WHOLE_YEAR * self.year()
    }

    pub fn usual(&self) -> Usual {
        if self.spans_a_year() {
            Usual::AverageYear
        } else {
            Usual::WholeSpan
        }
    }

    /// The curves, and the times at which the one for runs has a value.
    pub fn measured(&self, after: After) -> (Measured, Bounds) {
        let (knots, known) = match after {
            After::Refuse => (
                self.knots.clone(),
                Bounds::new(self.rows().lower, self.end()),
            ),
            After::Hold => (
                self.knots.clone(),
                Bounds::new(f64::NEG_INFINITY, f64::INFINITY),
            ),
            After::Seasonal => {
                let knots = self.with_usual_periods();
                let known = Bounds::new(knots[0].time, knots[knots.len() - 1].time);
                (knots, known)
            }
        };

        let usual = match self.usual() {
            Usual::AverageYear => self.average_year(),
            Usual::WholeSpan => self.whole_span(),
        };
        let measured = Measured {
            course: Curve::new(knots, self.between),
            usual: Curve::repeating(usual, self.between),
        };
        (measured, known)
    }

    /// The length of a year in the scenario's unit.
    fn year(&self) -> f64 {
        TimeUnit::Year.days() / self.clock.unit.days()
    }

    fn part(&self) -> Part {
        if self.spacing * self.clock.unit.days() >= MONTHLY_FROM_DAYS {
            Part::Month
        } else {
            Part::Week
        }
    }

    /// Where the rows' own values end. A step holds for one more period.
    fn end(&self) -> f64 {
        match self.between {
            Between::Linear => self.rows().upper,
            Between::Steps => self.end_of_last_period(),
        }
    }

    /// When a next row would be due. Months have the calendar's lengths.
    fn end_of_last_period(&self) -> f64 {
        let last = self.rows().upper;
        let months = (self.spacing / self.year() * 12.0).round();
        let is_in_months = (self.spacing / self.year() * 12.0 - months).abs() < 0.1 * months;

        let by_calendar = self.on_calendar(last, |date| {
            date.checked_add((months.min(1200.0) as i32).months()).ok()
        });
        by_calendar
            .filter(|_| is_in_months)
            .unwrap_or(last + self.spacing)
    }

    /// The time of the date that `change` makes of a time's, if there is a calendar.
    fn on_calendar(&self, time: f64, change: impl Fn(Date) -> Option<Date>) -> Option<f64> {
        self.clock.time_of(change(self.clock.date_at(time)?)?)
    }

    /// The month or the ISO week of the year in which a time falls, from 0. Week 53 counts as 52.
    /// Without a calendar, years begin at time 0, and a time belongs to the part that begins nearest.
    fn part_at(&self, time: f64) -> usize {
        let count = self.part().in_a_year();
        match (self.clock.date_at(time), self.part()) {
            (Some(date), Part::Month) => date.month() as usize - 1,
            (Some(date), Part::Week) => (date.iso_week_date().week() as usize).min(count) - 1,
            (None, _) => {
                let parts = (time / self.year() * count as f64).round();
                parts.rem_euclid(count as f64) as usize % count
            }
        }
    }

    /// The mean of the rows in each part of the year, where it has any.
    fn means(&self) -> Vec<Option<f64>> {
        let mut sums = vec![(0.0, 0.0); self.part().in_a_year()];
        for knot in &self.knots {
            let (sum, count) = &mut sums[self.part_at(knot.time)];
            *sum += knot.value;
            *count += 1.0;
        }
        let means = sums
            .into_iter()
            .map(|(sum, count)| (count > 0.0).then(|| sum / count));
        means.collect()
    }

    /// The rows, with each month's or week's mean in the periods before and after them.
    fn with_usual_periods(&self) -> Vec<Knot> {
        let means = self.means();
        let usual_at = |time: f64| {
            Some(Knot {
                time,
                value: means[self.part_at(time)]?,
            })
        };

        let spare = SPARE_YEARS * self.year();
        let Bounds {
            lower: first,
            upper: last,
        } = self.rows();
        let earlier = (1..=MOST_PERIODS).map_while(|count| self.periods_from(first, -count));
        let later = (1..=MOST_PERIODS).map_while(|count| self.periods_from(last, count));

        let mut knots: Vec<Knot> = earlier
            .take_while(|time| *time > -spare)
            .filter_map(usual_at)
            .collect();
        knots.reverse();
        knots.extend(&self.knots);

        // The last row of a daily series holds for its day, and not for a week.
        let next = self.end_of_last_period();
        if self.is_finer_than_weeks() {
            knots.extend(usual_at(next));
        }
        let end = self.clock.end.max(last) + spare;
        knots.extend(later.take_while(|time| *time < end).filter_map(usual_at));

        knots.dedup_by(|later, earlier| later.time <= earlier.time);
        knots
    }

    fn is_finer_than_weeks(&self) -> bool {
        self.spacing * self.clock.unit.days() < WEEKLY_FROM_DAYS
    }

    /// The time so many months or weeks from a row's. Rows that are finer than weeks go on with
    /// the calendar's own weeks: from Monday in steps, and in lines through Thursday.
    fn periods_from(&self, time: f64, count: i32) -> Option<f64> {
        if self.clock.start.is_none() {
            let length = match self.part() {
                Part::Month => TimeUnit::Month,
                Part::Week => TimeUnit::Week,
            };
            return Some(time + f64::from(count) * length.days() / self.clock.unit.days());
        }

        self.on_calendar(time, |date| match self.part() {
            Part::Month => date.checked_add(count.months()).ok(),
            Part::Week if self.is_finer_than_weeks() => {
                let wanted = if self.between == Between::Steps { 0 } else { 3 };
                let shift = wanted - i32::from(date.weekday().to_monday_zero_offset());
                date.checked_add((7 * count + shift).days()).ok()
            }
            Part::Week => date.checked_add(count.weeks()).ok(),
        })
    }

    /// The mean of each part of the year, in parts of equal length that lie where the rows do.
    fn average_year(&self) -> Vec<Knot> {
        let year = self.year();
        let length = year / self.part().in_a_year() as f64;

        // Each row tells when the year's first part is, give or take whole years.
        let origin_of = |knot: &Knot| knot.time - self.part_at(knot.time) as f64 * length;
        let first = origin_of(&self.knots[0]);
        let strays = self
            .knots
            .iter()
            .map(|knot| (origin_of(knot) - first + year / 2.0).rem_euclid(year) - year / 2.0);
        let mut origin = first + strays.sum::<f64>() / self.knots.len() as f64;

        // The mean time of a week's days is its middle, but a step begins at its start.
        if self.between == Between::Steps && self.is_finer_than_weeks() {
            origin -= (length - self.spacing) / 2.0;
        }

        let parts = self.means().into_iter().enumerate();
        let mut knots: Vec<Knot> = parts
            .filter_map(|(at, mean)| {
                Some(Knot {
                    time: origin + at as f64 * length,
                    value: mean?,
                })
            })
            .collect();
        knots.push(Knot {
            time: knots[0].time + year,
            ..knots[0]
        });
        knots
    }

    /// The rows as one round of a curve that repeats.
    fn whole_span(&self) -> Vec<Knot> {
        let mut knots = self.knots.clone();
        if self.between == Between::Steps {
            knots.push(Knot {
                time: self.end(),
                ..knots[0]
            });
        }
        knots
    }
}
