//! The eight ways to go from a cell.

/// In the language, each is a number: its position in [`Direction::ALL`], from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Direction(u8);

impl Direction {
    /// Clockwise from up: first along the rows and columns, and then the diagonals.
    pub const ALL: [Direction; 8] = [
        Direction(0),
        Direction(1),
        Direction(2),
        Direction(3),
        Direction(4),
        Direction(5),
        Direction(6),
        Direction(7),
    ];
    pub const STRAIGHT: [Direction; 4] = [Direction(0), Direction(1), Direction(2), Direction(3)];

    pub fn numbered(number: i64) -> Option<Direction> {
        Direction::ALL.into_iter().find(|own| own.number() == number)
    }

    /// From an arrow, or one of `^ > v <`.
    pub fn written(symbol: char) -> Option<Direction> {
        let plain = "^>v<".chars().position(|own| own == symbol).map(|at| Direction::ALL[at]);
        plain.or_else(|| Direction::ALL.into_iter().find(|own| own.arrow() == symbol))
    }

    pub fn number(self) -> i64 {
        i64::from(self.0) + 1
    }

    /// How far down, and how far right.
    pub fn step(self) -> (isize, isize) {
        [(-1, 0), (0, 1), (1, 0), (0, -1), (-1, 1), (1, 1), (1, -1), (-1, -1)][self.0 as usize]
    }

    pub fn arrow(self) -> char {
        ['↑', '→', '↓', '←', '↗', '↘', '↙', '↖'][self.0 as usize]
    }

    /// After a quarter turn clockwise.
    pub fn turned(self) -> Direction {
        Direction(self.0 / 4 * 4 + (self.0 + 1) % 4)
    }
}
