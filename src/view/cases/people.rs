//! The patients of a list, by age group and by sex.

use crate::{
    base::text::{Locale, say},
    cases::{
        Region,
        people::{Heads, People, Sex, in_order},
    },
    view::{Block, Table},
};

/// A table by age group and one by sex, as far as the list gives them.
pub fn blocks(region: &Region, locale: Locale) -> Vec<Block> {
    let Some(people) = &region.people else {
        return Vec::new();
    };
    let unknown = || locale.word("people.unknown");

    let by_age = in_order(&people.by_age).into_iter().map(|(ages, heads)| {
        let name = match ages {
            Some(ages) if ages.oldest == 0 => locale.word("people.infants"),
            Some(ages) => say!(locale, "people.ages", ages = ages.code()),
            None => unknown(),
        };
        (name, heads)
    });
    let by_sex = in_order(&people.by_sex).into_iter().map(|(sex, heads)| {
        let name = match sex {
            Some(Sex::Male) => locale.word("people.male"),
            Some(Sex::Female) => locale.word("people.female"),
            None => unknown(),
        };
        (name, heads)
    });

    let tables = Tables {
        people,
        has_deaths: !region.deaths.is_empty(),
        locale,
    };
    let by_age = tables.of("caption.by_age", "column.age", by_age.collect());
    let by_sex = tables.of("caption.by_sex", "column.sex", by_sex.collect());
    by_age.into_iter().chain(by_sex).collect()
}

/// What the two tables share.
struct Tables<'a> {
    people: &'a People,
    has_deaths: bool,
    locale: Locale,
}

impl Tables<'_> {
    /// The table of some groups, under the catalogue's keys for its caption and its first column.
    fn of(
        &self,
        caption: &'static str,
        heading: &'static str,
        groups: Vec<(String, Heads)>,
    ) -> Option<Block> {
        if groups.is_empty() {
            return None;
        }

        let locale = self.locale;
        let row = |(name, heads): (String, Heads)| {
            let deaths = self.has_deaths.then(|| locale.count(heads.deaths as f64));
            [
                name,
                locale.count(heads.cases as f64),
                locale.percent(self.people.share(heads)),
                deaths.unwrap_or_default(),
            ]
        };

        let table = Table::new(say!(locale, caption, count = self.people.count()))
            .words(locale, &[heading])
            .numbers(locale, &["column.cases", "column.share", "column.deaths"]);
        Some(table.rows(groups.into_iter().map(row)))
    }
}
