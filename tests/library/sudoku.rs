//! Plain sudoku, on the general engine and on each kernel.

use crate::{Dice, PUZZLE, SOLUTION, read, seeded, sorted};
use arcwise::*;
use proptest::prelude::*;

fn is_solution(puzzle: &Puzzle, solution: &Solution) -> bool {
    let board = puzzle.board();
    let is_full = |house: &Vec<Cell>| {
        house.iter().filter_map(|&cell| puzzle.value(solution, cell)).collect::<Domain>()
            == *board.values()
    };
    [board.rows(), board.columns(), board.boxes()].concat().iter().all(is_full)
        && board.cells().iter().all(|&cell| {
            puzzle.given(cell).is_none_or(|given| puzzle.value(solution, cell) == Some(given))
        })
}

fn blanked(dice: &mut Dice, boxes: usize, percent: usize) -> Puzzle {
    let mut puzzle = Puzzle::sudoku(boxes * boxes).unwrap();
    for (cell, value) in puzzle.board().cells().to_vec().into_iter().zip(dice.full_grid(boxes)) {
        if dice.below(100) >= percent {
            puzzle.give(cell, value).unwrap();
        }
    }
    puzzle
}

#[test]
fn a_cell_has_three_units_and_twenty_peers() {
    let puzzle = Puzzle::sudoku(9).unwrap();
    let (model, c2) = (puzzle.model(), puzzle.board().var(cell(3, 2)).unwrap());
    let graph = model.graph();
    assert!(
        model
            .vars()
            .all(|var| graph.constraints_on(var).count() == 3 && graph.peers(var).len() == 20)
    );
    let units: Vec<_> = graph.constraints_on(c2).map(|id| model.constraint_name(id)).collect();
    assert_eq!(units, ["box 1", "column 2", "row 3"]);
    let peers: Vec<_> = graph.peers(c2).into_iter().map(|var| model.variable_name(var)).collect();
    assert_eq!(
        peers.join(" "),
        "r1c1 r1c2 r1c3 r2c1 r2c2 r2c3 r3c1 r3c3 r3c4 r3c5 r3c6 r3c7 r3c8 r3c9 r4c2 r5c2 r6c2 r7c2 r8c2 r9c2"
    );
}

#[test]
fn known_puzzles_have_their_known_answers() {
    let puzzle = read(PUZZLE);
    let Verdict::Unique(solution) = puzzle.solve() else { panic!() };
    assert_eq!(puzzle.line(&solution), SOLUTION);
    assert_eq!(puzzle.solver().solve(), Ok(Verdict::Unique(solution)));

    let many =
        read("071400005000050080003907600000001000090006003000000820000040008300000090000085000");
    let mut solutions =
        sorted(many.model().solutions().filter(|solution| is_solution(&many, solution)));
    solutions.dedup();
    assert_eq!((solutions.len(), many.model().count().to_u64()), (1813, Some(1813)));
    assert_eq!(Puzzle::sudoku(4).unwrap().model().count(), 288);
    assert_eq!(Puzzle::sudoku(6).unwrap().model().count(), 28_200_960);
    assert_eq!(Puzzle::latin(5).unwrap().model().count(), 161_280);
    assert_eq!(read("1030040203404023").model().count(), 1);
}

#[test]
fn traps_for_plain_mrv_take_few_nodes() {
    let none = ".....5.8....6.1.43..........1.5........1.6...3.......553.....61........4.........";
    let many = ".....6....59.....82....8....45........3........6..3.54...325..6..................";
    for (text, count) in [(none, 0), (many, 2)] {
        let puzzle = read(text);
        let mut solver = puzzle.solver();
        assert_eq!(solver.count(Some(2)).unwrap(), count);
        assert!(solver.stats().nodes < 50_000);
        assert_eq!(puzzle.solve().solution().is_some(), count > 0);
    }
}

#[test]
fn clashing_givens_are_named_and_never_solved() {
    let puzzle =
        read(".........7.6.....6..........7..7...38.......523..9..7..5.7.....3.....7....7..9...");
    assert_eq!(puzzle.solve(), Verdict::None);
    assert_eq!(puzzle.clash().unwrap().cells, [cell(2, 3), cell(2, 9)]);
    let full = read(&SOLUTION.replacen('9', "7", 1));
    assert_eq!(full.solve(), Verdict::None);
    assert!(Level::ALL.iter().all(|&level| full.solver().level(level).propagate() == Ok(None)));
}

#[test]
fn large_grids_with_random_blanks_are_completed() {
    for (boxes, percent) in [(5, 45), (6, 35), (10, 20), (12, 10)] {
        let puzzle = blanked(&mut Dice(1), boxes, percent);
        assert!(is_solution(&puzzle, &puzzle.solver().first().unwrap().unwrap()));
    }
}

#[test]
fn any_box_shape_is_filled() {
    for (height, width) in [(1, 1), (3, 2), (2, 5), (4, 3), (1, 7)] {
        let puzzle = Puzzle::sudoku_with_boxes(height, width).unwrap();
        assert!(is_solution(&puzzle, puzzle.solve().solution().unwrap()));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// A batch longer than any vector, so that lanes are reused. Some puzzles get a wrong given.
    #[test]
    fn every_kernel_agrees_with_the_general_engine(seed: u64, limit in 1..40u64) {
        let mut dice = Dice(seed);
        let puzzles: Vec<Puzzle> = (0..50).map(|_| {
            let percent = [0, 40, 60, 66, 72, 100][dice.below(6)];
            let mut puzzle = blanked(&mut dice, 3, percent);
            if dice.below(3) == 0 {
                puzzle.give(cell(1 + dice.below(9), 1 + dice.below(9)), 1 + dice.below(9) as Value).unwrap();
            }
            puzzle
        }).collect();
        let answers = Kernel::fastest().solve(&puzzles, limit);
        prop_assert!(answers.iter().flatten().count() >= 48);
        for (puzzle, answer) in puzzles.iter().zip(&answers) {
            let Some(answer) = answer else { continue };
            prop_assert_eq!(puzzle.solver().count(Some(limit)).unwrap(), answer.count);
            prop_assert_eq!(answer.solution.as_ref().is_some_and(|solution| is_solution(puzzle, solution)), answer.count > 0);
        }
        for kernel in Kernel::available() {
            prop_assert_eq!(&kernel.solve(&puzzles, limit), &answers, "{}", kernel.name());
        }
    }
}

#[test]
fn pencil_marks_are_settled_as_the_general_engine_counts_them() {
    let (mut dice, mut seen) = (Dice(7), [0; 3]);
    for round in 0..300 {
        let lost = if round % 3 == 0 { dice.below(81) } else { 81 };
        let mut marks = String::new();
        for (at, right) in SOLUTION.chars().enumerate() {
            for digit in '1'..='9' {
                let is_marked =
                    if digit == right { at != lost } else { dice.below(100) < 20 + round / 8 };
                marks.push(if is_marked { digit } else { '.' });
            }
        }
        let puzzle = read(&marks);
        let verdict = puzzle.solver().solve().unwrap();
        let count = puzzle.model().solutions().take(2).count() as u64;
        seen[count as usize] += 1;
        for kernel in Kernel::available() {
            let answer = kernel
                .solve_pencil_marks(&puzzle, || true)
                .map(|answer| (answer.count, answer.solution));
            assert_eq!(
                answer,
                (count < 2).then(|| (count, verdict.solution().cloned())),
                "{marks}"
            );
        }
    }
    assert!(seen.iter().all(|&puzzles| puzzles > 10), "{seen:?}");
}

#[test]
fn the_kernel_leaves_a_puzzle_with_any_other_rule() {
    let puzzle = read(&format!(
        "sudoku 9\nodd(r1c1)\nr1c1 < r1c2\ngivens\n{}",
        SOLUTION
            .as_bytes()
            .chunks(9)
            .map(|row| format!("  {}\n", str::from_utf8(row).unwrap()))
            .collect::<String>()
    ));
    assert_eq!(Kernel::fastest().solve_pencil_marks(&puzzle, || true), None);
    assert_eq!(puzzle.solve(), arcwise::Verdict::None);
}
