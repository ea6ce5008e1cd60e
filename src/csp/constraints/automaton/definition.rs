use super::moves::Moves;
use crate::csp::constraints::table::{Diagram, Transition, Unrolled, diagram_propagator};
use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering};
use crate::csp::store::{Domains, Explanation, Pruned, require};
use crate::csp::value::{Value, Var};
use rustc_hash::FxHashSet;
use std::hash::Hash;

/// The most transitions that are unrolled on each call, where the solver could not do so once.
const UNROLL_LIMIT: usize = 20_000;

/// The values, read in order, lead a state machine from its start to an accepting state.
///
/// ```
/// use arcwise::{Automaton, Model};
///
/// let mut model = Model::new();
/// let vars: [_; 4] = model.variables(0..=1);
/// // Never two 1s in a row. The state is the previous value.
/// model.add(Automaton::new(vars, 0, |&last, value| (last + value < 2).then_some(value), |_| true));
/// assert_eq!(model.count(), 8);
/// ```
pub struct Automaton {
    vars: Vec<Var>,
    machine: Box<dyn Machine>,
}

impl Automaton {
    /// `step` gives the states that may follow a state and a value: an `Option`, or any other
    /// collection for a machine that guesses.
    pub fn new<S, Next>(
        vars: impl IntoIterator<Item = Var>,
        start: S,
        step: impl Fn(&S, Value) -> Next + Send + Sync + 'static,
        accepts: impl Fn(&S) -> bool + Send + Sync + 'static,
    ) -> Automaton
    where
        S: Clone + Eq + Hash + Send + Sync + 'static,
        Next: IntoIterator<Item = S>,
    {
        Automaton::with_starts(vars, vec![start], step, accepts)
    }

    pub(crate) fn with_starts<S, Next>(
        vars: impl IntoIterator<Item = Var>,
        starts: Vec<S>,
        step: impl Fn(&S, Value) -> Next + Send + Sync + 'static,
        accepts: impl Fn(&S) -> bool + Send + Sync + 'static,
    ) -> Automaton
    where
        S: Clone + Eq + Hash + Send + Sync + 'static,
        Next: IntoIterator<Item = S>,
    {
        let machine = Box::new(Closures { starts, step, accepts });
        Automaton { vars: vars.into_iter().collect(), machine }
    }

    /// Every run over the values left, unless that takes more than `limit` steps.
    pub(crate) fn unroll(&self, domains: &Domains, limit: usize) -> Option<Unrolled> {
        self.machine.unroll(&self.vars, domains, limit)
    }
}

impl Constraint for Automaton {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.machine.accepts(values)
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let Some(Unrolled { layers, accepting }) = self.unroll(domains, UNROLL_LIMIT) else {
            return Ok(());
        };
        let mut useful: FxHashSet<u32> =
            (0..).zip(accepting).filter(|s| s.1).map(|s| s.0).collect();
        for (&var, mut layer) in self.vars.iter().zip(layers).rev() {
            layer.retain(|transition| useful.contains(&transition.to));
            domains.keep(var, &layer.iter().map(|transition| transition.value).collect())?;
            useful = layer.iter().map(|transition| transition.from).collect();
        }
        require(!useful.is_empty())
    }

    fn explain(&self, why: &mut Explanation) -> bool {
        self.machine.explain(&self.vars, why)
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Automaton {
    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let limit = lowering.are_narrow(&self.vars).then(|| lowering.unroll_limit())?;
        let unrolled = self.unroll(lowering.domains, limit);
        let steps = |unrolled: &Unrolled| unrolled.layers.iter().map(Vec::len).sum();
        lowering.spend_unrolling(unrolled.as_ref().map_or(limit, steps));
        Some(diagram_propagator(Diagram::new(&self.vars, &unrolled?, lowering.domains), lowering))
    }
}

/// Hides the type of the state.
trait Machine: Send + Sync {
    fn accepts(&self, values: &[Value]) -> bool;
    fn unroll(&self, vars: &[Var], domains: &Domains, limit: usize) -> Option<Unrolled>;
    fn explain(&self, vars: &[Var], why: &mut Explanation) -> bool;
}

struct Closures<S, Step, Accepts> {
    starts: Vec<S>,
    step: Step,
    accepts: Accepts,
}

impl<S, Next, Step, Accepts> Machine for Closures<S, Step, Accepts>
where
    S: Clone + Eq + Hash + Send + Sync,
    Next: IntoIterator<Item = S>,
    Step: Fn(&S, Value) -> Next + Send + Sync,
    Accepts: Fn(&S) -> bool + Send + Sync,
{
    fn accepts(&self, values: &[Value]) -> bool {
        let mut states: FxHashSet<S> = self.starts.iter().cloned().collect();
        let mut following = FxHashSet::default();
        for &value in values {
            following.extend(states.drain().flat_map(|state| (self.step)(&state, value)));
            std::mem::swap(&mut states, &mut following);
        }
        states.iter().any(&self.accepts)
    }

    /// Follows the runs that are left. A lost value is to blame only if it leads from one of their
    /// states to a state that they do not reach.
    fn explain(&self, vars: &[Var], why: &mut Explanation) -> bool {
        let (domains, mut steps) = (why.domains(), 0usize);
        let mut states: FxHashSet<S> = self.starts.iter().cloned().collect();
        for &var in vars {
            steps = steps.saturating_add(states.len().saturating_mul(domains.size(var)));
            if steps > UNROLL_LIMIT || states.is_empty() {
                return states.is_empty();
            }
            let after = |value| states.iter().flat_map(move |state| (self.step)(state, value));
            let following: FxHashSet<S> = domains.values(var).flat_map(after).collect();
            why.lost(var, |value| after(value).any(|next| !following.contains(&next)));
            states = following;
        }
        !states.iter().any(&self.accepts)
    }

    fn unroll(&self, vars: &[Var], domains: &Domains, mut limit: usize) -> Option<Unrolled> {
        let least = vars.iter().map(|&var| domains.min(var)).min().unwrap_or(0);
        let most = vars.iter().map(|&var| domains.max(var)).max().unwrap_or(0);
        let mut moves = Moves::new(least, most);
        let mut states: Vec<u32> =
            self.starts.iter().map(|own| moves.number(own.clone())).collect();
        let mut layers: Vec<Vec<Transition>> = Vec::with_capacity(vars.len());
        // For each state, its place in the layer that it last stood in.
        let mut places: Vec<u32> = Vec::new();
        for &var in vars {
            limit = limit.checked_sub(states.len().max(1).checked_mul(domains.size(var))?)?;
            let values: Vec<Value> = domains.values(var).collect();
            let mut layer = Vec::with_capacity(states.len() * values.len());
            let mut following: Vec<u32> = Vec::with_capacity(states.len());
            for (&state, place) in states.iter().zip(0..) {
                let from = if layers.is_empty() { 0 } else { place };
                for &value in &values {
                    let targets = moves.after(state, value, limit + 1, &self.step);
                    limit = limit.checked_sub(targets.len().saturating_sub(1))?;
                    for &next in targets {
                        if places.len() <= next as usize {
                            places.resize(2 * next as usize + 16, 0);
                        }
                        let to = &mut places[next as usize];
                        if following.get(*to as usize) != Some(&next) {
                            *to = following.len() as u32;
                            following.push(next);
                        }
                        layer.push(Transition { from, value, to: *to });
                    }
                }
            }
            layers.push(layer);
            states = following;
        }
        let accepting = states.iter().map(|&state| (self.accepts)(moves.state(state))).collect();
        Some(Unrolled { layers, accepting })
    }
}
