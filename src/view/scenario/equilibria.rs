//! The equilibria: an overview of all, and the evidence on the stability of each.

use super::{
    model::{listed, omitted},
    season,
    stability::{self, complex_plane},
};
use crate::{
    analysis::{Analysis, Equilibrium, Kind, Law, Test, Verdict},
    base::text::{Locale, listing, say},
    expr::{Expr, Name},
    model::{Compartment, Model},
    scenario::Scenario,
    view::{Align, Block, Cell, Table, chart::Figure},
};

/// Equilibria that get their own tables; the rest stand in the overview only.
const DETAILED: usize = 6;

/// Up to so many compartments, the overview has a row for each level.
const LEVELS_APART: usize = 40;

/// The whole section. Nothing for a model without equilibria.
pub fn blocks(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<Block> {
    if let Some(own) = analysis.season() {
        return season::stability(scenario, own, locale);
    }
    if analysis.equilibria.is_empty() {
        return Vec::new();
    }

    let model = scenario.model();
    let entries = entries(model, analysis);
    let mut blocks = vec![
        overview(&entries, analysis, locale),
        Block::Paragraph(remarks(model, analysis, locale).join(" ")),
    ];
    blocks.extend(omitted(entries.len(), locale));

    // Each equilibrium gets its tables here, and a chart in the figure at the end.
    let mut charts = Vec::new();
    for (index, equilibrium) in analysis.equilibria.iter().enumerate().take(DETAILED) {
        if equilibrium.eigenvalues.is_empty() && equilibrium.test == Test::Eigenvalues {
            continue;
        }

        let title = title(analysis, index, locale);
        let verdict = verdict(equilibrium, locale);
        blocks.push(Block::Heading(format!("{title}: {verdict}")));
        blocks.extend(stability::blocks(
            model,
            &analysis.space,
            equilibrium,
            locale,
        ));
        if !equilibrium.eigenvalues.is_empty() {
            charts.push(complex_plane(title, equilibrium, locale));
        }
    }

    if !charts.is_empty() {
        let is_fractional = analysis.equilibria[0].order < 1.0;
        let caption = locale.word(if is_fractional {
            "caption.plane_fractional"
        } else {
            "caption.plane"
        });
        blocks.push(Block::Figure(Figure { caption, charts }));
    }
    blocks
}

/// "stable", "unstable" and so on.
fn verdict(equilibrium: &Equilibrium, locale: Locale) -> String {
    locale.word(match equilibrium.verdict {
        Verdict::Stable => "stability.stable",
        Verdict::Unstable => "stability.unstable",
        Verdict::Marginal => "stability.marginal",
        Verdict::Undecided if equilibrium.test == Test::Eigenvalues => "stability.undecided",
        Verdict::Undecided => "stability.open",
    })
}

/// "Endemic", or "Endemic 2" where there are several of the kind.
fn title(analysis: &Analysis, index: usize, locale: Locale) -> String {
    let all = &analysis.equilibria;
    let kind = all[index].kind;
    let name = locale.word(match kind {
        Kind::DiseaseFree => "stability.disease_free",
        Kind::Endemic => "stability.endemic",
    });

    if count_of(kind, all) > 1 {
        format!("{name} {}", count_of(kind, &all[..=index]))
    } else {
        name
    }
}

/// How many of the equilibria are of this kind.
fn count_of(kind: Kind, equilibria: &[Equilibrium]) -> usize {
    equilibria.iter().filter(|own| own.kind == kind).count()
}

/// A row of the overview: a compartment, or all its levels together.
struct Entry {
    name: Name,
    members: Vec<Compartment>,
}

/// Each compartment that the analysis has. Where those are many, levels are added up.
fn entries(model: &Model, analysis: &Analysis) -> Vec<Entry> {
    let active = &analysis.space.active;

    let mut entries = Vec::new();
    for mut family in model.families() {
        family.members.retain(|at| active.binary_search(at).is_ok());

        if family.members.len() > 1 && active.len() > LEVELS_APART {
            entries.push(Entry {
                name: family.name.stem,
                members: family.members,
            });
        } else {
            entries.extend(family.members.into_iter().map(|at| Entry {
                name: model.names[at].clone(),
                members: vec![at],
            }));
        }
    }
    entries
}

/// A column for each equilibrium: its verdict, its state and its residual.
fn overview(entries: &[Entry], analysis: &Analysis, locale: Locale) -> Block {
    let all = &analysis.equilibria;
    let mut rows = Vec::new();

    let verdicts = all.iter().map(|own| verdict(own, locale));
    rows.push(row(locale.word("column.verdict"), verdicts));

    for Entry { name, members } in entries.iter().take(listed(locale)) {
        let values = all
            .iter()
            .map(|own| locale.significant(own.total(members), 5));
        rows.push(row(Cell::name(name), values));
    }

    let residuals = all.iter().map(|own| locale.significant(own.residual, 1));
    rows.push(row(locale.word("column.residual"), residuals));

    let mut caption = locale.word("caption.equilibria");
    if entries.iter().any(|entry| entry.members.len() > 1) {
        caption = format!("{caption} {}", locale.word("caption.equilibria_totals"));
    }

    let titles = (0..all.len()).map(|index| title(analysis, index, locale));
    Table::new(caption)
        .column(Align::Left, "")
        .numbers_under(titles)
        .rows(rows)
}

/// A row of the overview: its name, then one value for each equilibrium.
fn row(name: impl Into<Cell>, values: impl Iterator<Item = String>) -> Vec<Cell> {
    let mut row = vec![name.into()];
    row.extend(values.map(Cell::from));
    row
}

/// How to read the overview, and what it leaves out.
fn remarks(model: &Model, analysis: &Analysis, locale: Locale) -> Vec<String> {
    let space = &analysis.space;
    let mut remarks = vec![locale.word("stability.meaning")];

    if analysis.endemic().next().is_none() && !model.infected.is_empty() {
        remarks.push(locale.word("stability.no_endemic"));
    }

    if !space.tallies.is_empty() {
        let names = listing(space.tallies.iter().map(|&at| &model.names[at]));
        remarks.push(say!(locale, "stability.tallies", names = names));
    }

    if !space.empty_levels.is_empty() {
        let names = listing(space.empty_levels.iter().map(|&at| &model.names[at]));
        remarks.push(say!(locale, "stability.empty_levels", names = names));
    }
    if !space.laws.is_empty() {
        let totals = listing(space.laws.iter().map(|law| conserved_total(model, law)));
        remarks.push(say!(locale, "stability.conserved", totals = totals));
    }

    for other in analysis.other_equilibria.iter().take(DETAILED) {
        remarks.push(further_state(model, analysis, other, locale));
    }
    remarks
}

/// "S + I + R".
fn conserved_total(model: &Model, law: &Law) -> String {
    let terms = law.terms.iter().map(|term| {
        let name = model.names[term.compartment].clone();
        Expr::Number(term.weight) * Expr::Name(name)
    });
    Expr::sum(terms).to_string()
}

/// A sentence on a further state without infection, which is told by what it lacks.
fn further_state(
    model: &Model,
    analysis: &Analysis,
    other: &Equilibrium,
    locale: Locale,
) -> String {
    let mut empty = Vec::new();
    for &at in &analysis.space.active {
        if other.state[at] == 0.0 && !model.is_infected(at) {
            empty.push(&model.names[at]);
        }
    }

    let verdict = verdict(other, locale);
    if empty.is_empty() {
        say!(locale, "stability.other_positive", verdict = verdict)
    } else {
        let names = listing(empty);
        say!(locale, "stability.other", names = names, verdict = verdict)
    }
}
