//! How values are written.

use crate::csp::Value;

/// The symbols for the values 1, 2, 3 and so on, in a grid of side over 9.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// Decimal numbers.
    #[default]
    Numbers,
    /// `1` to `9`, then `A`, `B` and on. `0` is a blank.
    FromOne,
    /// `0` to `9`, then `A`, `B` and on.
    FromZero,
    /// `A`, `B` and on. `0` is a blank.
    Letters,
}

impl Alphabet {
    /// All of them.
    pub const ALL: &[Alphabet] =
        &[Alphabet::Numbers, Alphabet::FromOne, Alphabet::FromZero, Alphabet::Letters];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Alphabet::Numbers => "numbers",
            Alphabet::FromOne => "from-1",
            Alphabet::FromZero => "from-0",
            Alphabet::Letters => "letters",
        }
    }

    /// What is added to a value to get its digit in base 36.
    fn shift(self) -> Value {
        match self {
            Alphabet::Numbers | Alphabet::FromOne => 0,
            Alphabet::FromZero => -1,
            Alphabet::Letters => 9,
        }
    }

    /// The one character for `value`, if it has one.
    pub(crate) fn symbol(self, value: Value) -> Option<char> {
        let radix = if self == Alphabet::Numbers { 10 } else { 36 };
        char::from_digit(u32::try_from(value.checked_add(self.shift())?).ok()?, radix)
    }

    /// The value of a symbol, in either case. It may be outside the grid's values.
    pub(crate) fn value(self, symbol: char) -> Option<Value> {
        symbol.to_digit(36).map(|digit| digit as Value - self.shift())
    }
}
