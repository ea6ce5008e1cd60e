//! A constraint with pruning and explanations of its own, checked by the harness that checks the built-in ones.

use arcwise::{
    Constraint, Domains, Explanation, HarnessFailure, Model, Pruned, Value, Var, check_constraint,
};

/// Each variable is at least twice the one before it.
struct Doubling(Vec<Var>);

impl Constraint for Doubling {
    fn scope(&self) -> &[Var] {
        &self.0
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        values.windows(2).all(|pair| pair[1] >= 2 * pair[0])
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        for pair in self.0.windows(2) {
            let (least, most) = (domains.min(pair[0]), domains.max(pair[1]));
            domains.retain(pair[1], |value| value >= 2 * least)?;
            domains.retain(pair[0], |value| 2 * value <= most)?;
        }
        Ok(())
    }

    /// It fails where one variable is too large for the next.
    fn explain(&self, why: &mut Explanation) -> bool {
        let domains = why.domains();
        let is_broken = |pair: &&[Var]| domains.max(pair[1]) < 2 * domains.min(pair[0]);
        let Some(pair) = self.0.windows(2).find(is_broken) else { return false };
        let least = i64::from(domains.min(pair[0]));
        why.at_least(pair[0], least);
        why.at_most(pair[1], 2 * least - 1);
        true
    }
}

fn main() -> Result<(), HarnessFailure> {
    check_constraint(3, -4..=9, |vars| Doubling(vars.to_vec()))?;

    let mut model = Model::new();
    let vars: [Var; 10] = model.variables(1..=513);
    model.add(Doubling(vars.to_vec()));
    println!("{} chains", model.count());
    Ok(())
}
