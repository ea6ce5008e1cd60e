//! Runs the statements of a pencil puzzle: what is drawn on its grid, and what is printed there.

use super::clues::{self, Clue, ClueChange};
use super::declare::Builder;
use super::error::{At, Fault, Span};
use super::item::Item;
use super::load::File;
use super::scope::Lookup;
use super::syntax::{Action, ClueKind, Form, Name, Statement};
use crate::grid::{Cell, Declaration, PrintedClue, Puzzle, Script, Sheet, Site, ValueLook, limits};
use std::sync::Arc;

/// A sheet, while its statements are being run.
pub(super) struct Draft<'t, 's> {
    files: &'t [File<'s>],
    clues: Vec<(Clue<'s>, Option<ClueChange>)>,
    /// Each with its position among the clues.
    printed: Vec<(usize, PrintedClue)>,
    kinds: Vec<&'s str>,
    looks: Vec<ValueLook>,
    is_used: bool,
}

impl<'t, 's> Draft<'t, 's> {
    pub fn new(
        files: &'t [File<'s>],
        clues: Vec<Clue<'s>>,
        change: &dyn Fn(usize) -> Option<ClueChange>,
    ) -> Self {
        let clues = clues.into_iter().zip((0..).map(change)).collect();
        Draft {
            files,
            clues,
            printed: Vec::new(),
            kinds: Vec::new(),
            looks: Vec::new(),
            is_used: files.len() > 1,
        }
    }

    /// The kinds of clue that a `for` statement goes through.
    pub fn kinds_looped_over(&self, statement: &Statement<'s>) -> impl Iterator<Item = &'s str> {
        let sources =
            if let Action::For(head, _) = &statement.action { &head.sources[..] } else { &[] };
        sources.iter().filter_map(|source| match source.form {
            Form::Name(name) if self.kinds.contains(&name) => Some(name),
            _ => None,
        })
    }

    /// Whether a kind is named only where it is declared, has a table or is looped over.
    fn only_adds(&self, kind: &str) -> bool {
        let harmless = |statement: &Statement<'s>| match &statement.action {
            Action::Clue(own) => usize::from(own.name.text == kind),
            Action::Clues(table) => usize::from(table.kind.is_some_and(|own| own.text == kind)),
            _ => self.kinds_looped_over(statement).filter(|&own| own == kind).count(),
        };
        let uses =
            self.files.iter().flat_map(|file| &file.words).filter(|&&word| word == kind).count();
        uses == self.files.iter().flat_map(|file| &file.statements).map(harmless).sum::<usize>()
    }

    pub fn finish(mut self, mut puzzle: Puzzle, script: &Script) -> Puzzle {
        if !self.is_used && puzzle.layout.streamliner.is_none() {
            return puzzle;
        }
        let own = self.files.last().map_or(&[][..], |file| &file.statements);
        let find = |is_wanted: fn(&Action) -> bool| {
            own.iter().rfind(|own| is_wanted(&own.action)).map(|own| own.span.range())
        };
        let (givens, title) = (
            find(|own| matches!(own, Action::Givens(_))),
            find(|own| matches!(own, Action::Title(_))),
        );
        let made =
            [puzzle.layout.rules.len(), puzzle.board().outside.len(), puzzle.board().hidden.len()];
        self.printed.sort_unstable_by_key(|own| own.0);
        let clues = self.printed.into_iter().map(|own| own.1).collect();
        let script = Script { givens, title, made, ..script.clone() };
        puzzle.edit().sheet = Some(Arc::new(Sheet { clues, looks: self.looks, script }));
        puzzle
    }
}

impl<'s> Builder<'_, 's> {
    pub fn run_on_sheet(
        &mut self,
        &Statement { span, ref action }: &Statement<'s>,
    ) -> Result<(), Fault> {
        match action {
            Action::Edges { site, .. } if self.puzzle.board().edges(*site).is_some() => {
                return Err(span.fault(format!("the grid already has {}", site.name())));
            }
            Action::Edges { site, sources, is_hidden } => {
                let mut template = self.template(sources, *is_hidden)?;
                template.values = if sources.is_empty() { (0..=1).into() } else { template.values };
                self.declare_on_grid(site.name(), *site, template, span)?;
            }
            Action::Layer { names, sources, is_hidden } => {
                let template = self.template(sources, *is_hidden)?;
                names.iter().try_for_each(|&name| self.layer(name, template.clone()))?;
            }
            Action::Outside(value) => {
                if self.puzzle.board().beyond.is_some()
                    || !self.puzzle.layout.genre_rules.is_empty()
                    || !self.puzzle.layout.rules.is_empty()
                {
                    return Err(span.fault("`outside` stands once, above all the rules"));
                }
                self.puzzle.edit().board.beyond = Some(self.evaluator().operand(value)?.small()?);
            }
            Action::Show { sources, layer, look } => {
                let is_layer = |name: &Name| {
                    self.puzzle
                        .board()
                        .declarations()
                        .iter()
                        .any(|own| own.site == Site::Cells && own.name == name.text)
                };
                if let Some(name) = layer.filter(|name| !is_layer(name)) {
                    return Err(name.span.fault("expected the name of a layer that is not hidden"));
                }
                let values = self.evaluator().domain(sources)?;
                limits::DOMAIN.check(self.draft.looks.len() + values.len()).at(span)?;
                self.draft.looks.extend(values.iter().map(|value| ValueLook {
                    layer: layer.map(|name| name.text.into()),
                    value,
                    look: *look,
                }));
            }
            Action::Clue(kind) => self.clue_kind(kind)?,
            _ => return Ok(()),
        }
        self.draft.is_used = true;
        if self.puzzle.board().height() == 0 {
            Err(span.fault("this needs a grid").hint("declare one, such as `grid 6x6`"))
        } else {
            Ok(())
        }
    }

    fn declare_on_grid(
        &mut self,
        name: &str,
        site: Site,
        mut declaration: Declaration,
        span: Span,
    ) -> Result<Vec<Cell>, Fault> {
        (declaration.name, declaration.site) = (name.into(), site);
        self.puzzle.declare(declaration).at(span)
    }

    fn layer(&mut self, name: Name<'s>, template: Declaration) -> Result<(), Fault> {
        let (variables, span) =
            (self.declare_on_grid(name.text, Site::Cells, template, name.span)?, name.span);
        let board = self.scope.ground(self.puzzle.board());
        let items = board
            .cells()
            .iter()
            .zip(&variables)
            .map(|(&cell, &own)| Ok((cell, board.item(own, span)?)));
        self.scope.lookups.insert(
            name.text,
            Lookup { items: items.collect::<Result<_, Fault>>()?, otherwise: Item::nothing() },
        );
        self.scope.define(name, board.list(&variables, span)?)
    }

    fn clue_kind(&mut self, kind: &ClueKind<'s>) -> Result<(), Fault> {
        self.draft.kinds.push(kind.name.text);
        let (only_adds, draft) = (self.draft.only_adds(kind.name.text), &mut self.draft);
        let own =
            draft.clues.iter().enumerate().filter(|(_, own)| {
                own.0.kind == kind.name.text && own.1 != Some(ClueChange::Erased)
            });
        let (positions, clues): (Vec<usize>, Vec<(&Clue, bool)>) =
            own.map(|(at, own)| (at, (&own.0, own.1.is_some()))).unzip();
        let printed = clues::define(kind, &clues, &mut self.puzzle, &mut self.scope)?;
        draft.printed.extend(
            positions
                .into_iter()
                .zip(printed.into_iter().map(|own| PrintedClue { only_adds, ..own })),
        );
        Ok(())
    }
}
