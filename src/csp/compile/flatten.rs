//! Breaks conditions and choices up into simple constraints, with hidden helper variables.
//!
//! This file has the logic. `helpers` gives a variable to each part of the arithmetic.

use super::flat_model::FlatModel;
use super::helpers::Flattener;
use crate::csp::constraints::{
    AllDifferent, AllOf, AnyOf, Condition, Implication, Member, Not, Partition, Regions, compare,
    comparison_of, constant_value, linear, on_domains,
};
use crate::csp::expression::{Comparison, LinearForm, Op, Tree};
use crate::csp::model::{ConstraintId, Decomposer, Model, Shared};
use crate::csp::value::Var;
use std::sync::Arc;

impl FlatModel {
    pub fn flatten(model: &Model) -> FlatModel {
        let mut flattener = Flattener::new(model);
        // Regions make low parts, and a partition differences, which other constraints may then use.
        let all = model.constraints.iter().zip(model.constraint_ids());
        let is_first = |own: &(&Shared, ConstraintId)| {
            own.0.as_kind::<Regions>().is_some() || own.0.as_kind::<Partition>().is_some()
        };
        for (constraint, id) in all.clone().filter(is_first).chain(all.filter(|own| !is_first(own)))
        {
            flattener.origin = id;
            match flattener.differences.restate(constraint, &flattener.flat.domains) {
                Some(restated) => flattener.post(&(Arc::new(restated) as Shared), None),
                None => flattener.post(constraint, None),
            }
            // Posting these may define more.
            while let Some((flag, condition)) = flattener.unposted.pop() {
                let truth = Member { var: flag, values: [1].into() };
                flattener.post_tree(&condition, true, Some(&truth));
                flattener.post_tree(&condition, false, Some(&truth.opposite()));
            }
        }
        flattener.flat
    }
}

/// What must be true for a constraint to be in force. Its variable has up to 64 values.
type Guard<'g> = Option<&'g Member>;

impl Flattener {
    fn post(&mut self, constraint: &Shared, guard: Guard) {
        if let Some(condition) = constraint.as_kind::<Condition>() {
            let tree = on_domains(&condition.tree, &self.flat.domains);
            self.post_tree(&tree.expect("the model has checked its range"), true, guard);
        } else if let Some(all) = constraint.as_kind::<AllOf>() {
            all.parts().iter().for_each(|part| self.post(part, guard));
        } else if let Some(member) = constraint.as_kind::<Member>() {
            match guard {
                None => self.restrict(member),
                Some(guard) if self.is_literal(member) => {
                    self.clause(vec![guard.opposite(), member.clone()])
                }
                Some(_) => self.add_guarded(constraint.clone(), guard),
            }
        } else if let Some(any) = constraint.as_kind::<AnyOf>()
            && (self.is_loose(constraint)
                || any.parts().iter().all(|part| part.as_kind::<Member>().is_some()))
        {
            self.post_choice(any.parts(), guard);
        } else if let Some(Not(inner)) = constraint.as_kind()
            && self.is_loose(inner)
            && let Some(opposite) = inner.hooks().negation()
        {
            self.post(&opposite, guard);
        } else if guard.is_some() || constraint.hooks().decompose(self).is_none() {
            self.add_guarded(constraint.clone(), guard);
        }
    }

    /// Whether it has wide variables or arithmetic to break up. A choice with neither prunes more
    /// as it stands, by constructive disjunction.
    fn is_loose(&self, constraint: &Shared) -> bool {
        fn has_condition(constraint: &Shared) -> bool {
            constraint.as_kind::<Condition>().is_some()
                || constraint.hooks().parts().iter().any(has_condition)
        }
        has_condition(constraint) || !constraint.scope().iter().all(|&var| self.is_narrow(var))
    }

    fn is_narrow(&self, var: Var) -> bool {
        self.flat.domains[var.index()].span() <= 64
    }

    fn is_literal(&self, member: &Member) -> bool {
        member.is_bound() || self.is_narrow(member.var)
    }

    fn add_guarded(&mut self, constraint: Shared, guard: Guard) {
        match guard {
            Some(guard) => self.add(Implication::new(guard.clone(), constraint)),
            None => self.add_shared(constraint),
        }
    }

    fn clause(&mut self, literals: Vec<Member>) {
        self.add(AnyOf::of(literals.into_iter().map(|own| Arc::new(own) as Shared).collect()));
    }

    /// A new Boolean that may be false even where what it guards holds.
    fn flag(&mut self) -> Member {
        self.flat.roles.has_hidden_choices = true;
        Member { var: self.variable((0..=1).into()), values: [1].into() }
    }

    /// A clause, with a flag for each alternative that is no literal.
    fn post_choice(&mut self, parts: &[Shared], guard: Guard) {
        let (mut literals, mut others) = (Vec::from_iter(guard.map(Member::opposite)), Vec::new());
        for part in parts.iter().flat_map(|part| self.alternatives(part)).collect::<Vec<Shared>>() {
            match part.as_kind::<Member>().filter(|member| self.is_literal(member)) {
                Some(member) => literals.push(member.clone()),
                None => others.push(part),
            }
        }
        match (&literals[..], &others[..]) {
            ([], [only]) => self.post(only, None),
            ([unless], [only]) if self.is_narrow(unless.var) => {
                self.post(only, Some(&unless.opposite()))
            }
            ([], [first, second]) => {
                let flag = self.flag();
                self.post(first, Some(&flag));
                self.post(second, Some(&flag.opposite()));
            }
            _ => {
                for part in others {
                    let flag = self.flag();
                    self.post(&part, Some(&flag));
                    literals.push(flag);
                }
                self.clause(literals);
            }
        }
    }

    /// A choice within a choice is part of it.
    fn alternatives(&self, part: &Shared) -> Vec<Shared> {
        match part.as_kind::<AnyOf>() {
            Some(any) => any.parts().iter().flat_map(|own| self.alternatives(own)).collect(),
            None => vec![part.clone()],
        }
    }

    fn post_tree(&mut self, tree: &Tree<Var>, holds: bool, guard: Guard) {
        for constraint in self.with_selector(|selector| selector.select(tree, holds)) {
            let Some(Condition { tree, .. }) = constraint.as_kind() else {
                self.post(&constraint, guard);
                continue;
            };
            let (atom, holds) =
                if tree.op == Op::Not { (&tree.operands[0], false) } else { (tree, true) };
            if self.post_atom(atom, holds, guard).is_none() {
                self.add_guarded(constraint, guard);
            }
        }
    }

    /// A comparison becomes a linear one on helpers, and `distinct` an all-different. It fails where
    /// a helper would not fit in 32 bits, or might have no value.
    fn post_atom(&mut self, atom: &Tree<Var>, holds: bool, guard: Guard) -> Option<()> {
        let is_required = holds && guard.is_none();
        if atom.op == Op::Distinct && holds {
            let views = atom.operands.iter().map(|item| self.view_of(item, is_required));
            let distinct = AllDifferent::with_offsets(views.collect::<Option<Vec<_>>>()?);
            self.add_guarded(Arc::new(distinct), guard);
            return Some(());
        }
        let (left, comparison, right) = comparison_of(atom, holds)?;
        for (own, other) in [(left, right), (right, left)] {
            let is_plain = other.as_leaf().is_some() || constant_value(other).is_some();
            if comparison == Comparison::Eq
                && is_required
                && is_plain
                && !matches!(own.op, Op::Sum(_) | Op::Leaf(_))
                && !own.is_condition()
            {
                let result = self.variable_for(other, true)?;
                return self.define(own, Some(result), true).map(drop);
            } else if let (Op::Abs, Comparison::Ne, Some(gap @ 0..)) =
                (&own.op, comparison, other.constant())
            {
                // Bounds on a helper would not see the gap.
                let differs =
                    |total| compare(&own.operands[0], Comparison::Ne, &Tree::number(total));
                [gap, -gap]
                    .into_iter()
                    .for_each(|total| self.post_tree(&differs(total), true, guard));
                return Some(());
            }
        }
        let form =
            LinearForm::difference(left, right, &mut |part| self.variable_for(part, is_required))?;
        self.add_guarded(linear(form, comparison, false)?, guard);
        Some(())
    }
}
