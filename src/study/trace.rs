//! Events in words and in JSON.

use super::{joined, quoted};
use crate::csp::{ConstraintId, Domain, Event, Model, Var};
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
        Event::Remove { var, values, constraint, reason } => format!(
            r#"{{"event":"remove","variable":{},"values":[{}],"constraint":{},"reason":"{reason}"}}"#,
            variable(*var),
            joined(values, ","),
            rule(constraint),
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
            domains.domains().iter().map(|d| d.len()).sum::<usize>()
        ),
        Event::Decide { var, value, depth } => {
            format!("decide {} = {value}, at depth {depth}", model.variable_name(*var))
        }
        Event::Remove { var, values, constraint, reason } => {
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
    };
    printable(&text).into()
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
