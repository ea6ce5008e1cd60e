//! Conflict analysis: from a failure to a clause that forbids its cause.
//!
//! The clause under construction is a set of removed values that cannot all stay removed. Each
//! step replaces the latest of them by the removals that forced it, until only one variable has
//! any at the conflict's depth: the first unique implication point.

use crate::csp::engine::{Clauses, Engine};
use crate::csp::propagator::Removal;
use crate::csp::store::{Cause, Change, History, Literal, Past};
use crate::csp::value::Var;
use std::cell::Cell;

/// How far the minimiser follows a chain of reasons.
const MINIMISE_DEPTH: usize = 6;

/// What the analysis knows of one word.
#[derive(Clone, Copy, Default)]
struct Marks {
    /// The values in the clause.
    needed: u64,
    /// The values removed at the conflict's depth, up to the change being looked at.
    recent: u64,
    /// Removals that the clause is known to imply, or known not to.
    implied: u64,
    unimplied: u64,
    listed: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Analysis {
    marks: Vec<Marks>,
    /// The words with any mark.
    touched: Vec<usize>,
    why: Vec<Literal>,
    /// The clause, latest literal first, and the depth at which each became false.
    pub learned: Vec<Literal>,
    pub depths: Vec<usize>,
    /// Every variable that took part.
    pub involved: Vec<Var>,
    pub used_clauses: Vec<u32>,
}

/// The search at the moment of its conflict.
pub(crate) struct Scene<'a> {
    pub engine: &'a Engine<'a>,
    pub history: &'a History,
    pub clauses: &'a Clauses,
    /// The domains at depth 0. What they lack needs no reason.
    pub root: &'a [u64],
    /// The work that explaining has taken.
    pub effort: Cell<u64>,
}

impl Scene<'_> {
    /// Appends the reasons for removing `bits` at `time`, or with no bits for the failure, and
    /// returns all the bits that they rule out.
    fn explain(
        &self,
        cause: Cause,
        time: usize,
        removed: Option<Literal>,
        why: &mut Vec<Literal>,
    ) -> u64 {
        let domains = &self.engine.domains;
        let past = Past { now: domains, history: self.history, time };
        let (var, bits) =
            removed.map(|literal| (domains.owner(literal.word), literal.bits)).unzip();
        let (Cause::Node(index) | Cause::Hidden(index)) = cause else {
            let Cause::Clause(clause) = cause else {
                past.blame_all(domains.vars(), why);
                return bits.unwrap_or(0);
            };
            let literals = self.clauses.literals(clause);
            why.extend(literals.iter().filter(|literal| Some(domains.owner(literal.word)) != var));
            let own =
                literals.iter().find(|literal| removed.is_some_and(|r| r.word == literal.word));
            return !own.map_or(0, |literal| literal.bits);
        };
        let (node, start) = (&self.engine.network.nodes[index as usize], why.len());
        self.effort.set(self.effort.get() + node.cost);
        let by_hidden_single = matches!(cause, Cause::Hidden(_));
        let removal = var.zip(bits).map(|(var, bits)| Removal { var, bits, by_hidden_single });
        let ruled_out = node.propagator.explain(&past, removal, why).unwrap_or_else(|| {
            why.truncate(start);
            past.blame_all(node.scope.iter().copied(), why);
            0
        });
        ruled_out | bits.unwrap_or(0)
    }

    /// The time of the latest removal of any of a literal's values.
    fn falsified_at(&self, literal: Literal) -> Option<usize> {
        let trail = &self.engine.domains.trail;
        self.history.changes_to(literal.word).find(|&time| trail[time].removed & literal.bits != 0)
    }
}

impl Analysis {
    /// Analyses the engine's conflict, if it depends on a decision below `floor`. Returns the
    /// greatest depth that it depends on.
    pub fn run(&mut self, scene: &Scene, floor: usize) -> usize {
        let (engine, domains) = (scene.engine, &scene.engine.domains);
        self.marks.resize(domains.words().len(), Marks::default());
        self.touched.drain(..).for_each(|word| self.marks[word] = Marks::default());
        self.involved.clear();
        self.used_clauses.clear();
        self.why.clear();

        match domains.emptied() {
            Some(emptied) => {
                self.why.extend(domains.words_of(emptied).map(|word| Literal { word, bits: !0 }))
            }
            None => _ = scene.explain(domains.cause, domains.mark(), None, &mut self.why),
        }
        let live = |literal: &Literal| Literal {
            bits: literal.bits & scene.root[literal.word],
            ..*literal
        };
        let latest = self.why.iter().filter_map(|literal| scene.falsified_at(live(literal))).max();
        let depth = latest.map_or(0, |time| engine.depth_at(time));
        if depth > floor {
            self.resolve(scene, depth);
            self.minimise(scene, engine.end_of(depth - 1));
        }
        depth
    }

    fn marks(&mut self, word: usize) -> &mut Marks {
        if !std::mem::replace(&mut self.marks[word].listed, true) {
            self.touched.push(word);
        }
        &mut self.marks[word]
    }

    fn is_pending(&self, var: Var, scene: &Scene) -> bool {
        let mut words = scene.engine.domains.words_of(var);
        words.any(|word| self.marks[word].needed & self.marks[word].recent != 0)
    }

    /// Moves `why` into the clause, and returns how many more variables that makes pending.
    fn absorb(&mut self, scene: &Scene) -> usize {
        let mut more = 0;
        while let Some(Literal { word, bits }) = self.why.pop() {
            let (var, bits) = (scene.engine.domains.owner(word), bits & scene.root[word]);
            let Marks { needed, recent, .. } = self.marks[word];
            if bits & !needed != 0 {
                more += usize::from(bits & recent != 0 && !self.is_pending(var, scene));
                self.marks(word).needed |= bits;
                self.involved.extend((needed == 0).then_some(var));
            }
        }
        more
    }

    fn resolve(&mut self, scene: &Scene, depth: usize) {
        let domains = &scene.engine.domains;
        let times = scene.engine.end_of(depth - 1)..scene.engine.end_of(depth);
        for change in &domains.trail[times.clone()] {
            self.marks(change.word as usize).recent |= change.removed;
        }
        let mut pending = self.absorb(scene);
        // The conflict may be on one variable alone, whose every value is in the clause.
        let mut is_tautology = pending == 1;
        for time in times.rev() {
            let Change { removed, word, cause } = domains.trail[time];
            let (word, var) = (word as usize, domains.owner(word as usize));
            let bits = self.marks[word].needed & removed;
            if bits != 0 && pending == 1 {
                let covers = |word: usize| scene.root[word] & !self.marks[word].needed == 0;
                is_tautology = is_tautology && domains.words_of(var).all(covers);
                if !is_tautology || cause == Cause::Decision {
                    return;
                }
            }
            self.marks[word].recent &= !removed;
            if bits != 0 {
                let ruled_out =
                    scene.explain(cause, time, Some(Literal { word, bits }), &mut self.why);
                self.marks[word].needed &= !ruled_out;
                pending -= usize::from(!self.is_pending(var, scene));
                pending += self.absorb(scene);
                is_tautology = false;
                if let Cause::Clause(clause) = cause {
                    self.used_clauses.push(clause);
                }
            }
        }
    }

    /// Drops the removals before `recent` that the clause's others imply, and writes it out.
    fn minimise(&mut self, scene: &Scene, recent: usize) {
        let mut timed: Vec<(usize, Literal)> = Vec::new();
        for at in 0..self.touched.len() {
            let word = self.touched[at];
            let mut bits = self.marks[word].needed;
            // Only the latest removal decides when a literal is false, so the rest are left alone.
            while let Some(time) = scene.falsified_at(Literal { word, bits }).filter(|_| bits != 0)
            {
                let removed = scene.engine.domains.trail[time].removed & bits;
                if time >= recent || !self.is_implied(scene, time, removed, MINIMISE_DEPTH) {
                    timed.push((time, Literal { word, bits }));
                    break;
                }
                bits &= !removed;
            }
        }
        timed.sort_unstable_by_key(|&(time, _)| std::cmp::Reverse(time));
        self.learned.clear();
        self.learned.extend(timed.iter().map(|&(_, literal)| literal));
        self.depths.clear();
        self.depths.extend(timed.iter().map(|&(time, _)| scene.engine.depth_at(time)));
    }

    /// Whether the removal of `bits` at `time` follows from earlier removals in the clause.
    fn is_implied(&mut self, scene: &Scene, time: usize, bits: u64, depth: usize) -> bool {
        let trail = &scene.engine.domains.trail;
        let (word, cause) = (trail[time].word as usize, trail[time].cause);
        if matches!(cause, Cause::Decision | Cause::Probe) || self.marks[word].unimplied & bits != 0
        {
            return false;
        }
        let start = self.why.len();
        scene.explain(cause, time, Some(Literal { word, bits }), &mut self.why);
        let implied = (start..self.why.len()).all(|at| {
            let Literal { word, bits } = self.why[at];
            loop {
                let Marks { needed, implied, unimplied, .. } = self.marks[word];
                let bits = bits & scene.root[word] & !needed & !implied;
                if bits == 0 || depth == 0 || bits & unimplied != 0 {
                    return bits == 0;
                }
                let earlier = scene.falsified_at(Literal { word, bits });
                if !earlier
                    .is_some_and(|t| self.is_implied(scene, t, bits & trail[t].removed, depth - 1))
                {
                    return false;
                }
            }
        });
        self.why.truncate(start);
        let marks = self.marks(word);
        *(if implied { &mut marks.implied } else { &mut marks.unimplied }) |= bits;
        implied
    }
}
