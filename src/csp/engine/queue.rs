//! The propagators that are due to run: a bit each, in tiers of rising cost.

use crate::csp::model::ConstraintGraph;
use crate::csp::propagator::Propagator;
use crate::csp::store::Domains;
use crate::csp::value::{Var, ones};
use std::ops::Range;

pub(crate) const TIERS: usize = 4;

/// The bits that a change to one variable sets in one word of the queue.
#[derive(Clone, Copy)]
struct Wake {
    word: u32,
    tier_bit: u32,
    on_change: u64,
    on_value: u64,
}

/// Who wakes whom, read off the constraint graph.
pub(crate) struct Schedule {
    wakes: Vec<Wake>,
    /// For each mask and each bound.
    first_wake: Vec<u32>,
    /// The words of each tier.
    tiers: [Range<usize>; TIERS],
    /// For each bit of the queue, its propagator.
    pub node_at: Vec<u32>,
    everything: Vec<u64>,
    /// For each propagator, its bit and its tier.
    places: Vec<(u32, u8)>,
    /// The propagators that are told of changes, each with a position in what it watches. They are
    /// in order of the variable there.
    pub listeners: Vec<(u32, u32)>,
    first_listener: Vec<u32>,
}

/// When a propagator runs.
pub(crate) struct Timing<'n> {
    pub tier: usize,
    pub on_change: bool,
    /// Whether a variable that becomes fixed wakes it.
    pub on_value: bool,
    pub has_total: bool,
    pub propagator: &'n dyn Propagator,
}

impl Schedule {
    pub fn new(graph: &ConstraintGraph, domains: &Domains, nodes: &[Timing]) -> Schedule {
        let mut slots = vec![0; nodes.len()];
        let mut node_at: Vec<u32> = Vec::new();
        let tiers = std::array::from_fn(|tier| {
            let start = node_at.len() / 64;
            for node in (0..nodes.len()).filter(|&node| nodes[node].tier == tier) {
                slots[node] = node_at.len();
                node_at.push(node as u32);
            }
            node_at.resize(node_at.len().next_multiple_of(64), 0);
            start..node_at.len() / 64
        });
        let mut everything = vec![0; node_at.len() / 64];
        slots.iter().for_each(|slot| everything[slot / 64] |= 1 << (slot % 64));

        let (mut wakes, mut first_wake): (Vec<Wake>, _) = (Vec::new(), vec![0]);
        let mut wake_of_word = vec![usize::MAX; everything.len()];
        let variables = domains.vars().len();
        for source in 0..domains.words().len() {
            let (start, var) = (wakes.len(), domains.owner(source));
            let is_source =
                domains.is_bound(source) || (source < variables && !domains.is_interval(var));
            for node in graph.constraints_on(var).take_while(|_| is_source).map(|id| id.index()) {
                let Timing { tier, on_change, on_value, has_total, propagator } = nodes[node];
                let (word, bit) = (slots[node] / 64, 1 << (slots[node] % 64));
                if !on_value
                    || ((has_total || domains.is_bound(source)) && !propagator.minds(source, var))
                {
                    continue;
                }
                if !(start..wakes.len()).contains(&wake_of_word[word]) {
                    wake_of_word[word] = wakes.len();
                    wakes.push(Wake {
                        word: word as u32,
                        tier_bit: 1 << tier,
                        on_change: 0,
                        on_value: 0,
                    });
                }
                let wake = &mut wakes[wake_of_word[word]];
                wake.on_value |= bit;
                wake.on_change |= if on_change { bit } else { 0 };
            }
            first_wake.push(wakes.len() as u32);
        }
        let mut told: Vec<(Var, u32, u32)> = Vec::new();
        for (timing, node) in nodes.iter().zip(0..) {
            told.extend(
                timing
                    .propagator
                    .watched()
                    .iter()
                    .zip(0..)
                    .map(|(&var, position)| (var, node, position)),
            );
        }
        told.sort_unstable();
        let first = |var: usize| told.partition_point(|entry| entry.0.index() < var) as u32;
        Schedule {
            wakes,
            first_wake,
            tiers,
            node_at,
            everything,
            places: slots
                .iter()
                .zip(nodes)
                .map(|(&slot, node)| (slot as u32, node.tier as u8))
                .collect(),
            listeners: told.iter().map(|&(_, node, position)| (node, position)).collect(),
            first_listener: (0..=variables).map(first).collect(),
        }
    }

    #[inline]
    pub fn listening_to(&self, var: Var) -> &[(u32, u32)] {
        let (start, end) = (self.first_listener[var.index()], self.first_listener[var.index() + 1]);
        &self.listeners[start as usize..end as usize]
    }
}

/// Each tier is served in rounds, a word at a time, so that a propagator sees many changes at once.
#[derive(Clone)]
pub(crate) struct Queue {
    due: Vec<u64>,
    /// A bit for each tier that may have something due.
    active: u32,
    /// For each tier, the word being served, and the bits of it that this round has not passed.
    cursors: [(usize, u64); TIERS],
}

/// The propagators of one word that were due together. Choosing the next of them need not wait
/// for the outcome of the last, so the CPU can look ahead.
#[derive(Clone, Copy)]
pub(crate) struct Batch {
    pub tier: usize,
    pub word: usize,
    pub bits: u64,
}

impl Queue {
    pub fn full(schedule: &Schedule) -> Queue {
        let used = (0..TIERS).filter(|&tier| !schedule.tiers[tier].is_empty());
        Queue {
            due: schedule.everything.clone(),
            active: used.map(|tier| 1 << tier).sum(),
            cursors: std::array::from_fn(|tier| (schedule.tiers[tier].start, u64::MAX)),
        }
    }

    #[inline]
    pub fn wake(&mut self, schedule: &Schedule, source: usize, fixed: bool) {
        let (start, end) = (schedule.first_wake[source], schedule.first_wake[source + 1]);
        for wake in &schedule.wakes[start as usize..end as usize] {
            self.due[wake.word as usize] |=
                std::hint::select_unpredictable(fixed, wake.on_value, wake.on_change);
            self.active |= wake.tier_bit;
        }
    }

    #[inline]
    pub fn add(&mut self, schedule: &Schedule, node: usize) {
        let (slot, tier) = schedule.places[node];
        self.due[slot as usize / 64] |= 1 << (slot % 64);
        self.active |= 1 << tier;
    }

    /// The next propagators, which stay marked until [`Queue::dismiss`].
    #[inline]
    pub fn next(&mut self, schedule: &Schedule) -> Option<Batch> {
        while self.active != 0 {
            let tier = self.active.trailing_zeros() as usize % TIERS;
            let words = &schedule.tiers[tier];
            let (mut word, mut ahead) = self.cursors[tier];
            for _ in 0..=words.len() {
                let bits = self.due[word] & ahead;
                if bits != 0 {
                    self.cursors[tier] = (word, 0);
                    return Some(Batch { tier, word, bits });
                }
                word = if word + 1 == words.end { words.start } else { word + 1 };
                ahead = u64::MAX;
            }
            self.active &= !(1 << tier);
        }
        None
    }

    /// Leaves a batch after one of its bits. The tier's round will go on from there.
    #[inline]
    pub fn interrupt(&mut self, batch: Batch, bit: usize) {
        self.cursors[batch.tier % TIERS] = (batch.word, u64::MAX << bit << 1);
    }

    #[inline]
    pub fn dismiss(&mut self, word: usize, bits: u64) {
        self.due[word] &= !bits;
    }

    pub fn clear(&mut self, schedule: &Schedule) {
        for tier in ones(std::mem::take(&mut self.active).into()) {
            self.due[schedule.tiers[tier].clone()].iter_mut().for_each(|word| *word = 0);
        }
    }
}
