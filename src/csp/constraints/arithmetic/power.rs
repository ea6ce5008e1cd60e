//! A variable is one variable to the power of another.

use crate::csp::model::{Constraint, prune_by_enumeration};
use crate::csp::store::{Conflict, Domains, Pruned};
use crate::csp::value::{Value, Var};

/// The base, the exponent, and the power.
pub(crate) struct Power(pub [Var; 3]);

impl Power {
    /// A negative exponent gives 1 over the power, rounded towards zero. What is too large for 64
    /// bits becomes the nearest that fits.
    pub fn of(base: i64, exponent: i64) -> Option<i64> {
        // Past 64, only its parity matters.
        let times = exponent.unsigned_abs().min(64 + exponent.unsigned_abs() % 2) as u32;
        let power = base.saturating_pow(times);
        if exponent < 0 { 1i64.checked_div(power) } else { Some(power) }
    }
}

impl Constraint for Power {
    fn scope(&self) -> &[Var] {
        &self.0
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        Power::of(values[0].into(), values[1].into()) == Some(values[2].into())
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let [base, exponent, power] = self.0.map(|var| domains.bounds(var));
        if base.0 == base.1 && exponent.0 == exponent.1 {
            let only = Power::of(base.0, exponent.0).ok_or(Conflict)?;
            return domains.clamp(self.0[2], only, only);
        }
        let largest = |range: (i64, i64)| range.0.abs().max(range.1.abs());
        let smallest = |range: (i64, i64)| range.0.max(-range.1).max(0);
        let reach = Power::of(largest(base).max(1), exponent.1.max(0)).unwrap_or(1);
        domains.clamp(self.0[2], if base.0 < 0 { -reach } else { 0 }, reach)?;
        if smallest(base) > 0 && exponent.0 >= 0 {
            let least = Power::of(smallest(base), exponent.0).unwrap_or(1);
            domains.clamp(self.0[2], if base.0 > 0 { least } else { i64::MIN }, i64::MAX)?;
            if least > largest(power) {
                return Err(Conflict);
            }
        } else if smallest(base) > 1 && exponent.1 < 0 {
            domains.assign(self.0[2], 0)?;
        }
        prune_by_enumeration(self, domains)
    }
}
