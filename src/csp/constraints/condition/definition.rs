use crate::csp::expression::{Interval, Op, Overflow, Tree};
use crate::csp::model::{BuiltIn, Constraint, Hooks, Shared};
use crate::csp::store::{Domains, Explanation, Pruned, require};
use crate::csp::value::{Domain, Run, Value, Var};
use std::collections::VecDeque;
use std::sync::Arc;

/// The most parts of one domain that are tried in a pass, and the most steps in a pass.
const PARTS: usize = 128;
const STEPS: usize = 2_000_000;

/// A comparison of [`Expr`](crate::Expr)essions, or several joined by `&`, `|` and `!`. It is a
/// constraint, and as a number it is 1 or 0.
///
/// ```
/// let mut model = arcwise::Model::new();
/// let [a, b] = model.variables(0..=1_000_000_000);
/// model.add((a + 2 * b).equals(10) & (a.less_than(b) | b.equals(0)));
/// assert_eq!(model.count(), 3);
/// ```
#[derive(Clone)]
pub struct Condition {
    pub(crate) tree: Tree<Var>,
    /// Sorted.
    vars: Vec<Var>,
}

impl Condition {
    pub(crate) fn new(tree: Tree<Var>) -> Condition {
        Condition { vars: tree.leaves(|&var| Some(var)), tree }
    }

    fn position(&self, var: Var) -> usize {
        self.vars.partition_point(|&other| other < var)
    }

    fn truth(&self, bounds: &[Interval]) -> Interval {
        self.tree.bounds(&|&var| bounds[self.position(var)])
    }

    fn bounds(&self, domains: &Domains) -> Vec<Interval> {
        self.vars.iter().map(|&var| Interval::new(domains.min(var), domains.max(var))).collect()
    }
}

/// The condition's truth, where one variable lies between two values.
type Truth<'t> = &'t mut dyn FnMut(Value, Value) -> Interval;

/// Halves the list of values, as long as that may show a part of it to fail.
fn failing_stretches(var: Var, domains: &Domains, truth: Truth) -> Vec<Run> {
    let values: Vec<Value> = domains.values(var).collect();
    let (mut parts, mut failing) = (VecDeque::from([&values[..]]), Vec::new());
    for _ in 0..PARTS {
        let Some(part) = parts.pop_front() else { break };
        let (least, most) = (part[0], part[part.len() - 1]);
        let own = truth(least, most);
        if own.most == 0 {
            failing.push((least, most));
        } else if own.least == 0 && least < most {
            parts.extend(<[_; 2]>::from(part.split_at(part.len() / 2)));
        }
    }
    failing
}

/// The longest stretch that fails at each end, by bisection.
fn failing_ends(least: Value, most: Value, truth: Truth) -> Vec<Run> {
    let longest = |(end, other): (Value, Value)| {
        let mut fails = |to: i64| truth(end.min(to as Value), end.max(to as Value)).most == 0;
        let (mut failed, mut open) = (i64::from(end), i64::from(other));
        fails(failed).then_some(())?;
        while failed.abs_diff(open) > 1 {
            let middle = failed.midpoint(open);
            if fails(middle) { failed = middle } else { open = middle }
        }
        Some((end.min(failed as Value), end.max(failed as Value)))
    };
    [(least, most), (most, least)].into_iter().filter_map(longest).collect()
}

/// The tree, with what it knows of its variables taken from these domains.
pub(crate) fn on_domains(tree: &Tree<Var>, domains: &[Domain]) -> Result<Tree<Var>, Overflow> {
    tree.substitute(&|&var| Tree::variable(var, &domains[var.index()]))
}

impl Constraint for Condition {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.tree.value(&|&var| values[self.position(var)].into()) == Some(1)
    }

    /// By interval arithmetic: a stretch of values goes if the condition is false all over it. The
    /// solver does better where it may break the condition up.
    fn prune(&self, domains: &mut Domains) -> Pruned {
        let (mut bounds, mut steps) = (self.bounds(domains), 0);
        let whole = self.truth(&bounds);
        require(whole.most == 1)?;
        for (at, &var) in self.vars.iter().enumerate() {
            if whole.least == 1 || steps > STEPS || domains.is_fixed(var) {
                continue;
            }
            let mut truth = |least: Value, most: Value| {
                steps += self.tree.size;
                bounds[at] = Interval::new(least, most);
                self.truth(&bounds)
            };
            let failing = match domains.is_interval(var) {
                true => failing_ends(domains.min(var), domains.max(var), &mut truth),
                false => failing_stretches(var, domains, &mut truth),
            };
            if !failing.is_empty() {
                domains.exclude(var, &Domain::of_runs(failing))?;
            }
            bounds[at] = Interval::new(domains.min(var), domains.max(var));
        }
        Ok(())
    }

    /// Blames the bounds of each variable, unless the condition is false without them too.
    fn explain(&self, why: &mut Explanation) -> bool {
        let mut bounds = self.bounds(why.domains());
        if self.truth(&bounds).most != 0 {
            return false;
        }
        for (at, &var) in self.vars.iter().enumerate() {
            let (least, most) = why.domains().initial_bounds(var);
            let own = std::mem::replace(&mut bounds[at], Interval::new(least, most));
            if at * self.tree.size > STEPS || self.truth(&bounds).most != 0 {
                bounds[at] = own;
                why.bounds(var);
            }
        }
        true
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Condition {
    fn negation(&self) -> Option<Shared> {
        Some(Arc::new(Condition::new(Tree::apply(Op::Not, vec![self.tree.clone()]).ok()?)))
    }

    fn check_range(&self, domains: &[Domain]) -> Result<(), Overflow> {
        on_domains(&self.tree, domains).map(drop)
    }
}
