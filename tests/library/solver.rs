//! The core against brute force.

use crate::{Dice, read, seeded, sorted};
use arcwise::*;
use proptest::prelude::*;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

/// Values are multiples of `scale`, so a large one makes the domains several words wide.
pub fn random_model(seed: u64, variables: usize, scale: Value) -> Model {
    let (mut dice, mut model) = (Dice(seed), Model::new());
    let values = |dice: &mut Dice| -> Vec<Value> {
        (-1..=3).filter(|_| dice.below(6) > 0).map(|v| v * scale).collect()
    };
    let vars: Vec<Var> = (0..variables).map(|_| model.variable(values(&mut dice))).collect();
    for _ in 0..dice.below(variables + 2) {
        let size = 2 + dice.below(3);
        let mut scope = dice.shuffled(vars.clone());
        scope.truncate(size);
        let (a, b, number) = (scope[0], scope[dice.below(scope.len())], dice.below(5) as Value);
        let total = i64::from(number * scale);
        match dice.below(12) {
            0..=2 => model.add(AllDifferent::new(scope)),
            3 => model.add(Pair::new(a, b, move |a, b| (a + 2 * b + number) % 3 != 0)),
            4 => model.add(Relation::new(scope, move |v| {
                (v.iter().sum::<Value>() * v[0] + number) % 4 != 1
            })),
            5 => model.add(Sum::new(scope, total)),
            6 => model.add(Sum::distinct(scope, total)),
            7 => model.add(Sum::weighted(
                scope.into_iter().map(|var| (dice.below(5) as i64 - 2, var)),
                -1..=total,
            )),
            8 => model.add(Count::new(scope, [0, scale], [0, 2]).and([2 * scale], 0..=1)),
            9 => model.add(
                AnyOf::new()
                    .or(Sum::distinct(scope.clone(), total))
                    .or(Not::new(AllDifferent::new(scope))),
            ),
            10 => model.add(Automaton::new(
                scope,
                0,
                |sum, v| Some((sum + v) % 3),
                move |sum| *sum != number % 3,
            )),
            _ => model.add(Element::new(scope, vars[0], a)),
        };
    }
    model
}

fn models() -> impl Strategy<Value = Model> {
    (any::<u64>(), 2..=6usize, prop_oneof![3 => Just(1), 1 => Just(50)])
        .prop_map(|(seed, size, scale)| random_model(seed, size, scale))
}

fn every_setting(model: &Model) -> Vec<Solver<'_>> {
    let levels =
        Level::ALL.iter().map(|&level| model.solver().level(level)).chain([model.solver()]);
    levels
        .flat_map(|solver| Search::ALL.iter().map(move |&search| solver.clone().search(search)))
        .collect()
}

fn used_values(model: &Model, solutions: &[Solution]) -> Vec<Domain> {
    model.vars().map(|var| solutions.iter().map(|solution| solution[var]).collect()).collect()
}

fn listed(mut solver: Solver) -> Vec<Solution> {
    let found = Mutex::new(Vec::new());
    let keep = |batch: &[Solution]| {
        found.lock().unwrap().extend_from_slice(batch);
        ControlFlow::Continue(())
    };
    solver.for_each(keep).unwrap();
    found.into_inner().unwrap()
}

fn is_within(inner: &[Domain], outer: &[Domain]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner.iter().all(|value| outer.contains(value)))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_level_and_order_finds_the_reference_solutions(model in models()) {
        let expected = sorted(brute_force(&model));
        for mut solver in every_setting(&model) {
            prop_assert_eq!(solver.count(None).unwrap(), expected.len() as u64);
            prop_assert_eq!(&sorted(solver.solutions().map(Result::unwrap)), &expected);
        }
    }

    #[test]
    fn each_level_keeps_all_solutions_and_lies_within_the_weaker(model in models()) {
        let solutions = brute_force(&model);
        let mut weaker = Some(model.vars().map(|var| model.domain(var).clone()).collect::<Vec<_>>());
        for &level in Level::ALL {
            let left = model.solver().level(level).propagate().unwrap().map(|left| left.domains().to_vec());
            match &left {
                Some(left) => prop_assert!(is_within(&used_values(&model, &solutions), left) && is_within(left, &weaker.unwrap())),
                None => prop_assert!(solutions.is_empty()),
            }
            weaker = left;
        }
    }

    #[test]
    fn at_gac_each_value_left_has_support_in_each_constraint(model in models()) {
        let Some(left) = model.solver().level(Level::Gac).propagate().unwrap() else { return Ok(()) };
        let mut free = Model::new();
        left.domains().iter().for_each(|domain| _ = free.variable(domain.clone()));
        for constraint in model.constraint_ids().map(|id| model.constraint(id)) {
            let mut supports = brute_force(&free);
            supports.retain(|s| constraint.is_satisfied(&constraint.scope().iter().map(|&var| s[var]).collect::<Vec<_>>()));
            prop_assert_eq!(used_values(&free, &supports), left.domains());
        }
    }

    /// Values far apart take the matching that is not confined to one word.
    #[test]
    fn gac_leaves_a_lone_all_different_just_its_supports(seed: u64, scale in prop_oneof![Just(1), Just(9), Just(50)]) {
        let (mut dice, mut model) = (Dice(seed), Model::new());
        for _ in 0..2 + dice.below(6) {
            model.variable((0..=dice.below(4)).map(|_| scale * dice.below(8) as Value).collect::<Domain>());
        }
        model.add(AllDifferent::new(model.vars()));
        let solutions = brute_force(&model);
        let left = model.solver().level(Level::Gac).propagate().unwrap().map(|left| left.domains().to_vec());
        prop_assert_eq!(left, (!solutions.is_empty()).then(|| used_values(&model, &solutions)));
    }

    #[test]
    fn candidates_are_the_values_that_solutions_use(model in models(), threads in 1..3usize) {
        let solutions = brute_force(&model);
        let found = model.solver().threads(threads).candidates().unwrap().map(|found| found.domains().to_vec());
        prop_assert_eq!(found, (!solutions.is_empty()).then(|| used_values(&model, &solutions)));
    }

    #[test]
    fn shards_hold_each_solution_once(model in models(), parts in 1..5usize) {
        let (expected, shards) = (brute_force(&model), (1..=parts).map(|part| model.solver().shard(part, parts)));
        let total: u64 = shards.clone().map(|mut shard| shard.count(None).unwrap().to_u64().unwrap()).sum();
        prop_assert_eq!(total, expected.len() as u64);
        prop_assert_eq!(sorted(shards.flat_map(listed)), sorted(expected));
    }

    #[test]
    fn colourings_are_counted_exactly_despite_symmetry(seed: u64, colours in 1..5i32) {
        let (mut dice, mut model) = (Dice(seed), Model::new());
        let vertices: [Var; 6] = model.variables(1..=colours);
        for _ in 0..dice.below(12) {
            let ends = dice.shuffled(vertices);
            model.add(AllDifferent::new([ends[0], ends[1]]));
        }
        let expected = sorted(brute_force(&model));
        model.merge_cliques();
        prop_assert_eq!(model.count(), expected.len() as u64);
        prop_assert_eq!(sorted(model.solutions()), expected);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Too large for brute force, and so large enough for long clauses, backjumps and restarts.
    #[test]
    fn learning_agrees_with_backtracking(seed: u64, scale in prop_oneof![Just(1), Just(50)]) {
        let model = random_model(seed, 14, scale);
        let count = |solver: Solver| solver.threads(2).count(Some(20_000)).unwrap();
        let expected = count(model.solver().level(Level::Hidden).search(Search::Weighted));
        prop_assert_eq!(&count(model.solver().search(Search::Learning)), &expected);
        prop_assert_eq!(&count(model.solver()), &expected);
    }
}

#[test]
fn threads_and_turns_list_each_of_many_solutions_once() {
    // 12 queens have 14,200 placings (OEIS A000170).
    let queens = read(
        "grid 1x12\nvalues 1..12\ndistinct(cells)\nfor i in 1..12: for j in i + 1..12: abs(cells[i] - cells[j]) != j - i",
    );
    for search in [Search::Auto, Search::Learning] {
        let mut solutions = sorted(listed(queens.solver().search(search).threads(3)));
        assert_eq!(solutions.len(), 14_200);
        solutions.dedup();
        assert_eq!(solutions.len(), 14_200);
    }
}

#[test]
fn threads_share_a_search_in_which_learning_finds_solutions() {
    // Solutions are rare enough here that the learner gets its turns.
    let puzzle = read("sudoku 9\nanti_knight()\nnon_consecutive()\nr5c5 == 1\nr5c6 == 4");
    let expected = sorted(puzzle.solver().search(Search::Weighted).solutions().flatten());
    assert!(!expected.is_empty());
    for threads in [2, 3, 8] {
        assert_eq!(sorted(listed(puzzle.solver().threads(threads))), expected);
    }
}

#[test]
fn degenerate_models_have_the_mathematical_answer() {
    let mut model = Model::new();
    assert_eq!((model.count().to_u64(), model.solutions().count()), (Some(1), 1));
    let [a, b] = model.variables(-1..=1);
    assert_eq!(model.count(), 9);
    model.relate([a, b], |[a, b]| a + b == 0);
    assert_eq!(model.count(), 3);
    let mut never = model.clone();
    never.relate([], |[]| false);
    model.variable(Domain::default());
    for mut solver in every_setting(&model).into_iter().chain(every_setting(&never)) {
        assert_eq!(solver.solve(), Ok(Verdict::None));
    }
}

#[test]
fn hidden_singles_need_every_value_to_be_used() {
    let left = |third: Domain| {
        let mut model = Model::new();
        let vars = [model.variable(1..=2), model.variable(1..=2), model.variable(third)];
        model.add(AllDifferent::new(vars));
        model.solver().level(Level::Hidden).propagate().unwrap().unwrap()[vars[2]].len()
    };
    assert_eq!(left((1..=3).into()), 1);
    assert_eq!(left((1..=9).into()), 9);
}

#[test]
fn forward_checking_has_no_chain_reaction() {
    let mut model = Model::new();
    let [a, b, c] = [1..=1, 1..=2, 2..=3].map(|values| model.variable(values));
    model.add(AllDifferent::new([a, b]));
    model.add(AllDifferent::new([b, c]));
    let sizes = |level| {
        model
            .solver()
            .level(level)
            .propagate()
            .unwrap()
            .unwrap()
            .domains()
            .iter()
            .map(Domain::len)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        [Level::None, Level::Forward, Level::Arc].map(sizes),
        [[1, 2, 2], [1, 1, 2], [1, 1, 1]]
    );
}

#[test]
fn independent_parts_multiply_without_overflow() {
    let mut model = Model::new();
    let _: [Var; 50] = model.variables(0..10);
    assert_eq!(model.count().to_string(), format!("1{}", "0".repeat(50)));
    let limited = model.solver().count(Some(7)).unwrap();
    assert!(limited == 7 && !limited.is_complete());
}

#[test]
fn a_deep_search_needs_no_deep_stack() {
    let mut model = Model::new();
    let vars: Vec<Var> = (0..50_000).map(|_| model.variable(1..=3)).collect();
    vars.windows(2).for_each(|pair| _ = model.add(AllDifferent::new(pair.to_vec())));
    for search in [Search::Auto, Search::Mrv, Search::Learning] {
        let solution = model.solver().search(search).first().unwrap().unwrap();
        assert!(solution.values().windows(2).all(|pair| pair[0] != pair[1]));
    }
}

#[test]
fn a_stopped_search_is_never_an_answer() {
    let (puzzle, cancel) = (Puzzle::sudoku(9).unwrap(), Cancel::new());
    assert_eq!(
        puzzle.solver().threads(2).timeout(Duration::from_millis(30)).count(None),
        Err(Stopped::Timeout)
    );
    cancel.cancel();
    let items: Vec<_> = puzzle.solver().cancel_on(cancel).solutions().collect();
    assert_eq!(items, [Err(Stopped::Cancelled)]);
}
