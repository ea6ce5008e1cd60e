//! A FlatZinc model, with its many predicates reduced to a few kinds of fact.

use super::error::out_of_range;
use crate::csp::{Comparison, Domain, Phase, Value, Var};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

/// A least value this low stands for no bound at all, and so does a greatest this high.
pub(super) const INFINITY: i64 = 1 << 40;

/// The least and the greatest value.
pub(super) type Range = (i64, i64);

pub(super) const ALL_INTEGERS: Range = (-INFINITY, INFINITY);

/// The values that the solver has.
const VALUES: Range = (Value::MIN as i64, Value::MAX as i64);
/// How far a variable with no bound is searched. It is as far as Gecode goes, and is the same both ways.
const FURTHEST: i64 = VALUES.1 - 1;

pub(super) fn is_within(inner: Range, outer: Range) -> bool {
    inner.0 >= outer.0 && inner.1 <= outer.1
}

pub(super) fn fits(range: Range) -> bool {
    is_within(range, VALUES)
}

#[derive(Clone)]
pub(super) struct Variable {
    /// Constants and our own helpers have none.
    pub name: Option<Box<str>>,
    pub line: usize,
    pub is_introduced: bool,
    pub range: Range,
    /// The part of its range that a search covers.
    pub searched: Range,
    /// Its values, if there may be gaps between them.
    pub listed: Option<Domain>,
    /// An earlier variable that it is known to equal, or else itself.
    pub same_as: Var,
}

impl Variable {
    pub fn is_covered(&self) -> bool {
        is_within(self.range, self.searched)
    }

    /// Settles what is to be searched, and gives those values.
    pub fn settle(&mut self) -> Domain {
        let (least, most) = self.range;
        let least = if least < VALUES.0 { most.min(-FURTHEST) } else { least };
        self.searched = (least, if most > VALUES.1 { least.max(FURTHEST) } else { most });
        let range = Domain::between(self.searched.0, self.searched.1);
        self.listed.as_ref().map(|own| own.intersection(&range)).unwrap_or(range)
    }
}

/// That a Boolean has one of its two values.
#[derive(Clone, Copy)]
pub(super) struct Truth {
    pub var: Var,
    pub is_true: bool,
}

impl Truth {
    pub fn of(var: Var) -> Truth {
        Truth { var, is_true: true }
    }
}

impl std::ops::Not for Truth {
    type Output = Truth;

    fn not(self) -> Truth {
        Truth { is_true: !self.is_true, ..self }
    }
}

/// What a fact says of its variables. Only the first three kinds may have a condition.
#[derive(Clone)]
pub(super) enum Kind {
    /// One of the first so many is true, or one of the rest is false.
    Clause(usize),
    /// The comparison is `==`, `!=` or `<=`.
    Linear {
        weights: Arc<[i64]>,
        comparison: Comparison,
        total: i64,
    },
    Member {
        values: Domain,
        is_in: bool,
    },
    /// In these, the last variable is the result.
    Product,
    Power,
    Extremum {
        is_least: bool,
    },
    /// The first variable is the index, which counts from 1.
    Element,
    Lookup {
        items: Arc<[Value]>,
        first: Value,
    },
    Count(Value),
    AllDifferent,
    /// Its rows, end to end.
    Table(Arc<[Value]>),
    Regular(Arc<Machine>),
    /// Each value, with the fewest and the most times that it is taken.
    Cardinality(Vec<[Value; 3]>),
    Circuit {
        first: Value,
        may_skip: bool,
    },
    Inverse {
        middle: usize,
        firsts: [Value; 2],
    },
    /// The starts, and then the durations.
    NoOverlap,
    /// The starts, the durations, the demands and the capacity.
    Cumulative,
}

/// States and symbols count from 1, and state 0 fails.
pub(super) struct Machine {
    pub symbols: Value,
    /// State by state.
    pub targets: Arc<[Value]>,
    pub start: Value,
    pub accepting: Domain,
}

#[derive(Clone)]
pub(super) struct Fact {
    pub kind: Kind,
    pub vars: SmallVec<[Var; 4]>,
    /// It need hold only where this does.
    pub condition: Option<Truth>,
    /// The predicate that it came from, and its line.
    pub source: Source,
}

pub(super) type Source = (Arc<str>, usize);

impl Fact {
    pub fn all_vars(&self) -> impl Iterator<Item = Var> {
        self.vars.iter().copied().chain(self.condition.map(|own| own.var))
    }

    /// For a clause, the truths of which one must hold.
    pub fn alternatives(&self, positives: usize) -> impl Iterator<Item = Truth> {
        let own = self
            .vars
            .iter()
            .enumerate()
            .map(move |(at, &var)| Truth { var, is_true: at < positives });
        own.chain(self.condition.map(|own| !own))
    }
}

/// A variable or an array that each solution shows.
#[derive(Clone)]
pub(crate) struct Output {
    pub name: Box<str>,
    /// The first and last index of each dimension. A single variable has none.
    pub indexes: Vec<Range>,
    pub vars: Vec<Var>,
    pub is_boolean: bool,
}

#[derive(Clone, Default)]
pub(super) struct Problem {
    pub variables: Vec<Variable>,
    pub facts: Vec<Fact>,
    pub outputs: Vec<Output>,
    /// Its variable, and whether to maximise it.
    pub objective: Option<(Var, bool)>,
    pub phases: Vec<Phase>,
    pub warnings: Vec<String>,
    /// Where the facts that are now being added come from.
    pub source: Source,
    constants: FxHashMap<i64, Var>,
}

impl Problem {
    /// A variable of our own, which those of the model must decide.
    pub fn helper(&mut self, range: Range) -> Var {
        let (same_as, line) = (Var::at(self.variables.len()), self.source.1);
        self.variables.push(Variable {
            name: None,
            line,
            is_introduced: true,
            range,
            searched: VALUES,
            listed: None,
            same_as,
        });
        same_as
    }

    pub fn constant(&mut self, value: i64) -> Result<Var, String> {
        if !fits((value, value)) {
            return Err(out_of_range(value));
        }
        let known = self.constants.get(&value).copied();
        Ok(known.unwrap_or_else(|| {
            let var = self.helper((value, value));
            self.constants.insert(value, var);
            var
        }))
    }

    /// The earliest variable that it is known to equal, which stands for it.
    pub fn representative(&mut self, mut var: Var) -> Var {
        while self.variables[var.index()].same_as != var {
            let further = self.variables[self.variables[var.index()].same_as.index()].same_as;
            self.variables[var.index()].same_as = further;
            var = further;
        }
        var
    }

    pub fn range(&mut self, var: Var) -> Range {
        let own = self.representative(var);
        self.variables[own.index()].range
    }

    pub fn value(&mut self, var: Var) -> Option<i64> {
        Some(self.range(var)).filter(|range| range.0 == range.1).map(|range| range.0)
    }

    pub fn clamp(&mut self, var: Var, (least, most): Range) {
        let own = self.representative(var);
        let range = &mut self.variables[own.index()].range;
        *range = (range.0.max(least), range.1.min(most));
    }

    pub fn restrict(&mut self, var: Var, values: &Domain) {
        self.clamp(var, (values.min().unwrap_or(1).into(), values.max().unwrap_or(0).into()));
        if values.len() < values.span() {
            let own = self.representative(var);
            let listed = &mut self.variables[own.index()].listed;
            *listed = Some(
                listed.as_ref().map_or_else(|| values.clone(), |own| own.intersection(values)),
            );
        }
    }

    /// Makes two variables one.
    pub fn merge(&mut self, a: Var, b: Var) {
        let (a, b) = (self.representative(a), self.representative(b));
        let (kept, other) = (a.min(b), &mut self.variables[a.max(b).index()]);
        other.same_as = kept;
        let (range, listed) = (other.range, other.listed.take());
        self.clamp(kept, range);
        listed.iter().for_each(|values| self.restrict(kept, values));
    }

    /// Puts each variable's representative in its place.
    pub fn apply_merges(&mut self) {
        let kept =
            Vec::from_iter((0..self.variables.len()).map(|at| self.representative(Var::at(at))));
        let in_facts = self.facts.iter_mut().flat_map(|fact| {
            fact.vars.iter_mut().chain(fact.condition.as_mut().map(|own| &mut own.var))
        });
        in_facts
            .chain(self.outputs.iter_mut().flat_map(|own| &mut own.vars))
            .chain(self.phases.iter_mut().flat_map(|own| &mut own.vars))
            .chain(self.objective.as_mut().map(|own| &mut own.0))
            .for_each(|var| *var = kept[var.index()]);
        self.variables.iter_mut().zip(kept).for_each(|(own, kept)| own.same_as = kept);
    }

    pub fn add(&mut self, kind: Kind, vars: impl IntoIterator<Item = Var>) {
        self.add_if(None, kind, vars);
    }

    pub fn add_if(
        &mut self,
        condition: Option<Truth>,
        kind: Kind,
        vars: impl IntoIterator<Item = Var>,
    ) {
        let source = self.source.clone();
        self.facts.push(Fact { kind, vars: vars.into_iter().collect(), condition, source });
    }

    pub fn clause(&mut self, condition: Option<Truth>, truths: &[Truth]) {
        let side = |is_true: bool| {
            truths.iter().filter(move |own| own.is_true == is_true).map(|own| own.var)
        };
        self.add_if(condition, Kind::Clause(side(true).count()), side(true).chain(side(false)));
    }

    /// The weighted sum of the variables compares so with `total`.
    pub fn linear(
        &mut self,
        condition: Option<Truth>,
        (weights, vars): (&Arc<[i64]>, &[Var]),
        comparison: Comparison,
        total: i64,
    ) {
        let negated = || weights.iter().map(|weight| -weight).collect();
        let (weights, comparison, total) = match comparison {
            Comparison::Lt => (weights.clone(), Comparison::Le, total - 1),
            Comparison::Ge => (negated(), Comparison::Le, -total),
            Comparison::Gt => (negated(), Comparison::Le, -total - 1),
            _ => (weights.clone(), comparison, total),
        };
        match (condition, &weights[..], comparison, total) {
            (None, [1, -1] | [-1, 1], Comparison::Eq, 0) => self.merge(vars[0], vars[1]),
            _ => self.add_if(
                condition,
                Kind::Linear { weights, comparison, total },
                vars.iter().copied(),
            ),
        }
    }

    /// A few weighted variables compare so with 0.
    pub fn compare(
        &mut self,
        condition: Option<Truth>,
        terms: &[(i64, Var)],
        comparison: Comparison,
    ) {
        let vars: SmallVec<[Var; 4]> = terms.iter().map(|term| term.1).collect();
        self.linear(condition, (&terms.iter().map(|term| term.0).collect(), &vars), comparison, 0);
    }
}
