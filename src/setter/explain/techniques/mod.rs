//! The techniques, a function each. All are stated over all-different constraints and rules, so
//! they work on any puzzle. None assumes that the solution is unique.

mod cages;
mod chains;
mod equation;
mod fish;
mod links;
mod rule_of_45;
mod rules;
mod singles;
mod subsets;
mod wings;

pub(super) use rules::{CONTRADICTION, GUESS_RATING, contradiction, guess};

use self::rule_of_45::rule_of_45;
use super::position::Position;
use super::step::Step;
use std::sync::Arc;

type Find = dyn Fn(&Position) -> Option<Step> + Send + Sync;

/// A way to find a step.
///
/// ```
/// use arcwise::setter::{Explainer, Step, Technique};
///
/// let lone = Technique::new("lone candidate", |position| {
///     let var = position.open().find(|&var| position.domains().is_fixed(var))?;
///     let value = position.domains().min(var);
///     Some(Step::new("lone candidate", 1.0, format!("{} is {value}.", position.name(var))).placing(var, value))
/// });
/// let puzzle = "1030040203404023".parse()?;
/// let steps = Explainer::new(&puzzle).techniques(vec![lone]).explain()?.steps;
/// assert!(steps.iter().all(|step| step.technique == "lone candidate"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Technique {
    name: &'static str,
    find: Arc<Find>,
}

impl Technique {
    /// `find` returns a step that changes the position, if it has one.
    pub fn new(
        name: &'static str,
        find: impl Fn(&Position) -> Option<Step> + Send + Sync + 'static,
    ) -> Technique {
        Technique { name, find: Arc::new(find) }
    }

    /// The built-in techniques, easiest first.
    pub fn standard() -> Vec<Technique> {
        vec![
            Technique::new("last cell", singles::last_cell),
            Technique::new("hidden single", singles::hidden_single),
            Technique::new("direct locked candidates", singles::direct_locked_candidates),
            Technique::new("direct hidden pair", |position| {
                subsets::direct_hidden(position, 2, 2.0)
            }),
            Technique::new("naked single", singles::naked_single),
            Technique::new("cage combination", |position| cages::combination(position, 3)),
            Technique::new("innie or outie", |position| rule_of_45(position, 1..=1)),
            Technique::new("direct hidden triple", |position| {
                subsets::direct_hidden(position, 3, 2.5)
            }),
            Technique::new("locked candidates", singles::locked_candidates),
            Technique::new("large cage combination", |position| {
                cages::combination(position, usize::MAX)
            }),
            Technique::new("required in cage", cages::required_value),
            Technique::new("naked pair", |position| subsets::naked(position, 2, 3.0)),
            Technique::new("two innies or outies", |position| rule_of_45(position, 2..=2)),
            Technique::new("x-wing", |position| fish::fish(position, 2, 3.2)),
            Technique::new("hidden pair", |position| subsets::hidden(position, 2, 3.4)),
            Technique::new("naked triple", |position| subsets::naked(position, 3, 3.6)),
            Technique::new("swordfish", |position| fish::fish(position, 3, 3.8)),
            Technique::new("hidden triple", |position| subsets::hidden(position, 3, 4.0)),
            Technique::new("three innies or outies", |position| rule_of_45(position, 3..=3)),
            Technique::new("blocked combination", cages::blocked_combination),
            Technique::new("xy-wing", wings::xy_wing),
            Technique::new("xyz-wing", wings::xyz_wing),
            Technique::new("naked quad", |position| subsets::naked(position, 4, 5.0)),
            Technique::new("jellyfish", |position| fish::fish(position, 4, 5.2)),
            Technique::new("hidden quad", |position| subsets::hidden(position, 4, 5.4)),
            Technique::new("many innies or outies", |position| rule_of_45(position, 4..=6)),
            Technique::new("turbot fish", fish::turbot_fish),
            Technique::new("rule", rules::single_rule),
            Technique::new("chain", chains::chain),
            Technique::new("forcing net", chains::net),
        ]
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    pub(super) fn find(&self, position: &Position) -> Option<Step> {
        (self.find)(position)
    }
}

/// Looks through the ways to pick `size` of the sets whose members number `size` in all, and
/// gives `visit` the positions of the picked sets and those members.
fn find_tight<T: Copy + Ord, R>(
    sets: &[&[T]],
    size: usize,
    visit: &mut impl FnMut(&[usize], &[T]) -> Option<R>,
) -> Option<R> {
    fn extend<T: Copy + Ord, R>(
        sets: &[&[T]],
        size: usize,
        picked: &mut Vec<usize>,
        members: &mut Vec<T>,
        visit: &mut impl FnMut(&[usize], &[T]) -> Option<R>,
    ) -> Option<R> {
        if picked.len() == size {
            let mut members = members.clone();
            members.sort_unstable();
            return (members.len() == size).then(|| visit(picked, &members)).flatten();
        }
        let (first, known) = (picked.last().map_or(0, |last| last + 1), members.len());
        (first..sets.len()).filter(|&at| (2..=size).contains(&sets[at].len())).find_map(|at| {
            for member in sets[at] {
                members.extend((!members.contains(member)).then_some(member));
            }
            picked.push(at);
            let found = (members.len() <= size)
                .then(|| extend(sets, size, picked, members, visit))
                .flatten();
            picked.pop();
            members.truncate(known);
            found
        })
    }
    extend(sets, size, &mut Vec::new(), &mut Vec::new(), visit)
}
