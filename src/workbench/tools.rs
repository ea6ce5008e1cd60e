//! The rules that can be put on the picture, and the statements that they become.

use super::refusal::Refusal;
use crate::grid::{Arg, Board, Cell, Form, Puzzle, Rule};

/// What a tool needs to be chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Takes {
    /// Any cells.
    Cells,
    /// Cells that touch, in order.
    Line,
    /// Cells that share a side. A longer chain gets the rule on each link.
    Pair,
    /// The four cells around a corner.
    Corner,
    /// A spot beside the grid, or the first two cells that a clue outside looks along.
    Sight,
    /// Nothing: the rule is on or off.
    Nothing,
}

pub(super) struct Tool {
    pub label: &'static str,
    /// The rule's name in the language.
    pub keyword: &'static str,
    pub takes: Takes,
    pub clue: Clue,
}

/// A tool's first argument.
#[derive(Clone, Copy)]
pub(super) enum Clue {
    None,
    Fixed(i64),
    /// A number to ask for: what it is called, and an example.
    Number(&'static str, &'static str),
    /// The same, for a list.
    List(&'static str, &'static str),
}

const fn tool(label: &'static str, keyword: &'static str, takes: Takes, clue: Clue) -> Tool {
    Tool { label, keyword, takes, clue }
}

#[rustfmt::skip]
pub(super) const TOOLS: &[Tool] = &[
    tool("Cage", "cage", Takes::Cells, Clue::Number("Total", "12")),
    tool("Distinct", "distinct", Takes::Cells, Clue::None),
    tool("Odd", "odd", Takes::Cells, Clue::None),
    tool("Even", "even", Takes::Cells, Clue::None),
    tool("Maximum", "maximum", Takes::Cells, Clue::None),
    tool("Minimum", "minimum", Takes::Cells, Clue::None),
    tool("Pencil marks", "one_of", Takes::Cells, Clue::List("Values", "4 5 6")),
    tool("Counting circles", "counting_circles", Takes::Cells, Clue::None),
    tool("Thermo", "thermo", Takes::Line, Clue::None),
    tool("Arrow", "arrow", Takes::Line, Clue::None),
    tool("Whisper", "whisper", Takes::Line, Clue::Number("Least difference", "5")),
    tool("Renban", "renban", Takes::Line, Clue::None),
    tool("Region sum", "region_sum", Takes::Line, Clue::None),
    tool("Palindrome", "palindrome", Takes::Line, Clue::None),
    tool("Between", "between", Takes::Line, Clue::None),
    tool("Lockout", "lockout", Takes::Line, Clue::Number("Least gap", "4")),
    tool("Entropic", "entropic", Takes::Line, Clue::None),
    tool("Modular", "modular", Takes::Line, Clue::Number("Modulus", "3")),
    tool("Zipper", "zipper", Takes::Line, Clue::None),
    tool("Nabner", "nabner", Takes::Line, Clue::None),
    tool("Slow thermo", "slow_thermo", Takes::Line, Clue::None),
    tool("Double arrow", "double_arrow", Takes::Line, Clue::None),
    tool("Sum line", "sum_line", Takes::Line, Clue::Number("Total", "10")),
    tool("White dot", "white_dot", Takes::Pair, Clue::None),
    tool("Black dot", "black_dot", Takes::Pair, Clue::None),
    tool("X", "xv", Takes::Pair, Clue::Fixed(10)),
    tool("V", "xv", Takes::Pair, Clue::Fixed(5)),
    tool("Greater than", "greater_than", Takes::Pair, Clue::None),
    tool("Quadruple", "quadruple", Takes::Corner, Clue::List("Values", "1 2")),
    tool("Sandwich", "sandwich", Takes::Sight, Clue::Number("Total", "15")),
    tool("X-sum", "x_sum", Takes::Sight, Clue::Number("Total", "15")),
    tool("Skyscraper", "skyscraper", Takes::Sight, Clue::Number("Seen", "3")),
    tool("Numbered room", "numbered_room", Takes::Sight, Clue::Number("Value", "3")),
    tool("Little killer", "little_killer", Takes::Sight, Clue::Number("Total", "20")),
    tool("Diagonal ╲", "diagonal", Takes::Nothing, Clue::None),
    tool("Diagonal ╱", "anti_diagonal", Takes::Nothing, Clue::None),
    tool("Anti-knight", "anti_knight", Takes::Nothing, Clue::None),
    tool("Anti-king", "anti_king", Takes::Nothing, Clue::None),
    tool("Non-consecutive", "non_consecutive", Takes::Nothing, Clue::None),
    tool("Disjoint groups", "disjoint_groups", Takes::Nothing, Clue::None),
    tool("Windoku", "windoku", Takes::Nothing, Clue::None),
    tool("All dots given", "negative_kropki", Takes::Nothing, Clue::None),
    tool("All X and V given", "negative_xv", Takes::Nothing, Clue::None),
];

/// The built-in rule that a whole statement is a call of.
pub(super) fn keyword_of(rule: &Rule) -> Option<&'static str> {
    match (&rule.form, rule.parts()) {
        (Form::Call(keyword, _), _) => Some(keyword),
        (_, Some([only])) => keyword_of(only),
        _ => None,
    }
}

/// The labels of the tools that are switched on.
pub(super) fn switched_on(puzzle: &Puzzle) -> Vec<&'static str> {
    let is_on = |tool: &&Tool| {
        tool.takes == Takes::Nothing
            && puzzle.layout.rules.iter().any(|rule| keyword_of(rule) == Some(tool.keyword))
    };
    TOOLS.iter().filter(is_on).map(|tool| tool.label).collect()
}

impl Tool {
    pub fn statements(
        &self,
        clue: &str,
        cells: &[Cell],
        board: &Board,
    ) -> Result<Vec<String>, Refusal> {
        let clue = self.argument(clue)?;
        let call = |cells: Vec<Cell>| {
            let cells = (!cells.is_empty()).then_some(Arg::Cells(cells));
            let arguments = clue.iter().cloned().chain(cells).collect();
            Rule::of(Form::Call(self.keyword, arguments)).text(board)
        };
        Ok(self.groups(cells, board)?.into_iter().filter_map(call).collect())
    }

    fn argument(&self, text: &str) -> Result<Option<Arg>, Refusal> {
        let words = text.split([' ', ',']).filter(|word| !word.is_empty());
        let numbers: Vec<i64> = words.map(str::parse).collect::<Result<_, _>>().unwrap_or_default();
        match (self.clue, &numbers[..]) {
            (Clue::None, _) => Ok(None),
            (Clue::Fixed(number), _) | (Clue::Number(..), &[number]) => {
                Ok(Some(Arg::Number(number)))
            }
            (Clue::List(..), [_, ..]) => Ok(Some(Arg::numbers(numbers))),
            (Clue::Number(_, example), _) => {
                Err(format!("expected a number, such as {example}").into())
            }
            (Clue::List(_, example), _) => {
                Err(format!("expected numbers, such as {example}").into())
            }
        }
    }

    /// The cells of each statement.
    fn groups(&self, cells: &[Cell], board: &Board) -> Result<Vec<Vec<Cell>>, &'static str> {
        let are_on_grid = cells.iter().all(|&cell| board.var(cell).is_some());
        let reach =
            |a: Cell, b: Cell| a.row().abs_diff(b.row()).max(a.column().abs_diff(b.column()));
        let is_chain = cells.len() > 1 && cells.windows(2).all(|own| reach(own[0], own[1]) == 1);
        let mut sorted = cells.to_vec();
        sorted.sort_unstable();
        match self.takes {
            Takes::Nothing => Ok(vec![Vec::new()]),
            Takes::Sight => sight(cells, board).map(|line| vec![line]).ok_or(
                "select a spot beside the grid, or the first two cells that the clue looks along",
            ),
            _ if cells.is_empty() || !are_on_grid => Err("select cells of the grid first"),
            Takes::Cells => Ok(vec![sorted]),
            Takes::Line if is_chain => Ok(vec![cells.to_vec()]),
            Takes::Line => Err("select the line's cells in order, each touching the one before"),
            Takes::Pair if is_chain && cells.windows(2).all(|own| own[0].touches(own[1])) => {
                Ok(cells.windows(2).map(<[Cell]>::to_vec).collect())
            }
            Takes::Pair => Err("select two cells that share a side"),
            Takes::Corner if board.blocks().contains(&sorted) => Ok(vec![sorted]),
            Takes::Corner => Err("select the four cells around a corner"),
        }
    }
}

/// The whole line that a clue outside the grid looks along.
fn sight(cells: &[Cell], board: &Board) -> Option<Vec<Cell>> {
    let (from, way) = match *cells {
        [spot] => (spot, board.way_in(spot)?.step()),
        [first, second, ..] if board.var(first).is_none() => (first, first.distance_to(second)),
        [first, second, ..] => {
            let (down, right) = first.distance_to(second);
            (first.shifted(-down, -right)?, (down, right))
        }
        [] => return None,
    };
    let line = board.ray(from, way);
    (way.0.abs().max(way.1.abs()) == 1 && !line.is_empty()).then_some(line)
}
