use super::propagators::{EqualBounds, EqualMasks};
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Flag, Literal};
use crate::csp::value::{Value, Var, rebased};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Equality {
    /// The pair, then the flags' variables, then any low parts of the pair.
    vars: Vec<Var>,
    are_equal: bool,
    unless: Vec<Flag>,
    /// The value at which the low parts stop, if there are any.
    cap: Option<Value>,
}

impl Equality {
    pub fn new(pair: [Var; 2], are_equal: bool, unless: &[Flag]) -> Equality {
        let vars = pair.into_iter().chain(unless.iter().map(|flag| flag.var)).collect();
        Equality { vars, are_equal, unless: unless.to_vec(), cap: None }
    }

    fn pair(&self) -> [Var; 2] {
        [self.vars[0], self.vars[1]]
    }
}

impl Constraint for Equality {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let is_cut_at =
            |cap: Value| (0..2).all(|at| values[at].min(cap) == values[values.len() - 2 + at]);
        self.cap.is_none_or(is_cut_at)
            && ((values[0] == values[1]) == self.are_equal
                || self.unless.iter().zip(&values[2..]).any(|(flag, &value)| flag.holds(value)))
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Equality {
    fn needs(&self) -> Needs {
        Needs::Bounds
    }

    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        let [(a, cap), (b, other_cap)] = [to.low_part(self.vars[0])?, to.low_part(self.vars[1])?];
        (cap == other_cap && [a, b] != self.pair()).then_some(())?;
        to.add_shared(Arc::new(Equality {
            vars: [&self.vars[..], &[a, b]].concat(),
            cap: Some(cap),
            ..self.clone()
        }));
        Some(())
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let (domains, are_equal) = (lowering.domains, self.are_equal);
        let unless: Vec<Literal> = self.unless.iter().map(|flag| flag.literal(domains)).collect();
        let pair = if self.cap.is_some() { *self.vars.last_chunk()? } else { self.pair() };
        if !lowering.are_narrow(&pair) {
            return Some(Arc::new(EqualBounds { pair, are_equal, unless }));
        }
        let bases = pair.map(|var| domains.base(var.index()));
        let capped = self.cap.map(|cap| (rebased(1, cap.into(), bases[0]), self.pair()));
        let has_sharp_guards =
            unless.iter().all(|own| (domains.words()[own.word] & !own.bits).count_ones() <= 1);
        Some(Arc::new(EqualMasks { pair, bases, are_equal, unless, capped, has_sharp_guards }))
    }
}
