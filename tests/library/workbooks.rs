//! Sudoku in `.xlsx` sheets.

use crate::PUZZLE;
use crate::formats::lines_of;
use std::io::{Cursor, Write};
use zip::write::{SimpleFileOptions, ZipWriter};

/// The least that makes a workbook: one sheet, with these cells, each a reference and its text.
fn workbook(cells: &[(String, String)]) -> Vec<u8> {
    let cell = |(at, text): &(String, String)| match text.parse::<u8>() {
        Ok(number) => format!("<c r='{at}'><v>{number}</v></c>"),
        Err(_) => format!("<c r='{at}' t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let relation = |kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(
            "<Relationships><Relationship Id='a' Type='{kind}' Target='{target}'/></Relationships>"
        )
    };
    let cells: String = cells.iter().map(cell).collect();
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/one.xml")),
        (
            "xl/workbook.xml",
            "<workbook><sheets><sheet name='One' r:id='a'/></sheets></workbook>".into(),
        ),
        (
            "xl/worksheets/one.xml",
            format!("<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>"),
        ),
    ] {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The givens, moved this far down and to the right.
fn grid(puzzle: &str, offset: usize) -> Vec<(String, String)> {
    let name = |at: usize| {
        format!("{}{}", char::from(b'A' + (at % 9 + offset) as u8), at / 9 + offset + 1)
    };
    let givens = puzzle.char_indices().filter(|pair| pair.1 != '0');
    givens.map(|(at, digit)| (name(at), digit.into())).collect()
}

#[test]
fn a_grid_is_found_wherever_it_stands() {
    let title = vec![("A1".to_string(), "Sudoku of the day".to_string())];
    let one_line = vec![("B2".to_string(), PUZZLE.replace('0', "."))];
    for cells in [grid(PUZZLE, 0), grid(PUZZLE, 4), [title, grid(PUZZLE, 2)].concat(), one_line] {
        assert_eq!(lines_of(&workbook(&cells)), [Ok(PUZZLE.replace('0', "."))], "{cells:?}");
    }
}

#[test]
fn a_blank_edge_is_read_only_where_the_corner_settles_it() {
    let first_blank = format!("{:09}{}", 0, &PUZZLE[9..]);
    assert_eq!(lines_of(&workbook(&grid(&first_blank, 0))), [Ok(first_blank.replace('0', "."))]);
    assert!(matches!(lines_of(&workbook(&grid(&first_blank, 4)))[..], [Err(_)]));
}

#[test]
fn a_damaged_workbook_is_reported() {
    let bytes = workbook(&grid(PUZZLE, 0));
    let found = lines_of(&bytes[..bytes.len() / 2]);
    assert!(matches!(&found[..], [Err(error)] if error.contains("damaged")), "{found:?}");
}
