//! The constraints behind full rank, which compare lines as words in a dictionary.

use crate::csp::{
    AllDifferent, Automaton, BuiltIn, Constraint, Count, Decomposer, Domain, Domains, Element,
    Flag, Formula, Hooks, Pruned, Value, Var, require,
};
use std::cmp::Ordering;
use std::sync::Arc;

/// Of the three rivals that start with the same value as the line, `below` are less.
pub(super) struct Rank {
    /// The whole grid, whose variables come first in the model.
    pub cells: Vec<Var>,
    pub line: Vec<Var>,
    /// The lines of each other side.
    pub rivals: Vec<Vec<Vec<Var>>>,
    /// The grid's values, which lie within 64 of each other.
    pub values: Domain,
    pub first: Value,
    pub below: usize,
    pub may_tie: bool,
    /// Whether the values of each line are known to differ.
    pub is_latin: bool,
}

/// Whether `low` can come before `high`, or equal it if that is allowed.
fn can_precede(low: &[Var], high: &[Var], or_equal: bool, domains: &Domains) -> bool {
    for (&a, &b) in low.iter().zip(high).filter(|(a, b)| a != b) {
        match domains.min(a).cmp(&domains.max(b)) {
            Ordering::Equal => {}
            order => return order.is_lt(),
        }
    }
    or_equal
}

fn make_precede(low: &[Var], high: &[Var], or_equal: bool, domains: &mut Domains) -> Pruned {
    for (at, (&a, &b)) in low.iter().zip(high).enumerate().filter(|(_, (a, b))| a != b) {
        let gap = i64::from(!can_precede(&low[at + 1..], &high[at + 1..], or_equal, domains));
        domains.clamp(a, i64::MIN, i64::from(domains.max(b)) - gap)?;
        domains.clamp(b, i64::from(domains.min(a)) + gap, i64::MAX)?;
        if domains.min(a) < domains.max(b) {
            return Ok(());
        }
    }
    require(or_equal)
}

impl Rank {
    /// Whether a line can be its side's rival and be less, and whether it can be so and not less.
    fn outcomes(&self, rival: &[Var], domains: &Domains) -> [bool; 2] {
        let (own, rest) = (&self.line[1..], &rival[1..]);
        match domains.contains(rival[0], self.first) {
            true => [
                can_precede(rest, own, false, domains),
                can_precede(own, rest, self.may_tie, domains),
            ],
            false => [false; 2],
        }
    }
}

impl Constraint for Rank {
    fn scope(&self) -> &[Var] {
        &self.cells
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let rest = |line: &[Var]| Vec::from_iter(line[1..].iter().map(|var| values[var.index()]));
        let mut less = 0;
        for side in &self.rivals {
            let mut rivals = side.iter().filter(|own| values[own[0].index()] == self.first);
            match (rivals.next().map(|own| rest(own).cmp(&rest(&self.line))), rivals.next()) {
                (Some(order), None) if order.is_ne() || self.may_tie => {
                    less += usize::from(order.is_lt())
                }
                _ => return false,
            }
        }
        less == self.below
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let of_side = |side: &Vec<Vec<Var>>| {
            let each = side.iter().map(|rival| self.outcomes(rival, domains));
            each.fold([false; 2], |a, b| [a[0] | b[0], a[1] | b[1]])
        };
        let sides: [[bool; 2]; 3] = std::array::from_fn(|at| of_side(&self.rivals[at]));
        let most = sides.iter().filter(|own| own[0]).count();
        let least = sides.iter().filter(|own| !own[1]).count();
        require((least..=most).contains(&self.below))?;
        for (side, [less, not_less]) in self.rivals.iter().zip(sides) {
            let allowed = [
                less && (!not_less || least < self.below),
                not_less && (!less || most > self.below),
            ];
            for rival in side {
                let own = self.outcomes(rival, domains);
                let is_rival = domains.value(rival[0]) == Some(self.first);
                match [own[0] && allowed[0], own[1] && allowed[1]] {
                    [false, false] => domains.remove(rival[0], self.first)?,
                    [true, false] if is_rival => {
                        make_precede(&rival[1..], &self.line[1..], false, domains)?
                    }
                    [false, true] if is_rival => {
                        make_precede(&self.line[1..], &rival[1..], self.may_tie, domains)?
                    }
                    _ => {}
                }
            }
            let rivals = side.iter().filter(|own| domains.value(own[0]) == Some(self.first));
            require(rivals.count() <= 1)?;
        }
        Ok(())
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Rank {
    /// Helpers hold each rival's values, so that they can be compared before its place is known.
    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        let starts = |side: &Vec<Vec<Var>>| {
            to.flags(&Vec::from_iter(side.iter().map(|line| line[0])), &[self.first].into())
        };
        let starts: Vec<Vec<Flag>> = self.rivals.iter().map(starts).collect::<Option<_>>()?;
        let later = self.values.filter(|value| !self.is_latin || value != self.first);
        let mut are_less = Vec::new();
        for (side, starts) in self.rivals.iter().zip(starts) {
            let across = |at: usize| side.iter().map(move |line| line[at]);
            let place = to.variable((1..=side.len() as Value).into());
            let mut formula = Formula::default();
            for (starts, nth) in starts.into_iter().zip(1..) {
                let is_rival =
                    Flag::taking(place, to.values_of(place), nth).expect("a side is at most 64");
                formula.clause([!starts, is_rival]);
                formula.clause([starts, !is_rival]);
            }
            let rival = Vec::from_iter(self.line[1..].iter().map(|_| to.variable(later.clone())));
            rival
                .iter()
                .zip(1..)
                .for_each(|(&own, at)| formula.add(Element::new(across(at), place, own)));
            if self.is_latin {
                formula.add(AllDifferent::new(rival.clone()));
            }
            let is_less = to.boolean().var;
            formula.add(comparison(is_less, &rival, &self.line[1..], self.may_tie));
            to.add_all(formula.finish());
            are_less.push(is_less);
        }
        to.add_shared(Arc::new(Count::new(are_less, [1], [self.below as Value])));
        Some(())
    }
}

/// `is_less` tells whether `rival` comes before `line`.
fn comparison(is_less: Var, rival: &[Var], line: &[Var], may_tie: bool) -> Automaton {
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    enum State {
        Start,
        /// Equal so far, where the rival is to be less or not.
        Level(bool),
        /// The same, with the rival's next value read.
        Facing(bool, Value),
        Decided,
    }
    let step = |state: &State, value: Value| match *state {
        State::Start => Some(State::Level(value == 1)),
        State::Level(is_less) => Some(State::Facing(is_less, value)),
        State::Facing(is_less, rival) if rival == value => Some(State::Level(is_less)),
        State::Facing(is_less, rival) => ((rival < value) == is_less).then_some(State::Decided),
        State::Decided => Some(State::Decided),
    };
    let accepts =
        move |state: &State| *state == State::Decided || (may_tie && *state == State::Level(false));
    let pairs = rival.iter().zip(line).flat_map(|(&a, &b)| [a, b]);
    Automaton::new([is_less].into_iter().chain(pairs), State::Start, step, accepts)
}

/// No two lines are equal.
pub(super) struct NoTies {
    /// One line after another.
    pub vars: Vec<Var>,
    pub length: usize,
}

fn are_distinct(mut lines: Vec<Vec<Value>>) -> bool {
    lines.sort_unstable();
    lines.windows(2).all(|pair| pair[0] != pair[1])
}

impl Constraint for NoTies {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        are_distinct(values.chunks(self.length).map(<[Value]>::to_vec).collect())
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let full = |line: &[Var]| line.iter().map(|&var| domains.value(var)).collect();
        require(are_distinct(self.vars.chunks(self.length).filter_map(full).collect()))
    }
}
