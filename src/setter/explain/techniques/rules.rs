//! What one rule implies; and the two steps that end the line, a contradiction and a guess.

use crate::csp::{ConstraintId, Domains, Stopped, Value, Var};
use crate::setter::explain::sums::Cage;
use crate::setter::explain::{Position, Step};

pub(in crate::setter::explain) const CONTRADICTION: &str = "contradiction";
pub(in crate::setter::explain) const GUESS_RATING: f64 = 10.5;

/// The candidates removed since `mark`.
pub(super) fn removed_since(domains: &Domains, mark: usize) -> Vec<(Var, Value)> {
    let each = |change: &crate::csp::Change| {
        let word = change.word as usize;
        domains.values_in(word, change.removed).map(move |value| (domains.owner(word), value))
    };
    domains.trail[mark..]
        .iter()
        .filter(|change| !domains.is_bound(change.word as usize))
        .flat_map(each)
        .collect()
}

pub(super) fn no_solution(reason: String) -> Step {
    Step::new(CONTRADICTION, 1.0, format!("{reason}, so there is no solution."))
}

/// The rule with the fewest open cells that rules anything out.
pub(super) fn single_rule(position: &Position) -> Option<Step> {
    let (mut domains, inspector) = (position.domains.clone(), &position.inspector);
    let open = |id: ConstraintId| {
        inspector.scope(id).iter().filter(|&&var| !position.domains.is_fixed(var)).count()
    };
    let mut rules: Vec<_> = position.rules.iter().collect();
    rules.sort_by_cached_key(|(id, _)| open(*id));
    rules.into_iter().take_while(|_| position.limits.check().is_ok()).find_map(
        |&(id, ref quiet_at)| {
            let candidates = inspector.scope(id).iter().map(|&var| domains.size(var)).sum();
            if quiet_at.get() == candidates {
                return None;
            }
            let (name, mark) = (position.puzzle.model().constraint_name(id), domains.mark());
            if inspector.revise(id, &mut domains).is_err() {
                return Some(no_solution(format!(
                    "No choice of the candidates left satisfies {name}"
                )));
            }
            let removed = removed_since(&domains, mark);
            if removed.is_empty() {
                quiet_at.set(candidates);
                return None;
            }
            let losses = position.losses(&removed);
            let text = match position.cages.iter().find(|cage| cage.id == id) {
                Some(cage) => format!("{}, so {losses}.", describe_sum(position, cage)),
                None => format!("To satisfy {name}, {losses}."),
            };
            Some(Step::new("rule", rating_of_rule(open(id)), text).removing(removed))
        },
    )
}

/// Short rules are seen at a glance; long ones take listing of cases.
pub(super) fn rating_of_rule(open_cells: usize) -> f64 {
    [1.5, 1.5, 1.8, 2.4, 2.9, 3.4].get(open_cells).copied().unwrap_or(4.0)
}

/// "The cage at r1c1 needs 5 from two cells".
pub(super) fn describe_sum(position: &Position, cage: &Cage) -> String {
    let (known, open) = position.known_and_unknown(&cage.cells);
    let cells = ["no cell", "one cell", "two cells", "three cells", "four cells"]
        .get(open.len())
        .map_or(format!("{} cells", open.len()), |words| words.to_string());
    let name = position.puzzle.model().constraint_name(cage.id);
    let the = if name.contains('=') { "The rule" } else { "The" };
    format!("{the} {name} needs {} from {cells}", i128::from(cage.total) - i128::from(known))
}

/// Something that is plainly broken.
pub(in crate::setter::explain) fn contradiction(position: &Position) -> Option<Step> {
    let (puzzle, domains) = (position.puzzle, position.domains());
    if let Some(clash) = position.is_untouched.then(|| puzzle.clash()).flatten() {
        return Some(no_solution(puzzle.describe_clash(&clash)));
    }
    if let Some(var) = domains.vars().find(|&var| domains.check(var).is_err()) {
        return Some(no_solution(format!("{} has no candidate left", position.name(var))));
    }
    if let Some(house) =
        position.houses().iter().find(|house| house.places.len() < house.open.len())
    {
        return Some(no_solution(format!(
            "In {}, {} open cells have only {} values left",
            house.name,
            house.open.len(),
            house.places.len()
        )));
    }
    let is_broken = |&id: &ConstraintId| {
        let constraint = puzzle.model().constraint(id);
        let values: Option<Vec<Value>> =
            constraint.scope().iter().map(|&var| domains.value(var)).collect();
        values.is_some_and(|values| !constraint.is_satisfied(&values))
    };
    let broken = position.rules.iter().map(|rule| rule.0).find(is_broken)?;
    Some(no_solution(format!("The values left break {}", puzzle.model().constraint_name(broken))))
}

/// Tries a value, with a search behind it. A value that fails is struck out, which is sound; a
/// value is only picked freely where every one of the cell's leads to a solution.
pub(in crate::setter::explain) fn guess(position: &Position) -> Result<Step, Stopped> {
    let (model, domains) = (position.puzzle.model(), position.domains());
    let visible = position.open().filter(|&var| !model.is_hidden(var));
    let var = visible.min_by_key(|&var| domains.size(var)).unwrap_or(Var(0));
    let struck = model
        .vars()
        .flat_map(|var| model.domain(var).iter().map(move |value| (var, value)))
        .filter(|&(var, value)| !domains.contains(var, value));
    let solver = model.solver().limits(position.limits.clone()).forbid(struck);
    let name = position.name(var);
    for value in domains.values(var) {
        if solver.clone().assume([(var, value)]).first()?.is_none() {
            let symbol = position.symbol(value);
            let text = format!(
                "No technique applies, so guess that {name} is {symbol}: every way on from there fails, so it is not."
            );
            return Ok(Step::new("guess", GUESS_RATING, text).removing([(var, value)]));
        }
    }
    let value = domains.min(var);
    let text = format!(
        "Each candidate of {name} leads to a solution, so guess that it is {}.",
        position.symbol(value)
    );
    Ok(Step::new("guess", GUESS_RATING, text).placing(var, value))
}
