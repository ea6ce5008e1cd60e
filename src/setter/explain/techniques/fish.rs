//! Patterns in the places of one value.

use super::find_tight;
use crate::csp::{Value, Var};
use crate::setter::explain::words::listed;
use crate::setter::explain::{House, Position, Step};

/// Sorts the houses into families whose members share no cell, as the rows do.
fn families(position: &Position) -> Vec<Vec<usize>> {
    const MOST_FAMILIES: usize = 8;
    let mut families: Vec<Vec<usize>> = Vec::new();
    let mut family_of: Vec<Option<usize>> = vec![None; position.houses().len()];
    for (at, house) in
        position.houses().iter().enumerate().filter(|(_, house)| house.cells.len() > 2)
    {
        let met = |family: usize| {
            house
                .cells
                .iter()
                .flat_map(|var| &position.memberships[var.index()])
                .any(|&other| family_of[other] == Some(family))
        };
        if let Some(family) = (0..MOST_FAMILIES).find(|&family| !met(family)) {
            families.resize(families.len().max(family + 1), Vec::new());
            families[family].push(at);
            family_of[at] = Some(family);
        }
    }
    families
}

fn open_values(position: &Position) -> Vec<Value> {
    let mut values: Vec<Value> = position
        .houses()
        .iter()
        .filter(|house| house.is_full())
        .flat_map(|house| &house.places)
        .map(|entry| entry.0)
        .collect();
    values.sort_unstable();
    values.dedup();
    values
}

/// Some disjoint houses each need a value, and can put it only within as many other houses.
pub(super) fn fish(position: &Position, size: usize, rating: f64) -> Option<Step> {
    let families = families(position);
    let pairs = || {
        families
            .iter()
            .flat_map(|bases| families.iter().map(move |covers| (bases, covers)))
            .filter(|(a, b)| a != b)
    };
    let open = open_values(position).into_iter().take_while(|_| position.limits.check().is_ok());
    open.into_iter().find_map(|value| {
        pairs().find_map(|(bases, covers)| fish_in(position, value, bases, covers, size, rating))
    })
}

fn fish_in(
    position: &Position,
    value: Value,
    bases: &[usize],
    covers: &[usize],
    size: usize,
    rating: f64,
) -> Option<Step> {
    let houses = position.houses();
    let cover_of = |var: &Var| {
        position.memberships[var.index()]
            .iter()
            .copied()
            .find(|house| covers.binary_search(house).is_ok())
    };
    let covered = |house: &House| {
        let mut covers: Vec<usize> =
            house.places_of(value).iter().map(cover_of).collect::<Option<_>>()?;
        covers.sort_unstable();
        covers.dedup();
        Some(covers)
    };
    let bases = bases
        .iter()
        .map(|&base| &houses[base])
        .filter(|house| house.is_full() && !house.places_of(value).is_empty());
    let bases: Vec<(&House, Vec<usize>)> =
        bases.filter_map(|house| Some((house, covered(house)?))).collect();
    find_tight(
        &bases.iter().map(|(_, covers)| &covers[..]).collect::<Vec<_>>(),
        size,
        &mut |picked, covers| {
            let in_base =
                |var: &Var| picked.iter().any(|&at| bases[at].0.places_of(value).contains(var));
            let victims = covers
                .iter()
                .flat_map(|&cover| houses[cover].places_of(value))
                .filter(|var| !in_base(var));
            position.removal(
                ["x-wing", "swordfish", "jellyfish"][size - 2],
                rating,
                victims.map(|&var| (var, value)).collect(),
                || {
                    let bases = listed(picked.iter().map(|&at| bases[at].0.name.clone()), "and");
                    let covers =
                        listed(covers.iter().map(|&cover| houses[cover].name.clone()), "and");
                    format!(
                        "The {}s of {bases} all lie in {covers}, and use up theirs",
                        position.symbol(value)
                    )
                },
            )
        },
    )
}

/// Two houses have two places each for a value, and one place of each sees one of the other's; so
/// one of the far ends holds it. Skyscrapers and two-string kites are of this kind.
pub(super) fn turbot_fish(position: &Position) -> Option<Step> {
    open_values(position).into_iter().find_map(|value| {
        let both_ways = |house| match *House::places_of(house, value) {
            [a, b] if House::is_full(house) => Some([(house, a, b), (house, b, a)]),
            _ => None,
        };
        let links: Vec<(&House, Var, Var)> = position.houses().iter().filter_map(both_ways).flatten().collect();
        let mut pairs = links.iter().flat_map(|first| links.iter().map(move |second| (first, second)));
        pairs.find_map(|(&(first, start, near), &(second, other, end))| {
            let victims = (start != end && position.sees(near, other)).then(|| position.seeing_all(&[start, end], value))?;
            position.removal("turbot fish", 6.5, victims.into_iter().map(|var| (var, value)).collect(), || {
                let [start, near, other, end] = [start, near, other, end].map(|var| position.name(var));
                format!(
                    "{} is in {start} or {near} in {}, and in {other} or {end} in {}; {near} sees {other}, which leaves it in {start} or {end}",
                    position.symbol(value),
                    first.name,
                    second.name,
                )
            })
        })
    })
}
