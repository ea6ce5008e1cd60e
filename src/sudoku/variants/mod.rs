//! The rules of sudoku variants, for [`Puzzle::add`](crate::Puzzle::add). They combine freely, on
//! any grid. A clue comes first, then the cells; each has the same name in the puzzle language.
//!
//! A jigsaw is a sudoku with [`Puzzle::set_regions`](crate::Puzzle::set_regions).
//!
//! ```
//! use arcwise::variants::{arrow, thermo};
//! use arcwise::{Puzzle, cell};
//!
//! let mut puzzle = Puzzle::sudoku(4)?;
//! puzzle.add(arrow(cell(1, 1), [cell(1, 2), cell(1, 3)]))?;
//! puzzle.add(thermo(cell(4, 1).to(cell(4, 3))))?;
//! assert_eq!(puzzle.solver().count(None)?, 15);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cages;
mod cells;
mod chaos;
mod classes;
mod counts;
mod doppelganger;
mod dots;
mod global;
mod groups;
mod indexing;
mod lines;
mod outside;
mod patterns;
mod rank;
mod sum_lines;

pub use cages::*;
pub use cells::*;
pub use chaos::*;
pub use classes::*;
pub use counts::*;
pub use doppelganger::*;
pub use dots::*;
pub use global::*;
pub use groups::*;
pub use indexing::*;
pub use lines::*;
pub use outside::*;
pub use patterns::*;
pub use rank::*;
pub use sum_lines::*;

use crate::csp::Sum;
use crate::grid::{Arg, Board, Cell, Form, Posting, Rule, Shape, Stroke};
use std::sync::Arc;

/// A rule about the whole grid.
fn global_rule(keyword: &'static str, post: impl Fn(&mut Posting) + Send + Sync + 'static) -> Rule {
    Rule::new(Form::Call(keyword, Vec::new()), post).weighing(|_, _| 24)
}

/// A rule about at least `N` cells, which follow its other arguments.
fn rule_on<const N: usize>(
    keyword: &'static str,
    clues: impl IntoIterator<Item = Arg>,
    cells: impl IntoIterator<Item = Cell>,
    post: impl Fn(&mut Posting, &[Cell]) + Send + Sync + 'static,
    draw: impl FnOnce(Vec<Cell>) -> Vec<Shape>,
) -> Rule {
    let cells: Arc<[Cell]> = cells.into_iter().collect();
    let args = clues.into_iter().chain([Arg::Cells(cells.to_vec())]).collect();
    if cells.len() < N {
        let needs = ["at least one cell", "at least two cells", "at least three cells"]
            [N.saturating_sub(1)];
        return Rule::of(Form::Call(keyword, args)).needing(needs, |_| false);
    }
    let shapes = draw(cells.to_vec());
    Rule::new(Form::Call(keyword, args), move |to| post(to, &cells)).drawn(shapes)
}

/// Refuses a rule that lists its cells' values, or pairs of them, where those are very many.
fn few_values(rule: Rule) -> Rule {
    let cells = rule.cells();
    rule.needing("values within a range of 512", move |board| {
        let ends = || {
            cells
                .iter()
                .flat_map(|&cell| [board.values_of(cell).min(), board.values_of(cell).max()])
                .flatten()
        };
        ends().min().zip(ends().max()).is_none_or(|(least, most)| most.abs_diff(least) < 512)
    })
}

fn clue(number: impl Into<i64>) -> [Arg; 1] {
    [Arg::Number(number.into())]
}

fn undrawn(_: Vec<Cell>) -> Vec<Shape> {
    Vec::new()
}

fn stroke(stroke: Stroke) -> impl FnOnce(Vec<Cell>) -> Vec<Shape> {
    move |cells| vec![Shape::Line(cells, stroke)]
}

fn outline(label: String) -> impl FnOnce(Vec<Cell>) -> Vec<Shape> {
    move |cells| vec![Shape::Cage(cells, label)]
}

/// Which third of the grid's values one is in. Where they do not divide evenly, the outer thirds
/// are of one size.
fn third_of(board: &Board) -> impl Fn(i64) -> i64 + Copy + use<> {
    let (least, most) = (i64::from(board.bounds().0), i64::from(board.bounds().1));
    let outer = (most - least + 2) / 3;
    move |value| i64::from(value >= least + outer) + i64::from(value > most - outer)
}

impl Posting<'_> {
    fn neighbours_in(
        &mut self,
        line: &[Cell],
        holds: impl Fn(i64, i64) -> bool + Copy + Send + Sync + 'static,
    ) {
        line.windows(2).for_each(|pair| self.pair(pair[0], pair[1], holds));
    }

    fn same_sum(&mut self, left: &[Cell], right: &[Cell]) {
        let side = |weight: i64, cells: &[Cell]| {
            self.vars(cells).into_iter().map(move |var| (weight, var))
        };
        self.add(Sum::weighted(side(1, left).chain(side(-1, right)), 0..=0));
    }

    /// With a single cell, each other group need only match that. Without one, each matches the
    /// few before it.
    fn same_sums(&mut self, groups: &[Vec<Cell>]) {
        const MOST_PARTNERS: usize = 8;
        let single = groups.iter().position(|group| group.len() == 1);
        for (at, group) in groups.iter().enumerate().filter(|&(at, _)| Some(at) != single) {
            let partners =
                single.map_or(at.saturating_sub(MOST_PARTNERS)..at, |single| single..single + 1);
            groups[partners].iter().for_each(|partner| self.same_sum(partner, group));
        }
    }
}
