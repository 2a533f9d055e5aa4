//! What can be wrong with an expression, and the words for it.

use super::names::continues_name;
use crate::{
    base::text::{Message, excerpt, msg},
    expr::{Arity, Function},
};

/// How many characters an error quotes of the whole expression.
const QUOTED_EXPRESSION: usize = 60;
/// How many it quotes of a name or a number.
const QUOTED_WORD: usize = 40;
/// How many it quotes from the place where parsing stopped.
const QUOTED_REST: usize = 12;

/// What is wrong with an expression; the caller knows where it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub message: Message,
    pub hint: Message,
}

pub type Parsed<T> = Result<T, Fault>;

impl Fault {
    /// The grammar has no place for `rest`, which is the unread end of `whole` and may be empty.
    pub(super) fn unexpected(whole: &str, rest: &str) -> Self {
        let expression = excerpt(whole, QUOTED_EXPRESSION);
        let Some(next) = rest.chars().next() else {
            return Self {
                message: msg!("error.expression_ends", expression = expression),
                hint: msg!("hint.expression_ends"),
            };
        };

        let hint = if next == '%' {
            msg!("hint.percent")
        } else if "<>=!".contains(next) {
            msg!("hint.comparison")
        } else if continues_name(next) || next == '(' {
            msg!("hint.missing_operator")
        } else {
            msg!("hint.expression")
        };

        let found = excerpt(rest, QUOTED_REST);
        let message = msg!(
            "error.expression_unexpected",
            found = found,
            expression = expression
        );
        Self { message, hint }
    }

    /// The expression is nested more than `limit` deep.
    pub(super) fn too_deep(limit: usize) -> Self {
        Self {
            message: msg!("error.too_deep", limit = limit),
            hint: msg!("hint.use_define"),
        }
    }

    /// A bracket follows a name that is no function.
    pub(super) fn unknown_function(name: &str) -> Self {
        let quoted = excerpt(name, QUOTED_WORD);
        let hint = if name == "log" {
            msg!("hint.did_you_mean", wrong = name, right = "ln")
        } else {
            msg!("hint.functions", name = &quoted)
        };

        let message = msg!("error.unknown_function", name = quoted);
        Self { message, hint }
    }

    /// A function has too few arguments, or too many.
    pub(super) fn wrong_arguments(function: Function) -> Self {
        let name = function.name();
        let example = |example: &str| msg!("hint.write_as", example = example);
        let hint = match function {
            Function::If => example("if(t < 30, 0.4, 0.2)"),
            Function::Mod => example("mod(t, 7)"),
            Function::Delay => example("delay(I, 10 days)"),
            _ if function.arity() == Arity::TwoOrMore => msg!("hint.many_arguments", name = name),
            _ => msg!("hint.one_argument", name = name),
        };

        let message = msg!("error.arguments", name = name);
        Self { message, hint }
    }

    /// A sum does not begin with its index.
    pub(super) fn sum_without_index() -> Self {
        Self {
            message: msg!("error.arguments", name = "sum"),
            hint: msg!("hint.sum"),
        }
    }

    /// Something else stands where a comparison must.
    pub(super) fn no_comparison(whole: &str) -> Self {
        let expression = excerpt(whole, QUOTED_EXPRESSION);
        Self {
            message: msg!("error.no_comparison", expression = expression),
            hint: msg!("hint.comparison"),
        }
    }

    /// Square brackets are not closed, or lack a subscript.
    pub(super) fn bad_subscripts(text: &str) -> Self {
        Self {
            message: msg!("error.subscripts", name = excerpt(text, QUOTED_WORD)),
            hint: msg!("hint.subscripts"),
        }
    }

    /// The commas of a call could be decimal marks, or could part its arguments.
    pub(super) fn ambiguous_commas(whole: &str) -> Self {
        let expression = excerpt(whole, QUOTED_EXPRESSION);
        Self {
            message: msg!("error.ambiguous_commas", expression = expression),
            hint: msg!("hint.ambiguous_commas"),
        }
    }

    /// The digits and marks make no finite number.
    pub(super) fn bad_number(text: &str) -> Self {
        Self {
            message: msg!("error.number", text = excerpt(text, QUOTED_WORD)),
            hint: msg!("hint.number"),
        }
    }

    /// A number such as `1,000` has two readings.
    pub(super) fn ambiguous_number(text: &str, as_decimal: f64, as_thousands: f64) -> Self {
        let thousands = as_thousands.to_string();
        let decimal = as_decimal.to_string();
        Self {
            message: msg!("error.ambiguous_number", text = text),
            hint: msg!(
                "hint.ambiguous_number",
                thousands = thousands,
                decimal = decimal
            ),
        }
    }
}
