//! Choices that propagation alone has made: where one alternative is left, it simply holds.

use crate::csp::constraints::{AllOf, AnyOf, alternative};
use crate::csp::model::Shared;
use crate::csp::propagator::{Lowering, Propagator};
use crate::csp::store::Domains;

/// The constraints that can stand for `choice`, if all its other alternatives fail on `root`.
pub(crate) fn only_alternative(
    choice: &AnyOf,
    root: &mut Domains,
    lowering: &Lowering,
) -> Option<Vec<Shared>> {
    let (mut survivor, mark) = (None, root.mark());
    for part in choice.parts() {
        let survives = alternative(part, lowering).run(root).is_ok();
        root.undo(mark);
        if survives && survivor.replace(part).is_some() {
            return None;
        }
    }
    survivor.map(|part| match part.as_kind::<AllOf>() {
        Some(all) => all.parts().to_vec(),
        None => vec![part.clone()],
    })
}
