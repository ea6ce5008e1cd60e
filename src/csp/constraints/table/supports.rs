//! A condition on two variables, as a table of supports.

use crate::csp::propagator::Propagator;
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal};
use crate::csp::value::{Value, Var, ones};

/// The bits of a domain that one look-up covers.
const CHUNK: usize = 5;

pub struct Supports {
    vars: [Var; 2],
    /// For each chunk and each side, and each set of values in that chunk, the values that they
    /// allow the other side.
    tables: Vec<[[u64; 1 << CHUNK]; 2]>,
}

impl Supports {
    pub fn new(
        vars: [Var; 2],
        domains: &Domains,
        holds: impl Fn(Value, Value) -> bool,
    ) -> Supports {
        let width = 64 - domains.union(&vars).leading_zeros() as usize;
        let mut tables = vec![[[0; 1 << CHUNK]; 2]; width.div_ceil(CHUNK)];
        let value = |side: usize, bit: usize| domains.value_at(vars[side].index(), bit);
        for a in ones(domains.bits(vars[0])) {
            for b in ones(domains.bits(vars[1])).filter(|&b| holds(value(0, a), value(1, b))) {
                tables[a / CHUNK][0][1 << (a % CHUNK)] |= 1 << b;
                tables[b / CHUNK][1][1 << (b % CHUNK)] |= 1 << a;
            }
        }
        Supports { vars, tables }
    }

    /// It has a meaning only if the two variables share a base.
    pub fn forbids_equal(&self) -> bool {
        (0..64.min(self.tables.len() * CHUNK))
            .all(|bit| self.tables[bit / CHUNK][0][1 << (bit % CHUNK)] >> bit & 1 == 0)
    }

    /// Completes the tables, without the equal pairs if the variables are known to differ.
    pub fn knowing(mut self, differ: bool) -> Supports {
        for (chunk, sides) in self.tables.iter_mut().enumerate() {
            for table in sides {
                for bit in 0..CHUNK {
                    let same = u64::from(differ).unbounded_shl((chunk * CHUNK + bit) as u32);
                    let single = table[1 << bit] & !same;
                    (0..1 << bit).for_each(|lower| table[1 << bit | lower] = table[lower] | single);
                }
            }
        }
        self
    }

    #[inline]
    fn allowed_by(&self, side: usize, mut bits: u64) -> u64 {
        self.tables.iter().fold(0, |allowed, table| {
            let chunk = bits as usize % (1 << CHUNK);
            bits >>= CHUNK;
            allowed | table[side][chunk]
        })
    }
}

impl Propagator for Supports {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let [a, b] = self.vars;
        domains.keep_bits(b, self.allowed_by(0, domains.bits(a)))?;
        domains.keep_bits(a, self.allowed_by(1, domains.bits(b)))
    }

    fn cost(&self) -> usize {
        5
    }

    fn is_idempotent(&self) -> bool {
        true
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn explain(
        &self,
        _past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let Removal { var, bits, .. } = removal?;
        let side = usize::from(var == self.vars[1]);
        let lost = self.allowed_by(side, bits);
        why.push(Literal::of(self.vars[1 - side], lost));
        Some(!self.allowed_by(1 - side, !lost))
    }
}
