//! Writes a puzzle as `.puzzle` text.

use super::parser::is_name;
use crate::csp::{Domain, Value, Var};
use crate::grid::{BLANK, Board, Declaration, Enumeration, Puzzle, PuzzleError, Script, printable};
use crate::sudoku::default_boxes;
use rustc_hash::FxHashSet;

impl Puzzle {
    /// The puzzle in the puzzle language. Reading that back gives the same solutions.
    ///
    /// It fails only for what has no written form: a rule given as a Rust closure or constraint, or
    /// a puzzle with no grid and no variable.
    ///
    /// ```
    /// use arcwise::Puzzle;
    ///
    /// let puzzle: Puzzle = ".Shape~4x4.Cage~3~R1C1~R1C2".parse()?;
    /// assert_eq!(puzzle.to_text()?, "sudoku 4\ncage(3, r1c1, r1c2)\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_text(&self) -> Result<String, PuzzleError> {
        let board = &with_writable_names(
            self.board(),
            self.layout.sheet.as_ref().map_or([0; 3], |sheet| sheet.script.made),
        );
        if board.height() == 0 && board.variables().is_empty() {
            return Err(PuzzleError::Invalid("the puzzle has no grid and no variable".into()));
        }
        let mut lines: Vec<String> =
            self.warnings().iter().map(|warning| format!("# {}", printable(warning))).collect();
        lines.extend(self.title().map(|title| {
            format!("title \"{}\"", printable(title).replace('\\', "\\\\").replace('"', "\\\""))
        }));
        let script = self.layout.sheet.as_ref().map(|sheet| &sheet.script);
        let [rules, visible, hidden] = script.map_or([0; 3], |script| script.made);
        if let Some(script) = script {
            lines.extend(shown(without_givens_and_title(script).trim_matches('\n')));
            self.write_givens(&mut lines);
        } else {
            let enumerations = self.layout.enumerations.iter();
            lines.extend(
                enumerations.map(|own| format!("enum {} = {}", own.name, own.labels.join(", "))),
            );
            if board.height() > 0 {
                self.write_grid(&mut lines);
            }
        }
        for (keyword, declarations) in
            [("var", &board.outside[visible..]), ("hidden var", &board.hidden[hidden..])]
        {
            let values =
                |own: &Declaration| written_values(&own.values, own.enumeration.as_deref());
            let alike =
                declarations.chunk_by(|a, b| a.values == b.values && values(a) == values(b));
            for alike in alike.flat_map(|alike| alike.chunks(12)) {
                let names: Vec<String> = alike.iter().map(written_name).collect();
                lines.push(format!("{keyword} {} in {}", names.join(", "), values(&alike[0])));
            }
        }
        let given = |&cell| Some(format!("{} == {}", board.name(cell), self.given(cell)?));
        lines.extend(board.variables().iter().filter_map(given));
        if script.is_none() {
            lines.extend(self.layout.definitions.iter().flat_map(|text| shown(text)));
        }
        for rule in self.layout.rules.iter().skip(rules) {
            let unwritable = || {
                PuzzleError::Invalid(format!(
                    "{} is given in Rust, and has no written form",
                    rule.name(board)
                ))
            };
            lines.extend(shown(&rule.text(board).ok_or_else(unwritable)?));
        }
        lines.extend(
            self.layout.goal.iter().filter(|_| script.is_none()).flat_map(|goal| shown(&goal.text)),
        );
        Ok(lines.join("\n") + "\n")
    }

    fn write_givens(&self, lines: &mut Vec<String>) {
        let board = self.board();
        let givens = &self.givens[..board.cells().len()];
        if board.has_holes() || (board.has_values() && givens.iter().any(|&given| given != BLANK)) {
            let entry = |var: Var| match givens[var.index()] {
                given if given == BLANK || !board.has_values() => ".".into(),
                given => board.label(var, given).map_or_else(|| given.to_string(), String::from),
            };
            write_table("givens", board.table(entry), lines);
        }
    }

    fn write_grid(&self, lines: &mut Vec<String>) {
        let (layout, board) = (&self.layout, self.board());
        let (height, width) = (board.height(), board.width());
        let is_latin = layout.latin && height == width;
        let is_sudoku = is_latin
            && layout.distinct_regions
            && board.box_shape.is_none_or(|(h, w)| h * w == height)
            && (board.own_regions.as_ref()).map_or(board.box_shape.is_some(), |own| {
                own.iter().all(|region| region.len() == height)
            });
        let boxes = board.box_shape.filter(|&shape| !is_sudoku || shape != default_boxes(height));
        let boxes = boxes.map(|(h, w)| format!(" boxes {h}x{w}")).unwrap_or_default();
        let has_keyword = is_sudoku || (is_latin && boxes.is_empty());
        lines.push(match has_keyword {
            true if is_sudoku => format!("sudoku {height}{boxes}"),
            true => format!("latin {height}"),
            false => format!("grid {height}x{width}{boxes}"),
        });
        if !has_keyword
            || board.enumeration.is_some()
            || *board.values() != Domain::from(1..=height as Value)
        {
            lines.push(format!(
                "values {}",
                written_values(board.values(), board.enumeration.as_deref())
            ));
        }
        self.write_givens(lines);
        if board.own_regions.is_some() {
            let (numbers, count) = (board.region_numbers(), board.regions().len());
            let label = |number: usize| region_label(number, count);
            write_table(
                "regions",
                board.table(|var| numbers[var.index()].map_or(".".into(), label)),
                lines,
            );
        }
        if layout.latin && !has_keyword {
            lines.push("for line in rows, columns: distinct(line)".into());
        }
        if layout.distinct_regions && !is_sudoku && !board.regions().is_empty() {
            lines.push("for region in regions: distinct(region)".into());
        }
    }
}

/// Letters stop short of `X`, which could be taken for a hole.
pub(crate) fn region_label(number: usize, regions: usize) -> String {
    if regions <= 23 { char::from(b'A' + number as u8).into() } else { (number + 1).to_string() }
}

fn shown(text: &str) -> Vec<String> {
    // An escape in the place of a form feed, say, would not read as the space that it was.
    let spaced = |line: &str| line.replace('\t', "    ").replace(char::is_whitespace, " ");
    text.lines().map(|line| printable(&spaced(line)).into_owned()).collect()
}

/// The puzzle's own text, less the statements that may have changed since it was read.
fn without_givens_and_title(script: &Script) -> String {
    let mut text = script.text[script.files[0].range.clone()].to_string();
    let mut cuts = Vec::from_iter(script.givens.iter().chain(&script.title));
    cuts.sort_by_key(|cut| cut.start);
    for cut in cuts.into_iter().rev() {
        let line_end = usize::from(text[cut.end..].starts_with('\n'));
        text.replace_range(cut.start..cut.end + line_end, "");
    }
    text
}

fn write_table(keyword: &str, table: Vec<Vec<Option<String>>>, lines: &mut Vec<String>) {
    let width = table.iter().flatten().flatten().map(String::len).max().unwrap_or(1);
    let entry = |entry: &Option<String>| format!(" {:>width$}", entry.as_deref().unwrap_or("x"));
    lines.push(keyword.into());
    lines.extend(table.iter().map(|row| format!(" {}", row.iter().map(entry).collect::<String>())));
}

fn written_name(declaration: &Declaration) -> String {
    match declaration.shape() {
        [] => declaration.name().into(),
        shape => format!("{}{shape:?}", declaration.name()),
    }
}

fn written_values(values: &Domain, enumeration: Option<&Enumeration>) -> String {
    let range = |(first, last): (Value, Value)| {
        if first == last { first.to_string() } else { format!("{first}..{last}") }
    };
    let parts: Vec<String> = match enumeration {
        Some(own) if values.len() == own.labels.len() => vec![own.name.clone()],
        Some(own) => values.iter().filter_map(|value| own.label(value)).map(String::from).collect(),
        None => values.runs().into_iter().map(range).collect(),
    };
    if parts.is_empty() { "1..0".into() } else { parts.join(", ") }
}

/// Renames the variables whose names the language could not read, such as a graph's `1` and `2`.
/// Those that a script made keep theirs.
fn with_writable_names(board: &Board, [_, visible, hidden]: [usize; 3]) -> Board {
    let mut board = board.clone();
    let mut taken: FxHashSet<String> =
        board.outside.iter().chain(&board.hidden).map(|own| own.name.clone()).collect();
    let mut kept: FxHashSet<String> = board.outside[..visible]
        .iter()
        .chain(&board.hidden[..hidden])
        .map(|own| own.name.clone())
        .collect();
    for (Declaration { name, .. }, number) in
        board.outside[visible..].iter_mut().chain(&mut board.hidden[hidden..]).zip(1..)
    {
        if !is_name(name) || !kept.insert(name.clone()) {
            *name = format!("v{number}");
            while !taken.insert(name.clone()) {
                name.push('_');
            }
        }
    }
    board
}
