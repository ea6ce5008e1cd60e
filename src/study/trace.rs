//! Events in words and in JSON.

use super::words::{clause_text, item_text, queue_text, reason_text};
use super::{counted, joined, quoted};
use crate::csp::{ConstraintId, Domain, Event, Model, QueueItem, Var};
use crate::grid::{limits, printable};
use serde_json::json;

/// One event as a JSON object, with the model's names for variables and constraints.
pub fn event_json(model: &Model, event: &Event) -> String {
    let variable = |var: Var| quoted(&model.variable_name(var));
    let rule = |id: &Option<ConstraintId>| {
        id.map_or("null".into(), |id| quoted(&model.constraint_name(id)))
    };
    match event {
        Event::Start(domains) => {
            let domains = model.vars().map(|var| match &domains[var] {
                wide if wide.len() > limits::DOMAIN.most => {
                    format!("{}:{{{}}}", variable(var), range_json(wide))
                }
                listed => format!("{}:[{}]", variable(var), joined(listed.iter(), ",")),
            });
            format!(r#"{{"event":"start","domains":{{{}}}}}"#, joined(domains, ","))
        }
        Event::Decide { var, value, depth } => {
            format!(
                r#"{{"event":"decide","variable":{},"value":{value},"depth":{depth}}}"#,
                variable(*var)
            )
        }
        Event::Remove { var, values, constraint, reason, peer } => format!(
            r#"{{"event":"remove","variable":{},"values":[{}],"constraint":{},"reason":"{reason}"{}}}"#,
            variable(*var),
            joined(values, ","),
            rule(constraint),
            peer.map_or(String::new(), |peer| format!(r#","peer":{}"#, variable(peer))),
        ),
        Event::Conflict { constraint } => {
            format!(r#"{{"event":"conflict","constraint":{}}}"#, rule(constraint))
        }
        Event::Backtrack { depth } => format!(r#"{{"event":"backtrack","depth":{depth}}}"#),
        Event::Split { var, values, depth } => {
            format!(
                r#"{{"event":"split","variable":{},{},"depth":{depth}}}"#,
                variable(*var),
                range_json(values)
            )
        }
        Event::Narrow { var, values, constraint, reason } => format!(
            r#"{{"event":"narrow","variable":{},{},"constraint":{},"reason":"{reason}"}}"#,
            variable(*var),
            range_json(values),
            rule(constraint),
        ),
        Event::Solution(_) => r#"{"event":"solution"}"#.into(),
        Event::Queue { queued, waiting } => {
            format!(r#"{{"event":"queue",{}}}"#, queue_json(model, queued, *waiting))
        }
        Event::Revise { item, removed, pairs, supports, checks, queued, waiting } => {
            let (var, constraint) = subject(*item);
            format!(
                r#"{{"event":"revise","arc":{},"variable":{},"constraint":{},"removed":{},"pairs":{},"supports":{},"checks":{checks},{}}}"#,
                item_json(model, *item),
                variable(var),
                rule(&constraint),
                json!(removed),
                json!(pairs),
                json!(supports),
                queue_json(model, queued, *waiting),
            )
        }
        Event::Learn { clause, from, to } => {
            let literal = |(var, values): &(Var, Domain)| {
                let ranges = json!(values.intersection(model.domain(*var)).runs());
                format!(r#"{{"variable":{},"ranges":{ranges}}}"#, variable(*var))
            };
            format!(
                r#"{{"event":"learn","clause":{},"literals":[{}],"from":{from},"to":{to}}}"#,
                quoted(&clause_text(model, clause)),
                joined(clause.iter().map(literal), ","),
            )
        }
        Event::Move { var, value, conflicts } => {
            format!(
                r#"{{"event":"move","variable":{},"value":{value},"conflicts":{conflicts}}}"#,
                variable(*var)
            )
        }
    }
}

/// One event as a line for people.
pub fn event_text(model: &Model, event: &Event) -> String {
    let by = |id: &Option<ConstraintId>| {
        id.map_or(String::new(), |id| format!(" in {}", model.constraint_name(id)))
    };
    let text = match event {
        Event::Start(domains) => format!(
            "start with {} candidates",
            domains.domains().iter().map(Domain::size).sum::<u64>()
        ),
        Event::Decide { var, value, depth } => {
            format!("decide {} = {value}, at depth {depth}", model.variable_name(*var))
        }
        Event::Remove { var, values, constraint, reason, peer } => {
            let reason = reason_text(model, *reason, *peer) + if peer.is_some() { "," } else { "" };
            format!(
                "  {} loses {}: {reason}{}",
                model.variable_name(*var),
                joined(values, ", "),
                by(constraint)
            )
        }
        Event::Conflict { constraint } => format!("  conflict{}", by(constraint)),
        Event::Backtrack { depth } => format!("backtrack to depth {depth}"),
        Event::Split { var, values, depth } => {
            format!(
                "decide {} in {}, at depth {depth}",
                model.variable_name(*var),
                range_text(values)
            )
        }
        Event::Narrow { var, values, constraint, reason } => {
            format!(
                "  {} is left {}: {reason}{}",
                model.variable_name(*var),
                range_text(values),
                by(constraint)
            )
        }
        Event::Solution(_) => "solution".into(),
        Event::Queue { queued, .. } => format!("  queue {}", queue_text(model, queued)),
        Event::Revise { item, removed, pairs, checks, queued, .. } => {
            let lost = match (&removed[..], &pairs[..]) {
                ([], []) => "nothing".into(),
                (_, []) => joined(removed, ", "),
                _ => format!(
                    "the pairs {}",
                    joined(pairs.iter().map(|(a, b)| format!("({a}, {b})")), " ")
                ),
            };
            let joins = if queued.is_empty() {
                String::new()
            } else {
                format!("; queues {}", queue_text(model, queued))
            };
            format!(
                "  revise {}: removes {lost}, in {}{joins}",
                item_text(model, *item),
                counted(*checks, "check")
            )
        }
        Event::Learn { clause, from, to } => {
            format!("  learn {}; jump from depth {from} to {to}", clause_text(model, clause))
        }
        Event::Move { var, value, conflicts } => {
            format!(
                "move {} to {value}, leaving {}",
                model.variable_name(*var),
                counted(*conflicts, "conflict")
            )
        }
    };
    printable(&text).into()
}

/// The variable that a revision narrows, and by which constraint.
fn subject(item: QueueItem) -> (Var, Option<ConstraintId>) {
    match item {
        QueueItem::Arc { var, constraint, .. } => (var, Some(constraint)),
        QueueItem::Deletion { var, .. } | QueueItem::Path { ends: [var, _], .. } => (var, None),
    }
}

fn item_json(model: &Model, item: QueueItem) -> String {
    let name = |var: Var| quoted(&model.variable_name(var));
    let rest = match item {
        QueueItem::Arc { other: Some(other), .. } => name(other),
        QueueItem::Arc { constraint, .. } => quoted(&model.constraint_name(constraint)),
        QueueItem::Deletion { value, .. } => value.to_string(),
        QueueItem::Path { ends, via } => format!("{},{}", name(via), name(ends[1])),
    };
    format!("[{},{rest}]", name(subject(item).0))
}

fn queue_json(model: &Model, queued: &[QueueItem], waiting: usize) -> String {
    let items = joined(queued.iter().map(|&item| item_json(model, item)), ",");
    format!(r#""queued":[{items}],"waiting":{waiting}"#)
}

fn range_json(values: &Domain) -> String {
    format!(r#""least":{},"most":{}"#, json!(values.min()), json!(values.max()))
}

fn range_text(values: &Domain) -> String {
    values
        .min()
        .zip(values.max())
        .map_or("nothing".into(), |(least, most)| format!("{least}..{most}"))
}
