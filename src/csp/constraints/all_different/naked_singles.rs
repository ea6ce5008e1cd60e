//! All-different on many values: each variable, once fixed, takes its value from the others.

use super::views::Views;
use crate::csp::propagator::{Lowering, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal};
use crate::csp::value::{Value, Var};

/// It is told which variables are fixed, and so never looks at one twice.
pub(crate) struct NakedSingles {
    vars: Vec<Var>,
    offsets: Vec<i64>,
    /// The slots of its state: how many variables are fixed, how many of those it has dealt with,
    /// their positions in order, and a flag for each position.
    fixed: usize,
    done: usize,
    order: usize,
    flags: usize,
}

impl NakedSingles {
    pub fn new(views: &Views, lowering: &Lowering) -> NakedSingles {
        let (vars, offsets): (Vec<Var>, _) = views.terms().unzip();
        let [fixed, done, order, flags] =
            [1, 1, vars.len(), vars.len()].map(|slots| lowering.reserve_state(slots));
        NakedSingles { vars, offsets, fixed, done, order, flags }
    }

    /// Blames another variable that held `value`, offset added.
    fn holder(&self, value: i64, except: Var, past: &Past, why: &mut Vec<Literal>) -> Option<()> {
        let start = why.len();
        self.vars.iter().zip(&self.offsets).find_map(|(&var, offset)| {
            let own = value - offset;
            if var == except || !past.now.contains(var, own.try_into().ok()?) {
                return None;
            }
            past.now.outside(var, own, own, why);
            let held = why[start..].iter().all(|&literal| past.was_false(literal));
            if !held {
                why.truncate(start);
            }
            held.then_some(())
        })
    }
}

impl Propagator for NakedSingles {
    fn watched(&self) -> &[Var] {
        &self.vars
    }

    fn notify(&self, position: usize, domains: &mut Domains) -> bool {
        let is_news =
            domains.state(self.flags + position) == 0 && domains.is_fixed(self.vars[position]);
        if is_news {
            let count = domains.state(self.fixed);
            domains.set_state(self.flags + position, 1);
            domains.set_state(self.order + count, position);
            domains.set_state(self.fixed, count + 1);
        }
        is_news
    }

    fn run(&self, domains: &mut Domains) -> Pruned {
        let news = domains.state(self.done)..domains.state(self.fixed);
        domains.set_state(self.done, news.end);
        for nth in news {
            let position = domains.state(self.order + nth);
            let taken = i64::from(domains.min(self.vars[position])) + self.offsets[position];
            for (at, (&var, offset)) in self.vars.iter().zip(&self.offsets).enumerate() {
                let Ok(value) = Value::try_from(taken - offset) else { continue };
                if at != position {
                    domains.remove(var, value)?;
                }
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        (5 * self.vars.len()).min(150)
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let Removal { var, word, bits, .. } = removal?;
        let value = if past.now.is_bound(word) {
            // A bound moved past the one value that it stood on.
            let stood = past.now.losses(word, past.word(word));
            why.push(stood);
            past.now.bound_in(word, past.word(word))
        } else {
            past.now.base(word) + i64::from(bits.trailing_zeros())
        };
        let mut own = self.vars.iter().zip(&self.offsets).filter(|term| *term.0 == var);
        own.find_map(|(_, offset)| self.holder(value + offset, var, past, why)).map(|()| 0)
    }
}
