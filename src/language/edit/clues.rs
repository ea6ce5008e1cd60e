//! Writes and erases printed clues, in whichever tables hold them.

use super::{Entries, Manuscript, Splice};
use crate::grid::{Cell, Direction, Spot};
use crate::language::clues::{entries_of, example_of};
use crate::language::error::{Fault, Span};
use crate::language::load;
use crate::language::parser::side_name;
use crate::language::syntax::{Action, ClueTable};

/// Whether a table is of the form that has an entry for a spot.
fn has_room(table: &ClueTable, spot: Spot) -> bool {
    match spot {
        Spot::Cell(_) | Spot::Region(_) => table.side.is_none() && !table.is_list,
        Spot::Side(_, way) => table.side == Some(way),
        Spot::Between(..) => table.is_list,
    }
}

impl Manuscript<'_> {
    /// Each `clues` table, with the span of its statement.
    fn clue_tables(&self) -> Result<Vec<(Span, ClueTable<'_>)>, Fault> {
        let tables = self.statements()?.into_iter().filter_map(|own| match own.action {
            Action::Clues(table) => Some((own.span, table)),
            _ => None,
        });
        Ok(tables.collect())
    }

    /// Whether any table is for one kind of clue alone.
    pub fn has_tables_by_kind(&self) -> Result<bool, Fault> {
        Ok(self.clue_tables()?.iter().any(|own| own.1.kind.is_some()))
    }

    /// An entry of each kind of clue that the puzzle has.
    pub fn clue_examples(&self) -> Vec<String> {
        let files = self.puzzle.layout.sheet.iter().flat_map(|own| load::parse(&own.script));
        let statements = files.flatten().flat_map(|file| file.statements);
        let examples = statements.filter_map(|own| match own.action {
            Action::Clue(kind) => Some(example_of(&kind)),
            _ => None,
        });
        examples.collect()
    }

    /// Erases what is printed at these spots. A region's clue goes with any of its cells.
    pub fn erase_clues(&mut self, spots: &[Spot]) -> Result<(), Fault> {
        let board = self.puzzle.board();
        let printed = self.puzzle.layout.sheet.iter().flat_map(|sheet| &sheet.clues);
        let region_of = |spot: Spot| match spot {
            Spot::Cell(cell) | Spot::Region(cell) => board.region_of(cell),
            _ => None,
        };
        let of_regions = Vec::from_iter(printed.filter(|clue| {
            matches!(clue.spot, Spot::Region(_))
                && spots.iter().any(|&own| region_of(own) == region_of(clue.spot))
        }));
        let is_erased = |spot: Spot, entry: &str| {
            spots.contains(&spot)
                || of_regions
                    .iter()
                    .any(|own| region_of(own.spot) == region_of(spot) && own.entry == entry)
        };
        let mut splices: Vec<Splice> = Vec::new();
        for (statement, table) in self.clue_tables()? {
            let entries = entries_of(&self.text, &table, board)?;
            let erased = entries.iter().filter(|own| is_erased(own.0, &self.text[own.1.range()]));
            let erased = Vec::from_iter(erased.map(|own| own.1));
            if table.is_list && erased.len() == entries.len() {
                splices.push((self.lines_of(statement), String::new()));
            } else if table.is_list {
                splices.extend(erased.into_iter().map(|own| (self.with_place(own), String::new())));
            } else {
                let blank =
                    |own: Span| format!("{:>1$}", ".", self.text[own.range()].chars().count());
                splices.extend(erased.into_iter().map(|own| (own.range(), blank(own))));
            }
        }
        self.splice(splices);
        Ok(())
    }

    /// An entry of a list and the place before it, or their whole line if it has nothing else.
    fn with_place(&self, entry: Span) -> std::ops::Range<usize> {
        let before = self.text[..entry.0].trim_end();
        let span = Span(before.trim_end_matches(|c: char| !c.is_whitespace()).len(), entry.1);
        let lines = self.lines_of(span);
        if self.text[lines.clone()].trim() == &self.text[span.range()] {
            lines
        } else {
            span.range()
        }
    }

    /// The texts that have this entry at a blank spot: one for each table with room for it, and one
    /// with a new table. A table may be for one kind of clue alone, so not all of them can be read.
    pub fn with_clue(&self, spot: Spot, entry: &str) -> Result<Vec<Self>, Fault> {
        let mut texts = Vec::new();
        for (statement, table) in self.clue_tables()?.iter().filter(|own| has_room(&own.1, spot)) {
            let splices = match spot {
                Spot::Cell(cell) | Spot::Region(cell) => self.changes_to_grid(
                    &table.rows,
                    false,
                    &Entries::from_iter([(cell, entry.into())]),
                )?,
                Spot::Side(..) => {
                    let all = entries_of(&self.text, table, self.puzzle.board())?.into_iter();
                    all.filter(|own| own.0 == spot)
                        .map(|own| (own.1.range(), entry.into()))
                        .collect()
                }
                Spot::Between(a, b) => {
                    let (end, indent) =
                        (self.lines_of(*statement).end, self.indent_of(table.rows[0]));
                    vec![(end..end, format!("{indent}{a}/{b} {entry}\n"))]
                }
            };
            let mut changed = self.clone();
            changed.splice(splices);
            texts.push(changed);
        }
        let mut apart = self.clone();
        match spot {
            Spot::Cell(cell) | Spot::Region(cell) => {
                apart.add_grid_table("clues", &Entries::from_iter([(cell, entry.into())]))?
            }
            Spot::Side(cell, way) => apart.add_side_table(cell, way, entry)?,
            Spot::Between(a, b) => apart.insert_table(&format!("clues at\n  {a}/{b} {entry}"))?,
        }
        texts.push(apart);
        Ok(texts)
    }

    fn add_side_table(&mut self, cell: Cell, way: Direction, entry: &str) -> Result<(), Fault> {
        let board = self.puzzle.board();
        let (count, at) = match way.step() {
            (0, _) => (board.height(), cell.row()),
            _ => (board.width(), cell.column()),
        };
        let row = Vec::from_iter((1..=count).map(|own| if own == at { entry } else { "." }));
        self.insert_table(&format!("clues {}\n  {}", side_name(way), row.join(" ")))
    }
}
