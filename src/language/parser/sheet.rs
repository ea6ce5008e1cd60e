//! The statements of a pencil puzzle: its genre, what is drawn, and its clues.

use super::cursor::{Parsed, Parser};
use crate::grid::{Direction, Look, Site};
use crate::language::lexer::Kind;
use crate::language::syntax::{Action, ClueKind, ClueTable, Expr, Part, Placing};

/// Each side of the grid, in the order of the directions that lead into it from there.
const SIDES: [&str; 4] = ["below", "left", "above", "right"];

/// The side from which a direction leads into the grid.
pub(in crate::language) fn side_name(way: Direction) -> &'static str {
    SIDES[Direction::STRAIGHT.iter().position(|&own| own == way).unwrap_or_default()]
}

impl<'s> Parser<'s> {
    pub fn genre(&mut self) -> Parsed<Action<'s>> {
        match self.ahead(0) {
            Some((token, _)) if token.kind == Kind::Text => self.text().map(Action::RulesFile),
            _ => self.name().map(Action::Genre),
        }
    }

    pub fn edges(&mut self, is_hidden: bool) -> Parsed<Action<'s>> {
        let Some(site) = Site::EDGES.into_iter().find(|site| self.take(site.name())) else {
            let others = if is_hidden { "`var`, `layer`, " } else { "" };
            return Err(self.expected(&format!("{others}`lines`, `borders` or `fences`")));
        };
        let sources = if self.take("in") { self.separated(",", Self::expr)? } else { Vec::new() };
        Ok(Action::Edges { site, sources, is_hidden })
    }

    pub fn layers(&mut self, is_hidden: bool) -> Parsed<Action<'s>> {
        let names = self.separated(",", Self::name)?;
        self.expect("in")?;
        Ok(Action::Layer { names, sources: self.separated(",", Self::expr)?, is_hidden })
    }

    pub fn show(&mut self) -> Parsed<Action<'s>> {
        let sources = self.separated(",", Self::range)?;
        let layer = self.take("in").then(|| self.name()).transpose()?;
        self.expect("as")?;
        Ok(Action::Show { sources, layer, look: self.look()? })
    }

    fn look(&mut self) -> Parsed<Look> {
        let look = Look::ALL.into_iter().find(|own| self.take(own.1));
        let names = || Look::ALL.map(|own| own.1).join(", ");
        Ok(look
            .ok_or_else(|| self.expected("a look").hint(format!("the looks are {}", names())))?
            .0)
    }

    pub fn clue_kind(&mut self) -> Parsed<ClueKind<'s>> {
        let name = self.name()?;
        self.expect("=")?;
        let mut parts = vec![self.part()?];
        while self.ahead(0).is_some() && !self.sees("at") && !self.sees("as") {
            parts.push(self.part()?);
        }
        let placings = if self.take("at") {
            self.separated(",", Self::placings)?.concat()
        } else {
            vec![Placing::Cells]
        };
        let look = if self.take("as") { self.look()? } else { Look::Text };
        Ok(ClueKind { name, parts, placings, look })
    }

    /// With whether it is optional.
    fn part(&mut self) -> Parsed<(Part<'s>, bool)> {
        let is_optional = self.take("optional");
        let part = if self.take("number") {
            Part::Number(self.bracketed_values()?)
        } else if self.take("numbers") {
            Part::Numbers(self.bracketed_values()?)
        } else if self.take("direction") {
            Part::Direction
        } else {
            let symbol = self.text().map_err(|_| {
                self.expected("`number`, `numbers`, `direction` or a symbol in double quotes")
            })?;
            if symbol.is_empty()
                || symbol == "."
                || symbol.contains(|c: char| c.is_whitespace() || c == '#')
            {
                return Err(self
                    .last
                    .fault("this symbol could not be written in a table")
                    .hint("it has no space or `#`, and is not `.`"));
            }
            Part::Symbol(symbol)
        };
        Ok((part, is_optional))
    }

    fn bracketed_values(&mut self) -> Parsed<Vec<Expr<'s>>> {
        if self.take("(") { self.until(")", Vec::new(), Self::expr) } else { Ok(Vec::new()) }
    }

    fn side_of_grid(&mut self) -> Option<Direction> {
        SIDES.into_iter().position(|side| self.take(side)).map(|at| Direction::STRAIGHT[at])
    }

    fn placings(&mut self) -> Parsed<Vec<Placing>> {
        let named = [
            ("cells", Placing::Cells),
            ("regions", Placing::Regions),
            ("edges", Placing::Edges),
            ("corners", Placing::Corners),
        ];
        if let Some((_, placing)) = named.into_iter().find(|own| self.take(own.0)) {
            Ok(vec![placing])
        } else if self.take("sides") {
            Ok(Direction::STRAIGHT.map(Placing::Side).into())
        } else {
            let side = self.side_of_grid().map(|way| vec![Placing::Side(way)]);
            side.ok_or_else(|| self.expected("`cells`, `regions`, `edges`, `corners`, `sides`, `above`, `below`, `left` or `right`"))
        }
    }

    pub fn clue_table(&mut self) -> Parsed<ClueTable<'s>> {
        let is_word = |by: usize| self.ahead(by).is_some_and(|(token, _)| token.kind == Kind::Word);
        let has_kind = is_word(0)
            && (is_word(1) || !(self.sees("at") || SIDES.iter().any(|side| self.sees(side))));
        let kind = has_kind.then(|| self.name()).transpose()?;
        let side = self.side_of_grid();
        Ok(ClueTable { kind, is_list: side.is_none() && self.take("at"), side, rows: self.rows()? })
    }
}
