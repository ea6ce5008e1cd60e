//! The rule of 45. A house's total is known, so its cages give the total of its innies, the cells
//! within it that they leave over, or of its outies, the cells that stick out.

use super::equation::Equation;
use super::rules::no_solution;
use crate::csp::{Value, Var};
use crate::setter::explain::sums::{Area, Straddler};
use crate::setter::explain::words::capitalised;
use crate::setter::explain::{Position, Step};
use std::ops::RangeInclusive;

const TECHNIQUE: &str = "rule of 45";
/// Cells with more ways to be filled than this are not tried.
const MOST_WAYS: usize = 600_000;

/// An area's innies less its outies, with filled cells taken into the total.
struct Leftover<'a> {
    area: &'a Area,
    /// The total of the cages that were set against the area's.
    caged: i64,
    /// What the filled innies add, less the filled outies.
    filled: i64,
    innies: Vec<Var>,
    outies: Vec<Var>,
}

/// Looks at leftovers with this many open cells.
pub(super) fn rule_of_45(position: &Position, sizes: RangeInclusive<usize>) -> Option<Step> {
    let mut found: Vec<Leftover> =
        position.areas().iter().flat_map(|area| leftovers(position, area)).collect();
    found.retain(|leftover| sizes.contains(&leftover.size()));
    found.sort_by_key(Leftover::size);
    let in_time = found.iter().take_while(|_| position.limits.check().is_ok());
    in_time.into_iter().find_map(|leftover| leftover.step(position))
}

/// Each cage across the area's edge leaves either innies or outies. This takes all as innies, all
/// as outies, and each as whichever are fewer.
fn leftovers<'a>(position: &Position, area: &'a Area) -> Vec<Leftover<'a>> {
    let open = |cells: &[Var]| cells.iter().filter(|&&v| !position.domains().is_fixed(v)).count();
    let fewer_outies = |cage: &Straddler| open(&cage.outside) < open(&cage.inside);
    let mut ways: Vec<Vec<bool>> = vec![
        vec![false; area.straddlers.len()],
        area.straddlers.iter().map(fewer_outies).collect(),
        vec![true; area.straddlers.len()],
    ];
    ways.dedup();
    let leftover = |as_outies: Vec<bool>| {
        let (mut caged, mut innies, mut outies) = (area.enclosed, area.uncaged.clone(), Vec::new());
        for (cage, as_outies) in area.straddlers.iter().zip(as_outies) {
            if as_outies {
                caged += cage.total;
                outies.extend(&cage.outside);
            } else {
                innies.extend(&cage.inside);
            }
        }
        innies.sort_unstable();
        outies.sort_unstable();
        let (added, innies) = position.known_and_unknown(&innies);
        let (subtracted, outies) = position.known_and_unknown(&outies);
        // With no cage in it, the sum says nothing that the houses do not.
        (caged != 0).then_some(Leftover { area, caged, filled: added - subtracted, innies, outies })
    };
    ways.into_iter().filter_map(leftover).collect()
}

impl Leftover<'_> {
    fn size(&self) -> usize {
        self.innies.len() + self.outies.len()
    }

    /// The open innies less the open outies.
    fn total(&self) -> i64 {
        self.area.total - self.caged - self.filled
    }

    fn step(&self, position: &Position) -> Option<Step> {
        let equation = Equation::new(&self.innies, &self.outies, self.total());
        let choices = equation.candidates(position);
        if choices.iter().map(Vec::len).fold(1, usize::saturating_mul) > MOST_WAYS {
            return None;
        }
        if !equation.is_possible(position, &choices) {
            return Some(no_solution(format!("{}. That cannot be", self.reason(position))));
        }
        let removed = equation.unsupported(position, &choices);
        if removed.is_empty() {
            return None;
        }
        let rating = [2.0, 3.0, 3.7, 4.3, 5.0].get(self.size() - 1).unwrap_or(&5.5)
            + if self.area.houses > 1 { 0.4 } else { 0.0 };
        let (reason, rating) = (self.reason(position), (rating * 10.0_f64).round() / 10.0);
        Some(match equation.terms[..] {
            [(sign, var)] => Step::new(TECHNIQUE, rating, format!("{reason}."))
                .placing(var, (sign * equation.total) as Value),
            _ => {
                Step::new(TECHNIQUE, rating, format!("{reason}. So {}.", position.losses(&removed)))
                    .removing(removed)
            }
        })
    }

    /// "Box 1 adds up to 45, and its cages to 40, so the innie r3c3 is 5".
    fn reason(&self, position: &Position) -> String {
        let Leftover { area, caged, filled, innies, outies } = self;
        let named = |kind: &str, cells: &[Var]| {
            format!(
                "the {kind}{} {}",
                if cells.len() > 1 { "s" } else { "" },
                position.names(cells)
            )
        };
        let come_to = |cells: &[Var], total: i64| {
            format!("{} {total}", if cells.len() > 1 { "add up to" } else { "is" })
        };
        let (total, verb) = (self.total(), if innies.len() > 1 { "come to" } else { "is" });
        let outcome = match (innies.is_empty(), outies.is_empty()) {
            (_, true) => format!("{} {}", named("innie", innies), come_to(innies, total)),
            (true, _) => format!("{} {}", named("outie", outies), come_to(outies, -total)),
            _ => {
                let gap = match total {
                    0 => "the same as".into(),
                    1.. => format!("{total} more than"),
                    _ => format!("{} less than", -total),
                };
                format!("{} {verb} {gap} {}", named("innie", innies), named("outie", outies))
            }
        };
        let (add, its) = if area.houses > 1 { ("add", "their") } else { ("adds", "its") };
        let cages = if *caged == area.enclosed { "whole cages" } else { "cages" };
        let filled = match filled {
            0 => String::new(),
            1.. => format!(", with {filled} more in solved cells"),
            _ => format!(", less {} in solved cells outside", -filled),
        };
        let name = capitalised(&area.name);
        format!(
            "{name} {add} up to {}, and {its} {cages} to {caged}{filled}, so {outcome}",
            area.total
        )
    }
}
