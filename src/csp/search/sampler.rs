//! Weighs a search tree by walking a random part of it.
//!
//! A walk goes down a depth at a time with a few nodes, each of which stands for as many as its weight
//! says. Of all their children it keeps as few again, and raises their weights to make up for the
//! rest. So the solutions that it meets weigh, on average, just as much as there are solutions. This is
//! Knuth's estimator (1975) with a population, which outlives dead ends (Rubinstein, 2013).
//!
//! Weights outgrow a float, so they are kept as natural logarithms.

use super::branching::{Brancher, Strategy};
use super::order::Search;
use super::portfolio::Portfolio;
use crate::csp::engine::{Engine, survived};
use crate::csp::limits::Stopped;
use crate::csp::model::Stats;
use crate::csp::random::Random;
use crate::csp::store::Choice;
use crate::csp::value::Var;

/// How many nodes a walk keeps, unless their engines would together have more words and clauses than this.
const WIDTH: usize = 32;
const MOST_IN_ALL: usize = 1 << 21;
/// The logarithm of nothing.
pub(crate) const NO_WEIGHT: f64 = f64::NEG_INFINITY;

/// The logarithm of a sum, from those of its terms.
pub(crate) fn add_weights(a: f64, b: f64) -> f64 {
    let (least, most) = (a.min(b), a.max(b));
    if least == NO_WEIGHT { most } else { most + (least - most).exp().ln_1p() }
}

#[derive(Clone)]
struct Node<'n> {
    engine: Engine<'n>,
    path: Vec<Choice>,
    weight: f64,
}

struct Child {
    parent: usize,
    choice: Choice,
    weight: f64,
    /// The logarithm of the assignments that its domains allow.
    freedom: f64,
}

pub(crate) struct Sampler<'n> {
    root: Engine<'n>,
    brancher: Brancher,
    random: Random,
    /// What a walk decides on: not the hidden variables, whose values make no new solution.
    vars: Vec<Var>,
    /// The power of its freedom that a node's solutions are taken to grow by.
    growth: f64,
    pub work: u64,
    pub stats: Stats,
}

impl<'n> Sampler<'n> {
    /// `root` is at its fixpoint, and has done no work.
    pub fn new(root: Engine<'n>, strategy: Strategy, random: Random) -> Sampler<'n> {
        // The nodes of one depth are more alike under this order than under one that follows failures.
        let strategy = match strategy {
            Strategy::Named(Search::Auto | Search::Learning) => Strategy::Named(Search::Mrv),
            own => own,
        };
        let (network, brancher) = (root.network, Brancher::new(strategy, &root));
        let is_decided = |&var: &Var| root.is_open(var) && !network.roles.is_hidden_choice(var);
        let vars = network.vars.iter().copied().filter(is_decided).collect();
        Sampler { root, brancher, random, vars, growth: 0.0, work: 0, stats: Stats::default() }
    }

    /// Takes a guess at the whole weight, by which later walks favour the nodes that matter.
    pub fn expect(&mut self, weight: f64) {
        // Propagation takes freedom and no solution, so freedom says only half as much as it seems to.
        self.growth = (weight / self.freedom(&self.root).max(1.0)).clamp(0.0, 1.0) / 2.0;
    }

    /// The weight of the solutions that one walk meets. `portfolio` fills in hidden variables.
    pub fn walk(&mut self, portfolio: &mut Portfolio<'n>) -> Result<f64, Stopped> {
        let mut nodes = vec![Node { engine: self.root.clone(), path: Vec::new(), weight: 0.0 }];
        let mut total = NO_WEIGHT;
        while !nodes.is_empty() {
            let mut children = Vec::new();
            for (at, node) in nodes.iter_mut().enumerate() {
                match self.vars.iter().position(|&var| node.engine.is_open(var)) {
                    Some(first) => self.expand(node, at, first, &mut children)?,
                    None if is_solution(node, portfolio)? => {
                        total = add_weights(total, node.weight)
                    }
                    None => {}
                }
            }
            self.thin(&mut children);
            nodes = self.descend(nodes, children)?;
        }
        Ok(total)
    }

    fn freedom(&self, engine: &Engine) -> f64 {
        let product =
            |vars: &[Var]| vars.iter().map(|&var| engine.domains.size(var) as f64).product();
        self.vars.chunks(30).map(product).map(f64::ln).sum()
    }

    /// Makes a choice, and says whether propagation survives it.
    fn decide(&mut self, engine: &mut Engine, choice: Choice) -> Result<bool, Stopped> {
        let before = engine.work;
        let outcome = engine
            .spend(20 + self.vars.len() as u64)
            .and_then(|()| survived(engine.decide(choice)));
        self.work += engine.work - before;
        self.stats += std::mem::take(&mut engine.stats);
        outcome
    }

    /// Adds the children that survive propagation. `first` is where its open variables start.
    fn expand(
        &mut self,
        node: &mut Node,
        parent: usize,
        first: usize,
        children: &mut Vec<Child>,
    ) -> Result<(), Stopped> {
        let Node { engine, path, weight } = node;
        let choice = self.brancher.choose(&self.vars[first..], engine);
        let choices = match engine.domains.is_narrow(choice.var) {
            true => engine
                .domains
                .values(choice.var)
                .map(|value| Choice::take(choice.var, value))
                .collect(),
            false => vec![choice, choice.opposite()],
        };
        for choice in choices {
            if self.decide(engine, choice)? {
                children.push(Child {
                    parent,
                    choice,
                    weight: *weight,
                    freedom: self.freedom(engine),
                });
            } else {
                self.brancher.note_failure(choice, engine);
            }
            engine.backtrack(path.len());
        }
        Ok(())
    }

    /// Keeps each child with a chance in proportion to what it is likely to add, and divides its weight
    /// by that chance. One draw, with even steps from there, spreads them over all sizes.
    fn thin(&mut self, children: &mut Vec<Child>) {
        let size = self.root.domains.words().len() + self.root.clauses.len();
        let width = (MOST_IN_ALL / size.max(1)).clamp(1, WIDTH);
        if children.len() <= width {
            return;
        }
        let promise = |child: &Child| child.weight + self.growth * child.freedom;
        children.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        let most = promise(&children[0]);
        // None may have no chance at all.
        let shares =
            Vec::from_iter(children.iter().map(|child| (promise(child) - most).exp().max(1e-9)));
        let (mut sure, mut rest) = (0, shares.iter().sum::<f64>());
        while sure + 1 < width && shares[sure] * (width - sure) as f64 >= rest {
            (sure, rest) = (sure + 1, rest - shares[sure]);
        }
        let (mut shares, mut reached) = (shares.into_iter(), self.random.fraction());
        children.retain_mut(|child| {
            let chance = (shares.next().unwrap_or(0.0) * (width - sure) as f64 / rest).min(1.0);
            reached = reached.fract() + chance;
            child.weight -= chance.ln();
            reached >= 1.0
        });
    }

    /// A node's last child takes its engine, and the others copy it.
    fn descend(
        &mut self,
        nodes: Vec<Node<'n>>,
        mut children: Vec<Child>,
    ) -> Result<Vec<Node<'n>>, Stopped> {
        children.sort_by_key(|child| child.parent);
        let (mut next, mut waiting) = (Vec::with_capacity(children.len()), &children[..]);
        for (at, parent) in nodes.into_iter().enumerate() {
            let own;
            (own, waiting) = waiting.split_at(waiting.partition_point(|child| child.parent == at));
            for (mut node, child) in std::iter::repeat_n(parent, own.len()).zip(own) {
                node.path.push(child.choice);
                node.weight = child.weight;
                if self.decide(&mut node.engine, child.choice)? {
                    next.push(node);
                }
            }
        }
        Ok(next)
    }
}

/// Whether the hidden variables can be filled in, where all others have their values.
fn is_solution<'n>(node: &Node<'n>, portfolio: &mut Portfolio<'n>) -> Result<bool, Stopped> {
    let vars = &node.engine.network.vars;
    if vars.iter().all(|&var| !node.engine.is_open(var)) {
        return Ok(true);
    }
    portfolio.start(&node.path, vars);
    portfolio.advance()
}
