//! Naked and hidden pairs, triples and quads.

use super::find_tight;
use super::singles::full_houses;
use crate::csp::{Value, Var};
use crate::setter::explain::{House, Position, Step};

fn noun(size: usize) -> &'static str {
    ["pair", "triple", "quad"][size - 2]
}

/// Some cells of a house hold only as many values between them.
pub(super) fn naked(position: &Position, size: usize, rating: f64) -> Option<Step> {
    position.houses().iter().filter(|house| house.open.len() >= size).find_map(|house| {
        let few: Vec<Var> = house
            .open
            .iter()
            .copied()
            .filter(|&var| position.domains().size(var) <= size)
            .collect();
        let values: Vec<Vec<Value>> =
            few.iter().map(|&var| position.domains().values(var).collect()).collect();
        find_tight(
            &values.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            size,
            &mut |picked, values| {
                let cells: Vec<Var> = picked.iter().map(|&at| few[at]).collect();
                let victims = |&value: &Value| {
                    position.seeing_all(&cells, value).into_iter().map(move |var| (var, value))
                };
                position.removal(
                    &format!("naked {}", noun(size)),
                    rating,
                    values.iter().flat_map(victims).collect(),
                    || {
                        format!(
                            "In {}, {} take {} between them",
                            house.name,
                            position.names(&cells),
                            position.symbols(values, "and")
                        )
                    },
                )
            },
        )
    })
}

fn hidden_where(
    position: &Position,
    size: usize,
    rating: f64,
    wanted: fn(&House, &[Var]) -> bool,
) -> Option<Step> {
    full_houses(position).filter(|house| house.open.len() > size).find_map(|house| {
        let places: Vec<&[Var]> = house.places.iter().map(|(_, places)| &places[..]).collect();
        find_tight(&places, size, &mut |picked, cells| {
            let values: Vec<Value> = picked.iter().map(|&at| house.places[at].0).collect();
            let candidates = cells
                .iter()
                .flat_map(|&var| position.domains().values(var).map(move |value| (var, value)));
            let removed = candidates
                .filter(|(_, value)| !values.contains(value) && wanted(house, cells))
                .collect();
            position.removal(&format!("hidden {}", noun(size)), rating, removed, || {
                format!(
                    "In {}, {} fit only in {}",
                    house.name,
                    position.symbols(&values, "and"),
                    position.names(cells)
                )
            })
        })
    })
}

/// Some values of a house fit in only as many of its cells.
pub(super) fn hidden(position: &Position, size: usize, rating: f64) -> Option<Step> {
    hidden_where(position, size, rating, |_, _| true)
}

/// A hidden subset that leaves a hidden single in its own house needs no pencil marks.
pub(super) fn direct_hidden(position: &Position, size: usize, rating: f64) -> Option<Step> {
    hidden_where(position, size, rating, |house, cells| {
        house
            .places
            .iter()
            .any(|(_, places)| places.iter().filter(|var| !cells.contains(var)).count() == 1)
    })
}
