//! Clauses, arcs and reasons, as people say them.

use super::joined;
use crate::csp::{Domain, Model, QueueItem, Reason, Var};

pub(super) fn reason_text(model: &Model, reason: Reason, peer: Option<Var>) -> String {
    peer.map_or_else(
        || reason.to_string(),
        |peer| format!("taken by {}", model.variable_name(peer)),
    )
}

pub(crate) fn item_text(model: &Model, item: QueueItem) -> String {
    let name = |var: Var| model.variable_name(var);
    match item {
        QueueItem::Arc { var, other: Some(other), .. } => format!("{}→{}", name(var), name(other)),
        QueueItem::Arc { var, constraint, .. } => {
            format!("{}→[{}]", name(var), model.constraint_name(constraint))
        }
        QueueItem::Deletion { var, value } => format!("{}≠{value}", name(var)),
        QueueItem::Path { ends: [a, b], via } => format!("{}–{}–{}", name(a), name(via), name(b)),
    }
}

pub(super) fn queue_text(model: &Model, items: &[QueueItem]) -> String {
    const MOST_SHOWN: usize = 20;
    let shown = joined(items.iter().take(MOST_SHOWN).map(|&item| item_text(model, item)), " ");
    match items.len() {
        0 => "nothing".into(),
        1..=MOST_SHOWN => shown,
        all => format!("{shown} and {} more", all - MOST_SHOWN),
    }
}

pub(super) fn clause_text(model: &Model, clause: &[(Var, Domain)]) -> String {
    joined(clause.iter().map(|(var, values)| literal_text(model, *var, values)), " or ")
}

/// The shortest way to say that a variable takes one of some values.
fn literal_text(model: &Model, var: Var, values: &Domain) -> String {
    let (name, all) = (model.variable_name(var), model.domain(var));
    let (values, others) = (values.intersection(all), all.without(values));
    let list = |values: &Domain| {
        let run = |(first, last): (i32, i32)| match last.abs_diff(first) {
            0 => first.to_string(),
            1 => format!("{first}, {last}"),
            _ => format!("{first}..{last}"),
        };
        joined(values.runs().into_iter().map(run), ", ")
    };
    match (others.single(), values.single(), values.min().zip(values.max())) {
        (_, Some(only), _) => format!("{name} is {only}"),
        (Some(only), ..) => format!("{name} is not {only}"),
        (.., Some((_, most))) if others.min() > Some(most) => format!("{name} is at most {most}"),
        (.., Some((least, _))) if others.max() < Some(least) => {
            format!("{name} is at least {least}")
        }
        _ if others.len() < values.len() => format!("{name} is none of {}", list(&others)),
        _ => format!("{name} is one of {}", list(&values)),
    }
}
