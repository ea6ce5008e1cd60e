//! The six ways to compare two numbers.

use super::interval::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Comparison {
    pub const ALL: [Comparison; 6] = [Self::Eq, Self::Ne, Self::Lt, Self::Le, Self::Gt, Self::Ge];

    pub fn symbol(self) -> &'static str {
        ["==", "!=", "<", "<=", ">", ">="][self as usize]
    }

    pub fn negated(self) -> Comparison {
        [Self::Ne, Self::Eq, Self::Ge, Self::Gt, Self::Le, Self::Lt][self as usize]
    }

    pub fn mirrored(self) -> Comparison {
        [Self::Eq, Self::Ne, Self::Gt, Self::Ge, Self::Lt, Self::Le][self as usize]
    }

    pub fn holds<N: Ord>(self, a: N, b: N) -> bool {
        [a == b, a != b, a < b, a <= b, a > b, a >= b][self as usize]
    }

    pub fn can_hold(self, a: Interval, b: Interval) -> bool {
        match self {
            Self::Eq => a.least <= b.most && b.least <= a.most,
            Self::Ne => a.least != b.most || b.least != a.most,
            Self::Lt | Self::Le => self.holds(a.least, b.most),
            Self::Gt | Self::Ge => self.holds(a.most, b.least),
        }
    }
}
