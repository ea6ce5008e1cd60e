//! Builds the puzzle: first its grid from the declarations, wherever they stand, then the rest in order.

use super::clues::{ClueChange, read_tables};
use super::compile;
use super::error::{At, Fault, Span};
use super::evaluate::Evaluator;
use super::item::{Item, Operand};
use super::load::File;
use super::scope::Scope;
use super::shape::Declarations;
use super::sheet::Draft;
use super::syntax::{Action, Declared, Expr, Statement};
use super::term::Term;
use crate::csp::{LARGEST_OBJECTIVE, Objective, Op};
use crate::grid::{Board, Cell, Declaration, Form, Goal, Puzzle, Rule, Script, limits, printable};
use std::sync::Arc;

pub(super) struct Builder<'t, 's> {
    pub source: &'s str,
    pub puzzle: Puzzle,
    pub scope: Scope<'t, 's>,
    pub draft: Draft<'t, 's>,
}

pub(super) fn build<'s>(
    script: &'s Script,
    files: &[File<'s>],
    change: &dyn Fn(usize) -> Option<ClueChange>,
) -> Result<Puzzle, Fault> {
    let (source, mut scope) = (&script.text, Scope::default());
    let statements: Vec<&Statement> = files.iter().flat_map(|file| &file.statements).collect();
    define_rules(statements.iter().copied(), &mut scope)?;
    let puzzle = Declarations::gather(&statements)?.grid(source, &statements, &scope)?;
    let draft = Draft::new(files, read_tables(source, &statements, puzzle.board())?, change);
    // A genre does not see the rules of a puzzle, which may have the names of built-in functions.
    let mut builder = Builder { source, puzzle, scope: Scope::default(), draft };
    for (file, at) in files.iter().zip(1..) {
        define_rules(file.statements.iter(), &mut builder.scope)?;
        file.statements
            .iter()
            .try_for_each(|statement| builder.run(statement, file, at < files.len()))?;
    }
    if builder.puzzle.board().places().is_empty() {
        let start = statements.first().map_or(Span(0, 0), |statement| statement.span);
        return Err(start
            .fault("expected a grid or a variable")
            .hint("start with `sudoku 9`, `latin 5`, `grid 3x4` or `var a in 1..9`"));
    }
    Ok(builder.draft.finish(builder.puzzle, script))
}

fn define_rules<'t, 's>(
    statements: impl Iterator<Item = &'t Statement<'s>>,
    scope: &mut Scope<'t, 's>,
) -> Result<(), Fault> {
    for statement in statements {
        if let Action::Rule(name, parameters, body) = &statement.action
            && scope.own_rules.insert(name.text, (parameters, body)).is_some()
        {
            return Err(name.span.fault(format!("the rule `{:.40}` is defined twice", name.text)));
        }
    }
    Ok(())
}

impl<'t, 's> Builder<'t, 's> {
    pub fn evaluator(&mut self) -> Evaluator<'_, 't, 's> {
        Evaluator::new(&mut self.scope, self.puzzle.board())
    }

    fn run(&mut self, statement: &Statement<'s>, file: &File, is_genre: bool) -> Result<(), Fault> {
        let (span, source) = (statement.span, self.source);
        let text = || source[span.range()].to_string();
        match &statement.action {
            Action::Title(title) => _ = self.puzzle.set_title(title),
            Action::Var { names, sources, is_hidden } => {
                let template = self.template(sources, *is_hidden)?;
                names.iter().try_for_each(|own| {
                    declare(own, template.clone(), &mut self.puzzle, &mut self.scope)
                })?;
            }
            Action::Enum(name, labels) => {
                let enumeration = self.scope.enumerate(*name, labels)?;
                self.puzzle.edit().enumerations.push(enumeration);
            }
            Action::Objective { .. } if self.puzzle.has_objective() => {
                return Err(span.fault("the puzzle already has an objective"));
            }
            Action::Objective { value, maximizes } => {
                self.puzzle.edit().goal =
                    Some(goal(value, *maximizes, text(), &mut self.evaluator())?);
            }
            Action::Let(name, value) => {
                let item = self.evaluator().operand(value)?.item;
                self.scope.define(*name, item)?;
                self.puzzle.edit().definitions.push(text());
            }
            Action::Rule(..) => self.puzzle.edit().definitions.push(text()),
            Action::For(..) | Action::If(..) | Action::Holds(_) => {
                let statements = std::slice::from_ref(statement);
                if is_genre || self.draft.kinds_looped_over(statement).next().is_some() {
                    return self.add_to_genre(statements, file, None, span);
                }
                let mut parts = Vec::new();
                self.unfold(statements, file, |own, board| parts.push(compile::rule(own, board)))?;
                self.puzzle.add(Rule::of(Form::Statement(text(), parts))).at(span)?;
            }
            Action::Usually(body) => {
                let unless = self.streamliner(span)?;
                self.add_to_genre(body, file, Some(unless), span)?;
            }
            _ => self.run_on_sheet(statement)?,
        }
        Ok(())
    }

    /// A declaration with these values, and no name yet.
    pub fn template(
        &mut self,
        sources: &[Expr<'s>],
        is_hidden: bool,
    ) -> Result<Declaration, Fault> {
        let mut template = Declaration::single(String::new(), self.evaluator().domain(sources)?);
        (template.enumeration, template.is_hidden) =
            (self.evaluator().enumeration(sources), is_hidden);
        Ok(template)
    }

    /// Hands on each condition. An `and` is split, so that its parts get names and drawings of their own.
    fn unfold(
        &mut self,
        statements: &[Statement<'s>],
        file: &File,
        mut keep: impl FnMut(Term, &Board),
    ) -> Result<(), Fault> {
        let board = self.puzzle.board();
        let (may_misuse_cells, mut misuses_cells) = (!file.is_built_in && !board.has_values, false);
        Evaluator::new(&mut self.scope, board).run(statements, &mut |condition| {
            misuses_cells |=
                may_misuse_cells && condition.cells().into_iter().any(Cell::has_position);
            for_each_conjunct(condition, &mut |part| keep(part, board));
        })?;
        if misuses_cells {
            let fault = statements[0]
                .span
                .fault("this takes the value of a cell, and the cells have no values");
            return Err(fault.hint("add a line such as `values 0, 1`"));
        }
        Ok(())
    }

    /// The rule is named by the comment above its statement.
    fn add_to_genre(
        &mut self,
        statements: &[Statement<'s>],
        file: &File,
        unless: Option<Term>,
        span: Span,
    ) -> Result<(), Fault> {
        let mut rule = compile::GenreRule::default();
        self.unfold(statements, file, |own, board| match &unless {
            Some(unless) => {
                let either = Term::apply(Op::Or, vec![unless.clone(), own]);
                rule.add(either.expect("there is no arithmetic to overflow"), board)
            }
            None => rule.add(own, board),
        })?;
        let above =
            self.source[..span.0].lines().rev().map_while(|line| line.trim().strip_prefix('#'));
        let comment = above.fold(String::new(), |below, line| format!("{line} {below}"));
        let words = if comment.is_empty() {
            &self.source[span.range()]
        } else {
            comment.trim_end_matches([' ', '.'])
        };
        let name = Vec::from_iter(words.split_whitespace()).join(" ");
        self.puzzle.edit().genre_rules.push(rule.named(format!("“{}”", printable(&name))));
        Ok(())
    }

    /// That the search does not hold to what is usually so.
    fn streamliner(&mut self, span: Span) -> Result<Term, Fault> {
        let flag = match self.puzzle.layout.streamliner {
            Some(known) => known,
            None => self.puzzle.hidden_variable("usually", 0..=1).at(span)?,
        };
        self.puzzle.edit().streamliner = Some(flag);
        let flag = Operand { item: self.evaluator().board.item(flag, span)?, span }.condition()?;
        Term::new(Op::Not, vec![flag]).at(span)
    }
}

/// Makes a variable, or an array, which is a list of lists.
fn declare<'s>(
    (name, lengths): &Declared<'s>,
    mut declaration: Declaration,
    puzzle: &mut Puzzle,
    scope: &mut Scope<'_, 's>,
) -> Result<(), Fault> {
    let (span, mut evaluator) = (name.span, Evaluator::new(scope, puzzle.board()));
    limits::NESTING.check(lengths.len()).at(span)?;
    let length = |length: &Expr<'s>| {
        let operand = evaluator.operand(length)?;
        operand
            .small()
            .ok()
            .filter(|&n| n > 0)
            .ok_or_else(|| operand.expected("a length of at least 1"))
    };
    let shape: Vec<usize> = lengths.iter().map(length).collect::<Result<_, _>>()?;
    (declaration.name, declaration.shape) = (name.text.into(), shape.clone());
    let cells = puzzle.declare(declaration).at(span)?;
    let mut items: Vec<Item> = cells
        .into_iter()
        .map(|cell| scope.ground(puzzle.board()).item(cell, span))
        .collect::<Result<_, _>>()?;
    for &length in shape.iter().rev() {
        items = items
            .chunks(length)
            .map(|row| Item::list(row.to_vec(), span))
            .collect::<Result<_, _>>()?;
    }
    scope.define(*name, items.remove(0))
}

fn goal<'s>(
    value: &Expr<'s>,
    maximizes: bool,
    text: String,
    evaluator: &mut Evaluator<'_, '_, 's>,
) -> Result<Goal, Fault> {
    let term = evaluator.operand(value)?.term()?;
    if term.interval.magnitude() > LARGEST_OBJECTIVE {
        return Err(value.span.fault("this objective could overflow 61 bits"));
    }
    let objective = move |board: &Board| Objective { value: term.on_variables(board), maximizes };
    Ok(Goal { text, objective: Arc::new(objective) })
}

fn for_each_conjunct(condition: Term, visit: &mut dyn FnMut(Term)) {
    match condition.op {
        Op::And => {
            condition.operands.iter().for_each(|part| for_each_conjunct(part.clone(), visit))
        }
        _ => visit(condition),
    }
}
