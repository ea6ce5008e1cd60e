//! Turns a condition on two-valued variables into clauses, with no new variable.

use crate::csp::constraints::cnf::{
    Cube, Formula, MOST_INPUTS, TruthTable, prime_implicants, rows_with,
};
use crate::csp::constraints::equality::Equality;
use crate::csp::expression::{Comparison, Interval, Op, Tree};
use crate::csp::model::Shared;
use crate::csp::store::Flag;
use crate::csp::value::{Domain, Value, Var, ones};
use smallvec::SmallVec;

/// The variable that a leaf stands for, and its values.
pub(crate) type Leaves<'a, L> = &'a dyn Fn(&L) -> (Var, &'a Domain);

/// The constraints that make a condition hold, or fail, if it is of a kind that clauses suit.
pub(crate) fn clausify<L>(
    condition: &Tree<L>,
    holds: bool,
    leaves: Leaves<L>,
) -> Option<Vec<Shared>> {
    let mut clausifier = Clausifier { leaves, unless: Flags::new(), formula: Formula::default() };
    // Inequalities may make up an all-different.
    let is_inequality = matches!(condition.op, Op::Compare(Comparison::Ne))
        && condition.operands.iter().all(|side| side.as_leaf().is_some());
    (!is_inequality).then_some(())?;
    clausifier.add(condition, holds)?;
    Some(clausifier.formula.finish())
}

type Flags = SmallVec<[Flag; 16]>;

struct Clausifier<'a, L> {
    leaves: Leaves<'a, L>,
    /// What is added need not hold where one of these does.
    unless: Flags,
    formula: Formula,
}

fn is_bit<L>(tree: &Tree<L>) -> bool {
    tree.interval.least >= 0 && tree.interval.most <= 1 && !tree.interval.partial
}

fn known_value<L>(tree: &Tree<L>) -> Option<i128> {
    let Interval { least, most, partial } = tree.interval;
    (least == most && !partial).then_some(least)
}

impl<L> Clausifier<'_, L> {
    /// Lists the variables, unless there are more than `found` has room for.
    fn gather<'t>(&self, tree: &'t Tree<L>, found: &mut [Option<&'t L>]) -> Option<()> {
        let Some(leaf) = tree.as_leaf() else {
            return tree.operands.iter().try_for_each(|operand| self.gather(operand, found));
        };
        let is_same = |known: &L| (self.leaves)(known).0 == (self.leaves)(leaf).0;
        *found.iter_mut().find(|known| known.is_none_or(is_same))? = Some(leaf);
        Some(())
    }

    /// That a tree on one narrow variable has this value.
    fn flag(&self, tree: &Tree<L>, wanted: i64) -> Option<Flag> {
        if let Some(leaf) = tree.as_leaf() {
            let (var, domain) = (self.leaves)(leaf);
            return Flag::taking(var, domain, wanted);
        }
        let mut only = [None];
        self.gather(tree, &mut only)?;
        let (var, domain) = (self.leaves)(only[0]?);
        Flag::testing(var, domain, |value| tree.value(&|_| value.into()) == Some(wanted))
    }

    fn add(&mut self, tree: &Tree<L>, holds: bool) -> Option<()> {
        if let (Op::And, true) | (Op::Or, false) = (&tree.op, holds) {
            return tree.operands.iter().try_for_each(|part| self.add(part, holds));
        }
        let (outer, mut rest) = (self.unless.len(), SmallVec::new());
        let outcome = match (self.take_alternatives(tree, holds, &mut rest), &rest[..]) {
            (true, _) => Some(()),
            (_, []) => {
                self.formula.clause(self.unless.iter().copied());
                Some(())
            }
            (_, &[(only, holds)]) if matches!(only.op, Op::And | Op::Or) => self.add(only, holds),
            (_, &[(only, holds)]) => self.comparison(only, holds).or_else(|| self.tabulate(&rest)),
            _ => self.tabulate(&rest),
        };
        self.unless.truncate(outer);
        outcome
    }

    /// Moves a choice's flags to `unless`, and its other alternatives to `rest`. It says whether one
    /// of them surely holds.
    fn take_alternatives<'t>(
        &mut self,
        tree: &'t Tree<L>,
        holds: bool,
        rest: &mut SmallVec<[(&'t Tree<L>, bool); 2]>,
    ) -> bool {
        match (&tree.op, holds, known_value(tree)) {
            (.., Some(value)) => return (value == 1) == holds,
            (Op::Not, ..) => return self.take_alternatives(&tree.operands[0], !holds, rest),
            (Op::Or, true, _) | (Op::And, false, _) => {
                return tree.operands.iter().any(|part| self.take_alternatives(part, holds, rest));
            }
            _ => {}
        }
        match self.flag(tree, 1) {
            Some(flag) => self.unless.push(if holds { flag } else { !flag }),
            None => rest.push((tree, holds)),
        }
        false
    }

    /// If it fails, what it has added is still implied.
    fn comparison(&mut self, tree: &Tree<L>, holds: bool) -> Option<()> {
        let (Op::Compare(comparison), [left, right]) = (&tree.op, &tree.operands[..]) else {
            return None;
        };
        (!left.interval.partial && !right.interval.partial).then_some(())?;
        let comparison = if holds { *comparison } else { comparison.negated() };
        if let Comparison::Eq | Comparison::Ne = comparison {
            let are_equal = comparison == Comparison::Eq;
            for (own, other) in [(left, right), (right, left)] {
                let is_plain = other.is_condition() || other.as_leaf().is_some();
                if let Some(flag) =
                    (is_plain && is_bit(own) && is_bit(other)).then(|| self.flag(own, 1)).flatten()
                {
                    return [(!flag, are_equal), (flag, !are_equal)].into_iter().try_for_each(
                        |(unless, holds)| {
                            self.unless.push(unless);
                            let outcome = self.add(other, holds);
                            self.unless.pop();
                            outcome
                        },
                    );
                }
            }
            if let (Some(a), Some(b), [_, ..]) = (left.as_leaf(), right.as_leaf(), &self.unless[..])
            {
                let pair = [a, b].map(|leaf| (self.leaves)(leaf).0);
                self.formula.add(Equality::new(pair, are_equal, &self.unless));
                return Some(());
            }
        }
        self.cardinality(left, comparison, right)
    }

    fn cardinality(
        &mut self,
        left: &Tree<L>,
        comparison: Comparison,
        right: &Tree<L>,
    ) -> Option<()> {
        let mut flags = Flags::new();
        let total = -self.count(left, 1, &mut flags)? - self.count(right, -1, &mut flags)?;
        let all = flags.len() as i128;
        let (least, most) = match comparison {
            Comparison::Eq => (total, total),
            Comparison::Lt => (0, total - 1),
            Comparison::Le => (0, total),
            Comparison::Gt => (total + 1, all),
            Comparison::Ge => (total, all),
            Comparison::Ne => return None,
        };
        let exact = usize::try_from(total)
            .ok()
            .filter(|_| comparison == Comparison::Eq && self.unless.is_empty());
        if exact.and_then(|total| self.formula.exactly_by_counting(&flags, total)).is_some() {
            return Some(());
        }
        let opposites = flags.iter().map(|&flag| !flag).collect();
        for (flags, most) in [(flags, most), (opposites, all - least)] {
            match usize::try_from(most.min(all)) {
                Err(_) => self.formula.clause(self.unless.iter().copied()),
                Ok(most) if self.unless.is_empty() => self.formula.at_most(&flags, most),
                Ok(most) => self.formula.at_most_by_clauses(&flags, most, &self.unless)?,
            }
        }
        Some(())
    }

    /// Writes the tree, times a sign, as a count of flags plus the constant that it returns.
    fn count(&self, tree: &Tree<L>, sign: i64, flags: &mut Flags) -> Option<i128> {
        let mut count = |flag: Flag| {
            flags.push(if sign > 0 { flag } else { !flag });
            i128::from(sign.min(0))
        };
        match (&tree.op, &tree.operands[..], known_value(tree)) {
            (.., Some(value)) => Some(value * i128::from(sign)),
            (Op::Sum(weights), terms, _)
                if weights.iter().all(|weight| matches!(weight, -1 | 1)) =>
            {
                terms
                    .iter()
                    .zip(weights)
                    .map(|(term, weight)| self.count(term, sign * weight, flags))
                    .sum()
            }
            (Op::Count, [value, items @ ..], _) => {
                let value = value.constant()?;
                let each = |item: &Tree<L>| match item.constant() {
                    Some(own) => Some(i128::from(sign) * i128::from(own == value)),
                    None => self.flag(item, value).map(&mut count),
                };
                items.iter().map(each).sum()
            }
            _ => self.flag(tree, 1).filter(|_| is_bit(tree)).map(count),
        }
    }

    /// A choice on a few two-valued variables, by its truth table.
    fn tabulate(&mut self, alternatives: &[(&Tree<L>, bool)]) -> Option<()> {
        let mut found = [None; MOST_INPUTS];
        alternatives.iter().try_for_each(|(tree, _)| self.gather(tree, &mut found))?;
        let input = |leaf: &L| {
            let (var, domain) = (self.leaves)(leaf);
            let values = [domain.min()?, domain.max().filter(|_| domain.len() <= 2)?];
            Some((Flag::testing(var, domain, |value| value != values[0])?, values))
        };
        let inputs: Vec<Input> = found.into_iter().flatten().map(input).collect::<Option<_>>()?;
        let failing = alternatives.iter().fold(TruthTable::MAX, |failing, &(tree, holds)| {
            failing & if holds { !self.table(tree, &inputs) } else { self.table(tree, &inputs) }
        });
        for Cube { inputs: used, values } in prime_implicants(failing, inputs.len()) {
            let otherwise =
                |at: usize| if values >> at & 1 == 1 { !inputs[at].0 } else { inputs[at].0 };
            self.formula
                .clause(self.unless.iter().copied().chain(ones(used.into()).map(otherwise)));
        }
        Some(())
    }

    fn table(&self, tree: &Tree<L>, inputs: &[Input]) -> TruthTable {
        let parts = tree.operands.iter().map(|part| self.table(part, inputs));
        let position =
            |leaf: &L| inputs.iter().take_while(|own| own.0.var != (self.leaves)(leaf).0).count();
        match &tree.op {
            Op::And => parts.fold(TruthTable::MAX, |all, part| all & part),
            Op::Or => parts.fold(0, |any, part| any | part),
            Op::Not => !self.table(&tree.operands[0], inputs),
            Op::Leaf(leaf) if inputs[position(leaf)].1 == [0, 1] => rows_with(position(leaf)),
            _ => {
                let rows = 1 << inputs.len();
                let holds = |&row: &usize| {
                    let value_of = |leaf: &L| {
                        let at = position(leaf);
                        inputs[at].1[row >> at & 1].into()
                    };
                    tree.value(&value_of) == Some(1)
                };
                let own: TruthTable = (0..rows).filter(holds).map(|row| 1 << row).sum();
                (0..TruthTable::BITS).step_by(rows).map(|start| own << start).sum()
            }
        }
    }
}

/// That a variable takes the greater of its values, and those values.
type Input = (Flag, [Value; 2]);
