use super::at_most::AtMost;
use super::exactly::Exactly;
use super::units::UnitPropagation;
use crate::csp::constraints::member::Member;
use crate::csp::model::{BuiltIn, Constraint, Hooks, Shared};
use crate::csp::propagator::{Handle, Lowering};
use crate::csp::store::{ClauseList, Flag, cut_at};
use crate::csp::value::{Value, Var};
use smallvec::SmallVec;
use std::sync::Arc;

/// Clauses: in each, some flag holds.
#[derive(Default)]
struct Cnf {
    /// Sorted.
    vars: SmallVec<[Var; 4]>,
    flags: SmallVec<[Flag; 4]>,
    ends: SmallVec<[u32; 4]>,
}

impl Constraint for Cnf {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let holds =
            |flag: &Flag| flag.holds(values[self.vars.partition_point(|&var| var < flag.var)]);
        cut_at(&self.flags, &self.ends).all(|clause| clause.iter().any(holds))
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Cnf {
    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let domains = lowering.domains;
        let mut clauses = ClauseList::with_capacity(self.ends.len(), self.flags.len());
        for clause in cut_at(&self.flags, &self.ends) {
            clauses.push(clause.iter().map(|flag| flag.literal(domains)), domains);
        }
        Some(Arc::new(UnitPropagation::new(clauses)))
    }
}

/// A limit that takes no more clauses than this is written as clauses.
const MOST_CLAUSES: usize = 21;

/// Gathers conditions on flags, and gives the constraints that say them.
#[derive(Default)]
pub(crate) struct Formula {
    cnf: Cnf,
    others: Vec<Shared>,
}

impl Formula {
    pub fn clause(&mut self, flags: impl IntoIterator<Item = Flag>) {
        self.cnf.flags.extend(flags);
        self.cnf.ends.push(self.cnf.flags.len() as u32);
    }

    pub fn add(&mut self, constraint: impl Constraint) {
        self.others.push(Arc::new(constraint));
    }

    pub fn at_most(&mut self, flags: &[Flag], most: usize) {
        if self.at_most_by_clauses(flags, most, &[]).is_none() {
            self.add(AtMost::new(flags, most));
        }
    }

    /// Says that exactly so many hold, if that is better said at once than by two limits.
    pub fn exactly_by_counting(&mut self, flags: &[Flag], total: usize) -> Option<()> {
        Exactly::new(flags, total).map(|exactly| self.add(exactly))
    }

    pub fn exactly_one(&mut self, flags: &[Flag]) {
        self.clause(flags.iter().copied());
        self.at_most(flags, 1);
    }

    /// Says that at most so many hold, or else one of `unless` does, if that takes few clauses.
    pub fn at_most_by_clauses(
        &mut self,
        flags: &[Flag],
        most: usize,
        unless: &[Flag],
    ) -> Option<()> {
        let Some(spare) = flags.len().checked_sub(most + 1) else { return Some(()) };
        let is_few =
            |ways: &usize| *ways <= MOST_CLAUSES.max(if most == 0 { flags.len() } else { 0 });
        (0..spare.min(most + 1))
            .try_fold(1, |ways, nth| Some(ways * (flags.len() - nth) / (nth + 1)).filter(is_few))?;
        // Each choice of one too many, in lexicographic order.
        let mut chosen: SmallVec<[usize; 8]> = (0..=most).collect();
        loop {
            self.clause(unless.iter().copied().chain(chosen.iter().map(|&at| !flags[at])));
            let Some(last) = (0..=most).rfind(|&nth| chosen[nth] < nth + spare) else {
                return Some(());
            };
            let next = chosen[last] + 1;
            chosen[last..].iter_mut().zip(next..).for_each(|(at, to)| *at = to);
        }
    }

    pub fn finish(self) -> Vec<Shared> {
        let Formula { mut cnf, mut others } = self;
        if let ([flag], [_]) = (&cnf.flags[..], &cnf.ends[..]) {
            others.push(Arc::new(Member::from(*flag)));
        } else if !cnf.ends.is_empty() {
            cnf.vars = cnf.flags.iter().map(|flag| flag.var).collect();
            cnf.vars.sort_unstable();
            cnf.vars.dedup();
            others.push(Arc::new(cnf));
        }
        others
    }
}
