//! Chaos construction: a jigsaw whose regions are part of the solution. A variable for each cell
//! holds the number of its region.

use super::rule_on;
use crate::csp::{Adjacency, Comparison, Condition, Op, Partition, Tree, Var};
use crate::grid::{Arg, Cap, Cell, Form, Posting, Rule, Shape};

/// The grid falls into connected regions of `size` cells, in which no value repeats. `regions` has
/// a variable for each cell, in reading order. They number the regions in the order of their first
/// cells, from the least value that they can take.
pub fn chaos_construction(size: usize, regions: impl IntoIterator<Item = Cell>) -> Rule {
    let regions: Vec<Cell> = regions.into_iter().collect();
    let (count, args) =
        (regions.len(), vec![Arg::Number(size as i64), Arg::Cells(regions.clone())]);
    let shapes = vec![Shape::Regions(regions.clone())];
    let post = move |to: &mut Posting| {
        let ends = to.board.adjacent().into_iter().map(|pair| pair.map(|cell| to.var(cell).0));
        let (graph, cells) = (Adjacency::new(count, ends.collect()), to.vars(to.board.cells()));
        let first = to.board.values_of(regions[0]).min().unwrap_or(0);
        to.add(Partition::new(graph, &to.vars(&regions), &cells, size, first));
    };
    Rule::new(Form::Call("chaos_construction", args), post)
        .needing("a variable for each cell", move |board| count > 0 && board.cells().len() == count)
        .needing("a size that divides the number of cells", move |_| size > 0 && count % size == 0)
        .weighing(|_, cells| 4 * cells.min(400))
        .drawn(shapes)
}

fn apply(op: Op<Var>, operands: impl IntoIterator<Item = Tree<Var>>) -> Tree<Var> {
    Tree::apply(op, operands.into_iter().collect()).expect("counts are far from overflowing")
}

impl Posting<'_> {
    fn tree(&self, cell: Cell) -> Tree<Var> {
        Tree::variable(self.var(cell), self.board.values_of(cell))
    }

    fn compared(&self, a: Cell, comparison: Comparison, b: Cell) -> Tree<Var> {
        apply(Op::Compare(comparison), [self.tree(a), self.tree(b)])
    }

    /// It stays one condition, so that the compiler sees which regions it compares.
    fn holds_total(
        &mut self,
        counter: Cell,
        offset: i64,
        terms: impl IntoIterator<Item = Tree<Var>>,
    ) {
        let terms = Vec::from_iter(terms.into_iter().chain([Tree::number(offset)]));
        let total = apply(Op::Sum(vec![1; terms.len()]), terms);
        self.add(Condition::new(apply(Op::Compare(Comparison::Eq), [total, self.tree(counter)])));
    }
}

fn mark(cell: Cell, cap: Cap) -> Vec<Shape> {
    Vec::from_iter(cell.has_position().then_some(Shape::Cap(cell, cap)))
}

/// `counter` holds how far a region runs along some arms, which all start at one cell's variable.
/// That cell counts as `own`, which is 1 or 0.
pub fn chaos_arrow(counter: Cell, own: u8, arms: Vec<Vec<Cell>>) -> Rule {
    let start = arms.first().and_then(|arm| arm.first()).copied();
    let share_start = start.is_some() && arms.iter().all(|arm| arm.first().copied() == start);
    let args = vec![Arg::Cell(counter), Arg::Number(own.into()), Arg::groups(&arms)];
    let post = move |to: &mut Posting| {
        let run = |arm: &Vec<Cell>| {
            apply(
                Op::Leading,
                arm.windows(2).map(|pair| to.compared(pair[0], Comparison::Eq, pair[1])),
            )
        };
        let runs = Vec::from_iter(arms.iter().map(run));
        to.holds_total(counter, own.into(), runs);
    };
    Rule::new(Form::Call("chaos_arrow", args), post)
        .needing("arms that share their start", move |_| share_start)
        .drawn(mark(counter, Cap::Peak))
}

/// `counter` holds how many of `regions` are the same as the first. That one counts as `own`, which
/// is 1 or 0.
pub fn chaos_count(counter: Cell, own: u8, regions: impl IntoIterator<Item = Cell>) -> Rule {
    let post = move |to: &mut Posting, regions: &[Cell]| {
        let same = Vec::from_iter(
            regions[1..].iter().map(|&other| to.compared(regions[0], Comparison::Eq, other)),
        );
        to.holds_total(counter, own.into(), same);
    };
    let clues = [Arg::Cell(counter), Arg::Number(own.into())];
    rule_on::<1>("chaos_count", clues, regions, post, |_| mark(counter, Cap::Ring))
}

/// As [`count_distinct`](super::count_distinct), and far quicker on the variables of regions.
pub fn count_regions(counter: Cell, regions: impl IntoIterator<Item = Cell>) -> Rule {
    let post = move |to: &mut Posting, regions: &[Cell]| {
        let is_new = |at: usize| {
            apply(
                Op::And,
                regions[..at].iter().map(|&other| to.compared(regions[at], Comparison::Ne, other)),
            )
        };
        let firsts = Vec::from_iter((1..regions.len()).map(is_new));
        to.holds_total(counter, 1, firsts);
    };
    rule_on::<1>("count_regions", [Arg::Cell(counter)], regions, post, |_| {
        mark(counter, Cap::Square)
    })
    .weighing(|_, cells| cells)
}
