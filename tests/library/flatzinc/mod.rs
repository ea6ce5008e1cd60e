//! FlatZinc, as a solver for MiniZinc and as a format.

mod predicates;

use crate::{Dice, read, refusal, seeded};
use arcwise::flatzinc::{Instance, Settings};
use arcwise::{Cancel, Level, Search};
use predicates::Caller;
use proptest::prelude::*;
use std::time::Instant;

/// What the solver prints, with one space for each line end, and whether it warns.
fn run(text: &str, most_solutions: u64, is_free: bool) -> (String, bool) {
    let settings = Settings {
        most_solutions,
        shows_progress: false,
        is_free,
        shows_statistics: false,
        threads: 1,
        seed: None,
        start: Instant::now(),
        deadline: None,
        cancel: Cancel::new(),
    };
    let instance = Instance::parse(text).unwrap_or_else(|error| panic!("{error}\nin: {text}"));
    let mut out = Vec::new();
    let warning = instance.run(&settings, &mut out).unwrap();
    (String::from_utf8(out).unwrap().trim().replace('\n', " "), warning.is_some())
}

/// The numbers of each solution.
fn solutions(printed: &str) -> Vec<Vec<i64>> {
    let value = |item: &str| match item.split_once(" = ")?.1 {
        "true" => Some(1),
        "false" => Some(0),
        number => number.parse().ok(),
    };
    let each = printed.split("----------").filter(|own| own.contains(';'));
    each.map(|own| own.split(';').filter_map(value).collect()).collect()
}

const BOOLEANS: usize = 3;

/// A text with no `solve` item, and its solutions in dictionary order.
fn random_model(dice: &mut Dice) -> (String, Vec<Vec<i64>>) {
    let (mut text, mut left) = (String::new(), vec![Vec::new()]);
    for at in 0..BOOLEANS + 5 {
        let widths: [&[i64]; 6] = [
            &[0, 1],
            &[1, 2, 3, 4],
            &[0, 1, 2, 3],
            &[-3, -1, 0, 1, 2],
            &[-70, 0, 1, 2, 130],
            &[-9000, 0, 1, 3, 9000],
        ];
        let values = widths[if at < BOOLEANS { 0 } else { dice.below(6) }];
        let listed = format!("{values:?}").replace('[', "{").replace(']', "}");
        text += &format!(
            "var {}: x{at} :: output_var;\n",
            if at < BOOLEANS { "bool" } else { &listed }
        );
        let extended =
            |own: Vec<i64>| values.iter().map(move |&value| [&own[..], &[value]].concat());
        left = left.into_iter().flat_map(extended).collect();
    }
    while left.len() > 150 {
        let (item, test) = Caller { dice, booleans: BOOLEANS, count: BOOLEANS + 5 }.call();
        if left.iter().any(|own| test(own)) || dice.below(30) == 0 {
            left.retain(|own| test(own));
            text += &item;
        }
    }
    (text, left)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_predicate_means_what_the_specification_says(seed: u64) {
        let (text, expected) = random_model(&mut Dice(seed));
        let ordered = "seq_search([bool_search([x0,x1,x2],input_order,indomain_min,complete),
            int_search([x3,x4,x5,x6,x7],input_order,indomain_split,complete)])";
        let (printed, _) = run(&format!("{text}solve :: {ordered} satisfy;"), u64::MAX, false);
        prop_assert_eq!(solutions(&printed), &expected[..], "{}", text);
        let verdict = if expected.is_empty() { "=====UNSATISFIABLE=====" } else { "==========" };
        prop_assert!(printed.ends_with(verdict), "{}", text);

        let (printed, _) = run(&format!("{text}solve :: {ordered} maximize x7;"), 1, seed % 2 == 0);
        prop_assert_eq!(solutions(&printed).pop().map(|own| own[7]), expected.iter().map(|own| own[7]).max());
        prop_assert!(printed.ends_with(verdict), "{}", text);

        let puzzle = read(&format!("{text}solve satisfy;"));
        let solver = || puzzle.solver();
        for mut solver in [solver(), solver().search(Search::Learning), solver().level(Level::Arc)] {
            prop_assert_eq!(solver.count(None).unwrap(), expected.len() as u64, "{}", text);
        }
    }

    /// With its declared bounds turned into constraints, a model keeps its solutions. With some
    /// left out, it may lose its verdict, but never gets a wrong one.
    #[test]
    fn no_verdict_rests_on_a_bound_of_our_own(seed: u64) {
        let (text, expected) = random_model(&mut Dice(seed));
        let (start, end) = (text.find(": x6 :: output_var;\nvar ").unwrap() + 24, text.find(": x7").unwrap());
        let (values, open) = (&text[start..end], format!("{}int{}", &text[..start], &text[end..]));
        let guarded = format!("constraint set_in_imp(x7,{values},x0);constraint bool_not(x0,y);constraint set_in_imp(x7,{values},y);");
        let (printed, warns) = run(&format!("var bool: y;{open}{guarded}solve satisfy;"), u64::MAX, true);
        let mut found = solutions(&printed);
        found.sort();
        prop_assert_eq!(found, expected);
        prop_assert_eq!(warns, !printed.ends_with("=====") || printed.contains("UNKNOWN"));
    }

    #[test]
    fn a_damaged_text_is_read_or_refused(seed: u64) {
        let mut dice = Dice(seed);
        let mut bytes = (random_model(&mut dice).0 + "solve minimize x4;").into_bytes();
        for _ in 0..=dice.below(3) {
            let (at, from) = (dice.below(bytes.len()), dice.below(bytes.len()));
            match dice.below(3) {
                0 => _ = bytes.remove(at),
                1 => bytes[at] = bytes[from],
                _ => _ = bytes.splice(at..at, *b"2147483647"),
            }
        }
        let text = String::from_utf8(bytes).unwrap();
        match Instance::parse(&text) {
            Ok(_) => prop_assert!(run(&text, 1, true).0.ends_with(['=', '-'])),
            Err(error) => prop_assert!(error.to_string().starts_with("line ")),
        }
    }
}

#[test]
fn unbounded_integers_get_a_verdict_only_with_a_proof() {
    let two = "var int: x :: output_var; var int: y :: output_var; var bool: b;";
    let verdict = |items: &str| {
        let (printed, warns) = run(&format!("{two} {items}"), 1, false);
        (printed.rsplit(' ').next().unwrap().to_string(), warns)
    };
    let (optimal, none) = (("==========".into(), false), ("=====UNSATISFIABLE=====".into(), false));
    let (unproved, unknown) = (("----------".into(), true), ("=====UNKNOWN=====".into(), true));
    assert_eq!(verdict("solve maximize x;"), unproved);
    assert_eq!(
        verdict("constraint int_le(3, x); constraint int_lt(x, y); solve minimize y;"),
        optimal
    );
    // The best within 32 bits is far from their edge, and is still not the best.
    assert_eq!(
        verdict("constraint int_lin_eq([1000000, -1], [x, y], 0); solve maximize x;"),
        unproved
    );
    assert_eq!(
        verdict("constraint int_times(x, x, y); constraint int_le(y, 50); solve minimize x;"),
        optimal
    );
    assert_eq!(verdict("constraint int_lin_eq([2, -2], [x, y], 1); solve satisfy;"), none);
    assert_eq!(verdict("constraint int_lin_ne([0], [x], 0); solve satisfy;"), none);
    let beyond =
        "constraint int_le_reif(3000000000, x, b); constraint int_lt_reif(x, -3000000000, c);";
    assert_eq!(
        verdict(&format!(
            "var bool: c; {beyond} constraint bool_clause([b, c], []); solve satisfy;"
        )),
        unknown
    );
}

#[test]
fn each_value_choice_takes_its_own_value_first() {
    for scale in [1, 20, 100_000] {
        let values =
            Vec::from_iter([1, 2, 3, 7, 9, 10].map(|own| (own * scale).to_string())).join(",");
        for (choice, first) in [
            ("indomain_min", 1),
            ("indomain_max", 10),
            ("indomain_median", 3),
            ("indomain_middle", 7),
            ("indomain_reverse_split", 10),
        ] {
            let text = format!(
                "var {{{values}}}: x :: output_var; solve :: int_search([x], input_order, {choice}, complete) satisfy;"
            );
            assert_eq!(solutions(&run(&text, 1, false).0), [[first * scale]], "{choice}");
            assert_eq!(solutions(&run(&text, u64::MAX, false).0).len(), 6, "{choice}");
        }
    }
}

#[test]
fn each_variable_choice_takes_its_own_variable_first() {
    // Whichever goes first gets its greatest value, and denies that to the others.
    let model =
        "var 3..6: a :: output_var; var 5..6: b :: output_var; var {2,3,4,5,6}: c :: output_var;
        var {1,5,6}: d :: output_var; constraint fzn_all_different_int([a, b, c, d]);";
    for (choice, first) in [
        ("input_order", 0),
        ("first_fail", 1),
        ("anti_first_fail", 2),
        ("smallest", 3),
        ("max_regret", 3),
    ] {
        let text = format!(
            "{model} solve :: int_search([a, b, c, d], {choice}, indomain_max, complete) satisfy;"
        );
        assert_eq!(solutions(&run(&text, 1, false).0)[0][first], 6, "{choice}");
    }
}

#[test]
fn arrays_print_with_their_indexes_and_introduced_variables_are_hidden() {
    let text = "% A comment.
        predicate fzn_all_different_int(array [int] of var int: xs);
        array [1..2] of int: w = [1, -1];
        var 1..2: a :: var_is_introduced;
        var 1..9: spare :: var_is_introduced :: mzn_path(\"a \\\"b\\\" c\");
        var bool: p :: output_var = true;
        array [1..4] of var int: m :: output_array([0..1, 1..2]) = [a, 0x10, a, -0o7];
        array [1..0] of var int: none :: output_array([1..0]) = [];
        constraint int_lin_le(w, [m[1], spare], 0) :: domain;
        solve :: restart_geometric(1.5, 100) :: int_search(m, input_order, indomain_max, complete) satisfy;";
    let solution = |a: i32| {
        format!(
            "p = true; m = array2d(0..1, 1..2, [{a}, 16, {a}, -7]); none = array1d(1..0, []); ---------- "
        )
    };
    assert_eq!(run(text, u64::MAX, false).0, solution(2) + &solution(1) + "==========");
    let mut puzzle = read(text);
    assert_eq!(puzzle.model().count(), 2);
    assert_eq!(puzzle.warnings(), [""; 0]);
    // One more variable moves the hidden ones along.
    puzzle.variable("extra", 1..=3).unwrap();
    assert_eq!(puzzle.model().count(), 6);
}

#[test]
fn what_cannot_be_solved_is_refused_with_its_line() {
    let deep = format!("solve :: {} satisfy;", "a(".repeat(100_000));
    for (text, message) in [
        ("var 0.0..1.5: y;", "line 2: floats are not supported"),
        ("constraint int2float(x, 1.0);", "line 2: int2float: floats are not supported"),
        ("var set of 1..3: y;", "line 2: set variables are not supported"),
        ("var 1..3000000000: y;", "line 2: `y`: 1..3000000000 is outside the supported range"),
        (
            "var int: y; constraint int_times(100000, 100000, y);",
            "line 2: the value of `y` is outside",
        ),
        ("constraint int_le(x, 99999999999999999999);", "line 2: 99999999999999999999 is outside"),
        ("var int: y; constraint int_le(x, y);", "line 2: `y` has no bounds"),
        ("constraint int_le(x, y);", "line 2: `y` is not declared"),
        ("constraint int_le(x);", "line 2: int_le: expected 2 arguments, found 1"),
        ("constraint bool_clause([x], []);", "expected a Boolean, found an integer variable"),
        ("constraint int_lin_le([1, 2], [x], 1);", "expected arrays of one length"),
        ("constraint gecode_precede(x);", "line 2: gecode_precede: unknown predicate"),
        ("array [1..4000000000] of var bool: y;", "variables and arguments of a FlatZinc model"),
        ("var bool: x;", "line 2: `x` is declared twice"),
        ("solve satisfy;", "line 3: expected nothing after the `solve` item"),
        (&deep, "nesting depth"),
    ] {
        let refusal = refusal(&format!("var 1..3: x;\n{text}\nsolve satisfy;"));
        assert!(refusal.contains(message), "{refusal}");
    }
    assert!(
        refusal("var 1..3: x;\nconstraint int_le(x, 2);").contains("found the end of the input")
    );
}
