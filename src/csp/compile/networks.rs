//! Turns a model into networks.
//!
//! A named level gets a node for each constraint as it is written. By default the model is first
//! flattened. Its *plain* network then has a node for each constraint, and its *strong* network adds
//! what follows from them together, which takes longer to work out than many puzzles take to solve.

use super::exact::Exact;
use super::flat_model::FlatModel;
use super::implied::{
    Houses, implied_sums, leftovers, locked_candidates, only_alternative, tallies_by_house,
};
use super::presolve::presolve;
use crate::csp::constraints::{AllDifferent, AnyOf, Generic, lower, supports};
use crate::csp::engine::{Engine, Network, Node, Reason, survived};
use crate::csp::limits::{Limits, Stopped};
use crate::csp::model::{ConstraintId, Model, Shared, enforce};
use crate::csp::propagator::{Cliques, Handle, Level, Lowering, Usage};
use crate::csp::store::Domains;
use crate::csp::value::{Var, unique};
use std::sync::{Arc, OnceLock};

/// This bounds the memory of strengthened propagators.
const MOST_STRENGTHENED: usize = 256;

/// A model's networks, each compiled when first asked for.
#[derive(Default)]
struct NetworkCache {
    groundwork: OnceLock<Groundwork>,
    strong: OnceLock<Network>,
    as_written: OnceLock<Network>,
    shallow: OnceLock<Network>,
    unmerged: OnceLock<Box<Model>>,
    at_levels: [OnceLock<Network>; Level::ALL.len()],
}

fn cached<T>(slot: &OnceLock<T>, make: impl FnOnce() -> Result<T, Stopped>) -> Result<&T, Stopped> {
    if let Some(made) = slot.get() {
        return Ok(made);
    }
    let made = make()?;
    Ok(slot.get_or_init(|| made))
}

impl Model {
    fn networks(&self) -> &NetworkCache {
        let compiled = self.compiled.get_or_init(|| Arc::new(NetworkCache::default()));
        compiled.downcast_ref().expect("only the compiler fills this")
    }

    /// The same model, with the pairs that [`Model::merge_cliques`] replaced back in their places.
    pub fn as_written(&self) -> &Model {
        if self.merges.is_empty() {
            self
        } else {
            self.networks().unmerged.get_or_init(|| self.unmerged().into())
        }
    }

    /// The network for a level, or else the strong one.
    pub(crate) fn network(
        &self,
        level: Option<Level>,
        limits: &Limits,
    ) -> Result<&Network, Stopped> {
        let networks = self.networks();
        match level {
            Some(level) => cached(&networks.at_levels[level as usize], || {
                at_level(self, level, usize::MAX, limits)
            }),
            None if !self.has_strong_network(limits)? => self.plain_network(limits),
            None => cached(&networks.strong, || self.groundwork(limits)?.strong(limits)),
        }
    }

    /// As at [`Level::Arc`], with no search for the supports of a constraint on many variables.
    pub(super) fn shallow_network(&self, limits: &Limits) -> Result<&Network, Stopped> {
        const MOST_SEARCHED: usize = 8;
        cached(&self.networks().shallow, || at_level(self, Level::Arc, MOST_SEARCHED, limits))
    }

    pub(crate) fn plain_network(&self, limits: &Limits) -> Result<&Network, Stopped> {
        Ok(self.groundwork(limits)?.plain())
    }

    /// Whether the strong network could differ from the plain one.
    pub(crate) fn has_strong_network(&self, limits: &Limits) -> Result<bool, Stopped> {
        let groundwork = self.groundwork(limits)?;
        Ok(!groundwork.cliques.all.is_empty() || groundwork.has_choices())
    }

    /// Like [`Model::network`], with no helper variables.
    pub(crate) fn written_network(
        &self,
        level: Option<Level>,
        limits: &Limits,
    ) -> Result<&Network, Stopped> {
        if level.is_some() {
            return self.network(level, limits);
        }
        let make = || Groundwork::new(FlatModel::as_written(self), limits)?.strong(limits);
        cached(&self.networks().as_written, make)
    }

    fn groundwork(&self, limits: &Limits) -> Result<&Groundwork, Stopped> {
        cached(&self.networks().groundwork, || {
            let first = Groundwork::new(FlatModel::flatten(self), limits)?;
            let (start, helpers) =
                (&first.start, first.flat.roles.written..first.flat.domains.len());
            if !start.has_intervals() && helpers.map(Var::at).all(|var| start.is_narrow(var)) {
                return Ok(first);
            }
            let Some(domains) = presolve(first.plain(), limits)? else { return Ok(first) };
            Groundwork::new(FlatModel { domains, ..first.flat }, limits)
        })
    }
}

fn reason_of(constraint: &Shared, level: Option<Level>) -> Reason {
    match constraint.as_kind::<AllDifferent>() {
        Some(_) if level >= Some(Level::Gac) => Reason::Matching,
        Some(_) => Reason::NakedSingle,
        None => Reason::Unsupported,
    }
}

/// Looks at the clock now and then, and after each constraint once there are diagrams to build.
fn check_limits(lowering: &Lowering, at: usize) -> Result<(), Stopped> {
    let is_due = at % 16 == 15 || lowering.usage.unroll_steps.get() > 0;
    if is_due { lowering.limits.check() } else { Ok(()) }
}

/// One node for each constraint, in order, that does just what `level` names. On more than
/// `most_searched` variables, a constraint does only what its own propagator does.
fn at_level(
    model: &Model,
    level: Level,
    most_searched: usize,
    limits: &Limits,
) -> Result<Network, Stopped> {
    let flat = FlatModel::as_written(model);
    let (start, cliques, usage) =
        (flat.start(), &Cliques::new(model.domains.len()), &Usage::default());
    let lowering = Lowering { domains: &start, cliques, limits, usage, is_nested: true };
    let exact = |constraint: &Shared| -> Handle {
        match lower(constraint, &lowering) {
            fastest if fastest.is_exact() || constraint.scope().len() > most_searched => fastest,
            fastest => Arc::new(Exact::new(fastest, constraint.scope())),
        }
    };
    let node = |(constraint, id): (&Shared, ConstraintId)| {
        let propagator: Handle = match level {
            Level::None | Level::Forward => Arc::new(Generic(constraint.clone())),
            _ => constraint.hooks().at_level(level, &lowering).unwrap_or_else(|| exact(constraint)),
        };
        check_limits(&lowering, id.index())?;
        Ok(Node::new(propagator, constraint.scope(), id, reason_of(constraint, Some(level))))
    };
    let nodes =
        model.constraints.iter().zip(model.constraint_ids()).map(node).collect::<Result<_, _>>()?;
    Ok(flat.network(Some(level), start, nodes))
}

/// What the plain and the strong network share.
struct Groundwork {
    flat: FlatModel,
    start: Domains,
    /// Every fixpoint lies within these domains, so the propagators need only be right there.
    domains: Domains,
    cliques: Cliques,
    nodes: Vec<Node>,
    state_slots: usize,
    plain: OnceLock<Network>,
}

impl Groundwork {
    fn new(flat: FlatModel, limits: &Limits) -> Result<Groundwork, Stopped> {
        let start = flat.start();
        let mut domains = start.clone();
        for unary in flat.constraints.iter().filter(|constraint| constraint.scope().len() == 1) {
            limits.check()?;
            if domains
                .check(unary.scope()[0])
                .and_then(|()| enforce(&**unary, &mut domains))
                .is_err()
            {
                domains.undo(0);
                break;
            }
        }
        let constraints = || flat.constraints.iter().zip(&flat.origins);
        let mut cliques = Cliques::new(flat.domains.len());
        for (constraint, id) in constraints().filter(|(own, _)| own.hooks().is_distinct()) {
            let is_cage = constraint.as_kind::<AllDifferent>().is_none();
            cliques.add(&unique(constraint.scope()), id.index(), is_cage, &domains);
        }
        let mut pairs = Vec::with_capacity(flat.constraints.len());
        for (constraint, id) in constraints() {
            let supports = supports(&**constraint, &domains);
            if supports.as_ref().is_some_and(|supports| supports.forbids_equal()) {
                cliques.add(constraint.scope(), id.index(), false, &domains);
            }
            pairs.push(supports);
            if pairs.len() % 16 == 0 {
                limits.check()?;
            }
        }
        let usage = &Usage::default();
        let lowering =
            Lowering { domains: &domains, cliques: &cliques, limits, usage, is_nested: false };
        let mut nodes = Vec::with_capacity(pairs.len());
        for ((constraint, &id), supports) in constraints().zip(pairs) {
            let scope = constraint.scope();
            let propagator: Handle = match supports {
                Some(supports) => Arc::new(supports.knowing(cliques.differ(scope[0], scope[1]))),
                None if scope.len() == 1 => {
                    lower(constraint, &Lowering { domains: &start, ..lowering })
                }
                None => lower(constraint, &lowering),
            };
            check_limits(&lowering, nodes.len())?;
            let node = Node::new(propagator, scope, id, reason_of(constraint, None));
            nodes.push(Node { may_rest: constraint.hooks().is_implied(), ..node });
        }
        let (state_slots, plain) = (usage.state_slots.get(), OnceLock::new());
        Ok(Groundwork { flat, start, domains, cliques, nodes, state_slots, plain })
    }

    fn plain(&self) -> &Network {
        let start = || self.start.clone().with_state(self.state_slots);
        self.plain.get_or_init(|| self.flat.network(None, start(), self.nodes.clone()))
    }

    fn strong(&self, limits: &Limits) -> Result<Network, Stopped> {
        let usage = &Usage { state_slots: self.state_slots.into(), ..Usage::default() };
        let (domains, cliques) = (&self.domains, &self.cliques);
        let lowering = Lowering { domains, cliques, limits, usage, is_nested: false };
        let (mut nodes, mut constraints) =
            (Vec::with_capacity(2 * self.nodes.len()), self.flat.constraints.clone());
        let mut root = self.root_for_choices(limits)?;
        for (node, constraint) in self.nodes.iter().zip(&self.flat.constraints) {
            let choice =
                constraint.as_kind::<AnyOf>().filter(|_| node.propagator.clauses().is_none());
            let only = choice
                .zip(root.as_mut())
                .and_then(|(own, root)| only_alternative(own, root, &lowering));
            match only {
                None => nodes.push(node.clone()),
                Some(parts) => {
                    let own = |part| {
                        Node::new(lower(part, &lowering), part.scope(), node.origin, node.reason)
                    };
                    nodes.extend(parts.iter().map(own));
                    constraints.extend(parts);
                }
            }
            check_limits(&lowering, nodes.len())?;
        }
        let stronger = nodes
            .iter_mut()
            .filter(|node| node.scope.len() > 2)
            .filter_map(|node| Some((node.propagator.strengthened(&lowering)?, node)));
        for (strong, node) in stronger.take(MOST_STRENGTHENED) {
            *node = Node::new(strong, &node.scope, node.origin, node.reason);
            limits.check()?;
        }
        root.and_then(|root| root.stopped).map_or(Ok(()), Err)?;
        nodes.extend(locked_candidates(cliques));
        nodes.extend(tallies_by_house(&self.flat, &lowering));
        if let Some(houses) = Houses::of(&lowering) {
            nodes.extend(leftovers(&houses));
            nodes.extend(implied_sums(&constraints, &houses, &lowering));
        }
        Ok(self.flat.network(None, self.start.clone().with_state(usage.state_slots.get()), nodes))
    }

    fn has_choices(&self) -> bool {
        self.flat.constraints.iter().any(|constraint| constraint.as_kind::<AnyOf>().is_some())
    }

    /// The plain network's root fixpoint, if it has one and the model has choices to test on it.
    fn root_for_choices(&self, limits: &Limits) -> Result<Option<Domains>, Stopped> {
        if !self.has_choices() {
            return Ok(None);
        }
        let mut engine = Engine::new(self.plain(), &[], limits.clone());
        Ok(survived(engine.propagate_root())?.then_some(engine.domains))
    }
}
