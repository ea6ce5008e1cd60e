//! What a setter asks of a draft, against brute force and known counts.

use crate::{general, read, solver, sorted};
use arcwise::{Domain, Estimate, Model, Search, Stopped, Value, brute_force};

fn models() -> impl Iterator<Item = Model> {
    (0..60).flat_map(|seed| [solver::random_model(seed, 6, 1), general::random_model(seed).0])
}

#[test]
fn each_candidate_is_counted_up_to_the_limit() {
    for (model, limit) in models().zip([1, 2, 7, 40, u64::MAX].into_iter().cycle()) {
        let solutions = sorted(brute_force(&model));
        let mut solver = model.solver().threads(1 + limit as usize % 2);
        let Some(candidates) = solver.candidates().unwrap() else { continue };
        let count = |at: usize, value: Value| {
            solutions.iter().filter(|own| own[at] == value).count() as u64
        };
        let each = candidates.domains().iter().enumerate();
        let expected = each
            .map(|(at, own)| Vec::from_iter(own.iter().map(|value| count(at, value).min(limit))));
        assert_eq!(solver.count_candidates(&candidates, limit).unwrap(), Vec::from_iter(expected));
    }
}

#[test]
fn a_stopped_search_for_candidates_tells_only_what_is_true() {
    let puzzle =
        read("sudoku 6\nthermo(r1c1..r1c4)\ncage(10, r3c3, r4c3, r4c4)\narrow(r6c6, r5c5, r5c4)");
    let (model, mut stages) = (puzzle.model(), std::collections::BTreeSet::new());
    let truth = puzzle.solver().candidates().unwrap().unwrap();
    for search in [Search::Auto, Search::Learning] {
        let mut budgets = std::iter::successors(Some(1u64), |work| Some(work + work / 2 + 1));
        while let Err(partial) =
            puzzle.solver().search(search).budget(budgets.next().unwrap()).candidates_so_far()
        {
            assert_eq!(partial.stopped, Stopped::Budget);
            let parts = [&partial.possible, &partial.impossible, &partial.open];
            for var in model.vars() {
                let mut all = Vec::from_iter(parts.iter().flat_map(|part| part[var].iter()));
                all.sort();
                assert_eq!(all, Vec::from_iter(model.domain(var).iter()));
                assert!(partial.possible[var].iter().all(|value| truth[var].contains(value)));
                assert!(partial.impossible[var].iter().all(|value| !truth[var].contains(value)));
            }
            stages.insert(parts.map(|part| part.domains().iter().map(Domain::len).sum::<usize>()));
        }
    }
    assert!(
        stages.len() > 4 && stages.iter().any(|sizes| sizes.iter().all(|&size| size > 0)),
        "{stages:?}"
    );
}

fn covers(estimate: &Estimate, count: f64) -> bool {
    let [low, high] = estimate.log10_interval();
    (low - 1e-6..=high + 1e-6).contains(&count.log10())
}

#[test]
fn estimates_agree_with_published_counts() {
    // Felgenhauer and Jarvis's sudoku, McKay and Rogoyski's Latin squares, and the 6x6 of OEIS A291187.
    for (text, count) in
        [("sudoku 9", 6.671e21f64), ("latin 10", 9.982e36), ("sudoku 6", 28_200_960.0)]
    {
        let estimate = read(text).solver().estimate(Some(50), |_| {}).unwrap();
        let [low, high] = estimate.log10_interval();
        assert!(estimate.is_reliable() && high - low < 0.3, "{text}: {low} to {high}");
        assert!((estimate.log10() - count.log10()).abs() < high - low, "{text}: {low} to {high}");
    }
}

#[test]
fn estimates_are_unbiased_and_their_intervals_hold_as_often_as_they_say() {
    let puzzle =
        read("sudoku 6\nthermo(r1c1..r1c4)\nrenban(r3c2, r4c3, r5c4)\ncage(7, r6c1, r6c2)");
    let count = puzzle.model().count().to_u64().unwrap() as f64;
    let estimates = Vec::from_iter(
        (0..100).map(|seed| puzzle.solver().seed(seed).estimate(Some(30), |_| {}).unwrap()),
    );
    let mean = estimates.iter().map(|own| 10f64.powf(own.log10())).sum::<f64>() / 100.0;
    assert!((mean / count - 1.0).abs() < 0.04, "{mean} for {count}");
    let covered = estimates.iter().filter(|own| covers(own, count)).count();
    assert!((88..100).contains(&covered), "{covered}");
}

#[test]
fn an_estimate_counts_hidden_choices_once() {
    for model in models() {
        let (count, estimate) =
            (brute_force(&model).len() as f64, model.solver().estimate(Some(40), |_| {}).unwrap());
        assert!(
            (10f64.powf(estimate.log10()) - count).abs() <= 0.2 * count,
            "{estimate:?} for {count}"
        );
    }
}

#[test]
fn an_estimate_can_outgrow_a_float() {
    let estimate = read("var x[400] in 0..9").solver().estimate(Some(4), |_| {}).unwrap();
    assert!((estimate.log10() - 400.0).abs() < 0.5, "{estimate:?}");
}
