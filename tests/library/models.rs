//! The language's arrays, hidden variables, named values and objectives.

use crate::{read, refusal, sorted};
use arcwise::setter::{Checker, Explainer, Finding, Generator};
use arcwise::{Puzzle, Reader};

/// The puzzle, which must also mean the same once it is written out.
fn written_back(text: &str) -> Puzzle {
    let (puzzle, again) = (read(text), read(&read(text).to_text().unwrap()));
    let lines =
        |own: &Puzzle| own.model().solutions().take(50).map(|s| own.line(&s)).collect::<Vec<_>>();
    assert_eq!((lines(&puzzle), puzzle.has_objective()), (lines(&again), again.has_objective()));
    again
}

fn only_line(text: &str) -> String {
    let puzzle = written_back(text);
    assert_eq!(puzzle.model().count(), 1, "{text}");
    puzzle.line(puzzle.solve().solution().unwrap())
}

#[test]
fn an_array_is_a_list() {
    let text = "var x[3], m[2, 2] in 0..5\nfor i in 1..3: x[i] == i\nm[x[2]][1] == 5\nsum(m) == 5";
    assert_eq!(only_line(text), "x=[1,2,3] m=[[0,0],[5,0]]");
    assert!(refusal("var x[0] in 1..2").contains("at least 1"));
}

#[test]
fn hidden_variables_never_multiply_a_count() {
    let text = "var a in 1..12\nhidden var f[2] in 2..6\nvar b in 1..1\na == f[1] * f[2]";
    let puzzle = written_back(text);
    assert_eq!(sorted(puzzle.model().solutions()), [4, 6, 8, 9, 10, 12].map(|a| [a, 1]));
    assert_eq!(read("sudoku 4\nhidden var h in 1..9\nh > r1c1").model().count(), 288);
    assert_eq!(read("sudoku 4\nhidden var h[5] in 1..4\ndistinct(h)").model().count(), 0);
}

#[test]
fn the_setter_works_around_hidden_variables() {
    let template = read("sudoku 4\nhidden var h, spare in 1..4\ndistinct(h, r1c1, r2c3, r3c2)");
    let puzzle = Generator::new(&template).seed(1).generate(0).unwrap().puzzle;
    assert!(matches!(Checker::new(&puzzle).run().unwrap().finding, Finding::Unique(..)));
    let steps = Explainer::new(&puzzle).explain().unwrap().steps;
    assert!(!steps.is_empty() && steps.iter().all(|step| step.technique != "guess"), "{steps:?}");
}

#[test]
fn named_values_are_shown_by_name() {
    let colours = "enum colour = red, green, blue\n";
    let text =
        format!("{colours}var a in colour\nvar b[2] in red, blue\ndistinct(a, b)\nb[1] == blue");
    assert_eq!(only_line(&text), "a=green b=[blue,red]");
    let grid = format!("{colours}grid 1x3\nvalues colour\ngivens\n blue . red\ndistinct(cells)");
    assert_eq!(only_line(&grid), "blue green red");
}

#[test]
fn an_objective_is_kept_and_is_no_rule() {
    for (statement, best) in [
        ("maximize r1c1 * r2c3", 16),
        ("minimize -r1c1 - r1c2", -7),
        ("minimize (r1c1 + 1) * 2", 4),
    ] {
        let puzzle = written_back(&format!("sudoku 4\n{statement}"));
        assert_eq!(puzzle.solver().optimize(|_| {}).unwrap().unwrap().objective, best);
        assert!(
            puzzle.model().count() == 288 && puzzle.to_line().is_err() && puzzle.to_iss().is_err()
        );
    }
    assert!(!read("sudoku 9\nminimize r1c1").is_classic());
    assert!(refusal("sudoku 4\nminimize r1c1\nmaximize r1c2").contains("already has an objective"));
}

#[test]
fn the_new_words_are_still_free_as_names() {
    for word in ["hidden", "enum", "minimize", "maximize"] {
        for text in [
            "var @ in 1..3\n@ - 1 == 1",
            "var a in 1..3\nlet @ = [a]\n@[1] == 2",
            "var a in 1..3\n@(a)\nrule @(b): b == 2",
            "var a in 1..3\nlet @ = a == 2\n@\n@ OR a == 2",
            "var a in 1..3\nfor @ in a: @ - 2 == 0",
            "var @ in 1..3\n@ not in [1, 3]",
        ] {
            let puzzle = read(&text.replace('@', word));
            assert_eq!(sorted(puzzle.model().solutions()), [[2]], "{word}: {text}");
        }
    }
}

#[test]
fn a_let_can_be_set_from_outside() {
    let text = "let n = 4\ngrid 1 x n\nvalues 1..n\ndistinct(cells)";
    let with =
        |name: &str, value: &str| Reader::new(text.as_bytes()).set(name, value).next().unwrap();
    assert_eq!(read(text).model().count(), 24);
    assert_eq!(read(&with("n", "2 + 3").unwrap().to_text().unwrap()).model().count(), 120);
    assert!(with("m", "5").unwrap_err().message().contains("no `let m`"));
}

#[test]
fn distinct_expressions_are_one_all_different() {
    let queens = "var q[8] in 1..8\nfor s in -1..1: distinct([q[i] + s * i for i in 1..8])";
    let model = read(queens).model().clone();
    assert_eq!((model.constraint_ids().count(), model.count().to_u64()), (3, Some(92)));
    let series =
        "grid 1x8\nvalues 0..7\ndistinct(cells)\ndistinct([abs(a - b) for a, b in pairs(cells)])";
    assert_eq!(read(series).model().count(), 40);
}

#[test]
fn the_least_value_of_all_is_shown_as_a_number() {
    assert_eq!(only_line("var a in -2147483648..2147483647\na < -2147483647"), "a=-2147483648");
}

#[test]
fn an_unrelated_variable_changes_no_search() {
    let text =
        "sudoku 9\ncage(20, r1c1..r1c5)\ncage(31, r2c2..r2c7)\ncage(12, r4c4..r7c4)\nanti_knight()";
    let nodes = |extra: &str| {
        let puzzle = read(&format!("{text}\n{extra}"));
        let mut solver = puzzle.solver();
        solver.solve().unwrap();
        solver.stats().nodes
    };
    for extra in ["var z in -60..-60", "var z in -20..-20", "var z in 900000..900000"] {
        assert_eq!(nodes(extra), nodes(""), "{extra}");
    }
}

#[test]
fn pairwise_queens_unfold_at_a_size_that_people_bring() {
    let text = "grid 1x200\nvalues 1..200\nfor i in 1..200: for j in i + 1..200: abs(cells[i] - cells[j]) != j - i";
    assert_eq!(read(text).model().constraint_ids().count(), 200 * 199 / 2);
}
