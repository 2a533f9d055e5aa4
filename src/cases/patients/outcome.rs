//! Whether a patient died.

use super::{
    field::{Event, Field, is_day},
    list::List,
    memo::Memo,
};
use crate::cases::{
    cells::{Sheet, Value},
    columns::column::Column,
    words::{Meaning, Word, has_digit, is_among, says_any, tokens},
};

/// The words for any other end of the illness, or for none yet.
const ALIVE: &str = "sembuh hidup sehat pulang membaik dirawat rawat perawatan dirujuk rujuk aps \
                     recovered recovering recovery recover alive survived discharged cured \
                     improved hospital hospitalised hospitalized admitted referred cura \
                     stabil stable baik ongoing treatment ill recuperado vivo alta paksa mrs";

const NEGATIONS: &str = "tidak tdk bukan belum no not non";
const TICKS: &str = "ya y yes v x true sim ada iya";
const CROSSES: &str = "tidak tdk t no n false nao";

/// The words for a death that no heading of counts has.
const DIED: &str = "exitus expired fallecido fallecida muerto muerta defuncion defunción morte";

/// The words that may come before the outcome. After any other, somebody else may have died.
const LEAD_INS: &str = "pasien penderita px patient sudah telah keluar pulang dirujuk dan lalu";

/// A longer text is a story, and no outcome.
const MOST_BYTES: usize = 60;

/// A column with an unknown heading holds outcomes only if it has no more values than this.
const MOST_VALUES: usize = 8;

/// What a cell says of the outcome.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Says {
    Died,
    Lived,
    Nothing,
    /// A code whose meaning is not known.
    Code,
    /// Words whose meaning is not known, where an outcome should stand.
    Strange,
}

/// How a column is to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// It names the outcome.
    Words,
    /// It does so under a heading that says nothing else, so that a letter is enough.
    Letters,
    /// It is headed "died", and has a tick or a date.
    Ticks,
}

/// A column that may tell of deaths.
struct Source {
    index: usize,
    style: Style,
    known: Memo<Says>,
    /// Whether a cell has told of an outcome.
    has_told: bool,
    has_codes: bool,
}

/// Reads the outcomes of a list's patients.
pub struct Reader<'a> {
    sheet: &'a Sheet,
    sources: Vec<Source>,
    /// The rows whose outcome is in words that are not known.
    pub strange: Vec<usize>,
}

impl<'a> Reader<'a> {
    pub fn new(list: &List<'a>) -> Self {
        let sheet = list.sheet();
        let source = |column: &Column<'_>| {
            Some(Source {
                index: column.index,
                style: style_of(sheet, column, list.fields[column.index])?,
                known: Memo::default(),
                has_told: false,
                has_codes: false,
            })
        };

        let sources = list.columns.iter().filter_map(source).collect();
        Self {
            sheet,
            sources,
            strange: Vec::new(),
        }
    }

    /// Whether the patient of this row died. A remark does not overrule a stated outcome.
    pub fn has_died(&mut self, row: usize) -> bool {
        let sheet = self.sheet;
        let mut has_died = false;
        let mut is_remarked_dead = false;
        let mut has_lived = false;
        let mut is_strange = false;

        for source in &mut self.sources {
            let cell = sheet.cell(row, source.index);
            let says = source.known.get(cell, || {
                read(sheet.text(cell), sheet.value(cell), source.style)
            });

            source.has_told |= matches!(says, Says::Died | Says::Lived);
            source.has_codes |= says == Says::Code;
            match (says, source.style) {
                (Says::Died, Style::Words) => is_remarked_dead = true,
                (Says::Died, _) => has_died = true,
                (Says::Lived, Style::Letters) => has_lived = true,
                (Says::Strange, _) => is_strange = true,
                _ => {}
            }
        }

        has_died |= is_remarked_dead && !has_lived;
        if is_strange && !has_died && !has_lived {
            self.strange.push(row);
        }
        has_died
    }

    /// The columns that have told of outcomes. Without any, the deaths are not known.
    pub fn telling(&self) -> Vec<usize> {
        if !self.in_code().is_empty() {
            return Vec::new();
        }
        let telling = self.sources.iter().filter(|source| source.has_told);
        telling.map(|source| source.index).collect()
    }

    /// The columns whose codes could not be read, unless another has told instead.
    pub fn in_code(&self) -> Vec<usize> {
        if self
            .sources
            .iter()
            .any(|source| source.has_told && !source.has_codes)
        {
            return Vec::new();
        }
        let coded = self.sources.iter().filter(|source| source.has_codes);
        coded.map(|source| source.index).collect()
    }
}

/// Whether the table names the outcome of each row in words.
pub fn is_stated(list: &List<'_>) -> bool {
    let sheet = list.sheet();
    let mut worded = list.columns.iter().filter(|column| !column.is_numeric);
    worded.any(|column| {
        let is_outcome = column.meaning.has_any(&[Word::Outcome, Word::Deaths]);
        is_outcome && names_outcomes(sheet, column)
    })
}

fn names_outcomes(sheet: &Sheet, column: &Column<'_>) -> bool {
    column.distinct.len() <= MOST_VALUES && column.sample(sheet).any(|text| says_any(text, ALIVE))
}

fn style_of(sheet: &Sheet, column: &Column<'_>, field: Field) -> Option<Style> {
    let name = column.name();
    let says_outcome = says_any(&name, "outcome luaran keluaran kondisi keadaan evolucao")
        || (column.meaning.has(Word::Outcome) && says_any(&name, "akhir pulang pasien final"));

    // As in "Hidup/Mati" and "P/M".
    let is_choice = says_any(&name, "hidup sembuh alive") || tokens(&name) == ["p", "m"];
    let is_cause = says_any(&name, "cause sebab penyebab tempat place");

    match field {
        Field::Death if is_cause => None,
        Field::Death | Field::Other
            if is_choice && !column.is_numeric && tokens(&name).len() > 1 =>
        {
            Some(Style::Letters)
        }
        Field::Death | Field::Date(Event::Death) => Some(Style::Ticks),
        Field::Status if says_outcome => Some(Style::Letters),
        Field::Status => Some(Style::Words),
        Field::Other => names_outcomes(sheet, column).then_some(Style::Words),
        _ => None,
    }
}

fn read(text: &str, value: Value, style: Style) -> Says {
    if value.is_blank() {
        // Under "died", nothing is no death.
        return if style == Style::Ticks {
            Says::Lived
        } else {
            Says::Nothing
        };
    }
    if text.len() > MOST_BYTES {
        return Says::Nothing;
    }

    let in_words = read_words(text);
    if in_words != Says::Nothing {
        return in_words;
    }

    let word = text.to_lowercase();
    match (style, value.number()) {
        (Style::Words, _) => Says::Nothing,
        (Style::Letters, None) if is_among(&word, "m d md †") => Says::Died,
        (Style::Letters, None) if is_among(&word, "h s p a r") => Says::Lived,
        (Style::Letters, None) => Says::Strange,
        (Style::Ticks, Some(0.0)) => Says::Lived,
        (Style::Ticks, Some(1.0)) => Says::Died,
        (Style::Ticks, None) if is_among(&word, CROSSES) => Says::Lived,
        (Style::Ticks, _) if is_tick(&word) || is_day(text) => Says::Died,
        (Style::Letters | Style::Ticks, _) => Says::Code,
    }
}

/// "Meninggal dunia" is a death, but neither "tidak meninggal" nor "tetangga meninggal" is.
fn read_words(text: &str) -> Says {
    let is_death = |word: &str| Meaning::of(word).has(Word::Deaths) || is_among(word, DIED);
    let words = tokens(text);
    let mut telling = words
        .iter()
        .filter(|word| !has_digit(word) && !is_among(word, LEAD_INS));

    match (telling.next(), telling.next()) {
        (Some(first), _) if is_death(first) => Says::Died,
        (Some(first), Some(second)) if is_among(first, NEGATIONS) && is_death(second) => {
            Says::Lived
        }
        _ if says_any(text, ALIVE) => Says::Lived,
        _ => Says::Nothing,
    }
}

fn is_tick(word: &str) -> bool {
    is_among(word, TICKS) || is_among(word, "√ ✓ ✔ + m")
}
