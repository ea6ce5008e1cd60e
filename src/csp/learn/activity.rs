//! Which variable to decide on: the most active for each value that it has left. Activity rises
//! with each conflict that a variable takes part in, and fades (VSIDS; Moskewicz and others, 2001).

use crate::csp::engine::Engine;
use crate::csp::value::Var;

const DECAY: f32 = 0.95;
/// The most variables that one decision looks at. It matters only while few have any activity.
const MOST_VISITS: usize = 512;
const ABSENT: u32 = u32::MAX;

#[derive(Clone)]
pub(crate) struct Activity {
    scores: Vec<f32>,
    bump: f32,
    /// A binary heap of the variables that may be open, and each variable's position in it.
    heap: Vec<Var>,
    positions: Vec<u32>,
    /// Those that were taken from the heap because they were decided, each with the depth then.
    set_aside: Vec<(usize, Var)>,
    /// The positions that the present decision has found worth a look.
    visits: Vec<usize>,
}

impl Activity {
    /// `scores` give the first order.
    pub fn new(scores: &[f32]) -> Activity {
        let most = scores.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
        Activity {
            scores: scores.iter().map(|score| score / most).collect(),
            bump: 1.0,
            heap: Vec::new(),
            positions: vec![ABSENT; scores.len()],
            set_aside: Vec::new(),
            visits: Vec::new(),
        }
    }

    pub fn scores(&self) -> &[f32] {
        &self.scores
    }

    /// From now on, chooses among these.
    pub fn focus_on(&mut self, vars: impl Iterator<Item = Var>) {
        self.heap.drain(..).for_each(|var| self.positions[var.index()] = ABSENT);
        self.set_aside.clear();
        vars.for_each(|var| self.push(var));
    }

    /// `None` if no variable is open. A less active variable may win by having fewer values, but it
    /// has at least two. So the heap is searched from the top, as far down as one could win.
    pub fn choose(&mut self, engine: &Engine) -> Option<Var> {
        let (mut best, mut best_ratio, mut visited) = (None, -1.0, 0);
        self.visits.clear();
        self.visits.push(0);
        while let Some(&at) = self.visits.get(visited).filter(|_| visited < MOST_VISITS) {
            let Some(&var) = self.heap.get(at).filter(|_| self.score_at(at) > 2.0 * best_ratio)
            else {
                visited += 1;
                continue;
            };
            if !engine.is_open(var) {
                self.remove(at);
                self.set_aside.push((engine.depth(), var));
                continue;
            }
            let ratio = self.score_at(at) / engine.domains.size(var) as f32;
            if ratio > best_ratio {
                (best, best_ratio) = (Some(var), ratio);
            }
            self.visits.extend([2 * at + 1, 2 * at + 2]);
            visited += 1;
        }
        best
    }

    /// To be called when the search has gone back to `depth`.
    pub fn backtrack(&mut self, depth: usize) {
        while let Some((_, var)) = self.set_aside.pop_if(|entry| entry.0 > depth) {
            self.push(var);
        }
    }

    /// Rewards the variables of one conflict.
    pub fn reward(&mut self, vars: &[Var]) {
        for var in vars {
            self.scores[var.index()] += self.bump;
            if self.positions[var.index()] != ABSENT {
                self.sift_up(self.positions[var.index()] as usize, *var);
            }
        }
        self.bump /= DECAY;
        if self.bump > 1e20 {
            // The floor keeps the scores clear of subnormal numbers, which are slow.
            self.scores.iter_mut().for_each(|score| *score = (*score / 1e20).max(1e-20));
            self.bump /= 1e20;
        }
    }

    fn push(&mut self, var: Var) {
        self.heap.push(var);
        self.sift_up(self.heap.len() - 1, var);
    }

    fn remove(&mut self, mut at: usize) {
        let removed = self.heap.swap_remove(at);
        self.positions[removed.index()] = ABSENT;
        let Some(&var) = self.heap.get(at) else { return };
        while let Some(child) =
            self.larger_child(at).filter(|&child| self.score_at(child) > self.scores[var.index()])
        {
            self.place(at, self.heap[child]);
            at = child;
        }
        self.sift_up(at, var);
    }

    fn larger_child(&self, at: usize) -> Option<usize> {
        let (left, right) = (2 * at + 1, 2 * at + 2);
        let is_right = right < self.heap.len() && self.score_at(right) > self.score_at(left);
        (left < self.heap.len()).then_some(if is_right { right } else { left })
    }

    fn sift_up(&mut self, mut at: usize, var: Var) {
        while at > 0 && self.score_at((at - 1) / 2) < self.scores[var.index()] {
            self.place(at, self.heap[(at - 1) / 2]);
            at = (at - 1) / 2;
        }
        self.place(at, var);
    }

    fn score_at(&self, at: usize) -> f32 {
        self.scores[self.heap[at].index()]
    }

    fn place(&mut self, at: usize, var: Var) {
        self.heap[at] = var;
        self.positions[var.index()] = at as u32;
    }
}
