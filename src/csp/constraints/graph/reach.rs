//! How a connected part of a graph can grow.

use super::adjacency::{Adjacency, Link};
use crate::csp::store::{Literal, View};
use std::collections::VecDeque;

/// Whether a node is in the part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Joins {
    No,
    Maybe,
    Yes,
    /// It is no member, but the part may pass through it.
    Passage,
}

impl Joins {
    #[inline]
    pub fn of(literal: Literal, view: &impl View) -> Joins {
        let mask = view.mask(literal.word);
        let (can, must) = (mask & literal.bits != 0, mask & !literal.bits == 0);
        [Joins::No, Joins::Maybe, Joins::No, Joins::Yes][usize::from(can) + 2 * usize::from(must)]
    }
}

pub(crate) const UNREACHED: usize = usize::MAX;

/// For each node, the fewest undecided nodes that must join to link it to `root`.
pub(crate) fn costs_from(graph: &Adjacency, root: u32, joins: &[Joins]) -> Vec<usize> {
    let (mut costs, mut queue) =
        (vec![UNREACHED; joins.len()], VecDeque::with_capacity(joins.len()));
    costs[root as usize] = 0;
    queue.push_back(root);
    while let Some(node) = queue.pop_front() {
        for &Link { to, .. } in graph.links(node) {
            let own = joins[to as usize];
            if own != Joins::No && costs[to as usize] == UNREACHED {
                costs[to as usize] = costs[node as usize] + usize::from(own == Joins::Maybe);
                if own == Joins::Maybe { queue.push_back(to) } else { queue.push_front(to) }
            }
        }
    }
    costs
}

/// What would be cut off from the root without one undecided node.
pub(crate) struct Cut {
    pub node: u32,
    pub size: usize,
    pub has_member: bool,
}

/// Finds the undecided cut nodes, by one depth-first search (Hopcroft and Tarjan, 1973), and
/// returns the nodes that could join but are not reached.
pub(crate) fn cut_nodes(
    graph: &Adjacency,
    root: u32,
    joins: &[Joins],
    mut report: impl FnMut(Cut),
) -> Vec<u32> {
    struct Frame<'g> {
        node: u32,
        links: std::slice::Iter<'g, Link>,
        /// The earliest time of a node that its subtree touches.
        lowest: u32,
        has_member: bool,
    }
    const NOT_YET: u32 = 0;
    let mut times: Vec<u32> =
        joins.iter().map(|&own| if own == Joins::No { u32::MAX } else { NOT_YET }).collect();
    let enter = |node: u32, lowest: u32| Frame {
        node,
        links: graph.links(node).iter(),
        lowest,
        has_member: joins[node as usize] == Joins::Yes,
    };
    let (mut frame, mut stack, mut time) = (enter(root, 1), Vec::with_capacity(joins.len()), 1);
    times[root as usize] = time;
    loop {
        if let Some(&Link { to, .. }) = frame.links.next() {
            if times[to as usize] == NOT_YET {
                time += 1;
                times[to as usize] = time;
                stack.push(std::mem::replace(&mut frame, enter(to, time)));
            } else {
                frame.lowest = frame.lowest.min(times[to as usize]);
            }
            continue;
        }
        let Some(parent) = stack.pop() else { break };
        let child = std::mem::replace(&mut frame, parent);
        frame.lowest = frame.lowest.min(child.lowest);
        frame.has_member |= child.has_member;
        if child.lowest >= times[frame.node as usize] && joins[frame.node as usize] == Joins::Maybe
        {
            let size = (time + 1 - times[child.node as usize]) as usize;
            report(Cut { node: frame.node, size, has_member: child.has_member });
        }
    }
    graph.nodes().filter(|&node| times[node as usize] == NOT_YET).collect()
}
