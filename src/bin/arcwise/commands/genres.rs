use crate::args::Style;
use crate::context::Context;
use crate::json::quoted;
use arcwise::{Genre, printable};

pub fn run(name: Option<&str>, context: &Context) {
    let genres = match name.map(|name| Genre::named(name).ok_or(name)) {
        None => Genre::ALL.to_vec(),
        Some(Ok(genre)) => vec![genre],
        Some(Err(name)) => {
            return context.output.refuse(&format!(
                "unknown genre `{:.40}`; `arcwise genres` lists them",
                printable(name)
            ));
        }
    };
    for genre in genres {
        let text = match context.style {
            Style::Json => {
                let [name, summary, rules] =
                    [genre.name(), genre.summary(), genre.rules()].map(quoted);
                format!("{{\"name\":{name},\"summary\":{summary},\"rules\":{rules}}}\n")
            }
            _ if name.is_some() => genre.rules().into(),
            _ => format!("{:13}{}\n", genre.name(), genre.summary()),
        };
        context.output.write(text.as_bytes());
    }
}
