//! The solver's own propagators, on models large enough for learning, against the constraints'
//! plain pruning.

use crate::{Dice, seeded};
use arcwise::*;
use proptest::prelude::*;

/// Hides a constraint's kind, so that the solver has no faster form for it and derives nothing.
struct Opaque<C>(C);

impl<C: Constraint> Constraint for Opaque<C> {
    fn scope(&self) -> &[Var] {
        self.0.scope()
    }
    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.0.is_satisfied(values)
    }
    fn prune(&self, domains: &mut Domains) -> Pruned {
        self.0.prune(domains)
    }
}

struct Builder {
    model: Model,
    is_opaque: bool,
    dice: Dice,
}

impl Builder {
    fn add(&mut self, constraint: impl Constraint) {
        if self.is_opaque {
            self.model.add(Opaque(constraint));
        } else {
            self.model.add(constraint);
        }
    }
}

fn assert_agreement(seed: u64, build: impl Fn(&mut Builder)) {
    const LIMIT: Option<u64> = Some(3000);
    let [fast, plain] = [false, true].map(|is_opaque| {
        let mut builder = Builder { model: Model::new(), is_opaque, dice: Dice(seed) };
        build(&mut builder);
        builder.model
    });
    let expected = plain.solver().search(Search::Weighted).count(LIMIT).unwrap();
    for search in [Search::Auto, Search::Learning, Search::Mrv] {
        assert_eq!(fast.solver().search(search).count(LIMIT).unwrap(), expected, "{search:?}");
    }
}

fn islands(to: &mut Builder) {
    let cells: [Var; 16] = to.model.variables(0..=2);
    let across = (0..16).filter(|at| at % 4 < 3).map(|at| (cells[at], cells[at + 1]));
    let edges: Vec<_> = across.chain((0..12).map(|at| (cells[at], cells[at + 4]))).collect();
    for value in 0..=2 {
        let most = [5, 6, 7, 16][to.dice.below(4)];
        let edges: Vec<_> = edges.iter().copied().filter(|_| to.dice.below(12) > 0).collect();
        to.add(Connected::new(cells, edges, [value]).at_most(most));
        to.add(Count::new(cells, [value], 4..=7));
    }
    for classes in 1..=3 {
        let block = to.dice.shuffled(cells)[..4].to_vec();
        let first = Count::new(block, [0], 1..=4);
        to.add((1..classes).fold(first, |count, value| count.and([value], 1..=4)));
    }
    for pair in to.dice.shuffled(cells).chunks(2).take(4) {
        to.add(AllDifferent::new(pair.to_vec()));
    }
}

/// A partly filled sudoku, and sums that its full grid meets.
fn sums(boxes: usize, to: &mut Builder) {
    let (side, grid) = (boxes * boxes, to.dice.full_grid(boxes));
    let open = to.dice.shuffled(0..side * side)[..20 * boxes].to_vec();
    let values =
        |at: usize| if open.contains(&at) { 1..=side as Value } else { grid[at]..=grid[at] };
    let cells: Vec<Var> = (0..side * side).map(|at| to.model.variable(values(at))).collect();
    let in_box = |house: usize, at: usize| {
        (house / boxes * boxes + at / boxes) * side + house % boxes * boxes + at % boxes
    };
    for house in 0..side {
        to.add(AllDifferent::new((0..side).map(|at| cells[house * side + at])));
        to.add(AllDifferent::new((0..side).map(|at| cells[at * side + house])));
        to.add(AllDifferent::new((0..side).map(|at| cells[in_box(house, at)])));
    }
    for _ in 0..12 {
        let (house, size) = (to.dice.below(side), 2 + to.dice.below(side.min(10) - 2));
        let places = to.dice.shuffled((0..side).map(|at| in_box(house, at)))[..size].to_vec();
        let vars: Vec<Var> = places.iter().map(|&at| cells[at]).collect();
        let total: i64 = places.iter().map(|&at| i64::from(grid[at])).sum();
        let sum = |total: i64| Sum::distinct(vars.clone(), total);
        let modulus = [7, 61, 101, 211][to.dice.below(4)];
        let step = move |hash: &Value, value: Value| Some((hash * 11 + value) % modulus);
        let hash = places.iter().fold(0, |hash, &at| step(&hash, grid[at]).unwrap());
        match to.dice.below(4) {
            0 => to.add(AnyOf::new().or(sum(total + 1)).or(sum(total))),
            1 => to.add(AnyOf::new().or(sum(1)).or(AllOf::new().and(sum(total)))),
            2 => to.add(Automaton::new(vars.clone(), 0, step, move |end| end % 3 == hash % 3)),
            _ => to.add(sum(total)),
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn islands_and_counts_keep_every_solution(seed: u64) {
        assert_agreement(seed, islands);
    }

    #[test]
    fn cages_choices_and_automata_keep_every_solution(seed: u64, boxes in prop_oneof![4 => Just(3), 1 => 4..=5usize]) {
        assert_agreement(seed, |to| sums(boxes, to));
    }
}
