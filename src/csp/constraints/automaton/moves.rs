//! A machine's states by number, and the moves from them that have been asked for. Most states come up
//! in many layers, and a step may be slow.

use crate::csp::value::Value;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Moves are remembered for this many values, from the least.
const MOST_VALUES: usize = 64;
/// And from this many states.
const MOST_STATES: usize = 1 << 14;

pub(super) struct Moves<S> {
    states: Vec<S>,
    numbers: FxHashMap<S, u32>,
    least: Value,
    width: usize,
    /// For each state and value, where its targets start and end. No list starts at 0.
    known: Vec<[u32; 2]>,
    targets: Vec<u32>,
}

impl<S: Clone + Eq + Hash> Moves<S> {
    pub fn new(least: Value, most: Value) -> Moves<S> {
        let width = (most.abs_diff(least) as usize).min(MOST_VALUES - 1) + 1;
        let numbers = FxHashMap::with_capacity_and_hasher(28, Default::default());
        Moves { states: Vec::new(), numbers, least, width, known: Vec::new(), targets: vec![0] }
    }

    pub fn state(&self, number: u32) -> &S {
        &self.states[number as usize]
    }

    pub fn number(&mut self, state: S) -> u32 {
        *self.numbers.entry(state).or_insert_with_key(|state| {
            self.states.push(state.clone());
            self.known.resize(self.states.len().min(MOST_STATES) * self.width, [0; 2]);
            self.states.len() as u32 - 1
        })
    }

    /// The states that follow one, by `step`. Where they are more than `most`, it gives only some.
    #[inline]
    pub fn after<Next: IntoIterator<Item = S>>(
        &mut self,
        state: u32,
        value: Value,
        most: usize,
        step: impl Fn(&S, Value) -> Next,
    ) -> &[u32] {
        let column = value.abs_diff(self.least) as usize;
        let slot =
            if column < self.width { state as usize * self.width + column } else { usize::MAX };
        let [mut start, mut end] = self.known.get(slot).copied().unwrap_or_default();
        if start == 0 {
            start = self.targets.len() as u32;
            for next in step(self.state(state), value).into_iter().take(most.saturating_add(1)) {
                let next = self.number(next);
                self.targets.push(next);
            }
            end = self.targets.len() as u32;
            self.known.get_mut(slot).into_iter().for_each(|own| *own = [start, end]);
        }
        &self.targets[start as usize..end as usize]
    }
}
