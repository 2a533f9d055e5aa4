//! `list`, `new`, `check` and `analyze`.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::{Value, json};

use super::console::{Console, all_errors};
use crate::{
    analysis::Analysis,
    base::{
        diagnostic::{Error, Result},
        files::{Existing, Origin},
        progress::Progress,
        text::{Locale, inert, say},
    },
    scenario::{self, Scenario},
    simulate::{Method, Run},
    study::{Outlook, uncertainty::R0Spread},
    view::{
        self, Block, Table, bullets,
        scenario::{equilibria, record, summary, threshold},
        section,
    },
};

fn errors_as_json(error: Option<&Error>, locale: Locale) -> Vec<Value> {
    error
        .into_iter()
        .flat_map(Error::diagnostics)
        .map(|diagnostic| diagnostic.json(locale))
        .collect()
}

pub fn list(console: &Console<'_>, folder: &Origin) -> Result<()> {
    console.common.refuse_scenario_flags()?;
    let (files, locale) = (scenario::in_folder(folder)?, console.locale);
    let appraise = |file: &Origin| {
        Scenario::load(file, &[]).and_then(|scenario| {
            Ok((
                Analysis::new(&scenario, &Progress::default())?,
                scenario.title,
            ))
        })
    };
    let results: Vec<_> = files.par_iter().map(appraise).collect();
    let as_json = |(file, result): (&Origin, &Result<(Analysis, crate::base::text::Label)>)| {
        let found = result.as_ref().ok();
        json!({
            "name": file.stem(),
            "path": file.on_disk().map(|path| path.to_string_lossy()),
            "title": found.map(|(_, title)| title.get(locale.lang)),
            "r0": found.and_then(|(analysis, _)| analysis.r0()),
            "outlook": found.map(|(analysis, _)| view::json::outlook(Outlook::of(analysis))),
            "errors": errors_as_json(result.as_ref().err(), locale),
        })
    };
    let rows = files
        .iter()
        .zip(&results)
        .map(|(file, result)| match result {
            Ok((analysis, title)) => [
                file.stem(),
                summary::verdict(Outlook::of(analysis), locale),
                title.get(locale.lang).to_owned(),
                summary::listed_r0(analysis, locale),
            ],
            Err(error) => [
                file.stem(),
                locale.word("verdict.broken"),
                error.render(locale).swap_remove(0),
                String::new(),
            ],
        });
    let table = Table::new(String::new())
        .words(locale, &["column.name", "column.verdict", "column.title"])
        .numbers_under(["R0"]);
    console.show(
        || json!({"scenarios": files.iter().zip(&results).map(as_json).collect::<Vec<_>>()}),
        || vec![table.rows(rows)],
    )
}

pub fn new(console: &Console<'_>, path: &Path, from: &Path, force: bool) -> Result<()> {
    super::args::refuse("--strategy", console.common.strategy.is_some())?;
    let path = scenario::with_extension(path);
    console.scenario(from)?.save_as(
        &path,
        if force {
            Existing::Replace
        } else {
            Existing::Keep
        },
    )?;
    let shown = path.display().to_string();
    console.show(
        || json!({"path": shown}),
        || {
            vec![Block::Paragraph(say!(
                console.locale,
                "done.new",
                path = &shown
            ))]
        },
    )
}

/// A folder stands for the files in it that `wanted` picks.
pub fn expand(
    arguments: &[PathBuf],
    wanted: impl Fn(&Origin) -> Result<Vec<Origin>>,
) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for argument in arguments {
        if !crate::base::files::is_folder(argument) {
            paths.push(argument.clone());
            continue;
        }
        let files = wanted(&Origin::Disk(argument.clone()))?;
        if files.is_empty() {
            return Err(Error::input(
                crate::base::diagnostic::Location::file(argument.display()),
                crate::base::text::msg!("error.empty_folder"),
                crate::base::text::msg!("hint.check_path"),
            ));
        }
        paths.extend(files.iter().map(|file| file.path().to_owned()));
    }
    Ok(paths)
}

pub fn check(console: &Console<'_>, arguments: &[PathBuf]) -> Result<()> {
    let (paths, locale) = (expand(arguments, scenario::in_folder)?, console.locale);
    let check_one = |path: &PathBuf| {
        let scenario = console.scenario(path)?;
        // A scenario copied without its data still runs, so that alone is no error.
        match scenario.data.as_ref().map(|source| {
            (
                source.file.exists(),
                crate::study::observed::read(source, &Progress::default()),
            )
        }) {
            Some((true, Err(error))) => return Err(error),
            Some((false, Err(error))) => error
                .render(locale)
                .iter()
                .for_each(|line| console.warn(line)),
            _ => {}
        }
        let mut strategies = [None]
            .into_iter()
            .chain(scenario.strategies.iter().map(Some));
        strategies.try_for_each(|strategy| {
            Run::new(
                &scenario,
                scenario.system.evaluator(),
                strategy,
                scenario.clock.end,
            )?
            .outcome(Method::ACCURATE, &Progress::default())
            .map(drop)
        })
    };
    let errors: Vec<Option<Error>> = paths.iter().map(|path| check_one(path).err()).collect();
    let results = paths
        .iter()
        .map(|path| path.display().to_string())
        .zip(&errors);
    if console.common.json {
        let results =
            results.map(|(name, error)| json!({"scenario": name, "ok": error.is_none(), "errors": errors_as_json(error.as_ref(), locale)}));
        console.show(|| json!({"results": results.collect::<Vec<_>>()}), Vec::new)?;
    } else {
        console.print(
            &results
                .filter(|(_, error)| error.is_none())
                .map(|(name, _)| format!("{}: {}\n", inert(&name), locale.word("done.ok")))
                .collect::<String>(),
        )?;
    }
    all_errors(console, errors.into_iter().flatten())
}

pub fn analyze(console: &Console<'_>, argument: &Path) -> Result<()> {
    let (scenario, locale) = (&console.scenario(argument)?, console.locale);
    // An analysis of a model that cannot even be run would mislead.
    Run::of(scenario)?.outcome(Method::ACCURATE, &Progress::default())?;
    let analysis = &Analysis::new(scenario, &Progress::default())?;
    analysis
        .warnings
        .iter()
        .for_each(|warning| console.warn(&locale.say(warning)));
    let spread = R0Spread::new(scenario, console.common.seed, &Progress::default());
    let blocks = || {
        let lead = [
            Block::Finding(summary::finding(analysis, locale)),
            Block::Keys(summary::reproduction_keys(scenario, analysis, locale)),
        ];
        let doubt =
            spread.map(|spread| view::scenario::uncertainty::r0_sentence(scenario, spread, locale));
        let basis = [
            doubt.into_iter().collect(),
            summary::basis(scenario, analysis, locale),
            view::scenario::warnings(scenario, analysis, locale),
        ]
        .concat();
        [
            section(
                scenario.title.get(locale.lang).to_owned(),
                lead.into_iter().chain(bullets(basis)).collect(),
            ),
            section(
                locale.word("section.threshold"),
                threshold::blocks(scenario, analysis, locale),
            ),
            section(
                locale.word("section.equilibria"),
                equilibria::blocks(scenario, analysis, locale),
            ),
            section(
                locale.word("section.published"),
                record::published(scenario, analysis, locale),
            ),
        ]
        .concat()
    };
    let interval = json!({"r0_interval": spread.map(|spread| spread.interval)});
    console.show(
        || view::json::merged(view::json::analysis(scenario, analysis, locale), interval),
        blocks,
    )
}
