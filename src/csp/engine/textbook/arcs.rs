//! A network as arcs. Each says that the values of one variable need support in one constraint.

use super::check_size;
use crate::csp::constraints::AllDifferent;
use crate::csp::engine::network::Network;
use crate::csp::limits::Stopped;
use crate::csp::store::Domains;
use crate::csp::value::Var;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// An arc's position.
pub(super) type ArcId = usize;

pub(super) struct Arc {
    pub var: Var,
    /// Where it looks for supports. A wider constraint, or one on a single variable, has none.
    pub other: Option<Var>,
    /// The position of its constraint.
    pub constraint: u32,
    /// For a pair of an all-different: `var` plus this must differ from `other`.
    pub offset: Option<i64>,
}

pub(super) struct Arcs {
    pub all: Vec<Arc>,
    /// For each variable, the arcs of each pair or wider constraint that it is in.
    groups: Vec<Vec<Range<ArcId>>>,
}

impl Arcs {
    /// Two cells that share both a row and a box are one pair.
    pub fn new(network: &Network) -> Result<Arcs, Stopped> {
        let (mut arcs, mut pairs) = (
            Arcs { all: Vec::new(), groups: vec![Vec::new(); network.vars.len()] },
            FxHashSet::default(),
        );
        for ((own, node), constraint) in network.constraints.iter().zip(&network.nodes).zip(0..) {
            let are_listed = !node.scope.iter().any(|&var| network.start.is_interval(var));
            let pair = |var, other, offset| Arc { var, other: Some(other), constraint, offset };
            match (own.as_kind::<AllDifferent>(), &node.scope[..]) {
                (Some(distinct), vars) if are_listed && vars.len() == own.scope().len() => {
                    let most = vars.len().saturating_pow(2).saturating_add(arcs.all.len());
                    check_size(most.saturating_mul(4))?;
                    let terms = Vec::from_iter(distinct.0.terms());
                    for (at, &(a, by)) in terms.iter().enumerate() {
                        for &(b, other_by) in &terms[at + 1..] {
                            let gap = by - other_by;
                            if pairs.insert((a, b, gap).min((b, a, -gap))) {
                                arcs.add([pair(a, b, Some(gap)), pair(b, a, Some(-gap))]);
                            }
                        }
                    }
                }
                (None, &[a, b]) if are_listed => arcs.add([pair(a, b, None), pair(b, a, None)]),
                (_, vars) => arcs.add(vars.iter().map(|&var| Arc {
                    var,
                    other: None,
                    constraint,
                    offset: None,
                })),
            }
        }
        Ok(arcs)
    }

    fn add(&mut self, group: impl IntoIterator<Item = Arc>) {
        let start = self.all.len();
        self.all.extend(group);
        self.all[start..]
            .iter()
            .for_each(|arc| self.groups[arc.var.index()].push(start..self.all.len()));
    }

    /// The arcs that look to `var` for support, but for those in the same group as `except`.
    pub fn towards(&self, var: Var, except: Option<ArcId>) -> impl Iterator<Item = ArcId> {
        let groups = self.groups[var.index()].iter();
        let others = groups.filter(move |group| except.is_none_or(|arc| !group.contains(&arc)));
        others.cloned().flatten().filter(move |&arc| self.all[arc].var != var)
    }

    /// Reserves a slot for each value of each binary arc's variable.
    pub fn slots(&self, domains: &mut Domains) -> Result<ValueSlots, Stopped> {
        let bounds = |arc: &Arc| arc.other.map_or((1, 0), |_| domains.initial_bounds(arc.var));
        let ranges = Vec::from_iter(self.all.iter().map(bounds));
        check_size(ranges.iter().map(|own| (own.1 - own.0 + 1) as usize).sum())?;
        let origin = |(least, most): (i64, i64)| {
            domains.add_slots((most - least + 1) as usize) as i64 - least
        };
        Ok(ValueSlots(ranges.into_iter().map(origin).collect()))
    }
}

/// For each arc, where the slot of the value 0 would be.
#[derive(Clone)]
pub(super) struct ValueSlots(Vec<i64>);

impl ValueSlots {
    pub fn of(&self, arc: ArcId, value: i32) -> usize {
        (self.0[arc] + i64::from(value)) as usize
    }
}
