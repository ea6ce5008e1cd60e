//! Plain sudoku: from the text of each cell to givens and candidates.

mod alphabet;

use crate::csp::{Value, Var};
use crate::formats::record::{Cells, Sketch};
use crate::formats::symbols::{BLANKS, LINE_SIDES, side_of, side_of_marks};
use crate::grid::{Alphabet, BLANK, Progress, Puzzle, cell};
use crate::sudoku::{default_boxes, variants};
use alphabet::is_plain_blank;

#[derive(Default)]
pub struct Plain {
    pub boxes: Option<(usize, usize)>,
    pub alphabet: Option<Alphabet>,
    /// An empty grid of each kind met, for its puzzles to share.
    blanks: Vec<Puzzle>,
    classic: Option<Puzzle>,
}

type Boxes = Option<(usize, usize)>;

impl Plain {
    /// The fast path: 81 digits and dots.
    #[inline]
    pub fn classic(&mut self, line: &[u8; 81]) -> Option<Puzzle> {
        if !line.iter().fold(true, |valid, &byte| valid & (byte.is_ascii_digit() | (byte == b'.')))
        {
            return None;
        }
        if self.classic.is_none() {
            self.classic = self.blank(9, None, Alphabet::Numbers, false).ok();
        }
        let given = |&byte: &u8| if byte > b'0' { i32::from(byte - b'0') } else { BLANK };
        Some(self.classic.as_ref()?.with_givens(line.iter().map(given).collect()))
    }

    pub(super) fn read(&mut self, sketch: &Sketch) -> Result<Puzzle, String> {
        let mut puzzle = match &sketch.cells {
            Cells::Line(text) => self.one_line(text)?,
            Cells::Table { is_packed, .. } => {
                self.build(&sketch.texts(), *is_packed, sketch.boxes)?
            }
        };
        if !sketch.moves.entered.is_empty() || !sketch.moves.struck.is_empty() {
            let own = |moves: &[(usize, u32)]| {
                moves.iter().map(|&(at, value)| (Var::at(at), value as Value)).collect()
            };
            let (entered, struck) = (own(&sketch.moves.entered), own(&sketch.moves.struck));
            puzzle.set_progress(Progress { entered, struck });
        }
        Ok(puzzle)
    }

    fn one_line(&mut self, text: &str) -> Result<Puzzle, String> {
        if let Some(puzzle) = text.as_bytes().try_into().ok().and_then(|line| self.classic(line)) {
            return Ok(puzzle);
        } else if let Some(side) = side_of_marks(text) {
            return self.pencil_marks(text, side);
        }
        let cells: Vec<&str> = text.matches(|_| true).collect();
        let length = cells.len();
        if side_of(length).is_some_and(|side| LINE_SIDES.contains(&side)) {
            return self.build(&cells, true, None);
        }
        let usual = [16, 36, 81, 256, 625, 729]
            .into_iter()
            .min_by_key(|usual: &usize| usual.abs_diff(length));
        let usual = usual.unwrap_or(81);
        let lost_zeros =
            length < usual && text.starts_with(|c| ('1'..='9').contains(&c)) && text.contains('0');
        let hint = if lost_zeros { "; a spreadsheet may have dropped leading zeros" } else { "" };
        Err(format!("this has {length} characters, where a puzzle has {usual}{hint}"))
    }

    /// `drawn` is the shape of the boxes, unless the reader was given one.
    fn blank(
        &mut self,
        side: usize,
        drawn: Boxes,
        alphabet: Alphabet,
        lower_case: bool,
    ) -> Result<Puzzle, String> {
        const KEPT: usize = 8;
        let (height, width) = self.boxes.or(drawn).unwrap_or(default_boxes(side));
        let fits = |blank: &&Puzzle| {
            (blank.board().height(), blank.board().box_shape) == (side, Some((height, width)))
                && (blank.layout.alphabet, blank.layout.lower_case) == (alphabet, lower_case)
        };
        if let Some(blank) = self.blanks.iter().find(fits) {
            return Ok(blank.clone());
        } else if height.checked_mul(width) != Some(side) {
            return Err(format!("boxes of {height}x{width} do not fit a grid of side {side}"));
        }
        let mut blank = Puzzle::sudoku_with_boxes(height, width)?;
        (blank.edit().alphabet, blank.edit().lower_case) = (alphabet, lower_case);
        self.blanks.truncate(KEPT);
        self.blanks.insert(0, blank.clone());
        Ok(blank)
    }

    fn build(&mut self, cells: &[&str], is_packed: bool, boxes: Boxes) -> Result<Puzzle, String> {
        let side = side_of(cells.len()).ok_or("the grid is not square")?;
        let alphabet = match self.alphabet {
            _ if side <= 9 => Alphabet::Numbers,
            Some(alphabet) => alphabet,
            None => alphabet::detect(cells, side, is_packed)?,
        };
        let could_be_blank = |text: &str| match text {
            "x" | "X" => alphabet == Alphabet::Numbers || alphabet.value('x') > Some(side as Value),
            _ => {
                is_plain_blank(text)
                    || (alphabet != Alphabet::FromZero && text.bytes().all(|byte| byte == b'0'))
            }
        };
        let mut blanks = cells.iter().filter(|text| could_be_blank(text));
        let has_blanks = blanks.clone().next().is_some();
        let has_one_kind = blanks.next().is_none_or(|first| blanks.all(|other| other == first));
        let is_blank = |text: &str| could_be_blank(text) && (has_one_kind || !is_placeholder(text));
        let lower_case = cells
            .iter()
            .any(|text| !is_blank(text) && text.contains(|c: char| c.is_ascii_lowercase()));
        let mut puzzle = self.blank(side, boxes, alphabet, lower_case)?;
        for (at, &text) in cells.iter().enumerate().filter(|(_, text)| !is_blank(text)) {
            // Only a grid with no blanks lists candidates, so elsewhere `12` is a value too large.
            let values: Option<Vec<Value>> = match alphabet {
                Alphabet::Numbers if side > 9 || has_blanks || text.contains(',') => {
                    text.split(',').map(|n| n.parse().ok()).collect()
                }
                _ => text.chars().map(|symbol| alphabet.value(symbol)).collect(),
            };
            let is_valid = |values: &Vec<Value>| {
                values.is_sorted_by(|a, b| a < b)
                    && values.iter().all(|&value| (1..=side as Value).contains(&value))
            };
            let here = cell(at / side + 1, at % side + 1);
            match values.filter(is_valid).as_deref() {
                Some(&[value]) => puzzle.givens[at] = value,
                Some(values) if !has_blanks => {
                    _ = (values.len() < side)
                        .then(|| puzzle.add(variants::one_of(values, [here])).map(drop))
                        .transpose()?
                }
                _ if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                    return Err(format!(
                        "{here} holds {text:.20}, which is too large for a grid of side {side}"
                    ));
                }
                _ => {
                    return Err(format!(
                        "{here} holds `{text:.20}`, which is neither a blank nor a value of a grid of side {side}"
                    ));
                }
            }
        }
        Ok(puzzle)
    }

    /// `side` characters a cell: each digit in its own place, or a blank there.
    fn pencil_marks(&mut self, text: &str, side: usize) -> Result<Puzzle, String> {
        let mut puzzle = self.blank(side, None, Alphabet::Numbers, false)?;
        for (at, marks) in text.as_bytes().chunks(side).enumerate() {
            let here = cell(at / side + 1, at % side + 1);
            let marked = marks.iter().zip(1..).filter(|(mark, _)| (b'1'..=b'9').contains(mark));
            let values: Option<Vec<Value>> = marked
                .map(|(mark, value)| (Value::from(mark - b'0') == value).then_some(value))
                .collect();
            match values.ok_or_else(|| format!("a pencil mark of {here} is out of its place"))?[..]
            {
                [value] => puzzle.givens[at] = value,
                ref values if values.len() < side => {
                    _ = puzzle.add(variants::one_of(values, [here]))?
                }
                _ => {}
            }
        }
        Ok(puzzle)
    }
}

/// Whether a cell is blank only because the grid has no other kind of blank, such as `?` or -1.
fn is_placeholder(text: &str) -> bool {
    is_plain_blank(text) && !text.chars().all(|c| BLANKS.contains(&c))
}
