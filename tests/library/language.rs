//! The puzzle language: its meaning, its errors, its gallery and its manual.

use crate::{read, refusal, seeded, sorted};
use arcwise::Value;
use proptest::prelude::*;
use std::fmt;
use std::rc::Rc;

/// An expression's text, and what it comes to: `None` where it has no value.
#[derive(Clone)]
struct Expr<T>(String, Meaning<T>);
type Meaning<T> = Rc<dyn Fn(&[Value]) -> T>;

impl<T> fmt::Debug for Expr<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

type Number = Expr<Option<i64>>;

fn numbers() -> impl Strategy<Value = Number> {
    let leaf = prop_oneof![
        1 => (-3..=4i64).prop_map(|n| Expr(format!("({n})"), Rc::new(move |_| Some(n)))),
        3 => (0..4usize).prop_map(|at| Expr(["a", "b", "c", "d"][at].into(), Rc::new(move |v| Some(v[at].into())))),
    ];
    leaf.prop_recursive(3, 12, 3, |inner| {
        (0..13usize, inner.clone(), inner.clone(), inner).prop_map(
            |(kind, Expr(x, f), Expr(y, g), Expr(z, h))| {
                let text = match kind {
                    0..=4 => format!("({x} {} {y})", ["+", "-", "*", "/", "%"][kind]),
                    5 => format!("abs({x})"),
                    6 => format!("-{x}"),
                    7..=10 => {
                        format!("{}({x}, [{y}, {z}])", ["min", "max", "sum", "product"][kind - 7])
                    }
                    11 => format!("count({x}, {y}, {z})"),
                    _ => format!("[{y}, {z}][{x}]"),
                };
                let value = move |v: &[Value]| {
                    let x = f(v)?;
                    Some(match kind {
                        0 => x + g(v)?,
                        1 => x - g(v)?,
                        2 => x * g(v)?,
                        3 => x.checked_div_euclid(g(v)?)?,
                        4 => x.checked_rem_euclid(g(v)?)?,
                        5 => x.abs(),
                        6 => -x,
                        7 => x.min(g(v)?).min(h(v)?),
                        8 => x.max(g(v)?).max(h(v)?),
                        9 => x + g(v)? + h(v)?,
                        10 => x * g(v)? * h(v)?,
                        11 => i64::from(g(v)? == x) + i64::from(h(v)? == x),
                        _ => [g(v), h(v)].get(usize::try_from(x - 1).ok()?).copied()??,
                    })
                };
                Expr(text, Rc::new(value))
            },
        )
    })
}

fn conditions() -> impl Strategy<Value = Expr<bool>> {
    let leaf = (0..8usize, numbers(), numbers()).prop_map(|(kind, Expr(x, f), Expr(y, g))| {
        let text = match kind {
            0..=5 => format!("{x} {} {y}", ["==", "!=", "<", "<=", ">", ">="][kind]),
            6 => format!("{x} in [{y}, 2]"),
            _ => format!("{x} in {y}..2"),
        };
        let holds = move |v: &[Value]| match (f(v), g(v)) {
            (Some(x), Some(y)) => {
                [x == y, x != y, x < y, x <= y, x > y, x >= y, x == y || x == 2, y <= x && x <= 2]
                    [kind]
            }
            (x, _) => kind == 6 && x == Some(2),
        };
        Expr(text, Rc::new(holds))
    });
    leaf.prop_recursive(2, 6, 2, |inner| {
        (0..4usize, inner.clone(), inner).prop_map(|(kind, Expr(x, f), Expr(y, g))| {
            let text = if kind == 3 {
                format!("not ({x})")
            } else {
                format!("({x}) {} ({y})", ["and", "or", "->"][kind])
            };
            Expr(text, Rc::new(move |v| [f(v) && g(v), f(v) || g(v), !f(v) || g(v), !f(v)][kind]))
        })
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    /// Declared wide and narrowed by rule, the variables are too large for tables, so that both
    /// ways of compiling are tested.
    #[test]
    fn conditions_mean_what_a_direct_evaluator_says(Expr(text, holds) in conditions(), wide: bool) {
        let declaration = if wide { "var a, b, c, d in -30..70\nfor x in a, b, c, d: x in -2..2" } else { "var a, b, c, d in -2..2" };
        let puzzle = match format!("{declaration}\n{text}").parse::<arcwise::Puzzle>() {
            Err(error) if wide && error.message().contains("overflow") => return Ok(()),
            puzzle => puzzle.unwrap(),
        };
        let all = (0..625).map(|n| vec![n / 125 - 2, n / 25 % 5 - 2, n / 5 % 5 - 2, n % 5 - 2]);
        prop_assert_eq!(sorted(puzzle.model().solutions()), all.filter(|values| holds(values)).collect::<Vec<_>>());
    }
}

#[test]
fn a_large_condition_propagates_with_no_search() {
    let puzzle = read("grid 1x12\nvalues 1..9\nproduct(cells) + max(cells) == 2");
    let mut solver = puzzle.solver();
    assert_eq!((solver.count(None).unwrap().to_u64(), solver.stats().nodes), (Some(1), 0));
}

#[test]
fn a_clique_of_inequalities_becomes_one_all_different() {
    let puzzle = read("var a, b, c in 1..3\na != b\nb != c\nc != a");
    let names: Vec<_> =
        puzzle.model().constraint_ids().map(|id| puzzle.model().constraint_name(id)).collect();
    assert_eq!(names, ["distinct(a, b, c)"]);
}

#[test]
fn an_error_shows_the_line_a_caret_and_the_nearest_name() {
    let expected = "line 2: unknown rule or function `termo`\n  |\n2 | termo(r1c1..r1c3)\n  | ^^^^^\nhelp: the nearest name is `thermo`";
    assert_eq!(refusal("sudoku 9\ntermo(r1c1..r1c3)"), expected);
}

#[test]
fn mistakes_are_errors_and_never_guesses() {
    for (text, cause) in [
        ("sudoku 4\nr5c1 == 1", "line 2: r5c1 is outside the grid"),
        ("sudoku 4\nr1c1 = 1", "to compare, write `==`"),
        ("sudoku 4\nr1c1 < r1c2 < r1c3", "`and` between"),
        ("sudoku 4\ncage(3, r1c1, r1c2", "expected `)`"),
        ("sudoku 4\nr1c1 + 1", "expected a condition"),
        ("sudoku 4\nthermo(r1c1..r2c3)", "one row, column or diagonal"),
        ("sudoku 4\ngivens\n 1...\n ....\n ..5.\n ....", "line 5: r3c3 is given 5"),
        ("sudoku 4\ngivens\n 1...\n ...\n ....\n ....", "line 4: expected 4 entries"),
        ("sudoku 4\nregions\n aaaa\n abbb\n cccc\n dddd", "expected 4 cells in region"),
        ("sudoku 4\nfor a, b in rows: a < b", "a list of 2"),
        ("sudoku 4\nrule f(a): f(a)\nf(r1c1)", "may not recurse"),
        ("sudoku 4\nfor a, b in knigts: a != b", "`knights`"),
        ("sudko 4\ngivens\n 1...\n ....\n ....\n ....", "`sudoku`"),
        ("latin 4\nfor box in boxes: distinct(box)", "has no boxes"),
        ("grid 2x2\ndistinct(cells)", "expected the grid's values"),
        ("grid 5x5\nvalues 1..9\nproduct(cells) > 1", "could overflow"),
        ("sudoku 4\nmatches(\"[12\", row(1))", "not valid"),
    ] {
        assert!(refusal(text).contains(cause), "{}", refusal(text));
    }
}

#[test]
fn the_gallery_has_its_answers_and_reads_back() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/puzzles");
    let answers: serde_json::Value =
        serde_json::from_str(&std::fs::read_to_string(folder.join("answers.json")).unwrap())
            .unwrap();
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|end| end == "puzzle")).collect();
    assert_eq!(files.len(), answers.as_object().unwrap().len());
    for path in files {
        let (original, answer) = (
            read(&std::fs::read_to_string(&path).unwrap()),
            &answers[path.file_stem().unwrap().to_str().unwrap()],
        );
        for puzzle in [read(&original.to_text().unwrap()), original] {
            assert_eq!(puzzle.model().count(), answer["count"].as_u64().unwrap(), "{path:?}");
            if answer["solution"].is_array() {
                let solution = puzzle.solve().solution().unwrap().clone();
                assert_eq!(
                    serde_json::json!(puzzle.board().table(|var| solution[var]).concat()),
                    answer["solution"],
                    "{path:?}"
                );
            }
            assert!(roxmltree::Document::parse(&puzzle.to_svg(None)).is_ok());
        }
    }
}

#[test]
fn a_picture_keeps_text_as_text_and_lists_what_it_cannot_draw() {
    let svg = read("title \"<script>&\u{1b}\"\nsudoku 4\ncage(3, r1c1, r1c2)\nr3c1 * r4c4 < 4")
        .to_svg(None);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<&str> = document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .collect();
    assert_eq!(texts, ["3", "<script>&\\u{1b}", "r3c1 * r4c4 < 4"]);
}

#[test]
fn a_list_may_have_several_loops_and_tests() {
    for (list, items) in [
        ("[10 * i + j for i in 1..3 for j in i + 1..3]", "[12, 13, 23]"),
        ("[10 * i + j for i in 1..3 if i != 2 for j in 1..2 if i != j]", "[12, 31, 32]"),
        ("[i + j + k for i in 0, 100 for j in 10 for k in 1..2]", "[11, 12, 111, 112]"),
    ] {
        let same = format!("all([{list}[n] == {items}[n] for n in 1..length({items})])");
        let text = format!("var a in 1..1\n{same}\nlength({list}) == length({items})");
        assert_eq!(read(&text).model().count(), 1, "{list}");
    }
    assert!(
        refusal(&format!("var a in 1..2\n[a {}]", "for i in 1 ".repeat(99))).contains("nesting")
    );
}

#[test]
fn values_may_use_a_let_that_needs_no_cells() {
    let text = "let n = 3\nlet pair = [r1c1, r1c2]\nlet top = n + 1\ngrid 1x2\nvalues 1..top\ndistinct(pair)";
    assert_eq!(read(text).model().count(), 12);
    assert_eq!(read(&read(text).to_text().unwrap()).model().count(), 12);
    assert_eq!(read("grid 1x2\nlet many = length(cells)\nvalues 1..many").model().count(), 4);
    assert!(refusal("let many = length(cells)\ngrid 1 x many").contains("needs no cells"));
}
