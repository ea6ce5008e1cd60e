//! Marks on edges, and the bars on the edges that have none. Each entry has its own bars, and the
//! dots of other entries can lift them.

use super::places;
use crate::csp::Value;
use crate::formats::parse::json::{Read, is_empty, list, number, numbers};
use crate::grid::{Board, Cell, Rule, limits};
use crate::sudoku::variants as v;
use serde_json::Value as Json;
use std::collections::BTreeSet;

const NON_CONSECUTIVE: i64 = 15;
const DIFFERENCE: i64 = 200;
const RATIO: i64 = 201;
const SUM: i64 = 202;
pub(super) const TYPES: [i64; 4] = [NON_CONSECUTIVE, DIFFERENCE, RATIO, SUM];

type Edge = [Cell; 2];

struct Dot {
    kind: i64,
    value: Value,
    edge: Edge,
    /// Whether it lifts bars of the other colour.
    overrides: bool,
}

/// Values that are barred on every edge but the exempt ones.
struct Bar {
    kind: i64,
    values: Vec<Value>,
    exempt: BTreeSet<Edge>,
}

pub(super) fn read(entries: &[(i64, &Json)], board: &Board) -> Read<Vec<Rule>> {
    let (mut dots, mut bars) = (Vec::new(), Vec::new());
    for &(kind, entry) in entries.iter().filter(|entry| TYPES.contains(&entry.0)) {
        if kind == NON_CONSECUTIVE {
            bars.push(Bar { kind: DIFFERENCE, values: vec![1], exempt: BTreeSet::new() });
            continue;
        }
        let flag =
            if kind == RATIO { "overrideNegativeDifferences" } else { "overrideNegativeRatios" };
        let mut exempt = BTreeSet::new();
        for clue in list(&entry["clues"])? {
            let edge = places::beside_edge(&clue["edge"], board)?;
            exempt.insert(edge);
            let value = match (kind, number(&clue["value"])?) {
                (SUM, Some(total @ (5 | 10))) => total,
                // A mark that is neither an X nor a V yet only lifts its own entry's bar.
                (SUM, None | Some(0)) => continue,
                (DIFFERENCE | RATIO, Some(value)) => value,
                _ => {
                    return Err(format!(
                        "type {kind} has a clue of {:.20}",
                        clue["value"].to_string()
                    ));
                }
            };
            dots.push(Dot { kind, value, edge, overrides: entry[flag] == true });
        }
        if !is_empty(&entry["negative"]) {
            bars.push(Bar { kind, values: numbers(&entry["negative"])?, exempt });
        }
    }
    let barred: usize = bars.iter().map(|bar| bar.values.len()).sum();
    limits::RULES.check(barred.saturating_mul(dots.len() + 4 * board.cells().len()))?;
    let mut rules: Vec<Rule> = dots.iter().map(Dot::rule).collect();
    for mut bar in bars {
        let lifting = dots.iter().filter(|dot| dot.lifts(&bar, board.bounds().1));
        let lifted: Vec<Edge> = lifting.map(|dot| dot.edge).collect();
        bar.exempt.extend(lifted);
        rules.extend(bar.rules(&dots, board));
    }
    Ok(rules)
}

impl Dot {
    fn rule(&self) -> Rule {
        let [a, b] = self.edge;
        match (self.kind, self.value) {
            (DIFFERENCE, 1) => v::white_dot(a, b),
            (DIFFERENCE, gap) => v::difference(gap, a, b),
            (RATIO, 2) => v::black_dot(a, b),
            (RATIO, factor) => v::ratio(factor, a, b),
            (_, total) => v::xv(total, a, b),
        }
    }

    fn lifts(&self, bar: &Bar, highest: Value) -> bool {
        match (self.kind, bar.kind) {
            (DIFFERENCE, DIFFERENCE) => self.value == 1 && bar.values.contains(&1),
            (DIFFERENCE, RATIO) => self.overrides,
            // Only if that ratio could make one of the differences.
            (RATIO, DIFFERENCE) if self.overrides && self.value > 0 => {
                (1..=highest / self.value).any(|low| bar.values.contains(&(low * (self.value - 1))))
            }
            _ => false,
        }
    }
}

impl Bar {
    /// The usual negative rules where they exempt just the same edges, since those follow the dots
    /// as a setter edits them. Otherwise the edges are listed.
    fn rules(&self, dots: &[Dot], board: &Board) -> Vec<Rule> {
        let family = dots.iter().filter(|dot| (dot.kind == SUM) == (self.kind == SUM));
        let is_usual = family.map(|dot| dot.edge).collect::<BTreeSet<Edge>>() == self.exempt;
        let edges = || board.adjacent().into_iter().filter(|edge| !self.exempt.contains(edge));
        if self.kind == SUM && is_usual && matches!(self.values[..], [5, 10] | [10, 5]) {
            return vec![v::negative_xv()];
        }
        let rule = |&value: &Value| match self.kind {
            DIFFERENCE if value == 1 && self.exempt.is_empty() => v::non_consecutive(),
            DIFFERENCE if is_usual => v::negative_difference(value),
            DIFFERENCE => v::no_difference(value, edges()),
            RATIO if is_usual => v::negative_ratio(value),
            RATIO => v::no_ratio(value, edges()),
            _ => v::no_sum(value, edges()),
        };
        self.values.iter().map(rule).collect()
    }
}
