//! Events in words and in JSON.

use super::{joined, quoted};
use crate::csp::{ConstraintId, Event, Model, Var};
use crate::grid::printable;

/// One event as a JSON object, with the model's names for variables and constraints.
pub fn event_json(model: &Model, event: &Event) -> String {
    let variable = |var: Var| quoted(&model.variable_name(var));
    let rule = |id: &Option<ConstraintId>| {
        id.map_or("null".into(), |id| quoted(&model.constraint_name(id)))
    };
    match event {
        Event::Start(domains) => {
            let domains = model
                .vars()
                .map(|var| format!("{}:[{}]", variable(var), joined(domains[var].iter(), ",")));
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
        Event::Solution(_) => "solution".into(),
    };
    printable(&text).into()
}
