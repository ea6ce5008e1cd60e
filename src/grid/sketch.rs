//! A pencil puzzle drawn in characters: each cell is a few wide, with a row or a column between
//! neighbours for their edges.

use super::board::all_sides;
use super::cell::Cell;
use super::declaration::Site;
use super::direction::Direction;
use super::graphs::corners_between;
use super::puzzle::Puzzle;
use super::sheet::{Look, PrintedClue, Sheet, Spot};
use crate::csp::{Value, Var};

/// By the ways that a stroke leaves a place, a bit each: up, right, down, left.
const THIN: &str = " │─└││┌├─┘─┴┐┤┬┼";
const THICK: &str = " ╹╺┗╻┃┏┣╸┛━┻┓┫┳╋";
const DOUBLE: &str = " ║═╚║║╔╠═╝═╩╗╣╦╬";

/// A row and a column of characters.
type Place = (usize, usize);

struct Page {
    rows: Vec<Vec<char>>,
    /// The characters from one cell to the next, which is an even number.
    pitch: usize,
}

impl Page {
    fn corner(&self, above_left: Cell) -> Place {
        (2 * above_left.row(), self.pitch * above_left.column())
    }

    fn centre(&self, cell: Cell) -> Place {
        (
            (2 * cell.row()).saturating_sub(1),
            (self.pitch * cell.column()).saturating_sub(self.pitch / 2),
        )
    }

    fn between(&self, a: Cell, b: Cell) -> Place {
        (a.row() + b.row() - 1, self.pitch * (a.column() + b.column() - 1) / 2)
    }

    fn write(&mut self, (row, middle): Place, text: &str) {
        let start = middle.saturating_sub(text.chars().count() / 2);
        self.rows[row]
            .iter_mut()
            .skip(start)
            .zip(text.chars())
            .for_each(|(place, own)| *place = own);
    }

    /// Draws straight strokes that join up with each other, over whatever is there.
    fn stroke(&mut self, strokes: impl IntoIterator<Item = [Place; 2]>, characters: &str) {
        let mut ways = std::collections::BTreeMap::<Place, usize>::new();
        for [mut at, end] in strokes {
            while at != end {
                let (next, out, back) =
                    if at.0 < end.0 { ((at.0 + 1, at.1), 4, 1) } else { ((at.0, at.1 + 1), 2, 8) };
                *ways.entry(at).or_default() |= out;
                *ways.entry(next).or_default() |= back;
                at = next;
            }
        }
        ways.into_iter().for_each(|((row, column), own)| {
            self.rows[row][column] = characters.chars().nth(own).unwrap_or(' ')
        });
    }
}

fn clue_text(clue: &PrintedClue) -> String {
    match (clue.text() + &String::from_iter(clue.arrow.map(Direction::arrow)), clue.look) {
        (text, look) if text.is_empty() || text == "\\" => look.character().into(),
        (text, Look::Circle | Look::Disc) => format!("({text})"),
        (text, _) => text,
    }
}

impl Puzzle {
    /// `show` gives a variable's text, which is `.` if nothing is known of it and starts with `*` if
    /// it is marked.
    pub(super) fn sketch(
        &self,
        sheet: &Sheet,
        value: &dyn Fn(Var) -> Option<Value>,
        show: &dyn Fn(Var) -> String,
    ) -> String {
        let board = self.board();
        let contents = self.contents(sheet, value, show);
        let above_or_below = sheet
            .clues
            .iter()
            .filter(|clue| matches!(clue.spot, Spot::Side(_, way) if way.step().1 == 0));
        let texts =
            contents.iter().map(|own| &own.1).chain(above_or_below.flat_map(|clue| &clue.labels));
        let pitch = (texts.map(|text| text.chars().count()).max().unwrap_or(0).max(3) + 1)
            .next_multiple_of(2);
        let mut page = Page {
            rows: vec![vec![' '; pitch * board.width() + 1]; 2 * board.height() + 1],
            pitch,
        };
        for (cell, (fill, _)) in board.cells().iter().zip(&contents) {
            page.write(page.centre(*cell), &fill.to_string().repeat(pitch - 1));
        }
        self.sketch_grid(sheet, &mut page);
        self.sketch_edges(&mut page, value, show);
        for (cell, (_, text)) in board.cells().iter().zip(&contents) {
            page.write(page.centre(*cell), text);
        }
        for clue in sheet.clues.iter().filter(|clue| clue.look != Look::Bar) {
            if let Spot::Between(a, b) = clue.spot {
                page.write(page.between(a, b), &clue_text(clue));
            }
        }
        with_margins(page, sheet)
    }

    /// For each cell, the character that fills it and the text over that.
    fn contents(
        &self,
        sheet: &Sheet,
        value: &dyn Fn(Var) -> Option<Value>,
        show: &dyn Fn(Var) -> String,
    ) -> Vec<(char, String)> {
        let board = self.board();
        let mut contents = vec![(' ', String::new()); board.cells().len()];
        let position = |cell: Cell| board.var(cell).map_or(0, Var::index);
        for (var, cell, layer) in
            Sheet::in_cells(board).filter(|own| own.2.is_none_or(|layer| sheet.draws(layer)))
        {
            let (shown, (fill, text)) = (show(var), &mut contents[position(cell)]);
            let look = value(var).map(|value| sheet.look_of(layer, value, board));
            let is_two_way =
                layer.is_some() || (!sheet.looks.is_empty() && board.values().len() == 2);
            text.extend((shown.starts_with('*') && look != Some(Look::Text)).then_some('*'));
            match look {
                None if shown == "." => {}
                None if is_two_way => text.push('?'),
                None | Some(Look::Text) => text.push_str(&shown),
                Some(Look::Arrow) => text.extend(
                    value(var)
                        .and_then(|own| Direction::numbered(own.into()))
                        .map(Direction::arrow),
                ),
                Some(look) if look.fills_cell() => *fill = look.character(),
                Some(look) => text.extend((look != Look::Blank).then(|| look.character())),
            }
        }
        for clue in &sheet.clues {
            let (Spot::Cell(cell) | Spot::Region(cell)) = clue.spot else { continue };
            let ((fill, text), own) = (&mut contents[position(cell)], clue_text(clue));
            *fill = if clue.look.fills_cell() { clue.look.character() } else { *fill };
            *text = if text.is_empty() || *text == own { own } else { format!("{own} {text}") };
        }
        contents
    }

    /// The rim and the regions, or else the dots that fences run between.
    fn sketch_grid(&self, sheet: &Sheet, page: &mut Page) {
        let (board, regions) = (self.board(), self.board().region_numbers());
        let region = |cell: Cell| board.var(cell).map(|var| regions[var.index()]);
        let has_fences = board.edges(Site::Fences).is_some_and(|own| !own.is_hidden);
        let is_rim = |sides: &[Cell; 2]| sides.iter().any(|&cell| region(cell).is_none());
        let corners = |sides: [Cell; 2], page: &Page| {
            corners_between(sides).map(|corner| page.corner(corner))
        };
        for sides in
            all_sides(board).filter(|sides| sides.iter().any(|&cell| region(cell).is_some()))
        {
            corners(sides, page)
                .into_iter()
                .for_each(|corner| page.write(corner, if has_fences { "·" } else { " " }));
        }
        let walls = all_sides(board)
            .filter(|sides| region(sides[0]) != region(sides[1]) && !(has_fences && is_rim(sides)));
        let bars = sheet.clues.iter().filter_map(|clue| match clue.spot {
            Spot::Between(a, b) if clue.look == Look::Bar && a.touches(b) => Some([a, b]),
            _ => None,
        });
        page.stroke(Vec::from_iter(walls.chain(bars).map(|sides| corners(sides, page))), THIN);
    }

    fn sketch_edges(
        &self,
        page: &mut Page,
        value: &dyn Fn(Var) -> Option<Value>,
        show: &dyn Fn(Var) -> String,
    ) {
        let board = self.board();
        for edges in board.declarations().iter().filter(|own| Site::EDGES.contains(&own.site)) {
            let all = || edges.cells().filter_map(|own| board.var(own)).zip(edges.sides());
            let ends = |sides: [Cell; 2], page: &Page| match edges.site {
                Site::Lines => sides.map(|cell| page.centre(cell)),
                _ => corners_between(sides).map(|corner| page.corner(corner)),
            };
            // Borders join up with the rim.
            let is_rim = |sides: &[Cell; 2]| {
                edges.site == Site::Borders
                    && board.var(sides[0]).is_some() != board.var(sides[1]).is_some()
            };
            for (is_double, characters) in [(false, THICK), (true, DOUBLE)] {
                let is_drawn =
                    |var: Var| value(var).is_some_and(|own| own != 0 && (own == 2) == is_double);
                let drawn = all().filter(|own| is_drawn(own.0)).map(|own| *own.1);
                let strokes =
                    drawn.chain(all_sides(board).filter(|sides| !is_double && is_rim(sides)));
                page.stroke(Vec::from_iter(strokes.map(|sides| ends(sides, page))), characters);
            }
            for (var, &[a, b]) in all() {
                match (value(var), show(var)) {
                    (_, shown) if shown.starts_with('*') => page.write(page.between(a, b), "*"),
                    (None, shown) if shown != "." => page.write(page.between(a, b), "?"),
                    (Some(..0 | 3..), shown) => page.write(page.between(a, b), &shown),
                    _ => {}
                }
            }
        }
    }
}

/// Adds the clues around the grid. The rows between cells are left out, if they all say nothing.
fn with_margins(page: Page, sheet: &Sheet) -> String {
    let on_side = |step: (isize, isize)| {
        sheet.clues.iter().filter_map(move |clue| match clue.spot {
            Spot::Side(cell, way) if way.step() == step => Some((cell, &clue.labels)),
            _ => None,
        })
    };
    let stacked = |step: (isize, isize)| {
        let depth = on_side(step).map(|own| own.1.len()).max().unwrap_or(0);
        let mut margin =
            Page { rows: vec![vec![' '; page.rows[0].len()]; depth], pitch: page.pitch };
        for (cell, labels) in on_side(step) {
            let first = if step.0 > 0 { depth - labels.len() } else { 0 };
            labels
                .iter()
                .zip(first..)
                .for_each(|(label, row)| margin.write((row, page.centre(cell).1), label));
        }
        margin.rows
    };
    let beside = |step: (isize, isize)| {
        let mut texts = vec![String::new(); page.rows.len()];
        on_side(step).for_each(|(cell, labels)| texts[page.centre(cell).0] = labels.join(" "));
        texts
    };
    let (left, right) = (beside((0, 1)), beside((0, -1)));
    let indent = left
        .iter()
        .map(|text| text.chars().count())
        .max()
        .filter(|&most| most > 0)
        .map_or(0, |most| most + 1);
    let is_between = |at: usize| at.is_multiple_of(2) && at > 0 && at + 1 < page.rows.len();
    let is_empty =
        |row: &Vec<char>| row[1..row.len() - 1].iter().all(|&own| own == ' ') && row[0] == '│';
    let is_compact = page.rows.iter().enumerate().all(|(at, row)| !is_between(at) || is_empty(row));
    let line = |left: &str, row: &[char], right: &str| {
        let left = if indent > 0 { format!("{left:>0$} ", indent - 1) } else { String::new() };
        format!("{left}{} {right}", String::from_iter(row)).trim_end().to_string() + "\n"
    };
    let rows = page.rows.iter().enumerate().filter(|own| !(is_compact && is_between(own.0)));
    let [above, below] = [(1, 0), (-1, 0)]
        .map(|step| String::from_iter(stacked(step).iter().map(|row| line("", row, ""))));
    above + &String::from_iter(rows.map(|(at, row)| line(&left[at], row, &right[at]))) + &below
}
