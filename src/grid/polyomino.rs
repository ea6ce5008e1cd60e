//! Shapes made of cells, wherever they lie.

use super::cell::Cell;
use std::collections::BTreeSet;
use std::fmt;

/// Rows and columns, sorted, with the least of each at 0. The cells need not be connected.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Polyomino(Vec<(isize, isize)>);

impl Polyomino {
    fn new(cells: impl Iterator<Item = (isize, isize)> + Clone) -> Polyomino {
        let (top, left) = cells
            .clone()
            .fold((isize::MAX, isize::MAX), |least, own| (least.0.min(own.0), least.1.min(own.1)));
        Polyomino(
            BTreeSet::from_iter(cells.map(|own| (own.0 - top, own.1 - left))).into_iter().collect(),
        )
    }

    /// From rows of `x` and `.`, with `/` between them.
    pub fn written(text: &str) -> Option<Polyomino> {
        let rows = text.split('/').zip(0..);
        let cells = rows.flat_map(|(text, row)| {
            text.chars().zip(0..).filter(|own| own.0 != '.').map(move |own| (row, own.1))
        });
        (text.contains('x') && text.chars().all(|own| "x./".contains(own)))
            .then(|| Polyomino::new(cells))
    }

    /// Each shape of so many connected cells, once for all its turns and flips.
    pub fn all_of_size(size: usize) -> BTreeSet<Polyomino> {
        let grown = |shape: &Polyomino| {
            let beside = shape.0.iter().flat_map(|&(row, column)| {
                [(row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)]
            });
            let larger = beside
                .filter(|own| !shape.0.contains(own))
                .map(|own| Polyomino::new(shape.0.iter().copied().chain([own])));
            Vec::from_iter(larger.filter_map(|own| own.orientations(true, true).pop_first()))
        };
        (1..size).fold([Polyomino(vec![(0, 0)])].into(), |shapes, _| {
            shapes.iter().flat_map(grown).collect()
        })
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn orientations(&self, turns: bool, flips: bool) -> BTreeSet<Polyomino> {
        let turned = |shape: &Polyomino| {
            Some(Polyomino::new(shape.0.iter().map(|&(row, column)| (column, -row))))
        };
        let flipped = Polyomino::new(self.0.iter().map(|&(row, column)| (row, -column)));
        let faces = std::iter::once(self.clone()).chain(flips.then_some(flipped));
        faces
            .flat_map(|face| {
                std::iter::successors(Some(face), turned).take(if turns { 4 } else { 1 })
            })
            .collect()
    }

    /// Each way to lay it, as it is, on some sorted cells.
    pub fn placements(&self, cells: &[Cell]) -> Vec<Vec<Cell>> {
        let laid = |first: &Cell| {
            let at = |&(row, column): &(isize, isize)| {
                first
                    .shifted(row, column - self.0[0].1)
                    .filter(|own| cells.binary_search(own).is_ok())
            };
            self.0.iter().map(at).collect()
        };
        cells.iter().filter_map(laid).collect()
    }
}

impl fmt::Display for Polyomino {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bottom, right) =
            self.0.iter().fold((0, 0), |most, own| (most.0.max(own.0), most.1.max(own.1)));
        let row = |row| {
            String::from_iter(
                (0..=right).map(|column| if self.0.contains(&(row, column)) { 'x' } else { '.' }),
            )
        };
        f.write_str(&Vec::from_iter((0..=bottom).map(row)).join("/"))
    }
}
