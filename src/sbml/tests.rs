//! What SBML's constructs mean once they are imported, and what is refused.

use std::{
    f64::consts::{E, FRAC_PI_3, FRAC_PI_4, FRAC_PI_6, LN_2},
    path::Path,
};

use proptest::{prelude::*, sample::Index};

use super::{
    Export, Imported, Marking, Translation,
    vocabulary::{MATHML, RATE_OF, SBML, TIME},
};
use crate::{
    base::{diagnostic::Result, files::Origin, text::Lang},
    model::{Form, Host},
    scenario::Scenario,
    testing::{assert_close, named, scenario, seeded},
};

/// Ross and Macdonald's model, as another program would write it.
const HOST_VECTOR: &str = include_str!("../../tests/sbml/host-vector.xml");

const ROUNDING: f64 = 1e-12;

fn try_import(text: &str) -> Result<Imported> {
    let path = Path::new("model.yaml");
    let translation = Translation::from_text(text, &Origin::Disk("model.xml".into()))?;
    match translation.as_flows(path, &[]) {
        Some(flows) => Ok(flows),
        None => translation.as_equations(path, &[]),
    }
}

#[track_caller]
fn import(lists: &str) -> Imported {
    try_import(&document(lists)).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let error = try_import(text).unwrap_err().to_string();
    assert!(error.contains(cause), "{cause:?} is not in {error}");
}

fn document(lists: &str) -> String {
    format!(r#"<sbml xmlns="{SBML}" level="3" version="2"><model>{lists}</model></sbml>"#)
}

/// MathML for a formula in prefix notation, such as `(times 2 x)`. `(@f x)` calls the model's `f`.
fn math(formula: &str) -> String {
    const CONTAINERS: [&str; 7] = [
        "piecewise",
        "piece",
        "otherwise",
        "degree",
        "logbase",
        "lambda",
        "bvar",
    ];
    let symbol = |address| format!(r#"<csymbol definitionURL="{address}"/>"#);

    let mut text = String::new();
    let mut open = Vec::new();
    for word in formula.replace(')', " ) ").split_whitespace() {
        text += &match word.strip_prefix('(') {
            Some(tag) if CONTAINERS.contains(&tag) => {
                open.push(format!("</{tag}>"));
                format!("<{tag}>")
            }
            Some(head) => {
                open.push("</apply>".to_owned());
                match head.strip_prefix('@') {
                    Some(function) => format!("<apply><ci>{function}</ci>"),
                    None if head == "rateOf" => format!("<apply>{}", symbol(RATE_OF)),
                    None => format!("<apply><{head}/>"),
                }
            }
            None if word == ")" => open.pop().unwrap(),
            None if word == "time" => symbol(TIME),
            None if word.parse::<f64>().is_ok() => format!("<cn>{word}</cn>"),
            None => format!("<ci>{word}</ci>"),
        };
    }
    format!(r#"<math xmlns="{MATHML}">{text}</math>"#)
}

fn rule(tag: &str, variable: &str, formula: &str) -> String {
    format!(r#"<{tag} variable="{variable}">{}</{tag}>"#, math(formula))
}

fn function(id: &str, lambda: &str) -> String {
    let lambda = math(lambda);
    format!(r#"<functionDefinition id="{id}">{lambda}</functionDefinition>"#)
}

/// A model in which `y` changes at this rate, and `x` is 0.5.
fn changing_at(rate: &str) -> String {
    let rule = rule("rateRule", "y", rate);
    format!(
        r#"<listOfParameters><parameter id="x" value="0.5"/><parameter id="y" value="1"/>
        </listOfParameters><listOfRules>{rule}</listOfRules>"#
    )
}

/// A species `A` with these attributes in a container of size 4, and a reaction that uses up two.
fn decay(attributes: &str, rate: &str) -> String {
    let rate = math(rate);
    format!(
        r#"<listOfCompartments><compartment id="V" size="4"/></listOfCompartments>
        <listOfSpecies><species id="A" compartment="V" {attributes}/></listOfSpecies>
        <listOfParameters><parameter id="k" value="10"/></listOfParameters>
        <listOfReactions><reaction id="r">
          <listOfReactants><speciesReference species="A" stoichiometry="2"/></listOfReactants>
          <kineticLaw>{rate}</kineticLaw>
        </reaction></listOfReactions>"#
    )
}

/// A compartment's initial value, and its rate of change in the initial state at this time.
fn value_and_change(scenario: &Scenario, name: &str, time: f64) -> (f64, f64) {
    let at = scenario.model().position(name).unwrap();
    let mut rates = scenario.system.evaluator();
    let state = scenario.initial_state(&mut rates).unwrap();

    rates.set_time(time);
    rates.load(state.iter().copied());
    (state[at], rates.derivative(at))
}

fn at_start(lists: &str, name: &str) -> (f64, f64) {
    value_and_change(&import(lists).scenario, name, 0.0)
}

#[test]
fn every_operator_has_its_value() {
    let root_e = E.sqrt();
    let known = [
        ("(plus)", 0.0),
        ("(times)", 1.0),
        ("(minus 2 (minus x 3))", 4.5),
        ("(divide 3 (divide x 2))", 12.0),
        ("(power -2 (divide 1 x))", 4.0),
        ("(root (degree 3) (divide 4 x))", 2.0),
        ("(log (times 200 x))", 2.0),
        ("(log (logbase 2) x)", -1.0),
        ("(ln x)", -LN_2),
        ("(ceiling x)", 1.0),
        ("(floor (minus x))", -1.0),
        ("(factorial (times 10 x))", 120.0),
        ("(quotient -1.75 x)", -3.0),
        ("(rem -1.75 x)", -0.25),
        ("(min 3 x 1)", 0.5),
        ("(max 1 x 123.456)", 123.456),
        ("(arcsin x)", FRAC_PI_6),
        ("(arccos x)", FRAC_PI_3),
        ("(arctan (times -2 x))", -FRAC_PI_4),
        ("(arcsec (divide 1 x))", FRAC_PI_3),
        ("(sec (arccos x))", 2.0),
        ("(tan (arccot x))", 2.0),
        ("(plus (sinh x) (cosh x))", root_e),
        ("(arcsinh (times -1.5 x))", -LN_2),
        ("(arccosh (times 2.5 x))", LN_2),
        ("(tanh (arctanh x))", 0.5),
        ("(lt 0 x 1)", 1.0),
        ("(gt 1 x 0.75)", 0.0),
        ("(xor (lt x 1) (lt x 2) (lt x 3))", 1.0),
        ("(not (and (lt x 1) (gt x 1)))", 1.0),
        ("(implies (lt x 1) (eq x 1))", 0.0),
        ("(piecewise (piece 7 (lt x 1)) (piece 8 (lt x 2)))", 7.0),
        ("(piecewise (piece 7 (gt x 1)) (otherwise 9))", 9.0),
    ];

    for (formula, expected) in known {
        let (_, found) = at_start(&changing_at(formula), "y");
        assert!((found - expected).abs() < ROUNDING, "{formula}: {found}");
    }
}

#[test]
fn a_species_is_counted_as_an_amount_and_read_as_a_concentration() {
    let rate = "(times k A)";
    let by_concentration = decay(r#"initialConcentration="3""#, rate);
    let by_amount = decay(r#"initialAmount="12" hasOnlySubstanceUnits="true""#, rate);
    let converted = decay(r#"initialAmount="12" conversionFactor="k""#, rate);

    assert_eq!(at_start(&by_concentration, "A"), (12.0, -60.0));
    assert_eq!(at_start(&by_amount, "A"), (12.0, -240.0));
    assert_eq!(at_start(&converted, "A"), (12.0, -600.0));
}

#[test]
fn a_local_parameter_hides_the_models_own() {
    let local = r#"<listOfLocalParameters><localParameter id="k" value="1"/>
        </listOfLocalParameters></kineticLaw>"#;
    let model = decay(r#"initialAmount="12""#, "(times k A)").replace("</kineticLaw>", local);

    assert_eq!(at_start(&model, "A"), (12.0, -6.0));
}

#[test]
fn a_rate_rule_for_a_concentration_counts_the_growth_of_its_container() {
    let rules = rule("rateRule", "A", "5") + &rule("rateRule", "V", "2");
    let model = format!(
        r#"<listOfCompartments><compartment id="V" size="4"/></listOfCompartments>
        <listOfSpecies><species id="A" compartment="V" initialConcentration="3"/></listOfSpecies>
        <listOfRules>{rules}</listOfRules>"#
    );

    // (c V)′ = 5 · 4 + 3 · 2.
    assert_eq!(at_start(&model, "A"), (12.0, 26.0));
}

#[test]
fn an_initial_assignment_keeps_the_value_that_it_had_at_the_start() {
    let first = math("(plus y time 2)");
    let model = format!(
        r#"{}<listOfInitialAssignments><initialAssignment symbol="x">{first}</initialAssignment>
        </listOfInitialAssignments>"#,
        changing_at("(times x time)")
    );

    let (_, change) = value_and_change(&import(&model).scenario, "y", 10.0);
    assert_eq!(change, 30.0);
}

#[test]
fn rate_of_a_species_is_that_of_its_concentration() {
    let model = decay(r#"initialAmount="12""#, "(times k A)").replace(
        "</listOfParameters>",
        &format!(
            r#"<parameter id="y" value="0"/></listOfParameters><listOfRules>{}</listOfRules>"#,
            rule("rateRule", "y", "(rateOf A)")
        ),
    );
    assert_eq!(at_start(&model, "y"), (0.0, -15.0));
}

#[test]
fn a_functions_arguments_are_not_mistaken_for_the_models_ids() {
    let less = function("less", "(lambda (bvar y) (bvar x) (minus y x))");
    let model = format!(
        "<listOfFunctionDefinitions>{less}</listOfFunctionDefinitions>{}",
        changing_at("(@less x (@less y 4))")
    );
    assert_eq!(at_start(&model, "y"), (1.0, 3.5));
}

#[test]
fn an_id_that_is_a_reserved_word_is_renamed_and_told() {
    let model = changing_at("(plus x time)")
        .replace(r#""x""#, r#""t""#)
        .replace(">x<", ">t<");
    let imported = import(&model);

    assert_eq!(value_and_change(&imported.scenario, "y", 2.0), (1.0, 2.5));
    assert!(
        imported
            .remarks
            .iter()
            .any(|own| own.key == "sbml.remark.renamed")
    );
}

#[test]
fn what_cannot_be_honoured_is_refused_by_name() {
    let plain = changing_at("x");
    let with = |more: &str| document(&format!("{plain}{more}"));
    let algebraic = plain.replace("</listOfRules>", "<algebraicRule/></listOfRules>");
    let fast = decay(r#"initialAmount="1""#, "k").replace(r#"id="r""#, r#"id="r" fast="true""#);
    let comp = r#"xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1"
        comp:required="true" level="#;

    let refused = [
        (
            with(r#"<listOfEvents><event id="rain"/></listOfEvents>"#),
            "an event (id rain)",
        ),
        (
            with("<listOfConstraints><constraint/></listOfConstraints>"),
            "a constraint",
        ),
        (with("<listOfWishes/>"), "<listOfWishes> has no meaning"),
        (with("").replace("level=", comp), "package comp"),
        (with("").replace(r#"level="3""#, r#"level="1""#), "Level 1"),
        (document(&algebraic), "an algebraic rule"),
        (document(&fast), "a fast reaction (id r)"),
        (document(&decay("", "k")), "A is needed"),
        (document(&changing_at("(gcd x 2)")), "no gcd"),
        (document(&changing_at("z")), "the id z"),
        ("<html/>".to_owned(), "not SBML"),
    ];
    for (text, cause) in refused {
        assert_refused(&text, cause);
    }
}

#[test]
fn entities_are_never_read() {
    let doctype = r#"<!DOCTYPE sbml [<!ENTITY own SYSTEM "value.txt">]>"#;
    let text = document(&changing_at("x")).replace("0.5", "&own;");

    assert_refused(&format!("{doctype}{text}"), "DOCTYPE");
    assert_refused(&text, "not well-formed");
}

#[test]
fn depth_and_work_are_bounded() {
    let nested = |depth| format!("{}x{}", "(minus ".repeat(depth), ")".repeat(depth));
    assert_eq!(at_start(&changing_at(&nested(200)), "y"), (1.0, 0.5));
    assert_refused(&document(&changing_at(&nested(300))), "limit of 256");

    let crowd = r#"<parameter id="p"/>"#.repeat(200_001);
    assert_refused(&document(&crowd), "more ids");

    // Each function calls the one before it twice.
    let mut functions = function("f0", "(lambda (bvar a) (sin a))");
    for last in 0..40 {
        let lambda = format!("(lambda (bvar a) (plus (@f{last} a) (@f{last} a)))");
        functions += &function(&format!("f{}", last + 1), &lambda);
    }
    functions += &function("again", "(lambda (bvar a) (@again a))");

    let calling = |call| {
        let rest = changing_at(call);
        document(&format!(
            "<listOfFunctionDefinitions>{functions}</listOfFunctionDefinitions>{rest}"
        ))
    };
    assert_refused(&calling("(@f40 x)"), "more terms");
    assert_refused(&calling("(@again x)"), "calls itself");
}

#[test]
fn the_stages_of_infection_and_the_mosquitoes_are_told_from_names_and_flows() {
    let imported = try_import(HOST_VECTOR).unwrap();
    let model = imported.scenario.model();
    let infected: Vec<&str> = model.infected.iter().map(|&at| &*model.names[at]).collect();

    assert_eq!(imported.marking, Marking::Inferred);
    assert_eq!(model.form, Form::Flows);
    assert_eq!(infected, ["Ih", "Ev", "Iv"]);
    assert_eq!(model.hosts[..3], [Host::Human; 3]);
    assert_eq!(model.hosts[3..], [Host::Mosquito; 3]);
}

#[test]
fn nothing_is_marked_where_new_infections_cannot_be_told_from_recoveries() {
    let model = changing_at("(times y (minus (times 3 (minus 2 y)) x))")
        .replace(r#""y""#, r#""I""#)
        .replace(">y<", ">I<");
    assert_eq!(import(&model).marking, Marking::Unknown);
}

#[test]
fn a_strategys_changes_become_formulas_of_the_time() {
    let text = "
        model: {equations: {X: twice}}
        time: {unit: day, end: 10}
        parameters: {a: 3, twice: 2 * a}
        initial: {X: twice}
        strategies:
          plan:
            actions:
              - {from: 0, until: 4, scale: {a: 5}}
              - {from: 2, until: 6, set: {a: twice + 1}}";
    let planned = scenario(text).under(Some("plan")).unwrap();
    let exported = Export::new(&planned, Lang::En).unwrap();
    let imported = try_import(&exported.text).unwrap();

    // The start and the amount are worked out before the strategy acts.
    for (time, change) in [(0.0, 30.0), (2.0, 70.0), (4.0, 14.0), (6.0, 6.0)] {
        assert_eq!(
            value_and_change(&imported.scenario, "X", time),
            (6.0, change)
        );
    }
}

#[test]
fn an_export_keeps_what_is_known_of_the_parameters() {
    let original = named("cape-verde", &[]);
    let exported = Export::new(&original, Lang::En).unwrap();
    let copy = try_import(&exported.text).unwrap().scenario;

    for (own, other) in original.parameters.iter().zip(&copy.parameters) {
        let value = |of: &Scenario| of.parameter_value(&of.system.evaluator(), own.name());
        assert_close(value(&copy), value(&original), ROUNDING);
        assert_eq!(other.range, own.range);
        assert_eq!(other.illustrative, own.illustrative);
    }
}

/// A slip in the text: `cut` bytes from `at` on give way to `inserted`.
fn damage() -> impl Strategy<Value = (usize, usize, String)> {
    (0..HOST_VECTOR.len(), 0..8usize, "[-<>/&;=\"a-zI0-9 .]{0,3}")
}

/// A slip that leaves the XML well-formed: one value or id takes the place of another.
fn with_word_moved(text: &str, from: Index, to: Index) -> String {
    let words = regex::Regex::new(r#"(?:="|<ci>)([\w.]+)["<]"#).unwrap();
    let words: Vec<_> = words
        .captures_iter(text)
        .filter_map(|own| own.get(1))
        .collect();

    let mut text = text.to_owned();
    text.replace_range(to.get(&words).range(), from.get(&words).as_str());
    text
}

/// Whatever is accepted can be exported again, and whatever is not is explained.
fn assert_imported_or_explained(text: &str) {
    match try_import(text) {
        Ok(imported) => drop(Export::new(&imported.scenario, Lang::En).unwrap()),
        Err(error) => {
            assert!(!error.diagnostics().is_empty(), "{error}");
            for diagnostic in error.diagnostics() {
                assert_eq!(diagnostic.location.file, "model.xml");
                assert!(diagnostic.hint.is_some(), "{error}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn damaged_xml_is_imported_or_explained(damages in prop::collection::vec(damage(), 1..3)) {
        let mut text = HOST_VECTOR.to_owned();
        for (at, cut, inserted) in damages {
            let start = at.min(text.len());
            text.replace_range(start..(start + cut).min(text.len()), &inserted);
        }
        assert_imported_or_explained(&text);
    }

    #[test]
    fn a_muddled_model_is_imported_or_explained(from: Index, to: Index) {
        assert_imported_or_explained(&with_word_moved(HOST_VECTOR, from, to));
    }
}
