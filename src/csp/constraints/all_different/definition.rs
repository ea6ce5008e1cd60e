use super::house::fastest_house;
use super::matching::Matching;
use super::naked_singles::NakedSingles;
use super::views::{Pairwise, Views};
use super::word_matching::WordMatching;
use crate::csp::constraints::generic::Generic;
use crate::csp::constraints::logic::AnyOf;
use crate::csp::constraints::pair::Pair;
use crate::csp::model::{BuiltIn, Constraint, Hooks, Shared};
use crate::csp::propagator::{Handle, Level, Lowering, Needs};
use crate::csp::store::{Domains, Explanation, Pruned};
use crate::csp::value::{Value, Var, all_distinct, unique};
use std::sync::Arc;

/// No two of the variables take the same value.
#[derive(Clone, Debug)]
pub struct AllDifferent(pub(crate) Views);

impl AllDifferent {
    /// The variables differ.
    pub fn new(vars: impl IntoIterator<Item = Var>) -> AllDifferent {
        AllDifferent(Views { vars: vars.into_iter().collect(), offsets: Vec::new() })
    }

    /// The variables differ once each has its offset added, like queens on their diagonals.
    pub fn with_offsets(terms: impl IntoIterator<Item = (Var, Value)>) -> AllDifferent {
        let (vars, offsets) = terms.into_iter().unzip();
        AllDifferent(Views { vars, offsets })
    }

    /// The variables, unless they have offsets.
    pub(crate) fn plain(&self) -> Option<&[Var]> {
        self.0.plain()
    }

    /// Its variables, if they have no offsets, stand once each, and share the values of one word.
    fn within_word(&self, domains: &Domains) -> Option<&[Var]> {
        let vars = self.plain()?;
        domains.shared_base(vars)?;
        match *vars {
            [a, b] => a != b,
            _ => vars.len() <= 64 && unique(vars).len() == vars.len(),
        }
        .then_some(vars)
    }

    pub(crate) fn house(&self, hidden_singles: bool, domains: &Domains) -> Option<Handle> {
        Some(fastest_house(self.within_word(domains)?, hidden_singles, domains))
    }
}

impl Constraint for AllDifferent {
    fn scope(&self) -> &[Var] {
        &self.0.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        all_distinct(
            self.0.terms().zip(values).map(|((_, offset), &value)| offset + i64::from(value)),
        )
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        if let Some(width) = self.0.shared_width(domains) {
            return domains.with_scratch(3 * width, |domains, scratch| {
                self.0.prune_words(domains, scratch.as_chunks_mut().0)
            });
        }
        self.0.prune_naked(domains)?;
        self.0.prune_hidden(domains)
    }

    fn explain(&self, why: &mut Explanation) -> bool {
        self.0.explain(why)
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for AllDifferent {
    fn needs(&self) -> Needs {
        if self.is_distinct() { Needs::SharedBase } else { Needs::Values }
    }

    fn is_distinct(&self) -> bool {
        self.plain().is_some()
    }

    /// Where every value must be used, its own pruning finds hidden singles too.
    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let (views, domains) = (&self.0, lowering.domains);
        self.house(true, domains).or_else(|| {
            let is_loose = !lowering.is_nested && !views.is_scarce(domains);
            is_loose.then(|| Arc::new(NakedSingles::new(views, lowering)) as Handle)
        })
    }

    fn at_level(&self, level: Level, lowering: &Lowering) -> Option<Handle> {
        let (views, domains) = (|| self.0.clone(), lowering.domains);
        Some(match level {
            Level::Hidden => self
                .house(true, domains)
                .unwrap_or_else(|| Arc::new(Generic(Arc::new(self.clone())))),
            Level::Gac | Level::Singleton => match self.within_word(domains) {
                Some(vars) => Arc::new(WordMatching(vars.to_vec())),
                None => Arc::new(Matching(views())),
            },
            _ => self.house(false, domains).unwrap_or_else(|| Arc::new(Pairwise(views()))),
        })
    }

    /// Some pair is equal.
    fn negation(&self) -> Option<Shared> {
        const MOST_VARS: usize = 64;
        let terms: Vec<(Var, i64)> = self.0.terms().collect();
        let equal = |(a, first): (Var, i64), (b, second): (Var, i64)| -> Shared {
            Arc::new(Pair::new(a, b, move |a, b| i64::from(a) + first == i64::from(b) + second))
        };
        let pairs = (0..terms.len()).flat_map(|at| (0..at).map(move |earlier| (earlier, at)));
        let pairs = pairs.map(|(earlier, at)| equal(terms[earlier], terms[at]));
        (terms.len() <= MOST_VARS).then(|| Arc::new(AnyOf::of(pairs.collect())) as Shared)
    }
}
