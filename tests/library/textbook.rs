//! The textbook's algorithms and searches.

use crate::solver::random_model;
use crate::{read, seeded};
use arcwise::study::{RandomProblem, event_json, event_text};
use arcwise::*;
use proptest::prelude::*;
use std::collections::{BTreeSet, VecDeque};
use std::ops::ControlFlow;

const AUSTRALIA: &str = include_str!("../../examples/puzzles/australia.puzzle");
const ARC_ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Ac1, Algorithm::Ac3, Algorithm::Ac4, Algorithm::Ac2001];

fn binary(seed: u64) -> Puzzle {
    let tightness = 0.25 + (seed % 9) as f64 * 0.05;
    read(
        &RandomProblem::Binary { variables: 7, values: 4, density: 0.5, tightness }
            .text(seed, 0)
            .unwrap(),
    )
}

fn events(mut solver: Solver) -> Vec<Event> {
    let mut all = Vec::new();
    let mut observer = |event: &Event| {
        all.push(event.clone());
        ControlFlow::Continue(())
    };
    _ = solver.trace(&mut observer);
    all
}

/// Strong path consistency by its definition, on a set of allowed pairs.
fn path_consistent(model: &Model) -> Option<Vec<Domain>> {
    let values = Vec::from_iter(
        model.vars().flat_map(|var| model.domain(var).iter().map(move |own| (var, own))),
    );
    let allows = |[a, b]: [(Var, Value); 2]| {
        let value_of = |var: &Var| [a, b].iter().find(|own| own.0 == *var).map(|own| own.1);
        let holds = |own: &dyn Constraint| {
            own.scope()
                .iter()
                .map(value_of)
                .collect::<Option<Vec<_>>>()
                .is_none_or(|row| own.is_satisfied(&row))
        };
        (a.0 != b.0 || a == b) && model.constraint_ids().all(|id| holds(model.constraint(id)))
    };
    let mut pairs = BTreeSet::from_iter(
        values.iter().flat_map(|&a| values.iter().map(move |&b| [a, b])).filter(|&own| allows(own)),
    );
    loop {
        let old = pairs.clone();
        let suits = |[a, b]: [(Var, Value); 2], var| {
            values.iter().any(|&c| c.0 == var && old.contains(&[a, c]) && old.contains(&[c, b]))
        };
        pairs.retain(|&pair| model.vars().all(|var| suits(pair, var)));
        if pairs == old {
            let left =
                |var| pairs.iter().filter(|own| own[0].0 == var).map(|own| own[0].1).collect();
            return (!pairs.is_empty()).then(|| model.vars().map(left).collect());
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_arc_algorithms_reach_the_fixpoint_of_the_arc_level(seed: u64, scale in prop_oneof![Just(1), Just(50)]) {
        for model in [binary(seed).model(), &random_model(seed, 6, scale)] {
            let arc = || model.solver().level(Level::Arc).search(Search::Mrv);
            let (mut reference, left) = (arc(), arc().propagate().unwrap());
            let count = reference.count(None).unwrap();
            let [_, ac3, _, ac2001] = ARC_ALGORITHMS.map(|algorithm| {
                let [mut root, mut search] = [(); 2].map(|()| arc().algorithm(algorithm));
                assert_eq!(root.propagate().unwrap(), left, "{algorithm:?}");
                // The same fixpoint at each node gives the same tree.
                assert_eq!((search.count(None).unwrap(), search.stats().nodes), (count.clone(), reference.stats().nodes));
                [root.stats(), search.stats()]
            });
            for (ac3, ac2001) in ac3.into_iter().zip(ac2001) {
                prop_assert!(ac2001.checks <= ac3.checks && ac2001.revisions == ac3.revisions);
            }
            for (&algorithm, &search) in Algorithm::ALL.iter().cycle().zip(Search::ALL).chain([(&Algorithm::Pc2, &Search::Learning)]) {
                let solver = model.solver().algorithm(algorithm).search(search);
                let found = solver.value_order(ValueOrder::ALL[seed as usize % 2]).count(None).unwrap();
                prop_assert_eq!(found, count.clone(), "{:?} {:?}", algorithm, search);
            }
        }
    }

    #[test]
    fn pc2_is_strong_path_consistency(seed: u64) {
        let puzzle = binary(seed);
        let left = puzzle.solver().algorithm(Algorithm::Pc2).propagate().unwrap();
        prop_assert_eq!(left.map(|own| own.domains().to_vec()), path_consistent(puzzle.model()));
    }

    #[test]
    fn revisions_come_from_the_front_of_the_queue_and_say_what_they_remove(seed: u64) {
        let puzzle = binary(seed);
        for algorithm in [Algorithm::Ac1, Algorithm::Ac3, Algorithm::Ac2001, Algorithm::Pc2] {
            let (mut queue, mut promised) = (VecDeque::new(), Vec::new());
            for event in events(puzzle.solver().algorithm(algorithm)) {
                let (queued, waiting) = match event {
                    Event::Queue { queued, waiting, .. } => (queued, waiting),
                    Event::Revise { item, removed, queued, waiting, .. } => {
                        prop_assert_eq!((queue.pop_front(), std::mem::replace(&mut promised, removed)), (Some(item), vec![]));
                        (queued, waiting)
                    }
                    Event::Remove { values, reason, .. } if reason != Reason::Refuted => {
                        prop_assert_eq!(std::mem::take(&mut promised), values);
                        continue;
                    }
                    _ => {
                        queue.clear();
                        continue;
                    }
                };
                queue.extend(queued);
                prop_assert_eq!(queue.len(), waiting);
            }
        }
    }

    #[test]
    fn backjumping_finds_the_same_first_solution_in_no_more_nodes(seed: u64, level in 0..3usize) {
        let puzzle = binary(seed);
        let [mut plain, mut jumping] = [Search::Input, Search::Backjump].map(|own| puzzle.solver().level(Level::ALL[level]).search(own));
        prop_assert_eq!(plain.first(), jumping.first());
        prop_assert!(jumping.stats().nodes <= plain.stats().nodes);
    }

    #[test]
    fn backjumping_counts_each_solution_once_whatever_is_hidden(seed: u64, level in 0..3usize) {
        let puzzle = binary(seed);
        let model = puzzle.model();
        // Every second variable is hidden, so the search goes back over them after each solution.
        let mut mixed = Model::new();
        let copy = |var: Var| match var.index() % 2 {
            0 => mixed.hidden_variable(model.domain(var).clone()),
            _ => mixed.variable(model.domain(var).clone()),
        };
        let vars = Vec::from_iter(model.vars().map(copy));
        for id in model.constraint_ids() {
            let (scope, puzzle) = (model.constraint(id).scope().iter().map(|own| vars[own.index()]), puzzle.clone());
            mixed.add(Relation::new(Vec::from_iter(scope), move |values| puzzle.model().constraint(id).is_satisfied(values)));
        }
        let shown = |own: Solution| Vec::from_iter(own.values().iter().copied().skip(1).step_by(2));
        let expected = BTreeSet::from_iter(model.solutions().map(shown));
        let count = mixed.solver().level(Level::ALL[level]).search(Search::Backjump).count(None).unwrap();
        prop_assert_eq!(count, expected.len() as u64);
    }

    #[test]
    fn local_search_gives_only_solutions_and_no_verdict(seed: u64) {
        let model = random_model(seed, 6, 1);
        let solver = || model.solver().search(Search::MinConflicts).budget(2_000_000);
        match solver().first() {
            Ok(found) => prop_assert!(brute_force(&model).contains(&found.unwrap())),
            Err(stopped) => prop_assert!(matches!(stopped, Stopped::Budget | Stopped::Incomplete)),
        }
        prop_assert_eq!((solver().solve().err(), solver().count(None).err()), (Some(Stopped::Incomplete), Some(Stopped::Incomplete)));
    }

    #[test]
    fn a_learned_clause_holds_in_every_solution(seed: u64) {
        let puzzle = binary(seed);
        let (all, solutions) = (events(puzzle.solver().level(Level::Forward).search(Search::Learning)), Vec::from_iter(puzzle.model().solutions()));
        for pair in all.windows(2) {
            if let Event::Learn { clause, to, .. } = &pair[0] {
                prop_assert!(solutions.iter().all(|own| clause.iter().any(|(var, values)| values.contains(own[*var]))));
                prop_assert!(matches!(pair[1], Event::Backtrack { depth, .. } if depth == *to), "{:?}", pair);
            }
        }
    }
}

#[test]
fn only_path_consistency_refutes_a_triangle_of_two_colours() {
    let triangle = read("var a, b, c in 1..2\na != b\nb != c\na != c");
    let mut ac3 = triangle.solver().algorithm(Algorithm::Ac3);
    assert!(ac3.propagate().unwrap().is_some());
    // In each arc, 1 takes two checks to find its support, and 2 takes one.
    assert_eq!((ac3.stats().revisions, ac3.stats().checks), (6, 18));
    assert_eq!(triangle.solver().algorithm(Algorithm::Pc2).propagate(), Ok(None));
}

#[test]
fn algorithms_take_the_constraints_as_written_and_each_pair_once() {
    let australia = read(AUSTRALIA);
    let written = australia.model().as_written();
    let names = Vec::from_iter(written.constraint_ids().map(|id| written.constraint_name(id)));
    assert_eq!(names[..5], ["wa != nt", "nt != q", "q != nsw", "nsw != v", "wa != sa"]);
    for (puzzle, arcs) in [(australia, 18), (Puzzle::sudoku(9).unwrap(), 1620)] {
        let mut solver = puzzle.solver().algorithm(Algorithm::Ac3);
        solver.propagate().unwrap();
        assert_eq!(solver.stats().revisions, arcs);
    }
    let large = Puzzle::sudoku(25).unwrap();
    assert_eq!(large.solver().algorithm(Algorithm::Pc2).propagate(), Err(Stopped::TooLarge));
}

fn decisions(puzzle: &Puzzle, solver: Solver) -> Vec<String> {
    let texts = events(solver).into_iter().map(|event| event_text(puzzle.model(), &event));
    texts.filter(|text| !text.starts_with([' ', 's'])).collect()
}

#[test]
fn the_heuristics_choose_as_russell_and_norvig_do() {
    let australia = read(AUSTRALIA);
    let by_degree = australia.solver().level(Level::Forward).search(Search::Degree);
    assert_eq!(decisions(&australia, by_degree)[0], "decide sa = 1, at depth 1");
    let pair = read("var a in 1..3\nvar b in 1..3\nb <= a");
    let sparing = pair
        .solver()
        .level(Level::Forward)
        .search(Search::Input)
        .value_order(ValueOrder::LeastConstraining);
    assert_eq!(decisions(&pair, sparing)[0], "decide a = 3, at depth 1");
}

#[test]
fn a_dead_end_jumps_over_the_decisions_that_had_no_part() {
    let puzzle = read(
        "var a in 1..2\nvar idle[3] in 1..2\nvar b, c in 1..2\nb != a\nc != a\nb != c or a == 2",
    );
    let [jumps, steps] = [Search::Backjump, Search::Input].map(|search| {
        let mut all = decisions(&puzzle, puzzle.solver().level(Level::Forward).search(search));
        all.retain(|text| text.starts_with("backtrack"));
        all
    });
    // With a = 1, the one value of b fails under each of the eight rows of idle values.
    assert_eq!(jumps, ["backtrack to depth 0"]);
    assert!(steps.len() >= 8, "{steps:?}");
}

#[test]
fn min_conflicts_places_a_hundred_queens() {
    let mut model = Model::new();
    let queens: [Var; 100] = model.variables(0..100);
    for slope in [-1, 0, 1] {
        model.add(AllDifferent::with_offsets(queens.into_iter().zip((0..).map(|row| slope * row))));
    }
    let found = model.solver().search(Search::MinConflicts).first().unwrap().unwrap();
    assert!(model.constraint_ids().all(|id| model.constraint(id).is_satisfied(found.values())));
}

#[test]
fn a_removal_names_the_peer_that_took_each_value() {
    let puzzle = read("grid 1x4\nvalues 1..5\ngivens\n  . 2 4 .\ndistinct(cells)");
    let all = events(puzzle.solver().level(Level::Arc));
    let texts = Vec::from_iter(all[1..3].iter().map(|event| event_text(puzzle.model(), event)));
    assert_eq!(
        texts,
        [
            "  r1c1 loses 2: taken by r1c2, in distinct at r1c1",
            "  r1c1 loses 4: taken by r1c3, in distinct at r1c1"
        ]
    );
    assert!(
        event_json(puzzle.model(), &all[1])
            .ends_with(r#""reason":"taken by a peer","peer":"r1c2"}"#)
    );
}
