//! Singles, and locked candidates.

use crate::csp::{Value, Var};
use crate::setter::explain::{House, Position, Step};

/// Boxes come before lines, since the eye finds things in them sooner.
pub(super) fn full_houses<'a>(position: &'a Position) -> impl Iterator<Item = &'a House> {
    let of_kind = |is_line: bool| {
        position.houses().iter().filter(move |house| house.is_line == is_line && house.is_full())
    };
    of_kind(false).chain(of_kind(true))
}

pub(super) fn last_cell(position: &Position) -> Option<Step> {
    let is_whole = |house: &&House| house.cells.len() == position.puzzle.board().values().len();
    let house = full_houses(position).filter(|house| house.open.len() == 1).find(is_whole)?;
    let (var, value) = (house.open[0], house.places[0].0);
    let text = format!(
        "{} is the last open cell in {}, so it is {}.",
        position.name(var),
        house.name,
        position.symbol(value)
    );
    Some(Step::new("last cell", 1.0, text).placing(var, value))
}

pub(super) fn hidden_single(position: &Position) -> Option<Step> {
    full_houses(position).filter(|house| house.open.len() > 1).find_map(|house| {
        let (value, places) = house.places.iter().find(|(_, places)| places.len() == 1)?;
        let text = format!(
            "In {}, {} can only go in {}.",
            house.name,
            position.symbol(*value),
            position.name(places[0])
        );
        Some(
            Step::new("hidden single", if house.is_line { 1.5 } else { 1.2 }, text)
                .placing(places[0], *value),
        )
    })
}

pub(super) fn naked_single(position: &Position) -> Option<Step> {
    let (var, value) =
        position.open().find_map(|var| Some((var, position.domains().value(var)?)))?;
    let text = format!("{} can only be {}.", position.name(var), position.symbol(value));
    Some(Step::new("naked single", 2.3, text).placing(var, value))
}

/// Wherever a house puts the value, it sees these cells.
fn locked(
    position: &Position,
    ratings: [f64; 2],
    wanted: impl Fn(&House, Value, &[Var]) -> bool,
) -> Option<Step> {
    full_houses(position).find_map(|house| {
        house.places.iter().find_map(|&(value, ref places)| {
            let victims = position.seeing_all(places, value);
            let removed = victims
                .iter()
                .filter(|_| wanted(house, value, &victims))
                .map(|&var| (var, value))
                .collect();
            position.removal(
                "locked candidates",
                ratings[usize::from(house.is_line)],
                removed,
                || {
                    format!(
                        "In {}, {} must go in one of {}",
                        house.name,
                        position.symbol(value),
                        position.names(places)
                    )
                },
            )
        })
    })
}

pub(super) fn locked_candidates(position: &Position) -> Option<Step> {
    locked(position, [2.6, 2.8], |_, _, _| true)
}

/// Locked candidates that leave a hidden single in a house of the same kind need no pencil marks.
pub(super) fn direct_locked_candidates(position: &Position) -> Option<Step> {
    locked(position, [1.7, 1.9], |house, value, victims| {
        let others = victims
            .iter()
            .flat_map(|var| &position.memberships[var.index()])
            .map(|&other| &position.houses()[other]);
        let mut alike = others.filter(|other| other.is_line == house.is_line && other.is_full());
        alike.any(|other| {
            other.places_of(value).iter().filter(|var| !victims.contains(var)).count() == 1
        })
    })
}
