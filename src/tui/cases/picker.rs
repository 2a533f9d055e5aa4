//! The menu of ways to read a case file. Each answer stands for a flag.

use crate::{
    base::{
        diagnostic::{Error, Result},
        files::Origin,
        text::{Locale, Message, excerpt, msg},
        today::today,
    },
    cases::{
        DateOrder, Interval, Options,
        preview::{Content, Glimpse, Preview, Remedy},
    },
    tui::menu::{Choice, Item, Menu},
};

/// What is offered where no refusal asks for anything else.
const USUAL_REMEDIES: [Remedy; 4] = [Remedy::Count, Remedy::Date, Remedy::Region, Remedy::Sheet];

/// How many years, back from this one, are offered for a table that names none.
const YEARS: i16 = 40;

/// The most letters of a heading or a value in an answer.
const LONGEST_NAME: usize = 60;

/// Reads the file's columns, and offers what could settle its refusal.
pub fn menu(
    file: &Origin,
    options: &Options,
    refusal: Option<&Error>,
    locale: Locale,
) -> Result<Menu> {
    let preview = Preview::of(file, options.sheet.as_deref())?;
    let mut picker = Picker {
        preview: &preview,
        options,
        locale,
        items: Vec::new(),
    };

    for remedy in refusal.map(Remedy::named_by).unwrap_or_default() {
        picker.offer(remedy);
    }
    if picker.items.is_empty() {
        USUAL_REMEDIES
            .into_iter()
            .for_each(|remedy| picker.offer(remedy));
    }

    let chosen = shell_words::join(options.words());
    picker.add(msg!("tui.pick.afresh"), chosen, |own| {
        *own = Options::default()
    });

    let mut menu = Menu::new(locale.word("tui.pick.how"), picker.items);
    if let Some(first) = refusal.and_then(|error| error.diagnostics().first()) {
        let cause = format!("{}: {}", first.location, locale.say(&first.message));
        menu.question.insert(0, cause);
    }
    Ok(menu)
}

/// Gathers the answers.
struct Picker<'a> {
    preview: &'a Preview,
    /// What has been chosen so far.
    options: &'a Options,
    locale: Locale,
    items: Vec<Item>,
}

impl Picker<'_> {
    fn offer(&mut self, remedy: Remedy) {
        match remedy {
            Remedy::Count => {
                self.offer_columns(
                    "tui.pick.count",
                    &[Content::Cases, Content::Numbers],
                    |own| &mut own.count,
                );
            }
            Remedy::Date => {
                let contents = [Content::Times, Content::Words, Content::Numbers];
                self.offer_columns("tui.pick.date", &contents, |own| &mut own.date);
            }
            Remedy::Region => self.offer_regions(),
            Remedy::Where => self.offer_kinds_of_row(),
            Remedy::Sheet => self.offer_sheets(),
            Remedy::Year => self.offer_years(),
            Remedy::Interval => self.offer_intervals(),
            Remedy::DateOrder => {
                self.add_plain("tui.pick.day_first", |own| {
                    own.date_order = Some(DateOrder::Dmy)
                });
                self.add_plain("tui.pick.month_first", |own| {
                    own.date_order = Some(DateOrder::Mdy)
                });
            }
            Remedy::Sum => self.add_plain("tui.pick.sum", |own| own.sum = true),
            Remedy::LineList => self.add_plain("tui.pick.patients", |own| own.line_list = true),
            Remedy::Cumulative => self.add_plain("tui.pick.running", |own| own.cumulative = true),
        }
    }

    /// Offers the columns with these contents, in that order, for one of the options.
    fn offer_columns(
        &mut self,
        key: &'static str,
        contents: &[Content],
        option: fn(&mut Options) -> &mut Option<String>,
    ) {
        let columns = &self.preview.columns;
        for content in contents {
            for column in columns.iter().filter(|own| own.content == *content) {
                let answer = msg!(key, name = excerpt(&column.name, LONGEST_NAME));
                self.add(answer, self.first_values(column), |own| {
                    *option(own) = Some(column.name.clone())
                });
            }
        }
    }

    fn offer_regions(&mut self) {
        let contents = [Content::Words, Content::Numbers];
        self.offer_columns("tui.pick.region", &contents, |own| &mut own.region);

        if self.preview.sheets.len() > 1 {
            self.add_plain("tui.pick.sheets_are_regions", |own| {
                own.region = Some("sheet".to_owned())
            });
        }
    }

    /// Offers each value of the columns that have only a few.
    fn offer_kinds_of_row(&mut self) {
        let is_of_kinds = |own: &&Glimpse| {
            own.content == Content::Words && own.is_complete && own.values.len() > 1
        };

        for column in self.preview.columns.iter().filter(is_of_kinds) {
            for value in &column.values {
                let condition = format!("{}={value}", column.name);
                let answer = msg!(
                    "tui.pick.rows",
                    condition = excerpt(&condition, LONGEST_NAME)
                );
                if !self.options.filters.contains(&condition) {
                    self.add(answer, String::new(), |own| own.filters.push(condition));
                }
            }
        }
    }

    fn offer_sheets(&mut self) {
        let sheets = &self.preview.sheets;
        if sheets.len() < 2 {
            return;
        }

        for sheet in sheets {
            let answer = msg!("tui.pick.sheet", name = sheet);
            self.add(answer, String::new(), |own| own.sheet = Some(sheet.clone()));
        }
    }

    fn offer_years(&mut self) {
        let this_year = today().year();
        for year in (this_year - YEARS..=this_year).rev() {
            let answer = msg!("tui.pick.year", year = year.to_string());
            self.add(answer, String::new(), |own| own.year = Some(year));
        }
    }

    fn offer_intervals(&mut self) {
        for interval in [
            Interval::Day,
            Interval::Week,
            Interval::Month,
            Interval::Quarter,
            Interval::Year,
        ] {
            let answer = msg!("tui.pick.interval", span = interval.span(1));
            self.add(answer, String::new(), |own| own.interval = Some(interval));
        }
    }

    fn first_values(&self, column: &Glimpse) -> String {
        if column.values.is_empty() {
            return self.locale.word("tui.pick.withheld");
        }
        column.values.join(" | ")
    }

    fn add_plain(&mut self, key: &'static str, choose: impl FnOnce(&mut Options)) {
        self.add(msg!(key), String::new(), choose);
    }

    /// Adds an answer, unless it would change nothing.
    fn add(&mut self, answer: Message, note: String, choose: impl FnOnce(&mut Options)) {
        let mut options = self.options.clone();
        choose(&mut options);

        if options != *self.options {
            let choice = Choice::Read(Box::new(options));
            self.items
                .push(Item::new(self.locale.say(&answer), note, choice));
        }
    }
}
