//! The grid, from its declarations, wherever they stand.

use super::error::{At, Fault, Span};
use super::evaluate::Evaluator;
use super::scope::Scope;
use super::syntax::{Action, Expr, Size, Statement};
use crate::csp::{Domain, Value};
use crate::grid::{Board, Cell, Puzzle, cell, limits};
use std::collections::BTreeMap;

/// Evaluates part of a statement, with the names above it that need no grid. A fault in one of those
/// is reported later, when it is read in its turn.
fn before_grid<'s, T>(
    statements: &[Statement<'s>],
    span: Span,
    rules: &Scope<'_, 's>,
    board: &Board,
    evaluate: impl FnOnce(&mut Evaluator<'_, '_, 's>) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let mut scope = Scope::default();
    scope.own_rules.clone_from(&rules.own_rules);
    for statement in statements.iter().take_while(|above| above.span.0 < span.0) {
        match &statement.action {
            Action::Let(name, value) => {
                match (Evaluator { scope: &mut scope, board }).operand(value) {
                    Ok(operand) => _ = scope.define(*name, operand.item),
                    Err(_) => scope.unwind(),
                }
            }
            Action::Enum(name, labels) => _ = scope.enumerate(*name, labels),
            _ => {}
        }
    }
    evaluate(&mut Evaluator { scope: &mut scope, board }).map_err(|fault| {
        if fault.message.starts_with("unknown name") {
            fault.hint("the grid can use a `let` or an `enum` above it that needs no cells")
        } else {
            fault
        }
    })
}

type Lengths = (usize, usize);

/// The height and width of the grid, and of any boxes.
fn sizes<'s>(
    action: &Action<'s>,
    evaluator: &mut Evaluator<'_, '_, 's>,
) -> Result<(Lengths, Option<Lengths>), Fault> {
    let mut size = |height: &Expr<'s>, width: &Expr<'s>| {
        Ok::<_, Fault>((evaluator.operand(height)?.small()?, evaluator.operand(width)?.small()?))
    };
    let (grid, boxes): (Lengths, &Option<Size>) = match action {
        Action::Sudoku(side, boxes) => (size(side, side)?, boxes),
        Action::Grid([height, width], boxes) => (size(height, width)?, boxes),
        Action::Latin(side) => (size(side, side)?, &None),
        _ => unreachable!("only these are gathered as the shape"),
    };
    Ok((grid, boxes.as_ref().map(|[height, width]| size(height, width)).transpose()?))
}

#[derive(Default)]
pub(super) struct Declarations<'t, 's> {
    shape: Option<&'t Statement<'s>>,
    values: Option<&'t Statement<'s>>,
    givens: Option<&'t Statement<'s>>,
    regions: Option<&'t Statement<'s>>,
}

impl<'t, 's> Declarations<'t, 's> {
    pub fn gather(statements: &'t [Statement<'s>]) -> Result<Self, Fault> {
        let mut found = Declarations::default();
        for statement in statements {
            let (slot, what) = match statement.action {
                Action::Sudoku(..) | Action::Latin(_) | Action::Grid(..) => {
                    (&mut found.shape, "a grid")
                }
                Action::Values(_) => (&mut found.values, "its values"),
                Action::Givens(_) => (&mut found.givens, "its givens"),
                Action::Regions(_) => (&mut found.regions, "its regions"),
                _ => continue,
            };
            if slot.replace(statement).is_some() {
                return Err(statement
                    .span
                    .fault(format!("the puzzle already has {what}"))
                    .hint("a line of `---` separates two puzzles"));
            }
        }
        Ok(found)
    }

    pub fn grid(
        &self,
        source: &str,
        statements: &[Statement<'s>],
        scope: &Scope<'t, 's>,
    ) -> Result<Puzzle, Fault> {
        let bare = Puzzle::grid(0, 0, Domain::default()).at(Span(0, 0))?;
        let Some(&Statement { span, ref action }) = self.shape else {
            let stray = self.values.or(self.givens).or(self.regions);
            return stray.map_or(Ok(bare), |stray| {
                Err(stray.span.fault("this needs a grid").hint("declare one, such as `sudoku 9`"))
            });
        };
        let ((height, width), boxes) =
            before_grid(statements, span, scope, bare.board(), |evaluator| {
                sizes(action, evaluator)
            })?;
        let (is_sudoku, is_plain) =
            (matches!(action, Action::Sudoku(..)), matches!(action, Action::Grid(..)));
        limits::SIDE.check(height.max(width)).at(span)?;
        if height * width == 0 {
            return Err(span.fault("expected a grid of at least one cell"));
        }
        let (values, enumeration) = match self.values {
            Some(Statement { action: Action::Values(sources), span }) => {
                before_grid(statements, *span, scope, bare.board(), |evaluator| {
                    Ok((evaluator.domain(sources)?, evaluator.enumeration(sources)))
                })?
            }
            _ if is_plain => {
                return Err(span
                    .fault("expected the grid's values")
                    .hint("add a line such as `values 1..9`"));
            }
            _ => ((1..=height as Value).into(), None),
        };
        let givens = table(source, self.givens, height, width)?;
        let labels = enumeration.as_ref().map_or(&[][..], |own| &own.labels);
        if labels.iter().any(|label| label.eq_ignore_ascii_case("x")) && !givens.is_empty() {
            return Err(span.fault("a value named `x` cannot be told from a hole among the givens"));
        }
        let holes: Vec<Cell> = givens
            .iter()
            .filter(|entry| entry.1.eq_ignore_ascii_case("x"))
            .map(|entry| entry.0)
            .collect();
        let mut puzzle = Puzzle::grid_with_holes(height, width, values, &holes).at(span)?;
        if let Some((box_height, box_width)) =
            boxes.or(is_sudoku.then(|| crate::sudoku::default_boxes(height)))
        {
            if is_sudoku && box_height.checked_mul(box_width) != Some(height) {
                return Err(span.fault(format!("expected boxes of {height} cells")));
            }
            puzzle.set_boxes(box_height, box_width).at(span)?;
        }
        puzzle.set_houses(!is_plain, is_sudoku);
        for (cell, text, span) in
            givens.into_iter().filter(|entry| !matches!(entry.1, "." | "x" | "X"))
        {
            let named = labels.iter().zip(1..).find(|own| own.0 == text).map(|own| own.1);
            let value = named.or(text.parse().ok()).ok_or_else(|| {
                span.fault(format!("expected a number, `.` or `x`, found `{text:.20}`"))
            })?;
            puzzle.give(cell, value).at(span)?;
        }
        puzzle.edit().board.enumeration = enumeration;
        self.set_regions(source, &mut puzzle, is_sudoku && holes.is_empty())?;
        Ok(puzzle)
    }

    fn set_regions(
        &self,
        source: &str,
        puzzle: &mut Puzzle,
        must_be_full: bool,
    ) -> Result<(), Fault> {
        let Some(statement) = self.regions else { return Ok(()) };
        let board = puzzle.board();
        let mut regions: BTreeMap<&str, (Span, Vec<Cell>)> = BTreeMap::new();
        for (cell, label, span) in table(source, self.regions, board.height(), board.width())? {
            if label != "." && board.var(cell).is_some() {
                regions.entry(label).or_insert((span, Vec::new())).1.push(cell);
            }
        }
        let side = board.height();
        if let Some((label, (span, cells))) =
            regions.iter().find(|(_, region)| must_be_full && region.1.len() != side)
        {
            return Err(span.fault(format!(
                "expected {side} cells in region `{label:.20}`, found {}",
                cells.len()
            )));
        }
        puzzle
            .set_regions(regions.into_values().map(|region| region.1).collect())
            .map(drop)
            .at(statement.span)
    }
}

/// The entries of a table that must fill the grid.
fn table<'s>(
    source: &'s str,
    statement: Option<&Statement>,
    height: usize,
    width: usize,
) -> Result<Vec<(Cell, &'s str, Span)>, Fault> {
    let Some(Statement { action: Action::Givens(rows) | Action::Regions(rows), .. }) = statement
    else {
        return Ok(Vec::new());
    };
    if rows.len() != height {
        return Err(rows[height.min(rows.len() - 1)]
            .fault(format!("expected {height} rows, found {}", rows.len())));
    }
    let mut entries = Vec::with_capacity(height * width);
    for (&span, row) in rows.iter().zip(1..) {
        let text = &source[span.range()];
        let mut words: Vec<&str> = text.split_whitespace().collect();
        let is_packed = words.len() != width
            && words.iter().all(|word| word.len() > 1 && word.len() == words[0].len());
        if is_packed {
            words = text.matches(|c: char| !c.is_whitespace()).collect();
        }
        if words.len() != width {
            return Err(
                span.fault(format!("expected {width} entries in this row, found {}", words.len()))
            );
        }
        for (word, column) in words.into_iter().zip(1..) {
            let start = span.0 + (word.as_ptr().addr() - text.as_ptr().addr());
            entries.push((cell(row, column), word, Span(start, start + word.len())));
        }
    }
    Ok(entries)
}
