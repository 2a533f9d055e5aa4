//! Flows read off a model typed as equations: a term that one equation loses and another gains.

use std::collections::{HashMap, HashSet};

use super::{Compartment, Flow, Formula, Model};
use crate::expr::Expr;

/// A product is not multiplied out into more terms than this, since each sum among its factors
/// multiplies their number.
const SPREAD_LIMIT: usize = 16;

/// The flows that the model's equations imply. New infections in the compartments `cases` count
/// as cases.
pub fn flows(model: &Model, cases: &[Compartment]) -> Vec<Flow> {
    // At first, each term is a flow with only one end.
    let mut losses = Vec::new();
    let mut gains = Vec::new();
    let cases: HashSet<&Compartment> = cases.iter().collect();

    for (compartment, derivative) in model.derivatives.iter().enumerate() {
        let infections = terms(&model.new_infections[compartment]);
        let infections: HashSet<String> = infections.iter().map(fingerprint).collect();

        for term in terms(&derivative.expr) {
            if let Expr::Negative(rate) = term {
                let mut loss = loose_flow(*rate, derivative);
                loss.from = Some(compartment);
                losses.push(loss);
            } else if !term.is_zero() {
                let mut gain = loose_flow(term, derivative);
                gain.to = Some(compartment);
                gain.is_new_infection = infections.contains(&fingerprint(&gain.rate.expr));
                gain.is_case = gain.is_new_infection && cases.contains(&compartment);
                gains.push(gain);
            }
        }
    }

    join(losses, gains)
}

/// A flow without ends, whose rate is a term of the equation.
fn loose_flow(rate: Expr, equation: &Formula) -> Flow {
    Flow {
        name: None,
        from: None,
        to: None,
        rate: Formula {
            expr: rate,
            place: equation.place.clone(),
        },
        is_new_infection: false,
        is_case: false,
    }
}

/// Joins each gain to an equal loss of another compartment. A loss that is left over is a death,
/// and a gain that is left over is a birth.
fn join(losses: Vec<Flow>, gains: Vec<Flow>) -> Vec<Flow> {
    let mut flows = losses;

    let mut unmatched: HashMap<String, Vec<usize>> = HashMap::new();
    for (index, loss) in flows.iter().enumerate() {
        unmatched
            .entry(fingerprint(&loss.rate.expr))
            .or_default()
            .push(index);
    }

    for gain in gains {
        let equal_losses = unmatched.get_mut(&fingerprint(&gain.rate.expr));
        if let Some(index) = equal_losses.and_then(Vec::pop)
            && flows[index].from != gain.to
        {
            flows[index] = Flow {
                from: flows[index].from,
                ..gain
            };
        } else {
            flows.push(gain);
        }
    }
    flows
}

/// The expression's terms, with `(gamma + mu) * I` as two. A factor such as `(1 - p)` stays whole.
pub fn terms(expr: &Expr) -> Vec<Expr> {
    match expr {
        Expr::Sum(parts) => parts.iter().flat_map(terms).collect(),
        Expr::Negative(inner) => terms(inner).into_iter().map(|term| -term).collect(),
        Expr::Product { over, under } => {
            let numerators = multiply_out(over).into_iter();
            numerators
                .map(|numerator| Expr::fraction(numerator, under.clone()))
                .collect()
        }
        other => vec![other.clone()],
    }
}

/// The factors of each term that a product has once it is multiplied out.
fn multiply_out(factors: &[Expr]) -> Vec<Vec<Expr>> {
    let mut products = vec![Vec::new()];

    for factor in factors {
        let parts = terms(factor);
        let stays_whole = parts.len() < 2
            || parts.len() * products.len() > SPREAD_LIMIT
            || parts.iter().any(Expr::is_negated);

        if stays_whole {
            for product in &mut products {
                product.push(factor.clone());
            }
        } else {
            products = spread(&products, &parts);
        }
    }
    products
}

/// Each product times each part.
fn spread(products: &[Vec<Expr>], parts: &[Expr]) -> Vec<Vec<Expr>> {
    let mut spread = Vec::new();
    for product in products {
        for part in parts {
            let mut factors = product.clone();
            factors.push(part.clone());
            spread.push(factors);
        }
    }
    spread
}

/// A text by which equal terms are matched. It is the same for any order of the factors.
fn fingerprint(term: &Expr) -> String {
    match term {
        Expr::Product { over, under } => format!("{:?}/{:?}", sorted(over), sorted(under)),
        other => other.to_string(),
    }
}

fn sorted(factors: &[Expr]) -> Vec<String> {
    let mut texts: Vec<String> = factors.iter().map(Expr::to_string).collect();
    texts.sort();
    texts
}
