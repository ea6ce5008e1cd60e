//! Sums of sums.

use crate::csp::constraints::{Equation, Linear};
use crate::csp::propagator::Lowering;

/// How far the total is from the nearer end of what the variables can reach, and that whole range.
pub(crate) fn slack(equation: &Equation, lowering: &Lowering) -> (i64, i64) {
    let (least, most) = Linear::grouped(equation, lowering.domains, lowering.cliques)
        .reach(lowering.domains)
        .unwrap_or((equation.least, equation.least));
    ((equation.least - least).min(most - equation.least), most - least)
}

/// Long sums that run through the same houses compete for the extreme values, so together they
/// can be much tighter than apart.
pub(crate) fn merged(sums: &[Equation], lowering: &Lowering) -> Vec<Equation> {
    const SHORTEST: usize = 5;
    const MOST_MERGED: usize = 24;
    let long = sums.iter().filter(|sum| {
        sum.terms.len() >= SHORTEST
            && sum.has_unit_weights()
            && !lowering.cliques.all_differ(&sum.vars())
    });
    let mut pool: Vec<(Equation, i64)> =
        long.take(MOST_MERGED).map(|sum| (sum.clone(), slack(sum, lowering).0)).collect();
    let (mut offers, mut is_used, originals) =
        (std::collections::BinaryHeap::new(), vec![false; pool.len()], pool.len());
    let join = |a: &Equation, b: &Equation| {
        Equation::new([&a.terms[..], &b.terms[..]].concat(), a.least + b.least, a.least + b.least)
    };
    let mut offered = 0;
    loop {
        for at in offered..pool.len() {
            for other in (0..at).filter(|&other| !is_used[other]) {
                let both = join(&pool[at].0, &pool[other].0);
                if both.has_unit_weights() {
                    let (slack, apart) = (slack(&both, lowering).0, pool[at].1 + pool[other].1);
                    offers.extend((10 * slack < 7 * apart).then_some((
                        apart - 2 * slack,
                        at,
                        other,
                        slack,
                    )));
                }
            }
        }
        offered = pool.len();
        let Some((_, a, b, slack)) =
            std::iter::from_fn(|| offers.pop()).find(|&(_, a, b, _)| !is_used[a] && !is_used[b])
        else {
            return pool.drain(originals..).map(|entry| entry.0).collect();
        };
        (is_used[a], is_used[b]) = (true, true);
        pool.push((join(&pool[a].0, &pool[b].0), slack));
        is_used.push(false);
    }
}
