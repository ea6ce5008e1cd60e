//! Proves explanations from the constraints' definitions, by brute force.

use super::scene::Scene;
use crate::csp::engine::{Engine, Network};
use crate::csp::limits::Limits;
use crate::csp::model::assignments;
use crate::csp::random::Random;
use crate::csp::store::{Cause, Change, Choice, Domains, History, Literal, Past, Sandboxes};
use crate::csp::value::{Domain, Value, Var, bits_between, ones};

/// Makes random decisions down to a conflict or a solution. On the way it asks for the reasons of
/// every change and of the conflict, and holds each against all the assignments that satisfy the
/// constraints.
pub(crate) fn check_explanations(
    network: &Network,
    dives: u64,
    random: &mut Random,
) -> Result<(), String> {
    let start = &network.start;
    let domains: Vec<Domain> = start.vars().map(|var| start.domain(var)).collect();
    let solutions = assignments(&domains, &network.constraints);
    for _ in 0..dives {
        let mut engine = Engine::new(network, &[], Limits::default());
        if domains.iter().any(Domain::is_empty) {
            break;
        }
        let mut outcome = engine.propagate_root();
        while let Some(choice) = random_choice(&engine.domains, random).filter(|_| outcome.is_ok())
        {
            outcome = engine.decide(choice);
        }
        let (mut history, sandboxes) = (History::new(start), &Sandboxes::default());
        history.catch_up(&engine.domains);
        let scene = Scene {
            engine: &engine,
            history: &history,
            sandboxes,
            root: start.words(),
            effort: 0.into(),
        };
        let proof = Proof { scene, solutions: &solutions };
        (0..engine.domains.mark()).try_for_each(|time| proof.check_change(time))?;
        if outcome.is_err() {
            let mut why = Vec::new();
            proof.scene.explain_conflict(&mut why);
            proof.check(engine.domains.mark(), None, &why)?;
        }
    }
    Ok(())
}

/// Removing a value as often as taking one leaves the partial domains that explanations rest on.
fn random_choice(domains: &Domains, random: &mut Random) -> Option<Choice> {
    let open: Vec<Var> = domains.vars().filter(|&var| domains.size(var) > 1).collect();
    let var = *open.get(random.below(open.len()))?;
    let value = domains.values(var).nth(random.below(domains.size(var)))?;
    Some(Choice { holds: random.below(2) == 0, ..Choice::toward(var, value, domains) })
}

struct Proof<'a> {
    scene: Scene<'a>,
    solutions: &'a [Vec<Value>],
}

impl Proof<'_> {
    /// Asks about all that a change did, and about each part of it, as conflict analysis may.
    fn check_change(&self, time: usize) -> Result<(), String> {
        let domains = &self.scene.engine.domains;
        let Change { removed, word, cause } = domains.trail[time];
        let word = word as usize;
        let asked: Vec<u64> = if cause == Cause::Decision {
            Vec::new()
        } else if domains.is_bound(word) {
            let before = self.past(time).word(word);
            vec![before, (before ^ removed) + 1]
        } else {
            ones(removed).map(|bit| 1 << bit).chain([removed]).collect()
        };
        asked.into_iter().try_for_each(|bits| {
            let mut why = Vec::new();
            let ruled_out = self.scene.explain(cause, time, Some(Literal { word, bits }), &mut why);
            let bits = if domains.is_bound(word) { bits } else { bits | ruled_out };
            self.check(time, Some(Literal { word, bits }), &why)
        })
    }

    fn past(&self, time: usize) -> Past<'_> {
        let Scene { engine, history, sandboxes, .. } = self.scene;
        Past { now: &engine.domains, history, time, sandboxes }
    }

    /// Wherever the reasons are false, so must `falsified` be. With none, they never all are.
    fn check(
        &self,
        time: usize,
        falsified: Option<Literal>,
        why: &[Literal],
    ) -> Result<(), String> {
        if !why.iter().all(|&reason| self.past(time).was_false(reason)) {
            return Err("an explanation rests on something that had not happened".into());
        }
        let refutes = |values: &&Vec<Value>| {
            !why.iter().any(|&reason| self.holds(reason, values))
                && falsified.is_none_or(|literal| self.holds(literal, values))
        };
        match self.solutions.iter().find(refutes) {
            Some(values) => Err(format!("an explanation ruled out the solution {values:?}")),
            None => Ok(()),
        }
    }

    fn holds(&self, Literal { word, bits }: Literal, values: &[Value]) -> bool {
        let domains = &self.scene.engine.domains;
        let value = i64::from(values[domains.owner(word).index()]);
        match (domains.is_bound(word), word % 2) {
            (false, _) => bits & bits_between(domains.base(word), value, value) != 0,
            (true, 0) => value <= domains.bound_in(word, bits),
            (true, _) => value >= domains.bound_in(word, bits),
        }
    }
}
