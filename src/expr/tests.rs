use proptest::prelude::*;

use super::{
    algebra::Algebra,
    parse::Fault,
    scalar::{Dual, Scalar},
    tape::{Builder, Stage},
    *,
};

fn read(text: &str) -> Result<Expr, Fault> {
    parse(text, TimeUnit::Day, &mut Vec::new())
}

fn value(text: &str) -> f64 {
    read(text).unwrap().constant().unwrap()
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, expected) in [
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2^-1", 0.5),
        ("8 / 4 / 2", 1.0),
        ("8 / 4 * 2", 4.0),
        ("1 - 2 - 3", -4.0),
        ("-2 * -3", 6.0),
        ("1e-3 * 2E+3", 2.0),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
}

#[test]
fn durations_convert_to_the_scenarios_unit() {
    assert_eq!(value("1 / (70 years)"), 1.0 / 25567.5);
    assert_eq!(value("1 / 2 weeks"), 1.0 / 14.0);
    assert_eq!(value("3 minggu"), 21.0);
    let monthly = parse("0.5 / day", TimeUnit::Month, &mut Vec::new())
        .unwrap()
        .constant()
        .unwrap();
    assert!((monthly - 15.21875).abs() < 1e-12);
}

#[test]
fn indonesian_numbers_are_read_and_ambiguous_ones_refused() {
    for (text, expected) in [
        ("0,75", 0.75),
        ("0,375", 0.375),
        ("2.345.851", 2345851.0),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567.0),
        ("max(0,1 - 3)", 0.0),
        ("max(0,75, 0,5)", 0.75),
        ("1,5e3", 1500.0),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
    assert_eq!(
        read("1,000").unwrap_err().message.key,
        "error.ambiguous_number"
    );
    assert_eq!(
        read("max(0,75,2)").unwrap_err().message.key,
        "error.ambiguous_commas"
    );
    assert_eq!(read("1.23.4").unwrap_err().message.key, "error.number");
    let mut doubts = Vec::new();
    assert_eq!(
        parse("155.000", TimeUnit::Day, &mut doubts),
        Ok(Expr::Number(155.0))
    );
    assert_eq!(doubts.len(), 1);
}

#[test]
fn depth_is_limited_but_length_is_not() {
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(value(&nested(64)), 1.0);
    for text in [nested(65), "-".repeat(9000) + "1", "2^".repeat(9000) + "1"] {
        assert_eq!(read(&text).unwrap_err().message.key, "error.too_deep");
    }
    assert_eq!(value(&vec!["1"; 50_000].join("+")), 50_000.0);
}

#[test]
fn common_factors_cancel() {
    let mut algebra = Algebra::new(["a".into(), "b".into()], &|name| {
        if name == "a" { 2.0 } else { 1.0 }
    });
    for (text, expected) in [
        ("a / (a + b) + b / (a + b)", "1"),
        ("1 / a - 1 / (a + b)", "b / (a * (a + b))"),
        ("(b - a) / -b", "(a - b) / b"),
    ] {
        let simple = algebra.simplify(&read(text).unwrap()).unwrap();
        assert_eq!(algebra.expr(&simple).to_string(), expected);
    }
}

#[test]
fn names_are_typeset_and_never_run() {
    assert_eq!(print::typst_name("beta_mh"), "beta_(italic(\"mh\"))");
    assert_eq!(print::typst_name("panic"), "italic(\"panic\")");
    assert_eq!(print::typst_name("I2*"), "I_(2)^*");
}

fn formulas() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["x", "y", "2", "0.5", "3 days"]).prop_map(String::from);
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
    ];
    leaf.prop_recursive(3, 16, 2, move |inner| {
        (prop::sample::select(shapes.clone()), inner.clone(), inner)
            .prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
    })
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn every_form_of_an_expression_agrees(text in formulas()) {
        let close = |a: f64, b: f64, tolerance: f64| (a - b).abs() <= tolerance * (1.0 + a.abs());
        let at = |x: f64| move |name: &str| if name == "x" { x } else { 1.37 };
        let expr = read(&text).unwrap();
        let expected = expr.evaluate(0.0, &at(0.71));
        prop_assert!(close(read(&expr.to_string()).unwrap().evaluate(0.0, &at(0.71)), expected, 1e-12));

        let point = at(0.71);
        let mut algebra = Algebra::new([], &point);
        let simple = algebra.simplify(&expr).unwrap();
        prop_assert!(close(algebra.value(&algebra.expr(&simple)), expected, 1e-8));

        let (mut builder, _) = Builder::new();
        let [x, y] = [0.71, 1.37].map(|value| builder.input(Stage::State, value));
        builder.bind(&"x".into(), x);
        builder.bind(&"y".into(), y);
        let out = builder.compile(&expr).index();
        let tape = builder.finish();
        let mut registers: Vec<_> = tape.registers().into_iter().map(Dual::<1>::constant).collect();
        registers[x.index()].slopes = [1.0];
        tape.run(Stage::Fixed, &mut registers);
        tape.run(Stage::State, &mut registers);
        let difference = (expr.evaluate(0.0, &at(0.71 + 1e-6)) - expr.evaluate(0.0, &at(0.71 - 1e-6))) / 2e-6;
        prop_assert!(close(registers[out].value, expected, 1e-12));
        prop_assert!(close(registers[out].slopes[0], difference, 1e-5));
        prop_assert!(close(expr.derivative("x").evaluate(0.0, &at(0.71)), difference, 1e-5));
    }

    #[test]
    fn no_text_makes_the_parser_panic(text in "[0-9a-e.,;()+*/^ %é×-]{0,24}|(min|max)\\([0-9,; x()]{0,12}") {
        if let Ok(expr) = read(&text) {
            prop_assert!(read(&expr.to_string()).is_ok());
        }
    }
}
