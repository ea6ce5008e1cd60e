//! A few open cells with a known sum or difference, and the candidates that can reach it.

use crate::csp::{Value, Var};
use crate::setter::explain::Position;

/// The cells, each added or subtracted, come to `total`.
pub(super) struct Equation {
    pub terms: Vec<(i64, Var)>,
    pub total: i64,
}

impl Equation {
    pub fn new(added: &[Var], subtracted: &[Var], total: i64) -> Equation {
        let terms = added.iter().map(|&var| (1, var)).chain(subtracted.iter().map(|&v| (-1, v)));
        Equation { terms: terms.collect(), total }
    }

    /// The candidates of each cell.
    pub fn candidates(&self, position: &Position) -> Vec<Vec<Value>> {
        self.terms.iter().map(|&(_, var)| position.domains().values(var).collect()).collect()
    }

    /// Those of the `choices` for each cell that are in no way of filling the cells, where cells
    /// that see each other differ.
    pub fn unsupported(&self, position: &Position, choices: &[Vec<Value>]) -> Vec<(Var, Value)> {
        let mut filling = Filling::new(self, position, choices);
        let mut supported: Vec<Vec<Value>> = vec![Vec::new(); choices.len()];
        let mut unsupported = Vec::new();
        for (at, own) in choices.iter().enumerate() {
            for &value in own {
                if supported[at].contains(&value) {
                    continue;
                }
                match filling.find(Some((at, value))) {
                    Some(values) => supported.iter_mut().zip(values).for_each(|(s, &v)| s.push(v)),
                    None => unsupported.push((self.terms[at].1, value)),
                }
            }
        }
        unsupported
    }

    /// Whether the cells can be filled from the `choices`.
    pub fn is_possible(&self, position: &Position, choices: &[Vec<Value>]) -> bool {
        Filling::new(self, position, choices).find(None).is_some()
    }
}

/// A depth-first search for values that meet an equation.
struct Filling<'a> {
    equation: &'a Equation,
    choices: &'a [Vec<Value>],
    /// For each cell, the others that it must differ from.
    peers: Vec<Vec<usize>>,
    /// The least and the most that the cells from each one on can add.
    reach: Vec<(i64, i64)>,
    values: Vec<Value>,
}

impl<'a> Filling<'a> {
    fn new(equation: &'a Equation, position: &Position, choices: &'a [Vec<Value>]) -> Self {
        let terms = &equation.terms;
        let peers_of = |at: usize| {
            (0..terms.len()).filter(|&other| position.sees(terms[at].1, terms[other].1)).collect()
        };
        let mut reach = vec![(0, 0); terms.len() + 1];
        for at in (0..terms.len()).rev() {
            let adds = || choices[at].iter().map(|&value| terms[at].0 * i64::from(value));
            let (least, most) = reach[at + 1];
            reach[at] = (least + adds().min().unwrap_or(0), most + adds().max().unwrap_or(0));
        }
        let peers = (0..terms.len()).map(peers_of).collect();
        Filling { equation, choices, peers, reach, values: Vec::new() }
    }

    /// Values for all the cells, with one of them `fixed`.
    fn find(&mut self, fixed: Option<(usize, Value)>) -> Option<&[Value]> {
        self.values.clear();
        self.extend(self.equation.total, fixed).then_some(&self.values)
    }

    fn extend(&mut self, rest: i64, fixed: Option<(usize, Value)>) -> bool {
        let at = self.values.len();
        if !(self.reach[at].0..=self.reach[at].1).contains(&rest) {
            return false;
        }
        let Some(own) = self.choices.get(at) else { return true };
        for &value in own {
            let keeps_fixed = fixed.is_none_or(|(cell, held)| {
                if cell == at {
                    value == held
                } else {
                    value != held || !self.peers[at].contains(&cell)
                }
            });
            if keeps_fixed && self.peers[at].iter().all(|&p| self.values.get(p) != Some(&value)) {
                self.values.push(value);
                if self.extend(rest - self.equation.terms[at].0 * i64::from(value), fixed) {
                    return true;
                }
                self.values.pop();
            }
        }
        false
    }
}
