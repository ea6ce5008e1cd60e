//! Characters and words that both finding a puzzle and parsing it must know.

/// What stands for an empty cell, apart from `0` and `x`, which an alphabet may claim.
pub(super) const BLANKS: [char; 6] = ['.', '_', '*', '-', '·', '–'];
/// These do so only in a puzzle with no other blank. Beside one, they may mark a digit that could
/// not be read.
pub(super) const PLACEHOLDERS: [char; 8] = ['?', '#', '•', '∙', '◦', '○', '□', '—'];
/// What programs write for a missing value.
pub(super) const MISSING: [&str; 6] = ["None", "null", "nil", "nan", "NaN", "N/A"];

/// The sides of the grids that can be written on one line, a character a cell.
pub(super) const LINE_SIDES: std::ops::RangeInclusive<usize> = 4..=35;

/// The side of a square of this many cells.
pub(super) fn side_of(cells: usize) -> Option<usize> {
    Some(cells.isqrt()).filter(|side| side * side == cells)
}

pub(super) fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn is_blank_symbol(c: char) -> bool {
    BLANKS.contains(&c) || PLACEHOLDERS.contains(&c)
}

pub(super) fn can_be_cell(c: char, side: usize) -> bool {
    let is_symbol = |digit: u32| digit < 10 || (side > 9 && (digit as usize) < side + 10);
    c.to_digit(36).is_some_and(is_symbol) || is_blank_symbol(c) || matches!(c, 'x' | 'X')
}

/// Whether the text is pencil marks for cells of a grid of this side: `side` characters a cell,
/// each digit in its own place or a blank there, and a digit in every cell. As givens, a whole grid
/// of these would repeat a digit in some column.
pub(super) fn are_marks(text: &str, side: usize) -> bool {
    let is_cell = |marks: &[u8]| {
        let is_own = |(&mark, digit): (&u8, u8)| mark == digit;
        let is_blank = |mark: u8| mark == b'0' || BLANKS.contains(&char::from(mark));
        marks.iter().zip(b'1'..).any(is_own)
            && marks.iter().zip(b'1'..).all(|pair| is_own(pair) || is_blank(*pair.0))
    };
    (4..=9).contains(&side)
        && text.len().is_multiple_of(side)
        && text.as_bytes().chunks(side).all(is_cell)
}

/// The side of the grid that the text gives pencil marks for.
pub(super) fn side_of_marks(text: &str) -> Option<usize> {
    let side = (4..=9).find(|side: &usize| side.pow(3) == text.len())?;
    // A 27x27 has as many characters, but needs letters.
    let is_nine = side == 9 && text.is_ascii() && text.chars().all(|c| can_be_cell(c, 9));
    (is_nine || are_marks(text, side)).then_some(side)
}

/// A word in a name that says that a grid has more rules than sudoku's.
pub(super) fn variant_named(name: &str) -> Option<&'static str> {
    const WORDS: [&str; 24] = [
        "killer",
        "cage",
        "jigsaw",
        "region",
        "irregular",
        "diagonal",
        "sudokux",
        "xsudoku",
        "windoku",
        "hyper",
        "knight",
        "antiking",
        "thermo",
        "arrow",
        "kropki",
        "sandwich",
        "consecutive",
        "coloursudoku",
        "kenken",
        "kendoku",
        "futoshiki",
        "str8ts",
        "samurai",
        "constraint",
    ];
    // In a link, `x` may be a blank of the grid that follows.
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && !"-_ ".contains(c));
    words.filter(|word| word.len() < 60).find_map(|word| {
        let letters = word.replace(['-', '_', ' '], "").to_ascii_lowercase();
        WORDS.into_iter().find(|known| letters.contains(known))
    })
}

/// DIMACS's `p edge`.
pub(super) fn is_graph_header(text: &str) -> bool {
    let mut words = text.split_whitespace();
    words.next() == Some("p") && matches!(words.next(), Some("edge" | "edges" | "col"))
}
