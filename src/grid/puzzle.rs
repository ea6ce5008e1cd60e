//! A grid, its givens and its named rules.

use super::alphabet::Alphabet;
use super::board::Board;
use super::cell::Cell;
use super::declaration::{Declaration, Enumeration};
use super::error::PuzzleError;
use super::limits;
use super::posting::Posting;
use super::progress::Progress;
use super::rule::Rule;
use super::sheet::Sheet;
use crate::csp::{
    AllDifferent, Domain, Member, Model, Objective, Solution, Solver, Sum, Value, Var,
};
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// Stands among the givens for a cell that has none.
pub(crate) const BLANK: Value = Value::MIN;

/// All of a puzzle but its givens. The puzzles of one file share it, and so its compiled model.
#[derive(Clone)]
pub(crate) struct Layout {
    pub board: Board,
    pub title: Option<String>,
    /// Whether rows and columns hold distinct values, and whether regions do.
    pub latin: bool,
    pub distinct_regions: bool,
    /// The rules that are the grid's own, and not clues.
    pub background: Option<Rule>,
    /// Those of its genre, and others that only say what its printed clues mean.
    pub genre_rules: Vec<Rule>,
    pub rules: Vec<Rule>,
    /// Rules that are not in force, but whose dots still exempt their cells from a negative rule.
    pub suspended: Vec<Rule>,
    /// The summed weight of the rules.
    weight: usize,
    /// The `rule` and `let` statements of a `.puzzle` file.
    pub definitions: Vec<String>,
    pub enumerations: Vec<Arc<Enumeration>>,
    pub goal: Option<Goal>,
    pub streamliner: Option<Cell>,
    pub sheet: Option<Arc<Sheet>>,
    pub alphabet: Alphabet,
    pub lower_case: bool,
    pub warnings: Vec<String>,
    model: OnceLock<Model>,
}

/// A `minimize` or `maximize` statement.
#[derive(Clone)]
pub(crate) struct Goal {
    pub text: String,
    pub objective: Arc<dyn Fn(&Board) -> Objective + Send + Sync>,
}

/// A grid, its givens and its rules.
///
/// ```
/// use arcwise::{Puzzle, Verdict, cell, variants};
///
/// let mut puzzle = Puzzle::sudoku(4)?;
/// puzzle.give(cell(2, 1), 3)?.give(cell(3, 2), 1)?.give(cell(4, 4), 1)?.give(cell(2, 3), 1)?;
/// puzzle.add(variants::thermo(cell(1, 1).to(cell(1, 4))))?;
/// puzzle.add(variants::cage(3, [cell(3, 1), cell(3, 2)]))?.add(variants::odd([cell(3, 4)]))?;
/// let Verdict::Unique(solution) = puzzle.solve() else { panic!() };
/// assert_eq!(puzzle.line(&solution), "1234341221434321");
/// # Ok::<(), arcwise::PuzzleError>(())
/// ```
#[derive(Clone)]
pub struct Puzzle {
    pub(crate) layout: Arc<Layout>,
    /// One for each variable.
    pub(crate) givens: Vec<Value>,
    pub(crate) progress: Option<Arc<Progress>>,
    /// The model with the givens in its domains.
    model: OnceLock<Arc<Model>>,
}

/// Two givens that break a rule that they differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// The two cells.
    pub cells: [Cell; 2],
    /// The value of both.
    pub value: Value,
    /// The name of the rule.
    pub rule: String,
}

impl Puzzle {
    /// A grid with no rules yet.
    pub fn grid(
        height: usize,
        width: usize,
        values: impl Into<Domain>,
    ) -> Result<Puzzle, PuzzleError> {
        Puzzle::grid_with_holes(height, width, values, &[])
    }

    /// A grid with no rules yet, and no cell at each of `holes`.
    pub fn grid_with_holes(
        height: usize,
        width: usize,
        values: impl Into<Domain>,
        holes: &[Cell],
    ) -> Result<Puzzle, PuzzleError> {
        let board = Board::new(height, width, values.into(), holes)?;
        let givens = vec![BLANK; board.places().len()];
        let layout = Layout {
            board,
            title: None,
            latin: false,
            distinct_regions: false,
            background: None,
            rules: Vec::new(),
            suspended: Vec::new(),
            weight: 0,
            definitions: Vec::new(),
            enumerations: Vec::new(),
            goal: None,
            genre_rules: Vec::new(),
            streamliner: None,
            sheet: None,
            alphabet: Alphabet::Numbers,
            lower_case: false,
            warnings: Vec::new(),
            model: OnceLock::new(),
        };
        Ok(Puzzle { layout: Arc::new(layout), givens, progress: None, model: OnceLock::new() })
    }

    /// The same rules with other givens, one for each variable.
    pub(crate) fn with_givens(&self, givens: Vec<Value>) -> Puzzle {
        Puzzle { layout: self.layout.clone(), givens, progress: None, model: OnceLock::new() }
    }

    pub(crate) fn edit(&mut self) -> &mut Layout {
        self.model.take();
        let layout = Arc::make_mut(&mut self.layout);
        layout.model.take();
        layout.board.known_regions.take();
        layout
    }

    /// Adds a variable outside the grid. Rules take it as they take a cell.
    pub fn variable(
        &mut self,
        name: impl Into<String>,
        values: impl Into<Domain>,
    ) -> Result<Cell, PuzzleError> {
        Ok(self.declare(Declaration::single(name.into(), values.into()))?[0])
    }

    /// Like [`Puzzle::variable`], for one that is in no solution and cannot be given a value.
    pub fn hidden_variable(
        &mut self,
        name: impl Into<String>,
        values: impl Into<Domain>,
    ) -> Result<Cell, PuzzleError> {
        let mut declaration = Declaration::single(name.into(), values.into());
        declaration.is_hidden = true;
        Ok(self.declare(declaration)?[0])
    }

    pub(crate) fn declare(&mut self, declaration: Declaration) -> Result<Vec<Cell>, PuzzleError> {
        let cells = self.edit().board.declare(declaration)?.cells().collect();
        self.givens.resize(self.board().places().len(), BLANK);
        Ok(cells)
    }

    /// Whether it asks for the best solution, which [`Solver::optimize`] finds.
    pub fn has_objective(&self) -> bool {
        self.layout.goal.is_some()
    }

    /// Whether it has what only the puzzle language can write: hidden variables, named values, an
    /// objective or a sheet.
    pub(crate) fn needs_language(&self) -> bool {
        let layout = &self.layout;
        layout.sheet.is_some()
            || layout.goal.is_some()
            || !layout.board.hidden.is_empty()
            || !layout.enumerations.is_empty()
    }

    /// Gives a cell its value, in the place of any that it had.
    pub fn give(&mut self, cell: Cell, value: Value) -> Result<&mut Puzzle, PuzzleError> {
        let var = self
            .board()
            .var(cell)
            .filter(|var| var.index() < self.givens.len())
            .ok_or_else(|| PuzzleError::OffGrid { cell, clue: "a given".into() })?;
        if value == BLANK || !self.board().values_of(cell).contains(value) {
            return Err(PuzzleError::BadValue { cell, value });
        }
        self.model.take();
        self.givens[var.index()] = value;
        Ok(self)
    }

    /// Adds a rule, unless it does not fit the grid.
    pub fn add(&mut self, rule: Rule) -> Result<&mut Puzzle, PuzzleError> {
        rule.validate(self.board(), 0)?;
        let weight = self.layout.weight.saturating_add(rule.weight(self.board()));
        limits::RULES.check(weight)?;
        self.edit().weight = weight;
        self.edit().rules.push(rule);
        Ok(self)
    }

    /// Sets the title.
    pub fn set_title(&mut self, title: impl Into<String>) -> &mut Puzzle {
        self.edit().title = Some(title.into());
        self
    }

    /// The title, if it has one.
    pub fn title(&self) -> Option<&str> {
        self.layout.title.as_deref()
    }

    /// Its cells, and their families.
    pub fn board(&self) -> &Board {
        &self.layout.board
    }

    /// What its source held that the rules leave out, such as drawings and prose.
    pub fn warnings(&self) -> &[String] {
        &self.layout.warnings
    }

    /// The given value of a cell.
    pub fn given(&self, cell: Cell) -> Option<Value> {
        self.givens.get(self.board().var(cell)?.index()).copied().filter(|&value| value != BLANK)
    }

    /// A cell's value in a solution of this puzzle, unless it is off the grid or hidden.
    pub fn value(&self, solution: &Solution, cell: Cell) -> Option<Value> {
        solution.values().get(self.board().var(cell)?.index()).copied()
    }

    /// The value that a player has entered in a cell, if the puzzle came from a saved game or a
    /// link with progress. Only [`Explainer::resume`](crate::setter::Explainer::resume) uses it.
    pub fn entered(&self, cell: Cell) -> Option<Value> {
        let (var, progress) = (self.board().var(cell)?, self.progress.as_ref()?);
        progress.entered.iter().find(|entry| entry.0 == var).map(|entry| entry.1)
    }

    /// Keeps the moves that are made in cells with no given. A cell's last digit counts.
    pub(crate) fn set_progress(&mut self, mut progress: Progress) {
        let mut is_open: Vec<bool> = self.givens.iter().map(|&given| given == BLANK).collect();
        progress.entered.reverse();
        progress.entered.retain(|(var, _)| std::mem::take(&mut is_open[var.index()]));
        progress.entered.sort_unstable();
        progress.struck.retain(|(var, _)| is_open[var.index()]);
        let has_moves = !progress.entered.is_empty() || !progress.struck.is_empty();
        self.progress = has_moves.then(|| Arc::new(progress));
    }

    pub(crate) fn given_vars(&self) -> impl Iterator<Item = (Var, Value)> + '_ {
        (0..).map(Var).zip(self.givens.iter().copied()).filter(|&(_, value)| value != BLANK)
    }

    /// The model of the rules alone.
    pub(crate) fn blank_model(&self) -> &Model {
        self.layout.model.get_or_init(|| self.layout.build_model())
    }

    /// The puzzle as a model. Its variables are the cells in reading order, then those outside the
    /// grid, then the hidden ones; the givens are in their domains.
    pub fn model(&self) -> &Model {
        self.model.get_or_init(|| {
            let mut model =
                self.layout.model.get().cloned().unwrap_or_else(|| self.layout.build_model());
            self.given_vars().for_each(|(var, value)| model.restrict(var, [value]));
            Arc::new(model)
        })
    }

    /// A solver on the general engine, to choose settings on.
    pub fn solver(&self) -> Solver<'_> {
        // Rules compile to less once the givens are known, but plain houses do not.
        if self.has_only_houses() {
            self.blank_model().solver().assume(self.given_vars())
        } else {
            self.model().solver()
        }
    }

    fn has_only_houses(&self) -> bool {
        self.layout.rules.is_empty() && self.layout.genre_rules.is_empty()
    }

    /// Two equal givens that must differ, if there are any.
    pub fn clash(&self) -> Option<Clash> {
        let model = if self.has_only_houses() { self.blank_model() } else { self.model() };
        let mut holders: FxHashMap<Value, Var> = FxHashMap::default();
        model.constraint_ids().find_map(|id| {
            let constraint = model.constraint(id);
            let in_cage = constraint.as_kind::<Sum>().and_then(|sum| sum.distinct.as_ref());
            let vars = in_cage.or(constraint.as_kind::<AllDifferent>())?.plain()?;
            holders.clear();
            vars.iter().find_map(|&var| {
                let value =
                    self.givens.get(var.index()).copied().filter(|&value| value != BLANK)?;
                let cells = [holders.insert(value, var)?, var]
                    .map(|var| self.board().places()[var.index()]);
                Some(Clash { cells, value, rule: model.constraint_name(id).into() })
            })
        })
    }
}

impl Layout {
    /// Somewhere to post rules on this board.
    pub fn posting(&self) -> Posting<'_> {
        Posting::new(&self.board, [&self.rules, &self.suspended], self.latin)
    }

    fn build_model(&self) -> Model {
        let (board, mut model) = (&self.board, Model::new());
        for &cell in board.places() {
            model.named_variable(board.name(cell), board.values_of(cell).clone());
        }
        for cell in (0..board.hidden_count()).map(Cell::hidden) {
            let var = model.named_variable(board.name(cell), board.values_of(cell).clone());
            model.hidden.push(var);
        }
        model.objective = self.goal.as_ref().map(|goal| (goal.objective)(board));
        model.streamliner = self.streamliner.and_then(|cell| board.var(cell));
        let mut posting = self.posting();
        let rules = self.background.iter().chain(&self.genre_rules).chain(&self.rules);
        rules.for_each(|rule| posting.rule(rule));
        for (name, constraint) in posting.constraints {
            match constraint.as_kind::<Member>() {
                Some(Member { var, values }) => model.restrict(*var, values.clone()),
                None => _ = model.add_shared(Some(name), constraint),
            }
        }
        model.merge_cliques();
        model
    }
}

impl fmt::Debug for Puzzle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Puzzle")
            .field("givens", &self.givens_line())
            .field("rules", &self.layout.rules)
            .finish_non_exhaustive()
    }
}
