//! Parsing by example, and random formulas on which all forms of an expression must agree.

use proptest::prelude::*;

use super::{
    Expr, TimeUnit,
    algebra::Algebra,
    parse::{Fault, parse},
    print::typst_name,
    scalar::{Dual, Scalar},
    tape::{Builder, Past, Stage},
};

/// Parses for a scenario whose unit is the day.
fn read(text: &str) -> Result<Expr, Fault> {
    parse(text, TimeUnit::Day, &mut Vec::new())
}

/// The value of a text without names.
fn value(text: &str) -> f64 {
    read(text).unwrap().constant().unwrap()
}

/// The catalogue's key for what is wrong with a text.
fn fault(text: &str) -> &'static str {
    read(text).unwrap_err().message.key
}

#[test]
fn operators_bind_as_in_mathematics() {
    assert_eq!(value("-2^2"), -4.0);
    assert_eq!(value("2^3^2"), 512.0);
    assert_eq!(value("2^-1"), 0.5);
    assert_eq!(value("8 / 4 / 2"), 1.0);
    assert_eq!(value("8 / 4 * 2"), 4.0);
    assert_eq!(value("1 - 2 - 3"), -4.0);
    assert_eq!(value("-2 * -3"), 6.0);
    assert_eq!(value("1e-3 * 2E+3"), 2.0);
}

#[test]
fn durations_convert_to_the_scenarios_unit() {
    assert_eq!(value("1 / (70 years)"), 1.0 / 25567.5);
    assert_eq!(value("1 / 2 weeks"), 1.0 / 14.0);
    assert_eq!(value("3 minggu"), 21.0);

    let monthly = parse("0.5 / day", TimeUnit::Month, &mut Vec::new()).unwrap();
    assert!((monthly.constant().unwrap() - 15.21875).abs() < 1e-12);
}

#[test]
fn indonesian_numbers_are_read_and_ambiguous_ones_refused() {
    assert_eq!(value("0,75"), 0.75);
    assert_eq!(value("0,375"), 0.375);
    assert_eq!(value("2.345.851"), 2345851.0);
    assert_eq!(value("1.234,5"), 1234.5);
    assert_eq!(value("1,234,567"), 1234567.0);
    assert_eq!(value("max(0,1 - 3)"), 0.0);
    assert_eq!(value("max(0,75, 0,5)"), 0.75);
    assert_eq!(value("1,5e3"), 1500.0);

    assert_eq!(fault("1,000"), "error.ambiguous_number");
    assert_eq!(fault("max(0,75,2)"), "error.ambiguous_commas");
    assert_eq!(fault("1.23.4"), "error.number");

    // A dot that may part thousands is read as a decimal point, with a doubt.
    let mut doubts = Vec::new();
    let doubted = parse("155.000", TimeUnit::Day, &mut doubts);
    assert_eq!(doubted, Ok(Expr::Number(155.0)));
    assert_eq!(doubts.len(), 1);
}

#[test]
fn depth_is_limited_but_length_is_not() {
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(value(&nested(64)), 1.0);
    assert_eq!(fault(&nested(65)), "error.too_deep");

    // Signs and powers nest without brackets.
    assert_eq!(fault(&("-".repeat(9000) + "1")), "error.too_deep");
    assert_eq!(fault(&("2^".repeat(9000) + "1")), "error.too_deep");

    let long_sum = vec!["1"; 50_000].join("+");
    assert_eq!(value(&long_sum), 50_000.0);
}

#[test]
fn common_factors_cancel() {
    let value_of = |name: &str| if name == "a" { 2.0 } else { 1.0 };
    let mut algebra = Algebra::new(["a".into(), "b".into()], &value_of);
    let mut simplified = |text: &str| {
        let rational = algebra.simplify(&read(text).unwrap()).unwrap();
        algebra.expr(&rational).to_string()
    };

    assert_eq!(simplified("a / (a + b) + b / (a + b)"), "1");
    assert_eq!(simplified("1 / a - 1 / (a + b)"), "b / (a * (a + b))");
    assert_eq!(simplified("(b - a) / -b"), "(a - b) / b");
}

#[test]
fn names_are_typeset_and_never_run() {
    assert_eq!(typst_name("beta_mh"), "beta_(italic(\"mh\"))");
    assert_eq!(typst_name("panic"), "italic(\"panic\")");
    assert_eq!(typst_name("I2*"), "I_(2)^*");
}

/// The point at which the random formulas are evaluated.
const X: f64 = 0.71;
const Y: f64 = 1.37;

/// Random formulas in `x` and `y` that are defined everywhere. The odd numbers keep the kinks of
/// `abs` and `max` away from the point.
fn formulas() -> impl Strategy<Value = String> {
    let leaves = vec!["x", "y", "2", "0.5", "3 days"];
    let shapes = vec![
        "(A + B)",
        "(A - B)",
        "A * B",
        "A / (1 + (B)^2)",
        "-(A)",
        "sin(A)",
        "exp(cos(A))",
        "sqrt(1 + (A)^2)",
        "ln(2 + abs(A + 0.123))",
        "max(A, B + 0.0123)",
        "(2 + sin(A))^cos(B)",
        "tanh(A)",
        "log10(2 + (A)^2)",
        "floor(A + 0.0371)",
        "mod(A + 0.0371, 1.7)",
        "if(A < B + 0.0123, A, 2 * B)",
        "if(x > 1 or y >= 1 and A != 0.4321, A, B)",
    ];

    let leaf = prop::sample::select(leaves).prop_map(String::from);
    leaf.prop_recursive(3, 16, 2, move |inner| {
        let parts = (prop::sample::select(shapes.clone()), inner.clone(), inner);
        parts.prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
    })
}

/// The tree's own value, at this `x` and the point's `y`.
fn value_at(expr: &Expr, x: f64) -> f64 {
    expr.evaluate(0.0, &|name| if name == "x" { x } else { Y })
}

/// The slope by `x` at the point, as a central difference.
fn difference_quotient(expr: &Expr) -> f64 {
    const STEP: f64 = 1e-6;
    (value_at(expr, X + STEP) - value_at(expr, X - STEP)) / (2.0 * STEP)
}

/// The expression after a trip through the algebra.
fn simplified(expr: &Expr) -> Expr {
    let point = |name: &str| if name == "x" { X } else { Y };
    let mut algebra = Algebra::new([], &point);
    let rational = algebra.simplify(expr).unwrap();
    algebra.expr(&rational)
}

/// The value at the point and the slope by `x`, from a tape.
fn run_on_tape(expr: &Expr) -> Dual<1> {
    let mut builder = Builder::new(Past::AsPresent);
    let x = builder.input(Stage::State, X);
    let y = builder.input(Stage::State, Y);
    builder.bind(&"x".into(), x);
    builder.bind(&"y".into(), y);
    let out = builder.compile(expr);
    let tape = builder.finish();

    let mut registers: Vec<Dual<1>> = tape.registers().into_iter().map(Dual::constant).collect();
    registers[x.index()].slopes = [1.0];
    tape.run(Stage::Fixed, &mut registers);
    tape.run(Stage::State, &mut registers);
    registers[out.index()]
}

/// The tolerance is relative for large values, and absolute near zero.
fn is_close(found: f64, expected: f64, tolerance: f64) -> bool {
    (found - expected).abs() <= tolerance * (1.0 + found.abs())
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn every_form_of_an_expression_agrees(text in formulas()) {
        let expr = read(&text).unwrap();
        let printed = read(&expr.to_string()).unwrap();
        let taped = run_on_tape(&expr);

        // The algebra rounds its coefficients, and so agrees less closely.
        let value = value_at(&expr, X);
        prop_assert!(is_close(value_at(&printed, X), value, 1e-12));
        prop_assert!(is_close(value_at(&simplified(&expr), X), value, 1e-8));
        prop_assert!(is_close(taped.value, value, 1e-12));

        // Here it is the difference quotient that is inexact.
        let slope = difference_quotient(&expr);
        prop_assert!(is_close(taped.slopes[0], slope, 1e-5));
        prop_assert!(is_close(value_at(&expr.derivative("x"), X), slope, 1e-5));
    }

    #[test]
    fn no_text_makes_the_parser_panic(
        text in "[0-9a-e.,;()+*/^ %é×-]{0,24}|(min|max)\\([0-9,; x()]{0,12}",
    ) {
        if let Ok(expr) = read(&text) {
            prop_assert!(read(&expr.to_string()).is_ok());
        }
    }
}
