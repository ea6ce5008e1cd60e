//! The shortest chain found from an assumption to a contradiction.

use super::links::{Failure, Links, Reach, Why};
use crate::csp::{Value, Var};
use crate::setter::explain::{Position, Step};

/// Each link has one cause.
pub(super) fn chain(position: &Position) -> Option<Step> {
    shortest(position, Reach::Pairs, 400)
}

/// A link may rest on several earlier ones, or on a rule.
pub(super) fn net(position: &Position) -> Option<Step> {
    shortest(position, Reach::Groups, 400)
        .or_else(|| (!position.rules.is_empty()).then(|| shortest(position, Reach::Rules, 12))?)
}

/// Once it has a proof, it tries at most `patience` more assumptions for a shorter one.
fn shortest(position: &Position, reach: Reach, patience: usize) -> Option<Step> {
    let mut links = Links::new(position);
    let mut assumptions: Vec<usize> = (0..links.candidates.len()).collect();
    assumptions.sort_by_key(|&at| position.domains().size(links.candidates[at].0));
    let (mut best, mut last) = (None, usize::MAX);
    for (nth, assumed) in assumptions.into_iter().enumerate() {
        if nth > last || position.limits.check().is_err() {
            break;
        }
        let shortest = best.map_or(usize::MAX, |(length, _)| length);
        if let Some(length) =
            links.assume(assumed, reach, shortest).map(|failure| links.proof(failure).len())
        {
            last = last.min(nth + patience);
            best = if length < shortest { Some((length, assumed)) } else { best };
        }
    }
    let failure = links.assume(best?.1, reach, usize::MAX)?;
    let (proof, assumed) = (links.proof(failure), links.candidates[best?.1]);
    let is_one_value = proof.iter().all(|&fact| links.candidates[fact].1 == assumed.1);
    let (technique, base) = match (reach, is_one_value) {
        (Reach::Pairs, true) => ("x-chain", 6.5),
        (Reach::Pairs, false) => ("chain", 6.9),
        (_, true) => ("forcing net", 7.3),
        (_, false) => ("forcing net", 7.9),
    };
    // As in Sudoku Explainer, a tenth more each time that the length grows by about half.
    let tenths = (2.0 * (proof.len() as f64 / 4.0).log2()).ceil().clamp(0.0, 20.0);
    let text = narrate(position, &links, &proof, failure, assumed);
    Some(Step::new(technique, (base * 10.0 + tenths).round() / 10.0, text).removing([assumed]))
}

fn narrate(
    position: &Position,
    links: &Links,
    proof: &[usize],
    failure: Failure,
    (var, value): (Var, Value),
) -> String {
    let rule = |id| position.puzzle.model().constraint_name(id);
    let named = |candidate: usize| {
        (
            position.name(links.candidates[candidate].0),
            position.symbol(links.candidates[candidate].1),
        )
    };
    let house_of =
        |group: usize| links.groups[group].house.map(|house| &position.houses()[house].name);
    // That a value leaves its cell's peers goes without saying, unless a rule then acts on it.
    let given_to_rules = links.given_to_rules(proof, failure);
    let losses = |facts: &[usize]| {
        position.losses(&facts.iter().map(|&fact| links.candidates[fact]).collect::<Vec<_>>())
    };
    let mut told: Vec<String> = Vec::new();
    for run in proof.chunk_by(|&a, &b| links.why(a) == links.why(b)) {
        let (cell, symbol) = named(run[0]);
        told.extend(match links.why(run[0]) {
            Some(Why::Last(group)) => Some(match house_of(group) {
                Some(house) => format!("{cell} is {symbol} (its last place in {house})"),
                None => format!("{cell} is {symbol} (its last candidate)"),
            }),
            Some(Why::Rule(id, _)) => Some(format!("{} (by {})", losses(run), rule(id))),
            Some(Why::Excluded(by)) => {
                let is_peer = |fact: &usize| links.candidates[*fact].0 != links.candidates[by].0;
                let mut peers = run.to_vec();
                peers.retain(|fact| is_peer(fact) && given_to_rules.contains(fact));
                (!peers.is_empty()).then(|| format!("{} (seen by {})", losses(&peers), named(by).0))
            }
            _ => None,
        });
    }
    told.push(match failure {
        Failure::Rule(id) => format!("{} cannot hold", rule(id)),
        Failure::Empty(group) => match (house_of(group), named(links.groups[group].members[0])) {
            (Some(house), (_, symbol)) => format!("{house} has no place for {symbol}"),
            (None, (cell, _)) => format!("{cell} has no candidate left"),
        },
        Failure::Clash(a, b, group) => match (house_of(group), named(a), named(b)) {
            (Some(house), (a, symbol), (b, _)) => {
                format!("{a} and {b} are both {symbol} in {house}")
            }
            (None, (cell, a), (_, b)) => format!("{cell} is both {a} and {b}"),
        },
    });
    let (cell, symbol) = (position.name(var), position.symbol(value));
    format!("If {cell} is {symbol}, then {}. So {cell} is not {symbol}.", told.join(", then "))
}
