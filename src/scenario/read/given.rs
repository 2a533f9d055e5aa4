//! The values of `parameters` or `initial`, for each level: a formula, a list, or a file's column.

use std::collections::{HashMap, HashSet};

use super::{
    size::check_values,
    tables::{Tables, bindings_of_rows},
};
use crate::{
    base::{
        diagnostic::{Errors, Result},
        text::{excerpt, msg},
        yaml::{Node, Place, Value},
    },
    expr::{Expr, Indexed, Name},
    model::{
        Formula, FormulaReader,
        strata::{Binding, FreeIndex, Key, Keyed, Level, Member, Strata},
    },
    scenario::Override,
};

/// One entry's values.
pub enum Source<'a> {
    /// It may use the entry's indices.
    Formula(Formula),
    /// Nested, with the first index outermost.
    List(&'a Node),
    Column(Column<'a>),
}

/// The numbers of a file, by the levels of the entry's indices.
pub struct Column<'a> {
    pub file: &'a str,
    numbers: HashMap<Vec<Level>, f64>,
    place: &'a Place,
}

/// The entries of one map, with the overrides that concern them.
pub struct Given<'a> {
    pub sources: Vec<Source<'a>>,
    pub members: Vec<Member>,
}

impl<'a> Given<'a> {
    /// Reads the value of each key. Entries whose value an override replaces are not parsed.
    pub fn read(
        keyed: &mut [Keyed<'_>],
        values: &[&'a Node],
        changes: &Changes,
        tables: &mut Tables,
        formulas: &mut FormulaReader,
    ) -> Result<Self> {
        let mut errors = Errors::default();
        let mut sources = Vec::new();
        for (keyed, value) in keyed.iter_mut().zip(values) {
            let change = changes.of(&keyed.pattern.stem);
            sources.extend(errors.attempt(|| match change {
                Some(change) => Ok(Source::Formula(change.formula.clone())),
                None => Source::read(keyed, value, tables, formulas),
            }));
        }
        errors.check()?;

        let members = formulas.strata.members(keyed)?;
        Ok(Self { sources, members })
    }

    /// Each member's formula: its override's, or else the file's. An entry's first error is reported.
    pub fn formulas(
        &self,
        changes: &Changes,
        formulas: &mut FormulaReader,
    ) -> Result<Vec<Formula>> {
        let mut errors = Errors::default();
        let mut has_failed = vec![false; self.sources.len()];

        let mut found = Vec::with_capacity(self.members.len());
        for member in &self.members {
            if has_failed[member.entry] {
                continue;
            }
            let formula = errors.attempt(|| match changes.of(&member.name) {
                Some(change) => formulas.expand(&change.formula, &change.binding),
                None => self.sources[member.entry].at(member, formulas),
            });
            has_failed[member.entry] = formula.is_none();
            found.extend(formula);
        }
        errors.check()?;
        Ok(found)
    }
}

impl<'a> Source<'a> {
    fn read(
        keyed: &mut Keyed<'_>,
        node: &'a Node,
        tables: &mut Tables,
        formulas: &mut FormulaReader,
    ) -> Result<Self> {
        let indices = keyed.pattern.indices();
        match &node.value {
            Value::List(_) if !indices.is_empty() => {
                check_shape(node, &indices, keyed.key, &formulas.strata)?;
                Ok(Self::List(node))
            }
            Value::Map(_) if !indices.is_empty() => {
                Column::read(keyed, node, tables, formulas).map(Self::Column)
            }
            _ => formulas.parse(node).map(Self::Formula),
        }
    }

    fn at(&self, member: &Member, formulas: &mut FormulaReader) -> Result<Formula> {
        let binding = &member.binding;
        match self {
            Self::Formula(formula) => formulas.expand(formula, binding),
            Self::List(list) => {
                let item = binding
                    .levels()
                    .fold(*list, |list, level| &list.items()[level]);
                let written = formulas.parse(item)?;
                formulas.expand(&written, binding)
            }
            Self::Column(column) => {
                let levels: Vec<Level> = binding.levels().collect();
                let Some(&number) = column.numbers.get(&levels) else {
                    let message = msg!(
                        "error.level_without_row",
                        file = column.file,
                        name = &member.name
                    );
                    return Err(column
                        .place
                        .error(message, msg!("hint.level_without_row", name = &member.name)));
                };
                Ok(Formula {
                    expr: Expr::Number(number),
                    place: column.place.clone(),
                })
            }
        }
    }
}

/// Checks that nested lists have an item for each level of each index.
fn check_shape(list: &Node, indices: &[FreeIndex], key: &Key, strata: &Strata) -> Result<()> {
    let Some((outer, inner)) = indices.split_first() else {
        return Ok(());
    };

    let stratum = &strata.list[outer.stratum];
    let count = list.items().len();
    if count != stratum.levels.len() {
        let message = msg!(
            "error.list_length",
            name = excerpt(&key.name.to_string(), 40),
            count = count,
            stratum = &stratum.name,
            levels = stratum.levels.len()
        );
        return Err(list.place.error(message, msg!("hint.list_length")));
    }

    let mut items = list.items().iter();
    items.try_for_each(|item| check_shape(item, inner, key, strata))
}

impl<'a> Column<'a> {
    /// With two indices or more, the entry gives only the members that the file has rows for.
    fn read(
        keyed: &mut Keyed<'_>,
        node: &'a Node,
        tables: &mut Tables,
        formulas: &mut FormulaReader,
    ) -> Result<Self> {
        let wanted = tables.open(node)?;
        let table = wanted.table()?;
        check_values(table.rows.len() as f64, &node.place)?;
        if table.rows.is_empty() {
            return Err(table.refuse(
                msg!("error.table_without_rows"),
                msg!("hint.table_without_rows"),
            ));
        }

        let indices = keyed.pattern.indices();
        let bindings = bindings_of_rows(&table, &indices, &formulas.strata)?;
        let found = table.numbers(table.column, &mut formulas.warnings)?;

        let mut numbers = HashMap::new();
        for ((&row, binding), number) in table.rows.iter().zip(&bindings).zip(found) {
            let name = || {
                let name = formulas.strata.name_of(&keyed.pattern, binding);
                name.unwrap_or_else(|| keyed.pattern.stem.clone())
            };
            let Some(number) = number else {
                let message = msg!("error.row_without_number", name = &name());
                return Err(table.refuse_row(row, message, msg!("hint.number_in_table")));
            };
            if numbers.insert(binding.levels().collect(), number).is_some() {
                let message = msg!("error.repeated_name", name = &name());
                return Err(table.refuse_row(row, message, msg!("hint.repeated")));
            }
        }

        if indices.len() > 1 {
            keyed.listed = Some(bindings);
        }
        Ok(Self {
            file: wanted.name,
            numbers,
            place: &node.place,
        })
    }
}

/// The overrides of parameters and initial values, by flat name.
#[derive(Default)]
pub struct Changes(HashMap<Name, Change>);

/// What an override says of one flat name.
pub struct Change {
    pub formula: Formula,
    pub binding: Binding,
    pub levels: Vec<Level>,
}

impl Changes {
    /// One for a level wins over one for all. Of two that are alike, the last counts.
    ///
    /// The bare name of a family of parameters means all its levels. That of compartments could as
    /// well mean their total, and is refused.
    pub fn read(
        overrides: &[Override],
        parameters: &[Key],
        formulas: &mut FormulaReader,
    ) -> Result<Self> {
        let stems: HashSet<&Name> = parameters.iter().map(|key| &key.name.stem).collect();

        let mut patterns = Vec::new();
        for change in overrides
            .iter()
            .filter(|own| own.time_key().is_none() && !own.is_of_data())
        {
            let node = change.node();
            let mut name = Key::parse(&change.name, &node.place)?.name;

            // An unknown name gets its error where all names are checked.
            if formulas.strata.of_family(&name.stem).is_empty() {
                name = Indexed {
                    stem: change.name.as_str().into(),
                    subscripts: Vec::new(),
                };
            }
            let pattern = if stems.contains(&name.stem) {
                formulas.strata.pattern_or_all(&name, &node.place)?
            } else {
                formulas.strata.pattern(&name, &node.place)?
            };
            patterns.push((pattern, node));
        }
        patterns.sort_by_key(|(pattern, _)| std::cmp::Reverse(pattern.indices().len()));

        // An override that a later one replaces is not even parsed.
        let mut winners = HashMap::new();
        let strata = &formulas.strata;
        for (at, (pattern, node)) in patterns.iter().enumerate() {
            let indices = pattern.indices();
            let sizes = indices
                .iter()
                .map(|own| strata.list[own.stratum].levels.len() as f64);
            check_values(sizes.product(), &node.place)?;

            for binding in strata.bindings(&indices) {
                if let Some(levels) = strata.levels_of(pattern, &binding) {
                    winners.insert(
                        strata.member_name(&pattern.stem, &levels),
                        (at, binding, levels),
                    );
                }
            }
        }

        let used: HashSet<usize> = winners.values().map(|(at, ..)| *at).collect();
        let mut parsed = HashMap::new();
        for (at, (_, node)) in patterns
            .iter()
            .enumerate()
            .filter(|(at, _)| used.contains(at))
        {
            parsed.insert(at, formulas.parse(node)?);
        }

        let changes = winners.into_iter().map(|(name, (at, binding, levels))| {
            let formula = parsed[&at].clone();
            (
                name,
                Change {
                    formula,
                    binding,
                    levels,
                },
            )
        });
        Ok(Self(changes.collect()))
    }

    pub fn of(&self, name: &str) -> Option<&Change> {
        self.0.get(name)
    }

    /// All of them, in the order of their names.
    pub fn sorted(&self) -> Vec<(&Name, &Change)> {
        let mut all: Vec<_> = self.0.iter().collect();
        all.sort_by_key(|(name, _)| *name);
        all
    }
}
