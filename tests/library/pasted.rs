//! Plain sudoku within posts, mail and source code; and that no puzzle is passed over in silence.

use crate::formats::{layouts, lines_of, table};
use crate::{Dice, PUZZLE, SOLUTION, refusal, seeded};
use arcwise::Reader;
use proptest::prelude::*;

fn assert_holds(text: &str, times: usize) {
    assert_eq!(lines_of(text.as_bytes()), vec![Ok(PUZZLE.replace('0', ".")); times], "{text}");
}

#[test]
fn posts_and_mail_are_unwrapped() {
    for grid in [format!("{PUZZLE}\n"), table(PUZZLE, ".", |cells| cells.join(" "))] {
        let quoted =
            |mark: &str| grid.lines().map(|row| format!("{mark}{row}\n")).collect::<String>();
        for text in [
            format!("I am stuck after 20 minutes.\n[code]{}[/code]\nAny hint?", grid.trim()),
            format!("[quote=\"setter\"]\n[code]\n{grid}[/code]\n[/quote]\nNice one!"),
            format!("Here it is:\n\n```text\n{grid}```\n\nThanks"),
            format!("<p>Today's puzzle</p>\n<pre>\n{grid}</pre>"),
            grid.replace('\n', "<br>\n"),
            format!("On Monday, 3 May 2026 at 10:15, you wrote:\n{}\nToo hard.", quoted("> ")),
            format!("Subject: Re: Re: this one\n\n> See below.\n>\n{}", quoted("> > ")),
        ] {
            assert_holds(&text, 1);
        }
    }
}

#[test]
fn programs_give_up_their_grids() {
    let rows = |open: &str, close: &str, blank: &str| {
        table(PUZZLE, blank, |cells| format!("        {open}{}{close},", cells.join(", ")))
    };
    let strings = |before: &str, after: &str| {
        table(PUZZLE, ".", |cells| format!("    {before}\"{}\"{after}", cells.concat()))
    };
    let (curly, square) = (rows("{", "}", "0"), rows("[", "]", "0"));
    let json = square.trim_end().trim_end_matches(',');
    let chars = table(PUZZLE, ".", |cells| format!("{{'{}'}},", cells.join("','")));
    for text in [
        format!(
            "#include <stdio.h>\n#define N 9\n\nint main(void) {{\n    int grid[N][N] = {{\n{curly}    }};\n    \
             for (int i = 0; i < 9; i++)\n        printf(\"%d\\n\", grid[i][0]);\n    return 0;\n}}"
        ),
        format!(
            "import java.util.*;\n\npublic class Main {{\n  public static void main(String[] args) {{\n    \
             int[][] board = new int[][] {{\n{curly}    }};\n    if (solve(board, 0, 0)) print(board);\n  }}\n}}"
        ),
        format!("char[][] board = {{\n{chars}}};"),
        format!(
            "def solve(grid):\n    for row in range(9):\n        pass\n\nboard = [\n{}]\nprint(solve(board))",
            rows("[", "]", "-1")
        ),
        format!("const puzzle = [\n{square}];\nconsole.log(solve(puzzle));"),
        format!("const char *rows[9] = {{\n{}}};", strings("", ",")),
        format!("const char *puzzle =\n{};", strings("", "").trim_end()),
        format!("String puzzle = \"\"\n{};", strings("+ ", "").trim_end()),
        format!("String puzzle =\n{};", strings("", " +").trim_end().trim_end_matches('+')),
        format!("puzzle = (\n{})", strings("", "")),
        format!("let p = '{}' +\n  '{}' +\n  '{}';", &PUZZLE[..27], &PUZZLE[27..54], &PUZZLE[54..]),
        format!("String puzzle = \"{PUZZLE}\";"),
        format!("{{\"id\": 7, \"level\": \"hard\", \"board\": [\n{json}]}}"),
        format!("{{\"data\": {{\"solution\": \"{SOLUTION}\", \"puzzle\": \"{PUZZLE}\"}}}}"),
    ] {
        assert_holds(&text, 1);
    }
    assert_holds(&format!("[{{\"puzzle\": \"{PUZZLE}\"}},\n {{\"puzzle\": \"{PUZZLE}\"}}]"), 2);
}

#[test]
fn a_grid_is_not_taken_from_beside_its_rules() {
    for (text, cause) in [
        (format!("{{\"grid\": \"{PUZZLE}\", \"cages\": [[0, 1], [2, 3]]}}"), "`cages`"),
        (format!("{{\"grid\": \"{PUZZLE}\", \"type\": \"diagonal\"}}"), "`type`"),
        (format!("https://example.org/jigsaw?p={PUZZLE}"), "`jigsaw`"),
    ] {
        assert!(refusal(&text).contains(cause), "{}", refusal(&text));
    }
}

#[test]
fn a_small_number_in_scientific_notation_is_no_puzzle() {
    assert_holds(&format!("puzzle,clues\n{PUZZLE},27\nTotal,2.7E+01"), 1);
}

#[test]
fn a_ruled_line_is_no_puzzle() {
    for (symbol, length) in ["-", "=", "_", "*"].into_iter().zip([81, 81, 16, 36]) {
        assert_holds(&format!("{PUZZLE}\n{}\n{PUZZLE}", symbol.repeat(length)), 2);
    }
}

/// Up to three slips of the hand, none of which opens a comment or breaks a line.
fn mutated(text: &str, dice: &mut Dice) -> String {
    let slips: Vec<char> = "0123456789.?-_*xoOl@$%&!~^+=/\\,;:|'\"()[]{}<> é•".chars().collect();
    let mut symbols: Vec<char> = text.chars().collect();
    for _ in 0..=dice.below(3) {
        let (at, slip) = (dice.below(symbols.len()), slips[dice.below(slips.len())]);
        match dice.below(3) {
            _ if symbols[at] == '\n' => {}
            0 => symbols[at] = slip,
            1 => symbols.insert(at, slip),
            _ => _ = symbols.remove(at),
        }
    }
    symbols.into_iter().collect()
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_line_is_answered_or_reported(seed: u64, blank in "[0.?_*xo@-]") {
        let line = mutated(&PUZZLE.replace('0', &blank), &mut Dice(seed));
        let text = format!("{PUZZLE}\n{line}\n{SOLUTION}\n");
        let (mut reader, mut answered) = (Reader::new(text.as_bytes()), Vec::new());
        while let Some(found) = reader.next() {
            answered.push(found.map_or_else(|error| error.line(), |_| reader.line()));
        }
        answered.dedup();
        prop_assert_eq!(answered, [1, 2, 3], "{}", line);
    }

    #[test]
    fn a_damaged_grid_is_answered_or_reported(seed: u64, kind: prop::sample::Index) {
        let layouts = layouts(PUZZLE);
        let grid = mutated(kind.get::<String>(&layouts), &mut Dice(seed));
        let found = lines_of(format!("{SOLUTION}\n\n{grid}\n").as_bytes());
        prop_assert!(found.len() > 1, "{}", grid);
    }
}
