//! XY-wings and XYZ-wings.

use crate::csp::{Value, Var};
use crate::setter::explain::{Position, Step};

/// A pivot of `size` candidates sees two pincers, one with x and z and the other with y and z.
fn wing(position: &Position, name: &str, size: usize, rating: f64) -> Option<Step> {
    let domains = position.domains();
    position.open().filter(|&var| domains.size(var) == size).find_map(|pivot| {
        let own: Vec<Value> = domains.values(pivot).collect();
        // Each pincer, with a value that it shares with the pivot and its other one.
        let pincers: Vec<(Var, Value, Value)> = own
            .iter()
            .flat_map(|&shared| position.seeing_all(&[pivot], shared).into_iter().map(move |var| (var, shared)))
            .filter(|&(var, _)| domains.size(var) == 2)
            .filter_map(|(var, shared)| Some((var, shared, domains.values(var).find(|&other| other != shared)?)))
            .collect();
        let mut pairs = pincers.iter().flat_map(|first| pincers.iter().map(move |second| (*first, *second)));
        pairs.find_map(|((first, x, z), (second, y, other))| {
            (x < y && z == other && own.contains(&z) == (size == 3)).then_some(())?;
            let holders = &[first, second, pivot][..size];
            let removed = position.seeing_all(holders, z).into_iter().map(|var| (var, z)).collect();
            position.removal(name, rating, removed, || {
                let ([pivot, first, second], [x, y, z]) = ([pivot, first, second].map(|var| position.name(var)), [x, y, z].map(|v| position.symbol(v)));
                let otherwise = if size == 3 { format!(", and otherwise it is {z} itself") } else { String::new() };
                format!("If {pivot} is {x} then {first} is {z}, and if it is {y} then {second} is {z}{otherwise}")
            })
        })
    })
}

pub(super) fn xy_wing(position: &Position) -> Option<Step> {
    wing(position, "xy-wing", 2, 4.2)
}

pub(super) fn xyz_wing(position: &Position) -> Option<Step> {
    wing(position, "xyz-wing", 3, 4.4)
}
