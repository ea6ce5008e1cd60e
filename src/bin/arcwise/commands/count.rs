use crate::args::{Count, Style};
use crate::batch::Task;
use crate::reply::{Failure, Reply};
use arcwise::{Answer, Puzzle};
use std::fmt::Display;

/// Past this many solutions, the general engine's threads and symmetry are the better bet.
const KERNEL_MOST: u64 = 2000;

pub fn show(
    puzzle: &Puzzle,
    count: impl Display,
    small: Option<u64>,
    complete: bool,
    reply: &mut Reply,
) {
    let status = match small {
        Some(0 | 1) if complete && reply.shard.is_some_and(|(_, parts)| parts > 1) => "partial",
        Some(0) => "none",
        Some(1) if complete => "unique",
        Some(1) => "solved",
        _ => "multiple",
    };
    if status == "none" {
        reply.open_unsolvable(puzzle);
    } else if reply.is_json() {
        reply.open(status);
    }
    match reply.context.style {
        Style::Json => {
            reply.field("count", count);
            reply.field("complete", complete);
            reply.close();
        }
        Style::Grid => {
            let (least, plural) =
                (if complete { "" } else { "at least " }, if small == Some(1) { "" } else { "s" });
            reply.say(format_args!(
                "{least}{count} solution{plural}{}",
                if reply.shard.is_some() { " in this shard" } else { "" }
            ));
        }
        _ => reply.say(count),
    }
}

impl Task for Count {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        let tally = reply.ask(puzzle, |solver| solver.count(self.limit))?;
        show(puzzle, &tally, tally.to_u64(), tally.is_complete(), reply);
        Ok(())
    }

    fn kernel_limit(&self) -> Option<u64> {
        Some(self.limit.unwrap_or(KERNEL_MOST).min(KERNEL_MOST))
    }

    fn answer_from_kernel(
        &self,
        puzzle: &Puzzle,
        Answer { count, .. }: Answer,
        reply: &mut Reply,
    ) -> bool {
        let complete = Some(count) != self.kernel_limit();
        (complete || Some(count) == self.limit)
            .then(|| show(puzzle, count, Some(count), complete, reply))
            .is_some()
    }

    fn splits_search(&self) -> bool {
        true
    }

    fn is_quick(&self) -> bool {
        self.limit.is_some_and(|limit| limit <= KERNEL_MOST)
    }
}
