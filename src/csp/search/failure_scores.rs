//! The default order for backtracking: go where the failures are.

use crate::csp::engine::Engine;
use crate::csp::store::{Choice, Domains};
use crate::csp::value::Var;

/// How many variables are compared, so that a node of a huge model stays cheap.
pub(crate) const WINDOW: usize = 4096;
/// The failures after which old ones count half.
const HALF_LIFE: u32 = 4096;
/// What a failure lays on the variables of the constraint that failed, for 1 on the one decided.
const CONSTRAINT_SHARE: f32 = 3.0;
/// How much the model's own shape counts, against failures.
const PRIOR_SHARE: f32 = 0.02;
/// What a variable gains, for holding the value that fails most, of that value's blame.
const VALUE_SHARE: f32 = 0.2;

#[derive(Clone)]
pub(crate) struct FailureScores {
    pub of_vars: Vec<f32>,
    /// By bit position.
    of_values: [f32; 64],
    worst_value: usize,
    failures: u32,
}

impl FailureScores {
    /// Before any failure, the variables in many short constraints come first.
    pub fn new(engine: &Engine) -> FailureScores {
        FailureScores {
            of_vars: engine.network.priorities.iter().map(|prior| PRIOR_SHARE * prior).collect(),
            of_values: [0.0; 64],
            worst_value: 0,
            failures: 0,
        }
    }

    /// Blames the variable decided, any that has no value left, and the constraint that failed. A
    /// failure near the root says more than a deep one.
    pub fn note_failure(
        &mut self,
        Choice { var, value, .. }: Choice,
        scope: &[Var],
        engine: &Engine,
    ) {
        let weight = 1.0 / (engine.depth() as u64 + 1).pow(2) as f32;
        self.of_vars[var.index()] += weight;
        let domains = &engine.domains;
        domains.emptied().into_iter().for_each(|var| self.of_vars[var.index()] += weight);
        let each = weight * CONSTRAINT_SHARE / scope.len() as f32;
        scope.iter().for_each(|var| self.of_vars[var.index()] += each);
        let bit = (i64::from(value) - domains.base(var.index())) as usize % 64;
        self.of_values[bit] += weight;
        if self.of_values[bit] > self.of_values[self.worst_value] {
            self.worst_value = bit;
        }
        self.failures += 1;
        if self.failures.is_multiple_of(HALF_LIFE) {
            // The floor keeps the scores clear of subnormal numbers, which are slow.
            self.of_vars
                .iter_mut()
                .chain(&mut self.of_values)
                .for_each(|blame| *blame = *blame / 2.0 + 0.001);
        }
    }

    /// The variable with the most blame for each value left, or one of a value's two places in a
    /// house, if that has more for each of the two.
    pub fn choose(&self, vars: &[Var], engine: &Engine) -> Choice {
        let (domains, bonus) = (&engine.domains, VALUE_SHARE * self.of_values[self.worst_value]);
        let score = |var: Var| {
            self.of_vars[var.index()] + bonus * (domains.bits(var) >> self.worst_value & 1) as f32
        };
        let (var, ratio) = best_ratio(&vars[..vars.len().min(WINDOW)], score, engine);
        let by_place = (self.failures > 0 && domains.size(var) > 2)
            .then(|| self.best_place(vars, 2.0 * ratio, engine));
        by_place.flatten().unwrap_or_else(|| Choice::least(var, domains))
    }

    fn best_place(&self, vars: &[Var], mut to_beat: f32, engine: &Engine) -> Option<Choice> {
        let (network, domains, mut best) = (engine.network, &engine.domains, None);
        for &var in vars.iter().take(WINDOW) {
            if self.of_vars[var.index()] >= to_beat && !domains.is_fixed(var) {
                let houses = network
                    .graph
                    .constraints_on(var)
                    .map(|id| &network.nodes[id.index()])
                    .filter(|node| node.is_house);
                if let Some(bits) = houses
                    .map(|house| in_two_places(&house.scope, domains) & domains.bits(var))
                    .find(|&bits| bits != 0)
                {
                    to_beat = self.of_vars[var.index()];
                    best = Some(Choice::take(
                        var,
                        domains.value_at(var.index(), bits.trailing_zeros() as usize),
                    ));
                }
            }
        }
        best
    }
}

fn in_two_places(house: &[Var], domains: &Domains) -> u64 {
    let count = |(once, twice, thrice): (u64, u64, u64), bits: u64| {
        (once | bits, twice | (once & bits), thrice | (twice & bits))
    };
    let (_, twice, thrice) = house.iter().map(|&var| domains.bits(var)).fold((0, 0, 0), count);
    twice & !thrice
}

/// The first open variable with the greatest score for each value that it has left, and that ratio.
#[inline]
pub(crate) fn best_ratio(vars: &[Var], score: impl Fn(Var) -> f32, engine: &Engine) -> (Var, f32) {
    let fewest = if engine.decides_on_singles() { 1.0 } else { 2.0 };
    let mut best = (vars[0], -1.0);
    for &var in vars {
        let score = score(var);
        // Most variables could not win even with the fewest values, and need no counting.
        if score > best.1 * fewest && engine.is_open(var) {
            let ratio = score / engine.domains.size(var) as f32;
            best = if ratio > best.1 { (var, ratio) } else { best };
        }
    }
    best
}
