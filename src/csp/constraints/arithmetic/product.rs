//! A variable is the product of two others.

use crate::csp::constraints::generic::Trusted;
use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Domains, Explanation, Pruned};
use crate::csp::value::{Value, Var};

type Range = (i64, i64);

/// The two factors, and the product.
#[derive(Clone)]
pub(crate) struct Product(pub [Var; 3]);

fn hull(values: impl IntoIterator<Item = Range>) -> Range {
    values.into_iter().fold((i64::MAX, i64::MIN), |all, own| (all.0.min(own.0), all.1.max(own.1)))
}

/// Bounds on one factor, from the product and the other. Either sign of the other is taken apart.
fn quotients(product: Range, other: Range, own: Range) -> Range {
    let holds_zero = |range: Range| range.0 <= 0 && 0 <= range.1;
    if holds_zero(product) && holds_zero(other) {
        return own;
    }
    let signs = [(other.0, other.1.min(-1)), (other.0.max(1), other.1)];
    let each = signs.into_iter().filter(|by| by.0 <= by.1).map(|by| {
        let corners = [product.0, product.1].map(|top| [by.0, by.1].map(|by| (top, by)));
        let rounded = |(top, by)| (num_integer::div_ceil(top, by), num_integer::div_floor(top, by));
        let (least, most) = hull(corners.into_iter().flatten().map(rounded));
        (least.max(own.0), most.min(own.1))
    });
    hull(each.filter(|range| range.0 <= range.1))
}

impl Product {
    /// The bounds that each variable gets from the other two.
    fn narrowed(&self, domains: &Domains) -> [Range; 3] {
        let [a, b, product] = self.0.map(|var| domains.bounds(var));
        if a.0 > 0 && b.0 > 0 && product.0 > 0 {
            let factor = |own: Range, other: Range| {
                let least =
                    if own.0 * other.1 < product.0 { (product.0 - 1) / other.1 + 1 } else { own.0 };
                (least, if own.1 * other.0 > product.1 { product.1 / other.0 } else { own.1 })
            };
            return [
                factor(a, b),
                factor(b, a),
                (product.0.max(a.0 * b.0), product.1.min(a.1 * b.1)),
            ];
        }
        let corners = [a.0 * b.0, a.0 * b.1, a.1 * b.0, a.1 * b.1];
        let (least, most) = hull(corners.map(|corner| (corner, corner)));
        let least = if self.0[0] == self.0[1] { least.max(0) } else { least };
        [
            quotients(product, b, a),
            quotients(product, a, b),
            (least.max(product.0), most.min(product.1)),
        ]
    }
}

impl Constraint for Product {
    fn scope(&self) -> &[Var] {
        &self.0
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        i64::from(values[0]) * i64::from(values[1]) == i64::from(values[2])
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let ranges = self.narrowed(domains);
        self.0
            .iter()
            .zip(ranges)
            .try_for_each(|(&var, (least, most))| domains.clamp(var, least, most))
    }

    fn explain(&self, why: &mut Explanation) -> bool {
        let [a, b, product] = self.0.map(|var| why.domains().bounds(var));
        // With no negative factor, one end of each is enough.
        if a.0 >= 0 && b.0 >= 0 && a.0 * b.0 > product.1 {
            why.at_least(self.0[0], a.0);
            why.at_least(self.0[1], b.0);
            why.at_most(self.0[2], a.0 * b.0 - 1);
            return true;
        } else if a.0 >= 0 && b.0 >= 0 && a.1 * b.1 < product.0 {
            for (var, most) in [(self.0[0], a.1), (self.0[1], b.1)] {
                why.at_least(var, 0);
                why.at_most(var, most);
            }
            why.at_least(self.0[2], a.1 * b.1 + 1);
            return true;
        }
        self.0.iter().for_each(|&var| why.bounds(var));
        self.narrowed(why.domains()).iter().any(|range| range.0 > range.1)
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Product {
    fn needs(&self) -> Needs {
        Needs::Bounds
    }

    fn propagator(&self, _: &Lowering) -> Option<Handle> {
        Trusted::handle(self.clone(), 50)
    }
}
