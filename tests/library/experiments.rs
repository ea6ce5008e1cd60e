//! Random problems, and the structure of graphs.

use crate::{read, seeded};
use arcwise::study::{GraphKind, RandomProblem, graph_json};
use arcwise::*;
use proptest::prelude::*;
use serde_json::Value as Json;
use std::collections::{BTreeMap, BTreeSet};

#[test]
fn model_b_has_just_so_many_constraints_and_forbidden_pairs() {
    for (tightness, forbidden) in [(0.0, 0), (0.38, 38), (1.0, 100)] {
        let family = RandomProblem::Binary { variables: 20, values: 10, density: 0.5, tightness };
        let text = family.text(3, 1).unwrap();
        assert!(
            text == family.text(3, 1).unwrap()
                && text.lines().skip(1).ne(family.text(3, 2).unwrap().lines().skip(1))
        );
        let puzzle = read(&text);
        let rules =
            Vec::from_iter(puzzle.model().constraint_ids().map(|id| puzzle.model().constraint(id)));
        assert_eq!(
            (rules.len(), BTreeSet::from_iter(rules.iter().map(|own| own.scope())).len()),
            (95, 95)
        );
        for rule in rules {
            assert_eq!(
                (0..100).filter(|at| !rule.is_satisfied(&[at / 10 + 1, at % 10 + 1])).count(),
                forbidden
            );
        }
    }
    assert!(
        RandomProblem::Colouring { variables: 9, values: 3, density: f64::NAN }.text(0, 0).is_err()
    );
    assert!(
        RandomProblem::Colouring { variables: 99_999, values: 3, density: 1.0 }.text(0, 0).is_err()
    );
}

#[test]
fn quasigroups_have_a_solution_and_come_from_every_square_alike() {
    for order in [1, 2, 9, 12] {
        let puzzle = read(&RandomProblem::Quasigroup { order, holes: 0.5 }.text(1, 0).unwrap());
        let holes = puzzle.board().cells().iter().filter(|&&cell| puzzle.given(cell).is_none());
        assert_eq!(holes.count(), (order * order).div_ceil(2));
        assert!(puzzle.solver().first().unwrap().is_some());
    }
    let mut counts: BTreeMap<String, f64> = BTreeMap::new();
    for nth in 0..576 * 10 {
        let text = RandomProblem::Quasigroup { order: 4, holes: 0.0 }.text(0, nth).unwrap();
        *counts.entry(text.split_once("givens").unwrap().1.into()).or_default() += 1.0;
    }
    // Chi-squared on the 576 squares has a mean of 575, and a deviation of 34.
    let chi_squared: f64 = counts.values().map(|count| (count - 10.0).powi(2) / 10.0).sum();
    assert!(counts.len() >= 574 && chi_squared < 700.0, "{} squares, {chi_squared}", counts.len());
}

fn structure(model: &Model) -> Json {
    let mut json = b"{".to_vec();
    graph_json(model, GraphKind::Peers, &mut json).unwrap();
    serde_json::from_slice(&[&json[..], b"}"].concat()).unwrap()
}

/// The variables `x1`, `x2` and so on, from 0.
fn numbers(names: &Json) -> Vec<usize> {
    names
        .as_array()
        .unwrap()
        .iter()
        .map(|own| own.as_str().unwrap()[1..].parse::<usize>().unwrap() - 1)
        .collect()
}

fn pairs(list: &Json) -> Vec<(usize, usize)> {
    serde_json::from_value(list.clone()).unwrap()
}

/// How many of the edges among some nodes close no cycle, and how many there are.
fn spanning(nodes: &BTreeSet<usize>, edges: &[(usize, usize)]) -> (usize, usize) {
    let mut sets = petgraph::unionfind::UnionFind::new(64);
    let inside = edges.iter().filter(|(a, b)| nodes.contains(a) && nodes.contains(b));
    (inside.clone().filter(|(a, b)| sets.union(*a, *b)).count(), inside.count())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_structure_of_a_graph_meets_its_definitions(seed: u64, count in 1..11usize, density in 0.0..0.8) {
        let text = RandomProblem::Colouring { variables: count, values: 3, density }.text(seed, 0).unwrap();
        let json = structure(read(&text).model());
        let (edges, ordering, cutset) = (pairs(&json["edges"]), numbers(&json["ordering"]), numbers(&json["cutset"]));

        // The width is the greatest least degree of any subgraph.
        let degree = |var: usize, set: u32| edges.iter().filter(|&&(a, b)| (a == var || b == var) && set >> a & set >> b & 1 == 1).count();
        let least_degree = |set: u32| (0..count).filter(|var| set >> var & 1 == 1).map(|var| degree(var, set)).min();
        prop_assert_eq!(json["width"].as_u64(), (1..1 << count).filter_map(least_degree).max().map(|own| own as u64));

        let (mut induced, mut width) = (BTreeSet::from_iter(edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)])), 0);
        for (at, &var) in ordering.iter().enumerate().rev() {
            let parents = Vec::from_iter(ordering[..at].iter().copied().filter(|&own| induced.contains(&(var, own))));
            induced.extend(parents.iter().flat_map(|&a| parents.iter().map(move |&b| (a, b))));
            width = width.max(parents.len());
        }
        prop_assert_eq!((BTreeSet::from_iter(&ordering).len(), &json["induced_width"]), (count, &Json::from(width)));

        let is_forest = |back: Option<usize>| {
            let (free, all) = spanning(&(0..count).filter(|var| !cutset.contains(var)).chain(back).collect(), &edges);
            free == all
        };
        prop_assert!(is_forest(None) && !cutset.iter().any(|&var| is_forest(Some(var))));

        let tree = &json["tree_decomposition"];
        let (bags, links) = (Vec::from_iter(tree["bags"].as_array().unwrap().iter().map(numbers)), pairs(&tree["edges"]));
        prop_assert_eq!(spanning(&(0..bags.len()).collect(), &links), (bags.len() - 1, bags.len() - 1));
        prop_assert_eq!(bags.iter().map(Vec::len).max(), Some(width + 1));
        prop_assert!(edges.iter().all(|(a, b)| bags.iter().any(|bag| bag.contains(a) && bag.contains(b))));
        for var in 0..count {
            let holders = BTreeSet::from_iter((0..bags.len()).filter(|&at| bags[at].contains(&var)));
            prop_assert_eq!(spanning(&holders, &links).0 + 1, holders.len());
        }
    }
}

#[test]
fn a_model_with_no_variables_has_a_structure_too() {
    let json = structure(&Model::new());
    assert_eq!([&json["width"], &json["induced_width"]], [0, 0]);
}
