//! Explaining, generating and checking.

use crate::{Dice, PUZZLE, read, seeded};
use arcwise::setter::*;
use arcwise::{Puzzle, Solution, Verdict, cell};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// Holds each step against all the solutions that are left, and returns the techniques used.
fn check_steps(puzzle: &Puzzle) -> Vec<String> {
    let mut solutions: Vec<Solution> = puzzle.model().solutions().collect();
    let (steps, is_solvable) =
        (Explainer::new(puzzle).explain().unwrap().steps, !solutions.is_empty());
    for step in &steps {
        if step.technique == "guess" && !step.place.is_empty() {
            solutions.retain(|solution| solution[step.place[0].0] == step.place[0].1);
        }
        for solution in &solutions {
            assert!(
                step.place.iter().all(|&(var, value)| solution[var] == value),
                "{step:?} in {puzzle:?}"
            );
            assert!(
                step.remove.iter().all(|&(var, value)| solution[var] != value),
                "{step:?} in {puzzle:?}"
            );
        }
    }
    let blanks =
        puzzle.board().places().iter().filter(|&&cell| puzzle.given(cell).is_none()).count();
    if is_solvable {
        assert_eq!(
            (solutions.len(), steps.iter().map(|step| step.place.len()).sum::<usize>()),
            (1, blanks)
        );
    } else {
        assert_eq!(steps.last().unwrap().technique, "contradiction");
    }
    steps.into_iter().map(|step| step.technique).collect()
}

/// The same rules, with only these of the givens.
fn keeping(template: &Puzzle, puzzle: &Puzzle, keep: impl Fn(arcwise::Cell) -> bool) -> Puzzle {
    let mut kept = template.clone();
    for &cell in puzzle.board().places().iter().filter(|&&cell| keep(cell)) {
        puzzle.given(cell).into_iter().for_each(|value| _ = kept.give(cell, value).unwrap());
    }
    kept
}

const TEMPLATES: [&str; 5] = [
    "sudoku 9",
    "sudoku 6\nanti_knight()",
    "sudoku 5\nregions\n aaabb\n aacbb\n dcccb\n ddcee\n ddeee",
    "sudoku 6\ncage(9, r1c1..r1c3)\ncage(7, r2c2, r3c2)\nthermo(r4c1..r4c4)\narrow(r6c6, r5c5, r5c4)\nskyscraper(3, column(6))",
    "grid 3x3\nvalues 1..9\nvar k in 1..3\ndistinct(cells)\nfor line in rows: sum(line) % 3 == k % 3",
];

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn steps_are_sound_with_one_solution_several_or_none(seed: u64, kind in 0..TEMPLATES.len()) {
        let template = read(TEMPLATES[kind]);
        let Generated { puzzle, solution, .. } = Generator::new(&template).seed(seed).generate(0).unwrap();
        check_steps(&puzzle);
        let cells = Dice(seed).shuffled(puzzle.board().cells().to_vec());
        let (given, blank) = (cells.iter().find(|&&c| puzzle.given(c).is_some()), cells.iter().find(|&&c| puzzle.given(c).is_none()).unwrap());
        let loose = keeping(&template, &puzzle, |cell| Some(&cell) != given);
        if loose.solver().count(Some(5000)).unwrap().is_complete() {
            check_steps(&loose);
        }
        check_steps(puzzle.clone().give(*blank, puzzle.value(&solution, *blank).unwrap() % 5 + 1).unwrap());
    }

    #[test]
    fn generated_puzzles_are_unique_minimal_and_symmetric(seed: u64, kind in 0..TEMPLATES.len(), symmetric: bool) {
        let (template, symmetry) = (read(TEMPLATES[kind]), if symmetric { Symmetry::Rotational } else { Symmetry::None });
        let generator = Generator::new(&template).seed(seed).symmetry(symmetry);
        let Generated { puzzle, solution, minimal, .. } = generator.generate(3).unwrap();
        prop_assert!(minimal);
        prop_assert_eq!(generator.generate(3).unwrap().puzzle.to_text(), puzzle.to_text());
        prop_assert_eq!(read(&puzzle.to_text().unwrap()).model().solve(), Verdict::Unique(solution));
        let side = puzzle.board().height() + 1;
        for &given in puzzle.board().cells().iter().filter(|&&cell| puzzle.given(cell).is_some()) {
            let image = if symmetric { cell(side - given.row(), side - given.column()) } else { given };
            prop_assert!(puzzle.given(image).is_some());
            prop_assert!(matches!(keeping(&template, &puzzle, |c| c != given && c != image).model().solve(), Verdict::Multiple(..)));
        }
    }
}

#[test]
fn the_soundness_check_reaches_the_hard_techniques() {
    let template = Puzzle::sudoku(9).unwrap();
    let used: BTreeSet<String> = (0..500)
        .flat_map(|index| check_steps(&Generator::new(&template).generate(index).unwrap().puzzle))
        .collect();
    for technique in [
        "locked candidates",
        "naked pair",
        "hidden pair",
        "naked triple",
        "x-wing",
        "swordfish",
        "xy-wing",
        "xyz-wing",
        "turbot fish",
        "chain",
        "forcing net",
    ] {
        assert!(used.contains(technique), "{technique}");
    }
}

#[test]
fn a_rule_is_explained_in_its_own_terms() {
    let puzzle = read("sudoku 9\ncage(17, r2c4, r2c5)");
    let explainer = Explainer::new(&puzzle);
    let step = explainer.advance(&mut explainer.start().unwrap()).unwrap().unwrap();
    assert_eq!(
        step.text,
        "The cage at r2c4 needs 17 from two cells, so only 8 and 9 remain in r2c4 and r2c5."
    );
}

#[test]
fn each_difficulty_is_reached_or_reported() {
    let (large, small) = (Puzzle::sudoku(9).unwrap(), Puzzle::sudoku(4).unwrap());
    for &difficulty in Difficulty::ALL {
        let puzzle = Generator::new(&large).difficulty(difficulty).generate(0).unwrap().puzzle;
        assert_eq!(Difficulty::of(Explainer::new(&puzzle).explain().unwrap().rating), difficulty);
    }
    assert!(matches!(
        Generator::new(&small).difficulty(Difficulty::Expert).generate(0),
        Err(GenerateError::OutOfReach(..))
    ));
    assert_eq!(
        Generator::new(&read("sudoku 4\nanti_king()")).generate(0).unwrap_err(),
        GenerateError::NoSolution
    );
}

#[test]
fn a_conflict_is_minimal() {
    let clues = [
        "r1c1 < r1c2",
        "r4c4 == 2",
        "r1c2 < r1c3",
        "r1c3 < r2c1",
        "r3c1 + r3c2 == 3",
        "r2c1 != 4",
        "r4c1 == 3",
    ];
    let puzzle = |clues: &[String]| read(&format!("sudoku 4\n{}", clues.join("\n")));
    let Finding::Conflict(conflict) =
        Checker::new(&puzzle(&clues.map(String::from))).run().unwrap().finding
    else {
        panic!()
    };
    assert_eq!(puzzle(&conflict).solve(), Verdict::None);
    for at in 0..conflict.len() {
        assert_ne!(puzzle(&[&conflict[..at], &conflict[at + 1..]].concat()).solve(), Verdict::None);
    }
}

#[test]
fn spare_clues_are_exactly_those_that_can_go() {
    let puzzle = read(&read(PUZZLE).to_text().map(|text| text + "odd(r1c1)").unwrap());
    let (template, givens) = (
        read("sudoku 9\nodd(r1c1)"),
        puzzle.board().cells().iter().filter(|&&cell| puzzle.given(cell).is_some()),
    );
    let spare = givens.filter(|&&given| {
        keeping(&template, &puzzle, |cell| cell != given).solver().count(Some(2)).unwrap() == 1
    });
    let expected: Vec<String> = spare
        .map(|&cell| format!("{cell}={}", puzzle.given(cell).unwrap()))
        .chain(["odd at r1c1".into()])
        .collect();
    assert!(
        matches!(Checker::new(&puzzle).run().unwrap().finding, Finding::Unique(_, spare) if spare == expected)
    );
}

#[test]
fn two_solutions_come_with_the_cells_that_differ() {
    let Finding::Ambiguous(_, differ) =
        Checker::new(&read("..343412..434321")).run().unwrap().finding
    else {
        panic!()
    };
    assert_eq!(differ, [cell(1, 1), cell(1, 2), cell(3, 1), cell(3, 2)]);
}

fn conflict(text: &str) -> Vec<String> {
    match Checker::new(&read(text)).run().unwrap().finding {
        Finding::Conflict(clues) => clues,
        other => panic!("{other:?} in {text}"),
    }
}

#[test]
fn under_a_negative_rule_the_conflict_holds_the_one_wrong_clue() {
    for seed in 0..12 {
        let grid = Generator::new(&Puzzle::sudoku(6).unwrap()).seed(seed).generate(0).unwrap();
        let value = |cell| grid.puzzle.value(&grid.solution, cell).unwrap();
        let mut text = ["sudoku 6\nnegative_kropki\n", "sudoku 6\nnegative_xv\n"]
            [seed as usize % 2]
            .to_string();
        for [a, b] in grid.puzzle.board().adjacent() {
            text += &match (seed % 2, value(a).min(value(b)), value(a).max(value(b))) {
                (0, low, high) if high == low + 1 => format!("white_dot({a}, {b})\n"),
                (0, low, high) if high == 2 * low => format!("black_dot({a}, {b})\n"),
                (1, low, high) if (low + high) % 5 == 0 => {
                    format!("xv({}, {a}, {b})\n", low + high)
                }
                _ => String::new(),
            };
        }
        let possible: Vec<_> = read(&text).model().solutions().map(|s| s.values()[7]).collect();
        let wrong = format!("r2c2 == {}", (1..=6).find(|v| !possible.contains(v)).unwrap());
        assert!(conflict(&(text + &wrong)).contains(&wrong), "seed {seed}");
    }
}

#[test]
fn an_outside_clue_is_named_by_its_line() {
    for (clues, names) in [
        (
            "x_sum(1, row(1))\nskyscraper(1, column(1))",
            ["x sum left of row 1", "skyscraper above column 1"],
        ),
        (
            "sandwich(5, r4c4..r4c1)\neven(r4c4)\nr4c4 != 4",
            ["sandwich right of row 4", "even at r4c4"],
        ),
        (
            "little_killer(3, r1c2, r2c1)\nskyscraper(4, r4c2..r1c2)",
            ["little killer from r1c2 down and left", "skyscraper below column 2"],
        ),
    ] {
        assert_eq!(conflict(&format!("sudoku 4\n{clues}"))[..2], names);
    }
}

/// A 9x9 with no givens, cut into cages along a winding path.
fn killer(seed: u64) -> Puzzle {
    let mut dice = Dice(seed);
    let (grid, mut cages) = (dice.full_grid(3), Vec::<Vec<usize>>::new());
    // The path runs down and up the columns of each band, so cages cross the boxes' borders.
    let place = |step: usize| {
        let (band, column, depth) = (step / 27, step % 27 / 3, step % 3);
        9 * (3 * band + if column % 2 == 0 { depth } else { 2 - depth }) + column
    };
    for at in (0..81).map(place) {
        let size = 2 + dice.below(2);
        let has_room = |cage: &&mut Vec<usize>| {
            cage.len() < size && cage.iter().all(|&own| grid[own] != grid[at])
        };
        match cages.last_mut().filter(has_room) {
            Some(cage) => cage.push(at),
            None => cages.push(vec![at]),
        }
    }
    let mut puzzle = Puzzle::sudoku(9).unwrap();
    for cage in cages {
        let total = cage.iter().map(|&at| i64::from(grid[at])).sum();
        let cells = cage.iter().map(|&at| cell(at / 9 + 1, at % 9 + 1));
        puzzle.add(arcwise::variants::cage(total, cells)).unwrap();
    }
    puzzle
}

#[test]
fn killer_techniques_are_sound_and_reached() {
    let killers =
        (0..12).map(killer).filter(|p| p.solver().count(Some(200)).unwrap().is_complete());
    let used: BTreeSet<String> = killers.flat_map(|puzzle| check_steps(&puzzle)).collect();
    for technique in ["rule of 45", "cage combination"] {
        assert!(used.contains(technique), "{technique} is not among {used:?}");
    }
}

#[test]
fn the_rule_of_45_finds_an_innie_and_an_outie() {
    for (cages, word, at, value) in [
        ("cage(20, r1c1..r1c4)\ncage(18, r1c5..r1c8)", "innie", cell(1, 9), 7),
        ("cage(20, r1c1..r1c4)\ncage(28, r1c5..r1c9, r2c9)", "outie", cell(2, 9), 3),
    ] {
        let puzzle = read(&format!("sudoku 9\n{cages}"));
        let steps = Explainer::new(&puzzle).explain().unwrap().steps;
        let step = steps.iter().find(|step| step.technique == "rule of 45").unwrap();
        assert!(step.text.contains(word), "{step:?}");
        assert_eq!(step.place, [(puzzle.board().var(at).unwrap(), value)]);
    }
}

#[test]
fn a_chain_names_each_cell_that_it_passes_through() {
    let puzzle = read(include_str!("../../examples/puzzles/queens.puzzle"));
    let steps = Explainer::new(&puzzle).explain().unwrap().steps;
    let mut links = 0;
    for step in steps.iter().filter(|step| step.text.starts_with("If ")) {
        // Each cell in a link's rule has been spoken of by the time that the rule is cited.
        for (at, _) in step.text.match_indices("(by abs(") {
            let (before, rule) = (&step.text[..at], &step.text[at + 8..]);
            let is_told = |name: &str| before.contains(&format!("{name} "));
            assert!(is_told(&rule[..4]) && is_told(&rule[7..11]), "{}", step.text);
            links += 1;
        }
    }
    assert!(links > 0);
}
