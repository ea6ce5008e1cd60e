use super::bounds::SumBounds;
use super::equation::Equation;
use super::linear::{fastest_sum, summing_cage};
use super::not_equal::NotEqual;
use crate::csp::constraints::all_different::{AllDifferent, Pairwise};
use crate::csp::constraints::logic::{AnyOf, Conjunction};
use crate::csp::model::{BuiltIn, Constraint, Hooks, Shared};
use crate::csp::propagator::{Handle, Lowering, Needs, Propagator};
use crate::csp::store::{Domains, Explanation, Pruned};
use crate::csp::value::{Value, Var, all_distinct};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A sum of variables, each times a weight, meets a total or stays in a range.
///
/// ```
/// use arcwise::{Model, Sum};
///
/// let mut model = Model::new();
/// let [a, b, c] = model.variables(1..=9);
/// model.add(Sum::distinct([a, b], 17));
/// model.add(Sum::weighted([(1, a), (-2, c)], 0..=0));
/// assert_eq!(model.solve().solution().unwrap().values(), [8, 9, 4]);
/// ```
#[derive(Clone, Debug)]
pub struct Sum {
    vars: Vec<Var>,
    pub(crate) weights: Vec<i64>,
    pub(crate) totals: RangeInclusive<i64>,
    pub(crate) distinct: Option<AllDifferent>,
}

impl Sum {
    /// The variables add up to `total`.
    pub fn new(vars: impl IntoIterator<Item = Var>, total: i64) -> Sum {
        Sum::weighted(vars.into_iter().map(|var| (1, var)), total..=total)
    }

    /// The variables differ, and add up to `total`: a killer cage.
    pub fn distinct(vars: impl IntoIterator<Item = Var>, total: i64) -> Sum {
        let sum = Sum::new(vars, total);
        Sum { distinct: Some(AllDifferent::new(sum.vars.clone())), ..sum }
    }

    /// The sum of each weight times its variable lies in `totals`.
    pub fn weighted(
        terms: impl IntoIterator<Item = (i64, Var)>,
        totals: RangeInclusive<i64>,
    ) -> Sum {
        let (weights, vars) = terms.into_iter().unzip();
        Sum { vars, weights, totals, distinct: None }
    }

    fn terms(&self) -> impl Iterator<Item = (Var, i64)> + '_ {
        self.vars.iter().copied().zip(self.weights.iter().copied())
    }

    fn by_bounds(&self) -> SumBounds {
        SumBounds::new(self.terms(), &self.totals)
    }

    /// The sum over bit positions, if each of its variables has one word.
    pub(crate) fn equation(&self, domains: &Domains) -> Option<Equation> {
        Equation::of(self.terms().collect(), &self.totals, domains)
    }
}

impl Constraint for Sum {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let terms = self.weights.iter().zip(values).map(|(&w, &v)| i128::from(w) * i128::from(v));
        let totals = i128::from(*self.totals.start())..=i128::from(*self.totals.end());
        totals.contains(&terms.sum()) && (self.distinct.is_none() || all_distinct(values))
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        if let Some(distinct) = &self.distinct {
            distinct.0.prune_naked(domains)?;
        }
        self.by_bounds().run(domains)
    }

    fn explain(&self, why: &mut Explanation) -> bool {
        self.by_bounds().blame(why) || self.distinct.as_ref().is_some_and(|own| own.explain(why))
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Sum {
    fn needs(&self) -> Needs {
        if self.is_distinct() { Needs::SharedBase } else { Needs::Bounds }
    }

    fn is_distinct(&self) -> bool {
        self.distinct.is_some()
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let equation = self.equation(lowering.domains);
        let sum = || match &equation {
            Some(equation) => fastest_sum(equation, lowering),
            None => Arc::new(self.by_bounds()),
        };
        let Some(distinct) = &self.distinct else { return Some(sum()) };
        let house = distinct.house(true, lowering.domains);
        let cage = equation.as_ref().filter(|_| house.is_some());
        Some(cage.and_then(|equation| summing_cage(equation, lowering)).unwrap_or_else(|| {
            let differ = house.unwrap_or_else(|| Arc::new(Pairwise(distinct.0.clone())));
            Arc::new(Conjunction::new([differ, sum()].map(|part| (part, &self.vars[..]))))
        }))
    }

    /// The sum is too low, or too high, or two of a cage's variables are equal.
    fn negation(&self) -> Option<Shared> {
        let (least, most) = self.totals.clone().into_inner();
        let terms = || self.terms().map(|(var, weight)| (weight, var));
        let mut ways: Vec<Shared> = Vec::new();
        if least == most {
            ways.push(Arc::new(NotEqual::new(terms(), least)));
        } else if self.weights.iter().map(|&weight| i128::from(weight).abs()).sum::<i128>()
            < 1 << 31
        {
            let below = least.checked_sub(1).map(|end| i64::MIN..=end);
            let above = most.checked_add(1).map(|start| start..=i64::MAX);
            let each = below.into_iter().chain(above);
            ways.extend(each.map(|totals| Arc::new(Sum::weighted(terms(), totals)) as Shared));
        } else {
            // Such a sum may pass the 64 bits that its totals have.
            return None;
        }
        if let Some(distinct) = &self.distinct {
            ways.push(distinct.negation()?);
        }
        Some(if ways.len() == 1 { ways.remove(0) } else { Arc::new(AnyOf::of(ways)) })
    }
}
