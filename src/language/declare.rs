//! Builds the puzzle: first its grid from the declarations, wherever they stand, then its rules.

use super::compile;
use super::error::{At, Fault, Span};
use super::evaluate::{Evaluator, Scope};
use super::functions::cell_item;
use super::item::Item;
use super::syntax::{Action, Name, Statement};
use super::term::{Op, Term};
use crate::csp::{Domain, Value};
use crate::grid::{Board, Cell, Form, Puzzle, Rule, cell, limits};
use std::collections::BTreeMap;

pub(super) fn build(source: &str, statements: &[Statement]) -> Result<Puzzle, Fault> {
    let mut scope = Scope::default();
    for statement in statements {
        if let Action::Rule(name, parameters, body) = &statement.action
            && scope.own_rules.insert(name.text, (parameters, body)).is_some()
        {
            return Err(name.span.fault(format!("the rule `{:.40}` is defined twice", name.text)));
        }
    }
    let mut puzzle = Declarations::gather(statements)?.grid(source, statements, &scope)?;
    for statement in statements {
        let (span, mut evaluator) =
            (statement.span, Evaluator { scope: &mut scope, board: puzzle.board() });
        let text = || source[span.range()].to_string();
        match &statement.action {
            Action::Title(title) => _ = puzzle.set_title(title),
            Action::Var(names, sources) => {
                let values = evaluator.domain(sources, span)?;
                for name in names {
                    let cell = puzzle.variable(name.text, values.clone()).at(name.span)?;
                    define(&mut scope, *name, cell_item(cell, puzzle.board(), name.span)?)?;
                }
            }
            Action::Let(name, value) => {
                let item = evaluator.operand(value)?.item;
                define(&mut scope, *name, item)?;
                puzzle.edit().definitions.push(text());
            }
            Action::Rule(..) => puzzle.edit().definitions.push(text()),
            Action::For(..) | Action::If(..) | Action::Holds(_) => {
                let mut conditions = Vec::new();
                evaluator.run(std::slice::from_ref(statement), &mut conditions)?;
                let parts = conjuncts(conditions)
                    .into_iter()
                    .map(|condition| compile::rule(condition, puzzle.board()));
                puzzle.add(Rule::of(Form::Statement(text(), parts.collect()))).at(span)?;
            }
            _ => {}
        }
    }
    if puzzle.board().places().is_empty() {
        let start = statements.first().map_or(Span(0, 0), |statement| statement.span);
        return Err(start
            .fault("expected a grid or a variable")
            .hint("start with `sudoku 9`, `latin 5`, `grid 3x4` or `var a in 1..9`"));
    }
    Ok(puzzle)
}

/// The names that `let` defines with no need of the grid, which can therefore shape it. Any fault
/// is reported later, when the statement is read in its turn.
fn constants<'a, 't, 's: 'a>(
    statements: impl Iterator<Item = &'a Statement<'s>>,
    rules: &Scope<'t, 's>,
    bare: &Board,
) -> Scope<'t, 's> {
    let mut scope = Scope::default();
    scope.own_rules.clone_from(&rules.own_rules);
    for statement in statements {
        if let Action::Let(name, value) = &statement.action {
            match (Evaluator { scope: &mut scope, board: bare }).operand(value) {
                Ok(operand) => _ = scope.globals.insert(name.text, operand.item),
                Err(_) => scope.unwind(),
            }
        }
    }
    scope
}

fn define<'s>(scope: &mut Scope<'_, 's>, name: Name<'s>, item: Item) -> Result<(), Fault> {
    let earlier = scope.globals.insert(name.text, item);
    earlier
        .map_or(Ok(()), |_| Err(name.span.fault(format!("`{:.40}` is defined twice", name.text))))
}

/// Splits each `and`, so that its parts get names and drawings of their own.
fn conjuncts(mut pending: Vec<Term>) -> Vec<Term> {
    let mut parts = Vec::new();
    pending.reverse();
    while let Some(condition) = pending.pop() {
        match condition.op {
            Op::And => pending.extend(condition.operands.iter().rev().cloned()),
            _ => parts.push(condition),
        }
    }
    parts
}

#[derive(Default)]
struct Declarations<'t, 's> {
    shape: Option<&'t Statement<'s>>,
    values: Option<&'t Statement<'s>>,
    givens: Option<&'t Statement<'s>>,
    regions: Option<&'t Statement<'s>>,
}

impl<'t, 's> Declarations<'t, 's> {
    fn gather(statements: &'t [Statement<'s>]) -> Result<Self, Fault> {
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

    fn grid(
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
        let ((height, width), boxes) = match *action {
            Action::Sudoku(side, boxes) => ((side, side), boxes),
            Action::Grid(size, boxes) => (size, boxes),
            Action::Latin(side) => ((side, side), None),
            _ => unreachable!("only these are gathered as the shape"),
        };
        let (is_sudoku, is_plain) =
            (matches!(action, Action::Sudoku(..)), matches!(action, Action::Grid(..)));
        limits::SIDE.check(height.max(width)).at(span)?;
        if height * width == 0 {
            return Err(span.fault("expected a grid of at least one cell"));
        }
        let values = match self.values {
            Some(Statement { action: Action::Values(sources), span }) => {
                let above = statements.iter().take_while(|above| above.span.0 < span.0);
                let mut scope = constants(above, scope, bare.board());
                let mut evaluator = Evaluator { scope: &mut scope, board: bare.board() };
                evaluator.domain(sources, *span).map_err(|fault| {
                    if fault.message.starts_with("unknown name") {
                        fault.hint("`values` can use a `let` above it that needs no cells")
                    } else {
                        fault
                    }
                })?
            }
            _ if is_plain => {
                return Err(span
                    .fault("expected the grid's values")
                    .hint("add a line such as `values 1..9`"));
            }
            _ => (1..=height as Value).into(),
        };
        let givens = table(source, self.givens, height, width)?;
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
            let value = text.parse().map_err(|_| {
                span.fault(format!("expected a number, `.` or `x`, found `{text:.20}`"))
            })?;
            puzzle.give(cell, value).at(span)?;
        }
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
