//! The passes over a table's columns, in their order.

use super::{
    column::{indices, survey},
    context, diseases, filter,
    kind::Kind,
    layout::Layout,
    measures, notes, places, series, times,
};
use crate::{
    base::diagnostic::Result,
    cases::{
        Account, Options,
        cells::{Sheet, Table},
        time::Stamp,
    },
};

/// Tells what each column of a table is, and notes what was decided.
pub fn layout<'a>(
    table: &'a Table<'_>,
    options: &Options,
    account: &mut Account,
) -> Result<Layout<'a>> {
    // Judge the columns by the rows that could be records, and not by notes and footers.
    let rows = filter::rows(table, options)?;
    let mut records = rows.clone();
    records.retain(|&row| could_be_record(table.sheet, row));
    let mut columns = survey(table, &records);

    // When and where.
    let times = times::mark(table, &mut columns, options)?;
    diseases::check(table, &columns, options, account)?;
    let places = places::mark(table, &mut columns, &records, &times, options)?;
    let labels = indices(&columns, |column| {
        column.kind == Kind::Label && column.varies()
    });

    // How many.
    measures::mark(table, &mut columns, options)?;
    let series = series::gather(table, &columns, &records, &places)?;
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
        let layout = layout(&tables[0], &Options::default(), &mut account).unwrap();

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
