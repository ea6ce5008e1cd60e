//! Turns a model into networks: one for each level, and two for the default.
//!
//! The default's plain network has a node for each constraint. Its strong network adds what follows
//! from them together, which takes longer to work out than many puzzles take to solve.

use super::implied::{implied_nodes, only_alternative};
use super::lower::{Lowering, supports};
use crate::csp::constraints::{AllDifferent, AnyOf, Combination, Sum};
use crate::csp::engine::{Engine, Halt, Network, Node, Reason};
use crate::csp::limits::{Limits, Stopped};
use crate::csp::model::{Constraint, ConstraintId, Model, Shared, enforce};
use crate::csp::propagator::{Cliques, Generic, Handle, Level};
use crate::csp::store::Domains;
use crate::csp::value::unique;
use std::sync::{Arc, OnceLock};

/// This bounds the memory of strengthened propagators.
const MOST_STRENGTHENED: usize = 256;

/// A model's networks, each compiled when first asked for.
#[derive(Clone, Default)]
pub(crate) struct NetworkCache {
    groundwork: OnceLock<Arc<Groundwork>>,
    plain: OnceLock<Arc<Network>>,
    strong: OnceLock<Arc<Network>>,
    at_levels: [OnceLock<Arc<Network>>; Level::ALL.len()],
}

impl NetworkCache {
    pub fn clear(&mut self) {
        if self.groundwork.get().is_some() || self.at_levels.iter().any(|slot| slot.get().is_some())
        {
            *self = NetworkCache::default();
        }
    }
}

fn cached<T>(
    slot: &OnceLock<Arc<T>>,
    make: impl FnOnce() -> Result<T, Stopped>,
) -> Result<&T, Stopped> {
    if let Some(made) = slot.get() {
        return Ok(made);
    }
    let made = Arc::new(make()?);
    Ok(slot.get_or_init(|| made))
}

impl Model {
    /// The network for a level, or else the strong one.
    pub(crate) fn network(
        &self,
        level: Option<Level>,
        limits: &Limits,
    ) -> Result<&Network, Stopped> {
        let Some(level) = level else {
            return cached(&self.networks.strong, || self.groundwork(limits)?.strong(self, limits));
        };
        cached(&self.networks.at_levels[level as usize], || {
            let start = Domains::new(&self.domains);
            let nodes = nodes_at_level(self, level, &start, limits)?;
            Ok(Network::new(self, Some(level), start, nodes))
        })
    }

    pub(crate) fn plain_network(&self, limits: &Limits) -> Result<&Network, Stopped> {
        cached(&self.networks.plain, || {
            let Groundwork { start, nodes, .. } = self.groundwork(limits)?;
            Ok(Network::new(self, None, start.clone(), nodes.clone()))
        })
    }

    fn groundwork(&self, limits: &Limits) -> Result<&Groundwork, Stopped> {
        cached(&self.networks.groundwork, || Groundwork::of(self, limits))
    }
}

/// What the default's two networks share.
struct Groundwork {
    start: Domains,
    /// Every fixpoint lies within these domains, so the propagators need only be right there.
    domains: Domains,
    cliques: Cliques,
    nodes: Vec<Node>,
}

fn reason_of(constraint: &Shared, level: Option<Level>) -> Reason {
    match constraint.as_kind::<AllDifferent>() {
        Some(_) if level >= Some(Level::Gac) => Reason::Matching,
        Some(_) => Reason::NakedSingle,
        None => Reason::Unsupported,
    }
}

fn check_now_and_then(limits: &Limits, id: ConstraintId) -> Result<(), Stopped> {
    if id.0 % 16 == 15 { limits.check() } else { Ok(()) }
}

/// One node for each constraint, in order, that knows nothing of the others.
fn nodes_at_level(
    model: &Model,
    level: Level,
    start: &Domains,
    limits: &Limits,
) -> Result<Vec<Node>, Stopped> {
    let no_cliques = Cliques::new(model.domains.len());
    let lowering = Lowering::new(start, &no_cliques, limits);
    let node = |(constraint, id): (&Shared, ConstraintId)| {
        check_now_and_then(limits, id)?;
        let propagator: Handle = match level {
            Level::None | Level::Forward => Arc::new(Generic(constraint.clone())),
            _ => lowering.at_level(constraint, level)?,
        };
        Ok(Node::new(propagator, constraint.scope(), id, reason_of(constraint, Some(level))))
    };
    model.constraints.iter().zip(model.constraint_ids()).map(node).collect()
}

impl Groundwork {
    fn of(model: &Model, limits: &Limits) -> Result<Groundwork, Stopped> {
        let start = Domains::new(&model.domains);
        let mut domains = start.clone();
        for unary in model.constraints.iter().filter(|constraint| constraint.scope().len() == 1) {
            limits.check()?;
            if enforce(&**unary, &mut domains).is_err() {
                domains.undo(0);
                break;
            }
        }
        let constraints = || model.constraints.iter().zip(model.constraint_ids());
        let mut cliques = Cliques::new(model.domains.len());
        for (constraint, id) in constraints().filter(|(constraint, _)| is_distinct(&***constraint))
        {
            cliques.add(
                &unique(constraint.scope()),
                id,
                constraint.as_kind::<AllDifferent>().is_none(),
                &domains,
            );
        }
        let mut pairs = Vec::with_capacity(model.constraints.len());
        for (constraint, id) in constraints() {
            let supports = supports(constraint, &domains);
            if supports.as_ref().is_some_and(|supports| supports.forbids_equal()) {
                cliques.add(constraint.scope(), id, false, &domains);
            }
            pairs.push(supports);
            check_now_and_then(limits, id)?;
        }
        let (lowering, unary) =
            (Lowering::new(&domains, &cliques, limits), Lowering::new(&start, &cliques, limits));
        let mut nodes = Vec::with_capacity(pairs.len());
        for ((constraint, id), supports) in constraints().zip(pairs) {
            let scope = constraint.scope();
            let propagator: Handle = match supports {
                Some(supports) => Arc::new(supports.knowing(cliques.differ(scope[0], scope[1]))),
                None if scope.len() == 1 => unary.fastest(constraint)?,
                None => lowering.fastest(constraint)?,
            };
            nodes.push(Node::new(propagator, scope, id, reason_of(constraint, None)));
            check_now_and_then(limits, id)?;
        }
        Ok(Groundwork { start, domains, cliques, nodes })
    }

    fn strong(&self, model: &Model, limits: &Limits) -> Result<Network, Stopped> {
        let lowering = Lowering::new(&self.domains, &self.cliques, limits);
        let (mut nodes, mut constraints) =
            (Vec::with_capacity(2 * self.nodes.len()), model.constraints.clone());
        let mut root = root_for_choices(model, limits)?;
        for (node, constraint) in self.nodes.iter().zip(&model.constraints) {
            let choice = constraint.as_kind::<AnyOf>().zip(root.as_mut());
            let made = choice.map(|(choice, root)| only_alternative(choice, root, &lowering));
            let Some(parts) = made.transpose()?.flatten() else {
                nodes.push(node.clone());
                continue;
            };
            for part in parts {
                nodes.push(Node::new(
                    lowering.fastest(&part)?,
                    part.scope(),
                    node.origin,
                    node.reason,
                ));
                constraints.push(part);
            }
        }
        let stronger = nodes.iter_mut().filter(|node| node.scope.len() > 2).filter_map(|node| {
            Some((node.propagator.strengthened(&self.cliques, &self.domains)?, node))
        });
        for (strong, node) in stronger.take(MOST_STRENGTHENED) {
            *node = Node::new(strong, &node.scope, node.origin, node.reason);
            limits.check()?;
        }
        root.and_then(|root| root.stopped).map_or(Ok(()), Err)?;
        nodes.extend(implied_nodes(&constraints, &lowering));
        Ok(Network::new(model, None, self.start.clone(), nodes))
    }
}

/// The plain network's root fixpoint, if it has one and the model has choices to test on it.
fn root_for_choices(model: &Model, limits: &Limits) -> Result<Option<Domains>, Stopped> {
    if !model.constraints.iter().any(|constraint| constraint.as_kind::<AnyOf>().is_some()) {
        return Ok(None);
    }
    let mut engine = Engine::new(model.plain_network(limits)?, &[], limits.clone());
    match engine.propagate_root() {
        Err(Halt::Stopped(stopped)) => Err(stopped),
        outcome => Ok(outcome.ok().map(|()| engine.domains)),
    }
}

/// Whether a constraint says that all its variables differ.
pub(crate) fn is_distinct(constraint: &dyn Constraint) -> bool {
    constraint.as_kind().and_then(AllDifferent::plain).is_some()
        || constraint.as_kind::<Sum>().is_some_and(|sum| sum.distinct.is_some())
        || constraint.as_kind::<Combination>().is_some()
}
