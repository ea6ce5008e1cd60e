//! Cage combinations: the sets of different values that reach a cage's total.

use super::equation::Equation;
use super::rules::{describe_sum, no_solution, rating_of_rule};
use crate::csp::{Domain, Value, Var};
use crate::setter::explain::sums::Cage;
use crate::setter::explain::words::listed;
use crate::setter::explain::{Position, Step};

/// Past these, nobody lists combinations. The cage is then left to the technique for any rule.
const MOST_VALUES: usize = 16;
const MOST_CELLS: usize = 9;
/// A sentence names at most this many.
const MOST_NAMED: usize = 8;

/// The open cells of a cage, and the sets of values that can still fill them.
struct Combinations<'p> {
    position: &'p Position<'p>,
    cage: &'p Cage,
    cells: Vec<Var>,
    equation: Equation,
    sets: Vec<Vec<Value>>,
}

impl<'p> Combinations<'p> {
    /// Of each cage with up to `most` open cells, the smallest first.
    fn all(position: &'p Position, most: usize) -> impl Iterator<Item = Combinations<'p>> {
        let killer = position.cages.iter().filter(|cage| position.inspector.is_distinct(cage.id));
        let mut open: Vec<_> =
            killer.map(|cage| (cage, position.known_and_unknown(&cage.cells))).collect();
        open.retain(|(_, (_, cells))| (1..=most.min(MOST_CELLS)).contains(&cells.len()));
        open.sort_by_key(|(_, (_, cells))| cells.len());
        let in_time = open.into_iter().take_while(|_| position.limits.check().is_ok());
        in_time.filter_map(|(cage, (known, cells))| Self::of(position, cage, known, cells))
    }

    fn of(position: &'p Position, cage: &'p Cage, known: i64, cells: Vec<Var>) -> Option<Self> {
        let domains = position.domains();
        if cells.iter().any(|&var| domains.size(var) > MOST_VALUES) {
            return None;
        }
        let taken: Vec<Value> = cage.cells.iter().filter_map(|&var| domains.value(var)).collect();
        let mut values: Vec<Value> = cells.iter().flat_map(|&var| domains.values(var)).collect();
        values.retain(|value| !taken.contains(value));
        values.sort_unstable();
        values.dedup();
        if values.len() > MOST_VALUES {
            return None;
        }
        let equation = Equation::new(&cells, &[], cage.total.checked_sub(known)?);
        let mut sets = Vec::new();
        add_sets(&values, cells.len(), equation.total.into(), &mut Vec::new(), &mut sets);
        let mut found = Combinations { position, cage, cells, equation, sets: Vec::new() };
        sets.retain(|set| found.equation.is_possible(position, &found.choices(set)));
        found.sets = sets;
        Some(found)
    }

    /// Each cell's candidates among one set.
    fn choices(&self, set: &[Value]) -> Vec<Vec<Value>> {
        let own = |&var: &Var| {
            set.iter()
                .copied()
                .filter(|&value| self.position.domains().contains(var, value))
                .collect()
        };
        self.cells.iter().map(own).collect()
    }

    /// The candidates that have no place in any of the sets.
    fn outside(&self, sets: &[Vec<Value>]) -> Vec<(Var, Value)> {
        let each = |&var: &Var| self.position.domains().values(var).map(move |value| (var, value));
        let mut removed: Vec<(Var, Value)> = self.cells.iter().flat_map(each).collect();
        for set in sets {
            if removed.iter().any(|(_, value)| set.contains(value)) {
                let unused = self.equation.unsupported(self.position, &self.choices(set));
                removed.retain(|pair| !set.contains(&pair.1) || unused.contains(pair));
            }
        }
        removed
    }

    fn name(&self) -> String {
        format!("the {}", self.position.puzzle.model().constraint_name(self.cage.id))
    }

    /// "{1,4} or {2,3}".
    fn written(&self, sets: &[Vec<Value>], conjunction: &str) -> String {
        let write = |set: &Vec<Value>| {
            let symbols: Vec<String> = set.iter().map(|&v| self.position.symbol(v)).collect();
            format!("{{{}}}", symbols.join(","))
        };
        if sets.len() > MOST_NAMED {
            return format!("one of {} combinations", sets.len());
        }
        listed(sets.iter().map(write), conjunction)
    }

    /// "The cage at r1c1 needs 5 from two cells, as {1,4} or {2,3}".
    fn needs(&self) -> String {
        let needs = describe_sum(self.position, self.cage);
        format!("{needs}, as {}", self.written(&self.sets, "or"))
    }

    fn sees_all(&self, cells: &[Var]) -> bool {
        cells.iter().all(|&a| self.cells.iter().all(|&b| self.position.sees(a, b)))
    }
}

/// Adds each way to bring `picked` up by `count` of the sorted values, which add up to `total`.
fn add_sets(
    values: &[Value],
    count: usize,
    total: i128,
    picked: &mut Vec<Value>,
    sets: &mut Vec<Vec<Value>>,
) {
    let sum = |values: &[Value]| values.iter().copied().map(i128::from).sum::<i128>();
    let Some(spare) = values.len().checked_sub(count) else { return };
    if !(sum(&values[..count])..=sum(&values[spare..])).contains(&total) {
        return;
    } else if count == 0 {
        return sets.push(picked.clone());
    }
    for (at, &value) in values.iter().enumerate() {
        picked.push(value);
        add_sets(&values[at + 1..], count - 1, total - i128::from(value), picked, sets);
        picked.pop();
    }
}

/// Candidates that are in none of the combinations of a cage with up to `most` open cells.
pub(super) fn combination(position: &Position, most: usize) -> Option<Step> {
    Combinations::all(position, most).find_map(|cage| {
        let needs = || describe_sum(position, cage.cage);
        if cage.sets.is_empty() {
            return Some(no_solution(format!("{}, and has no combination left", needs())));
        }
        let removed = Some(cage.outside(&cage.sets)).filter(|removed| !removed.is_empty())?;
        let text = match &cage.sets[..] {
            [only] if removed.iter().all(|(_, value)| !only.contains(value)) => format!(
                "{}, so only {} {} in {}.",
                needs(),
                position.symbols(only, "and"),
                if only.len() == 1 { "remains" } else { "remain" },
                position.names(&cage.cells)
            ),
            _ => format!("{}, so {}.", cage.needs(), position.losses(&removed)),
        };
        Some(
            Step::new("cage combination", rating_of_rule(cage.cells.len()), text).removing(removed),
        )
    })
}

/// A value in every combination stands in the cage, so no cell that sees all its places has it.
pub(super) fn required_value(position: &Position) -> Option<Step> {
    const TECHNIQUE: &str = "required in cage";
    Combinations::all(position, MOST_CELLS).find_map(|cage| {
        let is_required = |value: &&Value| cage.sets.iter().all(|set| set.contains(value));
        cage.sets.first()?.iter().filter(is_required).find_map(|&value| {
            let mut places = cage.cells.clone();
            places.retain(|&var| position.domains().contains(var, value));
            let reason = || {
                let (symbol, places) =
                    (position.symbol(value), places.iter().map(|&v| position.name(v)));
                format!("{}. It must hold {symbol}, in {}", cage.needs(), listed(places, "or"))
            };
            if let [only] = places[..] {
                return Some(Step::new(TECHNIQUE, 2.6, reason() + ".").placing(only, value));
            }
            let seeing = position.seeing_all(&places, value).into_iter().map(|var| (var, value));
            position.removal(TECHNIQUE, 2.9, seeing.collect(), reason)
        })
    })
}

/// A combination is blocked if it would leave nothing for a cell, or a cage, that it sees whole.
pub(super) fn blocked_combination(position: &Position) -> Option<Step> {
    let cages: Vec<Combinations> = Combinations::all(position, MOST_CELLS).collect();
    cages.iter().filter(|cage| cage.sets.len() > 1).find_map(|cage| {
        let step = |victim: String, blocks: &dyn Fn(&Vec<Value>) -> bool| {
            let (blocked, left): (Vec<_>, Vec<_>) = cage.sets.iter().cloned().partition(blocks);
            let removed = if blocked.is_empty() { Vec::new() } else { cage.outside(&left) };
            position.removal("blocked combination", 4.1, removed, || {
                let blocked = cage.written(&blocked, "or");
                format!("In {}, {blocked} would leave nothing for {victim}", cage.name())
            })
        };
        let houses = position.memberships[cage.cells[0].index()].iter();
        let mut near = houses.flat_map(|&house| &position.houses()[house].open);
        let by_cell = near.find_map(|&var| {
            let own: Domain = cage.sees_all(&[var]).then(|| position.domains().domain(var))?;
            step(position.name(var), &|set| own.iter().all(|value| set.contains(&value)))
        });
        by_cell.or_else(|| {
            cages.iter().filter(|other| cage.sees_all(&other.cells)).find_map(|other| {
                let meets = |a: &[Value], b: &[Value]| a.iter().any(|value| b.contains(value));
                step(other.name(), &|set| other.sets.iter().all(|own| meets(own, set)))
            })
        })
    })
}
