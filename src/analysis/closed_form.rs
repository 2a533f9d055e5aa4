//! R0 as a formula, derived from the model and checked against the number.

use super::{
    linear::{irreducible_blocks, select, spectral_radius},
    reproduction::NextGeneration,
};
use crate::{
    expr::{
        Expr, Function, Name,
        algebra::{Algebra, Atom, Rational},
    },
    model::{Compartment, Evaluator, Model},
    scenario::Scenario,
};

const INFECTED_LIMIT: usize = 12;
const COMPARTMENT_LIMIT: usize = 30;
/// A formula with more nodes than this explains nothing.
const SIZE_LIMIT: usize = 220;

type Square = Vec<Vec<Rational>>;

/// A starred name in any of these stands for a compartment at the disease-free state.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// The disease-free state, as far as it could be solved for.
    pub state: Vec<(Compartment, Expr)>,
    pub f: Vec<Vec<Expr>>,
    pub v: Vec<Vec<Expr>>,
    /// The entries of F·V⁻¹ that are not zero, by row and column.
    pub k: Vec<(usize, usize, Expr)>,
    pub r0: Option<Expr>,
}

pub fn starred(name: &str) -> Name {
    format!("{name}*").into()
}

fn agrees(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-7 * a.abs().max(b.abs())
}

pub fn derive(
    scenario: &Scenario,
    rates: &Evaluator<'_>,
    state: &[f64],
    numbers: &NextGeneration,
) -> Option<Derivation> {
    let model = scenario.model();
    if model.infected.len() > INFECTED_LIMIT || model.size() > COMPARTMENT_LIMIT {
        return None;
    }
    let value_of = |name: &str| match name.strip_suffix('*').and_then(|name| model.position(name)) {
        Some(compartment) => state[compartment],
        None => scenario.parameter_value(rates, name),
    };
    let names = scenario
        .parameters
        .iter()
        .map(|parameter| parameter.name().clone())
        .chain(model.names.iter().map(|name| starred(name)));
    let mut algebra = Algebra::new(names, &value_of);
    let infections = slopes(&mut algebra, model, |compartment| {
        model.new_infections[compartment].clone()
    })?;
    let transitions = slopes(&mut algebra, model, |compartment| {
        model.new_infections[compartment].clone() - model.derivatives[compartment].expr.clone()
    })?;
    let solved = solve_state(
        &mut algebra,
        rates.sealed().model(),
        state,
        &rates.system.tallies(),
    );
    let resolve = |rational: &Rational| {
        solved
            .iter()
            .try_fold(rational.clone(), |result, (_, atom, value)| {
                result.substitute(*atom, value)
            })
    };
    let printed = |square: &Square| {
        square
            .iter()
            .map(|row| row.iter().map(|entry| algebra.expr(entry)).collect())
            .collect()
    };
    let mut derivation = Derivation {
        state: Vec::new(),
        f: printed(&infections),
        v: printed(&transitions),
        k: Vec::new(),
        r0: None,
    };
    let is_right = |exprs: &Vec<Vec<Expr>>, matrix: &super::linear::Matrix| {
        exprs.iter().enumerate().all(|(row, entries)| {
            entries.iter().enumerate().all(|(column, entry)| {
                (algebra.value(entry) - matrix[(row, column)]).abs() <= 1e-7 * matrix.amax()
            })
        })
    };
    if !is_right(&derivation.f, &numbers.f) || !is_right(&derivation.v, &numbers.v) {
        return None;
    }
    derivation.state = solved
        .iter()
        .filter_map(|(compartment, _, value)| Some((*compartment, algebra.expr(&resolve(value)?))))
        .collect();
    derivation.state.retain(|(compartment, expr)| {
        expr.size() <= SIZE_LIMIT && agrees(algebra.value(expr), state[*compartment])
    });
    derivation
        .state
        .sort_by_key(|(compartment, _)| *compartment);
    let Some(k) = times_inverse(infections, transitions) else {
        return Some(derivation);
    };
    let entries = k.iter().enumerate().flat_map(|(row, entries)| {
        entries
            .iter()
            .enumerate()
            .map(move |(column, entry)| (row, column, entry))
    });
    derivation.k = entries
        .filter(|(.., entry)| !entry.is_zero())
        .map(|(row, column, entry)| (row, column, algebra.expr(entry)))
        .collect();
    let resolved: Option<Square> = k
        .iter()
        .map(|row| row.iter().map(resolve).collect())
        .collect();
    // In parameters alone if that is short enough, else with the starred states left in.
    let mut formulas = resolved
        .iter()
        .chain([&k])
        .filter_map(|k| radius(&algebra, k, numbers));
    derivation.r0 = formulas.find(|formula| {
        formula.size() <= SIZE_LIMIT && agrees(algebra.value(formula), numbers.radius)
    });
    Some(derivation)
}

fn without_infection(model: &Model, expr: &Expr) -> Expr {
    expr.substitute(&|name| {
        model.position(name).map(|compartment| {
            if model.is_infected(compartment) {
                Expr::ZERO
            } else {
                Expr::Name(starred(name))
            }
        })
    })
}

fn slopes(
    algebra: &mut Algebra<'_>,
    model: &Model,
    row: impl Fn(Compartment) -> Expr,
) -> Option<Square> {
    let mut of = |compartment: &Compartment| {
        let expr = model.inline(&row(*compartment))?;
        model
            .infected
            .iter()
            .map(|by| {
                algebra.simplify(&without_infection(
                    model,
                    &expr.derivative(&model.names[*by]),
                ))
            })
            .collect()
    };
    model.infected.iter().map(&mut of).collect()
}

/// Eliminates one compartment at a time, taking the root that has its numerical value.
fn solve_state(
    algebra: &mut Algebra<'_>,
    model: &Model,
    state: &[f64],
    tallies: &[Compartment],
) -> Vec<(Compartment, Atom, Rational)> {
    let uninfected = || {
        (0..model.size()).filter(|compartment| {
            !model.is_infected(*compartment) && !tallies.contains(compartment)
        })
    };
    let mut unknowns: Vec<(Compartment, Atom)> = uninfected()
        .filter_map(|compartment| {
            Some((
                compartment,
                algebra.atom(Expr::Name(starred(&model.names[compartment])))?,
            ))
        })
        .collect();
    let mut equations: Vec<Rational> = uninfected()
        .filter_map(|compartment| {
            algebra.simplify(&without_infection(
                model,
                &model.inline(&model.derivatives[compartment].expr)?,
            ))
        })
        .collect();
    let mut solved = Vec::new();
    loop {
        let roots = equations.iter().enumerate().flat_map(|(index, equation)| {
            unknowns.iter().flat_map(move |unknown| {
                equation
                    .linear_roots(unknown.1)
                    .map(move |root| (index, *unknown, root))
            })
        });
        let fitting = roots
            .map(|(index, unknown, root)| (algebra.expr(&root), index, unknown, root))
            .filter(|(expr, _, (compartment, _), _)| {
                agrees(algebra.value(expr), state[*compartment])
            });
        let simplest = fitting.min_by_key(|(expr, .., root)| {
            (
                unknowns
                    .iter()
                    .filter(|(_, atom)| root.contains(*atom))
                    .count(),
                expr.size(),
            )
        });
        let Some((_, index, (compartment, atom), root)) = simplest else {
            // What the equations leave free and starts empty stays empty, like the recovered of a closed population.
            let empty = unknowns.iter().filter(|(compartment, atom)| {
                state[*compartment] == 0.0
                    && !equations.iter().any(|equation| equation.contains(*atom))
            });
            solved.extend(
                empty.map(|(compartment, atom)| (*compartment, *atom, Rational::number(0.0))),
            );
            return solved;
        };
        equations.remove(index);
        equations = equations
            .iter()
            .filter_map(|equation| equation.substitute(atom, &root))
            .collect();
        unknowns.retain(|(own, _)| *own != compartment);
        solved.push((compartment, atom, root));
    }
}

/// F·V⁻¹ by column operations that turn V into the identity. V is an M-matrix, so no pivot is zero.
fn times_inverse(f: Square, v: Square) -> Option<Square> {
    let size = v.len();
    let mut stacked: Square = v.into_iter().chain(f).collect();
    for pivot in 0..size {
        let factors = stacked[pivot].clone();
        for row in stacked.iter_mut().filter(|row| !row[pivot].is_zero()) {
            row[pivot] = row[pivot].over(&factors[pivot])?;
            for column in (0..size).filter(|column| *column != pivot) {
                row[column] = row[column].plus(&row[pivot].times(&factors[column]).negated())?;
            }
        }
    }
    Some(stacked.split_off(size))
}

fn radius(algebra: &Algebra<'_>, k: &Square, numbers: &NextGeneration) -> Option<Expr> {
    let mut radii = Vec::new();
    for block in irreducible_blocks(k.len(), |row, column| !k[row][column].is_zero()) {
        let formula = radius_of_block(
            algebra,
            &block
                .iter()
                .map(|row| {
                    block
                        .iter()
                        .map(|column| k[*row][*column].clone())
                        .collect()
                })
                .collect(),
        )?;
        if !agrees(
            algebra.value(&formula),
            spectral_radius(&select(&numbers.k, &block, &block))?,
        ) {
            return None;
        }
        if !formula.is_zero() && !radii.contains(&formula) {
            radii.push(formula);
        }
    }
    Some(if radii.len() > 1 {
        Expr::Call(Function::Max, radii)
    } else {
        radii.pop().unwrap_or(Expr::ZERO)
    })
}

fn radius_of_block(algebra: &Algebra<'_>, k: &Square) -> Option<Expr> {
    let size = k.len();

    let sqrt = |expr: Expr| Expr::Call(Function::Sqrt, vec![expr]);
    let pairs = || (0..size).flat_map(|row| (0..size).map(move |column| (row, column)));
    let links: Vec<(usize, usize)> = pairs()
        .filter(|(row, column)| !k[*row][*column].is_zero())
        .collect();
    let has_rank_one = links.len() == size * size
        && pairs().all(|(row, column)| {
            k[0][0]
                .times(&k[row][column])
                .plus(&k[row][0].times(&k[0][column]).negated())
                .is_some_and(|minor| minor.is_zero())
        });
    if size == 1 || has_rank_one {
        return Some(algebra.expr(
            &(0..size).try_fold(Rational::number(0.0), |trace, index| {
                trace.plus(&k[index][index])
            })?,
        ));
    }
    if links.len() == size {
        let around = algebra.expr(
            &links
                .iter()
                .fold(Rational::number(1.0), |product, (row, column)| {
                    product.times(&k[*row][*column])
                }),
        );
        return Some(if size == 2 {
            sqrt(around)
        } else {
            around.power(Expr::ONE / Expr::Number(size as f64))
        });
    }
    // One vector with several hosts, or the reverse.
    if let Some(hub) = (0..size).find(|hub| {
        links
            .iter()
            .all(|(row, column)| (row == hub) != (column == hub))
    }) {
        return Some(sqrt(Expr::sum(
            (0..size).map(|other| algebra.expr(&k[hub][other].times(&k[other][hub]))),
        )));
    }
    if size > 2 {
        return None;
    }
    let half = |rational: Rational| rational.times(&Rational::number(0.5));
    let (mean, gap) = (
        half(k[0][0].plus(&k[1][1])?),
        half(k[0][0].plus(&k[1][1].negated())?),
    );
    Some(Expr::sum([
        algebra.expr(&mean),
        sqrt(Expr::sum([
            algebra.expr(&gap.power(2)?),
            algebra.expr(&k[0][1].times(&k[1][0])),
        ])),
    ]))
}
