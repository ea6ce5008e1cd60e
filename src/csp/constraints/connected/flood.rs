//! Connectedness with a limit on the size, on a graph of at most 128 nodes, each a bit.

use crate::csp::constraints::graph::Adjacency;
use crate::csp::propagator::{Lowering, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Var, wide_ones};

type Nodes = u128;

/// On a grid there are four strides. With many more, shifts are no faster than lists.
const MOST_STRIDES: usize = 16;

pub struct BitFlood {
    vars: Vec<Var>,
    values: u64,
    most: u32,
    /// Each distance between the two ends of an edge, with the lower ends of those edges.
    strides: Vec<(u32, Nodes)>,
    /// The first of four slots of state: the halves of the sure nodes, and of those that cannot be in.
    state: Option<usize>,
}

fn lowest(nodes: Nodes) -> Nodes {
    nodes & nodes.wrapping_neg()
}

impl BitFlood {
    pub fn new(
        vars: &[Var],
        graph: &Adjacency,
        values: u64,
        most: usize,
        lowering: &Lowering,
    ) -> Option<BitFlood> {
        if vars.len() > Nodes::BITS as usize {
            return None;
        }
        let mut lower_ends = [0; Nodes::BITS as usize];
        for &[a, b] in graph.ends.iter().filter(|[a, b]| a != b) {
            lower_ends[a.abs_diff(b) as usize] |= 1 << a.min(b);
        }
        let strides: Vec<_> = (0..).zip(lower_ends).filter(|stride| stride.1 != 0).collect();
        (strides.len() <= MOST_STRIDES).then(|| BitFlood {
            vars: vars.to_vec(),
            values,
            most: most.min(vars.len()) as u32,
            strides,
            state: (!lowering.is_nested).then(|| lowering.reserve_state(4)),
        })
    }

    /// The nodes that are in the part for sure, and those that may be.
    #[inline]
    fn survey(&self, bits: impl Fn(Var) -> u64) -> (Nodes, Nodes) {
        self.vars.chunks(64).rev().fold((0, 0), |(sure, possible), vars| {
            let (low_sure, low_possible) =
                vars.iter().rev().fold((0, 0), |(sure, possible), &var| {
                    let bits = bits(var);
                    let (within, meets) = (bits & !self.values == 0, bits & self.values != 0);
                    (sure << 1 | u64::from(within), possible << 1 | u64::from(meets))
                });
            (sure << 64 | Nodes::from(low_sure), possible << 64 | Nodes::from(low_possible))
        })
    }

    #[inline]
    fn with_neighbours(&self, nodes: Nodes) -> Nodes {
        let step = |&(by, ends): &(u32, Nodes)| (nodes & ends) << by | (nodes >> by & ends);
        self.strides.iter().fold(nodes, |grown, stride| grown | step(stride))
    }

    /// What `nodes` reach by steps onto `open` ones.
    #[inline]
    fn flood(&self, mut nodes: Nodes, open: Nodes) -> Nodes {
        loop {
            let grown = nodes | (self.with_neighbours(nodes) & open);
            if std::mem::replace(&mut nodes, grown) == grown {
                return grown;
            }
        }
    }

    /// What a part can reach if at most `spare` undecided nodes join.
    fn reach(&self, mut part: Nodes, spare: u32, sure: Nodes, possible: Nodes) -> Nodes {
        if spare >= (possible & !sure).count_ones() {
            return self.flood(part, possible);
        }
        for _ in 0..spare {
            let grown = self.with_neighbours(part) & possible;
            if grown == part {
                break;
            }
            part = if sure & !grown == 0 { grown } else { self.flood(grown, sure) };
        }
        part
    }

    /// The undecided nodes that every way from `part` to some other sure node goes through.
    fn cut_nodes(&self, part: Nodes, sure: Nodes, possible: Nodes) -> Nodes {
        // Such a node is on every path, and so on a tree of shortest ones.
        let (mut rings, mut depth, mut seen) = ([0; Nodes::BITS as usize + 1], 0, part);
        rings[0] = part;
        while sure & !seen != 0 && rings[depth] != 0 {
            rings[depth + 1] = self.with_neighbours(seen) & possible & !seen;
            depth += 1;
            seen |= rings[depth];
        }
        let (mut tree, mut front) = (0, 0);
        for &ring in rings[1..=depth].iter().rev() {
            let mut parents = ring & sure;
            front &= !self.with_neighbours(parents);
            while front != 0 {
                let parent = lowest(self.with_neighbours(lowest(front)) & ring);
                (parents, front) = (parents | parent, front & !self.with_neighbours(parent));
            }
            (tree, front) = (tree | parents, parents);
        }
        let is_cut = |&node: &Nodes| {
            let (open, around) = (possible & !node, self.with_neighbours(node) & possible & !node);
            // Most nodes can be walked around close by.
            let near = self.with_neighbours(self.with_neighbours(around)) & open;
            around & !self.flood(lowest(around), near) != 0 && sure & !self.flood(part, open) != 0
        };
        wide_ones(tree & !sure).map(|at| 1 << at).filter(is_cut).sum()
    }
}

impl Propagator for BitFlood {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let nodes = |slot: usize| {
            Nodes::from(domains.state_bits(slot + 1)) << 64 | Nodes::from(domains.state_bits(slot))
        };
        let all = !Nodes::MAX.unbounded_shl(self.vars.len() as u32);
        let (sure, possible) = match self.state {
            Some(slot) => (nodes(slot), all & !nodes(slot + 2)),
            None => self.survey(|var| domains.bits(var)),
        };
        require(sure.count_ones() <= self.most)?;
        let (spare, first) = (self.most - sure.count_ones(), self.flood(lowest(sure), sure));
        let (mut reached, mut rest) = (possible, sure);
        while rest != 0 {
            let part = self.flood(lowest(rest), sure);
            reached = self.reach(part, spare, sure, reached);
            require(sure & !reached == 0)?;
            // With no limit on the size, every part reaches the same nodes.
            rest &= if spare >= (reached & !sure).count_ones() { 0 } else { !part };
        }
        let keep = |nodes: Nodes, values: u64, domains: &mut Domains| {
            wide_ones(nodes).try_for_each(|at| domains.keep_bits(self.vars[at], values))
        };
        keep(possible & !reached, !self.values, domains)?;
        if first == sure {
            Ok(())
        } else {
            keep(self.cut_nodes(first, sure, reached), self.values, domains)
        }
    }

    fn watched(&self) -> &[Var] {
        if self.state.is_some() { &self.vars } else { &[] }
    }

    fn notify(&self, position: usize, domains: &mut Domains) -> bool {
        let bits = domains.bits(self.vars[position]);
        let (is_sure, is_absent) = (bits & !self.values == 0, bits & self.values == 0);
        let Some(first) = self.state.filter(|_| is_sure | is_absent) else { return false };
        let (slot, bit) =
            (first + 2 * usize::from(is_absent) + position / 64, 1 << (position % 64));
        let known = domains.state_bits(slot);
        if known & bit == 0 {
            domains.set_state_bits(slot, known | bit);
        }
        known & bit == 0
    }

    fn cost(&self) -> usize {
        40 + 3 * self.vars.len()
    }

    /// Nodes that the part could not have touched are not to blame.
    fn explain(
        &self,
        past: &Past,
        _removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let (sure, possible) = self.survey(|var| past.bits(var));
        let spare = self.most.saturating_sub(sure.count_ones());
        let touched = self.with_neighbours(self.reach(sure, spare, sure, possible));
        why.extend(wide_ones(sure).map(|at| Literal::of(self.vars[at], !self.values)));
        why.extend(
            wide_ones(touched & !possible).map(|at| Literal::of(self.vars[at], self.values)),
        );
        Some(0)
    }
}
