use crate::csp::constraints::all_different::{AllDifferent, all_distinct};
use crate::csp::model::{Constraint, require};
use crate::csp::store::{Domains, Pruned};
use crate::csp::value::{Value, Var};
use std::ops::RangeInclusive;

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

    fn terms(&self) -> impl Iterator<Item = (i128, Var)> + '_ {
        self.weights.iter().map(|&weight| i128::from(weight)).zip(self.vars.iter().copied())
    }

    fn bounds(&self) -> (i128, i128) {
        (i128::from(*self.totals.start()), i128::from(*self.totals.end()))
    }
}

impl Constraint for Sum {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let terms =
            self.terms().zip(values).map(|((weight, _), &value)| weight * i128::from(value));
        let (least, most) = self.bounds();
        (least..=most).contains(&terms.sum()) && (self.distinct.is_none() || all_distinct(values))
    }

    /// Each term can rise, or fall, only by what the others leave to spare.
    fn prune(&self, domains: &mut Domains) -> Pruned {
        if let Some(distinct) = &self.distinct {
            distinct.prune_naked(domains)?;
        }
        let ends = |var: Var| (i128::from(domains.min(var)), i128::from(domains.max(var)));
        let ends: Vec<(i128, i128)> = self.vars.iter().copied().map(ends).collect();
        let (least, most) = self.bounds();
        let (mut rise, mut fall) = (most, -least);
        for ((weight, _), (min, max)) in self.terms().zip(&ends) {
            rise -= (weight * min).min(weight * max);
            fall += (weight * min).max(weight * max);
        }
        require(rise >= 0 && fall >= 0)?;
        for ((weight, var), (min, max)) in self.terms().zip(ends).filter(|((w, _), _)| *w != 0) {
            let (up, down) = if weight > 0 { (rise, fall) } else { (fall, rise) };
            let (low, high) = (max - down / weight.abs(), min + up / weight.abs());
            domains.clamp(var, low.max(min) as i64, high.min(max) as i64)?;
        }
        Ok(())
    }
}
