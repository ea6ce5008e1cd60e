//! Yes-or-no statements about one variable, before its storage is known.

use super::domains::Domains;
use super::literal::Literal;
use crate::csp::value::{Domain, Value, Var, bits_between, ones, rebased};

/// That a variable takes one of some values. All its values lie within 64 of each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flag {
    pub var: Var,
    /// The value of bit 0.
    base: Value,
    bits: u64,
}

impl Flag {
    /// That `var`, which has the values `domain`, takes one that `passes`.
    pub fn testing(var: Var, domain: &Domain, passes: impl Fn(Value) -> bool) -> Option<Flag> {
        let base = domain.min().filter(|_| domain.span() <= 64)?;
        let passing = domain.iter().filter(|&value| passes(value));
        Some(Flag { var, base, bits: passing.map(|value| 1 << (value - base)).sum() })
    }

    /// That `var`, which has the values `domain`, takes this one.
    #[inline]
    pub fn taking(var: Var, domain: &Domain, value: i64) -> Option<Flag> {
        let base = domain.min().filter(|_| domain.span() <= 64)?;
        let value = Value::try_from(value).ok().filter(|&value| domain.contains(value));
        Some(Flag { var, base, bits: value.map_or(0, |value| 1 << (value - base)) })
    }

    /// That `var`, which has the values `domain`, takes one from `least` to `most`.
    #[inline]
    pub fn between(var: Var, domain: &Domain, least: i64, most: i64) -> Option<Flag> {
        let base = domain.min().filter(|_| domain.span() <= 64)?;
        Some(Flag { var, base, bits: bits_between(base.into(), least, most) })
    }

    /// That a variable of the values 0 and 1 is 1.
    pub fn boolean(var: Var) -> Flag {
        Flag { var, base: 0, bits: 0b10 }
    }

    pub fn holds(self, value: Value) -> bool {
        rebased(self.bits, self.base.into(), value.into()) & 1 == 1
    }

    pub fn values(self) -> Domain {
        ones(self.bits).filter_map(|bit| self.base.checked_add(bit as Value)).collect()
    }

    #[inline]
    pub fn literal(self, domains: &Domains) -> Literal {
        Literal::of(self.var, rebased(self.bits, self.base.into(), domains.base(self.var.index())))
    }
}

impl std::ops::Not for Flag {
    type Output = Flag;

    fn not(self) -> Flag {
        Flag { bits: !self.bits, ..self }
    }
}
