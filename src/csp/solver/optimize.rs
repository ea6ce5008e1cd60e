//! Branch and bound: after each solution, the next must be better.

use super::settings::Solver;
use crate::csp::constraints::{Condition, compare};
use crate::csp::expression::{Comparison, Op, Tree};
use crate::csp::limits::Stopped;
use crate::csp::model::{Model, Objective, Scored};
use crate::csp::search::{Portfolio, Step};
use crate::csp::store::Choice;
use crate::csp::value::{Domain, Value, Var};

/// An objective wider than a variable is searched as two digits in this base, the high one first.
const DIGIT: i64 = 1 << 31;
/// The least work that a search for a much better solution gets, before a slightly better one will do.
const LEAP_WORK: u64 = 1_000_000;
/// A plan that must be followed gives this many better solutions in its own order, before any leap.
const PLANNED_STEPS: u32 = 100;

impl Solver<'_> {
    /// A solution with the best objective, or `None` if there is no solution. With no objective,
    /// every solution is worth 0. It uses one thread.
    ///
    /// `improved` is told of each solution that is better than those before it, so the last that it
    /// heard of is the best that is known if the search is stopped.
    ///
    /// ```
    /// let mut model = arcwise::Model::new();
    /// let [a, b] = model.variables(0..=1000);
    /// model.add((3 * a + 5 * b).at_most(47));
    /// model.maximize(4 * a + 7 * b);
    /// assert_eq!(model.solver().optimize(|_| {})?.unwrap().objective, 65);
    /// # Ok::<(), arcwise::Stopped>(())
    /// ```
    pub fn optimize(
        &mut self,
        mut improved: impl FnMut(&Scored),
    ) -> Result<Option<Scored>, Stopped> {
        let none = || Objective { value: Tree::number(0), maximizes: false };
        let objective = self.model.objective.clone().unwrap_or_else(none);
        let cost = match objective.value.clone() {
            value if objective.maximizes => weighted(vec![-1], vec![value]),
            value => value,
        };
        let (visible, mut best) = (self.model.visible(), None);
        let mut report = |values: &[Value]| {
            let solution = visible.solution(|var| values[var.index()]);
            let worth = objective.value.value(&|var| values[var.index()].into());
            improved(best.insert(Scored { solution, objective: worth.unwrap_or(0) }));
        };
        if self.level.is_some() || self.is_local() {
            return self.bisect(&cost, &mut report).map(|()| best);
        }
        let mut model = self.model.clone();
        let digits = cost_digits(&cost, &mut model);
        let mut solver = Solver { model: &model, ..self.clone() };
        let outcome =
            solver.with_portfolio(|_, portfolio| minimize(portfolio, &digits, &mut report));
        self.stats = solver.stats;
        outcome.map(|_| best)
    }

    /// A named level may be too weak to work out a variable for the cost. So each bound is a
    /// constraint, and is searched afresh.
    fn bisect(
        &mut self,
        cost: &Tree<Var>,
        report: &mut dyn FnMut(&[Value]),
    ) -> Result<(), Stopped> {
        let (mut least, mut most) = (cost.interval.least as i64, cost.interval.most as i64);
        let mut target = most;
        while least <= most {
            let mut model = self.model.clone();
            model.hidden.clear();
            model.add(Condition::new(compare(cost, Comparison::Le, &Tree::number(target))));
            let mut solver = Solver { model: &model, ..self.clone() };
            let found = solver.first();
            self.stats = solver.stats;
            match found? {
                Some(better) => {
                    report(better.values());
                    most = cost.value(&|&var| better[var].into()).unwrap_or(target) - 1;
                }
                None => least = target + 1,
            }
            target = (least + most).div_euclid(2);
        }
        Ok(())
    }
}

fn weighted(weights: Vec<i64>, terms: Vec<Tree<Var>>) -> Tree<Var> {
    Tree::apply(Op::Sum(weights), terms).expect("an objective fits in 61 bits")
}

/// Adds hidden variables that are least, in dictionary order, where the objective is best.
fn cost_digits(cost: &Tree<Var>, model: &mut Model) -> Vec<Var> {
    if let Some(&var) = cost.as_leaf() {
        return vec![var];
    }
    let (least, most) = (cost.interval.least as i64, cost.interval.most as i64);
    let (weights, ranges) = if Value::try_from(least).is_ok() && Value::try_from(most).is_ok() {
        (vec![1], vec![(least, most)])
    } else {
        (vec![DIGIT, 1], vec![(least.div_euclid(DIGIT), most.div_euclid(DIGIT)), (0, DIGIT - 1)])
    };
    let digits: Vec<Var> = ranges
        .into_iter()
        .map(|own| model.hidden_variable(Domain::between(own.0, own.1)))
        .collect();
    let leaves = digits.iter().map(|&var| Tree::variable(var, model.domain(var)));
    let number = weighted(weights, leaves.collect());
    model.add(Condition::new(compare(cost, Comparison::Eq, &number)));
    digits
}

/// The searches share what they learn, since each only adds to the bounds of the last.
fn minimize(
    portfolio: &mut Portfolio,
    digits: &[Var],
    report: &mut dyn FnMut(&[Value]),
) -> Result<(), Stopped> {
    let vars = &portfolio.root().network.vars;
    let values = |portfolio: &Portfolio| -> Vec<Value> {
        vars.iter().map(|&var| portfolio.engine().domains.min(var)).collect()
    };
    portfolio.one_at_a_time();
    portfolio.start(&[], vars);
    if !portfolio.advance()? {
        return Ok(());
    }
    let mut best = values(portfolio);
    report(&best);
    for (at, &digit) in digits.iter().enumerate() {
        // A high digit may stay as it is, while the next one improves.
        let must_fall = Value::from(at + 1 == digits.len());
        // Small steps would take for ever down a wide range, so each success doubles the next.
        let mut leap: i64 = 1;
        let mut small_steps = if portfolio.is_bound_by_plan() { PLANNED_STEPS } else { 0 };
        while best[digit.index()] > portfolio.root().domains.min(digit) {
            let own = best[digit.index()];
            if !portfolio.restrict_root(Choice::at_most(digit, own - must_fall), &best)? {
                return Ok(());
            }
            let least = portfolio.root().domains.min(digit);
            if least == own {
                break;
            }
            let target = (i64::from(own) - leap).max(least.into());
            let (wanted, is_leap) =
                (Choice::at_most(digit, target as Value), target < i64::from(own) - 1);
            portfolio.start(&[wanted][..usize::from(is_leap || must_fall == 0)], vars);
            let patience = LEAP_WORK.max(portfolio.work() / 4);
            match portfolio.resume(if is_leap { portfolio.work() + patience } else { u64::MAX }) {
                Step::Stopped(stopped) => return Err(stopped),
                Step::Solution => {
                    small_steps = small_steps.saturating_sub(1);
                    (best, leap) = (values(portfolio), if small_steps > 0 { 1 } else { 2 * leap });
                    report(&best);
                }
                Step::Exhausted if !is_leap => break,
                Step::Exhausted if !portfolio.restrict_root(wanted.opposite(), &best)? => {
                    return Ok(());
                }
                Step::Exhausted | Step::Paused => leap = 1,
            }
        }
        if must_fall == 0 {
            portfolio.restrict_root(Choice::at_most(digit, best[digit.index()]), &best)?;
        }
    }
    Ok(())
}
