//! Plain sudoku, as people save it.

use crate::{Dice, PUZZLE, SOLUTION, read, refusal};
use arcwise::{Alphabet, Puzzle, Reader, Value};

pub fn lines_of(bytes: &[u8]) -> Vec<Result<String, String>> {
    Reader::new(bytes)
        .map(|puzzle| {
            puzzle.map(|puzzle| puzzle.to_line().unwrap()).map_err(|error| error.to_string())
        })
        .collect()
}

/// The puzzle's rows, with each blank written as `blank`.
pub fn table(puzzle: &str, blank: &str, row: impl Fn(Vec<String>) -> String) -> String {
    let cells: Vec<String> =
        puzzle.chars().map(|c| if c == '0' { blank.into() } else { c.to_string() }).collect();
    cells.chunks(9).map(|cells| row(cells.to_vec()) + "\n").collect()
}

pub fn csv(puzzle: &str) -> String {
    table(puzzle, "", |cells| cells.join(","))
}

fn banded(rows: &str, border: &str) -> String {
    rows.lines()
        .collect::<Vec<_>>()
        .chunks(3)
        .map(|band| band.join("\n"))
        .collect::<Vec<_>>()
        .join(&format!("\n{border}\n"))
}

fn labelled(heading: &str, labels: &str, gap: &str, rows: &str) -> String {
    let rows = labels.chars().zip(rows.lines()).map(|(label, row)| format!("{label}{gap}{row}\n"));
    format!("{heading}\n{}", rows.collect::<String>())
}

pub fn layouts(puzzle: &str) -> Vec<String> {
    let thirds = |cells: Vec<String>, inner: &str, outer: &str| {
        cells.chunks(3).map(|c| c.join(inner)).collect::<Vec<_>>().join(outer)
    };
    let markdown = table(puzzle, " ", |cells| format!("| {} |", cells.join(" | ")));
    let decimals = |separator: &str| {
        let decimal = |cell: String| if cell == "nan" { cell } else { cell + ".0" };
        table(puzzle, "nan", |row| row.into_iter().map(decimal).collect::<Vec<_>>().join(separator))
    };
    let mut layouts = vec![
        format!("{puzzle} 7.2"),
        format!("id,puzzle,solution\n17,{puzzle},{SOLUTION}"),
        puzzle.chars().map(|c| char::from_u32(c as u32 + 0xfee0).unwrap()).collect(),
        puzzle.chars().map(String::from).collect::<Vec<_>>().join(","),
        table(puzzle, "0", |cells| cells.concat()).replace('\n', " "),
        table(puzzle, ".", |cells| cells.join("\u{a0}")),
        table(puzzle, ".", |cells| cells.join(" ") + "\n"),
        banded(&table(puzzle, ".", |cells| thirds(cells, "", " ")), ""),
        banded(&table(puzzle, ".", |cells| thirds(cells, "", "|")), "---|---|---"),
        banded(&table(puzzle, "-", |cells| thirds(cells, " ", " | ")), "------+-------+------"),
        read(puzzle).to_grid().unwrap(),
        markdown.replacen('\n', &format!("\n{}|\n", "|---".repeat(9)), 1),
        format!("| A | B | C | D | E | F | G | H | I |\n{}|\n{markdown}", "|:-:".repeat(9)),
        format!("| 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 |\n{}|\n{markdown}", "|---".repeat(9)),
        format!(
            "grid = [\n{}]",
            table(puzzle, "None", |cells| format!("    [{}],", cells.join(", ")))
        ),
        format!(
            "[{}]",
            table(puzzle, "0", |cells| format!("[{}],", cells.join(",")))
                .replace('\n', "")
                .trim_end_matches(',')
        ),
        format!("[{}]", table(puzzle, ".", |cells| format!("{cells:?},"))),
        format!("<opensudoku><game data='{puzzle}'/></opensudoku>"),
        format!("{}|\n{}|\n{markdown}", "|   ".repeat(9), "|---".repeat(9)),
        format!("| c1 | c2 | c3 | c4 | c5 | c6 | c7 | c8 | c9 |\n{}|\n{markdown}", "|-".repeat(9)),
        format!("0,1,2,3,4,5,6,7,8\n{}", csv(puzzle)),
        labelled(",0,1,2,3,4,5,6,7,8", "012345678", ",", &table(puzzle, "0", |c| c.join(","))),
        labelled(
            "\tA\tB\tC\tD\tE\tF\tG\tH\tI",
            "123456789",
            "\t",
            &table(puzzle, "", |c| c.join("\t")),
        ),
        labelled("  1 2 3 4 5 6 7 8 9", "ABCDEFGHI", " ", &table(puzzle, ".", |c| c.join(" "))),
        decimals(","),
        decimals(" "),
        table(puzzle, "0", |cells| cells.join("E+00,") + "E+00"),
        table(puzzle, "0", |cells| cells.join(".000000000000000000e+00 ") + ".00"),
        format!(
            "[{}]",
            decimals(", ").lines().map(|row| format!("[{row}],\n")).collect::<String>()
        ),
        format!("[{}]", table(puzzle, "0", |cells| format!("[{}.]", cells.join(". ")))),
        format!(
            "grid: list[list[int]] = [\n{}]",
            table(puzzle, "0", |cells| format!("    [{}],", cells.join(", ")))
        ),
        table(puzzle, ".", |cells| cells.concat()) + "ED=11.9/11.9/3.4",
    ];
    for blank in ["0", ".", "_", "*", "-", "x", "X", "?"] {
        layouts.extend([
            puzzle.replace('0', blank),
            table(puzzle, blank, |cells| cells.concat()),
            table(puzzle, blank, |cells| cells.join(" ")),
        ]);
    }
    layouts
        .extend([",", ";", "\t"].map(|separator| table(puzzle, "", |cells| cells.join(separator))));
    layouts
}

#[test]
fn every_layout_reads_as_the_same_puzzle_under_any_title() {
    let with_empty_rows = format!("{}{}{}", "0".repeat(9), &PUZZLE[9..72], "0".repeat(9));
    for puzzle in [PUZZLE, &with_empty_rows] {
        let expected = Ok(puzzle.replace('0', "."));
        for layout in layouts(puzzle) {
            for title in [
                "",
                "Puzzle 12, of 2026\n",
                "2026-12-21\n",
                "Sudoku 9\n",
                "Easy\n\n",
                "Puzzle 10\n---------\n\n",
                "Sudoku number 12\n----------------\n",
                "# 123456789\n",
            ] {
                let text = format!("{title}{layout}\n");
                assert_eq!(lines_of(text.as_bytes()), std::slice::from_ref(&expected), "{text}");
            }
            if !layout.starts_with('<') {
                let text = format!("{layout}\n\n{layout}\nRating: 3.4\n");
                assert_eq!(
                    lines_of(text.as_bytes()),
                    [expected.clone(), expected.clone()],
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn encodings_and_line_ends_apply_to_every_format() {
    let texts = [
        format!("Café\n{}", read(PUZZLE).to_grid().unwrap().replace(|c: char| !c.is_ascii(), "")),
        "# é\nsudoku 4\nr1c1 == 1\n".into(),
    ];
    for (text, count) in texts.iter().zip([1, 72]) {
        for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
            let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
                format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
            };
            let saved = [
                format!("\u{feff}{text}").into_bytes(),
                text.chars().map(|c| c as u8).collect(),
                utf16("\u{feff}", u16::to_le_bytes),
                utf16("\u{feff}", u16::to_be_bytes),
                utf16("", u16::to_le_bytes),
            ];
            for bytes in saved {
                let counts: Vec<_> = Reader::new(&bytes[..])
                    .map(|puzzle| puzzle.unwrap().model().count().to_u64())
                    .collect();
                assert_eq!(counts, [Some(count)]);
            }
        }
    }
}

#[test]
fn a_near_miss_is_an_error_in_its_place() {
    let rows = table(PUZZLE, ".", |cells| cells.concat());
    for (bad, cause) in [
        (PUZZLE[1..].to_string(), "80 characters"),
        (format!("{PUZZLE}1"), "82 characters"),
        (format!("{},{SOLUTION}", &PUZZLE[1..]), "leading zeros"),
        ("4.3E+80".into(), "spreadsheet"),
        ("4,3E+80;6,7E+80".into(), "spreadsheet"),
        (PUZZLE.replacen('7', "?", 1), "r1c2 holds `?`"),
        (rows.replace('.', "@"), "r1c1 holds `@`"),
        (table(PUZZLE, "empty", |cells| cells.join(",")), "r1c1 holds `empty`"),
        (csv(PUZZLE).replacen('7', "seven", 1), "r1c2 holds `seven`"),
        (csv(PUZZLE).replacen('9', "nine", 1), "r3c4 holds `nine`"),
        (csv(PUZZLE).replacen('5', "#N/A", 1), "r1c9 holds `#N/A`"),
        (format!("#REF!{}", csv(PUZZLE)), "r1c1 holds `#REF!`"),
        ("[[Infinity, 0, 3, 0], [0, 4, 0, 2], [0, 3, 4, 0], [4, 0, 2, 3]]".into(), "`Infinity`"),
        ("1030040203404053".into(), "too large"),
        (rows.replacen("71", "7", 1), "8 cells"),
        (rows.replacen("..39", ".39", 1), "line 4: this row has 8 cells"),
        (rows[10..].to_string(), "8 rows of 9"),
        (table(PUZZLE, ".", |cells| cells.join(" ")).replacen('7', "12", 1), "too large"),
    ] {
        let found = lines_of(format!("{PUZZLE}\n{bad}\n{PUZZLE}\n").as_bytes());
        assert!(
            matches!(&found[..], [Ok(_), Err(error), Ok(_)] if error.contains(cause)),
            "{bad}: {found:?}"
        );
    }
    assert!(refusal("").contains("empty") && refusal("Just a title\n").contains("no puzzle"));
    assert!(lines_of(format!("{rows}cage(3, r1c1, r1c2)\n").as_bytes())[1].is_err());
}

#[test]
fn large_grids_are_answered_in_their_own_alphabet() {
    for (boxes, symbols) in [
        (4, "123456789ABCDEFG"),
        (4, "0123456789abcdef"),
        (4, "ABCDEFGHIJKLMNOP"),
        (5, "ABCDEFGHIJKLMNOPQRSTUVWXY"),
    ] {
        let symbol = |value: Value| &symbols[value as usize - 1..][..1];
        let full: Vec<&str> = Dice(3).full_grid(boxes).into_iter().map(symbol).collect();
        let cells: Vec<&str> = full
            .iter()
            .enumerate()
            .map(|(at, &cell)| if at % 7 == 0 { "." } else { cell })
            .collect();
        let rows = |gap: &str| {
            cells.chunks(boxes * boxes).map(|row| row.join(gap)).collect::<Vec<_>>().join("\n")
        };
        for text in [cells.concat(), rows(""), rows(" "), full.concat()] {
            let puzzle = read(&text);
            assert_eq!(puzzle.line(puzzle.solve().solution().unwrap()), full.concat());
        }
    }
    let unclear = format!("1A{}", "0".repeat(254));
    assert!(refusal(&unclear).contains("--alphabet"));
    let settled =
        Reader::new(unclear.as_bytes()).alphabet(Alphabet::FromOne).next().unwrap().unwrap();
    assert_eq!(settled.to_line().unwrap(), format!("1A{}", ".".repeat(254)));
}

#[test]
fn a_date_as_wide_as_the_grid_is_still_a_title() {
    for (date, side) in [("2026-12-21", 10), ("20261221", 8), ("2026", 4)] {
        for gap in ["", " "] {
            let rows = format!("{}\n", vec!["."; side].join(gap)).repeat(side);
            assert_eq!(read(&format!("{date}\n{rows}")).to_line(), read(&rows).to_line());
        }
    }
}

#[test]
fn a_spreadsheet_may_keep_grids_apart_with_empty_rows() {
    let (empty, first_blank) = (",,,,,,,,\n", format!("{}{}", "0".repeat(9), &PUZZLE[9..]));
    let sheet =
        format!("Title{empty}{empty}{}{empty}{}{empty}{0}{empty}", csv(PUZZLE), csv(&first_blank));
    let expected = [PUZZLE, &first_blank, PUZZLE].map(|puzzle| Ok(puzzle.replace('0', ".")));
    assert_eq!(lines_of(sheet.as_bytes()), expected);
    // Eight rows between two empty ones could be either of two puzzles.
    let unclear = format!("{}{empty}", csv(&first_blank));
    assert!(refusal(&unclear).contains("not square") && refusal(&unclear).contains("put a 0"));
    assert_eq!(lines_of(format!("0{unclear}").as_bytes()), expected[1..2]);
}

#[test]
fn any_number_of_empty_rows_may_pad_a_spreadsheet() {
    let blanked = |start: usize| format!("{}{:09}{}", &PUZZLE[..start], 0, &PUZZLE[start + 9..]);
    let sheet = |above: usize, puzzle: &str, below: usize| {
        let [above, below] = [above, below].map(|rows| ",,,,,,,,\n".repeat(rows));
        lines_of((above + &csv(puzzle) + &below).as_bytes())
    };
    let counts = [0, 1, 2, 8, 9, 10, 18, 140, 1000];
    for (above, below) in counts.into_iter().flat_map(|above| counts.map(|below| (above, below))) {
        for (puzzle, is_clear) in
            [(PUZZLE.into(), true), (blanked(0), below == 0), (blanked(72), above == 0)]
        {
            let found = sheet(above, &puzzle, below);
            if is_clear {
                assert_eq!(found, [Ok(puzzle.replace('0', "."))], "{above} above, {below} below");
            } else {
                assert!(found.iter().all(Result::is_err), "{above} and {below}: {found:?}");
            }
        }
    }
}

#[test]
fn column_numbers_are_never_taken_for_a_row_that_pushes_out_an_empty_one() {
    let last_blank = format!("{}{:09}", &PUZZLE[..72], 0);
    for padding in [0, 1, 8, 20].map(|rows| ",,,,,,,,\n".repeat(rows)) {
        let sheet = |heading: &str, puzzle: &str| format!("{heading}\n{}{padding}", csv(puzzle));
        let (from_zero, from_one) = ("0,1,2,3,4,5,6,7,8", "1,2,3,4,5,6,7,8,9");
        for (heading, puzzle) in [(from_zero, PUZZLE), (from_zero, &last_blank), (from_one, PUZZLE)]
        {
            assert_eq!(lines_of(sheet(heading, puzzle).as_bytes()), [Ok(puzzle.replace('0', "."))]);
        }
        assert!(refusal(&sheet(from_one, &last_blank)).contains("not square"));
    }
}

#[test]
fn grids_may_touch() {
    let first_blank = format!("{:09}{}", 0, &PUZZLE[9..]);
    let puzzles = [PUZZLE, &first_blank, PUZZLE, PUZZLE];
    let sheet = puzzles.map(csv).concat();
    assert_eq!(lines_of(sheet.as_bytes()), puzzles.map(|puzzle| Ok(puzzle.replace('0', "."))));
    // An empty row at the top may or may not belong to the first, and shifts all the rest.
    let sheet = csv(PUZZLE).repeat(4);
    let unclear = lines_of(format!(",,,,,,,,\n{sheet}").as_bytes());
    assert!(matches!(&unclear[..], [Err(error)] if error.contains("not square")), "{unclear:?}");
}

#[test]
fn a_puzzle_right_below_a_refused_grid_is_still_read() {
    let unclear = format!(",,,,,,,,\n{}", csv(PUZZLE).repeat(4));
    for refused in [unclear, format!("{}\n", ". ".repeat(600)).repeat(3)] {
        let found = lines_of(format!("{refused}{PUZZLE}\n").as_bytes());
        assert!(matches!(&found[..], [Err(_), Ok(next)] if *next == PUZZLE.replace('0', ".")));
    }
}

#[test]
fn grids_with_no_givens_are_each_read() {
    let (blank, rows) = ("---------\n".repeat(9), table(PUZZLE, "0", |cells| cells.concat()));
    let expected = [".".repeat(81), ".".repeat(81), PUZZLE.replace('0', ".")].map(Ok);
    assert_eq!(lines_of(format!("{blank}\n{blank}\n{rows}").as_bytes()), expected);
}

#[test]
fn sixteen_small_puzzles_are_not_one_large_one() {
    assert_eq!(
        lines_of("1030040203404023\n".repeat(32).as_bytes()),
        vec![Ok("1.3..4.2.34.4.23".into()); 32]
    );
}

#[test]
fn our_own_output_reads_back() {
    for side in [4, 5, 6, 8, 9, 10, 12, 16] {
        let empty = Puzzle::sudoku(side).unwrap();
        let (solution, mut puzzle) = (empty.solver().first().unwrap().unwrap(), empty.clone());
        for &cell in empty.board().cells().iter().step_by(3) {
            puzzle.give(cell, empty.value(&solution, cell).unwrap()).unwrap();
        }
        for text in
            [puzzle.to_line().unwrap(), puzzle.to_grid().unwrap(), puzzle.to_text().unwrap()]
        {
            assert_eq!(read(&text).to_line(), puzzle.to_line(), "{text}");
        }
        for text in [puzzle.line(&solution) + " # multiple", puzzle.draw(&solution, false)] {
            assert_eq!(read(&text).solve().solution(), Some(&solution), "{text}");
        }
        let left = puzzle.solver().propagate().unwrap().unwrap();
        for text in [puzzle.candidates_line(&left), puzzle.draw_candidates(&left, false)] {
            assert_eq!(read(&text).solver().propagate().unwrap().as_ref(), Some(&left), "{text}");
        }
    }
}

#[test]
fn a_graph_is_a_colouring_problem() {
    let count = |text: &str| {
        Reader::new(text.as_bytes())
            .colours(3)
            .next()
            .unwrap()
            .map(|graph| graph.model().count().to_u64().unwrap())
    };
    assert_eq!(
        count("c a triangle, and a vertex apart\np edge 4 4\ne 1 2\ne 2 3\ne 3 1\ne 2 1\n"),
        Ok(18)
    );
    assert_eq!(count("c\ncomment\n\np col 2 1\nn 1 7\nc more\nd 2 L2\ne 1 2\n"), Ok(6));
    assert_eq!(count("p edge 2 1\ne 2 2\n"), Ok(0));
    assert!(
        count("p edge 2 1\ne 1 3\n")
            .unwrap_err()
            .to_string()
            .starts_with("line 2: vertex 3 is out of range")
    );
    assert!(refusal("p edge 2 1\ne 1 2\n").contains("--colors"));
    assert!(count("p edge 0 0\n").unwrap_err().message().contains("no vertices"));
}

#[test]
fn a_solution_column_may_come_first_and_rows_may_end_in_a_separator() {
    let puzzle = read(PUZZLE);
    let solution = puzzle.line(puzzle.solve().solution().unwrap());
    let closed_rows = table(PUZZLE, "0", |cells| cells.join(",") + ",");
    let solution_first = format!("solution,puzzle\n{solution},{PUZZLE}\n");
    for text in [solution_first, closed_rows.replace('0', ""), closed_rows] {
        assert_eq!(lines_of(text.as_bytes()), [Ok(PUZZLE.replace('0', "."))], "{text}");
    }
}

#[test]
fn a_rule_that_opens_with_a_list_of_numbers_is_not_a_grid_under_a_title() {
    let moves = "[[0, 1, 0], [0, 2, 0],\n    [0, 3, 0]]";
    for (rules, count) in [
        (format!("automaton([0], [0], {moves}, r1c1)"), 216),
        (format!("(automaton([0], [0], {moves}, r1c1) or r1c1 == 4)"), 288),
        ("let small = [1, 2, 2, 1]\nr1c1 == small[2]".into(), 72),
        ("let rows_of = [[1, 2, 3, 4],\n    [3, 4, 1, 2]]\nr1c1 == rows_of[2][1]".into(), 72),
    ] {
        assert_eq!(read(&format!("sudoku 4\n{rules}")).model().count(), count, "{rules}");
    }
}

/// The command line gives all its threads to a puzzle that has no other behind it.
#[test]
fn nothing_is_ready_after_the_last_puzzle() {
    let grid = table(PUZZLE, ".", |cells| cells.join(" "));
    for text in [PUZZLE, "sudoku 4\nr1c1 < r1c2", ".AntiKnight", &grid] {
        let text = format!("{text}\n");
        let mut reader = Reader::new(text.as_bytes());
        assert!(reader.next().unwrap().is_ok() && !reader.is_ready(), "{text}");
    }
}

#[test]
fn borders_show_the_shape_of_the_boxes() {
    let rows =
        ["1 2|3 4|5 6", "3 4|5 6|1 2", "5 6|1 2|3 4", "2 1|4 3|6 5", "4 3|6 5|2 1", "6 5|2 1|4 ."];
    let tall = banded(&rows.join("\n"), "---+---+---");
    assert_eq!(read(&tall).model().count(), 1);
    assert_eq!(read(&tall.replace("---+---+---\n", "").replace('|', " ")).model().count(), 0);
}

#[test]
fn a_small_grid_may_be_given_as_pencil_marks() {
    let marks = format!("1....2..{}", "1234".repeat(14));
    assert_eq!(read(&marks).model().count(), 24);
}
