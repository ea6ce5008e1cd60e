//! Conflict analysis: from a failure to a clause that forbids its cause (Marques-Silva and Sakallah,
//! 1999), over sets of values (Veksler and Strichman, 2016) and bounds.
//!
//! The clause under construction is a set of false literals that cannot all stay false. Each step
//! replaces the latest of them by its reasons, until only one mask or bound has any at the
//! conflict's depth: the first unique implication point.

use super::scene::Scene;
use crate::csp::store::{Cause, Change, Literal};
use crate::csp::value::Var;

/// How far the minimiser follows a chain of reasons.
const MINIMISE_DEPTH: usize = 6;

/// What the analysis knows of one word.
#[derive(Clone, Copy, Default)]
struct Marks {
    /// For a mask, the values in the clause. For a bound, its literal once that is final.
    needed: u64,
    /// For a mask, the values removed at the conflict's depth, up to the change being looked at. For
    /// a bound, how many of the clause's literals became false there.
    recent: u64,
    /// Removals that the clause is known to imply, or known not to.
    implied: u64,
    unimplied: u64,
    listed: bool,
}

/// What it knows of one change to a bound.
#[derive(Clone, Copy, Default)]
struct BoundMarks {
    /// The strongest literal that the change made false and that the clause has, or 0; and the
    /// strongest that the clause is known to imply.
    needed: u64,
    implied: u64,
    unimplied: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Analysis {
    marks: Vec<Marks>,
    /// The words with any mark.
    touched: Vec<usize>,
    /// By time on the trail. A bound's weaker literals must be kept apart from its strongest: each
    /// has its own time, and its own reasons.
    bound_marks: Vec<BoundMarks>,
    marked_times: Vec<usize>,
    /// Where on the trail the conflict's depth starts.
    recent: usize,
    why: Vec<Literal>,
    /// The clause, latest literal first, and the depth at which each became false.
    pub learned: Vec<Literal>,
    pub depths: Vec<usize>,
    /// Every variable that took part.
    pub involved: Vec<Var>,
    pub used_clauses: Vec<u32>,
}

impl Analysis {
    /// Analyses the engine's conflict, if it depends on a decision below `floor`. Returns the
    /// greatest depth that it depends on.
    pub fn run(&mut self, scene: &Scene, floor: usize) -> usize {
        let (engine, domains) = (scene.engine, &scene.engine.domains);
        self.marks.resize(domains.words().len(), Marks::default());
        self.touched.drain(..).for_each(|word| self.marks[word] = Marks::default());
        self.marked_times.drain(..).for_each(|time| self.bound_marks[time] = BoundMarks::default());
        if domains.has_intervals() && self.bound_marks.len() < domains.mark() {
            self.bound_marks.resize(domains.mark(), BoundMarks::default());
        }
        self.involved.clear();
        self.used_clauses.clear();
        self.why.clear();

        scene.explain_conflict(&mut self.why);
        let times =
            self.why.iter().filter_map(|&literal| scene.falsified_at(scene.above_root(literal)?));
        let depth = times.max().map_or(0, |time| engine.depth_at(time));
        if depth > floor {
            self.recent = engine.end_of(depth - 1);
            self.resolve(scene, engine.end_of(depth));
            self.minimise(scene);
        }
        depth
    }

    fn marks(&mut self, word: usize) -> &mut Marks {
        if !std::mem::replace(&mut self.marks[word].listed, true) {
            self.touched.push(word);
        }
        &mut self.marks[word]
    }

    /// Whether the clause has a literal on this mask at the conflict's depth.
    fn is_pending(&self, var: Var, scene: &Scene) -> bool {
        let mut words = scene.engine.domains.words_of(var);
        words.any(|word| self.marks[word].needed & self.marks[word].recent != 0)
    }

    /// Moves `why` into the clause, and returns how many more masks and bounds that makes pending.
    fn absorb(&mut self, scene: &Scene) -> usize {
        let (domains, mut more) = (&scene.engine.domains, 0);
        while let Some(literal) = self.why.pop() {
            let Some(Literal { word, bits }) = scene.above_root(literal) else { continue };
            if domains.is_bound(word) {
                more += usize::from(self.absorb_bound(literal, scene));
                continue;
            }
            let (var, Marks { needed, recent, .. }) = (domains.owner(word), self.marks[word]);
            if bits & !needed != 0 {
                more += usize::from(bits & recent != 0 && !self.is_pending(var, scene));
                self.marks(word).needed |= bits;
                self.involved.extend((needed == 0).then_some(var));
            }
        }
        more
    }

    fn absorb_bound(&mut self, literal: Literal, scene: &Scene) -> bool {
        let Some(time) = scene.falsified_at(literal) else { return false };
        let needed = &mut self.bound_marks[time].needed;
        if *needed != 0 {
            *needed = literal.bits.min(*needed);
            return false;
        }
        *needed = literal.bits;
        self.marked_times.push(time);
        if !self.marks[literal.word].listed {
            self.involved.push(scene.engine.domains.owner(literal.word));
        }
        let is_recent = time >= self.recent;
        let count = &mut self.marks(literal.word).recent;
        *count += u64::from(is_recent);
        is_recent && *count == 1
    }

    fn resolve(&mut self, scene: &Scene, end: usize) {
        let domains = &scene.engine.domains;
        for change in domains.trail[self.recent..end]
            .iter()
            .filter(|own| !domains.is_bound(own.word as usize))
        {
            self.marks(change.word as usize).recent |= change.removed;
        }
        let mut pending = self.absorb(scene);
        // That a variable has some value is no news, so the change that emptied it is always resolved.
        let emptying = domains.emptied().map(|_| domains.mark() - 1);
        for time in (self.recent..end).rev() {
            let Change { removed, word, cause } = domains.trail[time];
            let (word, is_bound) = (word as usize, domains.is_bound(word as usize));
            let bits = if is_bound {
                self.bound_marks[time].needed
            } else {
                self.marks[word].needed & removed
            };
            if bits != 0 && pending == 1 && (Some(time) != emptying || cause == Cause::Decision) {
                return;
            } else if !is_bound {
                self.marks[word].recent &= !removed;
            }
            if bits == 0 {
                continue;
            }
            let ruled_out = scene.explain(cause, time, Some(Literal { word, bits }), &mut self.why);
            if is_bound {
                self.bound_marks[time].needed = 0;
                self.marks[word].recent -= 1;
                pending -= usize::from(self.marks[word].recent == 0);
            } else {
                self.marks[word].needed &= !ruled_out;
                pending -= usize::from(!self.is_pending(domains.owner(word), scene));
            }
            pending += self.absorb(scene);
            if let Cause::Clause(clause) = cause {
                self.used_clauses.push(clause);
            }
        }
    }

    /// Drops the literals of earlier depths that the clause's others imply (Sörensson and Biere,
    /// 2009), and writes it out.
    fn minimise(&mut self, scene: &Scene) {
        let domains = &scene.engine.domains;
        let mut timed: Vec<(usize, Literal)> = Vec::new();
        self.marked_times.sort_unstable();
        self.marked_times.dedup();
        for at in (0..self.marked_times.len()).rev() {
            let time = self.marked_times[at];
            let (word, bits) = (domains.trail[time].word as usize, self.bound_marks[time].needed);
            // A bound's latest literal says all that its earlier ones do.
            if bits != 0 && self.marks[word].needed == 0 && !self.is_redundant(scene, time, bits) {
                self.marks[word].needed = bits;
                timed.push((time, Literal { word, bits }));
            }
        }
        for at in 0..self.touched.len() {
            let word = self.touched[at];
            let mut bits = if domains.is_bound(word) { 0 } else { self.marks[word].needed };
            // Only the latest removal decides when a literal is false, so the rest are left alone.
            while bits != 0
                && let Some(time) = scene.falsified_at(Literal { word, bits })
            {
                let removed = domains.trail[time].removed & bits;
                if !self.is_redundant(scene, time, removed) {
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

    fn is_redundant(&mut self, scene: &Scene, time: usize, bits: u64) -> bool {
        time < self.recent && self.is_implied(scene, time, bits, MINIMISE_DEPTH)
    }

    /// Whether the clause's earlier literals imply that the change at `time` makes `bits` false.
    fn is_implied(&mut self, scene: &Scene, time: usize, bits: u64, depth: usize) -> bool {
        let domains = &scene.engine.domains;
        let (word, cause) = (domains.trail[time].word as usize, domains.trail[time].cause);
        let is_bound = domains.is_bound(word);
        let has_failed = if is_bound {
            self.bound_marks[time].unimplied
        } else {
            self.marks[word].unimplied & bits != 0
        };
        if has_failed || !is_worth_explaining(cause, scene) {
            return false;
        }
        let start = self.why.len();
        scene.explain(cause, time, Some(Literal { word, bits }), &mut self.why);
        let implied = (start..self.why.len()).all(|at| match scene.above_root(self.why[at]) {
            Some(reason) if domains.is_bound(reason.word) => {
                self.covers_bound(scene, reason, depth)
            }
            Some(reason) => self.covers_values(scene, reason, depth),
            None => true,
        });
        self.why.truncate(start);
        if is_bound {
            let marks = &mut self.bound_marks[time];
            marks.unimplied = !implied;
            marks.implied = if implied { bits } else { marks.implied };
            self.marked_times.push(time);
        } else {
            let marks = self.marks(word);
            *(if implied { &mut marks.implied } else { &mut marks.unimplied }) |= bits;
        }
        implied
    }

    fn covers_values(
        &mut self,
        scene: &Scene,
        Literal { word, bits }: Literal,
        depth: usize,
    ) -> bool {
        loop {
            let Marks { needed, implied, unimplied, .. } = self.marks[word];
            let bits = bits & !needed & !implied;
            if bits == 0 || depth == 0 || bits & unimplied != 0 {
                return bits == 0;
            }
            let Some(time) = scene.falsified_at(Literal { word, bits }) else { return false };
            if !self.is_implied(
                scene,
                time,
                bits & scene.engine.domains.trail[time].removed,
                depth - 1,
            ) {
                return false;
            }
        }
    }

    fn covers_bound(&mut self, scene: &Scene, reason: Literal, depth: usize) -> bool {
        let is_as_strong = |bits: u64| bits != 0 && bits <= reason.bits;
        is_as_strong(self.marks[reason.word].needed)
            || scene.falsified_at(reason).is_some_and(|time| {
                is_as_strong(self.bound_marks[time].needed)
                    || is_as_strong(self.bound_marks[time].implied)
                    || (depth > 0 && self.is_implied(scene, time, reason.bits, depth - 1))
            })
    }
}

/// For the minimiser. A slow explanation with very many facts is seldom implied by a clause.
fn is_worth_explaining(cause: Cause, scene: &Scene) -> bool {
    match cause {
        Cause::Decision | Cause::Probe | Cause::Path => false,
        Cause::Node(index) => {
            let node = &scene.engine.network.nodes[index as usize];
            node.explanation_cost <= 300 || node.scope.len() <= 64
        }
        _ => true,
    }
}
