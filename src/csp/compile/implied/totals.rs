//! Sums that follow from houses and sums: a house has a known total, and taking away the cages in
//! and around it leaves a total for a few variables (the "innies and outies" of killer sudoku).

use super::houses::Houses;
use super::merges::{merged, slack};
use crate::csp::constraints::{Equation, Sum, fastest_sum};
use crate::csp::engine::{Node, Reason};
use crate::csp::model::{ConstraintId, Shared};
use crate::csp::propagator::{Clique, Lowering};
use crate::csp::value::{Var, ones};
use rustc_hash::FxHashSet;

/// Longer sums seldom prune, unless their variables all differ.
const MOST_TERMS: usize = 6;
const MOST_TERMS_ACROSS_HOUSES: usize = 5;
const MOST_TERMS_IF_TIGHT: usize = 40;
const MOST_SUMS: usize = 512;

pub(crate) fn implied_sums(
    constraints: &[Shared],
    houses: &Houses,
    lowering: &Lowering,
) -> Vec<Node> {
    let (domains, base) = (lowering.domains, houses.base);
    let on_base = |vars: &[Var]| domains.shared_base(vars) == Some(base);
    let sums = constraints.iter().filter(|constraint| on_base(constraint.scope()));
    let sums: Vec<Equation> = sums
        .filter_map(|constraint| constraint.as_kind::<Sum>()?.equation(domains))
        .filter(|sum| sum.least == sum.most && sum.terms.iter().all(|term| term.1.abs() == 1))
        .take(MOST_SUMS)
        .collect();
    if sums.is_empty() {
        return Vec::new();
    }

    let mut known: FxHashSet<Equation> = sums.iter().cloned().collect();
    let mut nodes = Vec::new();
    let mut ledger =
        Ledger { weights: vec![0; houses.holders.len()], touched: Vec::new(), filter: 0, total: 0 };
    let filters = Vec::from_iter(
        sums.iter().map(|sum| sum.terms.iter().fold(0, |own, term| own | filter_of(term.0))),
    );
    for region in regions(houses, &sums) {
        for strategy in [Take::Contained, Take::Shortening, Take::Touching] {
            if region.len() > 1 && strategy != Take::Shortening {
                continue;
            }
            region.iter().for_each(|house| ledger.add_house(house));
            let cancel = |&(sum, &own): &(&Equation, &u128)| {
                own & ledger.filter != 0 && ledger.cancel(sum, strategy)
            };
            let used = sums.iter().zip(&filters).filter(cancel).count();
            let most = if used > 0 { MOST_TERMS_IF_TIGHT.max(region[0].vars.len()) } else { 0 };
            let Some(equation) = ledger.close(most) else { continue };
            let vars = equation.vars();
            let open = vars.iter().filter(|&&var| !domains.is_fixed(var)).count();
            let is_cage = || equation.has_unit_weights() && lowering.cliques.all_differ(&vars);
            let is_short =
                open <= if region.len() == 1 { MOST_TERMS } else { MOST_TERMS_ACROSS_HOUSES };
            let useful = is_short
                || (vars.len() <= region[0].vars.len() && is_cage())
                || is_tight(&equation, lowering);
            if useful && (open > 0 || equation.least != 0) && known.insert(equation.clone()) {
                nodes.push(Node::new(
                    fastest_sum(&equation, lowering),
                    &vars,
                    ConstraintId(region[0].origin as u32),
                    Reason::ImpliedSum,
                ));
            }
        }
    }
    for equation in merged(&sums, lowering) {
        let vars = equation.vars();
        nodes.push(Node::new(
            fastest_sum(&equation, lowering),
            &vars,
            ConstraintId(houses.all[0].origin as u32),
            Reason::ImpliedSum,
        ));
    }
    nodes
}

/// Whether a long sum is near enough to an extreme to prune. The first test is the cheap one.
fn is_tight(equation: &Equation, lowering: &Lowering) -> bool {
    let (terms, top) = (
        equation.terms.len() as i64,
        i64::from((lowering.domains.union(&equation.vars()) | 1).ilog2()),
    );
    let off_centre =
        (2 * equation.least - top * equation.terms.iter().map(|term| term.1).sum::<i64>()).abs();
    terms <= MOST_TERMS_IF_TIGHT as i64 && 6 * off_centre >= top * terms && {
        let (slack, range) = slack(equation, lowering);
        3 * slack < range
    }
}

/// Unions of disjoint houses: runs of them, and pairs that a sum joins.
fn regions<'c>(houses: &Houses<'c>, sums: &[Equation]) -> Vec<Vec<&'c Clique>> {
    let (all, mut joined) = (&houses.all, vec![0u128; houses.all.len()]);
    for sum in sums {
        let touched = sum.terms.iter().fold(0, |set, term| set | houses.holding(term.0));
        (0..all.len()).filter(|at| touched >> at & 1 == 1).for_each(|at| joined[at] |= touched);
    }
    let runs = houses
        .runs()
        .filter(|run| joined[run.start] != 0 && joined[run.end - 1] != 0)
        .map(|run| all[run].to_vec());
    let pairs =
        (0..all.len()).flat_map(|first| (first + 2..all.len()).map(move |second| (first, second)));
    let pairs =
        pairs.filter(|&(first, second)| (joined[first] & !houses.meets[first]) >> second & 1 == 1);
    let mut regions: Vec<Vec<&Clique>> =
        runs.chain(pairs.map(|(first, second)| vec![all[first], all[second]])).collect();
    regions.sort_by_key(Vec::len);
    regions
}

/// Which sums to take away from a region.
#[derive(Clone, Copy, PartialEq)]
enum Take {
    Contained,
    Shortening,
    Touching,
}

/// An equation under construction, with a weight for every variable.
struct Ledger {
    weights: Vec<i64>,
    touched: Vec<Var>,
    /// A Bloom filter of those, to pass quickly over the sums that are far away.
    filter: u128,
    total: i64,
}

fn filter_of(var: Var) -> u128 {
    1 << (var.index() % 128)
}

impl Ledger {
    fn add(&mut self, var: Var, weight: i64) {
        self.weights[var.index()] += weight;
        self.touched.push(var);
        self.filter |= filter_of(var);
    }

    fn add_house(&mut self, house: &Clique) {
        house.vars.iter().for_each(|&var| self.add(var, 1));
        self.total += ones(house.full.unwrap_or(0)).sum::<usize>() as i64;
    }

    /// Takes `sum` away, with either sign, if the strategy wants it.
    fn cancel(&mut self, sum: &Equation, strategy: Take) -> bool {
        let agreement = |sign: i64| {
            sum.terms
                .iter()
                .filter(|(var, weight)| self.weights[var.index()] * weight * sign > 0)
                .count()
        };
        let (with, against) = (agreement(1), agreement(-1));
        let (sign, cancelled) = if with >= against { (1, with) } else { (-1, against) };
        let wanted = match strategy {
            Take::Contained => cancelled == sum.terms.len(),
            Take::Shortening => 2 * cancelled > sum.terms.len(),
            Take::Touching => cancelled > 0,
        };
        if wanted {
            sum.terms.iter().for_each(|&(var, weight)| self.add(var, -sign * weight));
            self.total -= sign * sum.least;
        }
        wanted
    }

    /// The equation so far, unless it has more than `most` terms. The ledger is left empty.
    fn close(&mut self, most: usize) -> Option<Equation> {
        let mut terms = Vec::with_capacity(self.touched.len());
        let all =
            self.touched.drain(..).map(|var| (var, std::mem::take(&mut self.weights[var.index()])));
        terms.extend(all.filter(|term| term.1 != 0));
        let total = std::mem::take(&mut self.total);
        self.filter = 0;
        (terms.len() <= most).then(|| Equation::new(terms, total, total))
    }
}
