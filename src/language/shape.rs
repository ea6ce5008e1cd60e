//! The grid, from its declarations, wherever they stand.

use super::error::{At, Fault, Span};
use super::evaluate::Evaluator;
use super::scope::Scope;
use super::syntax::{Action, Expr, Form, Size, Statement};
use crate::csp::{Domain, Value};
use crate::grid::{Board, Cell, Puzzle, cell, limits};
use std::collections::BTreeMap;

/// Evaluates part of a statement, with the names above it that need no grid. A fault in one of those
/// is reported later, when it is read in its turn.
fn before_grid<'s, T>(
    above: &[&Statement<'s>],
    rules: &Scope<'_, 's>,
    board: &Board,
    evaluate: impl FnOnce(&mut Evaluator<'_, '_, 's>) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let mut scope = Scope::default();
    scope.own_rules.clone_from(&rules.own_rules);
    for statement in above {
        match &statement.action {
            Action::Let(name, value) => match Evaluator::new(&mut scope, board).operand(value) {
                Ok(operand) => _ = scope.define(*name, operand.item),
                Err(_) => scope.unwind(),
            },
            Action::Enum(name, labels) => _ = scope.enumerate(*name, labels),
            _ => {}
        }
    }
    evaluate(&mut Evaluator::new(&mut scope, board)).map_err(|fault| {
        if fault.message.starts_with("unknown name") {
            fault.hint("the grid can use a `let` or an `enum` above it that needs no cells")
        } else {
            fault
        }
    })
}

fn is_literal(expr: &Expr) -> bool {
    match &expr.form {
        Form::Range(ends) => ends.iter().all(is_literal),
        other => matches!(other, Form::Number(_)),
    }
}

/// The statements that could give a meaning to the names in one of them.
fn above<'a, 't, 's>(
    statements: &'a [&'t Statement<'s>],
    own: &Statement,
) -> &'a [&'t Statement<'s>] {
    let has_no_name = match &own.action {
        Action::Grid(size, None) => size.iter().all(is_literal),
        Action::Values(sources) => sources.iter().all(is_literal),
        _ => false,
    };
    &statements
        [..statements.iter().take_while(|other| !has_no_name && other.span != own.span).count()]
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
    pub givens: Option<&'t Statement<'s>>,
    regions: Option<&'t Statement<'s>>,
    /// Whether it has edges or layers, and so needs no values.
    is_drawn_on: bool,
}

impl<'t, 's> Declarations<'t, 's> {
    pub fn gather(statements: &[&'t Statement<'s>]) -> Result<Self, Fault> {
        let mut found = Declarations::default();
        for &statement in statements {
            found.is_drawn_on |=
                matches!(statement.action, Action::Edges { .. } | Action::Layer { .. });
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
        statements: &[&Statement<'s>],
        scope: &Scope<'t, 's>,
    ) -> Result<Puzzle, Fault> {
        let bare = Puzzle::grid(0, 0, Domain::default()).at(Span(0, 0))?;
        let Some(shape @ &Statement { span, ref action }) = self.shape else {
            let stray = self.givens.or(self.regions).or(self.values);
            return stray.map_or(Ok(bare), |stray| {
                Err(stray.span.fault("this needs a grid").hint("declare one, such as `sudoku 9`"))
            });
        };
        let (size @ (height, width), boxes) =
            before_grid(above(statements, shape), scope, bare.board(), |evaluator| {
                sizes(action, evaluator)
            })?;
        let (is_sudoku, is_plain) =
            (matches!(action, Action::Sudoku(..)), matches!(action, Action::Grid(..)));
        limits::SIDE.check(height.max(width)).at(span)?;
        if height * width == 0 {
            return Err(span.fault("expected a grid of at least one cell"));
        }
        let givens = table(source, self.givens, size)?;
        let holes: Vec<Cell> = givens
            .iter()
            .filter(|entry| entry.1.eq_ignore_ascii_case("x"))
            .map(|entry| entry.0)
            .collect();
        let with_values = |values: Domain| {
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
            self.set_regions(source, &mut puzzle, is_sudoku && holes.is_empty()).map(|()| puzzle)
        };
        let (values, enumeration) = match self.values {
            Some(own @ Statement { action: Action::Values(sources), .. }) => {
                // The values may depend on the grid's shape.
                let outline =
                    if sources.iter().all(is_literal) { bare } else { with_values([0].into())? };
                before_grid(above(statements, own), scope, outline.board(), |evaluator| {
                    Ok((evaluator.domain(sources)?, evaluator.enumeration(sources)))
                })?
            }
            _ if is_plain && self.is_drawn_on => ([0].into(), None),
            _ if is_plain => {
                return Err(span
                    .fault("expected the grid's values")
                    .hint("add a line such as `values 1..9`"));
            }
            _ => ((1..=height as Value).into(), None),
        };
        let labels = enumeration.as_ref().map_or(&[][..], |own| &own.labels);
        if labels.iter().any(|label| label.eq_ignore_ascii_case("x")) && !givens.is_empty() {
            return Err(span.fault("a value named `x` cannot be told from a hole among the givens"));
        }
        let (mut puzzle, has_values) = (with_values(values)?, self.values.is_some() || !is_plain);
        for (cell, text, span) in
            givens.into_iter().filter(|entry| !matches!(entry.1, "." | "x" | "X"))
        {
            let named = labels.iter().zip(1..).find(|own| own.0 == text).map(|own| own.1);
            let value = named.or(text.parse().ok()).filter(|_| has_values).ok_or_else(|| {
                span.fault(format!(
                    "expected {}`.` or `x`, found `{text:.20}`",
                    if has_values { "a number, " } else { "" }
                ))
            })?;
            puzzle.give(cell, value).at(span)?;
        }
        let board = &mut puzzle.edit().board;
        (board.enumeration, board.has_values) = (enumeration, has_values);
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
        for (cell, label, span) in table(source, self.regions, (board.height(), board.width()))? {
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

type Entry<'s> = (Cell, &'s str, Span);

fn table<'s>(
    source: &'s str,
    statement: Option<&Statement>,
    (height, width): Lengths,
) -> Result<Vec<Entry<'s>>, Fault> {
    match statement {
        Some(Statement { action: Action::Givens(rows) | Action::Regions(rows), .. }) => {
            grid_entries(source, rows, height, width, true)
        }
        _ => Ok(Vec::new()),
    }
}

fn span_of(word: &str, source: &str) -> Span {
    let start = word.as_ptr().addr() - source.as_ptr().addr();
    Span(start, start + word.len())
}

pub(super) fn words(source: &str, row: Span) -> impl Iterator<Item = Span> {
    source[row.range()].split_whitespace().map(|word| span_of(word, source))
}

/// The entries of a table that must fill the grid. A row of single characters needs no spaces, and
/// with `may_group` it may have some between equal groups.
pub(super) fn grid_entries<'s>(
    source: &'s str,
    rows: &[Span],
    height: usize,
    width: usize,
    may_group: bool,
) -> Result<Vec<Entry<'s>>, Fault> {
    if rows.len() != height {
        return Err(rows[height.min(rows.len() - 1)]
            .fault(format!("expected {height} rows, found {}", rows.len())));
    }
    let mut entries = Vec::with_capacity(height * width);
    for (&span, row) in rows.iter().zip(1..) {
        let text = &source[span.range()];
        let mut words: Vec<&str> = text.split_whitespace().collect();
        let is_packed = words.len() != width
            && (may_group || words.len() == 1)
            && words.iter().all(|word| word.len() > 1 && word.len() == words[0].len());
        if is_packed {
            words = text.matches(|c: char| !c.is_whitespace()).collect();
        }
        if words.len() != width {
            return Err(
                span.fault(format!("expected {width} entries in this row, found {}", words.len()))
            );
        }
        entries.extend(
            words
                .into_iter()
                .zip(1..)
                .map(|(word, column)| (cell(row, column), word, span_of(word, source))),
        );
    }
    Ok(entries)
}
