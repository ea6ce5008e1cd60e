//! Reads the items of a text in one pass. FlatZinc declares each name before it is used.

use super::arguments::Expr;
use super::error::{Error, NO_FLOATS, NO_SETS};
use super::lexer::{Lexer, Token};
use super::problem::{ALL_INTEGERS, INFINITY, Output, Problem, fits};
use crate::csp::{Domain, Var};
use crate::grid::limits;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;

type Parsed<T> = Result<T, String>;

pub(super) fn parse(text: &str) -> Result<Problem, Error> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        problem: Problem::default(),
        names: FxHashMap::default(),
        predicates: FxHashSet::default(),
        nothing: Rc::new([]),
        stack: Vec::new(),
        size: 0,
        whole_item: None,
    };
    match parser.model() {
        Ok(()) => Ok(parser.problem),
        Err(message) => {
            Err(Error { line: parser.whole_item.unwrap_or(parser.lexer.line), message })
        }
    }
}

struct Parser<'t> {
    lexer: Lexer<'t>,
    problem: Problem,
    names: FxHashMap<&'t str, Expr<'t>>,
    predicates: FxHashSet<Arc<str>>,
    /// The arguments of an annotation that has none.
    nothing: Rc<[Expr<'t>]>,
    /// The items of the lists that are being read.
    stack: Vec<Expr<'t>>,
    /// Of all the arguments so far, with each array counted wherever it is named.
    size: usize,
    /// The line of an item that has been read to its end, while it is being given a meaning.
    whole_item: Option<usize>,
}

/// The type of a declaration, or of each item of an array.
struct Type<'t> {
    is_variable: bool,
    is_boolean: bool,
    /// The set of its values, if it names one.
    values: Option<Expr<'t>>,
}

/// The annotations of a declaration that matter.
#[derive(Default)]
struct Notes<'t> {
    is_output: bool,
    is_introduced: bool,
    is_defined: bool,
    indexes: Option<Expr<'t>>,
}

impl<'t> Parser<'t> {
    fn model(&mut self) -> Parsed<()> {
        limits::FLATZINC.check(self.lexer.length())?;
        self.lexer.take()?;
        loop {
            (self.problem.source.1, self.whole_item) = (self.lexer.line, None);
            match self.lexer.next {
                Token::Word("constraint") => self.constraint()?,
                Token::Word("solve") => return self.solve(),
                Token::Word("predicate") => self.predicate()?,
                Token::Word("var" | "array" | "int" | "bool" | "float" | "set") => {
                    self.declaration()?
                }
                _ => return Err(self.lexer.expected("a declaration, `constraint` or `solve`")),
            }
            limits::FLATZINC_SIZE.check(self.size + 4 * self.problem.variables.len())?;
        }
    }

    fn end_item(&mut self) -> Parsed<()> {
        self.lexer.expect(";")?;
        self.whole_item = Some(self.problem.source.1);
        Ok(())
    }

    /// A predicate is known by its name alone, so its parameters are passed over.
    fn predicate(&mut self) -> Parsed<()> {
        self.lexer.take()?;
        self.lexer.word()?;
        self.lexer.expect("(")?;
        while !matches!(self.lexer.next, Token::Symbol(")" | ";") | Token::End) {
            self.lexer.take()?;
        }
        self.lexer.expect(")")?;
        self.end_item()
    }

    fn constraint(&mut self) -> Parsed<()> {
        self.lexer.take()?;
        let name = self.lexer.word()?;
        self.lexer.expect("(")?;
        self.list(")", false, 0)?;
        self.annotations(|_, _| {})?;
        self.end_item()?;
        if *self.problem.source.0 != *name {
            self.problem.source.0 =
                self.predicates.get(name).cloned().unwrap_or_else(|| name.into());
            self.predicates.insert(self.problem.source.0.clone());
        }
        self.size += 4 + self.stack.iter().map(Expr::size).sum::<usize>();
        let posted = self.problem.constraint(name, &self.stack);
        self.stack.clear();
        posted.map_err(|why| format!("{name:.60}: {why}"))
    }

    fn solve(&mut self) -> Parsed<()> {
        self.lexer.take()?;
        let mut searches = Vec::new();
        self.annotations(|name, arguments| searches.push(Expr::Annotation(name, arguments)))?;
        searches.iter().try_for_each(|own| self.problem.search(own))?;
        if let Token::Word(goal @ ("minimize" | "maximize")) = self.lexer.next {
            self.lexer.take()?;
            let objective = self.expr(false, 0)?;
            self.problem.objective = Some((self.problem.var(&objective)?, goal == "maximize"));
        } else if !self.lexer.accept("satisfy")? {
            return Err(self.lexer.expected("`satisfy`, `minimize` or `maximize`"));
        }
        self.lexer.expect(";")?;
        match self.lexer.next {
            Token::End => Ok(()),
            _ => Err(self.lexer.expected("nothing after the `solve` item")),
        }
    }

    fn declaration(&mut self) -> Parsed<()> {
        let length = self.lexer.accept("array")?.then(|| self.array_length()).transpose()?;
        let own = self.basic_type(length == Some(0))?;
        self.lexer.expect(":")?;
        let (name, mut notes) = (self.lexer.word()?, Notes::default());
        self.annotations(|name, arguments| match name {
            "output_var" => notes.is_output = true,
            "output_array" => notes.indexes = arguments.first().cloned(),
            "var_is_introduced" => notes.is_introduced = true,
            "is_defined_var" => notes.is_defined = true,
            _ => {}
        })?;
        let given = self.lexer.accept("=")?.then(|| self.expr(false, 0)).transpose()?;
        self.end_item()?;
        self.size += length.unwrap_or(0);
        limits::FLATZINC_SIZE.check(self.size)?;
        let meaning = match (given, length) {
            (Some(given), Some(length)) if given.each(|_| Ok(()))?.len() != length => {
                return Err(format!("`{name:.40}` has {} items, and not {length}", given.size()));
            }
            (Some(given), _) if !own.is_variable => given,
            (None, _) if !own.is_variable => return Err(format!("`{name:.40}` needs a value")),
            (Some(items), Some(_)) => Expr::Array(
                items.each(|item| self.variable(name, &own, &notes, Some(item)))?.into(),
            ),
            (None, Some(length)) => {
                let item = |at: usize| self.variable(&format!("{name}[{at}]"), &own, &notes, None);
                Expr::Array((1..=length).map(item).collect::<Parsed<_>>()?)
            }
            (given, None) => self.variable(name, &own, &notes, given.as_ref())?,
        };
        self.output(name, &meaning, own.is_boolean, &notes)?;
        match self.names.insert(name, meaning) {
            Some(_) => Err(format!("`{name:.40}` is declared twice")),
            None => Ok(()),
        }
    }

    fn array_length(&mut self) -> Parsed<usize> {
        self.lexer.expect("[")?;
        if self.lexer.int()? != 1 {
            return Err("an array's indexes must start at 1".into());
        }
        self.lexer.expect("..")?;
        let length = self.lexer.int()?.clamp(0, u32::MAX.into());
        self.lexer.expect("]")?;
        self.lexer.expect("of").map(|()| length as usize)
    }

    /// An array with no items may have any type.
    fn basic_type(&mut self, is_empty: bool) -> Parsed<Type<'t>> {
        let is_variable = self.lexer.accept("var")?;
        if self.lexer.accept("set")? {
            if is_variable && !is_empty {
                return Err(NO_SETS.into());
            }
            self.lexer.expect("of")?;
        }
        let is_boolean = self.lexer.next == Token::Word("bool");
        let values = match self.lexer.next {
            Token::Word("float") | Token::Float if is_variable && !is_empty => {
                return Err(NO_FLOATS.into());
            }
            Token::Word("bool" | "int" | "float") => self.lexer.take().map(|_| None)?,
            Token::Int(_) | Token::Float | Token::Symbol("{") => Some(self.expr(false, 0)?),
            _ => return Err(self.lexer.expected("a type")),
        };
        Ok(Type { is_variable, is_boolean, values })
    }

    /// A new variable, or else one that is given, which must then fit the type too.
    fn variable(
        &mut self,
        name: &str,
        own: &Type,
        notes: &Notes,
        given: Option<&Expr>,
    ) -> Parsed<Expr<'t>> {
        let problem = &mut self.problem;
        let var: Var = match given {
            Some(given) if own.is_boolean => problem.truth(given)?.var,
            Some(given) => problem.var(given)?,
            None => {
                let var = problem.helper(if own.is_boolean { (0, 1) } else { ALL_INTEGERS });
                let variable = &mut problem.variables[var.index()];
                (variable.name, variable.is_introduced) = (Some(name.into()), notes.is_introduced);
                var
            }
        };
        // MiniZinc's own bounds on a result are often far wider than any value that it takes.
        let is_worked_out = notes.is_introduced || notes.is_defined || given.is_some();
        match &own.values {
            Some(Expr::Range(range)) if fits(*range) || is_worked_out => {
                problem.clamp(var, (range.0.min(INFINITY - 1), range.1.max(1 - INFINITY)))
            }
            Some(values) => {
                problem.restrict(var, &values.set().map_err(|why| format!("`{name:.40}`: {why}"))?)
            }
            None => {}
        }
        Ok(match given {
            Some(&Expr::Int(number)) => Expr::Int(number),
            Some(&Expr::Bool(own)) => Expr::Bool(own),
            _ if own.is_boolean => Expr::BoolVar(var),
            _ => Expr::IntVar(var),
        })
    }

    fn output(
        &mut self,
        name: &str,
        meaning: &Expr,
        is_boolean: bool,
        notes: &Notes,
    ) -> Parsed<()> {
        let (indexes, vars) = match &notes.indexes {
            Some(indexes) => (indexes.each(Expr::index_range)?, self.problem.vars(meaning)?),
            None if notes.is_output => (Vec::new(), vec![self.problem.var(meaning)?]),
            None => return Ok(()),
        };
        let lengths = indexes.iter().map(|own| (own.1 - own.0 + 1).max(0));
        if lengths.fold(1, i64::saturating_mul) != vars.len() as i64 {
            return Err(format!("the output indexes of `{name:.40}` do not match its length"));
        }
        self.problem.outputs.push(Output { name: name.into(), indexes, vars, is_boolean });
        Ok(())
    }

    fn annotations(&mut self, mut take: impl FnMut(&'t str, Rc<[Expr<'t>]>)) -> Parsed<()> {
        while self.lexer.accept("::")? {
            if self.lexer.next == Token::Text {
                self.lexer.take()?;
                continue;
            }
            let name = self.lexer.word()?;
            take(name, self.annotation_arguments(0)?);
        }
        Ok(())
    }

    fn annotation_arguments(&mut self, depth: usize) -> Parsed<Rc<[Expr<'t>]>> {
        if !self.lexer.accept("(")? {
            return Ok(self.nothing.clone());
        }
        let start = self.list(")", true, depth)?;
        self.size += self.stack[start..].iter().map(Expr::size).sum::<usize>();
        limits::FLATZINC_SIZE.check(self.size)?;
        Ok(self.stack.drain(start..).collect())
    }

    /// Puts the items up to `close` on the stack, and returns where they start.
    fn list(&mut self, close: &str, is_annotation: bool, depth: usize) -> Parsed<usize> {
        limits::NESTING.check(depth / 4)?;
        let start = self.stack.len();
        while !self.lexer.accept(close)? {
            let item = self.expr(is_annotation, depth + 1)?;
            self.stack.push(item);
            if !self.lexer.accept(",")? && self.lexer.next != Token::Symbol(close) {
                return Err(self.lexer.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(start)
    }

    /// Within an annotation, a name that is not declared is another annotation.
    fn expr(&mut self, is_annotation: bool, depth: usize) -> Parsed<Expr<'t>> {
        Ok(match self.lexer.take()? {
            Token::Int(least) if self.lexer.accept("..")? => {
                Expr::Range((least, self.lexer.int()?))
            }
            Token::Int(number) => Expr::Int(number),
            Token::Float if self.lexer.accept("..")? => self.lexer.take().map(|_| Expr::Float)?,
            Token::Float => Expr::Float,
            Token::Text => Expr::Text,
            Token::Word(word @ ("true" | "false")) => Expr::Bool(word == "true"),
            Token::Word(name) => match self.names.get(name).cloned() {
                Some(array) if self.lexer.accept("[")? => self.item_of(name, &array)?,
                Some(meaning) if self.lexer.next != Token::Symbol("(") => meaning,
                _ if is_annotation => Expr::Annotation(name, self.annotation_arguments(depth)?),
                _ => return Err(format!("`{name:.40}` is not declared")),
            },
            Token::Symbol("[") => {
                let start = self.list("]", is_annotation, depth)?;
                let number = |item: &Expr| if let Expr::Int(own) = *item { own } else { 0 };
                match self.stack[start..].iter().all(|item| matches!(item, Expr::Int(_))) {
                    true => {
                        Expr::Ints(self.stack.drain(start..).map(|item| number(&item)).collect())
                    }
                    false => Expr::Array(self.stack.drain(start..).collect()),
                }
            }
            Token::Symbol("{") => {
                let start = self.list("}", false, depth)?;
                let values: Parsed<Domain> =
                    self.stack.drain(start..).map(|item| item.value()).collect();
                Expr::Set(Rc::new(values?))
            }
            other => return Err(format!("expected a value, found {other}")),
        })
    }

    fn item_of(&mut self, name: &str, array: &Expr<'t>) -> Parsed<Expr<'t>> {
        let index = self.lexer.int()?;
        self.lexer.expect("]")?;
        let at = usize::try_from(index.saturating_sub(1)).unwrap_or(usize::MAX);
        let item = match array {
            Expr::Ints(numbers) => numbers.get(at).copied().map(Expr::Int),
            Expr::Array(items) => items.get(at).cloned(),
            _ => None,
        };
        item.ok_or_else(|| format!("`{name:.40}` has no item {index}"))
    }
}
