use crate::csp::model::{Constraint, require};
use crate::csp::store::{Domains, Pruned};
use crate::csp::value::{Value, Var};
use rustc_hash::{FxHashMap, FxHashSet};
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
}

#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub from: u32,
    pub value: Value,
    pub to: u32,
}

/// A machine laid out along its variables. Each layer numbers its own states, from 0.
pub(crate) struct Unrolled {
    /// For each variable, its transitions in the order of `from`. The first layer has one state.
    pub layers: Vec<Vec<Transition>>,
    /// For each state after the last variable, whether it accepts.
    pub accepting: Vec<bool>,
}

/// Hides the type of the state.
trait Machine: Send + Sync {
    fn accepts(&self, values: &[Value]) -> bool;
    fn unroll(&self, vars: &[Var], domains: &Domains, limit: usize) -> Option<Unrolled>;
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

    fn unroll(&self, vars: &[Var], domains: &Domains, mut limit: usize) -> Option<Unrolled> {
        let mut states = self.starts.clone();
        let mut layers: Vec<Vec<Transition>> = Vec::with_capacity(vars.len());
        let mut numbers: FxHashMap<S, u32> = FxHashMap::default();
        for &var in vars {
            let values: Vec<Value> = domains.values(var).collect();
            limit = limit.checked_sub(states.len().checked_mul(values.len())?)?;
            let mut layer = Vec::with_capacity(states.len() * values.len());
            let mut following: Vec<S> = Vec::new();
            numbers.clear();
            for (state, number) in states.iter().zip(0..) {
                let from = if layers.is_empty() { 0 } else { number };
                for &value in &values {
                    for (nth, next) in (self.step)(state, value).into_iter().enumerate() {
                        limit = limit.checked_sub(usize::from(nth > 0))?;
                        let to = *numbers.entry(next).or_insert_with_key(|next| {
                            following.push(next.clone());
                            following.len() as u32 - 1
                        });
                        layer.push(Transition { from, value, to });
                    }
                }
            }
            layers.push(layer);
            states = following;
        }
        Some(Unrolled { layers, accepting: states.iter().map(&self.accepts).collect() })
    }
}
