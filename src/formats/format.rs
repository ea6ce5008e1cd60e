//! What a reader can be told, in the place of finding it from the content.

/// A way of writing puzzles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Plain sudoku, one a line.
    Line,
    /// Plain sudoku, as rows.
    Grid,
    /// The puzzle language.
    Puzzle,
    /// Strings and links of the Interactive Sudoku Solver.
    Iss,
    /// f-puzzles JSON and links, and SudokuPad links that carry the same.
    FPuzzles,
    /// Killer strings, short or long.
    Killer,
    /// OpenSudoku's XML.
    OpenSudoku,
    /// A DIMACS `.col` graph, to be coloured.
    Dimacs,
    /// SudokuMaker's links, and the JSON in them.
    SudokuMaker,
    /// FlatZinc, into which MiniZinc compiles its models.
    FlatZinc,
}

impl Format {
    /// All of them.
    pub const ALL: &[Format] = &[
        Format::Line,
        Format::Grid,
        Format::Puzzle,
        Format::Iss,
        Format::FPuzzles,
        Format::Killer,
        Format::OpenSudoku,
        Format::Dimacs,
        Format::SudokuMaker,
        Format::FlatZinc,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Format::Line => "line",
            Format::Grid => "grid",
            Format::Puzzle => "puzzle",
            Format::Iss => "iss",
            Format::FPuzzles => "fpuzzles",
            Format::Killer => "killer",
            Format::OpenSudoku => "opensudoku",
            Format::Dimacs => "dimacs",
            Format::SudokuMaker => "sudokumaker",
            Format::FlatZinc => "flatzinc",
        }
    }
}

/// What the lines of an ISS text are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IssLines {
    /// Each is a whole puzzle.
    Whole,
    /// They are parts of one puzzle, up to a title or a line of `---`.
    Parts,
}

impl IssLines {
    /// Both.
    pub const ALL: &[IssLines] = &[IssLines::Whole, IssLines::Parts];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["whole", "parts"][self as usize]
    }
}
