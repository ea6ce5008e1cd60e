//! Full rank: each row and column, read from either end, is a number, and those are ranked from the
//! least.

use super::{clue, global_rule, rule_on};
use crate::csp::AllDifferent;
use crate::grid::{Board, Cell, Posting, Rule, Shape};
use crate::sudoku::ranking::{NoTies, Rank};

/// The lines, as they are read from each of the four sides.
fn sides(board: &Board) -> [Vec<Vec<Cell>>; 4] {
    let reversed = |lines: Vec<Vec<Cell>>| {
        lines.into_iter().map(|own| own.into_iter().rev().collect()).collect()
    };
    [board.rows(), reversed(board.rows()), board.columns(), reversed(board.columns())]
}

fn on_square(rule: Rule) -> Rule {
    rule.needing("a square grid with as many values as its side, within a range of 64", |board| {
        (2..=64).contains(&board.height())
            && board.values().span() <= 64
            && board.height() == board.width()
            && board.values().len() == board.height()
            && !board.has_holes()
    })
}

/// `line`, a whole row or column, is the `rank`th least, and no other equals it.
pub fn full_rank(rank: usize, line: impl IntoIterator<Item = Cell>) -> Rule {
    ranked("full_rank", rank, line.into_iter().collect(), false)
}

/// Just `rank - 1` lines are less than `line`, and others may equal it.
pub fn tied_rank(rank: usize, line: impl IntoIterator<Item = Cell>) -> Rule {
    ranked("tied_rank", rank, line.into_iter().collect(), true)
}

/// No two rows or columns are equal, read from either end.
pub fn no_rank_ties() -> Rule {
    let post = |to: &mut Posting| {
        let lines = sides(to.board).concat();
        to.add(NoTies { vars: to.vars(&lines.concat()), length: lines[0].len() });
    };
    on_square(global_rule("no_rank_ties", post))
}

fn ranked(keyword: &'static str, rank: usize, line: Vec<Cell>, may_tie: bool) -> Rule {
    let post = move |to: &mut Posting, line: &[Cell]| {
        let sides = sides(to.board);
        // Each value starts just one line of each side, which is what makes four ranks for it.
        if !to.latin {
            for side in &sides {
                to.add(AllDifferent::new(Vec::from_iter(side.iter().map(|own| to.var(own[0])))));
            }
        }
        let first = to.board.values().iter().nth((rank - 1) / 4).expect("the rank is in range");
        to.restrict(line[0], move |value| value == first);
        let others = sides.iter().filter(|side| !side.iter().any(|own| own == line));
        let rivals = others.map(|side| side.iter().map(|own| to.vars(own)).collect()).collect();
        let (cells, line) = (to.vars(to.board.cells()), to.vars(line));
        let (values, below, is_latin) = (to.board.values().clone(), (rank - 1) % 4, to.latin);
        to.add(Rank { cells, line, rivals, values, first, below, may_tie, is_latin });
    };
    let draw = |line| vec![Shape::Outside(line, format!("#{rank}"))];
    let own = line.clone();
    on_square(rule_on::<1>(keyword, clue(rank as i64), line, post, draw))
        .needing("a whole row or column", move |board| {
            sides(board).iter().flatten().any(|line| *line == own)
        })
        .needing("a rank from 1 to four times the side", move |board| {
            (1..=4 * board.height()).contains(&rank)
        })
        .weighing(|board, _| 4 * board.height())
}
