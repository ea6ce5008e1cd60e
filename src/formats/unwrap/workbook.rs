//! An `.xlsx` workbook, as the tab-separated text of its sheets.

use crate::grid::limits;
use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::ops::RangeInclusive;

pub(super) const OTHER_KIND: &str =
    "of workbooks and archives, only `.xlsx` is read; save it as that, or as CSV";
/// A cell with more characters than this holds a title or a whole puzzle.
const LONGEST_VALUE: usize = 3;

/// Each cell's text by its row and column, from 0. A cell that only has borders is there, and empty.
type Sheet = BTreeMap<(u32, u32), String>;

pub(super) fn text(source: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    source.take(limits::WORKBOOK.most as u64 + 1).read_to_end(&mut bytes)?;
    check_size(&bytes)?;
    let unreadable = |error: XlsxError| io::Error::other(format!("{OTHER_KIND} ({error})"));
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    let (mut text, mut read) = (String::new(), 0);
    for name in names {
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(unreadable)?;
        let mut sheet = Sheet::new();
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let shown = shown(cell.get_value());
            read += shown.len() + size_of::<String>();
            limits::WORKBOOK.check(read).map_err(io::Error::other)?;
            sheet.insert(cell.get_position(), shown);
        }
        write_sheet(&sheet, &mut text)?;
        text += "\nEnd of the sheet\n";
    }
    Ok(text)
}

/// The sizes that an archive states may be false, so each file in it is unpacked and counted.
fn check_size(bytes: &[u8]) -> io::Result<()> {
    limits::WORKBOOK.check(bytes.len()).map_err(io::Error::other)?;
    let damaged = |error| io::Error::other(format!("this archive is damaged: {error}"));
    let (mut archive, mut size) = (zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, 0);
    for at in 0..archive.len() {
        let file = archive.by_index(at).map_err(damaged)?;
        size += io::copy(&mut file.take(limits::WORKBOOK.most as u64 + 1), &mut io::sink())?;
        limits::WORKBOOK.check(size.try_into().unwrap_or(usize::MAX)).map_err(io::Error::other)?;
    }
    Ok(())
}

fn shown(value: &DataRef) -> String {
    let text = match value {
        // Such a number has lost its last digits.
        DataRef::Float(number) if number.abs() >= 1e15 => format!("{number:E}").replace('E', "E+"),
        DataRef::Float(number) => number.to_string(),
        DataRef::Int(number) => number.to_string(),
        DataRef::String(text) => text.clone(),
        DataRef::SharedString(text) => text.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => "date".into(),
        DataRef::Empty => String::new(),
    };
    text.trim().to_string()
}

#[derive(Clone)]
struct Extent {
    rows: RangeInclusive<u32>,
    columns: RangeInclusive<u32>,
}

impl Extent {
    fn of<'a>(cells: impl Iterator<Item = &'a (u32, u32)> + Clone) -> Option<Extent> {
        let (rows, columns) = (cells.clone().map(|cell| cell.0), cells.map(|cell| cell.1));
        Some(Extent {
            rows: rows.clone().min()?..=rows.max()?,
            columns: columns.clone().min()?..=columns.max()?,
        })
    }

    fn square_side(&self) -> Option<u64> {
        let length = |range: &RangeInclusive<u32>| u64::from(range.end() - range.start()) + 1;
        Some(length(&self.rows)).filter(|&height| height == length(&self.columns))
    }
}

/// Where the grids are. A grid's outer rows and columns may be blank, so it is sought in the cells
/// that have borders, in those with values, and from the top left corner, until one is a square.
fn extent_of_grids(sheet: &Sheet) -> Option<Extent> {
    let is_value = |text: &str| (1..=LONGEST_VALUE).contains(&text.len());
    let values = sheet.iter().filter(|cell| is_value(cell.1));
    let filled = Extent::of(values.clone().map(|cell| cell.0))?;
    let drawn = Extent::of(sheet.iter().filter(|c| c.1.len() <= LONGEST_VALUE).map(|cell| cell.0))?;
    let last = *filled.rows.end().max(filled.columns.end());
    let has_title =
        sheet.iter().any(|(at, text)| at.0.max(at.1) <= last && text.len() > LONGEST_VALUE);
    let has_margin = *filled.rows.start().max(filled.columns.start()) > 1;
    let corner =
        (!has_title && !has_margin).then_some(Extent { rows: 0..=last, columns: 0..=last });
    let highest = values.filter_map(|cell| cell.1.parse::<u64>().ok()).max().unwrap_or(0);
    let fits = |extent: &Extent| extent.square_side().is_some_and(|side| side >= highest);
    // A 9x9 whose last row and column are blank is a square too, but is too small for its values.
    let tight = corner.filter(|_| u64::from(last) + 1 == highest);
    Some([drawn, filled.clone()].into_iter().chain(tight).find(fits).unwrap_or(filled))
}

/// The rows of grids are cut to the grids' columns, which leaves out notes beside them. Any other
/// row is written as it stands.
fn write_sheet(sheet: &Sheet, text: &mut String) -> io::Result<()> {
    const SHORTEST_PUZZLE: usize = 16;
    let grids = extent_of_grids(sheet);
    let last = sheet.keys().map(|at| at.0).chain(grids.iter().map(|grids| *grids.rows.end())).max();
    for row in 0..=last.unwrap_or(0) {
        let own = || sheet.range((row, 0)..=(row, u32::MAX)).map(|cell| cell.1.as_str());
        let may_be_puzzle = |cell: &str| cell.len() >= SHORTEST_PUZZLE && !cell.contains(' ');
        let cells: Vec<&str> = match &grids {
            Some(Extent { rows, columns }) if rows.contains(&row) && !own().any(may_be_puzzle) => {
                limits::SIDE.check(columns.size_hint().0).map_err(io::Error::other)?;
                let cell = |column| sheet.get(&(row, column)).map_or("", String::as_str);
                columns.clone().map(cell).collect()
            }
            _ => own().filter(|cell| !cell.is_empty()).collect(),
        };
        // An ISS or killer string must start its line.
        match cells.iter().find(|cell| may_be_puzzle(cell) && cell.contains(['~', '^'])) {
            Some(string) => text.extend([string, "\nEnd of the row\n"]),
            None => text.extend([&cells.join("\t"), "\n"]),
        }
        limits::WORKBOOK.check(text.len()).map_err(io::Error::other)?;
    }
    Ok(())
}
