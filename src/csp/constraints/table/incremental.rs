//! Propagates a decision diagram from where it changed.
//!
//! It keeps the nodes that are dead, a bit each. A lost value then costs a look at the live nodes of its
//! own layer, and of each next layer only while nodes go on dying.

use super::diagram::Diagram;
use crate::csp::propagator::{Handle, Lowering, Propagator};
use crate::csp::store::{Conflict, Domains, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Var, ones};

/// The nodes of one depth. The last has only the end of all paths.
struct Level {
    first_node: usize,
    nodes: usize,
    /// The first slot of state that holds its dead nodes.
    dead: usize,
}

impl Level {
    fn words(&self) -> usize {
        self.nodes.div_ceil(64)
    }

    #[inline]
    fn live(&self, word: usize, domains: &Domains) -> u64 {
        let all = !u64::MAX.unbounded_shl((self.nodes - 64 * word).min(64) as u32);
        all & !domains.state_bits(self.dead + word)
    }
}

pub(super) struct IncrementalDiagram {
    diagram: Diagram,
    levels: Vec<Level>,
    /// The first of a slot for each variable: its values when its layer was last revised, or else 0.
    seen: usize,
    widest: usize,
}

/// Whether a revision killed nodes above its layer's edges, and below them.
struct Deaths {
    above: bool,
    below: bool,
}

impl IncrementalDiagram {
    pub fn new(diagram: Diagram, lowering: &Lowering) -> IncrementalDiagram {
        let level = |nodes: std::ops::Range<usize>| Level {
            first_node: nodes.start,
            nodes: nodes.len(),
            dead: lowering.reserve_state(nodes.len().div_ceil(64)),
        };
        let levels =
            Vec::from_iter(diagram.layers.iter().cloned().chain(std::iter::once(0..1)).map(level));
        let widest = levels.iter().map(Level::words).max().unwrap_or(0);
        IncrementalDiagram {
            seen: lowering.reserve_state(diagram.vars.len()),
            diagram,
            levels,
            widest,
        }
    }

    /// Keeps the values, and the nodes at both ends, of one layer's edges that are still open.
    #[inline]
    fn revise(
        &self,
        depth: usize,
        var: Var,
        domains: &mut Domains,
        scratch: &mut [u64],
    ) -> Result<Deaths, Conflict> {
        let (above, below, values) =
            (&self.levels[depth], &self.levels[depth + 1], domains.bits(var));
        let (targets, reached) = scratch[..2 * below.words()].split_at_mut(below.words());
        for (word, (live, reached)) in targets.iter_mut().zip(&mut *reached).enumerate() {
            (*live, *reached) = (below.live(word, domains), 0);
        }
        let (mut supported, mut deaths) = (0, Deaths { above: false, below: false });
        for word in 0..above.words() {
            let (live, mut useful) = (above.live(word, domains), 0);
            for bit in ones(live) {
                let mut leads_on = 0;
                for edge in self.diagram.edges_from(above.first_node + 64 * word + bit) {
                    let to = edge.to as usize - below.first_node;
                    let is_open =
                        u64::from(edge.bits & values != 0) & targets[to / 64] >> (to % 64);
                    reached[to / 64] |= is_open << (to % 64);
                    supported |= edge.bits & is_open.wrapping_neg();
                    leads_on |= is_open;
                }
                useful |= leads_on << bit;
            }
            if useful != live {
                domains.set_state_bits(above.dead + word, !useful);
                deaths.above = true;
            }
        }
        domains.keep_bits(var, supported)?;
        for word in (0..reached.len()).filter(|&word| reached[word] != targets[word]) {
            domains.set_state_bits(below.dead + word, !reached[word]);
            deaths.below = true;
        }
        if domains.state_bits(self.seen + depth) != values & supported {
            domains.set_state_bits(self.seen + depth, values & supported);
        }
        Ok(deaths)
    }
}

impl Propagator for IncrementalDiagram {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let vars = &self.diagram.vars;
        require(self.levels[0].nodes > 0)?;
        domains.with_scratch(vars.len() + 2 * self.widest, |domains, scratch| {
            // The layers whose nodes above have died, in rising order.
            let ((bereft, scratch), mut count) = (scratch.split_at_mut(vars.len()), 0);
            let mut goes_on = false;
            for (depth, &var) in vars.iter().enumerate() {
                if goes_on || domains.bits(var) != domains.state_bits(self.seen + depth) {
                    let deaths = self.revise(depth, var, domains, scratch)?;
                    (goes_on, bereft[count]) = (deaths.below, depth as u64);
                    count += usize::from(deaths.above);
                }
            }
            // A node that leads nowhere cuts no other off from the root, so one way back is enough.
            let mut done = vars.len();
            for &start in bereft[..count].iter().rev() {
                let mut depth = start as usize;
                while (1..=done).contains(&depth) {
                    (depth, done) = (depth - 1, depth - 1);
                    if !self.revise(depth, vars[depth], domains, scratch)?.above {
                        break;
                    }
                }
            }
            Ok(())
        })
    }

    /// Most runs look at a small part of a large diagram.
    fn cost(&self) -> usize {
        let edges = self.diagram.edges.len();
        20 + self.diagram.vars.len() + 6 * edges.isqrt() + edges / 8
    }

    fn explanation_cost(&self) -> usize {
        self.diagram.cut_cost()
    }

    fn is_idempotent(&self) -> bool {
        self.diagram.is_idempotent()
    }

    fn is_exact(&self) -> bool {
        self.diagram.is_exact()
    }

    fn strengthened(&self, lowering: &Lowering) -> Option<Handle> {
        self.diagram.strengthened(lowering)
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        self.diagram.cut(past, removal, why)
    }
}
