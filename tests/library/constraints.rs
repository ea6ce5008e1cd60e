//! Every built-in constraint goes through the public harness, on one word, on several, and on intervals.

use arcwise::*;

fn check<C: Constraint>(arity: usize, build: impl Fn(Vec<Var>) -> C) {
    let far: Domain = if arity > 4 {
        [0, 1, 2, 2_000_000].into()
    } else {
        [-2_000_000, 0, 1, 2, 3, 2_000_000].into()
    };
    for values in [Domain::from(-1..=4), Domain::from([-70, 0, 1, 2, 3, 130]), far] {
        check_constraint(arity, values.clone(), |vars| build(vars.to_vec())).unwrap();
        // The first variable stands in for the last as well.
        check_constraint(arity - 1, values, |vars| build([vars, &vars[..1]].concat())).unwrap();
    }
}

#[test]
fn all_different() {
    check(2, AllDifferent::new);
    check(5, AllDifferent::new);
    // Wide domains that must use all their values.
    check_constraint(4, [-70, 1, 2, 130], |vars| AllDifferent::new(vars.to_vec())).unwrap();
    check(4, |vars| AllDifferent::with_offsets(vars.into_iter().zip([0, 1, -2, 3])));
}

#[test]
fn sums() {
    for total in [0, 3, 6, 133] {
        (2..=5).for_each(|arity| check(arity, |vars| Sum::new(vars, total)));
        check(4, |vars| Sum::distinct(vars, total));
        check(4, |vars| Sum::weighted([1, -1, 1, -1].into_iter().zip(vars), total..=total));
        check(4, |vars| Sum::weighted([10, -1, 0, -3].into_iter().zip(vars), total..=total));
        check(3, |vars| Sum::weighted([2, -1, 1].into_iter().zip(vars), i64::MIN..=total));
    }
    check(3, |vars| Sum::weighted([i64::MAX, i64::MIN, 1].into_iter().zip(vars), -2..=i64::MAX));
}

#[test]
fn relations_and_tables() {
    check(2, |vars| Pair::new(vars[0], vars[1], |a, b| a + 1 >= 2 * b));
    check(4, |vars| Relation::new(vars, |v| v[0].wrapping_mul(v[1]) == v[2] + v[3]));
    check(3, |vars| Table::new(vars, [[0, 1, 2], [1, 1, 1], [3, 0, 130], [2, 1, 2], [9, 9, 9]]));
    check(2, |vars| Table::new(vars, [[0, 1], [1, 1], [3, 130]]));
}

#[test]
fn automata() {
    check(5, |vars| {
        Automaton::new(
            vars,
            0,
            |sum, value| Some(sum + value).filter(|sum| *sum != 3),
            |sum| sum % 2 == 0,
        )
    });
    check(4, |vars| {
        Automaton::new(vars, 0, |sum, value| [sum + value, sum - value], |sum| *sum == 1)
    });
}

#[test]
fn counts() {
    check(5, |vars| Count::new(vars, [1, 130], [0, 2, 3]));
    check(5, |vars| Count::new(vars, [1], [1]).and([2, 3], 2..=3).and([0], [0, 2]));
    check(4, |vars| Count::new(vars, [1, 2], [2]).and([2, 3], [3]));
}

#[test]
fn elements() {
    check(5, |vars| Element::new(vars[1..4].to_vec(), vars[0], vars[4]));
    check(4, |vars| Element::with_value(vars[1..].to_vec(), vars[0], 2));
}

#[test]
fn sets_of_values() {
    check(3, |vars| Combination::new(vars, [[0, 1, 2], [1, 2, 3], [0, 3, 130]]));
    check(6, |vars| SameValues::new(vars.chunks(3).map(<[Var]>::to_vec)));
    check(6, |vars| SameValues::new(vars.chunks(2).map(<[Var]>::to_vec)));
}

#[test]
fn connectedness() {
    let edges =
        |v: &[Var]| [(0, 1), (1, 2), (2, 3), (3, 1), (3, 4), (4, 5)].map(|(a, b)| (v[a], v[b]));
    check(6, |vars| Connected::new(vars.clone(), edges(&vars), [0, 1, 130]));
    check(6, |vars| Connected::new(vars.clone(), edges(&vars), [0, 1, 2]).at_most(3));
}

#[test]
fn logic() {
    let both = |v: &[Var]| {
        AllOf::new().and(Sum::new([v[0], v[1]], 3)).and(AllDifferent::new([v[1], v[2], v[3]]))
    };
    check(4, |vars| both(&vars));
    check(4, |vars| Not::new(both(&vars)));
    check(4, |vars| AnyOf::new().or(both(&vars)).or(Sum::distinct(vars[1..].to_vec(), 6)));
    check(2, |_| AnyOf::new());
}

#[test]
fn negations() {
    check(3, |vars| Not::new(Sum::new(vars, 3)));
    check(3, |vars| Not::new(Sum::distinct(vars, 3)));
    check(3, |vars| Not::new(Sum::weighted([2, -1, 1].into_iter().zip(vars), 0..=3)));
    check(3, |vars| Not::new(AllDifferent::new(vars)));
    check(4, |vars| Not::new(Count::new(vars, [1], [1]).and([2, 3], 1..=2)));
    check(3, |v| {
        Not::new(AnyOf::new().or(Sum::new([v[0], v[1]], 3)).or(Not::new(Sum::new([v[1], v[2]], 2))))
    });
}

#[test]
fn conditions() {
    check(3, |v| (v[0] * v[1]).at_most(v[2] + 1));
    check(3, |v| (v[0] / v[1]).equals(v[2]) | (v[0] % 3).equals(v[2]));
    check(3, |v| (v[0] % v[1]).equals(v[2]));
    check(3, |v| (v[0] - v[1]).abs().greater_than(v[2]));
    check(3, |v| (v[0] - v[1]).abs().differs_from(2) & v[2].differs_from(v[0] + v[1]));
    check(4, |v| Expr::max_of(&v[..2]).equals(Expr::min_of(&v[2..]) + 1));
    check(4, |v| Expr::item(&v[1..3], v[0]).less_than(v[3]));
    check(5, |v| Expr::count(&v[1..], 1).equals(v[0]));
    check(4, |v| Condition::distinct([v[0] + 1, v[1] - v[2], 2 * v[3]]));
    check(4, |v| v[0].at_most(1) | v[1].at_least(3) | v[2].equals(2) | v[3].differs_from(0));
    check(4, |v| v[0].less_than(v[1]).implies((v[2] + v[3]).equals(3)));
    check(4, |v| (Expr::from(v[0].less_than(v[1])) + v[2].equals(v[3])).equals(1));
}

/// Says that the first variable is below the second, and blames only one of the two bounds.
struct Forgetful([Var; 2]);

impl Constraint for Forgetful {
    fn scope(&self) -> &[Var] {
        &self.0
    }
    fn is_satisfied(&self, values: &[Value]) -> bool {
        values[0] < values[1]
    }
    fn explain(&self, why: &mut Explanation) -> bool {
        let least = why.domains().min(self.0[0]);
        why.at_least(self.0[0], least.into());
        least >= why.domains().max(self.0[1])
    }
}

#[test]
fn the_harness_catches_an_explanation_that_leaves_out_a_reason() {
    let failure = check_constraint(2, 1..=4, |vars| Forgetful([vars[0], vars[1]])).unwrap_err();
    assert!(failure.to_string().contains("an explanation ruled out"), "{failure}");
}

#[test]
fn the_harness_catches_pruning_that_goes_too_far() {
    struct TooEager([Var; 2]);
    impl Constraint for TooEager {
        fn scope(&self) -> &[Var] {
            &self.0
        }
        fn is_satisfied(&self, values: &[Value]) -> bool {
            values[0] <= values[1]
        }
        fn prune(&self, domains: &mut Domains) -> Pruned {
            let most = domains.max(self.0[1]);
            domains.retain(self.0[0], |value| value < most)
        }
    }
    let failure = check_constraint(2, 1..=4, |vars| TooEager([vars[0], vars[1]])).unwrap_err();
    assert!(failure.to_string().contains("ruled out the solution"));
}

#[test]
fn a_diagram_of_several_words_a_layer() {
    // The state is a number modulo 211, and a few of those may end.
    let step = |&rest: &Value, value: Value| Some((7 * rest + value) % 211);
    let wide = |vars: Vec<Var>| Automaton::new(vars, 0, step, |rest| rest % 40 == 3);
    check_constraint(6, 0..=5, |vars| wide(vars.to_vec())).unwrap();
    check_constraint(5, 0..=6, |vars| wide([vars, &vars[1..4]].concat())).unwrap();
}

#[test]
fn schedules() {
    check(4, |vars| NoOverlap::new(vars.into_iter().zip([1, 2, 0, 2])));
    check(4, |v| NoOverlap::new([(v[0], v[1]), (v[2], v[3])]));
    check_constraint(4, 0..=9, |v| NoOverlap::new(v.iter().copied().zip([3, 2, 4, 2]))).unwrap();
    check(4, |v| Cumulative::new([(v[0], 2, 1), (v[1], 1, 2), (v[2], 3, 1)], v[3]));
    check(5, |v| Cumulative::new([(v[0], v[1], v[2]), (v[3], v[4], v[2])], 2));
    let tasks = |v: &[Var]| [(v[0], 1, 2), (v[1], 4, 1), (v[2], 12, 2), (v[3], 2, 2)];
    check_constraint(4, 0..=13, |v| Cumulative::new(tasks(v), 3)).unwrap();
}

#[test]
fn permutations() {
    (2..=4).for_each(|arity| check(arity, Circuit::new));
    check_constraint(6, 1..=6, |vars| Circuit::new(vars.to_vec())).unwrap();
    check(4, |v| Inverse::new([v[0], v[1]], [v[2], v[3]]));
    check(3, |v| Inverse::new([v[0], v[1]], [v[2]]));
    check_constraint(6, 1..=3, |v| Inverse::new(v[..3].to_vec(), v[3..].to_vec())).unwrap();
    check_constraint(5, 1..=5, |v| Inverse::new(v.to_vec(), v.to_vec())).unwrap();
}
