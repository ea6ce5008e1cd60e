//! What a name or a call stands for. The text's own names come before the built-in ones.

use super::arguments::Arguments;
use super::error::{At, Fault, Span};
use super::evaluate::Evaluator;
use super::functions::{Body, Callee, apply, families};
use super::item::{Item, Operand};
use super::syntax::{Action, Expr, Name, Statement};
use super::term::Term;
use crate::csp::Op;

impl<'s> Evaluator<'_, '_, 's> {
    pub fn named(&mut self, name: &'s str, span: Span) -> Result<Item, Fault> {
        let visible = &self.scope.locals[self.scope.calls.last().map_or(0, |call| call.1)..];
        let local = visible.iter().rev().find(|(local, _)| *local == name).map(|(_, item)| item);
        if let Some(item) = local
            .or_else(|| self.scope.globals.get(name))
            .or_else(|| self.scope.families.get(name))
            .cloned()
        {
            return self.scope.step(visible.len() / 16, span).map(|()| item);
        }
        if let Some((family, list)) = families().find(|own| own.0.eq_ignore_ascii_case(name)) {
            if self.board.height() == 0 && !["true", "false"].contains(&family) {
                return Err(span
                    .fault(format!("`{family}` needs a grid"))
                    .hint("declare one, such as `sudoku 9`"));
            }
            let item = list(&mut Arguments::new(Vec::new(), span), &self.board)?;
            self.scope.bulk += item.size();
            self.scope.spend(0, span)?;
            self.scope.families.insert(name, item.clone());
            return Ok(item);
        }
        match Callee::named(name).map(|own| own.usage) {
            Some(usage) if usage.ends_with("()") => self.call(Name { text: name, span }, &[], span),
            Some(usage) => Err(span.fault(format!("expected arguments, as in `{usage}`"))),
            None => {
                let own =
                    visible.iter().map(|local| local.0).chain(self.scope.globals.keys().copied());
                let bare = Callee::all().filter_map(|own| own.usage.strip_suffix("()"));
                let known =
                    own.chain(families().map(|family| family.0).chain(bare).map(|own| own as &str));
                Err(span.fault(format!("unknown name `{name:.40}`")).nearest(name, known))
            }
        }
    }

    pub fn call(
        &mut self,
        name: Name<'s>,
        arguments: &[Expr<'s>],
        span: Span,
    ) -> Result<Item, Fault> {
        let operands = self.each(arguments, |operand| Ok(operand.clone()))?;
        if let Some(&(parameters, body)) = self.scope.own_rules.get(name.text) {
            return self.unfold(name, parameters, body, operands, span);
        } else if let Some(lookup) = self.scope.lookups.get(name.text) {
            let [cells] = &operands[..] else {
                return Err(span.fault("expected one cell, or one list of cells"));
            };
            let item = cells.map(&|own| Ok(lookup.at(own.position()?)))?;
            return self.scope.spend(item.size(), span).map(|()| item);
        }
        let Some(callee) = Callee::named(name.text) else {
            let own = self.scope.own_rules.keys().chain(self.scope.lookups.keys()).copied();
            let known = Callee::all().map(|own| own.name() as &str).chain(own);
            return Err(name
                .span
                .fault(format!("unknown rule or function `{:.40}`", name.text))
                .nearest(name.text, known));
        };
        if callee.reads_all {
            self.scope.spend(operands.iter().map(|operand| operand.item.size()).sum(), span)?;
        }
        let mut arguments = Arguments::new(operands, span);
        let item = match callee.body {
            Body::Function(function) => function(&mut arguments, &self.board),
            Body::Rule(build) => build(&mut arguments).map(|rule| Term::rule(rule).into()),
        };
        let usage = callee.usage;
        self.scope.bulk += arguments.spent;
        let with_usage = |fault: Fault| {
            if fault.hint.is_some() { fault } else { fault.hint(format!("write `{usage}`")) }
        };
        let item = item.and_then(|item| arguments.finish().map(|()| item)).map_err(with_usage)?;
        if let Item::Term(term) = &item
            && let Some(rule) = term.as_rule()
        {
            rule.validate(&self.board, 0).at(span)?;
            self.scope.bulk = self.scope.bulk.saturating_add(rule.weight(&self.board));
        }
        self.scope.spend(item.size(), span).map(|()| item)
    }

    /// A rule whose body is one expression stands for its value, so it can serve as a function.
    fn unfold(
        &mut self,
        name: Name<'s>,
        parameters: &[Name<'s>],
        body: &[Statement<'s>],
        operands: Vec<Operand>,
        span: Span,
    ) -> Result<Item, Fault> {
        if self.scope.calls.iter().any(|call| call.0 == name.text) {
            return Err(name
                .span
                .fault(format!("`{:.40}` uses itself, and rules may not recurse", name.text)));
        }
        if operands.len() != parameters.len() {
            let usage: Vec<&str> = parameters.iter().map(|parameter| parameter.text).collect();
            let fault = span.fault(format!(
                "expected {} arguments, found {}",
                parameters.len(),
                operands.len()
            ));
            return Err(fault.hint(format!("write `{:.40}({:.80})`", name.text, usage.join(", "))));
        }
        let outer = self.scope.locals.len();
        self.scope.calls.push((name.text, outer));
        self.scope.locals.extend(
            parameters.iter().zip(operands).map(|(name, operand)| (name.text, operand.item)),
        );
        let item = if let [Statement { action: Action::Holds(expr), .. }] = body {
            self.operand(expr)?.item
        } else {
            let mut conditions = Vec::new();
            self.run(body, &mut |condition| conditions.push(condition))?;
            apply(Op::And, conditions, .., span)?
        };
        self.scope.locals.truncate(outer);
        self.scope.calls.pop();
        Ok(item)
    }
}
