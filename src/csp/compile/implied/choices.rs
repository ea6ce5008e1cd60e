//! Choices that propagation alone has made: where one alternative is left, it simply holds.

use crate::csp::compile::lower::Lowering;
use crate::csp::constraints::{AllOf, AnyOf};
use crate::csp::limits::Stopped;
use crate::csp::model::Shared;
use crate::csp::store::Domains;

/// The constraints that can stand for `choice`, if all its other alternatives fail on `root`.
pub(crate) fn only_alternative(
    choice: &AnyOf,
    root: &mut Domains,
    lowering: &Lowering,
) -> Result<Option<Vec<Shared>>, Stopped> {
    let (mut survivor, mark) = (None, root.mark());
    for part in choice.parts() {
        let survives = lowering.alternative(part)?.run(root).is_ok();
        root.undo(mark);
        if survives && survivor.replace(part).is_some() {
            return Ok(None);
        }
    }
    Ok(survivor.map(|part| match part.as_kind::<AllOf>() {
        Some(all) => all.parts().to_vec(),
        None => vec![part.clone()],
    }))
}
