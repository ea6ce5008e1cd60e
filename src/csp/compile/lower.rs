//! Picks the propagator for a constraint.

use super::exact::Exact;
use crate::csp::constraints::{
    AllDifferent, AllOf, AnyOf, Automaton, BitFlood, Cage, Combination, Connected, Count, Cover,
    Diagram, Differ, Equation, House, Linear, Matching, Not, Pair, Quotas, Relation, Sum, Supports,
    Table, Within, WordMatching, fastest_cage, fastest_diagram,
};
use crate::csp::limits::{Limits, Stopped};
use crate::csp::model::{Constraint, Shared};
use crate::csp::propagator::{Cliques, Conjunction, Disjunction, Generic, Handle, Level, Pairwise};
use crate::csp::store::Domains;
use crate::csp::value::{Var, ones, unique};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// The steps that all of a model's automata, tables and relations may take to unroll, and one of them.
const MODEL_UNROLL_LIMIT: usize = 40_000_000;
const UNROLL_LIMIT: usize = 4_000_000;
/// The fastest diagrams take ten times the memory, so they are only for the first so many steps.
const FAST_DIAGRAM_LIMIT: usize = 1_000_000;

#[derive(Clone)]
pub(crate) struct Lowering<'a> {
    pub domains: &'a Domains,
    pub cliques: &'a Cliques,
    limits: &'a Limits,
    unroll_budget: Rc<Cell<usize>>,
    /// Within an alternative, which must not fail because of a variable outside its scope.
    conditional: bool,
}

impl<'a> Lowering<'a> {
    pub fn new(domains: &'a Domains, cliques: &'a Cliques, limits: &'a Limits) -> Lowering<'a> {
        Lowering {
            domains,
            cliques,
            limits,
            unroll_budget: Rc::new(Cell::new(MODEL_UNROLL_LIMIT)),
            conditional: false,
        }
    }

    /// The propagator that does just what `level` names.
    pub fn at_level(&self, constraint: &Shared, level: Level) -> Result<Handle, Stopped> {
        let Some(distinct) = constraint.as_kind::<AllDifferent>() else {
            let fastest = self.fastest(constraint)?;
            return Ok(if fastest.is_exact() {
                fastest
            } else {
                Arc::new(Exact::new(fastest, constraint.scope()))
            });
        };
        let house = |hidden: bool| self.house(distinct, hidden);
        Ok(match level {
            Level::Hidden => house(true).unwrap_or_else(|| Arc::new(Generic(constraint.clone()))),
            Level::Gac | Level::Singleton => match self.within_word(distinct) {
                Some(vars) => Arc::new(WordMatching(vars.to_vec())),
                None => Arc::new(Matching(distinct.clone())),
            },
            _ => house(false).unwrap_or_else(|| Arc::new(Pairwise(distinct.clone()))),
        })
    }

    pub fn fastest(&self, constraint: &Shared) -> Result<Handle, Stopped> {
        if let Some(any) = constraint.as_kind::<AnyOf>() {
            let parts = any.parts().iter().map(|part| self.alternative(part));
            return Ok(Arc::new(Disjunction(parts.collect::<Result<_, _>>()?)));
        }
        if let Some(all) = constraint.as_kind::<AllOf>() {
            // Within an alternative, a cheap part that fails spares the others.
            let parts = all.parts().iter().map(|part| self.fastest(part));
            let mut parts = parts.collect::<Result<Vec<Handle>, Stopped>>()?;
            parts.sort_by_cached_key(|part| part.cost());
            return Ok(Arc::new(Conjunction(parts)));
        }
        let budget = self.unroll_budget.get();
        let compiled = self.on_words(constraint);
        if self.unroll_budget.get() < budget {
            self.limits.check()?;
        }
        Ok(compiled.unwrap_or_else(|| Arc::new(Generic(constraint.clone()))))
    }

    pub fn alternative(&self, constraint: &Shared) -> Result<Handle, Stopped> {
        Lowering { conditional: true, ..self.clone() }.fastest(constraint)
    }

    fn cage(&self, cage: Cage) -> Handle {
        fastest_cage(
            if self.conditional { cage } else { cage.crossed_by(self.cliques) },
            self.domains,
        )
    }

    /// A propagator that works a word at a time, if the constraint has one and its domains fit.
    fn on_words(&self, constraint: &Shared) -> Option<Handle> {
        let (vars, domains) = (constraint.scope(), self.domains);
        if let Some(distinct) = constraint.as_kind::<AllDifferent>() {
            return self.house(distinct, true);
        }
        let base = domains.shared_base(vars)?;
        if let [var] = *vars {
            let holds =
                |&bit: &usize| constraint.is_satisfied(&[domains.value_at(var.index(), bit)]);
            let values = ones(domains.bits(var)).filter(holds).map(|bit| 1 << bit).sum();
            return Some(Arc::new(Within(var, values)));
        }
        if let Some(sum) = constraint.as_kind::<Sum>() {
            let equation = Equation::of(sum, base)?;
            return match &sum.distinct {
                Some(distinct) => self.distinct_sum(&equation, distinct),
                None => Some(self.sum(&equation)),
            };
        }
        if let Some(Combination { distinct, sets }) = constraint.as_kind() {
            let sets = sets.iter().map(|set| set.window(base));
            let whole = sets.filter(|set| set.count_ones() as usize == vars.len()).collect();
            let repeats = unique(distinct.scope()).len() < vars.len();
            return (!repeats && vars.len() <= 64).then(|| self.cage(Cage::new(vars, whole)));
        }
        if let Some(count) = constraint.as_kind::<Count>() {
            if let Some(cover) = Cover::of(count, base) {
                return Some(Arc::new(cover));
            }
            return Some(Arc::new(Quotas::new(count, base, domains, self.cliques)?));
        }
        if let Some(connected) = constraint.as_kind::<Connected>() {
            return Some(Arc::new(BitFlood::new(connected, base)?));
        }
        if let Some(supports) = supports(constraint, domains) {
            return Some(Arc::new(supports.knowing(false)));
        }
        let diagram = self.diagram(constraint)?;
        let has_room = MODEL_UNROLL_LIMIT - self.unroll_budget.get() <= FAST_DIAGRAM_LIMIT;
        Some(if has_room { fastest_diagram(diagram) } else { Arc::new(diagram) })
    }

    /// Its variables, if they have no offsets, stand once each, and share the values of one word.
    fn within_word<'d>(&self, distinct: &'d AllDifferent) -> Option<&'d [Var]> {
        let vars = distinct.plain()?;
        self.domains.shared_base(vars)?;
        match *vars {
            [a, b] => a != b,
            _ => vars.len() <= 64 && unique(vars).len() == vars.len(),
        }
        .then_some(vars)
    }

    fn house(&self, distinct: &AllDifferent, hidden_singles: bool) -> Option<Handle> {
        let vars = self.within_word(distinct)?;
        Some(match *vars {
            [a, b] => Arc::new(Differ([a, b])),
            _ => Arc::new(House::new(vars, hidden_singles, self.domains)),
        })
    }

    pub fn sum(&self, equation: &Equation) -> Handle {
        let vars = equation.vars();
        let is_cage = (3..=64).contains(&vars.len()) && self.cliques.all_differ(&vars);
        match is_cage.then(|| Cage::summing(equation, self.domains)).flatten() {
            Some(cage) => self.cage(cage),
            None => Arc::new(Linear::new(equation, self.domains, self.cliques)),
        }
    }

    fn distinct_sum(&self, equation: &Equation, distinct: &AllDifferent) -> Option<Handle> {
        let house = self.house(distinct, true)?;
        Some(match Cage::summing(equation, self.domains) {
            Some(cage) => self.cage(cage),
            None => Arc::new(Conjunction(vec![house, self.sum(equation)])),
        })
    }

    fn diagram(&self, constraint: &Shared) -> Option<Diagram> {
        let (vars, domains) = (constraint.scope(), self.domains);
        let limit = UNROLL_LIMIT.min(self.unroll_budget.get());
        let spend =
            |steps: usize| self.unroll_budget.set(self.unroll_budget.get().saturating_sub(steps));
        if let Some(table) = constraint.as_kind::<Table>() {
            spend(table.tuples.len() * vars.len());
            return Some(Diagram::of_tuples(vars, table.tuples.iter().map(Vec::as_slice), domains));
        }
        if let Some(automaton) = constraint.as_kind::<Automaton>() {
            let unrolled = automaton.unroll(domains, limit);
            spend(unrolled.as_ref().map_or(limit, |u| u.layers.iter().map(Vec::len).sum()));
            return Some(Diagram::new(vars, &unrolled?, domains));
        }
        let size = |steps: usize, &var| steps.checked_mul(domains.size(var));
        let steps = unique(vars).iter().try_fold(vars.len(), size)?;
        (has_only_a_test(constraint) && steps <= limit / 8).then(|| {
            spend(steps);
            Diagram::of_test(&**constraint, domains)
        })
    }
}

/// Whether a table would prune more than the constraint can by itself.
fn has_only_a_test(constraint: &Shared) -> bool {
    constraint.as_kind::<Relation>().is_some() || constraint.as_kind::<Not>().is_some()
}

/// The table of a condition on two variables.
pub(crate) fn supports(constraint: &Shared, domains: &Domains) -> Option<Supports> {
    let tabulate = constraint.as_kind::<Pair>().is_some()
        || constraint.as_kind::<Table>().is_some()
        || has_only_a_test(constraint);
    match *constraint.scope() {
        [a, b] if tabulate && a != b && domains.shared_base(&[a, b]).is_some() => {
            Some(Supports::new([a, b], domains, |a, b| constraint.is_satisfied(&[a, b])))
        }
        _ => None,
    }
}
