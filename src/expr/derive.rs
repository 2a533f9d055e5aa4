//! Symbolic derivatives, for formulas that people read. Numerical ones come from the tape.

use super::{Expr, Function};

impl Expr {
    pub fn derivative(&self, name: &str) -> Self {
        match self {
            Self::Name(own) if **own == *name => Self::ONE,
            Self::Negative(inner) => -inner.derivative(name),
            Self::Sum(terms) => Self::sum(terms.iter().map(|term| term.derivative(name))),
            Self::Product { over, under } => product_rule(over, under, name),
            Self::Power(base, exponent) => {
                let lowered = exponent.constant().map_or_else(
                    || (**exponent).clone() - Self::ONE,
                    |value| Self::Number(value - 1.0),
                );
                let by_base =
                    (**exponent).clone() * (**base).clone().power(lowered) * base.derivative(name);
                let by_exponent =
                    self.clone() * call(Function::Ln, base) * exponent.derivative(name);
                Self::sum([by_base, by_exponent])
            }
            Self::Call(function, arguments) => chain_rule(*function, arguments, name),
            _ => Self::ZERO,
        }
    }
}

fn call(function: Function, argument: &Expr) -> Expr {
    Expr::Call(function, vec![argument.clone()])
}

fn product_rule(over: &[Expr], under: &[Expr], name: &str) -> Expr {
    let slopes = |factors: &[Expr]| {
        factors
            .iter()
            .map(|factor| factor.derivative(name))
            .enumerate()
            .filter(|(_, slope)| !slope.is_zero())
            .collect::<Vec<_>>()
    };
    let replaced = |factors: &[Expr], index: usize, factor: Expr| {
        [&factors[..index], &[factor], &factors[index + 1..]].concat()
    };
    let from_over = slopes(over)
        .into_iter()
        .map(|(index, slope)| Expr::fraction(replaced(over, index, slope), under.to_vec()));
    let from_under = slopes(under).into_iter().map(|(index, slope)| {
        let squared = under[index].clone().power(Expr::Number(2.0));
        -Expr::fraction([over, &[slope]].concat(), replaced(under, index, squared))
    });
    Expr::sum(from_over.chain(from_under))
}

fn chain_rule(function: Function, arguments: &[Expr], name: &str) -> Expr {
    let [first, rest @ ..] = arguments else {
        return Expr::ZERO;
    };
    let outer = match function {
        Function::Exp => call(Function::Exp, first),
        Function::Ln => Expr::ONE / first.clone(),
        Function::Sqrt => Expr::ONE / (Expr::Number(2.0) * call(Function::Sqrt, first)),
        Function::Sin => call(Function::Cos, first),
        Function::Cos => -call(Function::Sin, first),
        Function::Abs => Expr::Number(2.0) * call(Function::Step, first) - Expr::ONE,
        Function::Step => Expr::ZERO,
        Function::Min | Function::Max => {
            // Halving keeps the recursion shallow however many arguments there are.
            let half = |part: &[Expr]| {
                if let [only] = part {
                    only.clone()
                } else {
                    Expr::Call(function, part.to_vec())
                }
            };
            let (left, right) = arguments.split_at(rest.len().div_ceil(2));
            let (left, right) = (half(left), half(right));
            let lead = if function == Function::Max {
                left.clone() - right.clone()
            } else {
                right.clone() - left.clone()
            };
            let left_wins = call(Function::Step, &lead);
            return Expr::sum([
                left_wins.clone() * left.derivative(name),
                (Expr::ONE - left_wins) * right.derivative(name),
            ]);
        }
    };
    outer * first.derivative(name)
}
