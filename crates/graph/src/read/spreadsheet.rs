//! Workbooks: xlsx, xls and ods. One sheet is written out as cells, and read as any table is.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{Data, Range, Reader, SheetType, SheetVisible, Sheets};

use super::decode::check_size;
use super::draft::Draft;
use super::error::{Fault, Result, quoted};
use super::{Format, ReadOptions, table};

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Draft> {
    use Format::{AdjacencyList, AdjacencyMatrix, Csv, EdgeList};
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|_| {
        Fault::new(
            "this is an archive, or a spreadsheet that is damaged or has a password; \
             unpack it, or save it as CSV",
        )
    })?;
    if options.encoding.is_some() {
        return Err(Fault::new("--encoding does not apply to a spreadsheet"));
    }
    if !matches!(options.format, None | Some(EdgeList | Csv | AdjacencyMatrix | AdjacencyList)) {
        return Err(Fault::new("this is a spreadsheet, so --format must name a kind of table"));
    }
    let (name, cells) = choose(&mut book, options.sheet.as_deref())?;
    let sheet = format!("sheet {}", quoted(&name));
    let mut draft = write_out(&cells)
        .and_then(|text| table::read_cells(&text, options, false))
        .map_err(|fault| fault.within(&sheet))?;
    if options.sheet.is_none() && book.sheet_names().len() > 1 {
        draft.notes.push(format!("only {sheet} was read; --sheet chooses"));
    }
    Ok(draft)
}

/// The wanted sheet, or else the only visible one with more than a column of notes.
fn choose(book: &mut Workbook, wanted: Option<&str>) -> Result<(String, Range<Data>)> {
    let sheets = book.sheets_metadata().to_vec();
    let names: Vec<String> = sheets.iter().take(20).map(|sheet| quoted(&sheet.name)).collect();
    let refusal =
        |cause: &str| Fault::new(format!("{cause}; --sheet chooses among {}", names.join(", ")));
    if let Some(wanted) = wanted {
        let sheet =
            (sheets.iter().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase()))
                .or_else(|| sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?))
                .ok_or_else(|| refusal(&format!("there is no sheet {}", quoted(wanted))))?;
        return Ok((sheet.name.clone(), cells(book, &sheet.name)?));
    }
    let mut found = None;
    for sheet in sheets {
        if sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet {
            let cells = cells(book, &sheet.name)?;
            if cells.width() > 1 && found.replace((sheet.name, cells)).is_some() {
                return Err(refusal("several sheets hold tables"));
            }
        }
    }
    found.ok_or_else(|| Fault::new("no visible sheet has a table of two columns or more"))
}

/// The cells of a sheet. One that is merged down a column counts in each of its rows.
fn cells(book: &mut Workbook, name: &str) -> Result<Range<Data>> {
    let damaged = || Fault::new(format!("sheet {} is damaged or too large", quoted(name)));
    let mut cells = book.worksheet_range(name).map_err(|_| damaged())?;
    let (Sheets::Xlsx(book), Some((last, _))) = (book, cells.end()) else { return Ok(cells) };
    for merged in book.merge_cells_by_sheet_name(name).map_err(|_| damaged())? {
        let (top, column) = merged.start;
        if let Some(value) =
            cells.get_value(merged.start).filter(|_| merged.end.1 == column).cloned()
        {
            (top..=merged.end.0.min(last))
                .for_each(|row| cells.set_value((row, column), value.clone()));
        }
    }
    Ok(cells)
}

/// Cells between tabs, with each row on the line of its own number.
fn write_out(cells: &Range<Data>) -> Result<String> {
    let mut text = "\n".repeat(cells.start().map_or(0, |(row, _)| row as usize));
    for row in cells.rows() {
        for cell in row {
            let _ = match cell {
                Data::String(words) => {
                    write!(text, "\"{}\"", words.replace('"', "\"\"").replace(['\n', '\r'], " "))
                }
                Data::DateTime(time) => match time.to_ymd_hms_milli() {
                    (.., h, m, _, _) if time.as_f64() < 1.0 => write!(text, "{h:02}:{m:02}"),
                    (y, m, d, 0, 0, 0, _) => write!(text, "{y}-{m:02}-{d:02}"),
                    (y, mo, d, h, m, s, _) => {
                        write!(text, "{y}-{mo:02}-{d:02} {h:02}:{m:02}:{s:02}")
                    }
                },
                other => write!(text, "{other}"),
            };
            text.push('\t');
            check_size(text.len())?;
        }
        // A last tab would stand for one more column.
        text.truncate(text.len() - usize::from(row.len() > 1));
        text.push('\n');
    }
    Ok(text)
}
