//! A puzzle part way through, as a technique sees it.

use super::house::House;
use super::step::Step;
use super::sums::{self, Area, Cage};
use super::words::listed;
use crate::csp::{
    AllDifferent, Candidates, ConstraintId, Domains, Inspector, Limits, Stopped, Value, Var,
};
use crate::grid::Puzzle;
use std::cell::{Cell, OnceCell};

/// The candidates that are left, and the houses that they stand in.
pub struct Position<'p> {
    pub(super) puzzle: &'p Puzzle,
    pub(super) inspector: Inspector<'p>,
    pub(super) limits: Limits,
    pub(super) domains: Domains,
    filled: Vec<bool>,
    unfilled: usize,
    houses: Vec<House>,
    /// For each variable, its houses.
    pub(super) memberships: Vec<Vec<usize>>,
    /// The constraints that say more than that cells differ. With each, how many candidates its
    /// variables had when it last had nothing to say.
    pub(super) rules: Vec<(ConstraintId, Cell<usize>)>,
    pub(super) cages: Vec<Cage>,
    areas: OnceCell<Vec<Area>>,
    /// What is wrong with the progress that it was asked to go on from.
    pub(super) mistake: Option<Step>,
    /// Whether a step has shown that there is no solution.
    pub(super) is_broken: bool,
    /// Whether no step has placed a value.
    pub(super) is_untouched: bool,
}

impl<'p> Position<'p> {
    pub(super) fn new(puzzle: &'p Puzzle, limits: &Limits) -> Result<Position<'p>, Stopped> {
        let model = puzzle.model();
        let is_sheet = puzzle.layout.sheet.is_some();
        let inspector = if is_sheet {
            Inspector::shallow(model, limits)
        } else {
            Inspector::new(model, limits)
        }?;
        let mut domains = inspector.domains();
        let mut filled: Vec<bool> =
            puzzle.givens.iter().map(|&given| given != crate::grid::BLANK).collect();
        let unfilled = filled.iter().filter(|&&filled| !filled).count();
        // Hidden variables are reasoned about too, but need not be filled in.
        filled.resize(model.vars().len(), false);
        let (mut houses, mut memberships, mut rules) =
            (Vec::new(), vec![Vec::new(); filled.len()], Vec::new());
        for id in model.constraint_ids() {
            let (scope, constraint) = (inspector.scope(id), model.constraint(id));
            // Two edges that differ are no house to the eye.
            let is_pair =
                is_sheet && scope.len() == 2 && scope.iter().all(|&var| domains.size(var) <= 2);
            let is_house =
                inspector.is_distinct(id) && scope.len() == constraint.scope().len() && !is_pair;
            if !is_house || constraint.as_kind::<AllDifferent>().is_none() {
                rules.push((id, Cell::new(usize::MAX)));
            }
            if is_house {
                limits.check()?;
                let taken: crate::csp::Domain = scope
                    .iter()
                    .filter(|var| filled[var.index()])
                    .map(|var| puzzle.givens[var.index()])
                    .collect();
                let open: Vec<Var> =
                    scope.iter().copied().filter(|var| !filled[var.index()]).collect();
                // A cell left with nothing is the first step's to report.
                open.iter().for_each(|&var| _ = domains.exclude(var, &taken));
                scope.iter().for_each(|var| memberships[var.index()].push(houses.len()));
                let cells = || scope.iter().map(|var| puzzle.board().cell_of(*var));
                let is_line = cells().next().is_some_and(|a| {
                    cells().all(|b| a.row() == b.row()) || cells().all(|b| a.column() == b.column())
                });
                houses.push(House {
                    name: model.constraint_name(id).into(),
                    open,
                    places: Vec::new(),
                    cells: scope.to_vec(),
                    is_line,
                });
            }
        }
        for house in &mut houses {
            let mut pairs: Vec<(Value, Var)> = house
                .open
                .iter()
                .flat_map(|&var| domains.values(var).map(move |value| (value, var)))
                .collect();
            pairs.sort_unstable();
            house.places = pairs
                .chunk_by(|a, b| a.0 == b.0)
                .map(|run| (run[0].0, run.iter().map(|pair| pair.1).collect()))
                .collect();
        }
        let cages = rules.iter().filter_map(|rule| Cage::of(puzzle, rule.0)).collect();
        let mut position = Position {
            puzzle,
            inspector,
            limits: limits.clone(),
            domains,
            filled,
            unfilled,
            houses,
            memberships,
            rules,
            cages,
            areas: OnceCell::new(),
            mistake: None,
            is_broken: false,
            is_untouched: true,
        };
        if !puzzle.board().has_values() {
            model.vars().take(puzzle.board().cells().len()).for_each(|var| position.fill(var));
        }
        Ok(position)
    }

    /// The one candidate that a variable has left without those `removed`, if that needs no step of
    /// its own: on a sheet, a cell that is not shaded is unshaded.
    pub(super) fn left_by(&self, var: Var, removed: &[(Var, Value)]) -> Option<Value> {
        (self.puzzle.layout.sheet.is_some() && self.memberships[var.index()].is_empty())
            .then_some(())?;
        let mut left = self.domains.values(var).filter(|&value| !removed.contains(&(var, value)));
        left.next().filter(|_| left.next().is_none())
    }

    /// Adds to a step the placements that it leaves no doubt of.
    pub(super) fn complete(&self, mut step: Step) -> Step {
        for &(var, _) in &step.remove {
            let placement = self.left_by(var, &step.remove).map(|value| (var, value));
            step.place.extend(placement.filter(|own| !step.place.contains(own)));
        }
        step
    }

    fn fill(&mut self, var: Var) {
        let was_filled = std::mem::replace(&mut self.filled[var.index()], true);
        self.unfilled -= usize::from(!was_filled && var.index() < self.puzzle.givens.len());
    }

    /// The candidates of every cell.
    pub fn domains(&self) -> &Domains {
        &self.domains
    }

    /// A copy of them, to keep or to draw.
    pub fn candidates(&self) -> Candidates {
        Candidates::read(&self.domains)
    }

    /// The cells that are not yet filled in. Some may have one candidate left.
    pub fn open(&self) -> impl Iterator<Item = Var> + '_ {
        self.domains.vars().filter(|var| !self.filled[var.index()])
    }

    /// Every house.
    pub fn houses(&self) -> &[House] {
        &self.houses
    }

    /// The houses, alone and joined, that the rule of 45 speaks of.
    pub(super) fn areas(&self) -> &[Area] {
        if self.cages.is_empty() {
            return &[];
        }
        self.areas.get_or_init(|| sums::areas(self.puzzle, &self.houses, &self.cages))
    }

    /// The total of those of the cells that have one candidate, and the others.
    pub(super) fn known_and_unknown(&self, cells: &[Var]) -> (i64, Vec<Var>) {
        let known = cells.iter().filter_map(|&var| self.domains.value(var)).map(i64::from);
        (known.sum(), cells.iter().copied().filter(|&var| !self.domains.is_fixed(var)).collect())
    }

    /// Whether two cells share a house.
    pub fn sees(&self, a: Var, b: Var) -> bool {
        a != b
            && self.memberships[a.index()]
                .iter()
                .any(|house| self.memberships[b.index()].contains(house))
    }

    /// The other open cells that can take `value` and that see all of `cells`.
    pub fn seeing_all(&self, cells: &[Var], value: Value) -> Vec<Var> {
        let near = cells
            .iter()
            .take(1)
            .flat_map(|var| &self.memberships[var.index()])
            .flat_map(|&house| self.houses[house].places_of(value));
        let mut found: Vec<Var> =
            near.copied().filter(|&var| cells.iter().all(|&cell| self.sees(var, cell))).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// A cell's name.
    pub fn name(&self, var: Var) -> String {
        self.puzzle.model().variable_name(var).into()
    }

    pub(super) fn symbol(&self, value: Value) -> String {
        self.puzzle.symbol(value)
    }

    /// "r1c1, r1c2 and r1c3".
    pub(super) fn names(&self, vars: &[Var]) -> String {
        listed(vars.iter().map(|&var| self.name(var)), "and")
    }

    pub(super) fn symbols(&self, values: &[Value], conjunction: &str) -> String {
        listed(values.iter().map(|&value| self.symbol(value)), conjunction)
    }

    /// "r1c1 and r1c2 cannot be 5".
    pub(super) fn losses(&self, removed: &[(Var, Value)]) -> String {
        let mut removed = removed.to_vec();
        removed.sort_unstable();
        let mut groups: Vec<(Vec<Var>, String)> = Vec::new();
        for run in removed.chunk_by(|a, b| a.0 == b.0) {
            let values: Vec<Value> = run.iter().map(|pair| pair.1).collect();
            let outcome = match self.left_by(run[0].0, run) {
                Some(value) => format!("must be {}", self.symbol(value)),
                None => format!("cannot be {}", self.symbols(&values, "or")),
            };
            match groups.iter_mut().find(|group| group.1 == outcome) {
                Some(group) => group.0.push(run[0].0),
                None => groups.push((vec![run[0].0], outcome)),
            }
        }
        let clause =
            |(vars, outcome): &(Vec<Var>, String)| format!("{} {outcome}", self.names(vars));
        groups.iter().map(clause).collect::<Vec<String>>().join("; ")
    }

    /// A step that removes candidates for a reason, if there are any to remove.
    pub(super) fn removal(
        &self,
        technique: &str,
        rating: f64,
        removed: Vec<(Var, Value)>,
        reason: impl FnOnce() -> String,
    ) -> Option<Step> {
        (!removed.is_empty()).then(|| {
            Step::new(technique, rating, format!("{}, so {}.", reason(), self.losses(&removed)))
                .removing(removed)
        })
    }

    pub(super) fn is_over(&self) -> bool {
        self.is_broken || self.unfilled == 0
    }

    pub(super) fn is_changed_by(&self, step: &Step) -> bool {
        let is_open = |&(var, value): &(Var, Value)| {
            !self.filled[var.index()] && self.domains.contains(var, value)
        };
        step.technique == super::techniques::CONTRADICTION
            || step.place.iter().chain(&step.remove).any(is_open)
    }

    pub(super) fn apply(&mut self, step: &Step) {
        self.is_broken = step.technique == super::techniques::CONTRADICTION;
        step.remove.iter().for_each(|&(var, value)| self.strike(var, value));
        for &(var, value) in &step.place {
            self.domains
                .domain(var)
                .iter()
                .filter(|&other| other != value)
                .for_each(|other| self.strike(var, other));
            self.seeing_all(&[var], value).into_iter().for_each(|peer| self.strike(peer, value));
            for &house in &self.memberships[var.index()] {
                self.houses[house].strike(var, value);
                self.houses[house].open.retain(|&other| other != var);
            }
            self.fill(var);
            self.is_untouched = false;
        }
        self.domains.trail.clear();
    }

    /// A cell left with nothing is the next step's to report.
    fn strike(&mut self, var: Var, value: Value) {
        _ = self.domains.remove(var, value);
        self.memberships[var.index()]
            .iter()
            .for_each(|&house| self.houses[house].strike(var, value));
    }
}
