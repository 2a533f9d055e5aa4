//! Symbolic derivatives, for formulas that people read. Numerical ones come from the tape.

use super::{Expr, Function};

const TWO: Expr = Expr::Number(2.0);

impl Expr {
    /// The partial derivative by `name`. Every other name counts as a constant.
    pub fn derivative(&self, name: &str) -> Self {
        match self {
            Self::Name(own) if **own == *name => Self::ONE,
            Self::Name(_) | Self::Number(_) | Self::Time | Self::Pi | Self::Duration { .. } => {
                Self::ZERO
            }
            Self::Indexed(_) | Self::Total(_) => Self::Number(f64::NAN),
            Self::Negative(inner) => -inner.derivative(name),
            Self::Sum(terms) => Self::sum(terms.iter().map(|term| term.derivative(name))),
            Self::Product { over, under } => product_rule(over, under, name),
            Self::Power(base, exponent) => power_rule(base, exponent, name),
            Self::Call(function, arguments) => chain_rule(*function, arguments, name),
        }
    }
}

/// One term for each factor that depends on the name: `(u / v)' = u' / v - u v' / v^2`.
fn product_rule(over: &[Expr], under: &[Expr], name: &str) -> Expr {
    let mut terms = Vec::new();

    // A factor over the line gives way to its slope.
    for (index, factor) in over.iter().enumerate() {
        let slope = factor.derivative(name);
        if slope.is_zero() {
            continue;
        }

        let mut numerator = over.to_vec();
        numerator[index] = slope;
        terms.push(Expr::fraction(numerator, under.to_vec()));
    }

    // A factor under the line is squared, and its slope goes over the line.
    for (index, factor) in under.iter().enumerate() {
        let slope = factor.derivative(name);
        if slope.is_zero() {
            continue;
        }

        let mut numerator = over.to_vec();
        numerator.push(slope);
        let mut denominator = under.to_vec();
        denominator[index] = factor.clone().power(TWO);
        terms.push(-Expr::fraction(numerator, denominator));
    }

    Expr::sum(terms)
}

/// `(u^v)' = v u^(v - 1) u' + u^v ln(u) v'`.
fn power_rule(base: &Expr, exponent: &Expr, name: &str) -> Expr {
    let lowered = match exponent.constant() {
        Some(value) => Expr::Number(value - 1.0),
        None => exponent.clone() - Expr::ONE,
    };
    let by_base = exponent.clone() * base.clone().power(lowered) * base.derivative(name);

    let power = Expr::Power(Box::new(base.clone()), Box::new(exponent.clone()));
    let by_exponent = power * call(Function::Ln, base) * exponent.derivative(name);

    Expr::sum([by_base, by_exponent])
}

/// `f(u)' = f'(u) u'`.
fn chain_rule(function: Function, arguments: &[Expr], name: &str) -> Expr {
    let Some(inner) = arguments.first() else {
        return Expr::ZERO;
    };

    let outer_slope = match function {
        Function::Exp => call(Function::Exp, inner),
        Function::Ln => Expr::ONE / inner.clone(),
        Function::Sqrt => Expr::ONE / (TWO * call(Function::Sqrt, inner)),
        Function::Sin => call(Function::Cos, inner),
        Function::Cos => -call(Function::Sin, inner),
        Function::Abs => TWO * call(Function::Step, inner) - Expr::ONE,
        Function::Log10 => Expr::ONE / (inner.clone() * call(Function::Ln, &Expr::Number(10.0))),
        Function::Tanh => Expr::ONE - call(Function::Tanh, inner).power(TWO),
        Function::Not => -Expr::ONE,
        Function::Min | Function::Max => return extremum_rule(function, arguments, name),
        Function::Mod | Function::If | Function::Delay => {
            return piecewise_rule(function, arguments, name);
        }

        // Steps, floors and conditions are flat but for their jumps.
        _ => Expr::ZERO,
    };
    outer_slope * inner.derivative(name)
}

/// The slopes of `mod` and `if` between their jumps, and that of a delay at rest.
fn piecewise_rule(function: Function, arguments: &[Expr], name: &str) -> Expr {
    match (function, arguments) {
        (Function::Mod, [x, y]) => {
            let whole = call(Function::Floor, &(x.clone() / y.clone()));
            x.derivative(name) - whole * y.derivative(name)
        }
        (Function::If, [condition, then, otherwise]) => {
            let slopes = [then, otherwise].map(|branch| branch.derivative(name));
            Expr::call(
                function,
                [std::slice::from_ref(condition), &slopes].concat(),
            )
        }
        (Function::Delay, [inner, _]) => inner.derivative(name),
        _ => Expr::Number(f64::NAN),
    }
}

/// The slope of whichever argument of `min` or `max` wins:
/// `max(u, v)' = step(u - v) u' + (1 - step(u - v)) v'`.
fn extremum_rule(function: Function, arguments: &[Expr], name: &str) -> Expr {
    // Halving keeps the recursion shallow however many arguments there are.
    let (left, right) = arguments.split_at(arguments.len() / 2);
    let left = extremum(function, left);
    let right = extremum(function, right);

    let lead = if function == Function::Max {
        left.clone() - right.clone()
    } else {
        right.clone() - left.clone()
    };
    let left_wins = call(Function::Step, &lead);
    let right_wins = Expr::ONE - left_wins.clone();

    Expr::sum([
        left_wins * left.derivative(name),
        right_wins * right.derivative(name),
    ])
}

/// `min` or `max` of the arguments. That of a single argument is the argument.
fn extremum(function: Function, arguments: &[Expr]) -> Expr {
    match arguments {
        [only] => only.clone(),
        several => Expr::Call(function, several.to_vec()),
    }
}

fn call(function: Function, argument: &Expr) -> Expr {
    Expr::Call(function, vec![argument.clone()])
}
