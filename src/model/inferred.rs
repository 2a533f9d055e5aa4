//! Flows read off a model typed as equations: a term that one equation loses and another gains.

use std::collections::HashMap;

use super::{Compartment, Flow, Formula, Model};
use crate::expr::Expr;

/// A product is not multiplied out into more terms than this.
const SPREAD_LIMIT: usize = 16;

/// The expression's terms, with `(gamma + mu) * I` as two. A factor such as `(1 - p)` stays whole.
fn terms(expr: &Expr) -> Vec<Expr> {
    match expr {
        Expr::Sum(parts) => parts.iter().flat_map(terms).collect(),
        Expr::Negative(inner) => terms(inner).into_iter().map(|term| -term).collect(),
        Expr::Product { over, under } => {
            let mut products = vec![Vec::new()];
            for factor in over {
                let parts = terms(factor);
                if parts.len() < 2
                    || parts.len() * products.len() > SPREAD_LIMIT
                    || parts.iter().any(|part| matches!(part, Expr::Negative(_)))
                {
                    products
                        .iter_mut()
                        .for_each(|product| product.push(factor.clone()));
                } else {
                    products = products
                        .iter()
                        .flat_map(|product| {
                            parts.iter().map(move |part| {
                                [product.as_slice(), std::slice::from_ref(part)].concat()
                            })
                        })
                        .collect();
                }
            }
            products
                .into_iter()
                .map(|over| Expr::fraction(over, under.clone()))
                .collect()
        }
        other => vec![other.clone()],
    }
}

/// The same for any order of the factors.
fn fingerprint(term: &Expr) -> String {
    let sorted = |factors: &[Expr]| {
        let mut texts: Vec<String> = factors.iter().map(Expr::to_string).collect();
        texts.sort();
        texts
    };
    match term {
        Expr::Product { over, under } => format!("{:?}/{:?}", sorted(over), sorted(under)),
        other => other.to_string(),
    }
}

pub fn flows(model: &Model, cases: &[Compartment]) -> Vec<Flow> {
    let (mut flows, mut gains) = (Vec::new(), Vec::new());
    let mut unmatched_losses: HashMap<String, Vec<usize>> = HashMap::new();
    for (compartment, derivative) in model.derivatives.iter().enumerate() {
        let flow = |expr: Expr| Flow {
            name: None,
            from: None,
            to: None,
            rate: Formula {
                expr,
                place: derivative.place.clone(),
            },
            is_new_infection: false,
            is_case: false,
        };
        let infections: Vec<String> = terms(&model.new_infections[compartment])
            .iter()
            .map(fingerprint)
            .collect();
        for term in terms(&derivative.expr)
            .into_iter()
            .filter(|term| !term.is_zero())
        {
            if let Expr::Negative(loss) = term {
                unmatched_losses
                    .entry(fingerprint(&loss))
                    .or_default()
                    .push(flows.len());
                flows.push(Flow {
                    from: Some(compartment),
                    ..flow(*loss)
                });
            } else {
                let is_new_infection = infections.contains(&fingerprint(&term));
                gains.push(Flow {
                    to: Some(compartment),
                    is_new_infection,
                    is_case: is_new_infection && cases.contains(&compartment),
                    ..flow(term)
                });
            }
        }
    }
    for gain in gains {
        match unmatched_losses
            .get_mut(&fingerprint(&gain.rate.expr))
            .and_then(Vec::pop)
            .filter(|loss| flows[*loss].from != gain.to)
        {
            Some(loss) => {
                flows[loss] = Flow {
                    from: flows[loss].from,
                    ..gain
                }
            }
            None => flows.push(gain),
        }
    }
    flows
}
