//! Hidden variables, wide integers, reification and objectives together, against brute force.

use crate::{Dice, seeded, sorted};
use arcwise::*;
use proptest::prelude::*;
use std::ops::ControlFlow;
use std::sync::Mutex;

/// A few values, so that brute force can list them, spread so as to get each kind of storage.
fn values(dice: &mut Dice) -> Domain {
    let far = [4, 4, 9, 100, 1_100_000, 1_100_000][dice.below(6)];
    let mut values = dice.shuffled([-far, -1, 0, 1, 2, 3, far]);
    values.truncate(2 + dice.below(4));
    if dice.below(5) == 0 { [0, 1].into() } else { values.into() }
}

fn number(vars: &[Var], depth: usize, dice: &mut Dice) -> Expr {
    let var = vars[dice.below(vars.len())];
    let kind = dice.below(if depth == 0 { 4 } else { 16 });
    let constant = dice.below(7) as Value - 2;
    let mut part = || number(vars, depth - 1, dice);
    match kind {
        0 => constant.into(),
        1..=3 => var.into(),
        4 | 5 => part() + part(),
        6 => part() - constant * part(),
        7 => var * number(vars, 0, dice),
        8 => part() / part(),
        9 => part() % part(),
        10 => part().abs(),
        11 => Expr::min_of([part(), part()]),
        12 => Expr::max_of([part(), part(), part()]),
        13 => Expr::item([part(), part(), part()], var),
        14 => Expr::count([part(), part(), part()], part()),
        _ => condition(vars, depth - 1, dice).into(),
    }
}

fn condition(vars: &[Var], depth: usize, dice: &mut Dice) -> Condition {
    let kind = dice.below(if depth == 0 { 6 } else { 12 });
    if kind < 7 {
        let [a, b] = [depth, depth / 2].map(|depth| number(vars, depth, dice));
        return match kind {
            0 => a.equals(b),
            1 => a.differs_from(b),
            2 => a.less_than(b),
            3 => a.at_most(b),
            4 => a.greater_than(b),
            5 => a.at_least(b),
            _ => Condition::distinct([a, b, number(vars, 1, dice)]),
        };
    }
    let mut part = || condition(vars, depth - 1, dice);
    match kind {
        7 => part() | part(),
        8 => part() | part() | part(),
        9 => part().implies(part()),
        10 => part() & part(),
        _ => !part(),
    }
}

pub fn random_model(seed: u64) -> (Model, Vec<Var>) {
    let (mut model, dice) = (Model::new(), &mut Dice(seed));
    let variable = |_| match dice.below(3) {
        0 => model.hidden_variable(values(dice)),
        _ => model.variable(values(dice)),
    };
    let vars: Vec<Var> = (0..6).map(variable).collect();
    for _ in 0..=dice.below(4) {
        let (own, some) = (condition(&vars, 2, dice), dice.shuffled(vars.clone())[..3].to_vec());
        match dice.below(8) {
            0 => model.add(AllDifferent::new(some)),
            1 => model.add(AnyOf::new().or(own).or(Sum::distinct(some, 3))),
            2 => model.add(AnyOf::new().or(Count::new(some, [1, 2], [2])).or(Not::new(own))),
            _ => model.add(own),
        };
    }
    (model, vars)
}

fn solvers(model: &Model, seed: u64) -> Vec<Solver<'_>> {
    let searches = Search::ALL.iter().map(|&search| model.solver().search(search));
    let level = Level::ALL[seed as usize % Level::ALL.len()];
    let greatest = |open: &[Var], domains: &Domains| (open[0], domains.max(open[0]));
    let at_level = |search| model.solver().level(level).search(search);
    let others = [
        at_level(Search::Auto),
        at_level(Search::Learning),
        model.solver().seed(seed),
        model.solver().order(greatest),
    ];
    searches.chain(others).collect()
}

fn listed(mut solver: Solver) -> Vec<Solution> {
    let found = Mutex::new(Vec::new());
    let visit = |batch: &[Solution]| {
        found.lock().unwrap().extend_from_slice(batch);
        ControlFlow::Continue(())
    };
    solver.for_each(visit).unwrap();
    found.into_inner().unwrap()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_question_agrees_with_brute_force(seed: u64) {
        let (model, _) = random_model(seed);
        let expected = sorted(brute_force(&model));
        let column = |at: usize| expected.iter().map(|values| values[at]).collect::<Domain>();
        let candidates = expected.first().map(|first| (0..first.len()).map(column).collect::<Vec<_>>());
        for (nth, solver) in solvers(&model, seed).into_iter().enumerate() {
            let mut solver = solver.threads(1 + (nth + (seed / 6 % 2) as usize) % 2);
            prop_assert_eq!(&sorted(solver.clone().solutions().flatten()), &expected);
            prop_assert_eq!(solver.count(None).unwrap(), expected.len() as u64);
            prop_assert_eq!(&solver.candidates().unwrap().map(|own| own.domains().to_vec()), &candidates);
            prop_assert_eq!(matches!(solver.solve().unwrap(), Verdict::Unique(_)), expected.len() == 1);
            // Cutting a search up takes long at the levels that look for every support.
            if (5..7).contains(&nth) && seed % 6 > 1 { continue; }
            let shards = || (1..=2).map(|part| solver.clone().shard(part, 2));
            prop_assert_eq!(&sorted(shards().flat_map(listed)), &expected);
            let counts = shards().map(|mut shard| shard.count(None).unwrap().to_u64().unwrap());
            prop_assert_eq!(counts.sum::<u64>(), expected.len() as u64);
        }
    }

    #[test]
    fn no_solution_beats_the_optimum(seed: u64) {
        let (mut model, vars) = random_model(seed);
        // The second weight makes objectives that no one variable can hold.
        let objective = number(&vars, 2, &mut Dice(!seed)) * [1, 3001][seed as usize % 2];
        model.maximize(objective.clone());
        let has_solution = |condition: Condition| {
            let mut bounded = model.clone();
            bounded.add(condition);
            brute_force(&bounded)
        };
        for mut solver in solvers(&model, seed) {
            let mut heard = Vec::new();
            let best = solver.optimize(|better| heard.push(better.objective)).unwrap();
            let worth = best.as_ref().map(|best| best.objective);
            prop_assert!(heard.is_sorted_by(|a, b| a < b) && heard.last().copied() == worth);
            prop_assert!(has_solution(objective.clone().greater_than(worth.unwrap_or(-(1 << 61)))).is_empty());
            if let Some(best) = best {
                prop_assert!(has_solution(objective.clone().equals(best.objective)).contains(&best.solution));
            }
        }
    }

    #[test]
    fn every_explanation_of_a_random_condition_is_proved(seed: u64, far in prop::sample::select(vec![4, 100, 1_100_000])) {
        let build = |vars: &[Var]| condition(vars, 2, &mut Dice(seed));
        if seed.is_multiple_of(4) {
            prop_assert_eq!(check_constraint(3, [-far, 0, 1, far], build), Ok(()));
        }
    }
}

/// Tasks in a row, none overlapping. Enough solutions, with hidden choices, to share among threads.
fn schedule(horizon: Value, lengths: &[Value]) -> Model {
    let mut model = Model::new();
    let starts: Vec<Var> =
        lengths.iter().map(|length| model.variable(0..=horizon - length)).collect();
    for a in 0..starts.len() {
        for b in 0..a {
            model.add(
                (starts[a] + lengths[a]).at_most(starts[b])
                    | (starts[b] + lengths[b]).at_most(starts[a]),
            );
        }
    }
    model
}

#[test]
fn a_long_enumeration_over_hidden_choices_is_exact() {
    // 5! orders, and the 6 spare units in the 6 gaps in C(11, 5) ways.
    let model = schedule(156, &[10, 20, 30, 40, 50]);
    for search in [Search::Auto, Search::Learning, Search::Weighted] {
        for threads in [1, 2] {
            assert_eq!(
                model.solver().search(search).threads(threads).count(None).unwrap(),
                120 * 462
            );
        }
    }
    assert_eq!(schedule(279, &[10, 20, 30, 40, 50, 60, 70]).count(), 0);
}

#[test]
fn the_whole_range_costs_nothing() {
    let mut model = Model::new();
    let [a, b, free] = model.variables(Value::MIN..=Value::MAX);
    model.add((a + b).equals(2 * i64::from(Value::MIN) + 1));
    assert_eq!(model.count(), 2 << 32);
    model.maximize(3 * free - a);
    let best = model.solver().optimize(|_| {}).unwrap().unwrap();
    assert_eq!((best.solution[a], best.solution[free]), (Value::MIN, Value::MAX));
    assert_eq!(best.objective, 3 * i64::from(Value::MAX) - i64::from(Value::MIN));
}

#[test]
fn bounds_that_chase_each_other_fail_soon() {
    let chases: [fn([Var; 3]) -> Condition; 4] = [
        |[a, b, _]| a.less_than(b) & b.less_than(a),
        |[a, b, c]| a.less_than(b) & b.at_most(c) & (c.at_most(a) | (c + 5).less_than(b)),
        |[a, b, _]| (2 * a - 2 * b).equals(1),
        |[a, b, c]| (a + b).less_than(c) & (c - b).at_most(a) & b.at_least(7) & b.at_most(8),
    ];
    for chase in chases {
        let mut model = Model::new();
        let vars = model.variables(-2_000_000_000..=2_000_000_000);
        model.add(chase(vars));
        assert_eq!(model.solver().budget(10_000_000).solve(), Ok(Verdict::None));
    }
}

#[test]
fn a_chase_that_is_not_linear_still_gets_its_answer() {
    let mut model = Model::new();
    let [a, b] = model.variables(0..=2_500_000);
    model.add(Expr::max_of([a, b]).less_than(a) | (a + b).equals(1));
    assert_eq!(model.solver().search(Search::Learning).count(None).unwrap(), 2);
}

#[test]
fn a_budget_stops_a_search_at_the_same_point_each_time() {
    let model = schedule(449, &[10, 20, 30, 40, 50, 60, 70, 80, 90]);
    let stats = [(); 2].map(|()| {
        let mut solver = model.solver().budget(300_000);
        assert_eq!(solver.solve(), Err(Stopped::Budget));
        solver.stats()
    });
    assert!(stats[0] == stats[1] && stats[0].nodes > 0);
}

#[test]
fn a_seed_picks_the_solution() {
    let mut model = Model::new();
    let vars: [Var; 9] = model.variables(1..=9);
    model.add(AllDifferent::new(vars));
    let first = |seed| model.solver().seed(seed).first().unwrap();
    assert!(first(1) == first(1) && first(1) != first(2));
}

#[test]
#[should_panic(expected = "64 bits")]
fn arithmetic_that_could_overflow_is_refused() {
    let mut model = Model::new();
    let a = model.variable(0..=Value::MAX);
    model.add(AnyOf::new().or((a * a * a).equals(8)));
}

#[test]
fn schedules_and_tours_are_in_the_language() {
    let count = |text: &str| crate::read(text).model().count();
    let (starts, tasks) = ("var s[3] in 0..5\nvar d in 0..2\n", "let ds = [2, d, 3]\n");
    let apart = "for i, j in [[1, 2], [1, 3], [2, 3]]: ds[i] == 0 or ds[j] == 0 or s[i] + ds[i] <= s[j] or s[j] + ds[j] <= s[i]";
    let load =
        "for t in 0..8: sum([(s[i] <= t and t < s[i] + ds[i]) * [1, 2, 2][i] for i in 1..3]) <= 3";
    for (built_in, plain) in
        [("no_overlap(s, ds)", apart), ("cumulative(s, ds, [1, 2, 2], 3)", load)]
    {
        assert_eq!(
            count(&format!("{starts}{tasks}{built_in}")),
            count(&format!("{starts}{tasks}{plain}"))
        );
    }
    assert_eq!(count("var s in 0..9\nno_overlap([s, 4], 2)"), 7);
    assert_eq!(count("var next[6] in 1..6\ncircuit(next)"), 120);
    assert_eq!(count("var next[4] in 1..4\ndistinct(next)\nnot circuit(next)"), 24 - 6);
    // The permutations that are their own inverses.
    assert_eq!(count("var f[6] in 1..6\ninverse(f, f)"), 76);
    // A file's own name comes first.
    assert_eq!(count("var circuit in 1..3\nrule inverse(a): a > 1\ninverse(circuit)"), 2);
    assert!(crate::refusal("var s[2] in 0..5\nno_overlap(s, [1])").contains("expected 2 items"));
}
