//! The passes over a table's columns, in their order.

use super::{
    column::{indices, survey, withhold},
    context, diseases, evidence,
    filter::{Blanks, Filter},
    identity::is_category,
    kind::Kind,
    layout::Layout,
    measures, notes, places, running, series, times,
};
use crate::{
    base::{
        diagnostic::Result,
        text::{listing, msg},
    },
    cases::{
        Account, Options,
        cells::{Sheet, Table},
        time::Stamp,
    },
};

/// Tells what each column of a table is, and notes what was decided. The `personal` columns are
/// never looked into.
pub fn layout<'a>(
    table: &'a Table<'_>,
    personal: &[usize],
    options: &Options,
    account: &mut Account,
) -> Result<Layout<'a>> {
    // Judge the columns by the rows that could be records, and not by notes and footers.
    let rows = filtered_rows(table, personal, options)?;
    let mut records = rows.clone();
    records.retain(|&row| could_be_record(table.sheet, row));
    if records.is_empty() {
        let names = listing(table.headings.iter().map(|headings| headings.join(" ")));
        let message = msg!("error.no_count", names = names);
        return Err(table.refuse(message, msg!("hint.count_or_list")));
    }
    let mut columns = survey(table, &records);
    withhold(&mut columns, personal);

    // When and where.
    let times = times::mark(table, &mut columns, options)?;
    diseases::check(table, &columns, options, account)?;
    let places = places::mark(table, &mut columns, &records, &times, options)?;
    let labels = indices(&columns, |column| {
        column.kind == Kind::Label && column.varies()
    });

    // How many.
    measures::mark(table, &mut columns, options)?;
    let groups = labels
        .iter()
        .filter(|&&label| is_category(table.sheet, &columns[label]));
    let keys: Vec<usize> = places.all.iter().chain(groups).copied().collect();
    running::mark(table.sheet, &mut columns, &records, &keys, options);

    let region = places.all.iter().chain(&places.codes).chain(&places.kind);
    let region = region.copied().find(|&index| columns[index].varies());
    let series = series::gather(table, &columns, &records, region)?;
    evidence::check(table, &columns, &series, options, account)?;
    notes::on_counts(table, &columns, &series, account);

    // What the rows and the headings leave open of the time must come from around the table.
    let in_rows = Stamp::joined(times.start.iter().map(|time| time.parts));
    let in_headings = Stamp::joined(series.iter().map(|series| series.stamp));
    let context = context::find(table, in_rows.or(in_headings), options, account)?;

    let layout = Layout {
        rows,
        columns,
        times,
        context,
        places,
        labels,
        series,
    };
    notes::on_layout(table, &layout, options, account);
    Ok(layout)
}

/// The rows of the body that pass `--where`.
fn filtered_rows(table: &Table<'_>, personal: &[usize], options: &Options) -> Result<Vec<usize>> {
    let mut rows: Vec<usize> = table.body.clone().collect();
    if options.filters.is_empty() {
        return Ok(rows);
    }

    let mut columns = survey(table, &rows);
    withhold(&mut columns, personal);
    let passes = Filter::new(table, &columns, options)?.passes(table, Blanks::Repeat);
    rows.retain(|row| passes[row - table.body.start]);
    Ok(rows)
}

/// Whether a row has a number and something beside it.
fn could_be_record(sheet: &Sheet, row: usize) -> bool {
    sheet.filled(row).count() > 1 && sheet.numbers(row).next().is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{base::files::Origin, cases::cells};

    #[test]
    fn each_column_gets_its_kind() {
        let text = "no,bulan,kab,sex,kasus,meninggal,penduduk,IR,kumulatif,umur,malaria,xyz\n\
                    1,2024-01,A,L,5,0,900,0.5,5,31,2,7\n\
                    2,2024-02,B,P,8,1,700,1.5,13,24,6,3\n";

        let mut account = Account::default();
        let file = Origin::Disk("file.csv".into());
        let sheets = cells::sheets(&file, text.into(), &mut account).unwrap();
        let tables = cells::tables(&sheets[0]);
        let layout = layout(&tables[0], &[], &Options::default(), &mut account).unwrap();

        let kinds: Vec<Kind> = layout.columns.iter().map(|column| column.kind).collect();
        let expected = [
            Kind::Identifier,
            Kind::Time,
            Kind::Place,
            Kind::Label,
            Kind::Cases,
            Kind::Deaths,
            Kind::Population,
            Kind::Rate,
            Kind::RunningTotal,
            Kind::Age,
            Kind::OtherDisease,
            Kind::Spare,
        ];
        assert_eq!(kinds, expected);
    }
}
