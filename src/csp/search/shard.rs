//! Cuts a search into parts, the same way on every machine.

use crate::csp::engine::{Engine, Halt};
use crate::csp::limits::Stopped;
use crate::csp::store::Choice;
use crate::csp::value::Var;
use std::collections::BinaryHeap;

/// Many cubes for each shard even out the errors in their estimated sizes.
const CUBES_PER_SHARD: usize = 128;
const MOST_CUBES: usize = 1 << 16;

/// The cubes of part `index` (from 0) of `shards`. Over all parts, they cover `cube` exactly once.
pub(crate) fn cubes_of_shard(
    engine: &mut Engine,
    cube: &[Choice],
    focus: &[Var],
    (index, shards): (usize, usize),
) -> Result<Vec<Vec<Choice>>, Stopped> {
    let wanted = shards.saturating_mul(CUBES_PER_SHARD).min(MOST_CUBES);
    let mut cubes: Vec<(Vec<Choice>, Option<Choice>)> = Vec::new();
    let mut by_size: BinaryHeap<(usize, usize)> = BinaryHeap::new();
    let mut fresh = vec![cube.to_vec()];
    loop {
        for cube in fresh.drain(..) {
            // Every shard must find the same cubes.
            if let Some((size, split)) =
                engine.without_rest(|engine| survey(engine, &cube, focus))?
            {
                by_size.push((size, cubes.len()));
                cubes.push((cube, split));
            }
        }
        let largest = by_size.peek().map(|&(_, at)| &cubes[at]);
        let Some((cube, Some(split))) =
            largest.filter(|_| by_size.len() < wanted && cubes.len() < 8 * wanted)
        else {
            break;
        };
        fresh.extend([*split, split.opposite()].map(|choice| [&cube[..], &[choice]].concat()));
        by_size.pop();
    }
    // Dealt to and fro, largest first, so that no shard always gets the larger of each round.
    let holder = |at: usize| {
        if (at / shards).is_multiple_of(2) { at % shards } else { shards - 1 - at % shards }
    };
    let dealt = by_size.into_sorted_vec().into_iter().rev().enumerate();
    Ok(dealt
        .filter(|&(at, _)| holder(at) == index)
        .map(|(_, (_, at))| std::mem::take(&mut cubes[at].0))
        .collect())
}

/// The candidates that a cube leaves open and the choice that would split it, unless it fails.
fn survey(
    engine: &mut Engine,
    cube: &[Choice],
    focus: &[Var],
) -> Result<Option<(usize, Option<Choice>)>, Stopped> {
    let survey = match cube.iter().try_for_each(|&choice| engine.decide(choice)) {
        Err(Halt::Stopped(stopped)) => return Err(stopped),
        Err(Halt::Conflict) => None,
        Ok(()) => {
            let domains = &engine.domains;
            let is_open =
                |&var: &Var| !domains.is_fixed(var) && !engine.network.roles.is_hidden_choice(var);
            let open = || focus.iter().copied().filter(is_open);
            let split =
                open().min_by_key(|&var| domains.size(var)).map(|var| Choice::least(var, domains));
            Some((open().map(|var| domains.size(var)).sum(), split))
        }
    };
    engine.backtrack(0);
    Ok(survey)
}
