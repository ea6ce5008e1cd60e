use crate::args::{Family, Parameters, Random, Style};
use crate::context::Context;
use crate::json::quoted;
use arcwise::study::RandomProblem;

impl Parameters {
    /// Gives a parameter a value, by its name.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), String> {
        let whole = || {
            (value.fract() == 0.0 && value >= 0.0)
                .then_some(value as usize)
                .ok_or(format!("--{name} takes whole numbers"))
        };
        match name {
            "variables" => self.variables = Some(whole()?),
            "values" => self.values = Some(whole()?),
            "order" => self.order = Some(whole()?),
            "density" => self.density = Some(value),
            "tightness" => self.tightness = Some(value),
            "holes" => self.holes = Some(value),
            _ => return Err(format!("no random family has the parameter `{name:.40}`")),
        }
        Ok(())
    }

    /// A parameter that the family does not have is an error, and is never passed over.
    pub fn problem(&self, family: Option<Family>) -> Result<RandomProblem, String> {
        let Parameters { variables, values, density, tightness, order, holes, .. } = *self;
        let (own, problem) = match (variables, values, density, tightness, order, holes) {
            (Some(variables), Some(values), Some(density), Some(tightness), None, None) => {
                (Family::Binary, RandomProblem::Binary { variables, values, density, tightness })
            }
            (Some(variables), Some(values), Some(density), None, None, None)
                if family.is_some() =>
            {
                (Family::Colouring, RandomProblem::Colouring { variables, values, density })
            }
            (None, None, None, None, Some(order), Some(holes)) => {
                (Family::Quasigroup, RandomProblem::Quasigroup { order, holes })
            }
            _ => return Err(usage(family)),
        };
        if family.is_none_or(|family| family == own) { Ok(problem) } else { Err(usage(family)) }
    }
}

fn usage(family: Option<Family>) -> String {
    match family {
        Some(Family::Colouring) => "a colouring takes just --variables, --values and --density",
        Some(Family::Quasigroup) => "a quasigroup takes just --order and --holes",
        _ => "a binary problem takes just --variables, --values, --density and --tightness; the other families are colouring and quasigroup",
    }
    .into()
}

pub fn run(Random { family, parameters }: &Random, context: &Context) -> Result<(), String> {
    let (problem, seed) = (parameters.problem(*family)?, super::seed_or_random(parameters.seed));
    for nth in (0..parameters.count.unwrap_or(1)).take_while(|_| !context.cancel.is_cancelled()) {
        let text = problem.text(seed, nth)?;
        let written = match context.style {
            Style::Json => format!(
                "{{\"puzzle\":{},\"status\":\"made\",\"seed\":{seed},\"text\":{}}}\n",
                nth + 1,
                quoted(&text)
            ),
            _ if nth > 0 => format!("---\n{text}"),
            _ => text,
        };
        context.output.write(written.as_bytes());
    }
    Ok(())
}
