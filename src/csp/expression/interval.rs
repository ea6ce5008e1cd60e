//! Bounds on a number.

/// Bounds on an expression's value, where it has one.
#[derive(Clone, Copy)]
pub(crate) struct Interval {
    pub least: i128,
    pub most: i128,
    /// Whether it may have none, through a zero divisor or an index outside its list.
    pub partial: bool,
}

impl Interval {
    pub fn new(least: impl Into<i128>, most: impl Into<i128>) -> Interval {
        Interval { least: least.into(), most: most.into(), partial: false }
    }

    pub fn hull(values: impl IntoIterator<Item = i128>) -> Interval {
        values
            .into_iter()
            .map(|value| Interval::new(value, value))
            .reduce(Interval::join)
            .unwrap_or(Interval::new(0, 0))
    }

    pub fn join(self, other: Interval) -> Interval {
        Interval {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
            partial: self.partial || other.partial,
        }
    }

    pub fn magnitude(self) -> i128 {
        self.least.abs().max(self.most.abs())
    }

    pub fn truth(can_hold: bool, can_fail: bool) -> Interval {
        Interval::new(i128::from(can_hold && !can_fail), i128::from(can_hold))
    }
}
