//! An observer of one's own: counts the values that each kind of inference removes.

use arcwise::{Event, Level, Observer, Puzzle};
use std::collections::BTreeMap;
use std::ops::ControlFlow;

#[derive(Default)]
struct Removals(BTreeMap<String, usize>);

impl Observer for Removals {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        if let Event::Remove { values, reason, .. } = event {
            *self.0.entry(reason.to_string()).or_default() += values.len();
        }
        ControlFlow::Continue(())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let puzzle: Puzzle = "1030040203404023".parse()?;
    let mut removals = Removals::default();
    puzzle.solver().level(Level::Arc).trace(&mut removals)?;
    removals.0.iter().for_each(|(reason, count)| println!("{count} values: {reason}"));
    Ok(())
}
