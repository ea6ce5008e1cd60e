//! Changes the entries of `givens`, `regions` and `clues` tables.

use super::{Manuscript, Splice};
use crate::grid::Cell;
use crate::language::error::{Fault, Span};
use crate::language::shape::grid_entries;
use crate::language::syntax::Action;
use rustc_hash::FxHashMap;

/// New entries, by their cells.
pub(crate) type Entries = FxHashMap<Cell, String>;

/// Each row's entries, set right in columns of one width.
fn aligned(entries: &[&str], width: usize) -> Vec<String> {
    let longest = entries.iter().map(|entry| entry.chars().count()).max().unwrap_or(1);
    let row = |row: &[&str]| Vec::from_iter(row.iter().map(|own| format!("{own:>longest$}")));
    entries.chunks(width).map(|own| row(own).join(" ")).collect()
}

impl Manuscript<'_> {
    /// Writes entries in `givens`.
    pub fn set_givens(&mut self, entries: &Entries) -> Result<(), Fault> {
        self.set_table("givens", entries, |action| match action {
            Action::Givens(rows) => Some(rows),
            _ => None,
        })
    }

    /// Writes labels in `regions`.
    pub fn set_regions(&mut self, entries: &Entries) -> Result<(), Fault> {
        self.set_table("regions", entries, |action| match action {
            Action::Regions(rows) => Some(rows),
            _ => None,
        })
    }

    fn set_table(
        &mut self,
        heading: &str,
        entries: &Entries,
        rows_of: impl Fn(Action) -> Option<Vec<Span>>,
    ) -> Result<(), Fault> {
        let rows = self.statements()?.into_iter().find_map(|own| rows_of(own.action));
        match rows {
            Some(rows) => self.splice(self.changes_to_grid(&rows, true, entries)?),
            None => self.add_grid_table(heading, entries)?,
        }
        Ok(())
    }

    /// Adds a table with an entry for each cell, unless it would be blank.
    pub(super) fn add_grid_table(&mut self, heading: &str, entries: &Entries) -> Result<(), Fault> {
        if entries.values().all(|entry| entry == ".") {
            return Ok(());
        }
        let (height, width) = (self.puzzle.board().height(), self.puzzle.board().width());
        let mut all = vec!["."; height * width];
        for (cell, entry) in entries {
            all[(cell.row() - 1) * width + cell.column() - 1] = entry;
        }
        self.insert_table(&format!("{heading}\n  {}", aligned(&all, width).join("\n  ")))
    }

    /// An entry as long as the old one takes its place. For any other, the rows are set out afresh.
    pub(super) fn changes_to_grid(
        &self,
        rows: &[Span],
        may_group: bool,
        entries: &Entries,
    ) -> Result<Vec<Splice>, Fault> {
        let (height, width) = (self.puzzle.board().height(), self.puzzle.board().width());
        let old = grid_entries(&self.text, rows, height, width, may_group)?;
        let changed =
            old.iter().filter_map(|own| Some((own.2.range(), entries.get(&own.0)?.clone())));
        let changed: Vec<Splice> = changed.collect();
        if changed.iter().all(|(range, new)| range.len() == new.len()) {
            return Ok(changed);
        }
        let all =
            Vec::from_iter(old.iter().map(|own| entries.get(&own.0).map_or(own.1, |new| new)));
        let indents = rows.iter().map(|&row| self.indent_of(row));
        let indent = indents.min_by_key(|indent| indent.len()).unwrap_or_default();
        let rows = rows.iter().zip(aligned(&all, width));
        Ok(rows
            .map(|(&row, new)| (self.lines_of(row).start..row.1, format!("{indent}{new}")))
            .collect())
    }
}
