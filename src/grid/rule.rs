//! A named rule: what it posts on the model, how it is written, and how it is drawn.

use super::board::Board;
use super::cell::Cell;
use super::error::PuzzleError;
use super::limits;
use super::posting::Posting;
use super::shape::Shape;
use crate::csp::{Constraint, Relation, Value, Var};
use std::fmt::{self, Write};
use std::sync::Arc;

/// An argument of a rule, as the puzzle language writes it.
#[derive(Clone, Debug)]
pub(crate) enum Arg {
    Number(i64),
    Cell(Cell),
    Cells(Vec<Cell>),
    List(Vec<Arg>),
    Text(String),
    /// Several arguments, with no cells, that many rules share.
    Spread(Arc<[Arg]>),
}

impl Arg {
    pub fn numbers<N: Into<i64>>(numbers: impl IntoIterator<Item = N>) -> Arg {
        Arg::List(numbers.into_iter().map(|number| Arg::Number(number.into())).collect())
    }

    pub fn groups(groups: &[Vec<Cell>]) -> Arg {
        Arg::List(groups.iter().cloned().map(Arg::Cells).collect())
    }

    fn collect_cells(&self, into: &mut Vec<Cell>) {
        match self {
            Arg::Cell(cell) => into.push(*cell),
            Arg::Cells(cells) => into.extend(cells),
            Arg::List(items) => items.iter().for_each(|item| item.collect_cells(into)),
            Arg::Number(_) | Arg::Text(_) | Arg::Spread(_) => {}
        }
    }

    fn write(&self, board: &Board, bare: bool, out: &mut String) {
        match self {
            Arg::Number(number) => _ = write!(out, "{number}"),
            Arg::Cell(cell) => out.push_str(&board.name(*cell)),
            Arg::Text(text) => {
                _ = write!(out, "\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
            }
            Arg::Cells(cells) if bare && !cells.is_empty() => {
                out.push_str(&runs(cells, board).join(", "))
            }
            Arg::Cells(cells) => match &runs(cells, board)[..] {
                [run] if cells.len() > 1 => out.push_str(run),
                _ => Arg::List(cells.iter().copied().map(Arg::Cell).collect())
                    .write(board, false, out),
            },
            Arg::Spread(args) => write_list(args, board, false, out),
            Arg::List(items) => {
                out.push('[');
                write_list(items, board, false, out);
                out.push(']');
            }
        }
    }
}

fn write_list(args: &[Arg], board: &Board, last_is_bare: bool, out: &mut String) {
    const WRAP: usize = 90;
    for (at, arg) in args.iter().enumerate() {
        if at > 0 {
            let is_long = out.len() > WRAP && !out.as_bytes()[out.len() - WRAP..].contains(&b'\n');
            out.push_str(if is_long { ",\n    " } else { ", " });
        }
        arg.write(board, last_is_bare && at + 1 == args.len(), out);
    }
}

/// Names the cells, with three or more in a straight line as a range.
fn runs(mut cells: &[Cell], board: &Board) -> Vec<String> {
    let mut runs = Vec::new();
    while let Some(&first) = cells.first() {
        let step = |pair: &[Cell]| {
            (pair[0].row() * pair[1].row() > 0).then(|| pair[0].distance_to(pair[1]))
        };
        let way =
            cells.get(..2).and_then(step).filter(|(down, right)| down.abs().max(right.abs()) == 1);
        let length =
            1 + cells.windows(2).take_while(|pair| way.is_some() && step(pair) == way).count();
        let length = if length < 3 { 1 } else { length };
        runs.push(if length == 1 {
            board.name(first)
        } else {
            format!("{first}..{}", cells[length - 1])
        });
        cells = &cells[length..];
    }
    runs
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// A built-in rule, by its name in the puzzle language.
    Call(&'static str, Vec<Arg>),
    Any(Vec<Rule>),
    All(Vec<Rule>),
    /// One statement of a `.puzzle` file, and the rules that it unfolds to.
    Statement(String, Vec<Rule>),
    /// Known only by a name.
    Named(String, Vec<Cell>),
}

/// The built-in rules that never go through their cells' values, and so take any range.
const ON_WIDE_VALUES: [&str; 7] =
    ["arrow", "cage", "distinct", "double_arrow", "equal_sums", "little_killer", "weighted_sum"];

type Post = dyn Fn(&mut Posting) + Send + Sync;
type Requirement = dyn Fn(&Board) -> bool + Send + Sync;

/// A clue or a rule of a [`Puzzle`](super::Puzzle). The built-in ones are in
/// [`variants`](crate::variants).
///
/// ```
/// use arcwise::{Puzzle, Rule, cell};
///
/// let mut puzzle = Puzzle::sudoku(4)?;
/// puzzle.add(Rule::relation("peak", cell(1, 1).to(cell(1, 3)), |v| v[0] < v[1] && v[1] > v[2]))?;
/// assert_eq!(puzzle.solver().count(None)?, 96);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Rule {
    pub(crate) form: Form,
    pub(crate) shapes: Vec<Shape>,
    pub(super) post: Option<Arc<Post>>,
    requirements: Vec<(&'static str, Arc<Requirement>)>,
    fan_out: Option<fn(&Board, usize) -> usize>,
    bulk: usize,
}

impl Rule {
    pub(crate) fn of(form: Form) -> Rule {
        Rule {
            form,
            shapes: Vec::new(),
            post: None,
            requirements: Vec::new(),
            fan_out: None,
            bulk: 0,
        }
    }

    pub(crate) fn new(form: Form, post: impl Fn(&mut Posting) + Send + Sync + 'static) -> Rule {
        Rule { post: Some(Arc::new(post)), ..Rule::of(form) }
    }

    /// A rule given as a test of the cells' values.
    pub fn relation(
        name: impl Into<String>,
        cells: impl IntoIterator<Item = Cell>,
        holds: impl Fn(&[Value]) -> bool + Send + Sync + 'static,
    ) -> Rule {
        let holds = Arc::new(holds);
        Rule::constraint(name, cells, move |vars| {
            let holds = holds.clone();
            Relation::new(vars, move |values| holds(values))
        })
    }

    /// A rule given as any constraint on the cells' variables.
    pub fn constraint<C: Constraint>(
        name: impl Into<String>,
        cells: impl IntoIterator<Item = Cell>,
        build: impl Fn(Vec<Var>) -> C + Send + Sync + 'static,
    ) -> Rule {
        let cells: Vec<Cell> = cells.into_iter().collect();
        Rule::new(Form::Named(name.into(), cells.clone()), move |to| to.add(build(to.vars(&cells))))
    }

    /// At least one of the rules holds.
    pub fn any(rules: impl IntoIterator<Item = Rule>) -> Rule {
        Rule::of(Form::Any(rules.into_iter().collect()))
    }

    /// All of the rules hold.
    pub fn all(rules: impl IntoIterator<Item = Rule>) -> Rule {
        Rule::of(Form::All(rules.into_iter().collect()))
    }

    pub(crate) fn drawn(mut self, shapes: impl IntoIterator<Item = Shape>) -> Rule {
        self.shapes.extend(shapes);
        self
    }

    /// Refuses the rule on a board where it makes no sense, saying that it `needs` something.
    pub(crate) fn needing(
        mut self,
        needs: &'static str,
        has: impl Fn(&Board) -> bool + Send + Sync + 'static,
    ) -> Rule {
        self.requirements.push((needs, Arc::new(has)));
        self
    }

    /// The rules within this one that must all hold.
    pub(crate) fn parts(&self) -> Option<&[Rule]> {
        match &self.form {
            Form::All(parts) | Form::Statement(_, parts) => Some(parts),
            _ => None,
        }
    }

    /// Visits the rules that hold whenever this one does, down to the smallest.
    pub(crate) fn for_each_leaf<'r>(&'r self, visit: &mut dyn FnMut(&'r Rule)) {
        match self.parts() {
            Some(parts) => parts.iter().for_each(|part| part.for_each_leaf(visit)),
            None => visit(self),
        }
    }

    /// The cells that it names, in order.
    pub(crate) fn cells(&self) -> Vec<Cell> {
        let mut cells = Vec::new();
        match &self.form {
            Form::Call(_, args) => args.iter().for_each(|arg| arg.collect_cells(&mut cells)),
            Form::Named(_, own) => cells.extend(own),
            Form::Any(parts) | Form::All(parts) | Form::Statement(_, parts) => {
                cells.extend(parts.iter().flat_map(Rule::cells));
            }
        }
        cells
    }

    /// Roughly how many variables its constraints will name, and so the memory that they will take.
    pub(crate) fn weight(&self, board: &Board) -> usize {
        const PER_CONSTRAINT: usize = 8;
        if let Form::Any(parts) | Form::All(parts) | Form::Statement(_, parts) = &self.form {
            return parts.iter().map(|part| part.weight(board)).fold(1, usize::saturating_add);
        }
        let named = self.cells().len();
        let each = self.fan_out.map_or(1, |fan_out| fan_out(board, named));
        let cells = if named == 0 && matches!(self.form, Form::Call(..)) {
            board.cells().len()
        } else {
            named
        };
        cells.saturating_mul(each).saturating_add(PER_CONSTRAINT + self.bulk)
    }

    /// Says what it weighs for each cell that it names, or for each of the grid's if it names none.
    pub(crate) fn weighing(self, each: fn(&Board, usize) -> usize) -> Rule {
        Rule { fan_out: Some(each), ..self }
    }

    /// Adds the weight of data that its few arguments stand for, such as a pattern's states.
    pub(crate) fn holding(self, bytes: usize) -> Rule {
        Rule { bulk: bytes / 32, ..self }
    }

    /// A name for people, such as "cage at r2c4" or "sandwich left of row 3".
    pub(crate) fn name(&self, board: &Board) -> String {
        let label = match &self.form {
            Form::Named(name, _) => return name.clone(),
            Form::Statement(_, parts)
                if matches!(parts[..], [Rule { form: Form::Call(..), .. }]) =>
            {
                return parts[0].name(board);
            }
            Form::Call("distinct", _) if self.cells().len() == 2 => {
                return self
                    .cells()
                    .iter()
                    .map(|&cell| board.name(cell))
                    .collect::<Vec<_>>()
                    .join(" != ");
            }
            Form::Statement(text, _) => {
                return text.split_whitespace().collect::<Vec<_>>().join(" ");
            }
            Form::Call(keyword, _) if keyword.starts_with("anti_") => keyword.replace('_', "-"),
            Form::Call(keyword, _) => keyword.replace('_', " "),
            Form::Any(_) => "choice".into(),
            Form::All(_) => "group".into(),
        };
        if let [Shape::Outside(line, _)] = &self.shapes[..]
            && let Some(place) = board.place_of_clue(line)
        {
            return format!("{label} {place}");
        }
        self.cells()
            .first()
            .map_or_else(|| label.clone(), |&cell| format!("{label} at {}", board.name(cell)))
    }

    /// The rule in the puzzle language, unless it holds a closure.
    pub(crate) fn text(&self, board: &Board) -> Option<String> {
        let join = |parts: &[Rule], word: &str, if_empty: &str| {
            let texts: Vec<String> =
                parts.iter().map(|part| part.text(board)).collect::<Option<_>>()?;
            let gap = if texts.iter().map(String::len).sum::<usize>() > 80 { "\n  " } else { " " };
            Some(if texts.is_empty() {
                if_empty.into()
            } else {
                format!("({})", texts.join(&format!("{gap}{word} ")))
            })
        };
        match &self.form {
            Form::Call(keyword, args) => {
                let mut text = format!("{keyword}(");
                write_list(args, board, true, &mut text);
                Some(text + ")")
            }
            Form::Any(parts) => join(parts, "or", "false"),
            Form::All(parts) => join(parts, "and", "true"),
            Form::Statement(text, _) => Some(text.clone()),
            Form::Named(..) => None,
        }
    }

    pub(crate) fn validate(&self, board: &Board, depth: usize) -> Result<(), PuzzleError> {
        limits::NESTING.check(depth)?;
        if let Form::Any(parts) | Form::All(parts) | Form::Statement(_, parts) = &self.form {
            return parts.iter().try_for_each(|part| part.validate(board, depth + 1));
        }
        let cells = self.cells();
        if let Some(&cell) = cells.iter().find(|&&cell| board.var(cell).is_none()) {
            return Err(PuzzleError::OffGrid { cell, clue: self.name(board) });
        }
        if let Form::Call(keyword, _) = self.form
            && !ON_WIDE_VALUES.contains(&keyword)
        {
            let span = |&cell: &Cell| board.values_of(cell).span();
            // It may go through the grid's values, as well as those of its own cells.
            limits::DOMAIN.check(cells.iter().map(span).fold(board.values().span(), usize::max))?;
        }
        match self.requirements.iter().find(|(_, has)| !has(board)) {
            Some((needs, _)) => {
                Err(PuzzleError::Invalid(format!("{} needs {needs}", self.name(board))))
            }
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.form.fmt(f)
    }
}
